#include "learn/matching/matcher.h"

#include "learn/matching/near_copy.h"
#include "learn/matching/resemblance.h"
#include "learn/model/existing_rules.h"

namespace espalier::learn {
namespace {

using authoring::isWithin;
using authoring::NodePath;
using authoring::OutlineNode;
using authoring::Side;

constexpr std::size_t deepestReach = 3;
constexpr std::size_t mostInReach = 500;
/// Of a schema with more declarations, a file uses a small part, and names recur by chance.
constexpr std::size_t largeSchema = 250;
constexpr std::size_t mostPairs = 120;
constexpr double leastConfidence = 0.55;
/// Two candidates that are closer than this cannot be told apart.
constexpr double clearLead = 0.02;

/// A node that can be matched inside a pair.
struct Reached {
    OutlineNode node;
    std::size_t depth = 1;
    bool isInList = false; ///< Whether a list lies between the pair and it.
};

struct Pairing {
    const Reached* source = nullptr;
    const Reached* target = nullptr;
    Resemblance resemblance;
    double score = 0;
};

/// Two elements whose content is to be matched.
struct OpenPair {
    OutlineNode source;
    OutlineNode target;
    double confidence = 1;
};

class Matcher {
public:
    Matcher(const CheckedProject& project, const Monitor& monitor)
        : m_sources(*project.mapping().source), m_targets(*project.mapping().target), m_rules(project),
          m_judge(m_sources, m_targets,
                  project.document()
                      ? authoring::readSamples(m_sources, *project.document(), monitor, project.readsExternalEntities())
                      : authoring::Samples()),
          m_monitor(monitor)
    {
    }

    Suggestions match(const NodePath& underSource, const NodePath& underTarget) &&
    {
        const std::optional<OutlineNode> source = m_sources.find(underSource);
        const std::optional<OutlineNode> target = m_targets.find(underTarget);
        // The analyst who names both has said that they belong together.
        m_pairs.push_back(source && target ? OpenPair{*source, *target} : OpenPair{m_sources.root(), m_targets.root()});
        for (std::size_t next = 0; next < std::min(m_pairs.size(), mostPairs); ++next) {
            m_monitor.throwIfStopped();
            const OpenPair pair = m_pairs[next];
            if (!m_rules.feeds(pair.target.path) || pair.target.holdsValue())
                matchInside(pair);
        }
        std::map<std::vector<std::ptrdiff_t>, Suggestion> inOrder;
        for (Suggestion& each : m_found) {
            if (isWithin(each.source, underSource) && isWithin(each.target, underTarget))
                inOrder.try_emplace(placeOf(each.target), std::move(each));
        }
        Suggestions suggestions;
        suggestions.reserve(inOrder.size());
        for (auto& [place, suggestion] : inOrder)
            suggestions.push_back(std::move(suggestion));
        return suggestions;
    }

private:
    /// The child indexes from the root down, which compare as the nodes stand in the tree.
    [[nodiscard]] std::vector<std::ptrdiff_t> placeOf(const NodePath& path) const
    {
        std::vector<std::ptrdiff_t> place;
        for (NodePath each = path; !authoring::parentOf(each).empty(); each = authoring::parentOf(each)) {
            const std::vector<OutlineNode> siblings = m_targets.children(authoring::parentOf(each));
            place.insert(place.begin(), std::ranges::find(siblings, each, &OutlineNode::path) - siblings.begin());
        }
        return place;
    }

    [[nodiscard]] bool isLarge() const
    {
        return std::max(m_sources.type().schema().elements.size(), m_targets.type().schema().elements.size()) >
               largeSchema;
    }

