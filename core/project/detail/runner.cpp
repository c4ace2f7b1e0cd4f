#include "project/detail/runner.h"

#include "base/temporary_folder.h"
#include "exchange/queries/emit_writer.h"
#include "ir/source_nulls.h"
#include "project/detail/chain.h"
#include "project/detail/requests.h"
#include "project/detail/stream_run.h"
#include "synthesis/audit.h"
#include "synthesis/entailment.h"
#include "synthesis/gate.h"
#include "synthesis/readings.h"
#include "xml/marked_names.h"

#include <algorithm>

namespace espalier::detail {
namespace {

bool isUndecided(const Failure& failure)
{
    return failure.diagnostics().front().code == "undecided";
}

/// Names the step or the condition at which the last match of a rule was lost.
Diagnostic idleNote(const ir::Rule& rule, const std::vector<Survivors>& stages)
{
    const auto last = std::ranges::find(stages, 0U, &Survivors::count);
    if (last == stages.end())
        return note("never-fires", rule.where, text("rule %1 never fires", rule.name));
    return note("never-fires", last->where,
                text("rule %1 never fires: its last match is lost at %2", rule.name, last->step),
                last == stages.begin() ? Text() : text("matches before that: %1", std::prev(last)->count));
}

/// The source may be read several times, but each of its warnings is given once.
Monitor withoutRepeats(const Monitor& monitor)
{
    Monitor once = monitor;
    once.onDiagnostic = [monitor, seen = std::make_shared<std::set<std::string>>()](const Diagnostic& diagnostic) {
        if (seen->insert(describe(diagnostic)).second)
            monitor.report(diagnostic);
    };
    return once;
}

/// Checks the order, the shared nodes and the inequalities that a reading of the rules leaves out.
class ReadingAudit {
public:
    ReadingAudit(const Request& request, ir::Program mapping, bool checksAllRules)
        : m_request(request), m_asking(std::move(mapping))
    {
        if (!checksAllRules)
            std::erase_if(m_asking.rules, std::not_fn(synthesis::asksMoreThanPaths));
    }

