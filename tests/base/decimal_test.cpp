#include "base/decimal.h"

#include "support/suite.h"

#include <array>
#include <random>

using namespace espalier;

class DecimalTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void isExact()
    {
        QCOMPARE(decimal::add("0.1", "0.2").value(), "0.3");
        QCOMPARE(decimal::multiply("2", "19.99").value(), "39.98");
        QCOMPARE(decimal::divide("1", "3").value(), "0.333333333333333333");
        QCOMPARE(decimal::canonical(" +01.50e1 ").value(), "15");
        QCOMPARE(decimal::round("-2.5").value(), "-2");
    }

    void roundsEachWay()
    {
        QCOMPARE(decimal::floor("-1.5").value(), "-2");
        QCOMPARE(decimal::ceiling("-0.5").value(), "0");
        QCOMPARE(decimal::roundHalfToEven("-2.5").value(), "-2");
        QCOMPARE(decimal::roundHalfToEven("-3.5").value(), "-4");
        QCOMPARE(decimal::roundHalfToEven("250", -2).value(), "200");
        QCOMPARE(decimal::shifted("1.25", -3).value(), "0.00125");
    }

    void sumsTermsOfAnyScale()
    {
        using Terms = std::vector<std::string_view>;
        QCOMPARE(decimal::sum(Terms{"0.10", "-3", "1e2", " .005", "0.20"}).value(), "97.305");
        QCOMPARE(decimal::sum({}).value(), "0");
        QVERIFY(!decimal::sum(Terms{"1", ""}));
    }

    void hasNoResultForNonNumbers()
    {
        QVERIFY(!decimal::add("1", "one"));
        QVERIFY(!decimal::canonical(""));
        QVERIFY(!decimal::divide("1", "0"));
    }

    void agreesWithIntegers()
    {
        std::mt19937 random(1);
        std::uniform_int_distribution<long> pick(-100'000, 100'000);
        for (int round = 0; round < 500; ++round) {
            const long a = pick(random);
            const long b = pick(random) | 1;
            QCOMPARE(decimal::subtract(std::to_string(a), std::to_string(b)).value(), std::to_string(a - b));
            QCOMPARE(decimal::multiply(std::to_string(a), std::to_string(b)).value(), std::to_string(a * b));
            QCOMPARE(decimal::modulo(std::to_string(a), std::to_string(b)).value(), std::to_string(a % b));
        }
    }

    /// A number with an exponent is never taken as a machine word.
    void givesTheSameInAMachineWord()
    {
        std::mt19937 random(7);
        const auto numeral = [&] {
            std::string digits(1 + random() % 19, '0');
            for (char& digit : digits)
                digit = "0999912345"[random() % 10];
            if (random() % 3 > 0)
                digits.insert(random() % (digits.size() + 1), ".");
            return std::array{"", "-", "+"}[random() % 3] + digits;
        };
        for (int round = 0; round < 5000; ++round) {
            const std::string a = numeral();
            const std::string b = numeral();
            for (const auto operation : {decimal::add, decimal::subtract, decimal::multiply})
                QCOMPARE(operation(a, b).value(), operation(a + "e0", b + "e0").value());
            QCOMPARE(decimal::compare(a, b).value(), decimal::compare(a + "e0", b + "e0").value());
            QCOMPARE(decimal::toPosition(a).value(), decimal::toPosition(a + "e0").value());
        }
        for (const char* none : {"", ".", "-", "1.2.3", "1-"})
            QVERIFY(!decimal::add(none, "1"));
    }
};

ESPALIER_SUITE(DecimalTest);
#include "decimal_test.moc"
