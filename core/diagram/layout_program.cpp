#include "diagram/layout_program.h"

#include "base/handle.h"
#include "base/monitor.h"

#include <csignal>
#include <cstdio>
#include <filesystem>
#include <spawn.h>
#include <sstream>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

namespace espalier::diagram {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void failToLayOut(Text what, Text remedy)
{
    throw Failure(error("layout", {}, std::move(what), std::move(remedy)));
}

[[noreturn]] void failToStart(const fs::path& program, int cause)
{
    failToLayOut(text("the diagram cannot be laid out, as %1 does not start: %2", program.string(),
                      std::generic_category().message(cause)),
                 cause == ENOENT ? text("install Espalier with all its files") : Text());
}

fs::path layoutProgram()
{
    if (const char* chosen = std::getenv("ESPALIER_LAYOUT")) // NOLINT(concurrency-mt-unsafe): nothing sets it
        return chosen;
    std::error_code ignored;
    const fs::path folder = fs::read_symlink("/proc/self/exe", ignored).parent_path();
    return (folder / ESPALIER_HELPER_FOLDER / "espalier-layout").lexically_normal();
}

/// A file in memory. Unlike a pipe it never blocks, and writing it raises no SIGPIPE.
class MemoryFile {
public:
    explicit MemoryFile(std::string_view content = {})
        : m_file(fdopen(memfd_create("espalier-layout", MFD_CLOEXEC), "w+"))
    {
        if (!m_file || (!content.empty() && std::fwrite(content.data(), content.size(), 1, m_file.get()) != 1) ||
            std::fseek(m_file.get(), 0, SEEK_SET) != 0) {
            const int cause = errno;
            failToStart(layoutProgram(), cause);
        }
    }

    [[nodiscard]] int descriptor() const { return fileno(m_file.get()); }

    [[nodiscard]] std::string content() const
    {
        std::string bytes(std::max<off_t>(lseek(descriptor(), 0, SEEK_END), 0), '\0');
        bytes.resize(std::max<ssize_t>(pread(descriptor(), bytes.data(), bytes.size(), 0), 0));
        return bytes;
    }

private:
    Handle<std::FILE, std::fclose> m_file;
};

pid_t startProgram(const fs::path& program, const MemoryFile& input, const MemoryFile& output)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input.descriptor(), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output.descriptor(), STDOUT_FILENO);
    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
    std::string name = program.string();
    const std::array<char*, 2> arguments{name.data(), nullptr};
    pid_t child = 0;
    const int fault = posix_spawn(&child, name.c_str(), &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (fault != 0)
        failToStart(program, fault);
    return child;
}

siginfo_t awaitEnd(pid_t child, const std::stop_token& stop)
{
    siginfo_t end{};
    {
        // The child is collected only after this has gone, so that its id cannot be another's by the time of a kill.
        const std::stop_callback killer(stop, [child] { kill(child, SIGKILL); });
        while (waitid(P_PID, child, &end, WEXITED | WNOWAIT) != 0 && errno == EINTR) {
        }
    }
    waitpid(child, nullptr, 0);
    return end;
}

/// Whether the program has left all but the places as they were.
bool isArrangementOf(const Skeleton& arranged, const Skeleton& given)
{
    const auto isSameBox = [](const Skeleton::Box& a, const Skeleton::Box& b) {
        return a.bands.size() == b.bands.size();
    };
    const auto isSameLink = [](const Skeleton::Link& a, const Skeleton::Link& b) {
        return a.from == b.from && a.to == b.to && (a.curve.empty() || (a.curve.size() > 1 && a.curve.size() % 3 == 1));
    };
    return std::ranges::equal(arranged.boxes, given.boxes, isSameBox) &&
           std::ranges::equal(arranged.links, given.links, isSameLink);
}

std::optional<std::vector<Skeleton>> arrangementIn(const std::string& reply, const std::vector<Skeleton>& given)
try {
    std::istringstream numbers(reply);
    std::vector<Skeleton> arranged = readSkeletons(numbers);
    return std::ranges::equal(arranged, given, isArrangementOf) ? std::optional(std::move(arranged)) : std::nullopt;
} catch (const std::ios::failure&) {
    return std::nullopt;
}

} // namespace

void arrange(std::vector<Skeleton>& skeletons, const std::stop_token& stop)
{
    if (std::ranges::all_of(skeletons, [](const Skeleton& each) { return each.boxes.empty(); }))
        return;
    std::ostringstream request;
    writeSkeletons(request, skeletons);
    const fs::path program = layoutProgram();
    const MemoryFile input(request.view());
    const MemoryFile output;
    const siginfo_t end = awaitEnd(startProgram(program, input, output), stop);
    if (stop.stop_requested())
        throw Cancelled();
    if (end.si_code == CLD_KILLED || end.si_code == CLD_DUMPED)
        failToLayOut(text("Graphviz has crashed on this diagram (signal %1)", end.si_status),
                     text("try a smaller part of it"));
    std::optional<std::vector<Skeleton>> arranged = arrangementIn(output.content(), skeletons);
    if (!arranged)
        failToLayOut(text("Graphviz could not lay the diagram out"),
                     text("check that its \"dot\" layout is installed"));
    skeletons = std::move(*arranged);
}

} // namespace espalier::diagram
