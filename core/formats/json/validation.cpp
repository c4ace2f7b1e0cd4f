#include "formats/json/json_schema.h"

#include "base/decimal.h"
#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "schema/moment.h"

#include <algorithm>

namespace espalier::formats::json {
namespace {

using Verdict = std::optional<Breach>;

/// The same text for equal values.
std::string identityOf(const Value& value)
{
    std::vector<std::string> parts;
    parts.reserve(value.children.size());
    for (const Value& child : value.children)
        parts.push_back(std::to_string(child.key.size()) + ':' + child.key + identityOf(child));
    if (value.kind == Object)
        std::ranges::sort(parts);
    const std::string content =
        value.kind == Number ? decimal::canonical(value.text).value_or(value.text) : value.text + joined(parts, "");
    return std::string(wordFor(value.kind)) + std::to_string(content.size()) + ':' + content;
}

bool hasType(const Value& value, const Value& type)
{
    if (type.kind == Array)
        return std::ranges::any_of(type.children, [&](const Value& each) { return hasType(value, each); });
    return kindCalled(type.text) == value.kind &&
           (type.text != "integer" || decimal::floor(value.text) == decimal::canonical(value.text));
}

int comparedWith(const Value& bound, std::size_t count)
{
    return decimal::compare(std::to_string(count), bound.text).value_or(0);
}

bool hasFormat(std::string text, std::string_view format)
{
    std::ranges::replace(text, 't', 'T');
    std::ranges::replace(text, 'z', 'Z');
    if (format != "date" && format != "date-time")
        return true;
    const auto moment =
        schema::readMoment(format == "date" ? schema::MomentForm::Date : schema::MomentForm::DateTime, text);
    return moment && moment->zone.has_value() == (format != "date");
}

bool numberMeets(const Value& keyword, const Value& value, const Value& node)
{
    const std::string& word = keyword.key;
    const int order = decimal::compare(value.text, keyword.text).value_or(0);
    // Draft 4 says with a boolean whether a bound is exclusive.
    const Value* flag = node.find(word == "minimum" ? "exclusiveMinimum" : "exclusiveMaximum");
    const bool mayEqual = !word.starts_with("exclusive") && !(flag && flag->text == "true");
    if (keyword.kind != Number)
        return true;
    if (word == "minimum" || word == "exclusiveMinimum")
        return order > 0 || (order == 0 && mayEqual);
    if (word == "maximum" || word == "exclusiveMaximum")
        return order < 0 || (order == 0 && mayEqual);
    return word != "multipleOf" || decimal::modulo(value.text, keyword.text).value_or("0") == "0";
}

bool hasUniqueItems(const Value& array)
{
    StringSet seen;
    return std::ranges::all_of(array.children, [&](const Value& item) { return seen.insert(identityOf(item)).second; });
}

class Checker {
public:
    Checker(const JsonSchema& schema, bool isStrict) : m_schema(schema), m_isStrict(isStrict) {}

    Verdict check(const Value& value, const Value& node)
    {
        if (node.kind == Boolean && node.text == "false")
            return Breach{{},
                          value.line,
                          value.key.empty() ? text("the schema allows nothing here")
                                            : text("the schema allows no key %1 here", inQuotes(value.key))};
        if (const Diagnostic* obstacle = m_schema.obstacleAt(node); obstacle && m_isStrict)
            throw Failure(error(obstacle->code, obstacle->where, obstacle->what, obstacle->remedy));
        // A schema that leads back to itself asks nothing new of the same value.
        if (node.kind != Object || !m_open.emplace(&value, &node).second)
            return std::nullopt;
        limits::schemaDepth.enforce(m_open.size() / 4, {});
        const Value* referred = m_schema.referredBy(node);
        Verdict verdict = referred ? recalled(value, *referred) : std::nullopt;
        for (const Value& keyword : m_schema.isOnlyReference(node) ? std::span<const Value>() : node.children) {
            if (!verdict)
                verdict = checkKeyword(keyword, value, node);
        }
        m_open.erase({&value, &node});
        return verdict;
    }

private:
    /// Alternatives that refer to the same schemas would else take exponential time.
    Verdict recalled(const Value& value, const Value& node)
    {
        if (value.children.empty())
            return check(value, node);
        const auto known = m_known.find({&value, &node});
        return known != m_known.end() ? known->second : m_known[{&value, &node}] = check(value, node);
    }

    bool fits(const Value& value, const Value& node) { return !check(value, node); }

    Verdict checkChild(const Value& parent, const Value& child, const Value& node)
    {
        Verdict verdict = check(child, node);
        if (verdict)
            verdict->path.insert(0, stepTo(parent, child));
        return verdict;
    }

    Verdict checkKeyword(const Value& keyword, const Value& value, const Value& node)
    {
        if (Verdict verdict = checkParts(keyword, value, node))
            return verdict;
        if (meets(keyword, value, node))
            return std::nullopt;
        const std::string shown =
            value.kind >= Array || value.kind == Null ? std::string(wordFor(value.kind)) : inQuotes(value.text);
        return Breach{
            {},
            value.line,
            text("%1 breaks the schema's %2", shown, keyword.key + (keyword.text.empty() ? "" : ' ' + keyword.text))};
    }

