#include "query/tables/edge_derivation.h"

#include "query/tables/head_walk.h"
#include "query/tables/sql_terms.h"
#include "relational/join_planner.h"
#include "storage/constraints/sql_text.h"

#include <algorithm>

namespace espalier::query {
namespace {

using storage::filled;
using StoredKind = storage::Field::Kind;
using Elements = std::vector<InlineElement>;

/// The number of each document's root, with the document's name.
constexpr auto filesTable = "hict$$files";

sql::Expr ofFileWith(const sql::Expr& number, const std::string& column)
{
    const sql::Source file = sql::table(filesTable, "file$");
    return sql::subquery({.outputs = {{file[column]}},
                          .from = {file},
                          .where = {sql::infix("<=", {file[sql::keyColumn], number})},
                          .orderBy = {sql::descending(file[sql::keyColumn])},
                          .limit = 1});
}

/// The one of them that is not NULL.
sql::Expr eitherOf(const Elements& elements, const std::function<sql::Expr(const InlineElement&)>& read)
{
    sql::Exprs values;
    std::ranges::transform(elements, std::back_inserter(values), read);
    std::erase(values, sql::null());
    return values.empty() ? sql::null() : sql::coalesce(std::move(values));
}

} // namespace

class EdgeDerivation::StepWriter {
public:
    StepWriter(EdgeDerivation& derivation, NodeId holder)
        : m_derivation(derivation), m_tables(derivation.m_tables), m_tree(derivation.m_tree),
          m_homes(derivation.m_homes), m_holder(holder),
          m_above(m_tables.above(holder)), m_step{holder, text("A row for each %1", m_tree.path(holder))}
    {
    }

    Step write()
    {
        if (m_tree[m_holder].isGroup()) {
            addRounds();
        } else {
            if (m_tree.isHead(m_holder))
                addWalk();
            for (const Home& home : m_homes.of(m_holder))
                addRowsIn(home);
            if (m_tree[m_holder].isDescendant() && m_tree.mayNest(m_above))
                dropThoseOutside();
        }
        collapseLayout();
        m_step.tables.insert(m_step.tables.begin(), m_tables.tables().at(m_holder).definition());
        return std::move(m_step);
    }

private:
    /// One INSERT into the holder's table.
    struct Rows {
        InlineReader reader;
        std::map<NodeId, Elements> elements; ///< Of a node with several homes, one at most is there in a row.
        sql::Expr number;
        std::function<sql::Expr()> parent;
    };

    [[nodiscard]] InlineReader newReader() const { return {m_tables, m_derivation.m_projection}; }
    [[nodiscard]] std::string membersTableOf(NodeId group) const { return m_tables.nameOf(group) + "$members"; }
    [[nodiscard]] std::string walkTable() const { return m_tables.nameOf(m_holder) + "$walk"; }

    /// A field of a table above, which is then filled before this one.
    sql::Expr wantAbove(const Field& field)
    {
        const NodeId holder = m_tables.holderOf(field.node);
        m_derivation.m_pending.emplace(m_tree[holder].depth, holder);
        return sql::column("above$", m_tables.want(field));
    }

    sql::Select numbersAt(NodeId node)
    {
        const sql::Expr number = wantAbove({node});
        return {.outputs = {{number}}, .from = {sql::table(m_tables.nameOf(m_tables.holderOf(node)), number.alias)}};
    }

    /// The innermost element at `node` that holds the one with this number, or with `mayBeSelf` is that one.
    sql::Expr nearestAt(NodeId node, const sql::Expr& number, bool mayBeSelf)
    {
        sql::Select nearest = numbersAt(node);
        const sql::Expr own = nearest.outputs.front().value;
        const sql::Expr reaches = sql::infix(">=", {wantAbove({node, Field::Kind::Last}), number});
        nearest.where = {sql::infix(mayBeSelf ? "<=" : "<", {own, number})};
        // Elements that do not nest leave only the last one before it to look at.
        if (m_tree.mayNest(node))
            nearest.where.push_back(reaches);
        else
            nearest.outputs.front().value = sql::when({reaches}, own);
        nearest.orderBy = {sql::descending(own)};
        nearest.limit = 1;
        const std::string index = sql::print(sql::CreateIndex{nearest.from.front().table, {sql::column({}, own.text)}});
        if (own.text != sql::keyColumn && std::ranges::count(m_step.statements, index) == 0)
            m_step.statements.push_back(index);
        return sql::subquery(std::move(nearest));
    }

