#include "drawing.h"

#include "authoring/drawing/records.h"
#include "base/text_tools.h"
#include "project/detail/wrapping.h"
#include "project/session.h"
#include "support/suite.h"

#include <map>
#include <random>

using namespace espalier;
using namespace espalier::authoring;
using espalier::test::Drawing;

namespace {

/// A random schema, in which no two elements have one name.
struct RandomNode {
    std::string name;
    std::string occurrence; ///< "", "?" or "*".
    std::vector<RandomNode> children;
};

class Dice {
public:
    explicit Dice(unsigned seed) : m_random(seed) {}

    std::size_t below(std::size_t bound) { return m_random() % bound; }

    RandomNode schema(char letter, int depth)
    {
        RandomNode node{letter + std::to_string(m_names++)};
        for (std::size_t left = depth > 0 ? 2 + below(3) : 0; left > 0; --left) {
            const std::string occurrence = std::array{"", "?", "*", "*"}.at(below(4));
            const bool isLeaf = below(5) < 2;
            node.children.push_back(schema(letter, isLeaf ? 0 : depth - 1));
            node.children.back().occurrence = occurrence;
        }
        return node;
    }

    std::string document(const RandomNode& node)
    {
        std::string content = node.children.empty() ? std::to_string(1 + below(3)) : "";
        for (const RandomNode& child : node.children) {
            const std::size_t count = child.occurrence.empty() ? 1 : below(child.occurrence == "?" ? 2 : 4);
            for (std::size_t i = 0; i < count; ++i)
                content += document(child);
        }
        return '<' + node.name + '>' + content + "</" + node.name + '>';
    }

    NodePath anyPath(const RandomNode& node, bool isField)
    {
        const bool stops = node.children.empty() || (!isField && node.occurrence == "*" && below(2) == 0);
        return '/' + node.name + (stops ? "" : anyPath(node.children[below(node.children.size())], isField));
    }

private:
    std::mt19937 m_random;
    int m_names = 0;
};

std::string dtdOf(const RandomNode& node)
{
    std::vector<std::string> children;
    std::string below;
    for (const RandomNode& child : node.children) {
        children.push_back(child.name + child.occurrence);
        below += dtdOf(child);
    }
    return "<!ELEMENT " + node.name + " (" + (children.empty() ? "#PCDATA" : joined(children, ", ")) + ")>\n" + below;
}

/// How many of each connected record the solution has, by name.
std::map<std::string, std::size_t> recordCounts(const Drawing& drawing, const std::set<std::string>& records)
{
    std::map<std::string, std::size_t> counts;
    for (const std::string& name : records)
        counts[name] = 0;
    if (records.empty())
        return counts;
    for (const SolutionNode& node : Session().solve(wrap(drawing.project())).nodes) {
        if (records.contains(node.name))
            ++counts[node.name];
    }
    return counts;
}

/// Without those in an element with `?`, which is left out with them for as long as they are all empty.
std::set<std::string> connectedRecords(const Drawing& drawing)
{
    std::set<std::string> records;
    for (const Connection& line : connectionsOf(drawing.project())) {
        const auto isMarked = [&](const std::string& step) {
            return drawing.text().find(step + '?') != std::string::npos;
        };
        if (line.kind == Connection::Kind::Record && std::ranges::none_of(stepsOf(line.targets.front()), isMarked) &&
            !Outline::of(drawing.project(), Side::Target)->find(line.targets.front())->holdsValue())
            records.insert(lastStepOf(line.targets.front()));
    }
    return records;
}

} // namespace

