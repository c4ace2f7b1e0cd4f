#include "base/text_tools.h"
#include "oracle/dice.h"
#include "oracle/seeds.h"
#include "query/asking.h"
#include "relational/database.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;
using oracle::Dice;

namespace {

/// The same text in both languages, but that "TABLE" is HICT in one and a plain table in the other.
class PlainQuestioner {
public:
    explicit PlainQuestioner(Dice& dice) : m_dice(dice) {}

    std::string ask()
    {
        std::string query = select();
        while (m_dice.percent(25))
            query += (m_dice.percent(50) ? " union " : " union all ") + select();
        return query;
    }

private:
    using Aliases = std::vector<std::string>;

    std::string alias() { return 't' + std::to_string(++m_aliasCount); }
    std::string column(const Aliases& aliases)
    {
        return m_dice.pick(aliases) + m_dice.pick<std::string>({".a", ".b", ".id"});
    }

    std::string comparison(const Aliases& left, const Aliases& right)
    {
        const std::string first = column(left);
        if (m_dice.percent(15))
            return first + (m_dice.percent(50) ? " is null" : " is not null");
        const auto sign = m_dice.pick<std::string>({" = ", " = ", " = ", " <> ", " < "});
        return first + sign + (m_dice.percent(25) ? '\'' + std::to_string(m_dice.below(4)) + '\'' : column(right));
    }

    std::string subquery(const Aliases& outer, int depth)
    {
        const std::string own = alias();
        Aliases all = outer;
        all.push_back(own);
        const std::string sought = column(outer);
        const std::string given = column({own});
        const std::string from = " from TABLE " + own + " where " + own + ".id is not null and ";
        if (m_dice.percent(20)) {
            const std::string tie = column({own});
            const auto total = m_dice.pick<std::string>({"count(%1) || ''", "min(%1)", "max(%1)"});
            return sought + " = (select " + text(total, given).str() + from + tie + " = " + column(outer) + ')';
        }
        const std::string rest =
            from + (m_dice.percent(70) ? condition({own}, all, depth - 1) : comparison({own}, {own})) + ')';
        // The identifier keeps a row whose value is NULL.
        const std::string value = text("case when %1.id is not null then %2 end", own, given).str();
        return m_dice.percent(50) ? "exists (select 1" + rest : sought + " in (select " + value + rest;
    }

    std::string condition(const Aliases& left, const Aliases& all, int depth)
    {
        switch (depth > 0 ? m_dice.below(6) : 0) {
        case 0: return comparison(left, all);
        case 1: return "not (" + condition(left, all, depth) + ')';
        case 2: {
            const std::string first = condition(left, all, depth - 1);
            const std::string sign = m_dice.percent(50) ? " or " : " and ";
            return '(' + first + sign + condition(left, all, depth - 1) + ')';
        }
        default: return subquery(all, depth);
        }
    }

    std::string select()
    {
        Aliases aliases{alias()};
        std::string from = " from TABLE " + aliases.front();
        while (aliases.size() < 3 && m_dice.percent(55)) {
            aliases.push_back(alias());
            from += (m_dice.percent(75) ? " left join TABLE " : " join TABLE ") + aliases.back() + " on ";
            from += condition({aliases.back()}, aliases, m_dice.between(0, 1));
        }
        std::vector<std::string> identifiers;
        for (const std::string& each : aliases)
            identifiers.push_back("coalesce(" + each + ".id, '-')");
        const std::string shown = column(aliases);
        return "select " + joined(identifiers, " || ") + ", " + shown + from +
               (m_dice.percent(70) ? " where " + condition(aliases, aliases, 2) : "");
    }

    Dice& m_dice;
    int m_aliasCount = 0;
};

std::string onTable(const std::string& query, const QString& table)
{
    return QString::fromStdString(query).replace("TABLE", table).toStdString();
}

std::string inOrder(const std::string& rows)
{
    QStringList lines = QString::fromStdString(rows).split(';', Qt::SkipEmptyParts);
    lines.sort();
    return lines.join(';').toStdString();
}

/// On a document that is one table, HICT is that table.
class PlainSqlTest : public QObject {
    Q_OBJECT

private slots:
    void joinsUnionsAndSubqueriesAreThoseOfSqlite()
    {
        TranslationJudge judge;
        int answered = 0;
        for (const unsigned seed : oracle::seeds(25)) {
            Dice dice(seed);
            sql::Database plain;
            plain.executeScript("CREATE TABLE t (id TEXT, a TEXT, b TEXT)");
            std::string document = "<!DOCTYPE r [<!ELEMENT r (t*)><!ELEMENT t (b?)><!ELEMENT b (#PCDATA)>"
                                   "<!ATTLIST t id CDATA #REQUIRED a CDATA #IMPLIED>]><r>";
            for (int id = 0; id < 5; ++id) {
                const auto value = [&] {
                    return dice.percent(25) ? std::nullopt : std::optional(std::to_string(dice.below(4)));
                };
                const std::optional<std::string> a = value();
                const std::optional<std::string> b = value();
                plain.prepare("INSERT INTO t VALUES (?, ?, ?)").with(id, a, b).step();
                document +=
                    text("<t id='%1'%2>%3</t>", id, a ? " a='" + *a + '\'' : "", b ? "<b>" + *b + "</b>" : "").str();
            }
            document += "</r>";
            Asked asked(document);
            for (int round = 0; round < 6; ++round) {
                const std::string pattern = PlainQuestioner(dice).ask();
                const std::string query = onTable(pattern, "HICT");
                std::string expected;
                for (sql::Cursor row = plain.prepare(onTable(pattern, "t")); row.step();)
                    expected += text("%1,%2;", row.text(0), row.text(1)).str();
                const std::string failure = asked.failure(query);
                QVERIFY2(failure == "no failure", (failure + query).c_str());
                const std::string got = inOrder(asked(query));
                QVERIFY2(got == inOrder(expected),
                         text("%1\ngot  %2\nwant %3\n%4", query, got, inOrder(expected), document).str().c_str());
                answered += got.empty() ? 0 : 1;
                judge.add(document, asked, query);
            }
        }
        QVERIFY(answered > 0);
        const std::string disagreement = judge.disagreement();
        QVERIFY2(disagreement.empty(), disagreement.c_str());
    }
};

} // namespace

ESPALIER_SUITE(PlainSqlTest);
#include "plain_sql_test.moc"
