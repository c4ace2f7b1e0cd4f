#pragma once

#include <concepts>
#include <cstddef>
#include <exception>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace espalier {

/// A sentence kept as an English template with %1 to %9 and its arguments, so that a front end can translate it.
struct Text {
    std::string pattern;
    std::vector<std::string> arguments;

    [[nodiscard]] bool empty() const { return pattern.empty(); }
    [[nodiscard]] std::string str() const;
};

namespace detail {
inline std::string argument(std::string_view value)
{
    return std::string(value);
}
std::string argument(std::integral auto value)
{
    return std::to_string(value);
}
} // namespace detail

template <typename... Arguments>
Text text(std::string_view pattern, const Arguments&... arguments)
{
    return {std::string(pattern), {detail::argument(arguments)...}};
}

/// Where something stands in a file that is not XML, in that file's own terms. All lines may share one.
struct FilePlace {
    std::string file;          ///< Set where a reader goes through several.
    Text words;                ///< "column Name", "sheet Orders, cell B"
    bool endsWithLine = false; ///< Whether the number of the line completes the words.
};

/// A stretch of a file. Lines and columns count from 1, and 0 means unknown. Offsets count bytes of UTF-8.
struct Span {
    std::string file;
    int line = 0;
    int column = 0;
    std::size_t offset = 0;
    std::size_t length = 0;
    std::shared_ptr<const FilePlace> place;
};

enum class Severity { Error, Warning, Note };

/// Another place that helps to explain a diagnostic.
struct Remark {
    Span where;
    Text what;
};

struct Diagnostic {
    Severity severity = Severity::Error;
    std::string code; ///< Stable, for programs: "unknown-element".
    Span where;
    Text what;
    Text remedy;
    std::vector<Remark> remarks;
    std::optional<std::string> replacement; ///< Text that mends the problem when put in place of `where`.
};

using Diagnostics = std::vector<Diagnostic>;

Diagnostic error(std::string_view code, Span where, Text what, Text remedy = {});
Diagnostic warning(std::string_view code, Span where, Text what, Text remedy = {});
Diagnostic note(std::string_view code, Span where, Text what, Text remedy = {});

bool hasErrors(const Diagnostics& diagnostics);

/// The line of a file, or of the one that the place names.
Span spanAt(std::string file, int line, std::shared_ptr<const FilePlace> place);

/// "file:line:column" or "file:line (place)", without the parts that are unknown.
std::string describe(const Span& span);
/// "file:line:column: error: what; remedy", then a line for each remark.
std::string describe(const Diagnostic& diagnostic);

/// Why an operation gave no result. The values are the exit codes of the command line.
enum class Outcome { BadInput = 1, NoSolution = 3, LimitPassed = 4, Stopped = 5 };

class Failure : public std::exception {
public:
    explicit Failure(Diagnostic diagnostic, Outcome outcome = Outcome::BadInput);
    explicit Failure(Diagnostics diagnostics, Outcome outcome = Outcome::BadInput);

    [[nodiscard]] Outcome outcome() const { return m_outcome; }
    [[nodiscard]] const Diagnostics& diagnostics() const { return m_diagnostics; }
    [[nodiscard]] const char* what() const noexcept override { return m_summary.c_str(); }

private:
    Diagnostics m_diagnostics;
    Outcome m_outcome;
    std::string m_summary;
};

} // namespace espalier
