#pragma once

#include "project/session.h"

/// Takes a project to the chase, to kinds, or to one after the other. It calls the facade back with Solver::Chase and
/// a project whose rules the chase takes.
namespace espalier::detail {

class KindsRun;

/// Whether this is anything but such a call.
bool needsRouting(const Project& project, const RunOptions& options);
/// The project with named child steps in place of each `*` and `//`, if that changes the meaning of no rule.
std::optional<Project> exactReading(const Project& project);
/// The same, but it throws a Failure that says why the chase does not apply.
Project readingForChase(const Project& project);
/// Which way is taken, and why, as far as that is known without the source.
Text plannedPath(const Project& project, Solver solver);

RunSummary runRouted(const Project& project, Sink& sink, const RunOptions& options, const Monitor& monitor);

using Question = std::function<void(const Project&, const RunOptions&, const Monitor&)>;
/// Shows that there is a solution, and asks the question of a project whose certain answers are among its own.
/// `rows`, if the question fills them, get those that the patterns of single firings add.
void askRouted(const Project& project, std::string_view query, const RunOptions& options, const Monitor& monitor,
               const Question& question, Rows* rows = nullptr);

/// What a Session keeps about a project that the chase did not solve as it stands.
class SessionRouting {
public:
    SessionRouting();
    ~SessionRouting();

    Solution solve(Session& session, const Project& project, const RunOptions& options, const Monitor& monitor);
    void forget();

    /// Null unless kinds gave the last solution.
    [[nodiscard]] KindsRun* kinds() const { return m_isByKinds ? m_kinds.get() : nullptr; }
    /// Whether queries must go to certain(), as the session's own tables hold choices that no rule forced.
    [[nodiscard]] bool divertsQueries() const { return m_project.has_value(); }
    Session& certain(std::string_view query, const Monitor& monitor);
    /// Its answers, and those that the patterns of single firings add.
    Rows answer(std::string_view query, const Monitor& monitor);

private:
    std::unique_ptr<KindsRun> m_kinds;
    bool m_isByKinds = false;
    std::optional<Project> m_project;
    RunOptions m_options;
    std::optional<Session> m_certain;
};

/// One run that leaves its search in `kinds`, if it came to one. Returns what plannedPath() could not know.
Text explore(KindsRun& kinds, const Project& project, const RunOptions& options, const Monitor& monitor);

} // namespace espalier::detail
