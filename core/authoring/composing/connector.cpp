#include "authoring/composing/connector.h"

#include "authoring/composing/items.h"
#include "authoring/composing/matching.h"
#include "authoring/drawing/declared_keys.h"
#include "authoring/drawing/records.h"
#include "base/text_tools.h"

#include <algorithm>
#include <array>

namespace espalier::authoring::composing {
namespace {

using language::Expression;

/// The variables that stand for one value: those that no total takes.
void addSingles(const Expression& expression, std::set<std::string>& singles)
{
    if (expression.kind == Expression::Kind::Variable)
        singles.insert(expression.text);
    const bool isTotal =
        expression.kind == Expression::Kind::Call &&
        isOneOf(expression.text, {"count", "sum", "avg", "min", "max", "string-join", "first", "last", "exists"});
    for (const Expression& operand : expression.operands) {
        if (!isTotal || &operand != &expression.operands.front() || operand.kind != Expression::Kind::Variable)
            addSingles(operand, singles);
    }
}

std::vector<NodePath> singleSourcesOf(const Formula& formula)
{
    std::set<std::string> singles;
    addSingles(parsedExpression(formula.expression), singles);
    std::vector<NodePath> sources;
    for (std::size_t i = 0; i < formula.sources.size(); ++i) {
        if (singles.contains(std::to_string(i + 1)))
            sources.push_back(formula.sources[i]);
    }
    return sources;
}

/// Whether it may have a value where its sources have none.
bool outlivesSources(const Expression& expression)
{
    return (expression.kind == Expression::Kind::Call &&
            isOneOf(expression.text, {"coalesce", "if", "missing", "exists", "count", "sum"})) ||
           std::ranges::any_of(expression.operands, outlivesSources);
}

Content contentOf(Scope& scope, const Formula& formula)
{
    for (const NodePath& source : singleSourcesOf(formula)) {
        if (const Route route = scope.routeTo(source); !route.lists.empty())
            refuse(text("%1 repeats, so there can be several %2 here; put it in first(…), string-join(…) or sum(…)",
                        lastStepOf(route.lists.front()), lastStepOf(source)));
    }
    bool mayBeMissing = false;
    const std::string expression = substituted(onOneLine(formula.expression), [&](const std::string& variable) {
        for (std::size_t i = 0; i < formula.sources.size(); ++i) {
            if (variable == std::to_string(i + 1)) {
                mayBeMissing |= scope.routeTo(formula.sources[i]).mayBeMissing;
                return scope.pathTo(formula.sources[i]);
            }
        }
        return '$' + variable;
    });
    return {.term = asTerm(expression),
            .mayBeEmpty = mayBeMissing && !outlivesSources(parsedExpression(formula.expression))};
}

/// Many schemas let a field repeat that nobody repeats. So unless its source repeats too, the record gets the list.
std::vector<Pairing> loopsForValue(const Berth& berth, const NodePath& source)
{
    const std::vector<NodePath>& lists = berth.route().lists;
    std::span<const OutlineNode> steps = berth.steps();
    if (!lists.empty() && lists.back() != source && !steps.empty() &&
        std::ranges::any_of(steps.first(steps.size() - 1), &OutlineNode::repeats))
        steps = steps.first(steps.size() - 1);
    return pairUp(lists, steps, false);
}

bool isUntyped(const schema::SimpleType& type)
{
    return type.enumeration.empty() && (type.isOfDtd || isOneOf(type.name, {"text", "anySimpleType"}));
}

bool hasNoSourceYet(const Manuscript& manuscript, const Site* repeat)
{
    if (!repeat || repeat->isRecord || repeat->inException || readsSource(manuscript, *repeat))
        return false;
    const auto isLoop = [&](const language::Token& token) {
        return manuscript.syntax().slice(token.range) == "return";
    };
    return std::ranges::none_of(manuscript.syntax().tokensIn(repeat->extent()), isLoop);
}

/// Puts a loop over the list around the step, and commits.
void loopOver(Manuscript& manuscript, Site site, const NodePath& list)
{
    const std::string path = site.scope.pathTo(list);
    wrapInLoop(manuscript, site, "for " + site.scope.declare(list, true) + " in " + path + " return ");
    manuscript.commit();
}

} // namespace

Connector::Connector(Manuscript& manuscript, const NodePath& source, const NodePath& target, std::string_view selected)
    : m_manuscript(manuscript), m_source(manuscript.node(Side::Source, source)),
      m_target(manuscript.node(Side::Target, target)), m_selected(selected),
      m_berth(manuscript, source, target, selected)
{
    const auto isThis = [&](const Copied& copy) { return copy.source == source && copy.target == target; };
    if (std::ranges::any_of(m_berth.surroundings().copies, isThis))
        refuse(text("a copy does this already"));
    const bool isRecordOfValue = m_source.repeats() && m_berth.kind() != Berth::Kind::Misfit;
    if (m_source.holdsValue() != m_target.holdsValue() &&
        (m_target.holdsValue() || !isRecordOfValue || !m_target.repeats()))
        refuse(text("%1 has no value of its own; choose one of its fields",
                    (m_target.holdsValue() ? m_source : m_target).name));
}

bool Connector::hasRoomForLists() const
{
    return std::ranges::any_of(m_berth.steps(), &OutlineNode::repeats);
}

bool Connector::isMade() const
{
    return std::ranges::count(m_berth.surroundings().sites, m_target.path, &Site::target) > 0 &&
           (m_berth.steps().empty() || !hasRoomForLists());
}

bool Connector::keepsCount() const
{
    return m_berth.route().lists.empty() || hasRoomForLists();
}

bool Connector::decidesRecord() const
{
    return hasNoSourceYet(m_manuscript, m_berth.repeat());
}

bool Connector::canDeepen() const
{
    const Site* repeat = m_berth.repeat();
    if (!repeat || m_berth.route().lists.empty() || repeat->inTemplate != m_berth.site().inTemplate)
        return false;
    if (!repeat->isRecord)
        return !repeat->inException;
    // Another list beside the record's own would pair each with each.
    const auto isBeside = [&](const Binding& each) {
        return each.loop == repeat->loop && each.isListed &&
               !isWithin(m_source.path, recordOf(m_manuscript.outline(Side::Source), each.node));
    };
    return repeat->loop->groups.empty() && !repeat->loop->from.isDistinct && !repeat->identity &&
           repeat->scope.routeTo(m_source.path).start && std::ranges::none_of(repeat->scope.bindings(), isBeside);
}

bool Connector::replacesListedValue() const
{
    return m_berth.steps().empty() && m_target.repeats() && m_berth.site().step && m_berth.site().value;
}

std::optional<std::vector<std::pair<NodePath, NodePath>>> Connector::reference() const
{
    const std::vector<NodePath>& lists = m_berth.route().lists;
    const Outline& outline = m_manuscript.outline(Side::Source);
    if (lists.size() != 1)
        return std::nullopt;
    // Only a reference that the record holds leads to just one node.
    std::vector<std::vector<std::pair<NodePath, NodePath>>> references;
    for (const NodePath& record : m_berth.site().scope.records()) {
        const std::vector<DeclaredKey> keys = declaredKeysOf(outline, record);
        for (auto& fields : referencesBetween(outline, record, lists.front())) {
            const auto isIt = [&](const DeclaredKey& key) {
                return key.isReference() && key.fields.front() == fields.front().first;
            };
            if (std::ranges::any_of(keys, isIt))
                references.push_back(std::move(fields));
        }
    }
    return references.size() == 1 ? std::optional(references.front()) : std::nullopt;
}

std::vector<Offer::Choice> Connector::choicesForValue() const
{
    const Site* repeat = m_berth.repeat();
    const std::string record = repeat ? lastStepOf(repeat->target) : "";
    const Formula replaced = m_berth.replaced();
    const bool isTaken = !replaced.expression.empty() && replaced.sources != std::vector{m_source.path};
    if (replacesListedValue() && !isTaken)
        return {};
    if (replacesListedValue() || (isTaken && repeat && !repeat->isRecord && keepsCount()))
        return {{Way::Plain, text("Replace what %1 has", m_target.name)},
                {Way::Another, text("Add another %1", record)}};
    const std::vector<Pairing> usual = loopsForValue(m_berth, m_source.path);
    if (const std::vector<Pairing> listed = pairUp(m_berth.route().lists, m_berth.steps(), false);
        listed.size() > usual.size()) {
        const std::string made = lastStepOf(usual.back().target);
        return {{Way::Plain, text("One %1 for each %2", made, lastStepOf(usual.back().source))},
                {Way::Each, text("One %1 for each %2, with a list of %3", made,
                                 lastStepOf(listed[usual.size() - 1].source), m_target.name)}};
    }
    if (keepsCount() || decidesRecord() || reference())
        return {};

    const std::string list = lastStepOf(m_berth.route().lists.back());
    std::vector<Offer::Choice> choices{{Way::First, text("The first %1", m_source.name)},
                                       {Way::Joined, text("All of them, joined")}};
    if (isNumeric(*m_source.valueType) || isNumeric(*m_target.valueType) || isUntyped(*m_source.valueType))
        choices.push_back({Way::Summed, text("Their sum")});
    if (canDeepen())
        choices.push_back({Way::Each, text("One %1 for each %2", record, list)});
    else if (repeat)
        choices.push_back({Way::Another, text("A further %1 for each %2", record, list)});
    return choices;
}

std::vector<Offer::Choice> Connector::choicesForStructure() const
{
    const bool isThere = m_berth.steps().empty();
    const bool hasLists = !m_berth.route().lists.empty();
    std::vector<Offer::Choice> choices;
    if (m_target.repeats() && m_berth.kind() != Berth::Kind::Misfit) {
        const Scope& scope = m_berth.site().scope;
        const bool isSo = isThere && !hasLists && m_berth.route().start && m_berth.site().isRecord &&
                          scope.bindings()[*m_berth.route().start].node == m_source.path;
        if (!isThere || canDeepen() || decidesRecord())
            choices.push_back({Way::Each, text("One %1 for each %2", m_target.name, m_source.name)});
        else if (!isSo)
            choices.push_back({Way::Another, text("A further %1 for each %2", m_target.name, m_source.name)});
    }
    if (m_source.holdsValue())
        return choices;
    const bool takesFirst = !keepsCount() && !m_target.repeats() && !decidesRecord();
    const std::size_t count = takesFirst ? 0 : matchChildren(m_manuscript, m_source, m_target).root.valueCount();
    choices.push_back({Way::Copy, takesFirst ? text("Copy all of the first %1", m_source.name) : text("Copy all")});
    choices.push_back({Way::Matching, text("Connect matching children (%1)", count), count > 0});
    return choices;
}

Offer Connector::offer() const
{
    Offer offer{.summary = text("Connect %1 to %2", m_source.name, m_target.name),
                .choices = isOfValue() ? choicesForValue() : choicesForStructure()};
    const Formula replaced = m_berth.replaced();
    if (!replaced.expression.empty() && replaced != Formula{"$1", {m_source.path}}) {
        const std::string old = replaced.sources.empty() ? replaced.expression : joined(replaced.sources, ", ");
        offer.summary = text("Replace %1 with %2 in %3", old, m_source.path, m_target.name);
        offer.replaces = true;
    }
    if (!isOfValue() || !m_berth.steps().empty())
        offer.question = offer.summary;
    else
        offer.question = text("%1 has a connection already", m_target.name);
    if (std::ranges::count(offer.choices, Way::First, &Offer::Choice::way) > 0)
        offer.question = text("There can be several %1. What is %2 to get?", m_source.name, m_target.name);
    return offer;
}

void Connector::connect(Way way)
{
    const std::vector<Offer::Choice> choices = offer().choices;
    if (!isOfValue() && choices.empty())
        refuse(text("it is so already"));
    if (way == Way::Plain && !isOfValue() && (choices.front().way == Way::Each || choices.front().way == Way::Another))
        way = choices.front().way;
    const auto chosen = std::ranges::find(choices, way, &Offer::Choice::way);
    if (choices.empty() ? way != Way::Plain : chosen == choices.end() || !chosen->isPossible) {
        refuse(isOfValue() && !choices.empty() && !keepsCount()
                   ? text("there can be several %1 for one %2; drag it there and choose which to take", m_source.name,
                          m_target.name)
                   : text("%1 cannot be connected to %2 in this way", m_source.name, m_target.name));
    }
    isOfValue() ? connectValue(way) : connectStructure(way);
}

void Connector::repeatRecord()
{
    Site record = *m_berth.repeat();
    const NodePath list = isOfValue() ? m_berth.route().lists.back() : m_source.path;
    m_manuscript.select(m_selected = record.rule->name.text);
    if (!record.isRecord) {
        loopOver(m_manuscript, record, list);
        return;
    }
    // With the `?`, a record that has nothing in the list stays.
    std::string path = record.scope.pathTo(list);
    const std::size_t firstStep = path.find('/');
    if (record.scope.routeTo(list).mayBeMissing && firstStep != std::string::npos)
        path.insert(std::min(path.find('/', firstStep + 1), path.size()), "?");
    m_manuscript.insert(record.loop->from.range.end, ", " + path + " as " + record.scope.declare(list, true));
    m_manuscript.commit();
}

void Connector::write(const Filling& filling)
{
    const bool isRecord = !isOfValue() && m_target.repeats();
    m_berth.write(pairUp(m_berth.route().lists, m_berth.steps(), isRecord), filling);
}

void Connector::connectValue(Way way)
{
    const Filling plain = [this](Scope& scope) { return valueOf(m_manuscript, scope, m_source, m_target); };
    const auto total = [this](const char* expression) {
        write([&](Scope& scope) { return contentOf(scope, {expression, {m_source.path}}); });
    };
    if (way == Way::Another || (replacesListedValue() && (!keepsCount() || m_berth.site().isRecord))) {
        // A value that a loop lists is replaced together with that loop.
        const NodePath apart = m_berth.repeat()->target;
        if (way != Way::Another) {
            removeAt(m_manuscript, m_berth.site().step->range.begin,
                     recordsAbove(m_berth.surroundings(), m_berth.site()));
            m_manuscript.commit();
        }
        Berth beside(m_manuscript, m_source.path, m_target.path, m_selected, apart);
        beside.write(loopsForValue(beside, m_source.path), plain);
    } else if (way == Way::First) {
        total("first($1)");
    } else if (way == Way::Joined) {
        total(R"(string-join($1, " "))");
    } else if (way == Way::Summed) {
        total("sum($1)");
    } else if (m_berth.kind() == Berth::Kind::Misfit && m_source.hasChildren) {
        write([this](Scope& scope) { return Content{{"copy " + scope.pathTo(m_source.path)}}; });
    } else if (keepsCount()) {
        const std::vector<Pairing> loops = way == Way::Each ? pairUp(m_berth.route().lists, m_berth.steps(), false)
                                                            : loopsForValue(m_berth, m_source.path);
        if (!loops.empty() && loops.back().target != m_target.path)
            m_manuscript.hint(
                text("There is one %1 for each %2.", lastStepOf(loops.back().target), lastStepOf(loops.back().source)));
        m_berth.write(loops, plain);
    } else if (const auto fields = way == Way::Plain ? reference() : std::nullopt) {
        connectByReference(*fields);
    } else {
        repeatRecord();
        Connector(m_manuscript, m_source.path, m_target.path, m_selected).connectAtHand();
    }
    dropIdleMarks(m_manuscript, m_target.path);
}

void Connector::connectAtHand()
{
    if (!keepsCount())
        refuse(text("%1 cannot be connected to %2 in this way", m_source.name, m_target.name));
    write([this](Scope& scope) { return valueOf(m_manuscript, scope, m_source, m_target); });
}

void Connector::connectByReference(const std::vector<std::pair<NodePath, NodePath>>& fields)
{
    const NodePath list = m_berth.route().lists.front();
    write([&](Scope& scope) {
        std::vector<std::string> tests;
        tests.reserve(fields.size());
        for (const auto& [own, other] : fields)
            tests.push_back(m_manuscript.spellPath(Side::Source, list, other) + " = " + asTerm(scope.pathTo(own)));
        const std::string rest =
            list == m_source.path ? "" : '/' + m_manuscript.spellPath(Side::Source, list, m_source.path);
        return Content{.term = '(' + scope.pathTo(list) + '[' + joined(tests, ", ") + ']' + rest + ')',
                       .mayBeEmpty = true};
    });
    m_manuscript.hint(
        text("Joined where %1 equals %2, as the schema declares.", fields.front().first, fields.front().second));
}

void Connector::connectStructure(Way way)
{
    const bool isThere = m_berth.steps().empty();
    const bool deepens = way == Way::Each ? isThere : way != Way::Another && !keepsCount() && decidesRecord();
    if (deepens) {
        repeatRecord();
        if (way != Way::Each)
            Connector(m_manuscript, m_source.path, m_target.path, m_selected).connectStructure(way);
        return;
    }

    const Matching matching = way == Way::Matching ? matchChildren(m_manuscript, m_source, m_target) : Matching();
    if (matching.isCutShort)
        m_manuscript.hint(
            text("Only the upper levels are connected, as there are too many below. Copy all takes everything."));
    else if (!matching.lists.empty())
        m_manuscript.hint(
            text("Left out, as the target has room for just one: %1. Drag each to choose.", listed(matching.lists)));
    const Filling filling = [&](Scope& scope) {
        if (way == Way::Matching)
            return contentOf(m_manuscript, scope, matching.root);
        const Route route = scope.routeTo(m_source.path);
        const std::string path = way == Way::Copy ? scope.pathTo(m_source.path) : "";
        return way == Way::Copy
                   ? Content{{"copy " + (route.lists.empty() ? path : "first(" + path + ')')}, {}, route.mayBeMissing}
                   : Content();
    };
    const bool isApart = way == Way::Another || (isThere && !keepsCount() && m_target.repeats());
    if (isMade() && !isApart && way == Way::Matching) {
        connectMatches(matching.root);
        return;
    }
    if (isMade() && !isApart && way == Way::Copy && (!isThere || readsSource(m_manuscript, m_berth.site())))
        refuse(text("%1 has connections already, which a copy would repeat; delete them first, or connect the matching "
                    "children",
                    m_target.name));
    Berth berth(m_manuscript, m_source.path, m_target.path, m_selected, isApart ? m_target.path : NodePath());
    std::vector<Pairing> loops = pairUp(berth.route().lists, berth.steps(), m_target.repeats());
    // A source that is there once at most also makes one record or none.
    if ((way == Way::Each || way == Way::Another) && (loops.empty() || loops.back().source != m_source.path)) {
        if (!loops.empty() && loops.back().target == m_target.path)
            loops.pop_back();
        loops.push_back({m_source.path, m_target.path});
    }
    berth.write(loops, filling);
}

/// What the target has already stays.
void Connector::connectMatches(const Match& match)
{
    for (const Match& child : match.children) {
        m_manuscript.commit();
        const auto isIt = [&](const Copied& copy) { return copy.target == child.target.path; };
        if (std::ranges::any_of(sitesOf(m_manuscript, child.target.path).copies, isIt))
            continue;
        Connector inner(m_manuscript, child.source.path, child.target.path, m_selected);
        if (!inner.keepsCount() || !inner.m_berth.replaced().expression.empty())
            continue;
        if (!inner.isMade())
            inner.write([&](Scope& scope) { return contentOf(m_manuscript, scope, child); });
        else if (child.hasValue())
            inner.connectAtHand();
        else
            inner.connectMatches(child);
    }
}

NodePath leadOf(const SchemaNames& schemas, const Formula& formula)
{
    const std::vector<NodePath> singles = singleSourcesOf(formula);
    const auto depth = [&](const NodePath& path) { return repeatsOn(schemas.outline(Side::Source), path).size(); };
    return singles.empty() ? NodePath() : *std::ranges::max_element(singles, {}, depth);
}

void compute(Manuscript& manuscript, const NodePath& target, const Formula& formula, std::string_view selected)
{
    const NodePath lead = leadOf(manuscript, formula);
    // A total decides no record, but belongs to the one that holds its list.
    const NodePath near = lead.empty() && !formula.sources.empty() ? formula.sources.front() : lead;
    const Filling filling = [&](Scope& scope) { return contentOf(scope, formula); };
    std::optional<Berth> berth(std::in_place, manuscript, near, target, selected);
    const std::vector<NodePath> lists = lead.empty() ? std::vector<NodePath>() : berth->route().lists;
    const std::vector<Pairing> loops = lead.empty() ? std::vector<Pairing>() : loopsForValue(*berth, lead);
    if (!lists.empty() && loops.empty() && hasNoSourceYet(manuscript, berth->repeat())) {
        loopOver(manuscript, *berth->repeat(), lists.back());
        berth.emplace(manuscript, near, target, selected);
    }
    berth->write(loops, filling);
    dropIdleMarks(manuscript, target);
}

} // namespace espalier::authoring::composing
