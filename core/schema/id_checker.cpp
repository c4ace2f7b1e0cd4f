#include "schema/id_checker.h"

#include <algorithm>
#include <cstring>
#include <utility>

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

int IdChecker::lineOf(Use use) const
{
    int line = 0;
    std::memcpy(&line, m_tokens.data() + use.start - sizeof line, sizeof line);
    return line;
}

IdChecker::Use& IdChecker::slotFor(std::string_view token)
{
    const std::size_t hash = std::hash<std::string_view>()(token);
    const auto tag = static_cast<std::uint16_t>(hash >> (8 * sizeof hash - 16));
    for (std::size_t index = hash;; ++index) {
        Use& use = m_uses[index & (m_uses.size() - 1)];
        if (use.start == 0)
            use.tag = tag;
        if (use.start == 0 || (use.tag == tag && tokenOf(use) == token))
            return use;
    }
}

void IdChecker::grow()
{
    constexpr std::size_t fewest = 64;
    for (const Use use : std::exchange(m_uses, std::vector<Use>(std::max(fewest, 2 * m_uses.size())))) {
        if (use.start != 0)
            slotFor(tokenOf(use)) = use;
    }
}

bool IdChecker::noteToken(SimpleType::Role role, std::string_view token, const xml::Locator& locator)
{
    const bool defines = role == SimpleType::Role::Id;
    if (2 * m_count >= m_uses.size())
        grow();
    Use& use = slotFor(token);
    if (use.start != 0 && !defines)
        return true;
    if (use.isDefined) {
        m_violations.report(locator.where(), text("the ID %1 is already used on line %2", inQuotes(token), lineOf(use)),
                            text("give each element its own ID"));
        return false;
    }
    const int line = locator.line();
    if (use.start == 0) {
        use.start = m_tokens.append(sizeof line, '\0').size();
        m_tokens.append(token).push_back('\0');
        ++m_count;
    }
    std::memcpy(m_tokens.data() + use.start - sizeof line, &line, sizeof line);
    use.isDefined = defines ? 1 : 0;
    return true;
}

void IdChecker::finish(const std::string& file)
{
    std::vector<std::pair<int, std::string_view>> dangling;
    for (const Use use : m_uses) {
        if (use.start != 0 && !use.isDefined)
            dangling.emplace_back(lineOf(use), tokenOf(use));
    }
    std::ranges::sort(dangling);
    for (const auto& [line, id] : dangling) {
        m_violations.reportDanglingId({file, line},
                                      text("no element has the ID %1 that is referred to here", inQuotes(id)),
                                      text("mend the reference, or add the element"));
    }
}

} // namespace espalier::schema
