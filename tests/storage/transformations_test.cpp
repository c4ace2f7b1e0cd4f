#include "oracle/seeds.h"
#include "project/stored_copy.h"
#include "storage/ilog.h"
#include "storage/random_case.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;
using ilog::Instance;
using ilog::Tuple;

namespace {

/// The relations of Edge++, read from its tables.
Instance edgeInstance(const Project& project)
{
    StoredCopy copy(project, Scheme::Edge);
    Instance instance;
    for (const auto& [relation, query] : std::map<std::string, std::string>{
             {"Edge", "SELECT '@' || ifnull(parent, 0), '@' || child, quote(label) FROM edge"},
             {"FLC", "SELECT '@' || parent, ifnull('@' || first_child, quote('#')), ifnull('@' || last_child, "
                     "quote('#')) FROM flc"},
             {"ILS", "SELECT '@' || left_sibling, '@' || right_sibling FROM ils"},
             {"Value", "SELECT '@' || element, quote(value) FROM value"},
             {"Type", "SELECT '@' || element, quote(type) FROM type"},
             {"Attribute", "SELECT '@' || element, quote(name), quote(value) FROM attribute"}}) {
        std::set<Tuple>& facts = instance[relation];
        for (const std::vector<Cell>& row : copy.execute(query, 10'000).rows.rows) {
            Tuple fact(row.size());
            std::ranges::transform(row, fact.begin(), &Cell::text);
            facts.insert(fact);
        }
    }
    return instance;
}

std::set<std::string> surrogatesOf(const Instance& instance)
{
    std::set<std::string> surrogates;
    for (const auto& relation : instance) {
        for (const Tuple& fact : relation.second)
            std::ranges::copy_if(fact, std::inserter(surrogates, surrogates.end()),
                                 [](const auto& term) { return term[0] == '@'; });
    }
    return surrogates;
}

/// The facts of the relations that `like` has, sorted. A surrogate that is not `kept` is shown as a question mark.
std::string factsOf(const Instance& instance, const Instance& like, const std::set<std::string>& kept)
{
    std::vector<std::string> lines;
    for (const auto& relation : like) {
        for (Tuple fact : instance.at(relation.first)) {
            std::ranges::replace_if(
                fact, [&](const std::string& term) { return term[0] == '@' && !kept.contains(term); }, "?");
            lines.push_back(relation.first + '(' + oracle::joinedBy(fact, ", ") + ')');
        }
    }
    std::ranges::sort(lines);
    return oracle::joinedBy(lines, "\n");
}

/// The tree under a node of an Edge++ instance, without its surrogates.
std::string treeOf(const Instance& instance, const std::string& node)
{
    const auto about = [&](const std::string& relation, const std::string& subject, std::size_t column = 0) {
        std::vector<Tuple> facts;
        std::ranges::copy_if(instance.at(relation), std::back_inserter(facts),
                             [&](const Tuple& fact) { return fact[column] == subject; });
        return facts;
    };
    std::string tree = about("Edge", node, 1).at(0)[2] + '[';
    for (const char* relation : {"Type", "Attribute", "Value"}) {
        for (const Tuple& fact : about(relation, node))
            tree += oracle::joinedBy({fact.begin() + 1, fact.end()}, "=") + ' ';
    }
    for (const Tuple& ends : about("FLC", node)) {
        for (std::string child = ends[1]; child != "'#'";
             child = child == ends[2] ? "'#'" : about("ILS", child).at(0)[1])
            tree += about("Edge", child, 1).at(0)[0] == node ? treeOf(instance, child) : "astray";
    }
    return tree + ']';
}

std::string stepsOf(const std::string& dtd)
{
    const Scratch files;
    files.write("s.dtd", dtd + "<!ELEMENT a (#PCDATA)> <!ELEMENT b (#PCDATA)> <!ELEMENT c EMPTY>");
    const Project project =
        Project::fromText("espalier 1\nsource \"s.dtd\" root r\ntarget \"s.dtd\" root r\n", files.path("p.esp"));
    const LiloHistory history(TableDesign(project, TableSide::Source, Scheme::Lilo));
    std::vector<std::string> steps;
    for (const LiloStep& step : history.steps())
        steps.push_back((step.isApplied ? "" : "not ") + step.transformation + ' ' + step.factor);
    return oracle::joinedBy(steps, "; ");
}

} // namespace

class TransformationsTest : public QObject {
    Q_OBJECT

private slots:
    void betaUndoesAlpha()
    {
        std::set<std::string> tried;
        for (const unsigned seed : oracle::seeds(36)) {
            const RandomCase sample(seed);
            const Project project = sample.project();
            const LiloHistory history(TableDesign(project, TableSide::Source, Scheme::Lilo));
            const Instance start = edgeInstance(project);
            Instance instance = start;
            std::vector<std::string> betas;
            for (std::size_t number = 1; number <= history.steps().size(); ++number) {
                const LiloStep& step = history.steps()[number - 1];
                if (!step.isApplied)
                    continue;
                const auto [alpha, beta] = history.programs(number);
                const Instance after = ilog::run(alpha, instance);
                const std::set<std::string> kept = surrogatesOf(after);
                const std::string before = factsOf(instance, instance, kept);
                const std::string undone = factsOf(ilog::run(beta, after), instance, kept);
                QVERIFY2(undone == before,
                         (sample.report + step.transformation + ' ' + step.factor + " in " + step.ruleBefore).c_str());
                if (factsOf(after, instance, kept) != before)
                    tried.insert(step.transformation);
                instance = after;
                betas.insert(betas.begin(), beta);
            }
            for (const std::string& beta : betas)
                instance = ilog::run(beta, instance);
            QCOMPARE(treeOf(instance, "@1"), treeOf(start, "@1"));
        }
        if (!qEnvironmentVariableIsSet("ESPALIER_SEEDS"))
            QCOMPARE(oracle::joinedBy({tried.begin(), tried.end()}, " "),
                     "Inline_Cdata Inline_Element Inline_Union Nest Outline Outline_Union");
    }