    /// The round of a group that has the element with this number, if any has.
    sql::Expr roundOf(NodeId group, const sql::Expr& number, InlineReader& reader)
    {
        wantAbove({group});
        return reader.join(membersTableOf(group), [&](const sql::Source& member) {
            return sql::Exprs{sql::equal(member[sql::keyColumn], number)};
        })["round"];
    }

    /// Scans the children in one home of the elements at `owner`.
    InlineElement scanUnder(NodeId owner, const Home& home, bool isAlone, InlineReader& reader)
    {
        const InlineElement element = reader.scan(home, m_homes.of(owner));
        if (!isAlone)
            reader.select.where.push_back(sql::isIn(reader.parentOf(element), numbersAt(owner)));
        return element;
    }

    void addRowsIn(const Home& home)
    {
        const TreeNode& node = m_tree[m_holder];
        const bool isHead = m_tree.isHead(m_holder);
        Rows rows{newReader()};
        InlineReader& reader = rows.reader;
        const InlineElement element = m_holder == SchemaTree::root || isHead || node.isDescendant()
                                          ? reader.scan(home)
                                          : scanUnder(m_tree.owner(m_holder), home, m_homes.isAlone(m_holder), reader);
        rows.elements[m_holder] = {element};
        rows.number = reader.number(element);
        rows.parent = [&] {
            if (m_tree[m_above].isGroup())
                return roundOf(m_above, rows.number, reader);
            if (node.isDescendant() && node.axis != TreeNode::Axis::Self)
                return nearestAt(m_above, rows.number, node.axis == TreeNode::Axis::DescendantOrSelf);
            const sql::Expr parent = node.isDescendant() ? rows.number : reader.parentOf(element);
            return isHead || node.isDescendant() ? sql::when({sql::isIn(parent, numbersAt(m_above))}, parent) : parent;
        };
        sql::Exprs tests;
        if (isHead)
            tests = {sql::isIn(rows.number, {.outputs = {{sql::column(walkTable(), sql::keyColumn)}},
                                             .from = {sql::table(walkTable())}})};
        else if (m_holder == SchemaTree::root && !m_homes.isAlone(m_holder))
            tests = {sql::equal(reader.parentOf(element), sql::integer(0))};
        else if (node.isDescendant() && !m_tree.mayNest(m_above) && m_above != SchemaTree::root)
            tests = {sql::isPresent(rows.parent())};
        if (node.isBearer)
            tests.push_back(sql::isPresent(reader.value(element, m_tree.attributeOf(m_holder, node.name))));
        std::ranges::move(tests, std::back_inserter(reader.select.where));
        insert(rows);
    }

    void dropThoseOutside()
    {
        const sql::Source own = sql::table(m_tables.nameOf(m_holder), "within$");
        const TreeNode::Axis axis = m_tree[m_holder].axis;
        sql::Select within = numbersAt(m_above);
        if (const sql::Expr above = within.outputs.front().value; axis != TreeNode::Axis::Self) {
            within.outputs = {{own[sql::keyColumn]}};
            within.from.push_back(own);
            within.where = {sql::infix(axis == TreeNode::Axis::Descendant ? ">" : ">=", {own[sql::keyColumn], above}),
                            sql::infix("<=", {own[sql::keyColumn], wantAbove({m_above, Field::Kind::Last})})};
        }
        m_step.statements.push_back(sql::print(
            sql::Delete{own.table, {sql::negation(sql::isIn(sql::column(own.table, sql::keyColumn), within))}}));
    }

