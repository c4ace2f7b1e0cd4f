#include "exchange/auditor.h"

#include "base/text_tools.h"
#include <utility>

namespace espalier::exchange {
namespace {

Finding findingAt(Finding::Kind kind, const std::string& path, std::size_t count, Diagnostic problem,
                  const std::vector<Span>& places)
{
    Finding finding{kind, path, count, std::move(problem)};
    std::ranges::transform(places, std::back_inserter(finding.lines), &Span::line);
    return finding;
}

} // namespace

Auditor::Auditor(const SourceChecks& checks, bool hasFailed, Workspace& workspace, sql::Engine& engine,
                 const Monitor& monitor)
    : m_checks(checks), m_workspace(workspace), m_engine(engine), m_monitor(monitor),
      m_skipped([&workspace, &monitor](Id element) { return workspace.locate(element, monitor); })
{
    std::vector<ir::ConversionCheck> computed;
    for (const ir::Rule& rule : hasFailed ? std::span(checks.program->rules) : std::span<const ir::Rule>()) {
        for (ir::ConversionCheck& check : ir::conversionChecksOf(rule, ir::Risks::Computed)) {
            if (check.findsSeveral() || !isAllowed(checks.program->allowances, Finding::Kind::Unconverted, check.path))
                computed.push_back(std::move(check));
        }
    }
    m_computed = planLate(std::move(computed));
}

template <typename Check>
std::vector<Planned<Check>> Auditor::planLate(std::vector<Check> checks)
{
    std::vector<Planned<Check>> planned;
    if (checks.empty())
        return planned;
    storage::Projection projection = m_workspace.stored();
    for (Check& check : checks)
        planned.emplace_back(std::move(check), projection);
    m_workspace.extend(projection, m_monitor);
    return planned;
}

template <typename Check>
void Auditor::forEachRow(const Planned<Check>& planned, const std::function<void(const sql::ValueView&, Id)>& take)
{
    planned.program.execute(m_engine);
    m_engine.forEachRow(planned.answer, [&](sql::Engine::Row row) {
        take(row[0], std::holds_alternative<Id>(row[1]) ? std::get<Id>(row[1]) : 0);
    });
}

std::vector<Span> Auditor::firstOf(const std::set<Id>& nodes)
{
    constexpr std::size_t mostExamples = 5;
    std::vector<Span> places;
    for (auto node = nodes.upper_bound(0); node != nodes.end() && places.size() < mostExamples; ++node)
        places.push_back(m_workspace.locate(*node, m_monitor));
    return places;
}

void Auditor::refuseMisreading()
{
    Diagnostics problems;
    const auto nodesOf = [this](const auto& planned) {
        std::set<Id> nodes;
        forEachRow(planned, [&](const sql::ValueView&, Id node) { nodes.insert(node); });
        return nodes;
    };
    for (const Planned<ir::ConversionCheck>& planned : m_computed) {
        const ir::ConversionCheck& check = *planned.check;
        const std::set<Id> nodes = check.findsSeveral() ? nodesOf(planned) : std::set<Id>();
        if (nodes.empty())
            continue;
        Diagnostic& problem = problems.emplace_back(error(
            "several-nodes", m_checks.program->spanOf(check.failing.range), check.complaint({}), check.remedy({})));
        for (const Span& place : firstOf(nodes)) {
            if (problem.remarks.empty() || problem.remarks.back().where.line != place.line)
                problem.remarks.push_back({place, text("this line has such values")});
        }
    }
    if (!problems.empty())
        throw Failure(std::move(problems));
    for (const auto& [planned, misfit] : m_checks.misfits) {
        const std::vector<Span> places = firstOf(nodesOf(planned));
        if (places.empty())
            continue;
        Diagnostic& problem =
            problems.emplace_back(error("no-solution", places.front(), misfit->problem.what, misfit->problem.remedy));
        problem.what.pattern.insert(0, "no solution: ");
        for (const Span& place : std::span(places).subspan(1))
            problem.remarks.push_back({place, text("here is another")});
        problem.remarks.push_back({misfit->problem.where, text("rule %1 copies it", planned.check->rule.name)});
    }
    if (!problems.empty())
        throw Failure(std::move(problems), Outcome::NoSolution);
}

std::vector<Finding> Auditor::findings(std::span<const Allowance> allowed)
{
    UnconvertedValues values;
    for (const auto* checks : {&m_checks.conversions, &std::as_const(m_computed)}) {
        for (const Planned<ir::ConversionCheck>& planned : *checks) {
            if (planned.check->findsSeveral() || isAllowed(allowed, Finding::Kind::Unconverted, planned.check->path))
                continue;
            planned.program.execute(m_engine);
            const language::Range range = planned.check->failing.range;
            values.read(*planned.check, planned.answer, m_engine,
                        range.end > 0 ? m_checks.program->spanOf(range) : planned.check->rule.where);
        }
    }
    values.settlePaths([&](std::map<Id, std::string>& paths) { m_workspace.findPaths(paths, m_monitor); });
    std::vector<Finding> found = values.findings([&](Id element) { return m_workspace.locate(element, m_monitor); });
    for (const Planned<ir::SkipCheck>& planned : m_checks.skips) {
        if (!isAllowed(allowed, Finding::Kind::Skipped, planned.check->path))
            addSkipped(planned, found);
    }
    for (const Planned<ListCheck>& planned : m_checks.lists) {
        if (!isAllowed(allowed, Finding::Kind::Multiplied, planned.check->path))
            addMultiplied(planned, found);
    }
    return found;
}

void Auditor::addSkipped(const Planned<ir::SkipCheck>& planned, std::vector<Finding>& found)
{
    const ir::SkipCheck& check = *planned.check;
    std::map<Id, std::string> lacks;
    forEachRow(planned, [&](const sql::ValueView& names, Id node) { lacks[node] = std::get<std::string_view>(names); });
    for (const Planned<ir::Inquiry>& rival :
         planLate(lacks.empty() ? std::vector<ir::Inquiry>() : rivalsOf(check, *m_checks.program)))
        forEachRow(rival, [&](const sql::ValueView&, Id node) { lacks.erase(node); });
    m_skipped.add(
        check, std::move(lacks), [this](std::map<Id, std::string>& paths) { m_workspace.findPaths(paths, m_monitor); },
        found);
}

void Auditor::addMultiplied(const Planned<ListCheck>& planned, std::vector<Finding>& found)
{
    const ListCheck& check = *planned.check;
    std::map<Id, Id> partners;
    std::set<Id> members;
    std::set<Id> others;
    forEachRow(planned, [&](const sql::ValueView& value, Id node) {
        const Id* other = std::get_if<Id>(&value);
        if (const Id first = other && node != 0 ? partners.try_emplace(node, *other).first->second : 0;
            first != 0 && first != *other) {
            members.insert(node);
            others.insert({first, *other});
        }
    });
    const std::string holder = check.holderPath;
    const auto add = [&](const std::string& path, const std::set<Id>& nodes, const Span& where,
                         const std::string& otherPath) {
        if (nodes.empty() || std::ranges::any_of(found, [&](const Finding& each) {
                return each.kind == Finding::Kind::Multiplied && each.path == path;
            }))
            return;
        const std::vector<Span> places = firstOf(nodes);
        Diagnostic problem =
            warning("multiplied", where,
                    text("rule %1 fires for each pair of %2 and %3, which nothing joins, so it writes "
                         "their members again and again",
                         check.rule.name, path, otherPath),
                    text("name the node that holds the lists with as $holder, and give each a loop of its own: for "
                         "$each in $holder%1 return …; or say that this is meant with the line: %2",
                         path.substr(holder.size()), Allowance{Finding::Kind::Multiplied, holder}.statement()));
        problem.remarks.push_back({places.front(), text("the list starts here")});
        found.push_back(findingAt(Finding::Kind::Multiplied, path, nodes.size(), std::move(problem), places));
    };
    add(check.path, members, check.where, check.otherPath);
    add(check.otherPath, others, check.otherWhere, check.path);
}

} // namespace espalier::exchange
