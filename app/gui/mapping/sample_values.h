#pragma once

#include "authoring/samples.h"
#include "gui/project/open_project.h"

#include <QDateTime>

namespace espalier::gui {

/// What the project's sample has at each node of the source. It is read once, for all the trees that show it.
class SampleValues : public QObject {
    Q_OBJECT

public:
    /// The project's own, which is made when it is first asked for.
    static SampleValues& of(OpenProject& project);

    /// Empty until the sample has been read.
    [[nodiscard]] const authoring::Samples& byPath() const { return m_reading.byPath; }
    /// In the order of the document.
    [[nodiscard]] const std::vector<authoring::NodePath>& paths() const { return m_reading.paths; }

signals:
    void changed();

private:
    struct Subject {
        authoring::Outline outline;
        std::filesystem::path document;
        QDateTime modified;

        bool operator==(const Subject&) const = default;
    };
    struct Reading {
        authoring::Samples byPath;
        std::vector<authoring::NodePath> paths;
    };

    explicit SampleValues(OpenProject& project);
    void read();

    OpenProject& m_project;
    std::optional<Subject> m_subject;
    Reading m_reading;
    Worker m_worker;
    Job m_job;
};

} // namespace espalier::gui
