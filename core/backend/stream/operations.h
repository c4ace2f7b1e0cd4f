#pragma once

#include "backend/stream/value.h"
#include "base/text_tools.h"

#include <unordered_map>
#include <variant>

/// Scopes and expressions in the form in which they run: as nested loops over the registers of a frame.
namespace espalier::backend::stream {

/// An index into the values of a Frame. That of a variable is its id.
using Register = std::size_t;
/// Numbers the stretches of a plan, so that an inner one has the greater.
using Level = std::size_t;

struct Loop;

/// An ir::Expr with all that can be worked out in advance.
struct Formula {
    enum class Kind {
        Constant,
        Variable,
        Parameter,
        Call,     ///< Of a Strict function, on texts.
        Concat,   ///< The same, but it writes its result in place.
        OnNodes,  ///< Of a Strict function, on a sequence of nodes.
        Special,  ///< Of any other function.
        Equality, ///< = or !=
        Order,
        Conversion,
        Lookup,
        Members,
        Tuple, ///< Its operands in one text, or missing if one is.
    };
    enum class OnNodes { Count, Exists, First, Last, Only, Member, InDocumentOrder };
    /// Whether a comparison holds if its left side is less than, equal to, or greater than its right.
    struct Outcomes {
        bool less = false;
        bool equal = false;
        bool greater = false;

        [[nodiscard]] bool holdsFor(int order) const { return order < 0 ? less : order > 0 ? greater : equal; }
    };
    static constexpr std::size_t mostArguments = 4; ///< Of a Call.
    using Table = std::unordered_map<std::string, std::string, StringHash, std::equal_to<>>;

    Kind kind = Kind::Constant;
    std::vector<Formula> operands;
    std::string text;      ///< A constant, or the name of a parameter. That of the time of the run is empty.
    Register variable = 0; ///< Of Members: the member.
    ir::Type type = ir::Type::Untyped; ///< That a comparison or a conversion reads.
    const functions::Function* function = nullptr;
    OnNodes onNodes = OnNodes::Count;
    Outcomes outcomes;
    std::shared_ptr<const Table> table; ///< Of a Lookup, whose second operand is any fallback.
    std::shared_ptr<const Loop> rows;   ///< Of Members.
    bool isSequence = false;            ///< Of Members.
};

struct Stretch;
/// Nested loops, from the outermost.
using Nest = std::vector<Stretch>;

// What holds or fails once. Most also fill a register.

struct TakeChild {
    Register parent = 0;
    LabelId label = 0;
    Register child = 0;
    std::optional<std::size_t> position; ///< Without one, the schema allows no second.
};
struct TakeText {
    Register node = 0;
    Register text = 0;
    bool mayBeMissing = false;
};
struct Assign {
    Register variable = 0;
    Formula value;
    bool mayBeMissing = true;
};
struct Test {
    Formula condition;
};
/// A part that need only match, or must not.
struct Exists {
    Nest part;
    bool isWanted = true;
};
/// An optional part. As a Check it has one match at most.
struct Optional {
    Nest part;
    std::vector<Register> variables; ///< Missing if it has no match.
};
/// Fails for values that have passed it since its Tally was last reset.
struct Unseen {
    std::size_t tally = 0;
    std::vector<Formula> values;
};
/// Counts the rows that have passed it since then.
struct Count {
    std::size_t tally = 0;
    Register position = 0;
};
struct Reset {
    std::size_t tally = 0;
};
using Check = std::variant<TakeChild, TakeText, Assign, Test, Exists, Optional, Unseen, Count, Reset>;

// What can hold several times.

/// A join: an index that finds, in a long list, the nodes whose key compares so with values that are known.
struct Probe {
    struct Term {
        Nest toKey; ///< From a node of the list to each key that it has.
        Formula key;
        Formula value;
        bool isInclusive = false;
    };

    ir::Type type = ir::Type::Untyped; ///< Of the range.
    // How the key must stand to the value. At least one is set.
    std::optional<Term> equal;
    std::optional<Term> below;
    std::optional<Term> above;
};
struct EachChild {
    Register parent = 0;
    LabelId label = 0;
    Register child = 0;
    std::optional<Probe> probe;
};
struct EachMember {
    Formula sequence;
    Register member = 0;
};
using Choice = std::variant<std::monostate, EachChild, EachMember, Optional>;

/// One loop, and what is done once in each of its rounds.
struct Stretch {
    Level level = 0;
    Choice choice;
    std::vector<Check> checks;
};

/// `group by` or `order by`, which need all rows of the pass before.
struct Arrangement {
    struct Key {
        Formula value;
        ir::Type type = ir::Type::Untyped;
        bool isDescending = false;
    };

    std::vector<Register> carried; ///< What is read of those rows.
    std::vector<Key> keys;
    bool groups = false;
    std::optional<Formula> start;
    std::vector<std::pair<Register, Formula>> gathered;
};

struct Pass {
    std::optional<Arrangement> arrangement; ///< Of each but the first.
    Nest nest;
};

/// The records that a loop runs over. They come one by one, after its other rows would have been made.
struct Feed {
    Nest prelude; ///< What comes before the step of the records.
    PathId path = 0;
    Register parent = 0;
    Register record = 0;
};

/// A scope with its inputs.
struct Loop {
    std::optional<Feed> feed;
    std::vector<Pass> passes;
    Level outermost = 0; ///< Of its last pass.
    Level innermost = 0;
    /// Whether all its lists are of large elements, so that a loop inside it can wait for records at each row.
    bool hasFewRows = true;
};

} // namespace espalier::backend::stream
