#include "oracle/random_expressions.h"

#include "oracle/undecidable.h"

#include <QScopedValueRollback>

#include <algorithm>

namespace espalier::oracle {
namespace {

using Goal = PathMaker::Goal;

Term numberTerm(std::string numeral)
{
    return {Term::Kind::Number, std::move(numeral)};
}

/// What one of the term's members is.
Typed memberTyped(Typed sequence, Term term)
{
    sequence.term = std::move(term);
    sequence.isSequence = sequence.isNamed = false;
    return sequence;
}

/// What the call gives that passes on one of the two.
Typed eitherTyped(const Typed& one, const Typed& other, Term call)
{
    return {std::move(call), one.domain == other.domain ? one.domain : std::nullopt,
            !one.element.empty() && !other.element.empty(), false, one.element == other.element ? one.element : ""};
}

} // namespace

// Operands are made inside braces or in statements of their own, so that a seed means the same with every compiler.

ExpressionMaker::ExpressionMaker(Dice& dice, const Places& document, Definitions& definitions)
    : m_dice(dice), m_document(document), m_definitions(definitions), m_paths(dice, document),
      m_mayBeSeveral(dice.percent(6)), m_mayLose(dice.percent(35))
{
}

Stage ExpressionMaker::outermost() const
{
    Stage stage{.rows = {Context{&m_document, &m_definitions}.outermost()}};
    for (const auto& [name, preset] : m_definitions.parameters)
        stage.variables.push_back({variableTerm(name)});
    return stage;
}

Stage ExpressionMaker::bodyStage(const Stage& caller, const std::vector<Typed>& arguments, Names& parameters) const
{
    Stage stage{outermost().variables};
    std::vector<Term> terms;
    for (const Typed& argument : arguments) {
        parameters.push_back(stage.declare(argument).term.text);
        terms.push_back(argument.term);
    }
    for (const Context& row : caller.rows)
        stage.rows.push_back(row.called(parameters, terms));
    return stage;
}

bool ExpressionMaker::mayKeep(const Losses& losses)
{
    return std::ranges::all_of(losses, [this](const Loss& loss) {
        return loss.fate == Loss::Fate::Received ||
               (loss.fate != Loss::Fate::Doubtful && (loss.isOfSeveral ? m_mayBeSeveral : m_mayLose));
    });
}

bool ExpressionMaker::suits(const Stage& stage, const Typed& made)
{
    bool hasResult = m_dice.percent(8);
    for (const Context& row : stage.rows) {
        const Datum result = evaluate(made.term, row);
        if (!mayKeep(result.losses))
            return false;
        hasResult |= !result.value.isMissing() || !result.losses.empty();
    }
    return hasResult;
}

Typed ExpressionMaker::tried(const Stage& stage, const std::function<Typed()>& make, const Typed& fallback)
{
    const QScopedValueRollback nested(m_nesting, m_nesting + 1);
    for (int attempt = 0; attempt < (m_nesting == 1 ? 6 : 3); ++attempt) {
        try {
            if (Typed made = make(); suits(stage, made))
                return made;
        } catch (const Undecidable&) {
            continue;
        }
    }
    return fallback;
}

std::optional<Typed> ExpressionMaker::variable(const Stage& stage, const std::function<bool(const Typed&)>& fits)
{
    std::optional<Typed> found;
    for (const Typed& each : stage.variables) {
        if (fits(each) && (!found || m_dice.percent(65)))
            found = each;
    }
    return found;
}

Typed ExpressionMaker::value(const Stage& stage, int depth)
{
    return tried(stage, [&] { return anyValue(stage, depth); }, {stringTerm("x")});
}

Typed ExpressionMaker::text(const Stage& stage, int depth)
{
    const Typed made = value(stage, depth);
    return made.isText() ? made : Typed{callOf("concat", {made.term, stringTerm("")})};
}

/// Of one type. It is no variable that names a node, as two of those compare as nodes.
Typed ExpressionMaker::comparable(const Stage& stage, int depth)
{
    const Typed made = value(stage, depth);
    const bool isNodeVariable = made.isNode && made.term.kind == Term::Kind::Variable;
    return made.domain && !isNodeVariable ? made : Typed{callOf("concat", {made.term, stringTerm("")})};
}

Typed ExpressionMaker::simpleValue(const Stage& stage)
{
    if (stage.hasPosition && m_dice.percent(12))
        return {callOf("position", {}), Domain::Number};
    const bool takesNodes = m_dice.percent(40);
    const std::optional<Typed> known =
        variable(stage, [&](const Typed& each) { return !each.isSequence && (takesNodes || !each.isNode); });
    if (known && m_dice.percent(55))
        return *known;
    const Typed path = m_paths.path(stage, Goal::Value, false);
    return memberTyped(path, path.term);
}

Typed ExpressionMaker::anyValue(const Stage& stage, int depth)
{
    if (depth <= 0 || m_nesting > 2)
        return simpleValue(stage);
    const int inner = m_dice.between(0, depth - 1);
    switch (m_dice.below(16)) {
    case 0: return {callOf("concat", {value(stage, inner).term, stringTerm("-"), value(stage, 0).term})};
    case 1: {
        const Typed one = m_dice.percent(50) ? value(stage, inner) : anyValue(stage, inner);
        const Typed other = m_dice.percent(50) ? value(stage, 0) : Typed{stringTerm("none")};
        return eitherTyped(one, other, callOf("coalesce", {one.term, other.term}));
    }
    case 2: {
        const Typed one = m_dice.percent(50) ? value(stage, inner) : anyValue(stage, inner);
        const Typed other = value(stage, 0);
        return eitherTyped(one, other, callOf("if", {condition(stage, inner), one.term, other.term}));
    }
    case 3: {
        const Typed left = value(stage, inner);
        if (!left.domain || left.domain > Domain::Number)
            return {callOf("string-length", {left.term}), Domain::Number};
        return {{Term::Kind::Operator, m_dice.pick<std::string>({"+", "-", "*"}), {left.term, numberTerm("2")}},
                Domain::Number};
    }
    case 4: return {callOf("local-name", {node(stage).term})};
    case 5: return lookup(stage, inner);
    case 6: return function(stage, depth);
    case 7: {
        const Typed whole = m_dice.percent(50) ? tokens(stage, inner) : sequence(stage, Goal::Value, inner);
        const bool hasBrackets = whole.term.text == "tokenize" || whole.term.text == "distinct";
        const Term list = hasBrackets ? whole.term : callOf("distinct", {whole.term});
        if (!whole.domain)
            return total(stage, inner);
        return {{Term::Kind::Pick, m_dice.pick<std::string>({"1", "2", "last()"}), {list}}, whole.domain};
    }
    case 8: return {callOf("upper-case", {text(stage, inner).term})};
    case 9: return simpleValue(stage);
    default: return total(stage, depth);
    }
}

Typed ExpressionMaker::total(const Stage& stage, int depth)
{
    const auto name = m_dice.pick<std::string>(
        {"count", "count", "sum", "sum", "avg", "min", "max", "string-join", "string-join", "first", "last"});
    const Typed members = sequence(stage, name == "count" && m_dice.percent(60) ? Goal::Element : Goal::Value, depth);
    const Term call = callOf(name, {members.term});
    if (name == "first" || name == "last")
        return memberTyped(members, call);
    if (members.domain == Domain::Date && name.starts_with('m'))
        return {call, Domain::Date};
    if (name == "count" || (name != "string-join" && members.domain && members.domain <= Domain::Number))
        return {call, Domain::Number};
    return {callOf("string-join", {members.term, stringTerm(m_dice.pick<std::string>({",", "", " '"}))})};
}

Typed ExpressionMaker::lookup(const Stage& stage, int depth)
{
    const std::string name = "table" + std::to_string(m_dice.below(2));
    if (!m_definitions.lookups.contains(name)) {
        Lookup& table = m_definitions.lookups[name];
        table.entries["x"] = "ex";
        for (const char* key : {"y", "z", "2", "7", "10", "x y"}) {
            if (m_dice.percent(60))
                table.entries[key] = m_dice.pick<std::string>({"1", "20", "y", "it's"});
        }
        if (m_dice.percent(40))
            table.fallback = "other";
    }
    return {callOf(name, {text(stage, depth).term})};
}

Typed ExpressionMaker::function(const Stage& stage, int depth)
{
    std::vector<Typed> arguments{m_dice.percent(50) ? node(stage) : value(stage, depth - 1)};
    if (m_dice.percent(30))
        arguments.push_back(m_dice.percent(50) ? sequence(stage, Goal::Value, 0) : value(stage, 0));
    Function made;
    Typed result = value(bodyStage(stage, arguments, made.parameters), depth - (m_dice.percent(50) ? 1 : 0));
    made.body = result.term;
    Term call = callOf("function" + std::to_string(m_definitions.functions.size()), {});
    for (const Typed& argument : arguments)
        call.operands.push_back(argument.term);
    m_definitions.functions[call.text] = made;
    return memberTyped(result, call);
}

Typed ExpressionMaker::node(const Stage& stage)
{
    const Typed root{loopTerm(Term::Kind::Path, {{{.name = "r"}}}), Domain::Untyped, true, false, "r"};
    return tried(
        stage, [&] { return anyNode(stage); }, root);
}

Typed ExpressionMaker::anyNode(const Stage& stage)
{
    const std::optional<Typed> known =
        variable(stage, [](const Typed& each) { return !each.isSequence && !each.element.empty(); });
    if (known && m_dice.percent(35))
        return *known;
    if (m_nesting == 1 && m_dice.percent(25)) {
        const Typed one = node(stage);
        const Typed other = node(stage);
        return eitherTyped(one, other,
                           m_dice.percent(50) ? callOf("coalesce", {one.term, other.term})
                                              : callOf("if", {condition(stage, 0), one.term, other.term}));
    }
    const bool picks = m_dice.percent(50);
    const Typed nodes = picks ? sequence(stage, Goal::Element, 0) : m_paths.path(stage, Goal::Element, false);
    return memberTyped(nodes, picks ? callOf(m_dice.percent(50) ? "first" : "last", {nodes.term}) : nodes.term);
}

Typed ExpressionMaker::tokens(const Stage& stage, int depth)
{
    Term call = callOf("tokenize", {text(stage, depth).term});
    if (m_dice.percent(40))
        call.operands.push_back(stringTerm(m_dice.pick<std::string>({"[ ,.-]", "0|y", "\\s+"})));
    return {.term = call, .isSequence = true};
}

Typed ExpressionMaker::sequence(const Stage& stage, Goal goal, int depth)
{
    const std::optional<Typed> known = variable(stage, [&](const Typed& each) {
        return each.isSequence && (goal == Goal::Value || (each.isNode && !each.element.empty()));
    });
    if (known && m_dice.percent(50))
        return *known;
    if (depth > 0 && m_dice.percent(30)) {
        const Loop made = loop(stage, depth - 1);
        Typed result = goal == Goal::Value ? value(made.inner, depth - 1) : node(made.inner);
        result = memberTyped(result, loopTerm(Term::Kind::For, made.selection, {result.term}));
        result.isSequence = true;
        return result;
    }
    if (goal == Goal::Value && m_dice.percent(10))
        return tokens(stage, depth - 1);
    if (goal == Goal::Element || !m_dice.percent(15))
        return m_paths.path(stage, goal, true);
    const Typed all = sequence(stage, goal, depth - 1);
    return all.domain ? Typed{callOf("distinct", {all.term}), all.domain, false, true} : all;
}

Term ExpressionMaker::condition(const Stage& stage, int depth)
{
    const auto isTelling = [&](const Term& term) {
        std::set<bool> outcomes;
        for (const Context& row : stage.rows) {
            const Datum truth = conditionOf(term, row);
            outcomes.insert(truth.isTrue());
            if (!mayKeep(truth.losses))
                return false;
        }
        return outcomes.size() > 1 || m_dice.percent(outcomes.contains(true) ? 35 : 15);
    };
    for (int attempt = 0; attempt < 6; ++attempt) {
        try {
            if (Term made = anyCondition(stage, depth); isTelling(made))
                return made;
        } catch (const Undecidable&) {
            continue;
        }
    }
    return operation(numberTerm("1"), "<", numberTerm("2"));
}

Term ExpressionMaker::comparison(const Stage& stage, int depth)
{
    const Typed left = comparable(stage, depth);
    Typed right = comparable(stage, 0);
    if (right.domain != left.domain || m_dice.percent(50)) {
        const Value example = evaluate(left.term, stage.rows[m_dice.below(stage.rows.size())]).value;
        if (!example.isConstant())
            return callOf("missing", {left.term});
        const bool isPlainNumber = left.domain == Domain::Number && canonical(Domain::Number, example) == example;
        right.term = isPlainNumber ? numberTerm(example.text) : stringTerm(example.text);
    }
    return operation(left.term, m_dice.pick<std::string>({"=", "=", "!=", "<", "<=", ">", ">="}), right.term);
}

Term ExpressionMaker::anyCondition(const Stage& stage, int depth)
{
    const int inner = std::max(depth - 1, 0);
    switch (m_dice.below(10)) {
    case 0: return callOf("exists", {sequence(stage, m_dice.percent(50) ? Goal::Value : Goal::Element, inner).term});
    case 1: {
        const Typed path = m_paths.path(stage, Goal::Value, false);
        return path.domain ? path.term : callOf("exists", {path.term});
    }
    case 2: return callOf("missing", {value(stage, depth).term});
    case 3: return callOf("not", {anyCondition(stage, inner)});
    case 4:
        return {
            Term::Kind::Operator, m_dice.percent(50) ? "or" : "and", {condition(stage, inner), condition(stage, 0)}};
    case 5: {
        const std::optional<Typed> one = variable(stage, &Typed::isNamed);
        const std::optional<Typed> other = variable(stage, [&](const Typed& each) {
            return each.isNamed && one && each.term.text != one->term.text && each.element == one->element;
        });
        if (one && other)
            return operation(one->term, m_dice.percent(50) ? "=" : "!=", other->term);
        return comparison(stage, depth);
    }
    default: return comparison(stage, depth);
    }
}

} // namespace espalier::oracle
