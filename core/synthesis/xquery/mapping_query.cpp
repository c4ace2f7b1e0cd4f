#include "synthesis/xquery/mapping_query.h"

#include "synthesis/xquery/chase_query.h"
#include "synthesis/xquery/grouping_query.h"

namespace espalier::synthesis::xq {

std::string mappingAsXQuery(const language::Mapping& checked, const std::string& title, Method method)
{
    const language::Mapping mapping = exchange::withIdentityAttributes(checked);
    const exchange::Target target(mapping);
    const Places places(target, mapping);
    const std::string heading = title +
                                ", compiled by Espalier.\nThe context item must be a document that is valid against " +
                                mapping.source->schema().title() + ".\nThe result is valid against " +
                                mapping.target->schema().title() + ". Where there is none, an error says why.\n";
    if (method == Method::Simplest) {
        Script script(mapping);
        if (const std::optional<xquery::Expr> solution = solutionByGrouping(places, script))
            return script.print(
                heading + "Each rule gives elements, or rows that the expression at the end groups into elements.",
                *solution);
    }
    Script script(mapping);
    if (method == Method::Tentative)
        script.enable("doubt");
    const xquery::Expr solution = solutionByChase(places, script);
    return script.print(heading + "Each rule gives nodes, which local:solution merges and completes.", solution);
}

} // namespace espalier::synthesis::xq
