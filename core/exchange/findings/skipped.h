#pragma once

#include "ir/skip_checks.h"

namespace espalier::exchange {

/// Puts what skip checks find into words.
class SkippedNodes {
public:
    /// By the number of an element: the names of the children that it lacks.
    using Lacks = std::map<std::int64_t, std::string>;
    using Locate = std::function<Span(std::int64_t element)>;
    /// Fills in the path of each element.
    using FindPaths = std::function<void(std::map<std::int64_t, std::string>&)>;

    explicit SkippedNodes(Locate locate) : m_locate(std::move(locate)) {}

    /// Adds a finding for each path, of the nodes that no earlier check has reported. A check with one path needs no
    /// `findPaths`.
    void add(const ir::SkipCheck& check, Lacks lacks, const FindPaths& findPaths, std::vector<Finding>& found);

private:
    [[nodiscard]] Finding findingAt(const std::string& path, const ir::SkipCheck& check, const Lacks& lacks) const;

    Locate m_locate;
    std::set<std::int64_t> m_reported;
};

} // namespace espalier::exchange
