#include "relational/sql_printer.h"

#include "base/text_tools.h"

#include <algorithm>
#include <span>
#include <sqlite3.h>
#include <utility>

namespace espalier::sql {
namespace {

using Kind = Expr::Kind;

std::string inMarks(std::string_view text, char mark)
{
    std::string result(1, mark);
    for (const char c : text)
        result.append(c == mark ? 2 : 1, c);
    return result + mark;
}

int precedence(const Expr& expression)
{
    if (expression.kind == Kind::Prefix)
        return 3;
    if (expression.kind == Kind::Postfix)
        return 4;
    if (expression.kind != Kind::Infix)
        return 8;
    const std::string& sign = expression.text;
    return sign == "OR"                 ? 1
           : sign == "AND"              ? 2
           : sign == "+" || sign == "-" ? 5
           : sign == "*" || sign == "/" ? 6
           : sign == "||"               ? 7
                                        : 4;
}

std::string_view spelling(ColumnType type)
{
    switch (type) {
    case ColumnType::Key: return " INTEGER PRIMARY KEY";
    case ColumnType::Id: return " INTEGER";
    case ColumnType::Text: return " TEXT";
    case ColumnType::Value: break;
    }
    return "";
}

class Printer {
public:
    /// Without `parameters`, strings are written out.
    explicit Printer(std::vector<std::string>* parameters) : m_parameters(parameters) {}

    std::string operator()(const Select& query)
    {
        std::vector<std::string> outputs;
        for (const Output& output : query.outputs) {
            const bool isNamed =
                output.name.empty() || (output.value.kind == Kind::Column && output.value.text == output.name);
            outputs.push_back(expression(output.value) + (isNamed ? "" : " AS " + identifier(output.name)));
        }
        std::string text =
            (query.distinct ? "SELECT DISTINCT " : "SELECT ") + (outputs.empty() ? "1" : wrapped(outputs));
        text += from(query.from) + conditions("WHERE", query.where);
        if (!query.groupBy.empty())
            text += line() + "GROUP BY " + list(query.groupBy);
        text += conditions("HAVING", query.having);
        if (!query.orderBy.empty())
            text += line() + "ORDER BY " + list(query.orderBy);
        if (query.limit)
            text += line() + "LIMIT " + std::to_string(*query.limit) +
                    (query.offset > 0 ? " OFFSET " + std::to_string(query.offset) : "");
        return text;
    }

    std::string operator()(const CreateTable& create)
    {
        std::vector<std::string> columns;
        for (const Column& each : create.columns)
            columns.push_back(identifier(each.name).append(spelling(each.type)));
        return "CREATE TABLE " + identifier(create.table) + " (" + wrapped(columns) + ')';
    }

    std::string operator()(const CreateIndex& create)
    {
        // An index cannot have parameters. Its name is its definition, so that it is made once.
        const std::string keys = Printer(nullptr).list(create.keys);
        return "CREATE INDEX IF NOT EXISTS " + identifier(create.table + " by " + keys) + " ON " +
               identifier(create.table) + " (" + keys + ')';
    }

    std::string operator()(const DropTable& drop) { return "DROP TABLE IF EXISTS " + identifier(drop.table); }

    std::string operator()(const Insert& insert)
    {
        Select rows = insert.rows;
        std::vector<std::string> columns;
        for (Output& output : rows.outputs)
            columns.push_back(identifier(std::exchange(output.name, {})));
        return "INSERT INTO " + identifier(insert.table) + " (" + wrapped(columns) + ')' + line() + (*this)(rows);
    }

    std::string operator()(const Update& update)
    {
        std::vector<std::string> assignments;
        for (const Output& each : update.assignments)
            assignments.push_back(identifier(each.name) + " = " + expression(each.value));
        std::string text = "UPDATE " + identifier(update.table) + line() + "SET " + wrapped(assignments);
        text += from(update.from);
        return text + conditions("WHERE", update.where);
    }

    std::string operator()(const Delete& removal)
    {
        return "DELETE FROM " + identifier(removal.table) + conditions("WHERE", removal.where);
    }

    std::string expression(const Expr& e, int context = 0)
    {
        const int own = precedence(e);
        return own <= context ? '(' + bare(e, own) + ')' : bare(e, own);
    }

private:
    std::string bare(const Expr& e, int own)
    {
        switch (e.kind) {
        case Kind::Null: return "NULL";
        case Kind::Integer: return std::to_string(e.number);
        case Kind::Text: return literal(e.text);
        case Kind::Column: return (e.alias.empty() ? "" : identifier(e.alias) + '.') + identifier(e.text);
        case Kind::Infix: return chain(e.operands, ' ' + e.text + ' ', own);
        case Kind::Prefix: return e.text + ' ' + expression(e.operands.front(), own + 1);
        case Kind::Postfix: return expression(e.operands.front(), own) + ' ' + e.text;
        case Kind::Call: return e.text + '(' + (e.text == "count" && e.operands.empty() ? "*" : list(e.operands)) + ')';
        case Kind::Case: return choice(e.operands);
        case Kind::Exists: return "EXISTS " + nested(*e.query);
        case Kind::Subquery: return nested(*e.query);
        case Kind::Parameter: return "?";
        }
        return {};
    }

