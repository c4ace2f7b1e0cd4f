#include "drawing.h"

#include "support/suite.h"

using namespace espalier;
using namespace espalier::authoring;
using espalier::test::Drawing;
using Kind = Connection::Kind;

namespace {

constexpr std::string_view bankSchema = R"(<!ELEMENT bank (statement*)> <!ELEMENT statement (iban, entry*)>
<!ELEMENT entry (amount, payer?, payee?, details*)> <!ELEMENT payer (name)> <!ELEMENT payee (name)>
<!ELEMENT details (text*)> <!ELEMENT iban (#PCDATA)> <!ELEMENT amount (#PCDATA)> <!ATTLIST amount unit CDATA #REQUIRED>
<!ELEMENT name (#PCDATA)> <!ELEMENT text (#PCDATA)>)";
constexpr std::string_view bookSchema = R"(<!ELEMENT book (page)> <!ELEMENT page (head, body)> <!ELEMENT head (row*)>
<!ELEMENT body (row*, notes?)> <!ELEMENT notes (note+)> <!ELEMENT row (account?, amount?, party*, note?)>
<!ELEMENT party (name)> <!ELEMENT account (#PCDATA)> <!ELEMENT amount (#PCDATA)> <!ATTLIST amount unit CDATA #REQUIRED>
<!ELEMENT name (#PCDATA)> <!ELEMENT note (#PCDATA)>)";
constexpr std::string_view bankDocument = R"(<bank><statement><iban>A</iban>
<entry><amount unit="EUR">1</amount><payer><name>P</name></payer><payee><name>Q</name></payee></entry>
<entry><amount unit="USD">2</amount></entry></statement></bank>)";

} // namespace

/// What drags write, and how they treat what was typed in that style.
class NestedRulesTest : public QObject {
    Q_OBJECT

private slots:
    void readAsIfTyped()
    {
        Drawing drawing;
        drawing.connect("order/item/product", "sale/line/article");
        drawing.connect("customer/phone", "client/tel");
        drawing.connect("order/total", "sale/amount");
        drawing.connect("customer/city", "client/address/town");
        drawing.connect("order/item/count", "sale/line/quantity");
        drawing.connect("customer/name", "client/name");
        drawing.connect("owner", "title");
        QCOMPARE(drawing.statements(), R"(rule sale {
  from /shop/order as $order
  to   /report/sale[
    amount = ($order/total),
    for $item in $order/item return line[article = ($item/product), quantity = ($item/count)]
  ]
}

rule client {
  from /shop/customer as $customer
  to   /report/client[
    name = ($customer/name),
    address?/town = ($customer/city),
    for $phone in $customer/phone return tel = $phone
  ]
}

rule report {
  from /shop as $shop
  to   /report/title = ($shop/owner)
})");
    }

    void keepATypedLayout()
    {
        Drawing drawing("rule r {\n\tfrom /shop/customer as $c\n\tto /report/client[\n"
                        "\t\t@key=($c/@id), name=($c/name), # in full\n\t\tremark=\"x\" # last\n\t]\n}");
        const std::string typed = drawing.statements();
        drawing.connect("customer/city", "client/address/town");
        VERIFY_CONTAINS(drawing.text(),
                        "name=($c/name), # in full\n\t\taddress?/town = ($c/city),\n\t\tremark=\"x\" # last\n\t]");
        drawing.apply(
            removeConnection(drawing.project(), drawing.connection(Kind::Value, "/report/client/address/town")));
        QCOMPARE(drawing.statements(), typed);
    }

    void goIntoTemplatesAndLoops()
    {
        Drawing drawing("template items($o) { for $i in $o/item return line/article = ($i/product) }\n"
                        "rule r { from /shop as $s to /report[for $o in $s/order return sale[items($o)]] }");
        drawing.connect("order/item/count", "sale/line/quantity");
        VERIFY_CONTAINS(drawing.hint(), "template items");
        drawing.connect("order/total", "sale/amount");
        VERIFY_CONTAINS(drawing.text(), "sale[items($o), amount = ($o/total)]");
        QCOMPARE(drawing.solution(), "sale(9 line(tea 2) line(jam)) sale(30 line(oil) line(oil)) sale(100)");
    }

    void nameAnOuterListWhenAFieldNeedsIt()
    {
        Drawing drawing(bankSchema, bookSchema, bankDocument);
        drawing.connect("statement/entry/amount", "page/body/row/amount");
        drawing.connect("statement/iban", "page/body/row/account");
        VERIFY_CONTAINS(drawing.text(), "for $statement in $bank/statement, $entry in $statement/entry");
        VERIFY_CONTAINS(drawing.text(), "amount[@unit = ($entry/amount/@unit)] = ($entry/amount)");
        drawing.connect("statement/entry/details/text", "page/body/notes/note");
        QVERIFY(drawing.solution().find("notes") == std::string::npos);
    }

    void nameAnOuterListOfARule()
    {
        Drawing drawing;
        drawing.connect("order/item/product", "sale/buyer");
        drawing.connect("order/total", "sale/amount");
        VERIFY_CONTAINS(drawing.text(), "from /shop/order as $order[item as $item]\n");
        QCOMPARE(drawing.solution(), "sale(tea 9) sale(jam 9) sale(oil 30) sale(oil 30)");
    }

    void askWhetherARepeatingFieldIsMeantAsAList()
    {
        for (const auto& [way, expected] :
             {std::pair(Way::Plain, "client(_N1 tea) client(_N2 jam) client(_N3 oil) client(_N4 oil)"),
              {Way::Each, "client(_N1 tea jam) client(_N2 oil oil) client(_N3)"}}) {
            Drawing drawing;
            QCOMPARE(offerFor(drawing.project(), "/shop/order/item/product", "/report/client/tel").choices.size(), 2U);
            drawing.connect("order/item/product", "client/tel", way);
            QCOMPARE(drawing.solution(), expected);
        }
    }

    void sayWhatADropReplaces()
    {
        Drawing drawing;
        drawing.connect("customer/name", "client/name");
        QCOMPARE(offerFor(drawing.project(), "/shop/customer/city", "/report/client/name").summary.str(),
                 "Replace /shop/customer/name with /shop/customer/city in name");
        QCOMPARE(offerFor(drawing.project(), "/shop/customer/city", "/report/client/@key").summary.str(),
                 "Connect city to @key");
        drawing.connect("customer/@id", "client/name");
        QCOMPARE(drawing.solution(), "client(1) client(2) client(3) client(4)");

        const Drawing flat("rule r { from /shop/customer[name = $n] to /report/client[name = $n] }");
        QCOMPARE(offerFor(flat.project(), "/shop/customer/city", "/report/client/name").summary.str(),
                 "Replace /shop/customer/name with /shop/customer/city in name");
    }

    void replaceAListOrAddAnother()
    {
        for (const auto& [way, first] :
             {std::pair(Way::Plain, "client(Ann x y) "), {Way::Another, "client(Ann 11 12 x y) "}}) {
            Drawing drawing;
            drawing.connect("customer/name", "client/name");
            drawing.connect("customer/phone", "client/tel");
            drawing.connect("customer/note", "client/tel", way);
            VERIFY_CONTAINS(drawing.solution(), first);
        }
        Drawing drawing(bankSchema, bookSchema, bankDocument);
        drawing.connect("statement/entry", "page/body/row");
        drawing.connect("statement/entry/payer/name", "page/body/row/party/name");
        drawing.connect("statement/entry/payee/name", "page/body/row/party/name", Way::Another);
        VERIFY_CONTAINS(drawing.solution(), "row(party(P) party(Q)) row()");
    }

    void aConstantDecidesNoRecord()
    {
        Drawing drawing;
        drawing.apply(setConstant(drawing.project(), "/report/sale/buyer", "x"));
        drawing.connect("order/total", "sale/amount");
        QCOMPARE(drawing.solution(), "sale(x 9) sale(x 30) sale(x 100)");
    }

    void aConstantIsNotLeftOutWithTheSourceThatItReplaces()
    {
        Drawing drawing;
        drawing.connect("customer/name", "client/name");
        drawing.connect("customer/city", "client/address/town");
        drawing.apply(setConstant(drawing.project(), "/report/client/address/town", "x"));
        VERIFY_CONTAINS(drawing.solution(), "client(Bob address(x))");
    }

    void aFormulaTakesAListOnlyInATotal()
    {
        Drawing drawing;
        drawing.connect("order/total", "sale/amount");
        VERIFY_CONTAINS(
            setFormula(drawing.project(), "/report/sale/buyer", {"upper-case($1)", {"/shop/order/item/product"}})
                .refusal.str(),
            "item repeats");
        drawing.apply(setFormula(drawing.project(), "/report/sale/buyer", {"count($1)", {"/shop/order/item"}}));
        QCOMPARE(drawing.solution(), "sale(2 9) sale(2 30) sale(0 100)");
    }

    void aJoinHasALineThatCanBeDeleted()
    {
        Drawing drawing;
        drawing.connect("order/total", "sale/amount");
        drawing.connect("customer/name", "sale/buyer", Way::First);
        const std::string unjoined = drawing.statements();
        drawing.join("customer/@id", "order/@by");
        drawing.connect("customer/city", "sale/@key", Way::First);
        QCOMPARE(drawing.solution(), "sale(Oslo Ann 9) sale(Oslo Ann 30) sale(Oslo Cy 100)");
        drawing.apply(removeConnection(drawing.project(), drawing.connection(Kind::Function, "/report/sale/@key")));
        drawing.apply(removeConnection(drawing.project(), drawing.connection(Kind::Join, "/shop/order/@by")));
        QCOMPARE(drawing.statements(), unjoined);
    }

    void followADeclaredReference()
    {
        Drawing drawing(
            "<xs:schema xmlns:xs=\"http://www.w3.org/2001/XMLSchema\">"
            R"(<xs:element name="shop"><xs:complexType><xs:sequence>
            <xs:element name="customer" maxOccurs="9"><xs:complexType><xs:attribute name="id"/><xs:attribute name="name"/></xs:complexType></xs:element>
            <xs:element name="order" maxOccurs="9"><xs:complexType><xs:attribute name="by"/><xs:attribute name="total"/></xs:complexType></xs:element>
            </xs:sequence></xs:complexType>
            <xs:key name="k"><xs:selector xpath="customer"/><xs:field xpath="@id"/></xs:key>
            <xs:keyref name="r" refer="k"><xs:selector xpath="order"/><xs:field xpath="@by"/></xs:keyref></xs:element></xs:schema>)",
            "<!ELEMENT report (sale*, client*)> <!ELEMENT client (amount*)> <!ELEMENT amount (#PCDATA)>"
            "<!ELEMENT sale EMPTY> <!ATTLIST sale a CDATA #IMPLIED b CDATA #IMPLIED>",
            R"(<shop><customer id="1" name="A"/><customer id="2" name="B"/><order by="2" total="5"/><order total="6"/></shop>)");
        drawing.connect("order/@total", "sale/@a");
        drawing.connect("customer/@name", "sale/@b");
        drawing.connect("customer", "client");
        drawing.connect("order/@total", "client/amount");
        QCOMPARE(drawing.solution(), "sale(5 B) sale(6) client() client(5)");
    }

    void deleteOneBranchOfACondition()
    {
        Drawing drawing(R"(rule r { from /shop/order as $o
            to /report/sale[if ($o/total > 10) then buyer = ($o/@by) else amount = ($o/total)] })");
        drawing.apply(removeConnection(drawing.project(), drawing.connection(Kind::Value, "/report/sale/buyer")));
        QCOMPARE(drawing.solution(), "sale(9) sale() sale()");
    }
};

ESPALIER_SUITE(NestedRulesTest);
#include "nested_rules_test.moc"
