#pragma once

#include "gui/project/open_project.h"
#include "widgets/preview/paged_text.h"
#include "widgets/style/notices.h"

namespace espalier::gui {

/// A form that the selected rule takes, or all rules if none is selected. It asks for that only while it is shown.
class ListingTab : public QWidget {
    Q_OBJECT

public:
    using Lister = std::function<std::string(const Project&, std::string_view rule)>;

    ListingTab(OpenProject& project, widgets::CodeView::Syntax syntax, Lister lister);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void refresh();

    OpenProject& m_project;
    Lister m_lister;
    widgets::PagedText* m_text;
    widgets::Placeholder* m_placeholder;
    Worker m_worker;
    Job m_job;
};

} // namespace espalier::gui
