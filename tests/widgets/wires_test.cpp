#include "support/suite.h"
#include "widgets/canvas/gutter.h"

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
