#include "backend/xquery/kinds/kinds_query.h"

#include "backend/xquery/chase/chase_query.h"
#include "backend/xquery/kinds/constraint_check.h"
#include "backend/xquery/kinds/goal_check.h"
#include "backend/xquery/kinds/kind_builder.h"
#include "backend/xquery/kinds/table_lookup.h"
#include "backend/xquery/library/solvers.xq.h"
#include "backend/xquery/result.h"
#include "backend/xquery/rules/firings.h"
#include "backend/xquery/script/types.h"
#include "exchange/target/identities.h"
#include "ir/qualified_names.h"
#include "synthesis/readings.h"
#include "synthesis/source_kinds.h"
#include "synthesis/wording.h"

#include <algorithm>

namespace espalier::backend::xq {

namespace {

using namespace synthesis;
using namespace xquery;

/// Which values a firing lacks is known only when the query runs, so it has a demand for each possibility.
void expectAllFirings(Problem& problem)
{
    constexpr auto mostMissing = static_cast<int>(limits::compiledMissingValues.most);
    for (std::size_t rule = 0; rule < problem.forms.size(); ++rule) {
        const std::vector<Column>& columns = problem.forms[rule].columns();
        if (std::ranges::count_if(columns, [](const Column& each) { return each.term.mayBeMissing(); }) > mostMissing)
            throw undecided(problem.forms[rule].rule().where,
                            text("the limit \"%1\" of %2 was passed", limits::compiledMissingValues.name, mostMissing),
                            text("split the rule, or run it with Espalier"));
        std::vector<Presence> all{Presence(columns.size(), true)};
        for (std::size_t column = 0; column < columns.size(); ++column) {
            for (std::size_t i = 0, known = all.size(); columns[column].term.mayBeMissing() && i < known; ++i)
                all.emplace_back(Presence(all[i]))[column] = false;
        }
        for (const Presence& presence : all)
            problem.demandFor(rule, presence);
    }
}

void refuseNames(const ir::Program& mapping)
{
    for (const ir::Rule& rule : mapping.rules) {
        for (const ir::Emit& step : rule.to.nodes) {
            if (ir::takesNames(step, *mapping.target) && step.value)
                throw undecided(
                    step.where, text("a query by kinds cannot declare the prefix of the name in %1", step.spelling),
                    text("name every step of its target, without order or conditions, or run it with Espalier"));
        }
    }
}

Expr missingColumns(const Presence& presence)
{
    Exprs positions;
    for (std::size_t i = 0; i < presence.size(); ++i) {
        if (!presence[i])
            positions.push_back(ordinal(i));
    }
    return sequence(std::move(positions));
}

class KindsQuery {
public:
    KindsQuery(const ir::Program& mapping, Method method, Script& script)
        : m_problem(mapping), m_method(method), m_script(script)
    {
        m_script.bindPrefix("array", "http://www.w3.org/2005/xpath-functions/array");
        m_script.library().add(xq::library::solvers);
        refuseNames(mapping);
        expectAllFirings(m_problem);
        declareFirings();
    }

    /// Whether a tree, such as the chase gives, meets all that the rules ask beyond paths.
    Expr isSolution(Expr root) { return meetsGoals(m_problem, variable("all.matches"), std::move(root), m_script); }

    /// The solution of the first kind that has one which keeps the target's constraints. Else `otherwise`, or an error.
    Expr solution(std::optional<Expr> otherwise, const Monitor& monitor)
    {
        Budget budget(m_problem.where(), monitor.stop);
        const auto [results, isComplete] =
            m_method == Method::SourceKinds ? defineLookup(budget) : defineTrials(budget);
        const Expr found = variable("found");
        Expr isTaken = call("exists", {found});
        Expr body = isComplete
                        ? call("local:no-solution", {string("no kind of the target schema has room for all firings")})
                        : call("local:undecided", {string("no kind that this query knows has room for all firings")});
        if (hasConstraints(m_problem.mapping)) {
            isTaken = some({forEach("root", found)},
                           keepsConstraints(m_problem.mapping, variable("root"), m_hasChains, m_script));
            const Expr broken =
                call("local:undecided", {string("kinds take no account of keys, and their result breaks one")});
            body = conditional(call("exists", {sequence(results)}), broken, std::move(body));
        }
        body = std::move(otherwise).value_or(body);
        for (auto result = results.rbegin(); result != results.rend(); ++result)
            body = flwor({let("found", *result)}, conditional(isTaken, found, std::move(body)));
        return body;
    }

