#include "ir/bind/name_resolver.h"

#include "base/text_tools.h"

#include <algorithm>
#include <utility>

namespace espalier::ir {
namespace {

using schema::ElementId;
using schema::Schema;

/// Stands for the node above the root element.
constexpr ElementId documentNode = static_cast<ElementId>(-1);

/// What stands written for a step that the binder made up.
const language::Step& unwritten()
{
    static const language::Step nothing;
    return nothing;
}

std::vector<std::string> distinct(std::vector<std::string> names)
{
    StringSet seen;
    std::erase_if(names, [&](const std::string& name) { return !seen.insert(name).second; });
    return names;
}

} // namespace

NameResolver::NameResolver(const Program& program, Side side, Problems& problems)
    : m_program(program), m_type(side == Side::Source ? program.source : program.target), m_side(side),
      m_problems(problems), m_written{&unwritten()}, m_seats(1)
{
    if (m_type)
        m_seats.front().emplace(documentNode, documentNode);
}

NodeId NameResolver::add(const language::Path& path, NodeId start)
{
    if (path.startsAtSource)
        start = addSource(*path.origin);
    for (const language::Step& step : path.steps)
        addItems(step, start = addStep(step, start));
    return start;
}

NodeId NameResolver::addSource(const language::Expression& variable)
{
    const Span where = m_problems.tree().span(variable.range);
    const auto stepTo = [&](const xml::Name& name, NodeId parent) {
        return Step{{.parent = parent, .name = {name.uri, name.local}, .spelling = name.local, .where = where}};
    };
    const xml::Name name{{}, '$' + variable.text};
    for (const schema::Shape::Child& child :
         m_type ? m_type->shapes->of(m_type->root).children : std::vector<schema::Shape::Child>()) {
        if (m_type->schema().elements[child.element].name != name)
            continue;
        const NodeId root = graft(stepTo(m_type->schema().elements[m_type->root].name, Pattern::document),
                                  {{m_type->root, documentNode}});
        return graft(stepTo(name, root), {{child.element, m_type->root}});
    }
    // Where the source did not load, that has been said.
    if (m_type && m_side == Side::Target)
        m_problems.error("not-supported", variable.range, text("a path in the target cannot start at a source"),
                         text("start it with /"));
    return graft(stepTo(name, Pattern::document), {});
}

void NameResolver::addItems(const language::Step& step, NodeId id)
{
    for (const language::Item& item : step.items) {
        const NodeId first = m_pattern.nodes.size();
        add(item.path, id);
        m_pattern.nodes[first].isNegated = item.kind == language::Item::Kind::Not;
    }
}

NodeId NameResolver::addStep(const language::Step& step, NodeId parent)
{
    Step node{{.parent = parent,
               .axis = step.axis,
               .isAttribute = step.isAttribute || step.isText(),
               .spelling = (step.isAttribute ? "@" : "") + step.name.text,
               .where = m_problems.tree().span(step.name.range)},
              step.optionalMark.has_value()};
    std::ranges::transform(step.positions, std::back_inserter(node.positions), &language::Position::number);
    const bool isResolvable = (!step.alternatives.empty() || readName(step.name, node.name)) &&
                              checkForm(step, parent) && !m_seats[parent].empty();
    const NodeId id = m_pattern.add(std::move(node));
    m_written.push_back(&step);
    m_seats.emplace_back();

    if (isResolvable && step.isText())
        resolveText(step, id);
    else if (isResolvable && step.isAttribute)
        resolveAttribute(step, id);
    else if (isResolvable && !step.alternatives.empty())
        resolveAlternatives(step, id);
    else if (isResolvable)
        resolveElement(step, id);
    takeSeats(id);
    return id;
}

NodeId NameResolver::graft(Step step, Seats seats, const language::Step* details)
{
    step.children.clear();
    if (details)
        std::ranges::transform(details->positions, std::back_inserter(step.positions), &language::Position::number);
    const NodeId id = m_pattern.add(std::move(step));
    m_written.push_back(details ? details : &unwritten());
    m_seats.push_back(std::move(seats));
    takeSeats(id);
    addItems(written(id), id);
    return id;
}

void NameResolver::takeSeats(NodeId id)
{
    Step& node = m_pattern.nodes[id];
    std::set<ElementId> elements;
    for (const Seat& seat : m_seats[id])
        elements.insert(seat.first);
    node.elements.assign(elements.begin(), elements.end());
    node.mayBeNil = !node.isAttribute && std::ranges::any_of(elements, [this](ElementId element) {
        return m_type->schema().elements[element].nillable;
    });
    if (node.origin)
        node.isSingle = !node.origin->isSequence();
    else if (node.axis == Axis::Child && !elements.empty())
        countOccurrences(id);
}

void NameResolver::countOccurrences(NodeId id)
{
    Step& node = m_pattern.nodes[id];
    node.isSingle = true;
    node.isRequired = node.positions.empty() || std::ranges::max(node.positions) <= 1;
    std::set<ElementId> holders;
    for (const Seat& seat : m_seats[node.parent])
        holders.insert(seat.first);
    holders.erase(documentNode);
    for (const ElementId holder : holders) {
        const schema::Shape& shape = m_type->shapes->of(holder);
        schema::Count most = 0;
        bool isThere =
            node.isAttribute && std::ranges::any_of(shape.attributes, [&](const schema::Attribute* each) {
                return node.name.matches(each->name.uri, each->name.local) && (each->required || each->defaultValue);
            });
        for (const schema::Shape::Child& child : shape.children) {
            if (node.isAttribute || !m_seats[id].contains({child.element, holder}))
                continue;
            most = schema::plus(most, child.occurs.max);
            isThere = isThere || (child.occurs.min > 0 && child.element != Schema::anyElement);
        }
        node.isSingle = node.isSingle && (most <= 1 || (node.name.local && !node.positions.empty()));
        node.isRequired = node.isRequired && isThere && !m_type->schema().elements[holder].nillable;
    }
}

void NameResolver::resolveText(const language::Step& step, NodeId id)
{
    Step& node = m_pattern.nodes[id];
    node.facet = Step::Facet::OwnText;
    m_seats[id] = m_seats[node.parent];
    std::erase_if(m_seats[id], [this](const Seat& seat) {
        return seat.first == documentNode || !m_type->shapes->of(seat.first).holdsText;
    });
    if (node.axis != Axis::Child || !node.positions.empty())
        m_problems.error("not-supported", step.name.range, text("text() gives all of one element's own pieces of text"),
                         text("write element/text(), and take one piece with first or last"));
    else if (m_seats[id].empty())
        m_problems.error("unknown-name", step.name.range,
                         text("%1 has no text of its own", m_pattern.pathTo(node.parent)),
                         text("for all the text under it, leave out the text()"));
}

void NameResolver::resolveAlternatives(const language::Step& step, NodeId id)
{
    Seats all;
    for (const language::Word& name : step.alternatives) {
        Step& node = m_pattern.nodes[id];
        node.name = {};
        node.spelling = name.text;
        if (readName(name, node.name))
            resolveElement({.name = name}, id);
        node.alternatives.push_back(node.name);
        all.merge(std::exchange(m_seats[id], {}));
    }
    m_pattern.nodes[id].name = {};
    m_pattern.nodes[id].spelling = step.name.text;
    m_seats[id] = std::move(all);
}

Type NameResolver::typeOf(NodeId step, bool ofTokens) const
{
    const Step& node = m_pattern.nodes[step];
    if (node.facet != Step::Facet::None)
        return Type::Untyped;
    if (node.isAttribute && node.name.uri == xml::xsiNamespace && node.name.local == "type")
        return Type::QName;
    std::optional<Type> common;
    const auto add = [&](const schema::SimpleTypePtr& simple) {
        const Type own = functions::typeOf(*simple, m_type->schema(), ofTokens);
        common = functions::commonType(common.value_or(own), own);
    };
    for (const ElementId element : node.elements) {
        if (const schema::Type& type = m_type->schema().typeOf(element); !node.isAttribute) {
            add(type.content == schema::Content::Text ? type.value : schema::textType());
            continue;
        }
        for (const schema::Attribute* attribute : m_type->shapes->of(element).attributes) {
            if (node.name.matches(attribute->name.uri, attribute->name.local))
                add(attribute->type);
        }
    }
    return common.value_or(Type::Untyped);
}

bool NameResolver::checkForm(const language::Step& step, NodeId parent)
{
    const bool isSibling = step.axis == Axis::NextSibling || step.axis == Axis::LaterSibling;
    if (m_pattern.nodes[parent].isAttribute) {
        m_problems.error("attribute-step", step.name.range,
                         text("nothing is under or after the attribute %1", m_pattern.nodes[parent].spelling),
                         text("make this step an item of the attribute's element"));
        return false;
    }
    if (step.isAttribute && (isSibling || !step.positions.empty())) {
        m_problems.error("attribute-step", step.name.range, text("attributes have no order"),
                         text("write element[@%1]", step.name.text));
        return false;
    }
    return true;
}

bool NameResolver::readName(const language::Word& word, schema::NameTest& name)
{
    const std::string& written = word.text;
    if (written == "*")
        return true;
    const std::string prefix(xml::prefixOf(written));
    if (prefix.empty() || !m_type || !m_type->schema().usesNamespaces) {
        name.local = written;
        return true;
    }
    name.local = xml::localPartOf(written);
    if (m_program.namespaces.contains(prefix))
        name.uri = m_program.namespaces.at(prefix);
    else if (prefix == "xml" || prefix == "xsi")
        name.uri = prefix == "xml" ? xml::xmlNamespace : xml::xsiNamespace;
    if (name.uri)
        return true;
    const auto& known = m_type->schema().prefixes;
    const auto likely = std::ranges::find(known, prefix, [](const auto& entry) { return entry.second; });
    m_problems.error("unknown-prefix", word.range, text("the prefix %1 is not declared", prefix),
                     text("add the line: namespace %1 = %2", prefix,
                          language::stringLiteral(likely == known.end() ? "…" : likely->first)));
    return false;
}

Seats NameResolver::childSeats(const std::set<ElementId>& holders, const schema::NameTest& name) const
{
    Seats seats;
    for (const ElementId holder : holders) {
        if (holder == documentNode) {
            seats.emplace(m_type->root, holder);
            continue;
        }
        for (const schema::Shape::Child& child : m_type->shapes->of(holder).children) {
            const schema::Element& element = m_type->schema().elements[child.element];
            const bool isWanted =
                child.element == Schema::anyElement || name.matches(element.name.uri, element.name.local);
            if (isWanted && child.occurs.max > 0 && !element.isAbstract && !schema::isFurtherSource(element.name.local))
                seats.emplace(child.element, holder);
        }
    }
    return seats;
}

Seats NameResolver::seatsAlong(Axis axis, NodeId from, const schema::NameTest& name) const
{
    std::set<ElementId> holders;
    for (const auto& [element, holder] : m_seats[from])
        holders.insert(axis == Axis::Child || axis == Axis::Descendant ? element : holder);
    Seats seats = childSeats(holders, axis == Axis::Descendant ? schema::NameTest() : name);
    // Elements of one type have the same children, so one of them is enough to go on from.
    std::set<schema::TypeId> opened;
    for (Seats added = seats; axis == Axis::Descendant && !added.empty();) {
        holders.clear();
        for (const Seat& seat : added) {
            if (opened.insert(m_type->schema().elements[seat.first].type).second)
                holders.insert(seat.first);
        }
        added = childSeats(holders, {});
        seats.insert(added.begin(), added.end());
    }
    return seats;
}

void NameResolver::resolveElement(const language::Step& step, NodeId id)
{
    Step& node = m_pattern.nodes[id];
    Seats offered = seatsAlong(node.axis, node.parent, node.name);
    // Only a wildcard or a mistake needs the other names, of which a wide record has hundreds.
    if (offered.empty() || std::ranges::count(offered, Schema::anyElement, &Seat::first) > 0)
        offered = seatsAlong(node.axis, node.parent, {});
    std::vector<std::string> names;
    std::set<std::string> uris;
    for (const Seat& seat : offered) {
        const xml::Name& name = m_type->schema().elements[seat.first].name;
        if (seat.first == Schema::anyElement)
            continue;
        names.push_back(name.local);
        if (node.name.matches(name.uri, name.local)) {
            m_seats[id].insert(seat);
            uris.insert(name.uri);
        }
    }
    if (node.name.local && !settleNamespace(step, node, uris)) {
        m_seats[id].clear();
        return;
    }
    names = distinct(std::move(names));
    admitByWildcard(id, offered, names);
    if (m_seats[id].empty())
        reportUnknown(step, id, names);
}

void NameResolver::admitByWildcard(NodeId id, const Seats& offered, const std::vector<std::string>& declaredNames)
{
    Step& node = m_pattern.nodes[id];
    const bool isDeclared = !m_seats[id].empty();
    // What a rule makes needs one declaration and a definite name, where a source may hold anything.
    const bool isMade = m_side == Side::Target && node.name.local;
    for (const auto& [element, holder] : offered) {
        if (element != Schema::anyElement || (isMade && isDeclared))
            continue;
        for (const schema::Wildcard& wildcard : m_type->shapes->of(holder).wildcards) {
            if (node.name.uri && !wildcard.allows(*node.name.uri))
                continue;
            const auto& globals = m_type->schema().globalElements;
            const auto global = std::ranges::find_if(globals, [&](const auto& entry) {
                return isMade && node.name.matches(entry.first.uri, entry.first.local) &&
                       wildcard.allows(entry.first.uri);
            });
            if (global != globals.end()) {
                node.name.uri = global->first.uri;
                m_seats[id].emplace(global->second, holder);
            } else if (!isMade) {
                m_seats[id].emplace(element, holder);
            } else if (const std::string uri = node.name.uri.value_or(
                           wildcard.excludes || wildcard.uris.empty() ? "" : wildcard.uris.front());
                       wildcard.allows(uri) && wildcard.validation != schema::Wildcard::Validation::Strict) {
                node.name.uri = uri;
                m_seats[id].emplace(element, holder);
            }
        }
    }
    const auto meant = isDeclared || m_seats[id].empty() || !node.name.local
                           ? std::nullopt
                           : closestName(*node.name.local, declaredNames);
    if (meant && *meant != *node.name.local) {
        m_problems
            .add(warning("wildcard-only", node.where,
                         text("%1 is not declared here, and only a wildcard lets it in", node.spelling),
                         text("did you mean %1?", *meant)))
            .replacement = meant;
    }
}

void NameResolver::resolveAttribute(const language::Step& step, NodeId id)
{
    Step& node = m_pattern.nodes[id];
    Seats owners = m_seats[node.parent];
    if (node.axis == Axis::Descendant)
        owners.merge(seatsAlong(Axis::Descendant, node.parent));
    std::erase_if(owners, [](const Seat& seat) { return seat.first == documentNode; });

    const auto isInstanceAttribute = [&](const Seat& owner) {
        return node.name.uri == xml::xsiNamespace &&
               (m_side == Side::Source || node.name.local == "type" ||
                (node.name.local == "nil" && m_type->schema().elements[owner.first].nillable));
    };
    std::vector<std::string> names;
    std::set<std::string> uris;
    for (const Seat& owner : owners) {
        const schema::Shape& shape = m_type->shapes->of(owner.first);
        if (shape.hasOtherAttributes || isInstanceAttribute(owner))
            m_seats[id].insert(owner);
        for (const schema::Attribute* attribute : shape.attributes) {
            names.push_back('@' + attribute->name.local);
            if (node.name.matches(attribute->name.uri, attribute->name.local)) {
                m_seats[id].insert(owner);
                uris.insert(attribute->name.uri);
            }
        }
    }
    if (!settleNamespace(step, node, uris))
        m_seats[id].clear();
    else if (m_seats[id].empty())
        reportUnknown(step, id, distinct(std::move(names)));
}

bool NameResolver::settleNamespace(const language::Step& step, Step& node, const std::set<std::string>& uris)
{
    if (uris.size() == 1)
        node.name.uri = *uris.begin();
    if (uris.size() <= 1)
        return true;
    std::vector<std::string> offers;
    std::optional<std::string> declared;
    for (const std::string& uri : uris) {
        const auto bound = std::ranges::find(m_program.namespaces, uri, [](const auto& entry) { return entry.second; });
        const auto usual = m_type->schema().prefixes.find(uri);
        const bool hasUsual = usual != m_type->schema().prefixes.end() && !usual->second.empty();
        const std::string prefix = bound != m_program.namespaces.end() ? bound->first
                                   : hasUsual                          ? usual->second
                                                                       : "n" + std::to_string(offers.size() + 1);
        offers.push_back((node.isAttribute ? "@" : "") + prefix + ':' + step.name.text);
        if (bound == m_program.namespaces.end())
            offers.back() += " (namespace " + prefix + " = " + language::stringLiteral(uri) + ')';
        else if (!declared)
            declared = offers.back();
    }
    m_problems
        .error("ambiguous-name", step.name.range, text("%1 is in several namespaces here", node.spelling),
               text("write one of: %1", joined(offers, ", ")))
        .replacement = declared;
    return false;
}

void NameResolver::reportUnknown(const language::Step& step, NodeId id, const std::vector<std::string>& names)
{
    const Step& node = m_pattern.nodes[id];
    const std::string& spelling = m_pattern.nodes[node.parent].spelling;
    const std::string before = spelling.substr(spelling.rfind('/') + 1);
    Text what = text("%1 has no child %2", before, node.spelling);
    if (node.parent == Pattern::document && node.axis == Axis::Descendant)
        what = text("%1 has no %2 at any depth", m_type->schema().title(), node.spelling);
    else if (node.parent == Pattern::document)
        what = text("the root of %1 is not %2", m_type->schema().title(), node.spelling);
    else if (node.axis == Axis::Descendant)
        what = text("%1 has no descendant %2", before, node.spelling);
    else if (node.axis != Axis::Child)
        what = text("%1 has no sibling %2", before, node.spelling);
    else if (node.isAttribute)
        what = text("%1 has no attribute %2", before, node.spelling);

    if (m_side == Side::Target && node.spelling == "copy") {
        m_problems.error("unknown-name", step.name.range, what,
                         text("to copy from a path that starts with /, put that path in parentheses"));
        return;
    }

    // The other kind of node is a candidate too: an @ is easily forgotten, or written in vain.
    std::vector<std::string> candidates = names;
    for (const ElementId holder : m_pattern.nodes[node.parent].elements) {
        const schema::Shape& shape = m_type->shapes->of(holder);
        for (const schema::Attribute* attribute : shape.attributes)
            candidates.push_back('@' + attribute->name.local);
        for (const schema::Shape::Child& child : shape.children) {
            if (child.element != Schema::anyElement)
                candidates.push_back(m_type->schema().elements[child.element].name.local);
        }
    }
    candidates = distinct(std::move(candidates));
    const std::string otherKind = node.isAttribute ? step.name.text : '@' + step.name.text;
    const std::string unprefixed = (node.isAttribute ? "@" : "") + node.name.local.value_or("*");
    std::erase(candidates, node.spelling);
    for (const std::string& meant : {otherKind, unprefixed}) {
        if (std::ranges::find(candidates, meant) != candidates.end()) {
            m_problems.error("unknown-name", step.name.range, what, text("did you mean %1?", meant)).replacement =
                meant;
            return;
        }
    }
    m_problems.unknown("unknown-name", {node.spelling, step.name.range}, what, candidates,
                       names.empty() ? text("remove this step") : text("choose from: %1", listed(names)));
}

} // namespace espalier::ir
