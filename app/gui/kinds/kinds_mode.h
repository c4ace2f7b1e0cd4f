#pragma once

#include "gui/kinds/kind_list.h"
#include "gui/modes/mode.h"
#include "gui/project/preview.h"

class QComboBox;

namespace espalier::widgets {
class Banner;
class GraphView;
class InkLabel;
class PagedText;
class Pane;
class Placeholder;
} // namespace espalier::widgets

namespace espalier::gui {

class KindFacts;

/// Says whether every valid source has a solution. Behind that is how one is searched for: the kinds, the rules' ways
/// to match them, and the solver's work.
class KindsMode : public Mode {
    Q_OBJECT

public:
    KindsMode(OpenProject& project, Preview& preview);

    [[nodiscard]] QString title() const override { return tr("&Kinds"); }
    void fillMenu(QMenu& menu) override;
    [[nodiscard]] QString manualTopic() const override { return "synthesis#the-kinds-mode"; }

protected:
    void showEvent(QShowEvent* event) override;

private:
    [[nodiscard]] Solver solver() const;
    void outdate();
    void trace();
    void compile();
    void adopt(Result<KindsAccount> result);
    void showSelection();
    void showSearch(const KindAccount& kind);
    void exportQuery();

    OpenProject& m_project;
    Preview& m_preview;
    bool m_isTraced = false;
    bool m_isCompiled = false;

    widgets::InkLabel* m_path;
    QComboBox* m_solvers;
    widgets::Banner* m_banner;
    KindList* m_list;
    widgets::GraphView* m_picture;
    KindFacts* m_facts;
    widgets::GraphView* m_search;
    widgets::Placeholder* m_searchPage;
    widgets::PagedText* m_query;
    widgets::Placeholder* m_queryPage;
    widgets::Pane* m_pages;
    widgets::Placeholder* m_theory = nullptr;
    widgets::Pane* m_views;
    widgets::Placeholder* m_placeholder;
    QAction* m_export;

    Worker m_worker;
    Job m_tracing;
    Job m_compiling;
    Job m_exporting;
};

} // namespace espalier::gui
