#include "backend/xquery/kinds/table_lookup.h"

#include "backend/xquery/kinds/kind_builder.h"
#include "backend/xquery/kinds/kind_paths.h"
#include "backend/xquery/rules/source_paths.h"
#include "backend/xquery/rules/terms.h"
#include "synthesis/wording.h"
#include "xquery/printer.h"

#include <algorithm>

namespace espalier::backend::xq {
namespace {

using namespace synthesis;
using namespace xquery;

/// `if (test) then result else …`, without the tests that change nothing. The last test is taken to hold.
Expr firstThatHolds(std::vector<std::pair<Expr, Expr>> cases)
{
    const auto bare = [](const Expr& result) {
        return xquery::print(result.kind == Expr::Kind::Commented ? result.operands.front() : result);
    };
    Expr chain = std::move(cases.back().second);
    for (auto each = cases.rbegin() + 1; each != cases.rend(); ++each) {
        if (bare(each->second) != bare(chain))
            chain = conditional(std::move(each->first), std::move(each->second), std::move(chain));
    }
    return chain;
}

/// The rows of one source kind.
class KindRows {
public:
    KindRows(const SourceKinds& source, std::size_t kind, const Problem& problem, Script& script)
        : m_grammar(source.grammar()), m_kind(source.kinds()[kind]), m_problem(problem), m_script(script),
          m_paths(m_grammar, m_kind, script.source()), m_wording(m_grammar, source.values(), m_kind)
    {
    }

    [[nodiscard]] const KindPaths& paths() const { return m_paths; }

    void add(const ConstantTable::Row& row, const TableResult& resultFor)
    {
        Exprs equalities;
        for (const auto& [one, other] : row.equalities)
            equalities.push_back(infix("=", {constant(one), constant(other)}));
        Exprs constants;
        for (const Value value : row.constants) {
            const Expr null =
                ordinal(static_cast<std::size_t>(std::ranges::find(row.constants, value) - row.constants.begin()));
            constants.push_back(value.form == Value::Form::Text ? string(m_problem.values.text(value.number))
                                : value.form == Value::Form::Unknown
                                    ? call("local:or-null", {computed(row.formulas[value.number]), null})
                                    : null);
        }
        m_rows.emplace_back(allOf(std::move(equalities)), resultFor(row.target, array(std::move(constants))));
    }

    Expr result() &&
    {
        return commented("A source of the kind " + m_wording.outline(), firstThatHolds(std::move(m_rows)));
    }

private:
    Expr computed(const ConstantTable::Formula& formula)
    {
        const RuleForm& form = m_problem.forms[formula.rule];
        const ir::Expr& term = form.columns()[formula.column].term;
        Terms terms(form.rule(), m_script);
        for (const ir::VariableId input : form.rule().inputsOf(term)) {
            if (formula.binding.contains(input))
                terms.bindTo(input, {constant(formula.binding.at(input))});
        }
        return terms.text(term);
    }

    /// Its value as the rules read it, with any default.
    Expr constant(std::size_t index)
    {
        const auto [node, cell] = m_kind.constants[index];
        const Sort& sort = m_grammar.sort(node);
        const std::optional<xml::Name>& attribute = sort.cells[cell].attribute;
        const xml::Name& name = attribute ? *attribute : sort.name;
        const std::optional<Expr> element = m_paths.pathTo(node);
        for (const ir::Rule& rule : m_problem.mapping.rules) {
            const ir::Pattern& pattern = rule.from().pattern;
            for (ir::NodeId id = 1; id < pattern.nodes.size() && element; ++id) {
                const ir::Step& step = pattern.nodes[id];
                if (!step.value || step.isAttribute != attribute.has_value() ||
                    !step.name.matches(name.uri, name.local) || std::ranges::count(step.elements, sort.element) == 0)
                    continue;
                SourcePaths paths(rule, pattern, m_script);
                return mapped(attribute ? paths.attributeOf(*element, id) : *element,
                              paths.valuesOf(contextItem(), id));
            }
        }
        throw Failure(error("solver-not-applicable", m_problem.where(),
                            text("the source-kinds solver does not apply: no path leads to %1 in every source",
                                 m_wording.placeOf(index)),
                            text("use the branching solver")));
    }

    const Grammar& m_grammar;
    const Kind& m_kind;
    const Problem& m_problem;
    Script& m_script;
    KindPaths m_paths;
    KindWording m_wording;
    std::vector<std::pair<Expr, Expr>> m_rows;
};

} // namespace

Expr lookUp(const ConstantTable& table, const SourceKinds& source, const Problem& problem, Script& script,
            const TableResult& resultFor)
{
    std::deque<KindRows> kinds;
    KindPaths::Reached reached;
    while (kinds.size() < source.kinds().size())
        kinds.emplace_back(source, kinds.size(), problem, script).paths().noteReached(reached);
    for (const ConstantTable::Row& row : table.rows)
        kinds[row.sourceKind].add(row, resultFor);

    std::vector<std::pair<Expr, Expr>> cases;
    for (KindRows& kind : kinds) {
        Expr test = allOf(kind.paths().tests(reached, source.readsOrder()));
        cases.emplace_back(std::move(test), std::move(kind).result());
    }
    return cases.empty() ? sequence() : firstThatHolds(std::move(cases));
}

} // namespace espalier::backend::xq
