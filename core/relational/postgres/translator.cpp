#include "relational/postgres/translator.h"

#include "relational/postgres/packing.h"

#include <algorithm>
#include <stdexcept>

namespace espalier::sql::postgres {
namespace {

using Kind = Expr::Kind;
using Tables = std::map<std::string, CreateTable>;

enum class Type { Unknown, Boolean, Integer, Text, Value };

struct Typed {
    Expr expression;
    Type type = Type::Unknown;
};

Type typeOf(ColumnType column)
{
    return column == ColumnType::Value ? Type::Value : column == ColumnType::Text ? Type::Text : Type::Integer;
}

Type commonType(const std::vector<Typed>& parts)
{
    Type common = Type::Unknown;
    for (const Typed& part : parts) {
        const bool mixesText = part.type == Type::Text ? common != Type::Unknown && common != Type::Text
                                                       : part.type != Type::Unknown && common == Type::Text;
        common = mixesText ? Type::Value : std::max(common, part.type);
    }
    return common == Type::Unknown ? Type::Value : common;
}

Expr suffixed(Expr operand, std::string words)
{
    return {.kind = Kind::Postfix, .text = std::move(words), .operands = {std::move(operand)}};
}

Expr cast(Expr operand, const std::string& type)
{
    return call("CAST", {suffixed(std::move(operand), "AS " + type)});
}

Expr converted(const Typed& typed, Type wanted)
{
    const Expr& e = typed.expression;
    if (typed.type == wanted)
        return e;
    if (typed.type == Type::Unknown) {
        return cast(e, wanted == Type::Boolean   ? "boolean"
                       : wanted == Type::Integer ? "bigint"
                       : wanted == Type::Text    ? "text"
                                                 : "espalier$value");
    }
    if (typed.type == Type::Boolean)
        return converted({cast(e, "integer"), Type::Integer}, wanted);
    switch (wanted) {
    case Type::Boolean: return differ(converted(typed, Type::Integer), integer(0));
    case Type::Integer: return typed.type == Type::Value ? call("espalier$label", {e}) : cast(e, "bigint");
    case Type::Text: return typed.type == Type::Value ? call("espalier$text", {e}) : cast(e, "text");
    default: return call(typed.type == Type::Text ? "espalier$constant" : "espalier$null", {e});
    }
}

Exprs converted(const std::vector<Typed>& parts, Type wanted)
{
    Exprs all;
    for (const Typed& part : parts)
        all.push_back(converted(part, wanted));
    return all;
}

bool isExtreme(const Expr& e)
{
    return e.kind == Kind::Call && e.operands.size() == 1 && (e.text == "min" || e.text == "max");
}

class Rewriter {
public:
    explicit Rewriter(const Tables& tables) : m_tables(tables) {}

    [[nodiscard]] bool callsClient() const { return m_callsClient; }

    Statement operator()(const Select& query)
    {
        constexpr std::size_t mostOutputs = 1600;
        auto [rows, types] = select(query, {});
        if (rows.outputs.size() <= mostOutputs)
            return rows;
        // The connection gives the members of an array as so many fields.
        Exprs values;
        for (std::size_t i = 0; i < types.size(); ++i)
            values.push_back(converted({rows.outputs[i].value, types[i]}, Type::Value));
        rows.outputs.resize(plainColumns);
        for (std::size_t i = plainColumns; i < values.size(); i += packSize)
            rows.outputs.push_back({pack(std::span(values).subspan(i, std::min(packSize, values.size() - i)))});
        return rows;
    }

    Statement operator()(const CreateTable& create) const { return packed(create); }
    Statement operator()(const DropTable& drop) const { return drop; }

    /// A B-tree cannot hold a long value, and joins on values are hash joins, so only the ids are indexed.
    Statement operator()(CreateIndex index) const
    {
        std::erase_if(index.keys, [&](const Expr& key) {
            return key.kind != Kind::Column || columnType(m_tables.at(index.table), key.text) != Type::Integer;
        });
        for (Expr& key : index.keys)
            key = stored(m_tables.at(index.table), key).expression;
        return index;
    }

