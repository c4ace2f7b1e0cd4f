#pragma once

#include "gui/mapping/suggester.h"

#include <QWidget>

class QCheckBox;
class QLabel;
class QPushButton;
class QTreeWidget;

namespace espalier::gui {

/// The suggester's findings as a checklist, with both paths of each. It is hidden while the suggester is off.
class SuggestionList : public QWidget {
    Q_OBJECT

public:
    explicit SuggestionList(Suggester& suggester);

signals:
    /// The user has moved to its row.
    void pointedAt(const espalier::authoring::Suggestion& suggestion);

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
    std::vector<authoring::Suggestion> m_listed;
};

} // namespace espalier::gui
