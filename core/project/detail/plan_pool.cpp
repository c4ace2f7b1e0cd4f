#include "project/detail/plan_pool.h"

#include "exchange/plan/plan.h"

namespace espalier::detail {

PlanPool::PlanPool() = default;
PlanPool::~PlanPool() = default;

std::shared_ptr<const exchange::Plan> PlanPool::borrow(const language::Mapping& mapping)
{
    std::unique_ptr<const exchange::Plan> plan;
    if (const std::scoped_lock lock(m_mutex); !m_idle.empty()) {
        plan = std::move(m_idle.back());
        m_idle.pop_back();
    }
    if (!plan)
        plan = std::make_unique<exchange::Plan>(mapping, std::make_shared<storage::InlineLayout>(*mapping.source),
                                                exchange::Plan::Keeps::Nothing);
    return {plan.release(), [this](const exchange::Plan* returned) {
                const std::scoped_lock lock(m_mutex);
                m_idle.emplace_back(returned);
            }};
}

} // namespace espalier::detail
