#pragma once

#include "backend/stream/source_node.h"

#include <tsl/robin_map.h>

namespace espalier::backend::stream {

/// Follows all paths at once, by the subset construction. A state is made when an element first reaches it.
class PathAutomaton {
public:
    struct State;

    struct Transition {
        State* next = nullptr;            ///< Null if nothing at or under the element is read.
        std::vector<std::size_t> lists;   ///< Those of the parent that take the element.
        std::vector<LabelId> descendants; ///< The labels of any ancestor that take it.
        bool isToValue = false;           ///< Whether only its parent lists the element, and only for its text.
    };

    struct State : NodeClass {
        PathIds paths;
        /// The paths with a `//` that may still match, as they start at the element or above it.
        PathIds pending;
        bool isHeld = false; ///< Whether the element gets a node.
        bool wantsText = false;
        bool wantsLine = false;
        bool wantsOwnText = false;
        std::vector<LabelId> descendants; ///< Among its labels.
        std::vector<LabelId> properties;  ///< Among its labels: attributes, its name, and itself.
        tsl::robin_map<schema::ElementId, const Transition*> byDeclaration;
        std::map<std::string, const Transition*> byName; ///< For what a wildcard lets in.
    };

    /// The paths must not change afterwards.
    explicit PathAutomaton(const Paths& paths) : m_paths(paths) {}

    /// That of the document, in one of the two trees.
    State& start(PathId tree) { return stateFor({tree}, {}); }
    const Transition& next(State& state, const schema::ValidElement& element);
    [[nodiscard]] const Paths& paths() const { return m_paths; }

private:
    State& stateFor(PathIds paths, PathIds pending);
    void describe(State& state) const;
    const Transition& addTransition(const State& state, const schema::ValidElement& element);

    const Paths& m_paths;
    std::map<std::pair<PathIds, PathIds>, State> m_states;
    std::deque<Transition> m_transitions;
};

} // namespace espalier::backend::stream
