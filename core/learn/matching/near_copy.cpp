#include "learn/matching/near_copy.h"

#include "learn/model/likeness.h"

#include <deque>
#include <set>

namespace espalier::learn {
namespace {

using authoring::OutlineNode;
using OutlineNodes = std::vector<OutlineNode>;

constexpr std::size_t fewestCopiedNodes = 12;
constexpr double leastAgreement = 0.8;
constexpr double leastFitOfMove = 0.5;
constexpr std::size_t deepestMove = 3;

/// A source node that a copy meets, and where it is to go instead of to its namesake.
struct Encounter {
    OutlineNode source;
    std::string steps; ///< From the copied parent. Empty if it is copied as it is, or has no place.
};

class CopyComparison {
public:
    CopyComparison(const authoring::Outline& sources, const authoring::Outline& targets)
        : m_sources(sources), m_targets(targets)
    {
    }

    std::optional<NearCopy> compare(const OutlineNode& source, const OutlineNode& target)
    {
        visit(source, target);
        // Breadth first, so that two schemas which differ at the top are told apart at once.
        for (; !m_pairs.empty(); m_pairs.pop_front()) {
            const auto& [from, to] = m_pairs.front();
            compareChildren(from, to);
            if (2 * m_agreeing < m_encounters.size())
                return std::nullopt;
        }
        if ((m_agreeing < fewestCopiedNodes && !m_isRecursive) ||
            static_cast<double>(m_agreeing) < leastAgreement * static_cast<double>(m_encounters.size()))
            return std::nullopt;
        NearCopy copy{.unplaced = m_unplaced};
        for (const Encounter& encounter : m_encounters) {
            if (encounter.steps.empty())
                continue;
            const bool isValue = encounter.source.holdsValue() && !encounter.source.hasChildren;
            const std::string statement =
                "instead of " + patternFor(encounter) +
                (isValue ? " = $v { " + encounter.steps + " = $v }" : " as $n { " + encounter.steps + "[copy $n] }");
            if (std::ranges::count(copy.exceptions, statement) == 0)
                copy.exceptions.push_back(statement);
        }
        return copy;
    }

private:
    void visit(const OutlineNode& source, const OutlineNode& target)
    {
        m_isRecursive = m_isRecursive || source.isRecursive;
        if (source.hasChildren && m_seen.emplace(source.element, target.element).second)
            m_pairs.emplace_back(source, target);
    }

    void compareChildren(const OutlineNode& source, const OutlineNode& target)
    {
        const OutlineNodes from = m_sources.children(source);
        const OutlineNodes to = m_targets.children(target);
        OutlineNodes vacant = to;
        std::erase_if(vacant, [&](const OutlineNode& each) {
            return std::ranges::count(from, each.name, &OutlineNode::name) > 0;
        });
        for (const OutlineNode& child : from) {
            const auto namesake = std::ranges::find(to, child.name, &OutlineNode::name);
            if (namesake != to.end() && namesake->holdsValue() == child.holdsValue() &&
                (namesake->repeats() || !child.repeats())) {
                ++m_agreeing;
                m_encounters.push_back({child});
                if (child.kind == OutlineNode::Kind::Element)
                    visit(child, *namesake);
                continue;
            }
            const std::optional<OutlineNode> place =
                namesake == to.end() ? placeAmong(child, vacant, 0) : placeAmong(child, {*namesake}, leastFitOfMove);
            m_encounters.push_back({child, place ? place->path.substr(target.path.size() + 1) : ""});
            m_unplaced += place ? 0 : 1;
            if (place) {
                std::erase_if(vacant, [&](const OutlineNode& each) { return each.path == place->path; });
                visit(child, *place);
            }
        }
    }

