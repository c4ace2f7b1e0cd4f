#include "storage/random_case.h"

#include "oracle/random_document.h"
#include "oracle/random_grammar.h"

#include <set>

namespace espalier::test {
namespace {

using namespace oracle;

Particle tangledParticle(Dice& dice, const Names& names, int depth)
{
    Particle particle{Particle::Kind::Element, dice.pick(names)};
    if (depth == 0 || (depth < 3 && dice.percent(35))) {
        particle = {dice.percent(depth == 0 ? 15 : 60) ? Particle::Kind::Choice : Particle::Kind::Sequence};
        for (int count = dice.between(2, 3); count > 0; --count)
            particle.parts.push_back(tangledParticle(dice, names, depth + 1));
    }
    particle.min = depth > 0 && dice.percent(30) ? 0 : 1;
    particle.max = depth > 0 && dice.percent(18) ? unbounded : 1;
    return particle;
}

Grammar tangledGrammar(Dice& dice)
{
    Grammar grammar;
    for (Names below{"r", "a", "b", "c", "t", "u", "v", "w", "x", "y"}; !below.empty();) {
        ElementRule element{below.front(), ElementRule::Content::Text};
        below.erase(below.begin());
        if (grammar.elements.size() < 4) {
            element.content = ElementRule::Content::Elements;
            element.model = tangledParticle(dice, below, 0);
        } else if (dice.percent(20)) {
            element.content = ElementRule::Content::Empty;
        }
        if (dice.percent(25))
            element.attributes.push_back(
                {"@k", Type::Token, dice.percent(50) ? AttributeRule::Use::Required : AttributeRule::Use::Optional});
        grammar.elements.push_back(std::move(element));
    }
    return grammar;
}

Grammar grammarFor(unsigned seed, Dice& dice)
{
    return seed % 3 == 0 ? tangledGrammar(dice) : randomGrammar(dice, {.isXsd = seed % 3 == 1});
}

} // namespace

RandomCase::RandomCase(unsigned seed)
    : dice(seed), grammar(grammarFor(seed, dice)), document(anotherDocument()),
      report("seed " + std::to_string(seed) + '\n' + grammar.text() + xml() + '\n')
{
}

Node RandomCase::anotherDocument()
{
    return randomDocument(dice, grammar, {"x", "007", "<&>'", "é"});
}

Project RandomCase::project() const
{
    files.write(schemaName(), grammar.text());
    files.write("document.xml", xml());
    const std::string side = " \"" + schemaName() + "\" root r\n";
    return Project::open(
        files.write("case.esp", "espalier 1\nsource" + side + "target" + side + "document \"document.xml\"\n"));
}

bool isValid(const Node& document, const Grammar& grammar)
{
    bool holds = true;
    std::set<std::string> ids;
    std::vector<Value> references;
    forEachNode(document, [&](const Node& node) {
        if (!node.isElement())
            return;
        const ElementRule& rule = grammar[node.name];
        const bool takesElements =
            rule.content == ElementRule::Content::Elements || rule.content == ElementRule::Content::Mixed;
        holds = holds && (takesElements ? rule.model.matches(node.word()) : node.word().empty());
        for (const AttributeRule& attribute : rule.attributes) {
            const Node* given = node.child(attribute.name);
            if (!given)
                holds = holds && attribute.use != AttributeRule::Use::Required;
            else if (attribute.type == Type::Id)
                holds = ids.insert(given->value->text).second && holds;
            else if (attribute.type == Type::IdRef || attribute.type == Type::IdRefs)
                std::ranges::copy(given->allTokens(), std::back_inserter(references));
        }
    });
    return holds && std::ranges::all_of(references, [&](const Value& each) { return ids.contains(each.text); });
}

} // namespace espalier::test
