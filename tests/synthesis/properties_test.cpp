#include "oracle/seeds.h"
#include "project/explain.h"
#include "project/kinds.h"
#include "support/scratch.h"
#include "support/suite.h"
#include "support/xquery_batch.h"
#include "synthesis/small_world.h"
#include "synthesis/solvers/solvers.h"

#include <cmath>

using namespace espalier;

namespace {

enum class Ending { Solved, NoSolution, Undecided, NotApplicable };

/// One random mapping, with its files.
class RandomMapping {
public:
    explicit RandomMapping(unsigned seed)
        : world(seed), project([this] {
              m_scratch.write("source.xml", world.sourceText());
              m_scratch.write("target.dtd", world.target.text());
              return Project::fromText(world.projectText(), m_scratch.path("p.esp"));
          }()),
          m_seed(seed)
    {
    }

    Ending solve(Solver solver)
    {
        try {
            StringSink sink;
            run(project, sink, {.solver = solver});
            output = sink.content();
            return Ending::Solved;
        } catch (const Failure& failure) {
            output = failure.what();
            if (failure.outcome() == Outcome::BadInput && failure.diagnostics().front().code != "solver-not-applicable")
                QTest::qFail(story().c_str(), __FILE__, __LINE__);
            return failure.outcome() == Outcome::NoSolution    ? Ending::NoSolution
                   : failure.outcome() == Outcome::LimitPassed ? Ending::Undecided
                                                               : Ending::NotApplicable;
        }
    }

    [[nodiscard]] std::string smallSolution() const
    {
        std::string found;
        world.forEachSolution(mostElements, [&](const oracle::Node& solution) { found = toXml(solution); });
        return found;
    }

    [[nodiscard]] std::string story() const
    {
        return "seed " + std::to_string(m_seed) + '\n' + world.target.text() + world.projectText() +
               world.sourceText().substr(world.sourceText().find("]>") + 2) + '\n' + output;
    }

    static constexpr std::size_t mostElements = 5;

private:
    test::Scratch m_scratch;

public:
    oracle::SmallWorld world;
    Project project;
    std::string output;

private:
    unsigned m_seed;
};

synthesis::Potential randomPotential(oracle::Dice& dice, std::size_t columns, bool hasInequalities)
{
    using synthesis::Atom;
    using Form = synthesis::Operand::Form;
    synthesis::Potential potential(static_cast<std::size_t>(dice.between(1, 3)));
    for (synthesis::Clause& clause : potential) {
        for (std::size_t constant = 0; constant < 3; ++constant) {
            if (dice.percent(40))
                clause.push_back({Atom::Form::Equal, {Form::Column, dice.below(columns)}, {Form::Constant, constant}});
        }
        if (columns > 1 && (clause.empty() || dice.percent(30)))
            clause.push_back(
                {hasInequalities ? Atom::Form::Differ : Atom::Form::Equal, {Form::Column, 0}, {Form::Column, 1}});
    }
    return potential;
}

} // namespace

class SynthesisPropertiesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theSolversAgreeWithEachOtherAndWithAnExhaustiveSearch()
    {
        std::map<Ending, std::size_t> endings;
        const std::vector<unsigned> seeds = oracle::seeds(250);
        for (const unsigned seed : seeds) {
            RandomMapping mapping(seed);
            if (hasErrors(mapping.project.diagnostics()))
                continue;
            const Ending verdict = mapping.solve(Solver::Branching);
            ++endings[verdict];
            for (const Solver solver : {Solver::Branching, Solver::Auto, Solver::BruteForce, Solver::Kernel,
                                        Solver::SourceKinds, Solver::Chase}) {
                if (verdict == Ending::Undecided && solver != Solver::Chase)
                    continue;
                const Ending own = solver == Solver::Branching ? verdict : mapping.solve(solver);
                QVERIFY2(own == verdict || verdict == Ending::Undecided || own == Ending::NotApplicable ||
                             (own == Ending::Undecided && solver != Solver::Auto),
                         mapping.story().c_str());
                if (own == Ending::Solved) {
                    const oracle::Node solution = oracle::parseXml(mapping.output);
                    QVERIFY2(mapping.world.isValid(solution), mapping.story().c_str());
                    QVERIFY2(mapping.world.isSatisfiedBy(solution), mapping.story().c_str());
                }
            }
            if (verdict != Ending::Solved) {
                const std::string found = mapping.smallSolution();
                QVERIFY2(found.empty(), (mapping.story() + found).c_str());
            }
        }
        qInfo("%zu solved, %zu without a solution, %zu undecided", endings[Ending::Solved], endings[Ending::NoSolution],
              endings[Ending::Undecided]);
        QVERIFY(endings[Ending::Solved] >= seeds.size() / 8);
        QVERIFY(endings[Ending::NoSolution] >= seeds.size() / 20);
        QVERIFY(endings[Ending::Undecided] <= seeds.size() / 50);
    }

    void eachSolverAgreesWithItsXQuery()
    {
        struct Expected {
            oracle::SmallWorld world;
            bool hasSolution;
            std::string story;
        };
        std::vector<Expected> expected;
        test::XQueryBatch batch;
        for (const unsigned seed : oracle::seeds(80)) {
            RandomMapping mapping(seed);
            const Solver solver =
                std::array{Solver::Branching, Solver::Kernel, Solver::SourceKinds, Solver::BruteForce}[seed % 4];
            const Ending ending =
                hasErrors(mapping.project.diagnostics()) ? Ending::NotApplicable : mapping.solve(solver);
            if (ending > Ending::NoSolution ||
                (solver == Solver::Kernel && mapping.world.projectText().find("!=") != std::string::npos))
                continue;
            batch.addOnFile(compileToXQuery(mapping.project, solver), *mapping.project.document());
            expected.push_back({mapping.world, ending == Ending::Solved, mapping.story()});
        }
        std::size_t undecided = 0;
        const std::vector<std::string> results = batch.runOn("Saxon");
        for (std::size_t i = 0; i < results.size(); ++i) {
            const std::string story = expected[i].story + "\nXQuery: " + results[i];
            if (results[i].starts_with("error undecided")) {
                ++undecided;
            } else if (!expected[i].hasSolution) {
                QVERIFY2(results[i].starts_with("error no-solution"), story.c_str());
            } else {
                QVERIFY2(!results[i].starts_with("error"), story.c_str());
                const oracle::Node solution = oracle::parseXml(results[i]);
                QVERIFY2(expected[i].world.isValid(solution) && expected[i].world.isSatisfiedBy(solution),
                         story.c_str());
            }
        }
        qInfo("%zu queries, %zu undecided", results.size(), undecided);
        QVERIFY(undecided * 5 < results.size());
    }

    void withAKeyTheXQueryGivesOnlySolutions()
    {
        std::vector<std::pair<oracle::SmallWorld, std::string>> asked;
        test::XQueryBatch batch;
        const auto keyedIn = [](const oracle::SmallWorld& world) { return world.target.root().model.names().front(); };
        const std::vector<unsigned> seeds = oracle::seeds(60);
        for (const unsigned seed : seeds) {
            const RandomMapping mapping(seed);
            const std::string key =
                "\nkey /" + mapping.world.target.root().name + '/' + keyedIn(mapping.world) + " (@v)\n";
            const Project keyed = Project::fromText(mapping.world.projectText() + key, mapping.project.file());
            if (hasErrors(keyed.diagnostics()))
                continue;
            batch.addOnFile(compileToXQuery(keyed), *keyed.document());
            asked.emplace_back(mapping.world, mapping.story() + key);
        }
        std::size_t solved = 0;
        const std::vector<std::string> results = batch.runOn("Saxon");
        for (std::size_t i = 0; i < results.size(); ++i) {
            const auto& [world, story] = asked[i];
            if (results[i].starts_with("error undecided") || results[i].starts_with("error no-solution"))
                continue;
            QVERIFY2(!results[i].starts_with("error"), (story + results[i]).c_str());
            const oracle::Node solution = oracle::parseXml(results[i]);
            QVERIFY2(world.isValid(solution) && world.isSatisfiedBy(solution), (story + results[i]).c_str());
            std::set<std::string> keys;
            for (const oracle::Node& child : solution.children)
                QVERIFY2(child.name != keyedIn(world) || keys.insert(child.child("@v")->value->text).second,
                         (story + results[i]).c_str());
            ++solved;
        }
        qInfo("%zu queries, %zu solved", results.size(), solved);
        QVERIFY(solved >= seeds.size() / 8);
    }

    void aMappingThatPassesTheCheckHasASolution()
    {
        std::size_t proven = 0;
        std::size_t refuted = 0;
        const std::vector<unsigned> seeds = oracle::seeds(100);
        for (const unsigned seed : seeds) {
            RandomMapping mapping(seed);
            if (hasErrors(mapping.project.diagnostics()))
                continue;
            const std::optional<Diagnostic> doubt = checkConsistency(mapping.project);
            proven += doubt ? 0 : 1;
            refuted += doubt && doubt->severity == Severity::Warning ? 1 : 0;
            QVERIFY2(doubt || mapping.solve(Solver::SourceKinds) == Ending::Solved, mapping.story().c_str());
        }
        QVERIFY(proven >= seeds.size() / 12 && refuted >= seeds.size() / 12);
    }

    void certainAnswersHoldInEverySmallSolution()
    {
        std::size_t answers = 0;
        const std::vector<unsigned> seeds = oracle::seeds(120);
        for (const unsigned seed : seeds) {
            RandomMapping mapping(seed);
            if (hasErrors(mapping.project.diagnostics()) || mapping.solve(Solver::Auto) != Ending::Solved)
                continue;
            const std::string name = mapping.world.target.root().model.names().front();
            for (const std::vector<Cell>& row : answer(mapping.project, "values").rows) {
                ++answers;
                std::string against;
                mapping.world.forEachSolution(RandomMapping::mostElements - 1, [&](const oracle::Node& solution) {
                    bool holds = false;
                    forEachNode(solution, [&](const oracle::Node& node) {
                        holds = holds || (node.name == name && node.child("@v")->value->text == row.front().text);
                    });
                    against = holds ? against : toXml(solution);
                });
                QVERIFY2(against.empty(), (mapping.story() + row.front().text + " is not in " + against).c_str());
            }
        }
        QVERIFY(answers >= seeds.size() / 20);
    }

    void aKernelKeepsTheGoodConstantsAndIsSmall()
    {
        using namespace synthesis;
        constexpr std::uint32_t domain = 7;
        std::size_t shrunk = 0;
        for (const unsigned seed : oracle::seeds(120)) {
            oracle::Dice dice(seed);
            Values values;
            for (std::uint32_t i = 0; i < domain; ++i)
                values.intern(std::to_string(i));
            const auto anyValue = [&] {
                return Value{Value::Form::Text, static_cast<std::uint32_t>(dice.below(domain))};
            };
            const auto columns = static_cast<std::size_t>(dice.between(1, 3));
            const bool hasInequalities = dice.percent(30);
            const Potential potential = randomPotential(dice, columns, hasInequalities);
            // Tuples at random are hardly ever covered, so most are drawn from those that some constants cover.
            const Valuation planted{anyValue(), anyValue(), anyValue()};
            Tuples tuples{columns};
            for (int tries = 0; tries < 400; ++tries) {
                std::vector<Value> tuple(columns);
                std::ranges::generate(tuple, anyValue);
                if (values.cover(potential, tuple, planted) || (seed % 4 == 0 && dice.percent(2)))
                    tuples.add(tuple);
            }
            Budget budget({}, {});
            const std::vector<std::size_t> kernel = kernelOf(potential, tuples, values, budget);
            const auto width = static_cast<double>(columns);
            QVERIFY(static_cast<double>(kernel.size()) <=
                    2 * std::pow(2 * static_cast<double>(potential.size()) * (hasInequalities ? width : 1), width));
            shrunk += kernel.size() * 2 < tuples.count ? 1 : 0;

            std::vector<std::size_t> all(tuples.count);
            std::iota(all.begin(), all.end(), 0);
            for (std::uint32_t code = 0; code < domain * domain * domain; ++code) {
                const Valuation constants{{Value::Form::Text, code % domain},
                                          {Value::Form::Text, code / domain % domain},
                                          {Value::Form::Text, code / domain / domain}};
                const auto isCovered = [&](std::size_t row) {
                    return values.cover(potential, tuples[row], constants).has_value();
                };
                QVERIFY2(std::ranges::all_of(kernel, isCovered) == std::ranges::all_of(all, isCovered),
                         std::to_string(seed).c_str());
            }
        }
        QVERIFY(shrunk > 0);
    }
};

ESPALIER_SUITE(SynthesisPropertiesTest);
#include "properties_test.moc"
