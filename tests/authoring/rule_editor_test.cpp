#include "drawing.h"

#include "authoring/rule_editor.h"
#include "base/text_tools.h"
#include "sketch/pattern_diagram.h"
#include "support/suite.h"

#include <random>

using namespace espalier;
using namespace espalier::authoring;
using espalier::test::Drawing;
using Item = sketch::PatternDiagram::Item;

namespace {

StepRef from(std::size_t number)
{
    return {Side::Source, number};
}

StepRef to(std::size_t number)
{
    return {Side::Target, number};
}

/// The rule r with this inside.
struct Rule : Drawing {
    explicit Rule(const std::string& body) : Drawing("rule r { " + body + " }") {}

    [[nodiscard]] RuleEditor edit() const { return {project(), "r"}; }
    [[nodiscard]] sketch::PatternDiagram picture() const { return sketch::diagramOfRules(project(), {"r"}); }
    [[nodiscard]] std::vector<Item> items(Item::Kind kind) const
    {
        const sketch::PatternDiagram drawn = picture();
        std::vector<Item> found;
        for (const auto& [id, item] : drawn.items) {
            if (item.kind == kind)
                found.push_back(item);
        }
        return found;
    }
    /// The inside after the change, or else the refusal.
    std::string after(const Change& change)
    {
        if (change.isRefused())
            return change.refusal.str();
        apply(change);
        const std::string whole = collapsed(statements());
        return whole.substr(std::string_view("rule r { ").size(),
                            whole.size() - std::string_view("rule r {  }").size());
    }
};

GraphChange anyEdit(const Rule& rule, std::mt19937& random)
{
    const std::vector<Item> nodes = rule.items(Item::Kind::Node);
    const auto anyOf = [&](const auto& items) { return items[random() % items.size()]; };
    const StepRef one = anyOf(nodes).step;
    const StepRef other = anyOf(nodes).step;
    const StepRef edge = anyOf(rule.items(Item::Kind::Edge)).step;
    const auto axis = static_cast<Axis>(random() % 4);
    const char* label = anyOf(std::array{"*", "name", "name", "@id", "as", "to", "a b"});
    const char* value = anyOf(std::array{"", "$n", "has x", "\"#\"", "new f($n)", "$n or 1", "$n # c", "]"});
    const RuleEditor edit = rule.edit();
    switch (random() % 17) {
    case 0: return edit.removeNode(one);
    case 1: return edit.setLabel(one, label);
    case 2: return edit.setValue(one, value);
    case 3: return edit.setAlias(one, value);
    case 4: return edit.setOptional(one, random() % 2 == 0);
    case 5: return edit.drawEdge(one, axis, other);
    case 6: return edit.setAxis(edge, axis);
    case 7: return edit.removeEdge(edge);
    case 8: return edit.shareNode(one, other);
    case 9: return edit.addEquality(one, other);
    case 10: return edit.addInequality(one, other);
    case 11: return edit.setClause({one.side, 0}, value);
    case 12: return edit.removeClause({one.side, 1});
    default: return edit.addNode(one, axis, label);
    }
}

} // namespace

class RuleEditorTest : public QObject {
    Q_OBJECT

private slots:
    void aSharedNodeIsOneNodeWithTwoEdges()
    {
        const Rule rule("from /shop[customer/name as $x, //* as $x = $n] to /report[title = $n, client/@key = $k]");
        const diagram::Diagram graph = rule.picture().diagram;
        QCOMPARE(graph.nodes.size(), 7U);
        QCOMPARE(graph.nodes[2].stroke, diagram::Stroke::Double);
        QCOMPARE(graph.nodes[2].title + ' ' + graph.nodes[2].detail, "name as $x = $n");
        QCOMPARE(std::ranges::count(graph.edges, "from:3", &diagram::Edge::to), 2);
        QCOMPARE(rule.items(Item::Kind::Equality).size(), 1U);
        QVERIFY(graph.edges.back().from == "from:3" && graph.edges.back().to == "to:2");
        QCOMPARE(graph.nodes.back().tone, diagram::Tone::Invented);
    }

    void aProblemShowsAtItsNode()
    {
        using enum diagram::Tone;
        const diagram::Diagram graph = Rule("from /shop/customer[nmae, city] to /report").picture().diagram;
        QVERIFY(graph.nodes[1].tone == Plain && graph.nodes[2].tone == Error && graph.nodes[3].tone == Plain);
    }

