#pragma once

#include "project/detail/chase_run.h"
#include "project/detail/firing_reader.h"
#include "synthesis/combination.h"
#include "synthesis/wording.h"

namespace espalier::detail {

/// Solves a mapping by kinds, and explains the result. It can do so again and again, keeping the shredded source.
class KindsRun {
public:
    explicit KindsRun(bool keepsLineage) : m_keepsLineage(keepsLineage), m_reader(std::in_place, keepsLineage) {}

    /// Reads the firings.
    void load(const Request& request, const ir::Program& mapping, const Monitor& monitor);
    /// Finds a kind and its constants, or throws a Failure.
    void search(synthesis::Method method, const Monitor& monitor);
    /// After search(). Without a sink it returns the solution, with its nodes if lineage is kept.
    /// With `mayShareNodes`, a firing that would break a constraint and that others already meet adds no nodes.
    Solution write(Sink* sink, bool mayShareNodes, const Monitor& monitor);

    [[nodiscard]] const synthesis::Problem& problem() const { return *m_problem; }
    /// Null before search().
    [[nodiscard]] const synthesis::Search* lastSearch() const { return m_search ? &*m_search : nullptr; }
    [[nodiscard]] synthesis::Locate locator(const Monitor& monitor);

    // These need lineage, and speak of what was written.

    [[nodiscard]] std::vector<Origin> origins(std::size_t node);
    [[nodiscard]] std::vector<std::size_t> destinations(std::int64_t sourceElement, const Monitor& monitor);

private:
    [[nodiscard]] std::vector<SolutionNode> nodes(std::string_view xml) const;

    bool m_keepsLineage;
    std::optional<FiringReader> m_reader;
    bool m_hasLines = false;
    std::optional<Request> m_request;
    std::vector<Finding> m_findings;
    ir::Program m_mapping;
    std::optional<synthesis::Problem> m_problem;
    std::optional<synthesis::Search> m_search;
    std::vector<synthesis::WrittenNode> m_nodes;
};

} // namespace espalier::detail
