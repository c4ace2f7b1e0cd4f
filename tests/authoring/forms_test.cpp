#include "drawing.h"

#include "authoring/draft/terms.h"
#include "authoring/forms/boxes.h"
#include "authoring/forms/form.h"
#include "authoring/forms/formats.h"
#include "authoring/forms/probe.h"
#include "authoring/forms/templates.h"
#include "base/text_tools.h"
#include "project/detail/wrapping.h"
#include "project/session.h"
#include "support/suite.h"

#include <random>

using namespace espalier;
using namespace espalier::authoring;
using espalier::test::Drawing;

namespace {

constexpr std::string_view nestedRule = R"(template goods($item) { article = upper-case($item/product) }

rule sales {
  from /shop as $shop
  to   /report[
    title = ($shop/owner), # who sells
    for $order in $shop/order return sale[
      amount = ($order/total),
      for $item in $order/item return line[goods($item)]
    ]
  ]
})";

constexpr std::string_view boxedRule = R"(lookup towns { "Oslo" = "OSL" }
template goods($item) { article = coalesce(upper-case($item/product), "") }
rule r { from /shop as $s to /report[
  title = sum($s/order/total),
  for $c in $s/customer group by $city = $c/city order by $city return place[town = towns($city)],
  for $o in $s/order return sale[if ($o/total > 10) then buyer = ($o/@by), for $i in $o/item return line[goods($i)]]
] })";

constexpr std::string_view definitionsRule = R"(param $rate = "2"
lookup towns { "Oslo" = "OSL", else = "?" }
function twice($n) { $n  *  $rate }
rule r {
  from /shop/customer as $c[city = "Oslo"]
  let  $name = concat($c/name,   "!")
  where $c/@id > 0 and ($c/@id < 9 or $name = "x")
  order by $name descending
  to   /report/client[name = $name, @key = twice($c/@id), if ($c/@id = 1) then address/town = towns($c/city)]
})";

void applyStep(Form& form, const Address& address, std::string_view title)
{
    const std::vector<Recipe> recipes = recipesOf(form.survey());
    const auto recipe = std::ranges::find(recipes, title, [](const Recipe& each) { return each.title.str(); });
    QVERIFY2(recipe != recipes.end(), std::string(title).c_str());
    form.apply(address, *recipe);
}

void fillField(Form& form, const NodePath& field)
{
    form.setField(form.firstBlank().value(), field);
}

void fillText(Form& form, std::string value)
{
    form.set(form.firstBlank().value(), Term::ofText(std::move(value)));
}

/// Each box as its target and its words.
std::string boxesOf(const Drawing& drawing)
{
    std::vector<std::string> boxes;
    for (const Connection& connection : withBoxes(drawing.project(), connectionsOf(drawing.project()))) {
        for (const Text& word : connection.box ? connection.box->words : std::vector<Text>())
            boxes.push_back(lastStepOf(connection.targets.front()) + ':' + word.str());
    }
    std::ranges::sort(boxes);
    return joined(boxes, " ");
}

Connection boxed(const Drawing& drawing, std::string_view target, Connection::Box::Kind kind)
{
    for (const Connection& connection : withBoxes(drawing.project(), connectionsOf(drawing.project()))) {
        if (connection.box && connection.box->kind == kind && connection.targets.front() == drawing.target(target))
            return connection;
    }
    throw std::runtime_error("no such box");
}

Form formOfBox(const Drawing& drawing, std::string_view target, Connection::Box::Kind kind)
{
    return Form::of(drawing.project(), boxed(drawing, target, kind)).value();
}

/// The cells of each row.
std::string resultsOf(const Form& form)
{
    const test::Scratch folder;
    const Probe probe = form.results(folder.write("results.dtd", probeSchema()));
    schema::SchemaStore schemas;
    const Solution solution = Session().solve(wrap(checkProject(probe.text, form.survey().project().file(), schemas)));
    std::string rows;
    for (const SolutionNode& node : std::span(solution.nodes).subspan(1))
        rows += node.parent == 0 ? ";" : ' ' + node.value;
    return rows;
}

class FormsTest : public QObject {
    Q_OBJECT

private slots:
    void labelsWhatHappensOnEachLine()
    {
        const Drawing drawing(boxedRule);
        QCOMPARE(boxesOf(drawing), "article:in capitals buyer:when line:each line:goods place:grouped place:sorted "
                                   "sale:each title:sum town:towns");
    }

