#include "backend/xquery/rules/checks.h"

#include "backend/xquery/rules/firings.h"
#include "ir/conversion_checks.h"

namespace espalier::backend::xq {
namespace {

using namespace xquery;

Expr defineCheck(const ir::ConversionCheck& check, Script& script)
{
    Firings matches = matchesOf(check.rule, script);
    const ir::Expr& value = check.rule.variables[*check.value].use;
    matches.terms.bindLets(value, matches.clauses);
    // No name has a line break, so one can keep the place of the value.
    const std::string complaint = check.complaint("\n").str();
    const std::size_t gap = complaint.find('\n');
    Exprs message{string(complaint.substr(0, gap)), call("local:quoted", {matches.terms.text(value)}),
                  string(complaint.substr(gap + 1))};
    std::erase_if(message, [](const Expr& part) { return part.text.empty(); });
    const Expr error = call("local:stopped", {string("unconverted"), string(check.path), infix("||", message)});
    const std::string name = script.nameFunction("check-" + check.rule.name);
    script.define({name,
                   {},
                   {},
                   flwor(std::move(matches.clauses), error),
                   "Stops at a value that rule " + check.rule.name + " cannot take"});
    return call(name);
}

} // namespace

Expr withConversionChecks(Expr solution, Script& script)
{
    Exprs all;
    for (const ir::Rule& rule : script.mapping().rules) {
        for (const ir::ConversionCheck& check : ir::conversionChecksOf(rule)) {
            if (!isAllowed(script.mapping().allowances, Finding::Kind::Unconverted, check.path))
                all.push_back(defineCheck(check, script));
        }
    }
    all.push_back(std::move(solution));
    return sequence(std::move(all));
}

} // namespace espalier::backend::xq
