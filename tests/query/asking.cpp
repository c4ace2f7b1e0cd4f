#include "query/asking.h"

#include "base/text_tools.h"

#include <QProcess>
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
    const std::string number = std::to_string(m_cases.size() + 1);
    const std::string xquery = asked.session().translate({query}).xquery.text;
    m_files.write(number + ".xml", document);
    m_files.write(number + ".xq", xquery);
    m_cases.push_back({xquery + document, asked(query)});
}

std::string XQueryJudge::disagreement() const
{
    std::string jobs;
    for (std::size_t number = 1; number <= m_cases.size(); ++number) {
        const std::string stem = m_files.path(std::to_string(number));
        jobs += stem + ".xq\t" + stem + ".xml\n";
    }
    QProcess java;
    java.start("java", {"-XX:TieredStopAtLevel=1", "-cp", "/usr/share/java/Saxon-HE.jar:/usr/share/java/basex.jar",
                        QString(ESPALIER_SOURCE_DIR) + "/tests/compile/Batch.java", "Saxon",
                        m_files.write("jobs", jobs).c_str()});
    if (!java.waitForFinished(-1) || java.exitCode() != 0)
        return "Java failed: " + java.errorString().toStdString() + java.readAllStandardError().toStdString();
    static const QRegularExpression buildsTree("\\(: select\\s*<");
    static const QRegularExpression declaration("^<\\?xml[^>]*>");
    for (std::size_t i = 0; i < m_cases.size(); ++i) {
        const QString result =
            QString::fromStdString(m_files.read(std::to_string(i + 1) + ".xq.out")).remove(declaration);
        const bool isTree = QString::fromStdString(m_cases[i].description).contains(buildsTree);
        const std::string got = isTree || result.startsWith("error") ? result.toStdString() : rowsInResult(result);
        if (got != m_cases[i].expected)
            return "SQLite: " + m_cases[i].expected + "\nXQuery: " + got + '\n' + m_cases[i].description;
    }
    return {};
}

} // namespace espalier::test
