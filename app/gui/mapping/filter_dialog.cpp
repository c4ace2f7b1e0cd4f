#include "gui/mapping/filter_dialog.h"

#include "authoring/gestures.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLineEdit>

namespace espalier::gui {
namespace {

using authoring::Comparison;

bool needsValue(Comparison comparison)
{
    return comparison != Comparison::IsPresent && comparison != Comparison::IsAbsent;
}

Comparison chosenIn(const QComboBox& box)
{
    return static_cast<Comparison>(box.currentData().toInt());
}

} // namespace

FilterDialog::FilterDialog(OpenProject& project, const authoring::OutlineNode& source,
                           const std::vector<std::string>& samples, QWidget* parent)
    : GestureDialog(project, tr("Filter"), tr("Keep only the records whose %1").arg(widgets::toQt(source.name)),
                    parent),
      m_source(source.path), m_comparison(new QComboBox), m_value(makeValueField(source, samples))
{
    const std::vector<std::pair<Comparison, QString>> comparisons{
        {Comparison::Equal, tr("is")},
        {Comparison::NotEqual, tr("is not")},
        {Comparison::Less, tr("is less than")},
        {Comparison::AtMost, tr("is at most")},
        {Comparison::Greater, tr("is more than")},
        {Comparison::AtLeast, tr("is at least")},
        {Comparison::Contains, tr("contains")},
        {Comparison::StartsWith, tr("starts with")},
        {Comparison::EndsWith, tr("ends with")},
        {Comparison::Matches, tr("matches the pattern")},
        {Comparison::IsPresent, tr("is present")},
        {Comparison::IsAbsent, tr("is absent")},
    };
    for (const auto& [comparison, words] : comparisons) {
        if (source.holdsValue() || !needsValue(comparison))
            m_comparison->addItem(words, static_cast<int>(comparison));
    }
    m_comparison->setAccessibleName(tr("Comparison"));
    auto* row = new QHBoxLayout;
    row->addWidget(m_comparison);
    row->addWidget(m_value, 1);
    body().addLayout(row);
    m_value->setEnabled(source.holdsValue());
    m_value->lineEdit()->selectAll();
    m_value->setFocus();

    connect(m_value, &QComboBox::editTextChanged, this, &FilterDialog::tryGesture);
    connect(m_comparison, &QComboBox::currentIndexChanged, this, [this] {
        m_value->setEnabled(needsValue(chosenIn(*m_comparison)));
        tryGesture();
    });
}

OpenProject::Gesture FilterDialog::gesture() const
{
    return [source = m_source, comparison = chosenIn(*m_comparison), value = m_value->currentText().toStdString(),
            rule = rule()](const CheckedProject& project) {
        return authoring::addFilter(project, source, comparison, value, rule);
    };
}

} // namespace espalier::gui
