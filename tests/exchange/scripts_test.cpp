#include "base/text_tools.h"
#include "exchange/examples.h"
#include "exchange/sql/functions.h"
#include "exchange/sql/shell_functions.h"
#include "functions/calls.h"
#include "oracle/random_jobs.h"
#include "oracle/random_scenario.h"
#include "oracle/seeds.h"
#include "oracle/trial.h"
#include "project/documents.h"
#include "project/explain.h"
#include "relational/sql_printer.h"
#include "support/suite.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <QRegularExpression>

using namespace espalier;
using namespace espalier::test;

namespace {

struct ShellRun {
    std::string errors;
    QJsonArray rows;
};

ShellRun inShell(const std::string& script, const std::filesystem::path& file, const QStringList& options = {})
{
    QProcess shell;
    shell.start("sqlite3", QStringList{"-readonly", "-json", "-init", "/dev/null"} << options << file.c_str());
    shell.write(script.c_str());
    shell.closeWriteChannel();
    const bool isDone = shell.waitForFinished(-1) && shell.exitCode() == 0;
    return {isDone ? "" : "failed: " + shell.readAllStandardError().toStdString(),
            QJsonDocument::fromJson(shell.readAllStandardOutput()).array()};
}

/// The tree that the script's last query lists. Tokens and pieces of text go into their parent's value.
oracle::Node listedTree(const QJsonArray& rows)
{
    oracle::Node document;
    for (const QJsonValue row : rows) {
        const QStringList steps = row["path"].toString().split('/').mid(1);
        if (steps.back().startsWith("@xmlns"))
            continue;
        oracle::Node* parent = &document;
        for (qsizetype depth = 1; depth < steps.size(); ++depth)
            parent = &parent->children.back();
        const std::string value = row["value"].toString().toStdString();
        const oracle::Value read =
            value.starts_with("_N") ? oracle::Value::null(value) : oracle::Value::constant(value);
        const QString name = QString(steps.back()).remove(QRegularExpression("[^@]*:"));
        if (name == "token()")
            parent->tokens.push_back(read);
        else
            parent->children.push_back(
                {name.toStdString(), row["value"].isNull() ? std::nullopt : std::optional(read)});
    }
    return document.children.at(0);
}

/// Compares a listed tree with a written one. A null may be written as anything, but always as the same.
class ListingJudge {
public:
    bool agree(const oracle::Node& listed, const oracle::Node& written)
    {
        std::map<std::string, std::array<std::vector<const oracle::Node*>, 2>> byName;
        std::array<std::string, 2> pieces;
        for (const std::size_t side : {0U, 1U}) {
            for (const oracle::Node& child : (side == 0 ? listed : written).children) {
                if (child.name == "text()" || child.name == "#text")
                    pieces.at(side) += child.value->text;
                else if (child.name != "@type" && child.name != "@nil" && !child.name.ends_with("chemaLocation"))
                    byName[child.name].at(side).push_back(&child);
            }
        }
        const auto agreeOneByOne = [this](const auto& entry) {
            return std::ranges::equal(entry.second[0], entry.second[1],
                                      [this](const auto* one, const auto* other) { return agree(*one, *other); });
        };
        return std::ranges::all_of(byName, agreeOneByOne) &&
               haveOneValue(listed, pieces[0], written.value ? written.value->text : pieces[1]);
    }

private:
    bool haveOneValue(const oracle::Node& listed, const std::string& pieces, const std::string& written)
    {
        if (listed.value && listed.value->isConstant())
            return listed.value->text + pieces == written;
        if (!listed.tokens.empty()) {
            return std::ranges::equal(listed.tokens, splitTokens(written), [this](const auto& token, const auto& text) {
                return token.isNull() ? isSpelt(token, std::string(text)) : token.text == text;
            });
        }
        return listed.value && pieces.empty() ? isSpelt(*listed.value, written) : pieces == written;
    }

    bool isSpelt(const oracle::Value& null, const std::string& text)
    {
        return m_spellings.try_emplace(null.text, text).first->second == text;
    }

