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
    EdgeLoader(const EdgeTables& tables, sql::Database& database, Lines* lines) : m_tree(tables.tree()), m_lines(lines)
    {
        for (const auto& [holder, table] : tables.tables()) {
            database.execute(sql::DropTable{table.name});
            database.execute(table.definition());
            m_rows.push_back({sql::RowWriter(database, table.definition()), table.columns.size()});
            taskOf(holder).table = &m_rows.back();
            std::size_t index = 0;
            for (const auto& [field, column] : table.columns)
                addCell({field, &m_rows.back(), index++});
        }
    }

    void setFileName(std::string name) { m_fileName = std::move(name); }

    void startDocument(const xml::Locator& locator) override
    {
        m_locator = &locator;
        m_root = m_count + 1;
        if (m_lines)
            m_lines->roots.push_back(m_root);
    }

    void startElement(const schema::ValidElement& element) override
    {
        ++m_count;
        if (m_lines)
            m_lines->ofElements.push_back(m_locator->line());
        if (++m_depth == m_open.size())
            m_open.emplace_back();
        Open& parent = m_open[m_depth - 1];
        Open& open = m_open[m_depth];
        open.declaration = element.element == schema::Schema::anyElement ? admitted(parent.declaration, element.name)
                                                                         : element.element;
        open.places.clear();
        open.namesakes.clear();
        open.number = m_count;
        open.isNil = element.isNil;
        open.defaultValue = element.defaultValue;
        open.textStart = m_text.size();
        if (m_countsPositions)
            open.position = m_depth == 1 ? 1 : ++parent.namesakes[open.declaration];
        if (m_depth == 1)
            open.places.push_back(begin(SchemaTree::root, &element, {}));
        for (Place& above : parent.places)
            enterChild(above, element);
        for (const auto& [node, declarations] : m_descendants) {
            if (declarations.contains(open.declaration) && isOnAxis(node) &&
                (!m_tree[node].isBearer || find(element, node)))
                open.places.push_back(begin(node, &element, m_tasks[m_tree[node].parent].lastRow));
        }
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
        for (auto place = open.places.rbegin(); place != open.places.rend(); ++place) {
            leaveRounds(*place, 0);
            end(place->node, place->row, valueFits && !open.isNil);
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
        std::size_t openCount = 0;
    };

    /// One of the unfinished rows of a table.
    struct Row {
        std::size_t index = 0;
        std::optional<std::int64_t> key;
    };

    struct Cell {
        Field field;
        Rows* rows = nullptr;
        std::size_t column = 0;
    };

    /// What to store of one node's elements and their attributes.
    struct Task {
        Rows* table = nullptr;
        std::vector<Cell> cells;
        bool keepsText = false;
        bool leadsToCell = false;
        std::size_t openCount = 0;
        std::int64_t lastOpened = 0;
        Row lastRow;
    };

    /// An open element, or an open round of a group, as a node of the tree.
    struct Place {
        NodeId node = 0;
        Row row;
        std::vector<Place> rounds; ///< The open groups among its children, the outermost first.
        NodeId lastChild = 0;
    };

    struct Open {
        schema::ElementId declaration = schema::Schema::anyElement;
        /// A nested element is at its head and at a repeat, and paths can lead to it in further ways.
        std::vector<Place> places;
        std::int64_t number = 0;
        std::int64_t position = 0;
        bool isNil = false;
        const std::string* defaultValue = nullptr;
        std::size_t textStart = 0;
        std::map<schema::ElementId, std::int64_t> namesakes;
    };

    void addCell(const Cell& cell)
    {
        const NodeId node = cell.field.node;
        Task& task = taskOf(m_tree[node].isAttribute() ? m_tree[node].parent : node);
        task.cells.push_back(cell);
        task.keepsText = task.keepsText || isText(cell.field);
        m_countsPositions = m_countsPositions || cell.field.kind == Field::Kind::Position;
        for (const NodeId above : m_tree.chain(node)) {
            taskOf(above).leadsToCell = true;
            for (const schema::ElementId each :
                 m_tree[above].isDescendant() ? m_tree[above].declarations() : std::vector<schema::ElementId>())
                m_descendants[above].insert(each);
        }
    }

    /// The declaration that the tree has for an element that the validator had none for, or else `anyElement`.
    schema::ElementId admitted(schema::ElementId parent, const xml::NameView& name)
    {
        const auto [entry, isNew] = m_childrenByName.try_emplace(parent);
        if (isNew) {
            for (const schema::Shape::Child& child : m_tree.documentType().shapes->of(parent).children)
                entry->second.emplace(m_tree.schema().elements[child.element].name, child.element);
        }
        const auto found = entry->second.find({std::string(name.uri), std::string(name.local)});
        return found == entry->second.end() ? schema::Schema::anyElement : found->second;
    }

    /// Whether the element at hand stands to one at the node's parent as the node's axis asks.
    [[nodiscard]] bool isOnAxis(NodeId node) const
    {
        const Task& above = m_tasks[m_tree[node].parent];
        const bool isSelf = above.lastOpened == m_count;
        if (m_tree[node].axis == TreeNode::Axis::Self)
            return isSelf;
        return above.openCount > (isSelf && m_tree[node].axis == TreeNode::Axis::Descendant ? 1U : 0U);
    }

    void enterChild(Place& above, const schema::ValidElement& element)
    {
        Open& open = m_open[m_depth];
        const std::optional<NodeId> child = m_tree.childFor(above.node, open.declaration);
        if (!child)
            return;
        const TreeNode& node = m_tree[*child];
        // What a wildcard lets in belongs to no round, and ends none.
        if (!m_tree.isAdmitted(open.declaration))
            enterRounds(above, *child);
        // Any node but these may lead back to a head that has cells.
        if ((!node.head && !node.isOnPath) || taskOf(*child).leadsToCell)
            open.places.push_back(
                begin(*child, &element, m_tree[node.parent].isGroup() ? above.rounds.back().row : above.row));
        if (node.head)
            open.places.push_back(begin(*node.head, &element, {}));
    }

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

    void enterRounds(Place& parent, NodeId child)
    {
        std::vector<NodeId> groups;
        for (NodeId above = m_tree[child].parent; m_tree[above].isGroup(); above = m_tree[above].parent)
            groups.insert(groups.begin(), above);
        std::size_t kept = 0;
        while (kept < std::min(groups.size(), parent.rounds.size()) && groups[kept] == parent.rounds[kept].node &&
               m_tree[groups[kept]].neighbours.contains({parent.lastChild, child}))
            ++kept;
        leaveRounds(parent, kept);
        for (; kept < groups.size(); ++kept)
            parent.rounds.push_back(begin(groups[kept], nullptr, kept == 0 ? parent.row : parent.rounds.back().row));
        parent.lastChild = child;
    }

    void leaveRounds(Place& parent, std::size_t kept)
    {
        for (; parent.rounds.size() > kept; parent.rounds.pop_back())
            end(parent.rounds.back().node, parent.rounds.back().row, false);
    }

    [[nodiscard]] const schema::ValidAttribute* find(const schema::ValidElement& element, NodeId attribute) const
    {
        const xml::Name& name = m_tree[attribute].name;
        const auto found = std::ranges::find_if(element.attributes, [&](const schema::ValidAttribute& each) {
            return each.name.local == name.local && each.name.uri == name.uri;
        });
        return found == element.attributes.end() ? nullptr : &*found;
    }

    /// `above` is the row that the node's parent is in. A group has no `element`.
    Place begin(NodeId node, const schema::ValidElement* element, const Row& above)
    {
        Task& task = taskOf(node);
        Row row = above;
        if (Rows* rows = task.table) {
            row = {rows->openCount++, m_count};
            rows->open.resize(std::max(rows->open.size(), rows->openCount));
            rows->open[row.index].assign(rows->width, {});
        }
        ++task.openCount;
        task.lastOpened = m_count;
        task.lastRow = row;
        m_textKeepers += task.keepsText ? 1 : 0;
        for (const auto& [field, rows, column] : task.cells) {
            const schema::ValidAttribute* attribute = field.node == node ? nullptr : find(*element, field.node);
            if (field.node != node && !attribute)
                continue;
            sql::Value& value = rows->open[row.index][column];
            if (field.kind == Field::Kind::Node)
                value = m_count;
            else if (field.kind == Field::Kind::Parent && above.key)
                value = *above.key;
            else if (field.kind == Field::Kind::Position)
                value = m_open[m_depth].position;
            else if (field.kind == Field::Kind::Ancestor)
                value = numberOfOpen(field.ancestor);
            else if (field.kind == Field::Kind::Root)
                value = m_root;
            else if (field.kind == Field::Kind::FileName)
                value = m_fileName;
            else if (attribute && m_tree.schema().usesNamespaces)
                value = std::string(attribute->value);
            else if (attribute) // XML itself normalises the attributes that a DTD declares as tokens.
                value = m_tree.valueType(field.node).normalised(attribute->value);
        }
        return {node, row};
    }

    void end(NodeId node, const Row& row, bool hasValue)
    {
        Task& task = m_tasks[node];
        for (const auto& [field, rows, column] : task.cells) {
            sql::Value& value = rows->open[row.index][column];
            const std::size_t start = m_open[m_depth].textStart;
            const std::string* preset = m_open[m_depth].defaultValue;
            if (field.kind == Field::Kind::Last)
                value = m_count;
            else if (hasValue && isText(field))
                value = start == m_text.size() && preset ? *preset : m_text.substr(start);
        }
        --task.openCount;
        if (task.keepsText && --m_textKeepers == 0)
            m_text.clear();
        if (Rows* rows = task.table)
            rows->writer.add(rows->open[--rows->openCount]);
    }

    /// Of the innermost open element at a node. The one at hand does not have all its places yet.
    [[nodiscard]] std::int64_t numberOfOpen(NodeId node) const
    {
        if (node == SchemaTree::file)
            return m_root;
        if (m_tasks[node].lastOpened == m_count)
            return m_count;
        std::size_t depth = m_depth;
        while (depth > 0 && std::ranges::count(m_open[depth].places, node, &Place::node) == 0)
            --depth;
        return m_open[depth].number;
    }

    const SchemaTree& m_tree;
    Lines* m_lines;
    const xml::Locator* m_locator = nullptr;
    std::deque<Rows> m_rows;
    std::vector<Task> m_tasks;                       ///< By node.
    std::vector<Open> m_open = std::vector<Open>(1); ///< The document, then the first `m_depth` elements.
    std::size_t m_depth = 0;
    std::int64_t m_count = 0;
    std::int64_t m_root = 0;
    std::string m_fileName;
    bool m_countsPositions = false;
    std::map<NodeId, std::set<schema::ElementId>> m_descendants; ///< The nodes of a `//`, each after those above it.
    std::map<schema::ElementId, std::map<xml::Name, schema::ElementId>> m_childrenByName;
    std::string m_text; ///< All the text since the outermost open element that keeps its text.
    std::size_t m_textKeepers = 0;
};

} // namespace

void loadEdges(std::span<const Document> documents, const EdgeTables& tables, sql::Database& database, Lines* lines,
               const schema::ReadingOptions& options, const Monitor& monitor)
{
    EdgeLoader loader(tables, database, lines);
    for (const Document& document : documents) {
        loader.setFileName(document.name);
        schema::readValidated(document.file, tables.tree().declaredType(), loader, options, monitor);
    }
}

} // namespace espalier::query
