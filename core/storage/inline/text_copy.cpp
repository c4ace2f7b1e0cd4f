#include "storage/inline/text_copy.h"

namespace espalier::storage {

sql::CreateTable copiesTable()
{
    return {"espalier_copies", {{"element", sql::ColumnType::Key}, {"checksum", sql::ColumnType::Id}}};
}

std::int64_t checksumOf(std::string_view text)
{
    // FNV-1a, which unlike std::hash is the same in every version.
    std::uint64_t hash = 0xCBF29CE484222325U;
    for (const char c : text)
        hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3U;
    return static_cast<std::int64_t>(hash);
}

bool refit(std::vector<std::string>& pieces, std::string_view wanted)
{
    std::size_t first = 0;
    std::size_t last = pieces.size() - 1;
    for (; first < last && wanted.starts_with(pieces[first] + pieces[first + 1]); first += 2)
        wanted.remove_prefix(pieces[first].size() + pieces[first + 1].size());
    for (; first < last && wanted.ends_with(pieces[last - 1] + pieces[last]); last -= 2)
        wanted.remove_suffix(pieces[last - 1].size() + pieces[last].size());
    for (; first < last; first += 2) {
        const std::size_t child = wanted.find(pieces[first + 1]);
        if (child == std::string_view::npos || child != wanted.rfind(pieces[first + 1]))
            return false;
        pieces[first] = wanted.substr(0, child);
        wanted.remove_prefix(child + pieces[first + 1].size());
    }
    pieces[last] = wanted;
    return true;
}

} // namespace espalier::storage
