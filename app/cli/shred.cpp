#include "arguments.h"
#include "commands.h"
#include "project/documents.h"

namespace espalier::cli {
namespace {

class Shred : public Command {
public:
    Usage usage() override
    {
        return {
            "shred",
            "Store a document in the tables of a SQLite file",
            {{.name = "DOC", .help = "The document; - is standard input", .value = &m_document, .required = true},
             {"--schema", "Its DTD or XSD (default: the one that it names, else an inferred one)", &m_schema, "FILE"},
             {.name = "--scheme",
              .help = "How to lay out the tables",
              .value = &m_scheme,
              .required = true,
              .choices = {"inline", "edge", "lilo"}},
             {"-o,--output", "The SQLite file, which only a complete result replaces", &m_database, "DB", true},
             lenientFlag(m_reading),
             externalEntitiesFlag(m_reading)},
            {"library.xml --scheme inline -o library.db",
             "orders.xml.gz --schema orders.xsd --scheme lilo -o orders.db"}};
    }

    void execute(const Monitor& monitor) const override
    {
        if (m_database == "-")
            throw Misuse(text("a database cannot be written to standard output"), text("give -o the name of a file"));
        ShredOptions options{.scheme = schemeNamed(m_scheme).value(), .reading = m_reading};
        if (!m_schema.empty())
            options.schema = m_schema;
        shred(m_document, m_database, options, monitor);
    }

private:
    std::string m_document;
    std::string m_schema;
    std::string m_scheme;
    std::string m_database;
    ReadingOptions m_reading;
};

} // namespace

std::unique_ptr<Command> shredCommand()
{
    return std::make_unique<Shred>();
}

} // namespace espalier::cli
