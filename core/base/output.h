#pragma once

#include "base/handle.h"

#include <cstdio>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace espalier {

/// Takes the bytes of a result.
class Sink {
public:
    virtual ~Sink() = default;
    virtual void write(std::string_view bytes) = 0;
};

class StringSink : public Sink {
public:
    void write(std::string_view bytes) override { m_content += bytes; }
    [[nodiscard]] const std::string& content() const { return m_content; }

private:
    std::string m_content;
};

class DiscardingSink : public Sink {
public:
    void write(std::string_view /*bytes*/) override {}
};

/// A hidden file beside `destination` that takes its place in one step, or disappears.
class Replacement {
public:
    explicit Replacement(const std::filesystem::path& destination);
    Replacement(const Replacement&) = delete;
    Replacement& operator=(const Replacement&) = delete;
    ~Replacement();

    [[nodiscard]] const std::filesystem::path& path() const { return m_temporary; }
    void commit();

private:
    std::string m_name;
    std::filesystem::path m_destination;
    std::filesystem::path m_temporary;
};

/// A result for a file, or for standard output if the path is "-". Nothing arrives there before commit(), so a
/// reader never sees part of a result, and a failure leaves an existing file as it was.
class Output : public Sink {
public:
    explicit Output(const std::filesystem::path& destination);

    void write(std::string_view bytes) override;
    void commit();

private:
    static void close(std::FILE* file);
    void put(std::string_view bytes, std::FILE* file) const;
    void copyToStream();
    void startSaving(std::size_t addedBytes);

    std::filesystem::path m_destination;
    std::optional<Replacement> m_replacement; ///< Absent for a pipe or a device, which cannot be replaced.
    std::string m_held;
    std::size_t m_unsavedBytes = 0;
    Handle<std::FILE, close> m_file;
};

/// Throws a Failure if `destination` is one of the `inputs`, under any name. Among those, "-" is standard input.
void refuseToOverwrite(const std::filesystem::path& destination, const std::vector<std::filesystem::path>& inputs);

void writeFile(const std::filesystem::path& destination, std::string_view content);

} // namespace espalier
