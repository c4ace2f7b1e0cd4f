#pragma once

#include "authoring/forms/term.h"

#include <QTableWidget>

namespace espalier::gui {

/// The entries of a lookup: a row for each, a free one to type in, and one for all other values.
class LookupTable : public QTableWidget {
    Q_OBJECT

public:
    /// `allowed` are the values that the target's type lists, if it does.
    LookupTable(authoring::Term lookup, std::vector<std::string> allowed);

    /// Adds a row for each value that has none.
    void addKeys(const std::vector<std::string>& keys);
    /// With the rows that say what their value becomes.
    [[nodiscard]] authoring::Term lookup() const;

signals:
    void edited();

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// Above the free row.
    void addEntry(const std::string& key, const std::optional<std::string>& value);
    void fillRow(int row, const std::optional<std::string>& value);
    void follow(QTableWidgetItem* item);

    authoring::Term m_lookup;
    std::vector<std::string> m_allowed;
};

} // namespace espalier::gui
