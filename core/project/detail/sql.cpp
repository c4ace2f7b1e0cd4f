#include "project/sql.h"

#include "project/detail/query_inspection.h"
#include "project/detail/requests.h"
#include "project/detail/sql_documents.h"
#include "project/detail/stored_sql.h"
#include "query/tables/browsing.h"
#include "query/tables/edge_store.h"
#include "query/tables/reconstruction.h"
#include "query/tables/shell_script.h"
#include "query/tables/sql_terms.h"
#include "query/tables/template_publisher.h"
#include "query/tables/unconverted.h"
#include "query/tree/admitted_nodes.h"
#include "query/xq/xquery_program.h"
#include "relational/join_planner.h"

#include <algorithm>
#include <span>

namespace espalier {
namespace {

namespace fs = std::filesystem;
using detail::listingOf;
using detail::millisecondsSince;

std::string fileUriOf(const fs::path& file)
{
    const auto encode = functions::findFunction("encode-for-uri")->implementation;
    std::string uri = "file://";
    std::error_code ignored;
    for (const fs::path& part : fs::absolute(file, ignored).lexically_normal().relative_path())
        uri += '/' + encode(std::vector<std::string_view>{part.native()}).value_or("");
    return uri;
}

/// The node of `shown` that is the given one of another tree, or the nearest above it.
query::NodeId nearestIn(const query::SchemaTree& shown, const query::SchemaTree& tree, query::NodeId node)
{
    query::NodeId nearest = query::SchemaTree::root;
    const std::vector<query::NodeId> chain = tree.chain(node);
    for (const query::NodeId step : std::span(chain).subspan(1)) {
        const std::vector<query::NodeId>& children = shown.children(nearest);
        const auto same = std::ranges::find_if(children, [&](query::NodeId each) {
            return shown[each].kind == tree[step].kind && shown[each].name == tree[step].name &&
                   (!tree[step].isGroup() || shown.label(each) == tree.label(step));
        });
        if (same == children.end() || tree[step].isDescendant())
            break;
        nearest = *same;
    }
    return nearest;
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

    State(std::unique_ptr<detail::SqlDocuments> asked, std::shared_ptr<const query::SchemaTree> tree,
          const SqlOptions& wanted)
        : documents(std::move(asked)), options(wanted), declared(std::move(tree), wanted.isInspectable)
    {
    }

    std::unique_ptr<detail::SqlDocuments> documents;
    SqlOptions options;
    query::EdgeStore declared;
    /// The same with the columns that wildcards add, once a query has needed them.
    std::optional<query::EdgeStore> widened;
    query::DocumentStamps surveyed;
    query::EdgeStore* store = &declared; ///< The one with the last result.

    std::optional<query::StatementPlan> plan;
    std::optional<query::SqlProgram> program;
    std::vector<View> steps;
    std::optional<View> result;

    [[nodiscard]] bool hasSeveralFiles() const { return documents->all().size() > 1; }

    /// What a wildcard lets in takes a further reading to find, so the declared columns are tried first.
    query::StatementPlan planFor(const SqlText& query, const Monitor& monitor)
    {
        const auto read = [&](const query::EdgeStore& from) {
            return query::readStatement({query.text, query.start}, from.tree(), hasSeveralFiles());
        };
        std::optional<query::Statement> statement;
        try {
            statement = read(declared);
        } catch (const Failure& failure) {
            if (!detail::mayBeAdmitted(failure, *declared.tree()))
                throw;
        }
        if (!statement || (statement->queries.back().areOpenEnded && declared.tree()->hasWildcards()))
            statement = read(widen(monitor));
        return query::planWithChecks(std::move(*statement), options.allowed, query.start);
    }

    query::EdgeStore& widen(const Monitor& monitor)
    {
        const query::DocumentStamps stamps = query::stampsOf(documents->readable());
        if (widened && stamps == surveyed)
            return *widened;
        std::vector<fs::path> files;
        std::ranges::transform(documents->all(), std::back_inserter(files), &query::Document::file);
        const schema::DocumentType& type = declared.tree()->documentType();
        auto tree =
            std::make_shared<query::SchemaTree>(type, query::withAdmittedNodes(type, files, reading(), monitor));
        if (store != &declared)
            result.reset();
        surveyed = stamps;
        return widened.emplace(std::move(tree), options.isInspectable);
    }

    query::EdgeStore& storeFor(const query::StatementPlan& planned)
    {
        return planned.columns().tree == declared.tree() ? declared : widened.value();
    }

    void stopAtUnconverted(const SqlText& query, const Monitor& monitor)
    {
        std::function<Span(std::int64_t)> locate;
        if (std::ranges::any_of(documents->all(), &query::Document::isOriginal)) {
            locate = [&](std::int64_t element) {
                store->findLines(documents->all(), reading(), monitor);
                return store->placeOf(element, documents->all());
            };
        }
        stopAt(query::unconvertedIn(*plan, *program, {query.text, query.start}, store->database(), locate));
    }

    [[nodiscard]] schema::ReadingOptions reading() const
    {
        return {.lenient = options.reading.lenient,
                .readExternalEntities = options.reading.readExternalEntities,
                .given = {options.sources, options.parameters, options.allowed}};
    }

    /// Forgets the last result, and makes the tables hold all that has been asked of them.
    sql::Database& prepare(const Monitor& monitor)
    {
        result.reset();
        steps.clear();
        store->load(documents->readable(), reading(), monitor);
        return store->database();
    }

    const View& lastResult(const Monitor& monitor)
    {
        if (!result)
            throw Failure(error("no-run", {}, text("there is no result to look into"), text("run a query first")));
        store->database().watch(monitor.stop);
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
        for (sql::Cursor cursor = store->database().open(page); cursor.step(); take(row)) {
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
                std::ranges::move(store->database().planOf(insert->rows), std::back_inserter(report.plan));
            const std::size_t added = store->database().execute(statement);
            report.rows += insert && insert->table == step.table.table ? added : 0;
        }
        report.milliseconds = millisecondsSince(start);
        addStep(step.table);
        return report;
    }
};

SqlSession::SqlSession(const fs::path& document, const std::optional<fs::path>& schema, const SqlOptions& options,
                       const Monitor& monitor)
    : SqlSession(std::vector{document}, schema, options, monitor)
{
}

SqlSession::SqlSession(const std::vector<fs::path>& documents, const std::optional<fs::path>& schema,
                       const SqlOptions& options, const Monitor& monitor)
{
    auto asked = std::make_unique<detail::SqlDocuments>(documents, monitor);
    auto tree =
        std::make_shared<query::SchemaTree>(asked->type(schema, {options.reading.readExternalEntities}, monitor));
    m_state = std::make_unique<State>(std::move(asked), std::move(tree), options);
}

SqlSession::SqlSession(const Project& project, const fs::path& document, const SqlOptions& options)
    : m_state(std::make_unique<State>(std::make_unique<detail::SqlDocuments>(document),
                                      detail::treeOf(project, SqlSubject::Source), withAllowancesOf(project, options)))
{
}

SqlSession::SqlSession(const Project& project, std::function<void(Sink&)> write, const SqlOptions& options)
    : m_state(std::make_unique<State>(std::make_unique<detail::SqlDocuments>(std::move(write)),
                                      detail::treeOf(project, SqlSubject::Solution),
                                      withAllowancesOf(project, options)))
{
}

SqlSession::SqlSession(SqlSession&& other) noexcept = default;
SqlSession& SqlSession::operator=(SqlSession&& other) noexcept = default;
SqlSession::~SqlSession() = default;

std::vector<fs::path> SqlSession::inputs() const
{
    std::vector<fs::path> files = m_state->declared.tree()->schema().files;
    for (const query::Document& document : m_state->documents->all())
        files.emplace_back(document.name);
    return files;
}

SqlTranslation SqlSession::translate(const SqlText& query, const Monitor& monitor)
{
    const query::StatementPlan plan = m_state->planFor(query, monitor);
    query::EdgeStore& store = m_state->storeFor(plan);
    std::vector<query::NamedFile> files;
    for (const query::Document& document : m_state->documents->all())
        files.push_back({document.name, fileUriOf(document.name)});
    SqlTranslation translation{
        .query = {query.text},
        .joins = listingOf(query::printJoins(plan)),
        .sql = listingOf(query::printScript(plan, store.layout(), query::namesOf(m_state->documents->all()))),
        .xquery = listingOf(query::printXQuery(plan, query.text, std::move(files)))};
    const query::SchemaTree& shown = *m_state->declared.tree();
    for (const query::Column& column : plan.columns().columns) {
        for (const query::Range& range : column.mentions)
            translation.query.marks.push_back({translation.parts.size(), range.begin, range.end - range.begin});
        translation.parts.push_back({column.name, detail::routeTo(shown, nearestIn(shown, *store.tree(), column.node)),
                                     !column.mentions.empty()});
    }
    return translation;
}

SqlResult SqlSession::run(const SqlText& query, const Monitor& monitor)
{
    State& state = *m_state;
    state.result.reset();
    const query::StatementPlan& plan = state.plan.emplace(state.planFor(query, monitor));
    state.store = &state.storeFor(plan);
    const query::SqlProgram& program = state.program.emplace(plan, state.store->tables());
    const auto start = std::chrono::steady_clock::now();
    state.prepare(monitor);

    SqlResult result{plan.firstSelect().result.has_value()};
    for (const query::NodeId holder : program.holders) {
        const sql::CreateTable table = state.store->tables().tables().at(holder).definition();
        result.steps.push_back({table.table, text("A row for each %1", state.store->tree()->path(holder)),
                                state.options.isInspectable ? state.store->rowCount(holder) : 0});
        state.addStep(table);
    }
    result.steps.front().milliseconds = millisecondsSince(start);
    for (const query::SqlProgram::Step& step : program.steps)
        result.steps.push_back(state.execute(step));
    state.stopAtUnconverted(query, monitor);

    State::View view{program.steps.back().table.table, {}, plan.firstSelect().headers};
    for (std::size_t i = 0; i < view.headers.size(); ++i) {
        view.columns.push_back(query::valueColumn(i));
        view.numeric.push_back(
            std::ranges::all_of(std::span(plan.plans).subspan(plan.subqueryCount), [i](const query::Plan& select) {
                const query::Term& value = select.query.blocks.front().values[i];
                return value.type == query::Type::Number && value.isCanonical();
            }));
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
    state.store = &state.declared;
    std::vector<query::NodeId> nodes;
    nodes.reserve(tableau.size());
    for (const SchemaRoute& route : tableau)
        nodes.push_back(detail::nodeAt(*state.declared.tree(), route));
    const query::Browsing browsing(state.declared.tree(), nodes, state.hasSeveralFiles(), state.declared.tables());
    const std::size_t count = browsing.fill(state.prepare(monitor), mostRows);
    std::vector<std::string> columns = sql::columnNames(browsing.table);
    columns.erase(columns.begin());
    state.result = {browsing.table.table, std::move(columns), browsing.headers};
    return count;
}

void SqlSession::reconstruct(Sink& sink, const Monitor& monitor)
{
    State& state = *m_state;
    const query::EdgeStore& all = state.declared.tree()->hasWildcards() ? state.widen(monitor) : state.declared;
    query::reconstruct(all.tree(), state.documents->readable().front(), sink, state.reading(), monitor);
}

void SqlSession::write(Sink& sink, RowFormat format, const Monitor& monitor)
{
    State& state = *m_state;
    const State::View& view = state.lastResult(monitor);
    if (state.plan && state.plan->firstSelect().result) {
        query::publishTemplate(state.plan->firstSelect(), *state.program, state.store->database(), sink);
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
    if (!state.plan || state.plan->merging)
        return nodes;
    const query::Plan& plan = state.plan->plans.back();
    for (const query::ColumnId column : plan.rowColumns()) {
        sql::Select select =
            query::nodesBehind(plan, state.program->parts.back(), static_cast<std::int64_t>(row), column);
        select.limit = most;
        for (sql::Cursor cursor = state.store->database().open(select); cursor.step();) {
            nodes.push_back({cursor.integer(0), plan.query.tree->path(plan.query.columns[column].node),
                             state.store->placeOf(cursor.integer(0), state.documents->all())});
        }
    }
    return nodes;
}

} // namespace espalier
