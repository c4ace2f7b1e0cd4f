#pragma once

#include "gui/project/open_project.h"
#include "sketch/revision.h"

#include <map>

namespace espalier::gui {

/// Carries out edits of schemas, in the order of asking, each as one step of the project's undo stack.
///
/// A project reads its schemas from disk, so each step writes the file at once. Closing the project without saving
/// puts the files back as they were when it was last saved. A file that another program has changed is left alone.
class Reviser : public QObject {
    Q_OBJECT

public:
    /// Called on the worker, so it must own all that it uses.
    using Plan = std::function<sketch::Revision(const CheckedProject&)>;
    /// Is told the part that the edit was about, or nothing after a refusal.
    using Sequel = std::function<void(const sketch::PartId& focus)>;

    Reviser(OpenProject& project, QObject* parent);
    ~Reviser() override;

    void revise(Plan plan, Sequel sequel);
    [[nodiscard]] bool isBusy() const { return !m_queue.empty(); }

signals:
    void busyChanged();
    /// The last step made a copy that lacks these things.
    void copied(const std::vector<espalier::Text>& losses);

private:
    class RewriteSchema;
    /// Absent for a file that does not exist.
    using Content = std::optional<std::string>;

    struct Unsaved {
        Content saved;
        Content present;
    };

    void startNext();
    void finish(const CheckedProject& basis, const Result<sketch::Revision>& result);
    void carryOut(const sketch::Revision& revision);
    /// Throws a Failure unless the file holds `from`, or `to` already.
    void replace(const std::filesystem::path& file, const Content& from, const Content& to);

    OpenProject& m_project;
    std::deque<std::pair<Plan, Sequel>> m_queue;
    bool m_isWorking = false;
    std::map<std::filesystem::path, Unsaved> m_unsaved;
    Worker m_worker;
    Job m_job;
};

} // namespace espalier::gui