    void editsAValueInATemplateInALoop()
    {
        Drawing drawing(nestedRule);
        Form form = formOfBox(drawing, "sale/line/article", Connection::Box::Kind::Function);
        applyStep(form, {0}, "followed by a space and…");
        fillField(form, drawing.source("order/item/count"));
        applyStep(form, {0, 2}, "if absent, use");
        form.set({0, 2, 1}, Term::ofText("1"));
        QCOMPARE(resultsOf(form), "; tea 2 TEA 2; jam JAM 1; oil OIL 1; oil OIL 1");
        drawing.apply(form.change());
        VERIFY_CONTAINS(drawing.text(),
                        R"({ article = concat(upper-case($item/product), " ", coalesce($item/count, "1")) })");
        VERIFY_CONTAINS(drawing.text(), "title = ($shop/owner), # who sells\n");
        QVERIFY_THROWS_EXCEPTION(Refusal, form.setField({0}, drawing.source("order/total")));
    }

    void changesNothingUnlessTheFormHas()
    {
        const Drawing drawing(definitionsRule);
        int forms = 0;
        for (const Connection& connection : withBoxes(drawing.project(), connectionsOf(drawing.project()))) {
            const Change change = Form::of(drawing.project(), connection).value().change();
            QCOMPARE(change.refusal.str(), "");
            QCOMPARE(applied(drawing.text(), change.edits), drawing.text());
            ++forms;
        }
        QVERIFY(forms >= 6);
    }

    void takesTheFirstOfAListUntilATotalIsChosen()
    {
        Drawing drawing("rule r { from /shop/customer[name = $name] to /report/client[name = $name] }");
        Form form = Form::ofValue(drawing.project(), drawing.target("client/@key"));
        fillField(form, drawing.source("customer/phone"));
        QCOMPARE(form.expressionOf(0), "first($customer/phone)");
        applyStep(form, {0}, "joined");
        drawing.apply(form.change());
        QCOMPARE(drawing.solution(), "client(11 12 Ann) client(Bob) client(31 Cy) client(41 Cy)");

        // The rule fires for each customer, but the title is about them all.
        Form title = Form::ofValue(drawing.project(), drawing.target("title"));
        fillField(title, drawing.source("customer/@id"));
        applyStep(title, {0}, "sum");
        drawing.apply(title.change());
        QVERIFY(drawing.solution().starts_with("10 client("));
    }

    void startsFromNothing()
    {
        Drawing drawing;
        Form form = Form::ofValue(drawing.project(), drawing.target("sale/amount"));
        applyStep(form, {0}, "negative when…");
        fillField(form, drawing.source("order/total"));
        fillField(form, drawing.source("order/@by"));
        fillText(form, "1");
        drawing.apply(form.change());
        QCOMPARE(drawing.solution(), "sale(-9) sale(-30) sale(100)");

        Form buyer = Form::ofValue(drawing.project(), drawing.target("sale/buyer"));
        applyStep(buyer, {0}, "choose by a condition");
        const Choice known = buyer.choicesAt(buyer.firstBlank().value(), {}).at(0);
        QCOMPARE(known.label.str(), "@by is 1");
        buyer.set(known.address, known.term);
        fillField(buyer, drawing.source("owner"));
        fillText(buyer, "other");
        drawing.apply(buyer.change());
        QCOMPARE(drawing.solution(), "sale(Olga -9) sale(Olga -30) sale(other 100)");
    }

    void removesWhatTheValueNoLongerNeeds()
    {
        Drawing drawing(
            "rule r {\n  from /shop/customer[name = $name, city = $city]\n  let  $both = concat($name, $city)\n"
            "  to   /report/client/name = $both\n}");
        Form form = Form::ofValue(drawing.project(), drawing.target("client/name"));
        form.remove({0});
        drawing.apply(form.change());
        QCOMPARE(drawing.statements(),
                 "rule r {\n  from /shop/customer[name = $name]\n  to   /report/client/name = $name\n}");
    }

