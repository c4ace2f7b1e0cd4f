#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

/// SQL as trees. Only sql_printer turns them into text.
namespace espalier::sql {

struct Select;

struct Expr {
    enum class Kind {
        Null,
        Integer,
        Text,
        Column,
        Infix,
        Prefix,
        Postfix,
        Call,
        Case,
        Exists,
        Subquery,
        Parameter,
        Running, ///< An aggregate as a window function.
        RowNumber,
        Switch,
        Keyword
    };

    Kind kind = Kind::Null;
    std::string text;  ///< A string, or the name of a column, operator or function.
    std::string alias; ///< Of a column's table.
    std::int64_t number = 0;
    std::vector<Expr> operands;
    std::shared_ptr<const Select> query;

    bool operator==(const Expr&) const = default;
};

using Exprs = std::vector<Expr>;

/// A table in a FROM clause, or with `arguments` a table-valued function, or with `query` a subquery.
struct Source {
    std::string table;
    std::string alias;
    Exprs arguments;
    std::shared_ptr<const Select> query;
    bool isOptional = false; ///< A LEFT JOIN.
    Exprs on;

    [[nodiscard]] Expr operator[](std::string column) const;
};

enum class ColumnType {
    Key, ///< An INTEGER PRIMARY KEY.
    Id,
    Text,
    Value,  ///< Text for a constant, an integer for a labelled null.
    Values, ///< An array of those, which only PostgreSQL has.
};

struct Column {
    std::string name;
    ColumnType type = ColumnType::Value;
    std::string references; ///< Of a foreign key: the table whose key it holds. The row is deleted with that one.

    bool operator==(const Column&) const = default;
};

struct Output {
    Expr value;
    std::string name;
    ColumnType type = ColumnType::Value;
};

/// The sources are joined in the order in which they stand.
struct Select {
    bool distinct = false;
    std::vector<Output> outputs;
    std::vector<Source> from;
    Exprs where;
    Exprs groupBy;
    Exprs having;
    Exprs orderBy;
    std::optional<std::int64_t> limit;
    std::int64_t offset = 0;
};

struct CreateTable {
    std::string table;
    std::vector<Column> columns;
};

struct CreateIndex {
    std::string table;
    Exprs keys;
};

struct DropTable {
    std::string table;
};

/// Each output goes to the column of its name.
struct Insert {
    std::string table;
    Select rows;
};

/// In the expressions of an Update or a Delete, the table goes by its own name.
struct Update {
    std::string table;
    std::vector<Output> assignments;
    std::vector<Source> from;
    Exprs where;
};

struct Delete {
    std::string table;
    Exprs where;
};

using Statement = std::variant<Select, CreateTable, CreateIndex, DropTable, Insert, Update, Delete>;

Expr null();
Expr integer(std::int64_t number);
Expr string(std::string text);
Expr column(std::string alias, std::string name);
Expr infix(std::string sign, Exprs operands);
Expr call(std::string function, Exprs arguments = {});
Expr equal(Expr a, Expr b);
Expr differ(Expr a, Expr b);
Expr plus(Expr a, std::int64_t b);
Expr allOf(Exprs conditions);
Expr anyOf(Exprs conditions);
Expr negation(Expr condition);
Expr isAbsent(Expr value);
Expr isPresent(Expr value);
/// A database passes a function only so many arguments. Past that, each group of them becomes a call of its own, which
/// starts with `lead`.
Expr callInGroups(const std::string& function, Exprs arguments, const Expr& lead);
Expr coalesce(Exprs values);
/// CASE WHEN … THEN … ELSE … END. With no conditions it is just the value.
Expr when(Exprs conditions, Expr value, Expr otherwise = null());
/// CASE subject WHEN … THEN … END, with a result for each value.
Expr switchOn(Expr subject, const std::vector<std::pair<Expr, Expr>>& results);
Expr exists(Select query);
Expr subquery(Select query);
Expr isIn(Expr value, Select query);
/// For ORDER BY.
Expr descending(Expr key);
/// The sum of the value over this row and those before it in `order`, among the rows that agree in any `partition`.
Expr runningSum(Expr value, Expr order, std::optional<Expr> partition);
Expr runningMax(Expr value, Expr order, std::optional<Expr> partition);
/// The place of this row among those that agree in the `partition`, from 1. Without an `order` they are counted as they
/// come.
Expr rowNumber(Exprs order, const Exprs& partition = {});
/// An aggregate: the present values as text, in the order of their ranks, with the unit separator U+001F between them.
Expr gathered(Expr value, Expr rank);
inline constexpr auto gatherFunction = "espalier_gather";

Source table(std::string name, std::string alias = {});
Source derived(Select query, std::string alias);
/// The members of a JSON array as rows, with the columns `key` and `value`.
Source each(Expr array, std::string alias);
CreateTable tableFor(std::string name, const Select& rows);
std::vector<std::string> columnNames(const CreateTable& table);

/// The expression with each column replaced as `change` says, in subqueries too.
Expr withColumns(const Expr& expression, const std::function<Expr(const Expr&)>& change);
Select withColumns(const Select& query, const std::function<Expr(const Expr&)>& change);
/// The columns that an expression takes from outside itself.
Exprs freeColumns(const Expr& expression);

} // namespace espalier::sql
