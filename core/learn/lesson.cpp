#include "learn/lesson.h"

#include "base/text_tools.h"
#include "learn/model/existing_rules.h"
#include "learn/model/likeness.h"
#include "learn/schema_location.h"
#include "learn/structure/grafting.h"
#include "learn/structure/item_learner.h"
#include "learn/structure/item_printer.h"
#include "learn/structure/proposals.h"
#include "learn/structure/templates.h"
#include "learn/suggestions.h"

namespace espalier::learn {

using authoring::Side;
using authoring::composing::Manuscript;

namespace {

/// Picks these items with those around them, and the bare elements in those.
ItemFilter leadingTo(const std::set<const Item*>& chosen)
{
    return [&chosen](const Item& item) {
        const bool isBare = !item.value && !item.call && !item.loop && item.children.empty();
        return isBare || std::ranges::any_of(itemsUnder(item), [&](const Item* each) { return chosen.contains(each); });
    };
}

} // namespace

struct Lesson::Parts {
    using Chain = std::vector<const Item*>; ///< From the root down to an item.

    /// How a proposal gets into the project.
    enum class Placing { InNewRule, Drawn, Grafted };

    explicit Parts(const CheckedProject& learned) : project(learned), definitions(learned.syntax()) {}

    void readExamples(const Monitor& monitor);
    void propose(Chain& chain, const ExistingRules& rules, Placing placing);
    void remarkOn(const Item& item);
    void declarePrefixes(Manuscript& manuscript) const;
    void addDefinitions(Manuscript& manuscript) const;
    void writeRule(Manuscript& manuscript, const ItemFilter& isWritten) const;

    CheckedProject project;
    Corpus source;
    Corpus target;
    std::vector<std::string> results; ///< The file of each document of the target.
    Definitions definitions;
    Item root;

