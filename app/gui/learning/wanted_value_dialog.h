#pragma once

#include "gui/project/preview.h"
#include "learn/wanted_value.h"

#include <QDialog>

class QLabel;
class QLineEdit;
class QListWidget;

namespace espalier::gui {

/// Takes the value that a node of the preview should have, and lists the formulas that would give it. It deletes
/// itself when closed.
class WantedValueDialog : public QDialog {
    Q_OBJECT

public:
    /// A node of the solution, or a child that it lacks.
    struct Spot {
        std::size_t node = 0;
        std::string lackingChild;
    };
    using CurrentSpot = std::function<std::optional<Spot>()>;

    /// Opens one when a letter, a digit or F2 is typed in the view on a value.
    static void offerIn(QWidget& view, CurrentSpot current, OpenProject& project, Preview& preview);

    WantedValueDialog(OpenProject& project, Preview& preview, const Spot& spot, const QString& typed, QWidget* parent);

    void accept() override;

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    void search();
    void present(const Result<learn::Suggestions>& result);

    OpenProject& m_project;
    learn::WantedValue m_wanted;
    QLineEdit* m_value;
    QListWidget* m_list;
    QLabel* m_status;
    learn::Suggestions m_ways;
    bool m_knowsRecord = false;
    bool m_isSearching = true;
    bool m_isConfirmed = false; ///< Whether Enter came before the search had ended.
    Worker m_worker;
    Job m_job;
};

} // namespace espalier::gui
