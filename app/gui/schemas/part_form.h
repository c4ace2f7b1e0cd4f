#pragma once

#include "gui/schemas/part_commands.h"

class QCheckBox;
class QComboBox;
class QFormLayout;
class QLabel;
class QLineEdit;

namespace espalier::gui {

/// The properties of the selected part. A change of a field is an edit of the schema.
class PartForm : public QWidget {
    Q_OBJECT

public:
    PartForm(SchemaCanvas& canvas, PartCommands& commands);

private:
    using Commit = std::function<void(const sketch::Part&, const QString&)>;

    void addRow(const QString& label, QWidget* field);
    QLineEdit* addLine(const QString& label, const QString& hint, const Commit& commit);
    /// `commit` gets the data of the chosen item.
    QComboBox* addList(const QString& label, const Commit& commit);
    void addOccurrence(PartCommands& commands);
    void addValue();
    void addIdentity(PartCommands& commands);

    void showPart();
    void showValue(const schema::Schema& schema, const sketch::Part& part);
    void showIdentity(const schema::Schema& schema, const sketch::Part& part);
    /// Of a schema that cannot be edited, a field is a line of the description instead.
    void showRow(QWidget* field, bool applies, const QString& value);
    void showLine(QLineEdit* line, bool applies, const QString& text);
    /// Adds the item if the list lacks it.
    void showChoice(QComboBox* list, bool applies, const QString& data, const QString& label);

    SchemaCanvas& m_canvas;
    std::optional<sketch::Part> m_part;
    QFormLayout* m_form;
    QStringList m_facts;
    QLabel* m_description;
    QLabel* m_advice;
    QLineEdit* m_name = nullptr;
    QComboBox* m_occurs = nullptr;
    QLineEdit* m_count = nullptr;
    QComboBox* m_grouping = nullptr;
    QComboBox* m_type = nullptr;
    QLineEdit* m_values = nullptr;
    QCheckBox* m_key = nullptr;
    QComboBox* m_reference = nullptr;
    QLineEdit* m_documentation = nullptr;
};

} // namespace espalier::gui