    void collapseLayout()
    {
        const EdgeTables::Table& table = m_tables.tables().at(m_holder);
        sql::Update update{table.name()};
        for (const auto& [field, column] : table.columns) {
            if (field.kind == Field::Kind::Value && m_tree.isStructure(field.node))
                update.assignments.push_back(
                    {toSql(readAs(Type::Token, {Term::Kind::Value}),
                           {[name = column.name](const Term&) { return sql::column({}, name); }, m_tables.client()}),
                     column.name});
        }
        if (!update.assignments.empty())
            m_step.statements.push_back(sql::print(update));
    }

    void addWalk()
    {
        const HeadWalk walk(m_tables, m_homes, m_derivation.m_projection, m_holder, walkTable(),
                            [this](NodeId node) { return numbersAt(node); });
        m_step.tables = walk.tables;
        m_step.statements = walk.statements;
    }

    /// Lists the group's elements. Those that a wildcard lets in between them have no name there, and end no round.
    /// Returns whether there can be such.
    bool listMembers(const std::string& table)
    {
        const NodeId owner = m_tree.owner(m_holder);
        const auto add = [&](const Home& home, std::optional<NodeId> member) {
            InlineReader reader = newReader();
            const InlineElement element = scanUnder(owner, home, member && m_homes.isAlone(*member), reader);
            const sql::Expr number = reader.number(element);
            const sql::Expr parent = m_above == owner ? reader.parentOf(element) : roundOf(m_above, number, reader);
            reader.select.outputs = {{number, sql::keyColumn},
                                     {reader.parentOf(element), "owner"},
                                     {parent, sql::parentColumn},
                                     {reader.column(element, StoredKind::Sibling), "sibling"},
                                     {member ? sql::string(m_tree.label(*member)) : sql::null(), "name"}};
            if (!member)
                reader.select.where.push_back(sql::negation(sql::isIn(
                    number, {.outputs = {{sql::column(table, sql::keyColumn)}}, .from = {sql::table(table)}})));
            m_step.statements.push_back(sql::print(sql::Insert{table, reader.select}));
        };
        for (const NodeId member : m_tree[m_holder].members) {
            for (const Home& home : m_homes.of(member))
                add(home, member);
        }
        const auto isOpen = [&](const Home& home) { return m_homes.wildcardUnder(home.member).has_value(); };
        const auto open = std::ranges::find_if(m_homes.of(owner), isOpen);
        if (open != m_homes.of(owner).end())
            add({*m_homes.wildcardUnder(open->member)}, std::nullopt);
        return open != m_homes.of(owner).end();
    }

