#include "project/sql.h"

#include "base/input_file.h"
#include "base/temporary_folder.h"
#include "project/detail/query_inspection.h"
#include "project/detail/requests.h"
#include "project/detail/stored_sql.h"
#include "query/tables/browsing.h"
#include "query/tables/edge_store.h"
#include "query/tables/template_publisher.h"
#include "query/tables/unconverted.h"
#include "query/xq/xquery_program.h"
#include "relational/join_planner.h"
#include "schema/files/dtd_reader.h"
#include "schema/files/loading.h"

#include <algorithm>

namespace espalier {
namespace {

namespace fs = std::filesystem;
using detail::listingOf;
using detail::millisecondsSince;

schema::ElementId rootOfDocument(const schema::Schema& schema, const fs::path& document, const Monitor& monitor,
                                 const xml::ReadOptions& access)
{
    const xml::Name root = schema::readProlog(document, {.stop = monitor.stop}, access).root;
    for (const auto& [name, element] : schema.globalElements) {
        if (schema.usesNamespaces ? name == root : xml::localPartOf(name.local) == xml::localPartOf(root.local))
            return element;
    }
    throw Failure(error("invalid-document", {document.string()},
                        text("%1 does not declare the root %2", schema.title(), root.local),
                        text("check that the schema is this document's")));
}

SqlOptions withAllowancesOf(const Project& project, SqlOptions options)
{
    std::ranges::copy(detail::checked(project).mapping().allowances, std::back_inserter(options.allowed));
    return options;
}

} // namespace

class SqlSession::State {
public:
    /// Some columns of a work table.
    struct View {
        std::string table;
        std::vector<std::string> columns;
        std::vector<std::string> headers;
        std::vector<bool> numeric;
    };

    State(std::shared_ptr<const query::SchemaTree> schemaTree, fs::path path, const SqlOptions& wanted)
        : tree(std::move(schemaTree)), document(std::move(path)), options(wanted), store(tree, wanted.isInspectable)
    {
    }

    std::shared_ptr<const query::SchemaTree> tree;
    fs::path document;
    SqlOptions options;
    query::EdgeStore store;
    std::unique_ptr<Spool> spool;
    std::function<void(Sink&)> writeSolution;
    std::optional<TemporaryFolder> solutionFolder;

    std::optional<query::CheckedPlan> plan;
    std::optional<query::SqlProgram> program;
    std::vector<View> steps;
    std::optional<View> result;

    [[nodiscard]] query::CheckedPlan planFor(const SqlText& query) const
    {
        return query::planWithChecks(query::readQuery({query.text, query.start}, tree), options.allowed, query.start);
    }

    void stopAtUnconverted(const SqlText& query, const Monitor& monitor)
    {
        std::function<Span(std::int64_t)> locate;
        if (!solutionFolder) {
            locate = [&](std::int64_t element) {
                store.findLines(document, reading(), monitor);
                return Span{document.string(), store.lineOf(element)};
            };
        }
        stopAt(query::unconvertedIn(*plan, *program, {query.text, query.start}, store.database(), locate));
    }

    [[nodiscard]] schema::ReadingOptions reading() const
    {
        return {options.reading.lenient, options.reading.readExternalEntities};
    }

    /// Forgets the last result, and makes the tables hold all that has been asked of them.
    sql::Database& prepare(const Monitor& monitor)
    {
        result.reset();
        steps.clear();
        if (writeSolution) {
            document = solutionFolder.emplace().path() / "solution.xml";
            Output output(document);
            writeSolution(output);
            output.commit();
            writeSolution = nullptr;
        }
        store.load(document, reading(), monitor);
        return store.database();
    }

    const View& lastResult(const Monitor& monitor)
    {
        if (!result)
            throw Failure(error("no-run", {}, text("there is no result to look into"), text("run a query first")));
        store.database().watch(monitor.stop);
        return *result;
    }

