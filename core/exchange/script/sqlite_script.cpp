#include "base/text_tools.h"
#include "exchange/script/parts.h"
#include "exchange/script/run_functions.h"
#include "exchange/script/script.h"
#include "exchange/script/solution_listing.h"
#include "exchange/script/stored_source.h"
#include "exchange/source/span_table.h"
#include "exchange/sql/shell_functions.h"
#include "relational/rewriting.h"
#include "relational/sql_printer.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using StepKind = Procedure::Step::Kind;

bool hasControlFlow(const Procedure& procedure)
{
    return std::ranges::any_of(procedure.steps(), [](const Procedure::Step& step) {
        return step.kind != StepKind::Run && step.kind != StepKind::Note;
    });
}

std::string* changedTableOf(sql::Statement& statement)
{
    return std::visit(
        [](auto& each) -> std::string* {
            if constexpr (requires { each.table; })
                return &each.table;
            return nullptr;
        },
        statement);
}

/// A query over one of the script's own tables need not name it at each column. Those of the file are always named, as
/// SQLite would take a lone name in quotes for a string if the file lacked that column.
void shortenColumns(sql::Statement& statement)
{
    std::set<std::string> aliases;
    bool readsFile = false;
    const auto note = [&](const sql::Source& source) {
        aliases.insert(source.alias);
        readsFile = readsFile || source.table.find('$') == std::string::npos;
    };
    sql::Rewriting{.ofSource = note}.apply(statement);
    if (std::holds_alternative<sql::Update>(statement) || std::holds_alternative<sql::Delete>(statement))
        aliases.insert(*changedTableOf(statement));
    const auto shorten = [&](sql::Expr& expression) {
        if (expression.alias == *aliases.begin())
            expression.alias.clear();
    };
    if (aliases.size() == 1 && !readsFile)
        sql::Rewriting{.ofExpression = shorten}.apply(statement);
}

/// SQLite has no procedures, so a part that is repeated or may be left out becomes a *routine*: the trigger of a view.
/// To insert a row there is to call it. The row has the progress so far, as `since`.
///
/// A trigger cannot make tables or indexes, so those stand before it, and it empties a table in place of making it.
class SqliteWriter {
public:
    explicit SqliteWriter(const Plan& plan) : m_plan(plan), m_functions(plan) {}

    std::string script(const std::string& comments)
    {
        storage::Projection projection = m_plan.projection;
        const std::vector<SourceGuard> guards = guardsOf(m_plan.mapping, projection);
        write(firingOf(m_plan), nullptr);
        guard(guards);
        solve();
        m_text += '\n' + sql::comment("The solution, a row for each node") + solutionListing(m_plan.target);
        const StoredSource source(projection, m_indexedTables);
        return heading(source) + comments + ".bail on\n" + (m_hasLoops ? "PRAGMA recursive_triggers = ON;\n" : "") +
               m_functions.setUp() +
               (source.statements.empty()
                    ? ""
                    : '\n' + sql::comment("Copies of the source's tables, for indexes and further columns") +
                          source.statements) +
               m_text;
    }

private:
    struct Routine {
        std::string name;
        std::string body;
        bool isLoop = false;
        std::optional<std::size_t> mostRounds;
    };

    [[nodiscard]] std::string heading(const StoredSource& source) const
    {
        std::string text;
        if (!m_privateFunctions.empty())
            text += sql::comment("This script needs functions that the sqlite3 shell lacks and only Espalier has: " +
                                 joined(std::vector(m_privateFunctions.begin(), m_privateFunctions.end()), ", "));
        if (!source.lackingColumns.empty())
            text += sql::comment("This script needs columns that shred lacks and only a run makes: " +
                                 joined(source.lackingColumns, ", "));
        text += sql::comment("For the sqlite3 shell, on what shred --scheme inline makes with the project's source "
                             "schema. It only reads that file.");
        for (const ir::Parameter& each : m_functions.parametersRead())
            text += sql::comment((each.preset ? "It may follow: " : "It must follow: ") +
                                 (".parameter set " + each.name + " \"'VALUE'\""));
        return text;
    }

