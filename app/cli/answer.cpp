#include "arguments.h"
#include "commands.h"
#include "project/sql.h"

namespace espalier::cli {
namespace {

class Answer : public Command {
public:
    Usage usage() override
    {
        return {
            "answer",
            "Answer one of the project's queries: rows as CSV or JSON, a tree as XML",
            m_arguments.parameters({{.name = "QUERY", .help = "The query's name", .value = &m_query, .required = true},
                                    m_rows.formatOption(),
                                    m_rows.exactFlag()}),
            {"writers.esp pairs", "writers.esp pairs --input library.xml -o pairs.csv"}};
    }

    void execute(const Monitor& monitor) const override
    {
        m_arguments.write(monitor, [&](const Project& project, const RunOptions& options, Sink& sink) {
            const RowFormat format = m_rows.format(m_arguments.output);
            if (const std::optional<StoredSql> stored = storedSql(project, m_query))
                answerSql(project, *stored, sink, format, options, monitor);
            else if (project.buildsTree(m_query))
                answerTree(project, m_query, sink, options, monitor);
            else
                printRows(answer(project, m_query, options, monitor), sink, format, monitor);
        });
    }

private:
    RunArguments m_arguments;
    std::string m_query;
    RowArguments m_rows;
};

} // namespace

std::unique_ptr<Command> answerCommand()
{
    return std::make_unique<Answer>();
}

} // namespace espalier::cli
