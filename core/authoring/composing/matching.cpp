#include "authoring/composing/matching.h"

#include "authoring/model/name_words.h"

#include <algorithm>
#include <deque>

namespace espalier::authoring::composing {
namespace {

constexpr std::size_t mostMatches = 150;

/// Each source goes to one target, and an equal name comes before one that only has the same words.
std::vector<Match> pairsUnder(const SchemaNames& schemas, const Match& parent)
{
    std::vector<OutlineNode> sources = schemas.outline(Side::Source).children(parent.source);
    std::vector<OutlineNode> targets = schemas.outline(Side::Target).children(parent.target);
    std::map<NameWords, const OutlineNode*> byWords;
    for (const OutlineNode& source : sources) {
        if (std::ranges::count(targets, source.name, &OutlineNode::name) == 0)
            byWords.try_emplace(wordsOfName(source.name), &source);
    }
    std::vector<Match> pairs;
    for (const OutlineNode& target : targets) {
        const auto namesake = std::ranges::find(sources, target.name, &OutlineNode::name);
        const OutlineNode* source = namesake == sources.end() ? nullptr : &*namesake;
        if (const auto alike = source ? byWords.end() : byWords.find(wordsOfName(target.name)); alike != byWords.end())
            source = byWords.extract(alike).mapped();
        if (source && target.kind != OutlineNode::Kind::Wildcard && source->kind != OutlineNode::Kind::Wildcard &&
            !target.needsDerivedType && !source->isRecursive && source->holdsValue() == target.holdsValue())
            pairs.push_back({*source, target});
    }
    return pairs;
}

void dropEmpty(Match& match)
{
    std::ranges::for_each(match.children, dropEmpty);
    std::erase_if(match.children, [](const Match& child) { return !child.hasValue() && child.children.empty(); });
}

} // namespace

std::size_t Match::valueCount() const
{
    std::size_t count = hasValue() ? 1 : 0;
    for (const Match& child : children)
        count += child.valueCount();
    return count;
}

Matching matchChildren(const SchemaNames& schemas, const OutlineNode& source, const OutlineNode& target)
{
    Matching matching{{source, target}};
    std::size_t count = 0;
    std::deque<Match*> open{&matching.root};
    for (; !open.empty() && count < mostMatches; open.pop_front()) {
        Match& parent = *open.front();
        for (Match& pair : pairsUnder(schemas, parent)) {
            if (pair.source.repeats() && !pair.target.repeats())
                matching.lists.push_back(pair.source.name);
            else
                parent.children.push_back(std::move(pair));
        }
        count += parent.children.size();
        for (Match& child : parent.children) {
            if (child.source.hasChildren)
                open.push_back(&child);
        }
    }
    matching.isCutShort = !open.empty();
    dropEmpty(matching.root);
    return matching;
}

Content contentOf(Manuscript& manuscript, Scope& scope, const Match& match)
{
    Content content{.term = match.hasValue() ? asTerm(scope.pathTo(match.source.path)) : "", .mayBeEmpty = true};
    for (const Match& child : match.children) {
        const std::span<const OutlineNode> step(&child.target, 1);
        const std::vector<Pairing> loops = pairUp(scope.routeTo(child.source.path).lists, step, true);
        content.items.push_back(itemFor(manuscript, scope, step, loops, [&](Scope& inside) {
            Content own = contentOf(manuscript, inside, child);
            content.mayBeEmpty &= own.mayBeEmpty || !loops.empty();
            return own;
        }));
    }
    if (match.hasValue())
        content.mayBeEmpty = scope.routeTo(match.source.path).mayBeMissing;
    return content;
}

} // namespace espalier::authoring::composing