    void theyApplyInThePapersOrder_data()
    {
        QTest::addColumn<QString>("dtd");
        QTest::addColumn<QString>("steps");
        const auto row = [](const char* dtd, const char* steps) { QTest::newRow(dtd) << dtd << steps; };
        row("<!ELEMENT r (n, b?)> <!ELEMENT n (a*)>", "Nest n; Outline a*; Inline_Element b?; Inline_Cdata b");
        row("<!ELEMENT r (n, a)> <!ELEMENT n (a*)>",
            "not Nest n; Inline_Element n; Outline a*; Inline_Element a; Inline_Cdata a");
        row("<!ELEMENT r (n?)> <!ELEMENT n (c)>", "not Nest n?; Inline_Element n?; Inline_Element c");
        row("<!ELEMENT r (a | c)>", "Inline_Union (a | c); Inline_Cdata a");
        row("<!ELEMENT r (a+ | c)>", "not Inline_Union (a+ | c); Outline_Union (a+ | c); Outline a+; Inline_Element c");
        row("<!ELEMENT r (a*, a)>", "not  (a*, a)");
        row("<!ELEMENT r ((a|b|d|e|f|g|h|i|(j,k))?, c, a?)> <!ELEMENT d EMPTY><!ELEMENT e EMPTY><!ELEMENT f EMPTY>"
            "<!ELEMENT g EMPTY><!ELEMENT h EMPTY><!ELEMENT i EMPTY><!ELEMENT j EMPTY><!ELEMENT k EMPTY>",
            "not Inline_Element c");
    }

    void theyApplyInThePapersOrder()
    {
        QFETCH(QString, dtd);
        QFETCH(QString, steps);
        VERIFY_CONTAINS(stepsOf(dtd.toStdString()), steps.toStdString());
    }
};

ESPALIER_SUITE(TransformationsTest);
#include "transformations_test.moc"
