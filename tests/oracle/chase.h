#pragma once

#include "oracle/dice.h"
#include "oracle/grammar.h"

#include <stdexcept>

namespace espalier::oracle {

struct NoSolution : std::runtime_error {
    using runtime_error::runtime_error;
};

/// What every solution holds, found one small step at a time. Each step throws NoSolution if it meets a clash.
class Chase {
public:
    enum class Reach {
        Forced,   ///< Only what every solution holds.
        Defaults, ///< Also what follows if an absent attribute stays absent, and so has its default.
        Counts,   ///< Also the second and later children of one name that the schema requires.
    };

    /// With dice, it picks a node or a place for a reference that could have several.
    Chase(const Grammar& grammar, Node start, Dice* dice = nullptr);

    void add(Node firing);
    /// Merges and adds nodes until no constraint asks for more. Decides no choice of a content model.
    void finish(Reach reach);
    /// What the first constraint that does not hold asks for, having done it. Empty if they all hold.
    std::string step(Reach reach);

    /// The first that has more children than its content model has room for.
    Node* overfullElement();
    /// Merges two children of that element. `one` is the earlier.
    void share(std::size_t one, std::size_t other);

    [[nodiscard]] const Node& tree() const { return m_root; }
    /// Why a reference is left with nothing to refer to, or nothing.
    [[nodiscard]] const std::string& doubt() const { return m_doubt; }

private:
    /// The nodes from the root down to one.
    using Trail = std::vector<Node*>;
    using Tuple = std::vector<Value>;

    std::string nextStep();
    void rank(Node& tree);
    Node& addChild(Node& parent, const std::string& name, Node::Origin origin);
    Value freshNull();
    void unify(Value one, Value other, Domain domain);
    void mergeSiblings(Node& parent, Node& first, Node& second);
    void mergeTowards(const Trail& one, const Trail& other);
    bool fillValues(Node& node);
    bool complete(Node& node);
    bool mergeNamesakes(Node& node);
    void checkValues(const Node& node) const;

    std::vector<Trail> allElements();
    static std::vector<Trail> select(const Trail& scope, const Names& path);
    [[nodiscard]] std::optional<Value> fieldOf(const Node& node, const std::string& field) const;
    [[nodiscard]] std::optional<Tuple> tupleOf(const Node& node, const Names& fields) const;
    bool enforce(const Constraint& constraint, const Trail& scope);
    bool equate(Node& one, Node& other, const std::string& field);
    bool addField(Node& node, const std::string& field);

    [[nodiscard]] std::map<Tuple, const Node*> keysUnder(Node& element, const Constraint& key) const;
    bool enforceKeyref(const Constraint& keyref, const Trail& scope);
    bool enforceIds(bool withReferences);
    bool mayChoose(const Trail& referrer, const Tuple& values, bool hasOnePlace);
    bool referTo(const Tuple& values, const std::vector<Tuple>& keys);
    void addReferent(Node& scope, const Names& path, const Names& fields, const Tuple& values);

    const Grammar& m_grammar;
    Node m_root;
    Dice* m_dice;
    Reach m_reach = Reach::Forced;
    std::size_t m_made = 0;
    std::string m_doubt;
};

} // namespace espalier::oracle
