#include "backend/xquery/mapping_query.h"

#include "backend/xquery/chase/chase_query.h"
#include "backend/xquery/grouping/grouping_query.h"
#include "backend/xquery/result.h"
#include "exchange/target/identities.h"

namespace espalier::backend::xq {

std::string mappingAsXQuery(const ir::Program& checked, const std::string& title, Method method)
{
    const ir::Program mapping = exchange::withIdentityAttributes(checked);
    const FoldedTarget target = foldedTargetOf(mapping);
    const Places places(target, mapping);
    const std::string heading = title +
                                ", compiled by Espalier.\nThe context item must be a document that is valid against " +
                                mapping.source->schema().title() + ".\nThe result is valid against " +
                                mapping.target->schema().title() + ". Where there is none, an error says why.\n";
    if (method == Method::Simplest && !places.leavesIds()) {
        Script script(mapping);
        if (const std::optional<xquery::Expr> solution = solutionByGrouping(places, script))
            return script.print(
                heading + "Each rule gives elements, or rows that the expression at the end merges into elements.",
                resultOf(*solution, script));
    }
    Script script(mapping);
    if (method == Method::Tentative)
        script.library().enable("doubt");
    const xquery::Expr solution = resultOf(solutionByChase(places, script), script);
    return script.print(heading + "Each rule gives nodes, which local:solution merges and completes.", solution);
}

} // namespace espalier::backend::xq
