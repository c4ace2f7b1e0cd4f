#include "query/asking.h"

#include "base/text_tools.h"

#include <QRegularExpression>
#include <QXmlStreamReader>

namespace espalier::test {
namespace {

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

} // namespace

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
    const std::string xquery = asked.session().translate({query}).xquery.text;
    m_batch.add(xquery, document);
    m_cases.push_back({xquery + document, asked(query)});
}

std::string XQueryJudge::disagreement() const
{
    const std::vector<std::string> results = m_batch.runOn("Saxon");
    static const QRegularExpression buildsTree("\\(: select\\s*<");
    static const QRegularExpression declaration("^<\\?xml[^>]*>");
    for (std::size_t i = 0; i < m_cases.size(); ++i) {
        const QString result = QString::fromStdString(results[i]).remove(declaration);
        const bool isTree = QString::fromStdString(m_cases[i].description).contains(buildsTree);
        const std::string got = isTree || result.startsWith("error") ? result.toStdString() : rowsInResult(result);
        if (got != m_cases[i].expected)
            return "SQLite: " + m_cases[i].expected + "\nXQuery: " + got + '\n' + m_cases[i].description;
    }
    return {};
}

} // namespace espalier::test
