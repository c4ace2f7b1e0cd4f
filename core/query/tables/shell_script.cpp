#include "query/tables/shell_script.h"

#include "query/tables/edge_derivation.h"
#include "query/tables/sql_program.h"
#include "query/tables/sql_terms.h"
#include "relational/join_planner.h"
#include "storage/constraints/sql_text.h"

#include <algorithm>

namespace espalier::query {
namespace {

constexpr auto refusedTable = "query$unconverted";

/// Adds the functions of Espalier that a statement calls. Its strings and quoted names may hold anything.
void addPrivateCalls(std::string_view statement, std::set<std::string>& names)
{
    for (std::size_t at = 0; at < statement.size(); ++at) {
        if (statement[at] == '\'' || statement[at] == '"')
            at = std::min(statement.find(statement[at], at + 1), statement.size() - 1);
        if (!statement.substr(at).starts_with("espalier_"))
            continue;
        const std::size_t end = statement.find_first_not_of("abcdefghijklmnopqrstuvwxyz_0123456789", at);
        if (end != std::string_view::npos && statement[end] == '(')
            names.emplace(statement.substr(at, end - at));
    }
}

sql::Expr escapedForXml(sql::Expr value, bool isAttribute)
{
    const auto replace = [&](char c, const char* reference) {
        const sql::Expr plain = c < ' ' ? sql::call("char", {sql::integer(c)}) : sql::string({c});
        value = sql::call("replace", {std::move(value), plain, sql::string(reference)});
    };
    replace('&', "&amp;");
    replace('<', "&lt;");
    replace('\r', "&#13;");
    replace(isAttribute ? '"' : '>', isAttribute ? "&quot;" : "&gt;");
    if (isAttribute) {
        replace('\n', "&#10;");
        replace('\t', "&#9;");
    }
    return value;
}

/// Writes the XML of a SQL-X query from the inside out: a table for each block, with the text of each of its elements.
class XmlSteps {
public:
    XmlSteps(const Query& query, const SqlProgram::Part& part) : m_query(query), m_part(part) { add(*query.result, 0); }

    std::vector<SqlProgram::Step> steps;

private:
    std::string add(const Markup& markup, std::size_t block)
    {
        const sql::Source row = sql::table(m_part.blockTables[block], "g");
        sql::Exprs pieces;
        addElement(markup, row, pieces);
        const sql::Select rows{
            .outputs = {{row[sql::keyColumn], sql::keyColumn, sql::ColumnType::Key},
                        {block > 0 ? row[sql::parentColumn] : sql::null(), sql::parentColumn, sql::ColumnType::Id},
                        {sql::infix("||", std::move(pieces)), valueColumn(0), sql::ColumnType::Text}},
            .from = {row}};
        steps.push_back({text("The XML of each <%1>", markup.name), sql::tableFor(row.table + "$xml", rows), {rows}});
        return steps.back().table.table;
    }

    static void addText(const std::string& text, sql::Exprs& pieces)
    {
        if (pieces.empty() || pieces.back().kind != sql::Expr::Kind::Text)
            pieces.push_back(sql::string({}));
        pieces.back().text += text;
    }

    void addElement(const Markup& markup, const sql::Source& row, sql::Exprs& pieces)
    {
        const auto orNothing = [](sql::Expr piece) { return sql::coalesce({std::move(piece), sql::string({})}); };
        addText('<' + markup.name, pieces);
        for (const Markup& child : markup.children) {
            if (child.kind == Markup::Kind::Attribute)
                pieces.push_back(orNothing(
                    sql::infix("||", {sql::string(' ' + child.name + "=\""),
                                      escapedForXml(row[valueColumn(child.value)], true), sql::string("\"")})));
        }
        addText(">", pieces);
        for (const Markup& child : markup.children) {
            if (child.kind == Markup::Kind::Value)
                pieces.push_back(orNothing(escapedForXml(row[valueColumn(child.value)], false)));
            else if (child.block)
                pieces.push_back(orNothing(repeated(child, row)));
            else if (child.kind == Markup::Kind::Element)
                addElement(child, row, pieces);
        }
        addText("</" + markup.name + '>', pieces);
    }

    sql::Expr repeated(const Markup& markup, const sql::Source& parent)
    {
        const Block& block = m_query.blocks[*markup.block];
        const sql::Source inner = sql::table(add(markup, *markup.block), "e");
        const sql::Source ordered =
            sql::derived({.outputs = {{inner[valueColumn(0)]}},
                          .from = {inner},
                          .where = {sql::equal(inner[sql::parentColumn], parent[sql::keyColumn])},
                          .orderBy = {inner[sql::keyColumn]},
                          .limit = block.limit,
                          .offset = block.offset},
                         "each");
        return sql::subquery(
            {.outputs = {{sql::call("group_concat", {ordered[valueColumn(0)], sql::string({})})}}, .from = {ordered}});
    }

    const Query& m_query;
    const SqlProgram::Part& m_part;
};

class ScriptWriter {
public:
    void startStep(const Text& purpose) { m_step = {'\n' + sql::comment(purpose.str())}; }

