#pragma once

#include "authoring/draft/schema_names.h"
#include "functions/types.h"
#include "learn/model/fingerprint.h"

#include <deque>

/// Rules from examples, and connections from the schemas alone.
namespace espalier::learn {

using functions::OptionalText;

/// A path of the schema that some example has.
struct Place {
    authoring::OutlineNode declaration;
    std::string step; ///< As the project spells it.
    functions::Type type = functions::Type::Untyped;
    const Place* parent = nullptr;
    std::vector<Place*> children; ///< In the order of the schema.
    std::size_t rank = 0;         ///< Its place in that order.
    std::size_t depth = 0;
    std::map<std::string, std::size_t> tally; ///< How often each value stands here.
    bool hasOnlyNumerals = true;
    bool hasOnlyCommaNumerals = true; ///< Such as 1.234,5

    void addValue(const std::string& value);
    [[nodiscard]] bool hasValues() const { return !tally.empty(); }
    [[nodiscard]] bool isAttribute() const { return step.starts_with('@'); }
    [[nodiscard]] bool isWithin(const Place& ancestor) const;
    /// Whether its schema lists the values that it may have.
    [[nodiscard]] bool isEnumerated() const;
    /// Whether the value tells a kind of record, rather than one record. Only such a value may be written into a rule.
    [[nodiscard]] bool isCode(const std::string& value) const;
};

struct Node {
    const Place* place = nullptr;
    const Node* parent = nullptr;
    std::vector<const Node*> children; ///< With the attributes.
    OptionalText value;
    std::size_t document = 0;
    int line = 0;
    std::int64_t number = 0; ///< Elements count from 1 in document order. An attribute has 0.
    std::size_t size = 1;    ///< The nodes of its subtree.
    Fingerprint fingerprint; ///< Of its own value.
};
using Nodes = std::vector<const Node*>;

/// The documents of one side of the examples, whole and in memory.
class Corpus {
public:
    Corpus() = default;
    /// The subtrees as documents of their own. They have one type, so their places are pooled.
    explicit Corpus(const Nodes& subtrees);
    Corpus(const Corpus&) = delete;
    Corpus& operator=(const Corpus&) = delete;

    /// Throws a Failure if the document breaks its schema or is too large.
    void read(const std::filesystem::path& file, authoring::SchemaNames& names, authoring::Side side,
              bool readsExternalEntities, const Monitor& monitor);

    [[nodiscard]] const Place& top() const { return m_places.front(); }
    [[nodiscard]] const Nodes& roots() const { return m_roots; }
    [[nodiscard]] std::size_t size() const { return m_nodes.size(); }

private:
    class Reader;
    Place& addPlace(Place* parent, Place place);
    Node& addNode(Node* parent, Node node);
    void adopt(const Node& original, Node* parent, Place& place);

    std::deque<Place> m_places;
    std::deque<Node> m_nodes;
    Nodes m_roots;
};

const Place* commonAncestor(const Place* first, const Place* second);
/// The places below `from`, down to and with `to`.
std::vector<const Place*> placesBetween(const Place& from, const Place& to);
/// The place and all under it, parents first.
std::vector<const Place*> placesUnder(const Place& top);
/// The nodes at a place, which is that of `from` or lies under it, in document order.
Nodes nodesAt(const Node& from, const Place& place);
/// The node itself or its ancestor at the place.
const Node* ancestorAt(const Node& node, const Place& place);
/// Those in the subtree that have a value.
Nodes valuesUnder(const Node& top);

} // namespace espalier::learn
