#include "learn/lesson.h"

#include "base/text_tools.h"
#include "learn/model/existing_rules.h"
#include "learn/model/likeness.h"
#include "learn/structure/item_learner.h"
#include "learn/structure/item_printer.h"
#include "learn/structure/proposals.h"
#include "learn/structure/templates.h"
#include "learn/suggestions.h"

namespace espalier::learn {

using authoring::Side;
using authoring::composing::Manuscript;

struct Lesson::Parts {
    explicit Parts(const CheckedProject& learned) : project(learned), definitions(learned.syntax()) {}

    void readExamples(const Monitor& monitor);
    void propose(const Item& item, const ExistingRules& rules, bool isInExistingRecord);
    void remarkOn(const Item& item);
    void writeRule(Manuscript& manuscript, const std::set<const Item*>& chosen) const;

    CheckedProject project;
    Corpus source;
    Corpus target;
    std::vector<std::string> results; ///< The file of each document of the target.
    Definitions definitions;
    Item root;

    /// The item of each proposal. Null for one in a record that a rule makes already, which is added to that rule.
    std::vector<const Item*> items;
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

void Lesson::Parts::propose(const Item& item, const ExistingRules& rules, bool isInExistingRecord)
{
    const authoring::OutlineNode& node = item.target->declaration;
    const bool exists = rules.makes(node.path);
    if (rules.feeds(node.path) && !node.holdsValue())
        return;
    isInExistingRecord = isInExistingRecord || (exists && node.repeats());
    if (!rules.feeds(node.path)) {
        remarkOn(item);
        std::optional<Suggestion> proposal = item.isMade && !(exists && !item.value) ? proposalFor(item) : std::nullopt;
        if (proposal && isInExistingRecord && !canBeDrawn(item)) {
            remarks.push_back(
                note("not-added", {project.file().string()},
                     text("%1 was learned, but cannot be added to the rule that makes its record", node.path),
                     text("remove that rule and learn again, or write it in the text")));
            return;
        }
        if (proposal) {
            proposal->item = items.size();
            items.push_back(isInExistingRecord ? nullptr : &item);
            proposals.push_back(std::move(*proposal));
        }
    }
    for (const Item& child : item.children)
        propose(child, rules, isInExistingRecord);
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
        remarks.push_back(note("open-choice", spanOf(**std::ranges::find_if(item.nodes, std::identity())),
                               text("%1: %2", item.target->declaration.path, doubt.str()),
                               text("check the rule, or add an example that settles it")));
    }
}

void Lesson::Parts::writeRule(Manuscript& manuscript, const std::set<const Item*>& chosen) const
{
    // Spelling a name declares its prefix, if it needs one.
    for (const auto& [side, corpus] : {std::pair(Side::Source, &source), std::pair(Side::Target, &target)}) {
        for (const Place* place : placesUnder(corpus->top()))
            manuscript.spell(side, place->declaration);
    }
    const language::SyntaxTree& syntax = manuscript.syntax();
    const std::string name = authoring::freeName(briefNameAfter(target.top().step), [&](const std::string& each) {
        return std::ranges::any_of(syntax.rules, [&](const auto& rule) { return rule.name.text == each; });
    });
    const std::string rule = printRule(name, root.scope->variables().front(), root, [&](const Item& item) {
        const bool isBare = !item.value && !item.call && !item.loop && item.children.empty();
        return isBare || std::ranges::any_of(itemsUnder(item), [&](const Item* each) { return chosen.contains(each); });
    });
    std::vector<std::string> statements = definitions.calledBy(rule);
    statements.push_back(rule);
    const std::size_t end = syntax.rules.empty() ? manuscript.splicer().headerEnd() : syntax.rules.back().range.end;
    manuscript.splicer().insertAfter(end, joined(statements, "\n\n"), true);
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
    parts->propose(parts->root, ExistingRules(project), false);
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
    std::set<const Item*> chosen;
    Suggestions drawn;
    for (const Suggestion& proposal : accepted) {
        if (const Item* item = m_parts->items.at(proposal.item.value()))
            chosen.insert(item);
        else
            drawn.push_back(proposal);
    }
    return authoring::composing::compose(project(), text("Accept learned connections"), [&](Manuscript& manuscript) {
        if (const std::size_t leftOut = connectAll(manuscript, drawn, {}, monitor).size(); leftOut > 0)
            manuscript.hint(text("Suggestions that could not be connected: %1.", leftOut));
        if (!chosen.empty())
            m_parts->writeRule(manuscript, chosen);
    });
}

} // namespace espalier::learn
