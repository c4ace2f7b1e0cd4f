#pragma once

#include <vector>

/// Documents for the tests of queries. They stand here because moc cannot read raw strings with quotes in them.
namespace espalier::test::samples {

inline constexpr auto garden = R"(<!DOCTYPE garden [
<!ELEMENT garden (bed*, keeper*, (day, note?)*)>
<!ELEMENT bed (name, plant*, tool*, plot*)>
<!ELEMENT plot (label, plot*)>
<!ELEMENT plant (name, height?)>
<!ELEMENT keeper (name)>
<!ELEMENT name (#PCDATA)><!ELEMENT height (#PCDATA)><!ELEMENT tool (#PCDATA)><!ELEMENT label (#PCDATA)>
<!ELEMENT day (#PCDATA)><!ELEMENT note (#PCDATA)>
<!ATTLIST bed keepers IDREFS #IMPLIED soil CDATA "loam">
<!ATTLIST keeper id ID #REQUIRED mentor IDREF #IMPLIED>
]><garden>
<bed keepers="k2 k1 k2"><name>North</name><plant><name>Pear</name><height>10</height></plant><plant><name>Fig</name><height>9</height></plant><plant><name>Ivy</name></plant><tool>hoe</tool><tool>saw</tool><plot><label>A</label><plot><label>B</label></plot></plot></bed>
<bed keepers="k1" soil="clay"><name>South</name><plant><name>Pear</name><height>2.50</height></plant></bed>
<bed><name>It's &lt;bare&gt;</name></bed>
<keeper id="k1"><name>Ada</name></keeper><keeper id="k2" mentor="k1"><name>Bo</name></keeper>
<day>Mon</day><day>Tue</day><note>rain</note></garden>)";

inline constexpr auto shopsXsd = R"(<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:s="urn:s&amp;t"
    targetNamespace="urn:s&amp;t" elementFormDefault="qualified">
<element name="shops"><complexType><sequence><element name="shop" maxOccurs="unbounded"><complexType><sequence>
  <element name="item" maxOccurs="unbounded"><complexType><sequence>
    <element name="title" type="string" nillable="true"/></sequence>
    <attribute name="no" type="decimal"/><attribute name="size" default="M"/></complexType></element>
  <element name="sale" maxOccurs="unbounded"><complexType>
    <attribute name="of" type="decimal"/><attribute name="in" default="M"/><attribute name="count"/></complexType></element>
  </sequence></complexType>
  <key name="item"><selector xpath="s:item"/><field xpath="@no"/><field xpath="@size"/></key>
  <keyref name="sold" refer="s:item"><selector xpath="s:sale"/><field xpath="@of"/><field xpath="@in"/></keyref>
</element></sequence></complexType></element></schema>)";

inline constexpr auto shops = R"(<shops xmlns="urn:s&amp;t" xmlns:i="http://www.w3.org/2001/XMLSchema-instance">
<shop><item no="1"><title>cap</title></item><item no="1" size="L"><title>hat</title></item><sale of="1.0" in="L" count="3"/></shop>
<shop><item no="1"><title>tie</title></item><item no="2"><title i:nil="true"/></item><sale of="1" count="4"/><sale of="2" count="5"/></shop>
</shops>)";

struct Example {
    const char* query;
    const char* result;
};

