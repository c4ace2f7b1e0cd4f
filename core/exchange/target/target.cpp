#include "exchange/target/target.h"

#include "base/text_tools.h"
#include "exchange/target/constraints.h"

#include <algorithm>
#include <set>

namespace espalier::exchange {
namespace {

using ir::Emit;
using ir::EmitTree;
using ir::NodeId;

bool isList(const Place& place)
{
    return place.value->item ||
           (!place.value->isSingleToken() && place.value->primitive == "string" && place.value->enumeration.empty());
}

[[noreturn]] void refuse(const Emit& step, Text what, Text remedy)
{
    throw Failure(error("not-supported", step.where, std::move(what), std::move(remedy)));
}

std::vector<PlaceId> placeSteps(const EmitTree& pattern, TargetTree& tree)
{
    std::vector<PlaceId> places(pattern.nodes.size(), TargetTree::root);
    for (NodeId id = 1; id < pattern.nodes.size(); ++id) {
        const Emit& step = pattern.nodes[id];
        if (step.kind == Emit::Kind::Copy)
            refuse(step, text("the tables of a copy follow the paths that a document has"),
                   text("add a line such as: document \"sample.xml\""));
        if (step.kind != Emit::Kind::Node)
            places[id] = step.kind == Emit::Kind::Text ? tree.giveTexts(places[step.parent]) : places[step.parent];
        else if (step.parent != EmitTree::document)
            places[id] = tree.give(places[step.parent], nameOf(step), step.isAttribute);
        if (step.isUnindented)
            tree.keepUnindented(places[id]);
        if (const Place& own = tree[places[id]];
            own.kind == Place::Kind::Element && places[id] != TargetTree::root && tree[own.parent].isFixed) {
            refuse(step,
                   text("the schema fixes %1 as %2, so it cannot hold %3", tree[own.parent].name.local,
                        inQuotes(*tree[own.parent].defaultValue), own.name.local),
                   text("leave it out of the rule"));
        }
        if (!step.value)
            continue;
        if (!tree[places[id]].value)
            refuse(step, text("%1 holds no text, so a rule cannot give it a value", step.spelling),
                   text("give the value to one of its children or attributes"));
        const auto isElement = [&](NodeId child) {
            return !pattern.nodes[child].isAttribute && pattern.nodes[child].kind != Emit::Kind::Value;
        };
        if (!step.value->isToken && std::ranges::any_of(step.children, isElement))
            refuse(step,
                   text("the value of %1 is all the text under it, so giving it child elements too is not supported",
                        step.spelling),
                   text("give it either the text or the elements"));
        tree.giveValue(places[id]);
        if (step.value->isToken && isList(tree[places[id]]))
            tree.giveTokens(places[id]);
    }
    return places;
}

/// A null that stands for a whole list would have to be written, wherever else it is, with the tokens of this place.
void refuseNullsWithTokens(const ir::Program& mapping, const Target& target)
{
    std::set<PlaceId> withTokens;
    for (const bool isSecondPass : {false, true}) {
        for (std::size_t rule = 0; rule < mapping.rules.size(); ++rule) {
            for (NodeId id = 1; id < mapping.rules[rule].to.nodes.size(); ++id) {
                const Emit& step = mapping.rules[rule].to.nodes[id];
                const PlaceId place = target.stepPlaces[rule][id];
                if (!step.value)
                    continue;
                if (target.valuePlace(place, *step.value) != place)
                    withTokens.insert(place);
                else if (isSecondPass && withTokens.contains(place) && step.value->term.mayBeNull)
                    refuse(
                        step,
                        text("%1 gets tokens with \"has\", so giving it an invented value as a whole is not supported",
                             step.spelling),
                        text("write \"has\" here too"));
            }
        }
    }
}

/// The names of a DTD keep their prefixes, and its xmlns attributes are the only way to bind them.
void declarePrefixes(const ir::Program& mapping, TargetTree& tree)
{
    for (const PlaceId place : tree.schema().usesNamespaces ? std::vector<PlaceId>() : tree.subtree(TargetTree::root)) {
        const auto bound = mapping.namespaces.find(std::string(xml::prefixOf(tree[place].name.local)));
        if (bound != mapping.namespaces.end())
            tree.declarePrefixOf(place, bound->second);
    }
}

} // namespace

xml::Name nameOf(const ir::Node& step)
{
    return {step.name.uri.value_or(""), step.name.local.value_or("")};
}

bool isFed(const ir::Node& step)
{
    return step.value && !step.value->term.mayBeNull && !step.value->term.variables().empty();
}

Target::Target(const ir::Program& mapping) : tree(*mapping.target)
{
    for (const ir::Rule& rule : mapping.rules) {
        stepPlaces.push_back(placeSteps(rule.to, tree));
        for (NodeId id = 1; id < rule.to.nodes.size(); ++id) {
            const Emit& step = rule.to.nodes[id];
            if (isFed(step))
                fedPlaces.insert(stepPlaces.back()[id]);
            else if (step.valueVariable() &&
                     std::ranges::count(rule.to.nodes, step.valueVariable(), &Emit::valueVariable) > 1)
                tree.giveSharedNulls(stepPlaces.back()[id]);
        }
    }
    refuseNullsWithTokens(mapping, *this);
    bindConstraints(mapping, *this);
    declarePrefixes(mapping, tree);
    tree.layOut();
    for (PlaceId place = 0; place < tree.size(); ++place) {
        if (tree[place].kind == Place::Kind::Element)
            contents.try_emplace(place, tree, place);
    }
}

std::set<PlaceId> Target::identifyingPlaces() const
{
    std::vector<const Identity*> identities;
    for (const Identity& key : keys)
        identities.push_back(&key);
    for (const Reference& reference : references)
        identities.push_back(&reference.referrers);
    std::set<PlaceId> fields;
    for (const Identity* identity : identities) {
        for (const Selection& selection : identity->selections) {
            for (const std::vector<PlaceId>& holders : selection.fields)
                fields.insert(holders.begin(), holders.end());
        }
    }
    return fields;
}

bool Target::isNillable(PlaceId place) const
{
    const Place& own = tree[place];
    const std::vector<schema::Element>& elements = tree.schema().elements;
    const auto allowsNil = [&](schema::ElementId id) { return elements[id].nillable && !elements[id].fixed; };
    return own.kind == Place::Kind::Element && !own.tokens && allowsNil(own.element) &&
           std::ranges::all_of(elements[own.element].variants, allowsNil);
}

PlaceId Target::valuePlace(PlaceId place, const ir::NodeValue& test) const
{
    return test.isToken ? tree[place].tokens.value_or(place) : place;
}

} // namespace espalier::exchange
