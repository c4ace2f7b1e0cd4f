#pragma once

#include "base/pool.h"
#include "ir/bind/checked_project.h"
#include "project/detail/strategy.h"
#include "project/project.h"

#include <atomic>

namespace espalier::backend::stream {
struct Plan;
}

namespace espalier::exchange {
struct Plan;
}

namespace espalier::detail {

/// The plan of a run that keeps no lineage.
std::unique_ptr<const exchange::Plan> batchPlan(const ir::Program& mapping);

/// What the copies of a Project share. Safe to use from several threads.
class ProjectState {
public:
    explicit ProjectState(CheckedProject project);
    ~ProjectState();

    static Project wrapping(CheckedProject project)
    {
        return Project(std::make_shared<ProjectState>(std::move(project)));
    }
    static ProjectState& of(const Project& project) { return *project.m_state; }

    /// That of Solver::Auto, for a mapping without errors.
    const Strategy& usualStrategy();

    const CheckedProject checked;

    // Of the Strategy::chased mapping, so that a batch does not compile it for each document. A plan caches what it
    // works out, so each run borrows one of its own.
    Pool<const exchange::Plan> batchPlans;
    Pool<backend::stream::Plan> streamPlans;
    std::atomic<bool> isUnstreamable = false;

private:
    std::once_flag m_chosen;
    Strategy m_usualStrategy;
};

inline const CheckedProject& checked(const Project& project)
{
    return ProjectState::of(project).checked;
}

} // namespace espalier::detail