    bool suggestCopy(const OpenPair& pair)
    {
        const std::optional<NearCopy> copy = m_rules.makes(pair.target.path)
                                                 ? std::nullopt
                                                 : findNearCopy(m_sources, pair.source, m_targets, pair.target);
        if (!copy)
            return false;
        const std::size_t differences = copy->exceptions.size() + copy->unplaced;
        m_found.push_back({.source = pair.source.path,
                           .target = pair.target.path,
                           .reason = differences == 0
                                         ? text("they have the same structure")
                                         : text("they have the same structure, but for %1 nodes", differences),
                           .confidence = pair.confidence * (copy->unplaced == 0 ? 1 : 0.9),
                           .way = authoring::Way::Copy,
                           .exceptions = copy->exceptions});
        return true;
    }

    [[nodiscard]] std::vector<Reached> reach(Side side, const OutlineNode& top) const
    {
        const authoring::Outline& outline = side == Side::Source ? m_sources : m_targets;
        std::vector<Reached> reached{{top, 0}};
        for (std::size_t next = 0; next < reached.size() && reached.size() < mostInReach; ++next) {
            const auto [node, depth, isInList] = reached[next];
            const bool isList = depth > 0 && node.repeats();
            // A record of the target is made only for a record of the source, so nothing reaches into it.
            const bool isClosed =
                node.isRecursive || node.holdsValue() || (side == Side::Target ? isList : m_judge.isUnused(node));
            if (depth == deepestReach || (depth > 0 && isClosed))
                continue;
            for (OutlineNode& child : outline.children(node)) {
                const bool isIdle = side == Side::Source && isLarge() && m_judge.isUnused(child);
                if (child.kind != OutlineNode::Kind::Wildcard && !child.needsDerivedType && !isIdle)
                    reached.push_back({std::move(child), depth + 1, isInList || isList});
            }
        }
        reached.erase(reached.begin());
        return reached;
    }

    std::optional<Pairing> pairingOf(const Reached& source, const Reached& target, const OpenPair& pair)
    {
        const OutlineNode& from = source.node;
        const OutlineNode& to = target.node;
        const bool areSeveral = source.isInList || from.repeats();
        // Each record of a list needs a record of its own, and one record does not make a list.
        if (from.holdsValue() != to.holdsValue() || (areSeveral && !to.repeats()) ||
            (!to.holdsValue() && (from.isRecursive || to.isRecursive)) ||
            (pair.target.holdsValue() && m_judge.isUnused(from) && !to.isRequired() && from.name != to.name))
            return std::nullopt;
        Resemblance resemblance = to.holdsValue() ? m_judge.ofFields(from, to) : m_judge.ofStructures(from, to);
        if (const std::optional<NodePath> record =
                to.repeats() && !to.holdsValue() ? m_rules.recordFor(to.path) : std::nullopt) {
            if (*record != from.path)
                return std::nullopt;
            resemblance.degree = 1;
        }
        const auto detour = static_cast<double>(source.depth + target.depth - 2);
        resemblance.degree *= 1 - 0.03 * detour;
        // A record of the target stands for a record of the source sooner than for a part of one.
        if (!to.holdsValue() && to.repeats() && !from.repeats())
            resemblance.degree *= 0.85;
        if (resemblance.degree < leastConfidence)
            return std::nullopt;
        const bool isSamePath = from.path.substr(pair.source.path.size()) == to.path.substr(pair.target.path.size());
        const double score = resemblance.degree + (isSamePath ? 1 : 0) +
                             (!to.holdsValue() && from.repeats() ? 0.2 : 0) +
                             0.1 * m_judge.ofNames(authoring::parentOf(from.path), authoring::parentOf(to.path)) -
                             (m_judge.isUnused(from) ? 0.1 : 0);
        return Pairing{&source, &target, std::move(resemblance), score};
    }

