#include "exchange/target/content.h"

#include "base/text_tools.h"
#include "schema/rounds.h"
#include "schema/xsd/type_names.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using schema::Count;
using schema::Counts;
using schema::Particle;

/// Finds whether the slots that are in use are independent of each other, and whether they have one order.
struct Plainness {
    const std::vector<std::size_t>& users; ///< For each slot, the places that it takes.
    bool isPlain = true;
    bool isOrdered = true;
    std::vector<schema::SlotId> order;

    void collect(const Particle& particle, std::vector<schema::SlotId>& used) const
    {
        if (particle.kind == Particle::Kind::Slot && users[particle.slot] > 0)
            used.push_back(particle.slot);
        for (const Particle& child : particle.children)
            collect(child, used);
    }

    void visit(const Particle& particle)
    {
        std::vector<schema::SlotId> used;
        collect(particle, used);
        const bool isSlot = particle.kind == Particle::Kind::Slot;
        if (used.empty()) {
            isPlain = isPlain && schema::isNullable(particle);
        } else if (isSlot || (schema::isFree(particle) && schema::isNullable(particle))) {
            isPlain = isPlain && (!isSlot || (particle.occurs.min <= 1 &&
                                              (particle.occurs.max == 1 || particle.occurs.max == schema::unbounded)));
            isOrdered = isOrdered && used.size() == 1 && users[used.front()] == 1;
            std::ranges::copy(used, std::back_inserter(order));
        } else {
            isPlain = isPlain && particle.occurs == schema::Occurs() &&
                      (particle.kind != Particle::Kind::Choice || particle.children.size() == 1);
            isOrdered = isOrdered && (particle.kind != Particle::Kind::All || used.size() == 1);
            for (const Particle& child : particle.children)
                visit(child);
        }
    }
};

} // namespace

Content::Content(const TargetTree& tree, PlaceId place)
    : m_schema(tree.schema()), m_declared(m_schema.elements[tree[place].element])
{
    for (const PlaceId each : tree[place].children)
        m_children.push_back(
            {tree[each].name, tree[each].kind == Place::Kind::Attribute, tree[each].isDemanded, tree[each].isSingle});
    for (const schema::TypeId id : tree[place].types) {
        Variant& variant = m_variants.emplace_back();
        variant.type = &tree.schema().types[id];
        variant.sizes = tree.documentType().shapes->smallestInSlots(variant.type->model);
        Counts costs(variant.sizes.size(), schema::unbounded);
        for (const Child& child : m_children) {
            const auto& slot =
                variant.slots.emplace_back(child.isAttribute ? std::nullopt : slotFor(*variant.type, child.name));
            if (slot)
                costs[*slot] = variant.sizes[*slot];
        }
        variant.fitter = std::make_unique<schema::ContentFitter>(variant.type->model, std::move(costs));
    }
    analyse(tree.schema().typeOf(tree[place].element));
}

void Content::analyse(const schema::Type& declared)
{
    m_hasOtherTypes = !declared.derived.empty();
    const std::vector<schema::Occurs> occurrences = declared.model.occurrences();
    const std::vector<std::size_t> mentions = declared.model.mentions();
    std::vector<std::size_t> users(occurrences.size());
    std::map<schema::SlotId, std::size_t> childOf;
    m_isPlain = m_variants.size() == 1 && m_variants.front().type == &declared;
    for (const Child& child : m_children) {
        const schema::Attribute* attribute = child.isAttribute ? declared.findAttribute(child.name) : nullptr;
        const std::optional<schema::SlotId> slot = child.isAttribute ? std::nullopt : slotFor(declared, child.name);
        bool isRequired = child.isDemanded || (attribute && attribute->required);
        if (slot) {
            const bool isWildcard = declared.model.slots[*slot].wildcard.has_value();
            isRequired = isRequired || (occurrences[*slot].min > 0 && !isWildcard);
            m_isPlain = m_isPlain && mentions[*slot] == 1 && (occurrences[*slot].max == 1) == child.isSingle &&
                        (!isWildcard || occurrences[*slot] == schema::Occurs{0, schema::unbounded});
            ++users[*slot];
            childOf[*slot] = m_isRequired.size();
        } else {
            m_isPlain = m_isPlain && child.isAttribute &&
                        !(child.name.uri == xml::xsiNamespace && child.name.local == "type") &&
                        takesAttribute(declared, child.name);
        }
        m_isRequired.push_back(isRequired);
    }
    Plainness plainness{users};
    plainness.visit(declared.model.root);
    m_isPlain = m_isPlain && plainness.isPlain;
    if (m_isPlain && plainness.isOrdered) {
        m_fixedOrder.emplace();
        for (const schema::SlotId slot : plainness.order)
            m_fixedOrder->push_back(childOf.at(slot));
    }
}

