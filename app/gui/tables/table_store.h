#pragma once

#include "gui/project/preview.h"
#include "project/stored_copy.h"
#include "schema/shape.h"

#include <list>

namespace espalier::gui {

/// The stored copies of the source and the solution, and which of their tables the user is looking at. A copy follows
/// the project until the user changes it.
class TableStore : public QObject {
    Q_OBJECT

public:
    struct Stored {
        std::optional<TableDesign> design;
        std::shared_ptr<const CopyContents> contents; ///< Null while there is no copy.
        QString hint;                                 ///< Why there is no design or no copy.
        bool isEdited = false;
        bool isOutdated = false; ///< Whether the project has moved on since it was edited.
    };

    TableStore(OpenProject& project, Preview& preview);

    [[nodiscard]] TableSide side() const { return m_side; }
    /// Whether the rows are of a solution that must not be written. If so, it tells the user.
    [[nodiscard]] bool refusesExport() const { return m_side == TableSide::Target && m_preview.refusesExport(); }
    [[nodiscard]] Scheme scheme() const { return m_scheme; }
    [[nodiscard]] const std::string& table() const { return m_table; }
    [[nodiscard]] const Stored& stored(Scheme scheme) { return entry(scheme).shown; }
    [[nodiscard]] const Stored& current() { return stored(m_scheme); }
    static QString titleOf(Scheme scheme);

    void choose(TableSide side, Scheme scheme);
    void selectTable(const std::string& name);
    /// Nothing is stored until it is asked for: the chosen scheme, or all for comparing them.
    void bringUpToDate(Scheme scheme);
    /// Drops the user's changes.
    void storeAgain();

    /// Calls `question(copy, monitor)` on the worker, then `done(Result)`. There must be a current copy.
    template <typename Question, typename Done>
    Job ask(Question question, Done done)
    {
        return m_worker.run([copy = entry(m_scheme).copy, question = std::move(question)](
                                const Monitor& monitor) { return question(*copy, monitor); },
                            std::move(done));
    }
    /// Tries to change the current copy, and tells what came of it.
    void change(std::function<void(StoredCopy&)> change);
    /// Shows what the current copy holds after a change by other means.
    void adoptChange();
    /// For work that needs no copy.
    Worker& worker() { return m_worker; }

signals:
    void designChanged();
    /// Of the current copy.
    void contentsChanged();
    void anyChanged();
    void tableChanged();
    void accepted();

    // Anyone may emit these.
    void refused(const espalier::Diagnostics& reasons);
    void columnWanted(const std::string& column);
    void rowWanted(const espalier::RowPlace& row);
    void elementWanted(std::size_t element);

private:
    /// What a copy was made from.
    struct Origin {
        std::shared_ptr<const schema::Shapes> shapes;
        schema::ElementId root = 0;
        std::filesystem::path document;
        std::filesystem::file_time_type written;
        bool isLenient = false;
        std::shared_ptr<const Solution> solution;

        [[nodiscard]] bool sameAs(const Origin& other) const;
    };

    struct Entry {
        Stored shown;
        std::optional<Origin> origin;
        std::shared_ptr<StoredCopy> copy;
        Job loading;
        std::list<Job> changes;
    };

    Entry& entry(Scheme scheme) { return m_entries[{m_side, scheme}]; }
    [[nodiscard]] Origin presentOrigin() const;
    void loadDesign(Entry& entry, Scheme scheme);
    void loadCopy(Entry& entry, const Project& project, TableSide side);
    void announce(const Entry& entry, bool isNewDesign);

    OpenProject& m_project;
    Preview& m_preview;
    TableSide m_side = TableSide::Source;
    Scheme m_scheme = Scheme::Lilo;
    std::string m_table;
    bool m_isTableChosen = false; ///< By the user.
    Worker m_worker;
    std::map<std::pair<TableSide, Scheme>, Entry> m_entries;
};

} // namespace espalier::gui
