#include "base/text_tools.h"
#include "project/documents.h"
#include "project/sql_schema.h"
#include "query/asking.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

namespace {

using Examples = std::vector<std::pair<std::string, std::string>>;

constexpr auto club = R"(<club>
  <member id="1" name="Ada" age="40"><tag>x</tag><tag>y</tag></member>
  <member id="2" name="Bo" age="9"><tag>x</tag><tag>x</tag></member>
  <member id="3" name="Cy"/>
  <loan to="1" fee="2.50" item="saw"/>
  <loan to="1" fee="4" item="axe"/>
  <loan to="2" fee="0" item="saw"/>
  <loan fee="n/a" item="rope"/>
</club>)";

constexpr auto book = R"(<!DOCTYPE book [
<!ELEMENT book (title, part*)> <!ELEMENT part (title, (k, v)*, fig?, part*)> <!ATTLIST part n CDATA #IMPLIED>
<!ELEMENT fig (title)> <!ATTLIST fig n CDATA #IMPLIED>
<!ELEMENT title (#PCDATA)> <!ELEMENT k (#PCDATA)> <!ELEMENT v (#PCDATA)>]>
<book><title>B</title>
<part n="1"><title>A</title><fig n="f"><title>F</title></fig>
  <part n="11"><title>AA</title><k>a</k><v>1</v><k>b</k><v>2</v><part n="111"><title>AAA</title></part></part>
  <part n="12"><title>AB</title></part></part>
<part n="2"><title>C</title></part></book>)";

constexpr auto parcelXsd = R"(<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>
<xs:element name="parcel"><xs:complexType><xs:sequence>
  <xs:element name="from" type="xs:string"/>
  <xs:element name="load"><xs:complexType><xs:sequence>
    <xs:any processContents="lax" minOccurs="0" maxOccurs="unbounded"/>
  </xs:sequence><xs:anyAttribute processContents="skip"/></xs:complexType></xs:element>
  <xs:element name="extra"/>
</xs:sequence></xs:complexType></xs:element>
<xs:element name="mass" type="xs:decimal"/>
</xs:schema>)";

constexpr auto parcel = R"(<parcel><from>Oslo</from><load seal="s1">
<box xmlns="urn:b" no="1"><what>tea</what><mass xmlns="">2.0</mass></box>
<box xmlns="urn:b" no="2"><what>jam</what><mass xmlns="">2</mass><box no="3"><what>lid</what></box></box>
</load><extra><memo>dry</memo></extra></parcel>)";

/// The first difference from the known results, in the run or in XQuery.
std::string differenceIn(const std::string& document, const Examples& examples, const std::string& xsd = {})
{
    TranslationJudge judge;
    Asked asked(document, xsd);
    for (const auto& [query, result] : examples) {
        const std::string failure = asked.failure(query);
        const std::string got = failure == "no failure" ? asked(query) : failure;
        if (result.starts_with("exit") ? !got.starts_with(result) : got != result)
            return text("%1\ngot  %2\nwant %3", query, got, result).str();
        if (!result.starts_with("exit 1"))
            judge.add(document, asked, query);
    }
    return judge.disagreement() + judge.disagreement("BaseX");
}

std::string csvOf(SqlSession& session, const std::string& query)
{
    StringSink sink;
    session.run({query});
    session.write(sink);
    return QString::fromStdString(sink.content()).remove('\r').toStdString();
}

std::string numbered(int count, std::string_view pattern, std::string_view separator)
{
    std::vector<std::string> parts;
    while (std::ssize(parts) < count)
        parts.push_back(text(pattern, parts.size()).str());
    return joined(parts, separator);
}

#define VERIFY_NONE(difference)                                                                                        \
    do {                                                                                                               \
        const std::string found = difference;                                                                          \
        QVERIFY2(found.empty(), found.c_str());                                                                        \
    } while (false)

