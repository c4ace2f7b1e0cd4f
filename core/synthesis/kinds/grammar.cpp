#include "synthesis/kinds/grammar.h"

#include "base/text_tools.h"
#include "exchange/target/target.h"
#include "schema/entity_types.h"
#include "schema/name_values.h"
#include "schema/unlisted_namespace.h"

#include <algorithm>

namespace espalier::synthesis {

using schema::Count;
using schema::unbounded;

/// Makes a sort for each declaration and type that the root leads to.
class Grammar::Reader {
public:
    Reader(Grammar& grammar, const std::vector<ir::Tree<ir::Node>>& patterns, const Namespaces& namespaces,
           Values& values)
        : m_grammar(grammar), m_schema(grammar.m_type.schema()), m_values(values)
    {
        for (const ir::Tree<ir::Node>& pattern : patterns) {
            for (const ir::Node& node : pattern.nodes) {
                if (node.name.local)
                    (node.isAttribute ? m_attributeNames : m_elementNames)
                        .insert({node.name.uri.value_or(""), *node.name.local});
                if (const auto bound = namespaces.find(std::string(xml::prefixOf(node.name.local.value_or(""))));
                    bound != namespaces.end())
                    m_usedPrefixes["xmlns:" + bound->first] = bound->second;
                if (!node.isAttribute && exchange::isFed(node))
                    m_fed.insert(node.elements.begin(), node.elements.end());
            }
        }
    }

    void read()
    {
        m_grammar.m_sorts.emplace_back();
        m_types.emplace_back();
        const TermId root = declared(m_grammar.m_type.root, m_grammar.m_type.root);
        m_grammar.m_sorts.front().content = root;
        std::map<schema::TypeId, TermId> contents;
        for (SortId id = 1; id < m_grammar.m_sorts.size(); ++id) {
            const schema::ContentModel& model = m_schema.types[m_types[id]].model;
            const auto [content, isNew] = contents.try_emplace(m_types[id]);
            if (isNew)
                content->second = particle(model.root, model);
            m_grammar.m_sorts[id].content = content->second;
        }
    }

private:
    TermId either(std::vector<TermId> members)
    {
        return members.size() == 1 ? members.front() : m_grammar.add(Term{Term::Form::Choice, std::move(members)});
    }

    TermId particle(const schema::Particle& particle, const schema::ContentModel& model)
    {
        using Kind = schema::Particle::Kind;
        std::vector<TermId> members;
        for (const schema::Particle& child : particle.children)
            members.push_back(this->particle(child, model));
        TermId body = 0;
        if (particle.kind == Kind::Slot) {
            const schema::Slot& slot = model.slots[particle.slot];
            body = slot.wildcard ? admittedBy(*slot.wildcard)
                                 : declared(slot.element, particle.variant.value_or(slot.element));
        } else if (members.size() == 1 || particle.kind == Kind::Choice) {
            body = either(std::move(members));
        } else {
            body = m_grammar.add(
                Term{particle.kind == Kind::All ? Term::Form::All : Term::Form::Sequence, std::move(members)});
        }
        if (particle.occurs.max == 0)
            return m_grammar.add(Term{});
        return particle.occurs == schema::Occurs{}
                   ? body
                   : m_grammar.add(Term{.form = Term::Form::Repeat, .members = {body}, .occurs = particle.occurs});
    }

    /// Patterns know the element as `id`. It differs from `variant` where a model declares its name in several ways.
    TermId declared(schema::ElementId id, schema::ElementId variant)
    {
        const schema::Element& element = m_schema.elements[variant];
        std::vector<TermId> members;
        if (!element.isAbstract) {
            for (const schema::TypeId type : m_grammar.m_type.shapes->concreteTypes(element)) {
                if (type == element.type || !m_schema.types[type].name.local.empty())
                    members.push_back(child(element.name, id, variant, type));
            }
        }
        return either(std::move(members));
    }

    TermId admittedBy(const schema::Wildcard& wildcard)
    {
        using Validation = schema::Wildcard::Validation;
        std::vector<TermId> members;
        std::set<xml::Name> names = m_elementNames;
        xml::Name undeclared{wildcard.excludes ? (wildcard.allows("") ? "" : std::string(schema::unlistedNamespace))
                                               : (wildcard.uris.empty() ? "" : wildcard.uris.front()),
                             "any"};
        while (wildcard.validation == Validation::Lax && m_schema.globalElements.contains(undeclared))
            undeclared.local.insert(0, "_");
        names.insert(std::move(undeclared));
        for (const xml::Name& name : names) {
            if (wildcard.allows(name.uri) && wildcard.validation != Validation::Strict &&
                (wildcard.validation == Validation::Skip || !m_schema.globalElements.contains(name)))
                members.push_back(
                    child(name, schema::Schema::anyElement, schema::Schema::anyElement, schema::Schema::anyType));
        }
        for (const auto& [name, element] : m_schema.globalElements) {
            if (wildcard.allows(name.uri) && wildcard.validation != Validation::Skip)
                members.push_back(declared(element, element));
        }
        return either(std::move(members));
    }

