#include "oracle/random_document.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

using Content = ElementRule::Content;

class DocumentMaker {
public:
    DocumentMaker(Dice& dice, const Grammar& grammar, const Names& strings)
        : m_dice(dice), m_grammar(grammar), m_strings(strings)
    {
    }

    Node element(const std::string& name, int depth)
    {
        const ElementRule& rule = m_grammar[name];
        Node node{name};
        ++m_size;
        for (const AttributeRule& attribute : rule.attributes) {
            if (attribute.use == AttributeRule::Use::Required || m_dice.percent(60)) {
                const bool isFixed = attribute.use == AttributeRule::Use::Fixed;
                node.children.push_back(
                    {attribute.name, isFixed ? Value::constant(attribute.preset) : value(attribute.type)});
            }
        }
        m_dice.shuffle(node.children);
        if (rule.content == Content::Text)
            node.value = rule.isNillable && m_dice.percent(30) ? Value() : value(rule.type);
        if (rule.preset && node.value->isConstant() && m_dice.percent(40))
            node.value = Value::constant("");
        const auto addText = [&] {
            if (rule.content == Content::Mixed && m_dice.percent(50))
                node.children.push_back({"#text", value(Type::String)});
        };
        for (const std::string& child : word(rule.model, depth < 4 && m_size < 30)) {
            addText();
            const bool hasTwin = !node.children.empty() && node.children.back().name == child && m_dice.percent(25);
            node.children.push_back(hasTwin && !holdsId(node.children.back()) ? Node(node.children.back())
                                                                              : element(child, depth + 1));
        }
        addText();
        return node;
    }

private:
    [[nodiscard]] bool holdsId(const Node& element) const
    {
        return std::ranges::any_of(element.children, [&](const Node& child) {
            return child.isAttribute() ? m_grammar.typeOf(element.name, child.name) == Type::Id : holdsId(child);
        });
    }

    Value value(Type type)
    {
        switch (type) {
        case Type::Id:
            m_ids.push_back(m_ids.size() < 3 ? std::string(1, "xyz"[m_ids.size()])
                                             : 'i' + std::to_string(m_ids.size()));
            return Value::constant(m_ids.back());
        case Type::IdRef: return Value::constant(m_ids.empty() ? "x" : m_dice.pick(m_ids));
        case Type::IdRefs: {
            const Value first = value(Type::IdRef);
            return m_dice.percent(50) ? first : Value::constant(first.text + ' ' + value(Type::IdRef).text);
        }
        default: return Value::constant(randomValue(m_dice, type, m_strings));
        }
    }

    Names word(const Particle& particle, bool mayGrow)
    {
        const int extra = !mayGrow || m_dice.percent(20) ? 0 : m_dice.between(1, particle.parts.empty() ? 3 : 2);
        Names names;
        for (int round = std::min(particle.max, particle.min + extra); round > 0; --round) {
            if (particle.kind == Particle::Kind::Element)
                names.push_back(particle.element);
            const bool isChoice = particle.kind == Particle::Kind::Choice;
            for (const Particle& part : isChoice ? std::vector{m_dice.pick(particle.parts)} : particle.parts)
                std::ranges::copy(word(part, mayGrow), std::back_inserter(names));
        }
        if (particle.kind == Particle::Kind::All)
            m_dice.shuffle(names);
        return names;
    }

    Dice& m_dice;
    const Grammar& m_grammar;
    const Names& m_strings;
    Names m_ids;
    int m_size = 0;
};

} // namespace

Node randomDocument(Dice& dice, const Grammar& grammar, const Names& strings)
{
    return DocumentMaker(dice, grammar, strings).element(grammar.root().name, 0);
}

std::string randomValue(Dice& dice, Type type, const Names& strings)
{
    switch (type) {
    case Type::String: return dice.pick(strings);
    case Type::Tokens: return dice.pick<std::string>({"x", "x y", "y z x", "z z"});
    case Type::Integer: return dice.pick<std::string>({"1", "01", "+1", "9", "10", "10", "-0", "0"});
    case Type::Decimal: return dice.pick<std::string>({"1", "1.0", "9.5", "09.50", "10", "-.5", "-0.5"});
    case Type::Boolean: return dice.pick<std::string>({"true", "1", "false", "0"});
    // Those with a time zone are days away from the others, as XSD does not order them otherwise.
    case Type::Date:
        return dice.pick<std::string>(
            {"2000-01-01", "2024-02-29", "2024-03-10Z", "2024-03-10+00:00", "2024-03-10+02:00", "2024-03-10-05:00"});
    default: return dice.pick<std::string>({"x", "y", "z"});
    }
}

} // namespace espalier::oracle
