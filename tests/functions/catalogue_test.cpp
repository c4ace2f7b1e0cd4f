#include "functions/catalogue.h"
#include "oracle/dice.h"
#include "oracle/seeds.h"
#include "support/suite.h"

#include <QDateTime>

using namespace espalier;
using functions::Type;

class CatalogueTest : public QObject {
    Q_OBJECT

    /// A text, and the rank of its value among those of its type.
    using Spelling = std::pair<std::string, std::int64_t>;

    static int signOf(std::int64_t number) { return (number > 0 ? 1 : 0) - (number < 0 ? 1 : 0); }

    static Spelling someNumber(oracle::Dice& dice)
    {
        const int hundredths = dice.between(-12, 12) * (dice.between(0, 1) == 0 ? 100 : 5);
        const QString digits = QString::number(std::abs(hundredths) / 100.0, 'f', dice.between(2, 4));
        const QString plain = QString(dice.between(0, 2), '0') + digits;
        const QString magnitude = dice.between(0, 3) == 0 ? QString::number(std::abs(hundredths)) + "e-2" : plain;
        return {(hundredths < 0 ? "-" : dice.between(0, 1) == 0 ? " +" : "") + magnitude.toStdString(), hundredths};
    }

    static Spelling someMoment(oracle::Dice& dice)
    {
        const std::int64_t milliseconds =
            std::int64_t{dice.between(-3, 3)} * 43'200'000 + std::int64_t{dice.between(0, 1)} * 500;
        const QDateTime moment = QDateTime(QDate(2024, 3, 1), QTime(0, 0), Qt::UTC).addMSecs(milliseconds);
        if (moment.time() == QTime(0, 0) && dice.between(0, 1) == 0)
            return {moment.date().toString(Qt::ISODate).toStdString(), milliseconds};
        return {moment.toOffsetFromUtc(dice.between(-4, 4) * 5400).toString(Qt::ISODateWithMs).toStdString(),
                milliseconds};
    }

private slots:
    void equalityAndOrderFollowTheValues()
    {
        for (const unsigned seed : oracle::seeds(600)) {
            oracle::Dice dice(seed);
            const Type type = std::array{Type::Number, Type::Double, Type::Moment, Type::Untyped}[seed % 4];
            const auto some = type == Type::Moment ? someMoment : someNumber;
            const auto [left, leftRank] = some(dice);
            const auto [right, rightRank] = some(dice);
            const functions::ValueSpace& space = functions::valueSpaceOf(type);
            const std::string both = left + " and " + right;
            QVERIFY2(signOf(functions::compare(type, left, right).value()) == signOf(leftRank - rightRank),
                     both.c_str());
            QVERIFY2(!space.canonical ||
                         (space.canonical(left).value() == space.canonical(right).value()) == (leftRank == rightRank),
                     both.c_str());
        }
    }

    void comparesTheRarerTypes()
    {
        const auto order = [](Type type, const char* left, const char* right) {
            return signOf(functions::compare(type, left, right).value());
        };
        QCOMPARE(order(Type::Duration, "P1D", "PT24H"), 0);
        QCOMPARE(order(Type::Duration, "-P1Y", "PT9S"), -1);
        QCOMPARE(order(Type::Time, "01:00:00+02:00", "00:30:00Z"), -1);
        QCOMPARE(order(Type::Time, "24:00:00", "00:00:00"), 0);
        QCOMPARE(order(Type::Moment, "12026-01-01", "9999-12-31"), 1);
        QCOMPARE(order(Type::Double, "INF", "1e300"), 1);
        QCOMPARE(order(Type::Boolean, "0", "true"), -1);
        QCOMPARE(order(Type::Hex, "0a", "0A"), 0);
        QCOMPARE(order(Type::Token, " a  b", "a b"), 0);
        QCOMPARE(order(Type::Untyped, "10", "9x"), -1);
    }

    void takesNoOtherText()
    {
        for (const char* text :
             {"", "2026-02-30", "2026-1-01", "2026-01-01T25:00:00", "2026-01-01+15:00", "2026-01-01x"})
            QVERIFY2(!functions::valueSpaceOf(Type::Moment).canonical(text), text);
        QVERIFY(!functions::compare(Type::Double, "NaN", "1"));
        QVERIFY(!functions::compare(Type::Number, "1", "1,5"));
        QVERIFY(!functions::compare(Type::Boolean, "yes", "true"));
    }
};

ESPALIER_SUITE(CatalogueTest);
#include "catalogue_test.moc"
