#include "base/diagnostic.h"

#include <algorithm>
#include <utility>

namespace espalier {
namespace {

std::string_view severityName(Severity severity)
{
    switch (severity) {
    case Severity::Error: return "error";
    case Severity::Warning: return "warning";
    case Severity::Note: break;
    }
    return "note";
}

std::string headline(const Span& where, Severity severity, const Text& what)
{
    const std::string place = where.file.empty() ? "espalier" : describe(where);
    return place + ": " + std::string(severityName(severity)) + ": " + what.str();
}

} // namespace

std::string Text::str() const
{
    std::string result;
    for (std::size_t i = 0; i < pattern.size(); ++i) {
        const auto index = static_cast<std::size_t>(pattern[i + 1] - '1');
        if (pattern[i] == '%' && index < arguments.size()) {
            result += arguments[index];
            ++i;
        } else {
            result += pattern[i];
        }
    }
    return result;
}

Diagnostic error(std::string_view code, Span where, Text what, Text remedy)
{
    return {Severity::Error, std::string(code), std::move(where), std::move(what), std::move(remedy)};
}

Diagnostic warning(std::string_view code, Span where, Text what, Text remedy)
{
    return {Severity::Warning, std::string(code), std::move(where), std::move(what), std::move(remedy)};
}

Diagnostic note(std::string_view code, Span where, Text what, Text remedy)
{
    return {Severity::Note, std::string(code), std::move(where), std::move(what), std::move(remedy)};
}

bool hasErrors(const Diagnostics& diagnostics)
{
    return std::ranges::any_of(diagnostics, [](const Diagnostic& d) { return d.severity == Severity::Error; });
}

Span spanAt(std::string file, int line, std::shared_ptr<const FilePlace> place)
{
    if (place && !place->file.empty())
        file = place->file;
    return {.file = std::move(file), .line = line, .place = std::move(place)};
}

std::string describe(const Span& span)
{
    std::string result = span.file;
    if (span.line > 0) {
        result += ':' + std::to_string(span.line);
        if (span.column > 0)
            result += ':' + std::to_string(span.column);
    }
    if (span.place && !span.place->words.empty())
        result += " (" + span.place->words.str() + (span.place->endsWithLine ? std::to_string(span.line) : "") + ')';
    return result;
}

std::string describe(const Diagnostic& diagnostic)
{
    std::string result = headline(diagnostic.where, diagnostic.severity, diagnostic.what);
    if (!diagnostic.remedy.empty())
        result += "; " + diagnostic.remedy.str();
    for (const Remark& remark : diagnostic.remarks)
        result += '\n' + headline(remark.where, Severity::Note, remark.what);
    return result;
}

Failure::Failure(Diagnostic diagnostic, Outcome outcome) : Failure(Diagnostics{std::move(diagnostic)}, outcome) {}

Failure::Failure(Diagnostics diagnostics, Outcome outcome) : m_diagnostics(std::move(diagnostics)), m_outcome(outcome)
{
    for (const Diagnostic& diagnostic : m_diagnostics)
        m_summary += (m_summary.empty() ? "" : "\n") + describe(diagnostic);
}

} // namespace espalier
