#pragma once

#include "oracle/matching.h"
#include "oracle/warnings.h"

namespace espalier::oracle {

/// Collects the nodes that loops take, and those that they miss only for want of a value.
class Skips {
public:
    void startRule() { ++m_rule; }
    void note(const Selection& selection, const Matches& matches, const Context& outer);
    void noteCopy(std::size_t node) { m_touched.insert(node); }
    /// A rule has fired with this node at the end of its path.
    void noteFiring(std::size_t node) { m_takers[node].insert(m_rule); }

    [[nodiscard]] Warnings warnings(const Places& document) const;

private:
    struct Miss {
        bool isPlain = false; ///< Whether it is the very case that the contract describes.
        std::set<int> rules;
    };

    std::map<std::size_t, Miss> m_missed;
    std::set<std::size_t> m_touched; ///< By any step of any loop, which may count as taking them.
    std::map<std::size_t, std::set<int>> m_takers;
    int m_rule = 0;
    bool m_isComplete = true;
};

} // namespace espalier::oracle