    void buildsARuleFromNothing()
    {
        Rule rule("from /shop to /report");
        QCOMPARE(joined(rule.edit().labels(from(1), Axis::Child), " "), "owner customer order");
        QCOMPARE(joined(rule.edit().labels(to(1)), " "), "report");
        rule.apply(rule.edit().addNode(from(1), Axis::Descendant, "phone"));
        rule.apply(rule.edit().addNode(from(2), Axis::NextSibling, "*"));
        rule.apply(rule.edit().addNode(to(1), Axis::Child, "title"));
        rule.apply(rule.edit().setLabel(from(3), "phone"));
        rule.apply(rule.edit().addEquality(to(2), from(3)));
        QCOMPARE(rule.after(rule.edit().addInequality(from(2), from(3))),
                 "from /shop//phone = $phone2 + phone = $phone where $phone2 != $phone to /report/title = $phone");
        QCOMPARE(rule.errors(), "");
        QCOMPARE(rule.picture().diagram.edges.back().label, "≠");
    }

    void siblingsStayWhenTheirEdgeOrNeighbourGoes()
    {
        Rule rule("from /shop/customer[name, city, phone] to /report");
        rule.apply(rule.edit().drawEdge(from(3), Axis::NextSibling, from(4)));
        QCOMPARE(rule.after(rule.edit().drawEdge(from(4), Axis::LaterSibling, from(5))),
                 "from /shop/customer[name + city ~ phone] to /report");
        VERIFY_CONTAINS(rule.after(rule.edit().drawEdge(from(5), Axis::Child, from(3))), "both before and after");
        QCOMPARE(rule.after(rule.edit().removeEdge(from(4))), "from /shop/customer[name, city ~ phone] to /report");
        QCOMPARE(rule.after(rule.edit().removeNode(from(4))), "from /shop/customer[name, phone] to /report");
    }

    void aSecondSiblingEdgeSharesItsNode()
    {
        Rule rule("from /shop/customer[name + city] to /report");
        QCOMPARE(rule.after(rule.edit().addNode(from(3), Axis::LaterSibling, "note")),
                 "from /shop/customer[name as $name + city, name as $name ~ note] to /report");
    }

    void aSharedNodeOutlivesOneOfItsEdges()
    {
        Rule rule("from /shop[order/item/product = $p, //item] to /report");
        VERIFY_CONTAINS(rule.after(rule.edit().shareNode(from(2), from(5))), "cannot be both order and item");
        rule.apply(rule.edit().shareNode(from(3), from(5)));
        QCOMPARE(rule.after(rule.edit().removeEdge(from(3))),
                 "from /shop[order, //item as $item[product = $p]] to /report");
    }

    void aVariableIsRenamedThroughout()
    {
        Rule rule("from /shop/owner = $o where $o != \"\" to /report/title = $o");
        QCOMPARE(rule.after(rule.edit().setValue(from(2), "who")),
                 "from /shop/owner = $who where $who != \"\" to /report/title = $who");
        const GraphChange removal = rule.edit().removeNode(from(2));
        VERIFY_CONTAINS(removal.hint.str(), "title is invented");
        QCOMPARE(rule.after(removal), "from /shop to /report/title = $who");
    }

    void recordsDifferAsNodes()
    {
        Rule rule("from /shop[order, order] to /report");
        QCOMPARE(rule.after(rule.edit().addInequality(from(2), from(3))),
                 "from /shop[order as $order, order as $order2] where $order != $order2 to /report");
        QCOMPARE(rule.errors(), "");
    }

    void anAlternativeStaysOneCondition()
    {
        Rule rule("from /shop/owner = $o where $o != \"a\" and $o != $o to /report");
        rule.apply(rule.edit().setClause({Side::Source, 0}, "$o = \"c\" or $o = 4"));
        QCOMPARE(rule.items(Item::Kind::Clause).size(), 2U);
    }

    void randomEditsKeepTheTextWhole()
    {
        const auto seeds = static_cast<unsigned>(std::max(qEnvironmentVariableIntValue("ESPALIER_TEST_SEEDS"), 20));
        for (unsigned seed = 0; seed < seeds; ++seed) {
            std::mt19937 random(seed);
            Rule rule("from /shop/customer[name = $n, # one\n city] # two\n to /report/client/name = $n");
            for (int round = 0; round < 50; ++round) {
                const GraphChange change = anyEdit(rule, random);
                if (change.isRefused())
                    continue;
                rule.apply(change);
                QVERIFY2(rule.project().syntax().errors.empty(), rule.text().c_str());
                VERIFY_CONTAINS(rule.text().substr(rule.text().find("# one\n")), "# two\n");
                QVERIFY(!change.node || rule.picture().items.contains(sketch::idOf(*change.node)));
            }
        }
    }
};

ESPALIER_SUITE(RuleEditorTest);
#include "rule_editor_test.moc"
