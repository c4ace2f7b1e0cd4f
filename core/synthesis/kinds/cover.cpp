#include "synthesis/kinds/cover.h"

#include <algorithm>

namespace espalier::synthesis {

using schema::Count;

/// Unfolds the schema into one kind, taking the options that it is told and the first of all others.
class Cover::Builder {
public:
    /// The sizes of the options at one decision, ascending.
    using Options = std::vector<Count>;

    Builder(Grammar& grammar, const Values& values, const std::vector<const Goal*>& goals, std::size_t margin,
            Budget& budget, Orders orders)
        : m_grammar(grammar), m_values(values), m_margin(margin), m_budget(budget), m_orders(orders)
    {
        for (const Goal* goal : goals) {
            if (!goal->isCyclic())
                include(*goal);
        }
        m_sites.emplace(grammar, m_all);
        anchor();
    }

    /// There is none if the decisions lead to no valid document, or only to ones that another kind has.
    std::optional<Kind> build(std::vector<std::size_t> decisions)
    {
        m_budget.spendKind();
        m_decisions = std::move(decisions);
        offered.clear();
        m_kind = {.margin = m_margin};
        m_isVoid = m_grammar.sort(Grammar::document).size == schema::unbounded;
        if (!m_isVoid)
            m_kind.document = fix(Grammar::document, {{Goal::document}}, {});
        return m_isVoid ? std::nullopt : std::optional(std::move(m_kind));
    }

    std::vector<Options> offered;
    bool canBeRefined = false;

private:
    using Edge = Goal::Edge;
    using Vertices = std::set<VertexId>;

    /// The vertices that may be at a node, and those that may be anywhere below it.
    struct Interest {
        Vertices here;
        Vertices below;
    };

    /// Where a node stands in a recursion.
    struct Descent {
        const Recursion* recursion = nullptr;
        std::size_t depth = 0;
        /// At the lower end of a chain: how many more of its nodes may follow.
        std::optional<std::size_t> left;
        bool* reachedEnd = nullptr;
    };

    /// What is known about the children of the node that is being fixed.
    struct Family {
        Vertices children;
        Vertices below;
        bool hasNeighbours = false;
        bool hasOrder = false;
        Descent descent;
    };

    struct Copy {
        TermId term = 0;
        std::vector<std::size_t> decisions;
    };

    void include(const Goal& goal)
    {
        const std::size_t shift = m_all.vertices.size() - 1;
        m_all.vertices.insert(m_all.vertices.end(), goal.vertices.begin() + 1, goal.vertices.end());
        m_edgesFrom.resize(m_all.vertices.size());
        for (const Edge& edge : goal.edges) {
            const VertexId from = edge.from == Goal::document ? edge.from : edge.from + shift;
            m_edgesFrom[from].push_back({edge.form, from, edge.to + shift});
        }
    }

    /// Finds the vertices that child steps tie to the root. No other edge can bring them anywhere else.
    void anchor()
    {
        for (std::size_t before = 0; before != m_anchored.size();) {
            before = m_anchored.size();
            follow(Vertices(m_anchored), Edge::Form::Child, m_anchored);
        }
        for (std::vector<Edge>& edges : m_edgesFrom) {
            std::erase_if(edges, [&](const Edge& edge) {
                return m_anchored.contains(edge.to) && !edge.isOrder() &&
                       (edge.form != Edge::Form::Child || !m_anchored.contains(edge.from));
            });
        }
    }

    std::size_t decide(Options sizes)
    {
        if (sizes.size() < 2)
            return 0;
        offered.push_back(std::move(sizes));
        m_decisions.resize(std::max(m_decisions.size(), offered.size()));
        return m_decisions[offered.size() - 1];
    }

    void follow(const Vertices& from, Edge::Form form, Vertices& reached) const
    {
        for (const VertexId vertex : from) {
            for (const Edge& edge : m_edgesFrom[vertex]) {
                if (edge.form == form)
                    reached.insert(edge.to);
            }
        }
    }

    [[nodiscard]] bool hasEdge(const Vertices& from, Edge::Form form) const
    {
        Vertices reached;
        follow(from, form, reached);
        return !reached.empty();
    }