inline const std::vector<Example> gardenExamples{
    {R"(select "bed/name", "plant/name" from hict where bed-pos > 1)", "South,Pear;It's <bare>,"},
    {R"(select distinct "plant/name" from HICT order by 1 desc limit 2 offset 1)", "Ivy;Fig"},
    {R"(select "plant/name" from HICT order by height)", "Ivy;Pear;Fig;Pear"},
    {R"(select "bed/name" from HICT order by height desc)", "North;South;It's <bare>"},
    {R"(select "bed/name", count(plant) n, count(tool), avg(height) from HICT group by bed having n > 0)",
     "North,3,2,9.5;South,1,0,2.5"},
    {R"(select min(height), max(height), sum(height) / 3, count(distinct "plant/name"), max("plant/name") from HICT)",
     "2.5,10,7.166666666666666667,3,Pear"},
    {R"(select count(*), sum(height) from HICT where tool = 'axe')", "0,"},
    {R"(select count(*) from HICT where tool is not null and height is not null)", "4"},
    {R"(select soil from HICT group by soil having max(height) > min(height))", "loam"},
    {R"(select soil, sum(height * length(tool)) from HICT group by soil)", "loam,114;clay,"},
    {R"(select upper(substr("plant/name", 1, 1)) i, count(plant) from HICT group by i order by count(plant), i)",
     "F,1;I,1;P,2"},
    {R"(select "plant/name" from HICT where not (height between 3 and 9 or "plant/name" like 'P_a%'))", ""},
    {R"(select "plant/name" from HICT where height not in (9, 2.5))", "Pear"},
    {R"(select "bed/name" from HICT where "bed/name" like '%''s <%' or "bed/name" like 'n.*')", "It's <bare>"},
    {R"(select case when height >= 10 then 'tall' when height is null then null else -height end,
               coalesce(height, 0) % 4, "plant/name" || '/' || height from HICT where plant-pos <= 3 and soil = 'loam')",
     "tall,2,Pear/10;-9,1,Fig/9;,0,"},
    {R"(select round(height / 4, 1), abs(1 - height), trim(' a '), coalesce(height / 0, 'none') from HICT where soil = 'clay')",
     "0.6,1.5,a,none"},
    {R"(select "plant/name" from HICT where height < '9.5' and not missing(height))", "Fig;Pear"},
    {R"(select if(height > 9, upper-case("plant/name"), 'low'), compare(height, '9') from HICT where height > 0)",
     "PEAR,1;low,0;low,-1"},
    {"select height / 1048576 / 1048576 from HICT where height = 9", "0.0000000000081854523159563541412353515625"},
    {"select case when note is null then 'dry' else note end, count(day) from HICT group by note", "dry,1;rain,1"},
    {R"(select value(distinct("plant/name")) from HICT where value(soil) = 'clay' or value(height) > 9)", "Pear;Pear"},
    {"select h1.tool, h2.tool from HICT h1 h2 where h1.bed = h2.bed and h1.tool < h2.tool", "hoe,saw"},
    {"select a.plant-pos from HICT a b where a.plant = b.plant and value(a.plant) = 'Fig9'", "2"},
    {"select count(a.keeper) from HICT a b where value(a.keeper) < value(b.keeper)", "1"},
    {"select day, note, day-pos from HICT", "Mon,,1;Tue,rain,2"},
    {R"(select "bed/name", label, "plot/plot" from HICT where label is not null)", "North,A,B;,B,"},
    {R"(select a."plant/name", b."plant/name" from HICT a join HICT b on a.bed = b.bed where a.plant < b.plant)",
     "Pear,Fig;Pear,Ivy;Fig,Ivy"},
    {R"(select "bed/name", "keeper/name" from LICT(keepers, keeper))", "North,Bo;North,Ada;South,Ada"},
    {"select to.name, count(*) from LICT(keepers, keeper) group by to.name", "Bo,1;Ada,2"},
    {"select ref.name, to.name from LICT(mentor, keeper)", "Bo,Ada"},
    {R"x(select <all n="count(bed)"><bed name="bed/name" group by bed having count(plant) > 0>
          <p h="height" group by plant order by height desc limit 2>"plant/name" '!'</p><t>tool</t></bed></all> from HICT)x",
     R"(<result><all n="3"><bed name="North"><p h="10">Pear!</p><p h="9">Fig!</p><t>hoe</t><t>saw</t></bed>)"
     R"(<bed name="South"><p h="2.50">Pear!</p></bed></all></result>)"},
    {R"(select <k name="to.name" group by to.name><b>ref."bed/name"</b></k> from LICT(keepers, keeper) order by to.name limit 1)",
     R"(<result><k name="Ada"><b>North</b><b>South</b></k></result>)"},
};

inline const std::vector<Example> shopExamples{
    {"select title, size, count from LICT(of, item)", "hat,L,3;tie,M,4;,M,5"},
    {"select count(item), count(title), count(size) from HICT", "4,3,4"},
    {"select no from HICT where title is null", "2"},
};

inline constexpr auto stockXsd = R"(<schema xmlns="http://www.w3.org/2001/XMLSchema">
<element name="stock"><complexType><sequence><element name="part" maxOccurs="unbounded"><complexType><sequence>
  <element name="rate" type="decimal" minOccurs="0"/><element name="pack" type="integer" default="12"/>
  <element name="note" type="string"/></sequence>
  <attribute name="code"/><attribute name="sold" type="boolean"/><attribute name="due" type="date"/>
  <attribute name="mass" type="double"/><attribute name="true"/></complexType></element>
</sequence></complexType></element></schema>)";