    void guard(const std::vector<SourceGuard>& guards)
    {
        if (guards.empty())
            return;
        m_text += '\n' + sql::comment("What would stop a run");
        Routine routine{"run$checks"};
        for (const SourceGuard& each : guards) {
            write(each.preparation, &routine);
            stopAt(each.rows, each.message, routine);
        }
        define(routine);
        call(routine.name, {}, nullptr);
    }

    void solve()
    {
        const bool isRerun = !m_plan.guesses.empty() && !m_plan.chase.empty();
        if (hasControlFlow(m_plan.chase) || isRerun)
            call(m_chase = routineOf(m_plan.chase, {"run$solve"}), {}, nullptr);
        else
            write(m_plan.chase, nullptr);
        if (m_plan.guesses.empty())
            return;
        m_text += '\n' + sql::comment("Choices that nothing forced");
        call(routineOf(m_plan.guesses, {"run$choose"}), {}, nullptr);
    }

    /// Without a routine, the steps run as they are read, and none may have control flow.
    void write(const Procedure& procedure, Routine* in)
    {
        for (const Procedure::Step& step : procedure.steps()) {
            switch (step.kind) {
            case StepKind::Note: (in ? in->body += "  " : m_text += '\n') += sql::comment(collapsed(step.note)); break;
            case StepKind::Run: run(step.statement, step.progress, in); break;
            case StepKind::Check: stopAt(std::get<sql::Select>(step.statement), messageFor(step.clash), *in); break;
            case StepKind::When: {
                // The condition reads the tables as they are named before the body makes others.
                const sql::Expr hasRow = sql::exists(renamed(std::get<sql::Select>(step.statement)));
                call(routineOf(*step.body, {numberedName("run$step")}), {hasRow}, in);
                break;
            }
            case StepKind::Repeat:
                m_hasLoops = true;
                call(routineOf(*step.body, {numberedName("run$loop"), {}, true, step.mostRounds}), {}, in);
                break;
            case StepKind::Restart:
                goRound(*in);
                raise("IGNORE", m_functions.progress({hasProgressed()}), *in);
                break;
            case StepKind::Rerun: call(m_chase, {hasProgressed()}, in); break;
            }
        }
    }

    std::string numberedName(const std::string& stem) { return stem + std::to_string(++m_counts[stem]); }

    static sql::Expr hasProgressed()
    {
        return sql::infix(">", {sql::column({}, "progress"), sql::column("new", "since")});
    }

    std::string routineOf(const Procedure& procedure, Routine routine)
    {
        write(procedure, &routine);
        goRound(routine);
        define(routine);
        return routine.name;
    }

    /// A loop calls itself again if its round has made progress.
    void goRound(Routine& routine)
    {
        if (!routine.isLoop)
            return;
        sql::Select next = m_functions.progress({hasProgressed()});
        if (routine.mostRounds) {
            const sql::Expr rounds = sql::plus(sql::coalesce({sql::column("new", "rounds"), sql::integer(0)}), 1);
            stopAt(m_functions.progress({hasProgressed(), sql::equal(rounds, number(*routine.mostRounds))}),
                   messageFor(Clash::Kind::Unsettled), routine);
            next.outputs.push_back({rounds, "rounds"});
        }
        add(sql::Insert{routine.name, std::move(next)}, &routine);
    }

    void define(const Routine& routine)
    {
        m_text.append("CREATE TEMP VIEW " + routine.name)
            .append(routine.mostRounds ? " (since, rounds) AS SELECT 0, 0;\n" : " (since) AS SELECT 0;\n")
            .append("CREATE TEMP TRIGGER " + routine.name + " INSTEAD OF INSERT ON " + routine.name + " BEGIN\n")
            .append(routine.body + (routine.body.find(";\n") == std::string::npos ? "  SELECT 0;\nEND;\n" : "END;\n"));
    }

    void call(const std::string& routine, sql::Exprs conditions, Routine* in)
    {
        add(sql::Insert{routine, m_functions.progress(std::move(conditions))}, in);
    }

    void stopAt(sql::Select rows, const std::string& message, Routine& in)
    {
        rows.outputs.clear();
        rows.limit.reset();
        raise("ABORT", {.where = {sql::exists(renamed(std::move(rows)))}}, in, collapsed(message));
    }

