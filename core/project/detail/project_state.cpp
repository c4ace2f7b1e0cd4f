#include "project/detail/project_state.h"

#include "backend/stream/plan.h"
#include "exchange/plan/plan.h"

namespace espalier::detail {

std::unique_ptr<const exchange::Plan> batchPlan(const ir::Program& mapping)
{
    return std::make_unique<exchange::Plan>(mapping, std::make_shared<storage::InlineLayout>(*mapping.source),
                                            exchange::Plan::Keeps::Nothing);
}

ProjectState::ProjectState(CheckedProject project) : checked(std::move(project)) {}
ProjectState::~ProjectState() = default;

const Strategy& ProjectState::usualStrategy()
{
    std::call_once(m_chosen, [this] { m_usualStrategy = chooseStrategy(checked.mapping(), Solver::Auto); });
    return m_usualStrategy;
}

} // namespace espalier::detail
