#include "exchange/target/target_tree.h"

#include "base/stated_limits.h"
#include "relational/name_pool.h"
#include "schema/content_fitter.h"
#include "schema/entity_types.h"
#include "schema/name_values.h"
#include "schema/unlisted_namespace.h"

#include <algorithm>

#include <set>

namespace espalier::exchange {
namespace {

using Kind = Place::Kind;
using schema::Count;

bool holdsText(const schema::Type& type)
{
    return type.content == schema::Content::Text || type.content == schema::Content::Mixed;
}

/// A name for an element that a wildcard requires and nothing gives.
std::optional<xml::Name> nameForWildcard(const schema::Wildcard& wildcard, const schema::Shapes& shapes)
{
    if (wildcard.validation != schema::Wildcard::Validation::Strict) {
        const std::string uri = wildcard.allows("")                          ? ""
                                : wildcard.excludes || wildcard.uris.empty() ? std::string(schema::unlistedNamespace)
                                                                             : wildcard.uris.front();
        return xml::Name{uri, "_any"};
    }
    std::optional<xml::Name> best;
    Count smallest = schema::unbounded;
    for (const auto& [name, element] : shapes.schema().globalElements) {
        const Count size = shapes.smallestOfType(shapes.schema().elements[element].type);
        if (wildcard.allows(name.uri) && !shapes.schema().elements[element].isAbstract && size < smallest) {
            smallest = size;
            best = name;
        }
    }
    return best;
}

} // namespace

std::optional<schema::SlotId> slotFor(const schema::Type& type, const xml::Name& name)
{
    const std::vector<schema::Slot>& slots = type.model.slots;
    auto found =
        std::ranges::find_if(slots, [&](const schema::Slot& slot) { return !slot.wildcard && slot.name == name; });
    if (found == slots.end())
        found = std::ranges::find_if(
            slots, [&](const schema::Slot& slot) { return slot.wildcard && slot.wildcard->allows(name.uri); });
    return found == slots.end() ? std::nullopt : std::optional(static_cast<schema::SlotId>(found - slots.begin()));
}

bool takesAttribute(const schema::Type& type, const xml::Name& name)
{
    return name.uri == xml::xsiNamespace || name.local == identityAttribute || type.findAttribute(name) ||
           (type.otherAttributes && type.otherAttributes->allows(name.uri));
}

TargetTree::TargetTree(schema::DocumentType type) : m_type(std::move(type))
{
    Place top{.name = schema().elements[m_type.root].name, .isGiven = true};
    declare(top, m_type.root);
    add(std::move(top));
}

PlaceId TargetTree::add(Place place)
{
    const PlaceId id = m_places.size();
    limits::targetPlaces.enforce(id, schema().elements[place.element].where);
    if (id != root) {
        place.depth = m_places[place.parent].depth + 1;
        limits::schemaDepth.enforce(place.depth, schema().elements[place.element].where);
        if (place.kind == Kind::Token)
            m_places[place.parent].tokens = id;
        else if (place.kind == Kind::Text)
            m_places[place.parent].texts = id;
        else
            m_places[place.parent].children.push_back(id);
    }
    place.value = schema::withEntitiesOf(schema(), place.value);
    const bool listsReferences =
        place.value && place.value->item && place.value->role == schema::SimpleType::Role::IdRef;
    m_places.push_back(std::move(place));
    m_isClosed.push_back(false);
    if (listsReferences)
        giveTokens(id);
    return id;
}

void TargetTree::declare(Place& place, schema::ElementId element) const
{
    const schema::Element& declaration = schema().elements[element];
    const schema::Type& type = schema().types[declaration.type];
    place.element = element;
    place.value = m_type.shapes->of(element).holdsText ? type.value : nullptr;
    place.needsValue = type.content == schema::Content::Text;
    place.isFixed = declaration.fixed && place.value;
    if (place.isFixed)
        place.defaultValue = schema::markedValue(*type.value, *declaration.defaultValue, declaration.prefixes.get());
}

void TargetTree::declare(Place& place, const schema::Attribute& attribute) const
{
    place.value = attribute.type;
    place.defaultValue = schema::markedDefault(attribute);
    // Most readers skip the DTD, and would lose a namespace that only its default declares.
    const bool declaresPrefix = place.defaultValue && xml::isNamespaceDeclaration(place.name.local);
    place.isDemanded = place.isDemanded || declaresPrefix;
    place.isFixed = attribute.fixed || declaresPrefix;
}

std::vector<schema::TypeId> TargetTree::possibleTypes(const Place& place) const
{
    return m_type.shapes->concreteTypes(schema().elements[place.element]);
}

bool TargetTree::typesDisagreeOn(const Place& child) const
{
    // The type of its value or its content, whether it is nillable, and its fixed value. A wildcard says nothing.
    using Declaration = std::tuple<const void*, bool, std::optional<std::string>>;
    const auto declarationIn = [&](const schema::Type& type) -> std::optional<Declaration> {
        if (child.kind == Kind::Attribute) {
            if (const schema::Attribute* own = type.findAttribute(child.name))
                return Declaration(own->type.get(), false, own->fixed ? own->defaultValue : std::nullopt);
            return takesAttribute(type, child.name) ? std::optional(Declaration()) : std::nullopt;
        }
        const std::optional<schema::SlotId> slot = slotFor(type, child.name);
        if (!slot || type.model.slots[*slot].wildcard)
            return slot ? std::optional(Declaration()) : std::nullopt;
        const schema::Element& own = schema().elements[type.model.slots[*slot].element];
        return Declaration(&schema().types[own.type], own.nillable, own.fixed ? own.defaultValue : std::nullopt);
    };
    // What the declared type says holds in those that are derived from it.
    const Place& parent = m_places[child.parent];
    if (declarationIn(schema().typeOf(parent.element)).value_or(Declaration()) != Declaration())
        return false;
    std::set<Declaration> all;
    for (const schema::TypeId type : possibleTypes(parent)) {
        if (std::optional<Declaration> own = declarationIn(schema().types[type]))
            all.insert(std::move(*own));
    }
    return all.size() > 1;
}

Place TargetTree::elementPlace(PlaceId parent, const xml::Name& name) const
{
    const schema::Shape& shape = m_type.shapes->of(m_places[parent].element);
    const std::vector<schema::Shape::Child>& offered = shape.children;
    Place place{.parent = parent, .name = name};
    const auto isNamed = [&](const schema::Shape::Child& each) { return schema().elements[each.element].name == name; };
    auto found = std::ranges::find_if(offered, isNamed);
    schema::ElementId element = schema::Schema::anyElement;
    if (found != offered.end()) {
        element = found->element;
        place.fitsWildcard =
            std::ranges::any_of(shape.wildcards, [&](const schema::Wildcard& each) { return each.allows(name.uri); });
    } else {
        found = std::ranges::find(offered, element, &schema::Shape::Child::element);
        if (const auto global = schema().globalElements.find(name); global != schema().globalElements.end())
            element = global->second;
    }
    const auto repeats = [&](const schema::Shape::Child& each) { return isNamed(each) && each.occurs.max > 1; };
    place.isSingle = found != offered.end() && found->occurs.max <= 1 && std::ranges::none_of(offered, repeats);
    place.isPresumed = m_places[parent].isPresumed || place.fitsWildcard || typesDisagreeOn(place);
    declare(place, element);
    return place;
}

Place TargetTree::attributePlace(PlaceId parent, const xml::Name& name) const
{
    Place place{.kind = Kind::Attribute,
                .parent = parent,
                .name = name,
                .element = m_places[parent].element,
                .value = schema::textType(),
                .needsValue = true};
    const std::vector<const schema::Attribute*>& offered = m_type.shapes->of(place.element).attributes;
    if (const auto found = std::ranges::find(offered, name, &schema::Attribute::name); found != offered.end())
        declare(place, **found);
    else if (const auto global = schema().globalAttributes.find(name); global != schema().globalAttributes.end())
        place.value = global->second.type;
    place.isPresumed = m_places[parent].isPresumed || typesDisagreeOn(place);
    const auto supplies = [&](schema::TypeId type) {
        const schema::Attribute* own = schema().types[type].findAttribute(name);
        return own && (own->defaultValue || own->required);
    };
    place.isImplied = place.defaultValue && !m_places[parent].isPresumed &&
                      std::ranges::all_of(possibleTypes(m_places[parent]), supplies);
    return place;
}

std::optional<PlaceId> TargetTree::find(PlaceId parent, const xml::Name& name, bool isAttribute) const
{
    for (const PlaceId each : m_places[parent].children) {
        if (m_places[each].name == name && (m_places[each].kind == Kind::Attribute) == isAttribute)
            return each;
    }
    return std::nullopt;
}

PlaceId TargetTree::child(PlaceId parent, const xml::Name& name, bool isAttribute)
{
    if (const std::optional<PlaceId> known = find(parent, name, isAttribute))
        return *known;
    return add(isAttribute ? attributePlace(parent, name) : elementPlace(parent, name));
}

PlaceId TargetTree::give(PlaceId parent, const xml::Name& name, bool isAttribute)
{
    const PlaceId place = child(parent, name, isAttribute);
    if (!m_places[place].isGiven)
        m_isClosed[parent] = false;
    m_places[place].isGiven = true;
    return place;
}

PlaceId TargetTree::giveTokens(PlaceId place)
{
    const Place& list = m_places[place];
    if (list.tokens)
        return *list.tokens;
    return add({.kind = Kind::Token,
                .parent = place,
                .name = {{}, list.name.local + "_token"},
                .element = list.element,
                .value = list.value->item ? list.value->item : schema::textType(),
                .needsValue = true,
                .isSingle = false,
                .isGiven = true});
}

PlaceId TargetTree::giveTexts(PlaceId place)
{
    giveValue(place);
    const Place& owner = m_places[place];
    if (owner.texts)
        return *owner.texts;
    return add({.kind = Kind::Text,
                .parent = place,
                .name = {{}, owner.name.local + "_text"},
                .element = owner.element,
                .value = schema::textType(),
                .needsValue = true,
                .isSingle = false,
                .isGiven = true});
}

void TargetTree::giveValue(PlaceId place)
{
    m_places[place].isValued = true;
    m_isClosed[place] = false;
}

void TargetTree::demand(PlaceId place)
{
    m_places[place].isDemanded = true;
}

void TargetTree::declarePrefixOf(PlaceId place, const std::string& uri)
{
    const xml::Name name{{}, "xmlns:" + std::string(xml::prefixOf(m_places[place].name.local))};
    std::vector<PlaceId> owners = path(root, m_places[place].kind == Kind::Element ? place : m_places[place].parent);
    owners.insert(owners.begin(), root);
    const auto declares = [&](PlaceId owner) {
        const std::optional<PlaceId> known = find(owner, name, true);
        return known && (m_places[*known].isDemanded || m_places[*known].isGiven);
    };
    const auto nearest = std::find_if(owners.rbegin(), owners.rend(), [&](PlaceId owner) {
        return schema().typeOf(m_places[owner].element).findAttribute(name);
    });
    if (nearest == owners.rend() || std::ranges::any_of(owners, declares))
        return;
    schema::Attribute declaration = *schema().typeOf(m_places[*nearest].element).findAttribute(name);
    declaration.defaultValue = uri;
    const PlaceId attribute = child(*nearest, name, true);
    declare(m_places[attribute], declaration);
}

/// Of the types that disagree on it, the result will mostly have the first.
void TargetTree::followBestType(PlaceId attribute)
{
    Place& place = m_places[attribute];
    for (const schema::TypeId type : m_places[place.parent].types) {
        if (const schema::Attribute* own = schema().types[type].findAttribute(place.name)) {
            declare(place, *own);
            return;
        }
    }
}

std::vector<schema::TypeId> TargetTree::usefulTypes(const Place& place) const
{
    const schema::TypeId declared = schema().elements[place.element].type;
    std::vector<schema::TypeId> types = possibleTypes(place);
    std::ranges::stable_sort(
        types, {}, [&](schema::TypeId type) { return type == declared ? 0 : m_type.shapes->smallestOfType(type); });
    // Where the types disagree on a child, its place follows one declaration, so a type with that one is better.
    std::stable_partition(types.begin(), types.end(), [&](schema::TypeId id) {
        const schema::Type& type = schema().types[id];
        return std::ranges::all_of(place.children, [&](PlaceId each) {
            const Place& child = m_places[each];
            const std::optional<schema::SlotId> slot = child.kind == Kind::Element && child.isPresumed && child.isGiven
                                                           ? slotFor(type, child.name)
                                                           : std::nullopt;
            return !slot || type.model.slots[*slot].wildcard || type.model.slots[*slot].element == child.element;
        });
    });
    if (place.isValued && types.size() > 1)
        std::erase_if(types, [this](schema::TypeId type) { return !holdsText(schema().types[type]); });
    if (types.size() < 2 ||
        std::ranges::any_of(place.children, [this](PlaceId each) { return m_places[each].isTypeAttribute(); }))
        return types;

    // A type is of no use if a better one has as much room for each child that is given.
    std::vector<std::vector<Count>> kept;
    std::erase_if(types, [&](schema::TypeId id) {
        const schema::Type& type = schema().types[id];
        const std::vector<schema::Occurs> occurrences = type.model.occurrences();
        std::vector<Count> room;
        for (const PlaceId each : place.children) {
            const Place& given = m_places[each];
            const std::optional<schema::SlotId> slot = slotFor(type, given.name);
            if (given.isGiven && given.kind == Kind::Attribute)
                room.push_back(takesAttribute(type, given.name) ? 1 : 0);
            else if (given.isGiven)
                room.push_back(slot ? occurrences[*slot].max : 0);
        }
        if (std::ranges::any_of(
                kept, [&](const auto& better) { return std::ranges::equal(better, room, std::greater_equal()); }))
            return true;
        kept.push_back(std::move(room));
        return false;
    });
    return types;
}

void TargetTree::addWhatIsNeeded(PlaceId place, const schema::Type& type)
{
    for (const schema::Attribute& attribute : type.attributes) {
        if (attribute.required || attribute.defaultValue)
            child(place, attribute.name, true);
    }
    std::vector<bool> given(type.model.slots.size());
    for (const PlaceId each : m_places[place].children) {
        const std::optional<schema::SlotId> slot = slotFor(type, m_places[each].name);
        if (slot && m_places[each].isGiven && m_places[each].kind == Kind::Element)
            given[*slot] = true;
    }
    const std::vector<Count> sizes = m_type.shapes->smallestInSlots(type.model);
    const std::vector<bool> needed = schema::ContentFitter(type.model, sizes).slotsNeededFor(given);
    for (schema::SlotId id = 0; id < needed.size(); ++id) {
        const schema::Slot& slot = type.model.slots[id];
        if (!needed[id] || sizes[id] == schema::unbounded || given[id])
            continue;
        if (const std::optional<xml::Name> name =
                slot.wildcard ? nameForWildcard(*slot.wildcard, *m_type.shapes) : slot.name)
            child(place, *name, false);
    }
}

void TargetTree::close()
{
    for (PlaceId id = 0; id < m_places.size(); ++id) {
        if (m_isClosed[id] || m_places[id].kind != Kind::Element)
            continue;
        const std::vector<schema::TypeId> types = usefulTypes(m_places[id]);
        for (const schema::TypeId type : types)
            addWhatIsNeeded(id, schema().types[type]);
        Place& place = m_places[id];
        place.types = types;
        if (types.size() == 1 && schema().types[types.front()].content == schema::Content::Text) {
            place.value = schema::withEntitiesOf(schema(), schema().types[types.front()].value);
            place.needsValue = true;
        }
        for (const PlaceId each : place.children) {
            if (m_places[each].kind == Kind::Attribute && m_places[each].isPresumed && !m_places[each].tokens)
                followBestType(each);
        }
        m_isClosed[id] = true;
    }
}

void TargetTree::layOut()
{
    // SQLite allows 2,000 columns, and a merge selects some twice. An attribute always stays with its element.
    constexpr std::size_t mostColumns = 900;
    std::map<PlaceId, std::size_t> columnCounts;
    const auto columnsOf = [this](const Place& place) {
        return 2 + static_cast<std::size_t>(std::ranges::count(place.children, Kind::Attribute,
                                                               [this](PlaceId each) { return m_places[each].kind; }));
    };
    sql::NamePool tableNames;
    std::map<PlaceId, sql::NamePool> columnNames;
    const auto wish = [this](const sql::NamePool& names, const Place& place) {
        return names.isFree(place.name.local) ? place.name.local
                                              : m_places[place.parent].name.local + '_' + place.name.local;
    };
    for (PlaceId id = 0; id < m_places.size(); ++id) {
        Place& place = m_places[id];
        const PlaceId above = m_places[place.parent].owner;
        const bool isInlined = id != root && place.isSingle && !place.fitsWildcard &&
                               (place.kind == Kind::Attribute || columnCounts[above] + columnsOf(place) <= mostColumns);
        place.owner = isInlined ? above : id;
        columnCounts[place.owner] += place.kind == Kind::Attribute ? 0 : columnsOf(place);
        place.table = isInlined ? m_places[above].table : "target$" + tableNames.take(wish(tableNames, place));
        m_tables[place.owner].push_back(id);
        sql::NamePool& names =
            columnNames.try_emplace(place.owner, sql::NamePool::forResults({"node", "parent"})).first->second;
        const std::string column = isInlined || place.value ? names.take(wish(names, place)) : std::string();
        if (place.value)
            place.valueColumn = column;
        if (place.kind != Kind::Attribute)
            place.nodeColumn = isInlined ? column + "$node" : "node";
    }
}

sql::CreateTable TargetTree::definitionOf(PlaceId owner) const
{
    sql::CreateTable definition{m_places[owner].table,
                                {{"node", sql::ColumnType::Key}, {"parent", sql::ColumnType::Id}}};
    for (const PlaceId id : m_tables.at(owner)) {
        if (id != owner && m_places[id].kind == Kind::Element)
            definition.columns.push_back({m_places[id].nodeColumn, sql::ColumnType::Id});
        if (m_places[id].value)
            definition.columns.push_back({m_places[id].valueColumn});
    }
    return definition;
}

sql::Exprs TargetTree::presence(PlaceId place, const sql::Source& row) const
{
    if (ownsTable(place))
        return {};
    const Place& inlined = m_places[place];
    return {sql::isPresent(row[inlined.kind == Kind::Attribute ? inlined.valueColumn : inlined.nodeColumn])};
}

sql::Exprs TargetTree::presenceWithContent(PlaceId place, const sql::Source& row) const
{
    sql::Exprs conditions = presence(place, row);
    if (const std::optional<PlaceId> nil = nilOf(place)) {
        for (const char* truth : {"true", "1"})
            conditions.push_back(sql::infix("IS NOT", {row[m_places[*nil].valueColumn], sql::string(truth)}));
    }
    return conditions;
}

sql::Exprs TargetTree::signsOfContent(PlaceId place, const sql::Source& row) const
{
    sql::Exprs signs;
    for (const PlaceId child : m_places[place].children) {
        if (m_places[child].kind == Kind::Element && !ownsTable(child))
            signs.push_back(presence(child, row).front());
    }
    if (const std::optional<PlaceId> nil = nilOf(place)) {
        for (const char* denial : {"false", "0"})
            signs.push_back(sql::equal(row[m_places[*nil].valueColumn], sql::string(denial)));
    }
    return signs;
}

std::vector<PlaceId> TargetTree::subtree(PlaceId top) const
{
    std::vector<PlaceId> found{top};
    for (std::size_t i = 0; i < found.size(); ++i)
        std::ranges::copy(m_places[found[i]].children, std::back_inserter(found));
    return found;
}

std::vector<PlaceId> TargetTree::path(PlaceId top, PlaceId bottom) const
{
    std::vector<PlaceId> steps;
    for (; bottom != top; bottom = m_places[bottom].parent)
        steps.push_back(bottom);
    std::ranges::reverse(steps);
    return steps;
}

bool TargetTree::contains(PlaceId top, PlaceId bottom) const
{
    while (bottom > top)
        bottom = m_places[bottom].parent;
    return bottom == top;
}

bool TargetTree::mayBeNil(PlaceId place) const
{
    const Place& own = m_places[place];
    return own.kind == Kind::Element && (own.isPresumed || (schema().elements[own.element].nillable && !own.isFixed));
}

schema::Count TargetTree::roomFor(PlaceId place) const
{
    const Place& own = m_places[place];
    if (own.isSingle)
        return 1;
    const schema::Shape& shape = m_type.shapes->of(m_places[own.parent].element);
    const auto index = shape.childIndex.find(own.element);
    const bool isDeclared = own.kind == Kind::Element && index != shape.childIndex.end();
    return isDeclared ? shape.children[index->second].occurs.max : schema::unbounded;
}

bool TargetTree::isFixedByPosition(PlaceId place) const
{
    const Place& own = m_places[place];
    const auto isFixed = [this](schema::ElementId variant) { return schema().elements[variant].fixed; };
    return own.kind == Kind::Element && own.value && !own.isFixed &&
           std::ranges::any_of(schema().elements[own.element].variants, isFixed);
}

std::string TargetTree::describe(PlaceId place) const
{
    const Place& own = m_places[place];
    if (own.kind == Kind::Token || own.kind == Kind::Text)
        return describe(own.parent);
    return (place == root ? "" : describe(own.parent)) + (own.kind == Kind::Attribute ? "/@" : "/") + own.name.local;
}

Span TargetTree::whereIs(PlaceId place) const
{
    const Span& declared = schema().elements[m_places[place].element].where;
    return declared.file.empty() && place != root ? whereIs(m_places[place].parent) : declared;
}

} // namespace espalier::exchange
