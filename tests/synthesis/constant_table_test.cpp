#include "project/explain.h"
#include "project/run.h"
#include "support/scratch.h"
#include "support/suite.h"
#include "support/xquery_batch.h"

#include <QRegularExpression>

#include <deque>

using namespace espalier;

class ConstantTableTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void initTestCase()
    {
        const std::string one = "(x, y*)";
        // Counted from the left, from the right, and by a neighbour between two ports.
        add("(a, b, a*)", one, "from /s[a/@v = $k, b/@v = $j] to /r[x/@v = $j, y/@v = $k]",
            {{"<a v='1'/><b v='2'/><a v='3'/>", "<x v='2'/><y v='1'/><y v='3'/>"}});
        add("(a*, b, a)", one, "from /s/b + a/@v = $k to /r/x/@v = $k",
            {{"<a v='1'/><b v='2'/><a v='3'/>", "<x v='3'/>"}});
        add("(a*, b, a, c, a*)", one, "from /s/b + a/@v = $k to /r/x/@v = $k",
            {{"<a v='1'/><b v='2'/><a v='3'/><c v='4'/><a v='5'/>", "<x v='3'/>"}});
        // At the end of a chain.
        add("(n)", one, "from //a/@v = $k to /r/x/@v = $k", {{"<n><n><n><a v='deep'/></n></n></n>", "<x v='deep'/>"}});
        // The source's kind decides the target's.
        add("(a | (b, c))", "(x | (y, y))", "from /s/*/@v = $k to /r/*/@v = $k",
            {{"<a v='1'/>", "<x v='1'/>"}, {"<b v='2'/><c v='3'/>", "<y v='2'/><y v='3'/>"}});
        add("(w, w)", "(x, x, y, y)",
            "from /s/w/a/@v = $k to /r/x/@v = $k } rule other { from /s/w/b/@v = $k to /r/y/@v = $k",
            {{"<w><a v='1'/></w><w><b v='2'/></w>", "<x v='1'/><x v='_N'/><y v='2'/><y v='_N'/>"},
             {"<w><b v='2'/></w><w><a v='1'/></w>", "<x v='1'/><x v='_N'/><y v='2'/><y v='_N'/>"}});
        // Only the equality type shows that the two rules agree.
        add("(a, b)", "(x, y)",
            "from /s[a/@v = $k, b/@v = $k] to /r[x/@v = $k, y/@v = \"same\"] } rule other { from /s/b/@v = $k to "
            "/r/x/@v = $k",
            {{"<a v='1'/><b v='1'/>", "<x v='1'/><y v='same'/>"}, {"<a v='1'/><b v='2'/>", "<x v='2'/><y v='_N'/>"}});
        // Computed, by default, absent, and not asked for.
        add("(d?, a*)", one, "from /s[d/@v = $k, a/@v = $j] let $u = upper-case($k) to /r[x/@v = $u, y/@v = $j]",
            {{"<d/><a v='1'/>", "<x v='USUAL'/><y v='1'/>"},
             {"<a v='1'/>", "<x v='_N'/>"},
             {"<d v='k'/>", "<x v='_N'/>"}});
    }

    void theQueryReadsItsConstantsFromTheTable()
    {
        for (const char* processor : {"Saxon", "BaseX"}) {
            const std::vector<std::string> results = m_batch.runOn(processor);
            for (std::size_t i = 0; i < results.size(); ++i)
                QCOMPARE(contentOf(results[i]), m_expected[i]);
        }
    }

private:
    static std::string contentOf(const std::string& xml)
    {
        static const QRegularExpression label("_N[0-9]+");
        return QString::fromStdString(xml)
            .section("<r>", -1)
            .section("</r>", 0, 0)
            .simplified()
            .replace("> <", "><")
            .replace(label, "_N")
            .replace('"', '\'')
            .toStdString();
    }

    /// Each example has the content of the source's root, and that of the target's.
    void add(const std::string& source, const std::string& target, const std::string& rule,
             const std::vector<std::pair<std::string, std::string>>& examples)
    {
        std::string leaves = "<!ELEMENT n (n | a)><!ELEMENT w (a | b)><!ELEMENT d EMPTY><!ATTLIST d v CDATA 'usual'>";
        for (const char* name : {"a", "b", "c", "x", "y"})
            leaves += std::string("<!ELEMENT ") + name + " EMPTY><!ATTLIST " + name + " v CDATA #REQUIRED>";
        test::Scratch& files = m_files.emplace_back();
        files.write("s.dtd", "<!ELEMENT s " + source + '>' + leaves);
        files.write("r.dtd", "<!ELEMENT r " + target + '>' + leaves);
        const Project project = Project::fromText(
            "espalier 1\nsource \"s.dtd\" root s\ntarget \"r.dtd\" root r\nrule main { " + rule + " }",
            files.path("p.esp"));
        std::string query;
        QCOMPARE(test::failureOf([&] { query = compileToXQuery(project, Solver::SourceKinds); }), "no failure");
        for (const char* search : {"local:branch", "local:brute-force"})
            QVERIFY(query.find(search) == std::string::npos);
        for (const auto& [content, expected] : examples) {
            const auto document = files.write(std::to_string(m_expected.size()) + ".xml", "<s>" + content + "</s>");
            StringSink sink;
            run(project, sink, {.input = document, .solver = Solver::SourceKinds});
            QCOMPARE(contentOf(sink.content()), expected);
            m_batch.addOnFile(query, document);
            m_expected.push_back(expected);
        }
    }

    std::deque<test::Scratch> m_files;
    test::XQueryBatch m_batch;
    std::vector<std::string> m_expected;
};

ESPALIER_SUITE(ConstantTableTest);
#include "constant_table_test.moc"
