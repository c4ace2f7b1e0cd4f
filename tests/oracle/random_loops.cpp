// The loops of ExpressionMaker.
#include "oracle/random_expressions.h"
#include "oracle/selection.h"
#include "oracle/undecidable.h"

#include <algorithm>

namespace espalier::oracle {

/// Returns whether the loop has some rows, but not many, and is worth keeping.
bool ExpressionMaker::findRows(Loop& made, const Stage& outer)
{
    made.inner.rows.clear();
    for (const Context& context : outer.rows) {
        const Rows rows = rowsOf(made.selection, context);
        rows.requireLaidDown();
        if (!mayKeep(rows.losses))
            return false;
        for (const Row& row : rows.kept)
            made.inner.rows.push_back(row.context);
    }
    return !made.inner.rows.empty() && made.inner.rows.size() <= std::max<std::size_t>(12, outer.rows.size());
}

void ExpressionMaker::tryClause(Loop& made, const Stage& outer, const std::function<void(Loop&)>& add)
{
    for (int attempt = 0; attempt < 4; ++attempt) {
        try {
            Loop longer = made;
            add(longer);
            if (findRows(longer, outer)) {
                made = std::move(longer);
                return;
            }
        } catch (const Undecidable&) {
            continue;
        }
    }
}

void ExpressionMaker::addPattern(Loop& made, int depth, bool isRule)
{
    Stage stage = made.inner;
    for (const Step& top : made.selection.from) {
        // A later path of the same loop does not read what may be missing.
        forEachNode(top, [&](const Step& step) {
            for (const std::string& name : step.isOptional ? variablesOf(step) : Names())
                std::erase_if(stage.variables, [&](const Typed& each) { return each.term.text == name; });
        });
    }
    if (m_dice.percent(isRule ? 85 : 50)) {
        made.selection.from.push_back(m_paths.pattern(stage, made.inner));
        return;
    }
    Typed members = sequence(stage, m_dice.percent(60) ? PathMaker::Goal::Element : PathMaker::Goal::Value, depth);
    Step step{.value = members.term, .kind = Step::Kind::Member};
    members.isSequence = false;
    step.alias = made.inner.declare(members).term.text;
    made.selection.from.push_back(step);
}

void ExpressionMaker::addClauses(Loop& made, const Stage& outer, int depth, bool isGrouped)
{
    if (m_dice.percent(22)) {
        tryClause(made, outer, [&](Loop& longer) {
            Typed named = m_dice.percent(40) ? sequence(longer.inner, PathMaker::Goal::Element, depth)
                                             : value(longer.inner, depth);
            named.isNamed = false;
            Lets& lets = isGrouped ? longer.selection.groupLets : longer.selection.lets;
            lets.emplace_back(longer.inner.declare(named).term.text, named.term);
        });
    }
    if (m_dice.percent(25)) {
        tryClause(made, outer, [&](Loop& longer) {
            (isGrouped ? longer.selection.groupConditions : longer.selection.conditions)
                .push_back(condition(longer.inner, depth));
        });
    }
}

void ExpressionMaker::addGroups(Loop& made, const Stage& outer, int depth)
{
    Stage members = made.inner;
    if (m_dice.percent(30))
        made.selection.opener = condition(members, depth);
    std::set<std::string> keys;
    for (int count = made.selection.opener ? 0 : m_dice.pick<int>({1, 1, 1, 2}); count > 0; --count) {
        const Typed key = comparable(members, m_dice.between(0, depth));
        const bool isOwnVariable =
            key.term.kind == Term::Kind::Variable && !outer.rows.front().variables.contains(key.term.text);
        const std::string name = isOwnVariable ? key.term.text : made.inner.declare({.domain = key.domain}).term.text;
        if (!isOwnVariable) {
            members.declare({.domain = key.domain});
            for (Context& row : members.rows)
                row.variables[name] = evaluate(key.term, row);
        }
        if (keys.insert(name).second)
            made.selection.keys.emplace_back(name, key.term);
    }
    for (std::size_t i = outer.variables.size(); i < made.inner.variables.size(); ++i) {
        Typed& own = made.inner.variables[i];
        own.isSequence = !keys.contains(own.term.text);
        own.isNamed = false;
    }
}

ExpressionMaker::Loop ExpressionMaker::loop(const Stage& stage, int depth, bool isRule)
{
    Loop made{.inner = stage};
    made.inner.hasPosition = false;
    const auto addOne = [&](Loop& longer) { addPattern(longer, depth, isRule); };
    if (!isRule || m_dice.percent(45))
        tryClause(made, stage, addOne);
    if (made.selection.from.empty()) {
        const Typed root{.isNode = true, .element = "r", .isNamed = true};
        made.selection.from = {{.name = "r", .alias = made.inner.declare(root).term.text}};
        findRows(made, stage);
    } else if (m_dice.percent(15)) {
        tryClause(made, stage, addOne);
    }
    const auto isComparable = [](const Typed& each) { return each.domain && each.isNode == each.isNamed; };
    if (m_dice.percent(12) && std::all_of(made.inner.variables.begin() + std::ssize(stage.variables),
                                          made.inner.variables.end(), isComparable))
        tryClause(made, stage, [](Loop& longer) { longer.selection.isDistinct = true; });
    addClauses(made, stage, depth, false);
    const bool hasChoice = made.inner.rows.size() > stage.rows.size();
    if (!isRule && m_dice.percent(hasChoice ? 45 : 8))
        tryClause(made, stage, [&](Loop& longer) { addGroups(longer, stage, depth); });
    if (made.selection.hasGroups())
        addClauses(made, stage, depth, true);
    for (std::size_t chance = hasChoice ? 45 : 8; m_dice.percent(chance); chance = 25) {
        tryClause(made, stage, [&](Loop& longer) {
            longer.selection.order.push_back(
                {comparable(longer.inner, m_dice.between(0, depth)).term, m_dice.percent(45)});
        });
    }
    made.inner.hasPosition = true;
    return made;
}

} // namespace espalier::oracle
