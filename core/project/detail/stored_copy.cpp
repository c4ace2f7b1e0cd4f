#include "project/stored_copy.h"

#include "base/temporary_folder.h"
#include "project/detail/requests.h"
#include "storage/constraints/sql_text.h"
#include "storage/documents/documents.h"
#include "storage/documents/editor.h"
#include "storage/inline/stored_elements.h"
#include "xml/writer.h"

#include <algorithm>

namespace espalier {
namespace {

using storage::filled;
using CopyElements = std::vector<CopyContents::Element>;

/// Writes a document, and notes where each of its elements ends up.
class MeasuringWriter : public xml::Writer {
public:
    MeasuringWriter(Sink& sink, CopyElements& elements) : Writer(sink), m_elements(elements) {}

    void startElement(const xml::StartTag& tag) override
    {
        Writer::startElement(tag);
        m_elements.at(m_count).begin = size();
        m_elements[m_count].name = xml::qualifiedName(tag.name.prefix, tag.name.local);
        m_unfinished.push_back(m_count++);
    }
    void endElement() override
    {
        Writer::endElement();
        m_elements[m_unfinished.back()].end = size();
        m_unfinished.pop_back();
    }

private:
    CopyElements& m_elements;
    std::vector<std::size_t> m_unfinished;
    std::size_t m_count = 0;
};

class AddressCollector : public storage::TreeHandler {
public:
    AddressCollector(const storage::ValidatingScheme& scheme, CopyElements& elements)
        : m_scheme(scheme), m_elements(elements)
    {
    }

    void open(const storage::TypedElement& element) override
    {
        const storage::Address& address = element.address;
        m_tables.push_back(address.member == 0 ? tableOf(element.type) : m_tables.back());
        if (element.type != storage::textRunType)
            m_elements.push_back({.table = m_tables.back(), .row = address.node, .member = address.member});
    }
    void close(const storage::TypedElement& /*element*/) override { m_tables.pop_back(); }

private:
    std::size_t tableOf(storage::TypeIndex type)
    {
        const auto [known, isNew] = m_known.try_emplace(type);
        const std::vector<TableInfo>& tables = m_scheme.tables();
        if (isNew)
            known->second = static_cast<std::size_t>(
                std::ranges::find(tables, m_scheme.tableOf(type), &TableInfo::name) - tables.begin());
        return known->second;
    }

    const storage::ValidatingScheme& m_scheme;
    CopyElements& m_elements;
    std::vector<std::size_t> m_tables;
    std::map<storage::TypeIndex, std::size_t> m_known;
};

std::vector<Cell> cellsOf(const sql::Cursor& row, std::size_t first = 0)
{
    std::vector<Cell> cells;
    for (std::size_t column = first; column < row.columnCount(); ++column) {
        const std::optional<std::string_view> value = row.optionalText(column);
        cells.push_back({value ? Cell::Kind::Constant : Cell::Kind::Missing, std::string(value.value_or(""))});
    }
    return cells;
}

} // namespace

class StoredCopy::State {
public:
    State(const Project& project, TableSide side, Scheme scheme)
        : design(project, side, scheme), m_type(detail::schemaOf(project, side == TableSide::Source))
    {
    }

    void store(const std::filesystem::path& document, const schema::ReadingOptions& options, const Monitor& monitor)
    {
        m_scheme = storage::shred(document, m_type, m_type.schema().declaredRoot.has_value(),
                                  schemeName(design.scheme()), file(), options, monitor);
        validating = dynamic_cast<const storage::ValidatingScheme*>(m_scheme.get());
        m_database.emplace(file(), sql::Database::Access::Write, "the stored copy");
        m_database->executeScript("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF");
        m_editor.emplace(*m_scheme, *m_database);
    }

    [[nodiscard]] std::filesystem::path file() const { return folder.path() / "copy.db"; }

    sql::Database& database(const Monitor& monitor = {})
    {
        m_database->watch(monitor.stop);
        return *m_database;
    }

    storage::Editor& editor(const Monitor& monitor = {})
    {
        database(monitor);
        return *m_editor;
    }

    const TableInfo& table(const std::string& name) const
    {
        const TableInfo* found = design.table(name);
        if (!found)
            throw Failure(error("unknown-table", {}, text("there is no table %1", inQuotes(name))));
        return *found;
    }

    /// In every table but that of the automata, the first is the number of an element.
    std::vector<std::string> keyOf(const std::string& name)
    {
        constexpr std::size_t placeInKey = 5;
        std::vector<std::string> columns;
        for (sql::Cursor row = m_database->prepare("PRAGMA table_info(" + sql::identifier(table(name).name) + ')');
             row.step();) {
            if (const auto place = static_cast<std::size_t>(row.integer(placeInKey)); place > 0) {
                columns.resize(std::max(columns.size(), place));
                columns[place - 1] = sql::identifier(row.text(1));
            }
        }
        return columns;
    }

