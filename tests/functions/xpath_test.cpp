#include "base/text_tools.h"
#include "calls.h"
#include "oracle/dice.h"
#include "oracle/seeds.h"
#include "support/suite.h"
#include "support/xquery_batch.h"
#include "xquery/library.h"

#include <QDate>
#include <QScopeGuard>

using namespace espalier;

namespace {

using FunctionCalls = std::vector<test::FunctionCall>;

/// A query that has the helpers which its body calls.
std::string withHelpers(const std::string& body)
{
    // The library looks for their names in the printed module.
    return joined(xquery::Library().usedBy({.body = xquery::string(body)}), "\n") + '\n' + body;
}

/// Applies an entry's XPath spelling to each call in the document. Escaping leaves spaces only between the outcomes.
std::string queryForCalls(const functions::Function& function, std::size_t argumentCount)
{
    std::vector<std::string> arguments;
    for (std::size_t i = 0; i < argumentCount; ++i) {
        const std::string spelt = "string($call/a[" + std::to_string(i + 1) + "])";
        arguments.push_back(i == 0 && function.parameters[0].isSequence            ? "tokenize(" + spelt + ", '[|]')"
                            : function.parameterType(i) == functions::Type::Number ? "local:number(" + spelt + ')'
                                                                                   : spelt);
    }
    const std::string name(function.xpath);
    const std::string call = function.xpath == function.sign ? joined(arguments, ' ' + name + ' ')
                                                             : name + '(' + joined(arguments, ", ") + ')';
    return withHelpers("<r>{ for $call in /calls/call return encode-for-uri(try { let $result := " + call +
                       " return if (empty($result)) then 'missing' else string-join($result ! string(), '|') }"
                       " catch * { 'error' }) || '.' }</r>");
}

/// The calls for which the processor does not give the outcome, a line for each. It is started once.
std::string disagreementsOn(const QString& processor, const FunctionCalls& calls)
{
    std::map<std::pair<std::string, std::size_t>, FunctionCalls> bySignature;
    for (const test::FunctionCall& call : calls)
        bySignature[{call.name, call.arguments.size()}].push_back(call);
    test::XQueryBatch batch;
    for (const auto& [signature, alike] : bySignature) {
        std::string document = "<calls>";
        for (const test::FunctionCall& call : alike)
            document += "<call><a><![CDATA[" + joined(call.arguments, "]]></a><a><![CDATA[") + "]]></a></call>";
        batch.add(queryForCalls(functions::entry(signature.first), signature.second), document + "</calls>");
    }
    const std::vector<std::string> results = batch.runOn(processor);
    auto result = results.begin();
    std::string lines;
    for (const auto& [signature, alike] : bySignature) {
        const QString whole = QString::fromStdString(*result++);
        const QStringList outcomes = whole.section("<r>", 1).section(".</r>", 0, 0).split(". ");
        if (!whole.endsWith("</r>") || std::cmp_not_equal(outcomes.size(), alike.size()))
            return signature.first + ": " + whole.toStdString();
        auto outcome = outcomes.begin();
        for (const test::FunctionCall& call : alike) {
            if (const std::string theirs = QByteArray::fromPercentEncoding(outcome++->toUtf8()).toStdString();
                theirs != call.outcome)
                lines += call.story() + " gives " + theirs + ", not " + call.outcome + '\n';
        }
    }
    return lines;
}

/// Random calls, each with the outcome that a run has.
class CallMaker {
public:
    CallMaker(unsigned seed, FunctionCalls& calls) : m_dice(seed), m_calls(calls) {}

    void addNumberCalls()
    {
        add("floor", {number()});
        add("ceiling", {number()});
        add("round-half-to-even", {number(), std::to_string(m_dice.between(-2, 4))});
        add("format-number", {number(), numberLayout() + (m_dice.percent(20) ? ';' + numberLayout() : "")});
        // Most of these are bad. Text follows a digit sign, as Saxon 9.9 overlooks it after a comma that stands first.
        add("format-number", {number(), some({"0", "0", "#", "#", ",", ".", ";", "0%", "#x"}, 1, 5)});
        add("parse-number", {pick({"", "-", "+"}) + some({"1", "0", "234", ".567", ",890", " 123", "'000", ",5"}, 1, 4),
                             pick({".", ","})});
        add(pick({"sum", "avg", "min", "max"}), {number() + '|' + number() + '|' + pick({"0", "7.50", "-1e2", "x"})});
    }