    bool accepts(const std::string& xml, const Monitor& monitor)
    {
        if (m_asking.rules.empty())
            return true;
        if (!m_firings)
            m_firings.emplace(false).load(m_request, m_asking, monitor);
        synthesis::Budget budget(m_firings->problem().where(), monitor.stop);
        return meetsDemands(synthesis::readNodes(TemporaryFolder().write("solution.xml", xml)), m_firings->problem(),
                            budget);
    }

private:
    const Request& m_request;
    ir::Program m_asking;
    std::optional<KindsRun> m_firings;
};

} // namespace

void Runner::Outlet::write(std::string_view bytes)
{
    isTouched = next != nullptr;
    if (next)
        next->write(bytes);
}

Runner::Runner(Purpose purpose)
    : m_purpose(purpose), m_chase(purpose), m_kinds(purpose == Purpose::Editing || purpose == Purpose::Tracing)
{
}

const ir::Program& Runner::mapping() const
{
    return m_unfolded ? *m_unfolded : checked(m_request->project).mapping();
}

Solution Runner::solve(const Project& project, const RunOptions& options, const Monitor& monitor, Sink* sink)
{
    m_way.reset();
    m_certain.reset();
    m_chase.forget();
    m_hasChased = false;
    m_outlet.next = sink;
    m_strategy = chooseStrategy(project, options.solver);
    m_unfolded.reset();
    m_request = {project, options, inputOf(project, options), parametersOf(project, options), monitor.onDiagnostic};
    std::ranges::copy(mapping().allowances, std::back_inserter(m_request->options.allowed));
    m_spool.emplace(m_request->input.document, monitor);
    const Monitor once = withoutRepeats(monitor);
    if (mapping().foldedCopy())
        unfoldCopies(once);
    if (const auto constants = constantsAmongNulls(mapping().source->schema(), m_request->input, monitor)) {
        m_unfolded = ir::withSourceNulls(mapping(), *constants);
        m_strategy = chooseStrategy(*m_unfolded, options.solver);
    }
    Solution solution;
    try {
        solution = follow(once);
    } catch (const Failure& failure) {
        if (failure.outcome() != Outcome::BadInput)
            findMatches(once);
        throw;
    }
    findMatches(once);
    // An answer writes no value that is made up.
    std::vector<Finding>& findings = solution.summary.findings;
    std::erase_if(findings, [&](const Finding& each) {
        return isAllowed(m_request->options.allowed, each.kind, each.path) ||
               (m_purpose == Purpose::Answering &&
                (each.kind == Finding::Kind::Placeholder || each.kind == Finding::Kind::Invented));
    });
    if (m_purpose != Purpose::Writing && m_purpose != Purpose::Answering)
        return solution;
    noteIdleRules(solution.summary, monitor);
    stopAt(findings, options.isStrict);
    for (const Finding& finding : findings)
        monitor.report(finding.diagnostic);
    return solution;
}

void Runner::unfoldCopies(const Monitor& monitor)
{
    const exchange::Workspace::Input& input = m_request->input;
    const schema::DocumentType& type = *mapping().source;
    const exchange::Workspace::Version version = exchange::Workspace::versionOf(input);
    if (!m_summary || m_summary->version != version || m_summary->type.shapes != type.shapes ||
        m_summary->type.root != type.root)
        m_summary = {version, type, schema::summarise(input.document, type, input.options, monitor)};
    m_unfolded = checked(m_request->project).mappingFor(m_summary->paths);
    m_strategy = chooseStrategy(*m_unfolded, m_request->options.solver);
}

void Runner::noteIdleRules(const RunSummary& summary, const Monitor& monitor)
{
    for (std::size_t rule = 0; rule < summary.firings.size(); ++rule) {
        if (summary.firings[rule] > 0)
            continue;
        if (!m_chase.hasTables())
            m_chase.solve(*m_request, sourceSideOf(mapping()), nullptr, {.stop = monitor.stop});
        monitor.report(
            idleNote(mapping().rules[rule], m_chase.survivors(rule, checked(m_request->project).syntax(), 0, monitor)));
    }
}

Solution Runner::follow(const Monitor& monitor)
{
    using Route = Strategy::Route;
    if (m_purpose == Purpose::Writing && m_outlet.next) {
        if (std::optional<RunSummary> summary =
                runStreamed(*m_request, m_strategy, !m_unfolded, *m_outlet.next, monitor))
            return {.summary = std::move(*summary)};
    }
    switch (m_strategy.route) {
    case Route::Chase: return byChase(monitor);
    case Route::Kinds: return byKinds(monitor);
    case Route::ChaseThenKinds: return byChaseThenKinds(monitor);
    case Route::ReadingsThenKinds:
        if (std::optional<Solution> solution = byReadings(monitor))
            return std::move(*solution);
        break;
    case Route::KindsThenReadings: break;
    }
    try {
        return byKinds(monitor);
    } catch (const Failure& failure) {
        if (!isUndecided(failure))
            throw;
        if (m_strategy.route == Route::KindsThenReadings && !m_outlet.isTouched) {
            if (std::optional<Solution> solution = byReadings(monitor))
                return std::move(*solution);
        }
        refuteByCertainPart(monitor);
        throw;
    }
}

Solution Runner::byChase(const Monitor& monitor)
{
    m_hasChased = true;
    Solution solution = m_chase.solve(*m_request, *m_strategy.chased, outlet(), monitor, !m_unfolded);
    m_way = Way::Chase;
    return solution;
}

Solution Runner::byKinds(const Monitor& monitor)
{
    m_kinds.load(*m_request, mapping(), monitor);
    m_kinds.search(m_strategy.method, monitor);
    // Where the chase had places for all firings, but too few placeholders, to share nodes would drop records unseen.
    const bool mayShareNodes = m_strategy.route != Strategy::Route::ChaseThenKinds || m_strategy.isContested;
    Solution solution = m_kinds.write(outlet(), mayShareNodes, monitor);
    m_way = Way::Kinds;
    return solution;
}

Solution Runner::byChaseThenKinds(const Monitor& monitor)
{
    try {
        return byChase(monitor);
    } catch (const Failure& stuck) {
        if (!isUndecided(stuck) || m_outlet.isTouched)
            throw;
        if (std::optional<Solution> solution = bySharing(monitor))
            return std::move(*solution);
        if (m_outlet.isTouched)
            throw;
        try {
            Solution solution = byKinds(monitor);
            m_strategy.reason = text("Kinds were searched by branching, because the chase had more nodes than places, "
                                     "and merges nodes only by keys.");
            return solution;
        } catch (const Failure& failure) {
            // Of keys and of loops, the chase has more to say.
            throw isUndecided(failure) && (synthesis::hasConstraints(mapping()) || synthesis::hasLoops(mapping()))
                ? stuck
                : failure;
        }
    }
}

/// Kinds would let equal firings share their nodes too, but cannot keep keys.
std::optional<Solution> Runner::bySharing(const Monitor& monitor)
{
    const ir::Program& chased = *m_strategy.chased;
    if (!synthesis::hasConstraints(chased) || !synthesis::contestedStep(chased))
        return std::nullopt;
    try {
        Solution solution = m_chase.solve(*m_request, synthesis::withEqualFiringsSharing(chased), outlet(), monitor);
        m_way = Way::Chase;
        return solution;
    } catch (const Failure& failure) {
        if (failure.outcome() == Outcome::BadInput)
            throw;
        return std::nullopt;
    }
}

/// A solution of a reading that passes the audit is one of the mapping.
std::optional<Solution> Runner::byReadings(const Monitor& monitor)
{
    constexpr std::size_t mostReadings = 4;
    ReadingAudit audit(*m_request, mapping(), false);
    ReadingAudit fullAudit(*m_request, mapping(), true);
    bool hasNext = true;
    for (std::size_t choice = 0; choice < mostReadings && hasNext; ++choice) {
        const auto reading = synthesis::readingOf(mapping(), choice);
        hasNext = reading.hasNext;
        if (!reading.isWhole)
            continue;
        m_hasChased = true;
        Solution solution;
        try {
            solution = m_chase.solve(*m_request, reading.mapping, nullptr, monitor);
            if (!(reading.wrapsText ? fullAudit : audit).accepts(solution.xml, monitor))
                continue;
        } catch (const Failure& failure) {
            if (failure.outcome() == Outcome::BadInput && failure.diagnostics().front().code != "not-supported")
                throw;
            continue;
        }
        m_outlet.write(solution.xml);
        m_way = Way::Reading;
        m_strategy.reason = text("The chase was used on one path for each open step, because values had to be merged, "
                                 "and its result meets every rule.");
        return solution;
    }
    return std::nullopt;
}

/// Throws if not even what every reading asks has a solution.
void Runner::refuteByCertainPart(const Monitor& monitor) const
{
    try {
        DiscardingSink nowhere;
        ChaseRun(Purpose::Writing)
            .solve(*m_request, synthesis::certainPart(mapping()), &nowhere, {.stop = monitor.stop});
    } catch (const Failure& failure) {
        if (failure.outcome() == Outcome::NoSolution)
            throw;
    }
}

void Runner::findMatches(const Monitor& monitor)
{
    if (m_purpose == Purpose::Editing && !m_hasChased)
        m_chase.solve(*m_request, sourceSideOf(mapping()), nullptr, monitor);
}

ChaseRun& Runner::queried(const Monitor& monitor)
{
    if (isSolvedByChase())
        return m_chase;
    if (!m_certain) {
        const Monitor quiet{monitor.onProgress, {}, monitor.stop};
        const ir::Program part = synthesis::certainPart(mapping());
        auto certain = std::make_unique<ChaseRun>(m_purpose);
        try {
            certain->solve(*m_request, part, outlet(), quiet);
        } catch (const Failure& failure) {
            if (!isUndecided(failure))
                throw;
            // A schema with more room has only more solutions.
            certain->solve(*m_request, synthesis::withRelaxedTarget(part), outlet(), quiet);
        }
        m_certain = std::move(certain);
    }
    return *m_certain;
}

/// Returns the monitor for the query itself, whose own note would only repeat this one.
Monitor Runner::noteIfIncomplete(const ir::Query& query, const Monitor& monitor) const
{
    if (isSolvedByChase())
        return monitor;
    monitor.report(note("incomplete", query.where,
                        text("each answer to %1 is certain, but some may be absent", query.name),
                        text("the target patterns leave open where some nodes are")));
    return {monitor.onProgress, {}, monitor.stop};
}

Rows Runner::answer(const ir::Query& query, const Monitor& monitor)
{
    const exchange::QueryContext context = queried(monitor).tables().queryContext();
    stopAt(unconvertedIn(query, context, m_request->options.allowed));
    std::vector<std::vector<std::string>> answers = certainAnswers(query, context, noteIfIncomplete(query, monitor));
    if (isSolvedByKinds()) {
        // The pattern of a single firing may imply answers that the certain part lacks.
        synthesis::Budget budget(m_kinds.problem().where(), monitor.stop);
        std::ranges::copy(entailedRows(query, m_kinds.problem(), budget), std::back_inserter(answers));
        exchange::arrangeAnswers(query, answers);
    }
    Rows rows{query.namesOf(query.selected)};
    for (std::vector<std::string>& answer : answers) {
        std::vector<Cell>& row = rows.rows.emplace_back();
        for (std::size_t i = 0; i < answer.size(); ++i) {
            const bool isName = query.variables[query.selected[i]].use.type == ir::Type::QName;
            row.push_back({Cell::Kind::Constant, isName ? xml::withoutMarks(answer[i]) : std::move(answer[i])});
        }
    }
    return rows;
}

exchange::Published Runner::answerTree(const ir::Query& query, Sink& sink, exchange::SolutionObserver* observer,
                                       const Monitor& monitor)
{
    const exchange::QueryContext context = queried(monitor).tables().queryContext();
    stopAt(unconvertedIn(query, context, m_request->options.allowed));
    return publishTree(query, context, sink, observer, noteIfIncomplete(query, monitor));
}

} // namespace espalier::detail
