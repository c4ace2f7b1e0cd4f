#include "authoring/forms/sites.h"

#include <algorithm>
#include <tuple>

namespace espalier::authoring {
namespace {

/// Of equal ranks the first wins. A site without one is out.
template <typename Rank>
const Site* bestSite(const Survey& survey, const Rank& rankOf)
{
    const Site* best = nullptr;
    std::invoke_result_t<Rank, const Site&> highest;
    for (const Site& site : survey.sites()) {
        if (auto rank = rankOf(site); rank > highest) {
            highest = std::move(rank);
            best = &site;
        }
    }
    return best;
}

/// The part of the text in which a connection of this kind has a place, if it is the site's.
Range rangeFor(const Site& site, Connection::Kind kind)
{
    switch (kind) {
    case Connection::Kind::Value:
    case Connection::Kind::Constant:
    case Connection::Kind::Function:
        if (site.kind == Site::Kind::Call || site.kind == Site::Kind::OwnValue)
            return site.item->range;
        return site.value() ? site.step().range : Range();
    case Connection::Kind::Filter:
        if (site.kind == Site::Kind::Branch)
            return site.item->expression.range;
        [[fallthrough]];
    case Connection::Kind::Record:
    case Connection::Kind::Group: return site.kind == Site::Kind::Loop ? headOf(*site.loop) : Range();
    default: return {};
    }
}

} // namespace

const Site* siteOf(const Survey& survey, const Connection& connection)
{
    const bool isCall = connection.box && connection.box->kind == Connection::Box::Kind::Template;
    return bestSite(survey, [&](const Site& site) -> std::optional<std::tuple<std::size_t, std::size_t>> {
        const Range range = rangeFor(site, connection.kind);
        const auto isThere = [range](Range place) { return holds(range, place.begin); };
        if (isCall != (site.kind == Site::Kind::Call) || std::ranges::none_of(connection.ranges, isThere) ||
            (!site.rule.empty() && site.rule != connection.rule))
            return std::nullopt;
        if (site.target && !connection.targets.empty()) {
            const NodePath& target = connection.targets.front();
            if (site.value() || isCall ? target != site.target : !isWithin(target, *site.target))
                return std::nullopt;
        }
        return std::tuple(site.target.value_or("").size(), range.begin);
    });
}

const Site* siteAt(const Survey& survey, const NodePath& target, std::string_view rule)
{
    return bestSite(survey, [&](const Site& site) {
        const bool makesIt =
            site.target == target && (site.kind == Site::Kind::Step || site.kind == Site::Kind::OwnValue);
        return makesIt ? std::optional(std::tuple(site.value() != nullptr, site.rule == rule)) : std::nullopt;
    });
}

const Site* siteAround(const Survey& survey, const NodePath& target, std::string_view rule)
{
    const NodePath record = repeatingAround(survey, target);
    return bestSite(survey, [&](const Site& site) -> std::optional<std::tuple<std::size_t, bool, bool>> {
        if (site.kind != Site::Kind::Step || !site.target || !isWithin(target, *site.target))
            return std::nullopt;
        const Site* branch = site.enclosing(Site::Kind::Branch);
        if (branch && isWithin(*branch->target, record) && site.target != target)
            return std::nullopt;
        const Site* loop = site.enclosing(Site::Kind::Loop);
        const bool firesOnce = std::ranges::none_of(loop->variables->all(), [&](const Binding& each) {
            return each.path && site.variables->repeatsBetween({}, *each.path);
        });
        return std::tuple(site.target->size(), record.empty() && firesOnce, site.rule == rule);
    });
}

NodePath repeatingAround(const Survey& survey, const NodePath& target)
{
    const std::vector<OutlineNode> chain = survey.outline(Side::Target).chainTo(target);
    const auto record = std::find_if(chain.rbegin(), chain.rend(), std::mem_fn(&OutlineNode::repeats));
    return record == chain.rend() ? NodePath() : record->path;
}

Variables variablesAt(const Survey& survey, const Site& site)
{
    Variables variables = *site.variables;
    const Site* loop = site.enclosing(Site::Kind::Loop);
    if (site.kind == Site::Kind::Loop || loop->item || site.enclosing(Site::Kind::Call) || !site.target ||
        site.kind == Site::Kind::Branch || !repeatingAround(survey, *site.target).empty())
        return variables;
    const auto isItsRecord = [&](const Site& each) { return each.repeats && each.enclosing(Site::Kind::Loop) == loop; };
    if (std::ranges::any_of(survey.sites(), isItsRecord))
        variables.leaveRecords();
    return variables;
}

} // namespace espalier::authoring
