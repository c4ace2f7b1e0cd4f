#include "project/sql.h"

#include "arguments.h"
#include "commands.h"

namespace espalier::cli {
namespace {

class Sql : public Command {
public:
    Usage usage() override
    {
        return {
            "sql",
            "Ask a document a question in SQL or SQL-X, without knowing its nesting",
            {{.name = "DOC",
              .help = "The documents, or what shred made of them; - is standard input",
              .value = &m_documents,
              .required = true},
             {"--schema", "Its DTD or XSD (default: the one that it names, else an inferred one)", &m_schema, "FILE"},
             {"-e,--query", "The query", &m_query, "TEXT", true},
             {.name = "--emit",
              .help = "Write the query's translation instead of its result",
              .value = &m_emit,
              .choices = {"xquery", "sql"}},
             m_rows.formatOption(),
             m_rows.exactFlag(),
             m_output.parameter(),
             allowOption(m_allowed),
             lenientFlag(m_reading),
             externalEntitiesFlag(m_reading)},
            {"library.xml -e 'select name, count(book) from HICT group by name'",
             "library.xml -e 'select <book title=\"title\" group by book><by>name</by></book> from HICT' --emit "
             "xquery"}};
    }

    void execute(const Monitor& monitor) const override
    {
        const auto schema = m_schema.empty() ? std::nullopt : std::optional<std::filesystem::path>(m_schema);
        SqlSession session(std::vector<std::filesystem::path>(m_documents.begin(), m_documents.end()), schema,
                           {.reading = m_reading, .allowed = allowancesFor(m_allowed)}, monitor);
        m_output.write(session.inputs(), monitor, [&](Sink& sink) {
            if (m_emit.empty()) {
                session.run({m_query}, monitor);
                session.write(sink, m_rows.format(m_output), monitor);
            } else {
                const SqlTranslation translation = session.translate({m_query}, monitor);
                sink.write(m_emit == "sql" ? translation.sql.text : translation.xquery.text);
            }
        });
    }

private:
    std::vector<std::string> m_documents;
    std::string m_schema;
    std::string m_query;
    std::string m_emit;
    RowArguments m_rows;
    OutputArgument m_output;
    ReadingOptions m_reading;
    std::vector<std::string> m_allowed;
};

} // namespace

std::unique_ptr<Command> sqlCommand()
{
    return std::make_unique<Sql>();
}

} // namespace espalier::cli
