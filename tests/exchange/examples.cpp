#include "exchange/examples.h"

namespace espalier::test {
namespace {

constexpr auto values = "<!ELEMENT r (v*)> <!ELEMENT v (#PCDATA)>";
constexpr auto people = R"(<!ELEMENT r (p*)> <!ELEMENT p (n, t, b*)> <!ATTLIST p id CDATA #IMPLIED>
<!ELEMENT n (#PCDATA)> <!ELEMENT t (#PCDATA)> <!ELEMENT b (#PCDATA)>)";
constexpr auto presets = R"(<!ELEMENT r (p*)> <!ELEMENT p EMPTY>
<!ATTLIST p t CDATA #IMPLIED unit CDATA "each" kind CDATA #FIXED "part">)";
constexpr auto numbers = R"(<xs:element name="r"><xs:complexType><xs:sequence>
<xs:element name="p" maxOccurs="unbounded"><xs:complexType><xs:attribute name="n" type="xs:decimal"/>
<xs:attribute name="is" type="xs:boolean"/></xs:complexType></xs:element></xs:sequence></xs:complexType></xs:element>)";
constexpr auto clients =
    "rule c { from /shop/client[@id = $i, name = $n, town? = $t] to /r/p[@id = $i, n = $n, t = $t] }\n";

Example listing(const std::string& name, const std::string& from, const std::string& expected)
{
    return {name, values, "rule a { from " + from + " to /r/v = $v }", "<r>" + expected + "</r>"};
}

Example typed(const std::string& name, const std::string& from, const std::string& expected)
{
    Example example = listing(name, from, expected);
    example.document = Setting::stock;
    return example;
}

Example computing(const std::string& expression, const std::string& expected)
{
    return {expression, values,
            "rule a { from /shop/client[@id = \"c2\", name = $n, town? = $t] let $v = " + expression +
                " to /r/v = $v }",
            expected.empty() ? "<r/>" : "<r><v>" + expected + "</v></r>"};
}

constexpr auto orders = R"(<xs:element name="r"><xs:complexType><xs:sequence>
<xs:element name="o" maxOccurs="unbounded"><xs:complexType><xs:sequence>
<xs:element name="due" type="xs:dateTime" nillable="true"/><xs:element name="note" type="xs:string" nillable="true"/>
<xs:element name="rate" type="xs:decimal" minOccurs="0"/></xs:sequence></xs:complexType></xs:element>
</xs:sequence></xs:complexType></xs:element>)";
constexpr auto fewPlaces =
    R"(<!ELEMENT r (g*)> <!ELEMENT g (v, v?)> <!ATTLIST g k CDATA #REQUIRED> <!ELEMENT v (#PCDATA)>)";

Example asking(const std::string& name, const std::string& query, const std::string& expected)
{
    return {name, people, std::string(clients) + "query q { " + query + " }", expected};
}

} // namespace

std::string projectWithEveryForm()
{
    return R"x(key /r/value (.) # one each
rule a { from /shop[client as $c [@id = $i, town? = $t], order[1][@client has $i]//item = $x]
         let $v = if($t != "Bath" and not(missing($t)), concat($x, "\""), 1 + 2 * 3) to /r/value = $v }
query q { build all[for /r/value = $v return one[@v = $v]] })x";
}

