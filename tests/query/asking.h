#pragma once

#include "project/sql.h"
#include "support/xquery_batch.h"

namespace espalier::test {

/// A document in a file, with a session on it.
class Asked {
public:
    /// Without a schema, the document's DOCTYPE or inference gives one.
    explicit Asked(const std::string& document, const std::string& xsd = {}, std::vector<Allowance> allowed = {});

    SqlSession& session() { return m_session; }
    /// Rows as "a,b;c,d" with nothing for NULL, or for SQL-X the XML without its declaration and indentation.
    std::string operator()(const std::string& query);
    /// The exit code and the messages.
    std::string failure(const std::string& query);
    /// What the sqlite3 shell makes of the query's script, on what `shred` made: the result as above, or that it
    /// stopped, or its complaint. Nothing if the script's first line rightly says that the shell lacks a function.
    std::optional<std::string> inShell(const std::string& query);

private:
    Scratch m_files;
    std::optional<std::filesystem::path> m_schema;
    SqlSession m_session;
};

/// The rows that XQuery gives for a flat query, as Asked gives them.
std::string rowsInResult(const QString& xml);

/// Collects queries. The sqlite3 shell runs their SQL at once, and a processor their XQuery in one go.
class TranslationJudge {
public:
    void add(const std::string& document, Asked& asked, const std::string& query);
    /// The first query whose translations disagree with the run, in their rows or in whether they stop, with both
    /// results. Empty if there is none.
    std::string disagreement(const QString& processor = "Saxon") const;

private:
    struct Case {
        std::string description;
        std::string expected;
    };

    XQueryBatch m_batch;
    std::vector<Case> m_cases;
    std::string m_shellDisagreement;
};

} // namespace espalier::test
