#pragma once

#include "gui/project/preview.h"
#include "widgets/preview/explanation_view.h"

namespace espalier::gui {

/// Explains the last run: why a node is there, where a source element went, or why there is no solution.
class WhyPane : public QWidget {
    Q_OBJECT

public:
    WhyPane(OpenProject& project, Preview& preview);

    void explainNode(std::size_t node);

signals:
    void nodeWanted(std::size_t node);
    /// The user has put a question.
    void asked();

private:
    void explainRun();
    void showAdvice();
    void explainFailure(const QString& title);
    void explainDestinations(std::int64_t sourceElement, const QString& name);
    void showOrigins(std::size_t node, const std::vector<Origin>& origins);
    void showDestinations(const QString& name, const std::vector<std::size_t>& nodes);
    void describe(const Origin& origin, std::vector<widgets::Paragraph>& paragraphs);
    void showHint(const QString& hint);
    widgets::Phrase linkTo(const Span& place);

    OpenProject& m_project;
    Preview& m_preview;
    widgets::ExplanationView* m_view;
    Job m_job;
};

} // namespace espalier::gui