    /// A query for these columns of some rows.
    std::string select(const std::string& columns, const RowPlace& first, std::int64_t count)
    {
        return filled("SELECT %1 FROM %2 ORDER BY %3 LIMIT %4 OFFSET %5", columns, sql::identifier(first.table),
                      joined(keyOf(first.table), ", "), count, first.row);
    }

    std::int64_t number(const std::string& query)
    {
        sql::Cursor row = database().prepare(query);
        return row.step() ? row.integer(0) : 0;
    }

    void readRows(const RowPlace& first, std::int64_t count, const std::function<void(std::vector<Cell>)>& take,
                  const Monitor& monitor)
    {
        const std::vector<ColumnInfo>& columns = table(first.table).columns;
        sql::Database& source = database(monitor);
        for (sql::Cursor row = source.prepare(select(keyOf(first.table).at(0) + ", *", first, count)); row.step();) {
            std::vector<Cell> cells = cellsOf(row, 1);
            for (std::size_t column = 0; Cell & cell : cells) {
                const std::string& declaration = columns.at(column++).declaration;
                if (declaration == "REAL" && cell.text.ends_with(".0"))
                    cell.text.resize(cell.text.size() - 2);
                if (cell.kind == Cell::Kind::Constant && declaration.starts_with("TEXT") &&
                    nulls.contains({row.integer(0), cell.text}))
                    cell.kind = Cell::Kind::Null;
            }
            take(std::move(cells));
        }
    }

    void publish(CopyContents& contents, const Monitor& monitor) const
    {
        storage::StoredFile stored(file(), monitor);
        if (validating) {
            AddressCollector collector(*validating, contents.elements);
            storage::treeReader(stored, monitor)->read(collector);
        } else {
            storage::StoredElements elements(stored);
            while (const std::optional<storage::StoredElement> element = elements.next()) {
                contents.elements.push_back({.table = element->tableIndex,
                                             .row = element->rowNode,
                                             .member = static_cast<std::size_t>(element->node - element->rowNode)});
            }
        }
        StringSink sink;
        MeasuringWriter writer(sink, contents.elements);
        storage::publish(stored, writer, monitor);
        contents.xml = sink.content();
        for (CopyContents::Element& element : contents.elements)
            element.begin = contents.xml.rfind('<', element.begin - 1);
    }

    /// The element with this number.
    [[nodiscard]] std::optional<std::size_t> numbered(const CopyElements& elements, std::int64_t node) const
    {
        const auto found = std::ranges::find_if(elements, [&](const CopyContents::Element& each) {
            return validating ? each.row == node : each.row + static_cast<std::int64_t>(each.member) == node;
        });
        return found == elements.end() ? std::nullopt
                                       : std::optional(static_cast<std::size_t>(found - elements.begin()));
    }

