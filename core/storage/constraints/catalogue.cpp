#include "storage/constraints/catalogue.h"

#include "base/deep_stack.h"
#include "storage/constraints/sql_text.h"
#include "storage/constraints/value_checks.h"

#include <algorithm>

namespace espalier::storage {
namespace {

/// In the order of schema::Content.
constexpr std::array<std::string_view, 4> contentNames{"empty", "text", "elements", "mixed"};

/// A row for each namespace that the wildcard names, and "*" for the others. One without a check is barred.
void writeAttributeWildcard(const ElementType& type, const schema::Wildcard& wildcard, RowOutput& output)
{
    std::map<std::string, bool> symbols{{"*", wildcard.excludes}, {filled("{%1}*", xml::xsiNamespace), false}};
    for (const std::string& uri : wildcard.uris)
        symbols.emplace(filled("{%1}*", uri), wildcard.allows(uri));
    const sql::ValueView none;
    for (const auto& [symbol, isAllowed] : symbols)
        output.addValues("espalier_attribute", type.name, symbol, none, 0, none, isAllowed ? sql::viewOf(0) : none,
                         none);
}

} // namespace

NumberedChecks::NumberedChecks(const Grammar& grammar) : m_grammar(grammar)
{
    const auto add = [&](const ValueRule& rule) {
        m_numbers.emplace(valueCheck(grammar, rule, std::string(value)), m_numbers.size());
    };
    for (const ElementType& type : grammar.types()) {
        add(type.value);
        for (const AttributeRule& attribute : type.attributes)
            add(attribute.value);
    }
}

std::size_t NumberedChecks::numberOf(const ValueRule& rule) const
{
    return m_numbers.at(valueCheck(m_grammar, rule, std::string(value)));
}

std::string NumberedChecks::selected(std::string_view number) const
{
    std::vector<std::string> cases(m_numbers.size());
    for (const auto& [check, own] : m_numbers)
        cases[own] = filled("\n                WHEN %1 THEN %2", own, check.empty() ? "1" : check);
    return filled("CASE %1%2\n            END", number, joined(cases, ""));
}

void writeTypes(const Grammar& grammar, RowOutput& output)
{
    const NumberedChecks checks(grammar);
    output.addValues("espalier_home", grammar.home());
    for (std::size_t number = 0; const ElementType& type : grammar.types()) {
        output.addValues("espalier_type", type.name, number++, contentNames.at(static_cast<std::size_t>(type.content)),
                         type.xsiType, definesId(type.value), checks.numberOf(type.value), type.contentRule());
        for (std::size_t position = 0; const AttributeRule& attribute : type.attributes) {
            output.addValues(
                "espalier_attribute", type.name, attribute.label, position++, attribute.isRequired,
                definesId(attribute.value), checks.numberOf(attribute.value),
                filled("%1/@%2 must be %3", type.name, nameOf(attribute.label).local, attribute.value.description()));
        }
        if (type.definition->otherAttributes)
            writeAttributeWildcard(type, *type.definition->otherAttributes, output);
    }
}

void writeList(const Grammar& grammar, const ChildList& list, const std::string& transitions, RowOutput& output)
{
    output.addValues("espalier_list", list.name, grammar[list.owner].name, list.isGuarded, list.isFree, list.mayBeEmpty,
                     list.rule);
    for (const auto& [symbol, type] : list.children)
        output.addValues("espalier_child", list.name, symbol, grammar[type].name);
    for (const ChildList::Bound& bound : list.bounds)
        output.addValues("espalier_bound", list.name, '\1' + joined(bound.symbols, "\1") + '\1', bound.least,
                         bound.most);
    for (std::size_t from = 0; from < list.transitions.size() && !transitions.empty(); ++from) {
        for (const auto& [symbol, to] : list.transitions[from])
            output.addValues(transitions, list.name, from, symbol, to, list.accepts[static_cast<std::size_t>(to)]);
    }
}

TreeReader::TreeReader(StoredFile& file, const Monitor& monitor) : m_file(file), m_monitor(monitor)
{
    for (sql::Cursor row = file.prepare({"espalier_home"}, "SELECT namespace FROM espalier_home"); row.step();)
        m_vocabulary.home = row.optionalText(0);
    for (sql::Cursor row =
             file.prepare({"espalier_type"}, "SELECT name, content, xsi_type FROM espalier_type ORDER BY number");
         row.step();) {
        m_typeNumbers.emplace(row.text(0), m_vocabulary.types.size());
        m_vocabulary.types.push_back({std::string(row.text(0)),
                                      static_cast<schema::Content>(decode(contentNames, row.text(1))),
                                      std::optional<std::string>(row.optionalText(2))});
    }
    for (sql::Cursor row = file.prepare({"espalier_attribute"},
                                        "SELECT type, name, number FROM espalier_attribute WHERE number IS NOT NULL");
         row.step();)
        m_vocabulary.types[typeNamed(row.text(0))].attributeOrder.emplace(row.text(1), row.integer(2));
    for (sql::Cursor row =
             file.prepare({"espalier_indent"}, "SELECT before_start, before_end FROM espalier_indent ORDER BY depth");
         row.step();)
        m_vocabulary.indents.push_back({std::string(row.text(0)), std::string(row.text(1))});
    if (file.prepare({"espalier_trivia"}, "SELECT 1 FROM espalier_trivia").step()) {
        m_trivia = file.prepare({}, "SELECT member, site, kind, value, name, namespace, offset FROM espalier_trivia "
                                    "WHERE node = ? ORDER BY member, number");
    }
}

void TreeReader::read(TreeHandler& handler)
{
    constexpr std::size_t stackForEachLevel = 4096;
    m_handler = &handler;
    runWithStack(limits::documentDepth.most * stackForEachLevel, [this] { readRoot(); });
    if (m_rowsRead < m_rowsExpected)
        m_file.refuseAsDamaged(text("%1 of its rows cannot be reached from the root", m_rowsExpected - m_rowsRead));
}

std::size_t TreeReader::decode(std::span<const std::string_view> words, std::string_view word) const
{
    const auto found = std::ranges::find(words, word);
    if (found == words.end())
        m_file.refuseAsSenseless(word);
    return static_cast<std::size_t>(found - words.begin());
}

TypeIndex TreeReader::typeNamed(std::string_view name) const
{
    const auto found = m_typeNumbers.find(name);
    if (found == m_typeNumbers.end())
        m_file.refuseAsDamaged(text("espalier_type lacks the type %1", inQuotes(name)));
    return found->second;
}

void TreeReader::countRow()
{
    constexpr std::int64_t rowsBetweenReports = 4096;
    if (++m_rowsRead > m_rowsExpected)
        m_file.refuseAsDamaged(text("an element stands in more than one place"));
    if (m_rowsRead % rowsBetweenReports == 0)
        m_monitor.progress(Stage::Writing, static_cast<double>(m_rowsRead) / static_cast<double>(m_rowsExpected));
}

std::map<std::size_t, std::vector<Trivium>> TreeReader::triviaOf(std::int64_t node)
{
    std::map<std::size_t, std::vector<Trivium>> trivia;
    if (!m_trivia)
        return trivia;
    for (sql::Cursor& row = m_trivia->with(node); row.step();) {
        trivia[static_cast<std::size_t>(row.integer(0))].push_back(
            {static_cast<Trivium::Site>(decode(triviaSites, row.text(1))),
             static_cast<Trivium::Kind>(decode(triviaKinds, row.text(2))), std::string(row.text(3)),
             std::string(row.text(4)), std::string(row.text(5)), static_cast<std::size_t>(row.integer(6))});
    }
    return trivia;
}

void TreeReader::readAttributes(std::string_view table, TypedElement& element)
{
    if (!m_attributes)
        m_attributes = m_file.prepare({table}, filled("SELECT name, value FROM %1 WHERE element = ?", table));
    for (sql::Cursor& row = m_attributes->with(element.address.node); row.step();)
        element.attributes.push_back({std::string(row.text(0)), std::string(row.text(1))});
}

} // namespace espalier::storage
