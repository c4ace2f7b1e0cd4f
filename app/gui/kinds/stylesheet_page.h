#pragma once

#include "gui/project/preview.h"
#include "widgets/preview/paged_text.h"
#include "widgets/style/notices.h"

namespace espalier::gui {

/// The project's rules as XSLT, or why they need a solver. They are compiled only while it is shown.
class StylesheetPage : public QWidget {
    Q_OBJECT

public:
    explicit StylesheetPage(OpenProject& project);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void compile();

    OpenProject& m_project;
    bool m_isCompiled = false;
    widgets::PagedText* m_text;
    widgets::Placeholder* m_placeholder;
    Worker m_worker;
    Job m_compiling;
};

} // namespace espalier::gui
