#include "compile/comparison.h"
#include "project/explain.h"
#include "support/scratch.h"
#include "support/suite.h"

using namespace espalier;

namespace {

/// A copy of r from one schema to another. Each is given as the inside of the type of r.
struct OpenCopy {
    const char* name;
    const char* source;
    const char* target;
    const char* document; ///< With the prefixes a, b, xs and xsi.
    const char* outcome;  ///< A part of what the query gives.
    const char* statements = "";
};

constexpr const char* anyElements = "<xs:sequence><xs:element name='id' type='xs:int'/>"
                                    "<xs:any namespace='##other' processContents='lax' minOccurs='0' maxOccurs='9'/>"
                                    "</xs:sequence>";
constexpr const char* anyAttributes = "<xs:attribute name='id'/><xs:anyAttribute processContents='lax'/>";
constexpr const char* onlyId = "<xs:sequence><xs:element name='id' type='xs:int'/></xs:sequence>";
constexpr const char* untyped = "<xs:sequence><xs:element name='v' maxOccurs='9'/></xs:sequence>";
constexpr const char* nested = "><id>1</id><b:y/><a:x k='v'>one<!-- c --><a:z b:l='w'>two</a:z></a:x><b:y>3</b:y></r>";

const std::vector<OpenCopy> agreeing{
    {"elements keep their order and content", anyElements, anyElements, nested, "one<{urn:a}z {urn:b}l='w'>two</>"},
    {"each namespace has its wildcard", anyElements,
     "<xs:sequence><xs:any namespace='urn:a' processContents='skip'/><xs:element name='id'/>"
     "<xs:any namespace='urn:b' processContents='skip' maxOccurs='2'/></xs:sequence>",
     nested, "two</></><id>1</><{urn:b}y>"},
    {"a namespace that the target bars", anyElements,
     "<xs:sequence><xs:element name='id'/><xs:any namespace='urn:b' processContents='skip' "
     "maxOccurs='9'/></xs:sequence>",
     nested, "error no-solution"},
    {"a target without a wildcard", anyElements, onlyId, nested, "error no-solution"},
    {"a strict wildcard", anyElements,
     "<xs:sequence><xs:element name='id'/><xs:any namespace='##other' maxOccurs='9'/></xs:sequence>", nested,
     "error no-solution"},
    {"all are dropped", "<xs:sequence><xs:any processContents='skip' maxOccurs='9'/></xs:sequence>", "", nested,
     "<r></>", "instead of /r/* { }"},
    {"one name is dropped", anyElements, anyElements, nested, "<id>1</><{urn:a}x", "instead of /r/y { }"},
    {"one name is moved", anyElements, onlyId, "><id>1</id><b:y>1</b:y></r>", "<r><id>1</></>",
     "instead of /r/y = $y { id = $y }"},
    {"attributes", anyAttributes, anyAttributes, "id='1' a:k='2' l='3'/>", "{urn:a}k='2'"},
    {"an attribute without a place", anyAttributes, "<xs:attribute name='id'/>", "id='1' l='3'/>", "error no-solution"},
    {"an attribute that a rule gives too", anyAttributes, anyAttributes, "l='3'/>", "error no-solution",
     "rule more { from /r to /r/@l = \"4\" }"},
    {"elements of any type", untyped, untyped, "><v k='1'>a<i>b</i>c</v><v xsi:type='xs:int'>5</v></r>", "a<i>b</>c"},
};

const std::vector<OpenCopy> undecided{
    {"a name that the target declares", anyElements,
     "<xs:sequence><xs:element name='id'/><xs:element name='y' type='xs:int'/></xs:sequence>",
     "><id>1</id><b:y>1</b:y></r>", "meets b:y in /r"},
    {"an exception further down", anyElements, anyElements, nested, "meets a:z in /r/x", "instead of //z { }"},
};

} // namespace

class WildcardsTest : public QObject {
    Q_OBJECT

private slots:
    void runsGiveWhatIsMeant_data()
    {
        QTest::addColumn<std::size_t>("index");
        for (std::size_t index = 0; index < agreeing.size(); ++index)
            QTest::newRow(agreeing[index].name) << index;
    }

    void runsGiveWhatIsMeant()
    {
        QFETCH(std::size_t, index);
        VERIFY_CONTAINS(m_comparison.add(projectFor(agreeing[index]), agreeing[index].name), agreeing[index].outcome);
    }

    void agreeWithTheEngineOnSaxon() { QCOMPARE(m_comparison.differencesOn("Saxon"), std::string()); }
    void agreeWithTheEngineOnBaseX() { QCOMPARE(m_comparison.differencesOn("BaseX"), std::string()); }
    void agreeWithTheEngineInXslt() { QCOMPARE(m_comparison.differencesOn("XSLT"), std::string()); }

    void whatOnlyARunCanPlaceIsNamed()
    {
        test::XQueryBatch batch;
        for (const OpenCopy& each : undecided) {
            const Project project = projectFor(each);
            QVERIFY(project.diagnostics().empty() || project.diagnostics().front().code == "no-place");
            batch.addOnFile(compileToXQuery(project), m_document);
        }
        const std::vector<std::string> results = batch.runOn("Saxon");
        for (std::size_t i = 0; i < undecided.size(); ++i) {
            VERIFY_CONTAINS(results.at(i), "error undecided");
            VERIFY_CONTAINS(results.at(i), undecided[i].outcome);
        }
    }

private:
    Project projectFor(const OpenCopy& copy)
    {
        const std::string stem = std::to_string(++m_count);
        const auto schema = [](const std::string& type) {
            return "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'><xs:element name='r'><xs:complexType>" +
                   type + "</xs:complexType></xs:element></xs:schema>";
        };
        m_scratch.write(stem + "s.xsd", schema(copy.source));
        m_scratch.write(stem + "t.xsd", schema(copy.target));
        m_document = m_scratch.write(stem + ".xml",
                                     "<r xmlns:a='urn:a' xmlns:b='urn:b' xmlns:xs='http://www.w3.org/2001/XMLSchema' "
                                     "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' " +
                                         std::string(copy.document));
        return Project::open(m_scratch.write(
            stem + ".esp", "espalier 1\nsource \"" + stem + "s.xsd\"\ntarget \"" + stem + "t.xsd\"\ndocument \"" +
                               stem + ".xml\"\nrule all { from /r as $r to /r[copy $r] }\n" + copy.statements));
    }

    test::Scratch m_scratch;
    test::Comparison m_comparison;
    std::filesystem::path m_document;
    int m_count = 0;
};

ESPALIER_SUITE(WildcardsTest);
#include "wildcards_test.moc"
