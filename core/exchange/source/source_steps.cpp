#include "exchange/source/source_steps.h"

#include "ir/qualified_names.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using ir::Axis;
using ir::Pattern;
using ir::Step;
using storage::InlineLayout;
using storage::MemberId;

sql::Column unitedColumn(SourceSteps::Kind kind)
{
    using Kind = SourceSteps::Kind;
    switch (kind) {
    case Kind::Node: return {"node", sql::ColumnType::Key};
    case Kind::Parent: return {"parent", sql::ColumnType::Id};
    case Kind::Last: return {"node$last", sql::ColumnType::Id};
    case Kind::Sibling: return {"node$sibling", sql::ColumnType::Id};
    default: return {"text", sql::ColumnType::Text};
    }
}

} // namespace

SourceSteps::SourceSteps(const ir::Rule& rule, const Pattern& pattern, storage::Projection& projection,
                         std::string stem, const std::map<NodeId, Start>& starts)
    : m_rule(rule), m_pattern(pattern), m_projection(projection), m_layout(projection.layout()),
      m_stem(std::move(stem)), m_starts(starts), m_seats(pattern.nodes.size())
{
    const auto& elements = m_layout.documentType().schema().elements;
    m_hasOneNamespace = std::all_of(elements.begin() + 1, elements.end(), [&](const schema::Element& each) {
        return each.name.uri == elements.back().name.uri;
    });
    for (NodeId step = 1; step < pattern.nodes.size(); ++step) {
        if (pattern.nodes[step].origin)
            locateStart(step);
        else
            locate(step);
    }
}

std::set<MemberId> SourceSteps::withDescendants(std::set<MemberId> members) const
{
    for (std::vector<MemberId> open(members.begin(), members.end()); !open.empty();) {
        const MemberId member = open.back();
        open.pop_back();
        std::ranges::copy_if(m_layout[member].children, std::back_inserter(open),
                             [&](MemberId child) { return members.insert(child).second; });
    }
    return members;
}

void SourceSteps::locateStart(NodeId step)
{
    const Step& node = m_pattern.nodes[step];
    const auto& elements = m_layout.documentType().schema().elements;
    Seats& seats = m_seats[step];
    for (const MemberId member : m_starts.contains(step) ? m_starts.at(step).members : std::set<MemberId>()) {
        const std::optional<MemberId> holder = m_layout[member].holder;
        const schema::Element& own = elements[m_layout[member].element];
        const bool hasTags = !holder && m_layout.tableOf(member).hasTags;
        // Declarations of one name and type share a table, which has the first of them.
        if (std::ranges::none_of(node.elements, [&](schema::ElementId each) {
                return elements[each].type == own.type && (hasTags || elements[each].name == own.name);
            }))
            continue;
        seats.members.insert(member);
        const std::vector<MemberId> holders = holder ? std::vector{*holder} : m_layout.tableOf(member).parents;
        seats.holders.insert(holders.begin(), holders.end());
    }
}

void SourceSteps::locate(NodeId step)
{
    const Step& node = m_pattern.nodes[step];
    const auto isAllowed = [&](schema::ElementId element) {
        return std::ranges::binary_search(node.elements, element);
    };
    Seats& seats = m_seats[step];
    const Seats& before = m_seats[node.parent];
    std::set<MemberId> holders =
        node.axis == Axis::Child || node.axis == Axis::Descendant ? before.members : before.holders;
    if (node.parent == Pattern::document) {
        if (!node.isAttribute && isAllowed(m_layout.documentType().root)) {
            seats.members.insert(InlineLayout::root);
            m_projection.want({InlineLayout::root, Kind::Node});
        }
        if (node.axis == Axis::Descendant)
            holders.insert(InlineLayout::root);
    }
    for (const MemberId holder : node.axis == Axis::Descendant ? withDescendants(holders) : holders) {
        const schema::Shape& shape = m_layout.shapeOf(holder);
        if (node.isAttribute) {
            const auto isNamed = [&](const schema::Attribute* each) {
                return node.name.matches(each->name.uri, each->name.local);
            };
            if (shape.hasOtherAttributes || node.facet != Step::Facet::None || node.name.uri == xml::xsiNamespace ||
                std::ranges::any_of(shape.attributes, isNamed))
                seats.members.insert(holder);
        }
        for (std::size_t i = 0; i < shape.children.size() && !node.isAttribute; ++i) {
            if (!isAllowed(shape.children[i].element))
                continue;
            const MemberId member = m_layout[holder].children[i];
            seats.members.insert(member);
            seats.holders.insert(holder);
            if (!m_layout[member].holder)
                m_projection.wantRows(member, holder);
        }
    }
    // The steps before it have asked for the rows of an inlined node, unless it is reached from far above.
    for (const MemberId member : seats.members) {
        if (node.axis == Axis::Descendant && (node.isAttribute || m_layout[member].holder))
            m_projection.wantRows(member);
    }
}