    void definesLookupsParametersAndFunctions()
    {
        Drawing drawing(nestedRule);
        Form article =
            Form::ofValue(drawing.project(), drawing.target("sale/line/article")).withNew(Term::Kind::Lookup);
        QVERIFY(article.change().isRefused());
        Term table = article.at({0});
        table.entries = {{"TEA", "T1"}};
        table.fallback = "X";
        article.redefine({0}, table);
        drawing.apply(article.change());
        VERIFY_CONTAINS(drawing.text(), R"(lookup article { "TEA" = "T1", else = "X" })");

        Form amount = Form::ofValue(drawing.project(), drawing.target("sale/amount"));
        applyStep(amount, {0}, "times");
        fillText(amount, "2");
        applyStep(amount, {0, 1}, "a new parameter");
        amount.makeFunction(0);
        drawing.apply(amount.change());
        VERIFY_CONTAINS(drawing.text(), "param $amount = \"2\"");
        VERIFY_CONTAINS(drawing.text(), "function amount2($total) { $total * $amount }");

        Form body = formOfBox(drawing, "sale/amount", Connection::Box::Kind::Function);
        applyStep(body, {0, 1}, "plus");
        fillText(body, "1");
        drawing.apply(body.change());
        drawing.apply(setConstant(drawing.project(), drawing.target("sale/line/quantity"), "q"));
        QCOMPARE(drawing.solution(), "Olga sale(19 line(T1 q) line(X q)) sale(61 line(X q) line(X q)) sale(201)");
    }

    void putsAConditionOnAStepAndTakesItOff()
    {
        Drawing drawing(
            "rule r { from /shop/customer as $c to /report/client[name = ($c/name)]/address/town = ($c/@id) }");
        Form form = Form::ofCondition(drawing.project(), drawing.target("client/address"));
        fillField(form, drawing.source("customer/name"));
        fillText(form, "Cy");
        QCOMPARE(resultsOf(form), "; Ann false; Bob false; Cy true; Cy true");
        drawing.apply(form.change());
        QCOMPARE(drawing.solution(), "client(Ann) client(Bob) client(Cy address(3)) client(Cy address(4))");
        Form again = formOfBox(drawing, "client/address", Connection::Box::Kind::Condition);
        again.removePart(0);
        drawing.apply(again.change());
        VERIFY_CONTAINS(drawing.text(), "client[name = ($c/name), address/town = ($c/@id)]");
    }

    void filtersGroupsAndSorts()
    {
        Drawing drawing(
            "rule r { from /shop/customer as $c to /report/place[town = ($c/city), resident/name = ($c/name)] }");
        Form form = Form::ofLoop(drawing.project(), drawing.target("place"));
        form.setField(form.addPart(Part::Role::GroupKey), drawing.source("customer/name"));
        form.setField(form.addPart(Part::Role::SortKey), drawing.source("customer/name"));
        form.setDescending(1, true);
        form.setField(form.addPart(Part::Role::Condition), drawing.source("customer/city"));
        fillText(form, "Oslo");
        QCOMPARE(resultsOf(form), "; Oslo | Oslo Cy 3 | 4 2; Oslo Ann 1 1");
        drawing.apply(form.change());
        QCOMPARE(drawing.solution(), "place(Oslo resident(Cy) resident(Cy)) place(Oslo resident(Ann))");

        Form plain = formOfBox(drawing, "place", Connection::Box::Kind::Grouping);
        plain.removePart(1);
        drawing.apply(plain.change());
        QCOMPARE(drawing.solution(), "place(Oslo resident(Cy)) place(Oslo resident(Cy)) place(Oslo resident(Ann))");
    }

    void editsATestOfThePattern()
    {
        Drawing drawing(R"(rule r { from /shop/order[@by = "1", total = $t] to /report/sale/amount = $t })");
        Form form = Form::ofLoop(drawing.project(), drawing.target("sale"));
        form.set({0, 1}, Term::ofText("3"));
        QCOMPARE(applied(drawing.text(), form.change().edits).find("where"), std::string::npos);
        form.set({0}, alternativesTo(form.at({0})).at(1));
        drawing.apply(form.change());
        VERIFY_CONTAINS(drawing.text(), R"(/shop/order as $order[total = $t] where $order/@by != "3" to)");
        QCOMPARE(drawing.solution(), "sale(9) sale(30)");
    }

