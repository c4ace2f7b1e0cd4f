#include "backend/xquery/result.h"

#include "backend/xquery/rules/checks.h"
#include "exchange/output/prefixes.h"

namespace espalier::backend::xq {

xquery::Expr resultOf(xquery::Expr solution, Script& script)
{
    const exchange::Prefixes prefixes(exchange::Prefixes::Uses(), script.mapping());
    if (const auto& location = prefixes.location()) {
        solution = xquery::call("local:with-location",
                                {std::move(solution), xquery::string(prefixes.qualified(location->first, true)),
                                 xquery::string(location->second)});
    }
    xquery::Exprs all = checksOfSource(script);
    all.push_back(std::move(solution));
    return xquery::sequence(std::move(all));
}

} // namespace espalier::backend::xq