    /// A round ends where the next element cannot follow within it.
    void addRounds()
    {
        using enum sql::ColumnType;
        const std::string table = membersTableOf(m_holder);
        m_step.tables = {
            {table, {{"node", Key}, {"owner", Id}, {"parent", Id}, {"sibling", Id}, {"name", Text}, {"round", Id}}}};
        const std::string name = sql::identifier(table);
        const std::string members =
            listMembers(table)
                ? filled("(SELECT node, parent, name, sibling - sum(name IS NULL) OVER (PARTITION BY owner "
                         "ORDER BY node) AS sibling FROM %1)\n        WHERE name IS NOT NULL",
                         name)
                : name;
        std::vector<std::string> neighbours;
        for (const auto& [first, second] : m_tree[m_holder].neighbours)
            neighbours.push_back(storage::literal(m_tree.label(first) + ' ' + m_tree.label(second)));
        m_step.statements.push_back(filled(R"(UPDATE %1 SET round = cut.round FROM (
    SELECT node, max(start) OVER (PARTITION BY parent ORDER BY node) AS round FROM (
        SELECT node, parent,
            iif(sibling = lag(sibling) OVER run + 1 AND lag(name) OVER run || ' ' || name IN (%3), NULL, node) AS start
        FROM %2
        WINDOW run AS (PARTITION BY parent ORDER BY node))) AS cut
WHERE cut.node = %1.node)",
                                           name, members, joined(neighbours, ", ")));
        Rows rows{newReader()};
        const sql::Source first = rows.reader.join(table, [](const sql::Source& member) {
            return sql::Exprs{sql::equal(member[sql::keyColumn], member["round"])};
        });
        rows.number = first[sql::keyColumn];
        rows.parent = [&] { return first[sql::parentColumn]; };
        insert(rows);
    }

    /// Of a node that lives in the holder's row.
    const Elements& elementsAt(NodeId node, Rows& rows)
    {
        if (const auto known = rows.elements.find(node); known != rows.elements.end())
            return known->second;
        Elements found;
        if (m_tree[m_tree[node].parent].isGroup()) {
            const sql::Source member = rows.reader.join(membersTableOf(m_holder), [&](const sql::Source& each) {
                return sql::Exprs{sql::equal(each["round"], rows.number),
                                  sql::equal(each["name"], sql::string(m_tree.label(node)))};
            });
            for (const Home& home : m_homes.of(node))
                found.push_back(rows.reader.numbered(member[sql::keyColumn], home));
        } else {
            for (const InlineElement& parent : elementsAt(m_tree[node].parent, rows)) {
                for (const Home& home : m_homes.under(parent.home, node))
                    found.push_back(rows.reader.childOf(parent, home));
            }
        }
        return rows.elements[node] = std::move(found);
    }

    sql::Expr valueOf(const Field& field, Rows& rows)
    {
        InlineReader& reader = rows.reader;
        const bool isAttribute = m_tree[field.node].isAttribute();
        const auto either = [&](const std::function<sql::Expr(const InlineElement&)>& read) {
            return eitherOf(elementsAt(isAttribute ? m_tree[field.node].parent : field.node, rows), read);
        };
        const auto stored = [&](StoredKind kind) {
            return either([&](const InlineElement& each) { return reader.column(each, kind); });
        };
        switch (field.kind) {
        case Field::Kind::Node:
            return field.node == m_holder ? rows.number : either([&](const InlineElement& each) {
                return sql::when(isAttribute ? sql::Exprs{sql::isPresent(reader.value(each, field.node))}
                                             : sql::Exprs(),
                                 reader.number(each));
            });
        case Field::Kind::Parent: return rows.parent();
        case Field::Kind::Value:
        case Field::Kind::Names:
            return either([&](const InlineElement& each) {
                return reader.value(each, field.node, field.kind == Field::Kind::Names);
            });
        case Field::Kind::TypeName:
            return either([&](const InlineElement& each) {
                return reader.attribute(each, {std::string(xml::xsiNamespace), "type"}, true);
            });
        case Field::Kind::Position: return stored(StoredKind::Position);
        case Field::Kind::Last: return stored(StoredKind::Last);
        case Field::Kind::TextBefore: return stored(StoredKind::TextBefore);
        case Field::Kind::TextAtEnd: return stored(StoredKind::TextAtEnd);
        case Field::Kind::Ancestor:
            if (field.ancestor != SchemaTree::file)
                return m_tables.holderOf(field.ancestor) == m_holder ? valueOf({field.ancestor}, rows)
                                                                     : nearestAt(field.ancestor, rows.number, true);
            break;
        case Field::Kind::Root:
        case Field::Kind::FileName: break;
        }
        m_derivation.m_needsFiles = true;
        return ofFileWith(rows.number, field.kind == Field::Kind::FileName ? "name" : sql::keyColumn);
    }

    void insert(Rows& rows)
    {
        const EdgeTables::Table& table = m_tables.tables().at(m_holder);
        sql::Select& select = rows.reader.select;
        for (const auto& [field, column] : table.columns) {
            sql::Expr value = valueOf(field, rows);
            select.outputs.push_back({std::move(value), column.name});
        }
        const std::string stem = table.name() + '$' + std::to_string(m_step.statements.size());
        for (const sql::Statement& stage : sql::stageLongJoin(select, stem)) {
            if (const auto* made = std::get_if<sql::CreateTable>(&stage))
                m_step.tables.push_back(*made);
            else if (std::holds_alternative<sql::Insert>(stage))
                m_step.statements.push_back(sql::print(stage));
        }
        m_step.statements.push_back(sql::print(sql::Insert{table.name(), select}));
        m_derivation.m_gathered.merge(rows.reader.gathered);
    }

    EdgeDerivation& m_derivation;
    EdgeTables& m_tables;
    const SchemaTree& m_tree;
    HomeFinder& m_homes;
    NodeId m_holder;
    NodeId m_above;
    Step m_step;
};

