#pragma once

#include "command.h"
#include "project/detail/wrapping.h"
#include "project/row_printer.h"

/// The parameters that several commands share.
namespace espalier::cli {

class ProjectArgument {
public:
    Parameter parameter();
    /// Reports the project's warnings, and throws its errors.
    [[nodiscard]] CheckedProject check(const Monitor& monitor, bool listsMisfits = false) const;
    [[nodiscard]] Project open(const Monitor& monitor) const { return wrap(check(monitor)); }

    ReadingOptions reading;

private:
    std::string m_path;
};

class OutputArgument {
public:
    using Paths = std::vector<std::filesystem::path>;

    Parameter parameter();
    /// Gives `produce` a sink, and delivers what it wrote once it has returned. Refuses to replace one of the `inputs`.
    void write(const Paths& inputs, const Monitor& monitor, const std::function<void(Sink&)>& produce) const;
    [[nodiscard]] const std::string& path() const { return m_path; }

private:
    std::string m_path = "-";
};

Parameter lenientFlag(ReadingOptions& options);
Parameter externalEntitiesFlag(ReadingOptions& options);
Parameter solverOption(std::string& name);
Solver solverCalled(std::string name);
Parameter allowOption(std::vector<std::string>& kinds);
std::vector<Allowance> allowancesFor(const std::vector<std::string>& kinds);
/// Each setting is NAME=VALUE.
std::map<std::string, std::string> settingsIn(std::string_view option, const std::vector<std::string>& settings);

class RowArguments {
public:
    Parameter formatOption();
    Parameter exactFlag();
    [[nodiscard]] RowFormat format(const OutputArgument& output) const;
    [[nodiscard]] bool isExact() const { return m_isExact; }

private:
    std::string m_format;
    bool m_isExact = false;
};

/// What the commands take that run a project.
class RunArguments {
public:
    /// With `between` after the project, and without the options that have these names.
    std::vector<Parameter> parameters(const std::vector<Parameter>& between = {},
                                      const std::vector<std::string_view>& without = {});
    void write(const Monitor& monitor,
               const std::function<void(const Project&, const RunOptions&, Sink&)>& produce) const;
    /// Throws a Failure if the command reads this further output, or also writes its result there.
    void refuseAsSecondOutput(const std::string& file, const Project& opened) const;

    /// All but the input.
    [[nodiscard]] RunOptions options() const;

    ProjectArgument project;
    std::vector<std::string> inputs;
    OutputArgument output;

private:
    std::string m_solver;
    std::vector<std::string> m_allowed;
    std::string m_database;
    bool m_keepsDatabase = false;
    std::vector<std::string> m_sources;
    std::vector<std::string> m_parameters;
    bool m_isStrict = false;
};

} // namespace espalier::cli
