#pragma once

#include "base/monitor.h"

#include <string>
#include <variant>
#include <vector>

namespace espalier::cli {

/// An option ("-o,--output") or a positional argument ("PROJECT"), and the variable that takes its value.
struct Parameter {
    std::string name;
    std::string help;
    std::variant<bool*, std::string*, std::vector<std::string>*> value;
    std::string valueName;
    bool required = false;
    std::vector<std::string> choices; ///< Empty if any value will do.
};

struct Usage {
    std::string name;
    std::string summary;
    std::vector<Parameter> parameters;
    std::vector<std::string> examples; ///< What follows the command's name.
};

class Command {
public:
    virtual ~Command() = default;

    /// The parameters point into the command, and are filled in before execute().
    virtual Usage usage() = 0;
    virtual void execute(const Monitor& monitor) const = 0;
};

/// A command line that cannot be carried out as written.
class Misuse : public Failure {
public:
    explicit Misuse(Text what, Text remedy = {}) : Failure(error("usage", {}, std::move(what), std::move(remedy))) {}
};

} // namespace espalier::cli
