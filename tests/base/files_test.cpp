#include "base/input_file.h"
#include "base/output.h"
#include "base/read_log.h"
#include "base/temporary_folder.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <sys/stat.h>
#include <sys/wait.h>
#include <sys/xattr.h>

using namespace espalier;
using namespace espalier::test;
using namespace std::string_literals;

class FilesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aGroupCommitsEachOutputThatItCan()
    {
        const Scratch scratch;
        const ReadLog log;
        constexpr int count = 300;
        std::vector<int> refused;
        OutputGroup group;
        for (int i = 0; i < count; ++i) {
            auto output = std::make_unique<Output>(scratch.write(std::to_string(i), "old"));
            output->write("new");
            if (i == 7)
                ReadLog::add(scratch.path("7"));
            group.add(std::move(output), [&refused, i](const Failure& /*failure*/) { refused.push_back(i); });
        }
        group.commit();
        QCOMPARE(refused, std::vector{7});
        for (int i = 0; i < count; ++i)
            QCOMPARE(scratch.read(std::to_string(i)), i == 7 ? "old" : "new");
        QCOMPARE(std::distance(std::filesystem::directory_iterator(scratch.path("")), {}), count);
    }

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

    void outputFillsADanglingLink()
    {
        const Scratch scratch;
        std::filesystem::create_symlink("second", scratch.path("first"));
        std::filesystem::create_symlink("real", scratch.path("second"));
        writeFile(scratch.path("first"), "new");
        QCOMPARE(scratch.read("real"), "new");
        QVERIFY(std::filesystem::is_symlink(scratch.path("second")));
        std::filesystem::create_symlink("loop", scratch.path("loop"));
        VERIFY_CONTAINS(failureOf([&] { writeFile(scratch.path("loop"), ""); }), "symbolic links");
    }

    void aReplacedFileKeepsAllButItsContent()
    {
        for (const auto write : {writeFile, saveFile}) {
            const Scratch scratch;
            const auto path = scratch.write("file", "the old text");
            // Only root can give a file away, and not every file system has attributes.
            const bool isForeign = chown(path.c_str(), 4321, 8765) == 0;
            const bool hasNote = setxattr(path.c_str(), "user.note", "kept", 4, 0) == 0;
            QCOMPARE(chmod(path.c_str(), 0640), 0);
            write(path, "renamed into place");
            struct stat status {};
            QCOMPARE(stat(path.c_str(), &status), 0);
            QCOMPARE(status.st_mode & ALLPERMS, 0640U);
            QCOMPARE(status.st_uid == 4321 && status.st_gid == 8765, isForeign);
            QCOMPARE(getxattr(path.c_str(), "user.note", nullptr, 0) == 4, hasNote);

            std::filesystem::create_hard_link(path, scratch.path("twin"));
            for (const std::string& content : {std::string(700'000, 'x'), "short"s, ""s}) {
                write(path, content);
                QVERIFY(scratch.read("twin") == content);
            }
            QCOMPARE(std::distance(std::filesystem::directory_iterator(scratch.path("")), {}), 2);
        }
    }

    void aReplacementIsPrivateUntilItIsComplete()
    {
        using std::filesystem::perms;
        const Scratch scratch;
        const Replacement replacement(scratch.write("file", "old"));
        QVERIFY(std::filesystem::status(replacement.path()).permissions() == (perms::owner_read | perms::owner_write));
    }

    void noResultReplacesAFileThatWasRead()
    {
        const Scratch scratch;
        const auto path = scratch.write("read", "old");
        std::filesystem::create_symlink("read", scratch.path("soft"));
        std::filesystem::create_hard_link(path, scratch.path("hard"));
        {
            const ReadLog log;
            Output begunBefore(path);
            QCOMPARE(readBytes(path, limits::schemaSize), "old");
            VERIFY_CONTAINS(failureOf([&] { begunBefore.commit(); }), "is an input");
            for (const char* name : {"read", "soft", "hard"})
                VERIFY_CONTAINS(failureOf([&] { writeFile(scratch.path(name), "new"); }), "is an input");
            QCOMPARE(scratch.read("read"), "old");
            saveFile(path, "edited");
            QCOMPARE(scratch.read("read"), "edited");
        }
        writeFile(path, "new");
        QCOMPARE(scratch.read("read"), "new");
    }

    void aProcessThatEndsWithoutUnwindingLeavesNothing()
    {
        const Scratch scratch;
        const pid_t child = fork();
        if (child == 0) {
            qputenv("TMPDIR", scratch.path("").c_str());
            const TemporaryFolder folder;
            folder.write("a/b", "text");
            const Output output(scratch.path("out"));
            const auto made = std::distance(std::filesystem::directory_iterator(scratch.path("")), {});
            Cleanup::runAll(std::chrono::minutes(1));
            _exit(static_cast<int>(made));
        }
        int status = 0;
        QCOMPARE(waitpid(child, &status, 0), child);
        QCOMPARE(WEXITSTATUS(status), 2);
        QVERIFY(std::filesystem::is_empty(scratch.path("")));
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
        QCOMPARE(read("\xFF\xFE\0\0\xE9\0\0\0"s), "é");
        VERIFY_CONTAINS(failureOf([&] { read("x\0\n\0y"s); }), "t:2: error: the file's encoding looks like UTF-16LE");
        VERIFY_CONTAINS(failureOf([&] { read("x\n\xE9"); }), "t:2: error: the file's encoding is not UTF-8");
        VERIFY_CONTAINS(failureOf([&] { read("eleven long"); }), "exit 4");
    }
};

ESPALIER_SUITE(FilesTest);
#include "files_test.moc"
