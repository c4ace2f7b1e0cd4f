#include "synthesis/kinds/matcher.h"

#include "synthesis/kinds/cell_matcher.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace espalier::synthesis {
namespace {

using Embeddings = std::vector<Embedding>;
using VertexList = std::vector<VertexId>; ///< Sorted.

/// Vertices that must go into one child of an element.
struct Clump {
    VertexList tops; ///< At the child itself.
    VertexList rest;
    bool isFirst = false; ///< Whether nothing may stand before it in the term that it is given to.
    bool isLast = false;
};

using Clumps = std::vector<Clump>;

bool has(const VertexList& vertices, VertexId vertex)
{
    return std::ranges::binary_search(vertices, vertex);
}

VertexList united(const VertexList& one, const VertexList& other)
{
    VertexList all;
    std::ranges::set_union(one, other, std::back_inserter(all));
    return all;
}

/// Nothing can be better than an embedding that asks nothing.
bool isSettled(const Embeddings& found)
{
    return !found.empty() && found.front().atoms.empty();
}

/// For each of `count` things, the least of those that the pairs link it to.
std::vector<std::size_t> linkedGroups(std::size_t count, const std::vector<std::pair<std::size_t, std::size_t>>& pairs)
{
    std::vector<std::size_t> group(count);
    std::iota(group.begin(), group.end(), 0);
    const auto leader = [&](std::size_t thing) {
        while (group[thing] != thing)
            thing = group[thing];
        return thing;
    };
    for (const auto& [one, other] : pairs) {
        const std::size_t first = leader(one);
        const std::size_t second = leader(other);
        group[std::max(first, second)] = std::min(first, second);
    }
    for (std::size_t thing = 0; thing < count; ++thing)
        group[thing] = group[group[thing]];
    return group;
}

} // namespace

class Matcher::Work {
public:
    Work(const Grammar& grammar, const Goal& goal, Matching matching, Values& values, Budget& budget)
        : m_grammar(grammar), m_goal(goal), m_sites(grammar, goal), m_matching(matching), m_values(values),
          m_budget(budget)
    {
        std::ranges::copy_if(goal.edges, std::back_inserter(m_orders), &Edge::isOrder);
    }

    Embeddings embed(const Kind& kind)
    {
        VertexList all(m_goal.vertices.size() - 1);
        std::iota(all.begin(), all.end(), 1);
        return m_goal.isCyclic() ? Embeddings() : element(kind.document, {Goal::document}, all);
    }

private:
    using Edge = Goal::Edge;

    /// That two clumps stand in order.
    struct Order {
        std::size_t before = 0;
        std::size_t after = 0;
        bool isNext = false;
    };

    // The hole of a context port is matched like a vertex, with a number after those of the goal.
    [[nodiscard]] bool isHole(VertexId vertex) const { return vertex >= m_goal.vertices.size(); }
    [[nodiscard]] SortId nodeIn(VertexId hole) const { return hole - m_goal.vertices.size(); }

    /// Whether an edge ties the vertex to its parent or siblings, which a combination could come between.
    [[nodiscard]] bool isTied(VertexId vertex) const
    {
        return std::ranges::any_of(m_goal.edges, [&](const Edge& edge) {
            return (edge.form == Edge::Form::Child && edge.to == vertex) ||
                   (edge.isOrder() && (edge.from == vertex || edge.to == vertex));
        });
    }

    [[nodiscard]] bool spoilsNeatness(const VertexList& tops) const
    {
        return m_matching == Matching::Neat && std::ranges::any_of(tops, [&](VertexId top) { return isTied(top); });
    }

    [[nodiscard]] bool suits(const Clump& clump, SortId sort) const
    {
        const auto isAt = [&](VertexId top) {
            return isHole(top) ? m_grammar.sort(nodeIn(top)).origin == sort : m_sites.admits(top, sort);
        };
        const auto isWithin = [&](VertexId vertex) {
            if (!isHole(vertex))
                return m_sites.leadsTo(vertex, sort);
            return m_grammar.recursionOf(m_grammar.sort(nodeIn(vertex)).origin)->sorts.contains(sort);
        };
        return clump.tops.empty() ? std::ranges::all_of(clump.rest, isWithin) : std::ranges::all_of(clump.tops, isAt);
    }

