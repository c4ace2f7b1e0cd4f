#include "relational/sql_printer.h"

#include "base/text_tools.h"

#include <algorithm>
#include <array>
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
    return sign == "OR" || sign == "ORDER BY" ? 1
           : sign == "AND"                    ? 2
           : sign == "+" || sign == "-"       ? 5
           : sign == "*" || sign == "/"       ? 6
           : sign == "||"                     ? 7
                                              : 4;
}

/// Whether a function call could stand in its place.
bool isComputed(const Expr& expression)
{
    return expression.kind == Kind::Call || expression.kind == Kind::Case || expression.kind == Kind::Exists ||
           expression.kind == Kind::Switch || (expression.kind == Kind::Infix && expression.text != "ORDER BY") ||
           (expression.kind == Kind::Prefix && expression.text == "NOT");
}

/// Whether its parts are computed for other rows than it is itself.
bool hasOwnRows(const Expr& expression)
{
    constexpr std::array<std::string_view, 6> aggregates{"count", "min", "max", "sum", "group_concat", gatherFunction};
    return expression.query || expression.kind == Kind::Running ||
           (expression.kind == Kind::Call && std::ranges::count(aggregates, expression.text) > 0);
}

std::string_view spelling(ColumnType type, Dialect dialect)
{
    const bool isSqlite = dialect == Dialect::Sqlite;
    switch (type) {
    case ColumnType::Key: return isSqlite ? " INTEGER PRIMARY KEY" : " bigint";
    case ColumnType::Id: return isSqlite ? " INTEGER" : " bigint";
    case ColumnType::Text: return isSqlite ? " TEXT" : " text COLLATE \"C\"";
    case ColumnType::Values: return " espalier$value[]";
    case ColumnType::Value: break;
    }
    return isSqlite ? "" : " espalier$value";
}

/// PostgreSQL cuts long names short, and has some of its own for columns and tables.
std::string postgresName(std::string_view name)
{
    constexpr std::size_t longest = 63;
    constexpr std::array<std::string_view, 6> systemColumns{"tableoid", "xmin", "xmax", "cmin", "cmax", "ctid"};
    if (name.size() <= longest && !name.starts_with("pg_") && std::ranges::count(systemColumns, name) == 0)
        return std::string(name);
    const std::string mark = '$' + std::to_string(std::hash<std::string_view>()(name));
    std::size_t kept = std::min(name.size(), longest - mark.size());
    while (kept < name.size() && isUtf8Continuation(name[kept]))
        --kept;
    return std::string(name.substr(0, kept)) + mark;
}

/// The shell reads a script by lines, and would drop a carriage return.
std::string onOneLine(std::string_view text)
{
    const auto isControl = [](unsigned char c) { return c < ' '; };
    std::vector<std::string> parts;
    do {
        const bool startsWithControl = !text.empty() && isControl(text.front());
        const auto plain = static_cast<std::size_t>(std::ranges::find_if(text, isControl) - text.begin());
        parts.push_back(startsWithControl ? "char(" + std::to_string(text.front()) + ')'
                                          : inMarks(text.substr(0, plain), '\''));
        text.remove_prefix(startsWithControl ? 1 : plain);
    } while (!text.empty());
    return parts.size() > 1 ? '(' + joined(parts, " || ") + ')' : joined(parts, " || ");
}

class Printer {
public:
    enum class Layout { Listing, Script, OneLine };

    /// Without `parameters`, strings are written out.
    Printer(std::vector<std::string>* parameters, Dialect dialect, Layout layout = Layout::Listing)
        : m_parameters(parameters), m_dialect(dialect), m_layout(layout)
    {
    }

    /// In a script, what is short enough stands on one line.
    std::string fitted(const auto& statement)
    {
        if (m_layout != Layout::Script)
            return (*this)(statement);
        std::string text = Printer(nullptr, m_dialect, Layout::OneLine)(statement);
        return text.size() <= scriptWidth ? text : (*this)(statement);
    }

