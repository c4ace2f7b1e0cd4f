#include "project/detail/project_state.h"

#include "exchange/plan/plan.h"

namespace espalier::detail {

std::unique_ptr<const exchange::Plan> batchPlan(const ir::Program& mapping)
{
    return std::make_unique<exchange::Plan>(mapping, std::make_shared<storage::InlineLayout>(*mapping.source),
                                            exchange::Plan::Keeps::Nothing);
}

ProjectState::ProjectState(CheckedProject project) : checked(std::move(project)) {}
ProjectState::~ProjectState() = default;

std::shared_ptr<const exchange::Plan> ProjectState::borrowPlan(const ir::Program& chased)
{
    std::unique_ptr<const exchange::Plan> plan;
    if (const std::scoped_lock lock(m_mutex); !m_idlePlans.empty()) {
        plan = std::move(m_idlePlans.back());
        m_idlePlans.pop_back();
    }
    if (!plan)
        plan = batchPlan(chased);
    return {plan.release(), [this](const exchange::Plan* returned) {
                const std::scoped_lock lock(m_mutex);
                m_idlePlans.emplace_back(returned);
            }};
}

} // namespace espalier::detail
