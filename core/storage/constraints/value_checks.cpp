#include "storage/constraints/value_checks.h"

#include "storage/constraints/pattern_sql.h"
#include "storage/constraints/sql_text.h"

#include <algorithm>

namespace espalier::storage {
namespace {

using schema::SimpleType;

std::string trimmedValue(const std::string& value)
{
    return filled("trim(%1, char(32, 9, 10, 13))", value);
}

std::string spacedValue(const std::string& value)
{
    return filled("replace(replace(replace(%1, char(9), ' '), char(10), ' '), char(13), ' ')", value);
}

/// "{namespace}" of a label, or nothing.
std::string namespacePart(const std::string& label)
{
    return filled("rtrim(%1, replace(%1, '}', ''))", label);
}

/// That the text is made of XML's name characters and of `others`. In char(), 45 is the dash of a range.
std::string nameCharactersCheck(const std::string& value, std::string_view others)
{
    return filled("%1 <> '' AND %1 NOT GLOB '*[^-.0-9A-Z_a-z%2' || char(183, 192,45,214, 216,45,246, 248,45,893, "
                  "895,45,8191, 8204, 8205, 8255, 8256, 8304,45,8591, 11264,45,12271, 12289,45,55295, 63744,45,64975, "
                  "65008,45,65533, 65536,45,983039) || ']*'",
                  value, others);
}

/// That no word starts with a character that can only go on a name.
std::string nameStartCheck(const std::string& value)
{
    return filled("' ' || %1 NOT GLOB '* [-.0-9' || char(183, 768,45,879, 8255, 8256) || ']*'", value);
}

std::string normalisedValue(const SimpleType& type, const std::string& value)
{
    if (type.whitespace == SimpleType::Whitespace::Collapse)
        return collapsedValue(value);
    return type.whitespace == SimpleType::Whitespace::Replace ? spacedValue(value) : value;
}

/// `start` is a date and a time in whole seconds, and `rest` their fraction and zone. NULL outside SQLite's calendar.
std::string canonicalMoment(const std::string& start, const std::string& rest)
{
    const std::string zone = filled("ltrim(%1, '.0123456789')", rest);
    return filled("datetime(%1 || %2, '+0 days') || rtrim(substr(%3, 1, length(%3) - length(%2)), '.0') || "
                  "iif(%2 = '', '', 'Z')",
                  start, zone, rest);
}

class TypeChecker {
public:
    TypeChecker(const SimpleType& type, const std::string& value, bool usesNamespaces, CheckSite site)
        : m_type(type), m_value(value), m_token(trimmedValue(value)), m_usesNamespaces(usesNamespaces), m_site(site)
    {
    }

    [[nodiscard]] std::string all() const
    {
        if (!m_type.members.empty())
            return anyMember();
        if (m_type.item)
            return conjunction({list(), patterns()});
        const std::string listed = among(m_type.enumeration);
        if (m_type.primitive == "string" && !listed.empty())
            return listed;
        return conjunction({name(m_type, m_token, ""), spelling(), length(), number(), listed, patterns()});
    }

    /// Where SQL can tell which values are equal.
    [[nodiscard]] std::string among(const std::vector<std::string>& values) const
    {
        const bool isNumber = m_type.primitive == "decimal";
        const bool isString = m_type.primitive == "string" || m_type.primitive == "anyURI";
        if (values.empty() || m_type.item || !m_type.members.empty())
            return {};
        std::vector<std::string> literals;
        if (m_type.primitive == "boolean" || m_type.primitive == "hexBinary") {
            for (const std::string& each : values)
                literals.push_back(canonicalValue(m_type, literal(each)));
            return filled("%1 IN (%2)", canonicalValue(m_type, m_value), joined(literals, ", "));
        }
        if (!isNumber && !isString)
            return {};
        bool hasSpace = m_type.whitespace != SimpleType::Whitespace::Collapse;
        for (const std::string& each : values) {
            const std::string own = literal(m_type.normalised(each));
            hasSpace = hasSpace || own.find(' ') != std::string::npos;
            literals.push_back(isNumber ? asNumber(own) : own);
        }
        return filled("%1 IN (%2)",
                      isNumber   ? asNumber(m_token)
                      : hasSpace ? normalised()
                                 : m_token,
                      joined(literals, ", "));
    }

private:
    static std::string asNumber(const std::string& value) { return filled("CAST(%1 AS REAL)", value); }

    [[nodiscard]] std::string normalised() const { return normalisedValue(m_type, m_value); }

    [[nodiscard]] std::string patterns() const
    {
        std::vector<std::string> checks;
        for (const Regex& each : m_type.patterns)
            checks.push_back(patternCheck(each.pattern(), normalised()));
        return m_site == CheckSite::Trigger ? conjunction(checks) : "";
    }

