#pragma once

#include "backend/xquery/rules/firings.h"
#include "backend/xslt/writing/sheet_writer.h"

#include <deque>

namespace espalier::backend::xslt {

inline constexpr std::string_view copyMode = "copy";

/// Writes the emits of a rule as literal result elements in its loops.
class RuleWriter {
public:
    /// What some items add to their element.
    struct Items {
        Exprs parts;
        bool hasAttributes = false;
        bool hasContent = false;
        bool isInOrder = true; ///< Whether no attribute can come after content.

        /// Those that have only attributes come first.
        static Items together(std::vector<Items> all);
        [[nodiscard]] Exprs asContent() &&;
    };

    /// The arguments must outlive this, and this the script's trees.
    RuleWriter(const ir::Rule& rule, SheetWriter& writer);

    /// The roots of its firings, or their content if the rules share one root.
    Items firings();
    /// The body of the template rule that does what an `instead of` says. With `takesAll` it never passes a node on.
    Expr instead(const ir::Replacement& replacement, bool takesAll);

    /// Whether an `instead of` can give a copied element an attribute after some of its content.
    static bool mayCopyAttributesLate(const ir::Rule& rule);

private:
    struct At;

    ir::Expr marked(const ir::Expr& expression, std::size_t firstExpansion = 0);
    std::size_t sizeOf(const ir::Expr& expression);
    Expr holds(const ir::Expr& condition, const At& at);
    Items guarded(Items items, const std::optional<ir::Expr>& condition, const At& at);
    xq::Firings rowsWithoutPremises(ir::ScopeId loop, const At& at);
    void bindNulls(ir::ScopeId loop, xquery::Clauses& clauses, At& inside);
    Items itemsOf(std::span<const ir::NodeId> emits, const At& at);
    Items inLoop(std::span<const ir::NodeId> emits, ir::ScopeId loop, const At& at);
    Items called(std::span<const ir::NodeId> emits, std::size_t number, const At& at);
    Items itemOf(ir::NodeId id, const At& at);
    Items made(ir::NodeId id, std::optional<Expr> value, const At& at);
    Expr valueOf(ir::NodeId id, const At& at);

    const ir::Rule& m_rule;
    SheetWriter& m_writer;
    const DirectChecks& m_checks;
    ir::Rule m_marked; ///< With the calls of the project's functions marked.
    xq::OuterLets m_outerLets;
    std::deque<std::pair<std::string, functions::Function>> m_marks;
    std::map<ir::VariableId, std::size_t> m_sizes;
};

} // namespace espalier::backend::xslt