    TermId child(const xml::Name& name, schema::ElementId id, schema::ElementId variant, schema::TypeId typeId)
    {
        const auto [known, isNew] = m_children.try_emplace({name, id, variant, typeId});
        if (!isNew)
            return known->second;
        const schema::Type& type = m_schema.types[typeId];
        Sort sort{.name = name,
                  .cells = cellsOf(id, m_schema.elements[variant], type),
                  .isMixed = type.content == schema::Content::Mixed,
                  .origin = m_grammar.m_sorts.size(),
                  .element = id};
        if (typeId != m_schema.elements[id].type)
            sort.derivedType = type.name;
        m_types.push_back(typeId);
        m_grammar.m_sorts.push_back(std::move(sort));
        return known->second = m_grammar.add(Term{.form = Term::Form::Child, .sort = m_grammar.m_sorts.size() - 1});
    }

    [[nodiscard]] std::optional<std::string> namespaceBoundBy(const schema::Attribute& attribute) const
    {
        if (!xml::isNamespaceDeclaration(attribute.name.local))
            return std::nullopt;
        const auto used = m_usedPrefixes.find(attribute.name.local);
        return attribute.defaultValue || used == m_usedPrefixes.end() ? attribute.defaultValue : used->second;
    }

    auto intern(const schema::SimpleTypePtr& type) { return m_values.intern(schema::withEntitiesOf(m_schema, type)); }

    std::vector<ValueCell> cellsOf(schema::ElementId id, const schema::Element& element, const schema::Type& type)
    {
        std::vector<ValueCell> cells;
        for (const schema::Attribute& attribute : type.attributes) {
            // Under a DTD, a name with a prefix is bound only if its declaration is written.
            const std::optional<std::string> bound = namespaceBoundBy(attribute);
            cells.push_back({attribute.name, intern(attribute.type), attribute.required || bound,
                             attribute.fixed ? schema::markedDefault(attribute) : bound});
        }
        for (const xml::Name& name : type.otherAttributes ? m_attributeNames : std::set<xml::Name>()) {
            const auto global = m_schema.globalAttributes.find(name);
            const bool isDeclared = global != m_schema.globalAttributes.end();
            if (!type.findAttribute(name) && type.otherAttributes->allows(name.uri) && name.uri != xml::xsiNamespace &&
                (isDeclared || type.otherAttributes->validation != schema::Wildcard::Validation::Strict))
                cells.push_back({name, intern(isDeclared ? global->second.type : schema::textType())});
        }
        if (type.content == schema::Content::Text || type.content == schema::Content::Mixed)
            cells.push_back({std::nullopt, intern(type.value), type.content == schema::Content::Text,
                             element.fixed ? std::optional(schema::markedValue(*type.value, *element.defaultValue,
                                                                               element.prefixes.get()))
                                           : std::nullopt,
                             element.nillable && type.content == schema::Content::Text, m_fed.contains(id)});
        return cells;
    }

