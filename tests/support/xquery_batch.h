#pragma once

#include "support/scratch.h"

namespace espalier::test {

/// Runs many queries in one start of Java, which is slow to start.
class XQueryBatch {
public:
    void add(std::string_view query, std::string_view document);
    void addOnFile(std::string_view query, const std::filesystem::path& document);
    /// For each query its result on "Saxon" or "BaseX", or for each stylesheet with "XSLT". Or else "error", the code
    /// and the message.
    [[nodiscard]] std::vector<std::string> runOn(const QString& processor) const;

private:
    Scratch m_files;
    std::string m_jobs;
    std::size_t m_count = 0;
};

} // namespace espalier::test