    /// For the keywords that only hold or fail.
    bool meets(const Value& keyword, const Value& value, const Value& node)
    {
        const std::string& word = keyword.key;
        const auto fitsIt = [&](const Value& branch) { return fits(value, branch); };
        if (word == "type")
            return hasType(value, keyword);
        if (word == "const" || word == "enum")
            return std::ranges::count(word == "enum" ? std::span(keyword.children) : std::span(&keyword, 1),
                                      identityOf(value), identityOf) > 0;
        if (word == "anyOf" || word == "oneOf" || word == "not")
            return word == "anyOf"   ? std::ranges::any_of(keyword.children, fitsIt)
                   : word == "oneOf" ? std::ranges::count_if(keyword.children, fitsIt) == 1
                                     : !fitsIt(keyword);
        if (value.kind == Number)
            return numberMeets(keyword, value, node);
        const std::string counted = value.kind == String   ? "Length"
                                    : value.kind == Array  ? "Items"
                                    : value.kind == Object ? "Properties"
                                                           : "-";
        if (word == "min" + counted || word == "max" + counted) {
            const int order =
                comparedWith(keyword, value.kind == String ? codePointCount(value.text) : value.children.size());
            return word.starts_with("min") ? order >= 0 : order <= 0;
        }
        if (value.kind == String)
            return word == "pattern" ? m_schema.matches(keyword.text, value.text)
                                     : word != "format" || hasFormat(value.text, keyword.text);
        if (value.kind == Array && word == "contains")
            return containsEnough(keyword, value, node);
        return value.kind != Array || word != "uniqueItems" || keyword.text != "true" || hasUniqueItems(value);
    }

    bool containsEnough(const Value& keyword, const Value& array, const Value& node)
    {
        const auto count = static_cast<std::size_t>(
            std::ranges::count_if(array.children, [&](const Value& item) { return fits(item, keyword); }));
        const Value* least = node.find("minContains");
        const Value* most = node.find("maxContains");
        return (least ? comparedWith(*least, count) >= 0 : count > 0) && (!most || comparedWith(*most, count) <= 0);
    }

    /// For the keywords that can tell more of a breach.
    Verdict checkParts(const Value& keyword, const Value& value, const Value& node)
    {
        Verdict verdict;
        if (keyword.key == "if") {
            const Value* branch = node.find(fits(value, keyword) ? "then" : "else");
            return branch ? check(value, *branch) : std::nullopt;
        }
        if (keyword.key == "allOf" || (keyword.children.size() == 1 && keyword.key == "anyOf")) {
            for (auto part = keyword.children.begin(); !verdict && part != keyword.children.end(); ++part)
                verdict = check(value, *part);
            return verdict;
        }
        for (auto child = value.children.begin(); !verdict && child != value.children.end(); ++child)
            verdict = value.kind == Array ? checkItem(keyword, value, *child, node)
                                          : checkMember(keyword, value, *child, node);
        return verdict || value.kind != Object || keyword.key != "required" ? verdict : checkRequired(keyword, value);
    }

    static Verdict checkRequired(const Value& keys, const Value& object)
    {
        for (const Value& key : keys.children) {
            if (!object.find(key.text))
                return Breach{{}, object.line, text("the key %1 is required", inQuotes(key.text))};
        }
        return std::nullopt;
    }

    Verdict checkItem(const Value& keyword, const Value& array, const Value& item, const Value& node)
    {
        const auto index = static_cast<std::size_t>(&item - array.children.data());
        if (keyword.key == "prefixItems" || (keyword.key == "items" && keyword.kind == Array))
            return index < keyword.children.size() ? checkChild(array, item, keyword.children[index]) : std::nullopt;
        if (keyword.key != "items" && keyword.key != "additionalItems")
            return std::nullopt;
        const Value* before = node.find(keyword.key == "items" ? "prefixItems" : "items");
        const bool applies =
            before && before->kind == Array ? index >= before->children.size() : keyword.key == "items";
        return applies ? checkChild(array, item, keyword) : std::nullopt;
    }

    Verdict checkMember(const Value& keyword, const Value& object, const Value& member, const Value& node)
    {
        const std::string& word = keyword.key;
        const auto matches = [&](const Value& entry) { return m_schema.matches(entry.key, member.key); };
        const Value* own = word == "properties" || word.starts_with("dependen") ? keyword.find(member.key) : nullptr;
        if (own)
            return word == "properties" ? checkChild(object, member, *own)
                   : own->kind == Array ? checkRequired(*own, object)
                                        : check(object, *own);
        if (word == "propertyNames")
            return check({String, member.line, member.key}, keyword);
        for (const Value& entry :
             word == "patternProperties" ? std::span(keyword.children) : std::span<const Value>()) {
            if (Verdict verdict = matches(entry) ? checkChild(object, member, entry) : std::nullopt)
                return verdict;
        }
        if (word != "additionalProperties")
            return std::nullopt;
        const Value* named = node.find("properties");
        const Value* patterns = node.find("patternProperties");
        const bool isKnown =
            (named && named->find(member.key)) || (patterns && std::ranges::any_of(patterns->children, matches));
        return isKnown ? std::nullopt : checkChild(object, member, keyword);
    }

    const JsonSchema& m_schema;
    bool m_isStrict;
    std::set<std::pair<const Value*, const Value*>> m_open;
    std::map<std::pair<const Value*, const Value*>, Verdict> m_known;
};

} // namespace

std::optional<Breach> breachOf(const Value& value, const Value& node, const JsonSchema& schema, bool isStrict)
{
    Verdict verdict = Checker(schema, isStrict).check(value, node);
    if (verdict)
        verdict->path.insert(0, "$");
    return verdict;
}

} // namespace espalier::formats::json
