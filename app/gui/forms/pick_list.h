#pragma once

#include <QTreeWidget>

class QLabel;
class QLineEdit;

namespace espalier::gui {

/// A titled list under a field that filters it. A click, Space, or Enter in that field picks an entry, and leaves the
/// focus to the form.
class PickList : public QWidget {
    Q_OBJECT

public:
    struct Entry {
        QString label;
        QString detail;
        QString toolTip;
        std::function<void()> pick; ///< Empty for a heading.
        QString keywords;           ///< What else the filter finds it by.
    };

    /// The title has the & of its key.
    explicit PickList(const QString& title);

    void setEntries(std::vector<Entry> entries);
    [[nodiscard]] QLineEdit& filter() const { return *m_filter; }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void showEntries();
    void pick(const QTreeWidgetItem* item);

    QLineEdit* m_filter;
    QTreeWidget* m_list;
    std::vector<Entry> m_entries;
};

} // namespace espalier::gui