    Statement operator()(const Insert& insert)
    {
        std::vector<Type> types;
        for (const Output& output : insert.rows.outputs)
            types.push_back(columnType(m_tables.at(insert.table), output.name));
        Select rows = select(insert.rows, types).first;
        rows.outputs = packedOutputs(m_tables.at(insert.table), rows.outputs, false);
        return Insert{insert.table, std::move(rows)};
    }

    Statement operator()(Update update)
    {
        m_scope.push_back(inScope(update.table, update.table));
        enter(update.from);
        for (Output& each : update.assignments)
            each.value = converted(typed(each.value), columnType(m_tables.at(update.table), each.name));
        update.assignments = packedOutputs(m_tables.at(update.table), update.assignments, true);
        update.where = conditions(update.where);
        return update;
    }

    Statement operator()(const Delete& removal)
    {
        m_scope.push_back(inScope(removal.table, removal.table));
        return Delete{removal.table, conditions(removal.where)};
    }

private:
    /// A table or a subquery under its alias.
    struct Visible {
        CreateTable table;
        bool isStored = false;
    };

    static std::size_t positionOf(const CreateTable& table, const std::string& name)
    {
        const auto found = std::ranges::find(table.columns, name, &Column::name);
        if (found == table.columns.end())
            throw std::logic_error("no column " + name + " in " + table.table);
        return static_cast<std::size_t>(found - table.columns.begin());
    }

    static Type columnType(const CreateTable& table, const std::string& name)
    {
        return typeOf(table.columns[positionOf(table, name)].type);
    }

    /// A column of a table on the server.
    static Typed stored(const CreateTable& table, const Expr& column)
    {
        const std::size_t position = positionOf(table, column.text);
        const Type type = typeOf(table.columns[position].type);
        return {position < plainColumns ? column : converted({unpacked(column.alias, position), Type::Value}, type),
                type};
    }

    /// With one output for each array that gets a value. Its other members are NULL, or stay as they are.
    static std::vector<Output> packedOutputs(const CreateTable& table, const std::vector<Output>& outputs,
                                             bool keepsOthers)
    {
        std::vector<Output> all;
        std::map<std::size_t, Exprs> packs; // By the position of their first member.
        for (const Output& output : outputs) {
            const std::size_t position = positionOf(table, output.name);
            if (position < plainColumns) {
                all.push_back(output);
                continue;
            }
            const std::size_t first = position - (position - plainColumns) % packSize;
            Exprs& members = packs[first];
            while (members.size() < std::min(packSize, table.columns.size() - first))
                members.push_back(keepsOthers ? unpacked(table.table, first + members.size()) : null());
            members[position - first] = converted({output.value, typeOf(table.columns[position].type)}, Type::Value);
        }
        for (const auto& [first, members] : packs)
            all.push_back({pack(members), packName(first)});
        return all;
    }

    [[nodiscard]] Visible inScope(const std::string& table, const std::string& alias) const
    {
        return {{alias, m_tables.at(table).columns}, true};
    }

    void enter(std::vector<Source>& sources)
    {
        for (Source& source : sources) {
            if (source.query) {
                auto [rows, types] = select(*source.query, {});
                CreateTable visible{source.alias};
                for (std::size_t i = 0; i < types.size(); ++i) {
                    visible.columns.push_back({rows.outputs[i].name, types[i] == Type::Value  ? ColumnType::Value
                                                                     : types[i] == Type::Text ? ColumnType::Text
                                                                                              : ColumnType::Id});
                }
                source.query = std::make_shared<const Select>(std::move(rows));
                m_scope.push_back({std::move(visible)});
            } else if (!source.arguments.empty()) {
                source.table = "espalier$each";
                source.arguments = converted(typed(source.arguments), Type::Text);
                m_scope.push_back({CreateTable{source.alias, {{"key", ColumnType::Id}, {"value"}}}});
            } else {
                m_scope.push_back(inScope(source.table, source.alias));
            }
            source.on = conditions(source.on.empty() && source.isOptional ? Exprs{integer(1)} : source.on);
        }
    }

