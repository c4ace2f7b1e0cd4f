#include "query/tables/inline_reader.h"

#include "storage/inline/markup.h"

namespace espalier::query {

using Stored = storage::Field::Kind;

InlineElement InlineReader::open(const Home& home, bool isOptional)
{
    const std::string& table = m_layout.tableOf(home.member).name;
    const InlineElement element{home, m_aliases.take(table)};
    sql::Exprs tests;
    if (home.tag) {
        tests = {sql::equal(column(element, Stored::Tag), sql::string(home.tag->local)),
                 sql::equal(column(element, Stored::Namespace), sql::string(home.tag->uri))};
    }
    sql::Source& source = select.from.emplace_back(sql::table(table, element.alias));
    source.isOptional = isOptional;
    std::ranges::move(tests, std::back_inserter(isOptional ? source.on : select.where));
    return element;
}

InlineElement InlineReader::scan(const Home& home, const Homes& parents)
{
    const InlineElement element = open(home, false);
    if (m_layout[home.member].holder)
        select.where.push_back(sql::isPresent(number(element)));
    if (m_layout[home.member].holder || parents.empty())
        m_projection.wantRows(home.member);
    for (const Home& parent : m_layout[home.member].holder ? Homes() : parents)
        m_projection.wantRows(home.member, parent.member);
    return element;
}

InlineElement InlineReader::childOf(const InlineElement& parent, const Home& home)
{
    if (m_layout[home.member].holder)
        return {home, parent.alias};
    const InlineElement child = open(home, true);
    m_projection.wantRows(home.member, parent.home.member);
    select.from.back().on.push_back(sql::equal(parentOf(child), number(parent)));
    return child;
}

InlineElement InlineReader::numbered(const sql::Expr& number, const Home& home)
{
    const InlineElement element = open(home, true);
    m_projection.wantRows(home.member);
    select.from.back().on.push_back(sql::equal(this->number(element), number));
    return element;
}

sql::Source InlineReader::join(const std::string& table, const std::function<sql::Exprs(const sql::Source&)>& on)
{
    sql::Source source = sql::table(table, m_aliases.take(table.substr(table.find_last_of("$_") + 1)));
    source.isOptional = !select.from.empty();
    (source.isOptional ? source.on : select.where) = on(source);
    return select.from.emplace_back(std::move(source));
}

sql::Expr InlineReader::read(const InlineElement& element, const storage::Field& field)
{
    return sql::column(element.alias, m_projection.want(field));
}

sql::Expr InlineReader::column(const InlineElement& element, Stored kind)
{
    return read(element, {element.home.member, kind});
}

sql::Expr InlineReader::parentOf(const InlineElement& element)
{
    const std::optional<storage::MemberId> holder = m_layout[element.home.member].holder;
    return read(element, {holder.value_or(element.home.member), holder ? Stored::Node : Stored::Parent});
}

sql::Expr InlineReader::attribute(const InlineElement& element, const xml::Name& name, bool marksNames)
{
    const schema::Shape& shape = m_layout.shapeOf(element.home.member);
    const bool isDeclared = storage::attributeIndex(shape, name.uri, name.local).has_value();
    if (!isDeclared && !shape.hasOtherAttributes && name.uri != xml::xsiNamespace)
        return sql::null();
    if (isDeclared || m_client == SqlClient::Espalier)
        return read(element, {element.home.member, Stored::Attribute, name.local, name.uri, marksNames});
    return join(storage::markupTable().table, [&](const sql::Source& markup) {
        const sql::Expr colon = sql::call("instr", {markup["name"], sql::string(":")});
        return sql::Exprs{
            sql::equal(markup["element"], number(element)), sql::equal(markup["kind"], sql::string("attribute")),
            sql::equal(markup["namespace"], sql::string(name.uri)),
            sql::equal(sql::call("substr", {markup["name"], sql::plus(colon, 1)}), sql::string(name.local))};
    })["value"];
}

/// A stored file has no defaults of elements, and no column for the text of one that holds none itself.
sql::Expr InlineReader::storedText(const InlineElement& element, NodeId node)
{
    const schema::Shape& shape = m_layout.shapeOf(element.home.member);
    if (shape.holdsText) {
        const sql::Expr text = column(element, Stored::Text);
        const std::optional<std::string> preset = m_tree.defaultOf(node);
        return preset ? sql::when({sql::equal(text, sql::string(""))}, sql::string(*preset), text) : text;
    }
    sql::Expr text = sql::string("");
    if (!shape.children.empty()) {
        gathered.insert(node);
        const sql::Source piece = sql::table(textPiecesTable, "piece$");
        const sql::Source ordered =
            sql::derived({.outputs = {{piece["value"]}},
                          .from = {piece},
                          .where = {sql::infix(">=", {piece["follows"], number(element)}),
                                    sql::infix("<=", {piece["follows"], column(element, Stored::Last)}),
                                    sql::infix(">=", {piece["element"], number(element)})},
                          .orderBy = {piece["follows"], piece["position"]}},
                         "pieces$");
        text = sql::coalesce(
            {sql::subquery({.outputs = {{sql::call("group_concat", {ordered["value"], text})}}, .from = {ordered}}),
             text});
    }
    sql::Exprs hasValue{sql::isPresent(number(element))};
    if (m_tree.isNillable(node)) {
        const sql::Expr nil = attribute(element, {std::string(xml::xsiNamespace), "nil"}, false);
        hasValue.push_back(sql::infix("NOT GLOB", {sql::coalesce({nil, sql::string("")}), sql::string("*[t1]*")}));
    }
    return sql::when(std::move(hasValue), std::move(text));
}

sql::Expr InlineReader::value(const InlineElement& element, NodeId node, bool marksNames)
{
    const TreeNode& at = m_tree[node];
    if (m_client == SqlClient::Espalier) {
        return at.isAttribute()
                   ? attribute(element, at.name, marksNames)
                   : read(element, {.member = element.home.member, .kind = Stored::Text, .marksNames = marksNames});
    }
    sql::Expr spelt = at.isAttribute() ? attribute(element, at.name, false) : storedText(element, node);
    if (at.isAttribute() && at.attribute->defaultValue &&
        !storage::attributeIndex(m_layout.shapeOf(element.home.member), at.name.uri, at.name.local))
        spelt = sql::coalesce(
            {spelt, sql::when({sql::isPresent(number(element))}, sql::string(*at.attribute->defaultValue))});
    // The file does not say which declarations of prefixes are in scope at an element.
    return marksNames ? sql::call("espalier_with_namespaces", {std::move(spelt), number(element)}) : spelt;
}

} // namespace espalier::query