    Grammar& m_grammar;
    const schema::Schema& m_schema;
    Values& m_values;
    std::set<xml::Name> m_elementNames;
    std::set<xml::Name> m_attributeNames;
    std::set<schema::ElementId> m_fed;
    Namespaces m_usedPrefixes;           ///< The project's, by the attribute of a DTD that would declare each.
    std::vector<schema::TypeId> m_types; ///< By sort.
    std::map<std::tuple<xml::Name, schema::ElementId, schema::ElementId, schema::TypeId>, TermId> m_children;
};

Grammar::Grammar(schema::DocumentType type, const std::vector<ir::Tree<ir::Node>>& patterns, Values& values,
                 const Namespaces& namespaces)
    : m_type(std::move(type)),
      m_tokenType(values.intern(schema::makeType({.name = "token", .patterns = {Regex::ofFacet("\\S+")}})))
{
    Reader(*this, patterns, namespaces, values).read();
    for (bool hasShrunk = true; hasShrunk;) {
        hasShrunk = false;
        for (Term& term : m_terms)
            term.size = sizeOf(term);
        for (Sort& sort : m_sorts) {
            const Count size = schema::plus(m_terms[sort.content].size, 1);
            hasShrunk = hasShrunk || size < sort.size;
            sort.size = size;
        }
    }
    m_children.resize(m_sorts.size());
    m_parents.resize(m_sorts.size());
    for (SortId id = 0; id < m_sorts.size(); ++id) {
        static_cast<void>(mayHold(m_sorts[id].content, [&](SortId child) {
            if (m_parents[child].empty() || m_parents[child].back() != id) {
                m_children[id].push_back(child);
                m_parents[child].push_back(id);
            }
            return false;
        }));
    }
}

SortId Grammar::add(Sort sort)
{
    sort.size = schema::plus(m_terms[sort.content].size, 1);
    m_sorts.push_back(std::move(sort));
    return m_sorts.size() - 1;
}

TermId Grammar::add(Term term)
{
    term.size = sizeOf(term);
    m_terms.push_back(std::move(term));
    return m_terms.size() - 1;
}

Count Grammar::sizeOf(const Term& term) const
{
    Count size = term.form == Term::Form::Choice ? unbounded : 0;
    switch (term.form) {
    case Term::Form::Child: return m_sorts[term.sort].size;
    case Term::Form::Repeat: return schema::times(m_terms[term.members.front()].size, term.occurs.min);
    case Term::Form::Port: return m_terms[term.members.front()].size;
    case Term::Form::Spare: return term.members.size() > 1 ? m_terms[term.members.back()].size : 0;
    default: break;
    }
    for (const TermId member : term.members)
        size = term.form == Term::Form::Choice ? std::min(size, m_terms[member].size)
                                               : schema::plus(size, m_terms[member].size);
    return size;
}

bool Grammar::mayHold(TermId id, const std::function<bool(SortId)>& wanted) const
{
    const Term& term = m_terms[id];
    if (term.size == unbounded || term.form == Term::Form::Filler)
        return false;
    if (term.form == Term::Form::Child)
        return wanted(term.sort);
    if (term.form == Term::Form::Port || term.form == Term::Form::Spare)
        return mayHold(term.members.front(), wanted);
    return std::ranges::any_of(term.members, [&](TermId member) { return mayHold(member, wanted); });
}

void Grammar::markAncestors(std::vector<bool>& marks) const
{
    std::vector<SortId> queue;
    for (SortId id = 0; id < marks.size(); ++id) {
        if (marks[id])
            queue.push_back(id);
    }
    for (std::size_t i = 0; i < queue.size(); ++i) {
        for (const SortId parent : m_parents[queue[i]]) {
            if (!marks[parent]) {
                marks[parent] = true;
                queue.push_back(parent);
            }
        }
    }
}

const Recursion* Grammar::recursionOf(SortId id) const
{
    if (m_recursions.contains(id))
        return m_recursions[id].get();
    std::vector<bool> isAbove(declaredCount());
    isAbove[id] = true;
    markAncestors(isAbove);
    auto recursion = std::make_shared<Recursion>();
    for (std::vector<SortId> queue{id}; !queue.empty();) {
        const SortId parent = queue.back();
        queue.pop_back();
        for (const SortId child : m_children[parent]) {
            if (isAbove[child] && recursion->sorts.insert(child).second)
                queue.push_back(child);
        }
    }
    for (const SortId member : recursion->sorts) {
        m_recursions[member] = recursion;
        if (!recursion->fork && room(m_sorts[member].content, recursion->sorts) > 1)
            recursion->fork = member;
    }
    return m_recursions[id].get();
}

/// How many of the wanted sorts the term can hold side by side, counting up to two.
int Grammar::room(TermId id, const std::set<SortId>& wanted) const
{
    const Term& term = m_terms[id];
    if (term.size == unbounded)
        return 0;
    int most = term.form == Term::Form::Child && wanted.contains(term.sort) ? 1 : 0;
    for (const TermId member : term.members)
        most = term.form == Term::Form::Choice ? std::max(most, room(member, wanted)) : most + room(member, wanted);
    return std::min(2, term.form == Term::Form::Repeat && term.occurs.max > 1 ? 2 * most : most);
}

void Grammar::carry(TermId id, const std::set<SortId>& wanted, int holes, Events& events) const
{
    const Term& term = m_terms[id];
    if (holes == 0) {
        events.push_back({Event::Form::Fill, id});
    } else if (term.form == Term::Form::Child) {
        events.push_back({Event::Form::Hole, term.sort});
    } else if (term.form == Term::Form::Choice) {
        carry(*std::ranges::find_if(term.members, [&](TermId member) { return room(member, wanted) >= holes; }), wanted,
              holes, events);
    } else if (term.form == Term::Form::Repeat) {
        const TermId body = term.members.front();
        const int each = std::min(holes, room(body, wanted));
        const auto rounds = static_cast<Count>(holes / each);
        for (Count round = 0; round < rounds; ++round)
            carry(body, wanted, each, events);
        if (rounds < term.occurs.min)
            events.push_back({Event::Form::Fill, body, term.occurs.min - rounds});
    } else {
        for (const TermId member : term.members) {
            const int own = std::min(holes, room(member, wanted));
            carry(member, wanted, own, events);
            holes -= own;
        }
    }
}

Events Grammar::holding(SortId parent, const std::set<SortId>& wanted, int holes) const
{
    Events events{{Event::Form::Open, parent}};
    carry(m_sorts[parent].content, wanted, holes, events);
    events.emplace_back();
    return events;
}

Events Grammar::around(SortId parent, SortId child, const Events& inside) const
{
    return plugged(holding(parent, {child}, 1), [&](SortId) { return inside; });
}

Events Grammar::path(SortId from, SortId to) const
{
    std::map<SortId, SortId> parentOf{{from, from}};
    for (std::deque<SortId> queue{from}; !parentOf.contains(to); queue.pop_front()) {
        for (const SortId child : m_children[queue.front()]) {
            if (parentOf.emplace(child, queue.front()).second)
                queue.push_back(child);
        }
    }
    Events events{{Event::Form::Hole, to}};
    for (SortId at = to; at != from; at = parentOf[at])
        events = around(parentOf[at], at, events);
    return events;
}

Events Grammar::twoHoles(SortId id) const
{
    const Recursion& recursion = *recursionOf(id);
    const SortId fork = room(m_sorts[id].content, recursion.sorts) > 1 ? id : *recursion.fork;
    const Events below = plugged(holding(fork, recursion.sorts, 2), [&](SortId child) { return path(child, id); });
    return plugged(path(id, fork), [&](SortId) { return Events(below); });
}

void Grammar::writeLeast(TermId id, Count times, Events& events) const
{
    const Term& term = m_terms[id];
    for (Count round = 0; round < times && term.size > 0; ++round) {
        if (term.form == Term::Form::Child) {
            events.push_back({Event::Form::Open, term.sort});
            writeLeast(m_sorts[term.sort].content, 1, events);
            events.emplace_back();
        } else if (term.form == Term::Form::Choice) {
            writeLeast(std::ranges::min(term.members, {}, [&](TermId each) { return m_terms[each].size; }), 1, events);
        } else {
            for (const TermId member : term.members)
                writeLeast(member, term.form == Term::Form::Repeat ? term.occurs.min : 1, events);
        }
    }
}

Events Grammar::writtenOut(const Events& events) const
{
    Events all;
    for (const Event& event : events) {
        if (event.form == Event::Form::Fill) {
            limits::addedChildren.enforce(schema::times(m_terms[event.index].size, event.times),
                                          m_type.schema().elements[m_type.root].where);
            writeLeast(event.index, event.times, all);
        } else {
            all.push_back(event);
        }
    }
    return all;
}

void append(Events& events, const Events& more)
{
    events.insert(events.end(), more.begin(), more.end());
}

Events plugged(const Events& context, const std::function<Events(SortId)>& filling)
{
    Events events;
    for (const Event& event : context) {
        if (event.form == Event::Form::Hole)
            append(events, filling(event.index));
        else
            events.push_back(event);
    }
    return events;
}

std::optional<std::size_t> cellFor(const Goal::Need& need, const Sort& sort)
{
    for (std::size_t i = 0; i < sort.cells.size(); ++i) {
        const std::optional<xml::Name>& name = sort.cells[i].attribute;
        if (need.attribute ? name && need.attribute->matches(name->uri, name->local) : !name)
            return i;
    }
    return std::nullopt;
}

bool Sites::admits(VertexId vertex, SortId sort) const
{
    const Sort& own = m_grammar.sort(sort);
    const Goal::Vertex& wanted = m_goal.vertices[vertex];
    return (own.origin == Grammar::document) == (vertex == Goal::document) &&
           std::ranges::all_of(
               wanted.names,
               [&](const schema::NameTest& name) { return name.matches(own.name.uri, own.name.local); }) &&
           std::ranges::all_of(wanted.needs, [&](const Goal::Need& need) { return cellFor(need, own).has_value(); });
}

bool Sites::leadsTo(VertexId vertex, SortId sort) const
{
    std::vector<bool>& leading = m_leading[vertex];
    if (leading.empty()) {
        for (SortId each = 0; each < m_grammar.declaredCount(); ++each)
            leading.push_back(admits(vertex, each));
        m_grammar.markAncestors(leading);
    }
    return leading[m_grammar.sort(sort).origin];
}

} // namespace espalier::synthesis
