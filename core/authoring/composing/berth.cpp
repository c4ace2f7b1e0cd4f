#include "authoring/composing/berth.h"

#include "authoring/composing/items.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::authoring::composing {

Berth::Berth(Manuscript& manuscript, NodePath source, NodePath target, std::string_view selected,
             const NodePath& apartFrom)
    : m_manuscript(manuscript), m_source(std::move(source)), m_target(std::move(target)),
      m_map(sitesOf(manuscript, m_target)), m_site{.scope = Scope(manuscript, {})}
{
    if (const Site* best = bestSite(selected, apartFrom)) {
        m_kind = Kind::Step;
        m_site = *best;
        m_repeat = m_map.repeatAround(*best);
        if (apartFrom.empty())
            lookIntoCopies(*best);
    }
    m_route = m_site.scope.routeTo(m_source);
    m_steps = manuscript.outline(Side::Target).chainTo(m_target);
    std::erase_if(m_steps, [this](const OutlineNode& step) { return step.path.size() <= m_site.target.size(); });
}

bool Berth::mayTake(const Site& site, const Route& route) const
{
    if (site.target == m_target && (site.value || !site.isPassage))
        return true;
    if (!site.step || (site.inTemplate && !route.start && !route.lists.empty()))
        return false;
    // A join or a filter may have started the rule for this.
    return !site.isPassage || (makesNothing(*site.rule) && route.listsAtHand > 0);
}

/// How near the source is to those that the site's step reads already.
std::size_t Berth::closenessOf(const Site& site) const
{
    std::size_t closeness = 0;
    const auto visit = [&](const auto& self, std::span<const language::Step> steps) -> void {
        for (const language::Step& step : steps) {
            if (const auto read = step.value ? site.scope.meaningOf(step.value->term) : std::nullopt)
                closeness = std::max(closeness, commonAncestorOf(read->node, m_source).size());
            for (const language::Item& item : step.items)
                self(self, item.path.steps);
        }
    };
    if (site.step)
        visit(visit, std::span(site.step, std::next(&site.path->steps.back())));
    return closeness;
}

const Site* Berth::bestSite(std::string_view selected, const NodePath& apartFrom) const
{
    struct Candidate {
        const Site* site = nullptr;
        std::tuple<bool, std::size_t, std::size_t, std::size_t, bool, std::size_t, bool, bool, std::size_t> rank;
    };
    std::vector<Candidate> candidates;
    for (const Site& site : m_map.sites) {
        const Route route = site.scope.routeTo(m_source);
        const bool isSelected = site.rule->name.text == selected;
        const bool isAskedFor = isSelected && makesNothing(*site.rule);
        if ((!apartFrom.empty() && isWithin(site.target, apartFrom)) || !(isAskedFor || mayTake(site, route)))
            continue;
        // The record comes first, and then the step in it.
        const Site* repeat = m_map.repeatAround(site);
        const bool isOwnValue = repeat && repeat->target == m_target && repeat->value;
        candidates.push_back({&site,
                              {isAskedFor, route.listsAtHand, repeat ? repeat->target.size() : 0,
                               repeat && !isOwnValue ? closenessOf(*repeat) : 0, repeat && isSelected,
                               site.target.size(), site.value != nullptr, !site.inTemplate, candidates.size()}});
    }
    const auto best = std::ranges::max_element(candidates, {}, &Candidate::rank);
    if (best == candidates.end())
        return nullptr;
    // A template that lacks the source may still be what gives the target its value.
    const auto feeder = std::ranges::find_if(candidates, [&](const Candidate& each) {
        return each.site->target == m_target && each.site->value && m_map.isUnder(*each.site, *best->site) &&
               m_map.repeatAround(*each.site) == m_map.repeatAround(*best->site);
    });
    return (feeder == candidates.end() ? best : feeder)->site;
}

bool Berth::fitsCopy(const Copied& parent) const
{
    const OutlineNode source = m_manuscript.node(Side::Source, m_source);
    const language::InsteadStatement* exception = exceptionFor(m_manuscript, m_source);
    const auto copiesIt = [&](const language::Item& item) {
        return item.kind == language::Item::Kind::Path && item.path.steps.size() == 1 &&
               item.path.steps.front().name.text == source.declaredName.local;
    };
    return hasPlaceIn(m_manuscript, parent.target, source) &&
           (!exception || std::ranges::any_of(exception->items, copiesIt));
}

