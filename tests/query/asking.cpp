#include "query/asking.h"

#include "base/text_tools.h"

#include <QRegularExpression>
#include <QXmlStreamReader>

namespace espalier::test {
namespace {

constexpr auto stopped = "stopped at an unconverted value";

} // namespace

std::string rowsInResult(const QString& xml)
{
    QXmlStreamReader reader(xml);
    QStringList rows;
    for (reader.readNextStartElement(); reader.readNextStartElement();) {
        QStringList cells;
        while (reader.readNextStartElement())
            cells << reader.readElementText(QXmlStreamReader::IncludeChildElements);
        rows << cells.join(',');
    }
    return rows.join(';').toStdString();
}

Asked::Asked(const std::string& document, const std::string& xsd, std::vector<Allowance> allowed)
    : m_session(m_files.write("document.xml", document),
                xsd.empty() ? std::nullopt : std::optional(m_files.write("schema.xsd", xsd)),
                {.isInspectable = true, .allowed = std::move(allowed)})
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
    const std::string xquery = asked.session().translate({query}).xquery.text;
    m_batch.add(xquery, document);
    m_cases.push_back({xquery + document, asked.failure(query).starts_with("exit 5") ? stopped : asked(query)});
}

std::string XQueryJudge::disagreement(const QString& processor) const
{
    const std::vector<std::string> results = m_batch.runOn(processor);
    static const QRegularExpression buildsTree("\\(: select\\s*<");
    static const QRegularExpression layout("^<\\?xml[^>]*>|\n *");
    for (std::size_t i = 0; i < m_cases.size(); ++i) {
        const QString result = QString::fromStdString(results[i]).remove(layout);
        const bool isTree = QString::fromStdString(m_cases[i].description).contains(buildsTree);
        const bool isError = result.startsWith("error");
        const std::string got = isError && result.contains("unconverted") ? stopped
                                : isError || isTree                       ? result.toStdString()
                                                                          : rowsInResult(result);
        if (got != m_cases[i].expected)
            return "SQLite: " + m_cases[i].expected + "\nXQuery: " + got + '\n' + m_cases[i].description;
    }
    return {};
}

} // namespace espalier::test
