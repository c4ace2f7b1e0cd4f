#include "support/suite.h"
#include "widgets/canvas/gutter.h"

#include <QSignalSpy>
#include <QStandardItemModel>

using namespace espalier::widgets;

namespace {

constexpr int fieldCount = 200;

/// Two trees of one record each, with a line between each pair of its fields.
struct Canvas {
    Canvas()
    {
        auto* record = new QStandardItem("record");
        model.appendRow(record);
        std::vector<Link> links;
        for (int i = 0; i < fieldCount; ++i) {
            record->appendRow(new QStandardItem(QString::number(i)));
            const QModelIndex field = record->child(i)->index();
            links.push_back({.lines = {{{Side::Source, field}, {Side::Target, field}}}});
        }
        for (NodeTree* tree : {&source, &target}) {
            tree->setModel(&model);
            tree->resize(200, 300);
            tree->expandAll();
            tree->show();
        }
        gutter.resize(150, 300);
        gutter.setLinks(std::move(links));
    }

    QStandardItemModel model;
    NodeTree source{Side::Source};
    NodeTree target{Side::Target};
    Gutter gutter{source, target};
};

class WiresTest : public QObject {
    Q_OBJECT

private slots:
    void drawsOnlyTheLinesInSight()
    {
        const Canvas canvas;
        const std::vector<Wire> wires = canvas.gutter.wires();
        QVERIFY(wires.size() > 5 && wires.size() < 25);
        for (const Wire& wire : wires) {
            QVERIFY(!wire.isStub);
            QCOMPARE(wireAt(wires, wire.path.pointAtPercent(0.5)), &wire);
        }
    }

    void pointsTheWayToAnEndThatIsScrolledOff()
    {
        Canvas canvas;
        canvas.target.scrollToBottom();
        const std::vector<Wire> wires = canvas.gutter.wires();
        QVERIFY(wires.size() > 10);
        for (const Wire& wire : wires) {
            QVERIFY(wire.isStub);
            const bool pointsUp = wire.path.currentPosition().y() < wire.path.elementAt(0).y;
            QCOMPARE(pointsUp, wire.from.side == Side::Source); // Its target is above.
        }
    }

    void runsWiresThroughTheBoxesOfTheirRow()
    {
        Canvas canvas;
        std::vector<Link> links = canvas.gutter.links();
        links[2].box = Link::Box{links[2].lines.front().second, "total", "sum"};
        links[3].lines.front().second = links[2].lines.front().second;
        links[3].box = Link::Box{links[2].lines.front().second, "filter", "a condition that is far too long to show"};
        canvas.gutter.setLinks(links);
        const std::vector<PlacedBox> boxes = canvas.gutter.boxes();
        QCOMPARE(boxes.size(), 2U);
        QVERIFY(boxes[1].frame.left() > 0 && boxes[1].frame.right() < boxes[0].frame.left());
        const std::vector<Wire> wires = canvas.gutter.wires();
        QCOMPARE(wires[3].path.currentPosition().x() - wires[3].underBoxes, boxes[1].frame.left());

        QSignalSpy activated(&canvas.gutter, &Gutter::activated);
        QTest::mouseClick(&canvas.gutter, Qt::LeftButton, {}, boxes[1].frame.center().toPoint());
        QCOMPARE(activated.size(), 1);
        QCOMPARE(canvas.gutter.selected(), 3U);
        canvas.target.collapseAll();
        QVERIFY(canvas.gutter.boxes().empty());
    }

    void bundlesTheLinesOfFoldedBranches()
    {
        Canvas canvas;
        canvas.source.collapseAll();
        canvas.target.collapseAll();
        const std::vector<Wire> wires = canvas.gutter.wires();
        QCOMPARE(wires.size(), 1U);
        QCOMPARE(wires.front().links.size(), std::size_t{fieldCount});
    }
};

} // namespace

ESPALIER_SUITE(WiresTest);
#include "wires_test.moc"
