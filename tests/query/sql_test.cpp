#include "base/text_tools.h"
#include "functions/catalogue.h"
#include "project/documents.h"
#include "project/sql_schema.h"
#include "query/asking.h"
#include "query/typed_samples.h"
#include "support/suite.h"

#include <thread>

using namespace espalier;
using namespace espalier::test;

namespace {

std::size_t rowsOfWork(const SqlResult& result)
{
    return std::ranges::find(result.steps, "query$rows", &SqlStep::table)->rows;
}

std::string repeated(const std::string& text, int count)
{
    return QString::fromStdString(text).repeated(count).toStdString();
}

Project gardenProject(const Scratch& files, const std::string& more = {})
{
    files.write("garden.xml", samples::garden);
    files.write("names.dtd", "<!ELEMENT names (name*)><!ELEMENT name (#PCDATA)>");
    return Project::open(files.write("garden.esp", samples::project + more));
}

} // namespace

class SqlTest : public QObject {
    Q_OBJECT

private slots:
    void bothTranslationsGiveTheKnownResults()
    {
        TranslationJudge judge;
        for (const auto& [document, xsd, examples] :
             {std::tuple(samples::garden, "", samples::gardenExamples),
              std::tuple(samples::shops, samples::shopsXsd, samples::shopExamples),
              std::tuple(samples::stock, samples::stockXsd, samples::stockExamples),
              std::tuple(samples::log, samples::logXsd, samples::logExamples),
              std::tuple(samples::manual, samples::manualXsd, samples::manualExamples)}) {
            Asked asked(document, xsd);
            for (const samples::Example& example : examples) {
                QCOMPARE(asked.failure(example.query), "no failure");
                QCOMPARE(asked(example.query), example.result);
                judge.add(document, asked, example.query);
            }
        }
        const std::string disagreement = judge.disagreement() + judge.disagreement("BaseX");
        QVERIFY2(disagreement.empty(), disagreement.c_str());
    }

    void everyFunctionOfTheCatalogueWorksInBothTranslations()
    {
        TranslationJudge judge;
        Asked garden(samples::garden);
        for (const functions::Function& function : functions::catalogue()) {
            // SQL has no sequences and no clock, and functions/xpath tests those that take a picture or a form.
            const bool takesNumerals = !function.parameters.empty() && !function.parameters.front().isSequence &&
                                       function.expects.empty() &&
                                       function.yield == functions::Function::Yield::Value &&
                                       function.name != "format-number" && function.name != "look-up";
            if (!function.implementation || !function.sign.empty() || !takesNumerals)
                continue;
            std::vector<std::string> written{"height"};
            std::vector<std::string_view> values{"2.50"};
            while (!function.takes(written.size())) {
                written.emplace_back("'2'");
                values.emplace_back("2");
            }
            std::string call = std::string(function.name) + '(' + joined(written, ", ") + ')';
            if (function.result == functions::Type::Boolean)
                call = text("case when %1 then true when not %1 then false end", call).str();
            // The bare bed has no height.
            const std::string query = "select bed-pos, " + call + " from HICT where bed-pos > 1";
            QCOMPARE(garden(query), "2," + function.implementation(values).value() + ";3,");
            judge.add(samples::garden, garden, query);
        }
        const std::string disagreement = judge.disagreement() + judge.disagreement("BaseX");
        QVERIFY2(disagreement.empty(), disagreement.c_str());
    }

    void aValueThatCannotBeTakenStopsTheQuery()
    {
        TranslationJudge judge;
        Asked strict(samples::stock, samples::stockXsd);
        Asked allowing(samples::stock, samples::stockXsd, {{Finding::Kind::Unconverted}});
        for (const samples::Stop& stop : samples::stops) {
            VERIFY_CONTAINS(strict.failure(stop.query), "exit 5");
            VERIFY_CONTAINS(strict.failure(stop.query), stop.message);
            QCOMPARE(allowing(stop.query), stop.allowed);
            judge.add(samples::stock, strict, stop.query);
            judge.add(samples::stock, allowing, stop.query);
        }
        const std::string disagreement = judge.disagreement() + judge.disagreement("BaseX");
        QVERIFY2(disagreement.empty(), disagreement.c_str());
    }

    void theChecksGrowOnlyAsTheQueryDoes()
    {
        Asked stock(samples::stock, samples::stockXsd);
        const auto sizeFor = [&](int alternatives) {
            std::string query = "select code from HICT where sold";
            for (int i = 0; i < alternatives; ++i)
                query += text(" or note = %1 and pack = %1", i).str();
            return stock.session().translate({query}).sql.text.size();
        };
        QVERIFY(sizeFor(80) < 3 * sizeFor(40));
    }

