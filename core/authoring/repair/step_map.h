#pragma once

#include "authoring/draft/names.h"
#include "authoring/model/change.h"

#include <memory>

namespace espalier::authoring {

/// Where each step of a project's text stands in the schemas, also in a text that does not fit them any more.
/// Templates and functions are followed at each call. It points into the syntax tree.
struct StepMap {
    using Index = std::size_t;
    /// The step that each variable's node comes from.
    using Variables = std::map<std::string, Index>;

    /// How a path stands in the text.
    enum class Use {
        Pattern,   ///< After `from`, `for` or `to`, or in a statement of its own.
        Item,      ///< Between the brackets of a step or the braces of a template.
        Dependent, ///< What a `for` returns, a branch of an `if`, or in a `not`.
        Value,     ///< In an expression, or a field of a key.
    };

    struct Step {
        Side side = Side::Source;
        const language::Path* path = nullptr;
        std::size_t position = 0; ///< In that path.
        Use use = Use::Pattern;
        /// The step before it, the one in whose brackets it stands, or the one that its path's variable names.
        std::optional<Index> parent;
        bool isApart = false;            ///< Whether a variable, a call, a loop or a condition stands between the two.
        std::optional<NodePath> from;    ///< Nothing if that is unknown. Empty for the document.
        std::optional<OutlineNode> node; ///< Nothing if the schema has none.
        std::shared_ptr<const Variables> variables;
        const language::RuleStatement* rule = nullptr; ///< That it was reached from.
        Range statement;                               ///< That it is written in.

        [[nodiscard]] const language::Step& written() const { return path->steps[position]; }
        [[nodiscard]] bool isLast() const { return position + 1 == path->steps.size(); }
        /// From its name to the end of its path.
        [[nodiscard]] Range tail() const { return {written().range.begin, path->range.end}; }
        /// Whether it says nothing but which way to go.
        [[nodiscard]] bool isBare() const;
    };

    /// A piece of the text that stands for something of its own, and so can be taken out.
    struct Piece {
        enum class Kind {
            Item,   ///< Of a list with commas.
            Tail,   ///< The rest of a path, from a `/` on.
            Clause, ///< A `let` or a `where`.
            Statement,
            Fixed, ///< Taking it out would change the meaning of what stays.
        };

        Kind kind = Kind::Item;
        Range range;
        /// The step whose brackets or path it is in.
        std::optional<Index> owner;
    };

    /// A variable, and the text that gives it its value.
    struct Binding {
        std::string variable;
        Range range;
        std::optional<Index> step; ///< Set if it takes the value of that step.
    };

    StepMap(const language::SyntaxTree& syntax, const Resolver& source, const Resolver& target);

    std::vector<Step> steps;
    std::vector<Piece> pieces;
    std::vector<Binding> bindings; ///< Those of the source.
};

bool contains(Range outer, Range inner);

/// Takes an item out of its list with one comma, or with the brackets if it is alone in them.
Edit removalOfItem(const language::SyntaxTree& syntax, Range item);

} // namespace espalier::authoring
