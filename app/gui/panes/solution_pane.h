#pragma once

#include "gui/panes/answers_tab.h"
#include "gui/panes/parameter_form.h"
#include "gui/panes/why_pane.h"
#include "widgets/preview/solution_tree.h"
#include "widgets/preview/solution_xml.h"
#include "widgets/style/overlays.h"

#include <QSplitter>

namespace espalier::gui {

class ResultView;

/// The solution as a tree, in its format and through queries, above what explains it: its reasons, the other samples,
/// and the values that it leaves unused.
class SolutionPane : public QSplitter {
    Q_OBJECT

public:
    SolutionPane(OpenProject& project, Preview& preview);

    [[nodiscard]] const AnswersTab& answers() const { return *m_answers; }

signals:
    /// It has something to show that the user asked for.
    void wanted();

private:
    void offerWantedValues();
    QWidget* makeDetails();
    void showFormat();
    void showRun();
    void showAbsence();
    void selectNode(std::size_t node);

    OpenProject& m_project;
    Preview& m_preview;
    ParameterForm* m_parameters;
    widgets::Pane* m_tabs;
    widgets::SolutionTree* m_tree;
    widgets::SolutionXml* m_xml;
    ResultView* m_result;
    QString m_resultTitle;
    AnswersTab* m_answers;
    WhyPane* m_why;
    widgets::Banner* m_sampleNote;
    std::vector<widgets::Placeholder*> m_placeholders;
    std::vector<widgets::Overlay*> m_veils;
    std::shared_ptr<const Solution> m_shown;
};

} // namespace espalier::gui
