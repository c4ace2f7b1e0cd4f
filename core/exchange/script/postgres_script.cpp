#include "exchange/script/parts.h"
#include "exchange/script/script.h"
#include "relational/postgres/translator.h"
#include "relational/sql_printer.h"

namespace espalier::exchange {
namespace {

/// Writes control flow in PL/pgSQL. Each block notes in `since` how many rows had been changed when it began.
class PostgresWriter {
public:
    std::string script(const Plan& plan)
    {
        storage::Projection projection = plan.projection;
        const std::vector<SourceGuard> guards = guardsOf(plan.mapping, projection);
        Procedure source;
        source.note("The source, as far as the rules read it");
        for (const sql::CreateTable& table : projection.tables())
            source.run(table);
        std::string text =
            std::string(sql::postgres::prelude()) +
            sql::postgres::counterDefinition(ids::counter, ids::firstAdded + ids::perAddition, ids::perAddition) +
            ";\n" + stepsOf(source);
        text += stepsOf(firingOf(plan));

        std::string body;
        for (const SourceGuard& guard : guards) {
            body += stepsOf(guard.preparation);
            body += stopAt(guard.rows, guard.message);
        }
        body += blockOf(plan.chase);
        if (!plan.guesses.empty())
            body += '\n' + sql::comment("Choices that nothing forced") + blockOf(plan.guesses);
        if (body.empty())
            return text;
        std::string quote = "$run$";
        while (body.find(quote) != std::string::npos)
            quote.insert(1, "_");
        return text + "\nDO " + quote +
               "\n#variable_conflict use_column\nDECLARE progress bigint := 0; changed bigint;\nBEGIN\n" + body +
               "END " + quote + ";\n";
    }

private:
    std::string spell(const sql::Statement& statement)
    {
        const auto translated = m_translator.translate(statement);
        return translated ? sql::print(translated->statement, sql::Dialect::Postgres) : "";
    }

    std::string stopAt(const sql::Select& rows, const std::string& message)
    {
        return "IF EXISTS (" + spell(rows) + ") THEN\n" + raising(message) + "END IF;\n";
    }

    static std::string raising(const std::string& message)
    {
        return "RAISE EXCEPTION USING MESSAGE = " + sql::print(sql::string(message)) + ";\n";
    }

    std::string blockOf(const Procedure& procedure)
    {
        if (procedure.empty())
            return "";
        const std::string label = "block" + std::to_string(++m_blocks);
        return "<<" + label + ">> DECLARE since bigint := progress; BEGIN\n" + stepsOf(procedure, label) + "END;\n";
    }

    std::string loopOf(const Procedure::Step& loop)
    {
        const std::string limit = loop.mostRounds
                                      ? "rounds := rounds + 1;\nIF rounds = " + std::to_string(*loop.mostRounds) +
                                            " THEN\n" + raising(messageFor(Clash::Kind::Unsettled)) + "END IF;\n"
                                      : "";
        return "DECLARE earlier bigint; rounds int := 0; BEGIN LOOP\nearlier := progress;\n" + blockOf(*loop.body) +
               "EXIT WHEN progress = earlier;\n" + limit + "END LOOP; END;\n";
    }

    /// Statements are not indented, as that would change a string that spans lines.
    std::string stepsOf(const Procedure& procedure, const std::string& block = {})
    {
        using Kind = Procedure::Step::Kind;
        std::string text;
        for (const Procedure::Step& step : procedure.steps()) {
            switch (step.kind) {
            case Kind::Note: text += '\n' + sql::comment(step.note); break;
            case Kind::Run:
                if (const std::string statement = spell(step.statement); !statement.empty())
                    text += statement + ";\n";
                if (step.progress == Procedure::Progress::Counted)
                    text += "GET DIAGNOSTICS changed = ROW_COUNT; progress := progress + changed;\n";
                break;
            case Kind::Check: text += stopAt(std::get<sql::Select>(step.statement), messageFor(step.clash)); break;
            case Kind::When:
                text += "IF EXISTS (" + spell(step.statement) + ") THEN\n";
                text += blockOf(*step.body) + "END IF;\n";
                break;
            case Kind::Repeat: text += loopOf(step); break;
            case Kind::Restart: text += "EXIT " + block + " WHEN progress > since;\n"; break;
            case Kind::Rerun: text += "IF progress > since THEN\n" + blockOf(*step.body) + "END IF;\n"; break;
            }
        }
        return text;
    }

    sql::postgres::Translator m_translator;
    std::size_t m_blocks = 0;
};

} // namespace

std::string postgresScript(const Plan& plan)
{
    return PostgresWriter().script(plan);
}

} // namespace espalier::exchange