    void aProjectAllowsUnconvertedValuesByPath()
    {
        const Scratch files;
        const auto outcome = [&](const std::string& statements, const RunOptions& options = {}) {
            const Project project = gardenProject(files, statements);
            StringSink sink;
            return failureOf(
                [&] { answerSql(project, storedSql(project, "q").value(), sink, RowFormat::Csv, options); });
        };
        const std::string tools = "sql q on source { select sum(tool) from HICT }\n";
        VERIFY_CONTAINS(outcome(tools), "garden.xml:12: error: \"hoe\"");
        VERIFY_CONTAINS(outcome(tools + "allow unconverted /garden/day"), "exit 5");
        QCOMPARE(outcome(tools + "allow unconverted /garden/bed"), "no failure");
        const std::string names = "sql q on solution { select sum(name) from HICT }\n";
        VERIFY_CONTAINS(outcome(names), "garden.esp:8:32: error: \"Pear\"");
        QCOMPARE(outcome(names, {.allowed = {{Finding::Kind::Unconverted}}}), "no failure");
    }

    void aPlaceholderIsNotQueriedAsData()
    {
        const Scratch files;
        files.write("r.xml", "<r/>");
        files.write("day.xsd", samples::dayXsd);
        const Project project = Project::open(files.write("p.esp", samples::unfedProject));
        StringSink sink;
        const StoredSql query = storedSql(project, "q").value();
        VERIFY_CONTAINS(failureOf([&] { answerSql(project, query, sink); }), "exit 5");
        QCOMPARE(sink.content(), "");
        answerSql(project, query, sink, RowFormat::Csv, {.allowed = {{Finding::Kind::Placeholder}}});
        QCOMPARE(sink.content(), "n\n1\n");
    }

    void mistakesAreLocatedAndExplained()
    {
        Asked garden(samples::garden);
        for (const samples::Example& mistake : samples::mistakes)
            VERIFY_CONTAINS(garden.failure(mistake.query), mistake.result);
        for (const std::string part : {"(", "not ", "-", "1 + "})
            VERIFY_CONTAINS(garden.failure("select day from HICT where " + repeated(part + ' ', 5000)), "exit 4");
    }

    void everyPrefixOfAQueryIsAnsweredOrRefused()
    {
        Asked garden(samples::garden);
        for (const samples::Example& example : samples::gardenExamples) {
            const std::string query = example.query;
            for (std::size_t length = 0; length < query.size(); length += 3) {
                const std::string outcome = garden.failure(query.substr(0, length));
                QVERIFY2(outcome == "no failure" || outcome.starts_with("exit 1: <query>:"), outcome.c_str());
            }
        }
    }

    void unrelatedColumnsDoNotMultiply()
    {
        Asked wide("<r>" + repeated("<a>1</a>", 300) + repeated("<b>2</b>", 300) + "</r>");
        QCOMPARE(wide("select count(a), sum(b) from HICT"), "300,600");
        QCOMPARE(rowsOfWork(wide.session().run({"select count(a), sum(b) from HICT"})), 600U);
        QCOMPARE(rowsOfWork(wide.session().run({"select <x>a</x><y>b</y> from HICT"})), 600U);
    }

    void aVastSchemaTreeIsNotUnfolded()
    {
        // Each of 40 elements holds all the others, which gives 40! paths.
        std::string choice = "e0";
        for (int i = 1; i < 40; ++i)
            choice += " | e" + std::to_string(i);
        std::string dtd = "<!DOCTYPE r [<!ELEMENT r (only, e0)><!ELEMENT only (#PCDATA)>";
        for (int i = 0; i < 40; ++i)
            dtd += "<!ELEMENT e" + std::to_string(i) + " (" + choice + ")*>";
        Asked vast(dtd + "]><r><only>1</only><e0><e7><e0><e7/></e0></e7></e0></r>");
        QCOMPARE(vast("select only, count(\"e0/e7\") from HICT group by only"), "1,1;,1");
        VERIFY_CONTAINS(vast.failure("select e7 from HICT"), "ambiguous");
    }