class SqlLanguageTest : public QObject {
    Q_OBJECT

private slots:
    void leftJoinsUnionsAndSubqueries()
    {
        const std::string loans = " from HICT m left join HICT l on l.to = m.id";
        VERIFY_NONE(differenceIn(
            club,
            {{"select m.name, l.item" + loans, "Ada,saw;Ada,axe;Bo,saw;Cy,"},
             {"select m.name, l.item" + loans + " and l.item = 'axe'", "Ada,axe;Bo,;Cy,"},
             {"select m.name, l.item" + loans + " and m.age > 10", "Ada,saw;Ada,axe;Bo,;Cy,"},
             {"select m.name" + loans + " where l.loan is null", "Cy"},
             {"select m.name" + loans + " where l.item = 'saw'", "Ada;Bo"},
             {"select m.name, count(l.loan), sum(l.fee), count(m.tag)" + loans + " group by m.name",
              "Ada,2,6.5,2;Bo,1,0,2;Cy,0,,0"},
             {"select m.name, o.name" + loans +
                  " left outer join HICT k on k.item = l.item left join HICT o on o.id = k.to and o.id <> m.id "
                  "where m.id = 2",
              "Bo,Ada;Bo,"},
             {"select <m n=\"m.name\" group by m.member><i>l.item</i></m>" + loans + " where m.id > 1",
              R"(<result><m n="Bo"><i>saw</i></m><m n="Cy"/></result>)"},
             {"select m.name, l.item from HICT m left join HICT l on l.fee > m.age + 0", "exit 5"},
             {"select m.name from HICT m right join HICT l on l.to = m.id", "exit 1"},

             {"select tag from HICT union select item from HICT", "x;y;saw;axe;rope"},
             {"select name from HICT union all select name from HICT where age > 9 order by name desc limit 3",
              "Cy;Bo;Ada"},
             {"select tag from HICT union select tag from HICT union all select item from HICT where to = 2",
              "x;y;saw"},
             {"(select name, age from HICT limit 1) union (select item, null from HICT limit 1) order by 2",
              "saw,;Ada,40"},
             {"select name, age from HICT union select item from HICT", "exit 1"},
             {"select name union from HICT left", "Ada;Bo;Cy"},

             {"select name from HICT where id in (select to from HICT)", "Ada;Bo"},
             {"select name from HICT where id not in (select to from HICT)", "Cy"},
             {"select name from HICT where id not in (select to || '' from HICT union select age from HICT)", "Cy"},
             {"select name from HICT where id not in (select case when item = 'axe' then to end from HICT)", ""},
             {"select name from HICT where age not in (select to from HICT where to = 7)", "Ada;Bo;Cy"},
             {"select name from HICT where id in (select to from HICT group by to having count(loan) > 1)", "Ada"},
             {"select name from HICT where id in (select distinct to from HICT order by to desc limit 1)", "Bo"},
             {"select name from HICT where member in (select member from HICT where tag = 'y')", "Ada"},
             {"select name from HICT m where exists (select * from HICT l where l.to = m.id and l.item = 'axe')",
              "Ada"},
             {"select name from HICT m where not exists (select 1 from HICT t where t.member = m.member and t.tag = "
              "'y')",
              "Bo;Cy"},
             {"select name from HICT m where exists (select 1 from HICT o where o.age > m.age)", "Bo"},
             {"select name from HICT m where exists (select 1 from HICT l where l.to = m.id and exists "
              "(select 1 from HICT k where k.item = l.item and k.to > m.id))",
              "Ada"},
             {"select item from HICT group by item having count(loan) in (select id from HICT where id > 1)", "saw"},
             {"select name from HICT where age > (select avg(age) from HICT)", "Ada"},
             {"select name, (select count(loan) from HICT l where l.to = m.id) from HICT m", "Ada,2;Bo,1;Cy,0"},
             {"select name, (select item from HICT l where l.to = m.id order by item limit 1) from HICT m",
              "Ada,axe;Bo,saw;Cy,"},
             {"select name from HICT where age in (select fee + 0 from HICT)", "exit 5"},
             {"select name from HICT m where exists (select 1 from HICT o where o.id = m.id and 1 / (o.id - m.id) > 0)",
              "exit 5"},
             {"select name from HICT where age = (select age from HICT)", "exit 1"}}));
    }

    void aggregatesAndLimitsInBothTranslations()
    {
        VERIFY_NONE(differenceIn(
            club, {{"select string_agg(tag, ', ') from HICT", "x, y, x, x"},
                   {"select string_agg(distinct tag, '') from HICT", "xy"},
                   {"select name, string_agg(tag, '+') from HICT group by name", "Ada,x+y;Bo,x+x;Cy,"},
                   {"select tag, string_agg(name, '+') from HICT where tag is not null group by tag", "x,Ada+Bo;y,Ada"},
                   {"select string_agg(name || ':' || tag, ' ') from HICT", "Ada:x Ada:y Bo:x Bo:x"},
                   {"select coalesce(string_agg(name, ','), 'none') from HICT where id = 7", "none"},
                   {"select string_agg(name, tag) from HICT", "exit 1"},
                   {"select tag from HICT group by tag having count(member) = 2", "x"},
                   {"select distinct item from HICT order by item desc limit 2", "saw;rope"}}));
    }