EdgeDerivation::EdgeDerivation(EdgeTables& tables, storage::Projection& projection, const std::set<NodeId>& holders,
                               const std::vector<std::string>& files, const IsFilled& isFilled)
    : m_tables(tables), m_tree(tables.tree()), m_projection(projection), m_homes(m_tree, projection.layout())
{
    for (const NodeId holder : holders)
        m_pending.emplace(m_tree[holder].depth, holder);
    // A step asks for fields only of tables above it, so the deepest are written first.
    while (!m_pending.empty()) {
        const NodeId holder = m_pending.extract(std::prev(m_pending.end())).value().second;
        if (!isFilled || !isFilled(holder))
            steps.push_back(StepWriter(*this, holder).write());
    }
    if (m_needsFiles)
        steps.push_back(filesStep(files));
    if (!m_gathered.empty())
        steps.push_back(textPiecesStep());
    std::ranges::reverse(steps);
}

EdgeDerivation::Step EdgeDerivation::filesStep(const std::vector<std::string>& names)
{
    m_projection.wantRows(storage::InlineLayout::root);
    m_projection.want({storage::InlineLayout::root, StoredKind::Parent});
    std::vector<std::string> rows;
    rows.reserve(names.size());
    for (const std::string& name : names)
        rows.push_back(filled("(%1, %2)", rows.size() + 1, storage::literal(name)));
    return {std::nullopt,
            text("A row for each %1", SchemaTree::fileLabel),
            {{filesTable, {{"node", sql::ColumnType::Key}, {"name", sql::ColumnType::Text}}}},
            {filled(R"(INSERT INTO %1
SELECT node, column2
FROM (SELECT node, row_number() OVER (ORDER BY node) AS place FROM %2 WHERE parent = 0)
  JOIN (VALUES %3) ON column1 = place)",
                    filesTable, sql::identifier(m_projection.layout().tables().front().name), joined(rows, ", "))}};
}

EdgeDerivation::Step EdgeDerivation::textPiecesStep()
{
    using enum sql::ColumnType;
    Step step{
        std::nullopt,
        text("The pieces of text, for the value of an element that holds others"),
        {{textPiecesTable, {{"follows", Id}, {"position", Id}, {"element", Id}, {"value", Text}}}},
        {filled("INSERT INTO %1\nSELECT follows, position, element, value FROM espalier_markup WHERE kind = 'text'",
                textPiecesTable)}};
    const storage::InlineLayout& layout = m_projection.layout();
    std::vector<storage::MemberId> members;
    for (const NodeId node : m_gathered)
        std::ranges::transform(m_homes.of(node), std::back_inserter(members), &Home::member);
    std::set<storage::MemberId> seen(members.begin(), members.end());
    for (std::size_t next = 0; next < members.size(); ++next) {
        for (const storage::MemberId child : layout[members[next]].children) {
            if (seen.insert(child).second)
                members.push_back(child);
        }
    }
    for (const storage::MemberId member : seen) {
        if (!layout.shapeOf(member).holdsText)
            continue;
        const auto column = [&](StoredKind kind) { return sql::identifier(m_projection.want({member, kind})); };
        step.statements.push_back(filled(R"(INSERT INTO %1
SELECT %3, 0, %3, %4 FROM %2
WHERE %5 = %3 AND %3 NOT IN (SELECT element FROM espalier_markup WHERE kind = 'text'))",
                                         textPiecesTable, sql::identifier(layout.tableOf(member).name),
                                         column(StoredKind::Node), column(StoredKind::Text), column(StoredKind::Last)));
    }
    step.statements.push_back(
        sql::print(sql::CreateIndex{textPiecesTable, {sql::column({}, "follows"), sql::column({}, "position")}}));
    return step;
}

} // namespace espalier::query
