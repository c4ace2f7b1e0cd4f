#include "base/text_tools.h"
#include "exchange/examples.h"
#include "project/explain.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

class TgdsTest : public QObject {
    Q_OBJECT

    static constexpr auto people = R"(<!ELEMENT r (p*)> <!ELEMENT p (n, t?, b*)> <!ATTLIST p k CDATA #IMPLIED>
        <!ELEMENT n (#PCDATA)> <!ELEMENT t (#PCDATA)> <!ELEMENT b (#PCDATA)>)";

    [[nodiscard]] std::string tgdOf(const std::string& body) const
    {
        return collapsed(explainTgds(m_setting.project(people, "rule a { " + body + " }")));
    }

    Setting m_setting;

private slots:
    void readAsThePapersDo()
    {
        QCOMPARE(tgdOf("from /shop/order[@client = $c, item = $i] to /r/p[n = $c, t = $x, b = $i]"),
                 "rule a, for each order, item shop(node: shop) ∧ order(node: order, parent: shop, client: c) "
                 "∧ item(node: item, parent: order, text: i) → ∃ x, r, p, b target$r(node: r) "
                 "∧ target$p(node: p, parent: r, n: c, t: x) ∧ target$b(node: b, parent: p, b: i)");
    }

    void markWhatIsOptionalOrAbsent()
    {
        const std::string optional = tgdOf("from //client[name = $n, town? = $t] to /r/p[n = $n, t = $t]");
        VERIFY_CONTAINS(optional, "client(node: client, name: n, town?: t)");
        VERIFY_CONTAINS(optional, "n: n, t?: t)");
        VERIFY_CONTAINS(tgdOf("from //order[@client = $c, item?[1] = $i] to /r/p[n = $c, b = $i]"),
                        "(item(node: item, parent: order, position: 1, text: i))?");
        VERIFY_CONTAINS(tgdOf("from //client[name = $n, not(town)] to /r/p/n = $n"),
                        "¬(client(node: client, town_node: town))");
    }

    void nestLoopsAndTotals()
    {
        const std::string nested =
            tgdOf("from /shop/order as $o to /r/p[n = sum($o/item/@price), for $o/item = $i return b = $i]");
        VERIFY_CONTAINS(nested, "n?: sum({");
        VERIFY_CONTAINS(nested, "parent: o, text: i) → ∃ b target$b(node: b, parent: p, b: i))");
    }

    /// Any two of these can give different solutions.
    void differWhereTheRulesDo()
    {
        std::map<std::string, std::string> bodies;
        for (const std::string from :
             {"/shop/client[name = $n, town = $t]", "/shop/client[name = $n, town? = $t]",
              "distinct /shop/client[name = $n, town = $t]", "/shop/client[1][name = $n, town = $t]",
              "/shop/client[last()][name = $n, town = $t]", "/shop/client[name = $n, @tags = $t]",
              "/shop/client[name = $n, @tags has $t]", "/shop/client[name = $n, town = $t, @tags]",
              "/shop/client[name = $n, town = $t, not(@tags)]", "/shop/client[name = $n] + client[town = $t]",
              "/shop/client[name = $n] ~ client[town = $t]", "/shop/client[name = $n, town = $t] order by $n",
              "/shop/client[name = $n, town = $t] order by $n descending",
              "/shop/client[name = $n, town = $t] where $n != $t", "/shop[client/name = $n, client/town = $t]"}) {
            for (const std::string to : {"p[n = $n, t = $t]", "p[n = $n, b = $t]", "p as new f($n) [n = $n, b = $t]",
                                         "p[n = $n, if ($t = \"York\") then b = $t]", "p[n = $n, t = new g($t)]",
                                         "p[n = $n, t = $x]", "p[n = $n, @k has $t]", "p[n = $n, @k = $t]"}) {
                std::string body = "from " + from + " to /r/" + to;
                if (const std::size_t twice = body.find("]["); twice != std::string::npos)
                    body.replace(twice, 2, ", ");
                const auto [other, isNew] = bodies.emplace(tgdOf(body), body);
                QVERIFY2(isNew, (body + '\n' + other->second + '\n' + other->first).c_str());
            }
        }
    }

    void showEveryWorkedExampleWithoutTheJoinsOwnColumns()
    {
        std::vector<Example> all = workedExamples();
        std::ranges::move(jobExamples(), std::back_inserter(all));
        for (const Example& example : all) {
            const Project project = m_setting.project(example.target, example.statements, example.document);
            std::string tgds;
            if (failureOf([&] { tgds = explainTgds(project) + explainKeys(project); }) == "no failure")
                QVERIFY2(tgds.find("node$") == std::string::npos && tgds.find("espalier_") == std::string::npos,
                         tgds.c_str());
        }
    }
};

ESPALIER_SUITE(TgdsTest);
#include "tgds_test.moc"