    std::map<std::string, std::string> m_spellings;
};

struct ScriptTally {
    int agreed = 0;
    int refused = 0; ///< By the script and by the run.
    int foreign = 0; ///< Those that say that they need Espalier.
};

/// What is wrong with the project's script, if anything is.
std::string faultOfScript(const Project& project, ScriptTally& tally, const RunOptions& options = {})
{
    std::string script;
    const Scratch scratch;
    const bool hasOwnSchema = project.schemaFiles().front() != *project.document();
    if (failureOf([&] {
            script = compileToSql(project);
            shred(*project.document(), scratch.path("source.db"),
                  {.schema = hasOwnSchema ? std::optional(project.schemaFiles().front()) : std::nullopt});
        }) != "no failure")
        return "";
    QStringList settings;
    for (const auto& [name, value] : options.parameters) {
        const QString quoted =
            QString::fromStdString(value).replace('\'', "''").replace('\\', "\\\\").replace('"', "\\\"");
        settings << "-cmd" << QStringLiteral(".parameter set %1 \"'%2'\"").arg(name.c_str(), quoted);
    }
    const ShellRun shell = inShell(script, scratch.path("source.db"), settings);
    if (script.starts_with("-- This script needs")) {
        ++tally.foreign;
        return shell.errors.empty() ? "it runs, though it says that it cannot\n" + script : "";
    }
    RunOptions byChase = options;
    byChase.solver = Solver::Chase;
    byChase.allowed = {{Finding::Kind::Placeholder}};
    StringSink sink;
    const std::string failure = failureOf([&] { run(project, sink, byChase); });
    if (failure != "no failure") {
        // Only writing the solution finds a value that its type rejects.
        const bool isRefusal = shell.errors.find("(19)") != std::string::npos;
        tally.refused += isRefusal ? 1 : 0;
        const bool mayPass = !failure.starts_with("exit 5") && failure.find(" both ") == std::string::npos;
        return isRefusal || (shell.errors.empty() && mayPass) ? "" : shell.errors + '\n' + failure + '\n' + script;
    }
    if (!shell.errors.empty() || !ListingJudge().agree(listedTree(shell.rows), oracle::parseXml(sink.content())))
        return shell.errors + QJsonDocument(shell.rows).toJson(QJsonDocument::Compact).toStdString() + '\n' +
               sink.content() + script;
    ++tally.agreed;
    return "";
}

std::string outcomeInShell(const Project& project, const Scratch& scratch, const QStringList& options = {})
{
    shred(*project.document(), scratch.path("source.db"), {.schema = project.schemaFiles().front()});
    const ShellRun shell = inShell(compileToSql(project), scratch.path("source.db"), options);
    std::vector<std::string> rows;
    for (const QJsonValue row : shell.rows) {
        if (!row["value"].isNull())
            rows.push_back((row["path"].toString() + '=' + row["value"].toString()).toStdString());
    }
    return shell.errors + joined(rows, " ");
}

/// Numerals in every spelling, texts that are nearly one, and sequences of them.
std::vector<FunctionCall> randomCalls()
{
    const std::vector<std::string> numerals{"0",        "-0.0",
                                            "7",        "007",
                                            " 12.50\n", "-3.5",
                                            "+.5",      "5.",
                                            "-0.05",    "1e3",
                                            "2.5",      "-2.5",
                                            "1.0",      "100",
                                            "1E-2",     "1e",
                                            "1,5",      "",
                                            "a",        ".",
                                            "1.2.3",    "1 2",
                                            "1e1234",   "-",
                                            "0.49",     "99999999999999999999.1"};
    const std::vector<std::string> texts{"",  "a",       "ab", " a\t b\n", "é€", "abab",
                                         "b", "\\u001f", "\"", "a  b",     "[",  "null"};
    oracle::Dice dice(1);
    std::vector<FunctionCall> calls;
    for (int round = 0; round < 40; ++round) {
        for (const char* name : {"number", "abs", "floor", "ceiling", "round"})
            calls.push_back({name, {dice.pick(numerals)}});
        for (const char* name : {"add", "subtract", "multiply"})
            calls.push_back({name, {dice.pick(numerals), dice.pick(numerals)}});
        calls.push_back({"round", {dice.pick(numerals), "1"}});
        for (const char* name : {"sum", "min", "max"})
            calls.push_back({name, {dice.pick(numerals) + '|' + dice.pick(numerals)}});
        for (const char* name : {"contains", "starts-with", "ends-with", "substring-before", "substring-after"})
            calls.push_back({name, {dice.pick(texts), dice.pick(texts)}});
        for (const char* name : {"normalize-space", "string-length", "tokenize"})
            calls.push_back({name, {dice.pick(texts)}});
        calls.push_back({"translate", {dice.pick(texts), dice.pick(texts), dice.pick(texts)}});
        for (const char* name : {"first", "last", "only", "count"})
            calls.push_back({name, {dice.pick(texts) + '|' + dice.pick(texts)}});
    }
    return calls;
}

} // namespace

