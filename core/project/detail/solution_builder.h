#pragma once

#include "exchange/output/publisher.h"
#include "project/session.h"

namespace espalier::detail {

/// Collects a document as it is published, and where the tables hold each of its nodes.
class SolutionBuilder : public exchange::SolutionObserver, public Sink {
public:
    void start(const Node& node) override;
    void end() override;
    void write(std::string_view bytes) override { m_solution.xml += bytes; }

    Solution finish(const exchange::Published& published);

    std::vector<std::pair<exchange::PlaceId, exchange::Id>> sites; ///< For each node.
    std::unordered_map<exchange::Id, std::string> nullTexts;

private:
    Solution m_solution;
    std::vector<std::size_t> m_open;
};

} // namespace espalier::detail
