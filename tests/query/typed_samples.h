#pragma once

#include "query/samples.h"

/// Documents whose values have several spellings.
namespace espalier::test::samples {

inline constexpr auto logXsd = R"(<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:l="urn:log" xmlns:app="urn:app"
    targetNamespace="urn:log">
<simpleType name="Sizes"><list itemType="decimal"/></simpleType>
<simpleType name="Limit"><union memberTypes="integer date">
  <simpleType><restriction base="token"><enumeration value="none"/></restriction></simpleType></union></simpleType>
<element name="log"><complexType><sequence>
  <element name="kind" maxOccurs="unbounded"><complexType>
    <attribute name="is" type="QName"/><attribute name="since" type="gYear"/><attribute name="title"/></complexType></element>
  <element name="entry" maxOccurs="unbounded"><complexType><sequence><element name="fault" type="QName"/></sequence>
    <attribute name="no"/><attribute name="year" type="gYear"/><attribute name="day" type="gMonthDay"/>
    <attribute name="sizes" type="l:Sizes"/><attribute name="most" type="l:Limit"/><attribute name="least" type="integer"/>
  </complexType></element></sequence></complexType>
  <key name="kinds"><selector xpath="kind"/><field xpath="@is"/></key>
  <keyref name="faults" refer="l:kinds"><selector xpath="entry"/><field xpath="fault"/></keyref>
</element></schema>)";

inline constexpr auto log = R"(<l:log xmlns:l="urn:log" xmlns:a="urn:app" xmlns:b="urn:app" xmlns:c="urn:other">
<kind is="a:Busy" since="2001Z" title="ours"/><kind is="c:Busy" since="0999" title="theirs"/>
<entry no="1" year="2001" day="--03-01" sizes="1.0 2" most="010" least="10"><fault>b:Busy</fault></entry>
<entry no="2" year="10000" day="--03-01Z" sizes=" 1  2.00" most="none"><fault>a:Busy</fault></entry>
<entry no="3" year="2001+00:00" day="--02-29" sizes="1 10" most="9"><fault xmlns:a="urn:other">a:Busy</fault></entry>
<entry no="4" year="0999" sizes="1 3" most="2026-01-01Z"><fault>c:Busy</fault></entry>
<entry no="5" most="10"><fault>c:Busy</fault></entry></l:log>)";

inline const std::vector<Example> logExamples{
    {"select fault, count(entry) from HICT group by fault", "b:Busy,2;a:Busy,3"},
    {"select distinct fault from HICT", "b:Busy;a:Busy"},
    {"select count(distinct fault), string_agg(distinct fault, '|') from HICT", "2,b:Busy|a:Busy"},
    {R"(select fault from HICT union select "@is" from HICT order by 1)", "a:Busy;b:Busy"},
    {"select no, title from LICT(fault, kind)", "1,ours;2,ours;3,theirs;4,theirs;5,theirs"},
    {R"(select no from HICT where fault in (select "@is" from HICT where title = 'ours'))", "1;2"},
    {"select no from HICT where fault = 'Q{urn:other}Busy'", "3;4;5"},
    {"select no from HICT where fault = 'c:Busy'", "4;5"},
    {"select count(entry) from HICT where fault = 'Busy'", "5"},
    {"select fault from HICT group by fault having fault <> 'Q{urn:app}Busy'", "a:Busy"},
    {"select year, count(entry) from HICT group by year order by year", ",1;0999,1;2001,2;10000,1"},
    {"select no from HICT where year = 2001", "1;3"},
    {"select no from HICT where year > '2001Z'", "2"},
    {"select no from HICT where year < 1000", "4"},
    {"select min(year), max(year), min(day), count(distinct day) from HICT", "0999,10000,--02-29,2"},
    {"select e.no, k.title from HICT e k where e.year = k.since", "1,ours;3,ours;4,theirs"},
    {"select distinct sizes from HICT order by sizes", "1.0 2;1 3;1 10"},
    {"select no from HICT where sizes = '01 2'", "1;2"},
    {"select most, count(entry) from HICT group by most order by most", "9,1;010,2;2026-01-01Z,1;none,1"},
    {"select no from HICT where most = 10 or most = '2026-01-01'", "1;4;5"},
    {"select no from HICT where most = least", "1"},
    {"select no from HICT where coalesce(most, 'none') = '+9'", "3"},
    {"select year from HICT union select since from HICT order by 1 desc", "10000;2001;0999"},
};

inline constexpr auto essayXsd =
    R"(<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:e="urn:e" targetNamespace="urn:e">
<complexType name="Part"><sequence><element name="p" minOccurs="0" maxOccurs="unbounded"><complexType mixed="true">
  <choice minOccurs="0" maxOccurs="unbounded"><element name="b" type="QName"/><any namespace="##other" processContents="skip"/></choice>
  </complexType></element><element name="part" type="e:Part" minOccurs="0" maxOccurs="unbounded" nillable="true"/></sequence>
  <attribute name="lang" default="en"/></complexType>
<complexType name="Annex"><complexContent><extension base="e:Part"><sequence><element name="size" type="int" default="3"/>
  </sequence></extension></complexContent></complexType>
<element name="essay" type="e:Part"/></schema>)";

inline constexpr auto essay =
    R"(<e:essay xmlns:e="urn:e" xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:o="urn:o"><!-- gone -->)"
    R"(<p>See <b>o:this</b> and <o:x k="v">that<o:x/>!</o:x>.</p><part lang="de"><part i:nil="true"/>)"
    R"(<part i:type="e:Annex"><p/><size/></part></part></e:essay>)";

inline constexpr auto rebuiltEssay = R"(<?xml version="1.0" encoding="UTF-8"?>
<e:essay xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:e="urn:e" xmlns:ns2="urn:o" lang="en">
  <p>See <b xmlns:o="urn:o">o:this</b> and <ns2:x k="v">that<ns2:x/>!</ns2:x>.</p>
  <part lang="de">
    <part lang="en" xsi:nil="true"/>
    <part xsi:type="e:Annex" lang="en">
      <p/>
      <size>3</size>
    </part>
  </part>
</e:essay>
)";

} // namespace espalier::test::samples