    void pathsMeanWhatTheyDoInXPath()
    {
        VERIFY_NONE(differenceIn(
            book,
            {{R"(select "/book/part/title" from HICT)", "A;C"},
             {R"(select "/book/part/part/title" from HICT)", "AA;AB"},
             {"select \"//book/part/title\" from HICT", "A;C"},
             {"select \"book/title\", \"//@n\" from HICT limit 3", "B,1;B,f;B,11"},
             {"select k from HICT where v = (select count(part) from HICT) + coalesce(\"/book/part/title\", 'z')",
              "exit 5"},
             {R"(select "/book/part/@n", "/book/part/part/part/@n" from HICT where "/book/part/@n" = 1)", "1,111;1,"},
             {R"(select "/book/part/part/k", "/book/part/part/v" from HICT)", "a,1;b,2"},
             {"select count(\"/book/part\"), count(part), count(\"//part/part\") from HICT", "2,5,3"},
             {R"(select "/book/part/@n", "part/title" from HICT order by "part/title")", "1,A;,AA;,AAA;,AB;2,C"},
             {R"(select "part/@n", "part/part/title" from HICT where "part/@n" = 11)", "11,AAA"},
             {"select \"//title\" from HICT", "B;A;F;AA;AAA;AB;C"},
             {"select \"//@n\" from HICT", "1;f;11;111;12;2"},
             {"select \"//part/@n\", \"//part/title\" from HICT where \"//part/@n\" > 11", "111,AAA;12,AB"},
             {"select \"/book/part/@n\", count(\"/book/part//title\") from HICT group by \"/book/part\"", "1,5;2,1"},
             {"select \"part/@n\", count(\"part//part\") from HICT group by part order by 1",
              "1,3;2,0;11,1;12,0;111,0"},
             {"select \"#file\" is null from HICT", "exit 1"},
             {"select \"//nothing\" from HICT", "exit 1"}}));
        VERIFY_NONE(differenceIn(
            R"(<n v="1"><n v="2"><n v="3"/></n><n v="4"/></n>)",
            {{R"(select "/n/@v" from HICT)", "1"},
             {R"(select "/n/n/@v" from HICT)", "2;4"},
             {"select count(\"/n\"), count(\"//n\"), count(\"/n//n\"), count(\"#file\") from HICT", "1,4,3,1"}}));
    }

    void whatAWildcardLetsInHasColumns()
    {
        VERIFY_NONE(
            differenceIn(parcel,
                         {{"select what, no from HICT order by no", "tea,1;jam,2;lid,3"},
                          {"select distinct mass from HICT", "2.0"},
                          {R"(select "from", seal, memo from HICT)", "Oslo,s1,dry"},
                          {R"(select "/parcel/load/box/what", box-pos from HICT where "/parcel/load/box" is not null)",
                           "tea,1;jam,2"},
                          {"select count(\"//what\") from HICT", "3"},
                          {"select waht from HICT", "exit 1"}},
                         parcelXsd));
    }

    void aProjectMayAskUnderAWildcardAndOverTwoLines()
    {
        const Scratch files;
        files.write("parcel.xsd", parcelXsd);
        files.write("parcel.xml", parcel);
        const Project project = Project::open(files.write(
            "p.esp", "espalier 1\nsource \"parcel.xsd\" root parcel\ntarget \"parcel.xsd\" root parcel\n"
                     "document \"parcel.xml\"\nsql q on source { select memo || '}\n#' as m from HICT }\n"));
        StringSink sink;
        answerSql(project, storedSql(project, "q").value(), sink);
        VERIFY_CONTAINS(sink.content(), "\"dry}\n#\"");

        const SqlSchema schema(project, SqlSubject::Source);
        for (const auto& [typed, word] :
             Examples{{"uni", "union"}, {"string_", "string_agg"}, {"\"#", "\"#file\""}, {"\"//fr", "\"//from\""}})
            QCOMPARE(schema.complete(typed, typed.size()).items.at(0).text, word);
    }

