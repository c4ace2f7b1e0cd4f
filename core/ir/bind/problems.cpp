#include "ir/bind/problems.h"

#include "base/text_tools.h"

namespace espalier::ir {

Diagnostic& Problems::add(Diagnostic diagnostic)
{
    m_errors += diagnostic.severity == Severity::Error ? 1 : 0;
    const auto [known, isNew] = m_known.try_emplace({diagnostic.where.offset, diagnostic.what.str()}, m_found.size());
    return isNew ? m_found.emplace_back(std::move(diagnostic)) : m_found[known->second];
}

Diagnostic& Problems::error(std::string_view code, language::Range where, Text what, Text remedy)
{
    return add(espalier::error(code, m_tree.span(where), std::move(what), std::move(remedy)));
}

void Problems::unknown(std::string_view code, const language::Word& name, Text what,
                       const std::vector<std::string>& candidates, Text otherwise)
{
    const std::optional<std::string> meant = closestName(name.text, candidates);
    error(code, name.range, std::move(what), meant ? text("did you mean %1?", *meant) : std::move(otherwise))
        .replacement = meant;
}

} // namespace espalier::ir