void Berth::lookIntoCopies(const Site& best)
{
    const Copied* around = nullptr;
    const Copied* ofParent = nullptr;
    for (const Copied& copy : m_map.copies) {
        if (m_map.sites[copy.site].rule != best.rule || copy.target == m_target)
            continue;
        if (!m_source.empty() && copy.source == parentOf(m_source) &&
            (!ofParent || copy.target.size() > ofParent->target.size()))
            ofParent = &copy;
        Scope inside(m_manuscript, {});
        inside.declare(copy.source);
        const bool hasSource = isWithin(m_source, copy.source) || inside.routeTo(m_source).lists.empty();
        if (hasSource && copy.target.size() > (around ? around->target : best.target).size())
            around = &copy;
    }
    const bool isMisfit = ofParent && !fitsCopy(*ofParent);
    if (!isMisfit && !around)
        return;
    m_kind = isMisfit ? Kind::Misfit : Kind::Copied;
    m_copied = isMisfit ? m_source : around->source;
    m_site = {.target = (isMisfit ? ofParent : around)->target, .scope = Scope(m_manuscript, {}), .rule = best.rule};
    m_variable = m_site.scope.declare(m_copied);
    m_repeat = nullptr;
}

const Copied* Berth::copyOfTarget() const
{
    const auto copy = std::ranges::find_if(m_map.copies, [this](const Copied& each) {
        return each.target == m_target && m_map.sites[each.site].rule == m_site.rule && each.source != m_source &&
               m_map.sites[each.site].target != m_target;
    });
    return copy == m_map.copies.end() || m_manuscript.node(Side::Target, m_target).repeats() ? nullptr : &*copy;
}

Formula Berth::replaced() const
{
    if (const Copied* copy = copyOfTarget())
        return {"$1", {copy->source}};
    return m_steps.empty() ? m_site.formula(m_manuscript.syntax()) : Formula();
}

void Berth::write(std::span<const Pairing> loops, const Filling& filling)
{
    if (m_site.rule)
        m_manuscript.select(m_site.rule->name.text);
    if (m_site.inTemplate)
        m_manuscript.hint(text("This has changed the template %1, wherever it is used.", m_site.inTemplate->name.text));
    if (m_site.comesInPieces && !loops.empty())
        refuse(text("the rule %1 makes each %2 in several pieces, which would each get this list; connect one of the "
                    "list's fields instead",
                    m_site.rule->name.text, lastStepOf(m_repeat->target)));

    if (m_kind == Kind::Copied || m_kind == Kind::Misfit)
        writeException(loops, filling);
    else if (m_kind == Kind::NewRule || (!loops.empty() && deservesRule(loops.front())))
        writeRule(loops, filling);
    else if (m_steps.empty())
        fillSite(filling(scope()));
    else
        addItem(m_manuscript, m_site, itemFor(m_manuscript, scope(), m_steps, loops, filling), m_steps.front().path);
    settleCopy();
}

void Berth::fillSite(const Content& content)
{
    // A step that has items already may have the attributes that come with a value.
    if (!content.items.empty() && m_site.step &&
        (content.term.empty() || (m_site.endsPath() && !m_site.step->brackets)))
        addItem(m_manuscript, m_site, joined(content.items, ", "), {});
    if (!content.term.empty())
        setValue(m_manuscript, m_site, content.term);
}

/// The main records of a document each get a rule, and smaller lists a loop where they stand.
bool Berth::deservesRule(const Pairing& loop) const
{
    const bool isInPlainRule = m_kind == Kind::NewRule || (!m_repeat && !m_site.inTemplate && !m_site.inException &&
                                                           !m_site.isPassage && m_site.rule->wheres.empty());
    const std::vector<OutlineNode> chain = m_manuscript.outline(Side::Target).chainTo(loop.target);
    const auto isSure = [](const OutlineNode& node) { return node.isRequired() && !node.repeats(); };
    const bool isMain = chain.size() == 2 || (chain.size() == 3 && isSure(chain[1]) &&
                                              !m_manuscript.node(Side::Source, loop.source).holdsValue());
    return isInPlainRule && isMain && m_route.listsAtHand == 0 && !chain.back().holdsValue();
}

