#include "authoring/composing/lines.h"

#include "authoring/composing/connector.h"
#include "authoring/composing/items.h"
#include "authoring/composing/joins.h"
#include "authoring/drawing/tracing.h"

#include <algorithm>

namespace espalier::authoring::composing {
namespace {

using Kind = Connection::Kind;

[[noreturn]] void refuseAsGone()
{
    refuse(text("the text has changed, and this connection is no longer there"));
}

bool encloses(Range outer, Range inner)
{
    return outer.begin <= inner.begin && inner.end <= outer.end;
}

const Site& siteOf(const SiteMap& around, const Connection& line)
{
    const auto isIt = [&](const Site& site) {
        if (site.target != line.targets.front() || site.rule->name.text != line.rule)
            return false;
        if (line.kind == Kind::Record || line.kind == Kind::Group)
            return site.isRecord && encloses(site.loop->from.range, line.ranges.back());
        return site.value && std::ranges::any_of(line.ranges, [&](Range range) {
                   return site.step ? range == site.step->range : encloses(range, site.value->range);
               });
    };
    const auto site = std::ranges::find_if(around.sites, isIt);
    if (site == around.sites.end())
        refuseAsGone();
    return *site;
}

void removeValue(Manuscript& manuscript, const SiteMap& around, const Site& site)
{
    const bool holdsMore = site.step && (!site.endsPath() || site.step->brackets);
    if (holdsMore)
        manuscript.erase({site.step->brackets.value_or(site.step->optionalMark.value_or(site.step->name.range)).end,
                          site.step->range.end});
    else
        removeAt(manuscript, (site.step ? site.step->range : site.value->range).begin, recordsAbove(around, site));
}

void removeCopy(Manuscript& manuscript, const SiteMap& around, const Connection& line)
{
    const auto copy = std::ranges::find_if(around.copies, [&](const Copied& each) {
        return each.target == line.targets.front() && std::ranges::count(line.sources, each.source) > 0;
    });
    if (copy == around.copies.end())
        refuseAsGone();
    const Site& site = around.sites[copy->site];
    removeAt(manuscript, line.ranges.front().begin, recordsAbove(around, site));
    manuscript.commit();
    // Without a copy, nothing can meet them.
    if (sitesOf(manuscript).copies.empty()) {
        for (const language::InsteadStatement& exception : manuscript.syntax().exceptions)
            manuscript.splicer().remove(exception.range);
    }
}

} // namespace

void disconnect(Manuscript& manuscript, const Connection& line)
{
    manuscript.select(line.rule);
    if (line.kind == Kind::Join) {
        unjoin(manuscript, line);
        return;
    }
    if (line.kind == Kind::Filter) {
        if (!unfilter(manuscript, line.ranges.front()))
            refuseAsWritten((line.targets.empty() ? line.sources : line.targets).front(),
                            manuscript.syntax().span(line.ranges.front()).line);
        return;
    }
    if (line.kind == Kind::Drop) {
        if (std::ranges::count(manuscript.syntax().exceptions, line.ranges.front(),
                               &language::InsteadStatement::range) == 0)
            refuseAsGone();
        manuscript.splicer().remove(line.ranges.front());
        return;
    }
    const NodePath& target = line.targets.front();
    const SiteMap around = sitesOf(manuscript, target);
    if (line.kind == Kind::Copy) {
        removeCopy(manuscript, around, line);
    } else if (const Site& site = siteOf(around, line); line.kind == Kind::Record || line.kind == Kind::Group) {
        if (readsSource(manuscript, site))
            manuscript.hint(text("The connections inside %1 have gone with it.", lastStepOf(target)));
        removeAt(manuscript, site.step->range.begin, recordsAbove(around, site));
    } else {
        if (site.inTemplate)
            manuscript.hint(text("This has changed the template %1, wherever it is used.", site.inTemplate->name.text));
        removeValue(manuscript, around, site);
    }
    dropIdleMarks(manuscript, target);
}

void moveEnd(Manuscript& manuscript, const Connection& line, Side side, const NodePath& from, const NodePath& to)
{
    Connection moved = line;
    std::ranges::replace(side == Side::Source ? moved.sources : moved.targets, from, to);
    if (moved == line || line.kind == Kind::Drop || line.kind == Kind::Filter)
        refuse(text("drop the end of the connection on another node"));
    if (line.kind == Kind::Join) {
        unjoin(manuscript, line);
        manuscript.commit();
        if (!join(manuscript, moved.sources.front(), moved.sources.back(), line.rule))
            refuse(text("drop the end of the connection on another node"));
        return;
    }

    Formula formula;
    if (line.kind != Kind::Copy) {
        const SiteMap around = sitesOf(manuscript, line.targets.front());
        const Site& site = siteOf(around, line);
        if ((line.kind == Kind::Record || line.kind == Kind::Group) && readsSource(manuscript, site))
            refuse(text("%1 has connections that belong to this line; delete the line with them, and draw it anew",
                        lastStepOf(site.target)));
        formula = site.formula(manuscript.syntax());
    }
    if (side == Side::Source)
        std::ranges::replace(formula.sources, from, to);
    disconnect(manuscript, line);
    manuscript.commit();
    manuscript.hint({});
    if (!moved.sources.empty() && (line.kind == Kind::Value || formula.expression.empty())) {
        Connector(manuscript, moved.sources.front(), moved.targets.front(), line.rule)
            .connect(line.kind == Kind::Copy ? Way::Copy : Way::Plain);
        return;
    }
    if (const OutlineNode target = manuscript.node(Side::Target, moved.targets.front()); !target.holdsValue())
        refuse(text("%1 has no value of its own; choose one of its fields", target.name));
    compute(manuscript, moved.targets.front(), formula, line.rule);
}

} // namespace espalier::authoring::composing
