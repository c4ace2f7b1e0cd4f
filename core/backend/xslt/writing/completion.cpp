#include "backend/xslt/writing/completion.h"

#include "backend/xslt/analysis/beyond_passes.h"
#include "backend/xslt/translation/translator.h"
#include "backend/xslt/tree/rewriting.h"
#include "exchange/chase/merging.h"
#include "schema/content_fitter.h"

#include <algorithm>

namespace espalier::backend::xslt {
namespace {

using schema::Particle;
using Children = std::vector<PlaceId>;

Expr nilMark()
{
    return xquery::attribute("xsi:nil", xquery::string("true"));
}

/// The content model of one place. A *part* is the number of one of its particles.
class Completer {
public:
    Completer(PlaceId place, SheetWriter& writer)
        : m_writer(writer), m_places(writer.places), m_drafts(writer.drafts), m_place(place),
          m_home(m_places.homeOf(place)), m_type(m_places.target().tree.schema().typeOf(m_places[place].element)),
          m_bySlot(m_type.model.slots.size()), m_fitter(m_type.model, costs())
    {
        for (const PlaceId host : m_drafts.hostsOf(m_home))
            std::ranges::copy_if(m_drafts[host].makers, std::back_inserter(m_owners),
                                 [](const Maker* each) { return !each->isRepetition; });
    }

    /// The smallest valid element.
    Expr added()
    {
        admit(true);
        Exprs content;
        for (const PlaceId each : attributes(true))
            content.push_back(m_writer.make(each, {m_writer.blankAt(each)}));
        if (m_places[m_place].needsValue || m_places[m_place].isFixed) {
            Expr blank = m_writer.blankAt(m_place);
            content.push_back(m_writer.writesNil(m_place) ? nilMark() : textNode(std::move(blank)));
        }
        addLeast(0, content);
        return m_writer.make(m_place, std::move(content));
    }

    SheetWriter::Treatment treatment(const std::string& mode)
    {
        const bool isMerged = m_drafts[m_place].isMerged;
        if (!isMerged && !m_writer.writesNil(m_place) && std::ranges::all_of(m_owners, &Maker::isFaithful))
            return {};
        admit(false);
        m_mode = mode;
        Exprs content;
        if (!attributes(false).empty())
            take(xquery::step("@*"), content);
        for (const PlaceId each : attributes(true))
            addIfAbsent(
                {each}, [&] { return Exprs{m_writer.make(each, {m_writer.blankAt(each)})}; }, content);
        const bool isMixed = std::ranges::any_of(m_drafts.hostsOf(m_home), [&](PlaceId each) {
            return !m_drafts[each].values.empty() || m_drafts[each].mayBeBlank;
        });
        Exprs children;
        fill(0, children);
        const bool isNeeded = m_isNeeded || !isInOrder();
        if (m_places[m_place].value && (isMixed || m_places[m_place].needsValue || m_places[m_place].isFixed))
            addText(isNeeded && !givenUnder(0).empty(), children, content);
        else
            append(std::move(children), content);
        const bool mayHaveStrayText = !m_places[m_place].value && std::ranges::any_of(m_owners, [](const Maker* each) {
            return each->isCopied || each->hasCopy;
        });
        return {shallowCopy(xquery::sequence(std::move(content))), isNeeded || m_isNeeded || mayHaveStrayText};
    }

private:
    schema::Counts costs()
    {
        const schema::Counts sizes = m_places.target().tree.documentType().shapes->smallestInSlots(m_type.model);
        schema::Counts own(sizes.size(), schema::unbounded);
        for (const PlaceId child : m_places[m_home].children) {
            if (m_places[child].kind != Place::Kind::Element)
                continue;
            const std::optional<schema::SlotId> slot = exchange::slotFor(m_type, m_places[child].name);
            if (!slot)
                refuse("xsi:type");
            m_bySlot[*slot].push_back(child);
            own[*slot] = sizes[*slot];
        }
        return own;
    }

    [[noreturn]] void refuse(const std::string& what) const
    {
        throw BeyondPasses(what + " at " + m_places.pathOf(m_place));
    }

    void admit(bool isAdded) const
    {
        const Place& own = m_places[m_place];
        if (m_places[m_home].types != std::vector{m_places.target().tree.schema().elements[own.element].type} ||
            m_type.isAbstract)
            refuse("xsi:type");
        if (m_places.standsForDeclared(m_place) || !xml::prefixOf(own.name.local).empty())
            refuse("a name that only the chase can make");
        const std::vector<std::size_t> mentions = m_type.model.mentions();
        for (schema::SlotId slot = 0; slot < m_bySlot.size(); ++slot) {
            if (mentions[slot] > 1 &&
                std::ranges::any_of(m_bySlot[slot], [this](PlaceId each) { return isGiven(each); }))
                refuse("a name that its content model has twice");
        }
        for (const PlaceId child : m_places[m_home].children) {
            const Place& each = m_places[child];
            if ((each.isDemanded && (isAdded || !hasAny({child}))) || xml::isNamespaceDeclaration(each.name.local) ||
                (each.kind == Place::Kind::Attribute && !exchange::takesAttribute(m_type, each.name)))
                refuse("a node that a key or a namespace requires");
        }
    }