    std::string operator()(const Select& query)
    {
        std::vector<std::string> outputs;
        for (const Output& output : query.outputs) {
            const bool isNamed =
                output.name.empty() || (output.value.kind == Kind::Column && output.value.text == output.name);
            outputs.push_back(expression(output.value) + (isNamed ? "" : " AS " + name(output.name)));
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
        for (const Column& each : create.columns) {
            columns.push_back(name(each.name).append(spelling(each.type, m_dialect)));
            if (!each.references.empty())
                columns.back() += ' ' + foreignKeyTo(each.references);
            // The names that PostgreSQL would choose, such as book_pkey, could be those of later tables.
            if (each.type == ColumnType::Key && m_dialect == Dialect::Postgres) {
                columns.back() += " CONSTRAINT " + name(create.table + " key") +
                                  " PRIMARY KEY GENERATED BY DEFAULT AS IDENTITY (SEQUENCE NAME " +
                                  name(create.table + " numbers") + ')';
            }
        }
        const std::string kind = m_dialect == Dialect::Postgres ? "UNLOGGED " : isScript() ? "TEMP " : "";
        return "CREATE " + kind + "TABLE " + name(create.table) + " (" + wrapped(columns) + ')';
    }

    std::string operator()(const CreateIndex& create)
    {
        // An index cannot have parameters. Its name is its definition, so that it is made once.
        const std::string keys =
            Printer(nullptr, m_dialect, isScript() ? Layout::OneLine : Layout::Listing).list(create.keys);
        return "CREATE INDEX IF NOT EXISTS " + name(create.table + " by " + keys) + " ON " + name(create.table) + " (" +
               keys + ')';
    }

    std::string operator()(const DropTable& drop) { return "DROP TABLE IF EXISTS " + name(drop.table); }

    std::string operator()(const Insert& insert)
    {
        Select rows = insert.rows;
        std::vector<std::string> columns;
        for (Output& output : rows.outputs)
            columns.push_back(name(std::exchange(output.name, {})));
        return "INSERT INTO " + name(insert.table) + " (" + wrapped(columns) + ')' + line() + fitted(rows);
    }

    std::string operator()(const Update& update)
    {
        std::vector<std::string> assignments;
        for (const Output& each : update.assignments)
            assignments.push_back(name(each.name) + " = " + expression(each.value));
        std::string text = "UPDATE " + name(update.table) + line() + "SET " + wrapped(assignments);
        text += from(update.from);
        return text + conditions("WHERE", update.where);
    }

    std::string operator()(const Delete& removal)
    {
        return "DELETE FROM " + name(removal.table) + conditions("WHERE", removal.where);
    }

    std::string expression(const Expr& e, int context = 0)
    {
        if (m_dialect != Dialect::Sqlite || isScript() || !isComputed(e))
            return inContext(e, context);
        if (!m_keptParts) {
            std::string parts;
            m_keptParts = &parts;
            m_outermostLevel = m_level;
            const std::string rest = inContext(e, context);
            m_keptParts = nullptr;
            return parts.empty() ? rest : "CASE" + parts + " ELSE " + rest + " END";
        }
        // Each level takes up to five of the hundred places on the parser's stack.
        constexpr std::size_t deepest = 12;
        const std::size_t room = hasOwnRows(e) ? deepest / 2 : deepest;
        if (m_level < std::max(room, m_outermostLevel + 2))
            return inContext(e, context);
        const std::size_t level = std::exchange(m_level, m_outermostLevel);
        const std::string part = inContext(e, 0);
        m_level = level;
        const std::string number = std::to_string(++m_keptCount);
        *m_keptParts += " WHEN " + std::string(keepFunction) + '(' + number + ", " + part + ") THEN NULL";
        return std::string(keptFunction) + '(' + number + ')';
    }

private:
    static constexpr std::size_t scriptWidth = 112;

    [[nodiscard]] bool isScript() const { return m_layout != Layout::Listing; }

    std::string inContext(const Expr& e, int context)
    {
        std::string* const keptParts = std::exchange(m_keptParts, hasOwnRows(e) ? nullptr : m_keptParts);
        const std::size_t outermostLevel = m_outermostLevel;
        const int own = precedence(e);
        ++m_level;
        const std::string text = bare(e, own);
        --m_level;
        m_keptParts = keptParts;
        m_outermostLevel = outermostLevel;
        return own <= context ? '(' + text + ')' : text;
    }

    [[nodiscard]] std::string name(std::string_view plain) const { return identifier(plain, m_dialect); }

    std::string bare(const Expr& e, int own)
    {
        switch (e.kind) {
        case Kind::Null: return "NULL";
        case Kind::Integer: return std::to_string(e.number);
        case Kind::Text: return isScript() ? onOneLine(e.text) : literal(e.text);
        case Kind::Column: return (e.alias.empty() ? "" : name(e.alias) + '.') + name(e.text);
        case Kind::Infix: return chain(e.operands, ' ' + e.text + ' ', own);
        case Kind::Prefix: return e.text + ' ' + expression(e.operands.front(), own + 1);
        case Kind::Postfix: return expression(e.operands.front(), own) + ' ' + e.text;
        case Kind::Call: return e.text + '(' + arguments(e) + ')';
        case Kind::Case: return "CASE" + branches(e.operands);
        case Kind::Switch: {
            const std::string subject = expression(e.operands.front());
            return "CASE " + subject + branches(std::span(e.operands).subspan(1));
        }
        case Kind::RowNumber: {
            const Exprs partition(e.operands.begin(), e.operands.begin() + e.number);
            const Exprs order(e.operands.begin() + e.number, e.operands.end());
            return "row_number() OVER (" + (partition.empty() ? "" : "PARTITION BY " + list(partition) + ' ') +
                   (order.empty() ? "" : "ORDER BY " + list(order)) + ')';
        }
        case Kind::Exists: return "EXISTS " + nested(*e.query);
        case Kind::Subquery: return nested(*e.query);
        case Kind::Parameter: return "?";
        case Kind::Keyword: return e.text;
        case Kind::Running:
            return e.text + '(' + expression(e.operands[0]) + ") OVER (" +
                   (e.operands.size() > 2 ? "PARTITION BY " + expression(e.operands[2]) + ' ' : "") + "ORDER BY " +
                   expression(e.operands[1]) + ')';
        }
        return {};
    }

    /// SQLite takes 127 arguments, so a long coalesce() goes in groups.
    std::string arguments(const Expr& call)
    {
        constexpr std::ptrdiff_t most = 100;
        if (call.text == "count" && call.operands.empty())
            return "*";
        if (call.text != "coalesce" || std::ssize(call.operands) <= most)
            return list(call.operands);
        Exprs groups;
        for (auto next = call.operands.begin(); next != call.operands.end();) {
            const auto first = std::exchange(next, next + std::min(most, call.operands.end() - next));
            groups.push_back(coalesce({first, next}));
        }
        return arguments(sql::call(call.text, std::move(groups)));
    }

    std::string literal(const std::string& text)
    {
        if (!m_parameters)
            return inMarks(text, '\'');
        const auto number = std::ranges::find(*m_parameters, text) - m_parameters->begin();
        if (static_cast<std::size_t>(number) == m_parameters->size())
            m_parameters->push_back(text);
        return (m_dialect == Dialect::Sqlite ? '?' : '$') + std::to_string(number + 1);
    }

    /// SQLite counts a long chain as a deep tree, and has a limit on depth, so a long one goes in groups.
    std::vector<std::string> linksOf(std::span<const Expr> operands, const std::string& sign, int own)
    {
        constexpr std::size_t longest = 100;
        std::vector<std::string> parts;
        const std::size_t stride = operands.size() > longest ? longest : 1;
        for (std::size_t i = 0; i < operands.size(); i += stride) {
            parts.push_back(operands.size() > longest
                                ? '(' + chain(operands.subspan(i, std::min(longest, operands.size() - i)), sign, own) +
                                      ')'
                                : expression(operands[i], own));
        }
        return parts;
    }

    std::string chain(std::span<const Expr> operands, const std::string& sign, int own)
    {
        return joined(linksOf(operands, sign, own), sign);
    }

    std::string branches(std::span<const Expr> parts)
    {
        std::string text;
        for (std::size_t i = 0; i < parts.size(); ++i)
            text += (i % 2 == 1 ? " THEN " : i + 1 < parts.size() ? " WHEN " : " ELSE ") + expression(parts[i]);
        return text + " END";
    }

    std::string nested(const Select& query)
    {
        ++m_depth;
        const std::string text = fitted(query);
        const std::string start = isScript() && text.find('\n') == std::string::npos ? "(" : '(' + line();
        --m_depth;
        return start + text + ')';
    }

    std::string from(const std::vector<Source>& sources)
    {
        std::vector<std::string> parts;
        for (const Source& source : sources) {
            // CROSS JOIN is how SQLite is told to keep the order.
            std::string& text = parts.emplace_back(parts.empty()       ? "FROM "
                                                   : source.isOptional ? "LEFT JOIN "
                                                                       : "CROSS JOIN ");
            text += source.query ? nested(*source.query) : name(source.table);
            if (!source.arguments.empty())
                text += '(' + list(source.arguments) + ')';
            if (source.alias != source.table)
                text += " AS " + name(source.alias);
            if (!source.on.empty())
                text += " ON " + expression(allOf(source.on));
        }
        return parts.empty() ? "" : line() + stacked(parts, "", "  ");
    }

    std::string conditions(const std::string& keyword, const Exprs& all)
    {
        if (all.empty())
            return "";
        std::vector<std::string> parts = linksOf(all, line() + "  AND ", all.size() > 1 ? 2 : 0);
        for (std::string& part : parts)
            part.insert(0, &part == parts.data() ? keyword + ' ' : "AND ");
        return line() + stacked(parts, "", "  ");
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
        return oneLine.size() <= width ? oneLine : stacked(parts, ",", "    ");
    }

    /// Each part on a line of its own, or in a script as many as fit.
    [[nodiscard]] std::string stacked(const std::vector<std::string>& parts, const std::string& mark,
                                      const std::string& indent) const
    {
        constexpr std::size_t width = 96;
        std::string text = parts.front();
        for (const std::string& part : std::span(parts).subspan(1)) {
            const auto used = [&] { return text.size() - (text.rfind('\n') + 1); };
            const bool fits = m_layout == Layout::OneLine || (isScript() && used() + part.size() <= width);
            text.append(mark).append(fits ? " " : line() + indent).append(part);
        }
        return text;
    }

    [[nodiscard]] std::string line() const
    {
        return m_layout == Layout::OneLine ? " " : '\n' + std::string(m_depth * 4, ' ');
    }

    std::vector<std::string>* m_parameters;
    Dialect m_dialect;
    Layout m_layout;
    std::size_t m_depth = 0; ///< Of subqueries.
    std::size_t m_level = 0; ///< Of expressions.
    /// Of the outermost expression that is computed for the same rows as the one at hand.
    std::size_t m_outermostLevel = 0;
    std::string* m_keptParts = nullptr;
    std::size_t m_keptCount = 0;
};

} // namespace

Prepared prepare(const Statement& statement, Dialect dialect)
{
    Prepared prepared;
    prepared.text = std::visit(Printer(&prepared.parameters, dialect), statement);
    return prepared;
}

std::string print(const Statement& statement, Dialect dialect)
{
    return std::visit(Printer(nullptr, dialect), statement);
}

std::string print(const Expr& expression)
{
    return Printer(nullptr, Dialect::Sqlite).expression(expression);
}

std::string printForScript(const Statement& statement)
{
    Printer printer(nullptr, Dialect::Sqlite, Printer::Layout::Script);
    return std::visit([&](const auto& each) { return printer.fitted(each); }, statement);
}

std::string printForScript(const Expr& expression)
{
    return Printer(nullptr, Dialect::Sqlite, Printer::Layout::Script).expression(expression);
}

std::string foreignKeyTo(std::string_view table)
{
    return "REFERENCES " + identifier(table) + " (node) ON DELETE CASCADE";
}

std::string identifier(std::string_view name, Dialect dialect)
{
    if (dialect == Dialect::Postgres)
        return inMarks(postgresName(name), '"');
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