    /// The node at or under one of the `tops` that is clearly the best for the source.
    [[nodiscard]] std::optional<OutlineNode> placeAmong(const OutlineNode& source, const OutlineNodes& tops,
                                                        double bonus) const
    {
        std::vector<std::pair<double, OutlineNode>> fits;
        for (const OutlineNode& top : tops)
            addFits(source, top, bonus, 1, top.repeats(), fits);
        std::ranges::stable_sort(fits, [](const auto& one, const auto& other) { return one.first > other.first; });
        if (fits.empty() || fits[0].first < leastFitOfMove || (fits.size() > 1 && fits[0].first - fits[1].first < 0.05))
            return std::nullopt;
        return fits.front().second;
    }

    /// Whether both are values, or else most children of the source have a namesake in the target.
    [[nodiscard]] bool holdsTheSame(const OutlineNode& source, const OutlineNode& target) const
    {
        if (source.holdsValue() || target.holdsValue())
            return source.holdsValue() == target.holdsValue();
        const OutlineNodes from = m_sources.children(source);
        const OutlineNodes to = m_targets.children(target);
        return 2 * std::ranges::count_if(from,
                                         [&](const OutlineNode& child) {
                                             return std::ranges::count(to, child.name, &OutlineNode::name) > 0;
                                         }) >=
               std::ssize(from);
    }

    void addFits(const OutlineNode& source, const OutlineNode& node, double bonus, std::size_t depth, bool hasRoom,
                 std::vector<std::pair<double, OutlineNode>>& fits) const
    {
        // In a list, each node that is moved there would start a record of its own, and part from its siblings.
        const bool startsRecord = depth > 1 && hasRoom && bonus == 0;
        if (node.kind == OutlineNode::Kind::Wildcard || source.kind == OutlineNode::Kind::Wildcard || startsRecord)
            return;
        if (holdsTheSame(source, node) && (hasRoom || !source.repeats())) {
            const bool hasSameType = !node.typeName.empty() && node.typeName == source.typeName &&
                                     node.typeName != "string" && node.typeName != "text";
            const bool hasSameKind = source.holdsValue() && node.valueType->builtin == source.valueType->builtin &&
                                     node.valueType->enumeration.empty() == source.valueType->enumeration.empty();
            const double alike =
                std::max(likeness(authoring::wordsOfName(source.name), authoring::wordsOfName(node.name)),
                         bonus > 0 ? 0 : likenessOfPaths('/' + source.name, node.path));
            fits.emplace_back(bonus + alike + (hasSameType ? 0.25 : 0) + (hasSameKind ? 0.1 : 0) -
                                  0.05 * static_cast<double>(depth - 1),
                              node);
        }
        for (const OutlineNode& child :
             depth < deepestMove && !node.holdsValue() ? m_targets.children(node) : OutlineNodes())
            addFits(source, child, bonus, depth + 1, hasRoom || child.repeats(), fits);
    }

    /// The fewest last steps that tell it from the nodes that go elsewhere.
    [[nodiscard]] std::string patternFor(const Encounter& encounter) const
    {
        const std::string& path = encounter.source.path;
        for (std::size_t slash = path.rfind('/'); slash > 0; slash = path.rfind('/', slash - 1)) {
            const std::string ending = path.substr(slash);
            if (!ending.starts_with("/@") && std::ranges::none_of(m_encounters, [&](const Encounter& other) {
                    return other.steps != encounter.steps && other.source.path.ends_with(ending);
                }))
                return '/' + ending;
        }
        return path;
    }

    const authoring::Outline& m_sources;
    const authoring::Outline& m_targets;
    std::set<std::pair<schema::ElementId, schema::ElementId>> m_seen;
    std::deque<std::pair<OutlineNode, OutlineNode>> m_pairs;
    std::vector<Encounter> m_encounters;
    std::size_t m_agreeing = 0;
    std::size_t m_unplaced = 0;
    bool m_isRecursive = false;
};

} // namespace

std::optional<NearCopy> findNearCopy(const authoring::Outline& sources, const OutlineNode& source,
                                     const authoring::Outline& targets, const OutlineNode& target)
{
    return CopyComparison(sources, targets).compare(source, target);
}

} // namespace espalier::learn
