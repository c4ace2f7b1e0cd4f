#include "backend/stream/plan.h"

#include "backend/stream/declined.h"
#include "backend/stream/emit_compiler.h"
#include "exchange/findings/list_checks.h"
#include "ir/conversion_checks.h"

#include <algorithm>

namespace espalier::backend::stream {
namespace {

Job jobOf(Actions actions, const RuleCompiler& compiler)
{
    return {std::move(actions), compiler.document, compiler.registers(), compiler.tallies()};
}

/// The loops around the rows of an inquiry, with `last` for each of those.
Actions loopsAround(std::span<const ir::ScopeId> scopes, Action last, bool mayBeFed, RuleCompiler& compiler)
{
    Actions actions;
    if (scopes.empty()) {
        actions.push_back(std::move(last));
        return actions;
    }
    Loop loop = compiler.loop(scopes.front(), mayBeFed);
    Actions body = loopsAround(scopes.subspan(1), std::move(last), mayBeFed && loop.hasFewRows, compiler);
    actions.push_back({Repeat{std::move(loop), std::move(body)}});
    return actions;
}

void addInquiry(const ir::Inquiry& inquiry, const Action& report, std::optional<Allowance> finding, Plan& plan)
{
    RuleCompiler compiler(inquiry.rule, *plan.mapping.source, plan.paths, plan.levels);
    std::vector<ir::ScopeId> scopes;
    for (std::optional scope = inquiry.scope; scope; scope = inquiry.rule.scopes[*scope].parent) {
        scopes.insert(scopes.begin(), *scope);
        compiler.willRun(*scope);
    }
    const bool isNoted = !std::holds_alternative<GiveUp>(report.form);
    compiler.mayOverstate = !isNoted;
    for (const std::optional<ir::VariableId> variable : {inquiry.node, inquiry.value}) {
        if (variable && isNoted)
            compiler.willRead(inquiry.rule.variables[*variable].use);
    }
    plan.jobs.push_back(jobOf(loopsAround(scopes, report, true, compiler), compiler));
    plan.jobs.back().finding = std::move(finding);
    if (std::holds_alternative<NoteSkipped>(report.form)) {
        for (const PathId seat : compiler.pathsOf(inquiry.rule.variables[*inquiry.node].use))
            plan.paths[seat].wantsLine = true;
    }
}

void addSkipCheck(ir::SkipCheck check, Plan& plan)
{
    const Allowance finding{Finding::Kind::Skipped, check.path};
    const std::size_t number = plan.skipChecks.size();
    // With `*` or `//` a finding names the path that each node has, which is not kept.
    if (!check.hasOnePath()) {
        addInquiry(check, {GiveUp()}, finding, plan);
        return;
    }
    addInquiry(check, {NoteSkipped{number, *check.node, *check.value}}, finding, plan);
    for (const ir::Inquiry& rival : rivalsOf(check, plan.mapping))
        addInquiry(rival, {NoteTaken{number, *rival.node}}, finding, plan);
    plan.skipChecks.push_back(std::move(check));
}

void addInquiries(std::size_t index, Plan& plan)
{
    using Kind = Finding::Kind;
    const ir::Rule& rule = plan.mapping.rules[index];
    const auto isMeant = [&](Kind kind, const ir::Inquiry& check) {
        return isAllowed(plan.mapping.allowances, kind, check.path);
    };
    for (const exchange::ListCheck& check : listChecksOf(rule, index, plan.target)) {
        if (!isMeant(Kind::Multiplied, check))
            throw Declined("two lists that nothing joins", check.where);
    }
    for (const ir::ConversionCheck& check : ir::conversionChecksOf(rule)) {
        if (check.findsSeveral())
            addInquiry(check, {GiveUp()}, std::nullopt, plan);
        else if (!isMeant(Kind::Unconverted, check))
            addInquiry(check, {GiveUp()}, Allowance{Kind::Unconverted, check.path}, plan);
    }
    for (const ir::Misfit& misfit : rule.misfits)
        addInquiry(ir::inquiryFor(misfit, rule), {GiveUp()}, std::nullopt, plan);
    for (ir::SkipCheck& check : ir::skipChecksOf(rule)) {
        if (!isMeant(Kind::Skipped, check))
            addSkipCheck(std::move(check), plan);
    }
}

} // namespace

Plan::Plan(const ir::Program& checked, std::set<std::string> large)
    : mapping(exchange::withIdentityAttributes(checked)), target(mapping), prefixes(target.tree, mapping),
      seats(seatsOf(target)), paths(mapping.source->schema(), std::move(large))
{
    for (std::size_t index = 0; index < mapping.rules.size(); ++index) {
        RuleCompiler compiler(mapping.rules[index], *mapping.source, paths, levels);
        Actions actions = compileEmits(index, compiler, *this);
        jobs.push_back(jobOf(std::move(actions), compiler));
    }
    for (std::size_t index = 0; index < mapping.rules.size(); ++index)
        addInquiries(index, *this);
}

} // namespace espalier::backend::stream
