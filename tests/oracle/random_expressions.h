#pragma once

#include "oracle/random_paths.h"

#include <functional>

namespace espalier::oracle {

/// Makes the expressions and loops of whole jobs, and the lookups and functions that they call. It tries each on the
/// rows of its stage, and keeps one that has a result and on which the contract is clear.
class ExpressionMaker {
public:
    struct Loop {
        Selection selection;
        Stage inner;
    };

    ExpressionMaker(Dice& dice, const Places& document, Definitions& definitions);

    /// That of a rule, with the project's parameters.
    [[nodiscard]] Stage outermost() const;
    /// That of a template or a function which is called with these.
    [[nodiscard]] Stage bodyStage(const Stage& caller, const std::vector<Typed>& arguments, Names& parameters) const;

    Typed value(const Stage& stage, int depth);
    Term condition(const Stage& stage, int depth);
    /// At most one element in each row.
    Typed node(const Stage& stage);
    /// With `isRule` it suits `from`.
    Loop loop(const Stage& stage, int depth, bool isRule = false);
    PathMaker& paths() { return m_paths; }

private:
    Typed tried(const Stage& stage, const std::function<Typed()>& make, const Typed& fallback);
    bool suits(const Stage& stage, const Typed& made);
    bool mayKeep(const Losses& losses);
    std::optional<Typed> variable(const Stage& stage, const std::function<bool(const Typed&)>& fits);

    Typed anyValue(const Stage& stage, int depth);
    Typed simpleValue(const Stage& stage);
    Typed text(const Stage& stage, int depth);
    Typed total(const Stage& stage, int depth);
    Typed lookup(const Stage& stage, int depth);
    Typed function(const Stage& stage, int depth);
    Typed anyNode(const Stage& stage);
    Typed sequence(const Stage& stage, PathMaker::Goal goal, int depth);
    Typed tokens(const Stage& stage, int depth);
    Term anyCondition(const Stage& stage, int depth);
    Term comparison(const Stage& stage, int depth);
    Typed comparable(const Stage& stage, int depth);

    void addPattern(Loop& made, int depth, bool isRule);
    void addClauses(Loop& made, const Stage& outer, int depth, bool isGrouped);
    void addGroups(Loop& made, const Stage& outer, int depth);
    bool findRows(Loop& made, const Stage& outer);
    void tryClause(Loop& made, const Stage& outer, const std::function<void(Loop&)>& add);

    Dice& m_dice;
    const Places& m_document;
    Definitions& m_definitions;
    PathMaker m_paths;
    int m_nesting = 0; ///< Of the terms that are being tried.
    /// Most jobs should come to a result.
    bool m_mayBeSeveral;
    bool m_mayLose;
};

} // namespace espalier::oracle
