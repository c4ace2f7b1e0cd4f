#pragma once

#include "gui/project/review.h"
#include "widgets/preview/explanation_view.h"
#include "widgets/preview/paged_text.h"
#include "widgets/style/notices.h"

namespace espalier::gui {

/// Says in plain words whether every valid source has a solution, and shows one that has none.
class VerdictPage : public QWidget {
    Q_OBJECT

public:
    VerdictPage(Navigator& navigator, const Review& review);

private:
    void refresh();
    void headline(const QIcon& icon, const QString& words);
    void showCounterexample(const Consistency& consistency);
    [[nodiscard]] widgets::Phrase linkTo(const Span& place) const;

    Navigator& m_navigator;
    const Review& m_review;
    widgets::IconLabel* m_sign;
    widgets::InkLabel* m_headline;
    widgets::ExplanationView* m_reason;
    widgets::Pane* m_examplePane;
    widgets::PagedText* m_example;
};

} // namespace espalier::gui
