#pragma once

#include "base/cleanup.h"
#include "base/descriptor.h"

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

namespace espalier {

class Failure;

/// Takes the bytes of a result.
class Sink {
public:
    virtual ~Sink() = default;
    virtual void write(std::string_view bytes) = 0;
};

/// One that shows nothing until it is asked to, and can take back what it was given. A run may write to it from
/// another thread, and is faster for it.
class RewindableSink : public Sink {
public:
    [[nodiscard]] virtual std::size_t size() const = 0;
    /// Keeps so many bytes.
    virtual void rewind(std::size_t size) = 0;
};

class StringSink : public RewindableSink {
public:
    void write(std::string_view bytes) override { m_content += bytes; }
    [[nodiscard]] std::size_t size() const override { return m_content.size(); }
    void rewind(std::size_t size) override { m_content.resize(size); }
    [[nodiscard]] const std::string& content() const { return m_content; }

private:
    std::string m_content;
};

class DiscardingSink : public RewindableSink {
public:
    void write(std::string_view /*bytes*/) override {}
    [[nodiscard]] std::size_t size() const override { return 0; }
    void rewind(std::size_t /*size*/) override {}
};

/// A hidden file beside `destination` that takes its place, or disappears. A symbolic link is followed, and an existing
/// file keeps its owner, group, permissions, extended attributes and hard links.
class Replacement {
public:
    enum class Content {
        Result, ///< It is refused for a file that a ReadLog has.
        Edit,   ///< A new version of what was read.
    };

    explicit Replacement(const std::filesystem::path& destination, Content content = Content::Result);

    [[nodiscard]] const std::filesystem::path& path() const { return m_temporary; }
    void append(std::string_view bytes);
    void truncate(std::size_t size);
    void commit();

private:
    friend class OutputGroup;

    /// Lets the disk work ahead of commit(). Errors show there.
    void startSaving();
    // The steps of commit(), in their order.
    void save();
    void install();
    void saveFolder() const;

    void requireLeaveToReplace() const;
    /// Whether the hidden file could be made to differ from the destination in nothing but its content.
    [[nodiscard]] bool passesForDestination() const;
    void overwriteDestination() const;

    std::string m_name;
    Content m_content;
    std::filesystem::path m_destination;
    std::filesystem::path m_temporary;
    Descriptor m_file;
    std::size_t m_unsavedBytes = 0;
    bool m_canBeRenamed = false;
    Cleanup m_removal;
};

/// A result for a file, or for standard output if the path is "-". Nothing arrives there before commit(), so a
/// reader never sees part of a result, and a failure leaves an existing file as it was.
class Output : public RewindableSink {
public:
    explicit Output(const std::filesystem::path& destination);

    void write(std::string_view bytes) override;
    [[nodiscard]] std::size_t size() const override { return m_setAside + m_held.size(); }
    void rewind(std::size_t size) override;
    void commit();

private:
    friend class OutputGroup;

    void setAside(std::string_view bytes);
    void copyToStream() const;

    std::filesystem::path m_destination;
    std::optional<int> m_descriptor;          ///< The one that a path such as /dev/stdout stands for.
    std::optional<Replacement> m_replacement; ///< Absent for a descriptor, a pipe or a device.
    Descriptor m_overflow;                    ///< For those, the start of a result that is too large for memory.
    std::size_t m_setAside = 0;               ///< The bytes in either.
    std::string m_held;                       ///< The end of the result.
};

/// Commits many results as safely as one by one, but waits for the disk far less often.
class OutputGroup {
public:
    using OnFailure = std::function<void(const Failure&)>;

    /// The result must be complete. It is committed by a later add() or by commit(), or else dropped.
    void add(std::unique_ptr<Output> output, OnFailure onFailure);
    void commit();

private:
    std::vector<std::pair<std::unique_ptr<Output>, OnFailure>> m_waiting;
};

/// Throws a Failure if `destination` is in a ReadLog, or is one of the `inputs`, which may not have been read yet.
/// Among those, "-" is standard input.
void refuseToOverwrite(const std::filesystem::path& destination, const std::vector<std::filesystem::path>& inputs);

/// Writes a result.
void writeFile(const std::filesystem::path& destination, std::string_view content);
/// Writes a new version of a file that the user edits.
void saveFile(const std::filesystem::path& destination, std::string_view content);

} // namespace espalier