std::optional<MemberId> SourceSteps::onlyMember(NodeId step) const
{
    const std::set<MemberId>& members = m_seats[step].members;
    return members.size() == 1 ? std::optional(*members.begin()) : std::nullopt;
}

bool SourceSteps::sharesRow(NodeId step) const
{
    const Step& node = m_pattern.nodes[step];
    const std::optional<MemberId> member = onlyMember(step);
    return node.axis == Axis::Child && member && onlyMember(node.parent) &&
           (node.isAttribute || m_layout[*member].holder);
}

bool SourceSteps::isUnique(NodeId step) const
{
    const std::optional<MemberId> member = onlyMember(step);
    return step == Pattern::document || (member && m_layout[*member].isUnique);
}

bool SourceSteps::isRoot(NodeId step) const
{
    return onlyMember(step) == InlineLayout::root && isUnique(step);
}

bool SourceSteps::fillsRangeOfParent(NodeId step) const
{
    const Step& node = m_pattern.nodes[step];
    const std::optional<MemberId> member = onlyMember(step);
    if (node.axis != Axis::Child || node.isAttribute || node.parent == Pattern::document || !member ||
        m_layout[*member].holder)
        return false;
    std::set<MemberId> children;
    for (const MemberId parent : m_seats[node.parent].members)
        children.insert(m_layout[parent].children.begin(), m_layout[parent].children.end());
    const std::set<MemberId> below = withDescendants(std::move(children));
    return std::ranges::none_of(m_layout.tableOf(*member).parents, [&](MemberId each) { return below.contains(each); });
}

bool SourceSteps::takesAllRows(NodeId step) const
{
    const Step& node = m_pattern.nodes[step];
    const auto isBefore = [&](MemberId member) { return m_seats[node.parent].members.contains(member); };
    return node.axis == Axis::Child && std::ranges::all_of(m_seats[step].members, [&](MemberId member) {
               const storage::Table& table = m_layout.tableOf(member);
               return node.isAttribute || m_layout[member].holder ||
                      (!(table.hasTags && (node.name.local || !node.alternatives.empty())) &&
                       std::ranges::all_of(table.parents, isBefore));
           });
}

bool SourceSteps::needsNoLink(NodeId step) const
{
    const Step& node = m_pattern.nodes[step];
    if (node.parent == Pattern::document)
        return node.axis == Axis::Descendant || isUnique(step);
    const std::optional<MemberId> member = onlyMember(step);
    return node.axis == Axis::Child && isUnique(node.parent) && member && *member != InlineLayout::root &&
           m_layout.tableOf(*member).parents.size() == 1;
}

std::string SourceSteps::tableOf(NodeId step) const
{
    const std::optional<MemberId> member = onlyMember(step);
    return member ? m_layout.tableOf(*member).name : m_stem + "$step" + std::to_string(step);
}

sql::Expr SourceSteps::field(NodeId step, const sql::Source& row, Kind kind)
{
    if (const std::optional<MemberId> member = onlyMember(step))
        return memberField(step, *member, row, kind);
    m_seats[step].united.insert(kind);
    return row[unitedColumn(kind).name];
}

sql::Expr SourceSteps::memberField(NodeId step, MemberId member, const sql::Source& row, Kind kind)
{
    const Step& node = m_pattern.nodes[step];
    if (node.facet != Step::Facet::None && kind == Kind::Text)
        return facet(step, member, row);
    storage::Field field{member, kind};
    if (node.isAttribute)
        field = kind == Kind::Text ? storage::Field{member, Kind::Attribute, *node.name.local, node.name.uri}
                                   : storage::Field{member, Kind::Node};
    else if (kind == Kind::Parent && m_layout[member].holder)
        field = {*m_layout[member].holder, Kind::Node};
    field.marksNames = kind == Kind::Text && ir::readsMarkedNames(node, m_rule);
    return row[m_projection.want(field)];
}

sql::Expr SourceSteps::facet(NodeId step, MemberId member, const sql::Source& row)
{
    const auto own = [&](Kind kind) { return row[m_projection.want({member, kind})]; };
    switch (m_pattern.nodes[step].facet) {
    case Step::Facet::OwnText: return own(Kind::OwnText);
    case Step::Facet::TextBefore: return own(Kind::TextBefore);
    case Step::Facet::TextAtEnd: return own(Kind::TextAtEnd);
    case Step::Facet::Name:
    case Step::Facet::None: break;
    }
    if (!m_layout[member].holder && m_layout.tableOf(member).hasTags)
        return own(Kind::Tag);
    const xml::Name& name = m_layout.documentType().schema().elements[m_layout[member].element].name;
    return sql::when({sql::isPresent(own(Kind::Node))}, sql::string(std::string(xml::localPartOf(name.local))));
}

sql::Expr SourceSteps::hasName(const schema::NameTest& name, NodeId step, MemberId member, const sql::Source& row)
{
    sql::Exprs parts{sql::equal(memberField(step, member, row, Kind::Tag), sql::string(*name.local))};
    if (name.uri && (!m_hasOneNamespace || m_layout[member].element == schema::Schema::anyElement))
        parts.push_back(sql::equal(memberField(step, member, row, Kind::Namespace), sql::string(*name.uri)));
    return sql::allOf(std::move(parts));
}

