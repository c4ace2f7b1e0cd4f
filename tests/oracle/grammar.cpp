#include "oracle/grammar.h"

#include <QDate>
#include <QRegularExpression>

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

bool holdsChoice(const Particle& particle)
{
    return particle.kind == Particle::Kind::Choice || std::ranges::any_of(particle.parts, holdsChoice);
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

int Particle::roundsNeeded(const Census& census) const
{
    int rounds = census.contains(element) ? census.at(element) : 0;
    for (const Particle& part : parts) {
        const int needed = part.matchesNeeded(census);
        rounds = kind == Kind::Choice ? rounds + needed : std::max(rounds, needed);
    }
    return rounds;
}

int Particle::matchesNeeded(const Census& census) const
{
    return (roundsNeeded(census) + max - 1) / max;
}

bool accepts(Type type, const std::string& value)
{
    const auto whole = [](const char* pattern) {
        return QRegularExpression(QRegularExpression::anchoredPattern(QString::fromLatin1(pattern)));
    };
    static const QRegularExpression name = whole(R"([\pL_][\pL\d_.-]*)");
    static const QRegularExpression token = whole(R"([\pL\d_.:-]+)");
    static const QRegularExpression integer = whole(R"([+-]?\d+)");
    static const QRegularExpression code = whole("[a-z]{1,3}");
    const QString text = QString::fromStdString(value);
    const auto allAre = [&](Type item) {
        return std::ranges::all_of(text.split(u' '),
                                   [&](const QString& each) { return accepts(item, each.toStdString()); });
    };
    switch (type) {
    case Type::String: break;
    case Type::Token: return token.match(text).hasMatch();
    case Type::Tokens: return allAre(Type::Token);
    case Type::Enumeration: return value == "x" || value == "y" || value == "z";
    case Type::Id:
    case Type::IdRef: return name.match(text).hasMatch();
    case Type::IdRefs: return allAre(Type::IdRef);
    case Type::Integer: return integer.match(text).hasMatch();
    case Type::Date: return QDate::fromString(text, u"yyyy-MM-dd").isValid();
    case Type::Code: return code.match(text).hasMatch();
    }
    return true;
}

bool isList(Type type)
{
    return type == Type::Tokens || type == Type::IdRefs;
}

const AttributeRule* ElementRule::attribute(const std::string& wanted) const
{
    const auto found = std::ranges::find(attributes, wanted, &AttributeRule::name);
    return found == attributes.end() ? nullptr : &*found;
}

bool ElementRule::mentionsAnElementTwice() const
{
    const Names names = model.names();
    return std::set(names.begin(), names.end()).size() < names.size();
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

bool Grammar::hasChoice() const
{
    return std::ranges::any_of(elements, holdsChoice, &ElementRule::model);
}

Census censusOf(const Node& element)
{
    Census census;
    for (const std::string& name : element.word())
        ++census[name];
    return census;
}

Node withDefaults(Node document, const Grammar& grammar)
{
    forEachNode(document, [&](Node& node) {
        if (!node.isElement())
            return;
        for (const AttributeRule& attribute : grammar[node.name].attributes) {
            if (attribute.use >= AttributeRule::Use::Default && !node.child(attribute.name))
                node.children.insert(std::ranges::find_if(node.children, &Node::isElement),
                                     {attribute.name, Value::constant(attribute.preset)});
        }
    });
    return document;
}

} // namespace espalier::oracle
