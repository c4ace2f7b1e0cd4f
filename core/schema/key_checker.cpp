#include "schema/key_checker.h"

#include "base/text_tools.h"
#include "schema/atoms.h"

#include <algorithm>
#include <utility>

namespace espalier::schema {
namespace {

using IdentityConstraintKind = IdentityConstraint::Kind;

/// XML text never holds it, so it can part the fields of a tuple.
constexpr char fieldSeparator = '\x1F';

std::string describeTuple(std::string_view tuple)
{
    std::vector<std::string> values;
    for (const std::string_view value : split(tuple.substr(1), fieldSeparator))
        values.push_back(inQuotes(describeIdentity(value)));
    return joined(values, ", ");
}

/// Leaves in `more` just the tuples that both had. The smaller set is the one that moves.
void addTuples(auto& all, auto& more)
{
    if (all.size() < more.size())
        all.swap(more);
    all.merge(more);
}

} // namespace

bool KeyChecker::reachesHere(const Path& path, std::size_t from) const
{
    const std::size_t below = m_path.size() - from;
    if (path.anyDepth ? below < path.elements.size() : below != path.elements.size())
        return false;
    return std::equal(path.elements.rbegin(), path.elements.rend(), m_path.rbegin(),
                      [](const NameTest& test, const xml::Name& name) { return test.matches(name.uri, name.local); });
}

void KeyChecker::startElement(const Element& declaration, const Type& type, const ValidElement& element,
                              const xml::Locator& locator)
{
    m_path.push_back({std::string(element.name.uri), std::string(element.name.local)});
    for (const IdentityConstraint& constraint : declaration.constraints) {
        m_scopes.push_back({&constraint, m_path.size()});
        if (constraint.kind == IdentityConstraintKind::Reference)
            m_tables.try_emplace(constraint.referredKey);
    }
    for (Scope& scope : m_scopes) {
        if (std::ranges::any_of(scope.constraint->selector.alternatives,
                                [&](const Path& path) { return reachesHere(path, scope.depth); })) {
            m_selected.push_back({&scope, m_path.size(), locator.line()});
            m_selected.back().fields.resize(scope.constraint->fields.size());
        }
    }
    for (Selected& selected : m_selected)
        takeAttributes(selected, type, element, locator);
}

void KeyChecker::takeAttributes(Selected& selected, const Type& type, const ValidElement& element,
                                const xml::Locator& locator)
{
    const bool skipsOthers = type.otherAttributes && type.otherAttributes->validation == Wildcard::Validation::Skip;
    for (std::size_t field = 0; field < selected.fields.size(); ++field) {
        for (const ValidAttribute& attribute : element.attributes) {
            const auto picks = [&](const Path& path) {
                return path.attribute && path.attribute->matches(attribute.name.uri, attribute.name.local) &&
                       reachesHere(path, selected.depth);
            };
            if ((attribute.declaration || !skipsOthers) &&
                std::ranges::any_of(selected.scope->constraint->fields[field].alternatives, picks)) {
                const SimpleTypePtr own = attribute.declaration ? attribute.declaration->type : textType();
                take(selected, field,
                     {own.get(), attribute.value,
                      attribute.isDefault && attribute.declaration ? attribute.declaration->prefixes.get() : nullptr},
                     locator);
            }
        }
    }
}

void KeyChecker::take(Selected& selected, std::size_t field, const Value& value, const xml::Locator& locator)
{
    const IdentityConstraint& constraint = *selected.scope->constraint;
    Selected::Field& taken = selected.fields[field];
    if (taken.hasNode) {
        m_violations.report(
            locator.where(),
            text("the field %1 of %2 has a second value here", constraint.fields[field].text, constraint.name.local),
            text("keep one of the two"));
    } else if (value.isComplex) {
        m_violations.report(locator.where(),
                            text("the field %1 of %2 picks %3, whose type is not a simple one",
                                 constraint.fields[field].text, constraint.name.local, m_path.back().local),
                            text("give it a simple type in the schema, or let the field pick another node"));
    }
    taken.hasNode = true;
    if (value.type)
        taken.value = identityOf(*value.type, value.text, value.prefixes ? *value.prefixes : m_namespaces);
}

void KeyChecker::endElement(const Value& value, const xml::Locator& locator)
{
    for (Selected& selected : m_selected) {
        const auto picks = [&](const Path& path) { return !path.attribute && reachesHere(path, selected.depth); };
        for (std::size_t field = 0; field < selected.fields.size(); ++field) {
            if (std::ranges::any_of(selected.scope->constraint->fields[field].alternatives, picks))
                take(selected, field, value, locator);
        }
    }
    for (; !m_selected.empty() && m_selected.back().depth == m_path.size(); m_selected.pop_back())
        record(m_selected.back(), locator);
    for (auto& [name, table] : m_tables)
        dropConflicts(table);
    if (m_scopes.back().depth == m_path.size())
        closeScopes(locator);
    for (auto& [name, table] : m_tables)
        passUp(table);
    m_path.pop_back();
}

void KeyChecker::record(const Selected& selected, const xml::Locator& locator)
{
    const IdentityConstraint& constraint = *selected.scope->constraint;
    std::string tuple;
    for (std::size_t field = 0; field < selected.fields.size(); ++field) {
        if (!selected.fields[field].value && constraint.kind == IdentityConstraintKind::Key) {
            m_violations.report({locator.where().file, selected.line},
                                text("%1 lacks the field %2 of the key %3", m_path.back().local,
                                     constraint.fields[field].text, constraint.name.local),
                                text("add it"));
        }
        if (!selected.fields[field].value)
            return;
        tuple += fieldSeparator + *selected.fields[field].value;
    }
    const auto [entry, isNew] = selected.scope->tuples.emplace(tuple, selected.line);
    if (!isNew && constraint.kind != IdentityConstraintKind::Reference) {
        m_violations.report(
            {locator.where().file, selected.line},
            entry->second > 0 ? text("the key %1 already has the value %2, on line %3", constraint.name.local,
                                     describeTuple(tuple), entry->second)
                              : text("the key %1 has the value %2 twice", constraint.name.local, describeTuple(tuple)),
            text("make the two differ, or remove one"));
    }
}

void KeyChecker::dropConflicts(KeyTable& table) const
{
    if (table.levels.empty() || table.levels.back().depth != m_path.size())
        return;
    for (std::string& tuple : std::exchange(table.levels.back().conflicts, {})) {
        table.levels.back().tuples.erase(tuple);
        table.ambiguous.insert(std::move(tuple));
    }
}

/// Adds what the element that ends has of a key to what its parent has.
void KeyChecker::passUp(KeyTable& table) const
{
    std::vector<Inherited>& levels = table.levels;
    if (levels.empty() || levels.back().depth != m_path.size())
        return;
    --levels.back().depth;
    if (levels.size() == 1 || levels[levels.size() - 2].depth != levels.back().depth)
        return;
    Tuples own = std::move(levels.back().tuples);
    levels.pop_back();
    addTuples(levels.back().tuples, own);
    for (const auto& [tuple, line] : own)
        levels.back().conflicts.push_back(tuple);
}

void KeyChecker::closeScopes(const xml::Locator& locator)
{
    const auto firstClosing = std::ranges::find(m_scopes, m_path.size(), &Scope::depth);
    for (auto key = firstClosing; key != m_scopes.end(); ++key) {
        const auto table = m_tables.find(key->constraint->name);
        if (table == m_tables.end())
            continue;
        std::vector<Inherited>& levels = table->second.levels;
        if (levels.empty() || levels.back().depth != m_path.size())
            levels.push_back({m_path.size()});
        addTuples(levels.back().tuples, key->tuples);
    }
    for (auto scope = firstClosing; scope != m_scopes.end(); ++scope) {
        if (scope->constraint->kind == IdentityConstraintKind::Reference)
            checkReferences(*scope, locator);
    }
    m_scopes.erase(firstClosing, m_scopes.end());
    std::erase_if(m_tables, [this](const auto& table) {
        return std::ranges::none_of(m_scopes,
                                    [&](const Scope& scope) { return scope.constraint->referredKey == table.first; });
    });
}

void KeyChecker::checkReferences(const Scope& scope, const xml::Locator& locator)
{
    const KeyTable& table = m_tables.at(scope.constraint->referredKey);
    const bool hasKeys = !table.levels.empty() && table.levels.back().depth == m_path.size();
    std::vector<std::pair<int, std::string_view>> dangling;
    for (const auto& [tuple, line] : scope.tuples) {
        if (!hasKeys || !table.levels.back().tuples.contains(tuple))
            dangling.emplace_back(line, tuple);
    }
    std::ranges::sort(dangling);
    for (const auto& [line, tuple] : dangling) {
        m_violations.report({locator.where().file, line},
                            table.ambiguous.contains(std::string(tuple))
                                ? text("%1 refers to %2, which several inner scopes of the key have",
                                       scope.constraint->name.local, describeTuple(tuple))
                                : text("%1 refers to %2, which the key %3 does not have", scope.constraint->name.local,
                                       describeTuple(tuple), scope.constraint->referredKey.local),
                            text("mend the reference, or add the element"));
    }
}

} // namespace espalier::schema
