#include "project/kinds.h"

namespace espalier {
namespace {

constexpr std::size_t mostPanels = 8;

std::string kindTitle(std::string_view side, std::size_t index, const KindAccount& kind)
{
    return std::string(side) + " kind " + std::to_string(index + 1) +
           (kind.margin > 0 ? ", margin " + std::to_string(kind.margin) : "");
}

std::string ruleTitle(const RuleAccount& rule)
{
    return "rule " + rule.name + (rule.without.empty() ? "" : " without " + rule.without);
}

std::string printKind(std::string_view side, std::size_t index, const KindAccount& kind)
{
    std::string text = kindTitle(side, index, kind) + ": " + kind.outline + '\n';
    for (const ConstantAccount& constant : kind.constants)
        text += "  " + constant.name + " is " + constant.place + '\n';
    return text;
}

void addPanel(diagram::Diagram& all, const diagram::Diagram& part, std::string title)
{
    const std::string prefix = std::to_string(all.panels.size()) + ':';
    for (diagram::Node node : part.nodes) {
        node.id.insert(0, prefix);
        node.panel = all.panels.size();
        all.nodes.push_back(std::move(node));
    }
    for (diagram::Edge edge : part.edges) {
        edge.from.insert(0, prefix);
        edge.to.insert(0, prefix);
        all.edges.push_back(std::move(edge));
    }
    all.panels.push_back({std::move(title), diagram::Direction::Down});
}

} // namespace

std::string printKinds(const KindsAccount& account)
{
    std::string text = "In a kind, z1, z2, … are constants, <…> is a port, and ? marks what is written only if a rule "
                       "needs it.\n\n";
    for (std::size_t i = 0; i < account.target.size(); ++i)
        text += printKind("Target", i, account.target[i]);
    if (account.hasMoreKinds)
        text += "More kinds are made if a source needs them.\n";
    text += '\n';
    for (std::size_t i = 0; i < account.source.size(); ++i)
        text += printKind("Source", i, account.source[i]);
    return text;
}

std::string printPlan(const KindsAccount& account)
{
    std::string text = account.path.str() + '\n';
    for (std::size_t i = 0; i < account.target.size(); ++i) {
        text += '\n' + printKind("Target", i, account.target[i]);
        for (const RuleAccount& rule : account.target[i].rules) {
            text += "  Each firing of " + ruleTitle(rule) + " needs\n" + (rule.ways.empty() ? "       false\n" : "");
            for (const WayAccount& way : rule.ways)
                text += (&way == &rule.ways.front() ? "       " : "    or ") + way.clause + '\n';
        }
    }
    return account.hasMoreKinds ? text + "\nMore kinds are made if a source needs them.\n" : text;
}

diagram::Diagram drawKinds(const KindsAccount& account)
{
    diagram::Diagram all{.title = "Kinds", .panels = {}};
    for (std::size_t i = 0; i < account.target.size() && i < mostPanels; ++i)
        addPanel(all, account.target[i].picture, kindTitle("Target", i, account.target[i]));
    for (std::size_t i = 0; i < account.source.size() && i < mostPanels; ++i)
        addPanel(all, account.source[i].picture, kindTitle("Source", i, account.source[i]));
    all.panels.resize(std::max<std::size_t>(all.panels.size(), 1));
    return all;
}

diagram::Diagram drawPlan(const KindsAccount& account)
{
    diagram::Diagram all{.title = "Plan", .panels = {}};
    for (std::size_t i = 0; i < account.target.size(); ++i) {
        for (const RuleAccount& rule : account.target[i].rules) {
            for (const WayAccount& way : rule.ways) {
                if (all.panels.size() < mostPanels)
                    addPanel(all, way.picture,
                             kindTitle("Target", i, account.target[i]) + ", " + ruleTitle(rule) + ": " + way.clause);
            }
        }
    }
    all.panels.resize(std::max<std::size_t>(all.panels.size(), 1));
    return all;
}

} // namespace espalier
