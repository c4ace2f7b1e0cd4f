#include "authoring/composing/joins.h"

#include "authoring/composing/layout.h"
#include "authoring/composing/writer.h"
#include "authoring/drawing/records.h"

#include <algorithm>

namespace espalier::authoring::composing {
namespace {

using language::Token;

/// Each place in the range at which a path starts with these words.
std::vector<Range> placesOf(const language::SyntaxTree& syntax, Range range, const std::string& start)
{
    const std::span<const Token> tokens = syntax.tokensIn(range);
    std::vector<Range> places;
    for (auto token = tokens.begin(); token != tokens.end(); ++token) {
        const Range place{token->range.begin, token->range.begin + start.size()};
        const bool followsStep =
            token != tokens.begin() && start.front() == '/' &&
            (std::prev(token)->kind == Token::Kind::Name || std::prev(token)->kind == Token::Kind::Variable ||
             syntax.slice(std::prev(token)->range) == "]");
        const auto endsThere = [&](const Token& each) { return each.range.end == place.end; };
        if (!followsStep && place.end <= range.end && syntax.slice(place) == start &&
            std::any_of(token, tokens.end(), endsThere))
            places.push_back(place);
    }
    return places;
}

std::size_t endOfWordBefore(const language::SyntaxTree& syntax, std::size_t offset)
{
    const std::span<const Token> before = syntax.tokensIn({0, offset});
    return std::find_if(before.rbegin(), before.rend(),
                        [](const Token& token) {
                            return token.kind != Token::Kind::Space && token.kind != Token::Kind::Comment;
                        })
        ->range.end;
}

std::size_t endOfClauses(const language::Loop& loop)
{
    return std::max({loop.from.range.end, loop.lets.empty() ? 0 : loop.lets.back().range.end,
                     loop.wheres.empty() ? 0 : loop.wheres.back().range.end});
}

/// What stands between a loop's clauses.
std::string gapIn(Manuscript& manuscript, const Site& record)
{
    const language::SyntaxTree& syntax = manuscript.syntax();
    const bool isBroken = record.loop == record.rule &&
                          spansLines(syntax.slice({record.rule->from.range.end, record.rule->to.range.begin}));
    return isBroken ? std::string(manuscript.splicer().newline()) + indentAt(syntax.text, record.loop->from.range.begin)
                    : " ";
}

struct Partner {
    const Site* record = nullptr;
    NodePath own;
    NodePath other;
    std::tuple<bool, bool, bool> rank;
};

/// Whether the loop itself, and not one around it, brings the source to hand.
bool brings(const Site& record, const NodePath& source)
{
    const Route route = record.scope.routeTo(source);
    return route.lists.empty() && route.start && route.listsAtHand > 0 &&
           record.scope.bindings()[*route.start].loop == record.loop;
}

/// The two fields of a `let` whose path ends in a comparison with a source node.
std::optional<std::pair<NodePath, NodePath>> fieldsOf(const Manuscript& manuscript, const Scope& scope,
                                                      const language::LetClause& let)
{
    if (!let.value.path || let.value.path->steps.empty() || let.value.path->steps.back().items.size() != 1)
        return std::nullopt;
    const language::Path& test = let.value.path->steps.back().items.front().path;
    const std::optional<Binding> list = scope.meaningOf(let.value);
    if (!list || test.steps.empty() || !test.steps.back().value)
        return std::nullopt;
    const std::optional<Binding> own = scope.meaningOf(test.steps.back().value->term);
    const std::vector<OutlineNode> other = manuscript.resolver(Side::Source).resolve(list->node, test);
    return own && !other.empty() ? std::optional(std::pair(own->node, other.back().path)) : std::nullopt;
}

} // namespace

bool join(Manuscript& manuscript, const NodePath& first, const NodePath& second, std::string_view selected)
{
    const SiteMap all = sitesOf(manuscript);
    std::vector<Partner> partners;
    for (const Site& site : all.sites) {
        for (const auto& [own, other] : {std::pair(second, first), std::pair(first, second)}) {
            if (!site.isRecord || bindsValues(*site.rule) || !site.loop->groups.empty() || !brings(site, own))
                continue;
            const Route route = site.scope.routeTo(other);
            const bool readsIt = !route.lists.empty() &&
                                 manuscript.syntax().slice(site.extent()).find('/' + lastStepOf(route.lists.back())) !=
                                     std::string::npos;
            partners.push_back({&site, own, other, {route.lists.empty(), readsIt, site.rule->name.text == selected}});
        }
    }
    if (partners.empty())
        return false;
    const Partner& best = *std::ranges::max_element(partners, {}, &Partner::rank);
    Site record = *best.record;
    const std::size_t end = endOfClauses(*record.loop);
    const std::string own = record.scope.pathTo(best.own);
    const std::vector<NodePath> lists = record.scope.routeTo(best.other).lists;
    manuscript.select(record.rule->name.text);
    const NodePath list = lists.empty() ? recordOf(manuscript.outline(Side::Source), best.other) : lists.back();
    const bool isOfSameList = !list.empty() && list == recordOf(manuscript.outline(Side::Source), best.own);
    if (isOfSameList)
        refuse(text("both fields are of one %1. To pair each with another, choose New Rule and join them there first",
                    lastStepOf(list)));
    if (lists.empty()) {
        manuscript.insert(end, gapIn(manuscript, record) + "where " + own + " = " + record.scope.pathTo(best.other));
        return true;
    }
    if (list == best.other)
        refuse(text("%1 has no fields to look up; join a field of a record", lastStepOf(list)));

    const std::string path = record.scope.pathTo(list);
    const std::string variable = record.scope.declare(list, true);
    const std::string gap = gapIn(manuscript, record);
    manuscript.insert(end, gap + (gap == " " ? "let " : "let  ") + variable + " = " + path + '[' +
                               manuscript.spellPath(Side::Source, list, best.other) + " = " + asTerm(own) + ']');
    for (const Range place : placesOf(manuscript.syntax(), record.extent(), path))
        manuscript.replace(place, variable);
    manuscript.hint(text("Each %1 now sees only the %2 whose %3 is its %4.", lastStepOf(record.target),
                         lastStepOf(list), lastStepOf(best.other), lastStepOf(best.own)));
    return true;
}

bool filter(Manuscript& manuscript, const Formula& condition, std::string_view selected)
{
    const NodePath& source = condition.sources.front();
    const SiteMap all = sitesOf(manuscript);
    const Site* best = nullptr;
    for (const Site& site : all.sites) {
        if (site.isRecord && !bindsValues(*site.rule) && site.loop->groups.empty() && brings(site, source) &&
            (!best || best->rule->name.text != selected))
            best = &site;
    }
    if (!best)
        return false;
    Site record = *best;
    const std::string path = record.scope.pathTo(source);
    manuscript.insert(endOfClauses(*record.loop),
                      gapIn(manuscript, record) + "where " +
                          substituted(condition.expression, [&](const std::string&) { return path; }));
    manuscript.select(record.rule->name.text);
    return true;
}

bool unfilter(Manuscript& manuscript, Range condition)
{
    for (const Site& site : sitesOf(manuscript).sites) {
        if (!site.loop)
            continue;
        for (const language::WhereClause& where : site.loop->wheres) {
            if (where.condition.range == condition) {
                manuscript.erase({endOfWordBefore(manuscript.syntax(), where.range.begin), where.range.end});
                return true;
            }
        }
    }
    return false;
}

std::vector<Connection> joinsOf(Manuscript& manuscript)
{
    const language::SyntaxTree& syntax = manuscript.syntax();
    std::vector<Connection> lines;
    const auto isLet = [&](const Token& token) { return syntax.slice(token.range) == "let"; };
    if (std::ranges::none_of(syntax.tokens, isLet))
        return lines;
    for (const Site& site : sitesOf(manuscript).sites) {
        for (const language::LetClause& let :
             site.isRecord ? std::span(site.loop->lets) : std::span<const language::LetClause>()) {
            const auto fields = fieldsOf(manuscript, site.scope, let);
            if (!fields)
                continue;
            const Connection line{.kind = Connection::Kind::Join,
                                  .rule = site.rule->name.text,
                                  .ruleIndex = static_cast<std::size_t>(site.rule - syntax.rules.data()),
                                  .sources = {fields->first, fields->second},
                                  .label = onOneLine(syntax.slice(let.value.range)),
                                  .ranges = {let.range},
                                  .isWritten = true};
            if (std::ranges::count(lines, line) == 0)
                lines.push_back(line);
        }
    }
    return lines;
}

void unjoin(Manuscript& manuscript, const Connection& line)
{
    const language::SyntaxTree& syntax = manuscript.syntax();
    for (const Site& site : sitesOf(manuscript).sites) {
        for (const language::LetClause& let :
             site.isRecord ? std::span(site.loop->lets) : std::span<const language::LetClause>()) {
            if (let.range != line.ranges.front() || !fieldsOf(manuscript, site.scope, let))
                continue;
            const language::Path& path = *let.value.path;
            const std::string whole = onOneLine(syntax.slice({path.range.begin, path.steps.back().brackets->begin}));
            manuscript.erase({endOfWordBefore(syntax, let.range.begin), let.range.end});
            for (const Range place : placesOf(syntax, {let.range.end, site.extent().end}, '$' + let.variable.text))
                manuscript.replace(place, whole);
            return;
        }
    }
    refuse(text("the text has changed, and this connection is no longer there"));
}

} // namespace espalier::authoring::composing
