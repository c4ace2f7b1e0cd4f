#include "base/text_tools.h"
#include "learn/classroom.h"
#include "learn/shop.h"
#include "support/suite.h"

using namespace espalier;

namespace {

using Choices = std::vector<std::string>;

/// A mapping of the shop with a random loop, and random formulas for its fields.
class RandomMapping {
public:
    explicit RandomMapping(std::mt19937& random) : m_random(random) {}

    std::string statements()
    {
        const std::string filter =
            pick({"", "", "", " where $o/@state = \"paid\"", " where $o/@state != \"open\"", " where exists($o/note)"});
        const std::string order = pick({"", "", "", " order by $o/@no", " order by $o/date descending"});
        const std::string orders = "for $o in $s/order";
        std::string records;
        switch (m_random() % 5) {
        case 0:
            records = orders + ", $l in $o/line" + filter + " return " + record(both(orderValues(), lineValues()), "");
            break;
        case 1:
            records = "for $g in $s/order group by $k = $g/@" + pick({"state", "by"});
            records += pick({"", " order by $k"});
            records += " return " + record({"$k", "count($g)", "sum($g/fee)", "max($g/fee)"},
                                           "for $o in $g return " + part(orderValues()), "$k");
            break;
        case 2:
            records = "for $c in $s/customer return " +
                      record({"$c/town", "upper-case($c/last)", "count($s/order[@by = ($c/@id)])",
                              "sum($s/order[@by = ($c/@id)]/fee)"},
                             "for $o in $s/order[@by = ($c/@id)] return " + part(orderValues()), "$c/@id");
            break;
        default:
            records = orders + filter + order + " return " +
                      record(orderValues(), "for $l in $o/line return " + part(lineValues()));
        }
        return "lookup stage { \"open\" = \"10\", \"paid\" = \"20\", \"sent\" = \"30\" }\n"
               "rule r { from /shop as $s to /a[" +
               records + "] }\n";
    }

private:
    static Choices orderValues()
    {
        return {"$o/@no",
                "$o/date",
                "$o/fee",
                "$o/note",
                "\"fixed\"",
                "stage($o/@state)",
                "coalesce($o/note, \"none\")",
                "format-date($o/date, \"[D01].[M01].[Y0001]\")",
                "translate($o/account, \" \", \"\")",
                "substring-before($o/account, \" \")",
                "concat(\"No. \", $o/@no, \"/\", $o/@state)",
                "$o/fee * 100",
                "format-number($o/fee * 1.19, \"0.00\")",
                "count($o/line)",
                "sum($o/line/price)",
                "sum(for $x in $o/line return $x/quantity * $x/price)",
                "string-join($o/line/article, \", \")",
                "$s/customer[@id = ($o/@by)]/town",
                "if($o/@state = \"paid\", $o/fee, \"0\")",
                "add-days($o/date, 30)"};
    }
    static Choices lineValues()
    {
        return {"$l/article",
                "$l/price",
                "lower-case($l/article)",
                "$l/quantity * $l/price",
                "concat($l/quantity, \" x \", $l/article)",
                "substring($l/article, 1, 3)",
                "translate($l/price, \".\", \",\")"};
    }
    static Choices both(Choices first, const Choices& second)
    {
        first.insert(first.end(), second.begin(), second.end());
        return first;
    }

    std::string pick(const Choices& choices) { return choices[m_random() % choices.size()]; }

    std::string part(const Choices& values)
    {
        const std::string first = pick(values);
        return "g[h = (" + first + "), i = (" + pick(values) + ")]";
    }

    std::string record(const Choices& values, const std::string& parts, const std::string& key = {})
    {
        Choices items{"c = (" + (key.empty() ? pick(values) : key) + ')'};
        for (const char* name : {"d", "e", "f"})
            items.push_back(name + (" = (" + pick(values) + ')'));
        if (!parts.empty() && m_random() % 2 == 0)
            items.push_back(parts);
        return "b[" + joined(items, ", ") + ']';
    }

    std::mt19937& m_random;
};

class RecoveryTest : public QObject {
    Q_OBJECT

private slots:
    /// ESPALIER_SEEDS=1-500 runs other seeds.
    void recoversRandomMappings()
    {
        const QStringList range = qEnvironmentVariable("ESPALIER_SEEDS", "1-40").split('-');
        unsigned tried = 0;
        unsigned recovered = 0;
        for (unsigned seed = range.front().toUInt(); seed <= range.back().toUInt(); ++seed, ++tried) {
            std::mt19937 random(seed);
            test::Classroom room(test::shop::schema(),
                                 "<!ELEMENT a (b*)> <!ELEMENT b (c?, d?, e?, f?, g*)> <!ELEMENT g (h?, i?)>");
            const CheckedProject secret = room.project(RandomMapping(random).statements());
            for (int example = 0; example < 2; ++example) {
                const std::string input = test::shop::document(random);
                const std::string result = room.resultOf(secret, input);
                QVERIFY2(result.starts_with("<a"), result.c_str());
                room.addExample(input, result);
            }
            const CheckedProject learned = room.learn();
            QVERIFY2(!hasErrors(learned.diagnostics()), learned.syntax().text.c_str());
            bool agrees = true;
            for (int fresh = 0; fresh < 3; ++fresh) {
                const std::string input = test::shop::document(random);
                agrees = agrees && room.resultOf(learned, input) == room.resultOf(secret, input);
            }
            recovered += agrees ? 1 : 0;
            if (!agrees)
                qInfo("seed %u is not recovered:\n%s\n%s", seed, secret.syntax().text.c_str(),
                      learned.syntax().text.c_str());
        }
        qInfo("%u of %u mappings are recovered", recovered, tried);
        QVERIFY(tried > 0 && 100 * recovered >= 85 * tried);
    }
};

} // namespace

ESPALIER_SUITE(RecoveryTest);
#include "recovery_test.moc"
