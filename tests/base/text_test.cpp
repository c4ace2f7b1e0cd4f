#include "base/text_tools.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <random>

using namespace espalier;
using namespace espalier::test;

class TextTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void utf8AgreesWithQt()
    {
        std::mt19937 random(1);
        const std::string bytes = "a\x80\x90\xA0\xBF\xC0\xC3\xE0\xE2\xED\xF0\xF4\xF5";
        for (int round = 0; round < 20'000; ++round) {
            std::string sample;
            for (auto left = 1 + random() % 4; left > 0; --left)
                sample += bytes[random() % bytes.size()];
            const QString decoded = QString::fromStdString(sample);
            const bool isValid = decoded.toStdString() == sample;
            QCOMPARE(!firstInvalidUtf8(sample), isValid);
            if (!isValid)
                continue;
            QVERIFY(decodeUtf8(sample) == decoded.toStdU32String());
            std::string encoded;
            for (const char32_t point : decodeUtf8(sample))
                appendUtf8(encoded, point);
            QCOMPARE(encoded, sample);
        }
    }

    void formatsForPeopleAndSpreadsheets()
    {
        QCOMPARE(collapsed(" a \n\tb "), "a b");
        QCOMPARE(csvLine({"a", "b,\"c\"", ""}), "a,\"b,\"\"c\"\"\",\n");
        QCOMPARE(inQuotes("a\nb"), "\"a\\nb\"");
        QCOMPARE(closestName("auhtor", {"title", "author"}).value(), "author");
        QVERIFY(!closestName("year", {"title", "author"}));
        QCOMPARE(text("%2 %1", "%2", 7).str(), "7 %2");
    }
};

ESPALIER_SUITE(TextTest);
#include "text_test.moc"
