#pragma once

#include "project/session.h"

#include <QTreeWidget>

namespace espalier::widgets {

/// The steps of a rule, each with a bar for the matches that survive it. The step that loses the last one stands out.
/// Its loops follow, and one of them can be selected.
class FunnelView : public QTreeWidget {
    Q_OBJECT

public:
    explicit FunnelView(QWidget* parent = nullptr);

    /// A loop that was selected stays so.
    void setSteps(std::vector<Survivors> steps);
    /// Null if none is selected.
    [[nodiscard]] const Survivors* selectedLoop() const;
    /// Null if the rule fires.
    [[nodiscard]] const Survivors* fatalStep() const;

signals:
    /// The user has selected another row.
    void stepSelected();
    void stepActivated(const espalier::Span& where);

protected:
    void drawRow(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;

private:
    std::vector<Survivors> m_steps;
};

} // namespace espalier::widgets
