#include "formats/json/elements.h"

#include "base/decimal.h"
#include "base/stated_limits.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::formats::json {
namespace {

/// JSON has no plus sign, no leading zero and no point at either end. Zeros after the point stay.
std::string asJsonNumeral(std::string_view numeral)
{
    const bool isNegative = numeral.starts_with('-');
    numeral.remove_prefix(isNegative || numeral.starts_with('+') ? 1 : 0);
    while (numeral.size() > 1 && numeral[0] == '0' && isDigit(numeral[1]))
        numeral.remove_prefix(1);
    std::string spelt = std::string(isNegative ? "-" : "").append(numeral.starts_with('.') ? "0" : "").append(numeral);
    if (const std::size_t point = spelt.find('.'); point != std::string::npos && !isDigit(spelt[point + 1]))
        spelt.erase(point, 1);
    return spelt;
}

} // namespace

ValueMaker::ValueMaker(const Shape& root, bool takesItems, Take take, Span where)
    : m_takesItems(takesItems), m_take(std::move(take)), m_where(std::move(where)), m_root(root)
{
}

void ValueMaker::refuse(Text what) const
{
    throw Failure(error("not-writable", m_where, std::move(what), text("change the rule that makes it")),
                  Outcome::NoSolution);
}

void ValueMaker::startElement(const xml::StartTag& tag)
{
    limits::jsonValues.enforce(++m_count, m_where);
    limits::jsonDepth.enforce(m_open.size(), m_where);
    Open element{&m_root};
    Run run{.name = std::string(tag.name.local), .key = std::string(tag.name.local)};
    for (const xml::Attribute& attribute : tag.attributes) {
        if (attribute.name.uri == xml::xsiNamespace)
            element.hinted |=
                attribute.name.local == "nil" && attribute.value != "false" && attribute.value != "0" ? Null : 0U;
        else if (attribute.name.local == kindHint && kindCalled(attribute.value) != 0)
            element.hinted |= kindCalled(attribute.value);
        else if (attribute.name.local == keyHint)
            run.key = attribute.value;
        else if (attribute.name.local == arrayHint)
            run.isArray = true;
        else
            refuse(text("JSON has no place for the attribute %1 of %2", attribute.name.local, run.name));
    }
    if (!m_open.empty()) {
        Open& parent = m_open.back();
        if (const auto known = parent.shape->byName.find(run.name); known != parent.shape->byName.end()) {
            run.member = &parent.shape->members[known->second];
            run.key = run.member->key;
        }
        element.shape = run.member                                   ? run.member->shape
                        : parent.shape->item && run.name == itemName ? parent.shape->item
                                                                     : &Shape::any();
        const auto [entry, isNew] = parent.runByKey.try_emplace(run.key, parent.runs.size());
        element.run = entry->second;
        if (isNew)
            parent.runs.push_back(std::move(run));
    }
    m_open.push_back(std::move(element));
}

void ValueMaker::endElement()
{
    if (m_takesItems && m_open.size() == 1)
        return;
    Value value = valueOf(m_open.back());
    const std::size_t run = m_open.back().run;
    m_open.pop_back();
    if (m_open.size() > (m_takesItems ? 1 : 0)) {
        m_open.back().runs[run].values.push_back(std::move(value));
        return;
    }
    m_take(value);
    m_count = 0;
    if (m_takesItems)
        m_open.back().text.clear();
}

std::string ValueMaker::spelt(ValueKind kind, std::string_view content) const
{
    const std::string_view token = trimmed(content);
    if (kind == String)
        return std::string(content);
    if (kind == Boolean && (token == "true" || token == "1" || token == "false" || token == "0"))
        return token == "true" || token == "1" ? "true" : "false";
    if (std::string numeral = asJsonNumeral(token); kind == Number && isNumeral(numeral))
        return numeral;
    refuse(text("%1 is no %2 of JSON", inQuotes(content), wordFor(kind)));
}

Value ValueMaker::valueOf(Open& element) const
{
    const bool areAllItems =
        element.runs.size() == 1 && !element.runs.front().member && element.runs.front().key == itemName;
    const ValueKind kind = element.hinted != 0
                               ? static_cast<ValueKind>(element.hinted & -element.hinted)
                               : element.shape->kindFor(element.text, !element.runs.empty(), areAllItems);
    const bool fits = kind == Object || element.runs.empty() || (kind == Array && areAllItems);
    if (!fits || (kind >= Array && !isBlank(element.text)))
        refuse(text("a value of JSON is only one of a text, an array and an object, and %1 would be several",
                    inQuotes(trimmed(element.text))));
    if (kind < Array)
        return {kind, 0, kind == Null ? "" : spelt(kind, element.text)};
    if (kind == Array)
        return {.kind = Array, .children = areAllItems ? std::move(element.runs.front().values) : std::vector<Value>()};
    for (const Member& member : element.shape->members) {
        if (member.isAlwaysThere && member.mayBeArray && !element.runByKey.contains(member.key))
            element.runs.push_back({&member, member.name, member.key, true});
    }
    std::ranges::stable_sort(element.runs, {}, [](const Run& run) { return std::pair(!run.member, run.member); });
    Value object{Object};
    for (Run& run : element.runs) {
        const Member* member = run.member;
        const bool isNull = member && member->mayBeNull && run.values.size() == 1 && run.values.front().kind == Null &&
                            (member->shape->kinds & Null) == 0;
        const bool prefersArray = member && member->mayBeArray && !member->mayBeSingle;
        const bool isArray = run.isArray || run.values.size() != 1 || (prefersArray && !isNull);
        object.children.push_back(isArray ? Value{.kind = Array, .children = std::move(run.values)}
                                          : std::move(run.values.front()));
        object.children.back().key = run.key;
    }
    return object;
}

} // namespace espalier::formats::json
