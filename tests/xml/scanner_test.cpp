#include "base/stated_limits.h"
#include "oracle/dice.h"
#include "oracle/seeds.h"
#include "support/scratch.h"
#include "support/suite.h"
#include "support/transcript.h"
#include "xml/refusing_handler.h"

#include <QProcess>

using namespace espalier;
using namespace espalier::test;
using namespace std::string_literals;

namespace {

/// Well-formed documents with all that the scanner knows, and damage to them.
class RandomMarkup {
public:
    explicit RandomMarkup(unsigned seed) : m_dice(seed) {}

    std::string document()
    {
        const std::string start = pick({"", "\xEF\xBB\xBF", "<?xml version='1.0' encoding='utf-8'?>\r\n"}) + aside() +
                                  pick({"", "<!DOCTYPE r>\n", "<!DOCTYPE r [<!ATTLIST a k CDATA #IMPLIED>]>"}) +
                                  aside();
        return start + "<r xmlns:p='urn:p'\n xmlns:q='urn:q'>" + content(0) + "</r>" + aside() + pick({"", "\r\n "});
    }

    std::string damaged(std::string text)
    {
        const std::size_t at = m_dice.below(text.size());
        const std::string mischief =
            pick({"",     "<",      ">",    "&",    "]]>",       "--",           "\"",           "'",
                  ":",    "/",      "=",    " ",    "\r",        "\0"s,          "\x01",         "\x80",
                  "\xC3", "&#0;",   "&#x;", "&e;",  "&#xFFFE;",  "\xEF\xBF\xBE", "\xED\xA0\x80", "\xC0\xAF",
                  "×",    "1",      "<a/>", "</a>", "<?xml ?>",  " k='1'",       " xmlns:p=''",  " xmlns:xml='u'",
                  "u:",   "&#X41;", "<!--", "?>",   "<![CDATA[", " q:k='1'",     " xmlns='a'",   " xmlns:q='urn:p'"});
        return m_dice.percent(5) ? text.substr(0, at) : text.replace(at, m_dice.below(3), mischief);
    }

