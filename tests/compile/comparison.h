#pragma once

#include "project/project.h"
#include "support/xquery_batch.h"

namespace espalier::test {

/// Collects projects, and then compares the engine's solution of each with what its XQuery and its XSLT give.
class Comparison {
public:
    struct Tally {
        std::size_t solved = 0;
        std::size_t unsolved = 0;
        std::size_t grouped = 0; ///< Those that need no chase. They are run with it too.
        std::size_t drafted = 0; ///< Those whose stylesheet needs no translation of their query. They get both.
    };

    /// The project must have no errors. `story` is shown if the results differ. Returns the engine's outcome, as
    /// listing() gives it.
    std::string add(const Project& project, const std::string& story);
    /// Runs all queries on "Saxon" or "BaseX", or with "XSLT" all stylesheets. The result is empty if all agree with
    /// the engine.
    [[nodiscard]] std::string differencesOn(const QString& processor) const;
    [[nodiscard]] const Tally& tally() const { return m_tally; }

private:
    struct Job {
        std::string story;
        std::string expected;
    };

    void addStylesheets(const Project& project, const Job& job);

    XQueryBatch m_batch;
    std::vector<Job> m_jobs;
    XQueryBatch m_stylesheets;
    std::vector<Job> m_stylesheetJobs;
    Tally m_tally;
};

} // namespace espalier::test
