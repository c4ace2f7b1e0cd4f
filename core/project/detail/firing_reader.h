#pragma once

#include "exchange/exchange.h"
#include "exchange/workspace.h"
#include "project/detail/requests.h"
#include "project/session.h"
#include "synthesis/problem.h"

namespace espalier::detail {

/// The mapping with nothing on its target side: all that is left of a rule is how it fires.
ir::Program sourceSideOf(const ir::Program& mapping);

/// Finds the firings of any mapping with the SQL that the chase uses for it.
class FiringReader {
public:
    explicit FiringReader(bool keepsLineage)
        : m_keepsLineage(keepsLineage),
          m_workspace(keepsLineage ? exchange::Workspace::Use::Editing : exchange::Workspace::Use::Once)
    {
    }

    /// Fires the problem's rules.
    void read(const Request& request, synthesis::Problem& problem, const Monitor& monitor);

    [[nodiscard]] bool holdsSample() const { return m_workspace.holdsSample(); }

    std::vector<Finding> findings(std::span<const Allowance> allowed, const Monitor& monitor)
    {
        exchange::Auditor auditor = m_exchange->auditor(m_workspace, monitor);
        auditor.refuseMisreading();
        return auditor.findings(allowed);
    }

    // These need lineage. A firing is given by its number among those of its rule.

    [[nodiscard]] std::vector<SourceNode> sources(std::size_t rule, std::size_t firing);
    /// The firings that matched the source element with this number.
    [[nodiscard]] std::set<std::size_t> firingsAt(std::size_t rule, std::int64_t element, const Monitor& monitor);

private:
    bool m_keepsLineage;
    exchange::Workspace m_workspace;
    ir::Program m_mapping;
    std::optional<exchange::Plan> m_plan;
    std::optional<exchange::Exchange> m_exchange;
    std::vector<std::vector<exchange::Id>> m_rows; ///< By rule and firing.
};

} // namespace espalier::detail