std::vector<Example> workedExamples()
{
    return {
        listing("equal values fire for each node", "//name = $v", "<v>Ash</v><v>Elm</v><v>Ash</v>"),
        listing("distinct goes by values", "distinct //name = $v", "<v>Ash</v><v>Elm</v>"),
        listing("distinct keeps named nodes apart", "distinct //name as $node = $v", "<v>Ash</v><v>Elm</v><v>Ash</v>"),
        listing("the last step counts", "/shop/order[@client = $v]/item", "<v>c1</v><v>c1</v><v>c2</v>"),
        listing("a step in brackets that binds nothing does not", "/shop/order[@client = $v, item]",
                "<v>c1</v><v>c2</v>"),
        listing("nor one that only joins", "/shop[client[name = $v, @id = \"c1\"], client/name = $v]", "<v>Ash</v>"),
        listing("nor a step on the way", "/shop//*//item = $v", "<v>hoe</v><v>twine</v><v>spade</v>"),
        listing("an absent node counts once", "/shop[client/town? = $t] let $v = coalesce($t, \"-\")",
                "<v>Bath</v><v>-</v><v>York</v>"),
        listing("a join", "/shop[client[@id = $c, town], order[@client = $c, item = $v]]", "<v>hoe</v><v>twine</v>"),
        listing("tokens", "/shop/client/@tags has $v", "<v>new</v><v>big</v><v>big</v>"),
        listing("the next sibling", "/shop/client[town] + client/name = $v", "<v>Elm</v>"),
        listing("the last of its name", "/shop/order/item[last()] = $v", "<v>twine</v><v>spade</v>"),
        {"each node before an absent last step fires", people,
         "rule a { from /shop/client/town? = $t to /r/p[n = \"x\", t = $t] } rule b { from /shop/client/town?[2] to "
         "/r/p[n = \"y\", t = \"z\"] }",
         "<r><p><n>x</n><t>Bath</t></p><p><n>x</n><t>_N1</t></p><p><n>x</n><t>York</t></p><p><n>y</n><t>z</t></"
         "p><p><n>y</n><t>z</t></p><p><n>y</n><t>z</t></p></r>"},
        listing("steps under an optional one count", "/shop[client/town? = $v]", "<v>Bath</v><v>York</v>"),
        listing("an impossible optional part is missing", "/shop[client?[name[2] = $n], order[2]/item = $v]",
                "<v>spade</v>"),
        listing("a default", "//item/@unit = $v", "<v>each</v><v>each</v><v>each</v>"),
        listing("all the text below", "/shop/client[1] = $v", "<v>AshBath</v>"),
        listing("by number", "//item[@price = $p] = $v where $p > 9", "<v>spade</v>"),
        listing("numerals order as numbers", "//item[@price = $p] = $v where $p > \"0.15\" and $p < \"9\"",
                "<v>twine</v>"),
        listing("other texts by code points", "//item = $v where $v > \"9\" and $v < \"t\"", "<v>hoe</v><v>spade</v>"),
        listing("but numerals stay different keys",
                "//item[@price = \"10.0\"] = $v, //name to /r } rule b { from //item[@price = 10.0] = $v",
                "<v>spade</v>"),

        typed("integers", "//part[have = $v, rate = $r] where $v < $r", "<v>9</v>"),
        typed("strings go by code points", "//code = $v where $v < \"2\"", "<v>10</v><v>010</v>"),
        typed("the other side is read as the type", "//part[code = $v, rate = \"19.00\"]", "<v>9</v><v>10</v>"),
        typed("booleans", "//part[code = $v, sold = \"false\"]", "<v>9</v><v>10</v>"),
        typed("a boolean as a condition", "//part[code = $v, sold = $s] where $s", "<v>010</v>"),
        typed("dates go by time", "//part[code = $v, due = $d] where $d < \"2026-02-28T23:40:00\"", "<v>9</v>"),
        typed("a date is its midnight", "//part[code = $v, due = $d] where $d < \"2026-03-01\"", "<v>9</v><v>010</v>"),
        typed("a join keeps the first spelling", "//have = $v, //code = $v", "<v>9</v><v>010</v><v>010</v>"),
        typed("distinct does too", "distinct //rate = $v", "<v>19</v><v>7</v>"),
        typed("the items of a list", "//part[code = $v, @sizes has \"+2\"]", "<v>9</v><v>10</v>"),
        typed("equal tokens stay apart", "//part[1]/@sizes has $v", "<v>1</v><v>01</v><v>2</v>"),
        typed("new goes by value", "//rate = $r let $v = new f($r)", "<v>_N1</v><v>_N1</v><v>_N2</v>"),
        typed("a string that is no such value differs", "//have = $v where $v != \"\" and not $v = \"n/a\"",
              "<v>9</v><v>100</v><v>010</v>"),
        {"new reads its arguments as one type in all rules", values,
         R"(rule a { from //part[3]/have = $h to /r/v = new f($h) } rule b { from //code = $c to /r/v = new f($c) }
            rule c { from /stock to /r[v = new f("none"), v = new f("9.0")] })",
         "<r><v>_N1</v><v>_N2</v><v>_N1</v><v>_N1</v><v>_N3</v><v>_N2</v></r>", Setting::stock},
        {"a missing value is nil", orders, "rule a { from //part[2, due = $d] to /r/o[due = $d, note = $d] }",
         R"(<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><o><due xsi:nil="true"/><note xsi:nil="true"/></o></r>)",
         Setting::stock},
        {"answers are sorted and told apart by type", orders,
         "rule a { from //rate = $r to /r/o/rate = $r } query q { select $r from /r/o/rate = $r }", "7;19",
         Setting::stock},
        {"equal firings share nodes only where there is no room", fewPlaces,
         R"(key /r/g (@k) rule a { from //item/@unit = $u to /r/g[@k = "all", v = $u] }
            rule b { from //order[1]/item/@unit = $u to /r/g[@k = "first", v = $u] })",
         R"(<r><g k="all"><v>each</v></g><g k="first"><v>each</v><v>each</v></g></r>)"},

        computing("0.1 + 0.2", "0.3"),
        computing("round(10 div 4) * 2 mod 4", "2"),
        computing("upper-case(concat($n, \"ß\"))", "ELMSS"),
        computing("replace(substring($n, 2), \"l(.)\", \"$1$1\")", "mm"),
        computing("concat($n, $t)", ""),
        computing("coalesce($n * 2, 1 div 0, \"?\")", "?"),
        computing("if(missing($t), string-length($n), 0)", "3"),
        computing(R"x(coalesce($t, "a\t'\\ (b,\"c\"); --"))x", "a\t'\\ (b,\"c\"); --"),
        computing(R"x(lower-case("A\t'\\ (B,\"C\")"))x", "a\t'\\ (b,\"c\")"),

        {"what is required is added, with nulls", people, clients,
         R"(<r><p id="c1"><n>Ash</n><t>Bath</t></p><p id="c2"><n>Elm</n><t>_N1</t></p><p id="c3"><n>Ash</n><t>York</t></p></r>)"},
        {"a key merges across rules", people,
         R"(key /r/p (@id)
            rule a { from /shop/order[@client = $i, item = $b] to /r/p[@id = $i, t = $unknown, b = $b] }
            rule b { from /shop/client[@id = $i, name = $n, town = $t] where $i = "c1" to /r/p[@id = $i, n = $n, t = $t] })",
         R"(<r><p id="c1"><n>Ash</n><t>Bath</t><b>hoe</b><b>twine</b></p><p id="c2"><n>_N1</n><t>_N2</t><b>spade</b></p></r>)"},
        {"new is one null for equal arguments", people,
         "rule a { from /shop/client as $c/name = $n to /r/p[n = $n, t = new home($n)] }",
         "<r><p><n>Ash</n><t>_N1</t></p><p><n>Elm</n><t>_N2</t></p><p><n>Ash</n><t>_N1</t></p></r>"},
        {"an identity merges across rules, and is not written", people,
         R"(rule a { from /shop/client as $c[name = $n] to /r/p as new person($c)[n = $n] }
            rule b { from /shop/client as $c[@tags has $b] to /r/p as new person($c)[b = $b] })",
         "<r><p><n>Ash</n><t>_N1</t><b>new</b><b>big</b></p><p><n>Elm</n><t>_N2</t></p>"
         "<p><n>Ash</n><t>_N3</t><b>big</b></p></r>"},
        {"a missing identity merges nothing", people,
         "rule a { from /shop/client[@id = $i, @tags? = $g] to /r/p as new tagged($g)[n = $i, t = $i] }",
         "<r><p><n>c1</n><t>c1</t></p><p><n>c2</n><t>c2</t></p><p><n>c3</n><t>c3</t></p></r>"},
        {"a dependency passes a value on", people,
         R"(dependency /r/p/t = home(n)
            rule a { from /shop/client[@id = $i, name = $n] to /r/p[n = $n] }
            rule b { from /shop/client[name = $n, town = "Bath"] to /r/p[n = $n, t = "Bath"] })",
         "<r><p><n>Ash</n><t>Bath</t></p><p><n>Elm</n><t>_N1</t></p><p><n>Ash</n><t>Bath</t></p><p><n>Ash</n><t>Bath</"
         "t></p></r>"},
        {"a default is a dependency's argument", presets,
         R"(dependency /r/p/@t = f(@unit)
            rule a { from /shop to /r[p[@t = "1"], p, p[@unit = "kg"]] })",
         R"(<r><p t="1"/><p t="1"/><p unit="kg"/></r>)"},
        {"a default is no dependency's value", presets,
         R"(dependency /r/p/@unit = f(@kind)
            rule a { from /shop to /r[p[@unit = "kg"], p] })",
         R"(<r><p unit="kg"/><p unit="kg"/></r>)"},
        {"a fixed value is a key's field in every solution", presets,
         R"(key /r/p (@kind) rule a { from /shop to /r[p[@t = "1"], p[@unit = "kg"]] }
            query q { select $u from /r/p[@t = "1", @unit = $u] })",
         "kg"},
        {"a key compares by type", numbers,
         R"(key /r/p (@n) rule a { from /shop to /r[p[@n = "7"], p[@n = "7.0", @is = "true"]] })",
         R"(<r><p n="7.0" is="true"/></r>)"},
        {"two spellings of a value do not clash", numbers,
         R"(dependency /r/p/@is = f(@n)
            rule a { from /shop to /r[p[@n = "7", @is = "1"], p[@n = "07", @is = "true"], p[@n = "+7"]] })",
         R"(<r><p n="7" is="1"/><p n="07" is="true"/><p n="+7" is="true"/></r>)"},
        {"a round that lacks a child takes none from the next",
         "<!ELEMENT r (h, (t, n)*)> <!ELEMENT h EMPTY> <!ELEMENT n (#PCDATA)> <!ELEMENT t (#PCDATA)>",
         "rule a { from /shop/client[@id = $i, town? = $t] to /r[n = $i, t = $t] }",
         "<r><h/><t>Bath</t><n>c1</n><t>_N1</t><n>c2</n><t>York</t><n>c3</n></r>"},
        {"each firing has a round of its own",
         "<!ELEMENT r (h, (n+, t*)*)> <!ELEMENT h EMPTY> <!ELEMENT n (#PCDATA)> <!ELEMENT t (#PCDATA)>",
         "rule a { from /shop/client[@id = $i, town = $t] to /r[t = $t, n = $i] }",
         "<r><h/><n>c1</n><t>Bath</t><n>c3</n><t>York</t></r>"},
        {"each null of new has a fresh value of its type", numbers,
         R"(rule a { from /shop to /r/p[@n = "0"] } rule b { from //name = $n to /r/p[@n = new id($n)] })",
         R"(<r><p n="0"/><p n="1"/><p n="2"/><p n="1"/></r>)"},
        {"equal firings share only where there is no room", R"(<xs:element name="r"><xs:complexType><xs:sequence>
         <xs:element name="g" maxOccurs="unbounded"><xs:complexType><xs:sequence><xs:element name="v" type="xs:string" maxOccurs="2"/></xs:sequence>
         <xs:attribute name="k" type="xs:ID"/></xs:complexType></xs:element></xs:sequence></xs:complexType></xs:element>)",
         R"(rule a { from //name = $n to /r/g[@k = "all", v = $n] } rule b { from //name = $n where $n = "Ash" to /r/g[@k = "two", v = $n] })",
         R"(<r><g k="all"><v>Ash</v><v>Elm</v></g><g k="two"><v>Ash</v><v>Ash</v></g></r>)"},
        {"a constant that reads like a null stays apart", people, "rule a { from /shop to /r/p[n = $x, t = \"_N1\"] }",
         "<r><p><n>_N2</n><t>_N1</t></p></r>"},
        {"a reference gets its node",
         "<!ELEMENT r (a*, b*)> <!ELEMENT a EMPTY> <!ATTLIST a to IDREF #REQUIRED> <!ELEMENT b EMPTY> <!ATTLIST b id "
         "ID #REQUIRED>",
         "rule a { from /shop/order/@client = $c to /r/a/@to = $c }",
         R"(<r><a to="c1"/><a to="c2"/><b id="c1"/><b id="c2"/></r>)"},
        {"a choice is settled by what is given",
         "<!ELEMENT r ((a, b) | (c, d))> <!ELEMENT a EMPTY> <!ELEMENT b EMPTY> <!ELEMENT c EMPTY> <!ELEMENT d EMPTY>",
         "rule a { from /shop to /r/d }", "<r><c/><d/></r>"},
        {"names that a database has for itself",
         "<!ELEMENT r (pg_class*)> <!ELEMENT pg_class EMPTY> <!ATTLIST pg_class xmin CDATA #IMPLIED select CDATA "
         "#IMPLIED>",
         "rule a { from //town = $xmax to /r/pg_class[@xmin = $xmax, @select = $xmax] }",
         R"(<r><pg_class xmin="Bath" select="Bath"/><pg_class xmin="York" select="York"/></r>)"},

        asking("a row with a null is dropped", "select $n, $t from /r/p[n = $n, t = $t]", "Ash,Bath;Ash,York"),
        asking("a null joins with itself", "select $i from /r[p[@id = $i, t = $t], p[n = \"Elm\", t = $t]]", "c2"),
        asking("an inequality with a null is no evidence", "select $i from /r/p[@id = $i, t = $t] where $t != \"Bath\"",
               "c3"),
        asking("the items of a for stand together",
               "build all[for /r/p[n = $n] return (a = $n, for /r/p[n = $n, @id = $i] return (b = $i, c)), d = 1 + 1]",
               "<all><a>Ash</a><b>c1</b><c/><b>c3</b><c/><a>Elm</a><b>c2</b><c/><d>2</d></all>"),
        asking("a tree keeps its nulls",
               "build all[for /r/p/n = $n return who[@name = $n, for /r/p[n = $n, t = $t] return in = $t]]",
               R"(<all><who name="Ash"><in>Bath</in><in>York</in></who><who name="Elm"><in>_N1</in></who></all>)"),
    };
}

} // namespace espalier::test
