#pragma once

#include "ir/program.h"

namespace espalier::backend::xslt {

/// In:   total = sum($o/amount)
/// Out:  the check that this has a result, where it is written
///
/// The values of a rule's emits that fail just if they have their one input and no result. These need no inquiry of
/// their own, which would go through the rule's loops again.
class DirectChecks {
public:
    DirectChecks(const ir::Rule& rule, std::span<const Allowance> allowances);

    /// The source path of the input, if the emit's value is checked.
    [[nodiscard]] const std::string* pathAt(ir::NodeId emit) const;
    /// The condition under which the emit has a value, unless it stops the run.
    [[nodiscard]] const ir::Expr& presenceAt(ir::NodeId emit) const { return m_presences[emit]; }
    /// Takes the values out of a copy of the rule that its inquiries need not ask about.
    void exempt(ir::Rule& rule) const;

private:
    std::map<ir::NodeId, std::string> m_paths;
    std::vector<ir::NodeId> m_exempt;
    ir::Exprs m_presences;
};

} // namespace espalier::backend::xslt
