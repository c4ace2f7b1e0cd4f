#pragma once

#include "authoring/forms/form.h"

#include <QScrollArea>

#include <set>

class QBoxLayout;
class QLineEdit;

namespace espalier::gui {

class LookupTable;

/// A form's terms as rows to read from the top: a field, and under it each step that is applied to it. One place is
/// current, and takes what is picked from the lists.
class FormRows : public QScrollArea {
    Q_OBJECT

public:
    explicit FormRows(authoring::Form& form);

    /// Empty if the form has no part.
    [[nodiscard]] const authoring::Address& current() const { return m_current; }
    /// Follows a change to the form's structure. The first blank becomes current, or else that part as a whole.
    void rebuild(std::size_t part, bool takesFocus = true);
    [[nodiscard]] const std::map<authoring::Address, LookupTable*>& tables() const { return m_tables; }

signals:
    void currentChanged();
    void edited();
    /// There are new tables().
    void rebuilt();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void addPart(std::size_t index);
    /// Returns the row on which the term ends, if a further step fits there too.
    QBoxLayout* addTerm(const authoring::Address& address, int depth, const QString& label);
    /// Returns whether all arguments fit on the row.
    bool addArguments(const authoring::Address& address, int depth, QBoxLayout& row);
    void addDefinition(const authoring::Address& address, int depth, QBoxLayout& row);
    QBoxLayout* addRow(int depth, const QString& label);
    void addLeaf(const authoring::Address& address, QBoxLayout& row);
    QLineEdit* makeNameField(const authoring::Address& address);
    QWidget* makeButton(const QString& icon, const QString& name, const std::function<void()>& action);
    void addPlace(const authoring::Address& address, QWidget* widget);
    void setCurrent(const authoring::Address& address);

    authoring::Form& m_form;
    QBoxLayout* m_rows = nullptr;
    std::map<authoring::Address, QWidget*> m_places;
    std::map<authoring::Address, LookupTable*> m_tables;
    std::set<std::string> m_openFunctions; ///< Those whose definition shows.
    authoring::Address m_current;
};

} // namespace espalier::gui
