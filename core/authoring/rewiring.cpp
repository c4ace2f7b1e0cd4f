#include "authoring/gestures.h"

#include "authoring/composing/lines.h"
#include "authoring/drawing/links.h"
#include "authoring/drawing/moves.h"
#include "authoring/drawing/nesting.h"
#include "authoring/drawing/placement.h"
#include "authoring/drawing/records.h"
#include "authoring/drawing/tracing.h"
#include "authoring/drawing/wiring.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

using Kind = Connection::Kind;

Link findLink(Draft& draft, const Connection& connection)
{
    if (connection.isWritten)
        refuseAsWritten((connection.targets.empty() ? connection.sources : connection.targets).front(),
                        draft.project().syntax().span(connection.ranges.front()).line);
    for (Link& link : linksOf(draft)) {
        link.connection.box = connection.box; // A draft knows nothing of boxes.
        if (link.connection == connection)
            return std::move(link);
    }
    refuse(text("the text has changed, and this connection is no longer there"));
}

void unjoin(DraftRule& rule, StepId first, StepId second)
{
    // The step that the variable is drawn from keeps it.
    const bool isOrigin = rule.originOf(std::string(loneVariable(rule.from[second].term))) == second;
    const StepId freed = isOrigin ? first : second;
    rule.from[freed].term.clear();
    rule.from[freed].isToken = false;
    for (const StepId step : {first, second}) {
        if (joinedWith(rule.from, step).empty())
            setOptionalWithinRecord(rule.from, step, true);
    }
    rule.from.removeIfIdle(freed, rule.usedVariables());
}

void unlinkRecord(Draft& draft, DraftRule& rule, StepId source, StepId target)
{
    if (rule.usedVariables().contains(rule.from[source].alias))
        refuse(text("$%1 is used in the rule; delete what uses it first", rule.from[source].alias));
    if (rule.hasDrawnIdentity(target) && Records(rule).at(target)->hasFedField)
        refuse(text("this keeps the lists of each %1 together; to merge by a field instead, choose Group by This on it",
                    rule.to[target].name));
    if (!rule.to[target].children.empty() && !rule.from[source].children.empty()) {
        // The other records still count one by one.
        const Records records(rule);
        for (const StepId other : records.scope()) {
            if (rule.firesForEach(other))
                rule.nameSource(other);
        }
        rule.isDistinct = true;
        draft.hint(text("Each %1 with the same values now counts once.", lastStepOf(rule.from[source].path)));
    }
    rule.from[source].alias.clear();
    rule.to.removeIfIdle(target, rule.usedVariables());
    rule.from.removeIfIdle(source, rule.usedVariables());
}

/// A source record that has lost its last field no longer makes the rule fire, though a join or a filter may keep it.
void unnameIdleRecords(DraftRule& rule, const DraftRule& earlier)
{
    const auto drivers = [](DraftRule unnamed) {
        unnamed.isDistinct = true;
        const std::set<std::string> used = unnamed.usedVariables();
        for (const StepId id : unnamed.from.below()) {
            if (!used.contains(unnamed.from[id].alias))
                unnamed.from[id].alias.clear();
        }
        return Records(unnamed).scope();
    };
    const StepSet now = drivers(rule);
    for (const StepId id : drivers(earlier)) {
        if (!now.contains(id) && rule.from.contains(id)) {
            rule.from[id].alias.clear();
            rule.from.removeIfIdle(id, rule.usedVariables());
        }
    }
}

void unlink(Draft& draft, const Link& link)
{
    DraftRule& rule = *link.rule;
    const DraftRule earlier = rule;
    if (link.clause) {
        rule.removeClause(Side::Source, *link.clause);
    } else if (link.connection.kind == Kind::Join) {
        unjoin(rule, link.sources.front(), link.sources.back());
    } else if (link.connection.kind == Kind::Filter) {
        rule.from[link.sources.front()].term.clear();
        rule.from[link.sources.front()].isToken = false;
        rule.from.removeIfIdle(link.sources.front(), rule.usedVariables());
    } else if (link.connection.kind == Kind::Record) {
        unlinkRecord(draft, rule, link.sources.front(), link.targets.front());
    } else {
        const std::string term = rule.to[link.targets.back()].term;
        clearTarget(rule, link.targets.back());
        const auto isSharer = [&](StepId id) { return rule.to[id].term == term; };
        if (link.targets.size() == 2 && std::ranges::count_if(rule.to.below(), isSharer) == 1)
            clearTarget(rule, link.targets.front());
    }
    rule.dropUnused(earlier);
    unnameIdleRecords(rule, earlier);
}

/// Removes the link, and its copies in the other parts of the same records. Returns the rules that it was in.
std::vector<DraftRule*> unlinkEverywhere(Draft& draft, const Link& link)
{
    const Connection& original = link.connection;
    const auto meaning = [](const Link& each) { return formulaAt(*each.rule, each.connection.label); };
    std::vector<Link> links{link};
    for (Link& other : linksOf(draft)) {
        const Connection& copy = other.connection;
        if (other.rule != links.back().rule && other.rule != link.rule && !copy.isWritten &&
            copy.kind == original.kind && copy.sources == original.sources && copy.targets == original.targets &&
            meaning(other) == meaning(link) && areParts(*link.rule, *other.rule))
            links.push_back(std::move(other));
    }
    std::vector<DraftRule*> rules;
    for (const Link& each : links) {
        unlink(draft, each);
        rules.push_back(each.rule);
    }
    draft.select(*link.rule);
    return rules;
}