    [[nodiscard]] Interest interestIn(SortId sort, const Family& family) const
    {
        Interest interest;
        const auto leads = [&](VertexId vertex) {
            return std::ranges::any_of(m_grammar.children(sort),
                                       [&](SortId child) { return m_sites->leadsTo(vertex, child); });
        };
        const auto admit = [&](const Vertices& vertices) {
            std::ranges::copy_if(vertices, std::inserter(interest.here, interest.here.end()),
                                 [&](VertexId vertex) { return m_sites->admits(vertex, sort); });
        };
        admit(family.children);
        Vertices owners;
        follow(interest.here, Edge::Form::SelfOrBelow, owners);
        admit(owners);
        Vertices below = family.below;
        follow(interest.here, Edge::Form::Below, below);
        below.merge(owners);
        std::ranges::copy_if(below, std::inserter(interest.below, interest.below.end()), leads);
        return interest;
    }

    [[nodiscard]] bool matters(TermId term, const Family& family) const
    {
        return m_grammar.mayHold(term, [&](SortId sort) {
            return std::ranges::any_of(family.children, [&](VertexId each) { return m_sites->admits(each, sort); }) ||
                   std::ranges::any_of(family.below, [&](VertexId each) { return m_sites->leadsTo(each, sort); });
        });
    }

    /// Whether the term has a forest that the end of a chain allows.
    [[nodiscard]] bool isAllowed(TermId id, const Descent& descent) const
    {
        const Term& term = m_grammar.term(id);
        if (term.size == schema::unbounded || descent.left != 0U)
            return term.size != schema::unbounded;
        const auto isFine = [&](TermId member) { return isAllowed(member, descent); };
        if (term.form == Term::Form::Child)
            return !descent.recursion->sorts.contains(term.sort);
        return term.form == Term::Form::Choice ? std::ranges::any_of(term.members, isFine)
                                               : term.size == 0 || std::ranges::all_of(term.members, isFine);
    }

    SortId fix(SortId origin, Interest interest, const Descent& descent)
    {
        if (++m_kind.nodes > limits::targetPlaces.most)
            m_budget.refuse(limits::targetPlaces);
        m_budget.spendMatching();
        if (origin == Grammar::document) {
            follow(interest.here, Edge::Form::Below, interest.below);
            follow(interest.here, Edge::Form::SelfOrBelow, interest.below);
        }
        Family family{.children = interest.below, .below = interest.below, .descent = descent};
        follow(interest.here, Edge::Form::Child, family.children);
        family.hasNeighbours = hasEdge(family.children, Edge::Form::Next);
        family.hasOrder = family.hasNeighbours || hasEdge(family.children, Edge::Form::Later);
        if (descent.left == 0U && descent.reachedEnd)
            *descent.reachedEnd = true;

        Sort node = m_grammar.sort(origin);
        const std::size_t firstConstant = m_kind.constants.size();
        numberConstants(node, interest.here);
        const std::size_t lastConstant = m_kind.constants.size();
        m_isVoid = m_isVoid || !isAllowed(node.content, descent);
        if (!m_isVoid)
            node.content = unfold(node.content, family);
        const SortId id = m_grammar.add(std::move(node));
        for (std::size_t constant = firstConstant; constant < lastConstant; ++constant)
            m_kind.constants[constant].first = id;
        return id;
    }

    void numberConstants(Sort& node, const Vertices& here)
    {
        std::set<std::size_t> valued;
        for (const VertexId vertex : here) {
            for (const Goal::Need& need : m_all.vertices[vertex].needs) {
                const std::size_t cell = *cellFor(need, node);
                if (need.isToken && !m_values.type(node.cells[cell].type)->isSingleToken())
                    node.cells[cell].collectsTokens = true;
                if (need.value)
                    valued.insert(cell);
            }
        }
        for (const std::size_t cell : valued) {
            if (!node.cells[cell].collectsTokens && !node.cells[cell].fixed) {
                node.cells[cell].constant = m_kind.constants.size();
                m_kind.constants.emplace_back(0, cell);
            }
        }
    }

    TermId unfold(TermId id, const Family& family)
    {
        const Term& term = m_grammar.term(id);
        if (!matters(id, family))
            return m_grammar.add(Term{Term::Form::Filler, {id}});
        if (term.form == Term::Form::Child)
            return child(id, family);
        if (term.form == Term::Form::Choice)
            return choose(id, family);
        if (term.form == Term::Form::Repeat)
            return repeat(id, family);
        std::vector<TermId> members = term.members;
        std::optional<Copy> last;
        for (auto next = members.begin(); next != members.end(); ++next) {
            if (term.form == Term::Form::All && family.hasOrder) {
                // The members that no pattern reaches go last, where they part no neighbours.
                const auto others =
                    std::stable_partition(next, members.end(), [&](TermId each) { return matters(each, family); });
                const auto taken =
                    next + static_cast<std::ptrdiff_t>(decide(Options(static_cast<std::size_t>(others - next))));
                std::rotate(next, taken, taken + 1);
            }
            *next = unfoldAfter(last, *next, family);
        }
        return m_grammar.add(Term{Term::Form::Sequence, std::move(members)});
    }

