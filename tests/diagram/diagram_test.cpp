#include "diagram/printers.h"

#include "base/handle.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <QRectF>
#include <QXmlStreamReader>

#include <gvc.h>

#include <random>

using namespace espalier;
using namespace espalier::diagram;

namespace {

/// The texts that an SVG picture shows, or else what is wrong with it.
QStringList textsOf(const QByteArray& svg)
{
    QStringList texts;
    QXmlStreamReader reader(svg);
    while (!reader.atEnd()) {
        if (reader.readNext() == QXmlStreamReader::StartElement && reader.name() == u"text")
            texts << reader.readElementText();
    }
    texts.sort();
    return reader.hasError() ? QStringList(reader.errorString()) : texts;
}

QByteArray drawnByGraphviz(const std::string& dot)
{
    const test::Scratch folder;
    const Handle<GVC_t, gvFreeContext> context(gvContext());
    const Handle<Agraph_t, agclose> graph(agmemread(dot.c_str()));
    if (!graph || gvLayout(context.get(), graph.get(), "dot") != 0)
        return {};
    gvRenderFilename(context.get(), graph.get(), "svg", folder.path("picture.svg").c_str());
    gvFreeLayout(context.get(), graph.get());
    return QByteArray::fromStdString(folder.read("picture.svg"));
}

QRectF toRect(const Rect& box)
{
    return {box.x, box.y, box.width, box.height};
}

bool touches(Point point, const Rect& box)
{
    return toRect(box).adjusted(-3, -3, 3, 3).contains(point.x, point.y);
}

Diagram randomDiagram(unsigned seed, std::size_t nodes, std::size_t edges)
{
    std::mt19937 random(seed);
    Diagram diagram{.panels = {{"one", static_cast<Direction>(seed % 3)}, {"two", Direction::Left, true}}};
    std::vector<std::string> ids;
    for (std::size_t index = 0; index < nodes; ++index) {
        Node node{.id = ids.emplace_back(std::to_string(index)), .title = std::string(1 + random() % 12, 'n')};
        node.panel = random() % 5 == 0 ? 1 : 0;
        for (auto rows = random() % 2 * (random() % 4); rows > 0; --rows)
            node.rows.push_back({"row", "text", ids.emplace_back(node.id + '.' + std::to_string(rows))});
        diagram.nodes.push_back(node);
    }
    while (diagram.edges.size() < edges) {
        diagram.edges.push_back({.from = ids[random() % ids.size()],
                                 .to = ids[random() % ids.size()],
                                 .label = random() % 3 == 0 ? "label" : "",
                                 .role = random() % 5 == 0 ? Edge::Role::Across : Edge::Role::Down});
    }
    return diagram;
}

void verifyLayout(const Diagram& diagram)
{
    const Layout layout = layOut(diagram);
    std::map<std::string, Rect> boxes;
    for (const PlacedNode& placed : layout.nodes) {
        QVERIFY(QRectF(0, 0, layout.width, layout.height).contains(toRect(placed.box)));
        for (const auto& [id, other] : boxes)
            QVERIFY(!toRect(other).intersects(toRect(placed.box)));
        for (const Caption& caption : placed.captions)
            QVERIFY(toRect(placed.box).adjusted(0, 0, 0, 1.5).contains(toRect(caption.box)));
        boxes[placed.node.id] = placed.box;
    }
    QCOMPARE(layout.edges.size(), diagram.edges.size());
    for (const PlacedEdge& placed : layout.edges) {
        const auto boxOf = [&](const std::string& id) { return boxes.at(id.substr(0, id.find('.'))); };
        QCOMPARE(placed.curve.size() % 3, 1U);
        QVERIFY(touches(placed.curve.front(), boxOf(placed.edge.from)));
        QVERIFY(touches(placed.arrow.at(0), boxOf(placed.edge.to)));
    }
}

} // namespace

class DiagramTest : public QObject {
    Q_OBJECT

private slots:
    void textStaysText()
    {
        const QStringList texts{"\"]; x [label=\"", "&lt; & é 字", "<b>bold</b>", R"(a\N\l\)", "{a|b}"};
        const auto at = [&](int index) { return texts[index].toStdString(); };
        const Diagram diagram{.title = at(0),
                              .nodes = {{.id = at(0), .title = at(0), .rows = {{at(1)}}}, {.id = "b", .title = at(2)}},
                              .edges = {{at(0), "b", at(3)}},
                              .panels = {{at(4)}}};
        QCOMPARE(textsOf(QByteArray::fromStdString(toSvg(layOut(diagram)))), texts);
        QCOMPARE(textsOf(drawnByGraphviz(toDot(diagram))), texts);
    }

    void showsOnlyWhatXmlCanHold()
    {
        const Diagram diagram{.nodes = {{"a", "one\ntwo\x01"}, {"b", "bad\xff"}, {"c", std::string(99, 'x')}}};
        QCOMPARE(textsOf(QByteArray::fromStdString(toSvg(layOut(diagram)))),
                 QStringList({"bad…", "one two ", QString(60, 'x') + "…"}));
    }

    void childrenKeepTheirOrder()
    {
        for (const Direction direction : {Direction::Right, Direction::Left}) {
            const Layout layout = layOut({.nodes = {{"r"}, {"a"}, {"b"}, {"c"}},
                                          .edges = {{"r", "a"}, {"r", "b"}, {"r", "c"}, {"r", "unknown"}},
                                          .panels = {{"", direction}}});
            QCOMPARE(layout.edges.size(), 3U);
            QCOMPARE(layout.nodes[0].box.x < layout.nodes[1].box.x, direction == Direction::Right);
            QVERIFY(layout.nodes[1].box.y < layout.nodes[2].box.y && layout.nodes[2].box.y < layout.nodes[3].box.y);
        }
    }

    void anEdgeLeavesFromItsRow()
    {
        const Layout layout = layOut(
            {.nodes = {{.id = "t", .rows = {{"x", "", "x"}, {"y", "", "y"}, {"z"}}}, {"u"}}, .edges = {{"y", "u"}}});
        QVERIFY(touches(layout.edges.at(0).curve.front(), layout.nodes[0].bands[2]));
    }

    void boxesNeverOverlapAndEdgesReachThem()
    {
        const auto seeds = static_cast<unsigned>(std::max(qEnvironmentVariableIntValue("ESPALIER_TEST_SEEDS"), 60));
        verifyLayout({});
        for (unsigned seed = 0; seed < seeds && !QTest::currentTestFailed(); ++seed)
            verifyLayout(randomDiagram(seed, 1 + seed % 30, seed % 50));
    }

    void aDenseGraphIsLaidOutToo() { verifyLayout(randomDiagram(1, 400, 4000)); }
};

ESPALIER_SUITE(DiagramTest);
#include "diagram_test.moc"
