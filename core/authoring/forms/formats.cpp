#include "authoring/forms/formats.h"

#include "base/text_tools.h"

#include <algorithm>
#include <array>
#include <map>

namespace espalier::authoring {
namespace {

struct Formats {
    std::string standIn; ///< For a sample without values.
    std::vector<std::string> arguments;
};

std::vector<std::string> datesWithTimes(const std::vector<std::string>& dates)
{
    std::vector<std::string> pictures{"[Y0001]-[M01]-[D01]T[H01]:[m01]:[s01]", "[Y0001][M01][D01][H01][m01][s01]",
                                      "[Y0001][M01][D01][H01][m01]"};
    for (const std::string& date : dates) {
        for (const char* time : {" [H01]:[m01]", " [H01]:[m01]:[s01]", " [h]:[m01] [PN,2-2]"})
            pictures.push_back(date + time);
    }
    return pictures;
}

const std::map<std::string_view, Formats>& formatsByFunction()
{
    static const std::vector<std::string> dates{
        "[Y0001]-[M01]-[D01]", "[Y0001][M01][D01]",   "[D01].[M01].[Y0001]", "[D01]/[M01]/[Y0001]",
        "[M01]/[D01]/[Y0001]", "[D01]-[M01]-[Y0001]", "[Y0001]/[M01]/[D01]", "[D01].[M01].[Y01]",
        "[D01]/[M01]/[Y01]",   "[M]/[D]/[Y01]",       "[Y01][M01][D01]",     "[D01][M01][Y0001]",
        "[D] [MNn] [Y]",       "[MNn] [D], [Y]",      "[D01]-[MNn,3-3]-[Y]", "[MNn,3-3] [D] [Y]"};
    static const std::string moment = "2026-03-31T14:05:09";
    static const std::map<std::string_view, Formats> all{
        {"format-date", {moment, dates}},
        {"parse-date", {{}, dates}},
        {"format-dateTime", {moment, datesWithTimes({dates[0], dates[2], dates[3], dates[4]})}},
        {"parse-dateTime", {{}, datesWithTimes(dates)}},
        {"format-time", {moment, {"[H01]:[m01]", "[H01]:[m01]:[s01]", "[H01][m01]", "[h]:[m01] [PN,2-2]"}}},
        {"format-number",
         {"1234.5",
          {"0.00", "#,##0.00", "0", "#,##0", "0.0", "0.000", "0.####", "000000", "0%", "0.0%", "+0.00;-0.00",
           "0.00;(0.00)"}}},
        {"parse-number", {{}, {".", ","}}},
    };
    return all;
}

std::optional<std::string> resultOf(const functions::Function& function, std::string_view value,
                                    std::string_view format)
{
    const std::array arguments{value, format};
    return function.implementation(arguments);
}

std::vector<Format> waysToWrite(const functions::Function& function, const Formats& formats,
                                const std::vector<std::string>& samples)
{
    const auto sample = std::ranges::find_if(samples, [&](const std::string& each) {
        return resultOf(function, each, formats.arguments.front()).has_value();
    });
    std::vector<Format> ways;
    for (const std::string& picture : formats.arguments) {
        std::string example = resultOf(function, formats.standIn, picture).value_or("");
        // The stand-in tells the day from the month, and has thousands, which the sample's value need not.
        if (sample != samples.end())
            example = resultOf(function, *sample, picture).value_or("") + "   (" + example + ')';
        ways.push_back({picture, std::move(example)});
    }
    return ways;
}

std::vector<Format> waysToRead(const functions::Function& function, const Formats& formats,
                               const std::vector<std::string>& samples)
{
    std::vector<Format> ways;
    std::size_t most = 0;
    for (const std::string& picture : formats.arguments) {
        Format way{picture, picture};
        std::size_t read = 0;
        for (const std::string& sample : samples) {
            if (const auto result = resultOf(function, sample, picture); result && read++ == 0)
                way.example = collapsed(sample) + " → " + *result;
        }
        if (read > most)
            ways.clear();
        most = std::max(most, read);
        if (read == most)
            ways.push_back(std::move(way));
    }
    return ways;
}

} // namespace

std::vector<Format> formatsFor(const Term& call, std::size_t argument, const std::vector<std::string>& samples)
{
    if (argument != 1 || !call.function())
        return {};
    if (call.calls("string-join"))
        return {{" ", "A B"}, {", ", "A, B"}, {"; ", "A; B"}, {" / ", "A / B"},
                {"|", "A|B"}, {"", "AB"},     {"\n", "A↵B"}};
    const auto known = formatsByFunction().find(call.text);
    if (known == formatsByFunction().end())
        return {};
    return known->second.standIn.empty() ? waysToRead(*call.function(), known->second, samples)
                                         : waysToWrite(*call.function(), known->second, samples);
}

std::vector<std::string> formatsOf(std::string_view function)
{
    const auto known = formatsByFunction().find(function);
    return known == formatsByFunction().end() ? std::vector<std::string>() : known->second.arguments;
}

std::optional<std::string> sameAmong(std::string_view key, const std::vector<std::string>& values)
{
    const std::string wanted = asciiLowered(collapsed(key));
    std::vector<std::string> near;
    for (const std::string& value : values) {
        const std::string each = asciiLowered(value);
        if (each == wanted)
            return value;
        if (!wanted.empty() && !each.empty() && (each.starts_with(wanted) || wanted.starts_with(each)))
            near.push_back(value);
    }
    return near.size() == 1 ? std::optional(near.front()) : std::nullopt;
}

} // namespace espalier::authoring
