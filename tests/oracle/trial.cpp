#include "oracle/trial.h"

#include "project/session.h"

#include <QProcess>

namespace espalier::oracle {
namespace {

Project projectOf(const Scenario& scenario, const test::Scratch& scratch)
{
    scratch.write("source" + scenario.source.extension(), scenario.source.text());
    scratch.write("document.xml", toXml(scenario.document, scenario.source.uri));
    return Project::open(scratch.write("project.esp", scenario.projectText()));
}

} // namespace

Trial::Trial(const Scenario& scenario)
    : m_target(m_scratch.write("target" + scenario.target.extension(), scenario.target.text())),
      m_project(projectOf(scenario, m_scratch))
{
}

std::string Trial::solution() const
{
    StringSink sink;
    run(m_project, sink);
    return sink.content();
}

std::string Trial::solutionInSession() const
{
    return Session().solve(m_project).xml;
}

std::pair<Answers, bool> Trial::answers() const
{
    bool hasNote = false;
    const Monitor monitor{.onDiagnostic = [&](const Diagnostic& each) { hasNote |= each.severity == Severity::Note; }};
    const Rows result = answer(m_project, "q", {}, monitor);
    Answers rows;
    for (const std::vector<Cell>& cells : result.rows) {
        Names row;
        for (const Cell& cell : cells)
            row.push_back(cell.text);
        rows.insert(row);
    }
    return {rows, hasNote};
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
