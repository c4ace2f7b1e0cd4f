#include "gui/schemas/reviser.h"

#include "base/input_file.h"
#include "base/output.h"
#include "gui/project/text_commands.h"
#include "language/syntax.h"
#include "widgets/style/strings.h"

namespace espalier::gui {
namespace {

std::optional<std::string> contentOnDisk(const std::filesystem::path& file)
{
    std::error_code ignored;
    return std::filesystem::exists(file, ignored) ? std::optional(readBytes(file, limits::schemaSize)) : std::nullopt;
}

} // namespace

/// A schema's file and the project's text, changed together.
class Reviser::RewriteSchema : public QUndoCommand {
public:
    RewriteSchema(Reviser& reviser, const sketch::Revision& revision)
        : QUndoCommand(widgets::translated(revision.change.title)), m_reviser(reviser), m_file(revision.file),
          m_before(revision.former), m_after(revision.content)
    {
        // Even without edits, it has the project checked again.
        new EditText(reviser.m_project, {}, revision.change.edits, this);
    }

    void redo() override
    {
        rewrite(m_before, m_after);
        QUndoCommand::redo();
    }

    void undo() override
    {
        rewrite(m_after, m_before);
        QUndoCommand::undo();
    }

private:
    void rewrite(const Content& from, const Content& to)
    {
        try {
            m_reviser.replace(m_file, from, to);
        } catch (const Failure& failure) {
            emit m_reviser.m_project.navigator().remarked(Severity::Warning,
                                                          widgets::translated(failure.diagnostics().front()));
        }
    }

    Reviser& m_reviser;
    std::filesystem::path m_file;
    Content m_before;
    Content m_after;
};

Reviser::Reviser(OpenProject& project, QObject* parent) : QObject(parent), m_project(project)
{
    connect(&project, &OpenProject::checked, this, &Reviser::startNext);
    connect(&project.undoStack(), &QUndoStack::cleanChanged, this, [this](bool isClean) {
        if (isClean)
            m_unsaved.clear();
    });
}

Reviser::~Reviser()
{
    for (const auto& [file, unsaved] : std::exchange(m_unsaved, {})) {
        try {
            replace(file, unsaved.present, unsaved.saved);
        } catch (const Failure& failure) {
            qWarning("%s", failure.what()); // There is no window left to say it in.
        }
    }
}

void Reviser::revise(Plan plan, Sequel sequel)
{
    m_queue.emplace_back(std::move(plan), std::move(sequel));
    emit busyChanged();
    startNext();
}

void Reviser::startNext()
{
    if (m_isWorking || m_queue.empty() || !m_project.isChecked())
        return;
    m_isWorking = true;
    const CheckedProject basis = *m_project.lastCheck();
    m_job = m_worker.run([basis, plan = m_queue.front().first](const Monitor& /*monitor*/) { return plan(basis); },
                         [this, basis](const Result<sketch::Revision>& result) { finish(basis, result); });
}

void Reviser::finish(const CheckedProject& basis, const Result<sketch::Revision>& result)
{
    m_isWorking = false;
    if (basis.syntax().text != m_project.text()) {
        startNext(); // The edits are of an earlier text, so plan again.
        return;
    }
    const Sequel sequel = std::move(m_queue.front().second);
    m_queue.pop_front();
    sketch::PartId focus;
    try {
        if (!result.value)
            throw Failure(result.diagnostics);
        carryOut(*result.value);
        focus = result.value->focus;
    } catch (const Failure& failure) {
        const Diagnostic& reason = failure.diagnostics().front();
        const QString remedy = reason.remedy.empty() ? QString() : "; " + widgets::translated(reason.remedy);
        emit m_project.navigator().remarked(Severity::Warning, widgets::asSentence(reason.what) + remedy);
    }
    sequel(focus);
    emit busyChanged();
    startNext();
}

void Reviser::carryOut(const sketch::Revision& revision)
{
    if (revision.former != revision.content || !revision.change.edits.empty()) {
        // What cannot be written does not become a step.
        replace(revision.file, revision.former, revision.content);
        m_project.undoStack().push(new RewriteSchema(*this, revision));
    }
    emit m_project.navigator().remarked(Severity::Note, widgets::asSentence(revision.change.hint));
    if (!revision.losses.empty())
        emit copied(revision.losses);
}

void Reviser::replace(const std::filesystem::path& file, const Content& from, const Content& to)
{
    const Content present = contentOnDisk(file);
    if (present == to)
        return;
    if (present != from) {
        throw Failure(error("changed-on-disk", {file.string()},
                            text("%1 was changed by another program, so it stays as it is", file.filename().string())));
    }
    if (std::error_code fault; to)
        saveFile(file, *to);
    else if (!std::filesystem::remove(file, fault))
        throw Failure(error("io", {file.string()}, text("%1 cannot be removed: %2", file.string(), fault.message())));
    Unsaved& unsaved = m_unsaved.try_emplace(file, Unsaved{from, from}).first->second;
    // What another program wrote in between is the new state to go back to.
    unsaved = {unsaved.present == from ? unsaved.saved : from, to};
}

} // namespace espalier::gui