    void addText(bool hasElementsToMove, const Exprs& children, Exprs& content)
    {
        const bool addsElements =
            anyPart(xquery::sequence(children), [](const Expr& part) { return part.kind == Expr::Kind::Element; });
        if (hasElementsToMove || addsElements)
            refuse("mixed content with a model");
        if (!m_writer.writesNil(m_place))
            return take(xquery::step("node()"), content);
        m_isNeeded = true;
        content.push_back(xquery::conditional(xquery::infix("=", {xquery::contextItem(), unknownValue()}), nilMark(),
                                              textNode(xquery::contextItem())));
    }

    [[nodiscard]] bool isGiven(PlaceId child) const { return !m_drafts[child].makers.empty(); }

    /// The required ones, or else those that a rule gives.
    [[nodiscard]] Children attributes(bool areRequired) const
    {
        Children found;
        std::ranges::copy_if(m_places[m_home].children, std::back_inserter(found), [&](PlaceId each) {
            const schema::Attribute* declared = m_type.findAttribute(m_places[each].name);
            return m_places[each].kind == Place::Kind::Attribute &&
                   (areRequired ? declared && declared->required : isGiven(each));
        });
        return found;
    }

    [[nodiscard]] const Particle& particle(std::size_t part) const { return *m_fitter.nodes()[part].particle; }

    [[nodiscard]] Children givenUnder(std::size_t part) const
    {
        Children found;
        if (particle(part).kind == Particle::Kind::Slot)
            std::ranges::copy_if(m_bySlot[particle(part).slot], std::back_inserter(found),
                                 [this](PlaceId each) { return isGiven(each); });
        for (const std::size_t child : m_fitter.nodes()[part].children)
            std::ranges::copy(givenUnder(child), std::back_inserter(found));
        return found;
    }

    [[nodiscard]] std::vector<const Maker*> makersOf(const Children& children) const
    {
        std::vector<const Maker*> makers;
        for (const PlaceId child : children)
            makers.insert(makers.end(), m_drafts[child].makers.begin(), m_drafts[child].makers.end());
        return makers;
    }

    /// Whether each draft has one of them.
    [[nodiscard]] bool hasAny(const Children& children) const
    {
        const std::vector<const Maker*> makers = makersOf(children);
        return std::ranges::all_of(m_owners, [&](const Maker* owner) {
            return std::ranges::any_of(makers,
                                       [&](const Maker* each) { return each->parent == owner && each->isSure; });
        });
    }

    /// Those of several names come in the order of their drafts.
    Expr nodesOf(const Children& children)
    {
        Exprs steps;
        for (const PlaceId each : children)
            steps.push_back(m_writer.stepTo(each));
        return xquery::infix("|", std::move(steps));
    }

    void take(Expr nodes, Exprs& content) const { append({applyTemplates(std::move(nodes), m_mode)}, content); }

    /// Neighbours that only take nodes become one instruction.
    static void append(Exprs more, Exprs& content)
    {
        const auto listOf = [](Expr nodes) {
            return nodes.kind == Expr::Kind::Sequence ? std::move(nodes.operands) : Exprs{std::move(nodes)};
        };
        for (Expr& each : more) {
            if (content.empty() || !each.text.starts_with("xsl:") || content.back().text != each.text) {
                content.push_back(std::move(each));
                continue;
            }
            Exprs all = listOf(std::move(content.back().operands.front()));
            std::ranges::move(listOf(std::move(each.operands.front())), std::back_inserter(all));
            content.back().operands.front() = xquery::sequence(std::move(all));
        }
    }

    void addIfAbsent(const Children& children, const std::function<Exprs()>& addition, Exprs& content)
    {
        if (hasAny(children))
            return;
        Children given = children;
        std::erase_if(given, [this](PlaceId each) { return !isGiven(each); });
        Exprs nodes = addition();
        m_isNeeded = m_isNeeded || !nodes.empty();
        if (given.empty())
            append(std::move(nodes), content);
        else if (!nodes.empty())
            content.push_back(
                xquery::conditional(xquery::negation(nodesOf(given)), xquery::sequence(std::move(nodes))));
    }

