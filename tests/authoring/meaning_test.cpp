#include "drawing.h"

#include "support/suite.h"

using namespace espalier;
using namespace espalier::authoring;
using espalier::test::Drawing;

/// Compares the solution, and shows the rules if it differs.
#define COMPARE_SOLUTION(drawing, expected)                                                                            \
    QCOMPARE((drawing).solution() + '\n' + (drawing).statements(),                                                     \
             std::string(expected) + '\n' + (drawing).statements())

namespace {

using Pairs = std::vector<std::pair<const char*, const char*>>;

/// Analysts connect in any order, and must get the same result if they answer each question with "one for each".
void verifyInEveryOrder(const Pairs& pairs, const std::function<void(Drawing&)>& finish, const std::string& expected)
{
    std::vector<std::size_t> order(pairs.size());
    std::iota(order.begin(), order.end(), 0);
    do {
        Drawing drawing;
        for (const std::size_t index : order) {
            const auto [from, to] = pairs[index];
            const bool asks =
                !offerFor(drawing.project(), drawing.source(from), drawing.target(to), drawing.rule()).choices.empty();
            drawing.connect(from, to, asks ? Way::Each : Way::Plain);
        }
        if (finish)
            finish(drawing);
        COMPARE_SOLUTION(drawing, expected);
    } while (std::ranges::next_permutation(order).found);
}

} // namespace

/// Gestures give the solution that an analyst means.
class MeaningTest : public QObject {
    Q_OBJECT

private slots:
    void recordsStayTogetherAndNoneIsLost()
    {
        verifyInEveryOrder({{"customer/name", "client/name"}, {"customer/city", "client/address/town"}}, {},
                           "client(Ann address(Oslo)) client(Bob) client(Cy address(Oslo)) client(Cy address(Oslo))");
    }

    void nestedRecordsStayInTheirOwn()
    {
        verifyInEveryOrder({{"order/total", "sale/amount"},
                            {"order/item/product", "sale/line/article"},
                            {"order/item/count", "sale/line/quantity"}},
                           {}, "sale(9 line(tea 2) line(jam)) sale(30 line(oil) line(oil)) sale(100)");
    }

    void recordsWhoseOnlyFieldIsAbsentStayApart()
    {
        Drawing drawing;
        drawing.connect("order/item/count", "sale/@key");
        drawing.connect("order/total", "sale/amount");
        COMPARE_SOLUTION(drawing, "sale(2 9) sale(9) sale(30) sale(30)");
    }

    void equalRecordsWithListsStayTwo()
    {
        verifyInEveryOrder(
            {{"customer/name", "client/name"}, {"customer/phone", "client/tel"}, {"customer/note", "client/remark"}},
            {}, "client(Ann 11 12 x y) client(Bob) client(Cy 31) client(Cy 41)");
    }

    void groupingTakesThePlaceOfTheIdentityUntilItIsUndone()
    {
        Drawing drawing;
        drawing.connect("customer/name", "client/name");
        drawing.connect("customer/phone", "client/tel");
        drawing.connect("customer/note", "client/remark");
        drawing.groupBy("client/name");
        COMPARE_SOLUTION(drawing, "client(Ann 11 12 x y) client(Bob) client(Cy 31 41)");
        QVERIFY(drawing.statements().find("as new") == std::string::npos);
        drawing.apply(ungroup(drawing.project(), "/report/client/name"));
        COMPARE_SOLUTION(drawing, "client(Ann 11 12 x y) client(Bob) client(Cy 31) client(Cy 41)");
    }

    void aRecordWithoutFieldsHoldsItsLists()
    {
        Drawing drawing;
        drawing.connect("order", "sale");
        drawing.connect("order/item/product", "sale/line/article");
        COMPARE_SOLUTION(drawing, "sale(line(tea) line(jam)) sale(line(oil) line(oil)) sale()");
    }

    void twoListsDoNotMultiply()
    {
        verifyInEveryOrder({{"customer/@id", "client/@key"},
                            {"customer/name", "client/name"},
                            {"customer/phone", "client/tel"},
                            {"customer/note", "client/remark"}},
                           {}, "client(1 Ann 11 12 x y) client(2 Bob) client(3 Cy 31) client(4 Cy 41)");
    }

