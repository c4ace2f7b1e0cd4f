#pragma once

#include "authoring/draft/names.h"
#include "authoring/model/change.h"

#include <functional>
#include <set>

namespace espalier::authoring {

using StepId = std::size_t;
using StepSet = std::set<StepId>;

struct DraftStep {
    struct Position {
        std::string text;
        std::size_t itemsBefore = 0;

        bool operator==(const Position&) const = default;
    };

    /// An item that no gesture writes, such as a loop. Those of the document are whole patterns.
    struct Verbatim {
        std::string text;
        std::size_t itemsBefore = 0;
        Range range;

        bool operator==(const Verbatim&) const = default;
    };

    StepId parent = 0; ///< The step that the axis starts from.
    std::vector<StepId> children;
    language::Axis axis = language::Axis::Child;
    bool continuesPath =
        false;        ///< Whether it is written after its parent, rather than between brackets. Only the last.
    std::string name; ///< As written, with any @.
    bool isOptional = false;
    std::string alias;
    std::string identity; ///< "new f($x)". A step has this or an alias.
    std::vector<Position> positions;
    std::vector<Verbatim> verbatim;
    std::string term;
    bool isToken = false;

    NodePath path; ///< Empty if the schema has no such node.
    bool mayRepeat = false;
    bool mayBeAbsent = false;
    Range range; ///< Where it stood in the text. Empty for a new step.
    Range nameRange;
    Range termRange;

    [[nodiscard]] bool repeats() const { return mayRepeat && positions.empty(); }
    [[nodiscard]] bool isAttribute() const { return name.starts_with('@'); }
    bool operator==(const DraftStep&) const = default;
};

/// The patterns of one clause as a tree that can be changed. It prints with the tokens that it was read from.
/// A step keeps its id through every change, and in copies.
class DraftPattern {
public:
    using PathTest = std::function<bool(const language::Path&)>;

    static constexpr StepId document = 0;

    DraftPattern() = default;
    /// A path that `isDrawable` turns down is kept verbatim.
    DraftPattern(const language::SyntaxTree& syntax, const std::vector<language::Path>& paths, const Resolver& resolver,
                 const PathTest& isDrawable);

    bool operator==(const DraftPattern&) const = default;
    DraftStep& operator[](StepId id) { return m_steps[id]; }
    const DraftStep& operator[](StepId id) const { return m_steps[id]; }

    /// The steps under and after `root`, without it, in the order of the text.
    [[nodiscard]] std::vector<StepId> below(StepId root = document) const;
    /// The document, and then those below it.
    [[nodiscard]] std::vector<StepId> all() const;
    [[nodiscard]] bool contains(StepId id) const;
    /// The step of the element that holds this one, which for `a + b` is not its parent.
    [[nodiscard]] StepId holder(StepId id) const;
    /// The step that starts its chain of `+` and `~`, which may be itself.
    [[nodiscard]] StepId firstSibling(StepId id) const;
    [[nodiscard]] std::optional<StepId> siblingAfter(StepId id) const;
    /// The steps that `as` makes one node with this one, itself included.
    [[nodiscard]] std::vector<StepId> twinsOf(StepId id) const;
    /// The first of those that has a term, or else the first.
    [[nodiscard]] StepId valueStepOf(StepId id) const;
    /// Whether `id` is `ancestor` or is held by it, at any depth.
    [[nodiscard]] bool isInside(StepId id, StepId ancestor) const;
    /// The steps that repeat, from this one upwards.
    [[nodiscard]] std::vector<StepId> repeatsAbove(StepId id) const;
    /// The first of those, or else the document.
    [[nodiscard]] StepId recordAround(StepId id) const;
    /// The deepest repeating step on the way to the path, or else the document. Of several at one path it takes the
    /// first that is `preferred`.
    [[nodiscard]] StepId nearestRecord(const NodePath& path, const StepSet& preferred = {}) const;
    [[nodiscard]] bool isUnderOptional(StepId id) const;
    /// Whether it is the last step of a path that stands in no brackets.
    [[nodiscard]] bool endsPath(StepId id) const;
    [[nodiscard]] std::vector<StepId> stepsAt(const NodePath& path) const;
    /// The steps whose value, or whose alias, is just this variable.
    [[nodiscard]] std::vector<StepId> binders(std::string_view variable) const;
    /// The deepest step on the way from `start` to the path that is there already, without entering another record.
    [[nodiscard]] StepId follow(StepId start, const NodePath& path) const;

    /// A step with a sibling axis needs a parent that has no other.
    StepId add(StepId parent, DraftStep step);
    /// Hangs a step, with all under and after it, from another parent.
    void move(StepId id, StepId parent, language::Axis axis);
    /// Writes the step after the other items of its parent.
    void putLast(StepId id);
    void remove(StepId id);
    /// Removes the step and then its parents, for as long as they say nothing. The root and the `kept` stay.
    void removeIfIdle(StepId id, const std::set<std::string>& usedAliases = {}, const StepSet& kept = {});
    void setAlias(StepId id, std::string alias);
    /// Writes an only child between brackets, as `a as $a/b` would read as a path from the variable.
    void bracketItems(StepId id);

    [[nodiscard]] std::string printed() const;

private:
    void read(const language::SyntaxTree& syntax, const language::Path& path, StepId parent, const Resolver& resolver,
              const PathTest& isDrawable);
    void keep(const language::SyntaxTree& syntax, Range item, StepId parent);
    void attach(StepId id, StepId parent);
    void print(StepId id, std::string& text) const;

    std::vector<DraftStep> m_steps = std::vector<DraftStep>(1);
};

/// Sets what the step knows of the schema.
void describe(DraftStep& step, const OutlineNode& node);

} // namespace espalier::authoring
