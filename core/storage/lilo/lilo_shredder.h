#pragma once

#include "storage/lilo/lilo_scheme.h"

namespace espalier::storage {

/// Writes one element, with all under it, straight into the final tables. A row is written when its element ends.
///
/// Each child goes to the first part that can still take it, which is the right one as the rule is 1-unambiguous.
class LiloShredder : public TreeHandler {
public:
    /// Where the element stands.
    struct Start {
        std::int64_t parent = 0;
        std::size_t list = LiloLayout::documentList;
        sql::Value position = std::int64_t{1};
        /// If it has a row already, which stays where it is and gets new values. Stubs are then moved under it.
        std::optional<std::int64_t> rewrites;
    };

    LiloShredder(const LiloScheme& scheme, RowOutput& output, Start start);

    void open(const TypedElement& element) override;
    void close(const TypedElement& element) override;

private:
    struct Row {
        const LiloTable* table = nullptr;
        std::int64_t node = 0;
        std::vector<sql::Value> values;
        std::size_t firstValue = 0; ///< After the columns that say where it stands.
    };

    /// How far the content of an Element or a Branch has come.
    struct Cursor {
        PartId part = 0;
        std::size_t next = 0;
    };

    struct Open {
        PartId part = 0;
        std::vector<Cursor> cursors;
        RowOutput::Progress progress; ///< In the list that the last cursor is at.
    };

    [[nodiscard]] const Part& partAt(PartId id) const { return m_rows.back().table->parts[id]; }
    void set(const Part& part, sql::Value value);
    void startRow(const TypedElement& element, std::int64_t parent, const ChildList& list,
                  RowOutput::Progress& progress);
    void moveRow(const TypedElement& stub, const ChildList& list, RowOutput::Progress& progress);
    void enter(PartId id, const TypedElement& element);
    void openLists(const Part& holder);
    [[nodiscard]] bool startsWith(const Part& part, const TypedElement& child, ChildList::State state) const;
    /// Moves on to the Element or List that takes the child, or without a child to the end.
    std::optional<PartId> advance(const TypedElement* child);
    void writeRow();

    const Grammar& m_grammar;
    const LiloLayout& m_layout;
    RowOutput& m_output;
    Start m_start;
    std::vector<Row> m_rows;
    std::vector<Open> m_open;
};

} // namespace espalier::storage
