#pragma once

#include "authoring/draft/names.h"
#include "authoring/model/change.h"

namespace espalier::authoring {

/// What may be written at a place in a project's text.
struct CursorContext {
    enum class Expecting { Nothing, Root, Step, Value };

    struct Variable {
        std::string name;
        Side side = Side::Source;
        std::vector<NodePath> nodes; ///< Where it is bound on that side.
        std::string definition;      ///< For a `let`, the key of a group, or a member of a computed sequence.
        bool isNode = false;
        bool isArgument = false; ///< Of a template or a function. Its nodes are those of the first call.
    };

    Expecting expecting = Expecting::Nothing;
    std::vector<std::string_view> keywords; ///< Those that may stand here, whatever else may.
    bool takesTemplate = false;
    Side side = Side::Source;
    bool isInRule = false;        ///< Or in a statement that rules use.
    std::optional<NodePath> from; ///< What a step starts from, or a value belongs to. Absent after an unknown name.
    language::Axis axis = language::Axis::Child;
    std::vector<Variable> variables; ///< Those of the statement that can be seen here.
};

/// Follows the tokens up to the offset, and never gives up: text that is being typed seldom parses.
CursorContext contextAt(const CheckedProject& project, std::string_view text, std::size_t offset);

} // namespace espalier::authoring
