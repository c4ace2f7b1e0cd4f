#pragma once

#include "project/explain.h"
#include "support/scratch.h"

namespace espalier::test {

/// Compiles projects to XQuery, and runs them all in one start of Java.
class QueryBatch {
public:
    void add(const Project& project, Solver solver);
    /// For each query its result on "Saxon" or "BaseX", or "error", the code and the message.
    [[nodiscard]] std::vector<std::string> runOn(const QString& processor) const;

private:
    Scratch m_files;
    std::string m_jobs;
    std::size_t m_count = 0;
};

} // namespace espalier::test
