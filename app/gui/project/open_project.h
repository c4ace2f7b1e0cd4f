#pragma once

#include "authoring/model/change.h"
#include "base/read_log.h"
#include "gui/project/navigator.h"
#include "gui/project/text_file.h"
#include "gui/project/worker.h"
#include "project/detail/wrapping.h"

#include <QTimer>
#include <QUndoStack>

#include <deque>

namespace espalier::gui {

/// The project in the window: its text, which is the one model, the undo stack, and the checks that follow each edit.
class OpenProject : public QObject {
    Q_OBJECT

public:
    using Gesture = std::function<authoring::Change(const CheckedProject&)>;

    OpenProject(QString path, TextFile file);

    [[nodiscard]] const QString& path() const { return m_path; }
    [[nodiscard]] const std::string& text() const { return m_file.text; }
    [[nodiscard]] bool contains(const Span& place) const;
    [[nodiscard]] bool isModified() const { return !m_undoStack.isClean(); }

    QUndoStack& undoStack() { return m_undoStack; }
    Worker& worker() { return m_worker; }
    Navigator& navigator() { return m_navigator; }
    /// Has the project's schemas loaded, for checking other texts against them.
    [[nodiscard]] std::shared_ptr<schema::SchemaStore> schemas() const { return m_schemas; }

    /// The result of the last check. Absent only until the first one ends.
    [[nodiscard]] const std::optional<CheckedProject>& lastCheck() const { return m_lastCheck; }
    /// Whether lastCheck() is of the present text and files, so that its offsets hold.
    [[nodiscard]] bool isChecked() const { return m_isChecked; }
    /// What views draw: the last check without a syntax error, or failing that the first check.
    [[nodiscard]] const std::optional<CheckedProject>& picture() const { return m_picture; }
    [[nodiscard]] bool hasSyntaxError() const;

    /// Calls `action` with the check of the present text: at once if there is one, or else when it arrives.
    void whenChecked(std::function<void(const CheckedProject&)> action);
    /// Makes the gesture's change as one undo step, or tells the user why it was refused.
    void perform(Gesture gesture);
    /// The same for a gesture that names other files. The roots that those settle are written with it.
    void performOnFiles(Gesture gesture);
    /// Turns the text into `text` by small edits, as one undo step.
    void rewrite(const QString& title, std::string_view text);
    /// Checks the project again without delay. Call it after changing a file that the project names.
    void recheck();
    /// The same, once the user has paused in typing.
    void recheckSoon();
    /// For the checks that follow.
    void setReadsExternalEntities(bool reads);
    [[nodiscard]] bool readsExternalEntities() const { return m_readsExternalEntities; }

    // These throw a Failure.
    void save();
    void saveAs(const QString& path);
    void reload();
    /// Whether someone else has changed the file since it was last read or written here.
    [[nodiscard]] bool differsOnDisk() const;

signals:
    void textReplaced(const espalier::authoring::Edit& edit);
    /// The text or a file has changed, and a check will follow.
    void outdated();
    void checked();
    void saved();

private:
    friend class EditText;
    friend class TypeText;

    void replace(const authoring::Edit& edit);
    void outdate();
    void adopt(Result<CheckedProject> result);

    ReadLog m_filesRead; ///< No export replaces one of them.
    QString m_path;
    TextFile m_file;
    std::string m_textOnDisk;
    QUndoStack m_undoStack;
    Navigator m_navigator;

    bool m_readsExternalEntities = false;
    std::shared_ptr<schema::SchemaStore> m_schemas = std::make_shared<schema::SchemaStore>();
    std::optional<CheckedProject> m_lastCheck;
    std::optional<CheckedProject> m_picture;
    bool m_isChecked = false;
    std::deque<std::function<void(const CheckedProject&)>> m_waiting;
    QTimer m_typingPause;
    Worker m_worker;
    Job m_check;
    Job m_rootSearch;
};

} // namespace espalier::gui
