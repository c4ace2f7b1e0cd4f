#include "formats/table/table_format.h"

#include "base/stated_limits.h"
#include "formats/names.h"
#include "formats/schema_builder.h"
#include "formats/table/csv.h"
#include "formats/table/workbook.h"
#include "schema/violations.h"

#include <algorithm>

namespace espalier::formats {
namespace {

struct TableLayout {
    Kind kind = Kind::Xml;
    xml::Name root;
    xml::Name row;
    std::string columnUri;
    Columns columns;
    CsvStyle style;
    std::string sheet;
};

class RowCollector : public xml::Handler {
public:
    RowCollector(const Columns& columns, std::unique_ptr<RowWriter> writer)
        : m_writer(std::move(writer)), m_cells(columns.size())
    {
        for (const Column& column : columns)
            m_positions.emplace(column.name, m_positions.size());
    }

    void startElement(const xml::StartTag& tag) override
    {
        if (++m_depth == depthOfCells)
            m_cell = &m_cells[m_positions.find(tag.name.local)->second];
    }

    void characters(std::string_view text) override
    {
        if (m_depth == depthOfCells)
            *m_cell += text;
    }

    void endElement() override
    {
        if (m_depth-- != depthOfCells - 1)
            return;
        m_writer->add(m_cells);
        std::ranges::for_each(m_cells, &std::string::clear);
    }

    void endDocument() override { m_writer->finish(); }

private:
    static constexpr int depthOfCells = 3;

    std::unique_ptr<RowWriter> m_writer;
    std::unordered_map<std::string, std::size_t, StringHash, std::equal_to<>> m_positions;
    std::vector<std::string> m_cells;
    std::string* m_cell = nullptr;
    int m_depth = 0;
};

class TableFormat : public Format {
public:
    TableFormat(TableLayout layout, Settings settings) : m_layout(std::move(layout)), m_settings(std::move(settings)) {}

    [[nodiscard]] const Columns& columns() const { return m_layout.columns; }
    [[nodiscard]] Kind kind() const override { return m_layout.kind; }
    [[nodiscard]] bool takes(Kind other) const override
    {
        return other == Kind::Xml || (isTable(other) && !columns().empty());
    }

    [[nodiscard]] std::unique_ptr<xml::Handler> writer(Sink& sink, const Writing& writing,
                                                       const Monitor& monitor) const override
    {
        return std::make_unique<RowCollector>(
            columns(), writing.kind == Kind::Csv ? csvWriter(sink, columns(), m_layout.style, writing, monitor)
                                                 : workbookWriter(sink, columns(), m_layout.sheet, writing.where));
    }

private:
    struct Field {
        std::size_t position = 0;
        xml::NameView name;
        PlacePtr place;
    };

    /// In the order of the schema.
    std::vector<Field> fieldsUnder(const Header& header, const TableFile& table, const xml::ReadOptions& options,
                                   const Monitor& monitor) const
    {
        const Span where = spanAt(table.name(), header.line(), table.placeOf(header.reading, {}, {}));
        const std::vector<std::optional<std::size_t>> positions = positionsOf(columns(), header.labels());
        std::vector<Field> fields;
        std::vector<std::string> missing;
        for (std::size_t i = 0; i < positions.size(); ++i) {
            const Column& column = columns()[i];
            if (positions[i])
                fields.push_back({*positions[i],
                                  {{}, column.name, m_layout.columnUri, static_cast<xml::NameNumber>(i + 3)},
                                  table.placeOf(header.reading, positions[i], trimmed(column.label))});
            else if (!column.mayBeAbsent)
                missing.push_back(inQuotes(column.label));
        }
        std::vector<std::string> further;
        for (std::size_t i = 0; i < header.labels().size(); ++i) {
            if (!isBlank(header.labels()[i]) && std::ranges::count(positions, i) == 0)
                further.push_back(inQuotes(header.labels()[i]));
        }
        if (!missing.empty()) {
            schema::Violations(options.lenient, monitor)
                .report(where, text("the header lacks the columns %1", listed(missing)),
                        further.empty() ? text("add them, or go on without them with --lenient")
                                        : text("it has %1; rename those, or go on with --lenient", listed(further)));
        }
        if (!further.empty())
            passOver(where, text("the source has no columns %1", listed(further)), m_settings, options, monitor);
        return fields;
    }

    void readAs(Kind kind, const std::filesystem::path& file, xml::Handler& handler, const xml::ReadOptions& options,
                const Monitor& monitor) const override
    {
        const std::unique_ptr<TableFile> table = openTable(kind, file, m_settings, monitor);
        const Header header = headerWith(columns(), *table, m_settings);
        const std::vector<Field> fields = fieldsUnder(header, *table, options, monitor);
        const PlacePtr rowPlace = table->placeOf(header.reading, {}, {});
        const std::size_t width =
            std::max(columnsUnder(header).size(),
                     fields.empty() ? 0 : std::ranges::max(fields, {}, &Field::position).position + 1);
        schema::Violations violations(options.lenient, monitor);
        Events events(table->name(), handler);
        events.open({{}, m_layout.root.local, m_layout.root.uri, 1});
        table->forEachRow(header.reading, [&](const TableRow& row) {
            if (row.line <= header.line())
                return true;
            events.moveTo(row.line, rowPlace);
            if (row.cells.size() > width && !std::ranges::all_of(std::span(row.cells).subspan(width), isBlank)) {
                violations.report(
                    events.where(), text("this row has %1 cells, and the header has %2", row.cells.size(), width),
                    kind == Kind::Csv
                        ? text("put a cell that holds the separator between quotes, or skip the row with --lenient")
                        : text("give the column a label, or skip the row with --lenient"));
                return true;
            }
            events.open({{}, m_layout.row.local, m_layout.row.uri, 2});
            for (const Field& field : fields) {
                if (field.position >= row.cells.size() || row.cells[field.position].empty())
                    continue;
                events.moveTo(row.line, field.place);
                events.writeLeaf(field.name, row.cells[field.position]);
            }
            events.moveTo(row.line, rowPlace);
            events.close();
            return true;
        });
        violations.summarise(table->name());
        events.finish();
    }

