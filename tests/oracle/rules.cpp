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

std::string textOf(const Step& step);
std::string textOf(const Selection& selection, const std::string& keyword);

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
    case Term::Kind::Path: return textOf(term.loop->from.at(0));
    case Term::Kind::For: return '\n' + textOf(*term.loop, "for") + "  return " + joinedBy(operands, "");
    case Term::Kind::Pick: return operands.at(0) + '[' + term.text + ']';
    case Term::Kind::Call:
    case Term::Kind::New: break;
    }
    return (term.kind == Term::Kind::New ? "new " : "") + term.text + '(' + joinedBy(operands, ", ") + ')';
}

/// As the value of a step.
std::string termText(const Term& term)
{
    return term.kind == Term::Kind::Number || term.kind >= Term::Kind::Path ? '(' + textOf(term) + ')' : textOf(term);
}

/// As it stands in brackets.
std::string itemText(const Step& item)
{
    switch (item.kind) {
    case Step::Kind::For: return textOf(item.value.value()) + itemText(item.children.at(0));
    case Step::Kind::If:
        return "if (" + textOf(item.value.value()) + ") then " + itemText(item.children.at(0)) +
               (item.children.size() > 1 ? " else " + itemText(item.children[1]) : "");
    case Step::Kind::Template: return textOf(item.value.value());
    case Step::Kind::Copy: {
        // Without parentheses, `copy /r` is a path through an element called copy.
        const std::string original = textOf(item.value.value());
        return "copy " + (original.starts_with('/') ? '(' + original + ')' : original);
    }
    default: break;
    }
    const std::string path = textOf(item).substr(item.axis == Step::Axis::Child ? 1 : 0);
    return item.kind == Step::Kind::Not ? "not(" + path + ')' : path;
}

/// With the sign of its axis.
std::string textOf(const Step& step)
{
    if (step.kind == Step::Kind::Member)
        return '$' + step.alias + " in " + textOf(step.value.value());
    constexpr std::array signs{"/", "//", " + ", " ~ "};
    Names items;
    std::string rest;
    if (step.position != 0)
        items.push_back(step.position == Step::last ? "last()" : std::to_string(step.position));
    for (const Step& child : step.children) {
        if (&child == step.next())
            rest = textOf(child);
        else
            items.push_back(itemText(child));
    }
    return (step.start.empty() ? "" : '$' + step.start) + signs.at(static_cast<std::size_t>(step.axis)) + step.name +
           (step.isOptional ? "?" : "") + (step.alias.empty() ? "" : " as $" + step.alias) +
           (step.identity ? " as " + textOf(*step.identity) : "") +
           (items.empty() ? "" : '[' + joinedBy(items, ", ") + ']') +
           (step.value ? (step.isToken ? " has " : " = ") + termText(*step.value) : "") + rest;
}

std::string clausesText(const Lets& lets, const std::vector<Term>& conditions)
{
    std::string text;
    for (const auto& [variable, term] : lets)
        text += "  let $" + variable + " = " + textOf(term) + '\n';
    Names parts;
    for (const Term& condition : conditions)
        parts.push_back(textOf(condition));
    return parts.empty() ? text : text + "  where " + joinedBy(parts, " and ") + '\n';
}

std::string textOf(const Selection& selection, const std::string& keyword)
{
    Names paths;
    for (const Step& step : selection.from)
        paths.push_back(textOf(step));
    std::string text = "  " + keyword + (selection.isDistinct ? " distinct " : " ") + joinedBy(paths, ", ") + '\n' +
                       clausesText(selection.lets, selection.conditions);
    Names keys;
    for (const auto& [variable, term] : selection.keys)
        keys.push_back('$' + variable + (textOf(term) == '$' + variable ? "" : " = " + textOf(term)));
    if (selection.hasGroups()) {
        text += "  group " +
                (selection.opener ? "starting with " + textOf(*selection.opener) : "by " + joinedBy(keys, ", ")) +
                '\n' + clausesText(selection.groupLets, selection.groupConditions);
    }
    Names order;
    for (const SortKey& key : selection.order)
        order.push_back(textOf(key.term) + (key.isDescending ? " descending" : ""));
    return order.empty() ? text : text + "  order by " + joinedBy(order, ", ") + '\n';
}