    std::vector<std::pair<Chain, Placing>> items; ///< Of each proposal.
    Suggestions proposals;
    Diagnostics remarks;
};

void Lesson::Parts::readExamples(const Monitor& monitor)
{
    if (!project.mapping().source || !project.mapping().target)
        project.throwIfUnsound();
    if (!project.mapping().source || !project.mapping().target || project.syntax().tests.empty()) {
        throw Failure(error("no-example", {project.file().string()}, text("there is nothing to learn from"),
                            text("name a source and a target, and add a test with an input and the result to expect")));
    }
    authoring::SchemaNames names(project);
    for (const language::TestStatement& test : project.syntax().tests) {
        results.push_back(project.beside(test.expected).string());
        source.read(project.beside(test.input), names, Side::Source, project.readsExternalEntities(), monitor);
        target.read(results.back(), names, Side::Target, project.readsExternalEntities(), monitor);
    }
}

void Lesson::Parts::propose(Chain& chain, const ExistingRules& rules, Placing placing)
{
    const Item& item = *chain.back();
    const authoring::OutlineNode& node = item.target->declaration;
    const bool exists = rules.makes(node.path);
    if (rules.feeds(node.path) && !node.holdsValue())
        return;
    // What belongs in a record that a rule makes already is added to that rule.
    if (exists && node.repeats())
        placing = Placing::Drawn;
    if (!rules.feeds(node.path)) {
        remarkOn(item);
        const bool isNew = item.isMade && (!exists || item.value);
        if (isNew && placing == Placing::Drawn && !canBeDrawn(item))
            placing = Placing::Grafted;
        if (std::optional<Suggestion> proposal = isNew ? proposalFor(item) : std::nullopt) {
            proposal->item = items.size();
            items.emplace_back(chain, placing);
            proposals.push_back(std::move(*proposal));
        }
    }
    for (const Item& child : item.children) {
        chain.push_back(&child);
        propose(chain, rules, placing);
        chain.pop_back();
    }
}

void Lesson::Parts::remarkOn(const Item& item)
{
    std::vector<std::pair<const Place*, Nodes>> byPlace;
    for (const Node* node : item.unexplained) {
        const auto known = std::ranges::find(byPlace, node->place, &std::pair<const Place*, Nodes>::first);
        (known == byPlace.end() ? byPlace.emplace_back(node->place, Nodes()) : *known).second.push_back(node);
    }
    const auto spanOf = [this](const Node& node) { return Span{results[node.document], node.line}; };
    for (const auto& [place, nodes] : byPlace) {
        std::vector<std::string> values;
        for (const Node* node : nodes)
            values.push_back(inQuotes(node->value.value_or("")));
        remarks.push_back(
            warning("unexplained", spanOf(*nodes.front()),
                    text("nothing in the source explains %1: %2", place->declaration.path, listed(values)),
                    text("connect it, give it a param, or add examples that show where it comes from")));
    }
    for (const Text& doubt : item.doubts) {
        remarks.push_back(
            note("open-choice", spanOf(**std::ranges::find_if(item.nodes, std::identity())), doubt,
                 text("check the rule for %1, or add an example that settles it", item.target->declaration.path)));
    }
}

void Lesson::Parts::declarePrefixes(Manuscript& manuscript) const
{
    // Spelling a name declares its prefix, if it needs one.
    for (const auto& [side, corpus] : {std::pair(Side::Source, &source), std::pair(Side::Target, &target)}) {
        for (const Place* place : placesUnder(corpus->top()))
            manuscript.spell(side, place->declaration);
    }
    manuscript.commit();
}

/// The lookups and templates that the rules have come to call. They stand before the first rule that is new or changed.
void Lesson::Parts::addDefinitions(Manuscript& manuscript) const
{
    const language::SyntaxTree& syntax = manuscript.syntax();
    const std::vector<std::string> statements = definitions.calledBy(syntax.text);
    const auto first = std::ranges::find_if(syntax.rules, [&](const language::RuleStatement& rule) {
        return !definitions.calledBy(std::string(syntax.slice(rule.range))).empty();
    });
    if (first == syntax.rules.end())
        return;
    manuscript.splicer().insertAfter(first == syntax.rules.begin() ? manuscript.splicer().headerEnd()
                                                                   : std::prev(first)->range.end,
                                     joined(statements, "\n\n"), true);
    manuscript.commit();
}

void Lesson::Parts::writeRule(Manuscript& manuscript, const ItemFilter& isWritten) const
{
    const language::SyntaxTree& syntax = manuscript.syntax();
    const std::string name = authoring::freeName(briefNameAfter(target.top().step), [&](const std::string& each) {
        return std::ranges::any_of(syntax.rules, [&](const auto& rule) { return rule.name.text == each; });
    });
    const std::size_t end = syntax.rules.empty() ? manuscript.splicer().headerEnd() : syntax.rules.back().range.end;
    manuscript.splicer().insertAfter(end, printRule(name, root.scope->variables().front(), root, isWritten), true);
    manuscript.commit();
    manuscript.select(name);
}

Lesson::Lesson(const CheckedProject& project, const Monitor& monitor)
{
    const auto parts = std::make_shared<Parts>(project);
    parts->readExamples(monitor);
    const std::string variable =
        authoring::freeName(briefNameAfter(parts->source.top().step),
                            [&](const std::string& name) { return parts->definitions.isParameter(name); });
    parts->root = learnItem(parts->source, parts->target, '$' + variable, parts->definitions, monitor);
    shareTemplates(parts->root, project.mapping().source->schema(), project.mapping().target->schema(),
                   parts->definitions, monitor);
    Parts::Chain chain{&parts->root};
    parts->propose(chain, ExistingRules(project), Parts::Placing::InNewRule);
    monitor.progress(Stage::Chasing, 1);
    m_parts = parts;
}

const Suggestions& Lesson::proposals() const
{
    return m_parts->proposals;
}

const Diagnostics& Lesson::remarks() const
{
    return m_parts->remarks;
}

const CheckedProject& Lesson::project() const
{
    return m_parts->project;
}

std::vector<PlacedValue> Lesson::exampleValues() const
{
    std::vector<PlacedValue> values;
    for (const Node* node : valuesUnder(*m_parts->target.roots().front())) {
        std::string path;
        for (const Place* place = node->place; place; place = place->parent)
            path.insert(0, (place->isAttribute() ? "/@" : "/") +
                               std::string(xml::localPartOf(place->declaration.declaredName.local)));
        values.push_back({std::move(path), *node->value});
    }
    return values;
}

authoring::Change Lesson::accept(const Suggestions& accepted, const Monitor& monitor) const
{
    using Placing = Parts::Placing;
    std::set<const Item*> inNewRule;
    std::set<const Item*> inOldRules;
    for (const Suggestion& proposal : accepted) {
        const auto& [chain, placing] = m_parts->items.at(proposal.item.value());
        (placing == Placing::InNewRule ? inNewRule : inOldRules).insert(chain.back());
    }
    return authoring::composing::compose(project(), text("Accept learned connections"), [&](Manuscript& manuscript) {
        m_parts->declarePrefixes(manuscript);
        std::vector<Text> refusals;
        std::set<const Item*> grafted;
        for (const Suggestion& proposal : accepted) {
            const auto& [chain, placing] = m_parts->items.at(proposal.item.value());
            if (placing == Placing::InNewRule || grafted.contains(chain.back()))
                continue;
            if (placing == Placing::Drawn) {
                std::ranges::move(connectAll(manuscript, {proposal}, {}, monitor), std::back_inserter(refusals));
                continue;
            }
            try {
                const std::vector<const Item*> written = graft(manuscript, chain, leadingTo(inOldRules));
                grafted.insert(written.begin(), written.end());
            } catch (const authoring::Refusal& refusal) {
                refusals.push_back(refusal.why);
            }
        }
        if (!refusals.empty() && refusals.size() == accepted.size())
            authoring::refuse(refusals.front());
        if (!refusals.empty())
            manuscript.hint(text("Suggestions that could not be connected: %1.", refusals.size()));
        if (!inNewRule.empty())
            m_parts->writeRule(manuscript, leadingTo(inNewRule));
        m_parts->addDefinitions(manuscript);
        adoptSchemaLocation(manuscript, project());
    });
}

} // namespace espalier::learn
