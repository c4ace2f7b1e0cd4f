#include "exchange/examples.h"

namespace espalier::test {
namespace {

constexpr auto freeForm = R"(<!ELEMENT r (v | g)*> <!ELEMENT g (v | g)*> <!ELEMENT v (#PCDATA)>
<!ATTLIST r a CDATA #IMPLIED> <!ATTLIST g a CDATA #IMPLIED b CDATA #IMPLIED> <!ATTLIST v a CDATA #IMPLIED>)";
constexpr auto prose = R"(<!ELEMENT r (title, sec*)> <!ELEMENT sec (title?, (p | sec)*)> <!ELEMENT title (#PCDATA)>
<!ELEMENT p (#PCDATA | em)*> <!ELEMENT em (#PCDATA | em)*> <!ATTLIST sec id CDATA #IMPLIED>)";
constexpr std::string_view article = R"(<!DOCTYPE doc [
<!ELEMENT doc (title, sec*)> <!ELEMENT sec (title?, (p | sec | aside)*)> <!ELEMENT title (#PCDATA | i)*>
<!ELEMENT p (#PCDATA | i | br)*> <!ELEMENT i (#PCDATA | i)*> <!ELEMENT br EMPTY> <!ELEMENT aside (p*)>
<!ATTLIST sec n CDATA #IMPLIED> <!ATTLIST aside kind CDATA #IMPLIED>]>
<doc><title>On <i>pears</i>!</title>
<sec n="1"><p>a <i>b <i>c</i></i> d<br/>e</p><sec n="2"><p>f</p></sec><p>g</p><aside kind="keep"><p>h</p></aside></sec>
<sec><title>Two</title><aside><p>x</p></aside></sec></doc>)";
constexpr std::string_view ranges = R"(<!DOCTYPE l [<!ELEMENT l (a*, g*)> <!ELEMENT g (k*)> <!ELEMENT a (#PCDATA)>
<!ELEMENT k (#PCDATA)> <!ATTLIST a c CDATA #IMPLIED n CDATA #IMPLIED>
<!ATTLIST g c CDATA #IMPLIED from CDATA #IMPLIED to CDATA #IMPLIED>]>
<l><a c="1" n="1">9</a><a c="1" n="3">b</a><a c="2" n="3">10</a><g c="1" from="2" to="10"><k>2</k><k>3</k></g>
<g c="1" from="a" to="c"><k>0</k></g><g c="2" from="9" to="x"/><g c="2" to="11"/></l>)";
constexpr auto typedForm =
    R"(<xs:complexType name="Plant"><xs:sequence><xs:element name="name" type="xs:string"/></xs:sequence>
<xs:anyAttribute namespace="##other" processContents="lax"/></xs:complexType>
<xs:complexType name="Tree"><xs:complexContent><xs:extension base="Plant"><xs:sequence>
<xs:element name="height" type="xs:int" nillable="true"/></xs:sequence></xs:extension></xs:complexContent></xs:complexType>
<xs:element name="r"><xs:complexType><xs:sequence>
<xs:element name="plant" type="Plant" nillable="true" maxOccurs="unbounded"/>
<xs:any namespace="##other" processContents="lax" minOccurs="0" maxOccurs="unbounded"/>
</xs:sequence></xs:complexType></xs:element>)";
constexpr std::string_view nursery = R"(<r xmlns:ns1="urn:x" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">)"
                                     R"(<plant ns1:tag="t"><name>fern</name></plant><plant xsi:nil="true"/>)"
                                     R"(<plant xsi:type="Tree"><name>ash</name><height xsi:nil="true"/></plant>)"
                                     R"(<ns1:b k="1">x<ns1:a/>y</ns1:b><ns1:a/><ns1:b/></r>)";

/// The items stand under the root, for the shop as $s.
Example making(const std::string& name, const std::string& items, const std::string& expected,
               const std::string& definitions = {})
{
    return {name, freeForm, definitions + "\nrule a { from /shop as $s to /r[" + items + "] }",
            "<r>" + expected + "</r>"};
}

Example firing(const std::string& name, const std::string& rule, const std::string& expected,
               std::string_view document = Setting::shop)
{
    return {name, freeForm, "rule a { " + rule + " }", "<r>" + expected + "</r>", document};
}

/// "<v>a</v><v>b</v>" for "a b".
std::string each(const std::string& words)
{
    std::string all = "<v>";
    for (const char c : words)
        all += c == ' ' ? std::string("</v><v>") : std::string(1, c);
    return all + "</v>";
}

std::vector<Example> loopExamples()
{
    return {
        firing("items and loops stand as they are written",
               R"(from /shop/order as $o to /r[v = ($o/@client), for $i in $o/item return v = ($i), v = "."])",
               each("c1 hoe twine . c2 spade .")),
        making("a value under a step that is left out keeps nothing",
               "for $c in $s/client return g?[v[@a = ($c/name)] = ($c/@tags)]",
               R"(<g><v a="Ash">new big</v></g><g><v a="Ash">big</v></g>)"),
        making("numerals are sorted where the digits stand among texts",
               R"x(for $t in tokenize("b 10 (a) 9", " ") order by $t return v = ($t))x", each("(a) 9 10 b")),
        making(
            "loops in loops, with items between",
            R"(for $c in $s/client return (v = ($c/@id), for $t in tokenize($c/@tags) return (v = $t, v = position()), v = position()))",
            each("c1 new 1 big 2 1 c2 2 c3 big 1 3")),
        making("the branches of an if take turns",
               R"(for $c in $s/client return if ($c/town) then v = ($c/town) else g[@a = ($c/@id)])",
               R"(<v>Bath</v><g a="c2"/><v>York</v>)"),
        making("a join by paths", "for $o in $s/order, $c in $s/client where $c/@id = $o/@client return v = ($c/name)",
               each("Ash Elm")),
        making(
            "a later pattern starts from a value of an earlier one",
            R"(for $c in $s/client, $t in tokenize($c/@tags) order by $t, $c/town descending return v = concat($t, $c/@id))",
            each("bigc3 bigc1 newc1")),
        making(
            "a missing key is a group, and sorts last",
            R"(for $c in $s/client group by $t = substring($c/@tags, 1, 0) order by $t descending return v = count($c))",
            each("2 1")),
        making(
            "groups of groups",
            R"(for $i in $s/order/item group by $p = $i/@price > 0.15 let $n = count($i) group by $k = "" return v = string-join($n, "+"))",
            each("1+2")),
        making("a where after a group",
               "for $s/client[name = $n, @id = $i] group by $n where count($i) > 1 return v = string-join($i, $n)",
               each("c1Ashc3")),
        making(
            "a group starts at each member that meets the condition",
            R"(for $e in $s//(name | town) group starting with local-name($e) = "name" return v = string-join($e, "/"))",
            each("Ash/Bath Elm Ash/York")),
        making("distinct goes by values", "for distinct $s/client/name = $n return v = concat(position(), $n)",
               each("1Ash 2Elm")),
        firing("a join on a range with several keys under one node",
               "from /l[a/@n = $a, g/k = $k] where number($a) < number($k) to /r/v[@a = $a] = $k",
               R"(<v a="1">2</v><v a="1">3</v>)", ranges),
        firing("a join on an interval",
               "from /l as $l to /r[for $a in $l/a, $g in $l/g where $g/@c = $a/@c and $g/@from <= $a and $a < $g/@to "
               "return v[@a = $a] = ($g/@to)]",
               R"(<v a="9">10</v><v a="b">c</v><v a="10">x</v>)", ranges),
        firing("a from over values",
               "from $n in distinct(/shop/client/name) let $k = position() to /r/v = concat($k, $n)",
               each("1Ash 2Elm")),
        firing("a from with a group",
               "from /shop/client as $c[name = $n] group by $n order by count($c) to /r/v = concat($n, count($c))",
               each("Elm1 Ash2")),
        making("a loop under a node that is left out",
               "for $c in $s/client return if ($c/town) then g[for $t in tokenize($c/name) return v = $t]",
               "<g><v>Ash</v></g><g><v>Ash</v></g>"),
        making(
            "? looks into loops",
            R"(for $c in $s/client return g?[@a = "x", for $o in $s/order[@client = ($c/@id)] return v = ($o/item[2])])",
            R"(<g a="x"><v>twine</v></g>)"),
        making("a null is fresh in the innermost loop that has all its uses",
               "for $o in $s/order return g[@a = $outer, for $i in $o/item return v[@a = $outer] = $inner]",
               R"(<g a="_N1"><v a="_N1">_N2</v><v a="_N1">_N3</v></g><g a="_N4"><v a="_N4">_N5</v></g>)"),
        making("a loop gives its parent a value", "g[for $c in $s/client[@tags has \"big\"] return @a = ($c/name)]",
               R"(<g a="Ash"/>)"),
        making("an identity merges across loops",
               "for $c in $s/client return g as new g($c/name)[v = ($c/@id)], for $o in $s/order[2] return g as new "
               "g(\"Elm\")[v = ($o/item)]",
               "<g><v>c1</v><v>c3</v></g><g><v>c2</v><v>spade</v></g>"),
    };
}

std::vector<Example> pathExamples()
{
    return {
        firing("a total that all firings share",
               "from /shop/order/item as $i to /r/v = round($i/@price div sum(/shop/order/item/@price), 2)",
               each("0.01 0.02 0.97")),
        firing("a total for each value", "from /shop/client/name = $n to /r/v = count(/shop/client[name = $n])",
               each("2 1 2")),
        firing("a total in a filter", "from /shop/order as $o where count($o/item) > 1 to /r/v = last($o/item)",
               each("twine")),
        firing("a total in a test", "from /shop/client[@id = first(/shop/order/@client), name = $n] to /r/v = $n",
               each("Ash")),
        making("several nodes that nothing reads",
               "for $o in $s/order return v = if(count($o/item) = 1, $o/item, \"many\")", each("many spade")),
        making("nodes are passed on",
               "for $c in $s/client let $o = coalesce($s/order[@client = ($c/@id)], first($s/order)) return v = "
               "(first($o/item)/@price)",
               each("0.1 10 0.1")),
        making("a path from a group has each node once",
               "for $o in $s/order, $i in $o/item group by $u = $i/@unit return v = count($o/item)", each("3")),
        making("not sees the variables around it",
               "for $s/client[@id = $i], $s/client[@id = $i, not(town)] return v = $i, "
               "for $s/client[@id = $i] where not exists($s/order[@client = $i]) return v = $i",
               each("c2 c3")),
        making("a variable takes brackets",
               R"(for $o in $s/order let $all = $o/item return v = concat(sum($all[@price = "0.2"]/@price), $all[1]))",
               each("0.2hoe 0spade")),
        making("those brackets bind in a for",
               "for $c in $s/client group by $n = $c/name return g[for $c[town? = $t] return v = $t]",
               "<g><v>Bath</v><v>York</v></g><g/>"),
        making("attributes are passed on with their names",
               "for $c in $s/client return v = local-name(coalesce($c/@tags, $c/@id))", each("tags id tags")),
        making("? needs a value that is written", "for $c in $s/client return g?[@a = concat($c/@id, $c/town)]",
               R"(<g a="c1Bath"/><g a="c3York"/>)"),
        making("a member by its position",
               R"(v = (distinct($s/client/name)[2]), v = (tokenize("a b")[last()]), v = (tokenize("a")[2]))",
               each("Elm b")),
        making("members keep their quotes and line breaks",
               R"(for $t in tokenize("a\"\\\n,,b", ",") return v = string-length($t))", each("4 0 1")),
        firing("typed values group, sort and total as their types do",
               "from /stock/part as $p group by $r = $p/rate order by $r to /r[v = $r, v = sum($p/have), v = "
               "max($p/due), if (first($p)/sold) then v = \"sold\"]",
               each("7 10 2026-02-28T23:45:00Z sold 19 109 2026-03-01T00:30:00+01:00"), Setting::stock),
        firing("a nil keeps its turn",
               "from /stock as $s to /r[v = count($s/part/due), v = ($s/part[2]/due), v = coalesce(($s/part/due)[2], "
               "\"nil\")]",
               each("3 nil"), Setting::stock),
        firing("nested nodes come in document order",
               "from /doc as $d to /r[for $p in $d//sec/p return v = first($p/text())]", "<v>a </v><v>f</v><v>g</v>",
               article),
        making("a template adds nothing for a missing node", "for $c in $s/client return g[town($c/town, $c/name)]",
               R"(<g b="!"><v>Bath</v></g><g/><g b="!"><v>York</v></g>)",
               R"(template town($t, $n) { @b = "!", v[. = ($t)] })"),
        making(
            "a lookup and a parameter", "for $c in $s/client return v = shout(county($c/town))", each("Somerset! ?!"),
            R"(param $mark = "!" lookup county { "Bath" = "Somerset", else = "?" } function shout($t) { concat($t, $mark) })"),
        {"a lookup reads its keys in the type of the value", freeForm,
         R"(lookup vat { 19 = "full", "7.00" = "low" } rule a { from /stock/part/rate = $r to /r/v = vat($r) })",
         "<r>" + each("full full low") + "</r>", Setting::stock},
        {"a query has functions and parameters", freeForm,
         R"(param $who = "Ash" function twice($t) { concat($t, $t) }
            rule a { from /shop as $s to /r[for $c in $s/client group by $n = $c/name return g[@a = $n, @b = count($c)]] }
            query q { select $b from /r/g[@a = $who, @b = $b] where twice($b) = "22" })",
         "2"},
    };
}