    std::size_t chunkSize() { return m_dice.pick<std::size_t>({1, 2, 7, 40, 300, 100'000}); }

private:
    std::string pick(const std::vector<std::string>& options) { return m_dice.pick(options); }
    std::string gap() { return pick({"", "", " ", "\n\t", "\r\n"}); }

    std::string aside()
    {
        return pick({"", "", "\n", "<!---->", "<!-- a - <b> &c;\r\né -->", "<?t?>", "<?xml-t \n d ? <&> ?>"});
    }

    std::string characters()
    {
        std::string text;
        for (int i = m_dice.between(0, 3); i > 0; --i) {
            text += pick({"x", " ", "\n  ", "\t", "\r\n", "é€😀", "\x7F\xC2\x85", "]", "]] >", "]]&gt;", "&amp;", "&lt;",
                          "&quot;&apos;", "&#13;&#10;", "&#x1F600;", "&#038;", std::string(150, 'y')});
        }
        return text;
    }

    std::string element(int depth)
    {
        const std::string name = pick({"a", "b", "ab", "p:a", "q:a", "_é-1.", "sixteen_letters_", "sixteen_letters_1",
                                       "sixteen_letters_2", "xmlnsx"});
        std::string tag = '<' + name;
        for (const std::string attribute : {"k", "p:k", "xml:lang", "ké", "xmlns", "xmlns:q"}) {
            const std::string quote = pick({"'", "\""});
            const std::string value = attribute.starts_with("xmlns") ? pick({"urn:1", "urn:a&amp;b", "no uri"})
                                                                     : characters() + (quote == "'" ? "\"" : "");
            if (m_dice.percent(15))
                tag += gap() + ' ' + attribute + gap() + '=' + gap() + quote + value + quote;
        }
        tag += tag.find("xmlns=") == std::string::npos && tag.size() < 5 && m_dice.percent(20) ? " xmlns=''" : gap();
        return m_dice.percent(30) ? tag + "/>" : tag + '>' + content(depth + 1) + "</" + name + gap() + '>';
    }

    std::string content(int depth)
    {
        std::string text = characters();
        for (int i = m_dice.between(0, 4 - depth); i > 0; --i) {
            text += m_dice.percent(70) ? element(depth) : aside() + pick({"<![CDATA[]]>", "<![CDATA[<a>&]]\r\n]]]>"});
            text += characters();
        }
        return text;
    }

    oracle::Dice m_dice;
};

} // namespace

/// libxml2 is the judge: with or without the scanner, a handler must learn the same.
class ScannerTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void readsUsualDocumentsAloneAndAsLibxml2Does()
    {
        for (const unsigned seed : oracle::seeds(600)) {
            RandomMarkup random(seed);
            const auto path = m_scratch.write("d.xml", random.document());
            const Transcript scanned(path, random.chunkSize());
            QVERIFY2(scanned.text() == Transcript(path, 0).text(), report(seed, path, scanned).c_str());
            QVERIFY2(scanned.text().ends_with("done|\n") && scanned.elementsByReader().second == 0,
                     report(seed, path, scanned).c_str());
        }
    }

    void leavesDamageToLibxml2WithoutLosingOrRepeatingAnEvent()
    {
        int handOvers = 0;
        for (const unsigned seed : oracle::seeds(2500)) {
            RandomMarkup random(seed);
            const auto path = m_scratch.write("d.xml", random.damaged(random.document()));
            const xml::ReadOptions options{.requireBoundPrefixes = seed % 3 != 0};
            const Transcript scanned(path, random.chunkSize(), options);
            QVERIFY2(scanned.text() == Transcript(path, 0, options).text(), report(seed, path, scanned).c_str());
            handOvers += scanned.elementsByReader().first > 0 && scanned.elementsByReader().second > 0 ? 1 : 0;
        }
        QVERIFY(handOvers > 0);
    }

    void handsOverWhatItDoesNotKnow_data()
    {
        QTest::addColumn<QByteArray>("document");
        QTest::addColumn<int>("scanned");
        const auto deepest = static_cast<int>(limits::documentDepth.most);
        QByteArray names = "<r>";
        for (int i = 0; i < 50'010; ++i)
            names += "<n" + QByteArray::number(i) + "/>";
        QTest::newRow("an entity") << QByteArray("<!DOCTYPE r [<!ENTITY e '<b/>'>]><r><a/>x<!--c-->y&e;<a/></r>") << 2;
        QTest::newRow("a default") << QByteArray("<!DOCTYPE r [<!ATTLIST a k CDATA 'v'>]><r><a/></r>") << 0;
        QTest::newRow("tokens") << QByteArray("<!DOCTYPE r [<!ATTLIST a k ID #IMPLIED>]><r><a k=' v '/></r>") << 0;
        QTest::newRow("Latin-1") << QByteArray("<?xml version='1.0' encoding='ISO-8859-1'?><r>\xC3\xA9</r>") << 0;
        QTest::newRow("a lone return") << QByteArray("<r><a/>\r\r\n<a/></r>") << 2;
        QTest::newRow("a second root") << QByteArray("<r/><r/>") << 1;
        QTest::newRow("a long text") << "<r><a>" + QByteArray(5'000'000, 'x') + "</a><a/></r>" << 2;
        QTest::newRow("a long prolog") << "<!--" + QByteArray(90'000, 'x') + "-->\n<r><a/></r>" << 2;
        QTest::newRow("too deep") << QByteArray("<a>").repeated(deepest + 1) << deepest;
        QTest::newRow("many names") << names + "</r>" << 50'000;
    }
    void handsOverWhatItDoesNotKnow()
    {
        QFETCH(QByteArray, document);
        QFETCH(int, scanned);
        const auto path = m_scratch.write("d.xml", document.toStdString());
        const Transcript spliced(path, 1000);
        QVERIFY(spliced.text() == Transcript(path, 0).text());
        QCOMPARE(spliced.elementsByReader().first, scanned);
    }

    void readsGzip()
    {
        QCOMPARE(QProcess::execute("gzip", {m_scratch.write("z.xml", "<!--c--><r><a/>text</r>").c_str()}), 0);
        const Transcript scanned(m_scratch.path("z.xml.gz"), 4);
        QCOMPARE(scanned.text(), Transcript(m_scratch.path("z.xml.gz"), 0).text());
        QCOMPARE(scanned.elementsByReader(), std::pair(2, 0));
    }

    void countsColumnsAcrossChunks()
    {
        RefusingHandler picky("c");
        const auto path = m_scratch.write("d.xml", "<r>\r\n<a>é€</a><a/><a/>&lt;<c\n/></r>");
        for (const std::size_t chunkSize : {1, 9, 1000}) {
            VERIFY_CONTAINS(failureOf([&] { xml::read(path, picky, {.largeFile = 0, .chunkSize = chunkSize}); }),
                            "d.xml:2:22: error: no");
        }
    }

    void refusesToJoinTwoVersionsOfAFile()
    {
        struct Saboteur : xml::Handler {
            std::function<void()> change;
            void startElement(const xml::StartTag& /*tag*/) override {}
            void endElement() override
            {
                std::exchange(change, [] {})();
            }
            void characters(std::string_view /*text*/) override {}
        } saboteur;
        for (const char* replacement : {"<r/>", "<r><b><b><b/></b></b></r>"}) {
            const auto path = m_scratch.write("d.xml", "<r><a/>\r<a/></r>");
            saboteur.change = [&] {
                const auto written = std::filesystem::last_write_time(path);
                std::filesystem::rename(m_scratch.write("new.xml", replacement), path);
                std::filesystem::last_write_time(path, written + std::chrono::seconds(1));
            };
            VERIFY_CONTAINS(failureOf([&] { xml::read(path, saboteur, {.largeFile = 0}); }), "the document changed");
        }
    }

private:
    [[nodiscard]] std::string report(unsigned seed, const std::filesystem::path& path, const Transcript& scanned) const
    {
        return "seed " + std::to_string(seed) + '\n' + m_scratch.read("d.xml") + "\ngave\n" + scanned.text() +
               "and libxml2\n" + Transcript(path, 0).text();
    }

    Scratch m_scratch;
};

ESPALIER_SUITE(ScannerTest);
#include "scanner_test.moc"