sql::Exprs SourceSteps::filters(NodeId step, const sql::Source& row)
{
    const std::optional<MemberId> member = onlyMember(step);
    if (member)
        return memberFilters(step, *member, row);
    m_seats[step].united.insert(Kind::Node);
    return {};
}

sql::Exprs SourceSteps::memberFilters(NodeId step, MemberId member, const sql::Source& row)
{
    const Step& node = m_pattern.nodes[step];
    const auto own = [&](Kind kind) { return memberField(step, member, row, kind); };
    if (node.isAttribute)
        return {sql::isPresent(own(Kind::Text))};
    sql::Exprs conditions;
    const bool isInlined = m_layout[member].holder.has_value();
    const bool hasEvidence = std::ranges::any_of(node.children, [&](NodeId child) {
        const Step& next = m_pattern.nodes[child];
        return next.axis == Axis::Child && !next.isOptional && !next.isNegated;
    });
    if (node.value && !node.mayBeNil)
        conditions.push_back(sql::isPresent(own(Kind::Text)));
    else if (isInlined && (!hasEvidence || !onlyMember(step)))
        conditions.push_back(sql::isPresent(own(Kind::Node)));

    const bool hasTags = !isInlined && m_layout.tableOf(member).hasTags;
    if (hasTags && node.name.local) {
        const sql::Expr isNamed = hasName(node.name, step, member, row);
        std::ranges::copy(isNamed.text == "AND" ? isNamed.operands : sql::Exprs{isNamed},
                          std::back_inserter(conditions));
    }
    if (sql::Exprs names; hasTags && !node.alternatives.empty()) {
        for (const schema::NameTest& name : node.alternatives)
            names.push_back(hasName(name, step, member, row));
        conditions.push_back(sql::anyOf(std::move(names)));
    }
    for (const std::size_t position : node.positions) {
        if (isInlined && position > 1)
            conditions.push_back(sql::integer(0));
        else if (!isInlined)
            conditions.push_back(position == language::Position::last
                                     ? isLast(step, member, row)
                                     : sql::equal(own(Kind::Position), number(position)));
    }
    return conditions;
}

sql::Expr SourceSteps::isLast(NodeId step, MemberId member, const sql::Source& row)
{
    const sql::Source next = sql::table(row.table, row.alias + "$next");
    sql::Select successor{.from = {next}};
    for (const Kind kind : {Kind::Parent, Kind::Tag, Kind::Namespace, Kind::Position}) {
        if ((kind != Kind::Tag && kind != Kind::Namespace) || m_layout.tableOf(member).hasTags)
            successor.where.push_back(
                sql::equal(memberField(step, member, next, kind),
                           sql::plus(memberField(step, member, row, kind), kind == Kind::Position ? 1 : 0)));
    }
    return sql::negation(sql::exists(std::move(successor)));
}

std::optional<sql::Select> SourceSteps::nodesOf(NodeId step) const
{
    if (m_starts.contains(step))
        return m_starts.at(step).nodes;
    const Step& node = m_pattern.nodes[step];
    if (step == Pattern::document || node.axis != Axis::Child || !m_seats[step].united.contains(Kind::Node) ||
        !nodesOf(node.parent))
        return std::nullopt;
    const sql::Source united = sql::table(tableOf(step));
    return sql::Select{.outputs = {{united["node"], "node", sql::ColumnType::Id}}, .from = {united}};
}

Procedure SourceSteps::unions()
{
    Procedure program;
    for (NodeId step = 1; step < m_seats.size(); ++step) {
        const Seats& seats = m_seats[step];
        if (seats.united.empty())
            continue;
        sql::CreateTable definition{tableOf(step)};
        std::ranges::transform(seats.united, std::back_inserter(definition.columns), unitedColumn);
        program.create(definition);
        for (const MemberId member : seats.members) {
            const sql::Source row = sql::table(m_layout.tableOf(member).name);
            sql::Select rows{.from = {row}, .where = memberFilters(step, member, row)};
            // A loop must not pay for all the nodes that lie outside it.
            const Step& node = m_pattern.nodes[step];
            if (std::optional<sql::Select> given =
                    node.axis == Axis::Child ? nodesOf(node.origin ? step : node.parent) : std::nullopt) {
                rows.from.insert(rows.from.begin(), sql::derived(std::move(*given), "given$nodes"));
                rows.where.push_back(sql::equal(memberField(step, member, row, node.origin ? Kind::Node : Kind::Parent),
                                                rows.from.front()["node"]));
            }
            for (const Kind kind : seats.united)
                rows.outputs.push_back({memberField(step, member, row, kind), unitedColumn(kind).name});
            program.insert(definition.table, std::move(rows));
        }
    }
    return program;
}

} // namespace espalier::exchange
