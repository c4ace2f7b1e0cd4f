#include "learn/structure/templates.h"

#include "authoring/draft/terms.h"
#include "base/text_tools.h"
#include "learn/model/likeness.h"
#include "learn/model/totals.h"
#include "learn/structure/item_learner.h"
#include "learn/structure/item_printer.h"

namespace espalier::learn {
namespace {

/// An item, and the one source element that all its content comes from.
struct TemplateUse {
    Item* item = nullptr;
    const Selection* argument = nullptr;
};
using TemplateUses = std::vector<TemplateUse>;

const Selection* argumentOf(const Item& item)
{
    const std::vector<const Item*> items = itemsUnder(item);
    if (!item.isMade || item.value || item.call || missesOf(item) > 0 ||
        std::ranges::count_if(items, [](const Item* each) { return each->value.has_value(); }) < 2)
        return nullptr;
    const Place* common = nullptr;
    for (const Read& read : readsIn(item))
        common = commonAncestor(common, read.place);
    const auto& selections = item.scope->selections();
    const auto argument = std::ranges::find(selections, common, [](const Selection& each) { return each.path.place; });
    if (argument == selections.end() || !argument->path.isPlain || common->isAttribute() || !common->parent)
        return nullptr;
    for (std::size_t row = 0; row < item.nodes.size(); ++row) {
        if (item.nodes[row] && argument->nodes[row]->size() != 1)
            return nullptr;
    }
    return &*argument;
}

/// After the word that all the names end in: "party" for SellerParty and BuyerParty.
std::string templateNameFor(const TemplateUses& uses)
{
    const std::string& first = uses.front().item->target->step;
    const NameWords words = authoring::wordsOfName(first);
    const bool endAlike = !words.empty() && std::ranges::all_of(uses, [&](const TemplateUse& use) {
        return asciiLowered(use.item->target->step).ends_with(words.back());
    });
    return endAlike && words.back().size() > 4 ? authoring::nameAfter(words.back()) : briefNameAfter(first);
}

class TemplateFinder {
public:
    TemplateFinder(const schema::Schema& source, const schema::Schema& target, Definitions& definitions,
                   const Monitor& monitor)
        : m_source(source), m_target(target), m_definitions(definitions), m_monitor{.stop = monitor.stop}
    {
    }

    /// The outermost shapes first. Those inside them are then found in the template's own body.
    void share(Item& root)
    {
        std::set<std::string> tried;
        while (true) {
            std::vector<std::pair<std::string, TemplateUses>> shapes;
            collect(root, shapes);
            const auto next = std::ranges::find_if(
                shapes, [&](const auto& shape) { return shape.second.size() > 1 && tried.insert(shape.first).second; });
            if (next == shapes.end())
                return;
            attempt(next->second);
        }
    }

private:
    void collect(Item& parent, std::vector<std::pair<std::string, TemplateUses>>& shapes) const
    {
        for (Item& item : parent.children) {
            std::optional<std::string> key;
            if (const Selection* argument = argumentOf(item)) {
                key = shapeOf(item.target->declaration, argument->path.place->declaration);
                auto shape = std::ranges::find(shapes, *key, &std::pair<std::string, TemplateUses>::first);
                if (shape == shapes.end())
                    shape = shapes.insert(shape, {*key, {}});
                // A template cannot call itself.
                const auto holdsItem = [&](const TemplateUse& use) {
                    return std::ranges::count(itemsUnder(*use.item), &item) > 0;
                };
                if (std::ranges::none_of(shape->second, holdsItem))
                    shape->second.push_back({&item, argument});
            }
            collect(item, shapes);
        }
    }

    [[nodiscard]] std::string shapeOf(const authoring::OutlineNode& target, const authoring::OutlineNode& source) const
    {
        const bool isPlainValue = source.holdsValue() && !source.hasChildren;
        return std::to_string(m_target.elements[target.element].type) + ' ' +
               (isPlainValue ? source.valueType->builtin : std::to_string(m_source.elements[source.element].type));
    }

    void attempt(const TemplateUses& uses)
    {
        Nodes sources;
        Nodes targets;
        double costApart = 0;
        for (const auto& [item, argument] : uses) {
            costApart += costOf(*item);
            for (std::size_t row = 0; row < item->nodes.size(); ++row) {
                if (item->nodes[row]) {
                    sources.push_back(argument->nodes[row]->front());
                    targets.push_back(item->nodes[row]);
                }
            }
        }
        const Corpus source(sources);
        const Corpus target(targets);
        const NameWords words = authoring::wordsOfName(source.top().step);
        const std::string parameter = '$' + authoring::nameAfter(words.empty() ? source.top().step : words.back());
        Item body = learnItem(source, target, parameter, m_definitions, m_monitor);
        if (missesOf(body) > 0 || costOf(body) > costApart + 2)
            return;
        std::vector<Text> doubts;
        for (const Item* item : itemsUnder(body))
            std::ranges::copy(item->doubts, std::back_inserter(doubts));
        share(body);
        const std::string name =
            m_definitions.define("template", templateNameFor(uses), printTemplate(parameter, body));
        for (const auto& [item, argument] : uses) {
            item->call = Column{
                .text = name + '(' + valueOf(*argument).text + ')', .cost = costOf(*item), .reads = {argument->path}};
            item->children.clear();
            std::ranges::move(std::exchange(doubts, {}), std::back_inserter(item->doubts));
        }
    }

    const schema::Schema& m_source;
    const schema::Schema& m_target;
    Definitions& m_definitions;
    Monitor m_monitor;
};

} // namespace

void shareTemplates(Item& root, const schema::Schema& source, const schema::Schema& target, Definitions& definitions,
                    const Monitor& monitor)
{
    TemplateFinder(source, target, definitions, monitor).share(root);
}

} // namespace espalier::learn