    /// What the part requires where nothing under it is given.
    void addLeast(std::size_t part, Exprs& content)
    {
        constexpr schema::Count mostRepeats = 20;
        const Particle& own = particle(part);
        if (schema::isNullable(own))
            return;
        if (own.occurs.min > mostRepeats || m_fitter.nodes()[part].cost >= schema::unbounded)
            refuse("required content that only the chase can find");
        for (schema::Count round = 0; round < own.occurs.min; ++round) {
            if (own.kind == Particle::Kind::Slot) {
                content.push_back(Completer(m_bySlot[own.slot].front(), m_writer).added());
                continue;
            }
            for (const std::size_t child : m_fitter.nodes()[part].children) {
                if (own.kind != Particle::Kind::Choice || child == m_fitter.nodes()[part].cheapestChild)
                    addLeast(child, content);
            }
        }
    }

    void addLeastIfAbsent(std::size_t part, Exprs& content)
    {
        addIfAbsent(
            givenUnder(part),
            [&] {
                Exprs least;
                addLeast(part, least);
                return least;
            },
            content);
    }

    void clashIf(Expr condition, const std::string& why, Exprs& content)
    {
        m_isNeeded = true;
        content.push_back(xquery::conditional(
            std::move(condition), xquery::call("local:unsolvable", {xquery::contextItem(), xquery::string(why)})));
    }

    /// Equal firings share their nodes where there is no room for all, which only the chase does.
    void keepWithin(schema::Count room, const Children& given, Exprs& content)
    {
        const std::vector<const Maker*> makers = makersOf(given);
        const bool isOfOneName = room == 1 && given.size() == 1 && m_places[given.front()].isSingle;
        if (room == schema::unbounded || isOfOneName ||
            (makers.size() <= room && std::ranges::none_of(makers, &Maker::recurs)))
            return;
        const auto mayShare = [this](const Maker* each) {
            return !each->rule->scopes[each->made().scope].isOfCopy ||
                   exchange::maySharePlaceByValue(m_places.target(), each->place);
        };
        if (std::ranges::any_of(makers, mayShare))
            refuse("room for only a few nodes");
        const Expr count = xquery::call("count", {nodesOf(given)});
        clashIf(xquery::infix(">", {count, xquery::integer(static_cast<std::int64_t>(room))}),
                " has room for only " + std::to_string(room) + ' ' + m_places[given.front()].name.local, content);
    }

    void fill(std::size_t part, Exprs& content)
    {
        const Children given = givenUnder(part);
        if (given.empty()) {
            m_isNeeded = m_isNeeded || !schema::isNullable(particle(part));
            return addLeast(part, content);
        }
        Exprs entered;
        fillEntered(part, given, entered);
        const bool onlyTakes = entered.size() == 1 && entered.front().text.starts_with("xsl:");
        if (particle(part).kind == Particle::Kind::Sequence && particle(part).occurs == schema::Occurs())
            return append(std::move(entered), content);
        if (onlyTakes || hasAny(given) || particle(part).kind == Particle::Kind::Slot)
            append(std::move(entered), content);
        else
            content.push_back(xquery::conditional(nodesOf(given), xquery::sequence(std::move(entered))));
        addLeastIfAbsent(part, content);
    }

    /// For a draft that has something under the part.
    void fillEntered(std::size_t part, const Children& given, Exprs& content)
    {
        const Particle& own = particle(part);
        const std::vector<std::size_t>& parts = m_fitter.nodes()[part].children;
        if (own.occurs.min > 1)
            refuse("a node that is required several times");
        if (own.kind == Particle::Kind::Slot || schema::isFree(own) || own.kind == Particle::Kind::All) {
            for (const PlaceId each : given)
                m_bands[each] = part;
            keepWithin(own.kind == Particle::Kind::Slot ? own.occurs.max : schema::unbounded, given, content);
            take(nodesOf(given), content);
            for (const std::size_t child : own.kind == Particle::Kind::All ? parts : std::vector<std::size_t>()) {
                if (particle(child).kind != Particle::Kind::Slot || particle(child).occurs.max != 1)
                    refuse("a group in any order");
                addLeastIfAbsent(child, content);
            }
        } else if (own.occurs.max > 1) {
            fillRounds(part, content);
        } else if (own.kind == Particle::Kind::Choice) {
            fillChoice(parts, content);
        } else {
            for (const std::size_t child : parts)
                fill(child, content);
        }
    }

