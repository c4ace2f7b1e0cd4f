#include "storage/constraints/validating_scheme.h"

#include "storage/constraints/pattern_sql.h"
#include "storage/typed/typist.h"

namespace espalier::storage {
namespace {

/// Types a document for a scheme's shredder, and then completes the file.
class TypedLoader : public Typist {
public:
    TypedLoader(const ValidatingScheme& scheme, std::unique_ptr<TreeHandler> shredder,
                std::unique_ptr<RowOutput> output)
        : Typist(scheme.grammar(), *shredder), m_scheme(scheme), m_output(std::move(output)),
          m_shredder(std::move(shredder))
    {
    }

    void endDocument() override
    {
        Typist::endDocument();
        for (std::size_t depth = 0; const Indent& indent : indents())
            m_output->addValues("espalier_indent", depth++, indent.beforeStart, indent.beforeEnd);
        m_output->flush();
        m_output->database().executeScript(m_scheme.triggersSql() + "PRAGMA ignore_check_constraints = OFF");
        addRowTriggers(m_output->database());
    }

private:
    /// Each CREATE reads all of sqlite_schema, which makes thousands of them slow. A trigger is nothing but its row
    /// there, and this connection is closed before anything could fire one.
    void addRowTriggers(sql::Database& database) const
    {
        database.executeScript("PRAGMA writable_schema = ON");
        sql::Cursor row = database.prepare("INSERT INTO sqlite_schema VALUES ('trigger', ?, ?, 0, ?)");
        for (const Trigger& trigger : m_scheme.rowTriggers())
            row.with(trigger.name, trigger.table, trigger.sql).step();
        database.executeScript("PRAGMA writable_schema = OFF");
    }

    const ValidatingScheme& m_scheme;
    std::unique_ptr<RowOutput> m_output;
    std::unique_ptr<TreeHandler> m_shredder;
};

} // namespace

std::string ValidatingScheme::ddl() const
{
    std::string script = tablesSql() + triggersSql();
    for (const Trigger& trigger : rowTriggers())
        script += trigger.statement();
    return script;
}

std::unique_ptr<schema::ValidHandler> ValidatingScheme::loader(sql::Database& database) const
{
    // The validator has decided all that the CHECKs would, and more. The cache holds a large schema's SQL.
    database.executeScript("PRAGMA ignore_check_constraints = ON; PRAGMA cache_size = -16384;" + tablesSql());
    auto output = std::make_unique<RowOutput>(m_grammar, database, RowOutput::Mode::Load);
    writeTypes(m_grammar, *output);
    writePatterns(m_grammar, *output);
    writeCatalogue(*output);
    std::unique_ptr<TreeHandler> rows = shredder(*output);
    return std::make_unique<TypedLoader>(*this, std::move(rows), std::move(output));
}

} // namespace espalier::storage
