#include "xml/reader.h"

#include "base/stated_limits.h"
#include "support/scratch.h"
#include "support/suite.h"
#include "xml/refusing_handler.h"
#include "xml/writer.h"

#include <QProcess>
#include <QStringEncoder>

using namespace espalier;
using namespace espalier::test;
using namespace std::string_literals;

class ReaderTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void readsFilesAsUsersSaveThem()
    {
        const std::string clean = "<r k=\"é\">Zoë\n€</r>";
        const auto encoded = [](const std::string& text, QStringEncoder::Encoding encoding) {
            return QByteArray(QStringEncoder(encoding, QStringEncoder::Flag::WriteBom)(QString::fromStdString(text)))
                .toStdString();
        };
        QCOMPARE(copyOf("\xEF\xBB\xBF" + clean), clean);
        QCOMPARE(copyOf("<r k='é'>Zoë\r\n€</r>\r\n"), clean);
        QCOMPARE(copyOf(encoded(clean, QStringEncoder::Utf16LE)), clean);
        QCOMPARE(copyOf(encoded("<?xml version='1.0' encoding='UTF-16'?>" + clean, QStringEncoder::Utf16BE)), clean);
        QCOMPARE(copyOf("<?xml version='1.0' encoding='windows-1252'?><r k='\xE9'>Zo\xEB\n\x80</r>"), clean);
        QCOMPARE(copyOf("<!DOCTYPE r [<!ENTITY e '&#233;'><!ENTITY z 'Zoë'>]><r k='&e;'>&z;<![CDATA[\n]]>&#x20AC;</r>"),
                 clean);
    }

    void believesTheBytesOverAStaleDeclaration()
    {
        // Editors re-encode a file and leave its first line as it was.
        const QString text = "<?xml version='1.0' encoding='UTF-8'?><r>é</r>";
        QCOMPARE(copyOf(QByteArray(QStringEncoder(QStringEncoder::Utf16LE, QStringEncoder::Flag::WriteBom)(text))
                            .toStdString()),
                 "<r>é</r>");
        QCOMPARE(copyOf("<?xml version='1.0' encoding='UTF-16'?><r>é</r>"), "<r>é</r>");
        QCOMPARE(copyOf("\xEF\xBB\xBF<?xml version='1.0' encoding='ISO-8859-1'?><r>é</r>"), "<r>é</r>");
    }

    void readsEveryFormOfUnicodeAtAnyLength()
    {
        // Pairs of surrogates fall on every side of the borders between blocks.
        std::string clean = "<r>";
        for (int i = 0; i < 9000; ++i)
            clean += "a😀é€";
        clean += "</r>";
        const QString declared = QString::fromStdString("<?xml version='1.0' encoding='UTF-32'?>" + clean);
        for (const auto form :
             {QStringEncoder::Utf16LE, QStringEncoder::Utf16BE, QStringEncoder::Utf32LE, QStringEncoder::Utf32BE}) {
            for (const auto mark : {QStringEncoder::Flag::Default, QStringEncoder::Flag::WriteBom})
                QVERIFY(copyOf(QByteArray(QStringEncoder(form, mark)(declared)).toStdString()) == clean);
        }
    }

    void readsEachFileInItsOwnEncoding()
    {
        const std::string japanese = "<?xml version='1.0' encoding='Shift_JIS'?>";
        // The second byte of 表 is that of a backslash.
        QCOMPARE(copyOf(japanese + "<r>C:\\\x95\x5C~</r>"), "<r>C:\\表~</r>");
        QCOMPARE(copyOf("<?xml version='1.0' encoding='GBK'?><r>\xD6\xD0</r>"), "<r>中</r>");
        QCOMPARE(copyOf("<?xml version='1.0' encoding='ISO-8859-16'?><r>\xBA</r>"), "<r>ș</r>");
        m_scratch.write("j.dtd", japanese + "<!ENTITY e '\\\x95\x5C'>");
        QCOMPARE(copyOf("\xEF\xBB\xBF<!DOCTYPE r SYSTEM 'j.dtd'><r>é&e;</r>"), "<r>é\\表</r>");
        m_scratch.write("j.txt", japanese + "\\");
        QCOMPARE(copyOf("<!DOCTYPE r [<!ENTITY e SYSTEM 'j.txt'>]><r>&e;</r>", {.readExternalEntities = true}),
                 "<r>\\</r>");
        // The scanner must leave such a file alone, although its bytes would pass for UTF-8.
        QCOMPARE(copyOf("<?xml version='1.0' encoding='latin1'?><r>\xC3\xA9</r>", {.largeFile = 0}), "<r>Ã©</r>");
        for (const std::string bad :
             {"<r>\nab\x81<a/></r>", "<r>\n<!--\x81 --></r>", "<r\nk='\x81 '/>", "<r/>\n\x81"}) {
            VERIFY_CONTAINS(failureReading(japanese + bad), "d.xml:2:");
            VERIFY_CONTAINS(failureReading(japanese + bad), "do not fit the file's encoding (Shift_JIS)");
        }
    }

    void saysHowToMendAMistake()
    {
        const std::string declaration = "<?xml version='1.0'?>";
        const std::vector<std::pair<std::string, std::string>> advice{
            {"<r>fish & chips</r>", "write &amp;"},
            {"<r href='?a=1&b=2'/>", "write &amp;"},
            {"<r>1 < 2</r>", "write &lt;"},
            {"<r k='1<2'/>", "write &lt;"},
            {"<r k=1/>", "no quotes"},
            {"<r checked></r>", "checked has no value"},
            {"<r k='1' k='2'/>", "attribute k twice"},
            {"<r a='1'b='2'/>", "this tag cannot be read"},
            {"<r>\n<br>\n</r>", "</r> does not match <br> of line 2"},
            {"<r>\n<a>text", "before <a> of line 2"},
            {"<r><!-- open</r>", "add -->"},
            {"<r><![CDATA[open</r>", "add ]]>"},
            {"<r><!-- a -- b --></r>", "between the hyphens"},
            {"<r>]]></r>", "]]&gt;"},
            {"<r>a\x0B</r>", "U+000B"},
            {"<r k='\x01'/>", "U+0001"},
            {"<r>&#2;</r>", "U+0002"},
            {"<r>&#55357;&#56832;</r>", "one reference for the whole character"},
            {"<r>&#12a;</r>", "&#233;"},
            {"<r/>\n<r/>", "split the file"},
            {declaration + "<r/>" + declaration + "<r/>", "split the file"},
            {"<r/>\xEF\xBB\xBF<r/>", "split the file"},
            {"<r/>done", "text follows"},
            {"<r/></r>", "after the root element has ended"},
            {'\n' + declaration + "<r/>", "very first thing"},
            {"<?xml version=“1.0”?><r/>", "straight quotes"},
            {"<?xml version='1.1'?><r/>", "XML 1.1"},
            {"<?xml version='1.0' encoding='ANSI'?><r/>", "the encoding ANSI is not known"},
            {"<p:r/>", "add xmlns:p="},
            {"<!DOCTYPE r [<!ELEMENT r a>]><r/>", "<!ELEMENT name (a, b*)>"},
            {"<!DOCTYPE r [<!ENTITY e 'x'>]><r>&e;<1/></r>", "starts with a letter"},
        };
        for (const auto& [document, expected] : advice) {
            const std::string message = failureReading(document);
            VERIFY_CONTAINS(message, expected);
            QVERIFY2(message.find("Parse") == std::string::npos, message.c_str());
        }
    }

    void readsANamespaceAsItsAlias()
    {
        const auto copyWith = [this](const std::string& document, const xml::NamespaceAliases& aliases) {
            const std::string copy = copyOf(document, {.aliases = aliases});
            return copy == copyOf(document, {.aliases = aliases, .largeFile = 0}) ? copy : "the readers differ";
        };
        QCOMPARE(copyWith("<r xmlns='a' xmlns:p='b' p:k='1' k='2'><p:c/></r>", {{"a", "b"}, {"b", "c"}}),
                 R"(<r xmlns:p="c" xmlns="b" p:k="1" k="2"><p:c/></r>)");
        QCOMPARE(copyWith("<r k='1'><c xmlns='b'><d xmlns=''/></c></r>", {{"", "a"}}),
                 R"(<r xmlns="a" k="1"><c xmlns="b"><d xmlns="a"/></c></r>)");
        QCOMPARE(copyWith("<r xmlns='b' xmlns:p='a'><p:c p:k='1'><d/></p:c></r>", {{"a", ""}}),
                 R"(<r xmlns="b"><c xmlns="" k="1"><d xmlns="b"/></c></r>)");
        VERIFY_CONTAINS(failureOf([&] {
                            copyWith("<r xmlns:p='a' p:k='1' k='2'/>", {{"a", ""}});
                        }),
                        "d.xml:1:1: error: with the namespace aliases, this tag has the attribute k twice");
    }

    void undoesGzip()
    {
        QCOMPARE(QProcess::execute("gzip", {m_scratch.write("z.xml", "<r>text</r>").c_str()}), 0);
        const std::string zipped = m_scratch.read("z.xml.gz");
        QCOMPARE(copyOf(zipped), "<r>text</r>");
        VERIFY_CONTAINS(failureReading(zipped.substr(0, zipped.size() - 12)), "gzip data is damaged");
    }

    void namesTheCauseOfAFailure()
    {
        VERIFY_CONTAINS(failureReading(""), "the file is empty");
        VERIFY_CONTAINS(failureReading("name,age"), "must start with an element");
        VERIFY_CONTAINS(failureReading("<r>\n<a></b></r>"), "d.xml:2:");
        VERIFY_CONTAINS(failureReading("<r>\n<a>"), "cut off");
        VERIFY_CONTAINS(failureReading("<r>\nZo\xEB and more</r>"),
                        "d.xml:2:3: error: the bytes here do not fit the file's encoding");
        VERIFY_CONTAINS(failureReading("<?xml version='1.0' encoding='US-ASCII'?><r>Zo\xEB and more</r>"), "encoding");
        VERIFY_CONTAINS(failureReading("<r>&nbsp;</r>"), "the entity nbsp is not declared");
        VERIFY_CONTAINS(failureReading("<!DOCTYPE r [%a b]><r/>"), "d.xml:1:16: error: this is not well-formed XML");
        VERIFY_CONTAINS(failureReading("<!DOCTYPE r [%a; ]><r/>"), "the entity a is not declared");
        VERIFY_CONTAINS(failureReading("<p:r/>"), "prefix p");
        VERIFY_CONTAINS(failureReading("<r/>\0<more/>"s), "exit 1");
        StringSink sink;
        xml::Writer writer(sink);
        VERIFY_CONTAINS(failureOf([&] { xml::read(m_scratch.path("absent.xml"), writer); }),
                        "absent.xml: error: cannot read");
        VERIFY_CONTAINS(failureOf([&] { xml::read(m_scratch.path(""), writer); }), "directory");
    }

    void readsExternalEntitiesOnlyWhenAllowed()
    {
        m_scratch.write("in é/part.txt", "<a>text</a>");
        const std::string document = "<!DOCTYPE r [<!ENTITY e SYSTEM 'in é/part.txt'>]><r>&e;</r>";
        VERIFY_CONTAINS(failureReading(document), "--external-entities");
        QCOMPARE(copyOf(document, {.readExternalEntities = true}), "<r><a>text</a></r>");
    }

    void readsAGeneralEntityLikeAnyOtherFile()
    {
        const auto failureWith = [this](const std::string& content) {
            return failureOf([&] {
                static_cast<void>(copyOf("<!DOCTYPE r [<!ENTITY e SYSTEM 'general.txt'>]><r>" + content + "</r>",
                                         {.readExternalEntities = true}));
            });
        };
        VERIFY_CONTAINS(failureWith("&e;"), "general.txt is not a local file");
        m_scratch.write("general.txt", "\n<a>this & that</a>");
        VERIFY_CONTAINS(failureWith("&e;"), "general.txt:2:10: error: this & starts no reference");
        m_scratch.write("general.txt", "");
        QCOMPARE(failureWith("&e;&e;"), "no failure");
        // Its first reading is no expansion, however long it is.
        m_scratch.write("general.txt", std::string(limits::entityExpansion.most + 1000, 'x'));
        QCOMPARE(failureWith("&e;<a/>&e;"), "no failure");
    }

    void aParameterEntityMakesNoValueOfAFileUnlessAllowed_data()
    {
        QTest::addColumn<QString>("content");
        QTest::addColumn<QString>("declarations");
        QTest::newRow("value") << "private"
                               << "<!ENTITY e '%file;'>";
        QTest::newRow("markup") << "<a>private</a>"
                                << "<!ENTITY e '%file;'>";
        QTest::newRow("through another") << "private"
                                         << "<!ENTITY % p '%file;'><!ENTITY e '%p;'>";
        QTest::newRow("deferred") << "<a>private</a>"
                                  << "<!ENTITY % p '&#37;file;'><!ENTITY e '%p;'>";
        QTest::newRow("made declaration") << "private"
                                          << "<!ENTITY % p \"<!ENTITY e '&#37;file;'>\">%p;";
        QTest::newRow("module first") << "<!--private-->"
                                      << "%file;<!ENTITY e '%file;'>";
        QTest::newRow("literal") << "'private'"
                                 << "<!ENTITY e %file;>";
        QTest::newRow("default") << "<?xml encoding='UTF-8'?> 'private'"
                                 << "<!ENTITY e ''><!ATTLIST r k CDATA %file;>";
        QTest::newRow("name") << "private"
                              << "<!ENTITY e ''><!ATTLIST r %file; CDATA 'v'>";
    }

    void aParameterEntityMakesNoValueOfAFileUnlessAllowed()
    {
        QFETCH(QString, content);
        QFETCH(QString, declarations);
        m_scratch.write("file.txt", content.toStdString());
        m_scratch.write("reads.dtd", "<!ENTITY % file SYSTEM 'file.txt'>\n" + declarations.toStdString());
        for (const std::string doctype : {"SYSTEM 'reads.dtd'", "[<!ENTITY % m SYSTEM 'reads.dtd'>%m;]"}) {
            const std::string document = "<!DOCTYPE r " + doctype + "><r>&e;</r>";
            const std::string failure = failureReading(document);
            VERIFY_CONTAINS(failure, "reads.dtd:2:");
            VERIFY_CONTAINS(failure, "--external-entities");
            QCOMPARE(failure.find("private"), std::string::npos);
            VERIFY_CONTAINS(copyOf(document, {.readExternalEntities = true}), "private");
        }
    }

    void modulesLoadWithoutLeave()
    {
        m_scratch.write("empty.ent", "\n");
        m_scratch.write("inner.ent",
                        "\xEF\xBB\xBF<?xml encoding='UTF-8'?>\n<!ENTITY % word 'found'><!ENTITY e '%word;'>");
        m_scratch.write("outer.ent", " %empty; <![INCLUDE[ %inner; ]]> <!ENTITY % inner 'overridden'>");
        QCOMPARE(copyOf("<!DOCTYPE r [<!ENTITY % empty SYSTEM 'empty.ent'><!ENTITY % inner SYSTEM 'inner.ent'>"
                        "<!ENTITY % outer SYSTEM 'outer.ent'>%outer;]><r>&e;</r>"),
                 "<r>found</r>");
    }

    void writesTheDeclarationsOfModulesAsAnInternalSubsetMayHaveThem()
    {
        m_scratch.write("m.ent", "<!ENTITY % a 'x'><!ENTITY e '%a; &#38;lt; &#37; \"'>");
        StringSink sink;
        xml::Writer writer(sink);
        xml::read(m_scratch.write("d.xml", "<!DOCTYPE r [<!ENTITY % m SYSTEM 'm.ent'>%m;]><r/>"), writer);
        const std::string doctype = sink.content().substr(0, sink.content().find("<r/>"));
        QCOMPARE(copyOf(doctype + "<r>&e;</r>"), "<r>x &lt; % \"</r>");
    }

    void neverPassesOverAnXInclude()
    {
        const std::string document = including("<a/>\n<xi:include href='part.xml'/>");
        for (const std::uintmax_t largeFile : {0U, 1000U}) {
            const std::string failure =
                failureOf([&] { static_cast<void>(copyOf(document, {.largeFile = largeFile})); });
            VERIFY_CONTAINS(failure, "d.xml:2:1: error: xi:include would read");
            VERIFY_CONTAINS(failure, "--external-entities");
            QCOMPARE(copyOf(document, {.declares = [](const xml::NameView&) { return true; }, .largeFile = largeFile}),
                     including("<a/>\n<xi:include href=\"part.xml\"/>"));
        }
    }

    void includesWhenAllowed()
    {
        m_scratch.write("in ä/part.xml", "<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;<include href='note.txt' parse='text' "
                                         "xmlns='http://www.w3.org/2001/XInclude'/></a>");
        m_scratch.write("in ä/note.txt", "1 < 2");
        const auto included = [&](const std::string& content) {
            return copyOf(including(content), {.readExternalEntities = true, .largeFile = 0});
        };
        QCOMPARE(included("<xi:include href='in ä/part.xml'> <xi:fallback>no</xi:fallback></xi:include>"),
                 including("<a>x1 &lt; 2</a>"));
        QCOMPARE(included("<b xmlns='urn:b'><xi:include href='in%20%C3%A4/part.xml'/></b>"),
                 including("<b xmlns=\"urn:b\"><a xmlns=\"\">x1 &lt; 2</a></b>"));
        QCOMPARE(included("<xi:include href='absent.xml' xmlns:p='urn:p'><other>no</other><xi:fallback><p:b/>"
                          "<xi:include href='in ä/note.txt' parse='text'/></xi:fallback></xi:include>"),
                 including("<p:b xmlns:p=\"urn:p\"/>1 &lt; 2"));
    }

    void namesWhatItCannotInclude()
    {
        const auto failure = [&](const std::string& attributes) {
            const std::string document = including("\n<xi:include " + attributes + "/>");
            return failureOf([&] { static_cast<void>(copyOf(document, {.readExternalEntities = true})); });
        };
        m_scratch.write("back.xml", including("<xi:include href='d.xml'/>"));
        m_scratch.write("broken.xml", "<a>\n\n</b>\x01");
        VERIFY_CONTAINS(failure("href='absent.xml'"), "d.xml:2:1: error: the included file");
        VERIFY_CONTAINS(failure("href='back.xml'"), "d.xml would include itself");
        VERIFY_CONTAINS(failure("href='broken.xml'"), "broken.xml:3:");
        VERIFY_CONTAINS(failure("href='broken.xml' parse='text'"), "XML cannot hold");
        VERIFY_CONTAINS(failure("href='back.xml' xpointer='a'"), "xpointer");
        VERIFY_CONTAINS(failure("href='back.xml' xml:base='sub/'"), "xml:base");
        VERIFY_CONTAINS(failure("href='back.xml' parse='text' encoding='KOI8-R'"), "KOI8-R");
        for (int i = 0; i < 40; ++i) {
            const std::string next = "<xi:include href='" + std::to_string(i + 1) + ".xml'/>";
            m_scratch.write(std::to_string(i) + ".xml", including(next + next));
        }
        m_scratch.write("40.xml", "<a>" + std::string(100'000, 'x') + "</a>");
        VERIFY_CONTAINS(failure("href='0.xml'"), "\"entity expansion\"");
    }

    void findsEntitiesInTheDtdAndThroughACatalog()
    {
        m_scratch.write("sub é/main.dtd", "<!ENTITY % more SYSTEM 'more é.ent'>%more;");
        m_scratch.write("sub é/more é.ent", "<!ENTITY e 'found'>");
        QCOMPARE(copyOf("<!DOCTYPE r SYSTEM 'sub é/main.dtd'><r>&e;</r>"), "<r>found</r>");
        const std::string remote = "<!DOCTYPE r PUBLIC '-//Test//EN' 'urn:where:r.dtd'>";
        QCOMPARE(copyOf(remote + "<r/>"), "<r/>");
        m_scratch.write("catalog.xml", "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>"
                                       "<public publicId='-//Test//EN' uri='sub%20%C3%A9/main.dtd'/></catalog>");
        QCOMPARE(copyOf(remote + "<r>&e;</r>"), "<r>found</r>");
    }

    void findsACatalogInAnyFolder()
    {
        for (const std::string folder : {"with space", "Umlaut ä", "100%", "a%20b", "no #1", "why?"}) {
            m_scratch.write(folder + "/catalog.xml", "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>"
                                                     "<uri name='urn:types' uri='sub/types.xsd'/></catalog>");
            const auto types = std::filesystem::canonical(m_scratch.write(folder + "/sub/types.xsd", ""));
            QCOMPARE(xml::locate({"urn:types"}, m_scratch.path(folder + "/main.xsd")), types);
            qputenv("XML_CATALOG_FILES", m_scratch.path(folder + "/catalog.xml").c_str());
            const auto listed = xml::locate({"urn:types"}, m_scratch.path("elsewhere/main.xsd"));
            qunsetenv("XML_CATALOG_FILES");
            QCOMPARE(listed, types);
        }
    }

    void climbsFromWhereALinkLeads()
    {
        m_scratch.write("real/dtd/main.dtd", "<!ENTITY % common SYSTEM '../common.ent'>%common;");
        m_scratch.write("real/common.ent", "<!ENTITY e 'right'>");
        m_scratch.write("common.ent", "<!ENTITY e 'wrong'>");
        std::filesystem::create_directory_symlink(m_scratch.path("real/dtd"), m_scratch.path("link"));
        QCOMPARE(copyOf("<!DOCTYPE r SYSTEM 'link/main.dtd'><r>&e;</r>"), "<r>right</r>");
    }

    void refusesWhatPassesALimit()
    {
        const auto nested = [](std::uint64_t depth) {
            return (QByteArray("<a>").repeated(static_cast<qsizetype>(depth)) +
                    QByteArray("</a>").repeated(static_cast<qsizetype>(depth)))
                .toStdString();
        };
        QCOMPARE(failureReading(nested(limits::documentDepth.most)), "no failure");
        VERIFY_CONTAINS(failureReading(nested(limits::documentDepth.most + 1)), "\"document depth\"");

        std::string doubling = "<!DOCTYPE r [<!ENTITY e0 'text'>";
        for (int i = 0; i < 40; ++i)
            doubling += QString("<!ENTITY e%1 '&e%2;&e%2;'>").arg(i + 1).arg(i).toStdString();
        VERIFY_CONTAINS(failureReading(doubling + "]><r>&e40;</r>"), "\"entity expansion\"");
        VERIFY_CONTAINS(failureReading(doubling + "]><r k='&e40;'/>"), "\"entity expansion\"");
        VERIFY_CONTAINS(failureReading("<!DOCTYPE r [<!ENTITY e '&e;'>]><r>&e;</r>"), "exit 1");

        std::string wide = "<r";
        for (std::uint64_t i = 0; i <= limits::attributeCount.most; ++i)
            wide += " a" + std::to_string(i) + "=''";
        VERIFY_CONTAINS(failureReading(wide + "/>"), "\"attributes on one element\"");
    }

    void stopsWhenAsked()
    {
        const std::stop_source source;
        source.request_stop();
        StringSink sink;
        xml::Writer writer(sink);
        const auto path = m_scratch.write("d.xml", "<r>" + std::string(1'000'000, 'x') + "</r>");
        QVERIFY_THROWS_EXCEPTION(Cancelled, xml::read(path, writer, {}, {.stop = source.get_token()}));
    }

    void aLargeFileGivesTheSameOnItsTwoThreads()
    {
        std::string body;
        for (int i = 0; i < 9000; ++i)
            body += "<p:a xmlns:p='u" + std::to_string(i) + "' k='&e;'><!--c--><?t d?>&e;</p:a>\n";
        const std::string start =
            "<!DOCTYPE r [<!ENTITY e 'é'>]><r>" + body + "<b k='" + std::string(300'000, 'v') + "'/>";
        const std::string padding(1'100'000, ' ');
        QCOMPARE(copyOf(start + "</r>" + padding), copyOf(start + "</r>"));
        QCOMPARE(failureReading(start + "</q>" + padding), failureReading(start + "</q> "));

        RefusingHandler picky("c");
        const auto path = m_scratch.write("d.xml", "<r>\n é<c\nk='1'/>" + padding + padding + padding + "</r>");
        VERIFY_CONTAINS(failureOf([&] { xml::read(path, picky); }), "d.xml:2:3: error: no");
    }

    void writerKeepsEveryCharacter()
    {
        const std::string tricky =
            "<p:r xmlns:p=\"urn:a&amp;b\" k=\"&quot;&#10;&#9;&lt;&amp;\">]]&gt;&#13;<!--c--><?pi data?></p:r>";
        QCOMPARE(copyOf(tricky), tricky);
    }

private:
    static std::string including(const std::string& content)
    {
        return "<r xmlns:xi=\"http://www.w3.org/2001/XInclude\">" + content + "</r>";
    }

    /// The document as the writer gives it back, without the first line.
    [[nodiscard]] std::string copyOf(const std::string& bytes, const xml::ReadOptions& options = {}) const
    {
        StringSink sink;
        xml::Writer writer(sink);
        xml::read(m_scratch.write("d.xml", bytes), writer, options);
        const std::string& copy = sink.content();
        const std::size_t doctype = copy.find("<!DOCTYPE");
        const std::size_t root = (doctype == std::string::npos ? copy.find('\n') : copy.find("\n<r", doctype)) + 1;
        return copy.substr(root, copy.size() - root - 1);
    }

    [[nodiscard]] std::string failureReading(const std::string& bytes) const
    {
        return failureOf([&] { static_cast<void>(copyOf(bytes)); });
    }

    Scratch m_scratch;
};

ESPALIER_SUITE(ReaderTest);
#include "reader_test.moc"
