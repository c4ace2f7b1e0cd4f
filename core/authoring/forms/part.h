#pragma once

#include "authoring/forms/term.h"

namespace espalier::authoring {

/// One of the terms that a form edits.
struct Part {
    enum class Role {
        Value,
        Condition, ///< Of an `if`, or one of a loop's.
        GroupKey,
        GroupStart, ///< `group starting with`
        SortKey,
        Argument, ///< Of a template.
    };

    Role role = Role::Value;
    Term term;
    std::string name; ///< Of a key's variable, or of a template's parameter.
    bool isDescending = false;

    bool operator==(const Part&) const = default;
};

} // namespace espalier::authoring
