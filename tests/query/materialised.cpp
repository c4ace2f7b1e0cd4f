#include "query/materialised.h"

#include <QString>

#include <algorithm>

namespace espalier::oracle {
namespace {

const std::vector<Materialised::Type> simpleTypes{
    {"decimal", {{"-3", "-3.0"}, {"0", "-0", ".0"}, {"2.5", "2.50", " 2.5 "}, {"7", "007", "+7"}, {"10", "10."}}},
    {"double", {{"-INF"}, {"0", "-0", "0e5"}, {"2.5", "25E-1"}, {"10", "1e1", "10.0"}, {"INF"}}},
    {"boolean", {{"false", "0"}, {"true", "1", " true"}}},
    {"date", {{"2025-12-31"}, {"2026-01-01+01:00"}, {"2026-01-01", "2026-01-01Z", "2026-01-01-00:00"}}},
    {"dateTime",
     {{"2026-01-01T00:30:00+02:00", "2025-12-31T22:30:00Z"},
      {"2025-12-31T23:00:00", "2025-12-31T23:00:00.000Z"},
      {"2025-12-31T24:00:00Z", "2025-12-31T19:00:00-05:00"}}},
    {"time", {{"10:00:00+02:00", "08:00:00"}, {"09:00:00Z", "09:00:00.0"}}},
    {"duration", {{"PT90M", "PT1H30M"}, {"P1D", "PT24H"}, {"P10D"}, {"P1Y", "P12M"}}},
    {"hexBinary", {{"0A", "0a"}, {"Ff", "FF"}}},
    {"token", {{"10", " 10"}, {"9"}, {"p q", " p  q "}}},
    {"string", {{" 9"}, {"007"}, {"10"}, {"7"}, {"p"}}},
};

} // namespace

Materialised::Materialised(Dice& dice, bool isTyped) : m_dice(dice)
{
    for (const std::string leaf : {"x", "y", "z", "@n"}) {
        if (isTyped)
            m_types[leaf] = &simpleTypes[dice.below(simpleTypes.size())];
    }
    makeSchema();
    unfold("a", none);
    grow("a", none, 0);
    for (Item& item : items) {
        for (int count = item.name == "@refs" ? dice.between(1, 3) : 0; count > 0; --count)
            item.value += (item.value.empty() ? "i" : " i") + std::to_string(dice.between(1, m_idCount));
    }
    place(0, 0);
    join();
}

void Materialised::makeSchema()
{
    const std::vector<std::string> inner{"a", "b", "c", "d"};
    for (const std::string& name : inner) {
        std::vector<std::string> pool{"x", "y", "z"};
        for (const std::string& other : inner) {
            if (m_dice.percent(other > name ? 55 : 15))
                pool.push_back(other);
        }
        m_dice.shuffle(pool);
        pool.resize(std::min<std::size_t>(pool.size(), m_dice.between(2, 4)));
        m_parts[name] = {{"@id", ""}};
        if (m_dice.percent(40))
            m_parts[name].push_back({m_dice.pick<std::string>({"@n", "@refs"}), "?"});
        std::string holder = name;
        for (const std::string& child : pool) {
            // A round starts with an element that it has once, so where it starts is beyond doubt.
            const bool opensGroup = child != pool.back() && m_dice.percent(20);
            if (opensGroup) {
                m_parts[holder].push_back({'(' + holder, "*"});
                holder.insert(0, "(");
            }
            const bool mayBeRequired = child > name;
            m_parts[holder].push_back(
                {child, opensGroup ? "" : m_dice.pick<std::string>({"*", "*", "?", mayBeRequired ? "" : "?"})});
        }
    }
}

std::string Materialised::modelOf(const std::string& name) const
{
    std::string model;
    for (const Part& part : m_parts.at(name)) {
        if (part.name[0] != '@')
            model += (model.empty() ? "(" : ", ") + (part.name[0] == '(' ? modelOf(part.name) : part.name) + part.mark;
    }
    return model + ')';
}

std::string Materialised::dtd() const
{
    std::string text = "<!DOCTYPE a [<!ELEMENT x (#PCDATA)><!ELEMENT y (#PCDATA)><!ELEMENT z (#PCDATA)>\n";
    for (const std::string name : {"a", "b", "c", "d"}) {
        text += "<!ELEMENT " + name + ' ' + modelOf(name) + "><!ATTLIST " + name + " id ID #REQUIRED";
        for (const Part& part : m_parts.at(name))
            text += part.name == "@n" ? " n CDATA #IMPLIED" : part.name == "@refs" ? " refs IDREFS #IMPLIED" : "";
        text += ">\n";
    }
    return text + "]>";
}

const Materialised::Type* Materialised::typeOf(const std::string& name) const
{
    return m_types.contains(name) ? m_types.at(name) : nullptr;
}

std::string Materialised::sequenceOf(const std::string& name, const std::string& occurs) const
{
    std::string text = "<xs:sequence" + occurs + '>';
    for (const Part& part : m_parts.at(name)) {
        const std::string own =
            std::string(part.mark.empty() ? "" : " minOccurs='0'") + (part.mark == "*" ? " maxOccurs='unbounded'" : "");
        if (part.name[0] != '@')
            text +=
                part.name[0] == '(' ? sequenceOf(part.name, own) : "<xs:element ref='" + part.name + "'" + own + "/>";
    }
    return text + "</xs:sequence>";
}

std::string Materialised::xsd() const
{
    if (m_types.empty())
        return {};
    std::string text = "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>\n";
    for (const std::string name : {"x", "y", "z"})
        text += "<xs:element name='" + name + "' type='xs:" + typeOf(name)->name + "'/>\n";
    for (const std::string name : {"a", "b", "c", "d"}) {
        text += "<xs:element name='" + name + "'><xs:complexType>" + sequenceOf(name, {});
        for (const Part& part : m_parts.at(name)) {
            const std::string type = part.name == "@id" ? "ID" : part.name == "@refs" ? "IDREFS" : typeOf("@n")->name;
            if (part.name[0] == '@')
                text += "<xs:attribute name='" + part.name.substr(1) + "' type='xs:" + type + "'/>";
        }
        text += "</xs:complexType></xs:element>\n";
    }
    return text + "</xs:schema>";
}

void Materialised::unfold(const std::string& name, int parent)
{
    Column column{name,        parent, parent == none ? "" : columns[parent].path, false, !m_parts.contains(name),
                  typeOf(name)};
    column.path += name[0] == '(' ? "" : '/' + name;
    for (int above = parent; above != none; above = columns[above].parent)
        column.isRepeat = column.isRepeat || columns[above].name == name;
    columns.push_back(column);
    const int own = static_cast<int>(columns.size()) - 1;
    if (column.isLeaf || column.isRepeat)
        return;
    for (const Part& part : m_parts.at(name))
        unfold(part.name, own);
}

void Materialised::grow(const std::string& name, int parent, int depth)
{
    const int own = static_cast<int>(items.size());
    items.push_back({name, parent});
    if (parent != none)
        items[parent].children.push_back(own);
    if (name == "@id")
        items[own].value = 'i' + std::to_string(++m_idCount);
    else if (const Type* type = typeOf(name))
        items[own].value = m_dice.pick(m_dice.pick(type->values));
    else if (name != "@refs" && !m_parts.contains(name))
        items[own].value = m_dice.pick<std::string>({"1", "2", "10", "2.5", "2.50", "-3", "7", "007", "p", "q"});
    for (const Part& part : m_parts.contains(name) ? m_parts.at(name) : std::vector<Part>()) {
        const int most = depth > 5 || items.size() > 45 ? 0 : part.mark == "?" ? 1 : 2 + (depth == 0 ? 1 : 0);
        for (int count = part.mark.empty() ? 1 : m_dice.between(0, most); count > 0; --count)
            grow(part.name, own, depth + 1);
    }
}

void Materialised::place(int item, int column)
{
    m_edges[column].emplace_back(items[item].parent, item);
    if (columns[column].isRepeat) {
        do
            column = columns[column].parent;
        while (columns[column].name != items[item].name);
        m_edges[column].emplace_back(none, item);
    }
    for (const int child : items[item].children) {
        const auto own = std::ranges::find_if(
            columns, [&](const Column& each) { return each.parent == column && each.name == items[child].name; });
        place(child, static_cast<int>(own - columns.begin()));
    }
}

void Materialised::join()
{
    constexpr std::size_t mostRows = 1500;
    for (int column = 0; column < std::ssize(columns) && rows.size() <= mostRows; ++column) {
        const int above = columns[column].parent;
        std::vector<Row> joined;
        for (const Row& row : rows) {
            const std::size_t before = joined.size();
            for (const auto& [parent, child] : m_edges[column]) {
                if (parent != none && parent == row[above])
                    joined.emplace_back(row)[column] = child;
            }
            if (joined.size() == before)
                joined.push_back(row);
        }
        for (const auto& [parent, child] : m_edges[column]) {
            if (parent == none || above == none)
                joined.emplace_back(columns.size(), none)[column] = child;
        }
        rows = std::move(joined);
    }
    if (rows.size() > mostRows)
        rows.clear();
}

std::string Materialised::xml(int item) const
{
    const Item& own = items[item];
    std::string attributes;
    std::string content = own.value;
    for (const int child : own.children) {
        if (items[child].name[0] == '@')
            attributes += ' ' + items[child].name.substr(1) + "=\"" + items[child].value + '"';
        else
            content += xml(child);
    }
    return own.name[0] == '(' ? content : '<' + own.name + attributes + '>' + content + "</" + own.name + '>';
}

std::string Materialised::textOf(int item) const
{
    const auto isOfItem = [&](const Column& column) { return column.name == items[item].name; };
    const std::string text = allTextIn(item);
    return std::ranges::find_if(columns, isOfItem)->isLeaf ? text
                                                           : QString::fromStdString(text).simplified().toStdString();
}

std::string Materialised::allTextIn(int item) const
{
    std::string text = items[item].value;
    for (const int child : items[item].children)
        text += items[child].name[0] == '@' ? "" : allTextIn(child);
    return text;
}

int Materialised::positionOf(int item) const
{
    const auto owner = [this](int at) {
        do
            at = items[at].parent;
        while (at != none && items[at].name[0] == '(');
        return at;
    };
    int position = 0;
    for (int other = 0; other <= item; ++other)
        position += items[other].name == items[item].name && owner(other) == owner(item) ? 1 : 0;
    return position;
}

} // namespace espalier::oracle