    /// The whole module, for a body that solution() gave.
    std::string print(const std::string& explanation, Expr body)
    {
        Expr result = resultOf(std::move(body), m_script);
        if (!m_hasChains)
            return m_script.print(explanation, std::move(result));
        m_script.setOption("output:method", "text");
        return m_script.print(explanation +
                                  "\nIt can be too deep for a tree, so the result is the text of the document.",
                              call("local:nested", {std::move(result)}));
    }

private:
    /// Each gives a solution or nothing.
    struct Candidates {
        Exprs results;
        bool isComplete = false; ///< Whether there is no solution if all give nothing.
    };

    static Expr resultOfKind(std::size_t index, Exprs arguments = {})
    {
        return call("local:try-kind-" + std::to_string(index + 1), std::move(arguments));
    }

    Candidates defineTrials(Budget& budget)
    {
        const KindPlan plan = planKinds(m_problem, budget, limits::compiledKinds.most);
        defineKinds(plan.attempts);
        Exprs results;
        while (results.size() < plan.attempts.size())
            results.push_back(resultOfKind(results.size()));
        return {std::move(results), plan.isComplete};
    }

    Candidates defineLookup(Budget& budget)
    {
        const SourceKinds source(m_problem.mapping, budget, Orders::All);
        const std::optional<ConstantTable> table = tabulate(m_problem, source, budget);
        if (!table)
            throw notKnownToBeConsistent(m_problem);
        defineKinds(table->targets);
        const auto resultFor = [](std::size_t target, Expr constants) {
            return resultOfKind(target, {std::move(constants)});
        };
        m_script.define({"local:by-table",
                         {},
                         "element()?",
                         lookUp(*table, source, m_problem, m_script, resultFor),
                         "The fixed part of the source says which kind has a solution, and with which constants."});
        return {{call("local:by-table")}};
    }

    void defineKinds(const std::vector<Attempt>& attempts)
    {
        std::size_t mostConstants = 0;
        std::size_t labelSites = 0;
        for (std::size_t i = 0; i < attempts.size(); ++i) {
            defineKind(attempts[i], std::to_string(i + 1), labelSites);
            for (const auto& [id, port] : attempts[i].kind.ports)
                m_hasChains = m_hasChains || port.form == Port::Form::Context;
            mostConstants = std::max(mostConstants, attempts[i].kind.constants.size());
        }
        declareLabels(mostConstants, labelSites);
        defineTypeTest();
    }

    void declareFirings()
    {
        Exprs all;
        for (const RuleForm& form : m_problem.forms) {
            Firings firings = rowsOf(form.rule().firing, Terms(form.rule(), m_script));
            Exprs values;
            std::string comment = "Rule " + form.rule().name + " fires";
            for (const Column& column : form.columns()) {
                firings.terms.bindLets(column.term, firings.clauses);
                values.push_back(firings.terms.text(column.term));
                comment += (values.size() == 1 ? " with " : ", ") + column.label;
            }
            all.push_back(commented(
                comment, flwor(std::move(firings.clauses), map({{string("rule"), string(form.rule().name)},
                                                                {string("values"), array(std::move(values))}}))));
        }
        m_script.declareOnce({"all.matches", sequence(std::move(all))});
        const Expr values = members(lookup(variable("all.matches"), string("values")));
        m_script.declareOnce({"all.last-lookalike",
                              call("max", {sequence({integer(0), call("local:lookalikes", {values})})}),
                              "Labels start after any that a value looks like."});
        m_script.declareOnce({"all.new-labels", call("local:new-labels", {values, variable("all.last-lookalike")})});
        m_script.declareOnce(
            {"all.firings", call("local:numbered", {variable("all.matches"), variable("all.new-labels")})});
        m_script.declareOnce(
            {"all.taken", call("distinct-values", {members(lookup(variable("all.firings"), string("values")))})});
    }

