#pragma once

#include "gui/project/preview.h"
#include "project/sql_schema.h"

namespace espalier::gui {

/// A SQL session on the project's sample or its solution. It has a thread of its own, so a runaway query holds up
/// nothing else.
class SqlRunner {
public:
    using Subject = SqlSession;

    SqlRunner(OpenProject& project, Preview& preview) : m_project(project), m_preview(preview) {}

    /// Makes the session one on the subject as it is now, and keeps it if that has not changed. Returns false if the
    /// subject's schema has not loaded.
    bool attach(SqlSubject subject);
    /// Whether there is something to run on. Without it a query can still be translated.
    [[nodiscard]] bool hasDocument() const { return m_solution || m_document; }

    /// Calls `work(&session, monitor)` on the worker, then `done(Result)`. There is no session before attach().
    template <typename Work, typename Done>
    Job run(Work work, Done done)
    {
        return m_worker.run([session = m_session,
                             work = std::move(work)](const Monitor& monitor) { return work(session.get(), monitor); },
                            std::move(done));
    }

    /// The same for a `question` that needs the session.
    template <typename Question, typename Done>
    Job ask(Question question, Done done)
    {
        return run([question = std::move(question)](SqlSession* session,
                                                    const Monitor& monitor) { return question(*session, monitor); },
                   std::move(done));
    }

private:
    OpenProject& m_project;
    Preview& m_preview;
    std::optional<SqlSchema> m_schema;
    std::optional<std::filesystem::path> m_document;
    std::shared_ptr<const Solution> m_solution;
    std::vector<std::string> m_allowances;
    bool m_isLenient = false;
    std::shared_ptr<SqlSession> m_session;
    Worker m_worker;
};

/// Whether the project's schema for that side has loaded.
bool hasSchema(const std::optional<CheckedProject>& project, SqlSubject subject);

} // namespace espalier::gui
