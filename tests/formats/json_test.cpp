#include "formats/folder.h"
#include "support/suite.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <random>

using namespace espalier::test;

namespace {

QJsonValue anyValue(std::mt19937& random, int depth)
{
    static const QStringList words{"a", "b", "item", "two words", "1st", "Zoë", "<&>", "007", "true", " ", ""};
    const auto word = [&] { return words[static_cast<int>(random() % words.size())]; };
    QJsonArray array;
    QJsonObject object;
    switch (random() % (depth == 0 ? 4 : 8)) {
    case 0: return word();
    case 1: return static_cast<double>(random() % 1000) / 8;
    case 2: return random() % 2 == 0;
    case 3: return QJsonValue::Null;
    case 4:
    case 5:
        for (unsigned count = 1 + random() % 3; count > 0; --count)
            array << anyValue(random, depth - 1);
        return array;
    default:
        for (unsigned count = random() % 4; count > 0; --count)
            object.insert(word(), anyValue(random, depth - 1));
        return object;
    }
}

/// With ' for each quote.
std::string json(std::string text)
{
    std::ranges::replace(text, '\'', '"');
    return text;
}

class JsonTest : public QObject {
    Q_OBJECT

private slots:
    void aCopyGivesTheSameValue()
    {
        const Folder folder;
        for (unsigned seed = 1; seed <= 200; ++seed) {
            std::mt19937 random(seed);
            const QJsonDocument document(QJsonObject{{"a", anyValue(random, 3)}, {"b", anyValue(random, 3)}});
            folder.write("in.json", document.toJson().toStdString());
            const std::string copy = folder.produce(copying("in.json", "in.json"), "out.json");
            QVERIFY2(QJsonDocument::fromJson(QByteArray::fromStdString(copy)) == document,
                     (document.toJson(QJsonDocument::Compact).toStdString() + '\n' + copy).c_str());
        }
    }

    void keepsNumbersAsTyped()
    {
        const Folder folder;
        const std::string lines = json("{'n':1.50}\n{'n':123456789012345678901234567}\n");
        folder.write("in.jsonl", lines);
        QCOMPARE(folder.produce(copying("in.jsonl", "in.jsonl"), "out.jsonl"), lines);
    }

    void aResultIsValidOrTheRunFails_data()
    {
        QTest::addColumn<QString>("schema");
        QTest::addColumn<QString>("outcome");
        const auto row = [](const char* schema, const char* outcome) { QTest::newRow(schema) << schema << outcome; };
        row("{'type':'integer'}", "'v': 12");
        row("{'type':'string'}", "'v': '12'");
        row("{'type':'array','items':{'$ref':'#/definitions/n'}}", "[\n    12\n  ]");
        row("{'oneOf':[{'type':'boolean'},{'$ref':'#/definitions/n'}]}", "'v': 12");
        row("{'anyOf':[{'enum':['11']},{'enum':['12']}]}", "'v': '12'");
        row("{'allOf':[{'type':'integer'},{'maximum':11}]}", "exit 3");
        row("{'type':'integer','multipleOf':5}", "multipleOf 5");
        row("{'type':'string','pattern':'^x'}", "pattern ^x");
        row("{'type':'integer','not':{'const':12}}", "exit 3");
        row("{'type':'array','items':{'type':'integer'},'unevaluatedItems':false}", "unevaluatedItems");
        row("{'$ref':'https://example.invalid/other.json'}", "example.invalid/other.json");
    }

    void aResultIsValidOrTheRunFails()
    {
        QFETCH(const QString, schema);
        QFETCH(const QString, outcome);
        const Folder folder;
        folder.write("in.csv", "v\n12\n");
        folder.write("t.schema.json", json("{'definitions':{'n':{'type':'number'}},'type':'object','properties':{'v':" +
                                           schema.toStdString() + "}}"));
        VERIFY_CONTAINS(folder.produce("source \"in.csv\"\ntarget \"t.schema.json\"\n"
                                       "rule r { from /rows/row/v = $v to /json/v = $v }",
                                       "out.json"),
                        json(outcome.toStdString()));
    }

    void namesThePathAndTheLine()
    {
        const Folder folder;
        folder.write("s.schema.json", json("{'type':'array','items':{'type':'object','additionalProperties':false,"
                                           "'properties':{'a':{'type':'integer'}}}}"));
        folder.write("in.json", json("[{'a':1},\n{'b':2}]"));
        VERIFY_CONTAINS(folder.solve(copying("s.schema.json", "s.schema.json", "in.json")),
                        "in.json:2 ($[1].b): error: the schema allows no key \"b\" here");
    }

    void refusesDeepNesting()
    {
        const Folder folder;
        folder.write("in.json", std::string(1'000'000, '['));
        VERIFY_CONTAINS(folder.treeOf("in.json"), "JSON nesting");
    }
};

} // namespace

ESPALIER_SUITE(JsonTest);
#include "json_test.moc"
