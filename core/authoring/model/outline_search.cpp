#include "authoring/model/outline.h"

#include "base/text_tools.h"

#include <algorithm>
#include <queue>
#include <tuple>

namespace espalier::authoring {
namespace {

constexpr std::size_t never = 1'000'000;

/// Lower case for the alphabets whose two cases stand a fixed distance apart: Latin-1, Greek and Cyrillic.
std::string folded(std::string_view text)
{
    std::string result;
    for (const char32_t c : decodeUtf8(text)) {
        const bool isCapital =
            (c >= 'A' && c <= 'Z') || (c >= U'À' && c <= U'Þ') || (c >= U'Α' && c <= U'Ω') || (c >= U'А' && c <= U'Я');
        appendUtf8(result, isCapital ? c + ('a' - 'A') : c);
    }
    return result;
}

/// "/cac:Party[1]/@ID" gives "party" and "@id".
std::vector<std::string> partsOf(std::string_view words)
{
    std::string bare;
    int depth = 0;
    for (const char c : words) {
        depth += c == '[' ? 1 : 0;
        if (depth == 0)
            bare += c;
        depth -= c == ']' && depth > 0 ? 1 : 0;
    }
    std::vector<std::string> parts;
    for (const std::string_view each : split(bare, '/')) {
        std::string part = folded(trimmed(each));
        const std::size_t start = part.starts_with('@') ? 1 : 0;
        if (const std::size_t colon = part.find(':'); colon != std::string::npos)
            part.erase(start, colon + 1 - start);
        if (!part.empty())
            parts.push_back(std::move(part));
    }
    return parts;
}

/// How well a name answers to a part of a search, the best first. Both are as partsOf() gives them.
enum class Fit { Whole, Edge, Inside, None };

Fit fitOf(std::string_view name, std::string_view part)
{
    if (name.starts_with('@') && !part.starts_with('@'))
        name.remove_prefix(1);
    if (name == part)
        return Fit::Whole;
    if (name.starts_with(part) || name.ends_with(part))
        return Fit::Edge;
    return name.find(part) == std::string_view::npos ? Fit::None : Fit::Inside;
}

/// Follows a search's parts down a path. `passed` counts the parts that the ancestors have matched.
class Matcher {
public:
    enum class Strictness {
        Exact, ///< Whole names, with no step between them.
        Loose,
    };

    Matcher(std::vector<std::string> parts, Strictness strictness) : m_parts(std::move(parts)), m_strictness(strictness)
    {
    }

    [[nodiscard]] std::size_t size() const { return m_parts.size(); }
    [[nodiscard]] bool accepts(std::size_t passed, std::string_view name) const
    {
        return passed + 1 == size() && fits(name, passed);
    }
    [[nodiscard]] std::size_t advance(std::size_t passed, std::string_view name) const
    {
        if (passed + 1 < size() && fits(name, passed))
            return passed + 1;
        if (m_strictness == Strictness::Loose)
            return passed;
        return size() > 1 && fits(name, 0) ? 1 : 0;
    }
    [[nodiscard]] bool accepts(const std::vector<std::string>& names) const
    {
        std::size_t passed = 0;
        for (std::size_t i = 0; i + 1 < names.size(); ++i)
            passed = advance(passed, names[i]);
        return !names.empty() && accepts(passed, names.back());
    }

private:
    [[nodiscard]] bool fits(std::string_view name, std::size_t part) const
    {
        return fitOf(name, m_parts[part]) <= (m_strictness == Strictness::Exact ? Fit::Whole : Fit::Inside);
    }

    std::vector<std::string> m_parts;
    Strictness m_strictness;
};

std::string searchNameOf(std::string_view step)
{
    std::vector<std::string> parts = partsOf(step);
    return parts.empty() ? std::string() : std::move(parts.front());
}

/// How far each type of the schema is from a match.
class Distances {
public:
    Distances(const schema::DocumentType& type, const Matcher& matcher) : m_type(type), m_matcher(matcher)
    {
        measure();
    }

    /// The fewest steps from the element down to a match.
    [[nodiscard]] std::size_t below(schema::ElementId element, std::size_t passed) const
    {
        return m_distances[state(m_type.schema().elements[element].type, passed)];
    }

private:
    [[nodiscard]] std::size_t state(schema::TypeId type, std::size_t passed) const
    {
        return type * m_matcher.size() + passed;
    }

    /// A breadth-first search backwards from the types that have a match as a child.
    void measure()
    {
        const schema::Schema& schema = m_type.schema();
        std::vector<std::string> names;
        for (const schema::Element& element : schema.elements)
            names.push_back(searchNameOf(element.name.local));
        m_distances.assign(state(schema.types.size(), 0), never);
        std::vector<std::vector<std::size_t>> parents(m_distances.size());
        std::vector<std::size_t> queue;
        for (std::size_t from = 0; from < m_distances.size(); ++from) {
            const schema::Shape& shape = m_type.shapes->ofType(from / m_matcher.size());
            const std::size_t passed = from % m_matcher.size();
            bool hasMatch = std::ranges::any_of(shape.attributes, [&](const schema::Attribute* attribute) {
                return m_matcher.accepts(passed, '@' + searchNameOf(attribute->name.local));
            });
            for (const schema::Shape::Child& child : shape.children) {
                const std::string& name = names[child.element];
                hasMatch = hasMatch || m_matcher.accepts(passed, name);
                parents[state(schema.elements[child.element].type, m_matcher.advance(passed, name))].push_back(from);
            }
            if (hasMatch) {
                m_distances[from] = 1;
                queue.push_back(from);
            }
        }
        for (std::size_t next = 0; next < queue.size(); ++next) {
            for (const std::size_t parent : parents[queue[next]]) {
                if (m_distances[parent] == never) {
                    m_distances[parent] = m_distances[queue[next]] + 1;
                    queue.push_back(parent);
                }
            }
        }
    }

