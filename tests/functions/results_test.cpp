#include "base/text_tools.h"
#include "calls.h"
#include "functions/moments.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <QDateTime>
#include <QScopeGuard>

#include <set>

using namespace espalier;

namespace {

/// Works out an entry's example, which has only strings without escapes, numbers and calls.
class ExampleReader {
public:
    explicit ExampleReader(std::string_view example) : m_rest(example) {}

    functions::OptionalText value()
    {
        m_rest = trimmed(m_rest);
        if (skip('"')) {
            const std::string content = takeUpTo("\"");
            skip('"');
            return content;
        }
        const std::string word = takeUpTo("(),");
        if (!skip('('))
            return word;
        std::vector<functions::OptionalText> arguments;
        for (; !skip(')'); skip(','))
            arguments.push_back(value());
        const functions::Function* function = functions::findFunction(word);
        if (!function || !function->takes(arguments.size()))
            throw std::logic_error("a bad call of " + word);
        return resultOf(*function, arguments);
    }

private:
    static functions::OptionalText resultOf(const functions::Function& function,
                                            const std::vector<functions::OptionalText>& arguments)
    {
        using enum functions::Function::Evaluation;
        if (function.evaluation == Missing)
            return arguments[0] ? "false" : "true";
        if (function.evaluation == Coalesce)
            return arguments[0] ? arguments[0] : arguments[1];
        if (function.evaluation == If)
            return arguments[0] == "true" ? arguments[1] : arguments[2];
        if (function.readsClock)
            return function.implementation(std::array<std::string_view, 1>{"2026-01-03T14:05:00+01:00"});
        if (!arguments[0] && !function.ofNothing.empty())
            return std::string(function.ofNothing);
        std::vector<std::string_view> texts;
        std::ranges::transform(arguments, std::back_inserter(texts),
                               [](const functions::OptionalText& each) { return std::string_view(each.value()); });
        return function.implementation(texts);
    }

    bool skip(char sign)
    {
        const bool isThere = m_rest.starts_with(sign);
        m_rest.remove_prefix(isThere ? 1 : 0);
        return isThere;
    }

    std::string takeUpTo(std::string_view signs)
    {
        const std::size_t end = m_rest.find_first_of(signs);
        if (end == std::string_view::npos)
            throw std::logic_error("an example ends too soon");
        return std::string(std::exchange(m_rest, m_rest.substr(end)).substr(0, end));
    }

    std::string_view m_rest;
};

/// What checking a call says: the remedy, or "" if it passes.
std::string remedyFor(std::string_view name, const std::vector<std::optional<std::string_view>>& arguments)
{
    try {
        functions::entry(name).checkConstants(arguments);
        return {};
    } catch (const Failure& failure) {
        return failure.diagnostics().front().remedy.str();
    }
}

} // namespace

class FunctionResultsTest : public QObject {
    Q_OBJECT

private slots:
    void eachNamedFunctionGivesItsExample()
    {
        for (const functions::Function& function : functions::namedFunctions()) {
            const std::string name(function.name);
            QVERIFY2(!function.summary.empty() && !function.exampleResult.empty(), name.c_str());
            QVERIFY2(function.example.find(name + '(') != std::string_view::npos, name.c_str());
            const bool isLowered =
                !function.implementation && function.evaluation == functions::Function::Evaluation::Strict;
            if (!isLowered)
                QCOMPARE(name + ": " + ExampleReader(function.example).value().value_or("missing"),
                         name + ": " + std::string(function.exampleResult));
        }
    }

    void callsGiveTheirKnownResults()
    {
        std::set<std::string_view> called{"look-up"};
        for (const auto* calls : {&test::portableCalls(), &test::callsAsInSaxon()}) {
            for (const test::FunctionCall& call : *calls) {
                QVERIFY2(functions::entry(call.name).takes(call.arguments.size()), call.story().c_str());
                QCOMPARE(call.story() + ": " + outcomeOf(call), call.story() + ": " + call.outcome);
                called.insert(call.name);
            }
        }
        // An entry that rules cannot name has no example, so this is its test.
        for (const functions::Function& function : functions::catalogue().subspan(functions::namedFunctions().size()))
            QVERIFY2(!function.implementation || called.contains(function.name), std::string(function.name).c_str());
    }

    void aFunctionMayHaveNoParameters()
    {
        QVERIFY(functions::entry("current-date").takes(0));
        QVERIFY(!functions::entry("current-date").takes(1));
    }

