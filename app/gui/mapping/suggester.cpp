#include "gui/mapping/suggester.h"

namespace espalier::gui {

using authoring::Side;
using authoring::Suggestion;

Suggester::Suggester(OpenProject& project) : m_project(project)
{
    connect(&project, &OpenProject::checked, this, &Suggester::look);
}

void Suggester::setOn(bool isOn)
{
    m_isOn = isOn;
    m_under.clear();
    m_dismissed.clear();
    m_suggestions.clear();
    look();
    emit changed();
}

void Suggester::lookUnder(Side side, const authoring::NodePath& path)
{
    m_isOn = true;
    m_under[side] = path;
    look();
}

void Suggester::accept(const std::vector<Suggestion>& suggestions)
{
    m_project.perform([suggestions, rule = m_project.navigator().rule()](const CheckedProject& project) {
        return authoring::acceptSuggestions(project, suggestions, rule);
    });
}

void Suggester::dismiss(const Suggestion& suggestion)
{
    m_dismissed.push_back(suggestion);
    offer(m_suggestions);
}

void Suggester::look()
{
    m_job = {};
    m_isSettled = false;
    if (!m_isOn || !m_project.picture())
        return;
    m_job =
        m_worker.run([project = *m_project.picture(), source = m_under[Side::Source], target = m_under[Side::Target]](
                         const Monitor& /*monitor*/) { return authoring::suggestConnections(project, source, target); },
                     [this](Result<std::vector<Suggestion>> result) {
                         m_isSettled = true;
                         offer(std::move(result.value).value_or(std::vector<Suggestion>()));
                     });
}

void Suggester::offer(std::vector<Suggestion> suggestions)
{
    std::erase_if(suggestions, [this](const Suggestion& each) { return std::ranges::count(m_dismissed, each) > 0; });
    m_suggestions = std::move(suggestions);
    emit changed();
}

} // namespace espalier::gui
