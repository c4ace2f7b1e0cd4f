#include "gui/queries/sql_runner.h"

#include <utility>

namespace espalier::gui {

bool hasSchema(const std::optional<CheckedProject>& project, SqlSubject subject)
{
    return project && (subject == SqlSubject::Source ? project->mapping().source : project->mapping().target);
}

bool SqlRunner::attach(SqlSubject subject)
{
    if (!hasSchema(m_project.picture(), subject))
        return false;
    const Project project = wrap(*m_project.picture());
    const bool isSource = subject == SqlSubject::Source;
    const std::optional<std::filesystem::path> document = isSource ? project.document() : std::nullopt;
    const std::shared_ptr<const Solution> solution = isSource ? nullptr : m_preview.lastRun().solution;
    const bool isSameSolution = solution == m_solution || (solution && m_solution && solution->xml == m_solution->xml);
    m_solution = solution;
    std::vector<std::string> allowances;
    std::ranges::transform(m_project.picture()->mapping().allowances, std::back_inserter(allowances),
                           &Allowance::statement);
    const bool allowsTheSame = std::exchange(m_allowances, allowances) == allowances;
    if (allowsTheSame && m_schema && m_schema->isOf(project, subject) && document == m_document && isSameSolution &&
        m_isLenient == m_preview.isLenient())
        return true;

    m_schema.emplace(project, subject);
    m_document = document;
    m_isLenient = m_preview.isLenient();
    const SqlOptions options{{.lenient = m_isLenient}, true};
    const std::function<void(Sink&)> write = [solution](Sink& sink) { sink.write(solution->xml); };
    m_session = isSource ? std::make_shared<SqlSession>(project, document.value_or(""), options)
                         : std::make_shared<SqlSession>(project, write, options);
    return true;
}

} // namespace espalier::gui
