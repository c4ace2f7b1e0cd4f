#include "base/input_file.h"
#include "base/output.h"
#include "support/scratch.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;
using namespace std::string_literals;

class FilesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void outputArrivesWholeOrNotAtAll()
    {
        const Scratch scratch;
        const auto path = scratch.write("out.xml", "old");
        {
            Output abandoned(path);
            abandoned.write(std::string(1'000'000, 'x'));
        }
        QCOMPARE(scratch.read("out.xml"), "old");
        Output output(path);
        output.write("new");
        QCOMPARE(scratch.read("out.xml"), "old");
        output.commit();
        QCOMPARE(scratch.read("out.xml"), "new");
        QCOMPARE(std::distance(std::filesystem::directory_iterator(scratch.path("")), {}), 1);
    }

    void outputKeepsLinksAndPermissions()
    {
        using std::filesystem::perms;
        const Scratch scratch;
        std::filesystem::permissions(scratch.write("real", "old"), perms::owner_read | perms::owner_write);
        std::filesystem::create_symlink("real", scratch.path("link"));
        writeFile(scratch.path("link"), "new");
        QCOMPARE(scratch.read("real"), "new");
        QVERIFY(std::filesystem::is_symlink(scratch.path("link")));
        QVERIFY(std::filesystem::status(scratch.path("real")).permissions() ==
                (perms::owner_read | perms::owner_write));
    }

    void outputSaysWhyItCannotWrite()
    {
        const Scratch scratch;
        VERIFY_CONTAINS(failureOf([&] { writeFile(scratch.path("absent/out"), ""); }), "No such file");
        VERIFY_CONTAINS(failureOf([&] { writeFile(scratch.path(""), ""); }), "Is a directory");
    }

    void textBecomesUtf8()
    {
        const Scratch scratch;
        const auto read = [&](const std::string& bytes) { return readText(scratch.write("t", bytes), {"size", 10}); };
        QCOMPARE(read("\xEF\xBB\xBFxé"), "xé");
        QCOMPARE(read("\xFF\xFEx\0\xE9\0"s), "xé");
        QCOMPARE(read("\0x\0\xE9"s), "xé");
        VERIFY_CONTAINS(failureOf([&] { read("x\n\xE9"); }), "t:2: error: the file's encoding is not UTF-8");
        VERIFY_CONTAINS(failureOf([&] { read("eleven long"); }), "exit 4");
    }
};

ESPALIER_SUITE(FilesTest);
#include "files_test.moc"