/// Once a record is connected, connecting a field never changes how many records there are.
class RecordCountsTest : public QObject {
    Q_OBJECT

private slots:
    /// ESPALIER_TEST_SEEDS asks for a longer run.
    void stayOnRandomSchemas()
    {
        const int seeds = std::max(qEnvironmentVariableIntValue("ESPALIER_TEST_SEEDS"), 40);
        int compared = 0;
        int asked = 0;
        for (int seed = 0; seed < seeds; ++seed) {
            Dice dice(static_cast<unsigned>(seed));
            const RandomNode source = dice.schema('s', 3);
            const RandomNode target = dice.schema('t', 3);
            Drawing drawing(dtdOf(source), dtdOf(target), dice.document(source));
            for (int round = 0; round < 12; ++round) {
                const bool isField = dice.below(5) > 0;
                const NodePath from = dice.anyPath(source, isField);
                const NodePath to = dice.anyPath(target, isField);
                const Offer offer = offerFor(drawing.project(), from, to, drawing.rule());
                const Offer::Choice choice =
                    offer.choices.empty() ? Offer::Choice() : offer.choices[dice.below(offer.choices.size())];
                const Change change = connectNodes(drawing.project(), from, to, drawing.rule(), choice.way);
                const std::string story = "seed " + std::to_string(seed) + ": " + from + " to " + to + ", " +
                                          choice.label.str() + '\n' + drawing.statements() + "\nbecame\n";
                if (isField)
                    QVERIFY2(!change.isRefused() || change.refusal.pattern == "it is so already",
                             (story + change.refusal.str()).c_str());
                if (change.isRefused() || choice.way == Way::Copy || choice.way == Way::Another)
                    continue;

                const std::set<std::string> records = connectedRecords(drawing);
                const auto before = recordCounts(drawing, records);
                drawing.apply(change);
                const auto after = recordCounts(drawing, records);
                const bool asksForMore = choice.way == Way::Each || !isField;
                const NodePath own = recordOf(*Outline::of(drawing.project(), Side::Target), to);
                for (const auto& [name, count] : before) {
                    // One for each may add records, but loses none that have nothing in the list.
                    const bool holds =
                        asksForMore ? !own.ends_with('/' + name) || after.at(name) >= count : after.at(name) == count;
                    QVERIFY2(holds, (name + ", " + story + drawing.statements()).c_str());
                }
                compared +=
                    !asksForMore && std::ranges::any_of(before, [](const auto& each) { return each.second > 1; }) ? 1
                                                                                                                  : 0;
                asked += choice.way == Way::First || choice.way == Way::Joined || choice.way == Way::Summed ? 1 : 0;
            }
        }
        QVERIFY2(compared > seeds / 2 && asked > seeds, qPrintable(QString("%1 %2").arg(compared).arg(asked)));
    }

    void aFieldFromAListBelowAsks_data()
    {
        QTest::addColumn<QString>("rules");
        QTest::newRow("nested") << "rule r { from /shop/order as $o to /report/sale/amount = ($o/total) }";
        QTest::newRow("in a loop")
            << "rule r { from /shop as $s to /report[for $o in $s/order return sale/amount = ($o/total)] }";
        QTest::newRow("flat") << "rule r { from /shop/order[total = $t] to /report/sale[amount = $t] }";
    }

    void aFieldFromAListBelowAsks()
    {
        QFETCH(QString, rules);
        for (const auto& [way, expected] : {std::pair(Way::First, "sale(2 9) sale(30) sale(100)"),
                                            {Way::Joined, "sale(2 9) sale(30) sale(100)"},
                                            {Way::Summed, "sale(2 9) sale(0 30) sale(0 100)"},
                                            {Way::Each, "sale(2 9) sale(9) sale(30) sale(30) sale(100)"}}) {
            Drawing drawing(rules.toStdString());
            QCOMPARE(offerFor(drawing.project(), "/shop/order/item/count", "/report/sale/buyer").choices.size(), 4U);
            QVERIFY(connectNodes(drawing.project(), "/shop/order/item/count", "/report/sale/buyer").isRefused());
            drawing.connect("order/item/count", "sale/buyer", way);
            QCOMPARE(drawing.solution(), expected);
        }
    }

    void aRecordThatComesInPiecesAsksToo()
    {
        Drawing drawing("rule r { from /shop/order as $order[total = $t, item?[product = $p]]\n"
                        "  to /report/sale as new sale($order)[amount = $t, line?/article = $p] }");
        QVERIFY(connectNodes(drawing.project(), "/shop/order/item/product", "/report/sale/buyer").isRefused());
        drawing.connect("order/item/product", "sale/buyer", Way::Joined);
        QCOMPARE(drawing.solution(),
                 "sale(tea jam 9 line(tea) line(jam)) sale(oil oil 30 line(oil) line(oil)) sale(100)");
    }
};

ESPALIER_SUITE(RecordCountsTest);
#include "record_counts_test.moc"
