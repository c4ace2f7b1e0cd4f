#include "base/read_log.h"
#include "command_line.h"
#include "commands.h"
#include "console.h"
#include "interruption.h"

#include <fcntl.h>
#include <unistd.h>

namespace espalier::cli {
namespace {

constexpr int badInput = static_cast<int>(Outcome::BadInput);
constexpr int badCommandLine = 2;

/// Otherwise a file that is opened later would get the number of a closed stream, and the messages or the result with
/// it. The stand-ins face the other way, so that using them still fails.
void occupyClosedStreams()
{
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    }
}

void execute(std::span<char*> arguments, const Monitor& monitor)
{
    const ReadLog filesRead;
    std::vector<std::unique_ptr<Command>> commands;
    for (const auto make : {checkCommand, runCommand, answerCommand, whyCommand, testCommand, specCommand, learnCommand,
                            sqlCommand, compileCommand, explainCommand, inferCommand, shredCommand, publishCommand})
        commands.push_back(make());
    if (const Command* command = parseCommandLine(arguments, commands))
        command->execute(monitor);
}

int exitCodeOf(std::span<char*> arguments)
{
    occupyClosedStreams();
    const Interruption interruption;
    Console console;
    const auto fail = [&](const Diagnostics& diagnostics, int code) {
        // An interrupted read or write fails, but that is no news to whoever interrupted it.
        if (!Interruption::happened()) {
            for (const Diagnostic& diagnostic : diagnostics)
                console.print(diagnostic);
        }
        return code;
    };
    try {
        execute(arguments, {.onProgress = [&](Stage stage, double fraction) { console.showProgress(stage, fraction); },
                            .onDiagnostic = [&](const Diagnostic& diagnostic) { console.print(diagnostic); },
                            .stop = interruption.token()});
        return 0;
    } catch (const Misuse& misuse) {
        return fail(misuse.diagnostics(), badCommandLine);
    } catch (const Failure& failure) {
        const bool lacksParameter = failure.diagnostics().front().code == "no-parameter";
        return fail(failure.diagnostics(), lacksParameter ? badCommandLine : static_cast<int>(failure.outcome()));
    } catch (const std::bad_alloc&) {
        return fail({error("out-of-memory", {}, text("there is not enough memory"),
                           text("allow the program more, or split the input into smaller parts"))},
                    badInput);
    } catch (const std::exception& unexpected) {
        return fail({error("internal", {}, text("internal error: %1", unexpected.what()),
                           text("please report it, with the files that cause it"))},
                    badInput);
    }
}

} // namespace
} // namespace espalier::cli

int main(int argc, char** argv)
{
    return espalier::cli::exitCodeOf({argv, static_cast<std::size_t>(argc)});
}
