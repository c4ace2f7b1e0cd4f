#pragma once

#include "base/finding.h"
#include "base/output.h"
#include "project/project.h"
#include <map>

namespace espalier {

struct ReadingOptions {
    /// Whether to warn of what does not fit the schema and skip it, rather than fail.
    bool lenient = false;
    bool readExternalEntities = false;

    bool operator==(const ReadingOptions&) const = default;
};

/// How a solution is found. The last four search the kinds of the target schema; docs/synthesis.md compares them.
enum class Solver { Auto, Chase, BruteForce, Branching, Kernel, SourceKinds };

struct RunOptions {
    /// Replaces the project's document. "-" is standard input.
    std::optional<std::filesystem::path> input;
    ReadingOptions reading;
    Solver solver = Solver::Auto;
    /// A libpq URL. If there is one, run(), answer() and answerTree() work on that PostgreSQL server, in a new schema.
    std::string database;
    /// Whether that schema stays. The monitor then gets a note with its name.
    bool keepDatabase = false;
    /// Unless 0, only a sample of the document is read: under each element, at most this many children of one name.
    std::size_t sampleSize = 0;
    /// The findings that are meant, besides those of the project's `allow` lines.
    std::vector<Allowance> allowed;
    /// Whether a finding that would only warn stops the run too.
    bool isStrict = false;
    /// The value of each `param`, by its name without the $. One with a default may be left out.
    std::map<std::string, std::string> parameters;
    /// Replaces the documents of further sources, by their names without the $.
    std::map<std::string, std::filesystem::path> sources;
    /// The name that the result will have. Its extension can choose another format than the target's own: XML for any
    /// target, CSV or xlsx for one of rows, and JSON or JSON Lines for one of items.
    std::filesystem::path resultName;
    /// Whether a result in CSV keeps the cells that a spreadsheet would run.
    bool isExact = false;
};

struct RunSummary {
    std::vector<std::size_t> firings; ///< For each rule.
    std::size_t elements = 0;
    std::size_t nulls = 0; ///< Distinct ones.
    bool isSample = false; ///< Whether RunOptions::sampleSize left anything out.
    /// Those that are not allowed. Only a Session gives a solution with one that stops a run.
    std::vector<Finding> findings;
};

struct Cell {
    enum class Kind { Constant, Missing, Node, Null };

    Kind kind = Kind::Constant;
    std::string text;
    std::shared_ptr<const Text> words; ///< Where the text is a phrase, such as "line 208": the same for translating.

    static Cell inWords(Kind kind, const Text& words) { return {kind, words.str(), std::make_shared<Text>(words)}; }
};

struct Rows {
    std::vector<std::string> columns;
    std::vector<std::vector<Cell>> rows;
};

/// Writes the solution in the format of the target. After a Failure the sink may hold part of one, so give it an
/// Output, and commit that.
RunSummary run(const Project& project, Sink& sink, const RunOptions& options = {}, const Monitor& monitor = {});

/// Writes a solution that a Session gave as XML as run() would.
void writeSolution(const Project& project, std::string_view xml, Sink& sink, const RunOptions& options = {},
                   const Monitor& monitor = {});

/// The certain answers to a `select` query, sorted. The monitor gets a note if some may be absent.
Rows answer(const Project& project, std::string_view query, const RunOptions& options = {},
            const Monitor& monitor = {});

/// Writes the answer to a `build` query as XML, with its nulls. The sink is used as by run().
void answerTree(const Project& project, std::string_view query, Sink& sink, const RunOptions& options = {},
                const Monitor& monitor = {});

} // namespace espalier