    /// With the types of its outputs, which are the `wanted` ones if there are any, and never Boolean or Unknown.
    std::pair<Select, std::vector<Type>> select(Select query, const std::vector<Type>& wanted)
    {
        const std::size_t outerScope = m_scope.size();
        enter(query.from);
        const auto extreme = std::ranges::find_if(query.outputs, isExtreme, &Output::value);
        const std::optional<Expr> chooser = extreme == query.outputs.end() ? std::optional<Expr>() : extreme->value;
        std::vector<Type> types;
        for (Output& output : query.outputs) {
            Typed value = typed(output.value);
            if (chooser && output.value.kind == Kind::Column && std::ranges::count(query.groupBy, output.value) == 0)
                value.expression = fromRowOf(*chooser, value.expression);
            types.push_back(wanted.empty() ? std::max(commonType({value}), Type::Integer) : wanted[types.size()]);
            output.value = converted(value, types.back());
        }
        query.where = conditions(query.where);
        query.having = conditions(query.having);
        for (Expr& each : query.groupBy)
            each = typed(each).expression;
        for (Expr& each : query.orderBy)
            each = each.kind == Kind::Postfix && each.text == "DESC" ? typed(each).expression
                                                                     : suffixed(typed(each).expression, "NULLS FIRST");
        m_scope.resize(outerScope);
        return {std::move(query), std::move(types)};
    }

    /// Beside min() or max(), SQLite takes a column that is not grouped from the row that has that value.
    Expr fromRowOf(const Expr& extreme, const Expr& column)
    {
        const Expr order =
            suffixed(typed(extreme.operands.front()).expression, extreme.text == "min" ? "ASC" : "DESC NULLS LAST");
        return call("espalier$head", {call("array_agg", {infix("ORDER BY", {column, order})})});
    }

    Exprs conditions(const Exprs& all) { return converted(typed(all), Type::Boolean); }

    std::vector<Typed> typed(const Exprs& all)
    {
        std::vector<Typed> parts;
        for (const Expr& each : all)
            parts.push_back(typed(each));
        return parts;
    }

    Typed typed(const Expr& e)
    {
        switch (e.kind) {
        case Kind::Integer: return {e, Type::Integer};
        case Kind::Text: return {e, Type::Text};
        case Kind::Column: {
            const auto source = std::ranges::find(m_scope.rbegin(), m_scope.rend(), e.alias,
                                                  [](const Visible& each) { return each.table.table; });
            if (source == m_scope.rend())
                throw std::logic_error("no table " + e.alias);
            return source->isStored ? stored(source->table, e) : Typed{e, columnType(source->table, e.text)};
        }
        case Kind::Infix: return operation(e);
        case Kind::Prefix: return {negation(conditions(e.operands).front()), Type::Boolean};
        case Kind::Postfix: return {suffixed(typed(e.operands.front()).expression, e.text), Type::Boolean};
        case Kind::Call: return function(e);
        case Kind::Case: return choice(e);
        case Kind::Exists: return {exists(select(*e.query, {}).first), Type::Boolean};
        case Kind::Subquery: {
            auto [rows, types] = select(*e.query, {});
            return {subquery(std::move(rows)), types.front()};
        }
        case Kind::Running: return running(e);
        default: return {e};
        }
    }

    Typed running(Expr e)
    {
        const std::vector<Typed> parts = typed(e.operands);
        const Type type = parts.front().type == Type::Integer || e.text == "sum" ? Type::Integer : Type::Text;
        e.operands = converted(parts, type);
        if (type == Type::Integer)
            return {cast(std::move(e), "bigint"), type};
        for (Expr& operand : e.operands)
            operand = suffixed(std::move(operand), "COLLATE \"C\"");
        return {std::move(e), type};
    }

