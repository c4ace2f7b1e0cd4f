#include "oracle/siblings.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

bool isFieldOf(Constraint::Kind kind, const Grammar& grammar, const Node& parent, const std::string& field)
{
    return std::ranges::any_of(grammar.constraints, [&](const Constraint& constraint) {
        return constraint.kind == kind && constraint.path.back() == parent.name &&
               (std::ranges::count(constraint.fields, field) > 0 || constraint.subject == field);
    });
}

/// Whether the element would be as valid without one or two of the children that the chase did not make.
bool hasNeedlessChild(const Node& node, const Originals& originals, const Grammar& grammar)
{
    const ElementRule& rule = grammar[node.name];
    std::vector<const Node*> added;
    for (const Node& child : node.children) {
        if (originals.contains(&child) || isFieldOf(Constraint::Kind::XsKey, grammar, node, child.name))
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

/// What one firing gave to a group, and no other has a share in.
struct Gift {
    Names word;
    std::vector<std::ptrdiff_t> positions; ///< Among all children of the group.
};

bool makesWholeRounds(Names word, const Particle& group)
{
    const Names names = group.names();
    std::ranges::sort(word, {}, [&](const std::string& name) { return std::ranges::find(names, name); });
    return group.matches(word);
}

/// In a group that repeats without limit, a firing's whole rounds stay together. If all are whole, they keep their
/// order.
std::string faultInRounds(const Node& node, const Originals& originals, const Particle& group)
{
    const Names names = group.names();
    std::map<std::size_t, Gift> gifts;
    Names word;
    for (const Node& child : node.children) {
        if (std::ranges::count(names, child.name) == 0)
            continue;
        const std::set<std::size_t> firings =
            originals.contains(&child) ? originals.at(&child)->firings : std::set<std::size_t>();
        if (firings.size() > 1)
            return {};
        if (!firings.empty()) {
            gifts[*firings.begin()].word.push_back(child.name);
            gifts[*firings.begin()].positions.push_back(std::ssize(word));
        }
        word.push_back(child.name);
    }
    const Particle round{group.kind, group.element, group.parts};
    std::vector<std::ptrdiff_t> positions;
    for (const auto& [firing, gift] : gifts) {
        if (!makesWholeRounds(gift.word, group))
            continue;
        const Names stretch(word.begin() + gift.positions.front(), word.begin() + gift.positions.back() + 1);
        if (round.kind == Particle::Kind::Sequence && makesWholeRounds(gift.word, round) && !round.matches(stretch) &&
            !(stretch == gift.word && group.matches(stretch)))
            return "what a firing gave to a repeated group is not together";
        std::ranges::copy(gift.positions, std::back_inserter(positions));
    }
    return positions.size() == word.size() && !std::ranges::is_sorted(positions)
               ? "siblings are not in the order of the firings"
               : "";
}

/// Calls `visit` for each outermost particle that repeats without limit, unless its names are mentioned elsewhere too.
template <typename Visit>
void forEachRepeatedGroup(const Particle& particle, const Names& mentions, const Visit& visit)
{
    if (particle.max != unbounded) {
        for (const Particle& part : particle.parts)
            forEachRepeatedGroup(part, mentions, visit);
    } else if (std::ranges::all_of(particle.names(),
                                   [&](const std::string& name) { return std::ranges::count(mentions, name) == 1; })) {
        visit(particle);
    }
}

/// The names of the children that are elements or text.
Names contentOf(const Node& element)
{
    Names names;
    for (const Node& child : element.children) {
        if (!child.isAttribute())
            names.push_back(child.name);
    }
    return names;
}

/// What loops and copies give stands in their order, if the content model allows that.
bool losesOrder(const Node& node, const Node& original, const Particle& model)
{
    const bool isAllGiven = std::ranges::all_of(
        original.children, [](const Node& child) { return child.isAttribute() || child.origin == Node::Origin::Rule; });
    return original.keepsOrder && !original.value && isAllGiven && model.matches(original.word()) &&
           contentOf(node) != contentOf(original);
}

} // namespace

std::string faultAmongSiblings(const Node& solution, const Originals& originals, const Grammar& grammar)
{
    std::string fault;
    forEachNode(solution, [&](const Node& node) {
        if (!node.isElement())
            return;
        const Particle& model = grammar[node.name].model;
        if (originals.contains(&node) && losesOrder(node, *originals.at(&node), model))
            fault = "the children are not in the order of their loop or their original";
        if (hasNeedlessChild(node, originals, grammar))
            fault = "something needless was added";
        forEachRepeatedGroup(model, model.names(), [&](const Particle& group) {
            fault = fault.empty() ? faultInRounds(node, originals, group) : fault;
        });
    });
    return fault;
}

bool choiceHasEffects(const Node& solution, const Originals& originals, const Grammar& grammar)
{
    const auto isRead = [&](const Node& owner, const std::string& field) {
        return isFieldOf(Constraint::Kind::XsKeyref, grammar, owner, field) ||
               isFieldOf(Constraint::Kind::Dependency, grammar, owner, field);
    };
    return std::ranges::any_of(solution.children, [&](const Node& child) {
        if (child.name == "#text")
            return false;
        const Type type = grammar.typeOf(solution.name, child.name);
        return (!originals.contains(&child) &&
                (type == Type::IdRef || type == Type::IdRefs || isRead(solution, child.name) || isRead(child, "."))) ||
               choiceHasEffects(child, originals, grammar);
    });
}

} // namespace espalier::oracle
