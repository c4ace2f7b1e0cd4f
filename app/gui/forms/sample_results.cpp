#include "gui/forms/sample_results.h"

#include "authoring/draft/terms.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QTreeWidget>

namespace espalier::gui {

using widgets::theme::Ink;

SampleResults::SampleResults(SampleRunner& runner)
    : m_runner(runner), m_heading(new widgets::InkLabel(tr("In the sample"))), m_rows(new QTreeWidget),
      m_remark(new widgets::InkLabel)
{
    m_rows->setAccessibleName(tr("Results"));
    m_rows->setRootIsDecorated(false);
    m_rows->setUniformRowHeights(true);
    m_rows->setSelectionMode(QAbstractItemView::NoSelection);
    m_rows->setFocusPolicy(Qt::TabFocus);
    m_rows->setHeaderLabel({});
    m_rows->header()->setSectionResizeMode(QHeaderView::Stretch);
    m_remark->setWordWrap(true);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(m_heading);
    layout->addWidget(m_rows, 1);
    layout->addWidget(m_remark);
}

void SampleResults::follow(const authoring::Form& form)
{
    m_job = {};
    if (!form.survey().project().document()) {
        remark(tr("Choose a sample to see results here."), Ink::Muted);
        return;
    }
    try {
        const authoring::Probe probe = form.results(m_runner.schema());
        m_job = m_runner.run(probe, [this, columns = probe.columns](const auto& result) { present(columns, result); });
    } catch (const authoring::Refusal&) {
        // The dialog says what is still missing.
        m_rows->setEnabled(false);
    }
}

void SampleResults::present(const std::vector<Text>& columns, const Result<SampleRunner::Table>& result)
{
    m_rows->clear();
    m_rows->setEnabled(true);
    if (!result.value) {
        m_heading->setText(tr("In the sample"));
        remark(widgets::asSentence(result.diagnostics.front().what), Ink::Error);
        return;
    }
    const SampleRunner::Table& table = *result.value;
    const auto count = static_cast<int>(table.rows.size());
    m_heading->setText(table.isPartial ? tr("At the start of the sample: %Ln row(s)", nullptr, count)
                                       : tr("In the sample: %Ln row(s)", nullptr, count));
    remark(table.findings.empty() ? QString() : widgets::asSentence(table.findings.front().what), Ink::Warning);

    QStringList headings;
    for (const Text& column : columns)
        headings << widgets::translated(column);
    m_rows->setColumnCount(static_cast<int>(columns.size()));
    m_rows->setHeaderLabels(headings);
    constexpr std::size_t mostRows = 200;
    for (const SampleRunner::Table::Row& row : std::span(table.rows).first(std::min(table.rows.size(), mostRows))) {
        auto* item = new QTreeWidgetItem(m_rows);
        for (int column = 0; column < m_rows->columnCount(); ++column) {
            const std::optional<std::string>& cell = row[static_cast<std::size_t>(column)];
            item->setText(column, !cell ? tr("absent") : cell->empty() ? tr("empty") : widgets::oneLine(*cell));
            if (cell && !cell->empty())
                item->setToolTip(column, widgets::asRichText(item->text(column)));
            else
                item->setForeground(column, widgets::theme::color(Ink::Muted));
        }
    }
}

void SampleResults::remark(const QString& remark, Ink ink)
{
    m_remark->setText(remark);
    m_remark->setInk(ink);
    m_remark->setHidden(remark.isEmpty());
}

} // namespace espalier::gui