inline constexpr auto stock = R"(<stock>
<part code="a" sold="0" due="2026-02-01" mass="NaN" true="t"><rate>19.0</rate><pack>0</pack><note>10</note></part>
<part code="b" sold="true" due="2026-02-01+02:00" mass="1e1"><rate>7</rate><pack/><note>n/a</note></part>
<part code="c" sold="false" due="2026-02-01Z" mass="10"><rate>19</rate><pack>02</pack><note>9</note></part>
<part code="d" sold="1"><pack>2</pack><note>7,5</note></part>
</stock>)";

inline const std::vector<Example> stockExamples{
    {"select rate, count(part) from HICT group by rate order by rate desc", "19.0,2;7,1;,1"},
    {"select rate || '%' from HICT group by rate having rate > 10", "19.0%"},
    {"select coalesce(rate, 7.0), count(part) from HICT group by 1", "19.0,2;7,2"},
    {"select distinct sold from HICT", "0;true"},
    {"select distinct pack from HICT order by pack", "0;02;12"},
    {"select code from HICT where sold = FALSE", "a;c"},
    {"select code, false from HICT where sold and true", "b,false;d,false"},
    {R"(select "true" from HICT where not sold)", "t"},
    {"select code from HICT where due is not null order by due", "b;a;c"},
    {"select min(due), max(due), max(rate), min(note), count(distinct due) from HICT",
     "2026-02-01+02:00,2026-02-01,19,10,2"},
    {"select mass, count(part) from HICT group by mass", "NaN,1;1e1,2;,1"},
    {"select max(mass), sum(pack) from HICT", "10,16"},
    {"select x.code, y.code from HICT x, HICT y where x.rate = y.rate and x.part < y.part", "a,c"},
    {"select <r is=rate group by rate><p>code</p></r> from HICT",
     R"(<result><r is="19.0"><p>a</p><p>c</p></r><r is="7"><p>b</p></r></result>)"},
    // Nothing reads what these cannot take.
    {"select sum(note) from HICT where not sold", "19"},
    {"select code from HICT where sold or note > 9", "a;b;d"},
    {"select code from HICT where number(note) is null", "b;d"},
    {"select sum(coalesce(number(note), 1)) from HICT", "21"},
    {"select sold, coalesce(sum(note), 'unknown') from HICT group by sold", "0,19;true,unknown"},
    {"select coalesce(sum(note), 'unknown') from HICT", "unknown"},
    {"select coalesce(sum(case when not sold then note + 0 end), 0) from HICT", "19"},
    {"select case when not sold then sum(note) end from HICT group by sold", "19;"},
    {"select case when sold then 0 else note + 1 end from HICT", "11;0;10;0"},
    {"select rate / pack from HICT where pack <> 0 and code < 'd'", "0.583333333333333333;9.5"},
    {"select code, sum(pack) / count(rate) from HICT group by code having count(rate) > 0", "a,0;b,12;c,2"},
    {"select note + 1 from HICT group by note having length(note) < 3", "11;10"},
};

/// Queries on the stock that stop, part of the message, and their rows if that is allowed.
struct Stop {
    const char* query;
    const char* message;
    const char* allowed;
};

inline const std::vector<Stop> stops{
    {"select sum(note) from HICT", R"(document.xml:3: error: "n/a" is used as a number, but is none)", "19"},
    {"select avg(note) from HICT", "select reads /stock/part/note, and cannot take 2 of its values", "9.5"},
    {"select code from HICT where note > 9 and code > 'b'", R"(document.xml:5: error: "7,5")", ""},
    {"select code from HICT where not (note > 9 and sold)", "coalesce(number(note), 0)", "a;c"},
    {"select coalesce(case when note > 9 then 1 end, 0) from HICT", "allow unconverted /stock/part/note", "1;0;0;0"},
    {"select code from HICT order by note * 2", "--allow unconverted", "b;d;c;a"},
    {"select sold from HICT group by sold having max(note) > 9", "document.xml:3", "0"},
    {"select x.code from HICT x, HICT y where x.pack - 2 = y.note", "cannot take 2 of its values", "b"},
    {"select code from HICT where due > 'soon'", R"("soon" is compared with a value of type date)", ""},
    {"select code, rate / pack from HICT where code = 'a'", R"(document.xml:2: error: "0" is a divisor)", "a,"},
    {"select code, 1 / count(rate) from HICT group by code", "is a divisor", "a,1;b,1;c,1;d,"},
    {"select note + count(part) from HICT group by note", "document.xml:3", "11;;10;"},
    {"select sum(mass) from HICT", R"("NaN" is used as a number)", "20"},
    {"select <n>sum(note)</n> from HICT", "n/a", "<result><n>19</n></result>"},
};

