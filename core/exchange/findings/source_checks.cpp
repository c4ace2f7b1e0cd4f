#include "exchange/findings/source_checks.h"

namespace espalier::exchange {

SourceChecks::SourceChecks(const ir::Program& checked, const Target* target, storage::Projection& projection)
    : program(&checked)
{
    const auto add = [&](auto& planned, auto checks, Finding::Kind kind) {
        for (auto& check : checks) {
            if (!isAllowed(checked.allowances, kind, check.path))
                planned.emplace_back(std::move(check), projection);
        }
    };
    for (std::size_t index = 0; index < checked.rules.size(); ++index) {
        const ir::Rule& rule = checked.rules[index];
        add(conversions, ir::conversionChecksOf(rule, ir::Risks::OfMatching), Finding::Kind::Unconverted);
        add(skips, ir::skipChecksOf(rule), Finding::Kind::Skipped);
        if (target)
            add(lists, listChecksOf(rule, index, *target), Finding::Kind::Multiplied);
        for (const ir::Misfit& misfit : rule.misfits)
            misfits.emplace_back(Planned(ir::inquiryFor(misfit, rule), projection), &misfit);
    }
}

} // namespace espalier::exchange
