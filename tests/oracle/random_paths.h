#pragma once

#include "oracle/dice.h"
#include "oracle/stage.h"

namespace espalier::oracle {

/// Makes paths that lead somewhere in some row of a stage.
class PathMaker {
public:
    enum class Goal { Value, Element };

    PathMaker(Dice& dice, const Places& document) : m_dice(dice), m_document(document) {}

    /// With `repeats`, it prefers nodes that have namesakes.
    Typed path(const Stage& stage, Goal goal, bool repeats);
    /// A path for a loop, whose variables it adds to `inner`.
    Step pattern(const Stage& stage, Stage& inner);
    /// Adds brackets that bind values under the node to the step that stands for it.
    void addBinders(Step& step, std::size_t node, const std::string& element, Stage& inner);

private:
    struct Walk {
        Step top;
        std::vector<std::size_t> nodes; ///< An example for each step.
        std::vector<Typed> types;
    };

    Walk walk(const Stage& stage, Goal goal, bool repeats);
    std::size_t nextNode(std::size_t from, Goal goal, bool repeats);
    Step stepTo(std::size_t node, const std::string& owner, Typed& type);
    void addFilter(Step& step, std::size_t node, const std::string& element, const Stage& stage);
    [[nodiscard]] Typed typeAt(std::size_t node, const std::string& owner) const;
    [[nodiscard]] std::vector<std::size_t> childrenOf(std::size_t node) const;

    Dice& m_dice;
    const Places& m_document;
};

} // namespace espalier::oracle
