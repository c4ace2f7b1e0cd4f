#pragma once

#include "ir/program.h"
#include "synthesis/kinds/values.h"

namespace espalier::synthesis {

using VertexId = std::size_t;

/// A pattern as a graph over elements. Steps with one `as` name are one vertex.
struct Goal {
    /// An attribute that the element must have, or text.
    struct Need {
        std::optional<schema::NameTest> attribute;
        std::optional<Operand> value; ///< Absent where any value will do.
        bool isToken = false;
        ir::NodeId step = 0;
    };

    struct Vertex {
        std::vector<schema::NameTest> names; ///< All must match.
        std::vector<Need> needs;
        ir::NodeId step = 0;
    };

    struct Edge {
        enum class Form { Child, Below, SelfOrBelow, Next, Later };

        Form form = Form::Child;
        VertexId from = 0;
        VertexId to = 0;

        [[nodiscard]] bool isOrder() const { return form == Form::Next || form == Form::Later; }
    };

    static constexpr VertexId document = 0;

    std::vector<Vertex> vertices = std::vector<Vertex>(1);
    /// Each vertex but the document has an edge from above, also one that follows a sibling.
    std::vector<Edge> edges;
    Clause conditions;
    std::vector<std::string> variables;

    /// Whether some vertex would have to come after itself, so that no tree matches.
    [[nodiscard]] bool isCyclic() const;
    [[nodiscard]] bool isInInequality(Operand operand) const;
};

/// A term of the target side that a firing computes.
struct Column {
    ir::Expr term;
    std::string label; ///< As it could be written.
};

/// For each column, whether a firing has a value for it.
using Presence = std::vector<bool>;

/// The target side of a rule, with all that comes from the source as columns.
class RuleForm {
public:
    /// The rule must outlive this.
    explicit RuleForm(const ir::Rule& rule);

    [[nodiscard]] const ir::Rule& rule() const { return *m_rule; }
    [[nodiscard]] const std::vector<Column>& columns() const { return m_columns; }
    /// What a firing asks for, without the steps and conditions that its missing values leave out.
    [[nodiscard]] Goal goal(const Presence& presence, Values& values) const;

private:
    std::size_t addColumn(const ir::Expr& term);
    [[nodiscard]] bool isComputed(const ir::Expr& term) const;
    [[nodiscard]] std::size_t columnOf(const ir::Expr& term) const;

    const ir::Rule* m_rule;
    std::vector<Column> m_columns;
    std::map<ir::NodeId, std::vector<std::size_t>> m_guards; ///< A step with `?` needs one of these columns.
};

/// The graph of the steps that `isKept`, and whose parents are. `operandOf` gives the value of a step that has a term.
Goal goalOf(const ir::Tree<ir::Node>& pattern, const std::function<bool(ir::NodeId)>& isKept,
            const std::function<std::optional<Operand>(const ir::Expr&, Goal&)>& operandOf);

} // namespace espalier::synthesis
