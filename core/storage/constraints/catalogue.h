#pragma once

#include "base/stated_limits.h"
#include "storage/constraints/row_output.h"
#include "storage/stored_file.h"

/// The grammar as rows, which the triggers look their rules up in and a reader takes its Vocabulary from.
namespace espalier::storage {

/// The distinct conditions that a grammar's values must meet, by the numbers that the catalogue has for them.
class NumberedChecks {
public:
    /// The conditions speak of this column.
    static constexpr std::string_view value = "given.value";

    explicit NumberedChecks(const Grammar& grammar);

    /// 0 if there is nothing to check.
    [[nodiscard]] std::size_t numberOf(const ValueRule& rule) const;
    /// The condition that the expression `number` selects.
    [[nodiscard]] std::string selected(std::string_view number) const;

private:
    const Grammar& m_grammar;
    std::map<std::string, std::size_t> m_numbers{{"", 0}};
};

void writeTypes(const Grammar& grammar, RowOutput& output);
/// The automaton goes to the table `transitions`, if there is one.
void writeList(const Grammar& grammar, const ChildList& list, const std::string& transitions, RowOutput& output);

/// Reads the elements out of the tables of Edge++ or LILO. It goes by the file's own catalogue, so that a file stays
/// readable if a later version lays its schema out differently.
class TreeReader {
public:
    TreeReader(StoredFile& file, const Monitor& monitor);
    virtual ~TreeReader() = default;

    [[nodiscard]] const Vocabulary& vocabulary() const { return m_vocabulary; }
    void read(TreeHandler& handler);

protected:
    /// Passes the root to visit(). It may recurse as deeply as the document nests.
    virtual void readRoot() = 0;

    [[nodiscard]] StoredFile& file() const { return m_file; }
    [[nodiscard]] TypeIndex typeNamed(std::string_view name) const;
    /// The position of a word among those that a column can hold.
    [[nodiscard]] std::size_t decode(std::span<const std::string_view> words, std::string_view word) const;
    /// The root must lead to each row of this table once. A damaged file's links can lead round in a circle.
    void expectRowsOf(const std::string& table) { m_rowsExpected += m_file.total("count(*)", table); }
    void countRow();
    /// Those of each member of the node.
    std::map<std::size_t, std::vector<Trivium>> triviaOf(std::int64_t node);
    /// Adds the element's rows of an attributeTable(). A scheme has one at most.
    void readAttributes(std::string_view table, TypedElement& element);
    /// Gives the handler the element, and inside it what `readChildren` visits.
    void visit(const TypedElement& element, const std::invocable auto& readChildren)
    {
        if (++m_depth > limits::documentDepth.most + (element.type == textRunType ? 1 : 0))
            limits::documentDepth.refuse({m_file.name()});
        m_handler->open(element);
        readChildren();
        m_handler->close(element);
        --m_depth;
    }

private:
    StoredFile& m_file;
    const Monitor& m_monitor;
    TreeHandler* m_handler = nullptr;
    Vocabulary m_vocabulary;
    std::map<std::string, TypeIndex, std::less<>> m_typeNumbers;
    std::optional<sql::Cursor> m_trivia;
    std::optional<sql::Cursor> m_attributes;
    std::int64_t m_rowsExpected = 0;
    std::int64_t m_rowsRead = 0;
    std::size_t m_depth = 0;
};

} // namespace espalier::storage
