#include "authoring/suggestions.h"

#include "authoring/composing/connector.h"
#include "authoring/connections.h"
#include "authoring/drawing/records.h"
#include "authoring/drawing/similarity.h"
#include "authoring/drawing/tracing.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

constexpr std::size_t mostNodes = 3000;
constexpr std::size_t candidatesPerTarget = 8;
constexpr double leastLikeness = 0.6;

/// Numbers the distinct names of one side, as a large schema has far fewer of those than nodes.
struct Vocabulary {
    std::map<Words, std::size_t> numbers;
    std::vector<Words> names; ///< By number.

    std::size_t numberOf(const Words& words)
    {
        const auto [entry, isNew] = numbers.try_emplace(words, names.size());
        if (isNew)
            names.push_back(words);
        return entry->second;
    }
};

/// Compares each pair of names only once.
struct Likenesses {
    const std::vector<Words>& sources;
    const std::vector<Words>& targets;
    std::vector<float> known = std::vector<float>(sources.size() * targets.size(), -1);

    double of(std::size_t source, std::size_t target)
    {
        float& likeness = known[source * targets.size() + target];
        if (likeness < 0)
            likeness = static_cast<float>(similarity(sources[source], targets[target]));
        return likeness;
    }
};

enum class Family { Text, Number, Time, Truth };

Family familyOf(const schema::SimpleType& type)
{
    if (isNumeric(type))
        return Family::Number;
    if (type.builtin == "boolean")
        return Family::Truth;
    return type.builtin.starts_with("date") || type.builtin == "time" ? Family::Time : Family::Text;
}

/// A node with a value.
struct Field {
    NodePath path;
    NodePath record;
    std::size_t name = 0;
    std::size_t parentName = 0;
    std::size_t fullName = 0; ///< The two together, as "city" in "ship" is like "shipCity".
    Family family = Family::Text;
};

Field fieldFor(const OutlineNode& node, NodePath record, Vocabulary& vocabulary)
{
    // In <birthDate value="…"/>, the element's name says what the value is.
    NodePath named = node.path;
    if (wordsOfName(node.name) == Words{"value"} && !parentOf(parentOf(named)).empty())
        named = parentOf(named);
    const Words own = wordsOfName(lastStepOf(named));
    const Words parent = wordsOfName(lastStepOf(parentOf(named)));
    Words full = parent;
    full.insert(full.end(), own.begin(), own.end());
    return {node.path,
            std::move(record),
            vocabulary.numberOf(own),
            vocabulary.numberOf(parent),
            vocabulary.numberOf(full),
            familyOf(*node.valueType)};
}

std::vector<Field> fieldsUnder(const Outline& outline, const NodePath& path, Vocabulary& vocabulary)
{
    const std::optional<OutlineNode> top = path.empty() ? outline.root() : outline.find(path);
    if (!top)
        return {};
    std::vector<std::pair<OutlineNode, NodePath>> nodes{{*top, recordOf(outline, top->path)}};
    std::vector<Field> fields;
    for (std::size_t next = 0; next < nodes.size(); ++next) {
        const auto [node, record] = nodes[next];
        if (node.holdsValue())
            fields.push_back(fieldFor(node, record, vocabulary));
        if (nodes.size() >= mostNodes || (node.isRecursive && next > 0))
            continue;
        for (OutlineNode& child : outline.children(node)) {
            NodePath own = child.repeats() ? child.path : record;
            nodes.emplace_back(std::move(child), std::move(own));
        }
    }
    return fields;
}

struct Candidate {
    const Field* source = nullptr;
    const Field* target = nullptr;
    double likeness = 0; ///< Of the names.
    double score = 0;
};

std::vector<Candidate> candidatesFor(const Field& target, const std::vector<Field>& sources, Likenesses& likenesses)
{
    std::vector<Candidate> candidates;
    for (const Field& source : sources) {
        const bool typesClash =
            source.family != target.family && source.family != Family::Text && target.family != Family::Text;
        if (typesClash || (target.record.empty() && !source.record.empty()))
            continue;
        const double own = likenesses.of(source.name, target.name);
        if (own == 0)
            continue;
        const double likeness = std::max({own, 0.95 * likenesses.of(source.fullName, target.name),
                                          0.95 * likenesses.of(source.name, target.fullName)});
        if (likeness < leastLikeness)
            continue;
        const double context = likenesses.of(source.parentName, target.parentName);
        const double depthPenalty =
            0.001 *
            std::abs(static_cast<double>(std::ranges::count(source.path, '/') - std::ranges::count(target.path, '/')));
        candidates.push_back(
            {&source, &target, likeness,
             0.6 * likeness + 0.15 * context + (source.family == target.family ? 0.05 : 0) - depthPenalty});
    }
    std::ranges::stable_sort(candidates, std::greater(), &Candidate::score);
    candidates.resize(std::min(candidates.size(), candidatesPerTarget));
    return candidates;
}

