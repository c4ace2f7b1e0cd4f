#include "query/asking.h"

#include "base/text_tools.h"

#include <QProcess>
#include <QRegularExpression>

namespace espalier::test {

Asked::Asked(const std::string& document, const std::string& xsd)
    : m_session(m_files.write("document.xml", document),
                xsd.empty() ? std::nullopt : std::optional(m_files.write("schema.xsd", xsd)), {.isInspectable = true})
{
}

std::string Asked::operator()(const std::string& query)
{
    const SqlResult result = m_session.run({query});
    if (result.isTree) {
        StringSink sink;
        m_session.write(sink);
        static const QRegularExpression layout("<\\?xml[^>]*>|\n *");
        return QString::fromStdString(sink.content()).remove(layout).toStdString();
    }
    std::vector<std::string> lines;
    for (const std::vector<Cell>& row : m_session.rows(0, result.rows).rows) {
        std::vector<std::string> cells(row.size());
        std::ranges::transform(row, cells.begin(), &Cell::text);
        lines.push_back(joined(cells, ","));
    }
    return joined(lines, ";");
}

std::string Asked::failure(const std::string& query)
{
    return failureOf([&] { (*this)(query); });
}

void XQueryJudge::add(const std::string& document, Asked& asked, const std::string& query)
{
    const std::string number = std::to_string(m_cases.size() + 1);
    const std::string xquery = asked.session().translate({query}).xquery.text;
    m_files.write(number + ".xml", document);
    m_files.write(number + ".xq", xquery);
    m_cases.push_back({xquery + document, asked(query)});
}

std::string XQueryJudge::disagreement() const
{
    m_files.write("all.xq", R"(
        declare option db:chop 'false';
        for $n in 1 to )" + std::to_string(m_cases.size()) +
                                R"(
        let $stem := file:base-dir() || $n
        return try {
          let $query := file:read-text($stem || '.xq')
          let $result := xquery:eval($query, map { '': doc($stem || '.xml') })
          return
            if (matches($query, '\(: select\s*<')) then serialize($result, map { 'indent': false() })
            else string-join($result/row ! string-join(*, ','), ';')
        } catch * { 'error: ' || normalize-space($err:description) })");
    QProcess basex;
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert("JAVA_ARGS",
                       "-XX:TieredStopAtLevel=1 -Dorg.basex.path=" + QString::fromStdString(m_files.path("home")));
    basex.setProcessEnvironment(environment);
    basex.start("basex", {QString::fromStdString(m_files.path("all.xq"))});
    if (!basex.waitForFinished(-1) || basex.exitCode() != 0)
        return "BaseX failed: " + basex.errorString().toStdString() + basex.readAllStandardError().toStdString();
    const QList<QByteArray> results = basex.readAllStandardOutput().split('\n');
    for (std::size_t i = 0; i < m_cases.size(); ++i) {
        const std::string got = results.value(static_cast<qsizetype>(i), "nothing").toStdString();
        if (got != m_cases[i].expected)
            return "SQLite: " + m_cases[i].expected + "\nXQuery: " + got + '\n' + m_cases[i].description;
    }
    return {};
}

} // namespace espalier::test
