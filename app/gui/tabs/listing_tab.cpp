#include "gui/tabs/listing_tab.h"

#include "widgets/style/strings.h"

namespace espalier::gui {

ListingTab::ListingTab(OpenProject& project, widgets::CodeView::Syntax syntax, Lister lister)
    : m_project(project), m_lister(std::move(lister)), m_text(new widgets::PagedText(syntax)),
      m_placeholder(new widgets::Placeholder(m_text))
{
    m_text->view().setAccessibleName(syntax == widgets::CodeView::Syntax::Sql ? tr("SQL") : tr("Listing"));
    widgets::stack(this, {m_placeholder});
    setFocusProxy(m_placeholder);
    connect(&project, &OpenProject::checked, this, &ListingTab::refresh);
    connect(&project.navigator(), &Navigator::ruleChanged, this, &ListingTab::refresh);
}

void ListingTab::showEvent(QShowEvent* /*event*/)
{
    refresh();
}

void ListingTab::refresh()
{
    if (!isVisible() || !m_project.isChecked())
        return;
    m_job = {};
    const CheckedProject& project = *m_project.lastCheck();
    if (hasErrors(project.diagnostics()) || project.ruleNames().empty()) {
        m_placeholder->showHint(hasErrors(project.diagnostics()) ? tr("Mend the errors under Problems first.")
                                                                 : tr("Connect two nodes to make the first rule."));
        return;
    }
    m_job = m_worker.run([project, lister = m_lister, rule = m_project.navigator().rule()](
                             const Monitor& /*monitor*/) { return lister(wrap(project), rule); },
                         [this](Result<std::string> result) {
                             if (!result.value) {
                                 m_placeholder->showHint(widgets::translated(result.diagnostics.front()));
                                 return;
                             }
                             m_text->setText(std::make_shared<const std::string>(std::move(*result.value)));
                             m_placeholder->showContent();
                         });
}

} // namespace espalier::gui
