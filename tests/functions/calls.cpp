#include "calls.h"

#include "base/text_tools.h"

namespace espalier::test {

std::string FunctionCall::story() const
{
    return name + "(\"" + joined(arguments, "\", \"") + "\")";
}

std::string outcomeOf(const FunctionCall& call)
{
    const functions::Function& function = functions::entry(call.name);
    std::vector<std::string> texts = call.arguments;
    if (function.parameters.front().isSequence) {
        if (texts.front().empty())
            return std::string(function.ofNothing.empty() ? "missing" : function.ofNothing);
        std::ranges::replace(texts.front(), '|', functions::memberSeparator);
    }
    try {
        std::string result =
            function.implementation(std::vector<std::string_view>(texts.begin(), texts.end())).value_or("missing");
        std::ranges::replace(result, functions::memberSeparator, '|');
        return result;
    } catch (const Failure&) {
        return "error";
    }
}

const std::vector<FunctionCall>& portableCalls()
{
    static const std::vector<FunctionCall> calls{
        {"concat", {"a", "", "b"}, "ab"},
        {"string-length", {"aä😀"}, "3"},
        {"substring", {"äbcde", "1.5", "2.6"}, "bcd"},
        {"contains", {"abc", ""}, "true"},
        {"replace", {"a1b22", "([0-9]+)", "<$1>"}, "a<1>b<22>"},
        {"replace", {"a", "b", "$"}, "error"},
        {"translate", {"ä😀-ää", "ää😀-", "xy€"}, "x€xx"},
        {"encode-for-uri", {"a b~_.-*%€"}, "a%20b~_.-%2A%25%E2%82%AC"},
        {"normalize-unicode", {"e\u0301"}, "\u00E9"},
        {"normalize-unicode", {"\u00E9", " nfd "}, "e\u0301"},
        {"normalize-unicode", {"\uFB01\u00E9", "NFKD"}, "fie\u0301"},
        {"normalize-unicode", {"e\u0301", ""}, "e\u0301"},
        {"normalize-unicode", {"e", "NFX"}, "error"},
        {"as-spelt", {" Q{urn:a}a:x  y"}, " a:x  y"},
        {"as-spelt", {"Q{urn:a}a:x|Q{}y"}, "a:x|y"},
        {"local-parts", {" Q{urn:a}a:x b:y"}, "x y"},
        {"as-names", {"a:x b:y z", "Q{urn:a}a Q{urn:c}c"}, "Q{urn:a}a:x b:y z"},
        {"compare", {"9", "10"}, "-1"},
        {"like", {"a.cä", "a._%"}, "true"},
        {"trim", {" a  b\n"}, "a  b"},

        {"number", {" 01.50e1 "}, "15"},
        {"add", {"0.1", "0.2"}, "0.3"},
        {"subtract", {"1", "1.5"}, "-0.5"},
        {"multiply", {"1.5", "-2"}, "-3"},
        {"div", {"2", "3"}, "0.666666666666666667"},
        {"mod", {"-7", "2"}, "-1"},
        {"round", {"-2.45", "1"}, "-2.4"},
        {"floor", {"-1.5"}, "-2"},
        {"ceiling", {"-0.5"}, "0"},
        {"round-half-to-even", {"2.5"}, "2"},
        {"round-half-to-even", {"35612.25", "-2"}, "35600"},
        {"format-number", {"7", "000"}, "007"},
        {"format-number", {"12345678901234567890.125", "#,##0.00"}, "12,345,678,901,234,567,890.12"},
        {"format-number", {"12345678", "#,##,##0"}, "123,45,678"},
        {"format-number", {"0.25", "#.00"}, ".25"},
        {"format-number", {"0.1234", "0.0%"}, "12.3%"},
        {"format-number", {"0.1234", "0‰"}, "123‰"},
        {"format-number", {"-6", "€ 0.00 a day"}, "-€ 6.00 a day"},
        {"format-number", {"-6", "0.0;(0.00)"}, "(6.00)"},
        {"format-number", {"1234.5678", "00.000e0"}, "12.346e2"},
        {"format-number", {"0.00234", "0.0e00"}, "2.3e-03"},
        {"format-number", {"1", "0#"}, "error"},
        {"format-number", {"1", "0.0.0"}, "error"},
        {"format-number", {"1", "0;0;0"}, "error"},
        {"format-number", {"1", "0%%"}, "error"},
        {"format-number", {"1", "none"}, "error"},
        {"parse-number", {"-1,234.5", "."}, "-1234.5"},
        {"parse-number", {" +1'234'567,80 ", ","}, "1234567.8"},
        {"parse-number", {"1\u00A0234\u00A0567", ","}, "1234567"},
        {"parse-number", {"12\u202F345.6", "."}, "12345.6"},
        {"parse-number", {",5", ","}, "0.5"},
        {"parse-number", {"1.5", ","}, "missing"},
        {"parse-number", {"0.125", ","}, "missing"},
        {"parse-number", {"1234.567", ","}, "missing"},
        {"parse-number", {"1.234 567", ","}, "missing"},
        {"parse-number", {"1,2,3", ","}, "missing"},
        {"parse-number", {"1e3", "."}, "missing"},
        {"parse-number", {"-", "."}, "missing"},
        {"parse-number", {"1", ";"}, "error"},

        {"format-date", {"2026-01-03", "[Y0001][M01][D01]"}, "20260103"},
        {"format-date", {"2026-01-03+14:00", "[FNn], [D1o] [MNn] [Y] [Z]"}, "Saturday, 3rd January 2026 +14:00"},
        {"format-date", {"2026-09-12T23:30:00-05:00", "[[[D01]-[MN,*-3]-[Y01]]]"}, "[12-SEP-26]"},
        {"format-date", {"2026-12-31", "[d] [MI]"}, "365 XII"},
        {"format-date", {"2026-02-30", "[Y]"}, "missing"},
        {"format-date", {"2026-01-03", "[H]"}, "error"},
        {"format-date", {"2026-01-03", "[Q]"}, "error"},
        {"format-date", {"2026-01-03", "[Y"}, "error"},
        {"format-date", {"2026-01-03", "[Y,3-2]"}, "error"},
        {"format-dateTime", {"2026-12-31T24:00:00", "[Y] [H01]:[m]:[s]"}, "2027 00:00:00"},
        {"format-dateTime", {"2026-01-03", "[H01]:[m01]"}, "00:00"},
        {"format-time", {" 00:05:07.125Z", "[h]:[m]:[s].[f001] [z]"}, "12:05:07.125 GMT+00:00"},
        {"format-time", {"2026-01-03T14:05:00-03:30", "[H][m][Z0000]"}, "1405-0330"},
        {"format-time", {"2026-01-03", "[H]"}, "missing"},
        {"format-time", {"14:05:00", "[D]"}, "error"},
        {"year-from-date", {"2026-12-31T23:00:00-05:00"}, "2026"},
        {"month-from-date", {"2026-03-01+14:00"}, "3"},
        {"day-from-date", {"soon"}, "missing"},
        {"add-days", {"2026-01-01+02:00", "-1"}, "2025-12-31+02:00"},
        {"add-days", {" 2026-02-28T10:00:00.50-05:00", "366"}, "2027-03-01T10:00:00.50-05:00"},
        {"add-days", {"2026-01-01", "1.5"}, "2026-01-03"},
        {"add-days", {"9999-12-31", "1"}, "missing"},
        {"add-days", {"2026-01-01", "1e30"}, "missing"},
        {"add-days", {"2026-02-30", "1"}, "missing"},

        {"parse-date", {" 3.1.2026\n", "[D01].[M01].[Y0001]"}, "2026-01-03"},
        {"parse-date", {"20260103", "[Y0001][M01][D01]"}, "2026-01-03"},
        {"parse-date", {"2026013", "[Y0001][M01][D01]"}, "missing"},
        {"parse-date", {"30.02.2026", "[D01].[M01].[Y0001]"}, "missing"},
        {"parse-date", {"3x1x2026", "[D].[M].[Y]"}, "missing"},
        {"parse-date", {"3.1.26", "[D].[M].[Y]"}, "missing"},
        {"parse-date", {"3.1.0000", "[D].[M].[Y]"}, "missing"},
        {"parse-date", {"03JAN68", "[D01][MNn,3-3][Y01]"}, "2068-01-03"},
        {"parse-date", {"1st sept 69", "[D1o] [MNn] [Y,2-2]"}, "1969-09-01"},
        {"parse-date", {"1 Janx 2026", "[D] [MNn] [Y]"}, "missing"},
        {"parse-date", {"Sat, 3 Jan 2026", "[F], [D] [MNn] [Y]"}, "2026-01-03"},
        {"parse-date", {"Sun, 3 Jan 2026", "[F], [D] [MNn] [Y]"}, "missing"},
        {"parse-date", {"[2024] (366)", "[[[Y]]] ([d])"}, "2024-12-31"},
        {"parse-date", {"2026-366", "[Y]-[d]"}, "missing"},
        {"parse-date", {"3.1.2026 23:00 -5", "[D].[M].[Y] [H]:[m] [Z]"}, "2026-01-03-05:00"},
        {"parse-dateTime", {"3.1.2026", "[D].[M].[Y]"}, "2026-01-03T00:00:00"},
        {"parse-dateTime", {"1/3/2026 12:05 A.M.", "[M]/[D]/[Y] [h]:[m] [P]"}, "2026-01-03T00:05:00"},
        {"parse-dateTime", {"1/3/2026 13:05 pm", "[M]/[D]/[Y] [h]:[m] [P]"}, "missing"},
        {"parse-dateTime", {"2026-3 930 7.250+0530", "[Y]-[d] [H][m] [s].[f][Z]"}, "2026-01-03T09:30:07.25+05:30"},
        {"parse-dateTime", {"2026-3 9 GMT+00:00", "[Y]-[d] [H] [z]"}, "2026-01-03T09:00:00Z"},
        {"parse-dateTime", {"2026-3 9+14:30", "[Y]-[d] [H][Z]"}, "missing"},
        {"parse-dateTime", {"2026-3 24:00", "[Y]-[d] [H]:[m]"}, "missing"},
        {"parse-dateTime", {"2026-3 9:60", "[Y]-[d] [H]:[m]"}, "missing"},
        {"parse-date", {"3 I 2026", "[D] [MI] [Y]"}, "error"},

        {"count", {"a||a"}, "3"},
        {"count", {""}, "0"},
        {"exists", {"|"}, "true"},
        {"exists", {""}, "false"},
        {"sum", {"0.10| 0.20|-1e1"}, "-9.7"},
        {"sum", {""}, "0"},
        {"sum", {"1|one"}, "missing"},
        {"avg", {"1|1|2"}, "1.333333333333333333"},
        {"avg", {"1|"}, "missing"},
        {"avg", {""}, "missing"},
        {"min", {"-2|-10.50|3"}, "-10.5"},
        {"max", {"9|010|0.5"}, "10"},
        {"max", {"9|x"}, "missing"},
        {"string-join", {"|a||b", "--"}, "--a----b"},
        {"string-join", {"", "-"}, "missing"},
        {"first", {"|a"}, ""},
        {"last", {"a"}, "a"},
        {"last", {""}, "missing"},
        {"tokenize", {" a \n b "}, "a|b"},
        {"tokenize", {" "}, "missing"},
        {"tokenize", {",a,,b,", ","}, "|a||b|"},
        {"tokenize", {"", ","}, "missing"},
        {"tokenize", {"1X2x3", "x", "i"}, "1|2|3"},
        {"tokenize", {"a", ",*"}, "error"},
        {"only", {"a"}, "a"},
        {"only", {"a|a"}, "missing"},
        {"member", {"a|b|c", "2.0"}, "b"},
        {"member", {"a|b|c", "1.5"}, "missing"},
        {"member", {"a|b|c", "0"}, "missing"},
        {"member", {"a|b|c", "4"}, "missing"},
        {"earliest", {"2026-01-01|2026-01-01T01:00:00+02:00|2025-12-31T23:00:00Z"}, "2026-01-01T01:00:00+02:00"},
        {"latest", {"2026-01-01|2026-01-01-05:00|2025-12-31"}, "2026-01-01-05:00"},
        {"latest", {"2026-01-01|soon"}, "missing"},
        {"in-document-order", {"10|9|10|100"}, "9|10|100"},
    };
    return calls;
}

const std::vector<FunctionCall>& callsAsInSaxon()
{
    static const std::vector<FunctionCall> calls{
        {"format-number", {"-6", "€ 0.00 each"}, "-€ 6.00 each"},
        {"format-number", {"0.123456", "0.000,000"}, "0.123,456"},
        {"format-number", {"-0.001", "0.0"}, "-0.0"},
        {"format-number", {"0.99999", "0.0e0"}, "10.0e-1"},
        {"format-date", {"2027-01-02", "[F] [W] [w] [E]"}, "Saturday 53 5 AD"},
        {"format-date", {"2026-09-03", "[FNn,*-4] [Fn,*-2] [MNn,*-4]"}, "Thur th Sept"},
        {"format-date", {"2021-09-21", "[Dwo], [YWw]"}, "twenty-first, Two Thousand and Twenty One"},
        {"format-time", {"14:00:00", "[P] [PN,2-2] [ZZ]"}, "p.m. PM J"},
        {"format-time", {"14:00:00.1289+05:30", "[f] [f01] [f,6] [Z0]"}, "1289 12 128900 +5:30"},
    };
    return calls;
}

} // namespace espalier::test
