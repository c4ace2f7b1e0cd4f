#pragma once

#include <QWidget>

class QBoxLayout;

namespace espalier::gui {

/// What the window shows while no project is open.
class WelcomeView : public QWidget {
    Q_OBJECT

public:
    explicit WelcomeView(QWidget* parent = nullptr);

    /// Lists the recent projects anew.
    void refresh();

signals:
    void newProjectWanted();
    void openDialogWanted();
    void tutorialWanted();
    void projectChosen(const QString& path);
    void exampleChosen(const QString& name);

private:
    QBoxLayout* makeStartColumn();
    QBoxLayout* makeExampleColumn();

    QBoxLayout* m_recent;
};

} // namespace espalier::gui
