#pragma once

#include "project/kinds.h"

#include <QTreeWidget>

namespace espalier::gui {

/// The kinds of both schemas. Under each kind of the target stand the rules, and under each rule its ways to match.
class KindList : public QTreeWidget {
    Q_OBJECT

public:
    /// What is selected, and what it stands under. The pointers last until the next setAccount().
    struct Selection {
        const KindAccount* kind = nullptr;
        const RuleAccount* rule = nullptr;
        const WayAccount* way = nullptr;
        bool isOfSource = false;
    };

    explicit KindList(QWidget* parent = nullptr);

    /// Selects the kind that was used, or else the first.
    void setAccount(KindsAccount account);
    [[nodiscard]] Selection selection() const;

private:
    QTreeWidgetItem* addItem(QTreeWidgetItem* parent, const QString& label, const QString& note, Selection selection);
    void addKinds(const QString& heading, const std::vector<KindAccount>& kinds, bool isOfSource);
    void addRule(QTreeWidgetItem* parent, const KindAccount& kind, const RuleAccount& rule);

    KindsAccount m_account;
    std::map<const QTreeWidgetItem*, Selection> m_selections;
};

} // namespace espalier::gui
