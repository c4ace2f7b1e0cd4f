// The one file that includes CLI11, which is slow to compile.
#include "command_line.h"

#include "base/output.h"
#include "base/text_tools.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace espalier::cli {
namespace {

constexpr std::string_view epilogue = R"(Examples:
  espalier-cli check writers.esp
  espalier-cli run writers.esp --input library.xml -o writers.xml
  espalier-cli run --help

Results go to standard output, messages to standard error. "-" is standard input.

Exit codes:
  0  done
  1  bad project, schema, document or query, or an I/O error
  2  bad command line
  3  no solution
  4  a stated limit was passed, or the run is undecided
  5  a finding stopped the run, or a test failed)";

bool holds(const std::vector<std::string>& names, const std::string& name)
{
    return std::ranges::find(names, name) != names.end();
}

Text suggestion(const std::string& given, const std::vector<std::string>& choices)
{
    const auto closest = closestName(given, choices);
    return closest ? text("did you mean %1?", *closest) : text("choose from: %1", listed(choices));
}

void checkValue(const Parameter& parameter, const std::string& value)
{
    if (value.empty())
        throw Misuse(text("%1 is empty", parameter.name), text("give it a value"));
    if (!parameter.choices.empty() && !holds(parameter.choices, value))
        throw Misuse(text("%1 cannot be %2", parameter.name, inQuotes(value)), suggestion(value, parameter.choices));
}

void add(CLI::App& app, const Parameter& parameter)
{
    if (bool* const* flag = std::get_if<bool*>(&parameter.value)) {
        app.add_flag(parameter.name, **flag, parameter.help);
        return;
    }
    std::string* const* single = std::get_if<std::string*>(&parameter.value);
    CLI::Option* option =
        single ? app.add_option(parameter.name, **single, parameter.help)
               : app.add_option(parameter.name, *std::get<std::vector<std::string>*>(parameter.value), parameter.help);
    // A choice or a setting is given once for each value, so that it does not swallow the project after it.
    if (!parameter.choices.empty() || parameter.valueName.find('=') != std::string::npos)
        option->allow_extra_args(false);
    option->required(parameter.required);
    option->type_name(parameter.choices.empty() ? parameter.valueName : joined(parameter.choices, "|"));
    option->each([parameter](const std::string& value) { checkValue(parameter, value); });
}

void add(CLI::App& app, const Usage& usage)
{
    CLI::App* command = app.add_subcommand(usage.name, usage.summary)->group("Commands");
    for (const Parameter& parameter : usage.parameters)
        add(*command, parameter);
    std::string examples = "Examples:";
    for (const std::string& example : usage.examples)
        examples += "\n  espalier-cli " + usage.name + ' ' + example;
    command->footer(examples);
}

/// CLI11 would report an unknown command as a missing one.
void checkCommandName(std::span<char*> arguments, const std::vector<std::string>& names)
{
    if (arguments.size() < 2)
        throw Misuse(text("no command was given"), text("choose from: %1; --help explains them", listed(names)));
    const std::string given = arguments[1];
    if (!given.starts_with('-') && !holds(names, given))
        throw Misuse(text("there is no command %1", inQuotes(given)), suggestion(given, names));
}

/// CLI11 repeats the arguments that it does not expect, and a database's address may hold a password.
std::string withoutAddresses(std::string message, std::span<char*> arguments)
{
    for (const std::string_view argument : arguments) {
        const bool isAddress =
            argument.find("://") != std::string_view::npos || argument.find("password") != std::string_view::npos;
        for (std::size_t at = 0; isAddress && (at = message.find(argument)) != std::string::npos;)
            message.replace(at, argument.size(), "…");
    }
    return message;
}

} // namespace

const Command* parseCommandLine(std::span<char*> arguments, const std::vector<std::unique_ptr<Command>>& commands)
{
    CLI::App app("Espalier moves XML from one schema to another, by the rules of a project.", "espalier-cli");
    app.set_version_flag("--version", "espalier-cli " ESPALIER_VERSION, "Print the version and exit");
    app.require_subcommand(1);
    app.get_formatter()->label("SUBCOMMAND", "COMMAND");
    app.get_formatter()->label("REQUIRED", "(required)");
    app.get_formatter()->column_width(36);
    std::vector<std::string> names;
    for (const auto& command : commands) {
        const Usage usage = command->usage();
        names.push_back(usage.name);
        add(app, usage);
    }
    app.footer(std::string(epilogue));
    checkCommandName(arguments, names);

    try {
        app.parse(static_cast<int>(arguments.size()), arguments.data());
    } catch (const CLI::CallForVersion& version) {
        writeFile("-", std::string(version.what()) + '\n');
        return nullptr;
    } catch (const CLI::CallForHelp&) {
        writeFile("-", app.help());
        return nullptr;
    } catch (const CLI::ParseError& problem) {
        const std::string command = holds(names, arguments[1]) ? std::string(arguments[1]) + ' ' : "";
        throw Misuse(text("%1", withoutAddresses(problem.what(), arguments)),
                     text("see espalier-cli %1--help", command));
    }
    const auto chosen = std::ranges::find(names, app.get_subcommands().front()->get_name());
    return commands[static_cast<std::size_t>(chosen - names.begin())].get();
}

} // namespace espalier::cli
