#pragma once

#include "exchange/sql/procedure.h"
#include "relational/name_pool.h"

namespace espalier::exchange {

/// A work table whose column `node` numbers its rows in their order. It takes them from queries, and then computes
/// further columns. Columns can be asked for in any order until filling() writes the statements.
class RowTable {
public:
    /// The queries have no outputs yet. With `merges`, several of their rows can be one row of the table.
    RowTable(const std::string& name, std::vector<sql::Select> sources, bool merges);

    const sql::Source table;
    /// A row for each row of the queries. Unless it merges, it is the same table.
    const sql::Source matches;
    /// Of both tables. A match agrees with its row in them.
    std::vector<std::string> linkColumns;

    /// A column with what each query gives. Of merged rows, it has that of the first.
    sql::Expr select(const sql::Exprs& bySource, const std::string& wish,
                     sql::ColumnType type = sql::ColumnType::Value);
    /// The same for a column that only the matches have.
    void note(const sql::Exprs& bySource, const std::string& name);
    /// Matches that agree in all such columns are one row.
    void mergeBy(const sql::Expr& column) { linkColumns.push_back(column.text); }
    /// A column with the sequence of what the matches of a row give.
    sql::Expr gather(const sql::Expr& ofSource, const std::string& wish);

    /// A column with a value of the other columns, unless that is just a column or a constant.
    sql::Expr compute(sql::Expr value, const std::string& wish);
    /// A column with a value of the rows of another table that meet the link. It is missing where none does.
    sql::Expr receive(sql::Expr value, sql::Source from, sql::Exprs link, const std::string& wish);
    void keepOnly(const sql::Expr& condition);
    /// At this point of the filling, other tables are filled from the columns so far.
    void await(std::function<Procedure()> others);

    /// A column that the filling leaves empty.
    sql::Expr addColumn(const std::string& wish, sql::ColumnType type);
    /// What receive() runs for a column of running sums, among the rows with one `parent` if `isByParent`.
    [[nodiscard]] sql::Update summing(const sql::Expr& column, const sql::Expr& value, bool isByParent) const;
    sql::Expr runningSum(const sql::Expr& value, bool isByParent, const std::string& wish);

    [[nodiscard]] sql::CreateTable definition() const;
    [[nodiscard]] Procedure filling() const;
    /// The rows, without `node`, if no more than this one query is needed to fill the table.
    [[nodiscard]] std::optional<sql::Select> query() const;

private:
    using Step = std::variant<sql::Update, sql::Delete, std::function<Procedure()>>;

    [[nodiscard]] bool merges() const { return table.table != matches.table; }
    [[nodiscard]] std::vector<sql::Select> sources() const;
    [[nodiscard]] sql::Select firstMatches() const;
    void run(sql::Update update);

    std::vector<sql::Select> m_sources;
    std::set<std::string> m_noted;
    std::set<std::string> m_gathered;
    std::vector<sql::Column> m_computed;
    std::vector<Step> m_steps;
    std::map<std::string, std::size_t> m_readyAfter; ///< By computed column: so many steps.
    std::size_t m_filteredAfter = 0;
    sql::NamePool m_names = sql::NamePool::forResults({"node", "matched"});
};

} // namespace espalier::exchange
