#include "xquery/printer.h"

#include "support/suite.h"

using namespace espalier;
namespace xq = espalier::xquery;

class XQueryPrinterTest : public QObject {
    Q_OBJECT

private slots:
    void addsOnlyNeededParentheses()
    {
        const xq::Expr a = xq::variable("a");
        QCOMPARE(print(xq::infix("*", {xq::infix("+", {a, a}), a / xq::step("b")})), "($a + $a) * $a/b");
        QCOMPARE(print(xq::infix("-", {a, xq::infix("-", {a, xq::integer(-1)})})), "$a - ($a - -1)");
        QCOMPARE(print((a / xq::step("b"))[xq::integer(1)]), "($a/b)[1]");
        QCOMPARE(print(a / xq::step("b")[xq::integer(1)]), "$a/b[1]");
        QCOMPARE(print(xq::allOf({a, xq::conditional(a, a)})), "$a and (if ($a) then $a else ())");
        QCOMPARE(print(xq::map({{a, xq::lookup(a, xq::string("k"))}})), "map { $a : $a?k }");
    }

    void keepsTextAsText()
    {
        const xq::Expr hostile = xq::string("\"&<{\n}");
        QCOMPARE(print(hostile), "\"&quot;&amp;<{&#10;}\"");
        QCOMPARE(print(xq::element("e", {xq::attribute("a", hostile), hostile})),
                 "<e a=\"&quot;&amp;&lt;{{&#10;}}\">&quot;&amp;&lt;{{&#10;}}</e>");
        QCOMPARE(print(xq::element("e", {xq::string(" ")})), "<e>{ \" \" }</e>");
        QCOMPARE(print(xq::commented("(:) x:", xq::integer(1))), "(: ( : ) x: :)\n1");
    }

    void indentsAndMarks()
    {
        const xq::Expr a = xq::variable("a");
        const xq::Expr rows = xq::flwor({xq::forEach("a", xq::step("b")), xq::groupBy({{"k", a}})},
                                        xq::element("row", {xq::tagged(7, xq::call("count", {a}))}));
        std::vector<xq::Mark> marks;
        const std::string text = print(xq::Module{.body = xq::element("result", {rows})}, &marks);
        QCOMPARE(text, "xquery version \"3.1\";\n"
                       "\n"
                       "<result>{\n"
                       "  for $a in b\n"
                       "  group by $k := $a\n"
                       "  return <row>{ count($a) }</row>\n"
                       "}</result>\n");
        QCOMPARE(marks.size(), 1U);
        QCOMPARE(marks[0].tag, 7);
        QCOMPARE(text.substr(marks[0].offset, marks[0].length), "count($a)");
    }
};

ESPALIER_SUITE(XQueryPrinterTest);
#include "printer_test.moc"