    /// Unfolds the next of several siblings. Copies that can change places are taken in one order only.
    TermId unfoldAfter(std::optional<Copy>& last, TermId id, const Family& family)
    {
        const std::size_t firstConstant = m_kind.constants.size();
        const auto firstDecision = std::ssize(offered);
        const TermId unfolded = unfold(id, family);
        Copy own{id, {m_decisions.begin() + firstDecision, m_decisions.begin() + std::ssize(offered)}};
        if (last && last->term == id && !family.hasOrder && !m_isVoid) {
            const std::size_t length = m_kind.constants.size() - firstConstant;
            if (own.decisions == last->decisions && length > 0)
                m_kind.twins.push_back({firstConstant - length, length});
            m_isVoid = m_orders == Orders::One && own.decisions > last->decisions;
        }
        last = std::move(own);
        return unfolded;
    }

    TermId choose(TermId id, const Family& family)
    {
        std::vector<TermId> branches = m_grammar.term(id).members;
        std::erase_if(branches, [&](TermId branch) { return !isAllowed(branch, family.descent); });
        std::ranges::stable_sort(branches, {}, [&](TermId branch) { return m_grammar.term(branch).size; });
        // A branch that no pattern reaches is of use only by being empty between neighbours, or the only one.
        const auto others =
            std::stable_partition(branches.begin(), branches.end(), [&](TermId each) { return matters(each, family); });
        const bool keepsOne = others != branches.end() && (others == branches.begin() ||
                                                           (family.hasNeighbours && m_grammar.term(*others).size == 0));
        branches.erase(others + (keepsOne ? 1 : 0), branches.end());
        Options sizes;
        for (const TermId branch : branches)
            sizes.push_back(std::max(m_grammar.term(branch).size, sizes.empty() ? 0 : sizes.back()));
        const TermId taken = unfold(branches[decide(std::move(sizes))], family);
        return family.hasNeighbours ? taken : m_grammar.add(Term{Term::Form::Spare, {taken, id}});
    }

    TermId repeat(TermId id, const Family& family)
    {
        const TermId body = m_grammar.term(id).members.front();
        const schema::Occurs occurs = m_grammar.term(id).occurs;
        if (!isAllowed(body, family.descent))
            return m_grammar.add(Term{});
        const bool isCounted = occurs.max <= (Count{16} << (2 * m_margin));
        canBeRefined = canBeRefined || (!isCounted && (family.hasNeighbours || occurs.max != schema::unbounded));
        Count copies = isCounted ? occurs.max : 0;
        bool hasPort = !isCounted;
        if (family.hasNeighbours) {
            const Count most = isCounted ? occurs.max : 2 * m_margin;
            Options sizes;
            for (Count count = std::min(occurs.min, most); count <= most; ++count)
                sizes.push_back(schema::times(count, std::max<Count>(m_grammar.term(body).size, 1)));
            copies = std::min(occurs.min, most) + decide(std::move(sizes));
            hasPort = hasPort && copies == most;
        }
        std::vector<TermId> members;
        std::optional<Copy> last;
        for (Count copy = 0; copy < copies; ++copy) {
            const TermId own = unfoldAfter(last, body, family);
            const bool isSpare = !family.hasNeighbours && copy >= occurs.min;
            members.push_back(isSpare ? m_grammar.add(Term{Term::Form::Spare, {own}}) : own);
        }
        if (hasPort) {
            const schema::Occurs rounds{occurs.min - std::min(occurs.min, copies),
                                        occurs.max == schema::unbounded ? occurs.max : occurs.max - copies};
            const TermId language =
                m_grammar.add(Term{.form = Term::Form::Repeat, .members = {body}, .occurs = rounds});
            members.insert(members.begin() + static_cast<std::ptrdiff_t>(copies / 2),
                           port({language}, {Port::Form::Forest, {}, {{Event::Form::Fill, body}}, rounds}));
        }
        return m_grammar.add(Term{Term::Form::Sequence, std::move(members)});
    }

    TermId port(std::vector<TermId> members, Port port)
    {
        const TermId id = m_grammar.add(Term{Term::Form::Port, std::move(members)});
        m_kind.ports.emplace(id, std::move(port));
        return id;
    }

    TermId fixedChild(SortId sort, Interest interest, const Descent& descent)
    {
        return m_grammar.add(Term{.form = Term::Form::Child, .sort = fix(sort, std::move(interest), descent)});
    }

