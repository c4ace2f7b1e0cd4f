#include "oracle/random_rules.h"

#include "oracle/random_document.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

using Axis = Step::Axis;
using Kind = Term::Kind;

class SelectionMaker {
public:
    SelectionMaker(Dice& dice, PatternStyle style) : m_dice(dice), m_style(style), m_budget(dice.between(2, 7)) {}

    Selection make(const Node& root)
    {
        const Node document{.children = {root}};
        Selection selection;
        do {
            m_budget = std::max(m_budget, 2);
            selection.from.push_back(stepUnder(document, true));
        } while (selection.from.size() < 2 && m_dice.percent(20));
        m_values = valueVariables(selection);
        m_aliases = nodeVariables(selection);
        if (!m_style.isQuery && !m_values.empty() && m_dice.percent(20)) {
            selection.lets.emplace_back("l", computed());
            m_values.emplace_back("l");
        }
        while (!m_values.empty() && m_dice.percent(25))
            selection.conditions.push_back(condition());
        return selection;
    }

private:
    bool rarely(std::size_t chance) { return !m_style.isPlain && m_dice.percent(chance); }

    Step stepUnder(const Node& start, bool isFirst = false)
    {
        const Node* parent = &start;
        const Node* node = pickChild(start);
        const bool descends = rarely(isFirst ? 35 : 15);
        while (descends && m_dice.percent(65) && pickChild(*node))
            node = pickChild(*(parent = node));
        return stepAt(*parent, *node, descends ? Axis::Descendant : Axis::Child, isFirst);
    }

    const Node* pickChild(const Node& parent)
    {
        std::vector<const Node*> children;
        for (const Node& child : parent.children)
            children.insert(children.end(), child.isElement() ? 2 : child.isAttribute() ? 1 : 0, &child);
        return children.empty() ? nullptr : m_dice.pick(children);
    }

    Step stepAt(const Node& parent, const Node& node, Axis axis, bool isFirst = false)
    {
        --m_budget;
        Step step{axis, node.isElement() && rarely(10) ? "*" : node.name, !m_style.isQuery && !isFirst && rarely(22)};
        // What an optional step binds is joined only within it, so that the order of the steps means nothing.
        const std::size_t outerValues = m_values.size();
        const std::size_t outerAliases = m_aliases.size();
        if (node.isElement() && m_dice.percent(15))
            step.alias = alias(node);
        if (node.isElement() && !isFirst && rarely(10))
            step.position = m_dice.pick<int>({1, 2, Step::last});
        if (m_dice.percent(node.value ? 85 : m_style.isPlain ? 0 : 8))
            addValue(step, node);
        for (std::size_t chance = 95; m_budget > 0 && pickChild(node) && m_dice.percent(chance); chance = 55)
            step.children.push_back(stepUnder(node));
        if (node.isElement() && m_budget > 0 && rarely(20))
            addSibling(step, parent, node);
        if (step.isOptional) {
            m_values.resize(outerValues);
            m_aliases.resize(outerAliases);
        }
        return step;
    }

    void addSibling(Step& step, const Node& parent, const Node& node)
    {
        std::vector<const Node*> later;
        for (const Node& sibling : parent.children) {
            if (&sibling > &node && sibling.isElement())
                later.push_back(&sibling);
        }
        if (later.empty())
            return;
        const bool isNext = m_dice.percent(50);
        step.children.push_back(
            stepAt(parent, isNext ? *later.front() : *m_dice.pick(later), isNext ? Axis::Next : Axis::Later));
    }

    std::string alias(const Node& node)
    {
        for (const std::string& known : m_aliases) {
            if (m_aliased.at(known) == node.name && m_dice.percent(60))
                return known;
        }
        m_aliases.push_back('n' + std::to_string(++m_count));
        m_aliased[m_aliases.back()] = node.name;
        return m_aliases.back();
    }

    void addValue(Step& step, const Node& node)
    {
        const std::vector<Value> tokens = node.allTokens();
        step.isToken = m_dice.percent(tokens.size() > 1 ? 60 : 5);
        if (!tokens.empty() && node.content().text.size() <= 10 && m_dice.percent(10)) {
            step.value = {Kind::String, (step.isToken ? m_dice.pick(tokens) : node.content()).text};
        } else if (!m_values.empty() && m_dice.percent(20)) {
            step.value = variable();
        } else {
            m_values.push_back('v' + std::to_string(++m_count));
            step.value = {Kind::Variable, m_values.back()};
        }
    }

    Term variable() { return {Kind::Variable, m_dice.pick(m_values)}; }
    Term operand()
    {
        return m_dice.percent(50) ? variable() : Term{Kind::String, m_dice.pick<std::string>({"x", "y"})};
    }

    Term computed()
    {
        if (m_dice.percent(25))
            return {Kind::Call, "if", {condition(), operand(), operand()}};
        return {Kind::Call, m_dice.percent(50) ? "concat" : "coalesce", {variable(), operand()}};
    }