/// Inside the recursion stand a namesake of another type, and some that wildcards let in.
inline constexpr auto manualXsd =
    R"(<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:m="urn:m" targetNamespace="urn:m">
<element name="part" type="m:Part"/>
<complexType name="Part"><sequence>
  <element name="see" minOccurs="0"><complexType><sequence>
    <element name="part" form="qualified"><complexType><attribute name="no"/></complexType></element></sequence></complexType></element>
  <element name="aside" minOccurs="0"><complexType><sequence><any processContents="skip"/></sequence></complexType></element>
  <element name="box" minOccurs="0"><complexType><sequence><element ref="m:part"/></sequence></complexType></element>
  <sequence minOccurs="0" maxOccurs="unbounded"><element name="term" type="string"/>
    <any namespace="##other" processContents="skip" minOccurs="0"/><element name="use" type="string"/></sequence>
  <element ref="m:part" minOccurs="0" maxOccurs="unbounded"/></sequence>
  <attribute name="no"/></complexType></schema>)";

inline constexpr auto manual =
    R"(<m:part xmlns:m="urn:m" no="1"><see><m:part no="seen"/></see>)"
    R"(<aside><m:part no="quoted"/></aside><box><m:part no="2"/></box>)"
    R"(<term>t</term><o:part xmlns:o="urn:o" no="other"/><use>u</use><m:part no="3"/></m:part>)";

inline const std::vector<Example> manualExamples{
    {R"(select "./part/@no" from HICT)", "1;2;3"},
    {R"(select "/part/@no" from HICT)", "1"},
    {R"(select "see/part/@no" from HICT)", "seen"},
    {"select term, use from HICT", "t,u"},
};

/// Queries on the garden, and part of the message that each gets.
inline const std::vector<Example> mistakes{
    {"select name from HICT",
     R"(<query>:1:8: error: name is ambiguous; choose from: "bed/name", "keeper/name", "plant/name")"},
    {"select day,\n  hieght from HICT", "<query>:2:3: error: there is no column hieght; did you mean height?"},
    {"select height-1 from HICT", "minus sign"},
    {R"(select day from HICT where note = "thunder")", "single quotes"},
    {"select tool, count(plant) from HICT group by bed", "1:8: error: tool can have several values in one group"},
    {"select <b group by bed>tool</b> from HICT", "1:24: error: tool can have several values"},
    {"select <a><b>day</a> from HICT", "1:11: error: <b> is not closed; add </b>"},
    {"select <a>day from HICT", "1:8: error: <a> is not closed"},
    {"select day from HICT where note = 'rain", "1:35: error: this quote is never closed"},
    {"select day from HICT where count(day) > 1", "an aggregate cannot stand in where"},
    {"select count(*) from HICT", "selects no column"},
    {"select day from HICT, HICT", "give each table a name"},
    {"select day from LICT(keepers, keeper)", "day is not among the columns of the link"},
    {"select name from LICT(soil, keeper)", "soil is not a reference"},
    {"select name from LICT(mentor, plant)", "mentor cannot refer to plant"},
    {"select name from LICT(mentor, keeper)", "choose from: ref.\"keeper/name\", to.\"keeper/name\""},
    {"select trim(day, 1) from HICT", "trim does not take 2 arguments; write trim(text)"},
    {"select lenght(day) from HICT", "did you mean length?"},
    {"select from HICT", "1:8: error: from is not expected here"},
    {"", "ends too early"},
};

inline constexpr auto project = R"(espalier 1
source "garden.xml"
target "names.dtd"
rule plants { from //plant/name = $n to /names/name = $n }
sql tools on source { select tool, '}' -- it's a brace
  from HICT }
sql counted on solution { select count(name) n from HICT }
)";

inline constexpr auto dayXsd =
    R"(<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="day" type="date"/></schema>)";

inline constexpr auto unfedProject = R"(espalier 1
source "r.xml"
target "day.xsd"
sql q on solution { select count(day) n from HICT }
)";

inline constexpr auto json = R"([
  {"height":"10","height_2":20,"q":"\"\\\t"},
  {"height":null,"height_2":null,"q":"\"\\\t"}
]
)";

} // namespace espalier::test::samples
