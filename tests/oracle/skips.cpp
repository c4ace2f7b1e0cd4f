#include "oracle/skips.h"

#include "oracle/undecidable.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

/// A pattern in which each branch that only binds is optional.
class Relaxation {
public:
    struct Entry {
        const Step* step = nullptr;
        std::size_t parent = 0;
        bool endsPath = false;
        bool isRelaxed = false;
        bool mayBeAbsent = false; ///< As the pattern was written.
    };

    Relaxation(Pattern strict, const Binding& outer) : m_pattern(std::move(strict)), m_outer(outer)
    {
        for (const Step& top : m_pattern)
            std::ranges::copy(variablesOf(top), std::back_inserter(m_mentions));
        for (Step& top : m_pattern)
            relax(top, 0, true);
    }

    [[nodiscard]] const Pattern& pattern() const { return m_pattern; }
    /// Numbered as the nodes of a match are.
    [[nodiscard]] const std::vector<Entry>& entries() const { return m_entries; }

private:
    [[nodiscard]] bool onlyBinds(const Step& branch) const
    {
        bool asksForMore = false;
        forEachNode(branch, [&](const Step& step) {
            asksForMore |= !step.isOptional && step.value && step.value->kind != Term::Kind::Variable;
        });
        const Names variables = variablesOf(branch);
        return !asksForMore && !variables.empty() && std::ranges::all_of(variables, [&](const std::string& each) {
            return !m_outer.contains(each) && std::ranges::count(m_mentions, each) == 1;
        });
    }

    void relax(Step& step, std::size_t parent, bool isOnPath)
    {
        const std::size_t own = m_entries.size();
        const bool isRelaxed = parent != 0 && !step.isOptional && onlyBinds(step);
        m_entries.push_back(
            {&step, parent, isOnPath && !step.next(), isRelaxed, step.isOptional || m_entries[parent].mayBeAbsent});
        step.isOptional |= isRelaxed;
        for (Step& child : step.children)
            relax(child, own, isOnPath && &child == step.next());
    }

    Pattern m_pattern;
    const Binding& m_outer;
    Names m_mentions;
    std::vector<Entry> m_entries = std::vector<Entry>(1);
};

bool lacksValueChild(const Places& document, std::size_t node, const Step& child)
{
    const Places::Place& place = document[node];
    // Where the schema has no such child, the step can be read to choose among kinds of elements.
    const ElementRule& rule = document.grammar()[place.name];
    if (!rule.attribute(child.name) && rule.model.most(child.name) == 0)
        return false;
    return place.parent != 0 && document.grammar()[document[place.parent].name].model.most(place.name) > 1 &&
           child.axis == Step::Axis::Child && child.children.empty() && child.position == 0 && child.value &&
           child.alias.empty() && !place.node->child(child.name);
}

} // namespace

void Skips::note(const Selection& selection, const Matches& matches, const Context& outer)
{
    std::set<std::pair<std::size_t, std::size_t>> matched;
    for (const Match& match : matches.all) {
        for (std::size_t step = 1; step < match.nodes.size(); ++step) {
            m_touched.insert(match.nodes[step].first);
            matched.emplace(step, match.nodes[step].first);
        }
    }
    // A later path that leads to nothing can be read as an absent child of a node of the first.
    for (const Match& match :
         selection.from.size() > 1 ? matchesOf({selection.from.front()}, outer).all : std::vector<Match>()) {
        for (std::size_t step = 1; step < match.nodes.size(); ++step) {
            if (const std::size_t node = match.nodes[step].first; node != 0 && !matched.contains({step, node}))
                m_missed[node].rules.insert(m_rule);
        }
    }
    const Relaxation relaxation(selection.from, outer.variables);
    const std::vector<Relaxation::Entry>& entries = relaxation.entries();
    if (std::ranges::none_of(entries, &Relaxation::Entry::isRelaxed))
        return;
    Matches near;
    try {
        near = matchesOf(relaxation.pattern(), outer);
    } catch (const Undecidable&) {
        m_isComplete = false;
    }
    const bool isPlain = outer.isNeeded && selection.from.size() == 1 && selection.conditions.empty();
    for (const Match& match : near.all) {
        for (std::size_t absent = 1; absent < entries.size(); ++absent) {
            const std::size_t owner = entries[absent].parent;
            if (!entries[absent].isRelaxed || match.nodes[absent].first != 0)
                continue;
            for (std::size_t step = owner; step != 0; step = entries[step].parent) {
                const std::size_t node = match.nodes[step].first;
                if (node == 0 || matched.contains({step, node}))
                    continue;
                m_missed[node].rules.insert(m_rule);
                m_missed[node].isPlain |= isPlain && step == owner && entries[step].endsPath &&
                                          !entries[step].mayBeAbsent &&
                                          lacksValueChild(*outer.document, node, *entries[absent].step);
            }
        }
    }
}

Warnings Skips::warnings(const Places& document) const
{
    Warnings found{.isComplete = m_isComplete};
    for (const auto& [node, miss] : m_missed) {
        const auto takers = m_takers.find(node);
        if (takers == m_takers.end() || (takers->second.size() == 1 && miss.rules.contains(*takers->second.begin())))
            found.add(document[node].path, miss.isPlain && !m_touched.contains(node));
    }
    return found;
}

} // namespace espalier::oracle
