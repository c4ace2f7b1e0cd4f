#include "gui/kinds/stylesheet_page.h"

#include "project/xslt.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>

#include <utility>

namespace espalier::gui {

StylesheetPage::StylesheetPage(OpenProject& project)
    : m_project(project), m_text(new widgets::PagedText(widgets::CodeView::Syntax::Xml)),
      m_placeholder(new widgets::Placeholder(m_text))
{
    m_text->view().setAccessibleName(tr("XSLT"));
    widgets::stack(this, {m_placeholder});
    setFocusProxy(m_placeholder);
    connect(&project, &OpenProject::checked, this, [this] {
        m_isCompiled = false;
        m_compiling = {};
        compile();
    });
}

void StylesheetPage::showEvent(QShowEvent* /*event*/)
{
    compile();
}

void StylesheetPage::compile()
{
    using Stylesheet = std::shared_ptr<const std::string>;
    if (!isVisible() || !m_project.isChecked() || std::exchange(m_isCompiled, true))
        return;
    m_compiling = m_worker.run(
        [project = wrap(*m_project.lastCheck())](const Monitor& /*monitor*/) {
            return std::make_shared<const std::string>(compileToXslt(project));
        },
        [this](const Result<Stylesheet>& result) {
            if (!result.value) {
                m_placeholder->showHint(widgets::translated(result.diagnostics.front()));
                return;
            }
            m_text->setText(*result.value);
            m_placeholder->showContent();
        });
}

} // namespace espalier::gui
