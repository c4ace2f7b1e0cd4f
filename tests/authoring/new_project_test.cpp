#include "authoring/new_project.h"

#include "support/scratch.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::authoring;

namespace {

/// Two versions of a letter, each of which imports further global elements, and samples of both.
class Heap {
public:
    Heap()
    {
        const auto schemaIn = [](const std::string& uri, const std::string& body) {
            return "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' targetNamespace='" + uri + "'>" + body +
                   "</xs:schema>";
        };
        const std::string letter = "<xs:import namespace='urn:parts' schemaLocation='parts.xsd'/>"
                                   "<xs:element name='letter' type='xs:string'/>";
        m_files.write("parts.xsd", schemaIn("urn:parts", "<xs:element name='stamp' type='xs:string'/>"
                                                         "<xs:element name='seal' type='xs:string'/>"));
        m_files.write("v1.xsd", schemaIn("urn:v1", letter));
        m_files.write("v2.xsd", schemaIn("urn:v2", letter));
        m_files.write("a.xml", "<letter xmlns='urn:v1'/>");
        m_files.write("b.xml", "<l:letter xmlns:l='urn:v1'/>");
        m_files.write("new.xml", "<letter xmlns='urn:v2'/>");
        m_files.write("seal.xml", "<seal xmlns='urn:parts'/>");
        m_files.write("broken.xml", "no XML");
    }

    /// The project for these files, on one line.
    std::string projectOf(const QString& names)
    {
        Files files;
        for (const QString& name : names.split(' '))
            files.push_back(m_files.path(name.toStdString()));
        const std::filesystem::path project = m_files.path("p.esp");
        const std::string text =
            withRootsNamed(newProjectText(project, withFilesPlaced({}, files, m_schemas)), project, m_schemas);
        return QString::fromStdString(text).remove("espalier 1").remove('"').simplified().toStdString();
    }

private:
    test::Scratch m_files;
    schema::SchemaStore m_schemas;
};

class NewProjectTest : public QObject {
    Q_OBJECT

private slots:
    void placesFilesByWhatTheyHold_data()
    {
        QTest::addColumn<QString>("project");
        QTest::newRow("v2.xsd b.xml v1.xsd a.xml")
            << "source v1.xsd root letter target v2.xsd root letter document b.xml, a.xml";
        QTest::newRow("parts.xsd v1.xsd v2.xsd") << "source v1.xsd root letter target v2.xsd root letter";
        QTest::newRow("v1.xsd seal.xml") << "source v1.xsd root seal document seal.xml";
        QTest::newRow("v2.xsd a.xml b.xml") << "source a.xml, b.xml target v2.xsd root letter";
        QTest::newRow("a.xml new.xml b.xml") << "source a.xml, b.xml target new.xml";
        QTest::newRow("v1.xsd v2.xsd a.xml new.xml b.xml broken.xml")
            << "source v1.xsd root letter target v2.xsd root letter document a.xml, b.xml, broken.xml";
        QTest::newRow("parts.xsd") << "source parts.xsd";
    }

    void placesFilesByWhatTheyHold()
    {
        QFETCH(QString, project);
        QCOMPARE(Heap().projectOf(QTest::currentDataTag()), project.toStdString());
    }

    void pathsAreRelativeUnlessTheyAreFar()
    {
        QCOMPARE(newProjectText("/a/p.esp", {{"/a/in.xml"}, {"/a/b/out.xsd"}, {"/a/in.xml"}}),
                 "espalier 1\n\nsource \"in.xml\"\ntarget \"b/out.xsd\"\n");
        QCOMPARE(newProjectText("/a/b/p.esp", {{"/c/in.xml"}, {"/a/out.xsd"}}),
                 "espalier 1\n\nsource \"/c/in.xml\"\ntarget \"../out.xsd\"\n");
    }
};

} // namespace

ESPALIER_SUITE(NewProjectTest);
#include "new_project_test.moc"