    void scan(const View& view, std::size_t first, std::optional<std::size_t> count,
              const std::function<void(const std::vector<Cell>&)>& take)
    {
        const sql::Source table = sql::table(view.table);
        const sql::Expr key = table[sql::keyColumn];
        sql::Select page{.from = {table},
                         .where = {sql::infix(">", {key, sql::integer(static_cast<std::int64_t>(first))})},
                         .orderBy = {key},
                         .limit = count};
        for (const std::string& column : view.columns)
            page.outputs.push_back({table[column]});
        std::vector<Cell> row(view.columns.size());
        for (sql::Cursor cursor = store.database().open(page); cursor.step(); take(row)) {
            for (std::size_t i = 0; i < row.size(); ++i) {
                const sql::ValueView value = cursor[i];
                if (const auto* node = std::get_if<std::int64_t>(&value))
                    row[i] = {Cell::Kind::Node, '#' + std::to_string(*node)};
                else if (const auto* constant = std::get_if<std::string_view>(&value))
                    row[i] = {Cell::Kind::Constant, std::string(*constant)};
                else
                    row[i] = {Cell::Kind::Missing};
            }
        }
    }

    Rows page(const View& view, std::size_t first, std::size_t count)
    {
        Rows rows{view.headers};
        scan(view, first, count, [&](const std::vector<Cell>& row) { rows.rows.push_back(row); });
        return rows;
    }

    void addStep(const sql::CreateTable& table)
    {
        steps.push_back({table.table, sql::columnNames(table), sql::columnNames(table)});
    }