/// `compile --to sql`, in the real sqlite3 shell.
class ScriptsTest : public QObject {
    Q_OBJECT

    static constexpr auto people = R"(<!ELEMENT r (p*)> <!ELEMENT p (n, t, b*)>
        <!ELEMENT n (#PCDATA)> <!ELEMENT t (#PCDATA)> <!ELEMENT b (#PCDATA)>)";

private slots:
    void areShortWhereNothingMerges()
    {
        const Setting setting;
        const Project project =
            setting.project(people, "rule a { from /shop/order[@client = $c, item = $i] to /r/p[n = $c, b = $i] }");
        const std::string script = compileToSql(project);
        QVERIFY2(std::ranges::count(script, '\n') <= 50 && script.find("chase$") == std::string::npos, script.c_str());
        QCOMPARE(outcomeInShell(project, setting.scratch),
                 "/r/p/n=c1 /r/p/t=_N1 /r/p/b=hoe /r/p/n=c1 /r/p/t=_N2 /r/p/b=twine /r/p/n=c2 /r/p/t=_N3 /r/p/b=spade");
    }

    void loopUntilNothingMerges()
    {
        // Each merge makes two nulls equal, by which the next pair merges.
        std::string links;
        for (int i = 0; i < 30; ++i)
            links += "<order client='c'><item price='" + std::to_string(i) + "' unit='" + std::to_string(i + 1) +
                     "'/></order>";
        const Setting setting;
        const Project project = setting.project(people, R"(key /r/p (n)
            rule starts { from /shop to /r[p[n = "0", t = new a("0")], p[n = "0", t = new b("0")]] }
            rule links { from //item[@price = $i, @unit = $j]
                         to /r[p[n = new a($i), t = new a($j)], p[n = new b($i), t = new b($j)]] })",
                                                "<shop><client id='c'><name/></client>" + links + "</shop>");
        ScriptTally tally;
        QCOMPARE(faultOfScript(project, tally), "");
        QCOMPARE(tally.agreed, 1);
        QCOMPARE(QString::fromStdString(outcomeInShell(project, setting.scratch)).count("/r/p/n="), 31);
    }

    void stopWhereARunDoes()
    {
        const Setting setting;
        const auto outcome = [&](const char* statements) {
            return outcomeInShell(setting.project(people, statements), setting.scratch);
        };
        VERIFY_CONTAINS(outcome("key /r/p (n) rule a { from //client[name = $n, town = $t] to /r/p[n = $n, t = $t] }"),
                        "no solution: a node would have two different values");
        VERIFY_CONTAINS(outcome("rule a { from //client/name = $n to /r/p/n = ($n + 1) }"),
                        "rule a cannot convert a value of //client/name");
        VERIFY_CONTAINS(outcome("rule a { from /shop as $s to /r/p/n = ($s/client/name) }"), "several nodes");
    }

    void takeParameters()
    {
        const Setting setting;
        const Project project = setting.project(
            people, "param $run-id\nparam $town = \"Bath\"\nrule a { from /shop to /r/p[n = $run-id, t = $town] }");
        VERIFY_CONTAINS(outcomeInShell(project, setting.scratch), "each parameter needs a value");
        QCOMPARE(outcomeInShell(project, setting.scratch, {"-cmd", ".parameter set run-id \"'007'\""}),
                 "/r/p/n=007 /r/p/t=Bath");
    }

    void keepTextAsText()
    {
        const Setting setting;
        const Project project =
            setting.project(people, "rule a { from /shop to /r/p[n = \"';\\n.quit\\ngo\\n\", t = \"--\"] }");
        QCOMPARE(outcomeInShell(project, setting.scratch), "/r/p/n=';\n.quit\ngo\n /r/p/t=--");
    }

