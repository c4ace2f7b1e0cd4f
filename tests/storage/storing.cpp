#include "storage/storing.h"

#include "relational/database.h"

#include <QXmlStreamReader>

namespace espalier::test {

Stored::Stored(std::string_view document, std::string_view schemaName, std::string_view schema, Scheme scheme)
{
    const Scratch sources;
    ShredOptions options{.scheme = scheme};
    if (!schemaName.empty())
        options.schema = sources.write(schemaName, schema);
    shred(sources.write("document.xml", document), file(), options);
}

std::string Stored::published() const
{
    return publishedFrom(file());
}

std::string Stored::query(const std::string& select) const
{
    sql::Database database(file(), sql::Database::Access::Read, "stored.db");
    sql::Cursor rows = database.prepare(select);
    std::string text;
    for (const char* separator = ""; rows.step(); separator = "\n") {
        for (std::size_t column = 0; column < rows.columnCount(); ++column)
            text += (column == 0 ? separator : "|") + std::string(rows.text(column));
    }
    return text;
}

void Stored::change(const std::string& statements) const
{
    sql::Database(file(), sql::Database::Access::Write, "stored.db").executeScript(statements);
}

std::string Stored::verdictOn(const std::string& statements) const
{
    sql::Database database(file(), sql::Database::Access::Write, "stored.db");
    try {
        database.executeScript("PRAGMA synchronous = OFF; PRAGMA foreign_keys = ON; BEGIN;" + statements + "; COMMIT");
        return "accepted";
    } catch (const Failure& failure) {
        std::string verdict = failure.what();
        for (sql::Cursor problem = database.prepare("SELECT message FROM espalier_problem"); problem.step();)
            verdict.append("\n").append(problem.text(0));
        return verdict;
    }
}

std::string publishedFrom(const std::filesystem::path& file)
{
    StringSink sink;
    publish(file, sink);
    return sink.content();
}

std::string eventsOf(const std::string& document)
{
    QXmlStreamReader reader(QByteArray::fromStdString(document));
    QString events;
    while (!reader.atEnd()) {
        reader.readNext();
        if (reader.isCharacters() || reader.isEntityReference()) {
            events += reader.text();
        } else if (reader.isDTD()) {
            events += "\nDOCTYPE " + reader.dtdName().toString() + ' ' + reader.dtdSystemId().toString();
        } else if (reader.isProcessingInstruction()) {
            events += "\n?" + reader.processingInstructionTarget().toString() + ' ' +
                      reader.processingInstructionData().toString() + '\n';
        } else if (!reader.isStartDocument()) {
            events += '\n' + reader.tokenString() + ' ' + reader.qualifiedName().toString() + reader.text().toString();
            for (const QXmlStreamNamespaceDeclaration& binding : reader.namespaceDeclarations())
                events += " xmlns:" + binding.prefix().toString() + '=' + binding.namespaceUri().toString();
            for (const QXmlStreamAttribute& attribute : reader.attributes())
                events += ' ' + attribute.qualifiedName().toString() + '=' + attribute.value().toString();
            events += '\n';
        }
    }
    if (reader.hasError())
        throw std::runtime_error(reader.errorString().toStdString() + " in " + document);
    return events.toStdString();
}

} // namespace espalier::test