void Berth::writeRule(std::span<const Pairing> loops, const Filling& filling)
{
    const bool isOfRecord = !loops.empty() && deservesRule(loops.front());
    const NodePath source = isOfRecord ? loops.front().source : m_manuscript.outline(Side::Source).root().path;
    const NodePath target = isOfRecord ? loops.front().target : m_manuscript.outline(Side::Target).root().path;
    std::vector<OutlineNode> steps = m_manuscript.outline(Side::Target).chainTo(m_target);
    // Those down to the record are there for each firing, so they need no `?`.
    for (OutlineNode& step : steps)
        step.occurs.min = isWithin(target, step.path) ? 1 : step.occurs.min;

    Scope scope(m_manuscript, {});
    const std::string from = m_manuscript.spellPath(Side::Source, {}, source) + " as " + scope.declare(source);
    const std::string to = '/' + itemFor(m_manuscript, scope, steps, loops.subspan(isOfRecord ? 1 : 0), filling);
    if (m_site.rule && makesNothing(*m_site.rule) && m_site.rule->from.paths.size() == 1 && m_site.rule->lets.empty() &&
        !m_site.rule->from.paths.front().steps.back().brackets) {
        m_manuscript.replace(m_site.rule->from.paths.front().range, from);
        m_manuscript.replace(m_site.rule->to.paths.front().range, to);
        return;
    }
    const std::string name = nameAfter(lastStepOf(target));
    m_manuscript.addRule({name, name + "-from-" + nameAfter(lastStepOf(source))}, from, to);
}

void Berth::writeException(std::span<const Pairing> loops, const Filling& filling)
{
    const OutlineNode source = m_manuscript.node(Side::Source, m_copied);
    if (m_kind == Kind::Copied) {
        const std::string name = m_manuscript.spell(Side::Target, m_manuscript.node(Side::Target, m_site.target));
        m_manuscript.addException("instead of " + m_manuscript.spellPath(Side::Source, {}, m_copied) + " as " +
                                  m_variable + " { " + name + "[copy " + m_variable + ", " +
                                  itemFor(m_manuscript, scope(), m_steps, loops, filling) + "] }");
        return;
    }
    // The fields that move into one list share its element, by an identity that is the same for all.
    std::string item;
    for (const OutlineNode& step : std::span(m_steps).first(m_steps.size() - 1)) {
        const bool gathers =
            step.repeats() && !source.repeats() && step.declaredName.local != source.declaredName.local;
        item += m_manuscript.spell(Side::Target, step) + (gathers ? " as new " + nameAfter(step.name) + "()/" : "/");
    }
    const bool isBareValue = source.holdsValue() && !source.hasChildren;
    item += itemFor(m_manuscript, scope(), std::span(m_steps).last(1), {}, filling);
    setException(m_manuscript, m_source,
                 "instead of " + patternFor(m_manuscript, m_source) + (isBareValue ? " = " : " as ") + m_variable +
                     " { " + item + " }");
}

/// A copy no longer fills a target that has got another source, nor minds a misfit that has got a place.
void Berth::settleCopy()
{
    if (const Copied* copy = copyOfTarget())
        m_manuscript.addException("instead of " + m_manuscript.spellPath(Side::Source, {}, copy->source) + " { }");
    if (m_kind == Kind::Misfit || m_source.empty() || m_map.copies.empty() || exceptionFor(m_manuscript, m_source))
        return;
    for (const Copied& copy : m_map.copies) {
        if (copy.source == m_source || !isWithin(m_source, copy.source))
            continue;
        NodePath parent = copy.target;
        for (const OutlineNode& node : m_manuscript.outline(Side::Source).chainTo(m_source)) {
            if (node.path.size() <= copy.source.size())
                continue;
            if (!hasPlaceIn(m_manuscript, parent, node)) {
                if (node.path == m_source)
                    m_manuscript.addException("instead of " + m_manuscript.spellPath(Side::Source, {}, m_source) +
                                              " { }");
                return;
            }
            parent = namesakeIn(m_manuscript, parent, node)->path;
        }
    }
}

std::string patternFor(Manuscript& manuscript, const NodePath& source)
{
    const NodePath above = parentOf(parentOf(source));
    return (above.empty() ? "" : "//") + manuscript.spellPath(Side::Source, above, source);
}

void setException(Manuscript& manuscript, const NodePath& source, const std::string& statement)
{
    const language::InsteadStatement* known = exceptionFor(manuscript, source);
    if (!known) {
        manuscript.addException(statement);
    } else if (manuscript.syntax().slice(known->from.paths.front().range).starts_with(patternFor(manuscript, source))) {
        manuscript.erase(known->range);
        manuscript.insert(known->range.end, statement);
    } else {
        // That one is for other places too, and the first that matches wins.
        manuscript.insert(known->range.begin, statement + std::string(manuscript.splicer().newline()));
    }
}

bool hasPlaceIn(const Manuscript& manuscript, const NodePath& parent, const OutlineNode& source)
{
    const std::optional<OutlineNode> made = namesakeIn(manuscript, parent, source);
    return made && (made->holdsValue() || !source.holdsValue());
}

} // namespace espalier::authoring::composing
