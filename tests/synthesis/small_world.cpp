#include "synthesis/small_world.h"

#include <algorithm>
#include <set>

namespace espalier::oracle {
namespace {

using StepAxis = TargetStep::Axis;

const Names smallNames{"a", "b", "c"};

Particle smallParticle(Dice& dice, const Names& names, int depth)
{
    Particle particle{.kind = Particle::Kind::Element, .element = dice.pick(names)};
    if (depth == 0 || (depth == 1 && dice.percent(30))) {
        particle = {.kind = dice.percent(60) ? Particle::Kind::Sequence : Particle::Kind::Choice};
        for (int parts = dice.between(depth == 0 ? 1 : 2, depth == 0 ? 3 : 2); parts > 0; --parts)
            particle.parts.push_back(smallParticle(dice, names, depth + 1));
    }
    if (dice.percent(depth == 0 ? 15 : 45)) {
        particle.min = dice.percent(75) ? 0 : 1;
        particle.max = particle.min == 0 && dice.percent(50) ? 1 : unbounded;
    }
    return particle;
}

TargetRule smallRule(Dice& dice, const Grammar& target)
{
    TargetRule rule;
    for (int id = 0, count = dice.between(2, 4); id < count; ++id) {
        TargetStep step{.parent = id - 1 - static_cast<int>(dice.percent(25) && id > 1)};
        const bool mayFollow = step.parent > 0 || (step.parent == 0 && rule.steps[0].axis == StepAxis::Descendant);
        step.axis = mayFollow && dice.percent(35) ? dice.pick<StepAxis>({StepAxis::Next, StepAxis::Later})
                    : dice.percent(30)            ? StepAxis::Descendant
                                                  : StepAxis::Child;
        const std::string parent = id == 0 ? "*" : rule.steps[static_cast<std::size_t>(step.parent)].name;
        const Names children = parent == "*" ? Names() : target[parent].model.names();
        step.name = id == 0 && step.axis == StepAxis::Child             ? "r"
                    : dice.percent(20)                                  ? "*"
                    : step.axis == StepAxis::Child && !children.empty() ? dice.pick(children)
                                                                        : dice.pick(smallNames);
        if (step.name != "r" && dice.percent(80))
            step.term = dice.pick<std::string>({"$x", "$x", "$x", "$y", "$y", "$z", "$z", "$w", "1"});
        rule.steps.push_back(step);
    }
    if (rule.steps.size() > 2 && dice.percent(20)) {
        rule.steps.back().isShared = true;
        rule.steps.push_back({0, StepAxis::Descendant, "*", dice.pick<std::string>({"", "$y"}), true});
    }
    if (std::ranges::count(rule.steps, "$z", &TargetStep::term) > 0 && dice.percent(50)) {
        const bool hasOther = std::ranges::count(rule.steps, "$w", &TargetStep::term) > 0;
        rule.unequal.push_back({"$z", hasOther ? "$w" : dice.pick<std::string>({"$x", "$y", "1"})});
    }
    return rule;
}

std::string writtenTerm(const std::string& term)
{
    return term.starts_with('$') ? term : '"' + term + '"';
}

/// A step with what is under it. What follows it is written after it, with the step again for a second follower.
std::string writtenStep(const TargetRule& rule, int id, Names& siblings)
{
    const TargetStep& step = rule.steps[static_cast<std::size_t>(id)];
    const std::string head = step.name + (step.isShared ? " as $shared" : " as $n" + std::to_string(id));
    const std::string lead = step.axis == StepAxis::Descendant ? "//" : "";
    Names items;
    if (!step.term.empty())
        items.push_back("@v = " + writtenTerm(step.term));
    std::string tail;
    for (int other = id + 1; other < static_cast<int>(rule.steps.size()); ++other) {
        const TargetStep& next = rule.steps[static_cast<std::size_t>(other)];
        if (next.parent != id)
            continue;
        if (next.axis <= StepAxis::Descendant) {
            const std::string item = writtenStep(rule, other, items);
            items.push_back(item);
            continue;
        }
        const std::string follower = (next.axis == StepAxis::Next ? " + " : " ~ ") + writtenStep(rule, other, siblings);
        if (tail.empty())
            tail = follower;
        else
            siblings.push_back("//" + head + follower);
    }
    const std::string plain = step.isShared || !siblings.empty() ? head : step.name;
    return lead + plain + (items.empty() ? "" : '[' + joinedBy(items, ", ") + ']') + tail;
}

/// The elements of a tree in document order.
struct FlatTree {
    explicit FlatTree(const Node& root) { add(root, -1); }

