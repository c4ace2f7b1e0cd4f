#pragma once

#include "authoring/draft/pattern.h"

namespace espalier::authoring {

/// A `let`, or one of the conditions that `and` joins in a `where`.
struct Clause {
    std::string variable; ///< Empty for a condition.
    std::string expression;
    bool continuesLine = false; ///< Whether it follows a comma or an `and`, rather than its keyword.
    Range range;

    [[nodiscard]] bool isLet() const { return !variable.empty(); }
    bool operator==(const Clause&) const = default;
};

/// The project's parameters with their $, its functions and lookups, and `position`.
std::set<std::string> definedNames(const language::SyntaxTree& syntax);

struct DraftRule {
    std::string name;
    bool isDistinct = false;
    DraftPattern from;
    std::vector<Clause> clauses;
    DraftStep::Verbatim arrangement; ///< All from the first `group` or `order by` up to the `to`.
    bool isGrouped = false;
    DraftPattern to;
    std::vector<Clause> targetClauses;
    std::set<std::string> defined; ///< See definedNames().

    static DraftRule read(const language::SyntaxTree& syntax, const language::RuleStatement& statement,
                          const Resolver& source, const Resolver& target);
    bool operator==(const DraftRule&) const = default;

    DraftPattern& pattern(Side side) { return side == Side::Source ? from : to; }
    [[nodiscard]] const DraftPattern& pattern(Side side) const { return side == Side::Source ? from : to; }
    std::vector<Clause>& clausesOf(Side side) { return side == Side::Source ? clauses : targetClauses; }
    [[nodiscard]] const std::vector<Clause>& clausesOf(Side side) const
    {
        return side == Side::Source ? clauses : targetClauses;
    }

    /// Those that are `defined`, and the variables that get their values from constructs that no gesture writes.
    [[nodiscard]] std::set<std::string> writtenNames() const;
    /// Whether the expression needs such a construct.
    [[nodiscard]] bool isWritten(std::string_view expression) const;
    /// Whether the steps of `from` tell what the rule fires for.
    [[nodiscard]] bool firesAsDrawn() const { return !isGrouped && from[DraftPattern::document].verbatim.empty(); }

    /// How often each variable is written. Drawn identities do not count, as they follow from the rest of the rule.
    [[nodiscard]] std::map<std::string, std::size_t> variableCounts() const;
    /// The variables that are written more than once.
    [[nodiscard]] std::set<std::string> usedVariables() const;
    [[nodiscard]] std::string freeVariable(std::string_view afterStep) const;
    void renameVariable(const std::string& variable, const std::string& newName);
    /// The step's value as a variable, which is made if it has none.
    std::string variableOf(Side side, StepId step);

    [[nodiscard]] const Clause* findLet(std::string_view variable) const;
    /// The expression with each `let` put in the place of its variable.
    [[nodiscard]] std::string withoutLets(std::string_view expression) const;
    /// The source step that a variable is taken to come from. Of a join's steps, that is the one it is named after.
    [[nodiscard]] std::optional<StepId> originOf(const std::string& variable) const;
    /// Whether the term is a variable that neither `from`, a `let` nor a parameter gives a value.
    [[nodiscard]] bool isNull(std::string_view term) const;
    /// Names the step's variable so that the step is its origin.
    void makeOrigin(StepId step);
    [[nodiscard]] std::vector<StepId> sourcesOf(std::string_view expression) const;

    /// Whether the rule fires apart for each node of this source step. With `distinct`, only a name says so.
    [[nodiscard]] bool firesForEach(StepId step) const;
    /// Whether the step is all that says so: it repeats, and has a name or ends one of the paths of `from`.
    [[nodiscard]] bool standsForRecords(StepId step) const;
    /// Gives the source step a name with `as`, unless it has one, and returns it.
    std::string nameSource(StepId step);

    /// Whether the target step has an identity as gestures write it: named after the step, and of source nodes alone.
    [[nodiscard]] bool hasDrawnIdentity(StepId step) const;
    /// Writes that identity, and names the source steps for it.
    void drawIdentity(StepId step, const std::vector<StepId>& sources);

    /// Whether the rule gives the target nothing but its root.
    [[nodiscard]] bool makesNothing() const;
    void addCondition(Side side, std::string condition);
    void removeClause(Side side, std::size_t index);
    /// Removes the lets, variables and source steps that were of use in `earlier`, and are not now.
    void dropUnused(const DraftRule& earlier, const StepSet& kept = {});
    /// Removes the conditions and lets that use a variable which `earlier` bound, and which nothing binds now.
    void dropDangling(const DraftRule& earlier);

    [[nodiscard]] std::string printed() const;
};

} // namespace espalier::authoring