/// For each target record, the source record that most of its fields come from, or seem to.
std::map<NodePath, NodePath> counterparts(const std::vector<Candidate>& candidates,
                                          std::map<NodePath, std::map<NodePath, double>> votes)
{
    std::set<std::pair<const Field*, NodePath>> voted;
    for (const Candidate& candidate : candidates) {
        if (voted.emplace(candidate.target, candidate.source->record).second)
            votes[candidate.target->record][candidate.source->record] += candidate.score;
    }
    std::map<NodePath, NodePath> winners;
    for (const auto& [target, sources] : votes)
        winners[target] = std::ranges::max_element(sources, {}, [](const auto& vote) { return vote.second; })->first;
    return winners;
}

/// The child indexes from the root down, which compare as the nodes stand in the tree.
std::vector<std::ptrdiff_t> placeOf(const Outline& outline, const NodePath& path)
{
    std::vector<std::ptrdiff_t> place;
    for (NodePath each = path; !parentOf(each).empty(); each = parentOf(each)) {
        const std::vector<OutlineNode> siblings = outline.children(parentOf(each));
        place.insert(place.begin(), std::ranges::find(siblings, each, &OutlineNode::path) - siblings.begin());
    }
    return place;
}

} // namespace

std::vector<Suggestion> suggestConnections(const CheckedProject& project, const NodePath& underSource,
                                           const NodePath& underTarget, const Monitor& monitor)
{
    const std::optional<Outline> source = Outline::of(project, Side::Source);
    const std::optional<Outline> target = Outline::of(project, Side::Target);
    if (!source || !target)
        return {};
    std::set<NodePath> fed;
    std::set<std::pair<NodePath, NodePath>> used; // A source gives one field to a record.
    std::map<NodePath, std::map<NodePath, double>> votes;
    for (const Connection& connection : connectionsOf(project)) {
        for (const NodePath& to : connection.targets) {
            fed.insert(to);
            for (const NodePath& from : connection.sources) {
                used.emplace(from, recordOf(*target, to));
                votes[recordOf(*target, to)][recordOf(*source, from)] += 2;
            }
        }
    }

    Vocabulary sourceNames;
    Vocabulary targetNames;
    const std::vector<Field> sources = fieldsUnder(*source, underSource, sourceNames);
    const std::vector<Field> targets = fieldsUnder(*target, underTarget, targetNames);
    Likenesses likenesses{sourceNames.names, targetNames.names};
    std::vector<Candidate> candidates;
    const Draft draft(project);
    const Tracing tracing = trace(draft);
    for (const Field& field : targets) {
        monitor.throwIfStopped();
        if (!fed.contains(field.path) && !tracing.copyAround(field.path))
            std::ranges::copy(candidatesFor(field, sources, likenesses), std::back_inserter(candidates));
    }

    // A field from another record than its neighbours' needs a better name, and one from a record inside theirs would
    // make the whole target record repeat.
    std::map<NodePath, NodePath> counterpart = counterparts(candidates, std::move(votes));
    for (Candidate& candidate : candidates) {
        const NodePath& usual = counterpart[candidate.target->record];
        if (isWithin(usual, candidate.source->record))
            candidate.score += usual == candidate.source->record ? 0.2 : 0.1;
        else if (candidate.likeness < 0.9 || isWithin(candidate.source->record, usual))
            candidate.score = 0;
    }
    std::ranges::stable_sort(candidates, std::greater(), &Candidate::score);

    std::map<std::vector<std::ptrdiff_t>, Suggestion> inOrder;
    std::set<NodePath> suggestedSources;
    for (const auto& [from, to, likeness, score] : candidates) {
        if (score == 0 || fed.contains(to->path) || used.contains({from->path, to->record}) ||
            (likeness < 1 && suggestedSources.contains(from->path)))
            continue;
        fed.insert(to->path);
        used.emplace(from->path, to->record);
        suggestedSources.insert(from->path);
        inOrder[placeOf(*target, to->path)] = {
            from->path, to->path, likeness == 1 ? text("the names mean the same") : text("the names are alike")};
    }
    std::vector<Suggestion> suggestions;
    suggestions.reserve(inOrder.size());
    for (auto& [place, suggestion] : inOrder)
        suggestions.push_back(std::move(suggestion));
    return suggestions;
}

Change acceptSuggestions(const CheckedProject& project, const std::vector<Suggestion>& suggestions,
                         std::string_view rule, const Monitor& monitor)
{
    return composing::compose(project, text("Accept suggested connections"), [&](composing::Manuscript& manuscript) {
        std::size_t leftOut = 0;
        for (const Suggestion& suggestion : suggestions) {
            monitor.throwIfStopped();
            try {
                composing::Connector(manuscript, suggestion.source, suggestion.target, rule).connect(Way::Plain);
                manuscript.commit();
            } catch (const Refusal&) {
                if (++leftOut == suggestions.size())
                    throw;
            }
        }
        if (leftOut > 0)
            manuscript.hint(text("Suggestions that could not be connected: %1.", leftOut));
    });
}

} // namespace espalier::authoring
