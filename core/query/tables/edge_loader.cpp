#include "query/tables/edge_loader.h"

#include "base/stated_limits.h"

#include <algorithm>
#include <utility>

namespace espalier::query {
namespace {

/// Walks the schema tree in step with the document. A row is written when its element ends, so memory grows with the
/// depth alone.
class EdgeLoader : public schema::ValidHandler {
public:
    EdgeLoader(const EdgeTables& tables, sql::Database& database, std::vector<int>* lines)
        : m_tree(tables.tree()), m_lines(lines)
    {
        for (const auto& [holder, table] : tables.tables()) {
            database.execute(sql::DropTable{table.name});
            database.execute(table.definition());
            m_rows.push_back({sql::RowWriter(database, table.definition()), table.columns.size()});
            taskOf(holder).table = &m_rows.back();
            std::size_t index = 0;
            for (const auto& [field, column] : table.columns) {
                Task& task = taskOf(m_tree[field.node].isAttribute() ? m_tree[field.node].parent : field.node);
                task.cells.push_back({field, &m_rows.back(), index++});
                task.keepsText = task.keepsText || isText(field);
                if (field.kind == Field::Kind::Parent)
                    task.above = tables.holderOf(m_tree[holder].parent);
            }
        }
        if (m_lines)
            m_lines->assign(1, 0);
    }

    void startDocument(const xml::Locator& locator) override { m_locator = &locator; }

    void startElement(const schema::ValidElement& element) override
    {
        ++m_count;
        if (m_lines)
            m_lines->push_back(m_locator->line());
        if (++m_depth == m_open.size())
            m_open.emplace_back();
        Open& parent = m_open[m_depth - 1];
        Open& open = m_open[m_depth];
        open.node = m_depth == 1  ? std::optional(SchemaTree::root)
                    : parent.node ? m_tree.childFor(*parent.node, element.element)
                                  : std::nullopt;
        open.repeat.reset();
        open.namesakes.clear();
        open.number = m_count;
        open.isNil = element.isNil;
        open.textStart = m_text.size();
        if (!open.node)
            return;
        enterRounds(parent, *open.node);
        if (const std::optional<NodeId> head = m_tree[*open.node].head)
            open.repeat = std::exchange(open.node, head);
        if (open.repeat || taskOf(*open.node).hasPosition())
            open.position = ++parent.namesakes[open.repeat.value_or(*open.node)];
        if (open.repeat)
            begin(*open.repeat, &element, false);
        begin(*open.node, &element, open.repeat.has_value());
    }

    void characters(std::string_view text) override
    {
        if (m_textKeepers == 0)
            return;
        m_text += text;
        if (m_text.size() > limits::valueSize.most)
            limits::valueSize.refuse(m_locator->where());
    }

    void endElement(bool valueFits) override
    {
        Open& open = m_open[m_depth];
        leaveRounds(open, 0);
        for (const std::optional<NodeId>& node : {open.node, open.repeat}) {
            if (node)
                end(*node, valueFits && !open.isNil);
        }
        --m_depth;
    }

    void endDocument() override
    {
        for (Rows& rows : m_rows)
            rows.writer.flush();
    }

private:
    /// A table's unfinished rows. Recursion makes several.
    struct Rows {
        sql::RowWriter writer;
        std::size_t width = 0;
        std::vector<std::vector<sql::Value>> open;
        std::vector<std::int64_t> keys;

        std::vector<sql::Value>& current() { return open[keys.size() - 1]; }
    };

    struct Cell {
        Field field;
        Rows* rows = nullptr;
        std::size_t column = 0;
    };

    /// What to store of one node's elements and their attributes.
    struct Task {
        Rows* table = nullptr;
        NodeId above = 0;
        std::vector<Cell> cells;
        bool keepsText = false;

        [[nodiscard]] bool hasPosition() const
        {
            return std::ranges::any_of(cells,
                                       [](const Cell& cell) { return cell.field.kind == Field::Kind::Position; });
        }
    };

    struct Open {
        std::optional<NodeId> node;   ///< None in what a wildcard lets in.
        std::optional<NodeId> repeat; ///< The leaf that a nested element also is, in the row above it.
        std::int64_t number = 0;
        std::int64_t position = 0;
        bool isNil = false;
        std::size_t textStart = 0;
        std::map<NodeId, std::int64_t> namesakes;
        std::vector<NodeId> rounds; ///< The open groups among its children, the outermost first.
        NodeId lastChild = 0;
    };

    [[nodiscard]] bool isText(const Field& field) const
    {
        return field.kind == Field::Kind::Value && !m_tree[field.node].isAttribute();
    }

