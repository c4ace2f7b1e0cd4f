#include "oracle/random_scenario.h"
#include "oracle/seeds.h"
#include "oracle/trial.h"
#include "project/session.h"
#include "project/setting.h"
#include "support/suite.h"

#include <QFile>
#include <QRegularExpression>

using namespace espalier;
using namespace espalier::test;

/// `query … on source`.
class SourceQueriesTest : public QObject {
    Q_OBJECT

    static constexpr auto oneValue = "<!ELEMENT r (#PCDATA)>";

    [[nodiscard]] std::string answered(const std::string& body, std::string_view document = Setting::shop) const
    {
        return answersOf(m_setting.project(oneValue, "query q on source { " + body + " }", document), "q");
    }

    Setting m_setting;

private slots:
    void selectDistinctRowsInOrder()
    {
        QCOMPARE(answered("select $n from //client/name = $n"), "Ash;Elm");
        QCOMPARE(answered("select $i, $n from /shop[client[@id = $c, name = $n], order[@client = $c, item = $i]]"),
                 "hoe,Ash;spade,Elm;twine,Ash");
        QCOMPARE(answered("select $t, $n from //client[name = $n, town? = $t]"), "Bath,Ash;York,Ash;,Elm");
        QCOMPARE(answered("select $c from /shop/order as $o [@client = $c] where count($o/item) > 1"), "c1");
        QCOMPARE(answered("select $c from //client as $c [not(town)]"), "Elm");
        QCOMPARE(answered("select $n from //name = $n where $n = \"Oak\""), "");
        QCOMPARE(answered("select $r from //rate = $r", Setting::stock), "7;19");
    }

    /// The first is Example 6.2 of the paper, on another schema.
    void buildTrees()
    {
        QCOMPARE(answered("build r[for /shop/order[@client = $c]/item = $i return sale[to = $c, of = $i]]"),
                 "<r><sale><to>c1</to><of>hoe</of></sale><sale><to>c1</to><of>twine</of></sale>"
                 "<sale><to>c2</to><of>spade</of></sale></r>");
        QCOMPARE(answered("build r[@all = count(//item), for //name = $n return p[@n = $n, "
                          "for //client[name = $n, town = $t] return t = upper-case($t)]]"),
                 R"(<r all="3"><p n="Ash"><t>BATH</t><t>YORK</t></p><p n="Elm"/></r>)");
        QCOMPARE(
            answered("build r[for //order as $o return o[@sum = sum($o/item/@price), for $o/item = $i return i = $i]]"),
            R"(<r><o sum="0.3"><i>hoe</i><i>twine</i></o><o sum="10"><i>spade</i></o></r>)");
    }

    void stopAtWhatTheyCannotRead()
    {
        VERIFY_CONTAINS(answered("select $n from //name = $n where $n > 1"), "exit 5");
        VERIFY_CONTAINS(answered("build r[n = /shop/client/name]"), "string-join");
        VERIFY_CONTAINS(answered("select $n from /r = $n"), "exit 1");
    }

    void needNeitherASolutionNorATarget()
    {
        const std::string query = "query q on source { select $n from //name = $n }";
        const Project clashing = m_setting.project(oneValue, "rule a { from //name = $n to /r = $n }\n" + query);
        VERIFY_CONTAINS(outcomeOf(clashing), "exit 3");
        QCOMPARE(answersOf(clashing, "q"), "Ash;Elm");
        Session session;
        VERIFY_CONTAINS(failureOf([&] { session.solve(clashing); }), "exit 3");
        QCOMPARE(flattened(session.answer("q")), "Ash;Elm");

        const Project alone =
            Project::open(m_setting.scratch.write("alone.esp", "espalier 1\nsource \"shop.xml\"\n" + query));
        QCOMPARE(answersOf(alone, "q"), "Ash;Elm");
    }

    void showHowTheyAreAnswered()
    {
        Session session;
        session.aimAtSource(m_setting.project(oneValue, "query q on source { select $i from /shop/order/item = $i }"));
        const SqlTranslation translation = session.translate("q");
        VERIFY_CONTAINS(translation.joins.text, "item(parent: order, text: i)");
        QCOMPARE(translation.parts.size(), 1U);
        const SqlTranslation::Mark& mark = translation.sql.marks.at(0);
        QCOMPARE(translation.sql.text.substr(mark.offset, mark.length), "item.text");
        const std::vector<SqlStep> steps = session.steps("q");
        QCOMPARE(steps.back().rows, 3U);
        VERIFY_CONTAINS(flattened(session.rowsOfStep("q", steps.size() - 1, 0, 1)), "hoe");
    }

    /// Requirement 3: a pattern has the answers on the source's tables that the oracle holds a `from distinct` to.
    void matchWhatARuleMatches()
    {
        int compared = 0;
        for (const unsigned seed : oracle::seeds(60)) {
            oracle::Dice dice(seed);
            const oracle::Trial trial(oracle::randomListing(dice, false));
            QFile file(trial.project().file());
            QVERIFY(file.open(QIODevice::ReadOnly));
            const QString text = file.readAll();
            const QRegularExpressionMatch rule =
                QRegularExpression(R"(rule \S+ \{\s*from (?:distinct )?([^\n]*)\n)").match(text);
            const QRegularExpressionMatch variable = QRegularExpression(R"(= (\$\w+))").match(rule.captured(1));
            if (!variable.hasMatch())
                continue;
            const QString source = text.left(text.indexOf("\ntarget"));
            const std::filesystem::path folder = trial.project().file().parent_path();
            const Project both = Project::fromText(
                (source + "\ntarget \"%1\"\ndocument \"document.xml\"\n"
                          "rule a { from distinct %2 to /r/v = %3 }\n"
                          "query q on source { select %3 from %2 }\nquery s { select $v from /r/v = $v }")
                    .arg(m_setting.scratch.write("list.dtd", "<!ELEMENT r (v*)> <!ELEMENT v (#PCDATA)>").c_str(),
                         rule.captured(1), variable.captured(1))
                    .toStdString(),
                folder / "both.esp");
            Rows ofSource;
            if (failureOf([&] { ofSource = answer(both, "q"); }) != "no failure")
                continue;
            std::erase_if(ofSource.rows, [](const auto& row) { return row.front().kind == Cell::Kind::Missing; });
            QCOMPARE(flattened(ofSource), answersOf(both, "s"));
            compared += ofSource.rows.empty() ? 0 : 1;
        }
        QVERIFY(compared > 15);
    }
};

ESPALIER_SUITE(SourceQueriesTest);
#include "source_queries_test.moc"
