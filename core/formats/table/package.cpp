#include "formats/table/package.h"

#include "base/stated_limits.h"
#include "xml/reader.h"

#include <charconv>
#include <zip.h>

namespace espalier::formats {
namespace {

class PartHandler : public xml::Handler {
public:
    explicit PartHandler(const Package::Visitor& visitor) : m_visitor(visitor) {}

    void startElement(const xml::StartTag& tag) override
    {
        m_open.emplace_back(tag.name.local);
        m_text.clear();
        m_visitor.onStart({tag});
    }

    void endElement() override
    {
        if (m_visitor.onEnd)
            m_visitor.onEnd(m_open.back(), m_text);
        m_open.pop_back();
        m_text.clear();
    }

    void characters(std::string_view text) override { m_text += text; }

private:
    const Package::Visitor& m_visitor;
    std::vector<std::string> m_open;
    std::string m_text;
};

} // namespace

std::string_view Package::Tag::operator[](std::string_view attribute) const
{
    const auto found =
        std::ranges::find(tag.attributes, attribute, [](const xml::Attribute& each) { return each.name.local; });
    return found == tag.attributes.end() ? std::string_view() : found->value;
}

int Package::Tag::number(std::string_view attribute) const
{
    const std::string_view digits = (*this)[attribute];
    int value = 0;
    std::from_chars(digits.begin(), digits.end(), value);
    return value;
}

Package::Package(const std::filesystem::path& file, const Monitor& monitor)
    : m_file(file), m_monitor(monitor), m_archive(zip_open(m_file.path().c_str(), ZIP_RDONLY, nullptr))
{
    if (!m_archive)
        refuse("no zip archive");
}

void Package::close(zip* archive)
{
    zip_discard(archive);
}

void Package::refuse(std::string_view reason) const
{
    throw Failure(error("bad-workbook", {name()}, text("this is no workbook that can be read (%1)", reason),
                        text("save it as .xlsx and without a password; the older .xls is not read")));
}

const std::filesystem::path& Package::unpacked(const std::string& part)
{
    if (const auto known = m_parts.find(part); known != m_parts.end())
        return known->second;
    zip_stat_t status{};
    const Handle<zip_file_t, zip_fclose> entry(zip_fopen(m_archive.get(), part.c_str(), ZIP_FL_NOCASE));
    if (!entry || zip_stat(m_archive.get(), part.c_str(), ZIP_FL_NOCASE, &status) != 0)
        refuse(part + ": " + zip_strerror(m_archive.get()));
    limits::workbookSize.enforce(m_size + status.size, {name()});
    const std::filesystem::path path = m_folder.path() / std::to_string(m_parts.size());
    std::ofstream copy(path, std::ios::binary);
    std::string buffer(1U << 16U, '\0');
    while (const zip_int64_t size = zip_fread(entry.get(), buffer.data(), buffer.size())) {
        if (size < 0 || !copy.write(buffer.data(), size))
            refuse(part + ": " + zip_file_strerror(entry.get()));
        m_monitor.throwIfStopped();
        limits::workbookSize.enforce(m_size += static_cast<std::uint64_t>(size), {name()});
    }
    return m_parts[part] = path;
}

void Package::read(const std::string& part, const Visitor& visitor)
{
    const std::filesystem::path& path = unpacked(part);
    PartHandler handler(visitor);
    try {
        xml::read(path, handler, {}, m_monitor);
    } catch (const Failure& failure) {
        if (const Diagnostic& first = failure.diagnostics().front(); first.where.file == path.string())
            refuse(part + ": " + first.what.str());
        throw;
    }
}

std::map<std::string, std::string, std::less<>> Package::relationsOf(const std::string& part)
{
    const std::filesystem::path own = part;
    std::map<std::string, std::string, std::less<>> parts;
    read((own.parent_path() / "_rels" / own.filename()).string() + ".rels", {[&](const Tag& tag) {
             const std::string target = (own.parent_path() / tag["Target"]).lexically_normal().relative_path();
             parts.emplace(tag["Id"], target);
             parts.emplace(std::filesystem::path(tag["Type"]).filename(), target);
         }});
    return parts;
}

} // namespace espalier::formats
