#include "query/tables/reconstruction.h"

#include "exchange/output/name_declarer.h"
#include "relational/join_planner.h"
#include "xml/writer.h"

#include <algorithm>
#include <utility>

namespace espalier::query {
namespace {

/// The rows of all edge relations. An element's own row comes before those of its attributes, which have no parent.
const sql::CreateTable& allEdges()
{
    using enum sql::ColumnType;
    static const sql::CreateTable table{
        "edges$", {{"element", Id}, {"parent", Id}, {"edge", Id}, {"value", Text}, {"before", Text}, {"type", Text}}};
    return table;
}

enum EdgeColumn : std::size_t { OfElement, OfParent, OfEdge, OfValue, OfTextBefore, OfType };

/// Steps 1 and 2: the relation of each edge. A real schema's tree is vast, so it goes down a level at a time, and only
/// below the nodes that the document has.
class EdgeCollector {
public:
    explicit EdgeCollector(EdgeStore& store) : m_store(store), m_tables(store.tables()), m_tree(*store.tree()) {}

    void collect(const Document& document, const schema::ReadingOptions& options, const Monitor& monitor)
    {
        wantAllColumns();
        m_store.database().execute(allEdges());
        const Monitor silent{.stop = monitor.stop};
        for (std::vector level{SchemaTree::root}; !level.empty();) {
            std::vector<std::vector<sql::Select>> relations;
            relations.reserve(level.size());
            for (const NodeId node : level)
                relations.push_back(relationsOf(node));
            m_store.load({&document, 1}, options, level.front() == SchemaTree::root ? monitor : silent);
            for (std::size_t i = 0; const NodeId node : std::exchange(level, {})) {
                const std::vector<sql::Select>& own = relations[i++];
                if (m_store.rowCount(node) == 0) {
                    m_store.database().execute(sql::DropTable{m_tables.nameOf(node)});
                    continue;
                }
                for (const sql::Select& rows : own)
                    m_store.database().execute(sql::Insert{allEdges().table, rows});
                std::ranges::copy_if(m_tree.namedChildren(node), std::back_inserter(level),
                                     [&](NodeId child) { return !m_tree[child].isAttribute(); });
            }
        }
    }

private:
    [[nodiscard]] bool isMixed(NodeId node) const
    {
        return !m_tree.isValued(node) && m_tree.documentType().shapes->of(m_tree[node].element).holdsText;
    }

    /// So that most levels need not read the document again.
    void wantAllColumns()
    {
        using Kind = storage::Field::Kind;
        storage::Projection& projection = m_store.projection();
        const storage::InlineLayout& layout = projection.layout();
        const schema::Schema& schema = layout.documentType().schema();
        for (storage::MemberId member = 0; member < layout.members().size(); ++member) {
            const schema::Shape& shape = layout.shapeOf(member);
            projection.wantRows(member);
            projection.want({member, Kind::Node});
            if (!layout[member].holder)
                projection.want({member, Kind::Parent});
            if (!layout[member].holder && layout.tableOf(member).hasTags) {
                projection.want({member, Kind::Tag});
                projection.want({member, Kind::Namespace});
            }
            if (shape.children.empty())
                projection.want({member, Kind::Text});
            for (const schema::Attribute* attribute : shape.attributes)
                projection.want({member, Kind::Attribute, attribute->name.local, attribute->name.uri});
            if (!schema.typeOf(layout[member].element).derived.empty())
                projection.want({member, Kind::Attribute, "type", std::string(xml::xsiNamespace), true});
        }
    }

