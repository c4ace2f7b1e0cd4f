#include "schema/files/schema_store.h"

#include "base/output.h"
#include "schema/checking.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::schema;
using namespace espalier::test;

class SchemaStoreTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void keepsASchemaUntilItsFileChanges()
    {
        const auto path = m_scratch.path("s.dtd");
        for (const std::string name : {"a", "b", "c", "d"}) {
            writeFile(path, "<!ELEMENT " + name + " EMPTY>");
            const SchemaStore::Entry entry = m_store.load({path}, {});
            QCOMPARE(entry.shapes->schema().globalElements.begin()->first.local, name);
            QVERIFY(m_store.load({path}, {}).shapes == entry.shapes);
        }
    }

    void noticesWhenAMissingImportAppears()
    {
        const auto path =
            m_scratch.write("i/s.xsd", xsd("<xs:include schemaLocation='late.xsd'/><xs:element name='r'/>"));
        std::filesystem::last_write_time(path.parent_path(),
                                         std::filesystem::last_write_time(path) - std::chrono::hours(1));
        QCOMPARE(m_store.load({path}, {}).warnings.size(), 1U);
        m_scratch.write("i/late.xsd", xsd(""));
        QCOMPARE(m_store.load({path}, {}).warnings.size(), 0U);
    }

    void infersFromSeveralSamples()
    {
        const SchemaStore::Entry entry = m_store.load(
            {m_scratch.write("1.xml", "<r><a/><b/></r>"), m_scratch.write("2.xml", "<r><b/><c/><c/></r>")}, {});
        const Schema& schema = entry.shapes->schema();
        QCOMPARE(schema.typeOf(schema.rootCandidates().at(0)).model.description(), "(a?, b, c*)");
    }

    void aSchemaReadsAFileIntoAValueOnlyWhenAllowed()
    {
        m_scratch.write("word.txt", "private");
        m_scratch.write("reads.ent", "<!ENTITY % file SYSTEM 'word.txt'><!ENTITY e '%file;'>");
        const std::string module = "<!ENTITY % m SYSTEM 'reads.ent'>%m;";
        const std::string doctype = "<!DOCTYPE r [" + module + "]>";
        for (const auto& path : {m_scratch.write("reads.dtd", module + "<!ELEMENT r (#PCDATA)>"),
                                 m_scratch.write("reads.xsd", doctype + xsd("<xs:element name='r' default='&e;'/>")),
                                 m_scratch.write("reads.xml", doctype + "<r>&e;</r>")}) {
            VERIFY_CONTAINS(failureOf([&] { m_store.load({path}, {}); }), "--external-entities");
            QCOMPARE(failureOf([&] { SchemaStore(true).load({path}, {}); }), "no failure");
        }
    }

private:
    Scratch m_scratch;
    SchemaStore m_store;
};

ESPALIER_SUITE(SchemaStoreTest);
#include "schema_store_test.moc"
