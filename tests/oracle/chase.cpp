// The steps of the chase that the content models and the types ask for.
#include "oracle/chase.h"

#include "oracle/content.h"
#include "oracle/evaluation.h"
#include "oracle/undecidable.h"

#include <QString>

#include <algorithm>

namespace espalier::oracle {

Chase::Chase(const Grammar& grammar, Node start, Dice* dice)
    : m_grammar(grammar), m_root(std::move(start)), m_dice(dice)
{
    rank(m_root);
    // New nulls must differ from those that an earlier chase left.
    forEachNode(m_root, [](Node& node) {
        for (Value& token : node.tokens)
            token.text += token.isNull() ? "*" : "";
        if (node.value && node.value->isNull())
            node.value->text += "*";
    });
}

void Chase::rank(Node& tree)
{
    forEachNode(tree, [this](Node& node) { node.rank = ++m_made; });
}

void Chase::add(Node firing)
{
    rank(firing);
    forEachNode(firing, [this](Node& node) { node.firings = {m_made}; });
    m_root.keepsOrder |= firing.keepsOrder;
    std::ranges::move(firing.children, std::back_inserter(m_root.children));
}

void Chase::finish(Reach reach)
{
    for (int steps = 0; !step(reach).empty(); ++steps) {
        if (steps > 400)
            throw TooLarge();
    }
}

std::string Chase::step(Reach reach)
{
    for (const Reach each : {Reach::Forced, Reach::Defaults, Reach::Counts}) {
        m_reach = each;
        m_doubt.clear();
        if (std::string done = nextStep(); !done.empty() || each == reach)
            return done;
    }
    return {};
}

std::string Chase::nextStep()
{
    if (mergeNamesakes(m_root))
        return "one node where the schema or an identity allows one";
    if (fillValues(m_root))
        return "a value";
    const std::vector<Trail> elements = allElements();
    // A reference is judged last, since a merge may give it its referent.
    for (const bool refers : {false, true}) {
        for (const Constraint& constraint : m_grammar.constraints) {
            for (const Trail& scope : elements) {
                if (refers == (constraint.kind == Constraint::Kind::XsKeyref) &&
                    scope.back()->name == constraint.path.front() && (constraint.isInXsd() || scope.size() == 1) &&
                    (refers ? enforceKeyref(constraint, scope) : enforce(constraint, scope)))
                    return "the constraint on " + joinedBy(constraint.path, "/");
            }
        }
        if (enforceIds(refers))
            return "unique IDs for all references";
    }
    if (complete(m_root))
        return "what the schema requires";
    checkValues(m_root);
    return {};
}

Value Chase::freshNull()
{
    return Value::null(std::to_string(++m_made));
}

Node& Chase::addChild(Node& parent, const std::string& name, Node::Origin origin)
{
    return parent.children.emplace_back(Node{.name = name, .origin = origin, .rank = ++m_made});
}

void Chase::unify(Value one, Value other, Domain domain)
{
    if (one.isConstant() && other.isConstant()) {
        if (canonical(domain, one) != canonical(domain, other))
            throw NoSolution('"' + one.text + "\" is not \"" + other.text + '"');
        return;
    }
    if (one.isConstant() || (other.isNull() && isFromNew(one)))
        std::swap(one, other);
    forEachNode(m_root, [&](Node& node) {
        if (node.value == one)
            node.value = other;
        std::ranges::replace(node.tokens, one, other);
    });
}

void Chase::mergeSiblings(Node& parent, Node& first, Node& second)
{
    if (first.name != second.name)
        throw NoSolution(first.name + " is not " + second.name);
    if (first.value && second.value)
        unify(*first.value, *second.value, m_grammar.domainOf(parent.name, first.name));
    else if (second.value)
        first.value = second.value;
    first.origin = std::min(first.origin, second.origin);
    first.keepsOrder |= second.keepsOrder;
    first.firings.merge(second.firings);
    first.identities.merge(second.identities);
    std::ranges::move(second.tokens, std::back_inserter(first.tokens));
    if (!first.tokens.empty() && first.value && m_reach != Reach::Forced)
        throw LeftOpen("whether a default merges two nodes before a list of one is given a null");
    if (!first.tokens.empty()) // A list gets its value from tokens alone, so this is a null that nothing shares.
        first.value.reset();
    std::ranges::move(second.children, std::back_inserter(first.children));
    std::ranges::sort(first.children, {}, [](const Node& node) { return std::pair(node.origin, node.rank); });
    parent.children.erase(parent.children.begin() + (&second - parent.children.data()));
}

/// Merges the highest nodes in which the trails differ. Later steps get to the lower ones.
void Chase::mergeTowards(const Trail& one, const Trail& other)
{
    if (one.size() != other.size())
        throw NoSolution("one " + one.back()->name + " cannot be at two depths");
    const auto [first, second] = std::ranges::mismatch(one, other);
    mergeSiblings(**(first - 1), *std::min(*first, *second), *std::max(*first, *second));
}

bool Chase::mergeNamesakes(Node& node)
{
    bool hasMerged = false;
    for (std::size_t i = 0; i < node.children.size(); ++i) {
        Node& child = node.children[i];
        const bool isSingle = child.isAttribute() || m_grammar[node.name].model.most(child.name) == 1;
        if (!isSingle && child.identities.empty())
            continue;
        Node& first = *std::ranges::find_if(node.children, [&](const Node& other) {
            const auto isShared = [&](const Value& identity) { return other.identities.contains(identity); };
            return other.name == child.name && (isSingle || std::ranges::any_of(child.identities, isShared));
        });
        if (&first != &child) {
            mergeSiblings(node, first, child);
            hasMerged = true;
            --i;
        }
    }
    for (Node& child : node.children)
        hasMerged = mergeNamesakes(child) || hasMerged;
    return hasMerged;
}

bool Chase::fillValues(Node& node)
{
    const ElementRule& rule = m_grammar[node.name];
    bool hasFilled = false;
    for (Node& child : node.children) {
        if (child.name == "#text")
            continue;
        const AttributeRule* attribute = rule.attribute(child.name);
        const bool holdsText = attribute || m_grammar[child.name].content == ElementRule::Content::Text;
        if (holdsText && !child.value && child.tokens.empty()) {
            child.value = freshNull();
            hasFilled = true;
        }
        if (attribute && attribute->use == AttributeRule::Use::Fixed && child.value && child.value->isNull()) {
            unify(*child.value, Value::constant(attribute->preset), Domain::Untyped);
            hasFilled = true;
        }
        hasFilled = (!attribute && fillValues(child)) || hasFilled;
    }
    return hasFilled;
}

bool Chase::complete(Node& node)
{
    const ElementRule& rule = m_grammar[node.name];
    const std::size_t madeBefore = m_made;
    for (const AttributeRule& attribute : rule.attributes) {
        if (attribute.use == AttributeRule::Use::Required && !node.child(attribute.name))
            addChild(node, attribute.name, Node::Origin::Completion);
    }
    Census present = censusOf(node);
    for (const auto& [name, least] : leastCensus(rule.model, present).value_or(Census())) {
        for (int count = present[name]; count < (m_reach == Reach::Counts ? least : std::min(least, 1)); ++count)
            addChild(node, name, Node::Origin::Completion);
    }
    for (Node& child : node.children) {
        if (child.isElement())
            complete(child);
    }
    return m_made > madeBefore;
}

Node* Chase::overfullElement()
{
    for (const Trail& trail : allElements()) {
        if (!leastCensus(m_grammar[trail.back()->name].model, censusOf(*trail.back())))
            return trail.back();
    }
    return nullptr;
}

void Chase::share(std::size_t one, std::size_t other)
{
    Node& parent = *overfullElement();
    mergeSiblings(parent, parent.children[one], parent.children[other]);
}

void Chase::checkValues(const Node& node) const
{
    const auto check = [](const Node& holder, Type type) {
        if (holder.value && holder.value->isConstant() && !accepts(type, holder.value->text)) {
            if (accepts(type, QString::fromStdString(holder.value->text).simplified().toStdString()))
                throw LeftOpen("a value is of its type only without its spaces");
            throw NoSolution(holder.name + " cannot be " + holder.value->text);
        }
        for (const Value& token : holder.tokens) {
            if (token.isConstant() && (!accepts(Type::Token, token.text) || !accepts(type, token.text)))
                throw NoSolution(holder.name + " cannot have " + token.text);
        }
    };
    const ElementRule& rule = m_grammar[node.name];
    Census oneOfEach = censusOf(node);
    for (auto& [name, count] : oneOfEach)
        count = 1;
    if (!leastCensus(rule.model, oneOfEach))
        throw NoSolution(node.name + " cannot hold " + joinedBy(node.word(), ", "));
    check(node, rule.type);
    for (const Node& child : node.children) {
        if (child.isElement()) {
            checkValues(child);
        } else if (const AttributeRule* attribute = rule.attribute(child.name)) {
            check(child, attribute->type);
            if (attribute->use == AttributeRule::Use::Fixed && child.value != Value::constant(attribute->preset))
                throw NoSolution(child.name + " is fixed");
        }
    }
}

} // namespace espalier::oracle