    TableLayout m_layout;
    Settings m_settings;
};

CellType cellTypeOf(const schema::SimpleType& type)
{
    static const std::map<std::string_view, CellType> types{
        {"decimal", CellType::Number}, {"double", CellType::Number},     {"float", CellType::Number},
        {"date", CellType::Date},      {"dateTime", CellType::DateTime}, {"boolean", CellType::Boolean}};
    const auto found = types.find(type.primitive);
    return found == types.end() ? CellType::Text : found->second;
}

bool isBare(const schema::Type& type, schema::Content content)
{
    return type.content == content && type.attributes.empty() && !type.otherAttributes && type.derived.empty() &&
           std::ranges::none_of(type.model.slots, [](const schema::Slot& slot) { return slot.wildcard.has_value(); });
}

TableLayout layoutOfXmlSchema(const schema::Schema& schema)
{
    const std::vector<schema::ElementId> roots = schema.rootCandidates();
    if (roots.size() != 1)
        return {};
    const schema::Type& list = schema.typeOf(roots.front());
    if (!isBare(list, schema::Content::Elements) || list.model.slots.size() != 1)
        return {};
    const schema::Type& row = schema.typeOf(list.model.slots.front().element);
    if (!isBare(row, schema::Content::Elements) || row.model.slots.empty())
        return {};
    TableLayout layout{Kind::Xml, schema.elements[roots.front()].name, list.model.slots.front().name,
                       row.model.slots.front().name.uri};
    const std::vector<schema::Occurs> occurs = row.model.occurrences();
    for (const schema::Slot& slot : row.model.slots) {
        const schema::Type& cell = schema.typeOf(slot.element);
        const schema::Occurs own = occurs[layout.columns.size()];
        if (!isBare(cell, schema::Content::Text) || own.max > 1 || slot.name.uri != layout.columnUri)
            return {};
        layout.columns.push_back({slot.name.local, slot.name.local, cellTypeOf(*cell.value), own.min == 0});
    }
    return layout;
}

/// A column that only some samples have may be absent.
void addColumns(const Header& header, bool isFirst, Columns& all)
{
    const Columns own = columnsUnder(header);
    if (isFirst) {
        all = own;
        return;
    }
    const std::vector<std::optional<std::size_t>> positions = positionsOf(all, header.labels());
    StringSet taken;
    for (std::size_t i = 0; i < positions.size(); ++i) {
        all[i].mayBeAbsent = all[i].mayBeAbsent || !positions[i];
        taken.insert(all[i].name);
    }
    for (std::size_t i = 0; i < own.size(); ++i) {
        if (std::ranges::count(positions, i) == 0)
            all.push_back({own[i].label, uniqueNameFor(own[i].name, taken), own[i].type, true});
    }
}

} // namespace

std::unique_ptr<TableFile> openTable(Kind kind, const std::filesystem::path& file, const Settings& settings,
                                     const Monitor& monitor)
{
    return kind == Kind::Csv ? openCsv(file, settings, monitor) : openWorkbook(file, settings, monitor);
}

schema::Schema schemaOfTables(const std::vector<std::filesystem::path>& samples, const Settings& settings,
                              const Monitor& monitor)
{
    TableLayout layout{kindOf(samples.front()).value_or(Kind::Csv), {{}, "rows"}, {{}, "row"}};
    for (const std::filesystem::path& sample : samples) {
        const std::unique_ptr<TableFile> table =
            openTable(kindOf(sample).value_or(layout.kind), sample, settings, monitor);
        const Header header = headerOfSample(*table, settings);
        const bool isFirst = &sample == samples.data();
        addColumns(header, isFirst, layout.columns);
        limits::tableColumns.enforce(layout.columns.size(), {table->name(), header.line()});
        if (const std::optional<CsvStyle> style = table->style(header.reading); isFirst && style)
            layout.style = *style;
        else if (isFirst)
            layout.sheet = header.reading.name;
    }
    SchemaBuilder builder(samples);
    const schema::TypeId cell = builder.addType(schema::Content::Text);
    const schema::TypeId row = builder.addType(schema::Content::Elements);
    const schema::TypeId rows = builder.addType(schema::Content::Elements);
    builder.addRoot(layout.root.local, rows);
    builder.addChild(rows, layout.row.local, row, {0, schema::unbounded});
    for (const Column& column : layout.columns)
        builder.addChild(row, column.name, cell, {0, 1}).documentation =
            column.label == column.name ? "" : column.label;
    builder.schema.isInferred = true;
    builder.schema.reader = std::make_shared<TableFormat>(std::move(layout), settings);
    return std::move(builder.schema);
}

std::shared_ptr<const Format> formatOfXmlSchema(const schema::Schema& schema, const Settings& settings)
{
    TableLayout layout = layoutOfXmlSchema(schema);
    layout.style.separator = settings.separator.value_or(',');
    layout.sheet = settings.sheet;
    return std::make_shared<TableFormat>(std::move(layout), settings);
}

Columns columnsOf(const schema::Schema& schema)
{
    const auto* table = dynamic_cast<const TableFormat*>(schema.reader.get());
    return table ? table->columns() : Columns();
}

} // namespace espalier::formats