    /// The maker of the first child of a repeated sequence, if each of its drafts starts a round, and the others follow
    /// it.
    [[nodiscard]] const Maker* starterOf(std::size_t part) const
    {
        const std::vector<std::size_t>& parts = m_fitter.nodes()[part].children;
        const std::vector<const Maker*> makers = makersOf(givenUnder(part));
        const Maker& first = *makers.front();
        const auto isSimple = [this](std::size_t each) {
            return particle(each).kind == Particle::Kind::Slot && particle(each).occurs.max == 1 &&
                   makersOf(givenUnder(each)).size() <= 1;
        };
        const auto follows = [&](const Maker* each) {
            return each->parent == first.parent && each->rule == first.rule &&
                   each->made().parent == first.made().parent && each->made().scope == first.made().scope &&
                   each->number >= first.number && !each->isCopied;
        };
        const ir::Expr isMade = ir::allOf(
            {first.made().condition.value_or(ir::allOf({})), m_drafts.checksOf(*first.rule).presenceAt(first.emit)});
        const bool starts =
            particle(part).kind == Particle::Kind::Sequence && particle(part).occurs.max == schema::unbounded &&
            !givenUnder(parts.front()).empty() && particle(parts.front()).occurs.min == 1 &&
            std::ranges::all_of(parts, isSimple) && std::ranges::all_of(makers, follows) &&
            std::ranges::none_of(makers, [this](const Maker* each) { return m_drafts[each->place].isMerged; }) &&
            !Facts(*first.rule).within(first.made().scope).restOf(isMade);
        return starts ? &first : nullptr;
    }

    /// What one firing gives to a group such as (k, v)* stays together, and gets what it lacks.
    void fillRounds(std::size_t part, Exprs& content)
    {
        const Maker* starter = starterOf(part);
        if (!starter)
            refuse("a group that repeats in a fixed order");
        const Expr start = xquery::variable("start");
        const Expr first = m_writer.stepTo(starter->place);
        const Expr isOfRound =
            xquery::infix("is", {xquery::step("preceding-sibling::" + first.text)[xquery::integer(1)], start});
        Exprs round;
        for (const std::size_t child : m_fitter.nodes()[part].children) {
            const Children given = givenUnder(child);
            Exprs least;
            if (given.empty() || given.front() != starter->place)
                addLeast(child, least);
            if (given.empty()) {
                append(std::move(least), round);
                continue;
            }
            m_bands[given.front()] = part;
            const Expr later = xquery::step("following-sibling::" + nodesOf(given).text)[xquery::integer(1)];
            const Expr own = given.front() == starter->place ? start : start / later[isOfRound];
            take(own, round);
            if (!least.empty())
                round.push_back(xquery::conditional(xquery::negation(own), xquery::sequence(std::move(least))));
        }
        m_isNeeded = true;
        content.push_back(xquery::flwor({xquery::forEach(start.text, first)}, xquery::sequence(std::move(round))));
    }

    void fillChoice(const std::vector<std::size_t>& branches, Exprs& content)
    {
        Exprs taken;
        std::vector<const Maker*> earlier;
        bool mayClash = false;
        for (const std::size_t branch : branches) {
            const Children given = givenUnder(branch);
            if (given.empty())
                continue;
            const std::vector<const Maker*> makers = makersOf(given);
            for (const Maker* each : makers)
                mayClash = mayClash || std::ranges::any_of(earlier, [&](const Maker* other) {
                               return m_drafts.mayMeet(*each, *other);
                           });
            earlier.insert(earlier.end(), makers.begin(), makers.end());
            taken.push_back(xquery::call("head", {nodesOf(given)}));
            Exprs entered;
            fillEntered(branch, given, entered);
            if (entered.size() == 1 && entered.front().text.starts_with("xsl:"))
                append(std::move(entered), content);
            else
                content.push_back(xquery::conditional(nodesOf(given), xquery::sequence(std::move(entered))));
        }
        if (mayClash)
            clashIf(xquery::sequence(std::move(taken))[xquery::integer(2)], " would have two branches of one choice",
                    content);
    }

    /// Whether the rules make the children in an order that the model allows.
    [[nodiscard]] bool isInOrder() const
    {
        const std::vector<const Maker*> makers = makersOf(givenUnder(0));
        const bool isMerged = m_drafts[m_place].isMerged;
        for (const Maker* one : makers) {
            for (const Maker* other : makers) {
                const bool areOfOneLoop = one->loop && one->loop == other->loop;
                if (m_bands.at(one->place) < m_bands.at(other->place) && m_drafts.mayMeet(*one, *other) &&
                    (one->number > other->number || areOfOneLoop || (isMerged && one->parent->recurs)))
                    return false;
            }
        }
        return true;
    }

    SheetWriter& m_writer;
    const xq::Places& m_places;
    const Drafts& m_drafts;
    PlaceId m_place;
    PlaceId m_home;
    const schema::Type& m_type;
    std::vector<Children> m_bySlot;
    schema::ContentFitter m_fitter;
    std::vector<const Maker*> m_owners;
    std::map<PlaceId, std::size_t>
        m_bands; ///< Children of one band may stand in any order, and before those of the next.
    std::string m_mode;
    bool m_isNeeded = false;
};

} // namespace

SheetWriter::Treatment completionAt(PlaceId place, const std::string& mode, SheetWriter& writer)
{
    return Completer(place, writer).treatment(mode);
}

} // namespace espalier::backend::xslt
