#include "arguments.h"
#include "base/text_tools.h"
#include "commands.h"
#include "project/specification.h"

namespace espalier::cli {
namespace {

class Spec : public Command {
public:
    Usage usage() override
    {
        return {
            "spec",
            "Write the mapping for business readers, with a row for each target field",
            {m_project.parameter(),
             {"--format", "html, csv or xlsx (default: by the name after -o, else html)", &m_format, "html|csv|xlsx"},
             m_rows.exactFlag(),
             m_output.parameter(),
             externalEntitiesFlag(m_project.reading)},
            {"writers.esp -o writers.html", "writers.esp --format csv"}};
    }

    void execute(const Monitor& monitor) const override
    {
        const std::string chosen = format();
        const Project project = m_project.open(monitor);
        m_output.write(project.inputs(), monitor, [&](Sink& sink) {
            if (chosen != "html")
                printRows(rowsOf(specify(project)), sink, chosen == "xlsx" ? RowFormat::Workbook : m_rows.format({}),
                          monitor);
            else
                printSpecificationPage(specify(project), sink);
        });
    }

private:
    [[nodiscard]] std::string format() const
    {
        const std::string name = asciiLowered(m_output.path());
        const std::string chosen = !m_format.empty()         ? m_format
                                   : name.ends_with(".csv")  ? "csv"
                                   : name.ends_with(".xlsx") ? "xlsx"
                                                             : "html";
        if (chosen != "html" && chosen != "csv" && chosen != "xlsx")
            throw Misuse(text("%1 cannot be %2", "--format", inQuotes(chosen)),
                         text("choose from: %1", "html, csv, xlsx"));
        return chosen;
    }

    ProjectArgument m_project;
    std::string m_format;
    RowArguments m_rows;
    OutputArgument m_output;
};

} // namespace

std::unique_ptr<Command> specCommand()
{
    return std::make_unique<Spec>();
}

} // namespace espalier::cli