std::optional<Counts> Content::countsBySlot(const Variant& variant, const Counts& counts) const
{
    Counts bySlot(variant.sizes.size());
    for (std::size_t i = 0; i < m_children.size(); ++i) {
        if (variant.slots[i])
            bySlot[*variant.slots[i]] += counts[i];
        else if (counts[i] > 0 && !(m_children[i].isAttribute && takesAttribute(*variant.type, m_children[i].name)))
            return std::nullopt;
    }
    return bySlot;
}

std::optional<Counts> Content::complete(const Variant& variant, Counts counts) const
{
    std::optional<Counts> given = countsBySlot(variant, counts);
    const std::optional<Counts> wanted = given ? variant.fitter->complete(*given) : std::nullopt;
    if (!wanted)
        return std::nullopt;
    for (std::size_t i = 0; i < m_children.size(); ++i) {
        if (const std::optional<schema::SlotId> slot = variant.slots[i]) {
            const Count lacking = (*wanted)[*slot] - (*given)[*slot];
            counts[i] += lacking;
            (*given)[*slot] += lacking;
        } else if (const auto* attribute = variant.type->findAttribute(m_children[i].name);
                   attribute && attribute->required && m_children[i].isAttribute) {
            counts[i] = 1;
        }
    }
    return counts;
}

bool Content::isForced(std::size_t child, const Variant& variant, const Counts& given) const
{
    const std::optional<schema::SlotId> slot = variant.slots[child];
    if (m_isRequired[child] || m_hasOtherTypes || !slot || variant.type->model.slots[*slot].wildcard)
        return m_isRequired[child];
    Counts costs = variant.sizes;
    costs[*slot] = schema::unbounded;
    // Children of one name may be one node in another solution, so only their presence is evidence.
    Counts present = *countsBySlot(variant, given);
    for (Count& count : present)
        count = std::min<Count>(count, 1);
    return !schema::ContentFitter(variant.type->model, std::move(costs)).complete(present);
}

const std::optional<Content::Fit>& Content::fit(const Given& given) const
{
    constexpr std::size_t mostKept = 10'000;
    if (m_fits.size() == mostKept)
        m_fits.clear();
    const auto [entry, isNew] = m_fits.try_emplace(given);
    if (!isNew)
        return entry->second;
    Counts counts = given.counts;
    for (std::size_t i = 0; i < counts.size(); ++i)
        counts[i] = std::max<Count>(counts[i], m_children[i].isDemanded ? 1 : 0);
    const std::string_view named = given.typeName ? xml::localPartOf(trimmed(*given.typeName)) : "";
    std::optional<Fit>& best = entry->second;
    for (std::size_t variant = 0; variant < m_variants.size() && (!best || best->counts != counts); ++variant) {
        if (given.typeName && named != m_variants[variant].type->name.local &&
            !schema::unlistedType(m_schema, m_declared, named))
            continue;
        if (std::optional<Counts> completed = complete(m_variants[variant], counts);
            completed && (!best || completed == counts))
            best = Fit{variant, std::move(*completed)};
    }
    for (std::size_t i = 0; best && i < counts.size(); ++i) {
        if (given.counts[i] == 0 && best->counts[i] > 0 && isForced(i, m_variants[best->variant], counts))
            best->forced.push_back(i);
    }
    return best;
}

std::optional<Content::Order> Content::arrange(std::size_t variant, const OrderKeys& keys,
                                               const std::vector<std::vector<Id>>& nodes) const
{
    const Variant& chosen = m_variants[variant];
    std::vector<Order> bySlot(chosen.sizes.size());
    std::vector<std::vector<schema::Rank>> ranks(bySlot.size());
    for (std::size_t child = 0; child < nodes.size(); ++child) {
        for (const Id node : nodes[child]) {
            bySlot[chosen.slots[child].value()].emplace_back(node, child);
            ranks[*chosen.slots[child]].push_back(keys.rankOf(node));
        }
    }
    keepRoundsTogether(chosen.type->model.root, ranks);
    std::vector<std::vector<std::pair<schema::Rank, Order::value_type>>> queues(bySlot.size());
    for (schema::SlotId slot = 0; slot < bySlot.size(); ++slot) {
        for (std::size_t i = 0; i < bySlot[slot].size(); ++i)
            queues[slot].emplace_back(ranks[slot][i], bySlot[slot][i]);
        std::ranges::sort(queues[slot], std::greater());
        std::ranges::sort(ranks[slot]);
    }
    if (!chosen.arranger)
        chosen.arranger = std::make_unique<schema::Arranger>(chosen.type->model);
    const std::optional<std::vector<schema::SlotId>> word = chosen.arranger->arrange(ranks);
    if (!word)
        return std::nullopt;
    Order order;
    for (const schema::SlotId slot : *word) {
        order.push_back(queues[slot].back().second);
        queues[slot].pop_back();
    }
    return order;
}

} // namespace espalier::exchange
