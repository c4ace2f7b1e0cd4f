#include "gui/mapping/suggester.h"

#include "learn/suggestions.h"
#include "widgets/style/strings.h"

namespace espalier::gui {

using authoring::Side;
using learn::Suggestion;

Suggester::Suggester(OpenProject& project) : m_project(project)
{
    connect(&m_worker, &Worker::progressed, this, [this](Stage stage, double fraction) {
        if (stage == Stage::Chasing && m_state == State::Looking)
            emit progressed(fraction);
    });
    connect(&project, &OpenProject::outdated, this, [this] { m_job = {}; });
    connect(&project, &OpenProject::checked, this, [this] {
        if (m_state == State::Connecting && !m_lesson)
            accept(m_accepted);
        else if (m_state != State::Off)
            look();
    });
}

void Suggester::setOn(bool isOn)
{
    m_job = {};
    m_under.clear();
    m_ticks.clear();
    m_lesson.reset();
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
    for (const Suggestion& each : suggestions)
        m_ticks[{each.source, each.target}] = areTicked;
    enter(m_state);
}

void Suggester::accept(const std::vector<Suggestion>& suggestions)
{
    m_accepted = suggestions;
    enter(State::Connecting);
    if (!m_project.isChecked())
        return; // The check will lead here again.
    if (m_lesson) {
        acceptProposals();
        return;
    }
    m_job = m_worker.run(
        [project = *m_project.lastCheck(), accepted = m_accepted, rule = m_project.navigator().rule()](
            const Monitor& monitor) { return learn::acceptSuggestions(project, accepted, rule, monitor); },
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
    const language::SyntaxTree& syntax = m_project.picture()->syntax();
    if (syntax.tests.empty())
        match();
    else if (m_lesson && syntax.text == m_taughtText)
        showProposals();
    else
        learnFromExamples();
}

void Suggester::learnFromExamples()
{
    m_job = m_worker.run(
        [project = *m_project.picture()](const Monitor& monitor) { return learn::Lesson(project, monitor); },
        [this](Result<learn::Lesson> result) {
            if (!result.value)
                emit m_project.navigator().remarked(Severity::Error, widgets::translated(result.diagnostics.front()));
            else if (const Diagnostics& remarks = result.value->remarks(); !remarks.empty() && !m_lesson)
                emit m_project.navigator().remarked(remarks.front().severity, widgets::translated(remarks.front()));
            // Examples that never had anything to add leave the field to the schemas.
            if (!result.value || (!m_lesson && result.value->proposals().empty())) {
                match();
                return;
            }
            m_lesson = std::move(result.value);
            m_taken.clear();
            m_taughtText = m_lesson->project().syntax().text;
            showProposals();
        });
}

void Suggester::showProposals()
{
    m_found = m_lesson->proposals();
    std::erase_if(m_found, [this](const Suggestion& each) {
        return std::ranges::count(m_taken, each) > 0 || !authoring::isWithin(each.source, m_under[Side::Source]) ||
               !authoring::isWithin(each.target, m_under[Side::Target]);
    });
    enter(State::Ready);
}

void Suggester::acceptProposals()
{
    if (m_project.text() != m_taughtText) {
        look();
        return;
    }
    // The learned rule is written anew with all that was taken, so that later lines join the loops of earlier ones.
    learn::Suggestions taken = m_taken;
    taken.insert(taken.end(), m_accepted.begin(), m_accepted.end());
    m_job = m_worker.run([lesson = *m_lesson, taken](const Monitor& monitor) { return lesson.accept(taken, monitor); },
                         [this, taken](Result<authoring::Change> result) {
                             authoring::Change change =
                                 result.value ? *result.value
                                              : authoring::Change{.refusal = result.diagnostics.front().what};
                             if (!change.isRefused()) {
                                 m_taken = taken;
                                 m_taughtText = authoring::applied(m_lesson->project().syntax().text, change.edits);
                                 change.edits = authoring::editsBetween(m_project.text(), m_taughtText);
                             }
                             showProposals();
                             m_project.perform([change](const CheckedProject& /*project*/) { return change; });
                         });
}

void Suggester::match()
{
    m_lesson.reset();
    m_job = m_worker.run(
        [project = *m_project.picture(), source = m_under[Side::Source], target = m_under[Side::Target]](
            const Monitor& monitor) { return learn::suggestConnections(project, source, target, monitor); },
        [this](Result<std::vector<Suggestion>> result) {
            m_found = std::move(result.value).value_or(std::vector<Suggestion>());
            enter(State::Ready);
        });
}

void Suggester::enter(State state)
{
    m_state = state;
    m_ticked = m_found;
    std::erase_if(m_ticked, [this](const Suggestion& each) {
        const auto tick = m_ticks.find({each.source, each.target});
        return !(tick == m_ticks.end() ? each.isSure() : tick->second);
    });
    emit changed();
}

} // namespace espalier::gui
