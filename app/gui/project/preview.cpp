#include "gui/project/preview.h"

#include "gui/desktop/settings.h"
#include "gui/project/review.h"
#include "widgets/style/strings.h"

#include <QElapsedTimer>
#include <QFileInfo>

namespace espalier::gui {
namespace {

/// How many children of one name a sample keeps under each element.
constexpr std::size_t sampledSiblings = 200;

/// Says at which step a rule that never fires loses its last match.
void reportIdleRule(Session& session, const std::string& rule, const Monitor& monitor)
{
    const std::vector<Survivors> steps = session.survivors(rule, monitor);
    const auto last = std::ranges::find(steps, 0U, &Survivors::count);
    if (last == steps.end())
        return;
    const std::size_t before = last == steps.begin() ? 0 : std::prev(last)->count;
    monitor.report(
        warning(Preview::idleRuleCode, last->where,
                text("the rule %1 never fires: its matches drop from %2 to none at %3", rule, before, last->step)));
}

/// Diagnostics arrive with a run's result, which is too late for the warning that the run may never end.
Monitor warningAtOnce(Monitor monitor, Navigator& navigator)
{
    monitor.onDiagnostic = [collect = monitor.onDiagnostic, &navigator](const Diagnostic& diagnostic) {
        collect(diagnostic);
        if (diagnostic.code == "cross-product") {
            QMetaObject::invokeMethod(&navigator, [&navigator, diagnostic] {
                emit navigator.remarked(diagnostic.severity, widgets::translated(diagnostic));
            });
        }
    };
    return monitor;
}

Preview::Run solve(Session& session, const Project& project, const RunOptions& options, const Monitor& monitor)
{
    Preview::Run run;
    QElapsedTimer clock;
    clock.start();
    try {
        run.solution = shareBulky(session.solve(project, options, monitor));
    } catch (const Failure& failure) {
        if (failure.outcome() != Outcome::NoSolution)
            throw;
        run.diagnostics = failure.diagnostics();
    }
    run.milliseconds = clock.elapsed();

    const std::vector<std::string> rules = project.ruleNames();
    for (std::size_t i = 0; i < rules.size(); ++i) {
        const std::size_t firings =
            run.solution ? run.solution->summary.firings.at(i) : session.firingCount(rules[i], monitor);
        run.firings[rules[i]] = firings;
        if (firings == 0 && !(run.solution ? run.solution->summary.isSample : options.sampleSize > 0))
            reportIdleRule(session, rules[i], monitor);
    }
    return run;
}

} // namespace

bool isLarge(const std::filesystem::path& document)
{
    constexpr qint64 largeBytes = 8'000'000;
    constexpr int gzipRatio = 8;
    return QFileInfo(document).size() * (document.extension() == ".gz" ? gzipRatio : 1) > largeBytes;
}

bool distortsRecords(const Finding& finding)
{
    return finding.kind == Finding::Kind::Skipped || finding.kind == Finding::Kind::Multiplied;
}

Preview::Preview(OpenProject& project)
    : m_project(project), m_quick{project.worker()}, m_review(std::make_unique<Review>(project, *this))
{
    const settings::Server server = settings::server(project.path());
    m_options.database = server.url.toStdString();
    m_options.keepDatabase = server.keepsTables;
    for (const Lane* lane : {&m_quick, &m_long})
        connect(&lane->worker, &Worker::progressed, this, &Preview::progressed);
    connect(&project, &OpenProject::outdated, this, [this] { enter(State::Running); });
    connect(&project, &OpenProject::checked, this, &Preview::start);
}

Preview::~Preview() = default;

Diagnostics Preview::problems() const
{
    Diagnostics all = m_project.lastCheck() ? m_project.lastCheck()->diagnostics() : Diagnostics();
    if (hasMatches() || m_state == State::Failed)
        all.insert(all.end(), m_run.diagnostics.begin(), m_run.diagnostics.end());
    if (m_state == State::NoParameter) {
        const std::vector<std::string> missing = missingParameters();
        for (const ir::Parameter& each : m_project.lastCheck()->mapping().parameters) {
            if (std::ranges::count(missing, each.name) > 0)
                all.push_back(note(parameterCode, each.where, text("the parameter %1 has no value", each.name),
                                   text("enter one above the solution, or give it a default in the text")));
        }
    }
    std::ranges::stable_sort(all, {}, &Diagnostic::severity);
    std::ranges::transform(findings(), std::inserter(all, all.begin()), &Finding::diagnostic);
    return all;
}

std::vector<Finding> Preview::findings() const
{
    std::vector<Finding> all = m_state == State::Solved ? m_run.solution->summary.findings : std::vector<Finding>();
    std::ranges::stable_sort(all, std::greater(), &Finding::stops);
    return all;
}

RunOptions Preview::options() const
{
    RunOptions options = m_options;
    options.parameters.clear();
    if (!m_project.lastCheck())
        return options;
    for (const ir::Parameter& each : m_project.lastCheck()->mapping().parameters) {
        if (std::optional<std::string> value = parameter(each.name))
            options.parameters[each.name] = std::move(*value);
    }
    return options;
}

RunOptions Preview::localOptions() const
{
    return {.reading = m_options.reading, .parameters = options().parameters};
}

std::optional<std::string> Preview::parameter(const std::string& name) const
{
    const auto entered = m_entered.find(name);
    return entered != m_entered.end() ? entered->second : settings::parameter(m_project.path(), widgets::toQt(name));
}

std::vector<std::string> Preview::missingParameters() const
{
    std::vector<std::string> names;
    for (const ir::Parameter& each : m_project.lastCheck()->mapping().parameters) {
        if (!each.preset && !parameter(each.name))
            names.push_back(each.name);
    }
    return names;
}

void Preview::setParameter(const std::string& name, const std::optional<std::string>& value)
{
    m_entered[name] = value;
    settings::setParameter(m_project.path(), widgets::toQt(name), value);
    m_project.recheckSoon();
}

bool Preview::refusesExport(bool isOfAnswers) const
{
    if (m_state == State::NoParameter) {
        emit m_project.navigator().parameterWanted(missingParameters().front());
        emit m_project.navigator().remarked(Severity::Note, tr("Give the parameters their values first."));
        return true;
    }
    std::vector<Finding> stopping = m_run.solution ? m_run.solution->summary.findings : std::vector<Finding>();
    std::erase_if(stopping, [&](const Finding& each) {
        return !each.stops() || (isOfAnswers && each.kind == Finding::Kind::Placeholder);
    });
    if (!stopping.empty())
        emit m_project.navigator().exportRefused(stopping);
    return !stopping.empty();
}

bool Preview::wouldLenienceHelp() const
{
    return m_state == State::Failed && !isLenient() &&
           std::ranges::count(m_run.diagnostics, "invalid-document", &Diagnostic::code) > 0;
}

void Preview::setOptions(const RunOptions& options)
{
    settings::setServer(m_project.path(), {widgets::toQt(options.database), options.keepDatabase});
    m_project.setReadsExternalEntities(options.reading.readExternalEntities);
    if (std::exchange(m_options, options).reading != options.reading)
        m_project.recheck();
}

void Preview::setLenient(bool lenient)
{
    m_options.reading.lenient = lenient;
    m_project.recheck();
}

void Preview::stop()
{
    emit m_project.navigator().stopWanted();
    if (m_state == State::Running) {
        enter(State::Stopped);
    } else if (isCompletingSample()) {
        m_staysOnSample = true;
        enter(State::Solved);
    }
}

void Preview::runAgain()
{
    m_staysOnSample = false;
    m_project.recheck();
}

void Preview::start()
{
    const CheckedProject& project = *m_project.lastCheck();
    if (hasErrors(project.diagnostics())) {
        enter(State::Unsound);
    } else if (!project.mapping().target) {
        m_run = {};
        enter(State::NoTarget);
    } else if (!project.document()) {
        m_run = {};
        enter(State::NoDocument);
    } else if (!missingParameters().empty()) {
        m_run = {};
        enter(State::NoParameter);
    } else {
        enter(State::Running);
        launch(m_quick, isLarge(*project.document()) ? sampledSiblings : 0);
    }
}

void Preview::launch(Lane& lane, std::size_t sampleSize)
{
    RunOptions options = localOptions();
    options.sampleSize = sampleSize;
    m_job = lane.worker.run(
        [session = lane.session, project = wrap(*m_project.lastCheck()), options, navigator = &m_project.navigator()](
            const Monitor& monitor) { return solve(*session, project, options, warningAtOnce(monitor, *navigator)); },
        [this, &lane, sampleSize](Result<Run> result) {
            // What a sample lacks may be why it failed, so only the whole document can tell.
            if (sampleSize > 0 && !(result.value && result.value->solution)) {
                launch(m_long, 0);
                return;
            }
            m_lane = &lane;
            adopt(std::move(result));
        });
}

void Preview::adopt(Result<Run> result)
{
    m_run = std::move(result.value).value_or(Run());
    const State state = m_run.solution ? State::Solved : m_run.diagnostics.empty() ? State::Failed : State::NoSolution;
    m_run.diagnostics.insert(m_run.diagnostics.end(), result.diagnostics.begin(), result.diagnostics.end());
    enter(state);
}

void Preview::enter(State state)
{
    for (const std::stop_source& question : std::exchange(m_questions, {}))
        question.request_stop();
    m_job = {};
    const State before = std::exchange(m_state, state);
    if (isCompletingSample())
        launch(m_long, 0);
    if (state != before || state != State::Running)
        emit changed();
}

} // namespace espalier::gui
