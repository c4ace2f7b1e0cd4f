#include "authoring/misfits.h"

#include "authoring/composing/connector.h"
#include "authoring/model/diff.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

constexpr std::size_t deepestPlace = 3;
constexpr std::size_t mostPlaces = 8;

/// From 0 to 1. It goes by letters, as a new version abbreviates differently: AdmstnZn and AdmstnZone.
double sharedLetters(const std::string& first, const std::string& second)
{
    const std::string one = asciiLowered(first);
    const std::string other = asciiLowered(second);
    const auto lettersOf = [](std::string_view name) {
        std::vector<std::string_view> letters;
        for (std::size_t i = 0; i < name.size(); ++i)
            letters.push_back(name.substr(i, 1));
        return letters;
    };
    const std::size_t common = commonWords(lettersOf(one), lettersOf(other)).size() - 1;
    return 2.0 * static_cast<double>(common) / static_cast<double>(one.size() + other.size());
}

class PlaceFinder {
public:
    PlaceFinder(const SchemaNames& schemas, OutlineNode source) : m_schemas(schemas), m_source(std::move(source)) {}

    Places findIn(const NodePath& parent)
    {
        const std::vector<OutlineNode> siblings = m_schemas.outline(Side::Source).children(parentOf(m_source.path));
        for (const OutlineNode& child : m_schemas.outline(Side::Target).children(parent)) {
            const bool isOwn = child.name == m_source.name;
            if (isOwn || std::ranges::count(siblings, child.name, &OutlineNode::name) == 0)
                visit(child, {}, isOwn ? 1 : 0, 1);
        }
        std::ranges::stable_sort(m_found, std::greater(), &std::pair<double, NodePath>::first);
        m_found.resize(std::min(m_found.size(), mostPlaces));
        const auto scoreOf = [this](std::size_t rank) { return rank < m_found.size() ? m_found[rank].first : 0.0; };
        Places places{.isFirstLikely = scoreOf(0) >= 0.3 && scoreOf(0) - scoreOf(1) >= 0.05};
        for (const auto& [score, path] : m_found)
            places.paths.push_back(path);
        return places;
    }

private:
    void visit(const OutlineNode& node, const std::string& above, double bonus, std::size_t depth)
    {
        if (node.kind == OutlineNode::Kind::Wildcard)
            return;
        if (node.holdsValue() == m_source.holdsValue()) {
            const double name =
                std::max(sharedLetters(m_source.name, node.name), sharedLetters(m_source.name, above + node.name));
            const bool isPlainText =
                node.valueType && (node.valueType->isOfDtd || node.typeName == "text" || node.typeName == "string");
            const bool hasSameType = !isPlainText && !node.typeName.empty() && node.typeName == m_source.typeName;
            m_found.emplace_back(bonus + name + (hasSameType ? 0.25 : 0) - 0.1 * static_cast<double>(depth), node.path);
        }
        if (depth < deepestPlace && !node.holdsValue()) {
            for (const OutlineNode& child : m_schemas.outline(Side::Target).children(node))
                visit(child, above + node.name, bonus, depth + 1);
        }
    }

    const SchemaNames& m_schemas;
    OutlineNode m_source;
    std::vector<std::pair<double, NodePath>> m_found;
};

/// The node of a path in a message, whose prefixes the project need not bind.
NodePath nodeNamed(const Resolver& resolver, const std::string& path)
{
    NodePath node;
    for (const std::string& step : stepsOf(path)) {
        std::optional<OutlineNode> next = resolver.resolve(node, language::Axis::Child, step);
        if (!next)
            next = resolver.resolve(node, language::Axis::Child,
                                    (step.starts_with('@') ? "@" : "") + step.substr(step.find_last_of("@:") + 1));
        if (!next || step == "*")
            return {};
        node = next->path;
    }
    return node;
}

} // namespace

std::vector<Misfit> misfitsOf(const CheckedProject& project)
{
    constexpr std::string_view ownText = "/text()";
    const SchemaNames schemas(project);
    std::vector<Misfit> misfits;
    for (const Diagnostic& problem : project.diagnostics()) {
        const std::vector<std::string>& paths = problem.what.arguments;
        if (problem.code != "no-place" || problem.remedy.arguments.empty() || paths.size() != 2)
            continue;
        // An element whose text has no place is settled as a whole, with its attributes.
        const bool isText = paths[0].ends_with(ownText);
        const Misfit misfit{nodeNamed(schemas.resolver(Side::Source), isText ? parentOf(paths[0]) : paths[0]),
                            nodeNamed(schemas.resolver(Side::Target), isText ? parentOf(paths[1]) : paths[1])};
        if (misfit.source.empty() || misfit.parent.empty())
            continue;
        std::erase_if(misfits, [&](const Misfit& each) { return isWithin(each.source, misfit.source); });
        if (std::ranges::none_of(misfits, [&](const Misfit& each) { return isWithin(misfit.source, each.source); }))
            misfits.push_back(misfit);
    }
    return misfits;
}

Places placesFor(const CheckedProject& project, const Misfit& misfit)
{
    const SchemaNames schemas(project);
    const std::optional<OutlineNode> source = Outline::of(project, Side::Source)->find(misfit.source);
    return source ? PlaceFinder(schemas, *source).findIn(misfit.parent) : Places();
}

Change placeMisfit(const CheckedProject& project, const NodePath& source, const NodePath& place)
{
    return composing::compose(project, text("Copy %1 to %2", lastStepOf(source), lastStepOf(place)),
                              [&](composing::Manuscript& manuscript) {
                                  composing::Connector connector(manuscript, source, place, {});
                                  connector.connect(connector.isOfValue() ? Way::Plain : Way::Copy);
                              });
}

Change leaveOut(const CheckedProject& project, const NodePath& source)
{
    return composing::compose(project, text("Leave a node out of copies"), [&](composing::Manuscript& manuscript) {
        composing::setException(manuscript, manuscript.node(Side::Source, source).path,
                                "instead of " + composing::patternFor(manuscript, source) + " { }");
    });
}

bool isInCopy(const std::vector<Connection>& connections, const NodePath& source)
{
    return std::ranges::any_of(connections, [&](const Connection& each) {
        return each.kind == Connection::Kind::Copy && std::ranges::any_of(each.sources, [&](const NodePath& copied) {
                   return isWithin(parentOf(source), copied);
               });
    });
}

} // namespace espalier::authoring
