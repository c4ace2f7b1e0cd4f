#include "compile/comparison.h"

#include "backend/xquery/mapping_query.h"
#include "backend/xslt/mapping_stylesheet.h"
#include "base/text_tools.h"
#include "project/detail/project_state.h"
#include "project/run.h"

#include <QRegularExpression>
#include <QXmlStreamReader>

#include <set>

namespace espalier::test {
namespace {

/// The same for documents that differ only in indentation, prefixes, the order of attributes and the names of nulls.
std::string listing(const std::string& xml)
{
    QString text;
    QString characters;
    bool isLeaf = false;
    QXmlStreamReader reader(QByteArray::fromStdString(xml));
    const auto expanded = [](QStringView uri, QStringView name) {
        return (uri.isEmpty() ? QString() : '{' + uri.toString() + '}') + name.toString();
    };
    while (reader.readNext(), !reader.atEnd()) {
        if (reader.isCharacters()) {
            characters += reader.text();
            continue;
        }
        if ((isLeaf && reader.isEndElement()) || !characters.trimmed().isEmpty())
            text += characters;
        characters.clear();
        isLeaf = reader.isStartElement();
        QStringList attributes;
        for (const QXmlStreamAttribute& each : reader.attributes())
            attributes << ' ' + expanded(each.namespaceUri(), each.name()) + "='" + each.value().toString() + '\'';
        attributes.sort();
        if (reader.isStartElement())
            text += '<' + expanded(reader.namespaceUri(), reader.name()) + attributes.join("") + '>';
        else if (reader.isEndElement())
            text += "</>";
    }
    if (reader.hasError())
        return xml;

    static const QRegularExpression label("_N[0-9]+");
    QStringList seen;
    QString renamed;
    qsizetype done = 0;
    for (const QRegularExpressionMatch& match : label.globalMatch(text)) {
        if (!seen.contains(match.captured()))
            seen << match.captured();
        renamed +=
            text.mid(done, match.capturedStart() - done) + "_N" + QString::number(seen.indexOf(match.captured()) + 1);
        done = match.capturedEnd();
    }
    return (renamed + text.mid(done)).toStdString();
}

constexpr std::string_view stopped = "error finding";

std::string engineOutcome(const Project& project)
{
    try {
        StringSink sink;
        run(project, sink, {.solver = Solver::Chase});
        return listing(sink.content());
    } catch (const Failure& failure) {
        if (failure.outcome() == Outcome::Stopped)
            return std::string(stopped);
        if (failure.diagnostics().front().code == "several-nodes")
            return "error several-nodes";
        if (failure.outcome() != Outcome::NoSolution && failure.outcome() != Outcome::LimitPassed)
            throw;
        return failure.outcome() == Outcome::NoSolution ? "error no-solution" : "error undecided";
    }
}

/// A run lists all its findings, and a query raises the first.
bool agrees(const std::string& result, const std::string& expected)
{
    if (expected == stopped)
        return result.starts_with("error placeholder") || result.starts_with("error unconverted");
    return expected.starts_with("error") ? result.starts_with(expected) : result == expected;
}

} // namespace

std::string Comparison::add(const Project& project, const std::string& story)
{
    using backend::xq::Method;
    const std::string expected = engineOutcome(project);
    ++(expected.starts_with("error") ? m_tally.unsolved : m_tally.solved);
    std::set<std::string> queries;
    for (const Method method : {Method::Simplest, Method::Chase})
        queries.insert(backend::xq::mappingAsXQuery(detail::checked(project).mapping(), "test", method));
    m_tally.grouped += queries.size() - 1;
    for (const std::string& query : queries) {
        m_batch.addOnFile(query, project.document().value());
        const bool isChased = query.find("local:solution(") != std::string::npos;
        m_jobs.push_back({story + (isChased ? "\nby the chase" : "\nby grouping"), expected});
    }
    addStylesheets(project, {story, expected});
    return expected;
}

void Comparison::addStylesheets(const Project& project, const Job& job)
{
    using backend::xslt::Method;
    const CheckedProject& checked = detail::checked(project);
    for (const Method method : {Method::Simplest, Method::Translated}) {
        const std::string stylesheet =
            backend::xslt::mappingAsXslt(checked.mapping(), checked.syntax(), "test", method);
        m_stylesheets.addOnFile(stylesheet, project.document().value());
        m_stylesheetJobs.push_back(job);
        if (collapsed(stylesheet).find("It follows the mapping's XQuery") != std::string::npos)
            return;
        m_tally.drafted += method == Method::Simplest ? 1 : 0;
    }
}

std::string Comparison::differencesOn(const QString& processor) const
{
    constexpr int mostShown = 4;
    const bool isXslt = processor == "XSLT";
    const std::vector<Job>& jobs = isXslt ? m_stylesheetJobs : m_jobs;
    const std::vector<std::string> results = (isXslt ? m_stylesheets : m_batch).runOn(processor);
    std::string report;
    int count = 0;
    for (std::size_t i = 0; i < jobs.size(); ++i) {
        const std::string result = listing(results[i]);
        if (agrees(result, jobs[i].expected))
            continue;
        report += ' ' + std::to_string(i);
        if (++count <= mostShown)
            std::printf("Job %zu: %s\nengine: %s\ncompiled: %s\n\n", i, jobs[i].story.c_str(), jobs[i].expected.c_str(),
                        result.c_str());
    }
    return report.empty() ? report : "these jobs differ:" + report;
}

} // namespace espalier::test
