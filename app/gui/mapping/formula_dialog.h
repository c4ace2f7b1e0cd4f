#pragma once

#include "gui/forms/field_list.h"
#include "gui/forms/sample_runner.h"
#include "gui/mapping/gesture_dialog.h"

class QLineEdit;

namespace espalier::gui {

class FormRows;
class SampleResults;

/// Edits what is behind a box. The form stands beside its results for the sample, above the lists that fill it.
class FormulaDialog : public GestureDialog {
    Q_OBJECT

public:
    FormulaDialog(OpenProject& project, authoring::Form form, FieldList::SampleOf sampleOf, QWidget* parent);

private:
    [[nodiscard]] OpenProject::Gesture gesture() const override;
    QLayout* makeButtons();
    /// Changes the form's structure at the current place.
    void revise(const std::function<void(const authoring::Address&)>& change);
    void followEdit();
    void followCurrent();
    void takeTyped(const QString& expression);
    void listChoices(const std::vector<std::string>& samples);
    void fillTables();
    Job sample(const authoring::Address& address, const std::function<void(const std::vector<std::string>&)>& use);

    authoring::Form m_form;
    std::optional<Text> m_fault; ///< Of what is typed as an expression.
    SampleRunner m_runner;
    FormRows* m_rows;
    SampleResults* m_results;
    FieldList* m_fields;
    PickList* m_steps;
    PickList* m_choices;
    QLineEdit* m_expression;
    Job m_sampling;
    std::vector<Job> m_tableSamplings;
};

} // namespace espalier::gui
