#pragma once

#include "base/handle.h"
#include "formats/local_file.h"
#include "xml/events.h"

struct zip;

namespace espalier::formats {

/// The zip archive of a workbook, whose parts are XML.
class Package {
public:
    /// The local name of an element, and a way to get at the value of each of its attributes by theirs.
    struct Tag {
        const xml::StartTag& tag;

        [[nodiscard]] bool is(std::string_view name) const { return tag.name.local == name; }
        [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
        [[nodiscard]] int number(std::string_view attribute) const;
    };

    struct Visitor {
        std::function<void(const Tag&)> onStart;
        /// With the element's name, and the text since its last tag.
        std::function<void(std::string_view, std::string&)> onEnd;
    };

    /// The monitor must outlive it.
    Package(const std::filesystem::path& file, const Monitor& monitor);

    [[nodiscard]] const std::string& name() const { return m_file.name(); }
    void read(const std::string& part, const Visitor& visitor);
    /// The parts that one refers to, each by its id and by the last word of its type.
    std::map<std::string, std::string, std::less<>> relationsOf(const std::string& part);

private:
    static void close(zip* archive);
    [[noreturn]] void refuse(std::string_view reason) const;
    const std::filesystem::path& unpacked(const std::string& part);

    LocalFile m_file;
    const Monitor& m_monitor;
    Handle<zip, close> m_archive;
    TemporaryFolder m_folder;
    std::map<std::string, std::filesystem::path> m_parts;
    std::uint64_t m_size = 0;
};

} // namespace espalier::formats
