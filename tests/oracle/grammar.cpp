#include "oracle/grammar.h"

#include <algorithm>
#include <set>

namespace espalier::oracle {
namespace {

using Positions = std::set<std::size_t>;

Positions afterParticle(const Particle& particle, const Names& word, Positions starts);

/// An all group is a whole content model, so it takes the whole word.
bool matchesAll(const Particle& group, const Names& word)
{
    std::ptrdiff_t total = 0;
    for (const Particle& part : group.parts) {
        const std::ptrdiff_t count = std::ranges::count(word, part.element);
        if (count < part.min || count > part.max)
            return false;
        total += count;
    }
    return total == std::ssize(word);
}

Positions afterRound(const Particle& particle, const Names& word, Positions starts)
{
    Positions ends;
    switch (particle.kind) {
    case Particle::Kind::Element:
        for (const std::size_t start : starts) {
            if (start < word.size() && word[start] == particle.element)
                ends.insert(start + 1);
        }
        break;
    case Particle::Kind::Sequence:
        ends = std::move(starts);
        for (const Particle& part : particle.parts)
            ends = afterParticle(part, word, ends);
        break;
    case Particle::Kind::Choice:
        for (const Particle& part : particle.parts)
            ends.merge(afterParticle(part, word, starts));
        break;
    case Particle::Kind::All:
        if (matchesAll(particle, word))
            ends.insert(word.size());
    }
    return ends;
}

/// Where in the word a match can end.
Positions afterParticle(const Particle& particle, const Names& word, Positions starts)
{
    for (int round = 0; round < particle.min; ++round)
        starts = afterRound(particle, word, starts);
    for (int round = particle.min; round < particle.max; ++round) {
        const std::size_t known = starts.size();
        starts.merge(afterRound(particle, word, starts));
        if (starts.size() == known)
            break;
    }
    return starts;
}

} // namespace

Names Particle::names() const
{
    if (kind == Kind::Element)
        return {element};
    Names all;
    for (const Particle& part : parts)
        std::ranges::copy(part.names(), std::back_inserter(all));
    return all;
}

int Particle::most(const std::string& name) const
{
    long inRound = element == name ? 1 : 0;
    for (const Particle& part : parts)
        inRound = kind == Kind::Choice ? std::max<long>(inRound, part.most(name)) : inRound + part.most(name);
    return static_cast<int>(std::min<long>(inRound * max, unbounded));
}

bool Particle::matches(const Names& word) const
{
    return afterParticle(*this, word, {0}).contains(word.size());
}

const AttributeRule* ElementRule::attribute(const std::string& wanted) const
{
    const auto found = std::ranges::find(attributes, wanted, &AttributeRule::name);
    return found == attributes.end() ? nullptr : &*found;
}

const ElementRule& Grammar::operator[](const std::string& name) const
{
    const auto found = std::ranges::find(elements, name, &ElementRule::name);
    if (found == elements.end())
        throw std::runtime_error("the grammar has no element " + name);
    return *found;
}

Type Grammar::typeOf(const std::string& element, const std::string& field) const
{
    const AttributeRule* attribute = (*this)[element].attribute(field);
    return attribute ? attribute->type : (*this)[field == "." ? element : field].type;
}

Domain Grammar::domainOf(const std::string& element, const std::string& field) const
{
    if (field == "#text")
        return Domain::Untyped;
    const bool isAttribute = field.starts_with('@');
    if (!isAttribute && (*this)[field == "." ? element : field].content != ElementRule::Content::Text)
        return Domain::Untyped;
    return oracle::domainOf(typeOf(element, field), isXsd);
}

bool Grammar::isRecursive(const std::string& name) const
{
    Names reached = (*this)[name].model.names();
    for (std::size_t i = 0; i < reached.size(); ++i) {
        for (const std::string& child : (*this)[reached[i]].model.names()) {
            if (std::ranges::count(reached, child) == 0)
                reached.push_back(child);
        }
    }
    return std::ranges::count(reached, name) > 0;
}

Node withDefaults(Node document, const Grammar& grammar)
{
    forEachNode(document, [&](Node& node) {
        if (!node.isElement())
            return;
        if (const std::optional<std::string>& preset = grammar[node.name].preset;
            preset && node.value == Value::constant(""))
            node = {node.name, Value::constant(*preset), node.children, {}, Node::Origin::Default};
        for (const AttributeRule& attribute : grammar[node.name].attributes) {
            if (attribute.use >= AttributeRule::Use::Default && !node.child(attribute.name))
                node.children.insert(std::ranges::find_if(node.children, &Node::isElement),
                                     {attribute.name, Value::constant(attribute.preset)});
        }
    });
    return document;
}

} // namespace espalier::oracle