    [[nodiscard]] std::string anyMember() const
    {
        std::vector<std::string> ways;
        for (const schema::SimpleTypePtr& member : m_type.members)
            ways.push_back(TypeChecker(*member, m_value, m_usesNamespaces, m_site).all());
        return std::ranges::count(ways, "") > 0 ? "" : filled("((%1))", joined(ways, ") OR ("));
    }

    [[nodiscard]] std::string within(const std::string& size) const
    {
        return conjunction({m_type.minLength ? filled("%1 >= %2", size, *m_type.minLength) : "",
                            m_type.maxLength ? filled("%1 <= %2", size, *m_type.maxLength) : ""});
    }

    [[nodiscard]] std::string list() const
    {
        const std::string names = name(*m_type.item, filled("trim(%1)", spacedValue(m_value)), " ");
        if (!names.empty() && m_type.minLength == 1 && !m_type.maxLength)
            return names;
        return conjunction(
            {names.empty() ? "" : filled("(%1 = '' OR %2)", m_token, names),
             within(filled("length(%1) - length(replace(%1, ' ', '')) + (%2 <> '')", normalised(), m_token))});
    }

    [[nodiscard]] std::string name(const SimpleType& type, const std::string& value, const std::string& others) const
    {
        const std::string& builtin = type.builtin;
        if (builtin == "NMTOKEN")
            return nameCharactersCheck(value, others + ':');
        if (builtin != "Name" && builtin != "NCName" && builtin != "ID" && builtin != "IDREF" && builtin != "ENTITY")
            return {};
        const bool takesColon = builtin == "Name" || !m_usesNamespaces;
        return conjunction({nameCharactersCheck(value, takesColon ? others + ':' : others), nameStartCheck(value)});
    }

    [[nodiscard]] std::string length() const
    {
        return m_type.primitive == "string" ? within(filled("length(%1)", normalised())) : "";
    }

    static std::string zone(const std::string& rest)
    {
        return filled("(%1 IN ('', 'Z') OR %1 GLOB '[+-][01][0-9]:[0-5][0-9]')", rest);
    }

    [[nodiscard]] std::string clock(int start) const
    {
        return filled("substr(%1, %2) GLOB '[0-2][0-9]:[0-5][0-9]:[0-6][0-9]*' AND substr(%1, %2, 5) <= '24:00' AND %3",
                      m_token, start, zone(filled("ltrim(substr(%1, %2), '.0123456789')", m_token, start + 8)));
    }

    /// SQLite's calendar has only the years of four digits.
    [[nodiscard]] std::string day(const std::string& rest) const
    {
        return filled("iif(%1 GLOB '[0-9][0-9][0-9][0-9]-*', date(substr(%1, 1, 10), '+0 days') IS substr(%1, 1, 10) "
                      "AND %2, %1 GLOB '[-0-9][0-9][0-9][0-9][0-9]*-[01][0-9]-[0-3][0-9]*')",
                      m_token, rest);
    }

    [[nodiscard]] std::string spelling() const
    {
        const std::string& primitive = m_type.primitive;
        if (primitive == "boolean")
            return m_token + " IN ('true', 'false', '1', '0')";
        if (primitive == "decimal") {
            return filled("%1 GLOB '*[0-9]*' AND %1 NOT GLOB '?*[+-]*' AND %1 NOT GLOB %2", m_token,
                          m_type.builtin == "decimal" ? filled("'*[^-+.0-9]*' AND %1 NOT GLOB '*.*.*'", m_token)
                                                      : "'*[^-+0-9]*'");
        }
        // A comparison converts text to a number only if all of it is one.
        if (primitive == "float" || primitive == "double")
            return filled("(%1 IN ('INF', '-INF', 'NaN') OR %1 = %2)", m_token, asNumber(m_token));
        if (primitive == "date")
            return day(zone(filled("substr(%1, 11)", m_token)));
        if (primitive == "dateTime")
            return day(filled("substr(%1, 11, 1) = 'T' AND %2", m_token, clock(12)));
        if (primitive == "time")
            return clock(1);
        if (primitive == "hexBinary")
            return filled("%1 NOT GLOB '*[^0-9A-Fa-f]*' AND length(%1) & 1 = 0", m_token);
        return {};
    }

    [[nodiscard]] std::string bound(const std::optional<SimpleType::Bound>& limit, std::string_view sign) const
    {
        constexpr std::size_t exactDigits = 15;
        if (!limit)
            return {};
        const std::string sides = filled("%1 %2= %3", asNumber(m_token), sign, asNumber(literal(limit->value)));
        if (limit->inclusive || limit->value.size() > exactDigits)
            return sides;
        return filled("%1 AND (%2 <> %3 OR length(%4) > %5)", sides, asNumber(m_token), asNumber(literal(limit->value)),
                      m_token, exactDigits);
    }

