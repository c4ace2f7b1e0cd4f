#include "project/report.h"

#include "base/deep_stack.h"
#include "base/text_tools.h"
#include "exchange/explain/read_values.h"
#include "project/detail/requests.h"
#include "project/detail/runner.h"

#include <list>

namespace espalier {
namespace {

/// Counts a document's values by their paths.
class ValueCounter : public schema::ValidHandler {
public:
    explicit ValueCounter(const exchange::ReadValues& read) : m_read(read) {}

    std::vector<RunReport::Values> values;

    void startDocument(const xml::Locator& locator) override { m_locator = &locator; }

    void startElement(const schema::ValidElement& element) override
    {
        ++m_number;
        const bool isRead = (!m_open.empty() && m_open.back().isRead) || m_read.allText.contains(m_number);
        m_open.push_back({m_number, m_locator->line(), m_path.size(), isRead});
        m_path.append("/").append(element.name.local);
        for (const schema::ValidAttribute& attribute : element.attributes) {
            if (isValue(attribute))
                count(m_path + "/@" + std::string(attribute.name.local), m_read.hasAttribute(m_number, attribute.name));
        }
    }

    void characters(std::string_view text) override
    {
        Open& open = m_open.back();
        if (open.hasText || isBlank(text))
            return;
        open.hasText = true;
        count(m_path, open.isRead || m_read.ownText.contains(open.number));
    }

    void endElement(bool /*valueFits*/) override
    {
        m_path.resize(m_open.back().pathStart);
        m_open.pop_back();
    }

private:
    struct Open {
        exchange::Id number = 0;
        int line = 0;
        std::size_t pathStart = 0;
        bool isRead = false; ///< With all text under it.
        bool hasText = false;
    };

    /// Under a DTD, xsi: and xmlns are part of an attribute's name.
    static bool isValue(const schema::ValidAttribute& attribute)
    {
        return !attribute.isDefault && attribute.name.uri != xml::xsiNamespace &&
               xml::prefixOf(attribute.name.local) != "xsi" && !xml::isNamespaceDeclaration(attribute.name.local);
    }

    void count(const std::string& path, bool isRead)
    {
        constexpr std::size_t mostLines = 5;
        const auto [index, isNew] = m_indexes.try_emplace(path, values.size());
        RunReport::Values& own = isNew ? values.emplace_back(RunReport::Values{path}) : values[index->second];
        ++own.count;
        if (isRead)
            return;
        ++own.unread;
        if (own.lines.size() < mostLines && std::ranges::count(own.lines, m_open.back().line) == 0)
            own.lines.push_back(m_open.back().line);
    }

    const exchange::ReadValues& m_read;
    const xml::Locator* m_locator = nullptr;
    exchange::Id m_number = 0;
    std::string m_path;
    std::vector<Open> m_open;
    std::unordered_map<std::string, std::size_t> m_indexes;
};

/// It matches the rules in tables of its own, so it is the same for every solver and database.
void addCounts(RunReport& report, const detail::Request& request, const ir::Program& mapping, const Monitor& monitor)
{
    exchange::Workspace workspace(exchange::Workspace::Use::Once);
    ir::Program bare = detail::sourceSideOf(mapping);
    bare.rules.clear();
    exchange::Plan plan(bare, workspace.layoutFor(*mapping.source), exchange::Plan::Keeps::Nothing);
    std::list<exchange::RuleReading> readings;
    for (const ir::Rule& rule : mapping.rules)
        readings.emplace_back(rule, "rule$" + std::to_string(readings.size()), plan.projection);
    workspace.load(plan.projection, {request.input.document, request.input.options}, monitor);
    const exchange::Exchange functions(plan, workspace.database(), request.parameters);
    exchange::ReadValues read;
    for (RunReport::Rule& rule : report.rules) {
        rule.firings = readings.front().addTo(read, workspace.database());
        readings.pop_front();
    }
    ValueCounter counter(read);
    schema::readValidated(request.input.document, *mapping.source, counter, request.input.options, monitor);
    report.values = std::move(counter.values);
}

void addCounts(RunReport& report, const detail::Request& request, const Monitor& monitor)
{
    constexpr std::size_t stackPerVariable = 8192;
    const CheckedProject& project = detail::checked(request.project);
    const ir::Program mapping =
        project.mapping().foldedCopy()
            ? project.mappingFor(
                  schema::summarise(request.input.document, *project.mapping().source, request.input.options, monitor))
            : project.mapping();
    std::size_t variables = 0;
    for (const ir::Rule& rule : mapping.rules)
        variables = std::max(variables, rule.variables.size());
    runWithStack(variables * stackPerVariable, [&] { addCounts(report, request, mapping, monitor); });
}

/// A stopped run has only thrown their messages.
std::vector<Finding> findingsOfStopped(const Project& project, RunOptions options, const Monitor& monitor)
{
    options.database.clear();
    return detail::Runner(detail::Purpose::Tracing).solve(project, options, monitor).summary.findings;
}

} // namespace

std::vector<RunReport::Values> valuesOfSource(const Project& project, const RunOptions& options, const Monitor& monitor)
{
    detail::throwUnlessMapping(project);
    const detail::Request request{project, options, detail::inputOf(project, options),
                                  detail::parametersOf(project, options)};
    const Spool spool(request.input.document, monitor);
    RunReport report{.rules = std::vector<RunReport::Rule>(project.ruleNames().size())};
    addCounts(report, request, monitor);
    return std::move(report.values);
}

RunReport runWithReport(const Project& project, Sink& sink, const RunOptions& options, const Monitor& monitor)
{
    detail::throwUnlessMapping(project);
    const detail::Request request{project, options, detail::inputOf(project, options),
                                  detail::parametersOf(project, options)};
    const Spool spool(request.input.document, monitor);
    RunReport report{project.file().string(),
                     request.input.document == "-" ? "<stdin>" : request.input.document.string()};
    for (const Project::Parameter& parameter : project.parameters())
        report.parameters[parameter.name] = request.parameters.at(parameter.name);
    for (const ir::Rule& rule : detail::checked(project).mapping().rules)
        report.rules.push_back({rule.name, rule.where.line});

    Monitor listening = monitor;
    listening.onDiagnostic = [&](const Diagnostic& diagnostic) {
        if (!findingKindCalled(diagnostic.code))
            report.notes.push_back(diagnostic);
        monitor.report(diagnostic);
    };
    try {
        report.findings = run(project, sink, options, listening).findings;
    } catch (const Failure& failure) {
        if (failure.outcome() == Outcome::BadInput)
            throw;
        report.failure = failure;
    }

    const Monitor quiet{.stop = monitor.stop};
    if (report.failure && report.failure->outcome() == Outcome::Stopped)
        report.findings = findingsOfStopped(project, options, quiet);
    try {
        addCounts(report, request, quiet);
    } catch (const Failure& failure) {
        report.hasCounts = false;
        listening.report(warning("no-counts", failure.diagnostics().front().where,
                                 text("the report lacks its counts: %1", failure.diagnostics().front().what.str())));
    }
    return report;
}

} // namespace espalier