    void addTextCalls()
    {
        add("translate", {word(), word(), word()});
        add("encode-for-uri", {word()});
        add("normalize-unicode", {word(), pick({"NFC", "NFD", "NFKC", "NFKD"})});
        add("tokenize", {word()});
        add("tokenize", {word(), pick({" ", "a+", "[^a]", "\\s*/", "\\p{Lu}"}), pick({"", "s"})});
    }

    void addDateCalls()
    {
        add("format-date", {date() + zone(), dayMarker() + ' ' + dayMarker() + pick({"", "[[", "]]"}) + zoneMarker()});
        add("format-time", {time() + zone(), timeMarker() + ':' + timeMarker() + zoneMarker()});
        add("format-dateTime", {dateTime(), dayMarker() + timeMarker()});
        add(pick({"year-from-date", "month-from-date", "day-from-date"}), {dateTime()});
        add("add-days", {m_dice.percent(50) ? dateTime() : date() + zone(), std::to_string(m_dice.between(-900, 900))});
        add(pick({"earliest", "latest"}), {dateTime() + '|' + date() + '|' + dateTime()});
    }

    /// Gives the moment that the first call must read back.
    std::string addReadingCalls()
    {
        const std::string picture = pick({"[Y0001][M01][D01]", "[D].[M].[Y0001]", "[F], [D1o] [MNn] [Y,4]",
                                          "[Y0001]-[d] W[W]/[F1]", "[FN,*-4] [D01][MN,*-3][Y,4]"}) +
                                    pick({"T[H01][m][s]", " [h]:[m]:[s] [P]", " [PN,2-2] [h01].[m1].[s1]"}) + ",[f]" +
                                    pick({"[Z]", "[z]", "[Z0]", "[Z000]", "[Z00:00t]"});
        const std::string moment = dateTime();
        std::string written = test::outcomeOf({"format-dateTime", {moment, picture}});
        add("parse-dateTime", {written, picture});
        written[m_dice.below(written.size())] = static_cast<char>('0' + m_dice.below(10));
        add(pick({"parse-date", "parse-dateTime"}), {written, picture});
        return moment;
    }

private:
    void add(std::string name, std::vector<std::string> arguments)
    {
        test::FunctionCall call{std::move(name), std::move(arguments)};
        call.outcome = outcomeOf(call);
        m_calls.push_back(std::move(call));
    }

    std::string pick(const std::vector<std::string>& options) { return m_dice.pick(options); }

    std::string some(const std::vector<std::string>& pieces, int least, int most)
    {
        std::string whole;
        for (int left = m_dice.between(least, most); left > 0; --left)
            whole += pick(pieces);
        return whole;
    }

    std::string number()
    {
        const std::vector<std::string> digits{"0", "0", "1", "2", "5", "5", "9", "99", "3476"};
        std::string numeral = pick({"", "", "-"});
        numeral += some(digits, 1, 5);
        return m_dice.percent(75) ? numeral + '.' + some(digits, 1, 4) : numeral;
    }

    std::string numberLayout()
    {
        // Saxon 9.9 misplaces commas in a mantissa and in a fraction, so the pictures have none there.
        if (m_dice.percent(25))
            return pick({"0", "00.0", "#.#", "#", ".00", "#0.0##"}) + pick({"e0", "e00", "e0 m"});
        return pick({"", "", "$", "(", "net "}) +
               pick({"0", "#", "000", "#,##0", "#,###", "#,##,##0", "####,##", "0,000,000", "##,#0"}) +
               pick({"", ".0", ".00", ".##", ".0##"}) + pick({"", "", "%", "‰", " €)"});
    }

    std::string word() { return some({"a", "B", " ", "/", "~", "\u00E9", "e\u0301", "\uFB01", "😀", "\u212B"}, 0, 6); }

