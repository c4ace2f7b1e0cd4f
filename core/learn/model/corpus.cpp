#include "learn/model/corpus.h"

#include "base/decimal.h"
#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "functions/catalogue.h"
#include "schema/validator.h"

namespace espalier::learn {
namespace {

constexpr std::size_t longestCode = 16;

void collectAt(const Node& from, std::span<const Place* const> steps, Nodes& found)
{
    if (steps.empty()) {
        found.push_back(&from);
        return;
    }
    for (const Node* child : from.children) {
        if (child->place == steps.front())
            collectAt(*child, steps.subspan(1), found);
    }
}

} // namespace

class Corpus::Reader : public schema::ValidHandler {
public:
    Reader(Corpus& corpus, authoring::SchemaNames& names, authoring::Side side)
        : m_corpus(corpus), m_names(names), m_side(side), m_outline(names.outline(side))
    {
    }

    void startDocument(const xml::Locator& locator) override { m_locator = &locator; }

    void startElement(const schema::ValidElement& element) override
    {
        if (m_corpus.size() > limits::exampleNodes.most)
            limits::exampleNodes.refuse(m_locator->where());
        if (m_open.size() > limits::exampleDepth.most)
            limits::exampleDepth.refuse(m_locator->where());
        if (!m_open.empty())
            m_open.back().hasValue = false;
        Open open = enter(element.name, authoring::OutlineNode::Kind::Element);
        open.hasValue = open.place && open.place->declaration.holdsValue() && !element.isNil;
        open.preset = element.defaultValue;
        ++m_elementCount;
        if (open.node)
            open.node->number = m_elementCount;
        m_open.push_back(std::move(open));
        for (const schema::ValidAttribute& attribute : element.attributes) {
            // Rules read a default, but need not write one.
            if (attribute.isDefault && m_side == authoring::Side::Target)
                continue;
            if (const Open added = enter(attribute.name, authoring::OutlineNode::Kind::Attribute); added.node)
                setValue(added, std::string(attribute.value));
        }
    }

    void characters(std::string_view piece) override
    {
        if (m_open.back().hasValue)
            m_open.back().content += piece;
    }

    void endElement(bool /*valueFits*/) override
    {
        const Open& open = m_open.back();
        const bool takesPreset = open.content.empty() && open.preset && m_side == authoring::Side::Source;
        if (open.hasValue)
            setValue(open, takesPreset ? *open.preset : open.content);
        for (const Node* child : open.node ? open.node->children : Nodes())
            open.node->size += child->size;
        m_open.pop_back();
    }

private:
    /// Without a node for what only a wildcard admits.
    struct Open {
        Node* node = nullptr;
        Place* place = nullptr;
        bool hasValue = false;
        const std::string* preset = nullptr;
        std::string content;
    };

    static void setValue(const Open& open, std::string value)
    {
        open.place->addValue(value);
        open.node->fingerprint = Fingerprint(value);
        open.node->value = std::move(value);
    }

    Open enter(const xml::NameView& name, authoring::OutlineNode::Kind kind)
    {
        Node* parent = m_open.empty() ? nullptr : m_open.back().node;
        Place* place = nullptr;
        if (m_open.empty())
            place = m_corpus.m_places.empty() ? &declare(nullptr, m_outline.root(), 0) : &m_corpus.m_places.front();
        else if (parent)
            place = childOf(*m_open.back().place, {std::string(name.uri), std::string(name.local)}, kind);
        if (!place)
            return {};
        const std::size_t document = parent ? parent->document : m_corpus.m_roots.size();
        return {&m_corpus.addNode(parent, {.place = place, .document = document, .line = m_locator->line()}), place};
    }

    Place* childOf(Place& parent, const xml::Name& name, authoring::OutlineNode::Kind kind)
    {
        const auto isIt = [&](const authoring::OutlineNode& node) {
            return node.kind == kind && node.declaredName == name;
        };
        for (Place* child : parent.children) {
            if (isIt(child->declaration))
                return child;
        }
        const std::vector<authoring::OutlineNode> declared = m_outline.children(parent.declaration);
        const auto found = std::ranges::find_if(declared, isIt);
        return found == declared.end() ? nullptr
                                       : &declare(&parent, *found, static_cast<std::size_t>(found - declared.begin()));
    }

    Place& declare(Place* parent, const authoring::OutlineNode& node, std::size_t rank)
    {
        const functions::Type type =
            node.valueType ? functions::typeOf(*node.valueType, m_outline.type().schema()) : functions::Type::Untyped;
        return m_corpus.addPlace(
            parent, {.declaration = node, .step = m_names.spell(m_side, node), .type = type, .rank = rank});
    }

