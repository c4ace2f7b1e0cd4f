#include "gui/schemas/part_form.h"

#include "schema/xsd/builtin_types.h"
#include "sketch/identity.h"
#include "widgets/style/notices.h"
#include "widgets/style/strings.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>

namespace espalier::gui {
namespace {

using Grouping = schema::Particle::Kind;
using sketch::Part;
using sketch::Sketch;
using widgets::toQt;

/// Those that analysts ask for come first.
QStringList valueTypesOf(const schema::Schema& schema, const Part& part)
{
    if (!schema.usesNamespaces)
        return part.isAttribute() ? QStringList{"NMTOKEN", "NMTOKENS", "ID", "IDREF", "IDREFS"} : QStringList();
    QStringList names{"integer", "decimal", "boolean", "date", "dateTime", "time", "anyURI"};
    for (const std::string& name : schema::builtinTypeNames())
        names << toQt(name);
    names.removeDuplicates();
    names.removeOne("string");
    names.removeOne("NOTATION"); // It can only be restricted, not used.
    return names;
}

/// "book/@id" of "/library/book/@id".
QString lastTwoSteps(const sketch::PartId& id)
{
    return toQt(id).section('/', -2);
}

} // namespace

PartForm::PartForm(SchemaCanvas& canvas, PartCommands& commands)
    : m_canvas(canvas), m_form(new QFormLayout), m_description(new widgets::InkLabel({}, widgets::theme::Ink::Text)),
      m_advice(new widgets::InkLabel)
{
    setAccessibleName(tr("Properties"));
    m_name = addLine(tr("Name"), {}, [this](const Part& part, const QString& name) { m_canvas.rename(part.id, name); });
    addOccurrence(commands);
    addValue();
    addIdentity(commands);
    m_documentation = addLine(tr("Description"), {}, [this](const Part& part, const QString& words) {
        m_canvas.edit(text("Describe %1", nameOf(part)), part.id,
                      [words](Sketch& sketch, const Part& own) { sketch.setDocumentation(own, words.toStdString()); });
    });

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(10, 10, 10, 10);
    layout->setSpacing(12);
    layout->addLayout(m_form);
    for (QLabel* label : {m_description, m_advice}) {
        label->setWordWrap(true);
        label->setAlignment(Qt::AlignTop);
        layout->addWidget(label);
    }
    layout->addStretch();
    connect(&canvas, &SchemaCanvas::changed, this, &PartForm::showPart);
    showPart();
}

void PartForm::addRow(const QString& label, QWidget* field)
{
    field->setAccessibleName(label);
    m_form->addRow(label, field);
}

QLineEdit* PartForm::addLine(const QString& label, const QString& hint, const Commit& commit)
{
    auto* line = new QLineEdit;
    line->setPlaceholderText(hint);
    connect(line, &QLineEdit::editingFinished, this, [this, line, commit] {
        if (!line->isModified() || !m_part)
            return;
        line->setModified(false);
        commit(Part(*m_part), line->text());
    });
    addRow(label, line);
    return line;
}

QComboBox* PartForm::addList(const QString& label, const Commit& commit)
{
    auto* list = new QComboBox;
    list->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    list->setMinimumContentsLength(8);
    connect(list, &QComboBox::activated, this, [this, list, commit] {
        if (m_part)
            commit(Part(*m_part), list->currentData().toString());
    });
    addRow(label, list);
    return list;
}

void PartForm::addOccurrence(PartCommands& commands)
{
    const auto setOccurs = [&commands](const Part& part, const QString& written) {
        commands.setOccurs(part, written.toStdString());
    };
    m_occurs = addList(tr("Occurs"), setOccurs);
    m_count = addLine(tr("Exact count"), tr("3, or 2..5"), setOccurs);
    m_grouping = addList(tr("Children"), [&commands](const Part& part, const QString& grouping) {
        commands.setGrouping(part, static_cast<Grouping>(grouping.toInt()));
    });
    m_grouping->addItem(tr("in order"), QString::number(static_cast<int>(Grouping::Sequence)));
    m_grouping->addItem(tr("one of them"), QString::number(static_cast<int>(Grouping::Choice)));
    m_grouping->addItem(tr("in any order"), QString::number(static_cast<int>(Grouping::All)));
}

void PartForm::addValue()
{
    m_type = addList(tr("Value"), [this](const Part& part, const QString& builtin) {
        m_canvas.edit(text("Set the type of %1", nameOf(part)), part.id,
                      [builtin](Sketch& sketch, const Part& own) { sketch.setValueType(own, builtin.toStdString()); });
    });
    m_values = addLine(tr("Only these"), tr("red | green | blue"), [this](const Part& part, const QString& written) {
        std::vector<std::string> values;
        for (const QString& value : written.split('|'))
            values.push_back(value.trimmed().toStdString());
        std::erase(values, "");
        m_canvas.edit(text("List the values of %1", nameOf(part)), part.id,
                      [values](Sketch& sketch, const Part& own) { sketch.setValues(own, values); });
    });
}

void PartForm::addIdentity(PartCommands& commands)
{
    m_key = new QCheckBox(tr("Tells records apart"));
    addRow(tr("Key"), m_key);
    connect(m_key, &QCheckBox::clicked, this, [this, &commands](bool isKey) {
        if (m_part)
            commands.setKey(Part(*m_part), isKey);
    });
    m_reference = addList(tr("Refers to"), [&commands](const Part& part, const QString& key) {
        if (key.isEmpty() || key.startsWith('/'))
            commands.setReference(part, key.toStdString());
    });
}

void PartForm::showPart()
{
    // While an edit is under way, the fields keep what the user entered.
    const std::optional<Part> part = m_canvas.selection();
    if (m_canvas.isRevising() && part && m_part && part->id == m_part->id)
        return;
    m_part = part;
    const bool isDrawn = m_canvas.isDrawn();
    m_facts.clear();
    m_description->setVisible(part && !isDrawn);
    m_advice->setVisible(m_canvas.type() && (!part || isDrawn));
    if (!part) {
        for (int row = 0; row < m_form->rowCount(); ++row)
            m_form->setRowVisible(row, false);
        m_advice->setText(tr("Select a part of the diagram to see its properties."));
        return;
    }
    m_advice->setText(tr("Press A to add children, or right-click for more. Drag a part onto another to move it, "
                         "to use it there too, or to refer to it."));

    const schema::Schema& schema = m_canvas.type()->schema();
    const bool hasName = part->isElement() || part->isAttribute();
    showLine(m_name, !part->name.local.empty(), toQt(part->name.local));

    m_occurs->clear();
    m_occurs->addItem(tr("once"), "1");
    m_occurs->addItem(tr("optional"), "0..1");
    if (!part->isAttribute()) {
        m_occurs->addItem(tr("any number"), "0..*");
        m_occurs->addItem(tr("at least once"), "1..*");
    }
    const QString count = part->occurs == schema::Occurs() ? "1" : toQt(sketch::multiplicity(part->occurs));
    const bool occurs = !part->isRoot() && part->kind != Part::Kind::DerivedType;
    showLine(m_count, occurs && isDrawn && schema.usesNamespaces && !part->isAttribute(),
             m_occurs->findData(count) < 0 ? count : QString());
    showChoice(m_occurs, occurs, count, count);
    const std::optional<Grouping> grouping = sketch::groupingOf(schema, *part);
    showChoice(m_grouping, grouping.has_value(),
               QString::number(static_cast<int>(grouping.value_or(Grouping::Sequence))), {});

    showValue(schema, *part);
    showIdentity(schema, *part);
    const std::string documentation = sketch::documentationOf(schema, *part);
    showLine(m_documentation, isDrawn && hasName && (schema.usesNamespaces || part->isElement()), toQt(documentation));
    m_description->setText(m_facts.join('\n') + "\n\n" + widgets::oneLine(documentation, 1500));
}

void PartForm::showValue(const schema::Schema& schema, const Part& part)
{
    const schema::SimpleTypePtr value = sketch::valueTypeOf(schema, part);
    m_type->clear();
    if (!part.isAttribute())
        m_type->addItem(tr("none"), QString(""));
    m_type->addItem(tr("text"), "string");
    for (const QString& name : valueTypesOf(schema, part))
        m_type->addItem(name, name);
    showChoice(m_type, part.isElement() || part.isAttribute(), value ? toQt(value->builtin) : "",
               value ? toQt(value->name) : "");

    QStringList values;
    for (const std::string& each : value ? value->enumeration : std::vector<std::string>())
        values << toQt(each);
    const bool canList = value && m_canvas.isDrawn() && (schema.usesNamespaces || part.isAttribute());
    showLine(m_values, canList || !values.isEmpty(), values.join(" | "));
}

void PartForm::showIdentity(const schema::Schema& schema, const Part& part)
{
    const sketch::Identity identity = sketch::identityOf(schema, part);
    const bool canIdentify = m_canvas.isDrawn() && !part.isRoot() && sketch::valueTypeOf(schema, part);
    showRow(m_key, canIdentify || identity.isKey(), tr("yes"));
    m_key->setChecked(identity.isKey());

    const sketch::SchemaDiagram& picture = m_canvas.picture();
    m_reference->clear();
    m_reference->addItem(tr("nothing"), QString(""));
    for (const sketch::PartId& key : picture.keys) {
        if (key != part.id)
            m_reference->addItem(lastTwoSteps(key), toQt(key));
    }
    QString referred = identity.role == schema::SimpleType::Role::IdRef ? tr("any ID") : "";
    if (const auto shown = picture.references.find(part.id); shown != picture.references.end())
        referred = toQt(shown->second);
    else if (!identity.referredKeys.empty())
        referred = toQt(identity.referredKeys.front().local);
    showChoice(m_reference, identity.isReference() || (canIdentify && m_reference->count() > 1), referred, referred);
}

void PartForm::showRow(QWidget* field, bool applies, const QString& value)
{
    m_form->setRowVisible(field, applies && m_canvas.isDrawn());
    if (applies && !value.isEmpty())
        m_facts << tr("%1: %2").arg(field->accessibleName(), value);
}

void PartForm::showLine(QLineEdit* line, bool applies, const QString& text)
{
    showRow(line, applies, text);
    if (!line->isModified() && line->text() != text) {
        line->setText(text);
        line->setCursorPosition(0);
    }
}

void PartForm::showChoice(QComboBox* list, bool applies, const QString& data, const QString& label)
{
    if (list->findData(data) < 0)
        list->addItem(label, data);
    list->setCurrentIndex(list->findData(data));
    showRow(list, applies, data.isEmpty() ? QString() : list->currentText());
}

} // namespace espalier::gui