    void add(const Node& node, int parent)
    {
        const int own = static_cast<int>(names.size());
        names.push_back(node.name);
        values.push_back(node.child("@v") ? node.child("@v")->content().text : "");
        parents.push_back(parent);
        ends.push_back(0);
        for (const Node& child : node.children) {
            if (child.isElement())
                add(child, own);
        }
        ends[static_cast<std::size_t>(own)] = static_cast<int>(names.size());
    }

    [[nodiscard]] bool relates(int from, StepAxis axis, int to) const
    {
        const int parent = parents[static_cast<std::size_t>(to)];
        if (from < 0)
            return axis == StepAxis::Descendant || to == 0;
        const int end = ends[static_cast<std::size_t>(from)];
        if (axis <= StepAxis::Descendant)
            return axis == StepAxis::Child ? parent == from : from < to && to < end;
        return parent == parents[static_cast<std::size_t>(from)] && (axis == StepAxis::Next ? to == end : to > from);
    }

    Names names;
    Names values;
    std::vector<int> parents;
    std::vector<int> ends;
};

using Placement = std::vector<int>;

/// Each way to put the steps on elements, whatever their values are.
void collectPlacements(const TargetRule& rule, const FlatTree& tree, Placement& placed, std::vector<Placement>& all)
{
    if (placed.size() == rule.steps.size())
        return all.push_back(placed);
    const TargetStep& step = rule.steps[placed.size()];
    const auto first =
        static_cast<std::size_t>(std::ranges::find_if(rule.steps, &TargetStep::isShared) - rule.steps.begin());
    for (int node = 0; node < static_cast<int>(tree.names.size()); ++node) {
        if ((step.name != "*" && step.name != tree.names[static_cast<std::size_t>(node)]) ||
            !tree.relates(step.parent < 0 ? -1 : placed[static_cast<std::size_t>(step.parent)], step.axis, node) ||
            (step.isShared && first < placed.size() && placed[first] != node))
            continue;
        placed.push_back(node);
        collectPlacements(rule, tree, placed, all);
        placed.pop_back();
    }
}

std::vector<Placement> placementsOf(const TargetRule& rule, const FlatTree& tree)
{
    std::vector<Placement> all;
    Placement placed;
    collectPlacements(rule, tree, placed, all);
    return all;
}

using Terms = std::map<std::string, std::string>;

/// Gives values to elements and variables that have none yet. Returns whether all then agree.
bool unifies(const TargetRule& rule, const Placement& placed, Terms terms, Names& values)
{
    for (std::size_t id = 0; id < placed.size(); ++id) {
        if (rule.steps[id].term.empty())
            continue;
        std::string& value = values[static_cast<std::size_t>(placed[id])];
        const std::string& wanted = terms.try_emplace(rule.steps[id].term, value).first->second;
        if (!value.empty() && value != wanted)
            return false;
        value = wanted;
    }
    return std::ranges::none_of(rule.unequal, [&](const auto& pair) { return terms[pair[0]] == terms[pair[1]]; });
}

/// All sequences of valid trees with exactly so many elements.
class TreeCatalogue {
public:
    explicit TreeCatalogue(const Grammar& grammar) : m_grammar(grammar) {}

    const std::vector<Node>& trees(const std::string& name, std::size_t size)
    {
        const auto [known, isNew] = m_trees.try_emplace({name, size});
        if (isNew) {
            Node node{name};
            grow(node, size - 1, known->second);
        }
        return known->second;
    }

private:
    void grow(Node& node, std::size_t left, std::vector<Node>& found)
    {
        const Particle& model = m_grammar[node.name].model;
        if (left == 0 && model.matches(node.word()))
            found.push_back(node);
        const Names mentioned = model.names();
        for (const std::string& name : std::set(mentioned.begin(), mentioned.end())) {
            for (std::size_t size = 1; size <= left && std::ranges::count(node.word(), name) < model.most(name);
                 ++size) {
                for (const Node& child : trees(name, size)) {
                    node.children.push_back(child);
                    grow(node, left - size, found);
                    node.children.pop_back();
                }
            }
        }
    }