    [[nodiscard]] bool mayGoTo(const Clump& clump, TermId term) const
    {
        return m_grammar.mayHold(term, [&](SortId sort) { return suits(clump, sort); });
    }

    void keep(Embeddings& found, Embedding candidate)
    {
        m_budget.spendMatching(1 + found.size() / 16);
        const auto outdoes = [](const Embedding& one, const Embedding& other) {
            return std::ranges::includes(other.atoms, one.atoms);
        };
        if (std::ranges::any_of(found, [&](const Embedding& known) { return outdoes(known, candidate); }))
            return;
        std::erase_if(found, [&](const Embedding& known) { return outdoes(candidate, known); });
        found.push_back(std::move(candidate));
    }

    void keep(Embeddings& found, Embeddings candidates)
    {
        for (Embedding& candidate : candidates)
            keep(found, std::move(candidate));
    }

    /// Each of the first, followed by each of the second.
    Embeddings product(const Embeddings& firsts, const Embeddings& seconds)
    {
        Embeddings found;
        for (const Embedding& first : firsts) {
            for (const Embedding& second : seconds) {
                Embedding both{{}, first.events, first.rounds + second.rounds};
                std::ranges::set_union(first.atoms, second.atoms, std::back_inserter(both.atoms));
                append(both.events, second.events);
                keep(found, std::move(both));
            }
        }
        return found;
    }

    const Embeddings& element(SortId sort, const VertexList& here, const VertexList& below)
    {
        const auto [known, isNew] = m_known.try_emplace({sort, here, below});
        if (isNew)
            known->second = here.empty() && !m_grammar.isFixed(sort) ? deepIn(sort, below) : at(sort, here, below);
        return known->second;
    }

    /// The vertices go down one path together, up to an element at which one of them stays or they part.
    Embeddings deepIn(SortId top, const VertexList& below)
    {
        Embeddings found;
        std::map<SortId, SortId> parentOf{{top, top}};
        for (std::deque<SortId> queue{top}; !queue.empty() && !isSettled(found); queue.pop_front()) {
            for (Embedding each : at(queue.front(), {}, below)) {
                for (SortId sort = queue.front(); sort != top; sort = parentOf[sort])
                    each.events = m_grammar.around(parentOf[sort], sort, each.events);
                keep(found, std::move(each));
            }
            for (const SortId child : m_grammar.children(queue.front())) {
                if (!parentOf.contains(child) && suits({{}, below}, child)) {
                    parentOf[child] = queue.front();
                    queue.push_back(child);
                }
            }
        }
        return found;
    }

    Embeddings at(SortId sort, const VertexList& here, const VertexList& below)
    {
        m_budget.spendMatching();
        Embeddings found;
        for (const Edge& edge : m_goal.edges) {
            if (edge.form == Edge::Form::SelfOrBelow && has(here, edge.from) && has(below, edge.to) &&
                m_sites.admits(edge.to, sort)) {
                VertexList others = below;
                std::erase(others, edge.to);
                keep(found, element(sort, united(here, {edge.to}), others));
            }
        }
        const Embeddings starts = matchCells(m_grammar, m_goal, sort, here, m_matching, m_values);
        const std::size_t outer =
            std::exchange(m_mustPart, here.empty() && !m_grammar.isFixed(sort) ? below.size() : 0);
        Embeddings contents = starts.empty() || isSettled(found) ? Embeddings() : content(sort, here, below);
        m_mustPart = outer;
        for (Embedding& each : contents)
            each.events.emplace_back();
        keep(found, product(starts, contents));
        return found;
    }