    std::vector<sql::Select> relationsOf(NodeId node)
    {
        m_tables.want({node});
        const sql::Source table = sql::table(m_tables.nameOf(node));
        const auto field = [&](NodeId of, Field::Kind kind) { return table[m_tables.want({of, kind})]; };
        const auto valueOf = [&](NodeId of) {
            return field(of, m_tree.valueType(of).holdsNames() ? Field::Kind::Names : Field::Kind::Value);
        };
        const auto rowsFor = [&](NodeId edge, const sql::Expr& value) {
            return sql::Select{.outputs = {{table[sql::keyColumn], "element"},
                                           {sql::integer(static_cast<std::int64_t>(edge)), "edge"},
                                           {value, "value"}},
                               .from = {table}};
        };
        const schema::Element& element = m_tree.schema().elements[m_tree[node].element];
        // The value of an element that holds others is its last run of text. NULL stands for xsi:nil.
        std::vector relations{rowsFor(node, m_tree.isValued(node)               ? valueOf(node)
                                            : isMixed(node) || element.nillable ? field(node, Field::Kind::TextAtEnd)
                                                                                : sql::string(""))};
        sql::Select& own = relations.front();
        if (!m_tree.schema().types[element.type].derived.empty())
            own.outputs.push_back({field(node, Field::Kind::TypeName), "type"});
        // What recursion adds to a head has its parent in the relation of a repeat.
        if (node == SchemaTree::root) {
            own.outputs.push_back({sql::integer(0), "parent"});
            own.where = {sql::equal(table[sql::keyColumn], sql::integer(1))};
        } else {
            own.outputs.push_back({field(node, Field::Kind::Parent), "parent"});
            own.where = {sql::isPresent(own.outputs.back().value)};
            if (isMixed(m_tree.owner(node)))
                own.outputs.push_back({field(node, Field::Kind::TextBefore), "before"});
        }
        for (const NodeId child : m_tree.namedChildren(node)) {
            if (m_tree[child].isAttribute())
                relations.emplace_back(rowsFor(child, valueOf(child))).where = {sql::isPresent(valueOf(child))};
        }
        return relations;
    }

    EdgeStore& m_store;
    EdgeTables& m_tables;
    const SchemaTree& m_tree;
};

/// Steps 3 and 4. In the order of their numbers, each element comes under its parent, which is still open.
class TreeBuilder {
public:
    TreeBuilder(const SchemaTree& tree, Sink& sink) : m_tree(tree), m_writer(sink) {}

    void build(sql::Database& database)
    {
        const sql::Source table = sql::table(allEdges().table);
        declareNamespaces(database.open(sql::Select{.distinct = true, .outputs = {{table["edge"]}}, .from = {table}}));
        sql::Select all{.from = {table}, .orderBy = {table["element"], sql::isAbsent(table["parent"]), table["edge"]}};
        for (const sql::Column& column : allEdges().columns)
            all.outputs.push_back({table[column.name]});
        sql::Cursor row = database.open(all);
        for (bool hasRow = row.step(); hasRow;) {
            closeUpTo(row.integer(OfParent));
            write(row.text(OfTextBefore));
            Tag tag{row.integer(OfElement), static_cast<NodeId>(row.integer(OfEdge)),
                    std::optional<std::string>(row.optionalText(OfValue))};
            if (!row.isNull(OfType))
                tag.attributes.emplace_back(xml::Name{std::string(xml::xsiNamespace), "type"}, row.text(OfType));
            while ((hasRow = row.step()) && row.isNull(OfParent))
                tag.attributes.emplace_back(m_tree[static_cast<NodeId>(row.integer(OfEdge))].name, row.text(OfValue));
            open(std::move(tag));
        }
        closeUpTo(0);
        m_writer.endDocument();
    }

private:
    struct Tag {
        std::int64_t number = 0;
        NodeId node = 0;
        std::optional<std::string> value;
        std::vector<std::pair<xml::Name, std::string>> attributes;
    };

    struct Open {
        std::int64_t number = 0;
        std::string lastText;
        bool holdsText = false; ///< Whether it or an element around it does, so that layout would change a value.
    };

