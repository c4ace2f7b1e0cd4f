#pragma once

#include "exchange/findings/skipped.h"
#include "exchange/findings/source_checks.h"
#include "exchange/workspace.h"

namespace espalier::exchange {

/// Runs the checks of a program on the source, after its rules have run there.
class Auditor {
public:
    /// `hasFailed` says whether a function or a conversion had no result in that run.
    Auditor(const SourceChecks& checks, bool hasFailed, Workspace& workspace, sql::Engine& engine,
            const Monitor& monitor);

    /// Throws a Failure if a rule took several nodes for one, or a copy met a node that it has no place for.
    void refuseMisreading();
    std::vector<Finding> findings(std::span<const Allowance> allowed);

private:
    template <typename Check>
    void forEachRow(const Planned<Check>& planned,
                    const std::function<void(const sql::ValueView& value, Id node)>& take);
    /// Plans checks that the source's tables may not have been made for.
    template <typename Check>
    std::vector<Planned<Check>> planLate(std::vector<Check> checks);
    void addSkipped(const Planned<ir::SkipCheck>& planned, std::vector<Finding>& found);
    void addMultiplied(const Planned<ListCheck>& planned, std::vector<Finding>& found);
    [[nodiscard]] std::vector<Span> firstOf(const std::set<Id>& nodes);

    const SourceChecks& m_checks;
    Workspace& m_workspace;
    sql::Engine& m_engine;
    const Monitor& m_monitor;
    std::vector<Planned<ir::ConversionCheck>> m_computed;
    SkippedNodes m_skipped;
};

} // namespace espalier::exchange
