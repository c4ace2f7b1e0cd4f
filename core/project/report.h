#pragma once

#include "project/run.h"

namespace espalier {

/// What a run did with its source.
struct RunReport {
    struct Rule {
        std::string name;
        int line = 0; ///< In the project.
        std::size_t firings = 0;
    };
    /// The attributes at one path, or the elements there that have text of their own.
    struct Values {
        std::string path;
        std::size_t count = 0;
        std::size_t unread = 0;
        std::vector<int> lines; ///< Of the first few that are unread.
    };

    std::string project;
    std::string document;
    std::map<std::string, std::string> parameters;
    /// Why no solution was written: a finding stopped the run, there is none, or a limit was passed.
    std::optional<Failure> failure;
    std::vector<Rule> rules;
    /// Those that are not allowed. A run without a solution has not looked for any.
    std::vector<Finding> findings;
    Diagnostics notes;          ///< The other warnings and notes of the run.
    std::vector<Values> values; ///< In the order of their paths' first occurrence.
    /// False if a limit or an error kept the rules from being matched. Then firings and values are not known.
    bool hasCounts = true;
};

/// Does what run() does, and then reads the source again to see what the rules took of it. It throws only for
/// Outcome::BadInput. If the report has a failure, the sink may hold part of a solution.
RunReport runWithReport(const Project& project, Sink& sink, const RunOptions& options = {},
                        const Monitor& monitor = {});

/// RunReport::values, without a run.
std::vector<RunReport::Values> valuesOfSource(const Project& project, const RunOptions& options = {},
                                              const Monitor& monitor = {});

enum class ReportFormat { Json, Html };

/// The HTML is one page that needs no other file.
void printReport(const RunReport& report, Sink& sink, ReportFormat format);

} // namespace espalier
