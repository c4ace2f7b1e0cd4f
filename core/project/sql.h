#pragma once

#include "project/row_printer.h"
#include "project/session.h"

/// SQL and SQL-X on a document, or on a project's solution.
namespace espalier {

struct SqlText {
    std::string text;
    Span start{"<query>", 1, 1}; ///< Where it stands, for messages.
};

enum class SqlSubject { Source, Solution };

/// A project's `sql` statement.
struct StoredSql {
    std::string name;
    SqlSubject subject = SqlSubject::Source;
    SqlText query;
    Span where; ///< Of the whole statement.
};

std::vector<StoredSql> storedSql(const Project& project);
std::optional<StoredSql> storedSql(const Project& project, std::string_view name);

/// Writes rows in the format, or XML for SQL-X. The sink is used as by run().
void answerSql(const Project& project, const StoredSql& query, Sink& sink, RowFormat format = RowFormat::Csv,
               const RunOptions& options = {}, const Monitor& monitor = {});

struct SqlResult {
    bool isTree = false;
    std::size_t rows = 0; ///< Of a flat result.
    std::vector<SqlStep> steps;
};

struct SqlOptions {
    ReadingOptions reading;
    /// Whether to keep lines and plans, and to stay usable after a cancelled query.
    bool isInspectable = false;
    /// The findings that are meant, besides those of a project's `allow` lines.
    std::vector<Allowance> allowed;
    // As in RunOptions, for a project's further sources and the earlier projects of its chain.
    std::map<std::string, std::filesystem::path> sources;
    std::map<std::string, std::string> parameters;
};

/// Asks one document query after query. It is read again only if it has changed, or for columns that are new.
/// Use it from one thread at a time.
class SqlSession {
public:
    /// Without a schema, it is the one that the document names, or else an inferred one. "-" is standard input.
    SqlSession(const std::filesystem::path& document, const std::optional<std::filesystem::path>& schema,
               const SqlOptions& options = {}, const Monitor& monitor = {});
    /// Several documents are one table, under the first one's schema or under one inferred from all. Each may be what
    /// shred() made.
    SqlSession(const std::vector<std::filesystem::path>& documents, const std::optional<std::filesystem::path>& schema,
               const SqlOptions& options = {}, const Monitor& monitor = {});
    /// For a document of the project's source schema.
    SqlSession(const Project& project, const std::filesystem::path& document, const SqlOptions& options = {});
    /// For a solution, which `write` gives when it is first needed. Its nulls are the texts that stand for them.
    SqlSession(const Project& project, std::function<void(Sink&)> write, const SqlOptions& options = {});
    SqlSession(SqlSession&& other) noexcept;
    SqlSession& operator=(SqlSession&& other) noexcept;
    ~SqlSession();

    /// The documents and the files of their schema.
    [[nodiscard]] std::vector<std::filesystem::path> inputs() const;

    /// Reads the document only if the query can name what a wildcard lets in.
    SqlTranslation translate(const SqlText& query, const Monitor& monitor = {});
    /// Throws a Failure with Outcome::Stopped at values that the query cannot take, unless they are allowed.
    SqlResult run(const SqlText& query, const Monitor& monitor = {});
    /// Makes the first rows of a tableau the result, and returns how many. With one node it is the part of HICT under
    /// that; with a reference and an element it is their LICT. A wide one lacks its deepest columns.
    std::size_t browse(const std::vector<SchemaRoute>& tableau, std::size_t mostRows, const Monitor& monitor = {});
    /// Writes the first document again from its HICT alone. That has its elements, attributes and values with the
    /// schema's defaults, but no comments, no prefixes and no layout.
    void reconstruct(Sink& sink, const Monitor& monitor = {});

    // These speak of the last result.

    /// Rows in the format, or XML for SQL-X.
    void write(Sink& sink, RowFormat format = RowFormat::Csv, const Monitor& monitor = {});
    Rows rows(std::size_t first, std::size_t count, const Monitor& monitor = {});
    Rows rowsOfStep(std::size_t step, std::size_t first, std::size_t count, const Monitor& monitor = {});
    /// For each column, up to `most` of the nodes that a row of a flat result was made from. A union has none.
    std::vector<SourceNode> nodesBehind(std::size_t row, std::size_t most, const Monitor& monitor = {});

private:
    class State;
    std::unique_ptr<State> m_state;
};

} // namespace espalier
