#pragma once

#include "authoring/misfits.h"
#include "gui/project/open_project.h"

#include <QWidget>

class QLabel;
class QTreeWidget;

namespace espalier::gui {

/// What the copies have no place for, a row for each, with the commands that settle it. It is hidden while all fits.
class MisfitList : public QWidget {
    Q_OBJECT

public:
    explicit MisfitList(OpenProject& project);

    /// Those that the sample has come first.
    void present(const CheckedProject& project, const std::vector<authoring::NodePath>& samplePaths);
    /// Returns false if the list is hidden.
    bool takeFocus();

signals:
    /// The user has moved to its row.
    void pointedAt(const espalier::authoring::Misfit& misfit);
    /// The user wants to draw a line to its place.
    void lineWanted(const espalier::authoring::Misfit& misfit);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    enum Column { Node, Sample, Likeliest, Others, Drop, ColumnCount };

    struct Row {
        authoring::Misfit misfit;
        bool isInSample = false;
        authoring::Places places;
    };

    [[nodiscard]] static QString labelFor(const authoring::Misfit& misfit, const authoring::NodePath& place);
    void addItem(const Row& row);
    void act(int row, int column);
    void openMenu(int row);
    void place(const authoring::Misfit& misfit, const authoring::NodePath& place);
    void drop(const authoring::Misfit& misfit);

    OpenProject& m_project;
    QLabel* m_status;
    QTreeWidget* m_view;
    std::vector<Row> m_rows;
};

} // namespace espalier::gui
