#pragma once

#include "project/detail/firing_reader.h"
#include "synthesis/combination.h"
#include "synthesis/wording.h"

namespace espalier::detail {

/// The method that finds a kind's constants for any solver but the chase.
synthesis::Method methodOf(Solver solver);
/// What the source-kinds solver needs. Throws a Failure that says why if it does not apply.
synthesis::Flexibility flexibilityFor(const language::Mapping& mapping, const Monitor& monitor);

/// Solves a project by kinds, and explains the result. It can do so again and again, keeping the shredded source.
class KindsRun {
public:
    explicit KindsRun(bool keepsLineage) : m_keepsLineage(keepsLineage), m_reader(std::in_place, keepsLineage) {}

    /// Reads the firings.
    void load(const Project& project, const RunOptions& options, const Monitor& monitor);
    /// Finds a kind and its constants, or throws a Failure.
    void search(const Monitor& monitor);
    /// After search(). The nodes are kept only with lineage.
    RunSummary write(Sink& sink, const Monitor& monitor);

    [[nodiscard]] const synthesis::Problem& problem() const { return *m_problem; }
    /// Null before search().
    [[nodiscard]] const synthesis::Search* lastSearch() const { return m_search ? &*m_search : nullptr; }
    [[nodiscard]] synthesis::Locate locator(const Monitor& monitor);

    // These need lineage, and speak of what was written.

    [[nodiscard]] std::vector<SolutionNode> nodes(std::string_view xml) const;
    [[nodiscard]] std::vector<Origin> origins(std::size_t node);
    [[nodiscard]] std::vector<std::size_t> destinations(std::int64_t sourceElement, const Monitor& monitor);

private:
    bool m_keepsLineage;
    std::optional<FiringReader> m_reader;
    bool m_hasLines = false;
    std::optional<Project> m_project;
    RunOptions m_options;
    std::optional<synthesis::Problem> m_problem;
    std::optional<synthesis::Search> m_search;
    std::vector<synthesis::WrittenNode> m_nodes;
};

} // namespace espalier::detail
