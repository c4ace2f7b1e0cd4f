#include "query/asking.h"

#include "base/text_tools.h"
#include "project/documents.h"

#include <QProcess>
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
    : m_schema(xsd.empty() ? std::nullopt : std::optional(m_files.write("schema.xsd", xsd))),
      m_session(m_files.write("document.xml", document), m_schema,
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

std::optional<std::string> Asked::inShell(const std::string& query)
{
    const std::filesystem::path database = m_files.path("stored.db");
    if (!exists(database))
        shred(m_files.path("document.xml"), database, {m_schema});
    const std::string script = m_session.translate({query}).sql.text;
    QProcess shell;
    shell.setStandardInputFile(m_files.write("script.sql", script).c_str());
    shell.start("sqlite3", {"-readonly", "-init", "/dev/null", "-separator", ",", "-newline", ";", database.c_str()});
    shell.waitForFinished();
    const QString complaint = shell.readAllStandardError();
    QString rows = shell.readAllStandardOutput();
    if (script.starts_with("-- This does not run"))
        return complaint.contains("no such function: espalier_") ? std::nullopt : std::optional("a needless warning");
    if (!complaint.isEmpty())
        return complaint.contains("cannot take the value") && rows.isEmpty() ? stopped : complaint.toStdString();
    static const QRegularExpression emptyElement("(<([^ />]+)[^>]*)></\\2>");
    static const QRegularExpression layout("\n *");
    rows.chop(1);
    return (rows.startsWith("<result>") ? rows.replace(emptyElement, "\\1/>").remove(layout) : rows).toStdString();
}

void TranslationJudge::add(const std::string& document, Asked& asked, const std::string& query)
{
    const std::string xquery = asked.session().translate({query}).xquery.text;
    m_batch.add(xquery, document);
    m_cases.push_back({xquery + document, asked.failure(query).starts_with("exit 5") ? stopped : asked(query)});
    const std::string& expected = m_cases.back().expected;
    if (const std::string got = asked.inShell(query).value_or(expected);
        got != expected && m_shellDisagreement.empty()) {
        m_shellDisagreement = text("%1\nRun:   %2\nShell: %3\n%4%5", query, expected, got,
                                   asked.session().translate({query}).sql.text, document)
                                  .str();
    }
}

std::string TranslationJudge::disagreement(const QString& processor) const
{
    if (!m_shellDisagreement.empty())
        return m_shellDisagreement;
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
