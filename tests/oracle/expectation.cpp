#include "oracle/expectation.h"

#include "oracle/chase.h"
#include "oracle/undecidable.h"

namespace espalier::oracle {
namespace {

using Reach = Chase::Reach;

Chase chaseOf(const Grammar& grammar, const std::vector<Node>& firings)
{
    Chase chase(grammar, {grammar.root().name});
    for (const Node& firing : firings)
        chase.add(firing);
    return chase;
}

/// Positions of children of which at least two must be one node.
std::vector<std::size_t> contenders(const Node& overfull, const Particle& model)
{
    std::map<std::string, std::vector<std::size_t>> namesakes;
    std::vector<std::size_t> all;
    for (const Node& child : overfull.children) {
        std::vector<std::size_t>& own = namesakes[child.name];
        own.push_back(all.emplace_back(all.size()));
        if (child.isElement() && std::ssize(own) > model.most(child.name))
            return own;
    }
    return all;
}

/// Tries each way to let siblings be one node where there is no room for all.
std::optional<Node> fittingTree(Chase chase, const Grammar& grammar, int& attempts)
{
    const Node* overfull = chase.overfullElement();
    if (!overfull)
        return chase.tree();
    const std::vector<std::size_t> positions = contenders(*overfull, grammar[overfull->name].model);
    for (std::size_t later = 1; later < positions.size(); ++later) {
        for (std::size_t earlier = 0; earlier < later; ++earlier) {
            if (++attempts > 500)
                throw TooLarge();
            Chase shared = chase;
            try {
                shared.share(positions[earlier], positions[later]);
                shared.finish(Reach::Forced);
            } catch (const NoSolution&) {
                continue;
            }
            if (std::optional<Node> tree = fittingTree(shared, grammar, attempts))
                return tree;
        }
    }
    return std::nullopt;
}

/// Goes on from what is forced to what a run gives. Returns why the contract does not say what that is, or nothing.
std::string doubtAfterFinishing(Chase& chase)
{
    try {
        chase.finish(Reach::Counts);
    } catch (const NoSolution&) {
        return "a clash follows from a default or from an added node";
    }
    return chase.overfullElement() ? "there are more nodes than places" : chase.doubt();
}

} // namespace

Expectation expectationFor(const Scenario& scenario)
{
    const Grammar& target = scenario.target;
    Expectation expected{firingsOf(scenario)};
    expected.clash = expected.firings.misfit;
    if (!expected.clash.empty())
        return expected;
    Chase chase = chaseOf(target, expected.firings.trees);
    try {
        chase.finish(Reach::Forced);
    } catch (const NoSolution& clash) {
        expected.clash = clash.what();
        expected.mayBeUndecided = chase.overfullElement() != nullptr;
        expected.doubt = "a clash may hide behind a lack of room";
        return expected;
    }
    expected.certain = chase.tree();
    int attempts = 0;
    expected.fitting = fittingTree(chase, target, attempts);
    const bool isOverfull = chase.overfullElement() != nullptr;
    if (!expected.fitting)
        expected.clash = "no two of the nodes that have no room can be one";
    expected.doubt = doubtAfterFinishing(chase);
    expected.tree = chase.tree();
    expected.mayBeUndecided = isOverfull || !expected.doubt.empty();
    if (Chase shared = chaseOf(target, expected.firings.distinctTrees);
        isOverfull && !expected.doubt.empty() && doubtAfterFinishing(shared).empty()) {
        expected.doubt = "which of the equal firings share which nodes";
        expected.mayBeUndecided = false;
    }
    return expected;
}

} // namespace espalier::oracle
