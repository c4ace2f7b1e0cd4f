#include "storage/lilo/derivation/derivation.h"

#include "storage/lilo/derivation/transformations.h"

#include <algorithm>
#include <utility>

namespace espalier::storage {
namespace {

/// Unfolding a real schema by path would take exponentially many columns, so what is wide and shared keeps a table.
constexpr std::size_t mostSharedColumns = 16;
constexpr std::size_t mostPartsInRow = 400;
constexpr std::ptrdiff_t mostInlinedLevels = 8;

std::string pathBelow(const std::string& path, std::string_view name)
{
    return (path.empty() || name.empty() ? path : path + '/') + std::string(name);
}

std::string tableWish(const ElementType& type)
{
    if (type.name == textRunName)
        return "text_run";
    if (type.name == untypedName)
        return "any_element";
    const std::string plain = asciiLowered(sql::NamePool().take(type.name + '_'));
    // The triggers call json_each().
    const bool isReserved = plain.starts_with("espalier_") || plain.starts_with("sqlite_") || plain == "json_each_";
    return isReserved ? "the_" + type.name : type.name;
}

} // namespace

Rule Site::withFactorAs(const Rule& replacement) const
{
    Rule result = rule;
    const auto place = result.erase(result.begin() + static_cast<std::ptrdiff_t>(at));
    result.insert(place, replacement.begin(), replacement.end());
    return result;
}

void Step::accept(Rule left, Text reason)
{
    isApplied = true;
    after = std::move(left);
    why = std::move(reason);
}

Derivation::Derivation(const Grammar& grammar, std::vector<Step>* history, const Monitor& monitor)
    : m_grammar(grammar), m_monitor(monitor), m_history(history), m_tableNames{otherAttributes, "new", "old"}
{
}

LiloLayout Derivation::derive(const Grammar& grammar, std::vector<Step>* history, const Monitor& monitor)
{
    Derivation derivation(grammar, history, monitor);
    derivation.measureTypes();
    ChildList root(grammar, documentType, grammar[documentType].definition->model.root);
    root.name = documentName;
    derivation.registerList(std::move(root));
    // A type's turn comes after every element that could have inlined it. One pass is enough but for recursion.
    for (bool hasWork = true; std::exchange(hasWork, false);) {
        for (const TypeIndex type : grammar.topDown()) {
            const auto table = derivation.m_layout.tables.find(type);
            if (table != derivation.m_layout.tables.end() && table->second.parts.empty()) {
                derivation.layOut(table->second);
                hasWork = true;
            }
        }
    }
    return std::move(derivation.m_layout);
}

void Derivation::measureTypes()
{
    m_widths.resize(m_grammar.types().size());
    m_mentions.resize(m_widths.size());
    for (auto index = m_grammar.topDown().rbegin(); index != m_grammar.topDown().rend(); ++index) {
        const ElementType& type = m_grammar[*index];
        const std::vector<schema::Occurs> occurrences = type.definition->model.occurrences();
        std::size_t width = 1 + type.attributes.size();
        for (std::size_t slot = 0; slot < type.children.size(); ++slot) {
            for (const TypeIndex child : type.children[slot].types) {
                ++m_mentions[child];
                width += occurrences[slot].max == 1 ? m_widths[child] : 1;
            }
        }
        m_widths[*index] = std::min(width, mostPartsInRow);
    }
}

void Derivation::layOut(LiloTable& table)
{
    const ElementType& type = m_grammar[table.type];
    m_table = &table;
    m_columnNames = {"node", "parent", "place", "position"};
    table.parts.push_back({.label = type.labels.size() == 1 ? type.labels.front() : "", .type = table.type});
    if (table.hasLabels())
        m_columnNames.take("element");
    // What a table has from its start belongs to the step that called for it.
    const std::size_t step = std::exchange(m_stepNumber, table.step);
    addAttributes(0);
    if (type.content == schema::Content::Text)
        addColumn(0, "text", "TEXT", "its text");
    m_stepNumber = step;
    addContent(0);
}

void Derivation::addContent(PartId element)
{
    const TypeIndex index = m_table->parts[element].type;
    const ElementType& type = m_grammar[index];
    if (!type.holdsElements())
        return;
    const schema::Particle& model = type.definition->model.root;
    Site site{fullPath(element), m_table->type, element, factorsOf(index, model, element)};
    Text obstacle;
    if (type.content == schema::Content::Mixed)
        obstacle = text("%1 has text among its children, so they all stay in one list", type.title());
    else if (type.isNillable)
        obstacle = text("%1 can be nil, so its children stay in one list", type.title());
    else if (!isUnambiguous(m_grammar, site.rule))
        obstacle = text("the content model of %1 is not 1-unambiguous", type.title());
    if (obstacle.empty())
        return transform(std::move(site));

    site.rule = {{index, std::make_shared<const schema::Particle>(model), element}};
    leaveToAutomaton(site, std::move(obstacle));
}

void Derivation::transform(Site site)
{
    const auto applies = [&](const Transformation* each) {
        return each->concerns(m_grammar, site.factor()) && attempt(*each, site);
    };
    while (site.at < site.rule.size()) {
        m_monitor.throwIfStopped();
        if (std::ranges::none_of(std::array{&nest, &inlineElement, &inlineUnion, &outline, &outlineUnion}, applies))
            leaveToAutomaton(site, text("no transformation applies, so an automaton goes on checking it"));
    }
}

void Derivation::leaveToAutomaton(Site& site, Text why)
{
    ++m_stepNumber;
    const std::size_t list = addList(site.factor());
    if (m_history)
        m_history->push_back({.site = site, .why = std::move(why), .after = site.rule, .list = list});
    ++site.at;
}

bool Derivation::attempt(const Transformation& transformation, Site& site, std::vector<Step::Product> subjects)
{
    Step step{.transformation = &transformation, .site = site, .after = site.rule, .products = std::move(subjects)};
    ++m_stepNumber;
    transformation.attempt(*this, step);
    if (m_history)
        m_history->push_back(step);
    if (&transformation != &nest && &transformation != &inlineCdata) {
        for (const Step::Product& product : step.products) {
            const Part& part = m_table->parts[product.part];
            if (part.kind == Part::Kind::Element && m_grammar[part.type].content == schema::Content::Text)
                attempt(inlineCdata, site, {product});
            else
                goInto(product);
        }
    }
    site.rule = step.after;
    return step.isApplied;
}

void Derivation::goInto(const Step::Product& product)
{
    if (m_table->parts[product.part].kind == Part::Kind::Element)
        addContent(product.part);
    else
        transform({fullPath(product.part), m_table->type, product.part, product.content});
}

bool Derivation::keepsUnambiguous(Step& step, const Rule& replacement) const
{
    const Rule left = step.site.withFactorAs(replacement);
    // What is left after the first factor of a 1-unambiguous rule is always so.
    if ((step.site.at == 0 && replacement.empty()) || isUnambiguous(m_grammar, left))
        return true;
    step.decline(text("%1 would not be 1-unambiguous", describe(m_grammar, left)));
    return false;
}

Text Derivation::obstacleToInlining(const SlotRule& child, PartId holder) const
{
    const std::string_view name = nameOf(child.label).local;
    if (child.types.size() != 1)
        return text("%1 does not have one fixed type", name);
    const TypeIndex index = child.types.front();
    const ElementType& type = m_grammar[index];
    if (type.isRecursive)
        return text("%1 is recursive", name);
    if (type.content == schema::Content::Mixed)
        return text("%1 has mixed content", name);
    if (type.definition->otherAttributes)
        return text("%1 takes attributes of any name", name);
    if (m_mentions[index] > 1 && m_widths[index] > mostSharedColumns)
        return text("%1 is wide and stands in several places", name);
    if (m_table->parts.size() + type.attributes.size() >= mostPartsInRow ||
        std::ranges::count(m_table->parts[holder].path, '/') + 1 >= mostInlinedLevels)
        return text("the row has no room for %1", name);
    return {};
}

std::string Derivation::fullPath(PartId part) const
{
    return pathBelow(m_grammar[m_table->type].name, m_table->parts[part].path);
}

PartId Derivation::addPart(Part part, const std::string& name)
{
    const PartId id = m_table->parts.size();
    Part& holder = m_table->parts[part.holder];
    (part.kind == Part::Kind::Attribute ? holder.attributes : holder.content).push_back(id);
    part.path = pathBelow(holder.path, name);
    if (part.kind != Part::Kind::Element)
        part.type = holder.type;
    m_table->parts.push_back(std::move(part));
    return id;
}

void Derivation::addColumn(PartId part, const std::string& wish, std::string declaration, std::string meaning)
{
    m_table->parts[part].column = m_table->values.size();
    m_table->values.push_back({.name = m_columnNames.take(wish),
                               .declaration = std::move(declaration),
                               .meaning = std::move(meaning),
                               .step = m_stepNumber});
}

void Derivation::addAttributes(PartId element)
{
    for (const AttributeRule& attribute : m_grammar[m_table->parts[element].type].attributes) {
        const std::string name(nameOf(attribute.label).local);
        const PartId part = addPart({.kind = Part::Kind::Attribute,
                                     .label = attribute.label,
                                     .holder = element,
                                     .isOptional = !attribute.isRequired},
                                    name);
        addColumn(part, m_table->parts[part].path, "TEXT", fullPath(element) + "/@" + name);
    }
}

Step::Product Derivation::addElement(const SlotRule& child, PartId holder, bool isOptional)
{
    const ElementType& type = m_grammar[child.types.front()];
    const PartId part =
        addPart({.label = child.label, .type = child.types.front(), .holder = holder, .isOptional = isOptional},
                std::string(nameOf(child.label).local));
    if (isOptional || type.content == schema::Content::Text)
        addColumn(part, m_table->parts[part].path, "INTEGER", "1 if there is " + fullPath(part));
    addAttributes(part);
    return {part};
}

void Derivation::addText(PartId element)
{
    ColumnInfo& column = m_table->values[m_table->parts[element].column.value()];
    column.declaration = "TEXT";
    column.meaning = fullPath(element);
}

PartId Derivation::addChoice(const Factor& factor, bool hasBranches)
{
    const PartId choice = addPart(
        {.kind = Part::Kind::Choice, .holder = factor.holder, .isOptional = schema::isNullable(*factor.particle)}, "");
    if (hasBranches) {
        addColumn(choice, pathBelow(m_table->parts[choice].path, "choice"), "TEXT",
                  "the branch of " + describe(m_grammar, factor) + ", by its first element");
    }
    return choice;
}

Step::Product Derivation::addBranch(PartId choice, Rule content, std::vector<std::string> firstSymbols)
{
    const std::string label = firstSymbols.empty() ? "" : firstSymbols.front();
    const PartId part = addPart(
        {.kind = Part::Kind::Branch, .label = label, .holder = choice, .firstSymbols = std::move(firstSymbols)}, "");
    for (Factor& factor : content)
        factor.holder = part;
    return {part, std::move(content)};
}

std::size_t Derivation::addList(const Factor& factor)
{
    ChildList list(m_grammar, factor.origin, *factor.particle, m_monitor);
    const bool isOfOneName = !list.children.empty() && list.children.begin()->first == list.children.rbegin()->first;
    const std::string wish =
        pathBelow(fullPath(factor.holder), isOfOneName ? nameOf(list.children.begin()->first).local : "*");
    const int uses = ++m_listNames[wish];
    list.name = uses == 1 ? wish : wish + '#' + std::to_string(uses);
    list.owner = m_table->type;
    for (PartId above = factor.holder; above != 0; above = m_table->parts[above].holder)
        list.isGuarded = list.isGuarded || m_table->parts[above].column;
    list.isGuarded = list.isGuarded || m_grammar[factor.origin].isNillable;
    addPart({.kind = Part::Kind::List, .label = list.name, .holder = factor.holder, .list = m_layout.lists.size()}, "");
    registerList(std::move(list));
    return m_layout.lists.size() - 1;
}

void Derivation::registerList(ChildList list)
{
    const std::size_t index = m_layout.lists.size();
    for (const auto& child : list.children) {
        const auto [entry, isNew] = m_layout.tables.try_emplace(child.second);
        LiloTable& table = entry->second;
        if (isNew)
            table = {.name = m_tableNames.take(tableWish(m_grammar[child.second])),
                     .type = child.second,
                     .step = m_stepNumber};
        if (table.homes.empty() || table.homes.back() != index)
            table.homes.push_back(index);
    }
    m_layout.lists.push_back(std::move(list));
}

} // namespace espalier::storage