    void makesATemplateAndUsesItAgain()
    {
        constexpr std::string_view leaves =
            "<!ELEMENT name (#PCDATA)> <!ELEMENT town (#PCDATA)> <!ELEMENT tel (#PCDATA)>";
        for (const std::string_view rule :
             {"from /bill as $b to /out/seller[name = ($b/from/party/name), at?/town = ($b/from/party/town),\n"
              "  for $t in $b/from/party/tel return tel = ($t)]",
              "from /bill/from/party as $p[name = $n, town? = $t] to /out/seller[name = $n, at?/town = $t,\n"
              "  for $x in $p/tel return tel = ($x)]"}) {
            Drawing drawing("<!ELEMENT bill (from, to)> <!ELEMENT from (party)> <!ELEMENT to (party)>"
                            "<!ELEMENT party (name, town?, tel*)>" +
                                std::string(leaves),
                            "<!ELEMENT out (seller, buyer?)> <!ELEMENT seller (name, at?, tel*)>"
                            "<!ELEMENT buyer (name, at?, tel*)> <!ELEMENT at (town)>" +
                                std::string(leaves),
                            "<bill><from><party><name>A</name><town>X</town></party></from>"
                            "<to><party><name>B</name><tel>1</tel><tel>2</tel></party></to></bill>",
                            "rule r { " + std::string(rule) + " }");
            drawing.apply(makeTemplate(drawing.project(), "/out/seller"));
            QCOMPARE(drawing.solution(), "seller(A at(X))");
            QCOMPARE(templatesFor(drawing.project(), "/out/buyer"), std::vector<std::string>{"party"});
            QVERIFY(templatesFor(drawing.project(), "/out/buyer/at").empty());

            Form form = Form::ofNewCall(drawing.project(), "/out/buyer", "party");
            const Outline& source = form.survey().outline(Side::Source);
            QVERIFY(form.canTake({0}, *source.find("/bill/to/party")) && !form.canTake({0}, *source.find("/bill/to")));
            fillField(form, "/bill/to/party");
            drawing.apply(form.change());
            QCOMPARE(drawing.solution(), "seller(A at(X)) buyer(B 1 2)");

            drawing.apply(removeCall(drawing.project(), boxed(drawing, "buyer", Connection::Box::Kind::Template)));
            QCOMPARE(drawing.solution(), "seller(A at(X))");
        }
    }

    void offersFormatsByExample()
    {
        const auto examplesOf = [](const std::string& function, const std::vector<std::string>& samples) {
            std::vector<std::string> examples;
            for (const Format& format : formatsFor(Term::call(function, {{}, {}}), 1, samples))
                examples.push_back(format.example);
            return joined(examples, "|");
        };
        QCOMPARE(examplesOf("parse-date", {"01/02/2026", "12/25/2026"}), "01/02/2026 → 2026-01-02");
        QCOMPARE(examplesOf("parse-number", {"1.234", "7,5"}), "1.234 → 1234");
        VERIFY_CONTAINS(examplesOf("format-date", {"2025-01-02"}), "|02.01.2025   (31.03.2026)|");
        for (const char* function : {"format-number", "format-dateTime", "format-time", "parse-dateTime"})
            QVERIFY(examplesOf(function, {"x"}).find("||") == std::string::npos);
        QCOMPARE(sameAmong("cred", {"CREDIT", "DEBIT"}), "CREDIT");
        QVERIFY(!sameAmong("D", {"DAY", "DEBIT"}));
    }

    /// Parentheses are where the tree needs them: a term computes what integers in C++ do.
    void printsRandomArithmeticRightly()
    {
        std::mt19937 random(17);
        const std::function<std::pair<Term, long>(int)> make = [&](int depth) -> std::pair<Term, long> {
            if (depth == 0 || random() % 4 == 0) {
                const long number = static_cast<long>(random() % 19) - 9;
                return {Term::ofText(std::to_string(number)), number};
            }
            const auto [left, x] = make(depth - 1);
            const auto [right, y] = make(depth - 1);
            switch (random() % 4) {
            case 0: return {Term::call("+", {left, right}), x + y};
            case 1: return {Term::call("-", {left, right}), x - y};
            case 2: return {Term::call("*", {left, right}), x * y};
            default: return {Term::call("-", {left}), -x};
            }
        };
        Drawing drawing("rule r { from /shop to /report }");
        for (int round = 0; round < 40; ++round) {
            const auto [term, value] = make(3);
            Form form = Form::ofValue(drawing.project(), drawing.target("title"));
            form.set({0}, term);
            drawing.apply(form.change());
            QCOMPARE(drawing.solution(), std::to_string(value));
        }
    }
};

} // namespace

ESPALIER_SUITE(FormsTest);
#include "forms_test.moc"
