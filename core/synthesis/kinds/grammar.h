#pragma once

#include "synthesis/kinds/goal.h"

#include <set>

namespace espalier::synthesis {

using SortId = std::size_t;
using TermId = std::size_t;

/// Where an element keeps a value: in an attribute, or as its text.
struct ValueCell {
    std::optional<xml::Name> attribute;
    std::size_t type = 0;
    bool isRequired = false;
    std::optional<std::string> fixed;
    bool isNillable = false;
    bool isFed = false; ///< Whether a rule gives an element of this declaration a value from the source.

    // Only in the fixed part of a kind.
    std::optional<std::size_t> constant;
    bool collectsTokens = false;
};

/// An element declaration with one of its types, or one node of a kind's fixed part.
struct Sort {
    xml::Name name;
    std::optional<xml::Name> derivedType; ///< What its xsi:type must say.
    std::vector<ValueCell> cells;
    TermId content = 0;
    bool isMixed = false;
    SortId origin = 0; ///< The schema's sort that a fixed node has, or else this one.
    schema::Count size = schema::unbounded;
    schema::ElementId element = schema::Schema::anyElement;
};

/// A regular expression over sorts.
struct Term {
    enum class Form {
        Child,
        Sequence,
        Choice,
        All,
        Repeat,
        // The others stand only in kinds.
        Port,   ///< Its language is the first member. Below a context port stands the second.
        Spare,  ///< The first member if a firing uses it; else the least of the second, or nothing.
        Filler, ///< The least of its member, which no pattern can reach.
    };

    Form form = Form::Sequence;
    std::vector<TermId> members;
    SortId sort = 0;        ///< Of a Child.
    schema::Occurs occurs;  ///< Of a Repeat.
    schema::Count size = 0; ///< The fewest elements in a forest that matches.
};

/// One step in writing a forest.
struct Event {
    enum class Form : std::uint8_t {
        Open,  ///< An element of the sort `index`. Its Gives follow at once.
        Give,  ///< The cell `index` is there, with the value if there is one.
        Close, ///< Of the element or port that was opened last.
        Fill,  ///< The least forest of the term `index`, `times` times.
        Hole,  ///< Where a tree of the sort `index` is put in.
        Port,  ///< What follows goes to the port `index`, and repeats its language's body `times` times.
    };

    Form form = Form::Close;
    std::size_t index = 0;
    schema::Count times = 1;
    ir::NodeId step = 0; ///< The step that it matches, if any.
    std::optional<Operand> value;
    bool isToken = false;
};

using Events = std::vector<Event>;

/// The sorts that can contain each other.
struct Recursion {
    std::set<SortId> sorts;
    /// One of them that can have two children among them. Without it, they only ever form a chain.
    std::optional<SortId> fork;
};

/// A schema as a tree grammar. The kinds that are made from it add their nodes to it.
class Grammar {
public:
    /// The node above the root element.
    static constexpr SortId document = 0;

    using Namespaces = std::map<std::string, std::string>; ///< By prefix.

    /// Wildcards let in the names that the patterns use.
    Grammar(schema::DocumentType type, const std::vector<ir::Tree<ir::Node>>& patterns, Values& values,
            const Namespaces& namespaces = {});

    [[nodiscard]] const schema::DocumentType& documentType() const { return m_type; }
    [[nodiscard]] const Sort& sort(SortId id) const { return m_sorts[id]; }
    [[nodiscard]] const Term& term(TermId id) const { return m_terms[id]; }
    /// How many sorts are the schema's own.
    [[nodiscard]] std::size_t declaredCount() const { return m_children.size(); }
    [[nodiscard]] bool isFixed(SortId id) const { return id >= declaredCount(); }
    /// The type of one token of a list that has no item type.
    [[nodiscard]] std::size_t tokenType() const { return m_tokenType; }

    SortId add(Sort sort);
    TermId add(Term term);

    // These are about the schema's own sorts, and leave out what no finite tree has.

    [[nodiscard]] const std::vector<SortId>& children(SortId id) const { return m_children[id]; }
    /// Marks also each sort that can contain a marked one.
    void markAncestors(std::vector<bool>& marks) const;
    /// Null if the sort cannot contain itself.
    [[nodiscard]] const Recursion* recursionOf(SortId id) const;
    /// Whether the term can hold a child that is `wanted`.
    [[nodiscard]] bool mayHold(TermId id, const std::function<bool(SortId)>& wanted) const;

    /// A shortest context from a root of one sort to a hole of another, which it must be able to contain.
    [[nodiscard]] Events path(SortId from, SortId to) const;
    /// An element with a child in place of a hole, and otherwise as little as can be.
    [[nodiscard]] Events around(SortId parent, SortId child, const Events& inside) const;
    /// A tree with two holes for trees of its own sort, which must be in a recursion with a fork.
    [[nodiscard]] Events twoHoles(SortId id) const;
    /// The same events with each Fill written out.
    [[nodiscard]] Events writtenOut(const Events& events) const;

private:
    class Reader;

    [[nodiscard]] schema::Count sizeOf(const Term& term) const;
    [[nodiscard]] int room(TermId id, const std::set<SortId>& wanted) const;
    void carry(TermId id, const std::set<SortId>& wanted, int holes, Events& events) const;
    [[nodiscard]] Events holding(SortId parent, const std::set<SortId>& wanted, int holes) const;
    void writeLeast(TermId id, schema::Count times, Events& events) const;

    schema::DocumentType m_type;
    std::deque<Sort> m_sorts;
    std::deque<Term> m_terms;
    std::vector<std::vector<SortId>> m_children;
    std::vector<std::vector<SortId>> m_parents;
    std::size_t m_tokenType = 0;
    mutable std::map<SortId, std::shared_ptr<const Recursion>> m_recursions;
};

void append(Events& events, const Events& more);
/// The context with each hole replaced by what `filling` gives for the hole's sort.
Events plugged(const Events& context, const std::function<Events(SortId)>& filling);

/// Where the vertices of a goal can be in a grammar. Both must outlive this.
class Sites {
public:
    Sites(const Grammar& grammar, const Goal& goal) : m_grammar(grammar), m_goal(goal) {}

    /// Whether the sort has the vertex's name and the cells that it needs.
    [[nodiscard]] bool admits(VertexId vertex, SortId sort) const;
    /// Whether the sort admits the vertex, or can contain one that does.
    [[nodiscard]] bool leadsTo(VertexId vertex, SortId sort) const;

private:
    const Grammar& m_grammar;
    const Goal& m_goal;
    mutable std::map<VertexId, std::vector<bool>> m_leading;
};

std::optional<std::size_t> cellFor(const Goal::Need& need, const Sort& sort);

} // namespace espalier::synthesis
