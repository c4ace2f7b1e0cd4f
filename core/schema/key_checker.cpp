#include "schema/key_checker.h"

#include "base/text_tools.h"

#include <algorithm>

namespace espalier::schema {
namespace {

using IdentityConstraintKind = IdentityConstraint::Kind;

/// XML text never holds it, so it can part the fields of a tuple.
constexpr char fieldSeparator = '\x1F';

std::string describeTuple(std::string_view tuple)
{
    std::vector<std::string> values;
    for (const std::string_view value : split(tuple.substr(1), fieldSeparator))
        values.push_back(inQuotes(value));
    return joined(values, ", ");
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

void KeyChecker::startElement(const Element& declaration, const ValidElement& element, const xml::Locator& locator)
{
    m_path.push_back({std::string(element.name.uri), std::string(element.name.local)});
    for (const IdentityConstraint& constraint : declaration.constraints)
        m_scopes.push_back({&constraint, m_path.size(), ++m_opened});
    for (Scope& scope : m_scopes) {
        if (std::ranges::any_of(scope.constraint->selector.alternatives,
                                [&](const Path& path) { return reachesHere(path, scope.depth); })) {
            m_selected.push_back({&scope, m_path.size(), locator.line()});
            m_selected.back().values.resize(scope.constraint->fields.size());
        }
    }
    for (Selected& selected : m_selected)
        takeAttributes(selected, element, locator);
}

void KeyChecker::takeAttributes(Selected& selected, const ValidElement& element, const xml::Locator& locator)
{
    for (std::size_t field = 0; field < selected.values.size(); ++field) {
        for (const ValidAttribute& attribute : element.attributes) {
            const auto picks = [&](const Path& path) {
                return path.attribute && path.attribute->matches(attribute.name.uri, attribute.name.local) &&
                       reachesHere(path, selected.depth);
            };
            if (std::ranges::any_of(selected.scope->constraint->fields[field].alternatives, picks)) {
                const SimpleType& type = attribute.declaration ? *attribute.declaration->type : *textType();
                take(selected, field, type.canonical(attribute.value), locator);
            }
        }
    }
}

void KeyChecker::take(Selected& selected, std::size_t field, std::string value, const xml::Locator& locator)
{
    const IdentityConstraint& constraint = *selected.scope->constraint;
    if (selected.values[field]) {
        m_violations.report(
            locator.where(),
            text("the field %1 of %2 has a second value here", constraint.fields[field].text, constraint.name.local),
            text("keep one of the two"));
    }
    selected.values[field] = std::move(value);
}

void KeyChecker::endElement(const SimpleType* type, std::string_view value, const xml::Locator& locator)
{
    for (Selected& selected : m_selected) {
        const auto picks = [&](const Path& path) { return !path.attribute && reachesHere(path, selected.depth); };
        for (std::size_t field = 0; type && field < selected.values.size(); ++field) {
            if (std::ranges::any_of(selected.scope->constraint->fields[field].alternatives, picks))
                take(selected, field, type->canonical(value), locator);
        }
    }
    for (; !m_selected.empty() && m_selected.back().depth == m_path.size(); m_selected.pop_back())
        record(m_selected.back(), locator);
    if (m_scopes.back().depth == m_path.size())
        closeScopes(locator);
    m_path.pop_back();
}

void KeyChecker::record(const Selected& selected, const xml::Locator& locator)
{
    const IdentityConstraint& constraint = *selected.scope->constraint;
    std::string tuple;
    for (std::size_t field = 0; field < selected.values.size(); ++field) {
        if (!selected.values[field] && constraint.kind == IdentityConstraintKind::Key) {
            m_violations.report({locator.where().file, selected.line},
                                text("%1 lacks the field %2 of the key %3", m_path.back().local,
                                     constraint.fields[field].text, constraint.name.local),
                                text("add it"));
        }
        if (!selected.values[field])
            return;
        tuple += fieldSeparator + *selected.values[field];
    }
    const auto [entry, isNew] = selected.scope->tuples.emplace(tuple, selected.line);
    if (!isNew && constraint.kind != IdentityConstraintKind::Reference) {
        m_violations.report({locator.where().file, selected.line},
                            text("the key %1 already has the value %2, on line %3", constraint.name.local,
                                 describeTuple(tuple), entry->second),
                            text("make the two differ, or remove one"));
    }
}

void KeyChecker::closeScopes(const xml::Locator& locator)
{
    const auto firstClosing = std::ranges::find(m_scopes, m_path.size(), &Scope::depth);
    for (auto key = firstClosing; key != m_scopes.end(); ++key) {
        for (Scope& reference : m_scopes) {
            if (reference.constraint->kind != IdentityConstraintKind::Reference ||
                reference.constraint->referredKey != key->constraint->name)
                continue;
            for (const auto& [tuple, line] : key->tuples) {
                std::vector<std::size_t>& holders = reference.inherited[tuple];
                holders.erase(std::ranges::upper_bound(holders, key->serial), holders.end());
                holders.push_back(key->serial);
            }
        }
    }
    for (; !m_scopes.empty() && m_scopes.back().depth == m_path.size(); m_scopes.pop_back()) {
        if (m_scopes.back().constraint->kind == IdentityConstraintKind::Reference)
            checkReferences(m_scopes.back(), locator);
    }
}

void KeyChecker::checkReferences(const Scope& scope, const xml::Locator& locator)
{
    std::vector<std::pair<int, std::string_view>> dangling;
    for (const auto& [tuple, line] : scope.tuples) {
        if (const auto key = scope.inherited.find(tuple); key == scope.inherited.end() || key->second.size() > 1)
            dangling.emplace_back(line, tuple);
    }
    std::ranges::sort(dangling);
    for (const auto& [line, tuple] : dangling) {
        m_violations.report({locator.where().file, line},
                            scope.inherited.contains(std::string(tuple))
                                ? text("%1 refers to %2, which several inner scopes of the key have",
                                       scope.constraint->name.local, describeTuple(tuple))
                                : text("%1 refers to %2, which the key %3 does not have", scope.constraint->name.local,
                                       describeTuple(tuple), scope.constraint->referredKey.local),
                            text("mend the reference, or add the element"));
    }
}

} // namespace espalier::schema