    const schema::DocumentType& m_type;
    const Matcher& m_matcher;
    std::vector<std::size_t> m_distances;
};

/// A match, or an element with one under it.
struct Lead {
    std::size_t depth = 0;          ///< Of the nearest match.
    std::vector<std::size_t> place; ///< The child indexes from the root down, which order leads as the tree does.
    bool isMatch = false;
    std::size_t passed = 0;
    NodePath path;

    bool operator>(const Lead& other) const { return std::tie(depth, place) > std::tie(other.depth, other.place); }
};

/// The shallowest matches, in the order of the tree.
SearchResult shallowestMatches(const Outline& outline, const Matcher& matcher, std::size_t most)
{
    const Distances distances(outline.type(), matcher);
    std::priority_queue<Lead, std::vector<Lead>, std::greater<>> leads;
    const auto consider = [&](const OutlineNode& node, const std::vector<std::size_t>& place, std::size_t passed) {
        const std::string name = searchNameOf(node.name);
        if (matcher.accepts(passed, name))
            leads.push({place.size(), place, true, passed, node.path});
        passed = matcher.advance(passed, name);
        if (node.kind == OutlineNode::Kind::Element && !node.isRecursive &&
            distances.below(node.element, passed) < never)
            leads.push({place.size() + distances.below(node.element, passed), place, false, passed, node.path});
    };

    // The distances do not know that a recursion is not unfolded, so some leads come to nothing.
    std::size_t unfoldingsLeft = 1000 + 10 * most;
    SearchResult result;
    for (consider(outline.root(), {}, 0); !leads.empty() && result.paths.size() < most && unfoldingsLeft > 0;) {
        Lead lead = leads.top();
        leads.pop();
        if (lead.isMatch) {
            result.paths.push_back(std::move(lead.path));
            continue;
        }
        --unfoldingsLeft;
        lead.place.push_back(0);
        for (const OutlineNode& child : outline.children(lead.path)) {
            consider(child, lead.place, lead.passed);
            ++lead.place.back();
        }
    }
    result.hasMore = !leads.empty();
    return result;
}

/// The node that the parts name step by step from the root. Unlike a search, this goes into a recursion.
std::optional<NodePath> nodeAtWholePath(const Outline& outline, const std::vector<std::string>& parts)
{
    NodePath path;
    for (const std::string& part : parts) {
        const std::vector<OutlineNode> children = outline.children(path);
        // From the back, so that an element comes before an attribute of its name.
        const auto child = std::find_if(children.rbegin(), children.rend(), [&part](const OutlineNode& each) {
            return fitOf(searchNameOf(each.name), part) == Fit::Whole;
        });
        if (child == children.rend())
            return std::nullopt;
        path = child->path;
    }
    return path;
}

struct Match {
    enum class Path { Whole, ExactEnd, Other };

    NodePath node;
    Path path = Path::Other;
    bool isFavoured = false;
    Fit fit = Fit::None;
    std::size_t depth = 0;

    [[nodiscard]] auto rank() const { return std::tuple(path, !isFavoured, fit, depth); }
};

} // namespace

SearchResult Outline::search(std::string_view words, std::size_t most, const std::vector<NodePath>& favoured) const
{
    const std::vector<std::string> parts = partsOf(words);
    if (parts.empty())
        return {};
    const Matcher exact(parts, Matcher::Strictness::Exact);
    const Matcher loose(parts, Matcher::Strictness::Loose);

    std::vector<Match> matches;
    StringSet seen;
    const auto offer = [&](const NodePath& node, bool isFavoured) {
        const std::vector<std::string> names = partsOf(node);
        if (!loose.accepts(names) || !seen.insert(node).second)
            return;
        Match match{node, Match::Path::Other, isFavoured, fitOf(names.back(), parts.back()), names.size()};
        if (exact.accepts(names) && names.size() == parts.size())
            match.path = Match::Path::Whole;
        else if (exact.accepts(names) && parts.size() > 1)
            match.path = Match::Path::ExactEnd;
        matches.push_back(std::move(match));
    };
    for (const NodePath& node : favoured)
        offer(node, true);
    if (const std::optional<NodePath> node = nodeAtWholePath(*this, parts))
        offer(*node, false);
    SearchResult result;
    // Loose matches near the root must not crowd out exact ones further down.
    for (const Matcher* matcher : {&exact, &loose}) {
        const SearchResult found = shallowestMatches(*this, *matcher, most);
        for (const NodePath& node : found.paths)
            offer(node, false);
        result.hasMore = result.hasMore || found.hasMore;
    }

    std::ranges::stable_sort(matches, {}, &Match::rank);
    result.hasMore = result.hasMore || matches.size() > most;
    matches.resize(std::min(matches.size(), most));
    for (Match& match : matches)
        result.paths.push_back(std::move(match.node));
    return result;
}

} // namespace espalier::authoring
