#include "oracle/seeds.h"
#include "project/stored_copy.h"
#include "relational/database.h"
#include "relational/sql_printer.h"
#include "storage/random_case.h"
#include "storage/storing.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::oracle;
using namespace espalier::test;

namespace {

struct TreePlace {
    Node* node = nullptr;
    Node* parent = nullptr;
};

/// In document order.
void listElements(Node& node, Node* parent, std::vector<TreePlace>& places)
{
    places.push_back({&node, parent});
    for (Node& child : node.children) {
        if (child.isElement())
            listElements(child, &node, places);
    }
}

std::vector<TreePlace> elementsOf(Node& root)
{
    std::vector<TreePlace> places;
    listElements(root, nullptr, places);
    return places;
}

/// Changes the tree and the copy alike. Returns "no failure" if the copy took the change.
std::string changeBoth(RandomCase& sample, Node& tree, StoredCopy& copy)
{
    Dice& dice = sample.dice;
    const std::vector<TreePlace> places = elementsOf(tree);
    const std::size_t index = dice.below(places.size());
    const TreePlace place = places[index];
    const CopyContents::Element stored = copy.contents()->elements.at(index);
    const auto own = [&] { return place.parent->children.begin() + (place.node - place.parent->children.data()); };
    if (place.parent && dice.percent(40)) {
        place.parent->children.erase(own());
        return failureOf([&] { copy.remove(stored); });
    }

    using Where = StoredCopy::Where;
    const Where where =
        !place.parent || dice.percent(30) ? Where::Inside : dice.pick<Where>({Where::Before, Where::After});
    Node& parent = where == Where::Inside ? *place.node : *place.parent;
    Node other = sample.anotherDocument();
    std::vector<TreePlace> donors = elementsOf(other);
    dice.shuffle(donors);
    const Names fitting = sample.grammar[parent.name].model.names();
    const auto donor =
        std::ranges::find_if(donors, [&](TreePlace each) { return std::ranges::count(fitting, each.node->name) > 0; });
    Node added = *(donor != donors.end() && dice.percent(90) ? donor : donors.begin())->node;
    if (!added.children.empty() && dice.percent(15))
        added.children.erase(added.children.begin() + dice.between(0, static_cast<int>(added.children.size()) - 1));
    parent.children.insert(where == Where::Inside ? parent.children.end() : own() + (where == Where::After ? 1 : 0),
                           added);
    return failureOf([&] { copy.insert(stored, where, toXml(added)); });
}

/// Shredding turns the CHECKs off, and a connection that only reads ignores them.
bool meetsItsChecks(const Stored& stored)
{
    sql::Database database(stored.file(), sql::Database::Access::Write, "stored.db");
    sql::Cursor verdict = database.prepare("PRAGMA integrity_check");
    return verdict.step() && verdict.text(0) == "ok" && !database.prepare("PRAGMA foreign_key_check").step();
}

/// A change of one row, made with no knowledge of the scheme.
std::string randomStatement(Dice& dice, const Stored& stored)
{
    const auto anyOf = [&](const std::string& query) {
        const QStringList lines = QString::fromStdString(stored.query(query)).split('\n');
        return lines[static_cast<qsizetype>(dice.below(static_cast<std::size_t>(lines.size())))].toStdString();
    };
    const std::string name = anyOf("SELECT name FROM sqlite_schema WHERE type = 'table' AND name <> 'transition' AND "
                                   "name NOT GLOB 'espalier_*' AND name NOT GLOB 'sqlite_*'");
    const std::string table = sql::identifier(name);
    const std::string columns = "SELECT format('\"%w\"', name) FROM pragma_table_info('" + name + "')";
    const std::string key = anyOf(columns + " WHERE pk = 1");
    const std::string column = anyOf(columns);
    const std::string some = anyOf("SELECT " + key + " FROM " + table);
    const std::string where = " WHERE " + key + " = " + (some.empty() ? "0" : some);
    const std::string seen = anyOf("SELECT quote(" + column + ") FROM " + table);
    const auto value =
        dice.pick<std::string>({"NULL", "'x'", std::to_string(dice.below(20)), seen.empty() ? "1" : seen});
    if (dice.percent(25))
        return "DELETE FROM " + table + where;
    const auto policy = dice.pick<std::string>({"", " OR REPLACE", " OR IGNORE"});
    if (dice.percent(65))
        return "UPDATE" + policy + ' ' + table + " SET " + column + " = " + value + where;
    std::string outputs = stored.query("SELECT group_concat(iif(name = 'node', 'NULL', format('\"%w\"', name))) "
                                       "FROM pragma_table_info('" +
                                       name + "')");
    if (const std::size_t at = outputs.find(column); at != std::string::npos)
        outputs.replace(at, column.size(), value);
    return "INSERT" + policy + " INTO " + table + " SELECT " + outputs + " FROM " + table + where;
}

} // namespace

class RandomChangesTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase_data()
    {
        QTest::addColumn<int>("scheme");
        QTest::newRow("edge") << static_cast<int>(Scheme::Edge);
        QTest::newRow("lilo") << static_cast<int>(Scheme::Lilo);
    }

    void anEditIsAcceptedExactlyIfTheResultIsValid()
    {
        QFETCH_GLOBAL(int, scheme);
        std::array<int, 2> verdicts{};
        for (const unsigned seed : seeds(18)) {
            RandomCase sample(seed);
            StoredCopy copy(sample.project(), static_cast<Scheme>(scheme));
            for (int round = 0; round < 12; ++round) {
                Node changed = sample.document;
                const std::string failure = changeBoth(sample, changed, copy);
                const std::string report =
                    sample.report + "from " + sample.xml() + "\nto " + toXml(changed) + '\n' + failure;
                const bool isAccepted = failure == "no failure";
                QVERIFY2(isAccepted == isValid(changed, sample.grammar), report.c_str());
                ++verdicts.at(isAccepted ? 1 : 0);
                if (isAccepted)
                    sample.document = changed;
                for (const Diagnostic& problem : copy.contents()->problems)
                    QFAIL((report + describe(problem)).c_str());
                QVERIFY2(eventsOf(copy.contents()->xml) == eventsOf(sample.xml()),
                         (report + copy.contents()->xml).c_str());
            }
        }
        QVERIFY(verdicts[0] > 0 && verdicts[1] > 0);
    }

    /// Publishing a changed file validates it, so it would fail if the constraints had let something through.
    void whatSqlCanCommitIsValid()
    {
        QFETCH_GLOBAL(int, scheme);
        int accepted = 0;
        for (const unsigned seed : seeds(9)) {
            RandomCase sample(seed);
            const Stored stored(sample.xml(), sample.schemaName(), sample.grammar.text(), static_cast<Scheme>(scheme));
            QVERIFY2(meetsItsChecks(stored), sample.report.c_str());
            std::string report = sample.report;
            for (int round = 0; round < 12; ++round) {
                std::string statements = randomStatement(sample.dice, stored);
                while (sample.dice.percent(25))
                    statements += "; " + randomStatement(sample.dice, stored);
                const std::string verdict = stored.verdictOn(statements);
                QVERIFY2(verdict.find("syntax error") == std::string::npos, statements.c_str());
                if (verdict != "accepted")
                    continue;
                ++accepted;
                report += statements + '\n';
                const std::string failure = failureOf([&] { report += stored.published(); });
                QVERIFY2(failure == "no failure", (report + failure).c_str());
            }
        }
        QVERIFY(accepted > 0);
    }
};

ESPALIER_SUITE(RandomChangesTest);
#include "random_changes_test.moc"
