#include "storage/inline/markup.h"

#include <algorithm>
#include <array>

namespace espalier::storage {
namespace {

using sql::ColumnType;

namespace markup_column {
enum : std::size_t { Position, Element, After, Kind, Value, Name, Namespace, Width };
}

sql::CreateTable markupTable()
{
    return {"espalier_markup",
            {{"position", ColumnType::Key},
             {"element", ColumnType::Id},
             {"follows", ColumnType::Id},
             {"kind", ColumnType::Text},
             {"value", ColumnType::Text},
             {"name", ColumnType::Text},
             {"namespace", ColumnType::Text}}};
}

/// In the order of Markup::Kind.
constexpr std::array<std::string_view, 8> kindNames{"prefix", "namespace", "attribute",   "default",
                                                    "text",   "comment",   "instruction", "doctype"};

sql::Value toValue(const std::optional<std::string_view>& text)
{
    return text ? sql::Value(std::string(*text)) : sql::Value();
}

} // namespace

MarkupWriter::MarkupWriter(sql::Database& database) : m_rows(database, markupTable()), m_row(markup_column::Width)
{
    database.execute(markupTable());
}

void MarkupWriter::add(const Markup& markup)
{
    m_row[markup_column::Element] = markup.element;
    m_row[markup_column::After] = markup.after;
    m_row[markup_column::Kind] = toValue(kindNames.at(static_cast<std::size_t>(markup.kind)));
    m_row[markup_column::Value] = toValue(markup.value);
    m_row[markup_column::Name] = toValue(markup.name);
    m_row[markup_column::Namespace] = toValue(markup.uri);
    m_rows.add(m_row);
}

MarkupReader::MarkupReader(StoredFile& file)
    : m_file(file), m_cursor(file.scan(markupTable().table, columnNames(markupTable())))
{
    advance();
}

void MarkupReader::advance()
{
    m_current.reset();
    if (!m_cursor.step())
        return;
    const auto* kind = std::ranges::find(kindNames, m_cursor.text(markup_column::Kind));
    if (kind == kindNames.end())
        m_file.refuseAsDamaged(
            text("row %1 of espalier_markup makes no sense", m_cursor.integer(markup_column::Position)));
    m_current = {static_cast<Markup::Kind>(kind - kindNames.begin()),
                 m_cursor.integer(markup_column::Element),
                 m_cursor.integer(markup_column::After),
                 m_cursor.optionalText(markup_column::Value),
                 m_cursor.optionalText(markup_column::Name),
                 m_cursor.optionalText(markup_column::Namespace)};
}

} // namespace espalier::storage
