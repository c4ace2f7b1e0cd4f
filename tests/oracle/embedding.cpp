#include "oracle/embedding.h"

#include "oracle/undecidable.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

class Embedding {
public:
    Embedding(const Node& chased, const Node& solution, const std::vector<Node>& firings, const Grammar& grammar)
        : m_grammar(grammar)
    {
        list(chased, 0);
        m_entries.front().image = &solution;
        m_used[&solution] = &chased;
        for (const Node& firing : firings) {
            forEachNode(firing, [this](const Node& node) {
                m_given.insert(node.content());
                m_given.insert(node.tokens.begin(), node.tokens.end());
            });
        }
    }

    bool find(const std::function<bool(const Originals&)>& suits, std::size_t index = 1)
    {
        if (index == m_entries.size())
            return !suits || suits(m_used);
        if (++m_attempts > 100'000)
            throw TooLarge();
        const Node& node = *m_entries[index].node;
        const Node& parent = *m_entries[m_entries[index].parent].image;
        // Those that rules made keep their order. Added ones may stand anywhere among them.
        const bool isOrdered = node.origin == Node::Origin::Rule;
        const Node* last = parent.children.data();
        std::ptrdiff_t skips = std::ranges::count(parent.children, node.name, &Node::name);
        for (const Node& sibling : m_entries[m_entries[index].parent].node->children)
            skips -= sibling.name == node.name && sibling.origin == Node::Origin::Rule ? 1 : 0;
        for (const Node& candidate : parent.children)
            last = isOrdered && candidate.name == node.name && m_used.contains(&candidate) ? &candidate : last;
        for (const Node& candidate : parent.children) {
            if (candidate.name != node.name || m_used.contains(&candidate))
                continue;
            if (isOrdered && skips-- < 0)
                break;
            if (&candidate < last)
                continue;
            const bool isSpelt = node.value && m_spellings.contains(*node.value);
            m_entries[index].image = &candidate;
            m_used[&candidate] = &node;
            if (hasValueOf(candidate, node, m_grammar.domainOf(parent.name, node.name)) && find(suits, index + 1))
                return true;
            m_used.erase(&candidate);
            if (node.value && !isSpelt)
                m_spellings.erase(*node.value);
        }
        return false;
    }

    [[nodiscard]] const Originals& originals() const { return m_used; }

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

    bool hasValueOf(const Node& candidate, const Node& node, Domain domain)
    {
        const Value value = candidate.content();
        if (node.value && node.value->isNull())
            return m_spellings.emplace(*node.value, value).first->second == value;
        if (node.value)
            return node.value == value ||
                   (m_given.contains(value) && canonical(domain, *node.value) == canonical(domain, value));
        if (node.tokens.empty())
            return node.child("#text") || !candidate.child("#text");
        const std::set wanted(node.tokens.begin(), node.tokens.end());
        const std::vector<Value> tokens = candidate.allTokens();
        return tokens.size() == wanted.size() && std::ranges::all_of(wanted, [&](const Value& token) {
                   return token.isNull() || std::ranges::count(tokens, token) == 1;
               });
    }

    const Grammar& m_grammar;
    std::set<Value> m_given;
    std::vector<Entry> m_entries;
    Originals m_used;
    std::map<Value, Value> m_spellings;
    int m_attempts = 0;
};

} // namespace

std::optional<Originals> embed(const Node& chased, const Node& solution, const std::vector<Node>& firings,
                               const Grammar& grammar, const std::function<bool(const Originals&)>& suits)
{
    Embedding embedding(chased, solution, firings, grammar);
    return embedding.find(suits) ? std::optional(embedding.originals()) : std::nullopt;
}

} // namespace espalier::oracle