    Typed operation(const Expr& e)
    {
        const std::string& sign = e.text;
        std::vector<Typed> parts = typed(e.operands);
        if (sign == "AND" || sign == "OR")
            return {infix(sign, converted(parts, Type::Boolean)), Type::Boolean};
        if (sign == "||")
            return {infix(sign, converted(parts, Type::Text)), Type::Text};
        if (sign == "+" || sign == "-" || sign == "*")
            return {infix(sign, converted(parts, Type::Integer)), Type::Integer};
        if (sign == "IN")
            return {infix(sign, {converted(parts[0], parts[1].type), parts[1].expression}), Type::Boolean};

        // No id is as large as a constant's label, so beside an integer the label will do, and an index can serve.
        const bool hasInteger = std::ranges::count(parts, Type::Integer, &Typed::type) > 0;
        const bool hasText = std::ranges::count(parts, Type::Text, &Typed::type) > 0;
        const Type type = hasInteger && !hasText ? Type::Integer : commonType(parts);
        Exprs operands = converted(parts, type);
        if (sign == "IS" || sign == "IS NOT") {
            // IS NOT DISTINCT FROM would rule out a hash join.
            for (Expr& operand : operands)
                operand = coalesce({converted({operand, type}, Type::Value), call("espalier$null", {integer(-2)})});
            return {infix(sign == "IS" ? "=" : "<>", std::move(operands)), Type::Boolean};
        }
        if (type == Type::Text && sign != "=" && sign != "<>")
            operands.front() = suffixed(operands.front(), "COLLATE \"C\"");
        return {infix(sign, std::move(operands)), Type::Boolean};
    }

    Typed function(const Expr& e)
    {
        const std::string& name = e.text;
        const std::vector<Typed> parts = typed(e.operands);
        const Type common = commonType(parts);
        if (name == "count")
            return {call(name, converted(parts, common)), Type::Integer};
        if (name == "coalesce")
            return {coalesce(converted(parts, common)), common};
        if (name == gatherFunction) {
            const Expr separator = infix("ORDER BY", {call("chr", {integer('\x1F')}), parts.back().expression});
            return {call("string_agg", {call("espalier$member", {converted(parts.front(), Type::Value)}), separator}),
                    Type::Text};
        }
        if (name == "typeof")
            return {call("espalier$typeof", converted(parts, Type::Value)), Type::Text};
        if (name == "min" || name == "max") {
            const Type type = std::max(common, Type::Integer);
            const std::string own = parts.size() > 1      ? (name == "min" ? "least" : "greatest")
                                    : type == Type::Value ? "espalier$" + name
                                                          : name;
            return {call(own, converted(parts, type)), type};
        }
        if (parts.empty())
            return {call("nextval", {cast(string(name + "$counter"), "regclass")}), Type::Integer};
        m_callsClient = true;
        Exprs pieces{string(name)};
        for (const Typed& part : parts)
            pieces.push_back(call("espalier$argument", {converted(part, Type::Value)}));
        return {call("espalier$ask", {infix("||", std::move(pieces))}), Type::Value};
    }

    Typed choice(Expr e)
    {
        const std::vector<Typed> parts = typed(e.operands);
        const auto isCondition = [&](std::size_t i) { return i % 2 == 0 && i + 1 < parts.size(); };
        std::vector<Typed> results;
        for (std::size_t i = 0; i < parts.size(); ++i) {
            if (!isCondition(i))
                results.push_back(parts[i]);
        }
        const Type type = commonType(results);
        for (std::size_t i = 0; i < parts.size(); ++i)
            e.operands[i] = converted(parts[i], isCondition(i) ? Type::Boolean : type);
        return {std::move(e), type};
    }

    const Tables& m_tables;
    std::vector<Visible> m_scope; ///< The innermost are last.
    bool m_callsClient = false;
};

} // namespace

std::optional<Translator::Result> Translator::translate(const Statement& statement)
{
    if (const auto* create = std::get_if<CreateTable>(&statement))
        m_tables[create->table] = *create;
    Rewriter rewriter(m_tables);
    Statement rewritten = std::visit(rewriter, statement);
    if (const auto* index = std::get_if<CreateIndex>(&rewritten); index && index->keys.empty())
        return std::nullopt;
    return Result{std::move(rewritten), rewriter.callsClient()};
}

} // namespace espalier::sql::postgres
