#include "exchange/output/solution_walker.h"
#include "base/text_tools.h"
#include "schema/xsd/type_names.h"

#include <algorithm>

namespace espalier::exchange {

using Item = SolutionBlock::Item;
using ValueKind = SolutionObserver::Value;

SolutionWalker::SolutionWalker(const Plan& plan, const Prefixes& prefixes, NullTexts& nulls, sql::Database& database,
                               Conveyor<SolutionBlock>& blocks)
    : m_target(plan.target), m_orderKeys(plan.orderKeys), m_tree(m_target.tree), m_prefixes(prefixes), m_blocks(blocks),
      m_block(&blocks.filling()), m_nulls(nulls), m_fixedPositions(plan, database),
      m_precedence(plan.mapping, m_tree, database), m_seats(m_tree.size())
{
    for (const auto& [owner, places] : m_tree.tables()) {
        RowReader& reader = m_readers.emplace_back(m_tree, owner, database);
        for (const PlaceId id : places)
            m_seats[id] = seatFor(id, reader);
    }
}

SolutionWalker::Seat SolutionWalker::seatFor(PlaceId id, RowReader& reader)
{
    const Place& place = m_tree[id];
    const bool isElement = place.kind == Place::Kind::Element;
    Seat seat{.reader = &reader,
              .valueColumn = place.value ? reader.want(place.valueColumn) : 0,
              .content = isElement ? &m_target.contents.at(id) : nullptr};
    // Where a value shows that the node is there, its id is read only to put it in order.
    const auto hasFixedOrder = [this](PlaceId each) {
        return m_target.contents.at(each).fixedOrder() && !mixes(each) && !m_precedence.ordersChildrenOf(each);
    };
    const bool needsId = isElement && (!place.needsValue || !hasFixedOrder(place.parent));
    seat.hasFixedOrder = isElement && hasFixedOrder(id);
    seat.mayIndent = !place.isUnindented && m_seats[place.parent].mayIndent;
    seat.nil = m_tree.nilOf(id);
    seat.presenceColumn = needsId ? reader.want(place.nodeColumn) : seat.valueColumn;
    std::ranges::copy_if(place.children, std::back_inserter(seat.attributes), [this](PlaceId child) {
        return m_tree[child].kind != Place::Kind::Element && !m_tree[child].isIdentity();
    });
    return seat;
}

Published SolutionWalker::walk()
{
    RowReader& root = *m_seats[TargetTree::root].reader;
    root.startAt(0);
    root.next();
    element(TargetTree::root);
    return {m_elements, m_nulls.count(), m_nulls.findings()};
}

inline Item& SolutionWalker::add(Item::Kind kind, PlaceId id)
{
    Item& item = m_block->items.emplace_back();
    item.kind = kind;
    item.place = id;
    item.row = m_seats[id].reader->node();
    item.textEnd = m_block->texts.size();
    return item;
}

void SolutionWalker::addValue(PlaceId id, Item& item)
{
    const Seat& seat = m_seats[id];
    const auto append = [&](ValueKind kind, std::string_view text) {
        item.value = std::max(item.value, kind);
        item.textEnd = m_block->texts.append(text).size();
    };
    const sql::ValueView value = m_tree[id].value ? seat.reader->current()[seat.valueColumn] : sql::ValueView();
    if (const auto* constant = std::get_if<std::string_view>(&value))
        append(ValueKind::Constant, *constant);
    if (const std::optional<PlaceId> texts = m_tree[id].texts; texts && !mixes(id)) {
        RowReader& piece = *m_seats[*texts].reader;
        for (piece.startAt(seat.reader->node()); piece.next();)
            addValue(*texts, item);
    }
    if (item.value != ValueKind::None && (m_tree[id].texts || std::holds_alternative<std::string_view>(value)))
        return;
    if (const std::optional<PlaceId> tokens = m_tree[id].tokens) {
        RowReader& token = *m_seats[*tokens].reader;
        for (token.startAt(seat.reader->node()); token.next();) {
            append(ValueKind::None, item.value == ValueKind::None ? "" : " ");
            addValue(*tokens, item);
        }
        // A list is no one null, even if it holds some.
        item.null = 0;
        if (item.value != ValueKind::None)
            return;
    }
    if (const Id* null = std::get_if<Id>(&value); null && seat.fixed && m_fixedPositions.isFree(*null)) {
        append(ValueKind::Constant, *seat.fixed);
    } else if (null) {
        append(m_nulls.isPlaceholder(*null) ? ValueKind::Placeholder : ValueKind::Null,
               m_nulls.spell(*null, id, seat.reader->node()));
        item.null = *null;
    }
}

SolutionWalker::Arrangement SolutionWalker::arrange(PlaceId id)
{
    const std::vector<PlaceId>& children = m_tree[id].children;
    std::vector<std::vector<Id>> nodes(children.size());
    Content::Given given;
    FixedPositions::Constants constants;
    for (std::size_t i = 0; i < children.size(); ++i) {
        const Seat& seat = m_seats[children[i]];
        const bool isInlined = !m_tree.ownsTable(children[i]) && seat.isPresent();
        if (m_tree.ownsTable(children[i])) {
            for (seat.reader->startAt(m_seats[id].reader->node()); seat.reader->next();)
                noteConstant(children[i], nodes[i].emplace_back(seat.reader->node()), constants);
        } else if (isInlined && seat.content) {
            nodes[i].push_back(seat.reader->current().integer(seat.presenceColumn));
        } else if (isInlined && m_tree[children[i]].isTypeAttribute() &&
                   std::holds_alternative<std::string_view>(seat.reader->current()[seat.valueColumn])) {
            given.typeName = seat.reader->current().text(seat.valueColumn);
        }
        given.counts.push_back(isInlined ? 1 : nodes[i].size());
    }
    const Content& content = *m_seats[id].content;
    const std::size_t variant = content.isPlain() ? 0 : content.fit(given).value_or(Content::Fit()).variant;
    if (isMarkedNil(id) && std::ranges::all_of(nodes, &std::vector<Id>::empty))
        return {variant};
    std::optional<Content::Order> order = content.arrange(variant, m_orderKeys, nodes);
    if (!order)
        throw Clash(Clash::Kind::Misfit, {id, m_seats[id].reader->node()});
    if (m_precedence.ordersChildrenOf(id))
        order = inOrderOfRules(id, *order);
    FixedPositions::Values fixed = m_fixedPositions.settle(id, m_tree[id].types[variant], *order, constants);
    return {variant, std::move(*order), std::move(fixed)};
}

void SolutionWalker::noteConstant(PlaceId id, Id node, FixedPositions::Constants& constants) const
{
    const Seat& seat = m_seats[id];
    if (m_fixedPositions.concerns(id) &&
        std::holds_alternative<std::string_view>(seat.reader->current()[seat.valueColumn]))
        constants.emplace(node, seat.reader->current().text(seat.valueColumn));
}

Content::Order SolutionWalker::inOrderOfRules(PlaceId id, const Content::Order& order) const
{
    std::vector<Precedence::Node> siblings;
    for (const auto& [node, index] : order) {
        const PlaceId child = m_tree[id].children[index];
        siblings.emplace_back(child, m_tree.ownsTable(child) ? node : m_seats[id].reader->node());
    }
    Content::Order arranged;
    for (const std::size_t index : m_precedence.arrange(siblings))
        arranged.push_back(order[index]);
    return arranged;
}

bool SolutionWalker::isMarkedNil(PlaceId id) const
{
    const Seat* mark = m_seats[id].nil ? &m_seats[*m_seats[id].nil] : nullptr;
    const sql::ValueView value = mark ? mark->reader->current()[mark->valueColumn] : sql::ValueView();
    return value == sql::ValueView("true") || value == sql::ValueView("1");
}

void SolutionWalker::element(PlaceId id)
{
    ++m_elements;
    if (m_seats[id].hasFixedOrder) {
        startElement(id, m_tree[id].types.front());
        childrenByPlace(id, *m_seats[id].content->fixedOrder());
    } else {
        const Arrangement arrangement = arrange(id);
        startElement(id, m_tree[id].types[arrangement.variant]);
        childrenByRank(id, arrangement);
    }
    add(Item::Kind::End, id);

    constexpr std::size_t usualItems = 4096;
    constexpr std::size_t usualBytes = 1U << 18U;
    if (m_block->items.size() >= usualItems || m_block->texts.size() >= usualBytes) {
        m_blocks.handOver();
        m_block = &m_blocks.filling();
        m_block->items.clear();
        m_block->texts.clear();
    }
}

void SolutionWalker::startElement(PlaceId id, schema::TypeId type)
{
    const schema::Type& definition = m_tree.schema().types[type];
    const schema::Element& declared = m_tree.schema().elements[m_tree[id].element];
    bool namesType = type != declared.type;
    bool isGiven = false;
    std::optional<xml::Name> unlisted;
    for (const PlaceId attribute : m_seats[id].attributes) {
        if (!m_seats[attribute].isPresent())
            continue;
        if (m_tree[attribute].isTypeAttribute()) {
            const std::string_view given = m_seats[attribute].reader->current().text(m_seats[attribute].valueColumn);
            unlisted = schema::unlistedType(m_tree.schema(), declared, xml::localPartOf(trimmed(given)));
            namesType = unlisted || !definition.name.local.empty();
            isGiven = std::holds_alternative<std::string_view>(
                m_seats[attribute].reader->current()[m_seats[attribute].valueColumn]);
        } else {
            addValue(attribute, add(Item::Kind::Attribute, attribute));
        }
    }
    if (namesType) {
        const xml::NameView name = m_prefixes.spell(unlisted ? *unlisted : definition.name, false);
        m_block->texts += xml::qualifiedName(name.prefix, name.local);
        Item& typeName = add(Item::Kind::TypeName, id);
        typeName.value = ValueKind::Constant;
        typeName.isGiven = isGiven;
    }
    const sql::ValueView value = (m_nulls.hasNils() || m_seats[id].nil) && m_tree[id].value
                                     ? m_seats[id].reader->current()[m_seats[id].valueColumn]
                                     : sql::ValueView();
    const bool isMarked = m_seats[id].nil && m_seats[*m_seats[id].nil].isPresent();
    const bool isNil = std::holds_alternative<Id>(value) &&
                       (isMarked ? isMarkedNil(id) : m_nulls.isNil(std::get<Id>(value)) && !m_tree[id].texts);
    if (isNil && !isMarked) {
        m_block->texts += "true";
        add(Item::Kind::Nil, id).value = ValueKind::Constant;
    }
    Item& start = add(Item::Kind::Start, id);
    start.holdsOnlyElements = definition.content == schema::Content::Elements && m_seats[id].mayIndent;
    if (!isNil)
        addValue(id, start);
}

void SolutionWalker::childrenByPlace(PlaceId id, const std::vector<std::size_t>& order)
{
    for (const std::size_t index : order) {
        const PlaceId child = m_tree[id].children[index];
        if (m_tree.ownsTable(child)) {
            RowReader& rows = *m_seats[child].reader;
            for (rows.startAt(m_seats[id].reader->node()); rows.next();)
                element(child);
        } else if (m_seats[child].isPresent()) {
            element(child);
        }
    }
}

void SolutionWalker::childrenByRank(PlaceId id, const Arrangement& arrangement)
{
    for (const PlaceId child : m_tree[id].children) {
        if (m_tree.ownsTable(child))
            m_seats[child].reader->startAt(m_seats[id].reader->node());
    }
    RowReader* texts = mixes(id) ? m_seats[*m_tree[id].texts].reader : nullptr;
    if (texts)
        texts->startAt(m_seats[id].reader->node());
    auto addTextsBefore = [&, hasText = texts && texts->next()](Id node) mutable {
        for (; hasText && texts->node() < node; hasText = texts->next())
            addValue(*m_tree[id].texts, add(Item::Kind::Text, *m_tree[id].texts));
    };
    for (std::size_t at = 0; at < arrangement.order.size(); ++at) {
        const auto [node, index] = arrangement.order[at];
        addTextsBefore(node);
        const PlaceId child = m_tree[id].children[index];
        m_seats[child].fixed = arrangement.fixed.empty() ? nullptr : arrangement.fixed[at];
        if (m_tree.ownsTable(child))
            m_seats[child].reader->goTo(node);
        element(child);
    }
    addTextsBefore(std::numeric_limits<Id>::max());
}

} // namespace espalier::exchange
