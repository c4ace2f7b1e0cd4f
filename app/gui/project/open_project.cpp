#include "gui/project/open_project.h"

#include "authoring/new_project.h"
#include "authoring/project_files.h"
#include "gui/project/text_commands.h"
#include "language/syntax.h"
#include "widgets/style/strings.h"

namespace espalier::gui {

using widgets::toPath;
using widgets::translated;

OpenProject::OpenProject(QString path, TextFile file)
    : m_path(std::move(path)), m_file(std::move(file)), m_textOnDisk(m_file.text)
{
    m_typingPause.setSingleShot(true);
    m_typingPause.setInterval(200);
    connect(&m_typingPause, &QTimer::timeout, this, &OpenProject::recheck);
    recheck();
}

bool OpenProject::contains(const Span& place) const
{
    return m_lastCheck && place.file == m_lastCheck->syntax().file;
}

bool OpenProject::hasSyntaxError() const
{
    return m_lastCheck && hasErrors(m_lastCheck->syntax().errors);
}

void OpenProject::whenChecked(std::function<void(const CheckedProject&)> action)
{
    if (m_isChecked) {
        action(CheckedProject(*m_lastCheck));
        return;
    }
    m_waiting.push_back(std::move(action));
    if (m_typingPause.isActive())
        recheck();
}

void OpenProject::perform(Gesture gesture)
{
    whenChecked([this, gesture = std::move(gesture)](const CheckedProject& project) {
        const authoring::Change change = gesture(project);
        if (change.isRefused()) {
            emit m_navigator.remarked(Severity::Warning, widgets::asSentence(change.refusal));
            return;
        }
        if (!change.edits.empty())
            m_undoStack.push(new EditText(*this, translated(change.title), change.edits));
        if (!change.rule.empty())
            m_navigator.selectRule(change.rule);
        emit m_navigator.remarked(Severity::Note, translated(change.hint));
    });
}

void OpenProject::performOnFiles(Gesture gesture)
{
    whenChecked([this, gesture = std::move(gesture)](const CheckedProject& project) {
        m_rootSearch = m_worker.run(
            [project, gesture, schemas = m_schemas](const Monitor& monitor) {
                const std::string& before = project.syntax().text;
                authoring::Change change = gesture(project);
                if (!change.isRefused()) {
                    change.edits = authoring::editsBetween(
                        before, authoring::withRootsNamed(authoring::applied(before, change.edits), project.file(),
                                                          *schemas, monitor));
                }
                return change;
            },
            [this, gesture, before = project.syntax().text](const Result<authoring::Change>& result) {
                perform([gesture, before, change = result.value](const CheckedProject& present) {
                    return change && present.syntax().text == before ? *change : gesture(present);
                });
            });
    });
}

void OpenProject::rewrite(const QString& title, std::string_view text)
{
    if (text != m_file.text)
        m_undoStack.push(new EditText(*this, title, authoring::editsBetween(m_file.text, text)));
}

void OpenProject::recheck()
{
    m_typingPause.stop();
    outdate();
    m_check = m_worker.run([text = m_file.text, file = toPath(m_path), schemas = m_schemas](
                               const Monitor& monitor) { return checkProject(text, file, *schemas, monitor); },
                           [this](Result<CheckedProject> result) { adopt(std::move(result)); });
}

void OpenProject::recheckSoon()
{
    outdate();
    m_typingPause.start();
}

void OpenProject::setReadsExternalEntities(bool reads)
{
    if (std::exchange(m_readsExternalEntities, reads) != reads)
        m_schemas = std::make_shared<schema::SchemaStore>(reads);
}

void OpenProject::save()
{
    writeProjectFile(m_path, m_file.text, m_file.format);
    m_textOnDisk = m_file.text;
    m_undoStack.setClean();
    emit saved();
}

void OpenProject::saveAs(const QString& path)
{
    const CheckedProject present = m_isChecked ? *m_lastCheck : checkProject(m_file.text, toPath(m_path), *m_schemas);
    const std::string moved = authoring::applied(m_file.text, authoring::relocate(present, toPath(path)).edits);
    writeProjectFile(path, moved, m_file.format);
    m_path = path;
    m_textOnDisk = moved;
    rewrite(tr("Move the project"), moved);
    m_undoStack.setClean();
    recheck();
    emit saved();
}

void OpenProject::reload()
{
    const TextFile file = readProjectFile(m_path);
    rewrite(tr("Reload"), file.text);
    m_file.format = file.format;
    m_textOnDisk = file.text;
    m_undoStack.setClean();
}

bool OpenProject::differsOnDisk() const
{
    return readProjectFile(m_path).text != m_textOnDisk;
}

void OpenProject::replace(const authoring::Edit& edit)
{
    m_file.text.replace(edit.range.begin, edit.range.end - edit.range.begin, edit.replacement);
    recheckSoon();
    emit textReplaced(edit);
}

void OpenProject::outdate()
{
    m_check = {};
    if (std::exchange(m_isChecked, false))
        emit outdated();
}

void OpenProject::adopt(Result<CheckedProject> result)
{
    if (!result.value) {
        m_waiting.clear();
        emit m_navigator.remarked(Severity::Error, translated(result.diagnostics.front()));
        return;
    }
    m_lastCheck = std::move(result.value);
    m_isChecked = true;
    std::ranges::for_each(m_lastCheck->inputs(), ReadLog::add);
    if (!hasSyntaxError() || !m_picture || hasErrors(m_picture->syntax().errors))
        m_picture = m_lastCheck;
    if (const auto rules = m_picture->ruleNames(); std::ranges::find(rules, m_navigator.rule()) == rules.end())
        m_navigator.selectRule(rules.size() == 1 ? rules.front() : std::string());
    emit checked();

    // An action that edits the text leaves the others waiting for the next check.
    while (m_isChecked && !m_waiting.empty()) {
        auto action = std::move(m_waiting.front());
        m_waiting.pop_front();
        whenChecked(std::move(action));
    }
}

} // namespace espalier::gui
