#include "schema/id_checker.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace espalier::schema {
namespace {

std::uint32_t hashOfToken(std::string_view token)
{
    constexpr std::uint32_t bitsInUse = (1U << 27U) - 1;
    return static_cast<std::uint32_t>(std::hash<std::string_view>()(token)) & bitsInUse;
}

} // namespace

bool IdChecker::note(const SimpleType& type, std::string_view value, const xml::Locator& locator)
{
    if (type.role == SimpleType::Role::Plain)
        return true;
    const auto noteToken = [&](std::string_view token) {
        if (type.role == SimpleType::Role::Id)
            return define(token, locator);
        refer(token, locator.line());
        return true;
    };
    return type.item ? std::ranges::all_of(splitTokens(value), noteToken) : noteToken(trimmed(value));
}

int IdChecker::lineOf(Use use) const
{
    int line = 0;
    std::memcpy(&line, m_tokens.data() + use.start - sizeof line, sizeof line);
    return line;
}

IdChecker::Use& IdChecker::useOf(std::string_view token, std::uint32_t hash, int line)
{
    if (2 * m_count >= m_uses.size())
        grow();
    for (std::uint32_t index = hash;; ++index) {
        Use& use = firstSlotFor(index);
        if (use.start == 0) {
            m_tokens.append(reinterpret_cast<const char*>(&line), sizeof line);
            use = {m_tokens.size(), hash};
            m_tokens.append(token).push_back('\0');
            ++m_count;
            return use;
        }
        const std::string_view kept = std::string_view(m_tokens).substr(use.start);
        if (use.hash == hash && kept.starts_with(token) && kept[token.size()] == '\0')
            return use;
    }
}

void IdChecker::grow()
{
    for (const Use use : std::exchange(m_uses, std::vector<Use>(2 * m_uses.size()))) {
        if (use.start == 0)
            continue;
        std::uint32_t index = use.hash;
        while (firstSlotFor(index).start != 0)
            ++index;
        firstSlotFor(index) = use;
    }
}

bool IdChecker::define(std::string_view token, const xml::Locator& locator)
{
    const std::uint32_t hash = hashOfToken(token);
    __builtin_prefetch(&firstSlotFor(hash));
    const int line = locator.line();
    Use& use = useOf(token, hash, line);
    if (use.isDefined) {
        m_violations.report(locator.where(),
                            lineOf(use) > 0 ? text("the ID %1 is already used on line %2", inQuotes(token), lineOf(use))
                                            : text("the ID %1 is used twice", inQuotes(token)),
                            text("give each element its own ID"));
        return false;
    }
    std::memcpy(m_tokens.data() + use.start - sizeof line, &line, sizeof line);
    use.isDefined = 1;
    return true;
}

void IdChecker::refer(std::string_view token, int line)
{
    constexpr std::size_t mostWaiting = 64;
    const Waiting& added =
        m_waiting.emplace_back(Waiting{m_waitingTokens.size(), token.size(), hashOfToken(token), line});
    __builtin_prefetch(&firstSlotFor(added.hash));
    m_waitingTokens += token;
    if (m_waiting.size() == mostWaiting)
        settleReferences();
}

void IdChecker::settleReferences()
{
    for (const Waiting& each : m_waiting)
        __builtin_prefetch(m_tokens.data() + firstSlotFor(each.hash).start);
    for (const Waiting& each : m_waiting)
        useOf(std::string_view(m_waitingTokens).substr(each.start, each.size), each.hash, each.line);
    m_waiting.clear();
    m_waitingTokens.clear();
}

void IdChecker::finish(const std::string& file)
{
    settleReferences();
    std::vector<std::pair<int, std::string_view>> dangling;
    for (const Use use : m_uses) {
        if (use.start != 0 && !use.isDefined)
            dangling.emplace_back(lineOf(use), m_tokens.data() + use.start);
    }
    std::ranges::sort(dangling);
    for (const auto& [line, id] : dangling) {
        m_violations.reportDanglingId({file, line},
                                      text("no element has the ID %1 that is referred to here", inQuotes(id)),
                                      text("mend the reference, or add the element"));
    }
}

} // namespace espalier::schema
