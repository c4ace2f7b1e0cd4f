#include "gui/forms/form_rows.h"

#include "gui/forms/field_list.h"
#include "gui/forms/lookup_table.h"
#include "widgets/style/icons.h"
#include "widgets/style/notices.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QEvent>
#include <QLineEdit>
#include <QPainter>
#include <QScrollBar>
#include <QToolButton>

namespace espalier::gui {
namespace {

using authoring::Address;
using authoring::Part;
using authoring::Term;
using widgets::toQt;
using widgets::theme::Ink;

Address operandOf(Address address, std::size_t operand)
{
    address.push_back(operand);
    return address;
}

/// Shows a field or an expression as a placeholder in full ink, so that typing puts a text in its place.
void showLeaf(QLineEdit& edit, const QString& shown, Ink ink)
{
    QPalette palette = edit.palette();
    palette.setColor(QPalette::PlaceholderText, widgets::theme::color(ink));
    edit.setPalette(palette);
    edit.setPlaceholderText(shown);
}

} // namespace

FormRows::FormRows(authoring::Form& form) : m_form(form)
{
    setAccessibleName(tr("Formula"));
    setWidgetResizable(true);
    setFocusPolicy(Qt::NoFocus);
}

void FormRows::rebuild(std::size_t part, bool takesFocus)
{
    const int scrolled = verticalScrollBar()->value();
    m_places.clear();
    // A table commits its open cell as it goes, and by now its address may be another term's.
    for (const auto& [address, table] : std::exchange(m_tables, {}))
        table->disconnect(this);
    // One of its buttons may be what has asked for this.
    if (QWidget* old = takeWidget()) {
        old->hide();
        old->deleteLater();
    }
    auto* sheet = new QWidget;
    m_rows = new QVBoxLayout(sheet);
    for (std::size_t index = 0; index < m_form.parts().size(); ++index)
        addPart(index);
    if (m_form.parts().empty())
        m_rows->addWidget(new widgets::InkLabel(m_form.subject() == authoring::Form::Subject::Loop
                                                    ? tr("All of them, in the order of the source.")
                                                    : tr("OK removes it.")));
    m_rows->addStretch();
    setWidget(sheet);
    sheet->show();
    verticalScrollBar()->setValue(scrolled);

    m_current = m_form.firstBlank().value_or(
        m_form.parts().empty() ? Address() : Address{std::min(part, m_form.parts().size() - 1)});
    if (const auto place = m_places.find(m_current); place != m_places.end() && takesFocus) {
        place->second->setFocus();
        ensureWidgetVisible(place->second);
    }
    emit rebuilt();
    emit currentChanged();
}

bool FormRows::eventFilter(QObject* watched, QEvent* event)
{
    if (event->type() == QEvent::FocusIn) {
        const auto place =
            std::ranges::find_if(m_places, [watched](const auto& each) { return each.second == watched; });
        if (place != m_places.end())
            setCurrent(place->first);
    } else if (const auto place = m_places.find(m_current);
               watched == widget() && event->type() == QEvent::Paint && place != m_places.end()) {
        QPainter painter(widget());
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(Qt::NoPen);
        painter.setBrush(widgets::theme::tint(widgets::theme::color(Ink::Accent), 0.35F));
        painter.drawRoundedRect(place->second->geometry().adjusted(-2, -2, 2, 2), 5, 5);
    }
    return QScrollArea::eventFilter(watched, event);
}

void FormRows::setCurrent(const Address& address)
{
    if (std::exchange(m_current, address) == address)
        return;
    widget()->update();
    emit currentChanged();
}

void FormRows::addPart(std::size_t index)
{
    const Part& part = m_form.parts()[index];
    const std::map<Part::Role, QString> labels{
        {Part::Role::Value, tr("Take")},        {Part::Role::Condition, tr("Only when")},
        {Part::Role::GroupKey, tr("Group by")}, {Part::Role::GroupStart, tr("New group when")},
        {Part::Role::SortKey, tr("Sort by")},   {Part::Role::Argument, toQt(part.name)}};
    const int first = m_rows->count();
    addTerm({index}, 0, labels.at(part.role));
    auto* row = static_cast<QBoxLayout*>(m_rows->itemAt(first)->layout());
    if (part.role == Part::Role::SortKey) {
        auto* descending = new QCheckBox(tr("descending"));
        descending->setChecked(part.isDescending);
        row->addWidget(descending);
        connect(descending, &QCheckBox::toggled, this, [this, index](bool isOn) {
            m_form.setDescending(index, isOn);
            emit edited();
        });
    }
    if (part.role != Part::Role::Value) {
        row->addWidget(makeButton("close", tr("Remove: %1").arg(labels.at(part.role)), [this, index] {
            m_form.removePart(index);
            rebuild(0);
            emit edited();
        }));
    }
}

QBoxLayout* FormRows::addRow(int depth, const QString& label)
{
    const int unit = fontMetrics().averageCharWidth();
    auto* lead = new QLabel(label);
    lead->setTextFormat(Qt::PlainText);
    lead->setMinimumWidth(unit * 11);
    auto* content = new QHBoxLayout;
    auto* row = new QHBoxLayout;
    row->addSpacing(depth * unit * 4);
    row->addWidget(lead);
    row->addLayout(content);
    row->addStretch();
    m_rows->addLayout(row);
    return content;
}

QBoxLayout* FormRows::addTerm(const Address& address, int depth, const QString& label)
{
    const Term& term = m_form.at(address);
    QBoxLayout* row = term.hasSubject() ? addTerm(operandOf(address, 0), depth, label) : addRow(depth, label);
    if (term.isLeaf()) {
        addLeaf(address, *row);
    } else {
        const bool continuesRow =
            !term.hasSubject() ||
            (row != nullptr && (isComparison(term) || (isTotal(term) && term.operands.front().isLeaf())));
        row = continuesRow ? row : addRow(depth, {});
        auto* step = new QToolButton;
        step->setText(widgets::translated(titleOf(term)).replace('&', "&&"));
        step->setIcon(widgets::icon(isTotal(term)        ? "total"
                                    : isComparison(term) ? "filter"
                                                         : "function",
                                    Ink::Function));
        step->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
        step->setFocusPolicy(Qt::StrongFocus);
        if (const functions::Function* function = term.function(); function != nullptr && !function->summary.empty())
            step->setToolTip(widgets::asRichText(toQt(term.text) + ": " + widgets::translated(function->summary)));
        addPlace(address, step);
        row->addWidget(step);
    }
    const bool isFlat = term.isLeaf() || addArguments(address, depth, *row);
    addDefinition(address, depth, *row);
    if (m_form.isRemovable(address) && !isComparison(term)) {
        const QString name = term.isLeaf() ? toQt(term.text) : widgets::translated(titleOf(term));
        row->addWidget(makeButton("close", tr("Remove: %1").arg(name), [this, address] {
            m_form.remove(address);
            rebuild(address.front());
            emit edited();
        }));
    }
    return isFlat && (term.isLeaf() || term.kind == Term::Kind::Call) ? row : nullptr;
}

bool FormRows::addArguments(const Address& address, int depth, QBoxLayout& row)
{
    const Term& call = m_form.at(address);
    const std::size_t first = call.hasSubject() ? 1 : 0;
    const std::span<const Term> further = std::span(call.operands).subspan(first, call.argumentCount() - first);
    const bool areInline = call.hasSubject() && further.size() <= 2 && std::ranges::all_of(further, &Term::isLeaf);
    for (std::size_t i = first; i < call.argumentCount(); ++i) {
        const QString label = widgets::translated(labelOf(call, i));
        if (!areInline) {
            addTerm(operandOf(address, i), depth + 1, label);
            continue;
        }
        if (!label.isEmpty()) {
            auto* lead = new QLabel(label);
            lead->setTextFormat(Qt::PlainText);
            row.addWidget(lead);
        }
        addLeaf(operandOf(address, i), row);
    }
    return areInline || further.empty();
}

void FormRows::addDefinition(const Address& address, int depth, QBoxLayout& row)
{
    const Term& term = m_form.at(address);
    if (term.isNew && !term.isLeaf())
        row.addWidget(makeNameField(address));
    if (term.kind == Term::Kind::Lookup) {
        auto* table = new LookupTable(term, m_form.targetValues());
        m_tables[address] = table;
        static_cast<QBoxLayout*>(addRow(depth, {})->parent())->insertWidget(2, table, 1);
        connect(table, &LookupTable::edited, this, [this, address, table] {
            Term lookup = table->lookup();
            lookup.text = m_form.at(address).text;
            m_form.redefine(address, lookup);
            emit edited();
        });
    } else if (term.kind == Term::Kind::Function) {
        const bool isOpen = m_openFunctions.contains(term.text);
        row.addWidget(makeButton(isOpen ? "up" : "down", tr("Show or hide the definition"), [this, address, isOpen] {
            const std::string& name = m_form.at(address).text;
            if (isOpen)
                m_openFunctions.erase(name);
            else
                m_openFunctions.insert(name);
            rebuild(address.front());
        }));
        if (isOpen)
            addTerm(operandOf(address, term.argumentCount()), depth + 1,
                    widgets::translated(labelOf(term, term.argumentCount())));
    }
}

void FormRows::addLeaf(const Address& address, QBoxLayout& row)
{
    const Term& term = m_form.at(address);
    auto* edit = new QLineEdit;
    addPlace(address, edit);
    if (term.kind == Term::Kind::Parameter) {
        row.addWidget(new QLabel(tr("the parameter")));
        row.addWidget(makeNameField(address));
        row.addWidget(edit);
        edit->setAccessibleName(tr("Default"));
        edit->setPlaceholderText(tr("no default"));
        edit->setText(toQt(term.fallback.value_or("")));
        connect(edit, &QLineEdit::textEdited, this, [this, address](const QString& value) {
            Term parameter = m_form.at(address);
            parameter.fallback = value.isEmpty() ? std::nullopt : std::optional(value.toStdString());
            m_form.redefine(address, parameter);
            emit edited();
        });
        return;
    }
    edit->setAccessibleName(tr("Value"));
    if (term.kind == Term::Kind::Field || term.kind == Term::Kind::Written) {
        showLeaf(*edit, term.kind == Term::Kind::Field ? fieldLabel(term.text, m_form.record()) : toQt(term.text),
                 Ink::Variable);
        edit->setToolTip(widgets::asRichText(toQt(term.text)));
    } else if (term.text == " " || term.text == "\n") {
        showLeaf(*edit, term.text == " " ? tr("a space") : tr("a line break"), Ink::Muted);
    } else {
        showLeaf(*edit, term.kind == Term::Kind::Blank ? tr("pick or type") : tr("empty text"), Ink::Muted);
        edit->setText(toQt(term.text));
    }
    const int unit = fontMetrics().averageCharWidth();
    const int wanted = fontMetrics().horizontalAdvance(edit->text().isEmpty() ? edit->placeholderText() : edit->text());
    edit->setFixedWidth(std::clamp(wanted + 4 * unit, 14 * unit, 48 * unit));
    row.addWidget(edit);
    connect(edit, &QLineEdit::textEdited, this, [this, address, edit](const QString& value) {
        showLeaf(*edit, tr("empty text"), Ink::Muted);
        m_form.set(address, Term::ofText(value.toStdString()));
        emit edited();
    });
}

QLineEdit* FormRows::makeNameField(const Address& address)
{
    auto* name = new QLineEdit(toQt(m_form.at(address).text));
    name->setAccessibleName(tr("Name"));
    name->setToolTip(tr("The name under which the project keeps it"));
    name->setReadOnly(!m_form.at(address).isNew);
    name->setFixedWidth(fontMetrics().averageCharWidth() * 16);
    connect(name, &QLineEdit::textEdited, this, [this, address](const QString& value) {
        Term renamed = m_form.at(address);
        renamed.text = value.toStdString();
        m_form.redefine(address, renamed);
        emit edited();
    });
    return name;
}

QWidget* FormRows::makeButton(const QString& icon, const QString& name, const std::function<void()>& action)
{
    auto* button = new QToolButton;
    button->setIcon(widgets::icon(icon));
    button->setText(name);
    button->setAccessibleName(name);
    button->setToolTip(widgets::asRichText(name));
    button->setAutoRaise(true);
    connect(button, &QToolButton::clicked, this, action);
    return button;
}

void FormRows::addPlace(const Address& address, QWidget* widget)
{
    m_places[address] = widget;
    widget->installEventFilter(this);
}

} // namespace espalier::gui
