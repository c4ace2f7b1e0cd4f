#include "exchange/script/parts.h"

namespace espalier::exchange {

std::vector<SourceGuard> guardsOf(const ir::Program& mapping, storage::Projection& projection)
{
    std::vector<SourceGuard> guards;
    const auto add = [&](std::string message, auto inquiry) {
        Planned planned(std::move(inquiry), projection);
        guards.push_back({std::move(message), std::move(planned.program), std::move(planned.answer)});
    };
    for (const ir::Rule& rule : mapping.rules) {
        for (ir::ConversionCheck& check : ir::conversionChecksOf(rule)) {
            if (check.findsSeveral())
                add("rule " + rule.name + " has several nodes where it needs one", std::move(check));
            else if (std::string message = "rule " + rule.name + " cannot convert a value of " + check.path;
                     !isAllowed(mapping.allowances, Finding::Kind::Unconverted, check.path))
                add(std::move(message), std::move(check));
        }
        for (const ir::Misfit& misfit : rule.misfits)
            add("no solution: " + misfit.problem.what.str(), ir::inquiryFor(misfit, rule));
    }
    return guards;
}

Procedure firingOf(const Plan& plan)
{
    Procedure all;
    all.note("The target. A constant is text, and a labelled null is an integer.");
    all.append(plan.setUp);
    for (std::size_t i = 0; i < plan.rules.size(); ++i) {
        all.note("Rule " + plan.mapping.rules[i].name);
        all.append(plan.rules[i].matching());
        all.append(plan.rules[i].adding());
    }
    return all;
}

std::string messageFor(Clash::Kind kind)
{
    switch (kind) {
    case Clash::Kind::TwoValues: return "no solution: a node would have two different values";
    case Clash::Kind::TwoPlaces: return "no solution: nodes at two places would have one key";
    case Clash::Kind::Misfit: return "no solution: the children of an element do not fit its content model";
    case Clash::Kind::Dangling: return "no solution: a reference has nothing to refer to";
    case Clash::Kind::Ambiguous: return "no solution: a reference would have several nodes to refer to";
    case Clash::Kind::BadToken:
    case Clash::Kind::StrayToken: return "no solution: a list cannot have a token that a rule gives it";
    case Clash::Kind::Unsettled: return "undecided: merges keep undoing what is added";
    case Clash::Kind::WrongType:
    case Clash::Kind::UnboundPrefix:
    case Clash::Kind::NoPlaceholder: break;
    }
    throw std::logic_error("only writing the solution finds this clash");
}

} // namespace espalier::exchange