    [[nodiscard]] std::string number() const
    {
        if (m_type.primitive != "decimal")
            return {};
        const std::string fraction = filled("length(rtrim(substr(%1, instr(%1 || '.', '.') + 1), '0'))", m_token);
        const std::string whole = filled("length(ltrim(substr(%1, 1, instr(%1 || '.', '.') - 1), '+-0'))", m_token);
        const bool limitsFraction = m_type.fractionDigits && m_type.builtin == "decimal";
        return conjunction({bound(m_type.lower, ">"), bound(m_type.upper, "<"),
                            limitsFraction ? filled("%1 <= %2", fraction, *m_type.fractionDigits) : "",
                            m_type.totalDigits ? filled("%1 + %2 <= %3", whole, fraction, *m_type.totalDigits) : ""});
    }

    const SimpleType& m_type;
    std::string m_value;
    std::string m_token; ///< The value without whitespace around it.
    bool m_usesNamespaces;
    CheckSite m_site;
};

} // namespace

std::string valueCheck(const Grammar& grammar, const ValueRule& rule, const std::string& value, CheckSite site)
{
    const TypeChecker checker(*rule.type, value, grammar.home().has_value(), site);
    const std::string check = conjunction({checker.all(), rule.fixed ? checker.among({*rule.fixed}) : ""});
    return rule.mayBeEmpty && !check.empty() ? filled("(%1 = '' OR %2)", value, check) : check;
}

std::string charactersCheck(const std::string& value)
{
    return filled("%1 NOT GLOB '*[' || char(1,45,8, 11, 12, 14,45,31) || ']*' AND "
                  "instr(%1, char(0)) + instr(%1, char(65534)) + instr(%1, char(65535)) = 0",
                  value);
}

std::string labelCheck(const std::string& value)
{
    const std::string local = filled("substr(%1, length(%2) + 1)", value, namespacePart(value));
    return conjunction({filled("(%1 GLOB '{*') = (%1 GLOB '*}*')", value), charactersCheck(value),
                        filled("%1 NOT GLOB '{http://www.w3.org/2000/xmlns/}*'", value), nameCharactersCheck(local, ""),
                        nameStartCheck(local)});
}

std::string attributeLabelCheck(const std::string& value)
{
    return filled("%1 <> 'xmlns' AND %1 NOT GLOB '{}*' AND %2", value, labelCheck(value));
}

std::string nilCheck(const std::string& value)
{
    return filled("ifnull(%1 IN ('true', '1'), 0)", trimmedValue(value));
}

std::string namespaceSymbol(const std::string& label, std::string_view home)
{
    return filled("iif(%1 GLOB '{*', %2, %3) || '*'", label, namespacePart(label), literal(filled("{%1}", home)));
}

std::string canonicalValue(const SimpleType& type, const std::string& value)
{
    const std::string primitive = type.item || !type.members.empty() ? "" : type.primitive;
    const std::string token = trimmedValue(value);
    if (primitive == "boolean")
        return filled("iif(%1 IN ('true', '1'), 'true', 'false')", token);
    if (primitive == "hexBinary")
        return filled("upper(%1)", token);
    if (primitive == "float" || primitive == "double")
        return filled("iif(%1 GLOB '*[FN]', %1, quote(CAST(%1 AS REAL) + 0.0))", token);
    if (primitive == "decimal") {
        return filled("iif(%1 GLOB '*[1-9]*', iif(%1 GLOB '-*', '-', '') || "
                      "ltrim(iif(instr(%1, '.'), rtrim(rtrim(%1, '0'), '.'), %1), '+-0'), '0')",
                      token);
    }
    const auto moment = [&](std::string_view start, int length) {
        const std::string whole = filled(start, filled("substr(%1, 1, %2)", token, length));
        return filled("ifnull(%1, %2)", canonicalMoment(whole, filled("substr(%1, %2)", token, length + 1)), token);
    };
    if (primitive == "dateTime")
        return moment("%1", 19);
    if (primitive == "date")
        return moment("%1 || 'T00:00:00'", 10);
    return primitive == "time" ? moment("'2000-01-01T' || %1", 8) : normalisedValue(type, value);
}

std::string collapsedValue(const std::string& value)
{
    // No valid value holds the characters 1 and 2. Within a run of spaces, each pair of them cancels out.
    return filled("trim(replace(replace(replace(%1, ' ', char(1, 2)), char(2, 1), ''), char(1, 2), ' '))",
                  spacedValue(value));
}

} // namespace espalier::storage