    Corpus& m_corpus;
    authoring::SchemaNames& m_names;
    authoring::Side m_side;
    const authoring::Outline& m_outline;
    const xml::Locator* m_locator = nullptr;
    std::vector<Open> m_open;
    std::int64_t m_elementCount = 0;
};

void Place::addValue(const std::string& value)
{
    static const functions::Function& parseNumber = functions::entry("parse-number");
    if (tally[value]++ > 0)
        return;
    hasOnlyNumerals = hasOnlyNumerals && decimal::canonical(value);
    hasOnlyCommaNumerals =
        hasOnlyCommaNumerals && parseNumber.implementation(std::array<std::string_view, 2>{value, ","});
}

bool Place::isWithin(const Place& ancestor) const
{
    const Place* place = this;
    while (place->depth > ancestor.depth)
        place = place->parent;
    return place == &ancestor;
}

bool Place::isEnumerated() const
{
    return type == functions::Type::Boolean || (declaration.valueType && !declaration.valueType->enumeration.empty());
}

bool Place::isCode(const std::string& value) const
{
    if (isEnumerated() || value.empty())
        return true;
    const auto seen = tally.find(value);
    return seen != tally.end() && seen->second > 1 && value.size() <= longestCode && type != functions::Type::Moment;
}

Corpus::Corpus(const Nodes& subtrees)
{
    const Place& first = *subtrees.front()->place;
    Place& place = addPlace(nullptr, {.declaration = first.declaration, .step = first.step, .type = first.type});
    for (const Node* subtree : subtrees)
        adopt(*subtree, nullptr, place);
}

void Corpus::read(const std::filesystem::path& file, authoring::SchemaNames& names, authoring::Side side,
                  bool readsExternalEntities, const Monitor& monitor)
{
    Reader reader(*this, names, side);
    schema::readValidated(file, names.outline(side).type(), reader, {.readExternalEntities = readsExternalEntities},
                          monitor);
}

Place& Corpus::addPlace(Place* parent, Place place)
{
    Place& added = m_places.emplace_back(std::move(place));
    if (parent) {
        added.parent = parent;
        added.depth = parent->depth + 1;
        parent->children.insert(std::ranges::upper_bound(parent->children, added.rank, {}, &Place::rank), &added);
    }
    return added;
}

Node& Corpus::addNode(Node* parent, Node node)
{
    Node& added = m_nodes.emplace_back(std::move(node));
    added.parent = parent;
    (parent ? parent->children : m_roots).push_back(&added);
    return added;
}

void Corpus::adopt(const Node& original, Node* parent, Place& place)
{
    Node& node = addNode(parent, {.place = &place,
                                  .value = original.value,
                                  .document = original.document,
                                  .size = original.size,
                                  .fingerprint = original.fingerprint});
    if (node.value)
        place.addValue(*node.value);
    for (const Node* child : original.children) {
        const Place& from = *child->place;
        const auto known = std::ranges::find(place.children, from.step, &Place::step);
        adopt(*child, &node,
              known != place.children.end()
                  ? **known
                  : addPlace(&place, {from.declaration, from.step, from.type, nullptr, {}, from.rank}));
    }
}

const Place* commonAncestor(const Place* first, const Place* second)
{
    if (!first || !second)
        return first ? first : second;
    while (!second->isWithin(*first))
        first = first->parent;
    return first;
}

std::vector<const Place*> placesBetween(const Place& from, const Place& to)
{
    std::vector<const Place*> places(to.depth - from.depth);
    for (const Place* place = &to; place != &from; place = place->parent)
        places[place->depth - from.depth - 1] = place;
    return places;
}

std::vector<const Place*> placesUnder(const Place& top)
{
    std::vector<const Place*> places{&top};
    for (const Place* child : top.children)
        std::ranges::copy(placesUnder(*child), std::back_inserter(places));
    return places;
}

Nodes nodesAt(const Node& from, const Place& place)
{
    Nodes found;
    collectAt(from, placesBetween(*from.place, place), found);
    return found;
}

const Node* ancestorAt(const Node& node, const Place& place)
{
    const Node* ancestor = &node;
    while (ancestor && ancestor->place != &place)
        ancestor = ancestor->parent;
    return ancestor;
}

Nodes valuesUnder(const Node& top)
{
    Nodes found;
    if (top.value)
        found.push_back(&top);
    for (const Node* child : top.children)
        std::ranges::copy(valuesUnder(*child), std::back_inserter(found));
    return found;
}

} // namespace espalier::learn