    void matchInside(const OpenPair& pair)
    {
        if (!pair.target.holdsValue() && suggestCopy(pair))
            return;
        const std::vector<Reached> sources = reach(Side::Source, pair.source);
        const std::vector<Reached> targets = reach(Side::Target, pair.target);
        std::vector<Pairing> pairings;
        for (const Reached& source : sources) {
            m_monitor.throwIfStopped();
            if (m_rules.takes(source.node.path, pair.target.path))
                continue;
            for (const Reached& target : targets) {
                if (std::optional<Pairing> pairing = pairingOf(source, target, pair);
                    pairing && (!isLarge() || standsOut(*pairing, pair)))
                    pairings.push_back(std::move(*pairing));
            }
        }
        std::ranges::stable_sort(pairings, std::greater(), &Pairing::score);
        while (!pairings.empty()) {
            const Pairing best = pairings.front();
            const auto competes = [&](const Pairing& other) { return clashes(best, other); };
            const bool hasRival = std::any_of(pairings.begin() + 1, pairings.end(), [&](const Pairing& other) {
                return (other.source == best.source || other.target == best.target) &&
                       best.score - other.score < clearLead;
            });
            take(best, pair, hasRival);
            std::erase_if(pairings, competes);
        }
    }

    /// Among many nodes, some have a common name or common fields by chance, so more must speak for a pairing there.
    [[nodiscard]] bool standsOut(const Pairing& pairing, const OpenPair& pair) const
    {
        const OutlineNode& from = pairing.source->node;
        const OutlineNode& to = pairing.target->node;
        if (pair.source.holdsValue())
            return m_judge.hasSample() || to.isRequired();
        const auto parentNameOf = [](const OutlineNode& node) {
            return '/' + authoring::lastStepOf(authoring::parentOf(node.path));
        };
        const bool areParentsAlike = m_judge.ofNames(parentNameOf(from), parentNameOf(to)) >= 0.6;
        if (!to.holdsValue()) {
            const bool isAtHand = pairing.source->depth == 1 || pairing.target->depth == 1 || areParentsAlike;
            return (isAtHand && m_judge.ofNames(from.path, to.path) >= 0.6) || m_rules.recordFor(to.path);
        }
        const bool areChildren = pairing.source->depth == 1 && pairing.target->depth == 1;
        const bool hasTellingName = authoring::wordsOfName(from.name).size() > 1 && pairing.resemblance.degree >= 0.8;
        return areChildren || (hasTellingName && (pairing.source->depth == 1 || pairing.target->depth == 1)) ||
               areParentsAlike;
    }

    /// Whether taking the one rules out the other. A source structure that is no list may still give fields to others.
    static bool clashes(const Pairing& taken, const Pairing& other)
    {
        const auto overlap = [](const Reached* one, const Reached* another) {
            return isWithin(one->node.path, another->node.path) || isWithin(another->node.path, one->node.path);
        };
        const bool areNestedRecords = taken.source != other.source && !taken.target->node.holdsValue() &&
                                      taken.target->node.repeats() && other.target->node.repeats();
        return overlap(taken.target, other.target) || (overlap(taken.source, other.source) && !areNestedRecords);
    }

    void take(const Pairing& pairing, const OpenPair& around, bool hasRival)
    {
        const OutlineNode& source = pairing.source->node;
        const OutlineNode& target = pairing.target->node;
        // A second branch of a choice can clash with the first, unless the source has the same choice.
        const bool mayClash = target.inChoice && !source.inChoice;
        const double own = pairing.resemblance.degree * (hasRival || mayClash ? 0.7 : 1);
        const double confidence = std::min(own, around.confidence);
        if (confidence < leastConfidence)
            return;
        if (target.holdsValue() && !m_rules.feeds(target.path)) {
            m_found.push_back(
                {source.path, target.path,
                 hasRival ? text("the names are alike, but another node fits as well") : pairing.resemblance.reason,
                 confidence});
        }
        if (source.hasChildren && target.hasChildren)
            m_pairs.push_back({source, target, confidence});
    }

    authoring::Outline m_sources;
    authoring::Outline m_targets;
    ExistingRules m_rules;
    Judge m_judge;
    const Monitor& m_monitor;
    std::vector<OpenPair> m_pairs;
    Suggestions m_found;
};

} // namespace

Suggestions matchSchemas(const CheckedProject& project, const NodePath& underSource, const NodePath& underTarget,
                         const Monitor& monitor)
{
    return Matcher(project, monitor).match(underSource, underTarget);
}

} // namespace espalier::learn