    /// Each has a prefix, so that no name in a value depends on a default namespace.
    void declareNamespaces(sql::Cursor edge)
    {
        std::set<std::string> uris;
        while (edge.step()) {
            const auto node = static_cast<NodeId>(edge.integer(0));
            uris.insert(m_tree[node].name.uri);
            if (!m_tree[node].isAttribute() &&
                (m_tree.isNillable(node) || !m_tree.schema().typeOf(m_tree[node].element).derived.empty()))
                uris.emplace(xml::xsiNamespace);
        }
        std::set<std::string> taken{"", "xml"};
        for (const std::string& uri : uris) {
            if (uri.empty() || uri == xml::xmlNamespace)
                continue;
            const auto known = m_tree.schema().prefixes.find(uri);
            std::string prefix = uri == xml::xsiNamespace                  ? "xsi"
                                 : known == m_tree.schema().prefixes.end() ? ""
                                                                           : known->second;
            for (int number = 1; !taken.insert(prefix).second; ++number)
                prefix = "ns" + std::to_string(number);
            const auto entry = m_prefixes.emplace(uri, prefix).first;
            m_bindings.push_back({entry->second, entry->first});
        }
        m_prefixes.insert({{"", ""}, {std::string(xml::xmlNamespace), "xml"}});
        m_declarer.emplace(m_bindings);
    }

    [[nodiscard]] xml::NameView viewOf(const xml::Name& name) const
    {
        return {m_prefixes.at(name.uri), name.local, name.uri};
    }

    void open(Tag tag)
    {
        const TreeNode& node = m_tree[tag.node];
        if (!tag.value && m_tree.isNillable(tag.node))
            tag.attributes.emplace_back(xml::Name{std::string(xml::xsiNamespace), "nil"}, "true");
        const bool holdsText = m_tree.documentType().shapes->of(node.element).holdsText;
        std::string_view text = holdsText && tag.value ? *tag.value : std::string_view();
        std::vector<xml::Attribute> attributes;
        attributes.reserve(tag.attributes.size());
        std::vector<std::string_view*> marked;
        for (const auto& [name, value] : tag.attributes) {
            attributes.push_back({viewOf(name), value});
            if (name.uri == xml::xsiNamespace ||
                m_tree.valueType(m_tree.attributeOf(node.head.value_or(tag.node), name)).holdsNames())
                marked.push_back(&attributes.back().value);
        }
        if (m_tree.isValued(tag.node) && m_tree.valueType(tag.node).holdsNames())
            marked.push_back(&text);
        xml::StartTag start{viewOf(node.name), attributes,
                            m_open.empty() ? m_bindings : std::span<const xml::NamespaceBinding>()};
        m_declarer->startElement(start, attributes, marked);
        m_writer.startElement(start);
        m_open.push_back({tag.number, std::string(text), holdsText || (!m_open.empty() && m_open.back().holdsText)});
        if (!m_open.back().holdsText)
            m_writer.indentChildren();
    }

    void write(std::string_view text)
    {
        if (!text.empty())
            m_writer.characters(text);
    }

    void closeUpTo(std::int64_t parent)
    {
        for (; !m_open.empty() && m_open.back().number != parent; m_open.pop_back()) {
            write(m_open.back().lastText);
            m_writer.endElement();
            m_declarer->endElement();
        }
    }

    const SchemaTree& m_tree;
    xml::Writer m_writer;
    std::map<std::string, std::string> m_prefixes; ///< By namespace.
    std::vector<xml::NamespaceBinding> m_bindings;
    std::optional<exchange::NameDeclarer> m_declarer;
    std::vector<Open> m_open;
};

} // namespace

void reconstruct(const std::shared_ptr<const SchemaTree>& tree, const Document& document, Sink& sink,
                 const schema::ReadingOptions& options, const Monitor& monitor)
{
    EdgeStore store(tree, false, EdgeTables::Form::Binary);
    EdgeCollector(store).collect(document, options, monitor);
    TreeBuilder(*tree, sink).build(store.database());
}

} // namespace espalier::query
