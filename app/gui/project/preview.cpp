#include "gui/project/preview.h"

#include <QElapsedTimer>

namespace espalier::gui {
namespace {

/// Says at which step a rule that never fires loses its last match.
void reportIdleRule(Session& session, const std::string& rule, const Monitor& monitor)
{
    const std::vector<Survivors> steps = session.survivors(rule, monitor);
    const auto last = std::ranges::find(steps, 0U, &Survivors::count);
    if (last == steps.end())
        return;
    const std::size_t before = last == steps.begin() ? 0 : std::prev(last)->count;
    monitor.report(
        warning(Preview::idleRuleCode, last->where,
                text("the rule %1 never fires: its matches drop from %2 to none at %3", rule, before, last->step)));
}

Preview::Run solve(Session& session, const Project& project, const RunOptions& options, const Monitor& monitor)
{
    Preview::Run run;
    QElapsedTimer clock;
    clock.start();
    try {
        run.solution = std::make_shared<const Solution>(session.solve(project, options, monitor));
    } catch (const Failure& failure) {
        if (failure.outcome() != Outcome::NoSolution)
            throw;
        run.diagnostics = failure.diagnostics();
    }
    run.milliseconds = clock.elapsed();

    const std::vector<std::string> rules = project.ruleNames();
    for (std::size_t i = 0; i < rules.size(); ++i) {
        const std::size_t firings =
            run.solution ? run.solution->summary.firings.at(i) : session.firingCount(rules[i], monitor);
        run.firings[rules[i]] = firings;
        if (firings == 0)
            reportIdleRule(session, rules[i], monitor);
    }
    return run;
}

} // namespace

Preview::Preview(OpenProject& project) : m_project(project)
{
    connect(&project, &OpenProject::outdated, this, [this] { enter(State::Running); });
    connect(&project, &OpenProject::checked, this, &Preview::start);
}

Diagnostics Preview::problems() const
{
    Diagnostics all = m_project.lastCheck() ? m_project.lastCheck()->diagnostics() : Diagnostics();
    if (hasMatches() || m_state == State::Failed)
        all.insert(all.end(), m_run.diagnostics.begin(), m_run.diagnostics.end());
    std::ranges::stable_sort(all, {}, &Diagnostic::severity);
    return all;
}

bool Preview::wouldLenienceHelp() const
{
    return m_state == State::Failed && !isLenient() &&
           std::ranges::count(m_run.diagnostics, "invalid-document", &Diagnostic::code) > 0;
}

void Preview::setLenient(bool lenient)
{
    m_options.reading.lenient = lenient;
    m_project.recheck();
}

void Preview::stop()
{
    if (m_state == State::Running)
        enter(State::Stopped);
}

void Preview::start()
{
    const Project& project = *m_project.lastCheck();
    if (hasErrors(project.diagnostics())) {
        enter(State::Unsound);
    } else if (!project.document()) {
        m_run = {};
        enter(State::NoDocument);
    } else {
        enter(State::Running);
        m_job = ask([project, options = m_options](
                        Session& session, const Monitor& monitor) { return solve(session, project, options, monitor); },
                    [this](Result<Run> result) { adopt(std::move(result)); });
    }
}

void Preview::adopt(Result<Run> result)
{
    m_run = std::move(result.value).value_or(Run());
    const State state = m_run.solution ? State::Solved : m_run.diagnostics.empty() ? State::Failed : State::NoSolution;
    m_run.diagnostics.insert(m_run.diagnostics.end(), result.diagnostics.begin(), result.diagnostics.end());
    enter(state);
}

void Preview::enter(State state)
{
    for (const std::stop_source& question : std::exchange(m_questions, {}))
        question.request_stop();
    if (std::exchange(m_state, state) != state)
        emit changed();
}

} // namespace espalier::gui
