#include "exchange/target/identities.h"

#include <utility>

namespace espalier::exchange {

ir::Program withIdentityAttributes(ir::Program mapping)
{
    for (ir::Rule& rule : mapping.rules) {
        for (ir::NodeId id = 1, written = rule.to.nodes.size(); id < written; ++id) {
            ir::Emit& owner = rule.to.nodes[id];
            if (const std::optional<ir::Expr> identity = std::exchange(owner.identity, {})) {
                rule.to.add({{.parent = id,
                              .isAttribute = true,
                              .name = {"", std::string(identityAttribute)},
                              .spelling = '@' + std::string(identityAttribute),
                              .value = ir::NodeValue{false, *identity},
                              .elements = owner.elements,
                              .where = owner.where},
                             owner.scope});
            }
        }
    }
    return mapping;
}

} // namespace espalier::exchange
