#include "backend/xslt/analysis/direct_checks.h"

#include "backend/xslt/analysis/facts.h"
#include "ir/conversion_checks.h"

#include <algorithm>

namespace espalier::backend::xslt {
namespace {

class RiskFinder {
public:
    explicit RiskFinder(const ir::Rule& rule) : m_rule(rule) {}

    /// Whether some step of it can fail, behind lets and in the scopes of sequences too.
    bool isRisky(const ir::Expr& value)
    {
        const auto anyIsRisky = [this](const auto& all) {
            return std::ranges::any_of(all, [this](const ir::Expr* each) { return isRisky(*each); });
        };
        if (const std::optional<ir::VariableId> id = value.variable()) {
            const std::optional<ir::Expr>& definition = m_rule.variables[*id].definition;
            if (!m_lets.contains(*id))
                m_lets.emplace(*id, definition && isRisky(*definition));
            return m_lets.at(*id);
        }
        if (const auto* members = value.as<ir::Expr::Members>()) {
            return isRisky(m_rule.variables[members->member].use) ||
                   std::ranges::any_of(m_rule.stagesOf(members->scope), [&](ir::ScopeId stage) {
                       return anyIsRisky(m_rule.scopes[stage].expressions());
                   });
        }
        return mayFail(value) ||
               std::ranges::any_of(value.operands, [this](const ir::Expr& each) { return isRisky(each); });
    }

    /// A value that is made of one input by steps which can fail.
    struct Chain {
        const ir::Expr* firstRisk = nullptr;
        std::optional<ir::Expr> input; ///< Absent if the steps make something of nothing too.
    };

    std::optional<Chain> chainOf(const ir::Expr& value)
    {
        if (!isRisky(value))
            return Chain{nullptr, value};
        if (const std::optional<ir::VariableId> id = value.variable())
            return chainOf(*m_rule.variables[*id].definition);
        const auto* called = value.as<ir::Expr::Call>();
        const bool isStrict =
            called ? value.calls(ir::Evaluation::Strict) && called->function->yield == functions::Function::Yield::Value
                   : value.as<ir::Expr::Conversion>() || value.as<ir::Expr::Lookup>();
        const auto isOpen = [this](const ir::Expr& each) { return each.mayBeMissing() || isRisky(each); };
        if (!isStrict || std::ranges::count_if(value.operands, isOpen) > 1)
            return std::nullopt;
        const auto open = std::ranges::find_if(value.operands, isOpen);
        std::optional<Chain> chain = open == value.operands.end() ? Chain() : chainOf(*open);
        if (chain && called && !called->function->ofNothing.empty())
            chain = chain->firstRisk ? std::nullopt : std::optional(Chain());
        if (chain && !chain->firstRisk && mayFail(value))
            chain->firstRisk = &value;
        return chain;
    }

private:
    const ir::Rule& m_rule;
    std::map<ir::VariableId, bool> m_lets;
};

/// A run reads a value wherever its premises hold, even under a node that is then left out.
bool isWrittenWhereRead(const ir::Rule& rule, ir::NodeId id)
{
    for (ir::NodeId each = id; each != ir::EmitTree::document; each = rule.to.nodes[each].parent) {
        const ir::Emit& emit = rule.to.nodes[each];
        const Facts facts = Facts(rule).with(ir::allOf(emit.premises));
        if ((emit.condition && facts.restOf(*emit.condition)) ||
            (each != id && emit.value && !facts.isPresent(emit.value->term)))
            return false;
    }
    return true;
}

} // namespace

DirectChecks::DirectChecks(const ir::Rule& rule, std::span<const Allowance> allowances)
    : m_presences(rule.to.nodes.size(), ir::allOf({}))
{
    const bool allowsSome = std::ranges::count(allowances, Finding::Kind::Unconverted, &Allowance::kind) > 0;
    const std::vector<ir::ConversionCheck> inquiries = ir::conversionChecksOf(rule);
    RiskFinder risks(rule);
    for (ir::NodeId id = 1; id < rule.to.nodes.size(); ++id) {
        const ir::Emit& emit = rule.to.nodes[id];
        if (!emit.value)
            continue;
        const ir::Expr& value = emit.value->term;
        m_presences[id] = ir::isPresent(value);
        if (emit.kind == ir::Emit::Kind::Copy)
            continue;
        if (!risks.isRisky(value)) {
            m_exempt.push_back(id);
            continue;
        }
        const std::optional<RiskFinder::Chain> chain =
            allowsSome || value.mayBeNull ? std::nullopt : risks.chainOf(value);
        if (!chain || !chain->firstRisk || !isWrittenWhereRead(rule, id))
            continue;
        const auto inquiry = std::ranges::find(inquiries, *chain->firstRisk, &ir::ConversionCheck::failing);
        if (inquiry == inquiries.end())
            continue;
        m_paths[id] = inquiry->path.empty() ? emit.spelling : inquiry->path;
        m_presences[id] = chain->input ? ir::isPresent(*chain->input) : ir::allOf({});
        m_exempt.push_back(id);
    }
}

const std::string* DirectChecks::pathAt(ir::NodeId emit) const
{
    const auto found = m_paths.find(emit);
    return found == m_paths.end() ? nullptr : &found->second;
}

void DirectChecks::exempt(ir::Rule& rule) const
{
    for (const ir::NodeId id : m_exempt)
        rule.to.nodes[id].value->term = ir::constant({});
}

} // namespace espalier::backend::xslt