    void aRunawayQueryCanBeCancelled()
    {
        Asked wide("<r>" + repeated("<a>1</a>", 2000) + "</r>");
        std::stop_source stop;
        const std::jthread stopper([&] {
            std::this_thread::sleep_for(std::chrono::milliseconds(100));
            stop.request_stop();
        });
        QVERIFY_THROWS_EXCEPTION(Cancelled, wide.session().run({"select x.a, y.a, z.a from HICT x, HICT y, HICT z"},
                                                               {.stop = stop.get_token()}));
        QCOMPARE(wide("select count(a) from HICT"), "2000");
    }

    void eachStageMarksTheSameParts()
    {
        Asked garden(samples::garden);
        const SqlTranslation stages = garden.session().translate({"select tool, height from HICT"});
        QCOMPARE(stages.parts.at(2).variable, "bed");
        QVERIFY(!stages.parts.at(2).isNamed);
        for (const SqlTranslation::Listing* stage : {&stages.query, &stages.joins, &stages.sql, &stages.xquery}) {
            QVERIFY(std::ranges::count(stage->marks, 1U, &SqlTranslation::Mark::part) > 0);
            for (const SqlTranslation::Mark& mark : stage->marks) {
                const std::string marked = stage->text.substr(mark.offset, mark.length);
                if (mark.part == 1 && marked != "result.value2")
                    VERIFY_CONTAINS(marked, "height");
            }
        }
        const std::string pairs = "select a.tool, b.height from HICT a, HICT b where a.bed = b.bed";
        VERIFY_CONTAINS(garden.session().translate({pairs}).xquery.text, "let $b_bed := $a_bed");
    }

    void theMarksOfEachSelectStayWithinIt()
    {
        Asked garden(samples::garden);
        for (const char* query : {"select tool from HICT union select tool from HICT where height > 3",
                                  "select a.tool, value(b.tool) from HICT a b where a.bed = b.bed",
                                  "select a.tool, b.tool from HICT a left join HICT b on a.tool < b.tool",
                                  "select tool from HICT where tool in (select distinct(tool) from HICT b)"}) {
            const SqlTranslation stages = garden.session().translate({query});
            for (const SqlTranslation::Listing* stage : {&stages.query, &stages.joins, &stages.sql, &stages.xquery}) {
                std::vector<std::set<std::size_t>> places(stages.parts.size());
                for (const SqlTranslation::Mark& mark : stage->marks)
                    places.at(mark.part).insert(mark.offset);
                for (std::size_t part = 0; part < places.size(); ++part)
                    QVERIFY2(!stages.parts[part].isNamed || !places[part].empty(), stage->text.c_str());
                QVERIFY2(!std::ranges::includes(places[0], places[1]) && !std::ranges::includes(places[1], places[0]),
                         stage->text.c_str());
            }
        }
    }

    void theShellNeedsNoFunctionForWhatItCanDoItself()
    {
        Asked stock(samples::stock, samples::stockXsd);
        for (const char* query :
             {"select code, rate * 2 + 0.10, abs(1 - pack) from HICT where rate >= 7 and mass < 'INF' order by rate "
              "desc",
              "select sold, sum(rate), min(rate), max(note), min(due), count(distinct due) from HICT group by sold",
              "select rate, string_agg(code, ', ') from HICT group by rate having sum(pack) > 1 order by sum(pack), "
              "rate",
              "select code from HICT where due < '2026-02-01' or note like 'n/_' or note > '9' order by note desc",
              "select length(note), substr(note, 2), trim(note), substring-after(note, '/') from HICT order by due",
              "select part from HICT where starts-with(note, '1') or ends-with(note, '5') or contains(note, '/')",
              "select <s group by sold order by sold><p n=note>code</p></s> from HICT"})
            QCOMPARE(stock.inShell(query).value_or(stock.session().translate({query}).sql.text), stock(query));
        Asked garden(samples::garden);
        const char* const links = "select to.name, max(height) from LICT(keepers, keeper) group by to.name order by 2";
        QCOMPARE(garden.inShell(links).value_or(garden.session().translate({links}).sql.text), garden(links));
        const std::string script = stock.session().translate({"select avg(rate), 'espalier_x(' from HICT"}).sql.text;
        QVERIFY2(script.substr(0, script.find('\n')).ends_with("has no equal of: espalier_avg"), script.c_str());
    }

    void aStoredDocumentOfEachSchemeGivesTheSameRows()
    {
        const Scratch files;
        files.write("log.xml", samples::log);
        for (const Scheme scheme : {Scheme::Inline, Scheme::Edge, Scheme::Lilo}) {
            shred(files.path("log.xml"), files.path("log.db"), {files.write("log.xsd", samples::logXsd), scheme});
            SqlSession session(files.path("log.db"), std::nullopt);
            session.run({"select title, count(entry) n from LICT(fault, kind) group by title"});
            StringSink sink;
            session.write(sink);
            QCOMPARE(sink.content(), "title,n\nours,2\ntheirs,3\n");
        }
    }