    SqlStep execute(const query::SqlProgram::Step& step)
    {
        const auto start = std::chrono::steady_clock::now();
        SqlStep report{step.table.table, step.purpose};
        for (const sql::Statement& statement : query::SqlProgram::statementsOf(step)) {
            const auto* insert = std::get_if<sql::Insert>(&statement);
            if (insert && options.isInspectable)
                std::ranges::move(store.database().planOf(insert->rows), std::back_inserter(report.plan));
            report.rows += store.database().execute(statement);
        }
        report.milliseconds = millisecondsSince(start);
        addStep(step.table);
        return report;
    }
};

SqlSession::SqlSession(const fs::path& document, const std::optional<fs::path>& schema, const SqlOptions& options,
                       const Monitor& monitor)
{
    auto spool = std::make_unique<Spool>(document, monitor);
    const xml::ReadOptions access{options.reading.readExternalEntities};
    const auto loaded = std::make_shared<const schema::Schema>(
        schema ? schema::loadSchema(*schema, monitor, access) : schema::schemaOfDocument(document, monitor, access));
    const schema::DocumentType type{std::make_shared<const schema::Shapes>(loaded),
                                    rootOfDocument(*loaded, document, monitor, access)};
    m_state = std::make_unique<State>(std::make_shared<query::SchemaTree>(type), document, options);
    m_state->spool = std::move(spool);
}

SqlSession::SqlSession(const Project& project, const fs::path& document, const SqlOptions& options)
    : m_state(std::make_unique<State>(detail::treeOf(project, SqlSubject::Source), document,
                                      withAllowancesOf(project, options)))
{
}

SqlSession::SqlSession(const Project& project, std::function<void(Sink&)> write, const SqlOptions& options)
    : m_state(std::make_unique<State>(detail::treeOf(project, SqlSubject::Solution), fs::path(),
                                      withAllowancesOf(project, options)))
{
    m_state->writeSolution = std::move(write);
}

SqlSession::SqlSession(SqlSession&& other) noexcept = default;
SqlSession& SqlSession::operator=(SqlSession&& other) noexcept = default;
SqlSession::~SqlSession() = default;

std::vector<fs::path> SqlSession::inputs() const
{
    std::vector<fs::path> files = m_state->tree->schema().files;
    files.push_back(m_state->document);
    return files;
}

SqlTranslation SqlSession::translate(const SqlText& query)
{
    const query::CheckedPlan plan = m_state->planFor(query);
    query::EdgeTables& tables = m_state->store.tables();
    SqlTranslation translation{.query = {query.text},
                               .joins = listingOf(query::printJoins(plan)),
                               .sql = listingOf(query::SqlProgram(plan, tables).print(tables)),
                               .xquery = listingOf(query::printXQuery(plan, query.text))};
    for (const query::Column& column : plan.query.columns) {
        for (const query::Range& range : column.mentions)
            translation.query.marks.push_back({translation.parts.size(), range.begin, range.end - range.begin});
        translation.parts.push_back(
            {column.name, detail::routeTo(*m_state->tree, column.node), !column.mentions.empty()});
    }
    return translation;
}

SqlResult SqlSession::run(const SqlText& query, const Monitor& monitor)
{
    State& state = *m_state;
    state.result.reset();
    const query::CheckedPlan& plan = state.plan.emplace(state.planFor(query));
    const query::SqlProgram& program = state.program.emplace(plan, state.store.tables());
    const auto start = std::chrono::steady_clock::now();
    state.prepare(monitor);

    SqlResult result{plan.query.result.has_value()};
    for (const query::NodeId holder : program.holders) {
        const sql::CreateTable table = state.store.tables().tables().at(holder).definition();
        result.steps.push_back({table.table, text("A row for each %1", state.tree->path(holder)),
                                state.options.isInspectable ? state.store.rowCount(holder) : 0});
        state.addStep(table);
    }
    result.steps.front().milliseconds = millisecondsSince(start);
    for (const query::SqlProgram::Step& step : program.steps)
        result.steps.push_back(state.execute(step));
    state.stopAtUnconverted(query, monitor);

    State::View view{program.steps.back().table.table, {}, plan.query.headers};
    for (std::size_t i = 0; i < view.headers.size(); ++i) {
        view.columns.push_back(query::SqlProgram::valueColumn(i));
        const query::Term& value = plan.query.blocks.front().values[i];
        view.numeric.push_back(value.type == query::Type::Number && value.isCanonical());
    }
    state.result = std::move(view);
    result.rows = result.isTree ? 0 : result.steps.back().rows;
    return result;
}

std::size_t SqlSession::browse(const std::vector<SchemaRoute>& tableau, std::size_t mostRows, const Monitor& monitor)
{
    State& state = *m_state;
    state.result.reset();
    state.plan.reset();
    std::vector<query::NodeId> nodes;
    nodes.reserve(tableau.size());
    for (const SchemaRoute& route : tableau)
        nodes.push_back(detail::nodeAt(*state.tree, route));
    const query::Browsing browsing(state.tree, nodes, state.store.tables());
    const std::size_t count = browsing.fill(state.prepare(monitor), mostRows);
    std::vector<std::string> columns = sql::columnNames(browsing.table);
    columns.erase(columns.begin());
    state.result = {browsing.table.table, std::move(columns), browsing.headers};
    return count;
}

void SqlSession::write(Sink& sink, RowFormat format, const Monitor& monitor)
{
    State& state = *m_state;
    const State::View& view = state.lastResult(monitor);
    if (state.plan && state.plan->query.result) {
        query::publishTemplate(state.plan->query, *state.program, state.store.database(), sink);
        return;
    }
    RowPrinter printer(sink, format, view.headers, view.numeric);
    state.scan(view, 0, std::nullopt, [&](const std::vector<Cell>& row) { printer.add(row); });
    printer.finish(monitor);
}

Rows SqlSession::rows(std::size_t first, std::size_t count, const Monitor& monitor)
{
    return m_state->page(m_state->lastResult(monitor), first, count);
}

Rows SqlSession::rowsOfStep(std::size_t step, std::size_t first, std::size_t count, const Monitor& monitor)
{
    m_state->lastResult(monitor);
    return m_state->page(m_state->steps.at(step), first, count);
}

std::vector<SourceNode> SqlSession::nodesBehind(std::size_t row, std::size_t most, const Monitor& monitor)
{
    State& state = *m_state;
    state.lastResult(monitor);
    std::vector<SourceNode> nodes;
    for (const query::ColumnId column : state.plan ? state.plan->rowColumns() : query::ColumnSet()) {
        sql::Select select = query::nodesBehind(*state.plan, *state.program, static_cast<std::int64_t>(row), column);
        select.limit = most;
        for (sql::Cursor cursor = state.store.database().open(select); cursor.step();) {
            nodes.push_back(
                {cursor.integer(0),
                 state.tree->path(state.plan->query.columns[column].node),
                 {state.solutionFolder ? "" : state.document.string(), state.store.lineOf(cursor.integer(0))}});
        }
    }
    return nodes;
}

} // namespace espalier