    void sayFirstWhatTheShellLacks()
    {
        const Setting setting;
        const std::string script = compileToSql(
            setting.project(people, "rule a { from //name = $n to /r/p/n = upper-case(substring($n, 2)) }"));
        QCOMPARE(
            script.substr(0, script.find('\n')),
            "-- This script needs functions that the sqlite3 shell lacks and only Espalier has: espalier_upper_case");
    }

    void spellFunctionsAsTheCatalogueMeansThem()
    {
        std::vector<FunctionCall> calls = randomCalls();
        std::ranges::copy(portableCalls(), std::back_inserter(calls));
        std::string script = "CREATE TEMP TABLE results (value);\n";
        std::vector<const FunctionCall*> spelt;
        for (const FunctionCall& call : calls) {
            const functions::Function& function = functions::entry(call.name);
            if (!function.implementation || outcomeOf(call) == "error" || call.name == "in-document-order")
                continue;
            sql::Exprs arguments;
            for (std::string each : call.arguments) {
                const bool isSequence = arguments.empty() && function.parameters.front().isSequence;
                std::ranges::replace(each, '|', isSequence ? functions::memberSeparator : '|');
                // The spelling of a first argument must not depend on its being known.
                arguments.push_back(isSequence && each.empty() ? sql::null()
                                    : arguments.empty()        ? sql::infix("||", {sql::string(each), sql::string("")})
                                                               : sql::string(each));
            }
            const sql::Statement statement = exchange::withShellFunctions(
                sql::Insert{"results", {.outputs = {{exchange::callOf(function, arguments), "value"}}}});
            if (!exchange::privateFunctionsIn(statement).empty())
                continue;
            script += sql::printForScript(statement) + ";\n";
            spelt.push_back(&call);
        }
        const ShellRun shell = inShell(script + "SELECT value FROM results;", ":memory:");
        QCOMPARE(shell.errors, "");
        QVERIFY(spelt.size() > 900 && std::cmp_equal(spelt.size(), shell.rows.size()));
        for (std::size_t i = 0; i < spelt.size(); ++i) {
            const QJsonValue value = shell.rows[static_cast<qsizetype>(i)]["value"];
            std::string outcome = value.isNull()     ? "missing"
                                  : value.isDouble() ? (value.toInt() == 1 ? "true" : "false")
                                                     : value.toString().toStdString();
            std::ranges::replace(outcome, functions::memberSeparator, '|');
            QCOMPARE(spelt[i]->story() + ": " + outcome, spelt[i]->story() + ": " + outcomeOf(*spelt[i]));
        }
    }

    void giveTheWorkedExamples()
    {
        std::vector<Example> all = workedExamples();
        std::ranges::move(jobExamples(), std::back_inserter(all));
        std::ranges::move(schemaExamples(), std::back_inserter(all));
        const Setting setting;
        ScriptTally tally;
        for (const Example& example : all) {
            const std::string fault =
                faultOfScript(setting.project(example.target, example.statements, example.document), tally);
            if (!fault.empty())
                QTest::qFail((example.name + '\n' + fault).c_str(), __FILE__, __LINE__);
        }
        qInfo("%d agreed, %d refused, %d need Espalier", tally.agreed, tally.refused, tally.foreign);
        QVERIFY(tally.agreed > tally.foreign);
    }

    void agreeWithTheRunOnRandomMappings()
    {
        constexpr unsigned usualSeeds = 200;
        ScriptTally tally;
        for (const unsigned seed : oracle::seeds(usualSeeds)) {
            oracle::Dice dice(seed);
            const auto make = std::array{oracle::randomListing, oracle::randomMapping, oracle::randomJob,
                                         oracle::randomMapping, oracle::randomCopy}[seed / 2 % 5];
            const oracle::Scenario scenario = make(dice, seed % 2 == 0);
            const oracle::Trial trial(scenario);
            const std::string fault =
                faultOfScript(trial.project(), tally, {.parameters = scenario.definitions.arguments});
            if (!fault.empty())
                QTest::qFail(("seed " + std::to_string(seed) + '\n' + scenario.projectText() + fault).c_str(), __FILE__,
                             __LINE__);
        }
        qInfo("%d agreed, %d refused, %d need Espalier", tally.agreed, tally.refused, tally.foreign);
        QVERIFY(oracle::seeds(usualSeeds).size() < usualSeeds || (tally.agreed > 60 && tally.refused > 0));
    }
};

ESPALIER_SUITE(ScriptsTest);
#include "scripts_test.moc"
