#include "base/monitor.h"
#include "diagram/layout.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <QProcess>

#include <csignal>
#include <thread>

using namespace espalier;

namespace {

std::string outcomeOfLayout(const std::stop_token& stop = {})
try {
    diagram::layOut({.nodes = {{"a"}, {"b"}}, .edges = {{"a", "b"}}}, stop);
    return "laid out";
} catch (const std::exception& fault) {
    return fault.what();
}

} // namespace

/// Shell scripts stand in for an espalier-layout that goes wrong.
class LayoutProgramTest : public QObject {
    Q_OBJECT

    void useScript(const std::string& script) const
    {
        m_folder->write("layout", "#!/bin/sh\n" + script + '\n');
        std::filesystem::permissions(m_folder->path("layout"), std::filesystem::perms::owner_all);
    }

    void useEndlessScript() const { useScript(R"(echo $$ > "$0.new"; mv "$0.new" "$0.pid"; exec sleep 1000)"); }
    [[nodiscard]] bool hasStarted() const { return std::filesystem::exists(m_folder->path("layout.pid")); }
    [[nodiscard]] bool isStillRunning() const { return kill(std::stoi(m_folder->read("layout.pid")), 0) == 0; }

    std::optional<test::Scratch> m_folder;

private slots:
    void init() { qputenv("ESPALIER_LAYOUT", m_folder.emplace().path("layout").c_str()); }
    void cleanup() { qunsetenv("ESPALIER_LAYOUT"); }

    void saysThatItIsMissing()
    {
        VERIFY_CONTAINS(outcomeOfLayout(), m_folder->path("layout").string() + " does not start");
    }

    void outlivesItsCrash()
    {
        useScript("kill -KILL $$");
        VERIFY_CONTAINS(outcomeOfLayout(), "Graphviz has crashed on this diagram (signal 9)");
    }

    void trustsNoBrokenReply()
    {
        for (const char* script :
             {"exit 1", "head -n 20", "echo words", "echo 0", "echo 1 0 7 0 0 0", "echo 99999999999"}) {
            useScript(script);
            VERIFY_CONTAINS(outcomeOfLayout(), "could not lay the diagram out");
        }
    }

    void aRequestToStopEndsIt()
    {
        useEndlessScript();
        std::string result;
        {
            const std::jthread layout([&](const std::stop_token& stop) { result = outcomeOfLayout(stop); });
            QTRY_VERIFY(hasStarted());
        }
        QCOMPARE(result, Cancelled().what());
        QVERIFY(!isStillRunning());
    }

    void aSignalToTheCommandLineEndsIt()
    {
        useEndlessScript();
        const QString project = ESPALIER_SOURCE_DIR "/resources/examples/writers/writers.esp";
        QProcess command;
        command.start(QCoreApplication::applicationDirPath() + "/espalier-cli",
                      {"explain", project, "source", "--format", "svg", "-o", m_folder->path("picture.svg").c_str()});
        QTRY_VERIFY_WITH_TIMEOUT(hasStarted(), 60'000);
        command.terminate();
        QVERIFY(command.waitForFinished());
        QCOMPARE(command.exitStatus(), QProcess::CrashExit);
        QCOMPARE(command.readAllStandardError(), "");
        QVERIFY(!isStillRunning());
        QVERIFY(!std::filesystem::exists(m_folder->path("picture.svg")));
    }
};

ESPALIER_SUITE(LayoutProgramTest);
#include "layout_program_test.moc"