    void severalFilesAreOneTable()
    {
        const Scratch files;
        const std::string doctype = "<!DOCTYPE s [<!ELEMENT s (p*)><!ELEMENT p (p*)>"
                                    "<!ATTLIST p id ID #REQUIRED to IDREF #IMPLIED v CDATA #IMPLIED>]>\n";
        const std::vector paths{files.write("a b.xml", doctype + "<s><p id='i' v='1'><p id='j' to='i' v='2'/></p></s>"),
                                files.write("c.xml", doctype + "<s/>"),
                                files.write("d.xml", doctype + "<s>\n<p id='i' v='x'/></s>")};
        SqlSession session(paths, std::nullopt);
        const std::string name = text("substring-after(\"#file\", '%1')", files.path("").string()).str();
        const Examples examples{
            {"select " + name + " f, count(p) from HICT group by \"#file\"", "a b.xml,2;c.xml,0;d.xml,1"},
            {"select " + name + " f from HICT where v = '2'", "a b.xml"},
            {"select " + name + " f, v from HICT", "a b.xml,1;a b.xml,2;c.xml,;d.xml,x"},
            {"select ref.v, to.v from LICT(to, p)", "2,1"},
            {"select string_agg(v, '-') from HICT", "1-2-x"}};
        XQueryBatch batch;
        for (const auto& [query, rows] : examples) {
            QCOMPARE(QString::fromStdString(csvOf(session, query))
                         .section('\n', 1)
                         .trimmed()
                         .replace('\n', ';')
                         .toStdString(),
                     rows);
            batch.addOnFile(session.translate({query}).xquery.text, paths.front());
        }
        const std::vector<std::string> results = batch.runOn("Saxon");
        for (std::size_t i = 0; i < examples.size(); ++i)
            QCOMPARE(rowsInResult(QString::fromStdString(results[i])), examples[i].second);
        VERIFY_CONTAINS(failureOf([&] { session.run({"select sum(v) from HICT"}); }), "d.xml:3");
        VERIFY_CONTAINS(failureOf([&] { SqlSession(std::vector{paths[0], paths[0]}, std::nullopt); }), "twice");

        SqlSession inferred(
            std::vector{files.write("e.xml", "<r><a>1</a></r>"), files.write("f.xml", "<r><b>2</b></r>")},
            std::nullopt);
        QCOMPARE(csvOf(inferred, "select a, b from HICT"), "a,b\n1,\n,2\n");
    }

    void aStoredDocumentIsAskedAsItsOriginalIs()
    {
        const Scratch files;
        for (const Scheme scheme : {Scheme::Inline, Scheme::Edge, Scheme::Lilo}) {
            shred(files.write("parcel.xml", parcel), files.path("typed.db"),
                  {.schema = files.write("parcel.xsd", parcelXsd), .scheme = scheme});
            shred(files.write("club.xml", club), files.path("plain.db"), {.scheme = scheme});
            SqlSession typed(files.path("typed.db"), std::nullopt);
            QCOMPARE(csvOf(typed, "select distinct mass from HICT"), "mass\n2.0\n");
            SqlSession mixed(std::vector{files.path("plain.db"), files.path("club.xml")}, std::nullopt);
            QCOMPARE(csvOf(mixed, "select count(member) n from HICT"), "n\n6\n");
        }
    }

    void noLimitOfSqliteShows()
    {
        constexpr int width = 190;
        Asked wide("<r>" + numbered(width, "<f%1>%1</f%1>", "") + "</r>",
                   "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'><xs:element "
                   "name='r'><xs:complexType><xs:sequence>" +
                       numbered(width, "<xs:element name='f%1' type='xs:string' minOccurs='0' maxOccurs='9'/>", "") +
                       "</xs:sequence></xs:complexType></xs:element></xs:schema>");
        QCOMPARE(wide("select " + numbered(width, "f%1", ", ") + " from HICT"), numbered(width, "%1", ","));
        QCOMPARE(wide("select coalesce(" + numbered(90, "f%1", ", ") + ") from HICT"), "0");
        QCOMPARE(wide("select " + numbered(70, "f%1", " + ") + " from HICT"), "2415");
        QCOMPARE(
            wide("select sum(" + numbered(90, "f1", " + ") + ") + " + numbered(90, "count(f2)", " + ") + " from HICT"),
            "180");
        const std::string deep = numbered(180, "upper(", "") + "f7" + numbered(180, ")", "");
        QCOMPARE(
            wide("select " + deep + " from HICT where f7 in (select " + "f7 from HICT) group by 1 order by 1 desc"),
            "7");
        QCOMPARE(wide("select a.f7 from HICT a, HICT b where a.f7 = " + numbered(90, "case when true then ", "") +
                      "b.f7" + numbered(90, " end", "")),
                 "7");

        std::string nested = "t7.f1 = t0.f1";
        for (int level = 7; level > 0; --level)
            nested =
                text("exists (select 1 from HICT t%1 where t%1.f2 = t%2.f2 and %3)", level, level - 1, nested).str();
        QCOMPARE(wide("select f3 from HICT t0 where " + nested), "3");

        for (const std::string name : {"dbstat", "json_tree", "sqlite_stmt", "pragma_table_info", "rowid"})
            QCOMPARE(Asked(text("<r><%1>1</%1><%1>2</%1></r>", name).str())("select " + name + " from HICT"), "1;2");
    }
};

} // namespace

ESPALIER_SUITE(SqlLanguageTest);
#include "language_test.moc"
