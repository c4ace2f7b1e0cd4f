#include "project/detail/formula_speller.h"

#include "base/text_tools.h"

namespace espalier::detail {
namespace {

bool takesTokens(const ir::Step& step)
{
    return step.value && step.value->isToken && !step.test && step.facet == ir::Step::Facet::None;
}

bool takesValues(const ir::Step& step)
{
    return step.origin && step.origin->type != ir::Type::Node;
}

/// The step by which a copy goes through children of several names, in their order.
bool copiesAnyChild(const ir::Step& step)
{
    return step.isCounted && !step.ordersRows && !step.origin && step.spelling == "*";
}

std::string axisSign(ir::Axis axis)
{
    constexpr std::array signs{"/", "//", " + ", " ~ "};
    return signs.at(static_cast<std::size_t>(axis));
}

/// An origin is spelt as a whole path.
std::string lastName(const ir::Step& step)
{
    return step.facet == ir::Step::Facet::TextAtEnd ? "text()" : step.spelling.substr(step.spelling.rfind('/') + 1);
}

std::string bracketed(const std::vector<std::string>& tests)
{
    return tests.empty() ? "" : '[' + joined(tests, ", ") + ']';
}

} // namespace

void addNew(std::vector<std::string>& list, const std::vector<std::string>& more)
{
    std::ranges::copy_if(more, std::back_inserter(list),
                         [&](const std::string& each) { return std::ranges::count(list, each) == 0; });
}

std::string FormulaSpeller::spell(const ir::Expr& expression, bool isOperand)
{
    const Spelling own = spelling(expression);
    return isOperand && own.needsParentheses ? '(' + own.whole + ')' : own.whole;
}

std::string FormulaSpeller::operands(const ir::Expr& expression, const std::string& separator)
{
    std::vector<std::string> parts;
    for (const ir::Expr& operand : expression.operands)
        parts.push_back(spell(operand, separator != ", "));
    return joined(parts, separator);
}

FormulaSpeller::Spelling FormulaSpeller::spelling(const ir::Expr& expression)
{
    using ir::Expr;
    const auto applied = [&](const std::string& name) {
        return Spelling{name + '(' + operands(expression, ", ") + ')'};
    };
    return std::visit(
        ir::Overloaded{[&](const Expr::Constant& constant) {
                           const bool isNumber =
                               expression.type == ir::Type::Number || expression.type == ir::Type::Double;
                           return Spelling{isNumber ? constant.text : language::stringLiteral(constant.text)};
                       },
                       [&](const Expr::Use& use) { return ofVariable(use.variable); },
                       [&](const Expr::Call&) { return ofCall(expression); },
                       [&](const Expr::Comparison& comparison) {
                           return Spelling{operands(expression, ' ' + comparison.sign + ' '), true};
                       },
                       [&](const Expr::Conversion&) { return spelling(expression.operands.front()); },
                       [&](const Expr::Invention& invention) { return applied("new " + invention.function); },
                       [&](const Expr::Parameter& parameter) { return Spelling{'$' + parameter.name}; },
                       [&](const Expr::Lookup& table) { return applied(table.name); },
                       [&](const Expr::Members& members) { return ofMembers(members); }},
        expression.form);
}

/// What only the binder calls is spelt as a project would have it.
FormulaSpeller::Spelling FormulaSpeller::ofCall(const ir::Expr& call)
{
    const functions::Function& function = *call.as<ir::Expr::Call>()->function;
    if (call.calls("only") || call.calls("in-document-order") || call.changesMarks())
        return spelling(call.operands.front());
    if (call.calls("member"))
        return {spell(call.operands.front(), true) + '[' + spell(call.operands.back()) + ']'};
    if (call.calls(ir::Evaluation::Not) && call.operands.front().calls(ir::Evaluation::Missing))
        return {"exists(" + operands(call.operands.front(), ", ") + ')'};
    if (call.calls(ir::Evaluation::Not) && call.operands.front().calls(ir::Evaluation::Not))
        return spelling(call.operands.front().operands.front());
    if (function.sign == "-" && call.operands.front() == ir::constant("0", ir::Type::Number))
        return {'-' + spell(call.operands.back(), true), true};
    if (!function.sign.empty() && call.operands.size() > 1)
        return {operands(call, ' ' + std::string(function.sign) + ' '), true};
    const std::string_view name = call.calls("earliest")  ? "min"
                                  : call.calls("latest")  ? "max"
                                  : function.sign.empty() ? function.name
                                                          : function.sign;
    return {std::string(name) + '(' + operands(call, ", ") + ')'};
}

FormulaSpeller::Spelling FormulaSpeller::ofVariable(ir::VariableId id)
{
    constexpr std::size_t longestFormula = 400;
    if (const auto known = m_spellings.find(id); known != m_spellings.end())
        return known->second;
    const ir::Variable& variable = m_rule.variables[id];
    Spelling own{variable.kind == ir::Variable::Kind::Position ? "position()" : '$' + variable.name};
    if (variable.definition) {
        own = spelling(*variable.definition);
        // Written out in each use, a chain of lets could grow exponentially.
        if (own.whole.size() > longestFormula) {
            std::string name = '$' + variable.name;
            if (variable.name.empty() || std::ranges::count(m_parts, name, &Part::name) > 0)
                name = "$part-" + std::to_string(m_parts.size() + 1);
            m_parts.push_back({name, own.whole});
            own = {name};
        }
    } else if (variable.kind == ir::Variable::Kind::Matched) {
        const ir::Step& bound = step(variable.scope, variable.step);
        const bool isNamed = !variable.name.empty() && variable.name.find('/') == std::string::npos;
        if (!takesTokens(bound) && (m_loops.contains(variable.scope) || !isNamed))
            own = {isRecord(variable.scope, variable.step) ? recordName(variable.scope, variable.step)
                                                           : pathTo(variable.scope, variable.step, false)};
    }
    return m_spellings[id] = own;
}

FormulaSpeller::Spelling FormulaSpeller::ofMembers(const ir::Expr::Members& members)
{
    const ir::Variable& member = m_rule.variables[members.member];
    const std::vector<ir::ScopeId> stages = m_rule.stagesOf(members.scope);
    const ir::Scope& first = m_rule.scopes[stages.front()];
    const ir::Scope& last = m_rule.scopes[members.scope];
    if (member.kind == ir::Variable::Kind::Matched && member.scope == stages.front() && first.filters.empty() &&
        !first.isDistinct && first.pattern.nodes.front().children.size() == 1) {
        const ir::Step& end = step(member.scope, member.step);
        const bool isSorted =
            stages.size() == 2 && last.order.size() == 1 && last.order[0].value.type == ir::Type::Node;
        if ((stages.size() == 1 || isSorted) && !takesTokens(end))
            return {pathTo(member.scope, member.step, true)};
        if (stages.size() == 2 && takesValues(end) && last.grouping && last.filters.empty() &&
            last.grouping->keys.size() == 1 && last.grouping->keys.front().unconverted() == member.use)
            return {"distinct(" + spell(*end.origin) + ')'};
    }
    m_loops.insert(stages.begin(), stages.end());
    // The binder asks so whether a scope has a row.
    if (member.definition == ir::constant("row"))
        return {loopOver(members.scope), true};
    return {loopOver(members.scope) + " return " + spell(member.use), true};
}

std::string FormulaSpeller::loopOver(ir::ScopeId last)
{
    std::vector<std::string> words;
    for (const ir::ScopeId stage : m_rule.stagesOf(last)) {
        const Clauses clauses = clausesOf(stage);
        words.insert(words.end(), clauses.loops.begin(), clauses.loops.end());
        if (!clauses.conditions.empty())
            words.push_back((words.empty() ? "" : "where ") + joined(clauses.conditions, " and "));
    }
    return joined(words, " ");
}

FormulaSpeller::Clauses FormulaSpeller::clausesOf(ir::ScopeId id)
{
    const ir::Scope& scope = m_rule.scopes[id];
    Clauses clauses;
    addArrangement(scope, clauses);
    for (ir::NodeId node = 1; node < scope.pattern.nodes.size(); ++node) {
        const ir::Step& own = step(id, node);
        if (!isRecord(id, node)) {
            if (own.parent != ir::Pattern::document || holdsRecord(id, node))
                continue;
            if (const std::string test = testAt(id, node); !test.empty())
                clauses.conditions.push_back(
                    "exists(" + std::string(own.origin || own.axis != ir::Axis::Child ? "" : "/") + test + ')');
            continue;
        }
        const std::string path = pathTo(id, node, true);
        const std::string name = recordName(id, node);
        std::string words = takesTokens(own) ? text("for each word %1 of %2", name, path).str()
                            : name == lastName(own) && (!own.origin || picksByName(own))
                                ? text("for each %1", path).str()
                                : text("for each %1 in %2", name, path).str();
        bool isOptional = false;
        for (ir::NodeId at = node; at != ir::Pattern::document; at = step(id, at).parent)
            isOptional = isOptional || step(id, at).isOptional;
        clauses.loops.push_back(isOptional ? text("%1 (or once, if there is none)", words).str() : words);
    }
    if (scope.isDistinct && !clauses.loops.empty()) {
        std::vector<std::string> values;
        for (const ir::VariableId variable : scope.matched) {
            if (!step(id, m_rule.variables[variable].step).isFolded)
                addNew(values, {ofVariable(variable).whole});
        }
        clauses.loops.push_back(text("once for each distinct %1", joined(values, ", ")).str());
    }
    for (const ir::Expr& filter : scope.filters)
        clauses.conditions.push_back(spell(filter, filter.calls(ir::Evaluation::Or)));
    return clauses;
}

void FormulaSpeller::addArrangement(const ir::Scope& scope, Clauses& clauses)
{
    std::vector<std::string> keys;
    for (const ir::SortKey& key : scope.order)
        keys.push_back(spell(key.value) + (key.isDescending ? " descending" : ""));
    if (!keys.empty())
        clauses.loops.push_back(text("sorted by %1", joined(keys, ", ")).str());
    if (!scope.grouping)
        return;
    keys.clear();
    for (const ir::Expr& key : scope.grouping->keys)
        keys.push_back(spell(key));
    clauses.loops.push_back(scope.grouping->start
                                ? text("in groups that start where %1", spell(*scope.grouping->start)).str()
                                : text("in groups with the same %1", joined(keys, ", ")).str());
    for (const auto& [variable, member] : scope.grouping->gathered)
        addNew(
            clauses.loops,
            {text("$%1 stands for every %2 of the group", m_rule.variables[variable].name, spell(member, true)).str()});
}

const ir::Step& FormulaSpeller::step(ir::ScopeId scope, ir::NodeId id) const
{
    return m_rule.scopes[scope].pattern.nodes[id];
}

/// Whether it takes the children of one name among those that a copy goes through.
bool FormulaSpeller::picksByName(const ir::Step& own) const
{
    const std::optional<ir::VariableId> id = own.origin ? own.origin->variable() : std::nullopt;
    return id && own.name.local && m_rule.variables[*id].kind == ir::Variable::Kind::Matched &&
           copiesAnyChild(step(m_rule.variables[*id].scope, m_rule.variables[*id].step));
}

bool FormulaSpeller::isRecord(ir::ScopeId scope, ir::NodeId id) const
{
    const ir::Step& own = step(scope, id);
    if (id == ir::Pattern::document || own.isFolded || !m_loops.contains(scope) || copiesAnyChild(own))
        return false;
    if (own.origin)
        return own.origin->isSequence() || picksByName(own);
    const bool repeats = !own.isSingle || takesTokens(own) || own.facet == ir::Step::Facet::OwnText;
    return repeats && std::ranges::any_of(m_rule.scopes[scope].pattern.subtree(id), [&](ir::NodeId each) {
               return step(scope, each).ordersRows || step(scope, each).isCounted;
           });
}

bool FormulaSpeller::holdsRecord(ir::ScopeId scope, ir::NodeId id) const
{
    return std::ranges::any_of(m_rule.scopes[scope].pattern.subtree(id),
                               [&](ir::NodeId each) { return isRecord(scope, each); });
}

/// Its element's name, unless that is open or another record in sight has it too.
std::string FormulaSpeller::recordName(ir::ScopeId scope, ir::NodeId id) const
{
    const ir::Step& own = step(scope, id);
    if (takesTokens(own) || takesValues(own))
        return '$' + m_rule.variables[own.slot].name;
    const std::string name = lastName(own);
    std::size_t namesakes = 0;
    for (std::optional<ir::ScopeId> at = scope; at;) {
        const ir::Scope& outer = m_rule.scopes[*at];
        for (ir::NodeId other = 1; other < (at == scope ? id : outer.pattern.nodes.size()); ++other)
            namesakes += lastName(step(*at, other)) == name && isRecord(*at, other) ? 1U : 0U;
        // A group hides the records that it was made of.
        at = outer.grouping ? outer.parent : outer.above();
    }
    const bool isOpen = name.empty() || name == "*" || name.starts_with('(');
    if (namesakes == 0 && !isOpen)
        return name;
    if (const std::string alias = own.alias ? m_rule.variables[*own.alias].name : ""; !alias.empty())
        return '$' + alias;
    return (isOpen ? "$node" : '$' + name.substr(name.starts_with('@') ? 1 : 0)) +
           (namesakes > 0 ? '-' + std::to_string(namesakes + 1) : "");
}

std::string FormulaSpeller::head(const ir::Step& own)
{
    std::string words = own.origin ? spell(*own.origin, true) : lastName(own);
    if (picksByName(own))
        words.replace(words.size() - 1, 1, lastName(own));
    for (const std::size_t position : own.positions)
        words += '[' + (position == language::Position::last ? "last()" : std::to_string(position)) + ']';
    return words;
}

std::string FormulaSpeller::pathTo(ir::ScopeId scope, ir::NodeId id, bool showsTests, ir::NodeId next)
{
    const ir::Step& own = step(scope, id);
    const std::string before = own.parent == ir::Pattern::document ? ""
                               : isRecord(scope, own.parent)       ? recordName(scope, own.parent)
                                                                   : pathTo(scope, own.parent, showsTests, id);
    if (own.facet == ir::Step::Facet::Name)
        return "local-name(" + before + ')';
    std::vector<std::string> tests = showsTests ? testsUnder(scope, id, next) : std::vector<std::string>();
    if (const std::string test = showsTests && own.test ? valueTest(scope, own) : ""; !test.empty())
        tests.push_back('.' + test);
    return before + (own.origin ? "" : axisSign(own.axis)) + head(own) + bracketed(tests);
}

std::vector<std::string> FormulaSpeller::testsUnder(ir::ScopeId scope, ir::NodeId id, ir::NodeId next)
{
    std::vector<std::string> tests;
    for (const ir::NodeId child : step(scope, id).children) {
        if (std::string test = child == next || holdsRecord(scope, child) ? "" : testAt(scope, child); !test.empty())
            tests.push_back(std::move(test));
    }
    return tests;
}

std::string FormulaSpeller::testAt(ir::ScopeId scope, ir::NodeId id)
{
    const ir::Step& own = step(scope, id);
    const bool isTested = std::ranges::any_of(m_rule.scopes[scope].pattern.subtree(id), [&](ir::NodeId each) {
        return step(scope, each).test || step(scope, each).isNegated;
    });
    if (own.isFolded || copiesAnyChild(own) || (own.isOptional && !isTested))
        return {};
    const std::vector<std::string> tests = testsUnder(scope, id, 0);
    const std::string value = valueTest(scope, own);
    const bool isSure = own.origin || own.isOptional ||
                        (own.positions.empty() &&
                         (own.isRequired || (own.parent == ir::Pattern::document && own.axis == ir::Axis::Child)));
    if (tests.empty() && value.empty() && isSure && !own.isNegated)
        return {};
    std::string words = own.axis == ir::Axis::Child || own.origin ? "" : axisSign(own.axis);
    words += head(own) + (own.isOptional ? "?" : "");
    const bool goesOn = tests.size() == 1 && value.empty() && !tests.front().starts_with("not(") &&
                        !tests.front().starts_with('/') && !tests.front().starts_with(' ');
    words += (goesOn ? '/' + tests.front() : bracketed(tests)) + value;
    return own.isNegated ? "not(" + words + ')' : words;
}

/// Outside a loop, variables keep their names.
std::string FormulaSpeller::valueTest(ir::ScopeId scope, const ir::Step& own)
{
    if (!own.value)
        return {};
    const std::string sign = own.value->isToken && own.facet == ir::Step::Facet::None ? " has " : " = ";
    if (own.test)
        return sign + spell(own.value->term, true);
    const std::string& name = m_rule.variables[own.slot].name;
    return m_loops.contains(scope) || name.empty() || name.find('/') != std::string::npos ? "" : sign + '$' + name;
}

std::vector<std::string> FormulaSpeller::sourcesOf(const ir::Expr& expression)
{
    return sourcesOf(expression, false);
}

/// With `areNodes`, only those that it may give.
FormulaSpeller::Paths FormulaSpeller::sourcesOf(const ir::Expr& expression, bool areNodes)
{
    if (const auto* members = expression.as<ir::Expr::Members>())
        return sourcesOf(members->member, areNodes);
    if (const std::optional<ir::VariableId> id = expression.variable())
        return sourcesOf(*id, areNodes);
    if (const auto* parameter = expression.as<ir::Expr::Parameter>())
        return {'$' + parameter->name};
    Paths paths;
    for (const ir::Expr& operand : expression.operands) {
        if (!areNodes || operand.type == ir::Type::Node)
            addNew(paths, sourcesOf(operand, areNodes));
    }
    return paths;
}

const FormulaSpeller::Paths& FormulaSpeller::sourcesOf(ir::VariableId id, bool areNodes)
{
    const auto [known, isNew] = m_sources.try_emplace({id, areNodes});
    const ir::Variable& variable = m_rule.variables[id];
    if (isNew && variable.definition)
        known->second = sourcesOf(*variable.definition, areNodes);
    else if (isNew && variable.kind == ir::Variable::Kind::Gathered)
        known->second = sourcesOf(m_rule.gatheredBy(id), areNodes);
    else if (isNew && variable.kind == ir::Variable::Kind::Matched)
        known->second = wholePaths(variable.scope, variable.step);
    return known->second;
}

FormulaSpeller::Paths FormulaSpeller::wholePaths(ir::ScopeId scope, ir::NodeId id)
{
    if (id == ir::Pattern::document)
        return {""};
    const ir::Step& own = step(scope, id);
    Paths paths = own.origin ? sourcesOf(*own.origin, !takesValues(own)) : wholePaths(scope, own.parent);
    for (std::string& path : paths) {
        if (own.axis > ir::Axis::Descendant || picksByName(own))
            path.replace(path.rfind('/') + 1, std::string::npos, lastName(own));
        else if (!own.origin && own.facet == ir::Step::Facet::None)
            path += axisSign(own.axis) + own.spelling;
    }
    return paths;
}

} // namespace espalier::detail
