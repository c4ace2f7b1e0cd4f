#pragma once

#include "ir/bind/checked_project.h"
#include "project/project.h"

#include <mutex>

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

    /// The batchPlan() of the Strategy::chased mapping, so that a batch does not compile it for each document.
    /// A plan caches what it works out, so each borrower gets its own, and must let it go before the project.
    std::shared_ptr<const exchange::Plan> borrowPlan(const ir::Program& chased);

    const CheckedProject checked;

private:
    std::mutex m_mutex;
    std::vector<std::unique_ptr<const exchange::Plan>> m_idlePlans;
};

inline const CheckedProject& checked(const Project& project)
{
    return ProjectState::of(project).checked;
}

} // namespace espalier::detail
