#include "learn/classroom.h"
#include "learn/suggestions.h"
#include "support/suite.h"

using namespace espalier;

namespace {

/// A line for each, with a ? after one that is not ticked at first.
std::string suggestedFor(const CheckedProject& project)
{
    std::string lines;
    for (const learn::Suggestion& each : learn::suggestConnections(project))
        lines += each.source + " > " + each.target + (each.isSure() ? "\n" : "?\n");
    return lines;
}

class MatchingTest : public QObject {
    Q_OBJECT

private slots:
    void matchesFieldsOnlyInsideTheirRecords()
    {
        test::Classroom room("<!ELEMENT shop (customer*, article*)> <!ELEMENT customer (name, phone, address)>"
                             "<!ELEMENT address (town)> <!ELEMENT article (name, cost)>",
                             "<!ELEMENT report (client*, article*)> <!ELEMENT client (name, tel, city, price?)>"
                             "<!ELEMENT article (name)>");
        QCOMPARE(suggestedFor(room.project("")), "/shop/customer/name > /report/client/name\n"
                                                 "/shop/customer/phone > /report/client/tel\n"
                                                 "/shop/customer/address/town > /report/client/city\n"
                                                 "/shop/article/name > /report/article/name\n");
        const CheckedProject learned = room.learn();
        const std::string customer =
            "<customer><name>A</name><phone>1</phone><address><town>B</town></address></customer>";
        const std::string client = "<client><name>A</name><tel>1</tel><city>B</city></client>";
        QCOMPARE(room.resultOf(learned, "<shop>" + customer + customer + "</shop>"),
                 "<report>" + client + client + "</report>");
        QCOMPARE(suggestedFor(learned), "");
    }

    void readsAbbreviations()
    {
        test::Classroom room("<!ELEMENT a (CdtrNm, PmtDt)>",
                             "<!ELEMENT b (payment-date, creditor-name, debtor-name?)>");
        QCOMPARE(suggestedFor(room.project("")), "/a/PmtDt > /b/payment-date\n/a/CdtrNm > /b/creditor-name\n");
    }

    void goesByCodesAndByTheSample()
    {
        test::Classroom room("<!ELEMENT a (colour)> <!ATTLIST a x (n|s|e|w) #REQUIRED>",
                             "<!ELEMENT b EMPTY> <!ATTLIST b heading (n|e|s|w) #IMPLIED colour (red|green) #IMPLIED>");
        room.files().write("fits.xml", "<a x='n'><colour>red</colour></a>");
        room.files().write("differs.xml", "<a x='n'><colour>rot</colour></a>");
        VERIFY_CONTAINS(suggestedFor(room.project("")), "/a/@x > /b/@heading\n");
        VERIFY_CONTAINS(suggestedFor(room.project("document \"fits.xml\"")), "/a/colour > /b/@colour\n");
        VERIFY_CONTAINS(suggestedFor(room.project("document \"differs.xml\"")), "/a/colour > /b/@colour?\n");
    }

    void neverSqueezesAListIntoOneNode()
    {
        test::Classroom room("<!ELEMENT a (title, item*)> <!ELEMENT item (name)>", "<!ELEMENT b (title, name?)>");
        QCOMPARE(suggestedFor(room.project("")), "/a/title > /b/title\n");
    }

    void copiesWhatNearlyAgrees()
    {
        const std::string same = "<!ELEMENT r (head, part*)> <!ELEMENT head (a, b, c, d, e, f, g, h)>";
        test::Classroom room(same + "<!ELEMENT part (i, j, Zn, due)>",
                             same + "<!ELEMENT part (i, j, Zone, due)> <!ELEMENT due (day)>");
        const CheckedProject learned = room.learn();
        VERIFY_CONTAINS(learned.syntax().text, "copy $");
        VERIFY_CONTAINS(learned.syntax().text,
                        "instead of //Zn = $v { Zone = $v }\ninstead of //due = $v { due/day = $v }");
        VERIFY_CONTAINS(
            room.resultOf(
                learned,
                "<r><head><a/><b/><c/><d/><e/><f/><g/><h/></head><part><i/><j/><Zn>1</Zn><due>2</due></part></r>"),
            "<Zone>1</Zone><due><day>2</day></due>");
        QCOMPARE(suggestedFor(learned), "");
    }

    void saysWhatItLeavesUnfed()
    {
        test::Classroom room("<!ELEMENT a (name)>", "<!ELEMENT b (name, weight)>");
        room.learn();
        VERIFY_CONTAINS(room.remarks(), "/b/weight is required");
    }
};

} // namespace

ESPALIER_SUITE(MatchingTest);
#include "matching_test.moc"
