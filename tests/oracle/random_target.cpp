#include "oracle/random_target.h"

#include "oracle/content.h"
#include "oracle/random_document.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

class TargetMaker {
public:
    TargetMaker(Dice& dice, const Grammar& grammar, const Draft& source)
        : m_dice(dice), m_grammar(grammar), m_source(source), m_budget(dice.between(2, 7))
    {
    }

    /// Where a node is the only one of the document, a value from the source nearly always means a clash.
    Step element(const std::string& name, bool isOnly)
    {
        const ElementRule& rule = m_grammar[name];
        Step step{.name = name, .prefersSlash = m_dice.percent(50)};
        --m_budget;
        if (!isOnly && m_dice.percent(12))
            step.identity = invention("id");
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
        addElements(step, rule.model, isOnly);
        return step;
    }

private:
    using Kind = Term::Kind;

    void addElements(Step& step, const Particle& model, bool isOnly)
    {
        const Names names = model.names();
        Census census;
        for (std::size_t chance = isOnly ? 100 : 80; m_budget > 0 && !names.empty() && m_dice.percent(chance);
             chance = 50) {
            const std::string name = m_dice.pick(names);
            Census larger = census;
            if ((++larger[name] > 1 || !leastCensus(model, larger)) && m_dice.percent(census.contains(name) ? 70 : 95))
                continue;
            census[name] = 1;
            Step made = element(name, isOnly && model.most(name) == 1);
            made.isOptional = m_dice.percent(readsVariable(made) ? 20 : 2);
            step.children.push_back(std::move(made));
        }
    }

    [[nodiscard]] bool readsVariable(const Step& step) const
    {
        return (step.value && step.value->kind == Kind::Variable &&
                std::ranges::count(m_source.values, step.value->text, &Variable::name) > 0) ||
               std::ranges::any_of(step.children, [this](const Step& child) { return readsVariable(child); });
    }

    /// Each function takes values of one type, as the contract does not say which of two types are the same.
    std::optional<Term> invention(const std::string& stem)
    {
        if (!m_source.nodes.empty() && m_dice.percent(50))
            return Term{Kind::New, stem, {{Kind::Variable, m_dice.pick(m_source.nodes)}}};
        if (m_source.values.empty())
            return std::nullopt;
        const Variable argument = m_dice.pick(m_source.values);
        if (!argument.hasOneType)
            return std::nullopt;
        return Term{Kind::New, stem + std::to_string(static_cast<int>(argument.domain)), {argument.term()}};
    }

    void addValue(Step& step, Type type, bool isOnly)
    {
        step.isToken = isList(type);
        const Type wanted = step.isToken ? Type::Token : type;
        std::vector<Variable> suited = m_source.values;
        if (m_dice.percent(95))
            std::erase_if(suited, [&](const Variable& each) { return !accepts(wanted, each.example); });
        // A null mostly keeps to one type, as few values are of two.
        const std::string sort =
            accepts(wanted, "_N1") || m_dice.percent(5) ? "" : std::to_string(static_cast<int>(wanted));
        if (!suited.empty() && m_dice.percent(isOnly ? 8 : 75))
            step.value = fromSource(suited, wanted);
        else if (m_dice.percent(isOnly ? 40 : 30))
            step.value = {Kind::String, randomValue(m_dice, wanted, {"x", "y"})};
        else if (m_dice.percent(isOnly ? 15 : 50))
            step.value = invention("f" + sort + '_');
        else
            step.value = {Kind::Variable, m_dice.pick<std::string>({"z", "w"}) + sort};
    }

    Term fromSource(const std::vector<Variable>& suited, Type type)
    {
        Term variable = m_dice.pick(suited).term();
        if (m_dice.percent(85))
            return variable;
        if (type == Type::String && m_dice.percent(50))
            return {Kind::Call, "concat", {variable, m_dice.pick(suited).term()}};
        return {Kind::Call, "coalesce", {variable, {Kind::String, randomValue(m_dice, type, {"x"})}}};
    }

    Dice& m_dice;
    const Grammar& m_grammar;
    const Draft& m_source;
    int m_budget;
};

} // namespace

Step randomTarget(Dice& dice, const Grammar& grammar, const Draft& source)
{
    return TargetMaker(dice, grammar, source).element(grammar.root().name, true);
}

} // namespace espalier::oracle