    TableDesign design;
    TemporaryFolder folder;
    const storage::ValidatingScheme* validating = nullptr; ///< Null for the inline scheme.
    std::set<std::pair<std::int64_t, std::string>> nulls;  ///< As written, with the number of their row.
    std::shared_ptr<const CopyContents> published;         ///< Null after a change.

private:
    schema::DocumentType m_type;
    std::unique_ptr<storage::TableScheme> m_scheme;
    std::optional<sql::Database> m_database;
    std::optional<storage::Editor> m_editor;
};

StoredCopy::StoredCopy(const Project& project, Scheme scheme, const RunOptions& options, const Monitor& monitor)
    : m_state(std::make_unique<State>(project, TableSide::Source, scheme))
{
    const auto input = detail::inputOf(project, options);
    m_state->store(input.document, input.options, monitor);
}

StoredCopy::StoredCopy(const Project& project, Scheme scheme, const Solution& solution, const Monitor& monitor)
    : m_state(std::make_unique<State>(project, TableSide::Target, scheme))
{
    m_state->store(m_state->folder.write("solution.xml", solution.xml), {}, monitor);
    const CopyElements& elements = contents(monitor)->elements;
    for (std::size_t count = 0; const SolutionNode& node : solution.nodes) {
        count += node.kind == SolutionNode::Kind::Element ? 1 : 0;
        const bool isUnknown =
            node.valueKind == SolutionNode::Value::Null || node.valueKind == SolutionNode::Value::Placeholder;
        if (isUnknown && count <= elements.size())
            m_state->nulls.emplace(elements[count - 1].row, node.value);
    }
}

StoredCopy::StoredCopy(StoredCopy&& other) noexcept = default;
StoredCopy& StoredCopy::operator=(StoredCopy&& other) noexcept = default;
StoredCopy::~StoredCopy() = default;

const TableDesign& StoredCopy::design() const
{
    return m_state->design;
}

std::shared_ptr<const CopyContents> StoredCopy::contents(const Monitor& monitor)
{
    if (m_state->published)
        return m_state->published;
    CopyContents contents{.fileSize = std::filesystem::file_size(m_state->file())};
    for (const TableInfo& table : design().tables())
        contents.rowCounts[table.name] =
            static_cast<std::size_t>(m_state->number("SELECT count(*) FROM " + sql::identifier(table.name)));
    try {
        m_state->publish(contents, monitor);
    } catch (const Failure& failure) {
        contents.problems = failure.diagnostics();
    }
    m_state->published = std::make_shared<const CopyContents>(std::move(contents));
    return m_state->published;
}

Rows StoredCopy::rows(const std::string& table, std::size_t first, std::size_t count, const Monitor& monitor)
{
    Rows page;
    for (const ColumnInfo& column : m_state->table(table).columns)
        page.columns.push_back(column.name);
    m_state->readRows(
        {table, first}, static_cast<std::int64_t>(count),
        [&](std::vector<Cell> row) { page.rows.push_back(std::move(row)); }, monitor);
    return page;
}

void StoredCopy::scan(const std::string& table, const std::function<void(const std::vector<Cell>&)>& take,
                      const Monitor& monitor)
{
    m_state->readRows({table}, -1, take, monitor);
}

std::optional<std::size_t> StoredCopy::elementOf(const RowPlace& row)
{
    std::int64_t node = m_state->number(m_state->select(m_state->keyOf(row.table).at(0), row, 1));
    if (m_state->validating) {
        node = m_state->number(filled("SELECT iif(type = %1, parent, node) FROM espalier_node WHERE node = %2",
                                      storage::literal(storage::textRunName), node));
    }
    return m_state->numbered(contents()->elements, node);
}

RowPlace StoredCopy::rowOf(std::size_t element)
{
    const CopyContents::Element& own = contents()->elements.at(element);
    const std::string& table = design().tables().at(own.table).name;
    return {table, static_cast<std::size_t>(
                       m_state->number(filled("SELECT count(*) FROM %1 WHERE %2 < %3", sql::identifier(table),
                                              m_state->keyOf(table).at(0), own.row)))};
}

std::optional<RowPlace> StoredCopy::follow(const RowPlace& row, std::size_t column)
{
    const ColumnInfo& info = m_state->table(row.table).columns.at(column);
    const std::string cell = m_state->select(sql::identifier(info.name), row, 1);
    std::int64_t node = 0;
    if (!info.references.empty()) {
        node = m_state->number(cell);
    } else if (m_state->validating) {
        // Of several references, the first.
        node = m_state->number(
            filled("SELECT target.node FROM espalier_token AS own JOIN espalier_token AS target USING (token) "
                   "WHERE own.node = (%1) AND NOT own.defines AND target.defines AND instr((%2), token) "
                   "ORDER BY instr((%2), token), length(token) DESC",
                   m_state->select(m_state->keyOf(row.table).at(0), row, 1), cell));
    }
    const std::optional<std::size_t> element = m_state->numbered(contents()->elements, node);
    return element ? std::optional(rowOf(*element)) : std::nullopt;
}

void StoredCopy::setCell(const RowPlace& row, std::size_t column, const std::optional<std::string>& value)
{
    const std::string key = joined(m_state->keyOf(row.table), ", ");
    execute(filled("UPDATE %1 SET %2 = %3 WHERE (%4) = (%5)", sql::identifier(row.table),
                   sql::identifier(m_state->table(row.table).columns.at(column).name),
                   value ? storage::literal(*value) : "NULL", key, m_state->select(key, row, 1)),
            0);
}

void StoredCopy::insert(const CopyContents::Element& beside, Where where, std::string_view xml)
{
    using Side = storage::Anchor::Side;
    const storage::Anchor anchor{{beside.row, beside.member},
                                 where == Where::Inside  ? Side::Into
                                 : where == Where::After ? Side::After
                                                         : Side::Before};
    storage::Editor& editor = m_state->editor();
    editor.insert(anchor, editor.parse(anchor, xml));
    m_state->published.reset();
}

void StoredCopy::remove(const CopyContents::Element& element)
{
    m_state->editor().remove({element.row, element.member});
    m_state->published.reset();
}

StatementResult StoredCopy::execute(std::string_view script, std::size_t mostRows, const Monitor& monitor)
{
    StatementResult result;
    const auto take = [&](const sql::Cursor& statement, bool isRow) {
        if (!isRow) {
            result = {};
            while (result.rows.columns.size() < statement.columnCount())
                result.rows.columns.emplace_back(statement.columnName(result.rows.columns.size()));
        } else if (++result.total <= mostRows) {
            result.rows.rows.push_back(cellsOf(statement));
        }
    };
    const std::int64_t before = m_state->number("SELECT total_changes()");
    m_state->editor(monitor).execute(script, take);
    result.hasChanged = m_state->number("SELECT total_changes()") != before;
    if (result.hasChanged)
        m_state->published.reset();
    return result;
}

void StoredCopy::saveAs(const std::filesystem::path& file) const
{
    storage::copyStoredFile(m_state->file(), file);
}

} // namespace espalier
