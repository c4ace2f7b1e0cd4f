#include "arguments.h"
#include "base/text_tools.h"
#include "commands.h"

namespace espalier::cli {
namespace {

class Answer : public Command {
public:
    Usage usage() override
    {
        return {"answer",
                "Write the certain answers to one of the project's queries: rows as CSV, a tree as XML",
                m_arguments.parameters(
                    {{.name = "QUERY", .help = "The query's name", .value = &m_query, .required = true}}),
                {"writers.esp pairs", "writers.esp pairs --input library.xml -o pairs.csv"}};
    }

    void execute(const Monitor& monitor) const override
    {
        m_arguments.write(monitor, [&](const Project& project, const RunOptions& options, Sink& sink) {
            if (project.buildsTree(m_query)) {
                answerTree(project, m_query, sink, options, monitor);
                return;
            }
            const Rows answers = answer(project, m_query, options, monitor);
            sink.write(csvLine(answers.columns));
            for (const std::vector<Cell>& row : answers.rows) {
                std::vector<std::string> cells;
                cells.reserve(row.size());
                for (const Cell& cell : row)
                    cells.push_back(cell.text);
                sink.write(csvLine(cells));
            }
        });
    }

private:
    RunArguments m_arguments;
    std::string m_query;
};

} // namespace

std::unique_ptr<Command> answerCommand()
{
    return std::make_unique<Answer>();
}

} // namespace espalier::cli