    std::string literal(const std::string& text)
    {
        if (!m_parameters)
            return inMarks(text, '\'');
        const auto number = std::ranges::find(*m_parameters, text) - m_parameters->begin();
        if (static_cast<std::size_t>(number) == m_parameters->size())
            m_parameters->push_back(text);
        return '?' + std::to_string(number + 1);
    }

    /// SQLite counts a long chain as a deep tree, and has a limit on depth, so a long one goes in groups.
    std::string chain(std::span<const Expr> operands, const std::string& sign, int own)
    {
        constexpr std::size_t longest = 100;
        std::vector<std::string> parts;
        for (std::size_t i = 0; i<operands.size(); i += operands.size()> longest ? longest : 1) {
            parts.push_back(operands.size() > longest
                                ? '(' + chain(operands.subspan(i, std::min(longest, operands.size() - i)), sign, own) +
                                      ')'
                                : expression(operands[i], own));
        }
        return joined(parts, sign);
    }

    std::string choice(const Exprs& parts)
    {
        std::string text = "CASE";
        for (std::size_t i = 0; i < parts.size(); ++i)
            text += (i % 2 == 1 ? " THEN " : i + 1 < parts.size() ? " WHEN " : " ELSE ") + expression(parts[i]);
        return text + " END";
    }

    std::string nested(const Select& query)
    {
        ++m_depth;
        const std::string start = '(' + line();
        std::string text = start + (*this)(query) + ')';
        --m_depth;
        return text;
    }

    std::string from(const std::vector<Source>& sources)
    {
        std::string text;
        for (const Source& source : sources) {
            // CROSS JOIN is how SQLite is told to keep the order.
            text += line() + (text.empty() ? "FROM " : source.isOptional ? "  LEFT JOIN " : "  CROSS JOIN ");
            text += source.query ? nested(*source.query) : identifier(source.table);
            if (!source.arguments.empty())
                text += '(' + list(source.arguments) + ')';
            if (source.alias != source.table)
                text += " AS " + identifier(source.alias);
            if (!source.on.empty())
                text += " ON " + expression(allOf(source.on));
        }
        return text;
    }

    std::string conditions(const std::string& keyword, const Exprs& all)
    {
        return all.empty() ? "" : line() + keyword + ' ' + chain(all, line() + "  AND ", all.size() > 1 ? 2 : 0);
    }

    std::string list(const Exprs& expressions)
    {
        std::vector<std::string> parts;
        for (const Expr& each : expressions)
            parts.push_back(expression(each));
        return joined(parts, ", ");
    }

    [[nodiscard]] std::string wrapped(const std::vector<std::string>& parts) const
    {
        constexpr std::size_t width = 90;
        const std::string oneLine = joined(parts, ", ");
        return oneLine.size() <= width ? oneLine : joined(parts, ',' + line() + "    ");
    }

    [[nodiscard]] std::string line() const { return '\n' + std::string(m_depth * 4, ' '); }

    std::vector<std::string>* m_parameters;
    std::size_t m_depth = 0;
};

} // namespace

Prepared prepare(const Statement& statement)
{
    Prepared prepared;
    prepared.text = std::visit(Printer(&prepared.parameters), statement);
    return prepared;
}

std::string print(const Statement& statement)
{
    return std::visit(Printer(nullptr), statement);
}

std::string print(const Expr& expression)
{
    return Printer(nullptr).expression(expression);
}

std::string identifier(std::string_view name)
{
    const auto isLetter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; };
    const bool isPlain = !name.empty() && isLetter(name.front()) &&
                         std::ranges::all_of(name, [&](char c) { return isLetter(c) || isDigit(c) || c == '$'; }) &&
                         sqlite3_keyword_check(name.data(), static_cast<int>(name.size())) == 0;
    return isPlain ? std::string(name) : inMarks(name, '"');
}

std::string comment(std::string_view text)
{
    std::string lines = "-- ";
    for (const char c : text)
        lines += c == '\n' || c == '\r' ? std::string("\n-- ") : std::string(1, c);
    return lines + '\n';
}

} // namespace espalier::sql
