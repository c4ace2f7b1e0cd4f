#include "compile/comparison.h"
#include "exchange/examples.h"
#include "project/explain.h"
#include "support/suite.h"

#include <deque>

using namespace espalier;

namespace {

Project openCase(const std::string& name)
{
    return Project::open(ESPALIER_SOURCE_DIR "/tests/compile/cases/" + name + ".esp");
}

Project openExample(const std::string& name)
{
    return Project::open(ESPALIER_SOURCE_DIR "/resources/examples/" + name + '/' + name + ".esp");
}

} // namespace

class MappingsTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase()
    {
        for (const char* name : {"contacts", "invoices", "staff", "writers"})
            VERIFY_CONTAINS(m_comparison.add(openExample(name), name), "</>");
        for (const char* name : {"functions", "grouped", "identities", "patterns", "prefixes", "types"})
            VERIFY_CONTAINS(m_comparison.add(openCase(name), name), "</>");
        QCOMPARE(m_comparison.add(openCase("nested"), "nested"),
                 std::string(
                     "<values><v>inner</><v>outer</><v>1</><v>2</><v>3</><v>inner</><v>outer</><v>de</><v>en</></>"));
        for (const Project& project : {openExample("timetable"), openCase("one-id"), openCase("rejected")})
            QCOMPARE(m_comparison.add(project, project.file().string()), std::string("error no-solution"));
        QCOMPARE(m_comparison.add(openCase("two-homes"), "two-homes"), std::string("error undecided"));
        for (const test::Example& example : test::nameExamples()) {
            const Project project =
                m_settings.emplace_back().project(example.target, example.statements, example.document);
            VERIFY_CONTAINS(m_comparison.add(project, example.name), "</>");
        }
    }

    void agreeWithTheEngineOnSaxon() { QCOMPARE(m_comparison.differencesOn("Saxon"), std::string()); }
    void agreeWithTheEngineOnBaseX() { QCOMPARE(m_comparison.differencesOn("BaseX"), std::string()); }
    void agreeWithTheEngineInXslt() { QCOMPARE(m_comparison.differencesOn("XSLT"), std::string()); }

    void ordinaryMappingsAreGroupedDirectly()
    {
        for (const Project& project :
             {openExample("writers"), openCase("grouped"), openCase("identities"), openCase("one-id")}) {
            const std::string query = compileToXQuery(project);
            VERIFY_CONTAINS(query, "group by");
            VERIFY_CONTAINS(query, "(: Rule " + project.ruleNames().front() + " :)");
            QVERIFY(query.find("local:chased") == std::string::npos);
        }
    }

    void joinsUseIndexes()
    {
        const std::string query = compileToXQuery(openCase("patterns"));
        VERIFY_CONTAINS(query, "declare variable $all.item-by-code");
        VERIFY_CONTAINS(query, "let $item-by-code");
    }

    void unusedDeclarationsAreLeftOut()
    {
        VERIFY_CONTAINS(compileToXQuery(openCase("functions")), "declare function local:divide");
        QVERIFY(compileToXQuery(openCase("types")).find("local:divide") == std::string::npos);
        QVERIFY(compileToXQuery(openCase("types")).find("local:dangling") == std::string::npos);
    }

private:
    std::deque<test::Setting> m_settings;
    test::Comparison m_comparison;
};

ESPALIER_SUITE(MappingsTest);
#include "mappings_test.moc"
