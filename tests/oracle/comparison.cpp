#include "oracle/comparison.h"

#include "oracle/matching.h"

#include <algorithm>
#include <set>

namespace espalier::oracle {
namespace {

/// Finds for each node of the chased tree its own node in the solution.
class Embedding {
public:
    Embedding(const Node& chased, const Node& solution)
    {
        list(chased, 0);
        m_entries.front().image = &solution;
        m_used[&solution] = &chased;
    }

    bool find(std::size_t index = 1)
    {
        if (index == m_entries.size())
            return true;
        if (++m_attempts > 100'000)
            throw TooLarge();
        const Node& node = *m_entries[index].node;
        for (const Node& candidate : m_entries[m_entries[index].parent].image->children) {
            if (candidate.name != node.name || m_used.contains(&candidate))
                continue;
            const std::map<Value, std::string> spellings = m_spellings;
            m_entries[index].image = &candidate;
            m_used[&candidate] = &node;
            if (hasValueOf(candidate, node) && find(index + 1))
                return true;
            m_used.erase(&candidate);
            m_spellings = spellings;
            if (node.origin == Node::Origin::Rule) // The order of these is laid down.
                break;
        }
        return false;
    }

    /// The node of the chased tree that this one stands for.
    [[nodiscard]] const Node* originalOf(const Node& node) const
    {
        return m_used.contains(&node) ? m_used.at(&node) : nullptr;
    }
    [[nodiscard]] const std::map<Value, std::string>& spellings() const { return m_spellings; }

private:
    struct Entry {
        const Node* node = nullptr;
        std::size_t parent = 0;
        const Node* image = nullptr;
    };

    void list(const Node& node, std::size_t parent)
    {
        const std::size_t own = m_entries.size();
        m_entries.push_back({&node, parent});
        for (const Node& child : node.children)
            list(child, own);
    }

    bool hasValueOf(const Node& candidate, const Node& node)
    {
        const Value value = candidate.content();
        if (node.value)
            return node.value->isNull() ? m_spellings.emplace(*node.value, value.text).first->second == value.text
                                        : node.value == value;
        if (node.tokens.empty())
            return !candidate.child("#text");
        const std::set wanted(node.tokens.begin(), node.tokens.end());
        const std::vector<Value> tokens = candidate.allTokens();
        return tokens.size() == wanted.size() && std::ranges::all_of(wanted, [&](const Value& token) {
                   return token.isNull() || std::ranges::count(tokens, token) == 1;
               });
    }

    std::vector<Entry> m_entries;
    std::map<const Node*, const Node*> m_used;
    std::map<Value, std::string> m_spellings;
    int m_attempts = 0;
};

bool isKeyField(const Grammar& grammar, const Node& parent, const Node& child)
{
    return std::ranges::any_of(grammar.constraints, [&](const Constraint& constraint) {
        return constraint.kind == Constraint::Kind::XsKey && constraint.path.back() == parent.name &&
               std::ranges::count(constraint.fields, child.name) > 0;
    });
}

/// Whether the element would be as valid without one or two of the children that the chase did not make.
bool hasNeedlessChild(const Node& node, const Embedding& embedding, const Grammar& grammar)
{
    const ElementRule& rule = grammar[node.name];
    std::vector<const Node*> added;
    for (const Node& child : node.children) {
        if (embedding.originalOf(child) || isKeyField(grammar, node, child))
            continue;
        if (child.isElement())
            added.push_back(&child);
        else if (child.isAttribute() && rule.attribute(child.name)->use != AttributeRule::Use::Required)
            return true;
    }
    for (const Node* one : added) {
        for (const Node* other : added) {
            Names word;
            for (const Node& child : node.children) {
                if (child.isElement() && &child != one && &child != other)
                    word.push_back(child.name);
            }
            if (rule.model.matches(word))
                return true;
        }
    }
    return false;
}

/// Where the content model leaves the order of all children free, it is that of the firings.
bool isOutOfOrder(const Node& node, const Embedding& embedding, const Particle& model)
{
    const auto isPlain = [](const Particle& part) { return part.parts.empty() && part.min <= 1; };
    if (model.kind != Particle::Kind::Choice || model.max != unbounded || !std::ranges::all_of(model.parts, isPlain))
        return false;
    std::vector<std::size_t> ranks;
    for (const Node& child : node.children) {
        const Node* original = embedding.originalOf(child);
        if (child.isElement() && original && original->origin == Node::Origin::Rule)
            ranks.push_back(original->rank);
    }
    return !std::ranges::is_sorted(ranks);
}

} // namespace

bool readsAsNull(const std::string& text)
{
    return text.starts_with("_N");
}

std::string differenceBetween(const Node& chased, const Node& solution, const Grammar& grammar)
{
    Embedding embedding(chased, solution);
    if (!embedding.find())
        return "the solution does not hold the chased tree";
    std::set<std::string> names;
    for (const auto& [null, spelling] : embedding.spellings()) {
        if (readsAsNull(spelling) && !names.insert(spelling).second)
            return "two nulls have one name";
    }
    std::string difference;
    forEachNode(solution, [&](const Node& node) {
        if (node.isElement() && hasNeedlessChild(node, embedding, grammar))
            difference = "something needless was added";
        else if (node.isElement() && isOutOfOrder(node, embedding, grammar[node.name].model))
            difference = "siblings are not in the order of the firings";
    });
    return difference;
}

} // namespace espalier::oracle
