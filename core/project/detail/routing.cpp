#include "project/detail/routing.h"

#include "base/input_file.h"
#include "base/temporary_folder.h"
#include "project/detail/kinds_run.h"
#include "project/detail/requests.h"
#include "synthesis/audit.h"
#include "synthesis/entailment.h"
#include "synthesis/readings.h"

#include <algorithm>
#include <utility>

namespace espalier::detail {
namespace {

/// Passes bytes on, if there is anywhere to pass them, and knows whether any came.
class WatchedSink : public Sink {
public:
    explicit WatchedSink(Sink* next) : m_next(next) {}

    void write(std::string_view bytes) override
    {
        isTouched = m_next != nullptr;
        if (m_next)
            m_next->write(bytes);
    }

    bool isTouched = false;

private:
    Sink* m_next;
};

const language::Rule* firstGeneralRule(const language::Mapping& mapping)
{
    const auto found = std::ranges::find_if(
        mapping.rules, [](const language::Rule& rule) { return !synthesis::generalForm(rule).empty(); });
    return found == mapping.rules.end() ? nullptr : &*found;
}

/// The first rule whose reading is not exact. There must be one.
const language::Rule& inexactRule(const language::Mapping& mapping)
{
    return mapping.rules[synthesis::readingOf(mapping, 0).inexactRule.value()];
}

RunOptions byChase(RunOptions options)
{
    options.solver = Solver::Chase;
    return options;
}

bool isUndecided(const Failure& failure)
{
    return failure.diagnostics().front().code == "undecided";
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

/// Tries the ways to a solution in turn. Each delivers its result itself.
class Router {
public:
    enum class Path { Chase, Reading, Kinds, KindsAfterChase };

    Router(const Project& project, const RunOptions& options, KindsRun& kinds, const Monitor& monitor)
        : m_project(project), m_options(options), m_kinds(kinds), m_monitor(monitor)
    {
    }

    /// Runs the chase, and delivers the result.
    std::function<void(const Project&)> chase;
    /// Runs the chase without delivering the result.
    std::function<Solution(const Project&)> rehearse;
    std::function<void(Solution)> deliver;
    std::function<void()> writeKinds;
    std::function<bool()> canStartAgain = [] { return true; };

    Path run()
    {
        if (m_options.solver == Solver::Chase) {
            chase(readingForChase(m_project));
            return Path::Chase;
        }
        if (m_options.solver != Solver::Auto)
            return byKinds();
        if (const std::optional<Project> exact = exactReading(m_project))
            return byChaseFirst(*exact);
        const bool hasKeys = synthesis::hasConstraints(m_project.mapping());
        if (hasKeys && byReading())
            return Path::Reading;
        try {
            return byKinds();
        } catch (const Failure& failure) {
            if (!isUndecided(failure))
                throw;
            if (!hasKeys && canStartAgain() && byReading())
                return Path::Reading;
            refuteByCertainPart();
            throw;
        }
    }

private:
    Path byKinds()
    {
        m_kinds.load(m_project, m_options, m_monitor);
        m_kinds.search(m_monitor);
        writeKinds();
        return Path::Kinds;
    }

    Path byChaseFirst(const Project& exact)
    {
        try {
            chase(exact);
            return Path::Chase;
        } catch (const Failure& stuck) {
            if (!isUndecided(stuck) || !canStartAgain())
                throw;
            try {
                byKinds();
                return Path::KindsAfterChase;
            } catch (const Failure& failure) {
                // Of keys, the chase has more to say.
                throw isUndecided(failure) && synthesis::hasConstraints(m_project.mapping()) ? stuck : failure;
            }
        }
    }

    /// A solution of a reading that also has the order, the shared nodes and the inequalities is one of the mapping.
    bool byReading()
    {
        constexpr std::size_t mostReadings = 4;
        const bool needsAudit = std::ranges::any_of(m_project.mapping().rules, synthesis::asksMoreThanPaths);
        bool hasNext = true;
        for (std::size_t choice = 0; choice < mostReadings && hasNext; ++choice) {
            synthesis::Reading reading = synthesis::readingOf(m_project.mapping(), choice);
            hasNext = reading.hasNext;
            try {
                if (!reading.isWhole)
                    continue;
                Solution solution = rehearse(m_project.withMapping(std::move(reading.mapping)));
                if (!needsAudit || passesAudit(solution)) {
                    deliver(std::move(solution));
                    return true;
                }
            } catch (const Failure& failure) {
                if (failure.outcome() == Outcome::BadInput && failure.diagnostics().front().code != "not-supported")
                    throw;
            }
        }
        return false;
    }

    /// The chase has seen to all other rules.
    bool passesAudit(const Solution& solution)
    {
        if (!m_audited) {
            language::Mapping asking = m_project.mapping();
            std::erase_if(asking.rules, [](const language::Rule& rule) { return !synthesis::asksMoreThanPaths(rule); });
            m_audited.emplace(false).load(m_project.withMapping(std::move(asking)), m_options, m_monitor);
        }
        synthesis::Budget budget(m_audited->problem().where(), m_monitor.stop);
        return meetsDemands(synthesis::readNodes(TemporaryFolder().write("solution.xml", solution.xml)),
                            m_audited->problem(), budget);
    }

    /// Throws if not even what every reading asks has a solution.
    void refuteByCertainPart()
    {
        try {
            DiscardingSink nowhere;
            espalier::run(m_project.withMapping(synthesis::certainPart(m_project.mapping())), nowhere,
                          byChase(m_options), {.stop = m_monitor.stop});
        } catch (const Failure& failure) {
            if (failure.outcome() == Outcome::NoSolution)
                throw;
        }
    }

    const Project& m_project;
    const RunOptions& m_options;
    KindsRun& m_kinds;
    const Monitor& m_monitor;
    std::optional<KindsRun> m_audited;
};

Router::Path runInBatch(KindsRun& kinds, const Project& project, Sink* sink, const RunOptions& options,
                        const Monitor& monitor, RunSummary& summary)
{
    WatchedSink watched(sink);
    Router router(project, options, kinds, monitor);
    router.chase = [&](const Project& plain) { summary = run(plain, watched, byChase(options), monitor); };
    router.rehearse = [&](const Project& plain) {
        StringSink held;
        RunSummary own = run(plain, held, byChase(options), monitor);
        return Solution{held.content(), {}, std::move(own)};
    };
    router.deliver = [&](Solution solution) {
        watched.write(solution.xml);
        summary = std::move(solution.summary);
    };
    router.writeKinds = [&] { summary = kinds.write(watched, monitor); };
    router.canStartAgain = [&] { return !watched.isTouched; };
    return router.run();
}

/// The chase may be undecided about the certain part too. A schema with more room has only more solutions.
void askCertainPart(const Project& project, const RunOptions& options, const Monitor& monitor, const Question& question)
{
    const language::Mapping part = synthesis::certainPart(project.mapping());
    Monitor quiet = monitor;
    quiet.onDiagnostic = {};
    try {
        question(project.withMapping(part), byChase(options), quiet);
    } catch (const Failure& failure) {
        if (!isUndecided(failure))
            throw;
        question(project.withMapping(synthesis::withRelaxedTarget(part)), byChase(options), quiet);
    }
}

void addEntailedRows(Rows& rows, const Project& project, std::string_view query, const KindsRun& kinds,
                     const Monitor& monitor)
{
    synthesis::Budget budget(kinds.problem().where(), monitor.stop);
    std::set<std::vector<std::string>> all = entailedRows(queryCalled(project, query, false), kinds.problem(), budget);
    for (const std::vector<Cell>& row : rows.rows) {
        std::vector<std::string> texts(row.size());
        std::ranges::transform(row, texts.begin(), &Cell::text);
        all.insert(std::move(texts));
    }
    rows.rows.clear();
    for (const std::vector<std::string>& texts : all) {
        std::vector<Cell>& row = rows.rows.emplace_back();
        for (const std::string& each : texts)
            row.push_back({Cell::Kind::Constant, each});
    }
}

void noteCertainPart(const Project& project, std::string_view query, const Monitor& monitor)
{
    monitor.report(note("incomplete", queryCalled(project, query, project.buildsTree(query)).where,
                        text("each answer to %1 is certain, but some may be absent", query),
                        text("the target patterns leave open where some nodes are")));
}

} // namespace

bool needsRouting(const Project& project, const RunOptions& options)
{
    return options.solver != Solver::Chase || firstGeneralRule(project.mapping());
}

std::optional<Project> exactReading(const Project& project)
{
    if (!firstGeneralRule(project.mapping()))
        return project;
    synthesis::Reading reading = synthesis::readingOf(project.mapping(), 0);
    return reading.inexactRule ? std::nullopt : std::optional(project.withMapping(std::move(reading.mapping)));
}

Project readingForChase(const Project& project)
{
    project.throwIfUnsound();
    if (const std::optional<Project> exact = exactReading(project))
        return *exact;
    const language::Rule& rule = inexactRule(project.mapping());
    throw Failure(error("solver-not-applicable", rule.where,
                        text("the chase does not apply: it makes named children, and rule %1 uses %2 in its target",
                             rule.name, synthesis::generalForm(rule)),
                        text("leave the choice of solver to auto; \"explain plan\" shows what is done instead")));
}

Text plannedPath(const Project& project, Solver solver)
{
    const language::Mapping& mapping = project.mapping();
    if (solver != Solver::Auto && solver != Solver::Chase)
        return text("Kinds are searched with the %1 solver, as was asked.", synthesis::nameOf(methodOf(solver)));
    const std::optional<Project> exact = solver == Solver::Chase ? readingForChase(project) : exactReading(project);
    if (!exact) {
        const language::Rule& rule = inexactRule(mapping);
        return text(synthesis::hasConstraints(mapping)
                        ? "The chase is tried on one path for each open step and then kinds are, because rule %1 uses "
                          "%2 in its target, which the chase lacks, and the target has keys, which kinds lack."
                        : "Kinds are searched by branching, because rule %1 uses %2 in its target, which leaves open "
                          "where its nodes go.",
                    rule.name, synthesis::generalForm(rule));
    }
    if (const language::PatternNode* step = synthesis::contestedStep(exact->mapping()); step && solver == Solver::Auto)
        return text("The chase is tried first, and kinds if it is undecided, because the schema has only a few places "
                    "for %1.",
                    step->spelling);
    return firstGeneralRule(mapping)
               ? text("The chase is used, because the schema has just one path for each * and // in the target "
                      "patterns.")
               : text("The chase is used, because every target pattern is made of named child steps.");
}

RunSummary runRouted(const Project& project, Sink& sink, const RunOptions& options, const Monitor& monitor)
{
    const Spool spool(inputOf(project, options).document, monitor);
    KindsRun kinds(false);
    RunSummary summary;
    runInBatch(kinds, project, &sink, options, withoutRepeats(monitor), summary);
    return summary;
}

void askRouted(const Project& project, std::string_view query, const RunOptions& options, const Monitor& monitor,
               const Question& question, Rows* rows)
{
    const Spool spool(inputOf(project, options).document, monitor);
    const Monitor once = withoutRepeats(monitor);
    const std::optional<Project> exact = options.solver == Solver::Chase  ? readingForChase(project)
                                         : options.solver == Solver::Auto ? exactReading(project)
                                                                          : std::nullopt;
    try {
        if (exact)
            return question(*exact, byChase(options), once);
    } catch (const Failure& failure) {
        if (!isUndecided(failure) || options.solver == Solver::Chase)
            throw;
    }
    KindsRun kinds(false);
    RunSummary unused;
    const Router::Path path = runInBatch(kinds, project, nullptr, options, once, unused);
    askCertainPart(project, options, once, question);
    if (rows && (path == Router::Path::Kinds || path == Router::Path::KindsAfterChase))
        addEntailedRows(*rows, project, query, kinds, monitor);
    noteCertainPart(project, query, monitor);
}

Text explore(KindsRun& kinds, const Project& project, const RunOptions& options, const Monitor& monitor)
{
    RunSummary unused;
    switch (runInBatch(kinds, project, nullptr, options, withoutRepeats(monitor), unused)) {
    case Router::Path::KindsAfterChase:
        return text("Kinds were searched by branching, because the chase had more nodes than places, and merges nodes "
                    "only by keys.");
    case Router::Path::Reading:
        return text("The chase was used on one path for each open step, because values had to be merged, and its "
                    "result meets every rule.");
    default: return plannedPath(project, options.solver);
    }
}

SessionRouting::SessionRouting() = default;
SessionRouting::~SessionRouting() = default;

void SessionRouting::forget()
{
    m_isByKinds = false;
    m_project.reset();
    m_certain.reset();
}

Solution SessionRouting::solve(Session& session, const Project& project, const RunOptions& options,
                               const Monitor& monitor)
{
    if (!m_kinds)
        m_kinds = std::make_unique<KindsRun>(true);
    const Monitor once = withoutRepeats(monitor);
    Solution solution;
    bool hasMatches = false;
    Router router(project, options, *m_kinds, once);
    router.rehearse = [&](const Project& plain) {
        hasMatches = true;
        return session.solve(plain, byChase(options), once);
    };
    router.deliver = [&](Solution found) { solution = std::move(found); };
    router.chase = [&](const Project& plain) { solution = router.rehearse(plain); };
    router.writeKinds = [&] {
        StringSink sink;
        solution.summary = m_kinds->write(sink, once);
        solution.xml = sink.content();
        solution.nodes = m_kinds->nodes(solution.xml);
    };
    // The session lists the matches of the rules, also where there is no solution.
    const auto findMatches = [&] {
        if (!hasMatches)
            router.rehearse(project.withMapping(sourceSideOf(project.mapping())));
    };
    Router::Path path = Router::Path::Chase;
    try {
        path = router.run();
    } catch (const Failure& failure) {
        if (failure.outcome() != Outcome::BadInput)
            findMatches();
        throw;
    }
    findMatches();
    m_isByKinds = path == Router::Path::Kinds || path == Router::Path::KindsAfterChase;
    m_project = path == Router::Path::Chase ? std::nullopt : std::optional(project);
    m_options = options;
    return solution;
}

Rows SessionRouting::answer(std::string_view query, const Monitor& monitor)
{
    Rows rows = certain(query, monitor).answer(query, {.stop = monitor.stop});
    if (m_isByKinds)
        addEntailedRows(rows, *m_project, query, *m_kinds, monitor);
    return rows;
}

Session& SessionRouting::certain(std::string_view query, const Monitor& monitor)
{
    if (!m_certain) {
        Session session;
        askCertainPart(*m_project, m_options, monitor,
                       [&](const Project& part, const RunOptions& options, const Monitor& quiet) {
                           session.solve(part, options, quiet);
                       });
        m_certain = std::move(session);
    }
    noteCertainPart(*m_project, query, monitor);
    return *m_certain;
}

} // namespace espalier::detail
