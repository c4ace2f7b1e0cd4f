#include "oracle/places.h"

#include "oracle/undecidable.h"

namespace espalier::oracle {

Places::Places(const Node& root, const Grammar& grammar) : m_grammar(grammar)
{
    number(root, 0);
    m_places.front().last = m_places.size() - 1;
}

void Places::number(const Node& node, std::size_t parent)
{
    const std::size_t own = m_places.size();
    // The contract gives no path for a piece of text.
    m_places.push_back(
        {&node, node.name, parent, 0, node.name == "#text" ? "" : m_places[parent].path + '/' + node.name});
    for (const Node& child : node.children) {
        if (child.name != "#markup")
            number(child, own);
    }
    if (node.isElement() && node.value && node.value->isConstant() && !node.value->text.empty())
        m_places.push_back({&node, "#text", own, m_places.size()});
    m_places[own].last = m_places.size() - 1;
}

std::vector<std::size_t> Places::reachable(Step::Axis axis, std::size_t from) const
{
    const bool goesDown = axis <= Step::Axis::Descendant;
    const std::size_t parent = goesDown ? from : m_places[from].parent;
    std::vector<std::size_t> found;
    for (std::size_t place = from + 1; place <= m_places[parent].last; ++place) {
        if (axis == Step::Axis::Descendant ||
            (m_places[place].parent == parent && (goesDown || m_places[place].isElement())))
            found.push_back(place);
    }
    if (axis == Step::Axis::Next && !found.empty())
        found.resize(1);
    return found;
}

Datum Places::valueAt(std::size_t place) const
{
    const Place& at = m_places[place];
    for (std::size_t under = at.isText() ? place : place + 1; under <= at.last; ++under) {
        const Node* node = m_places[under].node;
        if (node->origin == Node::Origin::Default && (at.isText() || node != at.node))
            throw LeftOpen("whether the text under an element includes the defaults of empty ones");
    }
    const Domain domain =
        at.isElement() ? m_grammar.domainOf(at.name, ".") : m_grammar.domainOf(m_places[at.parent].name, at.name);
    return {.value = at.node->content(), .domain = domain, .path = at.path, .sourced = Sourced::Yes};
}

std::vector<Datum> Places::tokensAt(std::size_t place) const
{
    const Place& at = m_places[place];
    const Datum whole = valueAt(place);
    // Whatever a null of an ID, an IDREF or an NMTOKEN stands for, that is its one token.
    if (whole.value.isNull() && at.parent != 0) {
        const Type type = m_grammar.typeOf(m_places[at.parent].name, at.name);
        if (type == Type::Id || type == Type::IdRef || type == Type::Token)
            return {whole};
    }
    std::vector<Datum> tokens;
    for (const Value& token : at.node->allTokens()) {
        if (hasSpellings(whole.domain))
            throw LeftOpen("whether the token of a value that is no list has its type");
        tokens.emplace_back(whole).value = token;
    }
    return tokens;
}

} // namespace espalier::oracle