    Term condition()
    {
        if (rarely(15))
            return {Kind::Operator, m_dice.percent(70) ? "or" : "and", {condition(), condition()}};
        if (rarely(15))
            return {Kind::Call, "not", {condition()}};
        if (!m_style.isQuery && rarely(15))
            return {Kind::Call, "missing", {variable()}};
        if (m_aliases.size() > 1 && rarely(50))
            return {Kind::Operator,
                    m_dice.percent(70) ? "!=" : "=",
                    {{.text = m_aliases.front()}, {.text = m_aliases.back()}}};
        const std::string sign = rarely(75) ? m_dice.pick<std::string>({"!=", "!=", "<", "<=", ">", ">="}) : "=";
        return {Kind::Operator, sign, {variable(), rarely(20) ? Term{Kind::Number, "2"} : operand()}};
    }

    Dice& m_dice;
    PatternStyle m_style;
    int m_budget;
    int m_count = 0;
    Names m_values;
    Names m_aliases;
    std::map<std::string, std::string> m_aliased; ///< The name of the element that each alias was made for.
};

class TargetMaker {
public:
    TargetMaker(Dice& dice, const Grammar& grammar, const Selection& source)
        : m_dice(dice), m_grammar(grammar), m_values(valueVariables(source)), m_nodes(nodeVariables(source)),
          m_budget(dice.between(2, 7))
    {
    }

    /// Where a node is the only one of the document, a value from the source nearly always means a clash.
    Step element(const std::string& name, bool isOnly)
    {
        const ElementRule& rule = m_grammar[name];
        Step step{.name = name};
        --m_budget;
        if (rule.content == ElementRule::Content::Text && m_dice.percent(85))
            addValue(step, rule.type, isOnly);
        for (const AttributeRule& attribute : rule.attributes) {
            if (m_dice.percent(isOnly ? 15 : 60)) {
                step.children.push_back({.name = attribute.name});
                addValue(step.children.back(), attribute.type, isOnly || attribute.use == AttributeRule::Use::Fixed);
                if (attribute.use == AttributeRule::Use::Fixed)
                    step.children.back().isToken = false;
            }
        }
        const Names children = rule.model.names();
        for (std::size_t chance = isOnly ? 100 : 80; m_budget > 0 && !children.empty() && m_dice.percent(chance);
             chance = 50) {
            const std::string child = m_dice.pick(children);
            if (!step.children.empty() && step.children.back().name == child && m_dice.percent(70))
                continue;
            Step made = element(child, isOnly && rule.model.most(child) == 1);
            made.isOptional = m_dice.percent(20);
            step.children.push_back(std::move(made));
        }
        return step;
    }

private:
    void addValue(Step& step, Type type, bool isOnly)
    {
        step.isToken = isList(type);
        Names arguments = m_values;
        arguments.insert(arguments.end(), m_nodes.begin(), m_nodes.end());
        const bool isPicky = isOnly || type == Type::Integer || type == Type::Date;
        if (!m_values.empty() && m_dice.percent(isPicky ? 8 : 70))
            step.value = {Kind::Variable, m_dice.pick(m_values)};
        else if (m_dice.percent(isPicky ? 60 : 30))
            step.value = {Kind::String, randomValue(m_dice, step.isToken ? Type::Token : type, {"x", "y"})};
        else if (!arguments.empty() && m_dice.percent(50))
            step.value = {
                Kind::New, m_dice.pick<std::string>({"f", "f", "g"}), {{Kind::Variable, m_dice.pick(arguments)}}};
        else
            step.value = {Kind::Variable, m_dice.pick<std::string>({"z", "w"})};
    }

    Dice& m_dice;
    const Grammar& m_grammar;
    Names m_values;
    Names m_nodes;
    int m_budget;
};

Names distinct(Names names)
{
    std::ranges::sort(names);
    names.erase(std::unique(names.begin(), names.end()), names.end());
    return names;
}

} // namespace

Selection randomSelection(Dice& dice, const Node& document, PatternStyle style)
{
    return SelectionMaker(dice, style).make(document);
}

Names valueVariables(const Selection& selection)
{
    Names names;
    for (const Step& top : selection.from) {
        forEachNode(top, [&](const Step& step) {
            if (step.value && step.value->kind == Kind::Variable)
                names.push_back(step.value->text);
        });
    }
    for (const auto& [variable, term] : selection.lets)
        names.push_back(variable);
    return distinct(names);
}

Names nodeVariables(const Selection& selection)
{
    Names names;
    for (const Step& top : selection.from)
        forEachNode(top, [&](const Step& step) { names.push_back(step.alias); });
    std::erase(names, "");
    return distinct(names);
}

Step randomTarget(Dice& dice, const Grammar& grammar, const Selection& source)
{
    return TargetMaker(dice, grammar, source).element(grammar.root().name, true);
}

} // namespace espalier::oracle
