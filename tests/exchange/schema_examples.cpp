#include "exchange/examples.h"

namespace espalier::test {
namespace {

/// A root r with any number of the element p, which has this declaration.
std::string listOf(const std::string& declaration, const std::string& more = {})
{
    return "<xs:element name='r'><xs:complexType><xs:sequence><xs:element name='p' minOccurs='0' "
           "maxOccurs='unbounded' " +
           declaration + "</xs:element></xs:sequence></xs:complexType></xs:element>" + more;
}

std::string derivedType(const std::string& name, const std::string& how, const std::string& content)
{
    return "<xs:complexType name='" + name + "'><xs:complexContent><xs:" + how + " base='P'>" + content +
           "</xs:" + how + "></xs:complexContent></xs:complexType>";
}

/// An abstract p with @id, and two types that extend it.
std::string eitherOf(const std::string& first, const std::string& second)
{
    return listOf("type='P'>", "<xs:complexType name='P' abstract='true'><xs:attribute name='id'/></xs:complexType>" +
                                   derivedType("A", "extension", first) + derivedType("B", "extension", second));
}

std::string childCalled(const std::string& declaration)
{
    return "<xs:sequence><xs:element " + declaration + "</xs:element></xs:sequence>";
}

/// A rule for the client c2, which gives its p these items too.
std::string ruleWith(const std::string& items = {})
{
    return "rule a { from /shop/client[@id = $i, name = \"Elm\"] to /r/p[@id = $i" + items + "] }\n";
}

std::string askingFor(const std::string& item)
{
    return "query q { select $i from /r/p[@id = $i, " + item + "] }";
}

std::vector<Example> typeExamples()
{
    const std::string kinds = eitherOf("<xs:attribute name='kind' fixed='a'/>",
                                       "<xs:attribute name='kind' fixed='b'/><xs:attribute name='size'/>");
    const std::string required = eitherOf("<xs:attribute name='kind' fixed='a' use='required'/>",
                                          "<xs:attribute name='kind' fixed='b' use='required'/>");
    const std::string children = eitherOf(childCalled("name='c' type='xs:string' fixed='a'>"),
                                          childCalled("name='c' type='xs:string' fixed='b'>"));
    const std::string grandchildren = eitherOf(
        childCalled("name='c'><xs:complexType>" + childCalled("name='d' type='xs:string'>") + "</xs:complexType>"),
        childCalled("name='c'><xs:complexType/>"));
    const std::string prohibited =
        listOf("type='P'>", "<xs:complexType name='P'><xs:attribute name='id'/><xs:attribute name='unit' fixed='kg'/>"
                            "</xs:complexType>" +
                                derivedType("A", "restriction", "<xs:attribute name='unit' use='prohibited'/>"));
    const std::string kindOf = "query q { select $k from /r/p/@kind = $k }";
    return {
        {"types that fix different values", kinds, ruleWith() + kindOf, ""},
        {"each of them has the attribute", kinds, ruleWith() + askingFor("@kind"), "c2"},
        {"a rule names the type", kinds, ruleWith(", @xsi:type = \"B\"") + kindOf, "b"},
        {"only one type takes what a rule gives", kinds, ruleWith(", @size = \"9\"") + kindOf, "b"},
        {"a step without a value does not choose the type", required, ruleWith(", @kind") + kindOf, ""},
        {"nor does a null", required,
         "rule a { from /shop to /r/p[@id = $x, @kind = $x] } query q { select $i from /r/p/@id = $i }", ""},
        {"but the result has the value of its type", required, ruleWith(", @kind"),
         R"(<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><p id="c2" kind="a" xsi:type="A"/></r>)"},
        {"types that fix a child differently", children, ruleWith(", c") + "query q { select $v from /r/p/c = $v }",
         ""},
        {"a child that only one declaration requires", grandchildren, ruleWith(", c") + askingFor("c/d"), ""},
        {"a fixed attribute that a type prohibits", prohibited, ruleWith() + askingFor("@unit = \"kg\""), ""},
        {"a key on it is no evidence", prohibited,
         "key /r/p (@unit)\nrule a { from /shop to /r[p[@id = \"1\"], p[@id = $x, @unit]] }"
         "query q { select $i from /r/p[@id = $i, @unit] }",
         ""},
    };
}

std::vector<Example> nilExamples()
{
    const auto nillable = [](const std::string& model) {
        return listOf("nillable='true'><xs:complexType>" + model + "<xs:attribute name='id'/></xs:complexType>");
    };
    const std::string a = "<xs:element name='a' type='xs:string'/>";
    const std::string plain = nillable("<xs:sequence>" + a + "<xs:element name='b' minOccurs='0'/></xs:sequence>");
    const std::string rounds = nillable("<xs:sequence maxOccurs='9'>" + a + "<xs:element name='b'/></xs:sequence>");
    const std::string leaves = listOf("><xs:complexType>" + childCalled("name='a' type='xs:string' nillable='true'>") +
                                      "<xs:attribute name='id'/></xs:complexType>");
    return {
        {"a nillable element needs no child", plain, ruleWith() + askingFor("a"), ""},
        {"nor in a repeated group", rounds, ruleWith() + askingFor("a"), ""},
        {"unless it has another", plain, ruleWith(", b") + askingFor("a"), "c2"},
        {"also in a repeated group", rounds, ruleWith(", b") + askingFor("a"), "c2"},
        {"or a rule says that it is not nil", plain, ruleWith(", @xsi:nil = \"false\"") + askingFor("a"), "c2"},
        {"the result has the child", plain, ruleWith(), R"(<r><p id="c2"><a>_N1</a></p></r>)"},
        {"a nillable leaf is there", leaves, ruleWith() + askingFor("a = $v"), "c2"},
        {"but may have no value to compare", leaves, ruleWith() + askingFor("a = $v, a = $v"), ""},
        {"as when it is nil", leaves, ruleWith(", a/@xsi:nil = \"true\"") + askingFor("a = $v, a = $v"), ""},
        {"a null that joins is a value", leaves,
         "rule a { from /shop to /r[p[@id = \"1\", a = $x], p[@id = \"2\", a = $x]] }"
         "query q { select $i from /r[p[@id = $i, a = $v], p[@id = \"2\", a = $v]] }",
         "1;2"},
    };
}

/// A wildcard after `head` admits a second one.
std::vector<Example> wildcardExamples()
{
    const auto rootOf = [](const std::string& between) {
        return "<xs:element name='r'><xs:complexType><xs:sequence><xs:element name='head'><xs:complexType>"
               "<xs:sequence><xs:element name='v' type='xs:string' maxOccurs='unbounded'/></xs:sequence>"
               "<xs:attribute name='a'/><xs:attribute name='b'/></xs:complexType></xs:element>" +
               between +
               "<xs:any processContents='skip' minOccurs='0' maxOccurs='unbounded'/>"
               "</xs:sequence></xs:complexType></xs:element>";
    };
    const std::string open = rootOf("");
    const std::string withChoice = rootOf("<xs:choice><xs:element name='x'><xs:complexType/></xs:element>"
                                          "<xs:element name='y'><xs:complexType/></xs:element></xs:choice>");
    const std::string twoRules = R"(rule a { from /shop to /r/head/@a = "1" })"
                                 R"(rule b { from /shop to /r/head[@b = "2", v = "3"] })";
    const std::string both = "query q { select $a, $b from /r/head[@a = $a, @b = $b] }";
    return {
        {"what a wildcard admits too is merged", open, twoRules, R"(<r><head a="1" b="2"><v>3</v></head></r>)"},
        {"in any content model", withChoice, twoRules + "rule c { from /shop to /r/y }",
         R"(<r><head a="1" b="2"><v>3</v></head><y/></r>)"},
        {"but that merge is no evidence", open, twoRules + both, ""},
        {"not within one firing either", open, R"(rule a { from /shop to /r[head/@a = "1", head/@b = "2"] })" + both,
         ""},
        {"while one node is", open, R"(rule a { from /shop to /r/head[@a = "1", @b = "2"] })" + both, "1,2"},
    };
}

std::vector<Example> placingExamples()
{
    const std::string values = "<!ELEMENT r (v*)> <!ELEMENT v (#PCDATA)>";
    const std::string groups = "<!ELEMENT r (all?, g*)> <!ELEMENT all (v*)> <!ELEMENT g (v*)> <!ELEMENT v (#PCDATA)>"
                               "<!ELEMENT s (g*)> <!ATTLIST g k CDATA #IMPLIED>";
    const std::string steps = "<!ELEMENT r (v*, end)> <!ELEMENT v (#PCDATA)> <!ELEMENT end EMPTY>";
    const auto ordering = [](const std::string& first, const std::string& second) {
        return "key /r/v (.)\nrule a { from /shop to /r[" + first + "] }\nrule b { from /shop to /r[" + second + "] }";
    };
    std::string many = "$i";
    for (int i = 0; i < 350; ++i)
        many += ", \"" + std::to_string(i) + '"';
    return {
        {"one place does not make two identities one", groups,
         "rule a { from //client/@id = $i to /r[all as new f($i)[v = $i], g as new f($i)[v = $i]] }",
         "<r><all><v>c1</v><v>c2</v><v>c3</v></all><g><v>c1</v></g><g><v>c2</v></g><g><v>c3</v></g></r>"},
        {"nor does a key",
         "<!ELEMENT r (s*)> <!ELEMENT s (g*)> <!ATTLIST s n CDATA #REQUIRED> <!ELEMENT g EMPTY>"
         "<!ATTLIST g k CDATA #REQUIRED>",
         "key /r/s (@n) key /r/s/g (@k)\nrule a { from //order/@client = $i to /r[s[@n = \"1\", g as new f($i)[@k = "
         "\"same\"]], s[@n = \"2\", g as new f($i)[@k = $i]]] }",
         R"(<r><s n="1"><g k="same"/></s><s n="2"><g k="c1"/><g k="c2"/></s></r>)"},
        {"merged siblings keep the order that rules ask for", steps,
         ordering("v = \"c\" ~ v = \"d\"", "v = \"a\" ~ v = \"b\" ~ v = \"c\""),
         "<r><v>a</v><v>b</v><v>c</v><v>d</v><end/></r>"},
        {"and stay next to each other", steps, ordering("v = \"b\", v = \"x\", v = \"a\"", "v = \"a\" + v = \"b\""),
         "<r><v>x</v><v>a</v><v>b</v><end/></r>"},
        {"equal children share the places that there are",
         "<!ELEMENT r (g*)> <!ELEMENT g (v, v)> <!ATTLIST g k CDATA #REQUIRED> <!ELEMENT v (#PCDATA)>",
         "key /r/g (@k)\nrule a { from //client[@id = $i, name = $n] to /r/g[@k = \"all\", v = $n] }",
         R"(<r><g k="all"><v>Ash</v><v>Elm</v></g></r>)"},
        {"nulls refer to the nodes that there is room for",
         "<!ELEMENT r (a, a?, b*)> <!ELEMENT a EMPTY> <!ATTLIST a id ID #REQUIRED> <!ELEMENT b EMPTY>"
         "<!ATTLIST b to IDREF #REQUIRED>",
         "rule a { from //client to /r/b }", R"(<r><a id="_N1"/><b to="_N1"/><b to="_N1"/><b to="_N1"/></r>)"},
        {"the value of * may stand in a descendant",
         "<xs:element name='r'><xs:complexType><xs:sequence><xs:element name='n' type='xs:int' minOccurs='0'/>"
         "<xs:element name='box' maxOccurs='9'><xs:complexType>" +
             childCalled("name='v' type='xs:string'>") +
             "</xs:complexType></xs:element></xs:sequence></xs:complexType></xs:element>",
         "rule a { from //town = $t to /r/* = $t }", "<r><box><v>Bath</v></box><box><v>York</v></box></r>"},
        {"a key over a union keeps the values of its members apart",
         "<xs:element name='r'><xs:complexType><xs:sequence><xs:element name='v' maxOccurs='unbounded'>"
         "<xs:simpleType><xs:union memberTypes='xs:decimal xs:float'/></xs:simpleType></xs:element></xs:sequence>"
         "</xs:complexType><xs:key name='K'><xs:selector xpath='v'/><xs:field xpath='.'/></xs:key></xs:element>",
         R"(rule a { from /shop to /r[v = "1", v = "1.0", v = "1e0", v = "10e-1"] })", "<r><v>1.0</v><v>1e0</v></r>"},
        {"new takes any number of arguments", values,
         "rule a { from //client/name = $i to /r/v = new f(" + many + ") }", "<r><v>_N1</v><v>_N2</v><v>_N1</v></r>"},
        {"a DTD's prefix is declared where it may be",
         "<!ELEMENT r (v*)> <!ATTLIST r xmlns:x CDATA #REQUIRED> <!ELEMENT v EMPTY> <!ATTLIST v x:to CDATA #IMPLIED>",
         "namespace x = \"urn:x\"\nrule a { from //town = $t to /r/v/@x:to = $t }",
         R"(<r xmlns:x="urn:x"><v x:to="Bath"/><v x:to="York"/></r>)"},
    };
}

} // namespace

std::vector<Example> nameExamples()
{
    const std::string schema =
        "<xs:element name='r'><xs:complexType><xs:choice minOccurs='0' maxOccurs='unbounded'>"
        "<xs:element name='n' type='xs:QName'/><xs:element name='t' type='xs:string'/>"
        "<xs:element name='p'><xs:complexType><xs:attribute name='n' type='xs:QName'/>"
        "<xs:attribute name='all'><xs:simpleType><xs:list itemType='xs:QName'/></xs:simpleType></xs:attribute>"
        "</xs:complexType></xs:element></xs:choice></xs:complexType></xs:element>";
    constexpr std::string_view document = R"(<r xmlns:a="urn:1" xmlns:b="urn:1"><n>a:x</n><n>b:x</n>)"
                                          R"(<n xmlns:a="urn:2">a:x</n><n>y</n><p n="a:x" all="b:x y"/></r>)";
    const std::string first = R"(<n xmlns:a="urn:1">a:x</n>)";
    const std::string second = R"(<n xmlns:b="urn:1">b:x</n>)";
    const std::string third = R"(<n xmlns:a="urn:2">a:x</n>)";
    const std::string all = first + second + third + "<n>y</n>";
    const std::string one = "namespace one = \"urn:1\"\n";
    const std::string passOn = "rule a { from /r/n = $n to /r/n = $n }\n";
    const auto giving = [&](const std::string& name, const std::string& statements, const std::string& content) {
        return Example{name, schema, statements, "<r>" + content + "</r>", document};
    };
    return {
        giving("a name keeps its namespace", passOn, all),
        giving("in a copy", "rule a { from /r as $r to /r[copy $r] }",
               all + R"(<p xmlns:a="urn:1" xmlns:b="urn:1" n="a:x" all="b:x y"/>)"),
        giving("as a token", "rule a { from /r/p/@all has $n to /r/n = $n }", second + "<n>y</n>"),
        giving("from tokenize", "rule a { from /r/p as $p to /r[for $n in tokenize($p/@all) return n = $n] }",
               second + "<n>y</n>"),
        giving("one tag needs a prefix twice", "rule a { from /r[n[3] = $n, n[1] = $m] to /r/p[@n = $n, @all has $m] }",
               R"(<p xmlns:a="urn:2" xmlns:ns1="urn:1" n="a:x" all="ns1:x"/>)"),
        giving("as text it is spelt as it was",
               "rule a { from /r/n[3] = $n to /r[t = $n, t = concat($n, \"!\"), t = string-length($n)] }",
               "<t>a:x</t><t>a:x!</t><t>3</t>"),
        giving("in a sequence too", "rule a { from /r as $r to /r/t = string-join(distinct($r/n), \" \") }",
               "<t>a:x a:x y</t>"),
        giving("names join by namespace", "rule a { from /r[p/@n = $m, n = $n] where $m = $n to /r/n = $n }",
               first + second),
        giving("a key goes by namespace", "key /r/n (.)\n" + passOn, second + third + "<n>y</n>"),
        giving("a string has the project's prefixes",
               one + "rule a { from /r/n = $n where $n = \"one:x\" to /r/n = $n }", first + second),
        giving("so has a token", one + "rule a { from /r/p[@all has \"one:x\"] to /r/t = \"yes\" }", "<t>yes</t>"),
        giving("and a lookup",
               one + "lookup known { \"one:x\" = \"1\", else = \"0\" } rule a { from /r/n = $n to /r/t = known($n) }",
               "<t>1</t><t>1</t><t>0</t><t>0</t>"),
        giving("without a prefix it goes by the local name", "rule a { from /r/n = $n where $n = \"x\" to /r/n = $n }",
               first + second + third),
        giving("text that is written as a name",
               one + "rule a { from /r/n[4] = $n to /r[n = \"one:z\", n = concat(\"one:\", $n)] }",
               R"(<n xmlns:one="urn:1">one:z</n><n xmlns:one="urn:1">one:y</n>)"),
        {"a copy leaves text alone that looks like a name", schema, "rule a { from /r as $r to /r[copy $r] }",
         "<r>" + first + "<t> a:x Q{b}c</t>" + first + "</r>",
         R"(<r xmlns:a="urn:1"><n>a:x</n><t> a:x Q{b}c</t><n>a:x</n></r>)"},
        {"text that is written as a name has the prefixes of its place", schema,
         "rule a { from /r/t = $t to /r[n = $t, t = $t] }", "<r>" + first + "<t>a:x</t></r>",
         R"(<r xmlns:a="urn:1"><t>a:x</t></r>)"},
        {"a default has the prefixes of the schema",
         "<xs:element name='r'><xs:complexType><xs:attribute name='n' type='xs:QName' "
         "default='xs:int'/></xs:complexType></xs:element>",
         "rule a { from /r/@n = $n to /r/@n = $n }", "<r xmlns:xs=\"http://www.w3.org/2001/XMLSchema\" n=\"xs:int\"/>",
         "<r/>"},
        {"answers are distinct by namespace", schema, passOn + "query q { select $n from /r/n = $n }", "a:x;a:x;y",
         document},
        {"a tree declares its prefixes", schema,
         one + passOn + "query q { build all[for /r/n = $n where $n != \"one:x\" return n = $n] }",
         "<all>" + third + "<n>y</n></all>", document},
    };
}

std::vector<Example> schemaExamples()
{
    std::vector<Example> all = nameExamples();
    for (const auto some : {typeExamples, nilExamples, wildcardExamples, placingExamples})
        std::ranges::move(some(), std::back_inserter(all));
    return all;
}

} // namespace espalier::test
