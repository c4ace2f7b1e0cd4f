#include "exchange/target/identities.h"

#include <utility>

namespace espalier::exchange {

language::Mapping withIdentityAttributes(language::Mapping mapping)
{
    for (language::Rule& rule : mapping.rules) {
        std::vector<language::PatternNode>& nodes = rule.to.nodes;
        for (language::NodeId id = 1, written = nodes.size(); id < written; ++id) {
            const std::optional<language::Expression> identity = std::exchange(nodes[id].identity, {});
            if (!identity)
                continue;
            nodes[id].children.push_back(nodes.size());
            nodes.push_back({.parent = id,
                             .isAttribute = true,
                             .name = {"", std::string(identityAttribute)},
                             .spelling = '@' + std::string(identityAttribute),
                             .value = language::ValueTest{false, *identity, identity->range},
                             .elements = nodes[id].elements,
                             .where = nodes[id].where});
        }
    }
    return mapping;
}

} // namespace espalier::exchange
