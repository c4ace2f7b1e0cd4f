#include "project/setting.h"

#include "base/text_tools.h"

#include <QRegularExpression>

namespace espalier::test {

Project Setting::project(std::string_view target, std::string_view statements, std::string_view document) const
{
    scratch.write("shop.dtd", R"(<!ELEMENT shop (client*, order*)>
<!ELEMENT client (name, town?)> <!ATTLIST client id ID #REQUIRED tags CDATA #IMPLIED>
<!ELEMENT order (item+)> <!ATTLIST order client IDREF #REQUIRED>
<!ELEMENT item (#PCDATA)> <!ATTLIST item price CDATA #REQUIRED unit CDATA "each">
<!ELEMENT name (#PCDATA)> <!ELEMENT town (#PCDATA)>)");
    scratch.write("stock.xsd", R"(<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
<xs:element name="stock"><xs:complexType><xs:sequence><xs:element name="part" maxOccurs="unbounded"><xs:complexType>
<xs:sequence><xs:element name="code" type="xs:string"/><xs:element name="have" type="xs:integer"/>
<xs:element name="rate" type="xs:decimal"/><xs:element name="sold" type="xs:boolean"/>
<xs:element name="due" type="xs:dateTime" nillable="true"/></xs:sequence>
<xs:attribute name="sizes"><xs:simpleType><xs:list itemType="xs:int"/></xs:simpleType></xs:attribute>
</xs:complexType></xs:element></xs:sequence></xs:complexType></xs:element></xs:schema>)");
    scratch.write("shop.xml", document);
    const std::string source = document.starts_with("<stock")      ? R"("stock.xsd")"
                               : document.starts_with("<!DOCTYPE") ? R"("shop.xml")"
                               : document.starts_with("<r")        ? R"("target.xsd" root r)"
                                                                   : R"("shop.dtd" root shop)";
    const bool isDtd = target.starts_with("<!");
    const std::string file = isDtd ? "target.dtd" : "target.xsd";
    scratch.write(file, isDtd ? std::string(target)
                              : "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>" + std::string(target) +
                                    "</xs:schema>");
    return Project::open(scratch.write("p.esp", "espalier 1\nsource " + source + "\ntarget \"" + file +
                                                    "\" root r\ndocument \"shop.xml\"\n" + std::string(statements)));
}

std::string compact(const std::string& xml)
{
    static const QRegularExpression layout(R"(^<\?xml[^>]*>\n|(?<=>)\n *(?=<)|\n$)");
    return QString::fromStdString(xml).remove(layout).toStdString();
}

std::string outcomeOf(const Project& project, const RunOptions& options, const Monitor& monitor)
{
    StringSink sink;
    const std::string failure = failureOf([&] { run(project, sink, options, monitor); });
    if (failure.starts_with("exit"))
        return failure;
    OneWaySink byTables;
    if (options.solver == Solver::Auto && options.database.empty())
        run(project, byTables, options);
    const bool agrees = byTables.content.empty() || byTables.content == sink.content();
    return agrees ? compact(sink.content()) : "streamed: " + sink.content() + "by the tables: " + byTables.content;
}

std::string flattened(const Rows& rows)
{
    std::vector<std::string> lines;
    for (const std::vector<Cell>& row : rows.rows) {
        std::vector<std::string> cells(row.size());
        std::ranges::transform(row, cells.begin(), &Cell::text);
        lines.push_back(joined(cells, ","));
    }
    return joined(lines, ";");
}

std::string answersOf(const Project& project, std::string_view query, const RunOptions& options)
{
    StringSink sink;
    const std::string failure = failureOf([&] {
        if (project.buildsTree(query))
            answerTree(project, query, sink, options);
        else
            sink.write(flattened(answer(project, query, options)));
    });
    return failure.starts_with("exit") ? failure : compact(sink.content());
}

} // namespace espalier::test
