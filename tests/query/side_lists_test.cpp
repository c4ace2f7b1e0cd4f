#include "base/text_tools.h"
#include "oracle/dice.h"
#include "oracle/seeds.h"
#include "query/asking.h"
#include "relational/database.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

namespace {

/// A document with lists side by side, and its whole tableau as a plain table.
class SideLists {
public:
    explicit SideLists(oracle::Dice& dice) : m_dice(dice)
    {
        m_table.executeScript("CREATE TABLE whole (aNode, a, v, yNode, y)");
        for (int group = dice.between(1, 3); group > 0; --group)
            addGroup();
        document += "</r>";
    }

    std::string document = "<!DOCTYPE r [<!ELEMENT r (g*)> <!ELEMENT g (a*, b*)> <!ELEMENT a (#PCDATA)> <!ELEMENT b "
                           "(y*)> <!ATTLIST b v CDATA #IMPLIED> <!ELEMENT y (#PCDATA)>]><r>";

    std::string answer(const std::string& query)
    {
        std::vector<std::string> rows;
        for (sql::Cursor row = m_table.prepare(query); row.step();) {
            std::vector<std::string> cells(row.columnCount());
            for (std::size_t i = 0; i < cells.size(); ++i)
                cells[i] = row.optionalText(i).value_or("");
            rows.push_back(joined(cells, ","));
        }
        return joined(rows, ";");
    }

private:
    /// Writes up to four, and returns their cells.
    std::vector<std::string> leaves(const std::string& name)
    {
        std::vector<std::string> cells;
        for (int count = m_dice.between(0, 4); count > 0; --count) {
            const std::string value = std::to_string(m_dice.between(1, 4));
            document += '<' + name + '>' + value + "</" + name + '>';
            cells.push_back(std::to_string(++m_nodes) + ", " + value);
        }
        return cells.empty() ? std::vector<std::string>{"NULL, NULL"} : cells;
    }

    void addGroup()
    {
        document += "<g>";
        const std::vector<std::string> left = leaves("a");
        std::vector<std::string> right;
        for (int count = m_dice.between(0, 4); count > 0; --count) {
            const std::string v = m_dice.percent(75) ? std::to_string(m_dice.between(1, 4)) : "NULL";
            document += v == "NULL" ? "<b>" : "<b v=\"" + v + "\">";
            for (const std::string& y : leaves("y"))
                right.push_back(v + ", " + y);
            document += "</b>";
        }
        document += "</g>";
        if (right.empty())
            right = {"NULL, NULL, NULL"};
        for (const std::string& one : left) {
            for (const std::string& other : right)
                m_table.executeScript("INSERT INTO whole VALUES (" + one + ", " + other + ')');
        }
    }

    oracle::Dice& m_dice;
    sql::Database m_table;
    int m_nodes = 0;
};

std::string sortedRows(const std::string& rows)
{
    const std::vector<std::string_view> parts = split(rows, ';');
    std::vector<std::string> all(parts.begin(), parts.end());
    std::ranges::sort(all);
    return joined(all, ";");
}

/// Queries that need no product of lists which stand side by side.
class SideListsTest : public QObject {
    Q_OBJECT

    const std::vector<std::string> m_conditions{"v > 2",          "y = 3",     "y is null or y = 1",
                                                "a > 2 or v > 3", "v is null", "a < 4 and y > 1",
                                                "v = y",          "a = y",     "v > 1 and y < 3"};

private slots:
    void filtersByAnotherList()
    {
        for (const unsigned seed : oracle::seeds(25)) {
            oracle::Dice dice(seed);
            SideLists lists(dice);
            Asked asked(lists.document);
            for (const std::string& condition : m_conditions) {
                QCOMPARE(condition + ": " + asked("select a from HICT where " + condition),
                         condition + ": " +
                             lists.answer("SELECT a FROM whole WHERE aNode IS NOT NULL AND (" + condition +
                                          ") GROUP BY aNode ORDER BY aNode"));
            }
        }
    }

    void totalsAnotherList()
    {
        TranslationJudge judge;
        for (const unsigned seed : oracle::seeds(25)) {
            oracle::Dice dice(seed);
            SideLists lists(dice);
            Asked asked(lists.document);
            for (const std::string& condition :
                 {std::string("1 = 1"), dice.pick(m_conditions), dice.pick(m_conditions)}) {
                const std::string totals = "a, count(y), sum(y), min(y), max(y), round(avg(y) * 1000)";
                const std::string query = "select " + totals + " from HICT where " + condition + " group by a";
                QCOMPARE(condition + ": " + sortedRows(asked(query)),
                         condition + ": " +
                             sortedRows(lists.answer(
                                 "SELECT a, count(y), sum(y), min(y), max(y), CAST(round(avg(y) * 1000) AS INTEGER) "
                                 "FROM (SELECT a, y FROM whole WHERE coalesce(a, y) IS NOT NULL AND (" +
                                 condition + ") GROUP BY a, yNode) GROUP BY a")));
                if (seed <= 3)
                    judge.add(lists.document, asked, query);
            }
        }
        QCOMPARE(judge.disagreement(), "");
    }

    void aLimitKeepsTheFirstRows()
    {
        for (const unsigned seed : oracle::seeds(40)) {
            oracle::Dice dice(seed);
            const SideLists lists(dice);
            Asked asked(lists.document);
            const std::string query =
                dice.pick<std::string>(
                    {"select a, v from HICT", "select a, b-pos, y from HICT", "select a, y from HICT"}) +
                dice.pick<std::string>({"", " where a > 1", " where v > 1 or a = 2"}) +
                dice.pick<std::string>({"", " order by a desc", " order by 2 desc, a", " order by a, 2"});
            const std::string whole = asked(query);
            const std::vector<std::string_view> rows = split(whole, ';');
            const std::size_t offset = std::min(dice.below(3), rows.size());
            const std::size_t limit = 1 + dice.below(3);
            const auto first = rows.begin() + static_cast<std::ptrdiff_t>(offset);
            const std::vector<std::string> kept(
                first, first + static_cast<std::ptrdiff_t>(std::min(limit, rows.size() - offset)));
            QCOMPARE(query + asked(query + " limit " + std::to_string(limit) + " offset " + std::to_string(offset)),
                     query + joined(kept, ";"));
        }
    }

    /// The products would have 400 million rows.
    void takesLongLists()
    {
        std::string document = "<!DOCTYPE r [<!ELEMENT r (a*, b*)> <!ELEMENT a (#PCDATA)> <!ELEMENT b (#PCDATA)>]><r>";
        for (const std::string name : {"a", "b"}) {
            for (int i = 0; i < 20'000; ++i)
                document += '<' + name + '>' + std::to_string(i) + "</" + name + '>';
        }
        Asked asked(document + "</r>");
        QCOMPARE(asked("select count(a) from HICT where b > 3"), "20000");
        QCOMPARE(asked("select a, b from HICT order by a desc limit 2"), "19999,0;19999,1");
        QCOMPARE(asked("select a, count(b), max(b) from HICT group by a limit 1"), "0,20000,19999");
    }
};

} // namespace

ESPALIER_SUITE(SideListsTest);
#include "side_lists_test.moc"
