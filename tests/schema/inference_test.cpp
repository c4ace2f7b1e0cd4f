#include "schema/files/inference.h"

#include "schema/checking.h"
#include "schema/files/schema_writer.h"
#include "support/suite.h"

#include <array>
#include <random>

using namespace espalier;
using namespace espalier::schema;
using namespace espalier::test;

namespace {

/// Documents with few names, so that they meet in every order and depth.
class RandomDocuments {
public:
    explicit RandomDocuments(unsigned seed) : m_random(seed), m_prefixes(1 + seed % 3), m_usesXsi(seed % 4 == 0) {}

    std::string next()
    {
        return std::string("<r xmlns:p='urn:p' xmlns:q='urn:q' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'") +
               (m_prefixes == 2 ? " xmlns='urn:p'>" : ">") + content(3) + "</r>";
    }

private:
    bool oneIn(unsigned n) { return m_random() % n == 0; }
    std::string prefix() { return std::array{"", "q:", "p:"}[oneIn(3) ? m_random() % m_prefixes : 0]; }

    std::string value()
    {
        constexpr std::array values{"1",
                                    "-20",
                                    "0.5",
                                    "007",
                                    "true",
                                    "2024-02-29",
                                    "2023-02-29",
                                    "2024-01-01T10:00:00Z",
                                    " 1 ",
                                    "",
                                    "text",
                                    "1e3",
                                    "12345678901234567890123456789"};
        return values[m_random() % (oneIn(3) ? values.size() : 3)];
    }

    std::string content(int depth)
    {
        if (depth == 0 || oneIn(4))
            return oneIn(8) ? "<!-- c -->" : value();
        std::string children;
        for (auto left = m_random() % 4; left > 0; --left)
            children += element(depth - 1) + (oneIn(25) ? "mixed" : "\n");
        return children;
    }

    std::string element(int depth)
    {
        const std::string name = prefix() + "abcr"[m_random() % 4];
        std::string tag = '<' + name;
        if (oneIn(2))
            tag += ' ' + prefix() + "k='" + value() + "'";
        if (oneIn(10))
            tag += " xml:lang='en'";
        if (m_usesXsi && oneIn(8) && name != "r")
            tag += " xsi:type='" + prefix() + "TU"[m_random() % 2] + "'";
        if (m_usesXsi && oneIn(8))
            return tag + " xsi:nil='true'/>";
        return tag + '>' + content(depth) + "</" + name + '>';
    }

    std::mt19937 m_random;
    unsigned m_prefixes;
    bool m_usesXsi;
};

} // namespace

class InferenceTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void everySampleIsValid()
    {
        for (unsigned seed = 0; seed < 200; ++seed) {
            RandomDocuments documents(seed);
            std::vector<std::filesystem::path> samples;
            std::string shown;
            for (unsigned i = 0; i <= seed % 5; ++i) {
                const std::string name = std::to_string(i) + ".xml";
                samples.push_back(m_scratch.write(name, documents.next()));
                shown += m_scratch.read(name) + '\n';
            }
            for (const Dialect dialect : {Dialect::Xsd, Dialect::Dtd}) {
                const auto inferred = std::make_shared<const Schema>(inferSchema(samples, dialect, {}));
                const std::string written = writeSchema(*inferred, dialect);
                const Loaded reread(m_scratch, dialect == Dialect::Xsd ? "s.xsd" : "s.dtd", written);
                const std::string complaints = xmllintComplaints(reread.path, samples) + reread.warnings;
                QVERIFY2(complaints.empty(), (complaints + shown + written).c_str());
                for (const std::filesystem::path& sample : samples) {
                    for (const std::string& verdict : {verdictOn(sample, inferred), verdictOn(sample, reread.schema)})
                        QVERIFY2(verdict == "valid", (verdict + written + shown).c_str());
                }
            }
        }
    }

    void learnsOrderAndCounts()
    {
        const auto modelOf = [&](const std::string& elements) {
            return Loaded(m_scratch, "d.xml", "<r>" + elements + "</r>").typeOf("e").model.description();
        };
        QCOMPARE(modelOf("<e><a/><c/><c/></e><e><a/><b/><c/></e>"), "(a, b?, c+)");
        QCOMPARE(modelOf("<e><a/><b/></e><e><b/><a/><c/></e>"), "(a & b & c?)");
        QCOMPARE(modelOf("<e><h/><a/><b/><a/><b/></e><e><h/></e>"), "(h, (a, b)*)");
        QCOMPARE(modelOf("<e><a/><b/><b/><a/></e>"), "(a | b)+");
        QCOMPARE(modelOf("<e><e><e/></e></e>"), "(e?)");
    }

    void isCautiousWithTypes()
    {
        const auto typeOf = [&](const std::string& first, const std::string& second) {
            return Loaded(m_scratch, "d.xml", "<r><v>" + first + "</v><v>" + second + "</v></r>")
                .typeOf("v")
                .value->builtin;
        };
        QCOMPARE(typeOf("0", "-12"), "integer");
        QCOMPARE(typeOf("1", "0.50"), "decimal");
        QCOMPARE(typeOf("2024-02-29", "1999-12-31"), "date");
        QCOMPARE(typeOf("1", "007"), "string");
        QCOMPARE(typeOf("1", ""), "string");
        QCOMPARE(typeOf("1", "true"), "string");
    }

    void tellsNamesakesApart()
    {
        const Loaded loaded(m_scratch, "d.xml", "<r><a><name>x</name></a><b><name><first/></name></b></r>");
        QVERIFY(loaded.schema->typeOf(loaded.typeOf("a").model.slots[0].element).content == Content::Text);
        QVERIFY(loaded.schema->typeOf(loaded.typeOf("b").model.slots[0].element).content == Content::Elements);
        VERIFY_CONTAINS(failureOf([&] { writeSchema(*loaded.schema, Dialect::Dtd); }), "name has different content");
    }

    void aWrittenDtdKeepsTheTextOfItsEntities()
    {
        const Loaded loaded(m_scratch, "a.dtd", "<!ELEMENT r EMPTY><!ENTITY e 'a&#13;&#37;&#34;&amp;'>");
        const Loaded reread(m_scratch, "b.dtd", writeSchema(*loaded.schema, Dialect::Dtd));
        QCOMPARE(reread.schema->entities.at("e"), "a\r%\"&amp;");
    }

    void refusesOneXsdForRootsInTwoNamespaces()
    {
        const Schema schema = inferSchema(
            {m_scratch.write("a.xml", "<r xmlns='urn:a'/>"), m_scratch.write("b.xml", "<s xmlns='urn:b'/>")},
            Dialect::Xsd, {});
        VERIFY_CONTAINS(failureOf([&] { writeSchema(schema, Dialect::Xsd); }), "cannot declare the root s");
    }

private:
    Scratch m_scratch;
};

ESPALIER_SUITE(InferenceTest);
#include "inference_test.moc"