std::vector<Example> copyExamples()
{
    return {
        {"a copy goes through recursion and mixed content", prose,
         R"(instead of /doc/title/i as $i { copy $i } instead of //i as $i { em[copy $i] } instead of //br { . = " " }
            instead of //@n = $n { @id = $n } instead of //aside/@kind { }
            instead of //aside as $a[@kind = "keep"] { copy $a } instead of //aside { }
            rule a { from /doc as $d to /r[copy $d] })",
         R"(<r><title>On pears!</title><sec id="1"><p>a <em>b <em>c</em></em> d e</p><sec id="2"><p>f</p></sec>)"
         "<p>g</p><p>h</p></sec><sec><title>Two</title></sec></r>",
         article},
        {"a copy keeps types, nil and what wildcards let in", typedForm, "rule a { from /r as $r to /r[copy $r] }",
         R"(<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:ns1="urn:x">)" +
             std::string(nursery.substr(nursery.find("<plant"))),
         nursery},
        {"a copy keeps a simple type that xsi:type gives",
         R"(<xs:element name="r"><xs:complexType><xs:sequence><xs:element name="v" maxOccurs="2"/></xs:sequence></xs:complexType></xs:element>)",
         "rule a { from /r as $r to /r[copy $r] }",
         R"(<r xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><v xsi:type="xs:int">5</v><v>6</v></r>)",
         R"(<r xmlns:s="http://www.w3.org/2001/XMLSchema" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><v i:type="s:int">5</v><v>6</v></r>)"},
        {"a value is a piece of mixed content", prose,
         R"(rule a { from /shop to /r[title = "t", sec/p[. = "To ", em = "x", . = "!"]] })",
         "<r><title>t</title><sec><p>To <em>x</em>!</p></sec></r>"},
        {"a copy is merged by keys",
         R"(<!ELEMENT r (client*)> <!ELEMENT client (name, town*)> <!ELEMENT name (#PCDATA)> <!ELEMENT town (#PCDATA)>)",
         "key /r/client (name) instead of //@id { } instead of //@tags { } instead of //order { }\n"
         "rule a { from /shop as $s to /r[copy $s] }",
         "<r><client><name>Ash</name><town>Bath</town><town>York</town></client><client><name>Elm</name></client></r>"},
        {"? works inside an exception", freeForm,
         "instead of //client as $c { g?[v = ($c/town)] } instead of //order { } rule a { from /shop as $s to /r[copy "
         "$s] }",
         "<r><g><v>Bath</v></g><g><v>York</v></g></r>"},
        {"an exception may ask about the nodes above", freeForm,
         R"(instead of //client[town = $t]/name = $n where $t != "York" { v = concat($n, $t) } instead of //name { v = "-" }
            instead of //town { } instead of //client/@id { } instead of //@tags { }
            rule a { from /shop/client as $c to /r[copy $c] })",
         "<r>" + each("AshBath - -") + "</r>"},
    };
}

} // namespace

std::vector<Example> jobExamples()
{
    std::vector<Example> all = loopExamples();
    std::ranges::move(pathExamples(), std::back_inserter(all));
    std::ranges::move(copyExamples(), std::back_inserter(all));
    return all;
}

} // namespace espalier::test