    void aLookupFindsWholeKeysOnly()
    {
        const functions::LookupEntries entries{{"KGM", "kg"}, {"kg", ""}, {"", "none"}, {"KGM", "again"}};
        const std::string table = functions::lookupTable(entries);
        const auto valueOf = [&](std::string_view key) {
            return functions::entry("look-up").implementation(std::array{key, std::string_view(table)});
        };
        QCOMPARE(valueOf("KGM").value(), "kg");
        QCOMPARE(valueOf("kg").value(), "");
        QCOMPARE(valueOf("").value(), "none");
        QVERIFY(!valueOf("GM") && !valueOf("KG") && !valueOf("none"));
        QVERIFY(functions::lookupEntries(table) == entries);
    }

    void badConstantsAreRefusedWithARemedy()
    {
        constexpr std::nullopt_t varying = std::nullopt;
        VERIFY_CONTAINS(remedyFor("format-number", {varying, "0#"}), "nearer to the point");
        VERIFY_CONTAINS(remedyFor("format-number", {varying, "#.##0,00"}), "nearer to the point");
        VERIFY_CONTAINS(remedyFor("parse-number", {varying, "comma"}), "\",\"");
        VERIFY_CONTAINS(remedyFor("normalize-unicode", {varying, "C"}), "NFC");
        VERIFY_CONTAINS(remedyFor("format-date", {varying, "[Y]-[m]"}), "leave out [m]");
        VERIFY_CONTAINS(remedyFor("format-dateTime", {varying, "[Do]"}), "[D1o]");
        VERIFY_CONTAINS(remedyFor("format-time", {varying, "[ZN]"}), "[Z0000]");
        VERIFY_CONTAINS(remedyFor("parse-date", {varying, "[M]/[Y]"}), "a day");
        VERIFY_CONTAINS(remedyFor("parse-date", {varying, "[d] [Y001]"}), "[Y01]");
        VERIFY_CONTAINS(remedyFor("parse-dateTime", {varying, "[Y][d] [h]"}), "add [P]");
        VERIFY_CONTAINS(remedyFor("matches", {varying, "("}), "close the bracket");
        VERIFY_CONTAINS(remedyFor("matches", {varying, varying, "g"}), "XPath");
        VERIFY_CONTAINS(remedyFor("replace", {varying, "a*", varying}), "XPath");
        VERIFY_CONTAINS(remedyFor("replace", {varying, varying, "$"}), "XPath");
        VERIFY_CONTAINS(remedyFor("tokenize", {varying, " *"}), "XPath");
    }

    void whatVariesIsNotRefused()
    {
        for (const functions::Function& function : functions::catalogue()) {
            for (std::size_t count = 0; function.checkConstants && count <= function.parameters.size(); ++count) {
                if (function.takes(count))
                    QCOMPARE(remedyFor(function.name, std::vector<std::optional<std::string_view>>(count)), "");
            }
        }
        QCOMPARE(remedyFor("replace", {"a", "(", "$", std::nullopt}), "");
    }

    void totalsTakeManyMembers()
    {
        constexpr int count = 200'000;
        std::string members = "0.5";
        for (int i = 1; i < count; ++i)
            members += '|' + std::to_string(i) + ".5";
        QCOMPARE(test::outcomeOf({"sum", {members}}), "20000000000");
        QCOMPARE(test::outcomeOf({"avg", {members}}), "100000");
        QCOMPARE(test::outcomeOf({"max", {members}}), "199999.5");
    }

    void theClockCanBeFixed()
    {
        const auto unset = qScopeGuard([] { qunsetenv("SOURCE_DATE_EPOCH"); });
        qputenv("SOURCE_DATE_EPOCH", "86400");
        QCOMPARE(functions::clockTime(), "1970-01-02T00:00:00Z");
        for (const char* bad : {"yesterday", "1.5", "-1", "99999999999999999999"}) {
            qputenv("SOURCE_DATE_EPOCH", bad);
            QVERIFY_THROWS_EXCEPTION(Failure, functions::clockTime());
        }
    }

    void theClockShowsLocalTime()
    {
        const auto restore = qScopeGuard([] {
            qunsetenv("TZ");
            tzset();
        });
        qunsetenv("SOURCE_DATE_EPOCH");
        qputenv("TZ", "NST3:30");
        tzset();
        const QString shown = QString::fromStdString(functions::clockTime());
        QVERIFY(shown.endsWith("-03:30"));
        QVERIFY(std::abs(QDateTime::fromString(shown, Qt::ISODate).secsTo(QDateTime::currentDateTimeUtc())) < 600);
    }
};

ESPALIER_SUITE(FunctionResultsTest);
#include "results_test.moc"
