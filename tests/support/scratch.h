#pragma once

#include "base/diagnostic.h"

#include <QTemporaryDir>

#include <filesystem>
#include <functional>

namespace espalier::test {

/// A folder for one test's files.
class Scratch {
public:
    [[nodiscard]] std::filesystem::path path(std::string_view name) const;
    /// Makes any folders that the name needs, and returns the file's path.
    std::filesystem::path write(std::string_view name, std::string_view content) const;
    [[nodiscard]] std::string read(std::string_view name) const;

private:
    QTemporaryDir m_folder;
};

/// "exit 1: " and the messages if the action throws a Failure, else "no failure".
std::string failureOf(const std::function<void()>& action);

} // namespace espalier::test

/// Verifies that the text holds the part, and shows the text if not.
#define VERIFY_CONTAINS(text, part)                                                                                    \
    do {                                                                                                               \
        const auto whole = std::string(text);                                                                          \
        QVERIFY2(whole.find(part) != std::string::npos, whole.c_str());                                                \
    } while (false)
