#pragma once

#include "gui/mapping/suggester.h"

#include <QWidget>

class QCheckBox;
class QLabel;
class QPushButton;
class QTreeWidget;

namespace espalier::gui {

class ExampleDifference;

/// The suggester's findings as a checklist, with both paths, the confidence and the reason of each. Beside those from
/// examples stands what still differs. It is hidden while the suggester is off.
class SuggestionList : public QWidget {
    Q_OBJECT

public:
    SuggestionList(OpenProject& project, Suggester& suggester);

signals:
    /// The user has moved to its row.
    void pointedAt(const espalier::learn::Suggestion& suggestion);

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    void showState();
    void showRows();
    [[nodiscard]] QString status() const;

    Suggester& m_suggester;
    QCheckBox* m_all;
    QLabel* m_status;
    QPushButton* m_accept;
    QPushButton* m_close;
    QTreeWidget* m_rows;
    ExampleDifference* m_difference;
    std::vector<learn::Suggestion> m_listed;
};

} // namespace espalier::gui
