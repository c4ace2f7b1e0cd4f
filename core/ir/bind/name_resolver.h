#pragma once

#include "ir/bind/problems.h"
#include "ir/program.h"

#include <list>
#include <set>

namespace espalier::ir {

enum class Side { Source, Target };

/// A declaration, with that of an element that can hold it.
using Seat = std::pair<schema::ElementId, schema::ElementId>;
using Seats = std::set<Seat>;

/// What is known of some nodes without the document.
struct Whereabouts {
    Seats seats;      ///< None after an error.
    std::string path; ///< As Tree::pathTo() gives it.
};

/// Turns written paths into a pattern, and finds what each name means in a schema.
class NameResolver {
public:
    /// Without a schema, the pattern gets its form but no meanings.
    NameResolver(const Program& program, Side side, Problems& problems);

    /// Hangs the path from a node, and returns its last node.
    NodeId add(const language::Path& path, NodeId start = Pattern::document);
    /// Adds the step without its items.
    NodeId addStep(const language::Step& step, NodeId parent);
    /// Adds a step that needs no resolving. With `details`, it has the positions and the items of that one.
    NodeId graft(Step step, Seats seats, const language::Step* details = nullptr);

    /// Keeps a step that is in no syntax tree for as long as this lives.
    const language::Step& hold(language::Step step) { return m_held.emplace_back(std::move(step)); }

    /// Its steps have no aliases or values yet.
    [[nodiscard]] Pattern& pattern() { return m_pattern; }
    [[nodiscard]] const language::Step& written(NodeId step) const { return *m_written[step]; }
    [[nodiscard]] Whereabouts whereabouts(NodeId step) const { return {m_seats[step], m_pattern.pathTo(step)}; }
    /// Of the step's value, or of its tokens.
    [[nodiscard]] Type typeOf(NodeId step, bool ofTokens) const;

private:
    /// The steps to the element that holds a further source.
    NodeId addSource(const language::Expression& variable);
    void addItems(const language::Step& step, NodeId id);
    void takeSeats(NodeId id);
    void countOccurrences(NodeId id);
    bool checkForm(const language::Step& step, NodeId parent);
    bool readName(const language::Word& word, schema::NameTest& name);
    void resolveAlternatives(const language::Step& step, NodeId id);
    void resolveText(const language::Step& step, NodeId id);
    [[nodiscard]] Seats childSeats(const std::set<schema::ElementId>& holders, const schema::NameTest& name) const;
    /// It may leave out those with another name.
    [[nodiscard]] Seats seatsAlong(Axis axis, NodeId from, const schema::NameTest& name = {}) const;
    void resolveElement(const language::Step& step, NodeId id);
    void admitByWildcard(NodeId id, const Seats& offered, const std::vector<std::string>& declaredNames);
    void resolveAttribute(const language::Step& step, NodeId id);
    bool settleNamespace(const language::Step& step, Step& node, const std::set<std::string>& uris);
    void reportUnknown(const language::Step& step, NodeId id, const std::vector<std::string>& names);

    const Program& m_program;
    const std::optional<schema::DocumentType>& m_type;
    Side m_side;
    Problems& m_problems;
    Pattern m_pattern;
    std::vector<const language::Step*> m_written;
    std::list<language::Step> m_held;
    std::vector<Seats> m_seats; ///< For each node. Empty after an error, which silences the steps below.
};

} // namespace espalier::ir
