#include "synthesis/spelling.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

std::string labelWith(std::size_t number)
{
    return "_N" + std::to_string(number);
}

} // namespace

exchange::Prefixes prefixesOf(const Problem& problem)
{
    exchange::Prefixes::Uses uses;
    for (SortId id = 1; id < problem.grammar.declaredCount(); ++id) {
        const Sort& sort = problem.grammar.sort(id);
        uses.ofElements.insert(sort.name.uri);
        if (sort.derivedType) {
            uses.ofElements.insert(sort.derivedType->uri);
            uses.ofAttributes.emplace(xml::xsiNamespace);
        }
        for (const ValueCell& cell : sort.cells)
            uses.ofAttributes.insert(cell.attribute.value_or(xml::Name()).uri);
    }
    return {std::move(uses), problem.mapping};
}

xml::Name typeAttribute()
{
    return {std::string(xml::xsiNamespace), "type"};
}

schema::SimpleTypePtr typeRejecting(std::string_view text, const FreshNull& null, const Values& values)
{
    const auto found =
        std::ranges::find_if(null.types, [&](std::size_t type) { return !values.type(type)->accepts(text); });
    return found == null.types.end() ? nullptr : values.type(*found);
}

std::size_t NullTexts::nextLabel() const
{
    std::size_t number = m_lastLabel + 1;
    while (m_values.knows(labelWith(number)))
        ++number;
    return number;
}

bool NullTexts::takesLabel(const FreshNull& null) const
{
    return !typeRejecting(labelWith(nextLabel()), null, m_values);
}

std::optional<NullText> NullTexts::next(const FreshNull& null, bool isFresh)
{
    constexpr int mostTries = 100'000;
    ++m_count;
    const std::size_t number = nextLabel();
    const schema::SimpleTypePtr strict = typeRejecting(labelWith(number), null, m_values);
    if (!strict) {
        m_lastLabel = number;
        return NullText{labelWith(number)};
    }
    isFresh = isFresh || null.mustDiffer;
    auto series = m_series.find(null.types);
    if (series == m_series.end())
        series = m_series.emplace(null.types, Series{schema::Placeholders(strict)}).first;
    std::optional<std::string>& first = series->second.first;
    for (int tries = 0; tries < mostTries && (isFresh || !first); ++tries) {
        const std::optional<std::string> candidate = series->second.source.next();
        if (!candidate)
            break;
        if (typeRejecting(*candidate, null, m_values))
            continue;
        first = first ? first : candidate;
        if (isFresh && !m_values.knows(*candidate) && m_distinct.insert(*candidate).second)
            return NullText{*candidate, true};
    }
    return first && !null.mustDiffer ? std::optional(NullText{*first, true}) : std::nullopt;
}

} // namespace espalier::synthesis