std::string textOf(const Definitions& definitions)
{
    const auto head = [](const std::string& name, const Names& parameters) {
        return name + "($" + joinedBy(parameters, ", $") + ") ";
    };
    const auto block = [](const std::vector<Step>& items) {
        Names texts;
        for (const Step& item : items)
            texts.push_back(itemText(item));
        return "{ " + joinedBy(texts, ", ") + " }\n";
    };
    std::string text;
    for (const auto& [name, preset] : definitions.parameters)
        text += "param $" + name + " = " + stringLiteral(preset) + '\n';
    for (const auto& [name, lookup] : definitions.lookups) {
        Names entries;
        for (const auto& [key, value] : lookup.entries)
            entries.push_back(stringLiteral(key) + " = " + stringLiteral(value));
        if (lookup.fallback)
            entries.push_back("else = " + stringLiteral(*lookup.fallback));
        text += "lookup " + name + " { " + joinedBy(entries, ", ") + " }\n";
    }
    for (const auto& [name, function] : definitions.functions)
        text += "function " + head(name, function.parameters) + "{ " + textOf(function.body) + " }\n";
    for (const auto& [name, each] : definitions.templates)
        text += "template " + head(name, each.parameters) + block(each.items);
    for (const Replacement& replacement : definitions.replacements)
        text += textOf(replacement.source, "instead of").substr(2) + "  " + block(replacement.items);
    return text;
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

void addVariables(const Selection& selection, Names& all)
{
    const auto add = [&](const auto& part) { std::ranges::copy(variablesOf(part), std::back_inserter(all)); };
    std::ranges::for_each(selection.from, add);
    for (const Lets* lets : {&selection.lets, &selection.keys, &selection.groupLets})
        std::ranges::for_each(*lets, add, &Lets::value_type::second);
    std::ranges::for_each(selection.conditions, add);
    std::ranges::for_each(selection.groupConditions, add);
    std::ranges::for_each(selection.order, add, &SortKey::term);
    if (selection.opener)
        add(*selection.opener);
}

} // namespace

const Step* Step::next() const
{
    const bool goesOn = !children.empty() && children.back().kind == Kind::Node &&
                        (children.back().isSibling() || (children.back().prefersSlash && !value));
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
    text += textOf(definitions);
    for (std::size_t i = 0; i < rules.size(); ++i)
        text += "rule r" + std::to_string(i) + " {\n" + textOf(rules[i].source, "from") + "  to " +
                textOf(rules[i].to) + "\n}\n";
    return query ? text + "query q {\n" + textOf(*query) + "}\n" : text;
}

std::string Scenario::description() const
{
    std::string arguments;
    for (const auto& [name, value] : definitions.arguments)
        arguments += "# --param " + name + '=' + value + '\n';
    return source.text() + '\n' + toXml(document, source.uri) + "\n\n" + target.text() + '\n' + projectText() +
           arguments;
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

Term variableTerm(std::string name)
{
    return {Term::Kind::Variable, std::move(name)};
}

Term stringTerm(std::string text)
{
    return {Term::Kind::String, std::move(text)};
}

Term callOf(std::string name, std::vector<Term> arguments)
{
    return {Term::Kind::Call, std::move(name), std::move(arguments)};
}

Term operation(Term left, std::string sign, Term right)
{
    return {Term::Kind::Operator, std::move(sign), {std::move(left), std::move(right)}};
}

Term loopTerm(Term::Kind kind, Selection loop, std::vector<Term> results)
{
    return {kind, {}, std::move(results), std::make_shared<const Selection>(std::move(loop))};
}

Names variablesOf(const Term& term)
{
    if (term.kind == Term::Kind::Variable)
        return {term.text};
    Names all;
    for (const Term& operand : term.operands)
        std::ranges::copy(variablesOf(operand), std::back_inserter(all));
    if (term.loop)
        addVariables(*term.loop, all);
    return all;
}

Names variablesOf(const Step& step)
{
    Names all;
    forEachNode(step, [&](const Step& each) {
        if (!each.start.empty())
            all.push_back(each.start);
        if (!each.alias.empty())
            all.push_back(each.alias);
        if (each.value)
            std::ranges::copy(variablesOf(*each.value), std::back_inserter(all));
    });
    return all;
}

} // namespace espalier::oracle
