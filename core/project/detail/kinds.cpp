#include "project/kinds.h"

#include "backend/xslt/mapping_stylesheet.h"
#include "base/temporary_folder.h"
#include "base/text_tools.h"
#include "project/detail/chain.h"
#include "project/detail/portrait.h"
#include "project/detail/runner.h"
#include "synthesis/constant_table.h"
#include "synthesis/flat_sources.h"
#include "synthesis/gate.h"
#include "synthesis/readings.h"
#include "synthesis/witnesses.h"

namespace espalier {
namespace {

/// What is only shown or checked gets this part of each limit, as someone is waiting for it.
constexpr std::uint64_t quickShare = 10;

Span firstRuleOf(const Project& project)
{
    const auto& rules = detail::checked(project).mapping().rules;
    return rules.empty() ? Span{project.file().string()} : rules.front().where;
}

std::vector<KindAccount> sourceKindsOf(const Project& project, const Monitor& monitor)
{
    bool isAdmitted = false;
    try {
        synthesis::admitToSourceKinds(detail::checked(project).mapping());
        isAdmitted = true;
        synthesis::Budget budget(firstRuleOf(project), monitor.stop, quickShare);
        return detail::portray(synthesis::SourceKinds(detail::checked(project).mapping(), budget));
    } catch (const Failure& failure) {
        const Diagnostic& obstacle = failure.diagnostics().front();
        monitor.report(!isAdmitted
                           ? note(obstacle.code, obstacle.where, obstacle.what)
                           : note("limit", firstRuleOf(project), text("the source schema has too many kinds to show")));
        return {};
    }
}

/// The first construct that is not among the flat rules of their paper.
std::optional<Diagnostic> obstacleToKinds(const ir::Program& mapping)
{
    try {
        synthesis::admitToSourceKinds(mapping);
        synthesis::admitToKinds(mapping, synthesis::Claim::Satisfiability);
        return std::nullopt;
    } catch (const Failure& failure) {
        return failure.diagnostics().front();
    }
}

/// Why the source has no solution, if a run shows that.
std::optional<Diagnostic> clashIn(const std::string& source, const Project& project, const Monitor& monitor)
{
    const TemporaryFolder folder;
    const std::filesystem::path file = folder.write("source.xml", source);
    try {
        DiscardingSink unread;
        run(project, unread, {.input = file, .resultName = "solution.xml"}, {.stop = monitor.stop});
    } catch (const Failure& failure) {
        if (failure.outcome() != Outcome::NoSolution)
            return std::nullopt;
        Diagnostic clash = failure.diagnostics().front();
        for (Remark& remark : clash.remarks) {
            if (remark.where.file == file.string())
                remark.where.file = Consistency::file;
        }
        return clash;
    }
    return std::nullopt;
}

/// The document on one line, without its XML declaration.
std::string onOneLine(std::string_view document)
{
    std::string line;
    for (const std::string_view part : split(document, '\n'))
        line += part.starts_with("<?xml") ? "" : trimmed(part);
    return line;
}

} // namespace

KindsAccount explainKinds(const Project& project, Solver solver, const Monitor& monitor)
{
    constexpr std::size_t mostKinds = 16;
    KindsAccount account{.path = detail::chooseStrategy(project, solver).reason};
    try {
        synthesis::Problem problem(detail::checked(project).mapping());
        problem.expectFullFirings();
        synthesis::Budget budget(problem.where(), monitor.stop);
        const synthesis::KindPlan plan = planKinds(problem, budget, mostKinds);
        for (const synthesis::Attempt& attempt : plan.attempts)
            account.target.push_back(detail::portray(problem, attempt, {}));
        account.hasMoreKinds = !plan.isComplete;
    } catch (const Failure& failure) {
        // A run may well do without kinds.
        Diagnostic obstacle = failure.diagnostics().front();
        obstacle.severity = Severity::Note;
        monitor.report(obstacle);
    }
    account.source = sourceKindsOf(project, monitor);
    return account;
}

KindsAccount traceKinds(const Project& project, const RunOptions& options, const Monitor& monitor)
{
    detail::Runner runner(detail::Purpose::Tracing);
    try {
        runner.solve(project, options, monitor);
    } catch (const Failure& failure) {
        if (runner.reason().empty())
            throw;
        for (const Diagnostic& diagnostic : failure.diagnostics())
            monitor.report(diagnostic);
    }
    detail::KindsRun& kinds = runner.kinds();
    const synthesis::Search* search = kinds.lastSearch();
    if (!search || search->attempts().empty()) {
        KindsAccount account = explainKinds(project, options.solver, monitor);
        account.path = runner.reason();
        return account;
    }
    KindsAccount account{.path = runner.reason(),
                         .hasMoreKinds = search->attemptCount() > search->attempts().size(),
                         .source = sourceKindsOf(project, monitor)};
    for (const synthesis::Attempt& attempt : search->attempts())
        account.target.push_back(detail::portray(kinds.problem(), attempt, kinds.locator(monitor)));
    return account;
}

std::optional<Diagnostic> checkConsistency(const Project& project, const Monitor& monitor)
{
    return judgeConsistency(project, monitor).doubt;
}

Consistency judgeConsistency(const Project& project, const Monitor& monitor)
{
    project.throwIfUnsound();
    const ir::Program& mapping = detail::checked(project).mapping();
    if (!mapping.target)
        return {};
    // A document of its own is no counterexample for these.
    if (!detail::checked(project).syntax().furtherSources.empty() || detail::isChain(mapping.source->schema())) {
        return {note("consistency-unknown", firstRuleOf(project),
                     text("cannot tell whether every valid source has a solution"),
                     text("the kinds of the source cannot take a further source or a chain"))};
    }
    const std::optional<Diagnostic> obstacle = obstacleToKinds(mapping);
    Text doubt = obstacle ? obstacle->what : text("no small source without one was found");
    try {
        synthesis::Budget budget(firstRuleOf(project), monitor.stop, quickShare);
        const detail::Strategy strategy = detail::chooseStrategy(project, Solver::Auto);
        if (obstacle && strategy.startsWithStream() &&
            backend::xslt::cannotClash(*strategy.chased, detail::checked(project).syntax()))
            return {};
        const ir::Program read = obstacle ? synthesis::flatSourcesOf(mapping) : mapping;
        const synthesis::SourceKinds kinds(read, budget);
        const bool areKeysIdle =
            !synthesis::hasConstraints(mapping) || (strategy.chased && !synthesis::hasSchemaConstraints(mapping) &&
                                                    synthesis::keysAreHarmless(*strategy.chased));
        if (areKeysIdle && !obstacle) {
            synthesis::Problem problem(mapping);
            problem.expectFullFirings();
            if (tabulate(problem, kinds, budget))
                return {};
        }
        std::optional<Diagnostic> clash;
        if (const auto witness = findSource(read, kinds, budget, [&](const std::string& document) {
                return (clash = clashIn(document, project, monitor)).has_value();
            })) {
            Diagnostic found = warning("not-absolutely-consistent", clash->where,
                                       text("some valid sources will have no solution"), clash->remedy);
            found.remarks = {{found.where, text("this is one: %1", onOneLine(*witness))}, {found.where, clash->what}};
            return {found, *witness, clash};
        }
    } catch (const Failure& failure) {
        doubt = obstacle ? doubt : failure.diagnostics().front().what;
    }
    return {note("consistency-unknown", firstRuleOf(project),
                 text("cannot tell whether every valid source has a solution"), std::move(doubt))};
}

} // namespace espalier
