#include "oracle/random_selection.h"

#include "oracle/random_document.h"
#include "oracle/selection.h"
#include "oracle/undecidable.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

class SelectionMaker {
public:
    SelectionMaker(Dice& dice, const Grammar& grammar, PatternStyle style)
        : m_dice(dice), m_grammar(grammar), m_style(style), m_budget(dice.between(2, 7))
    {
    }

    Draft make(const Node& root)
    {
        const Node document{.children = {root}};
        Selection& selection = m_draft.selection;
        do {
            m_budget = std::max(m_budget, 2);
            selection.from.push_back(stepUnder(document, true));
        } while (selection.from.size() < 2 && m_dice.percent(20));
        std::ranges::copy_if(m_draft.values, std::back_inserter(m_operands), &Variable::hasOneType);
        selection.isDistinct = !m_style.isQuery && m_operands.size() == m_draft.values.size() && m_dice.percent(30);
        if (m_operands.empty())
            return m_draft;
        for (int count = m_dice.between(m_style.mostLets / 2, m_style.mostLets); count > 0; --count)
            addLet();
        while (m_dice.percent(25))
            selection.conditions.push_back(condition());
        return m_draft;
    }

private:
    using Axis = Step::Axis;
    using Kind = Term::Kind;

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
        step.prefersSlash = m_dice.percent(60);
        // What an optional step binds is joined only within it, so that the order of the steps means nothing.
        const std::size_t outerValues = m_values.size();
        const std::size_t outerAliases = m_aliases.size();
        if (node.isElement() && m_dice.percent(15))
            step.alias = alias(node);
        if (node.isElement() && !isFirst && rarely(10))
            step.position = m_dice.pick<int>({1, 2, Step::last});
        for (std::size_t chance = 95; m_budget > 0 && pickChild(node) && m_dice.percent(chance); chance = 55)
            step.children.push_back(stepUnder(node));
        // The matcher binds a step's value before those of its items, which are written first.
        if (m_dice.percent(node.value ? 85 : m_style.isPlain ? 0 : 8))
            addValue(step, parent, node, outerValues);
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
        m_draft.nodes.push_back(m_aliases.back());
        return m_aliases.back();
    }

    /// Whether all nodes of the step's name have one type. A variable has only one, so no other step is compared.
    [[nodiscard]] bool hasOneType(const Step& step) const
    {
        std::set<Domain> domains;
        for (const ElementRule& element : m_grammar.elements) {
            if (step.name == "*" || element.attribute(step.name))
                domains.insert(m_grammar.domainOf(element.name, step.name == "*" ? "." : step.name));
        }
        return domains.size() < 2;
    }

    /// It may join one of the first `joinable` variables.
    void addValue(Step& step, const Node& parent, const Node& node, std::size_t joinable)
    {
        const std::string& owner = node.isElement() ? node.name : parent.name;
        const std::string field = node.isElement() ? "." : node.name;
        Variable own{'v' + std::to_string(++m_count), m_grammar.typeOf(owner, field), m_grammar.domainOf(owner, field)};
        own.hasOneType = hasOneType(step);
        const std::vector<Value> tokens = node.allTokens();
        step.isToken = own.hasOneType && !hasSpellings(own.domain) && m_dice.percent(tokens.size() > 1 ? 60 : 5);
        own.example = (step.isToken && !tokens.empty() ? m_dice.pick(tokens) : node.content()).text;
        const Variable* earlier = joinable > 0 ? &m_values[m_dice.below(joinable)] : nullptr;
        if (own.hasOneType && !tokens.empty() && own.example.size() <= 20 && m_dice.percent(10)) {
            step.value = {Kind::String, hasSpellings(own.domain) ? randomValue(m_dice, own.type, {}) : own.example};
        } else if (own.hasOneType && earlier && m_dice.percent(earlier->domain == own.domain ? 25 : 4)) {
            step.value = earlier->term();
        } else {
            step.value = own.term();
            if (own.hasOneType)
                m_values.push_back(own);
            m_draft.values.push_back(own);
        }
    }

    void addLet()
    {
        TermMaker terms(m_dice, m_operands);
        const std::string name = 'l' + std::to_string(++m_count);
        const std::size_t sort = m_dice.below(3);
        const Term term = sort == 0 ? terms.text(2) : sort == 1 ? terms.number(2) : terms.condition(2);
        m_draft.selection.lets.emplace_back(name, term);
        m_draft.values.push_back(std::vector<Variable>{{name, Type::String, Domain::Untyped, "x y"},
                                                       {name, Type::Decimal, Domain::Number, "2"},
                                                       {name, Type::Boolean, Domain::Boolean, "true"}}[sort]);
        // The contract does not say what type a choice between values of two types has.
        if (sort == 2 || (term.text != "coalesce" && term.text != "if"))
            m_operands.push_back(m_draft.values.back());
    }

    Term condition()
    {
        if (const Names& nodes = m_draft.nodes; nodes.size() > 1 && rarely(50))
            return {Kind::Operator, m_dice.percent(70) ? "!=" : "=", {{.text = nodes.front()}, {.text = nodes.back()}}};
        TermMaker terms(m_dice, m_operands);
        return m_style.isPlain ? terms.comparison({"="}) : terms.condition(m_dice.between(0, 2));
    }

    Dice& m_dice;
    const Grammar& m_grammar;
    PatternStyle m_style;
    int m_budget;
    int m_count = 0;
    Draft m_draft;
    std::vector<Variable> m_values;   ///< Those that a later step may join.
    std::vector<Variable> m_operands; ///< Those that an expression may read.
    Names m_aliases;
    std::map<std::string, std::string> m_aliased; ///< The name of the element that each alias was made for.
};

bool hasMatch(const Draft& draft, const Node& document, const Grammar& grammar)
{
    try {
        const Places places(document, grammar);
        const Definitions none;
        const Rows rows = rowsOf(draft.selection, {&places, &none});
        return !draft.values.empty() && rows.isLaidDown && !rows.kept.empty();
    } catch (const Undecidable&) {
        return false;
    }
}

} // namespace

Draft randomSelection(Dice& dice, const Node& document, const Grammar& grammar, PatternStyle style)
{
    while (true) {
        Draft draft = SelectionMaker(dice, grammar, style).make(document);
        if (hasMatch(draft, document, grammar) || dice.percent(10))
            return draft;
    }
}

} // namespace espalier::oracle
