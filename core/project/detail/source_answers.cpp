#include "project/detail/source_answers.h"

#include "xml/marked_names.h"

namespace espalier::detail {

void SourceAnswers::ask(const Project& project, const ir::Query& query, const RunOptions& options,
                        const Monitor& monitor)
{
    m_plan.reset();
    m_project = project;
    m_query = &query;
    m_allowed = options.allowed;
    const exchange::Parameters parameters = parametersOf(project, options);
    const exchange::Workspace::Input input = inputOf(project, options);
    if (!m_workspace && m_use == exchange::Workspace::Use::Once && !options.database.empty()) {
        m_server.emplace(options.database, monitor);
        if (options.keepDatabase)
            monitor.report(note("kept-schema", {}, text("the tables stay in the schema %1", m_server->keep())));
    }
    if (!m_workspace)
        m_workspace.emplace(m_use, m_server ? &*m_server : nullptr);
    exchange::defineLanguageFunctions(engine());
    exchange::defineParameters(engine(), parameters);
    m_plan.emplace(query, checked(project).mapping(), m_workspace->layoutFor(schemaOf(project, true)));
    m_spool.emplace(input.document, monitor);
    m_workspace->load(m_plan->projection(), input, monitor);
}

sql::Engine& SourceAnswers::engine()
{
    if (m_server)
        return *m_server;
    return database();
}

Rows SourceAnswers::rows(const Monitor& monitor)
{
    stopAt(m_plan->audit(*m_workspace, engine(), m_allowed, monitor));
    Rows rows{m_query->namesOf(m_query->selected)};
    for (exchange::SourceQuery::Row& answer : m_plan->rows(engine())) {
        std::vector<Cell>& row = rows.rows.emplace_back();
        for (std::optional<std::string>& value : answer) {
            const bool isName = m_query->variables[m_query->selected[row.size()]].use.type == ir::Type::QName;
            row.push_back(value ? Cell{Cell::Kind::Constant, isName ? xml::withoutMarks(*value) : std::move(*value)}
                                : Cell{Cell::Kind::Missing});
        }
    }
    return rows;
}

exchange::Published SourceAnswers::tree(Sink& sink, exchange::SolutionObserver* observer, const Monitor& monitor)
{
    stopAt(m_plan->audit(*m_workspace, engine(), m_allowed, monitor));
    return m_plan->writeTree(engine(), database(), sink, observer, monitor);
}

} // namespace espalier::detail
