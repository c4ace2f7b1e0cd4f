#pragma once

#include "learn/model/column.h"

namespace espalier::learn {

struct Variable {
    std::string name; ///< With the $.
    const Place* place = nullptr;
    bool isSequence = false; ///< After `group by`.
};

/// What the variables hold in one round of the loops around a target node.
struct Row {
    std::vector<Nodes> bindings; ///< For each variable.
    std::size_t position = 1;
};

/// The nodes that a path gives in each row.
struct Selection {
    enum class Kind {
        Plain,  ///< $order/line
        Joined, ///< $shop/customer[@id = ($order/@customer)]
        Coded,  ///< $order/line[@kind = "tax"]
    };

    Read path;
    Kind kind = Kind::Plain;
    std::vector<std::shared_ptr<const Nodes>> nodes; ///< Rows with the same start share theirs.
    bool mayBeSeveral = false;                       ///< By the schema.
    double cost = 0;
    /// Where its last plain steps start, and the text up to there.
    const Place* start = nullptr;
    std::string startText;

    [[nodiscard]] std::size_t mostNodes() const;
    /// The same with further child steps.
    [[nodiscard]] Selection downTo(const Place& place) const;
};

/// The variables at one point of a rule, with the rows that the examples give them, and all that can be read from them.
class Scope {
public:
    /// The outermost: one variable, and a row for each document.
    Scope(const Corpus& source, const std::string& variable);
    /// `keys` are the variables of `group by`, as columns.
    Scope(std::vector<Variable> variables, std::vector<Row> rows, Columns keys);

    [[nodiscard]] const std::vector<Variable>& variables() const { return m_variables; }
    [[nodiscard]] const std::vector<Row>& rows() const { return m_rows; }
    [[nodiscard]] const Columns& keys() const { return m_keys; }
    [[nodiscard]] std::size_t size() const { return m_rows.size(); }
    [[nodiscard]] const std::vector<Selection>& selections() const { return m_selections; }
    /// The values at hand: fields, and totals of lists. The cheapest first.
    [[nodiscard]] const Columns& columns() const { return m_columns; }
    [[nodiscard]] bool hasName(const std::string& variable) const;

private:
    void select();
    void addJoins(const std::vector<Selection>& plain);
    void addJoin(const Selection& list, const Place& field, const Selection& key);
    void addCoded(const Selection& list);

    std::vector<Variable> m_variables;
    std::vector<Row> m_rows;
    Columns m_keys;
    std::vector<Selection> m_selections;
    Columns m_columns;
};

/// The plain fields of the variables from `first` on, as a scope would have them among its columns.
Columns fieldsOf(const std::vector<Variable>& variables, const std::vector<Row>& rows, std::size_t first);

/// "a/b/@c". Empty if the two are the same.
std::string stepsBetween(const Place& from, const Place& to);
/// Whether the schema lets one node at `from` have several at `to`.
bool repeatsBetween(const Place& from, const Place& to);

} // namespace espalier::learn
