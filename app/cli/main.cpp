#include "command_line.h"
#include "commands.h"
#include "console.h"
#include "interruption.h"

namespace espalier::cli {
namespace {

constexpr int badInput = static_cast<int>(Outcome::BadInput);
constexpr int badCommandLine = 2;

void execute(std::span<char*> arguments, const Monitor& monitor)
{
    std::vector<std::unique_ptr<Command>> commands;
    for (const auto make : {checkCommand, runCommand, answerCommand, whyCommand, testCommand, specCommand, sqlCommand,
                            compileCommand, explainCommand, inferCommand, shredCommand, publishCommand})
        commands.push_back(make());
    if (const Command* command = parseCommandLine(arguments, commands))
        command->execute(monitor);
}

int exitCodeOf(std::span<char*> arguments)
{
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