    /// Tries each choice of the vertices that are children.
    Embeddings content(SortId sort, const VertexList& here, const VertexList& below)
    {
        const auto indexOf = [&](VertexId vertex) {
            return static_cast<std::size_t>(std::ranges::lower_bound(below, vertex) - below.begin());
        };
        std::vector<std::pair<std::size_t, std::size_t>> siblings;
        std::vector<std::pair<std::size_t, std::size_t>> nested;
        std::vector<std::size_t> children;
        for (const Edge& edge : m_goal.edges) {
            if (has(below, edge.to) && has(below, edge.from))
                (edge.isOrder() ? siblings : nested).emplace_back(indexOf(edge.from), indexOf(edge.to));
            else if (has(below, edge.to) && edge.form == Edge::Form::Child && has(here, edge.from))
                children.push_back(indexOf(edge.to));
        }
        // Siblings are on one level, so the first of them decides for all.
        const std::vector<std::size_t> level = linkedGroups(below.size(), siblings);
        std::vector<bool> mayBeTop(below.size(), true);
        std::vector<bool> isTop(below.size());
        const TermId model = m_grammar.sort(sort).content;
        for (const auto& [upper, lower] : nested)
            mayBeTop[level[lower]] = false;
        for (std::size_t i = 0; i < below.size(); ++i)
            mayBeTop[level[i]] = mayBeTop[level[i]] && mayGoTo({{below[i]}}, model);
        for (const std::size_t child : children) {
            if (!mayBeTop[level[child]])
                return {};
            isTop[level[child]] = true;
        }
        std::vector<std::size_t> open;
        for (std::size_t i = 0; i < below.size(); ++i) {
            if (level[i] == i && mayBeTop[i] && !isTop[i]) {
                open.push_back(i);
                isTop[i] = true;
            }
        }
        Embeddings found;
        for (bool hasMore = true; hasMore && !isSettled(found);) {
            auto links = nested;
            std::ranges::copy_if(siblings, std::back_inserter(links),
                                 [&](const auto& pair) { return !isTop[level[pair.first]]; });
            const std::vector<std::size_t> group = linkedGroups(below.size(), links);
            Clumps clumps(below.size());
            for (std::size_t i = 0; i < below.size(); ++i)
                (isTop[level[i]] ? clumps[group[i]].tops : clumps[group[i]].rest).push_back(below[i]);
            std::erase_if(clumps, [](const Clump& clump) { return clump.tops.empty() && clump.rest.empty(); });
            keep(found, fit(model, clumps));
            // Counts down in binary.
            hasMore = std::ranges::any_of(open, [&](std::size_t i) { return !(isTop[i] = !isTop[i]); });
        }
        return found;
    }

    [[nodiscard]] std::vector<Order> ordersAmong(const Clumps& clumps) const
    {
        const auto holder = [&](VertexId vertex) {
            return static_cast<std::size_t>(
                std::ranges::find_if(clumps, [&](const Clump& clump) { return has(clump.tops, vertex); }) -
                clumps.begin());
        };
        std::vector<Order> orders;
        for (const Edge& edge : m_orders) {
            const Order order{holder(edge.from), holder(edge.to), edge.form == Edge::Form::Next};
            if (order.before < clumps.size() && order.after < clumps.size())
                orders.push_back(order);
        }
        return orders;
    }

    Embeddings fit(TermId id, const Clumps& clumps)
    {
        m_budget.spendMatching();
        const Term& term = m_grammar.term(id);
        if (clumps.empty())
            return {{{}, {{Event::Form::Fill, id}}}};
        if (!std::ranges::all_of(clumps, [&](const Clump& clump) { return mayGoTo(clump, id); }))
            return {};
        Embeddings found;
        switch (term.form) {
        case Term::Form::Child: return inChild(term.sort, clumps);
        case Term::Form::Sequence: return inSequence(term.members, clumps);
        case Term::Form::All: return inAnyOrder(term.members, clumps);
        case Term::Form::Spare: return fit(term.members.front(), clumps);
        case Term::Form::Port: return inPort(id, clumps);
        case Term::Form::Filler: break;
        case Term::Form::Repeat:
            found = inRounds(term.members.front(), term.occurs, clumps);
            for (Embedding& each : found)
                each.rounds = 0;
            break;
        case Term::Form::Choice:
            for (auto member = term.members.begin(); member != term.members.end() && !isSettled(found); ++member)
                keep(found, fit(*member, clumps));
        }
        return found;
    }

