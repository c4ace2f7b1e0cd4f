#pragma once

#include "project/session.h"
#include "widgets/preview/paged_text.h"

namespace espalier::widgets {

/// A solution as it will be exported, with its nulls and its made-up values marked.
class SolutionXml : public PagedText {
    Q_OBJECT

public:
    explicit SolutionXml(QWidget* parent = nullptr);

    void setSolution(std::shared_ptr<const Solution> solution);
    void selectNode(std::size_t node);

signals:
    void nodePicked(std::size_t node);

private:
    [[nodiscard]] Range startTagOf(const SolutionNode& node) const;
    [[nodiscard]] Range valueRangeOf(const SolutionNode& node) const;
    void markNulls();
    void pick(std::size_t offset);

    std::shared_ptr<const Solution> m_solution;
};

} // namespace espalier::widgets
