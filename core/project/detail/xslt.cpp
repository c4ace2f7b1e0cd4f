#include "project/xslt.h"

#include "backend/xslt/mapping_stylesheet.h"
#include "project/detail/project_state.h"
#include "project/detail/result_format.h"
#include "project/detail/strategy.h"
#include "synthesis/gate.h"
#include "synthesis/readings.h"

#include <algorithm>

namespace espalier {
namespace {

bool kindsCanTake(const ir::Program& mapping)
{
    try {
        synthesis::admitToKinds(mapping, synthesis::Claim::Solution);
        return !synthesis::hasConstraints(mapping);
    } catch (const Failure&) {
        return false;
    }
}

/// Nodes that one step makes, and that have just a value of the source, can share a place only if they are equal.
bool leavesChoices(const ir::Emit& step, const ir::Program& mapping)
{
    const auto isRival = [&](const ir::Emit& each) { return &each != &step && each.elements == step.elements; };
    return !step.children.empty() || !step.value || step.value->term.mayBeNull ||
           std::ranges::any_of(mapping.rules,
                               [&](const ir::Rule& rule) { return std::ranges::any_of(rule.to.nodes, isRival); });
}

[[noreturn]] void refuseSearch(const Span& where, Text what)
{
    throw Failure(error("solver-not-applicable", where, std::move(what), text("compile it with --to xquery")));
}

} // namespace

std::string compileToXslt(const Project& project, Solver solver, std::span<const Allowance> allowed)
{
    detail::requirePlainXml(project, "XSLT");
    const detail::Strategy strategy = detail::chooseStrategy(project, Solver::Auto);
    const CheckedProject& checked = detail::checked(project);
    if (solver != Solver::Auto && solver != Solver::Chase)
        refuseSearch({project.file().string()}, text("XSLT has no solver but the chase"));
    if (!strategy.chased) {
        const ir::Rule& rule = checked.mapping().rules[synthesis::readingOf(checked.mapping(), 0).inexactRule.value()];
        refuseSearch(rule.where, text("XSLT cannot take rule %1: it uses %2 in its target, which needs a solver",
                                      rule.name, synthesis::generalForm(rule)));
    }
    ir::Program mapping = *strategy.chased;
    const ir::Emit* step = solver == Solver::Auto ? synthesis::contestedStep(mapping) : nullptr;
    if (step && leavesChoices(*step, mapping) && kindsCanTake(mapping)) {
        const ir::Rule& rule = *std::ranges::find_if(mapping.rules, [&](const ir::Rule& each) {
            return std::ranges::any_of(each.to.nodes, [&](const ir::Emit& emit) { return &emit == step; });
        });
        throw Failure(
            error("solver-not-applicable", step->where,
                  text("XSLT cannot take rule %1: its firings compete for a few places of %2, which needs a solver",
                       rule.name, step->spelling),
                  text("compile it with --to xquery, or add --solver chase if there is always room")));
    }
    std::ranges::copy(allowed, std::back_inserter(mapping.allowances));
    return backend::xslt::mappingAsXslt(mapping, checked.syntax(), project.file().filename().string());
}

} // namespace espalier
