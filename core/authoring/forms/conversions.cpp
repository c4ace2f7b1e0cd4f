#include "authoring/forms/conversions.h"

#include "authoring/forms/formats.h"
#include "authoring/gestures.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

/// The expressions in $1 that make all the samples values of the type.
std::vector<std::string> conversionsTo(const schema::SimpleType& type, const std::vector<std::string>& samples)
{
    std::vector<std::string> fitting;
    const auto consider = [&](const std::string& name, const std::vector<std::string_view>& settings) {
        const auto fits = [&](const std::string& sample) {
            std::vector<std::string_view> arguments = settings;
            arguments.insert(arguments.begin(), sample);
            const std::optional<std::string> result = functions::findFunction(name)->implementation(arguments);
            return result && type.accepts(*result);
        };
        if (!std::ranges::all_of(samples, fits))
            return;
        std::string call = name + "($1";
        for (const std::string_view setting : settings)
            call.append(", \"").append(setting) += '"';
        fitting.push_back(call + ')');
    };
    const std::string reader = isNumeric(type) ? "parse-number" : "parse-" + type.primitive;
    for (const std::string& format : formatsOf(reader))
        consider(reader, {format});
    // An IBAN or the like, typed in groups.
    const auto hasDigit = [](const std::string& sample) { return sample.find_first_of("0123456789") < sample.size(); };
    if (type.primitive == "string" && !type.patterns.empty() && std::ranges::all_of(samples, hasDigit))
        consider("translate", {" ", ""});
    return fitting;
}

} // namespace

Change connectConverting(const CheckedProject& project, const NodePath& source, const NodePath& target,
                         const std::vector<std::string>& samples, std::string_view rule)
{
    Change plain = connectNodes(project, source, target, rule);
    const std::optional<Outline> outline = Outline::of(project, Side::Target);
    const std::optional<OutlineNode> node = outline ? outline->find(target) : std::nullopt;
    if (plain.isRefused() || !node || !node->holdsValue())
        return plain;
    const auto misfit =
        std::ranges::find_if(samples, [&](const std::string& sample) { return !node->valueType->accepts(sample); });
    if (misfit == samples.end())
        return plain;

    const std::vector<std::string> conversions = conversionsTo(*node->valueType, samples);
    if (conversions.size() > 1)
        plain.hint =
            text("%1 can be read in several ways. Double-click %2 to choose one.", inQuotes(*misfit), node->name);
    if (conversions.size() != 1)
        return plain;
    Change converted = setFormula(project, target, {conversions.front(), {source}}, rule);
    converted.title = plain.title;
    converted.hint =
        text("%1 does not take %2 as it is spelt, so the line converts it.", node->name, inQuotes(*misfit));
    return converted.isRefused() ? plain : converted;
}

} // namespace espalier::authoring
