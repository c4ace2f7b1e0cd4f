#include "gui/mapping/suggester.h"

#include "widgets/style/strings.h"

namespace espalier::gui {

using authoring::Side;
using authoring::Suggestion;

Suggester::Suggester(OpenProject& project) : m_project(project)
{
    connect(&project, &OpenProject::outdated, this, [this] { m_job = {}; });
    connect(&project, &OpenProject::checked, this, [this] {
        if (m_state == State::Connecting)
            accept(m_accepted);
        else if (m_state != State::Off)
            look();
    });
}

void Suggester::setOn(bool isOn)
{
    m_job = {};
    m_under.clear();
    m_unticked.clear();
    m_found.clear();
    if (isOn)
        look();
    else
        enter(State::Off);
}

void Suggester::lookUnder(Side side, const authoring::NodePath& path)
{
    m_under[side] = path;
    look();
}

void Suggester::setTicked(const std::vector<Suggestion>& suggestions, bool areTicked)
{
    for (const Suggestion& each : suggestions) {
        if (areTicked)
            m_unticked.erase({each.source, each.target});
        else
            m_unticked.emplace(each.source, each.target);
    }
    enter(m_state);
}

void Suggester::accept(const std::vector<Suggestion>& suggestions)
{
    m_accepted = suggestions;
    enter(State::Connecting);
    if (!m_project.isChecked())
        return; // The check will lead here again.
    m_job = m_worker.run(
        [project = *m_project.lastCheck(), accepted = m_accepted, rule = m_project.navigator().rule()](
            const Monitor& monitor) { return authoring::acceptSuggestions(project, accepted, rule, monitor); },
        [this](Result<authoring::Change> result) {
            const bool isDone = result.value && !result.value->isRefused() && m_accepted == m_ticked;
            if (isDone)
                setOn(false);
            else
                enter(State::Ready);
            if (result.value)
                m_project.perform([change = *result.value](const CheckedProject& /*project*/) { return change; });
            else
                emit m_project.navigator().remarked(Severity::Error, widgets::translated(result.diagnostics.front()));
        });
}

void Suggester::look()
{
    enter(State::Looking);
    if (!m_project.picture())
        return;
    m_job = m_worker.run(
        [project = *m_project.picture(), source = m_under[Side::Source], target = m_under[Side::Target]](
            const Monitor& monitor) { return authoring::suggestConnections(project, source, target, monitor); },
        [this](Result<std::vector<Suggestion>> result) {
            m_found = std::move(result.value).value_or(std::vector<Suggestion>());
            enter(State::Ready);
        });
}

void Suggester::enter(State state)
{
    m_state = state;
    m_ticked = m_found;
    std::erase_if(m_ticked, [this](const Suggestion& each) { return m_unticked.contains({each.source, each.target}); });
    emit changed();
}

} // namespace espalier::gui
