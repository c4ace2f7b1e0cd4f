#pragma once

#include <QDialog>
#include <QPointer>

class QLineEdit;
class QMenu;
class QMenuBar;
class QTreeWidget;

namespace espalier::gui {

/// Finds any command of the menus by a few letters of its name. It deletes itself when closed.
class CommandPalette : public QDialog {
    Q_OBJECT

public:
    explicit CommandPalette(QMenuBar& menus);

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    struct Command {
        QPointer<QAction> action;
        QString name;
        QString menu; ///< Such as "File › Export".
    };

    void collect(QMenu& menu, const QString& path);
    void showMatches();
    void runCurrent();

    QLineEdit* m_words;
    QTreeWidget* m_list;
    std::vector<Command> m_commands;
};

} // namespace espalier::gui
