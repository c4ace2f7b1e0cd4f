#pragma once

#include "oracle/grammar.h"

#include <stdexcept>

namespace espalier::oracle {

struct NoSolution : std::runtime_error {
    using runtime_error::runtime_error;
};

/// What every solution holds, found one small step at a time. Each step throws NoSolution if it meets a clash.
class Chase {
public:
    Chase(const Grammar& grammar, Node start);

    void add(Node firing);
    /// Merges and adds nodes until no constraint asks for more. Decides no choice.
    void finish();
    /// What the first constraint that does not hold asks for, having done it. Empty if they all hold.
    std::string step();

    [[nodiscard]] const Node& tree() const { return m_root; }
    /// Why solutions differ by more than choices, order and nulls, or nothing. The tree is then only a part of each.
    [[nodiscard]] const std::string& doubt() const { return m_doubt; }

private:
    /// The nodes from the root down to one.
    using Trail = std::vector<Node*>;
    using Tuple = std::vector<Value>;

    void rank(Node& tree);
    Node& addChild(Node& parent, const std::string& name, Node::Origin origin);
    Value freshNull();
    void unify(Value one, Value other);
    void mergeSiblings(Node& parent, Node& first, Node& second);
    void mergeTowards(const Trail& one, const Trail& other);
    bool fillValues(Node& node);
    bool complete(Node& node);
    void completeContent(Node& node, const Particle& particle, int times);
    bool mergeOnlyChildren(Node& node);
    void checkValues(const Node& node) const;

    std::vector<Trail> allElements();
    static std::vector<Trail> select(const Trail& scope, const Names& path);
    std::optional<Tuple> tupleOf(const Node& node, const Names& fields);
    bool enforce(const Constraint& constraint, const Trail& scope);
    bool enforceKeyref(const Constraint& keyref, const Trail& scope);
    bool addField(Node& node, const std::string& field);
    void addReferent(Node& scope, const Names& path, const Names& fields, const Tuple& values);
    bool enforceIds(bool withReferences);
    bool addIdFor(const Value& reference);

    const Grammar& m_grammar;
    Node m_root;
    std::size_t m_made = 0;
    std::string m_doubt;
};

} // namespace espalier::oracle
