#pragma once

#include "project/session.h"

#include <QTreeWidget>

namespace espalier::widgets {

/// The steps of a rule, each with a bar for the matches that survive it. The step that loses the last one stands out.
class FunnelView : public QTreeWidget {
    Q_OBJECT

public:
    explicit FunnelView(QWidget* parent = nullptr);

    void setSteps(std::vector<Survivors> steps);

signals:
    void stepActivated(const espalier::Span& where);

protected:
    void drawRow(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;

private:
    std::vector<Survivors> m_steps;
};

} // namespace espalier::widgets