    void theRebuiltDocumentKeepsMixedContentNamesAndTypes()
    {
        StringSink sink;
        Asked(samples::essay, samples::essayXsd).session().reconstruct(sink);
        QCOMPARE(sink.content(), samples::rebuiltEssay);
    }

    void rowsAreWrittenAsJson()
    {
        Asked garden(samples::garden);
        garden.session().run({"select height, height * 2 height, '\"\\\t' || substr(\"plant/name\", 9) q from HICT "
                              "where plant-pos <> 2 and bed-pos = 1"});
        StringSink sink;
        garden.session().write(sink, RowFormat::Json);
        QCOMPARE(sink.content(), samples::json);
    }

    void aProjectStoresQueries()
    {
        const Scratch files;
        const Project project = gardenProject(files);
        for (const auto& [name, csv] :
             {std::pair("tools", "tool,'}'\nhoe,}\nsaw,}\n"), std::pair("counted", "n\n4\n")}) {
            StringSink sink;
            answerSql(project, storedSql(project, name).value(), sink);
            QCOMPARE(sink.content(), csv);
        }
        const Project broken = gardenProject(files, "sql bad on solution {\n select tool from HICT }");
        VERIFY_CONTAINS(failureOf([&] { broken.throwIfUnsound(); }), "garden.esp:9:9: error: there is no column tool");
    }

    void tableauxCanBeBrowsed()
    {
        const Scratch files;
        const Project project = gardenProject(files);
        const SqlSchema schema(project, SqlSubject::Source);
        SqlSession session(project, *project.document());
        const SchemaRoute keepers{0, 0};
        QCOMPARE(schema.name(keepers), "keepers");
        QCOMPARE(session.browse({{0}}, 100), 3U * 2 + 1 + 1 + 1);
        QCOMPARE(session.browse({{}}, 5), 5U);
        QCOMPARE(session.browse({keepers, schema.targetsOf(keepers).at(0)}, 100), 2U * 6 + 1);
        QCOMPARE(session.rows(0, 1).columns.back(), "to.keeper/name");
    }

    void columnsAndPathsAreCompleted()
    {
        const Scratch files;
        const SqlSchema schema(gardenProject(files), SqlSubject::Source);
        const auto first = [&](const std::string& text) { return schema.complete(text, text.size()).items.at(0).text; };
        QCOMPARE(first("select hei"), "height");
        QCOMPARE(first("select nam"), "\"bed/name\"");
        QCOMPARE(first("select \"plant/h"), "\"plant/height\"");
        QCOMPARE(first("select day fr"), "from");
        QVERIFY(schema.complete("select 'hei", 11).items.empty());
    }

    void theFirstQueryAsksForValues()
    {
        const Scratch files;
        files.write("r.dtd", "<!ELEMENT r (m*)> <!ELEMENT m EMPTY> <!ATTLIST m a CDATA #REQUIRED b CDATA #IMPLIED>");
        const Project project = Project::open(files.write("p.esp", "espalier 1\nsource \"r.dtd\"\ntarget \"r.dtd\"\n"));
        QCOMPARE(SqlSchema(project, SqlSubject::Source).firstQuery(), "select a, b\nfrom HICT");
    }

    /// The tree has 2^30 leaves, and a search level by level would not reach one.
    void aVastTreeIsCompletedWithWholePaths()
    {
        const Scratch files;
        std::string dtd = "<!ELEMENT r (a1, b1)> <!ELEMENT a30 (leaf)> <!ELEMENT b30 (leaf)> <!ELEMENT leaf EMPTY>";
        std::string path = "\"/r";
        for (int level = 1; level < 30; ++level) {
            const Text model = text("<!ELEMENT a%1 (a%2, b%2)> <!ELEMENT b%1 (a%2, b%2)>", level, level + 1);
            dtd += model.str();
            path += "/a" + std::to_string(level);
        }
        files.write("r.dtd", dtd);
        const SqlSchema schema(Project::open(files.write("p.esp", "espalier 1\nsource \"r.dtd\"\ntarget \"r.dtd\"\n")),
                               SqlSubject::Source);
        QCOMPARE(schema.complete("select lea", 10).items.at(0).text, path + "/a30/leaf\"");
    }
};

ESPALIER_SUITE(SqlTest);
#include "sql_test.moc"
