#pragma once

#include "authoring/model/change.h"
#include "authoring/model/node_path.h"

#include <algorithm>

namespace espalier::authoring {

/// One thing that a rule says, as the canvas draws it.
struct Connection {
    enum class Kind {
        Value,    ///< One source's value goes to one target.
        Record,   ///< One target element is made for each source element.
        Join,     ///< Two sources have equal values.
        Invented, ///< One or two targets hold an invented value. Any sources are the arguments of `new`.
        Constant, ///< One target has a fixed value.
        Function, ///< One target's value is computed from the sources.
        Filter,   ///< A condition on the sources. With a target, it decides only whether that is made.
        Group,    ///< One target element is made for each group of source elements.
        Copy,     ///< One target gets all that a source element holds.
        Drop,     ///< A copy leaves one source out.
    };

    Kind kind = Kind::Value;
    std::string rule;
    std::size_t ruleIndex = 0;
    std::vector<NodePath> sources;
    std::vector<NodePath> targets;
    std::string label; ///< The constant, expression or condition as written; else the variable, or a record's step.
    bool isOptional = false; ///< Whether the rule also fires where a source is absent.
    /// Its places in the text. The first is the one to show, and tells it from others between the same nodes.
    std::vector<Range> ranges;
    bool isWritten = false; ///< Whether it comes from a construct that only the text can change.
    /// Whether it is one of an `instead of` that is drawn at a shallower place too.
    bool isRepeat = false;

    /// What happens to the data on the way, in a word or two.
    struct Box {
        enum class Kind { Function, Total, Lookup, Condition, Each, Grouping, Order, Template };

        Kind kind = Kind::Function;
        std::vector<Text> words;

        bool operator==(const Box& other) const
        {
            return kind == other.kind && std::ranges::equal(words, other.words, {}, &Text::str, &Text::str);
        }
    };
    std::optional<Box> box; ///< Set by withBoxes().

    bool operator==(const Connection&) const = default;
};

/// A target's value as an expression in which $1, $2 and so on stand for the sources: `concat($1, " ", $2)`.
struct Formula {
    std::string expression;
    std::vector<NodePath> sources;

    bool operator==(const Formula&) const = default;
};

} // namespace espalier::authoring
