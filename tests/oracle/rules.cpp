#include "oracle/rules.h"

#include <algorithm>
#include <array>

namespace espalier::oracle {
namespace {

std::string stringLiteral(const std::string& value)
{
    std::string literal = "\"";
    for (const char c : value)
        literal += c == '\n' ? "\\n" : c == '"' || c == '\\' ? std::string{'\\', c} : std::string(1, c);
    return literal + '"';
}

std::string textOf(const Term& term)
{
    Names operands;
    for (const Term& operand : term.operands)
        operands.push_back(textOf(operand));
    switch (term.kind) {
    case Term::Kind::Variable: return '$' + term.text;
    case Term::Kind::String: return stringLiteral(term.text);
    case Term::Kind::Number: return term.text;
    case Term::Kind::Operator: return '(' + joinedBy(operands, ' ' + term.text + ' ') + ')';
    case Term::Kind::Call:
    case Term::Kind::New: break;
    }
    return (term.kind == Term::Kind::New ? "new " : "") + term.text + '(' + joinedBy(operands, ", ") + ')';
}

/// With the sign of its axis.
std::string textOf(const Step& step)
{
    constexpr std::array signs{"/", "//", " + ", " ~ "};
    Names items;
    std::string rest;
    if (step.position != 0)
        items.push_back(step.position == Step::last ? "last()" : std::to_string(step.position));
    for (const Step& child : step.children) {
        if (&child == step.next())
            rest = textOf(child);
        else
            items.push_back(textOf(child).substr(child.axis == Step::Axis::Child ? 1 : 0));
    }
    return signs.at(static_cast<std::size_t>(step.axis)) + step.name + (step.isOptional ? "?" : "") +
           (step.alias.empty() ? "" : " as $" + step.alias) + (step.identity ? " as " + textOf(*step.identity) : "") +
           (items.empty() ? "" : '[' + joinedBy(items, ", ") + ']') +
           (step.value ? (step.isToken ? " has " : " = ") + textOf(*step.value) : "") + rest;
}

std::string textOf(const Selection& selection, const std::string& keyword)
{
    Names paths;
    for (const Step& step : selection.from)
        paths.push_back(textOf(step));
    std::string text = "  " + keyword + (selection.isDistinct ? " distinct " : " ") + joinedBy(paths, ", ") + '\n';
    for (const auto& [variable, term] : selection.lets)
        text += "  let $" + variable + " = " + textOf(term) + '\n';
    Names conditions;
    for (const Term& condition : selection.conditions)
        conditions.push_back(textOf(condition));
    return conditions.empty() ? text : text + "  where " + joinedBy(conditions, " and ") + '\n';
}

std::string textOf(const Query& query)
{
    if (!query.buildsTree)
        return "  select $" + joinedBy(query.selected, ", $") + '\n' + textOf(query.target, "from");
    return "  build all[\n" + textOf(query.groups(), "for") + "  return group[@of = $" + query.selected.front() +
           ",\n" + textOf(query.target, "for") + "  return item[@is = $" + query.selected.back() + "]]]\n";
}

void addOperations(const Term& term, std::set<std::string>& names)
{
    if (term.kind == Term::Kind::Call || term.kind == Term::Kind::Operator)
        names.insert(term.text);
    for (const Term& operand : term.operands)
        addOperations(operand, names);
}

} // namespace

const Step* Step::next() const
{
    const bool goesOn = !children.empty() && (children.back().isSibling() || (children.back().prefersSlash && !value));
    return goesOn ? &children.back() : nullptr;
}

Selection Query::groups() const
{
    Selection groups{target.from};
    for (Step& top : groups.from) {
        forEachNode(top, [this](Step& step) {
            step.alias.clear();
            if (step.value && step.value->kind == Term::Kind::Variable && step.value->text != selected.front())
                step.value.reset();
        });
    }
    return groups;
}

bool Query::isConjunctive() const
{
    bool holds = std::ranges::all_of(target.conditions, [](const Term& condition) {
        return condition.text == "=" && std::ranges::all_of(condition.operands, [](const Term& side) {
                   return side.kind <= Term::Kind::Number;
               });
    });
    for (const Step& top : target.from) {
        forEachNode(top, [&](const Step& step) {
            holds = holds && step.axis == Step::Axis::Child && step.name != "*" && step.position == 0;
        });
    }
    return holds;
}

std::string Scenario::projectText() const
{
    std::string text = "espalier 1\nsource \"source" + source.extension() + "\" root r\ntarget \"target" +
                       target.extension() + "\" root r\ndocument \"document.xml\"\n";
    for (std::size_t i = 0; i < target.constraints.size(); ++i) {
        const Constraint& constraint = target.constraints[i];
        const std::string path = joinedBy(constraint.path, "/");
        const std::string fields = '(' + joinedBy(constraint.fields, ", ") + ")\n";
        if (constraint.kind == Constraint::Kind::Key)
            text += "key /" + path + ' ' + fields;
        else if (constraint.kind == Constraint::Kind::Dependency)
            text += "dependency /" + path + '/' + constraint.subject + " = d" + std::to_string(i) + fields;
    }
    for (const std::string& finding : allowed)
        text += "allow " + finding + '\n';
    for (std::size_t i = 0; i < rules.size(); ++i)
        text += "rule r" + std::to_string(i) + " {\n" + textOf(rules[i].source, "from") + "  to " +
                textOf(rules[i].to) + "\n}\n";
    return query ? text + "query q {\n" + textOf(*query) + "}\n" : text;
}

std::string Scenario::description() const
{
    return source.text() + '\n' + toXml(document, source.uri) + "\n\n" + target.text() + '\n' + projectText();
}

std::set<std::string> Scenario::operations() const
{
    std::set<std::string> names;
    for (const Rule& rule : rules) {
        for (const auto& [variable, term] : rule.source.lets)
            addOperations(term, names);
        for (const Term& condition : rule.source.conditions)
            addOperations(condition, names);
    }
    return names;
}

Names variablesOf(const Term& term)
{
    if (term.kind == Term::Kind::Variable)
        return {term.text};
    Names all;
    for (const Term& operand : term.operands)
        std::ranges::copy(variablesOf(operand), std::back_inserter(all));
    return all;
}

Names variablesOf(const Step& step)
{
    Names all;
    forEachNode(step, [&](const Step& each) {
        if (!each.alias.empty())
            all.push_back(each.alias);
        if (each.value)
            std::ranges::copy(variablesOf(*each.value), std::back_inserter(all));
    });
    return all;
}

} // namespace espalier::oracle
