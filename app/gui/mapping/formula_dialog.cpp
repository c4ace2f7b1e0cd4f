#include "gui/mapping/formula_dialog.h"

#include "authoring/draft/terms.h"
#include "gui/forms/form_rows.h"
#include "gui/forms/lookup_table.h"
#include "gui/forms/sample_results.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QPushButton>

namespace espalier::gui {

using authoring::Address;
using authoring::Form;
using authoring::Part;

FormulaDialog::FormulaDialog(OpenProject& project, Form form, FieldList::SampleOf sampleOf, QWidget* parent)
    : GestureDialog(project, widgets::translated(form.lead()),
                    widgets::translated(form.lead()) + ". " + widgets::translated(form.caveat()), parent),
      m_form(std::move(form)), m_runner(project), m_rows(new FormRows(m_form)), m_results(new SampleResults(m_runner)),
      m_fields(new FieldList(m_form.survey().outline(authoring::Side::Source), std::move(sampleOf))),
      m_steps(new PickList(tr("&Steps"))), m_choices(new PickList(tr("&Choices"))), m_expression(new QLineEdit)
{
    m_expression->setFont(widgets::theme::codeFont());
    m_expression->setAccessibleName(tr("Expression"));
    auto* asText = new QLabel(tr("As &text"));
    asText->setBuddy(m_expression);
    auto* sheet = new QVBoxLayout;
    sheet->addWidget(m_rows, 1);
    sheet->addLayout(makeButtons());
    auto* upper = new QHBoxLayout;
    upper->addLayout(sheet, 3);
    upper->addWidget(m_results, 2);
    auto* lists = new QHBoxLayout;
    lists->addWidget(m_fields, 2);
    lists->addWidget(m_steps, 1);
    lists->addWidget(m_choices, 1);
    auto* typed = new QHBoxLayout;
    typed->addWidget(asText);
    typed->addWidget(m_expression, 1);
    body().addLayout(upper, 1);
    body().addLayout(lists, 1);
    body().addLayout(typed);
    resize(
        QSize(fontMetrics().averageCharWidth() * 160, fontMetrics().height() * 44).boundedTo(parent->window()->size()));

    std::vector<PickList::Entry> steps;
    std::string group;
    for (const authoring::Recipe& recipe : recipesOf(m_form.survey())) {
        if (std::exchange(group, recipe.group.pattern) != recipe.group.pattern)
            steps.push_back({widgets::translated(recipe.group)});
        steps.push_back({.label = widgets::translated(recipe.title),
                         .toolTip = widgets::translated(recipe.help),
                         .pick = [this, recipe] { revise([&](const Address& place) { m_form.apply(place, recipe); }); },
                         .keywords = widgets::toQt(recipe.pattern.text)});
    }
    m_steps->setEntries(std::move(steps));

    connect(m_fields, &FieldList::picked, this, [this](const authoring::NodePath& field) {
        revise([&](const Address& place) { m_form.setField(place, field); });
    });
    connect(m_rows, &FormRows::edited, this, &FormulaDialog::followEdit);
    connect(m_rows, &FormRows::currentChanged, this, &FormulaDialog::followCurrent);
    connect(m_rows, &FormRows::rebuilt, this, &FormulaDialog::fillTables);
    connect(m_expression, &QLineEdit::textEdited, this, &FormulaDialog::takeTyped);
    m_rows->rebuild(0);
    followEdit();
}

OpenProject::Gesture FormulaDialog::gesture() const
{
    return [form = m_form, fault = m_fault](const CheckedProject& project) -> authoring::Change {
        if (project.syntax().text != form.survey().project().syntax().text)
            return {.refusal = text("the project has changed since this form was opened")};
        return fault ? authoring::Change{.refusal = *fault} : form.change();
    };
}

QLayout* FormulaDialog::makeButtons()
{
    auto* row = new QHBoxLayout;
    const auto add = [row](const QString& label, const QString& explanation, const std::function<void()>& action) {
        auto* button = new QPushButton(label);
        button->setAutoDefault(false);
        button->setToolTip(explanation);
        connect(button, &QPushButton::clicked, button, action);
        row->addWidget(button);
    };
    const auto addFor = [&](Part::Role role, const QString& label, const QString& explanation) {
        add(label, explanation, [this, role] {
            m_rows->rebuild(m_form.addPart(role).front());
            followEdit();
        });
    };
    if (m_form.subject() == Form::Subject::Loop) {
        addFor(Part::Role::Condition, tr("Only &When"), tr("Leave out the records that do not meet a condition"));
        addFor(Part::Role::GroupKey, tr("&Group By"), tr("Make one element for all records that agree on a value"));
        addFor(Part::Role::GroupStart, tr("Start Groups &At"),
               tr("Start a new element at each record that meets a condition"));
        addFor(Part::Role::SortKey, tr("So&rt By"), tr("Put the elements in the order of a value"));
    } else if (m_form.subject() == Form::Subject::Value) {
        add(tr("&Keep as a Function"), tr("Give these steps a name, so that other fields can use them"),
            [this] { revise([this](const Address& place) { m_form.makeFunction(place.front()); }); });
    }
    row->addStretch();
    return row;
}

void FormulaDialog::revise(const std::function<void(const Address&)>& change)
{
    const Address place = m_rows->current();
    if (place.empty())
        return;
    if (QWidget* editing = focusWidget())
        editing->clearFocus(); // That commits the open cell of a table.
    try {
        change(place);
        m_rows->rebuild(place.front());
        followEdit();
    } catch (const authoring::Refusal& refusal) {
        showRefusal(refusal.why, widgets::theme::Ink::Error);
    }
}

void FormulaDialog::followEdit()
{
    if (!m_expression->hasFocus()) {
        m_fault.reset();
        const Address& place = m_rows->current();
        m_expression->setText(place.empty() ? QString() : widgets::toQt(m_form.expressionOf(place.front())));
    }
    tryGesture();
    if (m_form.firstBlank() && !m_fault)
        showRefusal(text("pick a field or a choice for the marked place, or type a value into it"),
                    widgets::theme::Ink::Muted);
    m_results->follow(m_form);
}

void FormulaDialog::followCurrent()
{
    const Address place = m_rows->current();
    m_sampling = {};
    for (QWidget* each : std::initializer_list<QWidget*>{m_fields, m_steps, m_choices, m_expression})
        each->setEnabled(!place.empty());
    m_fields->offer(m_form.record(), [this, place](const authoring::OutlineNode& node) {
        return place.empty() ? node.holdsValue() : m_form.canTake(place, node);
    });
    listChoices({});
    if (place.empty())
        return;
    if (!m_expression->hasFocus() && !m_fault)
        m_expression->setText(widgets::toQt(m_form.expressionOf(place.front())));
    if (const std::optional<Address> sampled = m_form.sampledFor(place))
        m_sampling = sample(*sampled, [this](const std::vector<std::string>& values) { listChoices(values); });
}

void FormulaDialog::takeTyped(const QString& expression)
{
    const std::size_t part = m_rows->current().front();
    try {
        m_form.setTyped(part, expression.toStdString());
        m_fault.reset();
        m_rows->rebuild(part, false);
    } catch (const authoring::Refusal& refusal) {
        m_fault = refusal.why;
    }
    followEdit();
}

void FormulaDialog::listChoices(const std::vector<std::string>& samples)
{
    std::vector<PickList::Entry> entries;
    const Address& place = m_rows->current();
    for (const authoring::Choice& choice :
         place.empty() ? std::vector<authoring::Choice>() : m_form.choicesAt(place, samples)) {
        entries.push_back(
            {.label = widgets::translated(choice.label).simplified(),
             .toolTip = widgets::toQt(choice.term.text),
             .pick = [this, choice] { revise([&](const Address&) { m_form.set(choice.address, choice.term); }); }});
    }
    m_choices->setEntries(std::move(entries));
}

void FormulaDialog::fillTables()
{
    m_tableSamplings.clear();
    for (const auto& [address, table] : m_rows->tables()) {
        if (const std::optional<Address> keys = m_form.sampledFor(address))
            m_tableSamplings.push_back(sample(*keys, std::bind_front(&LookupTable::addKeys, table)));
    }
}

Job FormulaDialog::sample(const Address& address, const std::function<void(const std::vector<std::string>&)>& use)
{
    try {
        return m_runner.run(m_form.valuesAt(address, m_runner.schema()),
                            [use](const Result<SampleRunner::Table>& result) {
                                if (result.value)
                                    use(result.value->distinctValues());
                            });
    } catch (const authoring::Refusal&) {
        return {}; // It is not filled in yet.
    }
}

} // namespace espalier::gui
