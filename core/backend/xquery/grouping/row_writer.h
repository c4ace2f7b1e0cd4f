#pragma once

#include "backend/xquery/grouping/element_writer.h"

namespace espalier::backend::xq {

/// What one firing of a rule gives to the root. Sealed nodes become elements on the spot, and copies calls of
/// functions.
class RowWriter {
public:
    using Expr = xquery::Expr;
    using Exprs = xquery::Exprs;

    /// All that writers share. It must outlive them.
    struct Setting {
        const Places& places;
        const GroupingPlan& plan;
        const RowLayout& layout;
        const KeptCopies& kept;
        ElementWriter& elements;
        Script& script;
    };

    RowWriter(const Setting& setting, std::size_t rule, RuleSteps& steps);

    /// The row of the root, or the root itself if that is sealed.
    Expr write();
    /// Whether it has called local:content().
    [[nodiscard]] bool keepsCopies() const { return m_keepsCopies; }

private:
    struct Row {
        xquery::Clauses lets; ///< For the copies that its entries take from.
        std::vector<std::pair<std::string, Exprs>> entries;

        void add(const std::string& key, const Exprs& guards, Expr value);
        [[nodiscard]] Expr map() const;
    };

    /// What the function for the content of a copy gives.
    enum class Yield { Row, Content, KeptContent };

    /// `parent` is the place whose children they make, or nothing for the root.
    void collectAll(const std::vector<ir::NodeId>& siblings, ir::ScopeId scope, std::optional<PlaceId> parent,
                    const Exprs& guards, Row& row);
    void collect(ir::NodeId id, std::optional<PlaceId> parent, const Exprs& guards, Row& row);
    void collectOwn(ir::NodeId id, PlaceId place, const Expr& value, const Exprs& valueGuards, const Exprs& guards,
                    Row& row);
    void collectCopy(ir::NodeId id, PlaceId parent, const Exprs& guards, Row& row);
    void noteKeys(const std::vector<ir::NodeId>& items, PlaceId parent, std::vector<std::string>& keys) const;
    Expr rowsOrElements(ir::NodeId id, PlaceId place);
    Expr nodesOf(const std::vector<ir::NodeId>& siblings, ir::ScopeId scope, PlaceId parent);
    Expr callOfCopy(ir::NodeId copy, PlaceId place, const Expr& copied, const KeptCopies::Exceptions* exceptions,
                    Yield yield);

    Setting m_in;
    std::size_t m_rule;
    RuleSteps& m_steps;
    const std::vector<ir::Emit>& m_emits;
    std::map<std::tuple<ir::NodeId, PlaceId, Yield>, std::string> m_functions;
    bool m_keepsCopies = false;
};

} // namespace espalier::backend::xq
