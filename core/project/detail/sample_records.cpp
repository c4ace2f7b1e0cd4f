#include "project/detail/sample_records.h"

#include "base/text_tools.h"

#include <algorithm>

namespace espalier::detail {
namespace {

/// Counts the elements at each node of the tree, and notes which nodes have a value.
class RecordCensus : public xml::Handler {
public:
    struct Enough : std::exception {};

    explicit RecordCensus(const query::SchemaTree& tree) : m_tree(tree) {}

    std::map<query::NodeId, std::size_t> counts;
    std::vector<query::NodeId> values; ///< In the order of their first occurrence.

    void startElement(const xml::StartTag& tag) override
    {
        constexpr std::size_t mostElements = 3000;
        if (++m_elements > mostElements)
            throw Enough();
        const std::optional<query::NodeId> node = m_open.empty()  ? query::SchemaTree::root
                                                  : m_open.back() ? childCalled(*m_open.back(), tag.name.local, false)
                                                                  : std::nullopt;
        m_open.push_back(node);
        if (!node)
            return;
        ++counts[*node];
        for (const xml::Attribute& attribute : tag.attributes)
            noteValue(childCalled(*node, attribute.name.local, true));
    }

    void characters(std::string_view text) override
    {
        if (!m_open.empty() && !isBlank(text))
            noteValue(m_open.back());
    }

    void endElement() override { m_open.pop_back(); }

private:
    [[nodiscard]] std::optional<query::NodeId> childCalled(query::NodeId parent, std::string_view name,
                                                           bool isAttribute) const
    {
        for (const query::NodeId child : std::vector(m_tree.children(parent))) {
            if (const auto member = m_tree[child].isGroup() ? childCalled(child, name, isAttribute) : std::nullopt)
                return member;
            if (!m_tree[child].isGroup() && m_tree[child].isAttribute() == isAttribute &&
                m_tree[child].name.local == name)
                return child;
        }
        return std::nullopt;
    }

    void noteValue(std::optional<query::NodeId> node)
    {
        if (node && m_tree.isValued(*node) && std::ranges::count(values, *node) == 0)
            values.push_back(*node);
    }

    const query::SchemaTree& m_tree;
    std::vector<std::optional<query::NodeId>> m_open;
    std::size_t m_elements = 0;
};

} // namespace

std::vector<query::NodeId> fieldsOfCommonestRecord(const query::SchemaTree& tree, const std::filesystem::path& document)
{
    constexpr std::size_t mostFields = 5;
    RecordCensus census(tree);
    try {
        xml::read(document, census, tree.schema().readOptions(false));
    } catch (const RecordCensus::Enough&) {
        // The start tells enough.
    } catch (const Failure&) {
        return {};
    }
    std::map<query::NodeId, std::vector<query::NodeId>> fields;
    for (const query::NodeId value : census.values) {
        query::NodeId record = value;
        while (record != query::SchemaTree::root && !tree[record].repeats)
            record = tree.owner(record);
        if (std::vector<query::NodeId>& own = fields[record]; own.size() < mostFields)
            own.push_back(value);
    }
    // Of two that are as common, the outer one is the record, and the other a detail of it.
    const auto weightOf = [&](const auto& record) {
        const std::size_t count = census.counts[record.first];
        return std::pair(count > 1 ? count * record.second.size() : 0, -std::ssize(tree.chain(record.first)));
    };
    return fields.empty() ? std::vector<query::NodeId>() : std::ranges::max_element(fields, {}, weightOf)->second;
}

} // namespace espalier::detail
