#include "backend/xquery/script/types.h"

#include "backend/xquery/library/types.xq.h"
#include "base/text_tools.h"
#include "xquery/printer.h"

#include <algorithm>

namespace espalier::backend::xq {
namespace {

using namespace xquery;
using schema::SimpleType;

bool isMoment(const SimpleType& type)
{
    return isOneOf(type.primitive, {"dateTime", "date", "time", "gYearMonth", "gYear", "gMonthDay", "gMonth", "gDay"});
}

/// The XSD type that a value must be castable to, if there is one.
std::string castTypeOf(const SimpleType& type)
{
    if (type.item || !type.members.empty() || isOneOf(type.builtin, {"string", "normalizedString", "token"}))
        return {};
    if (isOneOf(type.builtin, {"ID", "IDREF", "ENTITY"}))
        return type.isOfDtd ? "xs:Name" : "xs:NCName";
    return "xs:" + type.builtin;
}

/// Whether its values are not their texts.
bool hasValueSpace(const SimpleType& type)
{
    return !type.item && type.members.empty() && !isOneOf(type.primitive, {"string", "anyURI", "QName", "NOTATION"});
}

/// A pattern of XSD matches the whole value, and has no anchors.
std::string anchored(std::string_view pattern)
{
    std::string result = "^(";
    int classDepth = 0;
    for (std::size_t i = 0; i < pattern.size(); ++i) {
        const char c = pattern[i];
        classDepth += c == '[' ? 1 : c == ']' ? -1 : 0;
        // BaseX takes a hyphen at either end of a class only with a backslash.
        const bool isOuterHyphen =
            c == '-' && classDepth > 0 &&
            ((result.ends_with('[') && !result.ends_with("\\[")) || pattern.substr(i).starts_with("-]"));
        if (isOuterHyphen || (classDepth == 0 && (c == '^' || c == '$')))
            result += '\\';
        result += c;
        if (c == '\\' && i + 1 < pattern.size())
            result += pattern[++i];
    }
    return result + ")$";
}

Expr normalisedAs(const SimpleType& type, Expr value)
{
    switch (type.whitespace) {
    case SimpleType::Whitespace::Preserve: break;
    case SimpleType::Whitespace::Replace: return call("translate", {std::move(value), string("\t\n\r"), string("   ")});
    case SimpleType::Whitespace::Collapse: return call("normalize-space", {std::move(value)});
    }
    return value;
}

Expr lengthOf(const SimpleType& type, const Expr& value)
{
    if (type.item)
        return call("count", {call("tokenize", {value})});
    if (!isOneOf(type.primitive, {"hexBinary", "base64Binary"}))
        return call("string-length", {value});
    const Expr hex = call("string", {call("xs:hexBinary", {call("xs:" + type.primitive, {value})})});
    return infix("idiv", {call("string-length", {hex}), integer(2)});
}

Expr boundTest(const SimpleType& type, const Expr& value, const SimpleType::Bound& bound, std::string sign)
{
    sign += bound.inclusive ? "=" : "";
    const Expr own = call("xs:" + type.primitive, {value});
    const Expr limit = call("xs:" + type.primitive, {string(bound.value)});
    if (!isMoment(type) && type.primitive != "duration")
        return infix(sign, {own, limit});
    // XQuery's own operators take no parts of dates, and order what XSD leaves open.
    return infix(sign,
                 {call(isMoment(type) ? "local:moment-order" : "local:duration-order", {own, limit}), integer(0)});
}

Expr sizeTest(Expr size, const char* sign, std::size_t bound)
{
    return infix(sign, {std::move(size), integer(static_cast<std::int64_t>(bound))});
}

/// That the value is a literal of the built-in type. Processors cast as XSD 1.1 does, or more freely.
Exprs literalTests(const SimpleType& type, const Expr& value)
{
    const auto matches = [&](const char* pattern) { return call("matches", {value, string(pattern)}); };
    // An integer may be longer than the processor's own.
    if (type.primitive == "decimal")
        return {matches(type.builtin == "decimal" ? R"(^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)$)" : "^[-+]?[0-9]+$")};
    if (isOneOf(type.primitive, {"float", "double"}))
        return {matches(R"(^([-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|-?INF|NaN)$)")};
    if (isOneOf(type.primitive, {"QName", "NOTATION"}))
        return {matches(R"(^([\i-[:]][\c-[:]]*:)?[\i-[:]][\c-[:]]*$)")};
    if (type.primitive == "anyURI")
        return {call("local:is-uri", {value})};
    Exprs tests;
    if (const std::string cast = castTypeOf(type); !cast.empty())
        tests.push_back(typeTest(value, "castable as", cast));
    if (isOneOf(type.primitive, {"dateTime", "date", "gYearMonth", "gYear"}))
        tests.push_back(call("not", {matches("^-?0000")}));
    if (type.primitive == "duration")
        tests.push_back(call("not", {matches(R"([^0-9]\.)")}));
    return tests;
}

Exprs facetTests(const SimpleType& type, const Expr& value)
{
    Exprs tests;
    for (const Regex& pattern : type.patterns)
        tests.push_back(call("matches", {value, string(anchored(pattern.pattern()))}));
    if (type.minLength.value_or(0) > 0)
        tests.push_back(sizeTest(lengthOf(type, value), ">=", *type.minLength));
    if (type.maxLength)
        tests.push_back(sizeTest(lengthOf(type, value), "<=", *type.maxLength));
    if (type.lower)
        tests.push_back(boundTest(type, value, *type.lower, ">"));
    if (type.upper)
        tests.push_back(boundTest(type, value, *type.upper, "<"));
    if (type.totalDigits)
        tests.push_back(sizeTest(call("local:total-digits", {value}), "<=", *type.totalDigits));
    if (type.fractionDigits && type.builtin == "decimal")
        tests.push_back(sizeTest(call("local:fraction-digits", {value}), "<=", *type.fractionDigits));
    return tests;
}

} // namespace

Types::Types(Script& script) : m_script(script)
{
    script.library().add(xq::library::types);
}

Exprs Types::conditionsOf(const schema::SimpleTypePtr& type, const Expr& value)
{
    if (!type->enumeration.empty() && !type->hasSpellings()) {
        std::vector<std::string> allowed = type->enumeration;
        std::erase_if(allowed, [&](const std::string& each) { return !type->accepts(each); });
        return {infix("=", {value, strings(allowed)})};
    }
    Exprs form = literalTests(*type, value);
    if (type->item)
        form.push_back(every({forEach("item", call("tokenize", {value}))}, accepts(type->item, variable("item"))));
    Exprs alternatives;
    for (const schema::SimpleTypePtr& member : type->members)
        alternatives.push_back(accepts(member, value));
    if (!alternatives.empty())
        form.push_back(anyOf(std::move(alternatives)));

    // The member that takes a text says what whitespace means in it.
    Expr literal = value;
    for (auto member = type->members.rbegin(); member != type->members.rend(); ++member) {
        if (type->whitespace == SimpleType::Whitespace::Preserve && !type->patterns.empty())
            literal = conditional(accepts(*member, value), normalisedAs(**member, value), std::move(literal));
    }
    Exprs facets = facetTests(*type, literal);
    if (!type->enumeration.empty())
        facets.push_back(infix(
            "=", {spellingOf(*type, value), mapped(strings(type->enumeration), spellingOf(*type, contextItem()))}));
    // The operands of `and` may be tried in any order, and a facet's cast can fail.
    if (!form.empty() && !facets.empty() && (hasValueSpace(*type) || !type->enumeration.empty()))
        return {conditional(allOf(std::move(form)), allOf(std::move(facets)), boolean(false))};
    form.insert(form.end(), facets.begin(), facets.end());
    return form;
}

std::pair<Clauses, Expr> Types::testOf(const schema::SimpleTypePtr& type)
{
    const bool isAsWritten = type->whitespace == SimpleType::Whitespace::Preserve;
    Exprs conditions = conditionsOf(type, variable(isAsWritten ? "text" : "value"));
    if (type->isOfDtd)
        conditions.push_back(call("not", {call("matches", {variable("text"), string(R"([\t\n\r])")})}));
    return {isAsWritten ? Clauses() : Clauses{let("value", normalisedAs(*type, variable("text")))},
            allOf(std::move(conditions))};
}

Expr Types::checked(const schema::SimpleTypePtr& type, Expr value, const std::string& place)
{
    auto [clauses, condition] = testOf(type);
    clauses.insert(clauses.begin(), forEach("text", variable("given")));
    const Expr text = variable("text");
    const Expr body = flwor(std::move(clauses),
                            conditional(std::move(condition), text, call("local:rejected", {text, variable("place")})));
    std::string& name = m_checksByText[xquery::print(body)];
    if (name.empty()) {
        name = m_script.nameFunction("valid-" + type->name);
        m_script.define({name, {{"given", "xs:string?"}, {"place", "xs:string"}}, "xs:string?", body});
    }
    return call(name, {std::move(value), string(place)});
}

Expr Types::accepts(const schema::SimpleTypePtr& type, Expr value)
{
    if (!type->check)
        return boolean(true);
    if (!m_tests.contains(type)) {
        const auto [clauses, condition] = testOf(type);
        const Expr body = flwor(clauses, condition);
        // A DTD has a type of its own for each attribute.
        std::string& name = m_testsByText[xquery::print(body)];
        if (name.empty()) {
            name = m_script.nameFunction("takes-" + type->name);
            m_script.define({name, {{"text", "xs:string"}}, "xs:boolean", body, "The type " + type->description()});
        }
        m_tests[type] = name;
    }
    return call(m_tests.at(type), {type->holdsNames() ? call("local:as-spelt", {std::move(value)}) : std::move(value)});
}

Expr Types::spellingOf(const SimpleType& type, const Expr& value)
{
    if (type.item)
        return call("string-join",
                    {mapped(call("tokenize", {value}), canonical(type.item, contextItem())), string(" ")});
    if (!type.members.empty()) {
        Expr result = value;
        for (auto member = type.members.rbegin(); member != type.members.rend(); ++member)
            result = conditional(accepts(*member, value), canonical(*member, value), result);
        return result;
    }
    if (!hasValueSpace(type))
        return normalisedAs(type, value);
    const bool isFloating = isOneOf(type.primitive, {"float", "double"});
    return call(isFloating       ? "local:floating"
                : isMoment(type) ? "local:in-utc"
                                 : "string",
                {call("xs:" + type.primitive, {value})});
}

Expr Types::canonical(const schema::SimpleTypePtr& type, Expr value)
{
    if (type->holdsNames())
        return call("local:qname", {std::move(value)});
    if (!type->hasSpellings())
        return normalisedAs(*type, std::move(value));
    if (!m_spellings.contains(type)) {
        const Expr text = variable("text");
        const Expr body = conditional(accepts(type, text), spellingOf(*type, text), text);
        m_spellings[type] = m_script.nameFunction("spelling-of-" + type->name);
        m_script.define({m_spellings[type], {{"text", "xs:string"}}, "xs:string", body});
    }
    return call(m_spellings.at(type), {std::move(value)});
}

} // namespace espalier::backend::xq