    void declareLabels(std::size_t constants, std::size_t sites)
    {
        m_script.declareOnce({"all.first-label", infix("+", {variable("all.last-lookalike"),
                                                             call("map:size", {variable("all.new-labels")})})});
        const Expr number =
            infix("+", {variable("all.first-label"), integer(static_cast<std::int64_t>(constants)),
                        infix("*", {variable("firing"), integer(static_cast<std::int64_t>(sites))}), variable("site")});
        m_script.define({"local:label",
                         {{"firing", "xs:integer"}, {"site", "xs:integer"}},
                         "xs:string",
                         infix("||", {string("_N"), number}),
                         "A null of its own for each firing and each place in this query."});
    }

    void defineTypeTest()
    {
        Types types(m_script);
        Expr body = boolean(true);
        for (const std::size_t type : m_types)
            body = conditional(infix("eq", {variable("type"), ordinal(type)}),
                               commented(m_problem.values.type(type)->description(),
                                         types.accepts(m_problem.values.type(type), variable("value"))),
                               std::move(body));
        m_script.define(
            {"local:has-type", {{"value", "xs:string"}, {"type", "xs:integer"}}, "xs:boolean", std::move(body)});
    }

    [[nodiscard]] Expr asData(Operand operand) const
    {
        if (operand.form == Operand::Form::Text)
            return array({string("text"), string(m_problem.values.text(operand.index))});
        return array({string(operand.form == Operand::Form::Column ? "x" : "z"), ordinal(operand.index)});
    }

    Expr asData(const Potential& potential, std::size_t firstId, const RuleForm& form, const KindWording& wording)
    {
        Exprs ways;
        for (const synthesis::Clause& clause : potential) {
            Exprs atoms;
            for (const Atom& atom : clause) {
                if (atom.form == Atom::Form::Fits) {
                    m_types.insert(atom.type);
                    atoms.push_back(
                        array({string("is"), asData(atom.left), array({string("type"), ordinal(atom.type)})}));
                } else {
                    atoms.push_back(array(
                        {string(atom.form == Atom::Form::Equal ? "=" : "!="), asData(atom.left), asData(atom.right)}));
                }
            }
            ways.push_back(commented(
                wording.clause(clause, form),
                map({{string("id"), ordinal(firstId + ways.size())}, {string("clause"), sequence(std::move(atoms))}})));
        }
        return sequence(std::move(ways));
    }

    Expr partsOf(const Attempt& attempt, const KindWording& wording)
    {
        Exprs parts;
        std::size_t firstId = 0;
        for (std::size_t i = 0; i < attempt.ways.size(); ++i) {
            const Demand& demand = m_problem.demands[i];
            const RuleForm& form = m_problem.formOf(i);
            parts.push_back(map({{string("rule"), string(form.rule().name)},
                                 {string("missing"), missingColumns(demand.presence)},
                                 {string("ways"), asData(attempt.ways[i].potential, firstId, form, wording)}}));
            firstId += attempt.ways[i].ways.size();
        }
        return sequence(std::move(parts));
    }

    [[nodiscard]] Expr solving(Expr parts, std::size_t constants) const
    {
        if (m_method == Method::SourceKinds)
            return call("local:asked-for", {std::move(parts), variable("tabled")});
        if (m_method == Method::Kernel)
            parts = mapped(std::move(parts), call("local:kernel", {contextItem()}));
        return call(
            m_method == Method::BruteForce ? "local:brute-force" : "local:branch",
            {std::move(parts), arrayOf(infix("to", {integer(1), integer(static_cast<std::int64_t>(constants))}))});
    }

