#include "base/finding.h"

#include "base/text_tools.h"

#include <algorithm>

namespace espalier {
namespace {

/// "/a/@b/" for "/x:a/@y:b", and "/" for no path.
std::string withoutPrefixes(std::string_view path)
{
    std::string steps;
    for (const std::string_view step : split(path.substr(path.empty() ? 0 : 1), '/')) {
        const std::size_t colon = step.find(':');
        steps.append(colon != std::string_view::npos && step.starts_with('@') ? "/@" : "/") += step.substr(colon + 1);
    }
    return path.empty() ? "/" : steps + '/';
}

} // namespace

std::string Allowance::statement() const
{
    return "allow " + std::string(Finding::kindNames.at(static_cast<std::size_t>(kind))) +
           (path.empty() ? "" : ' ' + path);
}

std::optional<Finding::Kind> findingKindCalled(std::string_view name)
{
    const auto* found = std::ranges::find(Finding::kindNames, name);
    if (found == Finding::kindNames.end())
        return std::nullopt;
    return static_cast<Finding::Kind>(found - Finding::kindNames.begin());
}

bool isAllowed(std::span<const Allowance> allowances, Finding::Kind kind, std::string_view path)
{
    return std::ranges::any_of(allowances, [&](const Allowance& each) {
        return each.kind == kind && withoutPrefixes(path).starts_with(withoutPrefixes(each.path));
    });
}

void stopAt(std::span<const Finding> findings, bool isStrict)
{
    Diagnostics all;
    for (const Finding& finding : findings)
        all.emplace_back(finding.diagnostic).severity =
            isStrict || finding.stops() ? Severity::Error : Severity::Warning;
    std::ranges::stable_sort(all, {}, &Diagnostic::severity);
    if (hasErrors(all))
        throw Failure(std::move(all), Outcome::Stopped);
}

} // namespace espalier
