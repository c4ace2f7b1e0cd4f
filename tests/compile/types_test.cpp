#include "backend/xquery/script/types.h"
#include "project/detail/project_state.h"
#include "schema/atoms.h"
#include "support/suite.h"
#include "support/xquery_batch.h"

using namespace espalier;

namespace {

/// A restriction, and texts to try on it.
struct TypeTrial {
    std::string base;
    std::string facets;
    std::vector<std::string> texts;
};

std::string facetOf(const std::string& kind, const std::string& value)
{
    return "<xs:" + kind + " value='" + value + "'/>";
}

const std::vector<TypeTrial> typeTrials{
    {"xs:boolean", "", {"1", " true", "True", "", "0"}},
    {"xs:decimal", facetOf("totalDigits", "3"), {"1.", "+01.0", ".005", "0.0005", "1000", "1e1", ".", "-0", "0", "٣"}},
    {"xs:unsignedLong", "", {"18446744073709551615", "18446744073709551616", "-0", "+0", "-1", "1.0"}},
    {"xs:float",
     "",
     {"INF", "+INF", "-INF", "Infinity", "NaN", "1e39", "1f", "0x1p1", "-0", "0", "0.1", "0.100000001"}},
    {"xs:double", facetOf("minExclusive", "0"), {"NaN", "INF", "1e-999", "1e-9", ".000000001"}},
    {"xs:duration", "", {"P1Y", "P12M", "PT1.S", "PT.5S", "P", "P1DT", "PT24H", "P1D", "-P0D", "PT0S", "+P1D"}},
    {"xs:duration", facetOf("maxInclusive", "P1M"), {"P27D", "P28D", "P30D", "P31D", "P1M", "-P1Y"}},
    {"xs:dateTime",
     "",
     {"0000-01-01T00:00:00", "2020-06-30T23:59:60", "2019-12-31T24:00:00", "2020-01-01T00:00:00",
      "2020-01-01T00:00:00Z", "2020-01-01T01:00:00.0+01:00", "2020-01-01T00:00:00+14:01", "02020-01-01T00:00:00",
      "12020-01-01T00:00:00"}},
    {"xs:dateTime",
     facetOf("maxInclusive", "2000-01-02T00:00:00Z"),
     {"2000-01-01T09:59:59", "2000-01-01T10:00:00", "2000-01-02T01:00:00+01:00", "2000-01-02T00:00:00.1Z"}},
    {"xs:date", "", {"0000-01-01", "-0001-01-01", "2023-02-29", "2000-01-02+12:00", "2000-01-01-12:00", "2000-01-01"}},
    {"xs:time",
     facetOf("minInclusive", "00:00:00Z"),
     {"24:00:00Z", "00:00:00-00:00", "00:30:00+01:00", "13:00:00", "15:00:00"}},
    {"xs:gYear",
     facetOf("minExclusive", "2000Z"),
     {"0000", "2000-01:00", "2000+01:00", "2001Z", "2001+00:00", "10000"}},
    {"xs:gYearMonth", facetOf("maxInclusive", "2000-02"), {"0000-01", "-0001-12", "2000-02", "2000-02Z", "2000-03"}},
    {"xs:gMonthDay", facetOf("minInclusive", "--02-29"), {"--02-28", "--02-29", "--02-30", "--03-01"}},
    {"xs:gMonth", facetOf("minInclusive", "--02"), {"--01", "--03", "--03--", "--13"}},
    {"xs:gDay", facetOf("maxExclusive", "---31"), {"---30", "---31", "---00"}},
    {"xs:hexBinary", facetOf("maxLength", "1"), {"", "0a", "0A", "0", "0a0a", "0 a"}},
    {"xs:base64Binary", "", {"", "QUJD", "QU JD", "QUJ", "QR==", "QUJ=", "QQ= =", "QQ==", "QQ==QQ==", "===="}},
    {"xs:anyURI",
     "",
     {"", "a b", "http://[::1]/ä#x", "%zz", "5%", "%41", "a#b#c", ":x", "1x:y", "x:", "a[1]", "?a[1]"}},
    {"xs:language", "", {"de-CH", "de_CH", "abcdefghi", ""}},
    {"xs:NCName", "", {"a", "a:b", "1", "é"}},
    {"xs:string", facetOf("pattern", R"(^[a-]\d.$)"), {"^a٣x$", "^-1\n$", "^-1😀$", "a1x", "^a1x$\n"}},
    {"ints", facetOf("enumeration", "1 2"), {"01\n+2", "1 2", "2 1", ""}},
    {"mixed", "", {"1", "1.0", "1e0", "10e-1", " x", "x"}},
    {"mixed", facetOf("enumeration", "1") + facetOf("enumeration", "x"), {" 1.0", "1e0", "x", " x"}},
    {"mixed", facetOf("pattern", "."), {" 1 ", "x", " x"}},
};

std::string schemaOfTrials()
{
    std::string text =
        "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'><xs:element name='a'/>"
        "<xs:simpleType name='ints'><xs:list itemType='xs:int'/></xs:simpleType>"
        "<xs:simpleType name='mixed'><xs:union memberTypes='xs:decimal xs:float xs:string'/></xs:simpleType>";
    for (std::size_t i = 0; i < typeTrials.size(); ++i) {
        text += "<xs:simpleType name='t" + std::to_string(i) + "'><xs:restriction base='" + typeTrials[i].base + "'>" +
                typeTrials[i].facets + "</xs:restriction></xs:simpleType>";
    }
    return text + "</xs:schema>";
}

} // namespace

