#pragma once

#include "exchange/findings/list_checks.h"
#include "exchange/findings/unconverted.h"
#include "exchange/source/firings.h"
#include "ir/skip_checks.h"

namespace espalier::exchange {

/// An inquiry as SQL over the source.
template <typename Check>
struct Planned {
    Planned(Check asked, storage::Projection& projection) : check(std::make_unique<const Check>(std::move(asked)))
    {
        Firings firings(check->rule, "check$rows", false, projection);
        answer = answerTo(*check, firings.tableOf(check->scope));
        program = firings.source().preparation;
        program.append(firings.filling());
    }

    std::unique_ptr<const Check> check;
    Procedure program;
    sql::Select answer; ///< Its value and its node.
};

/// The checks that every run makes. Those of what it computes are planned only if something failed.
struct SourceChecks {
    SourceChecks() = default;
    /// The program must outlive this. Without a target, no rule is checked for lists that multiply.
    SourceChecks(const ir::Program& checked, const Target* target, storage::Projection& projection);

    const ir::Program* program = nullptr;
    std::vector<Planned<ir::ConversionCheck>> conversions;
    std::vector<Planned<ir::SkipCheck>> skips;
    std::vector<Planned<ListCheck>> lists;
    std::vector<std::pair<Planned<ir::Inquiry>, const ir::Misfit*>> misfits;
};

} // namespace espalier::exchange
