#include "drawing.h"

#include "base/text_tools.h"
#include "language/syntax.h"
#include "project/detail/wrapping.h"
#include "project/session.h"

#include <QTest>

namespace espalier::test {
namespace {

using namespace authoring;

constexpr std::string_view shopSchema = R"(
<!ELEMENT shop (owner, customer*, order*)>
<!ELEMENT customer (name, city?, phone*, note*)>
<!ATTLIST customer id CDATA #REQUIRED>
<!ELEMENT order (total, item*)>
<!ATTLIST order by CDATA #REQUIRED>
<!ELEMENT item (product, count?)>
<!ELEMENT owner (#PCDATA)> <!ELEMENT name (#PCDATA)> <!ELEMENT city (#PCDATA)> <!ELEMENT phone (#PCDATA)>
<!ELEMENT note (#PCDATA)> <!ELEMENT total (#PCDATA)> <!ELEMENT product (#PCDATA)> <!ELEMENT count (#PCDATA)>
)";

constexpr std::string_view reportSchema = R"(
<!ELEMENT report (title?, client*, place*, sale*)>
<!ELEMENT client (name, address?, tel*, remark*, purchase*)>
<!ATTLIST client key CDATA #IMPLIED>
<!ELEMENT address (town)>
<!ELEMENT purchase (amount)>
<!ELEMENT place (town, resident*)>
<!ELEMENT resident (name)>
<!ELEMENT sale (buyer?, amount?, line*)>
<!ATTLIST sale key CDATA #IMPLIED>
<!ELEMENT line (article, quantity?)>
<!ELEMENT title (#PCDATA)> <!ELEMENT name (#PCDATA)> <!ELEMENT town (#PCDATA)> <!ELEMENT tel (#PCDATA)>
<!ELEMENT remark (#PCDATA)> <!ELEMENT amount (#PCDATA)> <!ELEMENT buyer (#PCDATA)> <!ELEMENT article (#PCDATA)>
<!ELEMENT quantity (#PCDATA)>
)";

/// Two customers differ only in their ids and phones, one has no city, and one order has the same item twice.
constexpr std::string_view shopDocument = R"(<shop><owner>Olga</owner>
<customer id="1"><name>Ann</name><city>Oslo</city><phone>11</phone><phone>12</phone><note>x</note><note>y</note></customer>
<customer id="2"><name>Bob</name></customer>
<customer id="3"><name>Cy</name><city>Oslo</city><phone>31</phone></customer>
<customer id="4"><name>Cy</name><city>Oslo</city><phone>41</phone></customer>
<order by="1"><total>9</total><item><product>tea</product><count>2</count></item><item><product>jam</product></item></order>
<order by="1"><total>30</total><item><product>oil</product></item><item><product>oil</product></item></order>
<order by="3"><total>100</total></order>
</shop>)";

std::string contentOf(const std::vector<SolutionNode>& nodes, std::size_t parent)
{
    std::vector<std::string> parts;
    for (std::size_t index = parent + 1; index < nodes[parent].end; index = nodes[index].end) {
        const SolutionNode& node = nodes[index];
        parts.push_back(node.value.empty() ? node.name + '(' + contentOf(nodes, index) + ')' : node.value);
    }
    return joined(parts, " ");
}

} // namespace

Drawing::Drawing(std::string_view statements) : Drawing(shopSchema, reportSchema, shopDocument, statements) {}

Drawing::Drawing(std::string_view source, std::string_view target, std::string_view document,
                 std::string_view statements)
    : m_project(open(source, target, document, statements))
{
}

CheckedProject Drawing::open(std::string_view source, std::string_view target, std::string_view document,
                             std::string_view statements)
{
    std::string header = "espalier 1\n";
    for (const auto& [keyword, schema] : {std::pair("source", source), std::pair("target", target)}) {
        const std::string file = std::string(keyword) + (trimmed(schema).starts_with("<!") ? ".dtd" : ".xsd");
        m_folder.write(file, schema);
        header += std::string(keyword) + " \"" + file + "\"\n";
    }
    m_folder.write("document.xml", document);
    header += "document \"document.xml\"\n";
    m_headerSize = header.size();
    return CheckedProject(header + std::string(statements), m_folder.path("project.esp"), m_cache);
}

const std::string& Drawing::text() const
{
    return m_project.syntax().text;
}

std::string Drawing::statements() const
{
    return std::string(trimmed(text().substr(m_headerSize)));
}

NodePath Drawing::source(std::string_view path) const
{
    return Outline::of(m_project, Side::Source)->root().path + '/' + std::string(path);
}

NodePath Drawing::target(std::string_view path) const
{
    return Outline::of(m_project, Side::Target)->root().path + '/' + std::string(path);
}

Connection Drawing::connection(Connection::Kind kind, const NodePath& end) const
{
    for (const Connection& each : connectionsOf(m_project)) {
        if (each.kind == kind && std::ranges::count(each.sources, end) + std::ranges::count(each.targets, end) > 0)
            return each;
    }
    return {};
}

std::string Drawing::errors() const
{
    std::string lines;
    for (const Diagnostic& diagnostic : m_project.diagnostics())
        lines += diagnostic.severity == Severity::Error ? describe(diagnostic) + '\n' : "";
    return lines;
}

std::string Drawing::solution() const
{
    try {
        return contentOf(Session().solve(wrap(m_project)).nodes, 0);
    } catch (const Failure& failure) {
        return failure.what();
    }
}

void Drawing::apply(const Change& change)
{
    QVERIFY2(!change.isRefused(), (change.title.str() + ": " + change.refusal.str() + '\n' + text()).c_str());
    m_project = CheckedProject(applied(text(), change.edits), m_project.file(), m_cache);
    m_hint = change.hint.str();
    if (!change.rule.empty())
        m_rule = change.rule;
}

void Drawing::connect(std::string_view from, std::string_view to, Way way)
{
    apply(connectNodes(m_project, source(from), target(to), m_rule, way));
}

void Drawing::join(std::string_view first, std::string_view second)
{
    apply(joinSources(m_project, source(first), source(second), m_rule));
}

void Drawing::filter(std::string_view path, Comparison comparison, std::string_view value)
{
    apply(addFilter(m_project, source(path), comparison, value, m_rule));
}

void Drawing::groupBy(std::string_view path)
{
    apply(authoring::groupBy(m_project, target(path)));
}

} // namespace espalier::test