    Task& taskOf(NodeId node)
    {
        if (node >= m_tasks.size())
            m_tasks.resize(node + 1);
        return m_tasks[node];
    }

    void enterRounds(Open& parent, NodeId child)
    {
        std::vector<NodeId> groups;
        for (NodeId above = m_tree[child].parent; m_tree[above].isGroup(); above = m_tree[above].parent)
            groups.insert(groups.begin(), above);
        std::size_t kept = 0;
        while (kept < std::min(groups.size(), parent.rounds.size()) && groups[kept] == parent.rounds[kept] &&
               m_tree[groups[kept]].neighbours.contains({parent.lastChild, child}))
            ++kept;
        leaveRounds(parent, kept);
        for (; kept < groups.size(); ++kept) {
            parent.rounds.push_back(groups[kept]);
            begin(groups[kept], nullptr, false);
        }
        parent.lastChild = child;
    }

    void leaveRounds(Open& parent, std::size_t kept)
    {
        for (; parent.rounds.size() > kept; parent.rounds.pop_back())
            end(parent.rounds.back(), false);
    }

    [[nodiscard]] const schema::ValidAttribute* find(const schema::ValidElement& element, NodeId attribute) const
    {
        const xml::Name& name = m_tree[attribute].name;
        const auto found = std::ranges::find_if(element.attributes, [&](const schema::ValidAttribute& each) {
            return each.name.local == name.local && each.name.uri == name.uri;
        });
        return found == element.attributes.end() ? nullptr : &*found;
    }

    /// A group has no `element`.
    void begin(NodeId node, const schema::ValidElement* element, bool isNested)
    {
        const Task& task = taskOf(node);
        if (Rows* rows = task.table) {
            rows->keys.push_back(m_count);
            rows->open.resize(std::max(rows->open.size(), rows->keys.size()));
            rows->current().assign(rows->width, {});
        }
        m_textKeepers += task.keepsText ? 1 : 0;
        for (const auto& [field, rows, column] : task.cells) {
            const schema::ValidAttribute* attribute = field.node == node ? nullptr : find(*element, field.node);
            if (field.node != node && !attribute)
                continue;
            sql::Value& value = rows->current()[column];
            if (field.kind == Field::Kind::Node)
                value = m_count;
            else if (field.kind == Field::Kind::Parent && !isNested)
                value = m_tasks[task.above].table->keys.back();
            else if (field.kind == Field::Kind::Position)
                value = m_open[m_depth].position;
            else if (field.kind == Field::Kind::Ancestor)
                value = numberOfOpen(field.ancestor);
            else if (attribute && m_tree.schema().usesNamespaces)
                value = std::string(attribute->value);
            else if (attribute) // XML itself normalises the attributes that a DTD declares as tokens.
                value = m_tree.valueType(field.node).normalised(attribute->value);
        }
    }

    void end(NodeId node, bool hasValue)
    {
        const Task& task = m_tasks[node];
        for (const auto& [field, rows, column] : task.cells) {
            if (!hasValue || !isText(field))
                continue;
            const std::size_t start = m_open[m_depth].textStart;
            const std::optional<std::string>& ifEmpty = m_tree.schema().elements[m_tree[node].element].defaultValue;
            rows->current()[column] = start == m_text.size() && ifEmpty ? *ifEmpty : m_text.substr(start);
        }
        if (task.keepsText && --m_textKeepers == 0)
            m_text.clear();
        if (Rows* rows = task.table) {
            rows->writer.add(rows->current());
            rows->keys.pop_back();
        }
    }

    [[nodiscard]] std::int64_t numberOfOpen(NodeId node) const
    {
        std::size_t depth = m_depth;
        while (depth > 0 && m_open[depth].node != node)
            --depth;
        return m_open[depth].number;
    }

    const SchemaTree& m_tree;
    std::vector<int>* m_lines;
    const xml::Locator* m_locator = nullptr;
    std::deque<Rows> m_rows;
    std::vector<Task> m_tasks;                       ///< By node.
    std::vector<Open> m_open = std::vector<Open>(1); ///< The document, then the first `m_depth` elements.
    std::size_t m_depth = 0;
    std::int64_t m_count = 0;
    std::string m_text; ///< All the text since the outermost open element that keeps its text.
    std::size_t m_textKeepers = 0;
};

} // namespace

void loadEdges(const std::filesystem::path& document, const EdgeTables& tables, sql::Database& database,
               std::vector<int>* lines, const schema::ReadingOptions& options, const Monitor& monitor)
{
    EdgeLoader loader(tables, database, lines);
    schema::readValidated(document, tables.tree().documentType(), loader, options, monitor);
}

} // namespace espalier::query
