#include "authoring/model/outline.h"

#include "base/text_tools.h"

#include <algorithm>
#include <queue>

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

/// A search's parts, and how far each type of the schema is from a match.
class Query {
public:
    Query(const schema::DocumentType& type, std::string_view words) : m_type(type)
    {
        for (const std::string_view part : split(words, '/')) {
            if (!isBlank(part))
                m_parts.push_back(folded(trimmed(part)));
        }
        if (!m_parts.empty())
            measure();
    }

    [[nodiscard]] bool empty() const { return m_parts.empty(); }

    /// `passed` counts the parts that ancestors have matched.
    [[nodiscard]] bool accepts(std::size_t passed, std::string_view foldedName) const
    {
        return passed + 1 == m_parts.size() && foldedName.find(m_parts.back()) != std::string_view::npos;
    }
    [[nodiscard]] std::size_t advance(std::size_t passed, std::string_view foldedName) const
    {
        const bool matches = passed + 1 < m_parts.size() && foldedName.find(m_parts[passed]) != std::string_view::npos;
        return passed + (matches ? 1 : 0);
    }
    /// The fewest steps from the element down to a match.
    [[nodiscard]] std::size_t distance(schema::ElementId element, std::size_t passed) const
    {
        return m_distances[state(m_type.schema().elements[element].type, passed)];
    }

private:
    [[nodiscard]] std::size_t state(schema::TypeId type, std::size_t passed) const
    {
        return type * m_parts.size() + passed;
    }

    /// A breadth-first search backwards from the types that have a match as a child.
    void measure()
    {
        const schema::Schema& schema = m_type.schema();
        std::vector<std::string> names;
        for (const schema::Element& element : schema.elements)
            names.push_back(folded(element.name.local));
        m_distances.assign(state(schema.types.size(), 0), never);
        std::vector<std::vector<std::size_t>> parents(m_distances.size());
        std::vector<std::size_t> queue;
        for (std::size_t from = 0; from < m_distances.size(); ++from) {
            const schema::Shape& shape = m_type.shapes->ofType(from / m_parts.size());
            const std::size_t passed = from % m_parts.size();
            bool hasMatch = std::ranges::any_of(shape.attributes, [&](const schema::Attribute* attribute) {
                return accepts(passed, '@' + folded(attribute->name.local));
            });
            for (const schema::Shape::Child& child : shape.children) {
                const std::string& name = names[child.element];
                hasMatch = hasMatch || accepts(passed, name);
                parents[state(schema.elements[child.element].type, advance(passed, name))].push_back(from);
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
    std::vector<std::string> m_parts;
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

} // namespace

SearchResult Outline::search(std::string_view words, std::size_t most) const
{
    const Query query(m_type, words);
    if (query.empty())
        return {};
    std::priority_queue<Lead, std::vector<Lead>, std::greater<>> leads;
    const auto consider = [&](const OutlineNode& node, const std::vector<std::size_t>& place, std::size_t passed) {
        const std::string name = folded(node.name);
        if (query.accepts(passed, name))
            leads.push({place.size(), place, true, passed, node.path});
        passed = query.advance(passed, name);
        if (node.kind == OutlineNode::Kind::Element && !node.isRecursive &&
            query.distance(node.element, passed) < never)
            leads.push({place.size() + query.distance(node.element, passed), place, false, passed, node.path});
    };

    // The distances do not know that a recursion is not unfolded, so some leads come to nothing.
    std::size_t unfoldingsLeft = 1000 + 10 * most;
    SearchResult result;
    for (consider(root(), {}, 0); !leads.empty() && result.paths.size() < most && unfoldingsLeft > 0;) {
        Lead lead = leads.top();
        leads.pop();
        if (lead.isMatch) {
            result.paths.push_back(std::move(lead.path));
            continue;
        }
        --unfoldingsLeft;
        lead.place.push_back(0);
        for (const OutlineNode& child : children(lead.path)) {
            consider(child, lead.place, lead.passed);
            ++lead.place.back();
        }
    }
    result.hasMore = !leads.empty();
    return result;
}

} // namespace espalier::authoring