    void aHeaderIsWrittenOnce()
    {
        verifyInEveryOrder({{"owner", "title"}, {"order/total", "sale/amount"}, {"owner", "sale/buyer"}}, {},
                           "Olga sale(Olga 9) sale(Olga 30) sale(Olga 100)");
    }

    void groups()
    {
        verifyInEveryOrder(
            {{"order/@by", "place/town"}, {"order/total", "place/resident/name"}},
            [](Drawing& drawing) { drawing.groupBy("place/town"); },
            "place(1 resident(9) resident(30)) place(3 resident(100))");
    }

    void joinsBeforeOrAfterConnecting()
    {
        const std::string expected = "sale(Ann 9) sale(Ann 30) sale(Cy 100)";
        Drawing later;
        later.connect("order/total", "sale/amount");
        later.connect("customer/name", "sale/buyer", Way::First);
        later.join("order/@by", "customer/@id");
        COMPARE_SOLUTION(later, expected);
        Drawing drawing;
        drawing.join("order/@by", "customer/@id");
        drawing.connect("customer/name", "sale/buyer");
        drawing.connect("order/total", "sale/amount");
        COMPARE_SOLUTION(drawing, expected);
    }

    void nestsByAJoin()
    {
        Drawing drawing;
        drawing.connect("customer/@id", "client/@key");
        drawing.connect("order/total", "client/purchase/amount");
        drawing.connect("customer/name", "client/name");
        drawing.join("order/@by", "customer/@id");
        COMPARE_SOLUTION(
            drawing, "client(1 Ann purchase(9) purchase(30)) client(2 Bob) client(3 Cy purchase(100)) client(4 Cy)");
    }

    void filtersByNumberAndByPresence()
    {
        Drawing drawing;
        drawing.connect("order/total", "sale/amount");
        drawing.filter("order/total", Comparison::Greater, "10");
        drawing.connect("customer/name", "client/name");
        drawing.filter("customer/city", Comparison::IsAbsent);
        COMPARE_SOLUTION(drawing, "client(Bob) sale(30) sale(100)");
    }

    void aFilterOnNestedRecordsKeepsTheOuterOnes()
    {
        verifyInEveryOrder(
            {{"order/total", "sale/amount"}, {"order/item/product", "sale/line/article"}},
            [](Drawing& drawing) { drawing.filter("order/item/product", Comparison::Equal, "jam"); },
            "sale(9 line(jam)) sale(30) sale(100)");
    }

    void aFilterOnOuterRecordsTakesAllTheirParts()
    {
        verifyInEveryOrder(
            {{"customer/name", "client/name"}, {"customer/phone", "client/tel"}, {"customer/note", "client/remark"}},
            [](Drawing& drawing) { drawing.filter("customer/@id", Comparison::Equal, "3"); }, "client(Cy 31)");
    }

    void takesOnlyTheFirst()
    {
        Drawing drawing;
        drawing.connect("customer/name", "client/name");
        drawing.connect("customer/phone", "client/@key", Way::First);
        COMPARE_SOLUTION(drawing, "client(11 Ann) client(Bob) client(31 Cy) client(41 Cy)");
    }

    void sharesAnInventedValue()
    {
        Drawing drawing;
        drawing.connect("order/@by", "client/name");
        drawing.connect("order/total", "sale/amount");
        drawing.apply(shareValue(drawing.project(), "/report/client/@key", "/report/sale/@key"));
        COMPARE_SOLUTION(drawing, "client(_N1 1) client(_N2 1) client(_N3 3) sale(_N1 9) sale(_N2 30) sale(_N3 100)");
    }

    void fusesTwoKindsOfRecord()
    {
        verifyInEveryOrder(
            {{"customer/@id", "client/@key"}, {"customer/name", "client/name"}},
            [](Drawing& drawing) {
                drawing.connect("order/@by", "client/@key", Way::Another);
                drawing.connect("order/total", "client/purchase/amount");
                drawing.groupBy("client/@key");
            },
            "client(1 Ann purchase(9) purchase(30)) client(2 Bob) client(3 Cy purchase(100)) client(4 Cy)");
    }
};

ESPALIER_SUITE(MeaningTest);
#include "meaning_test.moc"
