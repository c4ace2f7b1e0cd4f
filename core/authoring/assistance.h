#pragma once

#include "authoring/model/change.h"
#include "authoring/model/node_path.h"
#include "ir/bind/checked_project.h"

/// Help in the editor. `text` is the text as it is now, which need not parse. The project gives only the schemas, the
/// namespaces and the definitions, so it may be an older one. Offsets count bytes.
namespace espalier::authoring {

struct Completion {
    enum class Kind { Keyword, Element, Attribute, Variable, Function, Value };

    Kind kind = Kind::Keyword;
    std::string text;   ///< What to put in.
    std::string detail; ///< The occurrence and type, or the parameters.
};

struct Completions {
    Range replaced;                ///< The part of a word before the cursor, with its $ or @.
    std::vector<Completion> items; ///< Those that start with that part, in any case.
};

Completions complete(const CheckedProject& project, std::string_view text, std::size_t offset);

struct Hover {
    Range range;
    std::string title;       ///< A path, a variable, or a function with its parameters.
    std::vector<Text> lines; ///< Plain text.
    Side side = Side::Source;
    NodePath node;       ///< The schema's node that the word stands for, if any.
    bool isCall = false; ///< Whether the word calls a function, a lookup or a template.
};

std::optional<Hover> hover(const CheckedProject& project, std::string_view text, std::size_t offset);

} // namespace espalier::authoring