    [[nodiscard]] bool isAnchored(const Vertices& vertices) const
    {
        return std::ranges::any_of(vertices, [&](VertexId vertex) { return m_anchored.contains(vertex); });
    }

    TermId child(TermId id, const Family& family)
    {
        const SortId sort = m_grammar.term(id).sort;
        Interest interest = interestIn(sort, family);
        const Descent& above = family.descent;
        if (above.left && above.recursion->sorts.contains(sort))
            return fixedChild(sort, std::move(interest), {above.recursion, 0, *above.left - 1, above.reachedEnd});
        // Without a `//` that can go on, the patterns end at some depth, and so does the kind.
        const Recursion* recursion = interest.below.empty() ? nullptr : m_grammar.recursionOf(sort);
        const std::size_t depth = recursion == above.recursion ? above.depth + 1 : 0;
        if (!recursion || isAnchored(interest.here) || depth < m_margin + (recursion->fork ? 1 : 0))
            return fixedChild(sort, std::move(interest), {recursion, depth});
        canBeRefined = true;
        if (recursion->fork)
            return port({id}, {Port::Form::Tree, m_grammar.twoHoles(sort), {{Event::Form::Fill, id}}});
        if (m_margin > 0 && decide({0, 0}) == 1)
            return fixedChild(sort, std::move(interest), {recursion, 0, m_margin - 1});
        return chain(id, *recursion);
    }

    /// A context port, and under it the last nodes of the chain.
    TermId chain(TermId id, const Recursion& recursion)
    {
        const SortId top = m_grammar.term(id).sort;
        std::vector<SortId> ends(recursion.sorts.begin(), recursion.sorts.end());
        std::ranges::stable_sort(ends, {}, [&](SortId end) { return m_grammar.sort(end).size; });
        const SortId end = ends[decide(Options(ends.size()))];
        // Any step that is not tied to the root can have come down through the port.
        Family unknown;
        for (VertexId vertex = 1; vertex < m_all.vertices.size(); ++vertex) {
            if (!isAnchored({vertex}))
                unknown.children.insert(vertex);
        }
        Vertices all = unknown.children;
        all.insert(m_anchored.begin(), m_anchored.end());
        follow(all, Edge::Form::Below, unknown.below);
        follow(all, Edge::Form::SelfOrBelow, unknown.below);
        bool reachedEnd = false;
        const TermId below = fixedChild(end, interestIn(end, unknown), {&recursion, 0, m_margin, &reachedEnd});
        m_isVoid = m_isVoid || !reachedEnd;
        return port({id, below}, {Port::Form::Context, m_grammar.path(end, top), m_grammar.path(top, end)});
    }

    Grammar& m_grammar;
    const Values& m_values;
    std::size_t m_margin;
    Budget& m_budget;
    Orders m_orders;
    Goal m_all; ///< The vertices of all goals.
    std::vector<std::vector<Edge>> m_edgesFrom = std::vector<std::vector<Edge>>(1);
    std::optional<Sites> m_sites;
    Vertices m_anchored{Goal::document};

    std::vector<std::size_t> m_decisions;
    Kind m_kind;
    bool m_isVoid = false;
};

Cover::Cover(Grammar& grammar, const Values& values, const std::vector<const Goal*>& goals, std::size_t margin,
             Budget& budget, Orders orders)
    : m_builder(std::make_unique<Builder>(grammar, values, goals, margin, budget, orders)), m_waiting{{0, {}}}
{
}

Cover::~Cover() = default;

std::optional<Kind> Cover::next()
{
    while (!m_waiting.empty()) {
        const auto entry = m_waiting.extract(m_waiting.begin());
        const std::vector<std::size_t>& decisions = entry.mapped();
        std::optional<Kind> kind = m_builder->build(decisions);
        // Each list of decisions comes from just one other, by raising its last entry or by adding a later one.
        const std::vector<Builder::Options>& offered = m_builder->offered;
        for (std::size_t at = decisions.empty() ? 0 : decisions.size() - 1; at < offered.size(); ++at) {
            std::vector<std::size_t> raised = decisions;
            raised.resize(at + 1);
            if (const std::size_t option = ++raised[at]; option < offered[at].size())
                m_waiting.emplace(schema::plus(entry.key(), offered[at][option] - offered[at][option - 1]),
                                  std::move(raised));
        }
        // The budget ends before these have their turn.
        while (m_waiting.size() > limits::kinds.most)
            m_waiting.erase(std::prev(m_waiting.end()));
        if (kind)
            return kind;
    }
    return std::nullopt;
}

bool Cover::canBeRefined() const
{
    return m_builder->canBeRefined;
}

} // namespace espalier::synthesis
