#pragma once

#include "project/session.h"
#include "project/tables.h"

#include <map>

namespace espalier {

/// What a StoredCopy holds at one moment.
struct CopyContents {
    struct Element {
        std::string name;
        std::size_t begin = 0; ///< In the XML.
        std::size_t end = 0;
        std::size_t table = 0;  ///< Among those of the design.
        std::int64_t row = 0;   ///< The number of the element whose row holds it.
        std::size_t member = 0; ///< 0 if that is itself.
    };

    std::string xml;
    std::vector<Element> elements; ///< In document order.
    Diagnostics problems;          ///< Why it cannot be published, if it cannot.
    std::map<std::string, std::size_t> rowCounts;
    std::uintmax_t fileSize = 0;
};

/// Rows count from 0, in the order of their table's key.
struct RowPlace {
    std::string table;
    std::size_t row = 0;
};

struct StatementResult {
    Rows rows;             ///< Of the last statement that gives some, up to a limit.
    std::size_t total = 0; ///< Of those rows.
    bool hasChanged = false;
};

/// A project's source or solution in a temporary SQLite file, to look into and to change. A change that the database
/// refuses is a Failure with the code "refused-change", and leaves all as it was. Use it from one thread at a time.
class StoredCopy {
public:
    enum class Where { Before, After, Inside };

    /// The source document.
    StoredCopy(const Project& project, Scheme scheme, const RunOptions& options = {}, const Monitor& monitor = {});
    /// A solution of the project, whose nulls are marked in the rows.
    StoredCopy(const Project& project, Scheme scheme, const Solution& solution, const Monitor& monitor = {});
    StoredCopy(StoredCopy&& other) noexcept;
    StoredCopy& operator=(StoredCopy&& other) noexcept;
    ~StoredCopy();

    [[nodiscard]] const TableDesign& design() const;
    /// Publishes the document again if it has changed.
    std::shared_ptr<const CopyContents> contents(const Monitor& monitor = {});

    Rows rows(const std::string& table, std::size_t first, std::size_t count, const Monitor& monitor = {});
    // An element is an index into contents().elements.
    std::optional<std::size_t> elementOf(const RowPlace& row);
    RowPlace rowOf(std::size_t element);
    /// The row that a foreign key or an IDREF leads to.
    std::optional<RowPlace> follow(const RowPlace& row, std::size_t column);

    /// No value means NULL.
    void setCell(const RowPlace& row, std::size_t column, const std::optional<std::string>& value);
    /// These two are not for the inline scheme.
    void insert(const CopyContents::Element& beside, Where where, std::string_view xml);
    void remove(const CopyContents::Element& element);
    /// Runs statements that read or change rows, as one transaction.
    StatementResult execute(std::string_view script, std::size_t mostRows, const Monitor& monitor = {});

    /// Writes a file such as shred() does.
    void saveAs(const std::filesystem::path& file) const;
    /// Calls `take` for each row of the table.
    void scan(const std::string& table, const std::function<void(const std::vector<Cell>&)>& take,
              const Monitor& monitor = {});

private:
    class State;
    std::unique_ptr<State> m_state;
};

} // namespace espalier
