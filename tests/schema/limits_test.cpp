#include "base/decimal.h"
#include "base/regex.h"
#include "base/stated_limits.h"
#include "schema/checking.h"
#include "schema/content_fitter.h"
#include "schema/files/loading.h"
#include "support/suite.h"

#include <QProcess>

using namespace espalier;
using namespace espalier::schema;
using namespace espalier::test;

namespace {

std::string repeated(std::string_view part, std::uint64_t count)
{
    return QByteArray(part.data(), std::ssize(part)).repeated(static_cast<qsizetype>(count)).toStdString();
}

/// Whether the failure is the refusal for this limit.
bool names(const std::string& failure, const limits::Limit& limit)
{
    const bool isRefusal = failure.starts_with("exit 4") && failure.find(limit.name) != std::string::npos;
    if (!isRefusal)
        qWarning("%s", failure.substr(0, 300).c_str());
    return isRefusal;
}

} // namespace

/// The limits of a document's shape are in xml/reader_test.cpp.
class LimitsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void valueSize()
    {
        const Loaded loaded(m_scratch, "s.dtd", "<!ELEMENT r (#PCDATA | r)*>");
        const auto document = large("d.xml", "<r>", "x", limits::valueSize.most + 1, "</r>");
        QVERIFY(names(verdictOn(document, loaded.schema), limits::valueSize));
    }

    void schemaSize()
    {
        const std::uint64_t size = limits::schemaSize.most + 1'000'000;
        const auto dtd = large("large.dtd", "<!ELEMENT r EMPTY>", "<!--" + std::string(993, 'x') + "-->", size, "");
        QVERIFY(names(failureOf([&] { loadSchema(dtd, {}); }), limits::schemaSize));
        const auto xsd =
            large("large.xsd", "<schema xmlns='http://www.w3.org/2001/XMLSchema'>", "x", size, "</schema>");
        QVERIFY(names(failureOf([&] { loadSchema(xsd, {}); }), limits::schemaSize));
    }

    void schemaNesting()
    {
        const auto dtd = [](std::uint64_t depth) {
            return "<!ELEMENT r " + repeated("(r, ", depth) + "r" + repeated(")?", depth) + ">";
        };
        const auto nestedXsd = [](std::uint64_t depth) {
            return xsd("<xs:element name='r'><xs:complexType>" + repeated("<xs:choice minOccurs='0'>", depth) +
                       repeated("</xs:choice>", depth) + "</xs:complexType></xs:element>");
        };
        const std::uint64_t most = limits::schemaDepth.most;
        QCOMPARE(loading("s.dtd", dtd(most)), "no failure");
        QVERIFY(names(loading("s.dtd", dtd(most + 1)), limits::schemaDepth));
        QVERIFY(names(loading("s.dtd", dtd(most * 100)), limits::schemaDepth));
        QCOMPARE(loading("s.xsd", nestedXsd(most - 2)), "no failure");
        QVERIFY(names(loading("s.xsd", nestedXsd(most)), limits::schemaDepth));
    }

    void contentModelStates()
    {
        std::string groups = "<xs:element name='r'/><xs:group name='g40'><xs:sequence/></xs:group>";
        for (int i = 0; i < 40; ++i) {
            groups += "<xs:group name='g" + std::to_string(i) + "'><xs:sequence>" +
                      repeated("<xs:group ref='g" + std::to_string(i + 1) + "'/>", 2) + "</xs:sequence></xs:group>";
        }
        QVERIFY(names(loading("s.xsd", xsd(groups)), limits::contentModelStates));
    }

    void contentModelSearch()
    {
        // A choice of pairs, each of two slots, cannot take an odd number of children.
        constexpr SlotId slotCount = 3;
        ContentModel model{std::vector<Slot>(slotCount), {Particle::Kind::Choice, {0, unbounded}}};
        for (SlotId first = 0; first < slotCount; ++first) {
            for (SlotId second = 0; second < first; ++second) {
                model.root.children.push_back({.children = {{.kind = Particle::Kind::Slot, .slot = first},
                                                            {.kind = Particle::Kind::Slot, .slot = second}}});
            }
        }
        std::vector<Count> counts(slotCount, 400);
        ++counts.front();
        const ContentFitter fitter(model, std::vector<Count>(slotCount, unbounded));
        QVERIFY(names(failureOf([&] { static_cast<void>(fitter.complete(counts)); }), limits::contentModelSearch));
    }

    void regularExpressions()
    {
        const auto matching = [](const std::string& pattern, const std::string& subject) {
            return failureOf([&] { static_cast<void>(Regex(pattern, "").foundIn(subject)); });
        };
        QVERIFY(names(matching("^(a|aa)+\\1$", repeated("a", 80) + "!"), limits::regexSteps));
        QVERIFY(names(matching("((ab){1000}){1000}", "a"), limits::regexSize));
        const std::uint64_t depth = limits::expressionDepth.most + 2;
        QVERIFY(names(matching(repeated("[a-z-", depth) + "[a]" + repeated("]", depth), "a"), limits::expressionDepth));
    }

    void digitsInANumber()
    {
        const std::string longest = repeated("1", limits::numberDigits.most);
        QCOMPARE(decimal::add(longest, "0").value(), longest);
        QVERIFY(names(failureOf([&] { decimal::add(longest + "1", "0"); }), limits::numberDigits));
    }

private:
    [[nodiscard]] std::string loading(std::string_view name, const std::string& text) const
    {
        return failureOf([&] { loadSchema(m_scratch.write(name, text), {}); });
    }

    /// A file with at least `size` bytes of `filler` in its middle. It is small on disk, as gzip members can be joined.
    [[nodiscard]] std::filesystem::path large(const std::string& name, const std::string& start,
                                              const std::string& filler, std::uint64_t size,
                                              const std::string& end) const
    {
        constexpr std::uint64_t blockSize = 1'000'000;
        const auto zipped = [this](const std::string& content) {
            QProcess::execute("gzip", {"--force", m_scratch.write("part", content).c_str()});
            return m_scratch.read("part.gz");
        };
        const std::string block = zipped(repeated(filler, blockSize / filler.size()));
        return m_scratch.write(name + ".gz", zipped(start) + repeated(block, size / blockSize + 1) + zipped(end));
    }

    Scratch m_scratch;
};

ESPALIER_SUITE(LimitsTest);
#include "limits_test.moc"