    Embeddings inChild(SortId sort, const Clumps& clumps)
    {
        Clump all;
        for (const Clump& clump : clumps)
            all = {united(all.tops, clump.tops), united(all.rest, clump.rest)};
        if (!ordersAmong(clumps).empty() || (all.tops.empty() && all.rest.size() == m_mustPart))
            return {};
        if (all.tops.empty() || !isHole(all.tops.back()))
            return element(sort, all.tops, all.rest);
        const SortId node = nodeIn(all.tops.back());
        all.tops.pop_back();
        return spoilsNeatness(all.tops) ? Embeddings() : element(node, all.tops, all.rest);
    }

    Embeddings inPort(TermId id, Clumps clumps)
    {
        const Term& port = m_grammar.term(id);
        const Term& language = m_grammar.term(port.members.front());
        const auto touchesBorder = [&](const Clump& clump) {
            return language.form == Term::Form::Repeat ? m_matching == Matching::Neat && (clump.isFirst || clump.isLast)
                                                       : spoilsNeatness(clump.tops);
        };
        if (std::ranges::any_of(clumps, touchesBorder))
            return {};
        Embeddings found;
        if (language.form == Term::Form::Repeat) {
            found = inRounds(language.members.front(), {0, schema::unbounded}, clumps);
        } else if (port.members.size() == 1) {
            found = fit(port.members.front(), clumps);
        } else {
            const VertexId hole = m_goal.vertices.size() + m_grammar.term(port.members.back()).sort;
            clumps.push_back({{}, {hole}});
            found = fit(port.members.front(), clumps);
            clumps.back() = {{hole}};
            keep(found, fit(port.members.front(), clumps));
        }
        for (Embedding& each : found) {
            each.events.insert(each.events.begin(), {Event::Form::Port, id, std::exchange(each.rounds, 0)});
            each.events.emplace_back();
        }
        return found;
    }

    Embeddings inRounds(TermId body, schema::Occurs occurs, const Clumps& clumps)
    {
        std::vector<std::pair<std::size_t, std::size_t>> links;
        for (const Order& order : ordersAmong(clumps))
            links.emplace_back(order.before, order.after);
        const bool isPinned = std::ranges::any_of(clumps, [](const Clump& one) { return one.isFirst || one.isLast; });
        if (isPinned || clumps.size() > occurs.max)
            return inFewestRounds(body, occurs, clumps);
        // With room for all, clumps that no order links do best in rounds of their own.
        const std::vector<std::size_t> group = linkedGroups(clumps.size(), links);
        std::map<std::size_t, Clumps> groups;
        for (std::size_t i = 0; i < clumps.size(); ++i)
            groups[group[i]].push_back(clumps[i]);
        Embeddings found(1);
        for (const auto& [leader, own] : groups)
            found = product(found, inFewestRounds(body, {0, schema::unbounded}, own));
        // But two that can share a round need not make the schema pad each other's.
        if (groups.size() > 1 && clumps.size() <= mostShared && m_grammar.term(body).form == Term::Form::Sequence) {
            Embeddings shared = inFewestRounds(body, {0, 1}, clumps);
            keep(shared, std::move(found));
            found = std::move(shared);
        }
        for (Embedding& each : found) {
            if (each.rounds < occurs.min)
                each.events.push_back({Event::Form::Fill, body, occurs.min - each.rounds});
        }
        return found;
    }

    Embeddings inFewestRounds(TermId body, schema::Occurs occurs, const Clumps& clumps)
    {
        Embeddings found;
        const schema::Count most = std::min(occurs.max, std::max<schema::Count>(occurs.min, clumps.size()));
        for (schema::Count rounds = std::max<schema::Count>(occurs.min, 1); rounds <= most && !isSettled(found);
             ++rounds) {
            m_budget.spendMatching(rounds);
            for (Embedding& each : inSequence(std::vector(rounds, body), clumps)) {
                each.rounds = rounds;
                keep(found, std::move(each));
            }
        }
        return found;
    }

    Embeddings inAnyOrder(std::vector<TermId> members, const Clumps& clumps)
    {
        if (ordersAmong(clumps).empty())
            return inSequence(members, clumps);
        const auto others = std::stable_partition(members.begin(), members.end(), [&](TermId member) {
            return std::ranges::any_of(clumps, [&](const Clump& clump) { return mayGoTo(clump, member); });
        });
        std::sort(members.begin(), others);
        Embeddings found;
        do {
            keep(found, inSequence(members, clumps));
        } while (!isSettled(found) && std::next_permutation(members.begin(), others));
        return found;
    }

