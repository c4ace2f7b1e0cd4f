// Joins on a range or an interval, which both back ends serve from an index, against a comparison of all pairs.
#include "oracle/dice.h"
#include "oracle/seeds.h"
#include "project/setting.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

class RangesTest : public QObject {
    Q_OBJECT

    static constexpr auto pairs = "<!ELEMENT r (o*)> <!ELEMENT o (x, y)> <!ELEMENT x (#PCDATA)> <!ELEMENT y (#PCDATA)>";
    static constexpr auto doctype =
        "<!DOCTYPE l [<!ELEMENT l (a*, g*)> <!ELEMENT g (lo*, hi*)> <!ATTLIST g n CDATA "
        "#REQUIRED> <!ELEMENT a (#PCDATA)> <!ELEMENT lo (#PCDATA)> <!ELEMENT hi (#PCDATA)>]>";

    using Texts = std::vector<std::string>;

    struct Group {
        Texts lows;
        Texts highs;
    };

    static std::string elements(const std::string& name, const Texts& texts)
    {
        std::string all;
        for (const std::string& each : texts)
            all += '<' + name + '>' + each + "</" + name + '>';
        return all;
    }

    static bool holds(const std::string& left, const std::string& sign, const std::string& right)
    {
        bool isLeftNumeral = false;
        bool isRightNumeral = false;
        const double one = QString::fromStdString(left).toDouble(&isLeftNumeral);
        const double other = QString::fromStdString(right).toDouble(&isRightNumeral);
        const std::partial_ordering order = isLeftNumeral && isRightNumeral ? one <=> other : left <=> right;
        return std::is_eq(order) ? sign.size() == 2 : std::is_lt(order) == (sign[0] == '<');
    }

    static std::string outcomeFor(const std::string& condition, const Texts& values, const std::vector<Group>& groups)
    {
        std::string content = elements("a", values);
        for (std::size_t i = 0; i < groups.size(); ++i) {
            content += "<g n='" + std::to_string(i) + "'>" + elements("lo", groups[i].lows) +
                       elements("hi", groups[i].highs) + "</g>";
        }
        const Setting setting;
        return outcomeOf(
            setting.project(pairs,
                            "allow skipped /l/g rule j { from /l[a = $a, g[@n = $n, lo = $lo, hi = $hi]] where " +
                                condition + " to /r/o[x = $a, y = $n] }",
                            doctype + ("<l>" + content + "</l>")));
    }

private slots:
    void findsThePairsThatHold()
    {
        for (const unsigned seed : oracle::seeds(60)) {
            oracle::Dice dice(seed);
            const bool isTyped = dice.percent(30);
            Texts pool{"-3", "0", "2", "2.0", "9", "10", "100"};
            if (!isTyped && dice.percent(70))
                pool.insert(pool.end(), {"", "!", "1x", "9-", "A", "b", "~~", "é"});
            const auto some = [&](int least, int most) {
                Texts texts(static_cast<std::size_t>(dice.between(least, most)));
                std::ranges::generate(texts, [&] { return dice.pick(pool); });
                return texts;
            };
            const Texts values = some(8, 12);
            std::vector<Group> groups(12);
            std::ranges::generate(groups, [&] { return Group{some(0, 2), some(1, 2)}; });
            const Texts signs{"<", "<=", ">", ">="};
            const std::string lowSign = dice.pick(signs);
            const std::string highSign = dice.pick(signs);
            const bool hasBoth = dice.percent(75);

            std::string expected;
            for (const std::string& value : values) {
                for (std::size_t i = 0; i < groups.size(); ++i) {
                    const auto lows = std::ranges::count_if(
                        groups[i].lows, [&](const auto& low) { return holds(low, lowSign, value); });
                    const auto highs = std::ranges::count_if(
                        groups[i].highs, [&](const auto& high) { return !hasBoth || holds(value, highSign, high); });
                    for (auto firing = lows * highs; firing > 0; --firing)
                        expected += "<o>" + (value.empty() ? "<x/>" : elements("x", {value})) +
                                    elements("y", {std::to_string(i)}) + "</o>";
                }
            }
            const std::string own = isTyped ? "number($a)" : "$a";
            const std::string condition =
                "$lo " + lowSign + ' ' + own + (hasBoth ? " and " + own + ' ' + highSign + " $hi" : "");
            QVERIFY2(outcomeFor(condition, values, groups) == (expected.empty() ? "<r/>" : "<r>" + expected + "</r>"),
                     ("seed " + std::to_string(seed)).c_str());
        }
    }

    /// Comparing all pairs would take minutes.
    void findsTheBandOfEachValue_data()
    {
        QTest::addColumn<QString>("prefix");
        QTest::addColumn<QString>("condition");
        const QString band = "$lo <= $a and $a < $hi";
        QTest::newRow("numerals") << "" << band;
        QTest::newRow("texts") << "day " << band;
        QTest::newRow("beside an equality") << "" << band + " and $n mod 2 = ($a - 100001) div 3 mod 2";
    }
    void findsTheBandOfEachValue()
    {
        QFETCH(QString, prefix);
        QFETCH(QString, condition);
        const auto spelt = [&](int number) { return prefix.toStdString() + std::to_string(100'000 + number); };
        Texts values;
        std::vector<Group> groups;
        std::string expected;
        for (int i = 0; i < 20'000; ++i) {
            values.push_back(spelt(3 * i + 1));
            groups.push_back({{spelt(3 * i)}, {spelt(3 * i + 3)}});
            expected += "<o>" + elements("x", {values.back()}) + elements("y", {std::to_string(i)}) + "</o>";
        }
        QVERIFY(outcomeFor(condition.toStdString(), values, groups) == "<r>" + expected + "</r>");
    }
};

ESPALIER_SUITE(RangesTest);
#include "ranges_test.moc"
