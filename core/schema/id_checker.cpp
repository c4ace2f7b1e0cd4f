#include "schema/id_checker.h"

#include <algorithm>

namespace espalier::schema {

bool IdChecker::note(const SimpleType& type, std::string_view value, const xml::Locator& locator)
{
    if (type.role == SimpleType::Role::Plain)
        return true;
    if (!type.item)
        return noteToken(type.role, trimmed(value), locator);
    return std::ranges::all_of(splitTokens(value),
                               [&](std::string_view token) { return noteToken(type.role, token, locator); });
}

bool IdChecker::noteToken(SimpleType::Role role, std::string_view token, const xml::Locator& locator)
{
    const bool defines = role == SimpleType::Role::Id;
    const auto known = m_uses.find(token);
    if (known == m_uses.end()) {
        m_uses.emplace(token, Use{locator.line(), defines});
    } else if (defines && known->second.defined) {
        m_violations.report(locator.where(),
                            text("the ID %1 is already used on line %2", inQuotes(token), known->second.line),
                            text("give each element its own ID"));
        return false;
    } else if (defines) {
        known->second = {locator.line(), true};
    }
    return true;
}

void IdChecker::finish(const std::string& file)
{
    std::vector<std::pair<int, std::string_view>> dangling;
    for (const auto& [id, use] : m_uses) {
        if (!use.defined)
            dangling.emplace_back(use.line, id);
    }
    std::ranges::sort(dangling);
    for (const auto& [line, id] : dangling) {
        m_violations.reportDanglingId({file, line},
                                      text("no element has the ID %1 that is referred to here", inQuotes(id)),
                                      text("mend the reference, or add the element"));
    }
}

} // namespace espalier::schema
