#include "gui/panes/parameter_form.h"

#include "widgets/style/notices.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

#include <QCheckBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QScrollArea>

namespace espalier::gui {

using widgets::toQt;

ParameterForm::ParameterForm(OpenProject& project, Preview& preview)
    : m_project(project), m_preview(preview), m_rows(new QFormLayout(new QWidget))
{
    m_rows->setContentsMargins(10, 6, 10, 6);
    m_rows->setVerticalSpacing(4);
    auto* scroller = new QScrollArea;
    scroller->setFrameShape(QFrame::NoFrame);
    scroller->setFocusPolicy(Qt::NoFocus);
    scroller->setWidgetResizable(true);
    scroller->setWidget(m_rows->parentWidget());
    auto* bar = new widgets::Bar;
    bar->addTitle(tr("Parameters"));
    bar->addStretch();
    widgets::stack(this, {bar, scroller});
    connect(&project, &OpenProject::checked, this, [this, scroller] {
        constexpr int mostRowsShown = 4;
        rebuild();
        const int shown = std::min(m_rows->rowCount(), mostRowsShown);
        const int row = m_fields.empty() ? 0 : m_fields.front().second->sizeHint().height() + m_rows->verticalSpacing();
        scroller->setFixedHeight(shown * row + 2 * m_rows->contentsMargins().top());
    });
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    hide();
}

void ParameterForm::focusOn(const std::string& name)
{
    if (m_fields.empty())
        return;
    const auto named = std::ranges::find(m_fields, name, &decltype(m_fields)::value_type::first);
    (named == m_fields.end() ? m_fields.front() : *named).second->setFocus(Qt::ShortcutFocusReason);
}

void ParameterForm::addRow(const std::string& name)
{
    const std::optional<std::string> value = m_preview.parameter(name);
    auto* field = new QLineEdit(toQt(value.value_or("")));
    field->setAccessibleName('$' + toQt(name));
    field->setToolTip(tr("For the preview, queries and exports. It is not written into the project."));
    // A blank field stands for the default, so the empty text needs a switch.
    auto* empty = new QCheckBox(tr("Empty"));
    empty->setAccessibleName(tr("%1 is empty").arg(field->accessibleName()));
    empty->setToolTip(tr("Use the empty text as its value"));
    empty->setChecked(value == "");
    connect(field, &QLineEdit::textEdited, this, [this, name, empty](const QString& typed) {
        empty->setChecked(false);
        m_preview.setParameter(name, typed.isEmpty() ? std::nullopt : std::optional(typed.toStdString()));
    });
    connect(empty, &QCheckBox::clicked, this, [this, name, field](bool isChecked) {
        field->clear();
        m_preview.setParameter(name, isChecked ? std::optional<std::string>("") : std::nullopt);
    });
    auto* row = new QHBoxLayout;
    row->setSpacing(8);
    row->addWidget(field);
    row->addWidget(empty);
    m_rows->addRow('$' + widgets::oneLine(name, 30), row);
    if (!m_fields.empty())
        setTabOrder(m_fields.back().second, field); // The switches come after all fields.
    m_fields.emplace_back(name, field);
}

void ParameterForm::rebuild()
{
    const std::vector<ir::Parameter>& parameters = m_project.picture()->mapping().parameters;
    // Each value that is typed leads to a check, which must leave its field alone.
    if (!std::ranges::equal(parameters, m_fields, {}, &ir::Parameter::name, &decltype(m_fields)::value_type::first)) {
        m_fields.clear();
        while (m_rows->rowCount() > 0)
            m_rows->removeRow(0);
        for (const ir::Parameter& parameter : parameters)
            addRow(parameter.name);
    }
    for (std::size_t i = 0; i < parameters.size(); ++i) {
        const std::optional<std::string>& preset = parameters[i].preset;
        const bool isEmpty = m_preview.parameter(parameters[i].name) == "";
        m_fields[i].second->setPlaceholderText(isEmpty  ? QString()
                                               : preset ? widgets::oneLine(*preset)
                                                        : tr("needs a value"));
    }
    setVisible(!parameters.empty());
}

} // namespace espalier::gui