    Embeddings inSequence(const std::vector<TermId>& members, const Clumps& clumps)
    {
        const std::vector<Order> orders = ordersAmong(clumps);
        Embeddings found;
        std::vector<std::size_t> chosen;
        const std::function<void()> chooseNext = [&] {
            if (chosen.size() == clumps.size())
                return keep(found, asChosen(members, clumps, chosen, orders));
            for (std::size_t member = 0; member < members.size() && !isSettled(found); ++member) {
                if (!mayGoTo(clumps[chosen.size()], members[member]))
                    continue;
                m_budget.spendMatching();
                chosen.push_back(member);
                if (std::ranges::none_of(orders, [&](const Order& order) {
                        return std::max(order.before, order.after) < chosen.size() &&
                               chosen[order.before] > chosen[order.after];
                    }))
                    chooseNext();
                chosen.pop_back();
            }
        };
        chooseNext();
        return found;
    }

    /// Each clump goes to the member that was chosen for it.
    Embeddings asChosen(const std::vector<TermId>& members, const Clumps& clumps,
                        const std::vector<std::size_t>& chosen, const std::vector<Order>& orders)
    {
        std::vector<bool> mustBeEmpty(members.size());
        const auto clear = [&](std::size_t from, std::size_t to) {
            for (std::size_t member = from; member < to; ++member)
                mustBeEmpty[member] = true;
        };
        Clumps pinned = clumps;
        for (std::size_t i = 0; i < clumps.size(); ++i) {
            clear(0, clumps[i].isFirst ? chosen[i] : 0);
            clear(chosen[i] + 1, clumps[i].isLast ? members.size() : 0);
        }
        for (const Order& order : orders) {
            if (order.isNext && chosen[order.before] != chosen[order.after]) {
                pinned[order.before].isLast = pinned[order.after].isFirst = true;
                clear(chosen[order.before] + 1, chosen[order.after]);
            }
        }
        std::vector<Clumps> shares(members.size());
        for (std::size_t i = 0; i < clumps.size(); ++i)
            shares[chosen[i]].push_back(std::move(pinned[i]));
        Embeddings found(1);
        for (std::size_t member = 0; member < members.size() && !found.empty(); ++member) {
            if (mustBeEmpty[member] && (!shares[member].empty() || !staysEmpty(members[member])))
                return {};
            if (!shares[member].empty()) {
                found = product(found, fit(members[member], shares[member]));
            } else if (m_grammar.term(members[member]).size > 0) {
                for (Embedding& each : found)
                    each.events.push_back({Event::Form::Fill, members[member]});
            }
        }
        return found;
    }

    /// Whether the term can be empty, and for a neat matching also stays so whatever other firings add.
    [[nodiscard]] bool staysEmpty(TermId id) const
    {
        const Term& term = m_grammar.term(id);
        if (term.size > 0 || (term.form == Term::Form::Port && m_matching == Matching::Neat))
            return false;
        return term.form != Term::Form::Sequence ||
               std::ranges::all_of(term.members, [&](TermId member) { return staysEmpty(member); });
    }

    static constexpr std::size_t mostShared = 6;

    const Grammar& m_grammar;
    const Goal& m_goal;
    Sites m_sites;
    Matching m_matching;
    Values& m_values;
    Budget& m_budget;
    std::vector<Edge> m_orders;
    std::map<std::tuple<SortId, VertexList, VertexList>, Embeddings> m_known;
    /// If not 0, no child may get this many vertices without holding one itself: deepIn() tries that.
    std::size_t m_mustPart = 0;
};

Matcher::Matcher(const Grammar& grammar, const Goal& goal, Matching matching, Values& values, Budget& budget)
    : m_work(std::make_unique<Work>(grammar, goal, matching, values, budget))
{
}

Matcher::~Matcher() = default;

std::vector<Embedding> Matcher::embed(const Kind& kind)
{
    return m_work->embed(kind);
}

} // namespace espalier::synthesis
