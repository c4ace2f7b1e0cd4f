#include "oracle/trial.h"

#include "project/session.h"

#include <QProcess>

namespace espalier::oracle {
namespace {

Project projectOf(const Scenario& scenario, const test::Scratch& scratch)
{
    scratch.write("source" + scenario.source.extension(), scenario.source.text());
    scratch.write("target" + scenario.target.extension(), scenario.target.text());
    scratch.write("document.xml", toXml(scenario.document, scenario.source.uri));
    return Project::open(scratch.write("project.esp", scenario.projectText()));
}

/// XSD lets a scope's own key win over that of an inner scope, and libxml2 does not. The oracle checks those
/// references.
std::string textForXmllint(Grammar target)
{
    for (Constraint& constraint : target.constraints) {
        if (constraint.kind == Constraint::Kind::XsKeyref && target.isRecursive(constraint.path.front()))
            constraint.path = {"no element"};
    }
    return target.text();
}

Ending endingOfCall(const std::function<void(Ending&)>& call)
{
    Ending ending;
    try {
        call(ending);
    } catch (const Failure& failure) {
        ending = {.code = static_cast<Ending::Code>(failure.outcome()), .message = failure.what()};
        for (const Diagnostic& diagnostic : failure.diagnostics()) {
            if (diagnostic.severity == Severity::Error)
                ending.errors.insert(diagnostic.code);
        }
    }
    return ending;
}

} // namespace

Trial::Trial(const Scenario& scenario)
    : m_target(m_scratch.write("xmllint" + scenario.target.extension(), textForXmllint(scenario.target))),
      m_project(projectOf(scenario, m_scratch)), m_options{.parameters = scenario.definitions.arguments}
{
}

Ending Trial::run() const
{
    return endingOfCall([this](Ending& ending) {
        StringSink sink;
        ending.findings = espalier::run(m_project, sink, m_options).findings;
        ending.solution = sink.content();
    });
}

Ending Trial::runInSession() const
{
    return endingOfCall([this](Ending& ending) { ending.solution = Session().solve(m_project, m_options).xml; });
}

Ending Trial::answer() const
{
    return endingOfCall([this](Ending& ending) {
        const Monitor monitor{
            .onDiagnostic = [&](const Diagnostic& each) { ending.hasNote |= each.code == "incomplete"; }};
        if (m_project.buildsTree("q")) {
            StringSink sink;
            answerTree(m_project, "q", sink, m_options, monitor);
            ending.solution = sink.content();
            return;
        }
        for (const std::vector<Cell>& cells : espalier::answer(m_project, "q", m_options, monitor).rows) {
            Names& row = ending.answers.emplace_back();
            for (const Cell& cell : cells)
                row.push_back(cell.text);
        }
    });
}

std::string Trial::complaintsAbout(const std::string& document) const
{
    QProcess xmllint;
    xmllint.start("xmllint", {"--noout", "--nonet", m_target.extension() == ".xsd" ? "--schema" : "--dtdvalid",
                              m_target.c_str(), m_scratch.write("solution.xml", document).c_str()});
    if (!xmllint.waitForFinished())
        return "xmllint did not run";
    return xmllint.exitCode() == 0 ? "" : "xmllint: " + xmllint.readAllStandardError().toStdString();
}

} // namespace espalier::oracle
