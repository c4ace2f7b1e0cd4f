#pragma once

#include "backend/stream/layout.h"
#include "backend/stream/operations.h"
#include "backend/stream/path_automaton.h"
#include "exchange/output/prefixes.h"
#include "ir/skip_checks.h"

namespace espalier::backend::stream {

struct Action;
using Actions = std::vector<Action>;

/// What the emits under a keyed one give to a field of the key.
struct KeyField {
    std::vector<Formula> conditions;
    Formula value;
    const schema::SimpleType* type = nullptr; ///< Set if equal values can differ in spelling.
};

/// An emit: it finds or adds a child, or gives the node itself its value.
struct Make {
    /// Set if it merges, and its node cannot change within a round of that loop. `number` is unique in the plan.
    struct Shortcut {
        Level level = 0;
        std::size_t number = 0;
        bool coversChildren = false; ///< Whether they would only give again what they have given.
    };

    PlaceId place = 0;
    bool isOwnValue = false;
    std::optional<Formula> condition;
    std::optional<Formula> value;
    std::vector<KeyField> key;
    std::optional<Shortcut> shortcut;
    Actions children;
};

struct Repeat {
    Loop loop;
    Actions body;
};

struct CountFiring {
    std::size_t rule = 0;
};
/// A row of an inquiry that only the relational back end can put into words.
struct GiveUp {};
struct NoteSkipped {
    std::size_t check = 0;
    Register node = 0;
    Register lacking = 0;
};
/// The node is not skipped after all, as a loop has a row for it.
struct NoteTaken {
    std::size_t check = 0;
    Register node = 0;
};

struct Action {
    std::variant<Make, Repeat, CountFiring, GiveUp, NoteSkipped, NoteTaken> form;
};

/// A rule, or an inquiry into one.
struct Job {
    Actions actions;
    Register document = 0;
    std::size_t registers = 0;
    std::size_t tallies = 0;
    /// What an inquiry looks for. It is not run if that is allowed.
    std::optional<Allowance> finding;
};

/// All that is known of a streamed run before the document is read. It serves one run at a time.
struct Plan {
    /// The mapping must be free of errors, and its target patterns made of named child steps. Throws Declined.
    /// For `large`, see Paths.
    explicit Plan(const ir::Program& checked, std::set<std::string> large = {});
    Plan(const Plan&) = delete;
    Plan& operator=(const Plan&) = delete;

    const ir::Program mapping;
    const exchange::Target target;
    const exchange::Prefixes prefixes;
    const std::vector<Seat> seats; ///< By place.
    Paths paths;
    PathAutomaton automaton{paths};
    std::vector<Job> jobs; ///< The rules in their order, and then the inquiries.
    std::vector<ir::SkipCheck> skipChecks;
    std::set<std::string> records; ///< The paths of the elements that are held only one by one, for people.
    Level levels = 0;
    std::size_t shortcuts = 0;
};

} // namespace espalier::backend::stream