    std::string date()
    {
        const int days = m_dice.percent(80) ? m_dice.between(-20'000, 20'000) : m_dice.between(-700'000, 2'000'000);
        return QDate(2010, 1, 1).addDays(days).toString(Qt::ISODate).toStdString();
    }

    std::string time()
    {
        return QTime(0, 0).addSecs(m_dice.between(0, 86'399)).toString(Qt::ISODate).toStdString() +
               pick({"", "", ".5", ".05", ".999", ".120034"});
    }

    std::string zone() { return pick({"", "", "Z", "+01:00", "-05:00", "+05:30", "-00:30", "+12:00", "-13:00"}); }
    std::string dateTime() { return date() + 'T' + time() + zone(); }

    std::string countMarker(const std::vector<std::string>& components)
    {
        const std::string form =
            m_dice.percent(30) ? pick({"1o", "01o", "I", "i", "I,5", "A", "a", "w", "W", "Ww", "wo", "Wwo"})
                               : pick({"", "1", "01", "001", "#1"}) + pick({"", "", ",2", ",2-2", ",*-2", ",3-4"});
        return '[' + pick(components) + form + ']';
    }

    std::string nameMarker(const std::vector<std::string>& components)
    {
        return '[' + pick(components) + pick({"N", "n", "Nn"}) +
               pick({"", "", ",*-1", ",*-2", ",2-2", ",3-3", ",*-4", ",*-6", ",8"}) + ']';
    }

    std::string dayMarker()
    {
        if (m_dice.percent(10))
            return pick({"[F]", "[F1]", "[F01]", "[E]", "[Y0001]"});
        return m_dice.percent(30) ? nameMarker({"M", "F"}) : countMarker({"Y", "M", "D", "d", "W", "w"});
    }

    std::string timeMarker()
    {
        if (m_dice.percent(25))
            return "[f" + pick({"", "1", "01", "001", "0000001"}) + pick({"", "", ",2-2", ",*-3", ",4"}) + ']';
        return m_dice.percent(25) ? nameMarker({"P"}) : countMarker({"H", "h", "m", "s"});
    }

    std::string zoneMarker()
    {
        return m_dice.percent(10)
                   ? "[ZZ]"
                   : pick({"[Z", "[z"}) + pick({"", "0", "00", "000", "0000", "0:00", "01.01", "00:00t"}) + ']';
    }

    oracle::Dice m_dice;
    FunctionCalls& m_calls;
};

} // namespace

/// Holds each entry's implementation and its XPath spelling to each other.
class FunctionsInXPathTest : public QObject {
    Q_OBJECT

private slots:
    void saxonGivesWhatARunDoes()
    {
        FunctionCalls calls = test::portableCalls();
        std::ranges::copy(test::callsAsInSaxon(), std::back_inserter(calls));
        for (const unsigned seed : oracle::seeds(400)) {
            CallMaker maker(seed, calls);
            maker.addNumberCalls();
            maker.addTextCalls();
            maker.addDateCalls();
            maker.addReadingCalls();
        }
        const std::string disagreements = disagreementsOn("Saxon", calls);
        QVERIFY2(disagreements.empty(), disagreements.c_str());
    }

    void baseXGivesWhatARunDoes()
    {
        FunctionCalls calls = test::portableCalls();
        for (const unsigned seed : oracle::seeds(100))
            CallMaker(seed, calls).addReadingCalls();
        const std::string disagreements = disagreementsOn("BaseX", calls);
        QVERIFY2(disagreements.empty(), disagreements.c_str());
    }

    void whatAPictureWritesItReadsBack()
    {
        for (const unsigned seed : oracle::seeds(400)) {
            FunctionCalls calls;
            const std::string moment = CallMaker(seed, calls).addReadingCalls();
            QCOMPARE(calls.front().story() + calls.front().outcome, calls.front().story() + moment);
        }
    }

    void theClockLookupsAndNodesWorkOnBothProcessors()
    {
        const auto unset = qScopeGuard([] { qunsetenv("SOURCE_DATE_EPOCH"); });
        qputenv("SOURCE_DATE_EPOCH", "1767449100");
        test::XQueryBatch batch;
        batch.add(withHelpers("<r>{ local:current-dateTime(), local:current-date(),"
                              " ('KGM', 'C62') ! local:look-up(., map { 'KGM': 'kg' }),"
                              " local:in-document-order((/a/c, /a/b, /a/c)) ! name() }</r>"),
                  "<a><b/><c/></a>");
        for (const char* processor : {"Saxon", "BaseX"})
            VERIFY_CONTAINS(batch.runOn(processor).at(0), "<r>2026-01-03T14:05:00Z 2026-01-03Z kg b c</r>");
    }
};

ESPALIER_SUITE(FunctionsInXPathTest);
#include "xpath_test.moc"