    void defineKind(const Attempt& attempt, const std::string& number, std::size_t& labelSites)
    {
        if (m_method == Method::Kernel)
            requireKernels(m_problem, attempt.ways);
        const KindWording wording(m_problem.grammar, m_problem.values, attempt.kind);
        m_script.declareOnce(
            {"all.kind-" + number, partsOf(attempt, wording),
             "Kind " + number + " is " + wording.outline() + ". These are the rules' ways to match it."});
        const Expr parts = variable("all.kind-" + number);
        KindBuilder builder(m_problem, attempt, number, m_script, labelSites);
        const Expr constants = variable("constants");
        Clauses clauses{forEach("constants", solving(call("local:with-tuples", {parts, variable("all.firings")}),
                                                     attempt.kind.constants.size()))};
        Expr chosenWays = map();
        if (attempt.hasFixedAlternatives()) {
            clauses.push_back(let("apart", call("local:apart", {parts, constants})));
            clauses.push_back(let("constants", lookup(variable("apart"), string("constants"))));
            chosenWays = lookup(variable("apart"), string("ways"));
        }
        clauses.insert(
            clauses.end(),
            {let("z",
                 call("local:spelled-constants", {constants, builder.placeholders(), variable("all.first-label")})),
             let("nulls", call("local:unsettled", {constants})),
             let("all", call("local:with-ways", {parts, variable("all.firings"), variable("z"), chosenWays}))});
        if (const Exprs room = builder.capacities(); !room.empty()) {
            clauses.push_back(let("all", conditional(allOf(room), variable("all"), builder.withoutRepeats())));
            clauses.push_back(where(allOf(room)));
        }
        m_script.define({"local:try-kind-" + number,
                         m_method == Method::SourceKinds ? std::vector<Parameter>{{"tabled", "array(*)"}}
                                                         : std::vector<Parameter>(),
                         "element()?", flwor(std::move(clauses), builder.document()),
                         "A solution of kind " + number + ", if there are constants for one."});
    }

    Problem m_problem;
    Method m_method;

    Script& m_script;
    bool m_hasChains = false;
    std::set<std::size_t> m_types; ///< That the clauses test.
};

std::string explanationOfKinds(Method method)
{
    const std::string kinds = " A kind is a fixed tree with constants z1, z2, … and ports <…>.";
    if (method == Method::SourceKinds)
        return "Builds a solution from the kind of the target schema that a table names for the source's kind." + kinds;
    return "Builds a solution from the first kind of the target schema that has one." + kinds +
           " The constants are found with the " + std::string(nameOf(method)) + " solver.";
}

} // namespace

std::string queryByKinds(const ir::Program& mapping, Method method, const Monitor& monitor)
{
    Script script(mapping);
    KindsQuery kinds(mapping, method, script);
    return kinds.print(explanationOfKinds(method), kinds.solution({}, monitor));
}

std::string queryByKindsOrChase(const ir::Program& mapping, const ir::Program& reading, const Monitor& monitor)
{
    const ir::Program plain = exchange::withIdentityAttributes(reading);
    const FoldedTarget target = foldedTargetOf(plain);
    Script script(plain);
    script.library().enable("doubt");
    const Expr chased = solutionByChase(Places(target, plain), script);

    KindsQuery kinds(mapping, Method::Branching, script);
    const Expr root = variable("chased");
    const Expr checked =
        flwor({let("chased", chased)},
              conditional(kinds.isSolution(root), root,
                          call("local:undecided", {string("the chase keeps the keys, but not the order, "
                                                          "shared nodes or inequalities of a rule")})));
    const std::string byChase =
        "The chase runs on one path for each open step, and its result counts if it meets every rule.";
    try {
        if (canCheckConstraints(mapping))
            return kinds.print(explanationOfKinds(Method::Branching) + " That may break a key. " + byChase,
                               kinds.solution(checked, monitor));
    } catch (const Failure& failure) {
        if (failure.outcome() != Outcome::LimitPassed)
            throw;
    }
    return script.print(byChase, resultOf(checked, script));
}

} // namespace espalier::backend::xq
