#pragma once

#include <memory>
#include <mutex>
#include <vector>

namespace espalier::language {
struct Mapping;
}
namespace espalier::exchange {
struct Plan;
}

namespace espalier::detail {

/// The plans without lineage of one mapping, so that it is not compiled for each run. A plan remembers what it has
/// worked out about content models, so one run uses it at a time, and runs side by side get one each.
class PlanPool {
public:
    PlanPool();
    ~PlanPool();

    /// The plan returns to the pool, which must outlive it, when it is let go.
    std::shared_ptr<const exchange::Plan> borrow(const language::Mapping& mapping);

private:
    std::mutex m_mutex;
    std::vector<std::unique_ptr<const exchange::Plan>> m_idle;
};

} // namespace espalier::detail
