#include "oracle/random_grammar.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

using Content = ElementRule::Content;
using Use = AttributeRule::Use;

/// XSD supplies a default in its canonical spelling.
std::string canonicalExample(Type type)
{
    const Names examples{"x", "9.5", "10", "true", "2000-01-01"};
    return *std::ranges::find_if(examples, [&](const std::string& each) { return accepts(type, each); });
}

class GrammarMaker {
public:
    GrammarMaker(Dice& dice, GrammarStyle style) : m_dice(dice), m_style(style) {}

    Grammar make()
    {
        m_grammar.isXsd = m_style.isXsd;
        if (m_style.isXsd && m_dice.percent(50))
            m_grammar.uri = m_style.isTarget ? "urn:target" : "urn:source";
        Names names{"a", "b", "c", "d", "e", "A", "to", "key", "node", "parent", "order", "text", "é-1", "espalier_x"};
        m_dice.shuffle(names);
        names.resize(static_cast<std::size_t>(m_dice.between(3, 8)));
        names.front() = "r";
        for (const std::string& name : names)
            m_grammar.elements.push_back({.name = name, .isLocal = name != "r" && m_dice.percent(40)});

        const std::vector<std::vector<std::size_t>> children = randomGraph(names.size());
        for (std::size_t i = 0; i < names.size(); ++i) {
            addContent(i, children[i]);
            addAttributes(m_grammar.elements[i]);
        }
        if (!m_style.isTarget) {
            std::vector<AttributeRule>& own = m_grammar.elements.front().attributes;
            std::erase_if(own, [](const AttributeRule& attribute) { return attribute.type == Type::Id; });
            own.push_back({"@self", Type::Id, Use::Required});
        }
        for (int count = m_style.isTarget ? m_dice.between(0, 3) : 0; count > 0; --count)
            addConstraint();
        keepFieldsFromBeingNil();
        return m_grammar;
    }

private:
    /// A tree, with a few more edges that share an element or lead back up.
    std::vector<std::vector<std::size_t>> randomGraph(std::size_t size)
    {
        std::vector<std::vector<std::size_t>> children(size);
        for (std::size_t child = 1; child < size; ++child)
            children[m_dice.below(std::min<std::size_t>(child, 4))].push_back(child);
        for (int extra = m_dice.between(0, 2); extra > 0; --extra) {
            std::vector<std::size_t>& own = children[m_dice.below(size)];
            if (const std::size_t child = m_dice.below(size); std::ranges::count(own, child) == 0)
                own.push_back(child);
        }
        return children;
    }

    void addContent(std::size_t index, const std::vector<std::size_t>& children)
    {
        ElementRule& element = m_grammar.elements[index];
        if (children.empty()) {
            element.content = m_dice.percent(75) ? Content::Text : Content::Empty;
            if (m_style.isXsd && element.content == Content::Text) {
                element.type = randomType(false);
                element.isNillable = m_dice.percent(m_style.isTarget && accepts(element.type, "_N1") ? 3 : 30);
                if (!m_style.isTarget && m_dice.percent(15))
                    element.preset = canonicalExample(element.type);
            }
            return;
        }
        std::vector<Particle> leaves;
        for (const std::size_t child : children) {
            leaves.push_back(repeated({Particle::Kind::Element, m_grammar.elements[child].name}, index == 0 ? 75 : 35));
            if (child <= index) // Recursion must be able to end.
                leaves.back().min = 0;
        }
        m_dice.shuffle(leaves);
        element.content = index > 0 && !m_style.avoidsChoice && m_dice.percent(12) ? Content::Mixed : Content::Elements;
        if (element.content == Content::Mixed) {
            for (Particle& leaf : leaves)
                leaf.min = leaf.max = 1;
            element.model = {Particle::Kind::Choice, {}, leaves, 0, unbounded};
        } else if (m_style.isXsd && index > 0 && m_dice.percent(20)) {
            for (Particle& leaf : leaves)
                leaf = {leaf.kind, leaf.element, {}, std::min(leaf.min, 1)};
            element.model = {Particle::Kind::All, {}, leaves, m_dice.percent(20) ? 0 : 1};
        } else if (leaves.size() > 1 && leaves.back().min > 0 && m_dice.percent(8)) {
            // What stands on both sides of a required element keeps the model deterministic.
            const Particle divider{Particle::Kind::Element, leaves.back().element};
            leaves.pop_back();
            element.model.parts = {group(leaves), divider, group(leaves)};
        } else {
            element.model = group(leaves);
        }
    }

    Particle repeated(Particle particle, std::size_t chance)
    {
        particle.min = m_dice.percent(50) ? 0 : 1;
        particle.max = m_dice.percent(chance) ? unbounded : 1;
        if (m_style.isXsd && particle.kind == Particle::Kind::Element && m_dice.percent(20)) {
            particle.min = m_dice.between(0, 2);
            particle.max = m_dice.percent(30) ? unbounded : m_dice.between(2, 4);
        }
        return particle;
    }

    Particle group(std::vector<Particle> parts)
    {
        if (parts.size() > 2 && m_dice.percent(50)) {
            const Particle inner = group({parts.end() - 2, parts.end()});
            parts.resize(parts.size() - 2);
            parts.push_back(inner);
            m_dice.shuffle(parts);
        }
        const bool isChoice = parts.size() > 1 && !m_style.avoidsChoice && m_dice.percent(30);
        const Particle whole{isChoice ? Particle::Kind::Choice : Particle::Kind::Sequence, {}, parts};
        // libxml2, which judges the results, miscounts where a count stands inside a repetition.
        return !holdsCount(whole) && m_dice.percent(isChoice ? 60 : 30) ? repeated(whole, 65) : whole;
    }

