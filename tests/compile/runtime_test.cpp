#include "support/suite.h"
#include "support/xquery_batch.h"
#include "xquery/library.h"
#include "xquery/printer.h"
#include "xquery/runtime.h"

using namespace espalier;

namespace {

/// A text that the translation cannot see, and so cannot work out beforehand.
xquery::Typed hidden(const std::string& text)
{
    return {xquery::call("string", {xquery::string(text)})};
}

std::string moduleOf(xquery::Expr body)
{
    xquery::Module module{.body = std::move(body)};
    module.library = xquery::Library().usedBy(module);
    return print(module);
}

/// Expressions, each with the text that core/functions gives for it.
class Probes {
public:
    void add(const std::string& story, xquery::Typed value, const functions::OptionalText& expected)
    {
        const xquery::Expr text = xquery::sequence({asText(std::move(value)).expr, xquery::string("missing")});
        const xquery::Expr own = text[xquery::integer(1)];
        m_complaints.push_back(
            xquery::conditional(xquery::infix("!=", {own, xquery::string(expected.value_or("missing"))}),
                                xquery::infix("||", {xquery::string(story + " gives "), own, xquery::string("; ")})));
    }

    /// Empty if both processors agree with all.
    [[nodiscard]] std::string complaints() const
    {
        test::XQueryBatch batch;
        batch.add(moduleOf(xquery::element("wrong", m_complaints)), "<a/>");
        std::string all;
        for (const char* processor : {"Saxon", "BaseX"}) {
            if (const std::string result = batch.runOn(processor).at(0); !result.ends_with("<wrong/>"))
                all += processor + (": " + result);
        }
        return all;
    }

private:
    xquery::Exprs m_complaints;
};

/// Sequences, dates, pictures, tables and the clock. functions/xpath holds these functions to both processors.
bool needsMoreThanNumerals(const functions::Function& function)
{
    const auto isSpecial = [](const functions::Function::Parameter& parameter) {
        return parameter.isSequence || parameter.name == "picture" || parameter.name == "form?";
    };
    return function.parameters.empty() || !function.expects.empty() ||
           function.yield == functions::Function::Yield::Members || std::ranges::any_of(function.parameters, isSpecial);
}

const std::map<functions::Type, std::vector<std::string>> samples{
    {functions::Type::Untyped, {"9", "10", "007", "7", "-2", "-10.5", "a", ""}},
    {functions::Type::String, {"9", "10", " a"}},
    {functions::Type::Token, {" a  b", "a b", "B"}},
    {functions::Type::QName, {"a:x", " a:x ", "b:x", "y"}},
    {functions::Type::Base64, {"QUJD", " QU JD", "QUJE"}},
    {functions::Type::Hex, {"0A", " 0a", "0B"}},
    {functions::Type::Number, {"19.0", " 19", "-1e2", "1,5", "\u0663"}},
    {functions::Type::Double, {"1E2", "100", "-0", "0", "-INF", "NaN", "1e-7", "x"}},
    {functions::Type::Duration, {"P1Y", "P12M", "P30D", "P1M", "-PT1.5S", "PT24H", "soon"}},
    {functions::Type::Time, {"10:00:00", "11:00:00+01:00", "24:00:00", "00:30:00+01:00", "noon"}},
    {functions::Type::Moment,
     {"2026-01-01", "2026-01-01T00:00:00Z", "2026-01-01+02:00", "2025-12-31T24:00:00", "2026-01-01T00:00:00.50",
      "2026-02-30"}},
    {functions::Type::Boolean, {"0", "false", " 1", "yes"}},
};

} // namespace

class XQueryRuntimeTest : public QObject {
    Q_OBJECT

private slots:
    // A moment without a zone must not take that of the machine.
    void initTestCase() { qputenv("TZ", "Asia/Tokyo"); }
    void cleanupTestCase() { qunsetenv("TZ"); }

    void valuesCompareAsInARun()
    {
        Probes probes;
        for (const auto& [type, texts] : samples) {
            const functions::ValueSpace& space = functions::valueSpaceOf(type);
            const auto canonical = [&](const std::string& text) {
                return space.canonical ? space.canonical(text) : functions::OptionalText(text);
            };
            for (const std::string& a : texts) {
                const std::string story = std::string(space.name) + ' ' + a;
                probes.add(story, converted(hidden(a), type), canonical(a));
                for (const std::string& b : texts) {
                    const bool isLess = functions::compare(type, a, b).value_or(0) < 0;
                    const bool isEqual = canonical(a) && canonical(a) == canonical(b);
                    probes.add(story + " < " + b, compared(type, hidden(a), "<", hidden(b)), isLess ? "true" : "false");
                    probes.add(story + " = " + b, compared(type, hidden(a), "=", {xquery::string(b)}),
                               isEqual ? "true" : "false");
                }
            }
        }
        const std::vector<std::string>& untyped = samples.at(functions::Type::Untyped);
        for (const std::string& text : untyped)
            probes.add("key of " + text, {sortKeyOf(hidden(text), functions::Type::Untyped)},
                       functions::valueSpaceOf(functions::Type::Untyped).sortKey(text));
        QCOMPARE(probes.complaints(), std::string());
    }

    void eachFunctionOfTheCatalogueGivesWhatARunDoes()
    {
        Probes probes;
        int names = 0;
        const auto freshName = [&names] { return "x" + std::to_string(++names); };
        const std::vector<std::vector<std::string>> argumentLists{{"-12.5"},   {"1", "3"},       {"-7.25", "2"},
                                                                  {"12", "0"}, {"1", "1048576"}, {"1232", "2", "2"}};
        for (const functions::Function& function : functions::catalogue()) {
            if (needsMoreThanNumerals(function))
                continue;
            for (const std::vector<std::string>& texts : argumentLists) {
                const bool endsInFlags =
                    function.parameters.back().name == "flags?" && texts.size() == function.parameters.size();
                const bool hasManyPlaces = function.parameters.back().name == "places?" && texts.back().size() > 5;
                if (!function.implementation || !function.takes(texts.size()) || endsInFlags || hasManyPlaces)
                    continue;
                const std::string story = std::string(function.name) + " of " + texts.front() + " … " + texts.back();
                std::vector<xquery::Typed> arguments;
                std::ranges::transform(texts, std::back_inserter(arguments), hidden);
                probes.add(story, applied(function, arguments, freshName),
                           function.implementation(std::vector<std::string_view>(texts.begin(), texts.end())));
                arguments.back() = {xquery::step("@absent") / xquery::call("string"), functions::Type::Untyped, true};
                probes.add(story + ", which is missing", applied(function, arguments, freshName), std::nullopt);
            }
        }
        QCOMPARE(probes.complaints(), std::string());
    }

    void aModuleGetsOnlyTheHelpersThatItReaches()
    {
        const std::string module = moduleOf(converted(hidden("10:00:00"), functions::Type::Time).expr);
        VERIFY_CONTAINS(module, "declare function local:time(");
        VERIFY_CONTAINS(module, "declare function local:date(");
        QVERIFY(module.find("local:number") == std::string::npos);
    }
};

ESPALIER_SUITE(XQueryRuntimeTest);
#include "runtime_test.moc"