/// Removes the rules that say nothing now, or nothing but the key of another part.
void removeIdleRules(Draft& draft, const std::vector<DraftRule*>& rules)
{
    const std::vector<Link> links = linksOf(draft);
    for (DraftRule* rule : rules) {
        const auto isOwn = [&](const Link& link) {
            return link.rule == rule && std::ranges::none_of(links, [&](const Link& other) {
                       const Connection& copy = other.connection;
                       return other.rule != rule && copy.kind == link.connection.kind &&
                              copy.sources == link.connection.sources && copy.targets == link.connection.targets &&
                              draft.findRule(other.rule->name) && areParts(draft.earlier(*rule), *other.rule) &&
                              withParts(draft, *other.rule).front() == other.rule &&
                              copy.ruleIndex < link.connection.ruleIndex;
                   });
        };
        const bool hasLinks = std::ranges::count(links, rule, &Link::rule) > 0;
        if (constructsOf(*rule).empty() && (hasLinks ? std::ranges::none_of(links, isOwn) : rule->makesNothing()))
            draft.removeRule(*rule);
    }
}

/// Whether the line is one of a nested rule, or of a construct in a flat one.
bool isComposed(const CheckedProject& project, const Connection& connection)
{
    if (connection.ruleIndex >= project.syntax().rules.size())
        return false;
    if (connection.isWritten)
        return connection.kind != Kind::Join || project.syntax().slice(connection.ranges.front()).starts_with("let");
    const language::RuleStatement& rule = project.syntax().rules[connection.ruleIndex];
    return !connection.targets.empty() && !composing::bindsValues(rule);
}

} // namespace

Change removeConnection(const CheckedProject& project, const Connection& connection)
{
    if (isComposed(project, connection))
        return composing::compose(project, text("Delete a connection"), [&](composing::Manuscript& manuscript) {
            composing::disconnect(manuscript, connection);
        });
    return attempt(project, text("Delete a connection"), [&](Draft& draft) {
        const Link link = findLink(draft, connection);
        const std::vector<DraftRule*> rules = unlinkEverywhere(draft, link);
        if (connection.kind == Kind::Join)
            separateUnjoined(draft, *link.rule);
        removeIdleRules(draft, rules);
        settle(draft);
    });
}

Change reroute(const CheckedProject& project, const Connection& connection, Side side, const NodePath& from,
               const NodePath& to)
{
    const Text title = text("Move a connection to %1", lastStepOf(to));
    if (isComposed(project, connection))
        return composing::compose(project, title, [&](composing::Manuscript& manuscript) {
            composing::moveEnd(manuscript, connection, side, from, to);
        });
    return attempt(project, title, [&](Draft& draft) {
        const Link link = findLink(draft, connection);
        Connection moved = connection;
        std::vector<NodePath>& ends = side == Side::Source ? moved.sources : moved.targets;
        const auto end = std::ranges::find(ends, from);
        if (end == ends.end() || from == to)
            refuse(text("drop the end of the connection on another node"));
        *end = to;
        // Where a drop would ask, the record would come to repeat for something else.
        if (connection.kind == Kind::Value || connection.kind == Kind::Function) {
            for (const NodePath& source : moved.sources) {
                const Offer offer = offerFor(project, source, moved.targets.front(), connection.rule);
                if (std::ranges::count(offer.choices, Way::First, &Offer::Choice::way) > 0)
                    refuse(text("there can be several %1 for one %2; drag it there and choose which to take",
                                lastStepOf(source), lastStepOf(moved.targets.front())));
            }
        }

        const bool isPatternTest = connection.kind == Kind::Filter && !link.clause;
        Formula formula = isPatternTest ? Formula{"$1 = " + link.rule->from[link.sources.front()].term, {from}}
                                        : formulaAt(*link.rule, connection.label);
        if (side == Side::Source)
            std::ranges::replace(formula.sources, from, to);
        const std::vector<DraftRule*> rules = unlinkEverywhere(draft, link);

        if (connection.kind == Kind::Value || connection.kind == Kind::Record) {
            connect(draft, moved.sources.front(), moved.targets.front(), connection.rule);
        } else if (connection.kind == Kind::Join) {
            join(draft, moved.sources.front(), moved.sources.back(), connection.rule);
        } else if (connection.kind == Kind::Filter) {
            valueNode(draft, Side::Source, to);
            filter(draft, formula, connection.rule);
        } else if (moved.sources.empty() && moved.targets.size() == 2) {
            share(draft, moved.targets.front(), moved.targets.back(), connection.rule);
        } else {
            for (const NodePath& target : moved.targets)
                compute(draft, target, formula, connection.rule);
        }
        removeIdleRules(draft, rules);
        settle(draft);
    });
}

} // namespace espalier::authoring