    static bool holdsCount(const Particle& particle)
    {
        return particle.min > 1 || (particle.max > 1 && particle.max < unbounded) ||
               std::ranges::any_of(particle.parts, holdsCount);
    }

    Type randomType(bool forAttribute)
    {
        std::vector types{Type::Token, Type::Tokens, Type::Enumeration};
        if (forAttribute)
            types.insert(types.end(), {Type::Id, Type::Id, Type::Id, Type::IdRef, Type::IdRefs});
        if (m_style.isXsd)
            types.insert(types.end(), {Type::Integer, Type::Integer, Type::Integer, Type::Decimal, Type::Decimal,
                                       Type::Boolean, Type::Date, Type::Date, Type::Code});
        return m_dice.percent(m_style.isXsd ? 35 : 55) ? Type::String : m_dice.pick(types);
    }

    void addAttributes(ElementRule& element)
    {
        Names names{"@k", "@v", "@a", "@node", "@text", "@as"};
        m_dice.shuffle(names);
        names.resize(m_dice.below(3));
        for (const std::string& name : names) {
            AttributeRule attribute{name, randomType(true), m_dice.percent(45) ? Use::Required : Use::Optional};
            if (attribute.type == Type::Id && std::ranges::count(element.attributes, Type::Id, &AttributeRule::type))
                continue;
            if (attribute.type <= Type::Enumeration && m_dice.percent(15)) {
                attribute.use = m_dice.percent(70) ? Use::Default : Use::Fixed;
                attribute.preset = "x";
            }
            element.attributes.push_back(attribute);
        }
    }

    Names pathFrom(const std::string& start)
    {
        Names path{start};
        do {
            const Names children = m_grammar[path.back()].model.names();
            if (children.empty())
                break;
            path.push_back(m_dice.pick(children));
        } while (path.size() < 4 && m_dice.percent(40));
        return path;
    }

    /// The path, with at most so many fields of the element at its end.
    Constraint constraintOn(Constraint::Kind kind, const Names& path, std::size_t width)
    {
        Names fields = fieldsOf(m_grammar, m_grammar[path.back()]);
        m_dice.shuffle(fields);
        fields.resize(std::min(fields.size(), width));
        return {kind, path, fields};
    }

    void addConstraint()
    {
        using Kind = Constraint::Kind;
        const Kind kind = m_dice.pick(
            m_style.isXsd ? std::vector{Kind::XsKey, Kind::XsKey, Kind::XsUnique, Kind::Key, Kind::Dependency}
                          : std::vector{Kind::Key, Kind::Key, Kind::Dependency});
        ElementRule& scope = m_grammar.elements[kind >= Kind::XsKey && m_dice.percent(30) ? 1 : 0];
        const std::size_t width = (m_dice.percent(75) ? 1 : 2) + (kind == Kind::Dependency ? 1 : 0);
        Constraint constraint = constraintOn(kind, pathFrom(scope.name), width);
        if (kind == Kind::Dependency && !constraint.fields.empty()) {
            constraint.subject = constraint.fields.back();
            constraint.fields.pop_back();
        }
        if (constraint.path.size() < 2 || constraint.fields.empty() || constraint.subject == ".")
            return;
        scope.isLocal = false;
        m_grammar.constraints.push_back(constraint);
        if (constraint.isInXsd() && m_dice.percent(70))
            addKeyref(constraint);
    }

    /// XSD forbids it for a key, and the contract does not say what a nil means to the other constraints.
    void keepFieldsFromBeingNil()
    {
        for (const Constraint& constraint : m_grammar.constraints) {
            for (ElementRule& element : m_grammar.elements) {
                if (element.name == constraint.path.back() || element.name == constraint.subject ||
                    std::ranges::count(constraint.fields, element.name) > 0)
                    element.isNillable = false;
            }
        }
    }

    void addKeyref(const Constraint& key)
    {
        for (int attempt = 0; attempt < 6; ++attempt) {
            Constraint keyref = constraintOn(Constraint::Kind::XsKeyref, pathFrom(key.path.front()), key.fields.size());
            const auto haveOneType = [&](const std::string& field, const std::string& keyField) {
                return m_grammar.typeOf(keyref.path.back(), field) == m_grammar.typeOf(key.path.back(), keyField);
            };
            if (std::ranges::equal(keyref.fields, key.fields, haveOneType) &&
                (keyref.path != key.path || keyref.fields != key.fields)) {
                keyref.refer = m_grammar.constraints.size() - 1;
                m_grammar.constraints.push_back(keyref);
                return;
            }
        }
    }

    Dice& m_dice;
    GrammarStyle m_style;
    Grammar m_grammar;
};

} // namespace

Grammar randomGrammar(Dice& dice, GrammarStyle style)
{
    return GrammarMaker(dice, style).make();
}

Names fieldsOf(const Grammar& grammar, const ElementRule& element)
{
    Names fields;
    if (element.content == Content::Text && !isList(element.type))
        fields.emplace_back(".");
    for (const AttributeRule& attribute : element.attributes) {
        if (!isList(attribute.type))
            fields.push_back(attribute.name);
    }
    for (const std::string& child : element.model.names()) {
        if (element.model.most(child) == 1 && grammar[child].content == Content::Text && !isList(grammar[child].type))
            fields.push_back(child);
    }
    return fields;
}

} // namespace espalier::oracle