    void add(const sql::Statement& statement)
    {
        // The stage of a long join starts by dropping its table, which a new session cannot have.
        if (std::holds_alternative<sql::DropTable>(statement))
            return;
        add(sql::printForScript(statement));
    }

    void add(const std::string& statement)
    {
        addPrivateCalls(statement, m_privateCalls);
        m_step.text += statement + ";\n";
    }

    /// Each select has its own columns, though two may spell theirs alike.
    void endStep(const SqlProgram::Spellings& spellings = {})
    {
        for (const auto& [spelling, column] : spellings)
            m_step.markWord(spelling, column);
        append(m_step, m_body);
    }

    MarkedText finish(std::size_t documentCount)
    {
        MarkedText script;
        if (!m_privateCalls.empty()) {
            script.text = sql::comment(text("This does not run in the sqlite3 shell, which has no equal of: %1",
                                            joined(std::vector(m_privateCalls.begin(), m_privateCalls.end()), ", "))
                                           .str());
        }
        script.text += sql::comment(
            text("For sqlite3, on what shred --scheme inline made. It changes nothing in that file.").str());
        if (documentCount > 1)
            script.text +=
                sql::comment(text("Such a file holds one document, so the result is that of the first.").str());
        append(m_body, script);
        return script;
    }

private:
    static void append(const MarkedText& more, MarkedText& whole)
    {
        for (const Mark& mark : more.marks)
            whole.marks.push_back({mark.part, whole.text.size() + mark.offset, mark.length});
        whole.text += more.text;
    }

    MarkedText m_body;
    MarkedText m_step;
    std::set<std::string> m_privateCalls;
};

/// Returns whether there are any. As in a run, a value that they find is an error, and leaves no result.
bool addChecks(const SqlProgram& program, ScriptWriter& script)
{
    if (std::ranges::all_of(program.parts, [](const SqlProgram::Part& part) { return part.sieves.empty(); }))
        return false;
    script.startStep(text("Values that the query cannot take: any stops it"));
    script.add(sql::CreateTable{refusedTable, {{"value", sql::ColumnType::Text}, {"element", sql::ColumnType::Id}}});
    script.add(storage::filled("CREATE TEMP TRIGGER %1 AFTER INSERT ON %1\nBEGIN SELECT RAISE(FAIL, %2); END",
                               refusedTable,
                               storage::literal(text("the query cannot take the value in %1", refusedTable).str())));
    SqlProgram::Spellings spellings;
    for (const SqlProgram::Part& part : program.parts) {
        for (const std::vector<SqlProgram::Sieve>& check : part.sieves) {
            for (const sql::Statement& statement : check.back().preparation)
                script.add(statement);
            for (sql::Select values : check.back().queries) {
                // A query on groups has further outputs, and may need one to be an aggregate.
                for (std::size_t i = 0; i < 2; ++i)
                    values.outputs[i].name = valueColumn(i);
                const sql::Source found = sql::derived(std::move(values), "found");
                script.add(
                    sql::Insert{refusedTable,
                                {.outputs = {{found[valueColumn(0)], "value"}, {found[valueColumn(1)], "element"}},
                                 .from = {found}}});
            }
            spellings.insert(check.back().spellings.begin(), check.back().spellings.end());
        }
    }
    script.endStep(spellings);
    return true;
}

} // namespace

MarkedText printScript(const StatementPlan& statement, const std::shared_ptr<const storage::InlineLayout>& layout,
                       const std::vector<std::string>& files)
{
    EdgeTables tables(statement.columns().tree, SqlClient::Shell);
    SqlProgram program(statement, tables);
    const Query& first = statement.firstSelect();
    if (first.result)
        std::ranges::move(XmlSteps(first, program.parts.back()).steps, std::back_inserter(program.steps));

    ScriptWriter script;
    storage::Projection read(layout);
    for (const EdgeDerivation::Step& step : EdgeDerivation(tables, read, program.holders, files).steps) {
        script.startStep(step.purpose);
        for (const sql::CreateTable& table : step.tables)
            script.add(table);
        for (const std::string& each : step.statements)
            script.add(each);
        script.endStep();
    }
    for (const SqlProgram::Step& step : program.steps) {
        script.startStep(step.purpose);
        for (const sql::Statement& each : SqlProgram::statementsOf(step))
            script.add(each);
        script.endStep(step.spellings);
    }

    const sql::Source last = sql::table(program.steps.back().table.table, "result");
    sql::Select result{.from = {last}, .orderBy = {last[sql::keyColumn]}};
    if (addChecks(program, script))
        result.where = {sql::negation(sql::exists({.from = {sql::table(refusedTable)}}))};
    SqlProgram::Spellings spellings;
    for (const std::string& header : first.result ? std::vector{first.result->name} : first.headers) {
        const std::size_t index = result.outputs.size();
        result.outputs.push_back({last[valueColumn(index)], header});
        for (const Plan& select : std::span(statement.plans).subspan(statement.subqueryCount)) {
            for (const ColumnId column :
                 first.result ? ColumnSet() : select.query.blocks.front().values[index].columns())
                spellings.emplace(sql::print(result.outputs.back().value), column);
        }
    }
    script.startStep(text("The result"));
    script.add(result);
    script.endStep(spellings);
    return script.finish(files.size());
}

} // namespace espalier::query
