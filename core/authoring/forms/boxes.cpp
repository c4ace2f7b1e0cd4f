#include "authoring/forms/boxes.h"

#include "authoring/draft/terms.h"
#include "authoring/forms/recipes.h"
#include "authoring/forms/sites.h"
#include "authoring/forms/term_text.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

using Box = Connection::Box;

/// A fallback says least about a value, so the step before it names the box.
const Term& mainStepOf(const Term& term)
{
    const bool isFallback = term.calls("coalesce") && !term.operands.empty() && !term.operands.front().isLeaf();
    return isFallback ? mainStepOf(term.operands.front()) : term;
}

std::optional<Box> boxOfValue(const Survey& survey, const Site& site)
{
    const Term term = readTerm(survey, *site.variables, *site.value());
    const Term& step = mainStepOf(term);
    if (step.isLeaf())
        return std::nullopt;
    const Box::Kind kind = step.kind == Term::Kind::Lookup ? Box::Kind::Lookup
                           : isTotal(step)                 ? Box::Kind::Total
                                                           : Box::Kind::Function;
    return Box{kind, {titleOf(step)}};
}

Box boxOfLoop(const language::Loop& loop)
{
    Box box{Box::Kind::Each};
    const auto say = [&box](bool isSo, Box::Kind kind, Text word) {
        if (!isSo)
            return;
        box.kind = box.words.empty() ? kind : box.kind;
        box.words.push_back(std::move(word));
    };
    say(!loop.groups.empty(), Box::Kind::Grouping, text("grouped"));
    say(!loop.order.empty(), Box::Kind::Order, text("sorted"));
    say(!loop.wheres.empty(), Box::Kind::Condition, text("filtered"));
    say(box.words.empty(), Box::Kind::Each, text("each"));
    return box;
}

std::optional<Box> boxOf(const Survey& survey, const Connection& connection)
{
    using Kind = Connection::Kind;
    if (connection.targets.empty() || connection.kind == Kind::Constant)
        return std::nullopt;
    const Site* site = siteOf(survey, connection);
    if (connection.kind == Kind::Filter) {
        const bool isElse = site && site->kind == Site::Kind::Branch &&
                            connection.label != onOneLine(survey.syntax().slice(site->item->expression.range));
        return Box{Box::Kind::Condition, {isElse ? text("otherwise") : text("when")}};
    }
    if (site && site->kind == Site::Kind::Loop)
        return boxOfLoop(*site->loop);
    const std::optional<Box> box = site ? boxOfValue(survey, *site) : std::nullopt;
    return box || connection.kind != Kind::Function ? box : Box{Box::Kind::Function, {text("computed")}};
}

Connection connectionOfCall(const Survey& survey, const Site& call)
{
    const std::vector<std::string> rules = survey.project().ruleNames();
    Connection connection{.kind = Connection::Kind::Function,
                          .rule = call.rule,
                          .ruleIndex = static_cast<std::size_t>(std::ranges::find(rules, call.rule) - rules.begin()),
                          .targets = {*call.target},
                          .label = onOneLine(survey.syntax().slice(call.item->range)),
                          .ranges = {call.item->range},
                          .isWritten = true};
    connection.box = Box{Box::Kind::Template, {verbatim(call.item->expression.text)}};
    for (const language::Expression& argument : call.item->expression.operands) {
        if (const std::optional<SourcePlace> place = call.variables->placeOf(argument))
            connection.sources.push_back(place->path);
    }
    return connection;
}

} // namespace

std::vector<Connection> withBoxes(const CheckedProject& project, std::vector<Connection> connections)
{
    if (!Outline::of(project, Side::Source) || !Outline::of(project, Side::Target))
        return connections;
    const Survey survey(project, project.syntax().text);
    for (Connection& connection : connections)
        connection.box = boxOf(survey, connection);
    for (const Site& site : survey.sites()) {
        if (site.kind == Site::Kind::Call && site.target)
            connections.push_back(connectionOfCall(survey, site));
    }
    std::ranges::stable_sort(connections, {}, &Connection::ruleIndex);
    return connections;
}

} // namespace espalier::authoring
