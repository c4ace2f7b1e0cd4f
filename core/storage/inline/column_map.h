#pragma once

#include "storage/projection.h"
#include "storage/stored_file.h"
#include "xml/events.h"

/// The table espalier_columns says what each column of the inline tables holds. Publishing goes by it alone, so a file
/// stays readable when InlineLayout comes to lay its schema out differently.
namespace espalier::storage {

void writeColumnMap(const Projection& projection, sql::Database& database);

/// A member as the map gives it. Its columns are positions in MappedTable::columns.
struct MappedMember {
    struct Attribute {
        xml::Name name;
        std::size_t column = 0;
    };

    xml::Name name;
    std::size_t nodeColumn = 0;
    /// The column with the number of the element above.
    std::size_t parentColumn = 0;
    std::optional<std::size_t> textColumn;
    /// Not NULL if the element was there when the document was stored.
    std::optional<std::size_t> lastColumn;
    /// Where the rows have several names.
    std::optional<std::size_t> tagColumn;
    std::optional<std::size_t> namespaceColumn;
    std::vector<Attribute> attributes;

    [[nodiscard]] bool hasAttribute(const xml::NameView& wanted) const
    {
        return std::ranges::any_of(attributes, [&](const Attribute& each) {
            return each.name.local == wanted.local && each.name.uri == wanted.uri;
        });
    }
};

struct MappedTable {
    std::string name;
    std::vector<std::string> columns;  ///< Those that publishing reads. The first is the key.
    std::vector<MappedMember> members; ///< The first is the rows' own.
};

std::vector<MappedTable> readColumnMap(StoredFile& file);

} // namespace espalier::storage