    const Grammar& m_grammar;
    std::map<std::pair<std::string, std::size_t>, std::vector<Node>> m_trees;
};

/// The values that the elements can have once the firing is matched too.
std::set<Names> afterFiring(const std::set<Names>& states, const TargetRule& rule,
                            const std::vector<Placement>& placements, const std::array<std::string, 2>& pair)
{
    const auto domainOf = [&](const char* variable) {
        return std::ranges::count(rule.steps, variable, &TargetStep::term) > 0 ? Names{"1", "2", "3", "m", "n"}
                                                                               : Names{"m"};
    };
    std::set<Names> next;
    for (const std::string& z : domainOf("$z")) {
        for (const std::string& w : domainOf("$w")) {
            const Terms terms{{"1", "1"}, {"$x", pair[0]}, {"$y", pair[1]}, {"$z", z}, {"$w", w}};
            for (const Placement& placed : placements) {
                for (Names values : states) {
                    if (unifies(rule, placed, terms, values))
                        next.insert(std::move(values));
                }
            }
        }
    }
    return next;
}

} // namespace

SmallWorld::SmallWorld(unsigned seed)
{
    Dice dice(seed);
    const bool isRecursive = dice.percent(50);
    for (const std::string name : {"r", "a", "b", "c"}) {
        ElementRule element{.name = name, .attributes = {{"@v", Type::String, AttributeRule::Use::Required}}};
        const Names names = name == "r" || isRecursive ? smallNames : name == "a" ? Names{"b", "c"} : Names{"c"};
        if (name == "r" || (name != "c" && dice.percent(75))) {
            element.content = ElementRule::Content::Elements;
            element.model = smallParticle(dice, names, 0);
        }
        target.elements.push_back(std::move(element));
    }
    for (int count = dice.percent(30) ? 2 : 1; count > 0; --count)
        rules.push_back(smallRule(dice, target));
    hasOneX = dice.percent(25);
    for (int count = dice.between(1, 3); count > 0; --count)
        pairs.push_back({hasOneX ? "2" : std::to_string(dice.between(1, 3)), std::to_string(dice.between(1, 3))});
}

std::string SmallWorld::projectText() const
{
    std::string text = "espalier 1\nsource \"source.xml\"\ntarget \"target.dtd\" root r\n";
    for (const TargetRule& rule : rules) {
        Names paths;
        const std::string path = writtenStep(rule, 0, paths);
        paths.push_back(path.starts_with('/') ? path : '/' + path);
        Names conditions;
        for (const auto& [one, other] : rule.unequal)
            conditions.push_back(one + " != " + writtenTerm(other));
        text += "rule r" + std::to_string(&rule - rules.data()) +
                (hasOneX ? " { from /s[@x = $x, t/@y = $y] to " : " { from /s/t[@x = $x, @y = $y] to ") +
                joinedBy(paths, ", ") + (conditions.empty() ? "" : " where " + joinedBy(conditions, " and ")) + " }\n";
    }
    return text + "query values { select $v from //" + target.root().model.names().front() + "/@v = $v }\n";
}

std::string SmallWorld::sourceText() const
{
    std::string text = "<!DOCTYPE s [<!ELEMENT s (t*)><!ATTLIST s x CDATA #REQUIRED><!ELEMENT t EMPTY>"
                       "<!ATTLIST t x CDATA #REQUIRED y CDATA #REQUIRED>]><s x='2'>";
    for (const auto& [x, y] : pairs)
        text += "<t x='" + x + "' y='" + y + "'/>";
    return text + "</s>";
}

bool SmallWorld::isValid(const Node& root) const
{
    bool valid = root.name == "r";
    forEachNode(root, [&](const Node& node) {
        valid = valid && (!node.isElement() || (node.child("@v") && target[node.name].model.matches(node.word())));
    });
    return valid;
}

bool SmallWorld::isSatisfiedBy(const Node& root) const
{
    FlatTree tree(root);
    return std::ranges::all_of(rules, [&](const TargetRule& rule) {
        const std::vector<Placement> placements = placementsOf(rule, tree);
        return std::ranges::all_of(pairs, [&](const auto& pair) {
            return std::ranges::any_of(placements, [&](const Placement& placed) {
                return unifies(rule, placed, {{"1", "1"}, {"$x", pair[0]}, {"$y", pair[1]}}, tree.values);
            });
        });
    });
}

void SmallWorld::forEachSolution(std::size_t mostElements, const std::function<void(const Node&)>& visit) const
{
    TreeCatalogue catalogue(target);
    for (std::size_t size = 1; size <= mostElements; ++size) {
        for (const Node& shape : catalogue.trees("r", size)) {
            const FlatTree tree(shape);
            std::set<Names> states{tree.values};
            for (const TargetRule& rule : rules) {
                const std::vector<Placement> placements = placementsOf(rule, tree);
                for (const auto& pair : pairs)
                    states = afterFiring(states, rule, placements, pair);
            }
            for (const Names& values : states) {
                Node solution = shape;
                auto value = values.begin();
                forEachNode(solution, [&](Node& node) {
                    if (node.isElement())
                        node.children.push_back({"@v", Value::constant(*value++)});
                });
                visit(solution);
            }
        }
    }
}

} // namespace espalier::oracle
