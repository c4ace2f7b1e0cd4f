#include "ir/bind/copy_sites.h"

#include "base/text_tools.h"

namespace espalier::ir {
namespace {

using schema::ElementId;
using schema::Particle;
using SummaryPath = schema::PathSummary::Path;

bool isCalled(const language::Step& step, std::string_view local, bool isAttribute)
{
    const auto fits = [&](const language::Word& name) {
        return name.text == "*" || xml::localPartOf(name.text) == xml::localPartOf(local);
    };
    return step.isAttribute == isAttribute && (fits(step.name) || std::ranges::any_of(step.alternatives, fits));
}

/// Whether a part of a path such as "/a//b/*" stands for more than one name.
bool isOpen(std::string_view part)
{
    return part.empty() || part == "*" || part.starts_with('(');
}

/// Adds the paths of the summary, from `id` down, that the parts lead to.
void collect(const schema::PathSummary& summary, std::size_t id, const std::set<std::size_t>& states,
             const std::vector<std::string_view>& parts, std::vector<const SummaryPath*>& found)
{
    std::set<std::size_t> next;
    for (const std::size_t state : states) {
        const std::size_t own = parts[state].empty() ? state + 1 : state;
        if (own != state)
            next.insert(state);
        if (isOpen(parts[own]) || xml::localPartOf(parts[own]) == xml::localPartOf(summary.paths[id].name.local))
            next.insert(own + 1);
    }
    if (next.erase(parts.size()) > 0)
        found.push_back(&summary.paths[id]);
    for (const std::size_t child : next.empty() ? std::vector<std::size_t>() : summary.paths[id].children)
        collect(summary, child, next, parts, found);
}

bool letsNamesMix(const Particle& particle)
{
    return particle.kind == Particle::Kind::All || (particle.kind != Particle::Kind::Slot && particle.occurs.max > 1) ||
           std::ranges::any_of(particle.children, letsNamesMix);
}

} // namespace

CopySites::CopySites(const schema::DocumentType& source, const schema::PathSummary* document,
                     const std::vector<language::InsteadStatement>& exceptions)
    : m_source(source), m_document(document)
{
    for (const language::InsteadStatement& exception : exceptions) {
        const std::span steps(exception.from.paths.front().steps);
        const auto isSibling = [](const language::Step& step) { return step.axis > Axis::Descendant; };
        const auto hasDetails = [](const language::Step& step) {
            return step.range != step.name.range || step.name.text.find(':') != std::string::npos;
        };
        const bool hasSiblings = std::ranges::any_of(steps, isSibling);
        m_spines.push_back(hasSiblings ? steps.last(1) : steps);
        m_hasContext.push_back(hasSiblings || std::ranges::any_of(steps.first(steps.size() - 1), hasDetails));
    }
}

bool CopySites::staysAt(std::size_t exception, std::size_t step) const
{
    return m_spines[exception][step].axis != Axis::Child ||
           (m_hasContext[exception] && m_spines[exception].size() == 1);
}

void CopySites::advance(CopySite& site, std::string_view local) const
{
    for (std::size_t i = 0; i < m_spines.size(); ++i) {
        const std::span<const language::Step> steps = m_spines[i];
        for (std::set<std::size_t>* states : {&site.progress[i].possible, &site.progress[i].sure}) {
            const bool isPossible = states == &site.progress[i].possible;
            std::set<std::size_t> next;
            for (const std::size_t state : *states) {
                if (state < steps.size() && staysAt(i, state))
                    next.insert(state);
                if (state < steps.size() && !isOpen(local) && isCalled(steps[state], local, site.isAttribute))
                    next.insert(state + 1);
                for (std::size_t later = state; later < steps.size() && isOpen(local) && isPossible; ++later)
                    next.insert(later);
            }
            *states = std::move(next);
        }
    }
}

void CopySites::advanceByAnyName(CopySite& site) const
{
    for (std::size_t i = 0; i < m_spines.size(); ++i) {
        const std::span<const language::Step> steps = m_spines[i];
        for (std::set<std::size_t>* states : {&site.progress[i].possible, &site.progress[i].sure}) {
            std::set<std::size_t> next;
            for (const std::size_t state : *states) {
                if (state < steps.size() && staysAt(i, state))
                    next.insert(state);
                if (state < steps.size() && steps[state].isAttribute == site.isAttribute &&
                    (states == &site.progress[i].possible || steps[state].name.text == "*"))
                    next.insert(state + 1);
            }
            *states = std::move(next);
        }
    }
}

CopySite CopySites::start(const Whereabouts& at) const
{
    CopySite site{.at = at, .progress = std::vector<CopySite::Progress>(m_spines.size(), {{0}, {0}})};
    const std::vector<std::string_view> parts = split(std::string_view(at.path).substr(1), '/');
    for (const std::string_view part : parts)
        advance(site, part);
    if (m_document)
        collect(*m_document, 0, {0}, parts, site.paths);
    const std::set<ElementId> declarations = declarationsOf(site);
    std::erase_if(site.paths, [&](const SummaryPath* path) {
        return std::ranges::none_of(declarations, [&](ElementId each) {
            return m_source.schema().elements[each].type == m_source.schema().elements[path->element].type;
        });
    });
    return site;
}

std::set<ElementId> CopySites::declarationsOf(const CopySite& site) const
{
    std::set<ElementId> all;
    for (const Seat& seat : site.at.seats)
        all.insert(seat.first);
    return all;
}

CopySite CopySites::child(const CopySite& parent, xml::Name name, bool isAttribute) const
{
    const std::string prefix = name.uri == xml::xsiNamespace ? "xsi:" : name.uri == xml::xmlNamespace ? "xml:" : "";
    const std::string local = name.local.empty() ? "*" : prefix + name.local;
    CopySite site{.name = std::move(name),
                  .isAttribute = isAttribute,
                  .at = {isAttribute ? parent.at.seats : Seats(), parent.at.path + (isAttribute ? "/@" : "/") + local},
                  .progress = parent.progress,
                  .depth = parent.depth + 1};
    if (site.name.local.empty())
        advanceByAnyName(site);
    else
        advance(site, local);
    return site;
}

std::vector<CopySite> CopySites::attributesOf(const CopySite& site) const
{
    // Those that the schema declares come first, in its order.
    std::vector<xml::Name> names;
    const auto add = [&](const xml::Name& name) {
        const bool isUsed = !m_document || std::ranges::any_of(site.paths, [&](const SummaryPath* path) {
            return path->attributes.contains(name);
        });
        const std::string_view local = xml::localPartOf(name.local);
        const bool isHint = (name.uri == xml::xsiNamespace || name.local.starts_with("xsi:")) &&
                            (local == "schemaLocation" || local == "noNamespaceSchemaLocation");
        if (isUsed && !isHint && !xml::isNamespaceDeclaration(name.local) && std::ranges::count(names, name) == 0)
            names.push_back(name);
    };
    for (const ElementId element : declarationsOf(site)) {
        const schema::Shape& shape = m_source.shapes->of(element);
        for (const schema::Attribute* attribute : shape.attributes)
            add(attribute->name);
        if (!m_source.schema().typeOf(element).derived.empty() && element != schema::Schema::anyElement)
            add({std::string(xml::xsiNamespace), "type"});
        if (m_source.schema().elements[element].nillable)
            add({std::string(xml::xsiNamespace), "nil"});
        if (shape.hasOtherAttributes)
            add({});
    }
    for (const SummaryPath* path : site.paths)
        std::ranges::for_each(path->attributes, add);
    std::vector<CopySite> all;
    all.reserve(names.size());
    for (xml::Name& name : names)
        all.push_back(child(site, std::move(name), true));
    return all;
}

std::vector<CopySite> CopySites::childrenOf(const CopySite& site) const
{
    std::vector<CopySite> all;
    const auto siteFor = [&](const xml::Name& name) -> CopySite& {
        const auto known = std::ranges::find(all, name, &CopySite::name);
        return known != all.end() ? *known : all.emplace_back(child(site, name, false));
    };
    std::multimap<ElementId, const SummaryPath*> used;
    for (const SummaryPath* path : site.paths) {
        for (const std::size_t child : path->children)
            used.emplace(m_document->paths[child].element, &m_document->paths[child]);
    }
    for (const ElementId holder : declarationsOf(site)) {
        for (const schema::Shape::Child& child : m_source.shapes->of(holder).children) {
            const schema::Element& element = m_source.schema().elements[child.element];
            if (schema::isFurtherSource(element.name.local))
                continue;
            if (!m_document && child.occurs.max > 0 && !element.isAbstract)
                siteFor(element.name).at.seats.emplace(child.element, holder);
            for (auto [path, end] = used.equal_range(child.element); path != end; ++path) {
                CopySite& own = siteFor(path->second->name);
                own.at.seats.emplace(child.element, holder);
                if (std::ranges::count(own.paths, path->second) == 0)
                    own.paths.push_back(path->second);
            }
        }
    }
    return all;
}

bool CopySites::isInterleaved(const CopySite& site) const
{
    std::set<schema::TypeId> types;
    for (const ElementId element : declarationsOf(site))
        types.insert(m_source.schema().elements[element].type);
    if (types.size() != 1)
        return true;
    const schema::Shape& shape = m_source.shapes->ofType(*types.begin());
    if (m_document)
        return std::ranges::any_of(site.paths, &SummaryPath::isInterleaved) ||
               (site.paths.size() > 1 && !shape.wildcards.empty());
    return std::ranges::any_of(m_source.shapes->concreteTypes(*types.begin()), [&](schema::TypeId id) {
        const schema::ContentModel& model = m_source.schema().types[id].model;
        return letsNamesMix(model.root) ||
               std::ranges::any_of(model.mentions(), [](std::size_t count) { return count > 1; });
    });
}

bool CopySites::hasText(const CopySite& site) const
{
    return std::ranges::any_of(declarationsOf(site), [&](ElementId element) {
        const schema::Shape& shape = m_source.shapes->of(element);
        return shape.holdsText &&
               (!m_document || shape.children.empty() || std::ranges::any_of(site.paths, &SummaryPath::hasText));
    });
}

std::set<std::string> CopySites::typeNamesOf(const CopySite& site) const
{
    std::set<std::string> names;
    for (const SummaryPath* path : site.paths)
        names.insert(path->typeNames.begin(), path->typeNames.end());
    for (const ElementId element : m_document ? std::set<ElementId>() : declarationsOf(site)) {
        for (const schema::TypeId type : m_source.shapes->concreteTypes(m_source.schema().elements[element].type))
            names.insert(m_source.schema().types[type].name.local);
    }
    return names;
}

CopySites::Match CopySites::match(std::size_t exception, const CopySite& site) const
{
    const CopySite::Progress& progress = site.progress[exception];
    const std::size_t end = m_spines[exception].size();
    if (!progress.possible.contains(end))
        return Match::Never;
    const language::Step& last = m_spines[exception].back();
    if (site.name.local.empty() && last.name.text != "*")
        return !site.isAttribute && isForUndeclared(exception) ? Match::Maybe : Match::Never;
    const bool hasPrefix = last.name.text.find(':') != std::string::npos;
    return progress.sure.contains(end) && !m_hasContext[exception] && !(hasPrefix && !last.isAttribute)
               ? Match::ByLastStep
               : Match::Maybe;
}

bool CopySites::isForUndeclared(std::size_t exception) const
{
    const language::Step& last = m_spines[exception].back();
    const schema::Schema& schema = m_source.schema();
    const auto isIts = [&](const auto& declaration) {
        return isCalled(last, declaration.name.local, last.isAttribute);
    };
    if (!last.isAttribute)
        return last.name.text == "*" || std::ranges::none_of(schema.elements, isIts);
    return std::ranges::none_of(schema.types,
                                [&](const schema::Type& type) { return std::ranges::any_of(type.attributes, isIts); });
}

std::vector<std::string> CopySites::namesTakenUnseen(std::size_t exception, const CopySite& site) const
{
    const std::set<std::size_t>& possible = site.progress[exception].possible;
    const std::size_t end = m_spines[exception].size();
    const language::Step& last = m_spines[exception].back();
    std::vector<std::string> names;
    for (const language::Word& each : last.alternatives.empty() ? std::vector{last.name} : last.alternatives) {
        const std::string name = (last.isAttribute ? "@" : "") + std::string(xml::localPartOf(each.text));
        if (possible.contains(end) && match(exception, site) == Match::Never)
            names.push_back(name);
        if (!site.isAttribute && !possible.empty() && *possible.begin() < end)
            names.push_back("//" + name);
    }
    return names;
}

} // namespace espalier::ir
