#pragma once

#include "gui/project/review.h"
#include "widgets/style/notices.h"

class QTreeWidget;

namespace espalier::gui {

/// The values of the sample that no rule reads, by their paths. Each leads to its node in the source's tree.
class UnusedTab : public QWidget {
    Q_OBJECT

public:
    UnusedTab(Navigator& navigator, const Review& review);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void rebuild();

    const Review& m_review;
    QTreeWidget* m_list;
    widgets::Placeholder* m_placeholder;
};

} // namespace espalier::gui