    void raise(std::string action, sql::Select rows, Routine& in, const std::optional<std::string>& message = {})
    {
        sql::Exprs arguments{sql::Expr{.kind = sql::Expr::Kind::Keyword, .text = std::move(action)}};
        if (message)
            arguments.push_back(sql::string(*message));
        rows.outputs = {{sql::call("RAISE", std::move(arguments))}};
        for (sql::Statement& each : m_functions.respell(std::move(rows), Procedure::Progress::Ignored))
            add(std::move(each), &in);
    }

    void run(sql::Statement statement, Procedure::Progress progress, Routine* in)
    {
        // The shell can compare numbers, but has no key to sort them by.
        if (std::holds_alternative<sql::DropTable>(statement) || isSpanTable(*changedTableOf(statement)))
            return;
        if (auto* table = std::get_if<sql::CreateTable>(&statement))
            return create(std::move(*table), in);
        renaming().apply(statement);
        rename(*changedTableOf(statement));
        const auto* index = std::get_if<sql::CreateIndex>(&statement);
        if (index)
            m_indexedTables.insert(index->table);
        Routine* const place = index ? nullptr : in;
        for (sql::Statement& each : m_functions.respell(std::move(statement), progress))
            add(std::move(each), place);
    }

    /// A plan uses one name for several work tables. Those with other columns get a number here.
    void create(sql::CreateTable table, Routine* in)
    {
        std::vector<std::vector<sql::Column>>& forms = m_forms[table.table];
        const auto form = static_cast<std::size_t>(std::ranges::find(forms, table.columns) - forms.begin());
        const bool isNew = form == forms.size();
        if (isNew)
            forms.push_back(table.columns);
        m_names[table.table] = form == 0 ? table.table : table.table + '$' + std::to_string(form + 1);
        rename(table.table);
        if (isNew)
            add(table, nullptr);
        if (in || !isNew)
            add(sql::Delete{table.table}, in);
    }

    void rename(std::string& table) const
    {
        if (const auto found = m_names.find(table); found != m_names.end())
            table = found->second;
    }

    [[nodiscard]] sql::Rewriting renaming() const
    {
        return {.ofExpression = [this](sql::Expr& each) { rename(each.alias); },
                .ofSource =
                    [this](sql::Source& each) {
                        rename(each.table);
                        rename(each.alias);
                    }};
    }

    [[nodiscard]] sql::Select renamed(sql::Select query) const
    {
        renaming().apply(query);
        return query;
    }

    void add(sql::Statement statement, Routine* in)
    {
        leaveOutSpanTables(statement);
        statement = withShellFunctions(std::move(statement));
        m_privateFunctions.merge(privateFunctionsIn(statement));
        shortenColumns(statement);
        const std::string text = sql::printForScript(statement) + ";\n";
        if (std::holds_alternative<sql::CreateIndex>(statement) && !isNewIndex(statement, text))
            return;
        if (!in) {
            m_text += text;
            return;
        }
        for (const std::string_view line : split(std::string_view(text).substr(0, text.size() - 1), '\n'))
            in->body.append("  ").append(line) += '\n';
    }

    /// A function may have become a subquery, which no index can hold.
    bool isNewIndex(sql::Statement& index, const std::string& text)
    {
        bool hasSubquery = false;
        sql::Rewriting{.ofQuery = [&](const sql::Select&) { hasSubquery = true; }}.apply(index);
        return !hasSubquery && m_indexes.insert(text).second;
    }

    const Plan& m_plan;
    RunFunctions m_functions;
    std::string m_text;
    std::string m_chase; ///< Its routine, if it has one.
    bool m_hasLoops = false;
    std::map<std::string, std::size_t> m_counts; ///< Of routines, by the stem of their names.
    std::map<std::string, std::vector<std::vector<sql::Column>>> m_forms;
    std::map<std::string, std::string> m_names; ///< Of the table that each name of the plan stands for by now.
    std::set<std::string> m_indexes;
    std::set<std::string> m_indexedTables;
    std::set<std::string> m_privateFunctions;
};

} // namespace

std::string sqliteScript(const Plan& plan, const std::string& comments)
{
    return SqliteWriter(plan).script(comments);
}

} // namespace espalier::exchange