class CompiledTypesTest : public QObject {
    Q_OBJECT

private slots:
    void takeAndEquateWhatARunDoes()
    {
        using namespace xquery;
        const test::Scratch scratch;
        scratch.write("t.xsd", schemaOfTrials());
        scratch.write("t.dtd", "<!ELEMENT a EMPTY><!ATTLIST a b IDREFS #IMPLIED>");
        const Project project =
            Project::fromText("espalier 1\nsource \"t.xsd\"\ntarget \"t.dtd\"\n", scratch.write("p.esp", ""));
        const ir::Program& mapping = detail::checked(project).mapping();
        backend::xq::Script script(mapping);
        backend::xq::Types types(script);
        Exprs complaints;
        const auto expect = [&](Expr found, bool wanted, const std::string& story) {
            complaints.push_back(conditional(infix("!=", {std::move(found), boolean(wanted)}), string(story + "; ")));
        };
        const auto probe = [&](const schema::SimpleTypePtr& type, const std::vector<std::string>& texts) {
            for (const std::string& text : texts) {
                const std::string story = type->description() + " '" + text + "'";
                expect(types.accepts(type, string(text)), type->accepts(text), story);
                for (const std::string& other : texts) {
                    if (text < other && type->accepts(text) && type->accepts(other)) {
                        expect(infix("=", {types.canonical(type, string(text)), types.canonical(type, string(other))}),
                               identityOf(*type, text, {}) == identityOf(*type, other, {}), story + " = " + other);
                    }
                }
            }
        };
        const schema::Schema& source = mapping.source->schema();
        for (std::size_t i = 0; i < typeTrials.size(); ++i)
            probe(source.types[source.namedTypes.at({"", 't' + std::to_string(i)})].value, typeTrials[i].texts);
        probe(mapping.target->schema().typeOf(mapping.target->root).attributes.at(0).type,
              {" a:b  c", "a:b c", "a\tb", ""});

        test::XQueryBatch batch;
        batch.add(script.print("", element("wrong", complaints)), "<a/>");
        const std::string saxon = batch.runOn("Saxon").at(0);
        const std::string basex = batch.runOn("BaseX").at(0);
        QVERIFY2(saxon.ends_with("<wrong/>") && basex.ends_with("<wrong/>"), (saxon + '\n' + basex).c_str());
    }
};

ESPALIER_SUITE(CompiledTypesTest);
#include "types_test.moc"
