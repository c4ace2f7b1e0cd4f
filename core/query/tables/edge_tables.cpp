#include "query/tables/edge_tables.h"

namespace espalier::query {

NodeId EdgeTables::holderOf(NodeId node) const
{
    const bool hasTable = m_form == Form::Binary
                              ? !tree()[node].isAttribute()
                              : node == SchemaTree::root || tree()[node].repeats || tree().isHead(node);
    return hasTable ? node : holderOf(tree()[node].parent);
}

NodeId EdgeTables::above(NodeId node) const
{
    return m_form == Form::Binary ? tree().owner(node) : tree()[node].parent;
}

std::string EdgeTables::wordFor(NodeId node, const sql::NamePool& taken) const
{
    const std::string word = tree().wordFor(node);
    const bool isFree = taken.isFree(word) && !tree()[node].isGroup();
    return isFree ? word : tree().wordFor(tree().owner(node)) + '_' + word;
}

std::string EdgeTables::want(const Field& field)
{
    const NodeId holder = holderOf(field.node);
    Table& table = m_tables[holder];
    if (table.word.empty()) {
        table.word = m_names.take(wordFor(holder, m_names));
        want({holder});
    }
    if (const auto known = table.columns.find(field); known != table.columns.end())
        return known->second.name;

    const auto named = [&](const std::string& own, const std::string& suffix) {
        return field.node == holder ? own : table.names.take(wordFor(field.node, table.names) + suffix);
    };
    sql::Column column{{}, sql::ColumnType::Id};
    switch (field.kind) {
    case Field::Kind::Node:
        column = {named("node", "_node"), field.node == holder ? sql::ColumnType::Key : sql::ColumnType::Id};
        break;
    case Field::Kind::Parent: column.name = "parent"; break;
    case Field::Kind::Value: column = {named("value", ""), sql::ColumnType::Text}; break;
    case Field::Kind::Position: column = {named("position", "_position"), sql::ColumnType::Text}; break;
    case Field::Kind::Ancestor: column.name = table.names.take("scope"); break;
    case Field::Kind::Last:
        column.name = table.names.take(field.node == holder ? "last" : tree().wordFor(field.node) + "_last");
        break;
    case Field::Kind::Root: column.name = table.names.take("root"); break;
    case Field::Kind::FileName: column = {table.names.take("file"), sql::ColumnType::Text}; break;
    case Field::Kind::Names:
        column = {table.names.take(tree().wordFor(field.node) + "_names"), sql::ColumnType::Text};
        break;
    case Field::Kind::TypeName: column = {table.names.take("type"), sql::ColumnType::Text}; break;
    case Field::Kind::TextBefore: column = {table.names.take("text_before"), sql::ColumnType::Text}; break;
    case Field::Kind::TextAtEnd: column = {table.names.take("text_at_end"), sql::ColumnType::Text}; break;
    }
    return (table.columns[field] = column).name;
}

sql::CreateTable EdgeTables::Table::definition() const
{
    sql::CreateTable create{name()};
    for (const auto& [field, column] : columns)
        create.columns.push_back(column);
    return create;
}

} // namespace espalier::query
