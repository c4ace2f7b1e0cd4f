#pragma once

#include "oracle/dice.h"
#include "oracle/grammar.h"

#include <array>
#include <functional>

/// Tiny mappings with any target pattern, and an exhaustive search for their solutions. It shares no code with the
/// product.
namespace espalier::oracle {

struct TargetStep {
    enum class Axis { Child, Descendant, Next, Later };

    int parent = -1; ///< -1 for the document.
    Axis axis = Axis::Child;
    std::string name;      ///< Or "*".
    std::string term;      ///< For its @v: "$x" or "$y" from the source, "$z" or "$w", a digit, or nothing.
    bool isShared = false; ///< All steps with this mark are one node.
};

struct TargetRule {
    std::vector<TargetStep> steps;
    std::vector<std::array<std::string, 2>> unequal;
};

/// Each rule fires for each pair. Every target element has one attribute, v.
struct SmallWorld {
    explicit SmallWorld(unsigned seed);

    [[nodiscard]] std::string projectText() const;
    [[nodiscard]] std::string sourceText() const;

    [[nodiscard]] bool isValid(const Node& root) const;
    [[nodiscard]] bool isSatisfiedBy(const Node& root) const;
    /// Each solution with at most so many elements, with "" for each value that does not matter.
    void forEachSolution(std::size_t mostElements, const std::function<void(const Node&)>& visit) const;

    Grammar target;
    std::vector<TargetRule> rules;
    std::vector<std::array<std::string, 2>> pairs;
    bool hasOneX = false; ///< Whether the source schema has room for only one $x.
};

} // namespace espalier::oracle
