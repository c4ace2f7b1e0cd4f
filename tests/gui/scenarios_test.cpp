#include "gui/project/open_project.h"
#include "language/parser.h"
#include "support/gui/workbench.h"
#include "support/suite.h"
#include "widgets/canvas/gutter.h"

#include <QComboBox>
#include <QMenu>

#include <random>

using namespace espalier;
using namespace espalier::test;

namespace {

void openShop(Workbench& bench)
{
    bench.files().write("shop.xml", R"(<shop>
      <client id="1" name="Ash"/> <client id="2" name="Elm"/> <client id="3" name="Oak"/>
      <order client="2" item="spade" state="paid"/>
      <order client="1" item="rake" state="open"/>
      <order client="1" item="hoe" state="paid"/>
      <order client="2" item="twine" state="paid"/>
    </shop>)");
    bench.files().write("accounts.dtd", "<!ELEMENT accounts (account*)> <!ELEMENT account (holder, purchase*)>"
                                        "<!ELEMENT holder (#PCDATA)> <!ELEMENT purchase (#PCDATA)>");
    bench.files().write("shop.esp", "espalier 1\nsource \"shop.xml\"\ntarget \"accounts.dtd\"\n");
    bench.open("shop.esp");
}

/// A client without orders keeps an account, as a parent does not depend on its children.
constexpr std::string_view paidByClient =
    "<accounts><account><holder>Ash</holder><purchase>hoe</purchase></account>"
    "<account><holder>Elm</holder><purchase>spade</purchase><purchase>twine</purchase></account>"
    "<account><holder>Oak</holder></account></accounts>";

/// Does what a careless user might: drags anywhere, picks any command, deletes any line.
class Monkey {
public:
    explicit Monkey(unsigned seed) : m_random(seed) {}

    void act()
    {
        switch (below(8)) {
        case 0: drag(anyNode("Source"), anyNode("Source")); break;
        case 1: drag(anyNode("Target"), anyNode("Target")); break;
        case 2:
        case 3: pickFromMenu(anyNode(below(2) == 0 ? "Source" : "Target")); break;
        case 4: changeALine(); break;
        default:
            drag(anyNode("Source"), anyNode("Target"));
            if (QApplication::activePopupWidget() != nullptr)
                press(below(2) == 0 ? "Return" : "Down Return");
        }
        // Any drop may ask a question, and a click on a line may hit a box and open its form.
        if (QApplication::activePopupWidget() != nullptr || QApplication::activeModalWidget() != nullptr)
            press("Esc");
    }

private:
    int below(qsizetype limit) { return static_cast<int>(m_random() % limit); }

    Spot anyNode(const QString& treeName)
    {
        auto& tree = shown<widgets::NodeTree>(treeName);
        QModelIndexList rows;
        for (QModelIndex row = tree.model()->index(0, 0); row.isValid(); row = tree.indexBelow(row))
            rows << row;
        return spotOf(tree, rows[below(rows.size())]);
    }

    void pickFromMenu(const Spot& node)
    {
        click(node, Qt::RightButton);
        while (auto* menu = qobject_cast<QMenu*>(&frontWindow())) {
            QList<QAction*> actions = menu->actions();
            actions.removeIf([](const QAction* each) {
                return each->isSeparator() || !each->isEnabled() || each->text().contains("Root");
            });
            click({menu, menu->actionGeometry(actions[below(actions.size())]).center()});
        }
        if (QApplication::activeModalWidget() != nullptr) {
            press("Ctrl+A");
            type(QStringList{"a \"b\" \\ } # é", "upper-case($name)", "$year + 1", "1990", "concat("}[below(5)]);
            press("Return");
        }
        press("Esc");
    }

    void changeALine()
    {
        auto& gutter = shown<widgets::Gutter>();
        const std::vector<widgets::Wire> wires = gutter.wires();
        if (wires.empty())
            return;
        const Spot line{&gutter, wires[below(std::ssize(wires))].path.pointAtPercent(0.7).toPoint()};
        click(line);
        if (QApplication::activeModalWidget() != nullptr)
            return;
        if (below(2) == 0)
            press("Del");
        else
            drag(line, anyNode("Target"));
    }

    std::mt19937 m_random;
};

class ScenariosTest : public QObject {
    Q_OBJECT

private slots:
    void joinsGroupsAndFiltersByMouseAlone()
    {
        Workbench bench;
        openShop(bench);
        drag(source("/shop/client/@id"), source("/shop/order/@client"));
        drag(source("/shop/client/@name"), target("/accounts/account/holder"));
        drag(source("/shop/order/@item"), target("/accounts/account/purchase"));
        chooseAt(target("/accounts/account/holder"), {"Group by This"});
        VERIFY_CONTAINS(bench.text(), "key /accounts/account (holder)");
        VERIFY_CONTAINS(bench.solution(), "<holder>Ash</holder><purchase>rake</purchase><purchase>hoe</purchase>");

        chooseAt(source("/shop/order/@state"), {"Filter…"});
        QCOMPARE(shown<QComboBox>("Value").currentText(), "paid");
        clickButton("OK");
        QCOMPARE(bench.solution(), std::string(paidByClient));
    }

    void joinsGroupsAndFiltersByKeyboardAlone()
    {
        Workbench bench;
        openShop(bench);
        const auto goTo = [](const QString& name) {
            press("Ctrl+F");
            type(name);
            press("Return");
        };
        goTo("@id");
        press("Return Tab");
        goTo("@client");
        press("Return");
        for (const auto& [from, to] : {std::pair("@name", "holder"), std::pair("@item", "purchase")}) {
            goTo(from);
            press("Return");
            goTo(to);
            press("Return");
        }
        goTo("@state");
        press("Shift+F10 F");
        type("paid\n");
        press("Tab Tab");
        goTo("holder");
        press("Shift+F10 G");
        VERIFY_CONTAINS(bench.text(), "key /accounts/account (holder)");
        QCOMPARE(bench.solution(), std::string(paidByClient));
    }

    void randomGesturesKeepTheTextParseableAndAllUndo_data()
    {
        QTest::addColumn<QString>("example");
        QTest::addColumn<unsigned>("seed");
        QTest::newRow("writers") << "writers" << 1U;
        QTest::newRow("invoices") << "invoices" << 2U;
        QTest::newRow("contacts") << "contacts" << 3U;
    }

    void randomGesturesKeepTheTextParseableAndAllUndo()
    {
        QFETCH(QString, example);
        QFETCH(unsigned, seed);
        Workbench bench;
        bench.openExample(example.toStdString());
        std::vector<std::string> texts{bench.text()};
        Monkey monkey(seed);
        for (int gesture = 0; gesture < 40; ++gesture) {
            monkey.act();
            QVERIFY2(language::parse(bench.text(), "random.esp").errors.empty(), bench.text().c_str());
            if (bench.project().undoStack().index() == std::ssize(texts))
                texts.push_back(bench.text());
            QCOMPARE(bench.text(), texts.back());
        }
        QVERIFY2(texts.size() > 8, "too few gestures had an effect for the test to mean much");

        for (auto earlier = std::next(texts.rbegin()); earlier != texts.rend(); ++earlier) {
            press("Ctrl+Z");
            QCOMPARE(bench.text(), *earlier);
        }
        QCOMPARE(bench.text(), bench.files().read(example.toStdString() + ".esp"));
        QVERIFY(!bench.project().isModified());
    }
};

} // namespace

ESPALIER_SUITE(ScenariosTest);
#include "scenarios_test.moc"
