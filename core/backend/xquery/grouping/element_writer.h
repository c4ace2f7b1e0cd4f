#pragma once

#include "backend/xquery/grouping/row_layout.h"
#include "backend/xquery/script/types.h"

namespace espalier::backend::xq {

/// The elements that rows become. `rows` are those of one node: an expression that gives them, the one row written out
/// as a map, or `()` for a node that only the schema asks for.
///
/// In:   map { "who": $n, "bank": $t }
/// Out:  <entry><who>{ $n }</who>{ if (exists($t)) then <bank>{ $t }</bank> else () }</entry>
class ElementWriter {
public:
    using Expr = xquery::Expr;
    using Exprs = xquery::Exprs;

    /// The arguments must outlive this.
    ElementWriter(const Places& places, const GroupingPlan& plan, const RowLayout& layout, Script& script);

    /// The element or attribute.
    Expr nodeOf(PlaceId id, const Expr& rows);
    /// The attributes, text and children of the element.
    Expr contentOf(PlaceId id, const Expr& rows);
    [[nodiscard]] Expr elementAround(PlaceId id, Exprs content) const;

    /// For an entry of the root's row that stands in no map.
    void setRootEntry(const std::string& key, Expr items) { m_rootEntries[key] = std::move(items); }
    /// The root, from the rows that all firings give it.
    Expr rootOf(Expr rows);
    /// The root with labels for its nulls, if any node that was written can have one.
    [[nodiscard]] Expr labelled(Expr root) const;

private:
    struct Content {
        xquery::Clauses lets;
        Exprs items;
    };

    Content contentParts(PlaceId id, Expr rows);
    void bindWhatIsReadTwice(PlaceId id, Expr& rows, xquery::Clauses& lets) const;
    void bindDependentValues(PlaceId id, const Expr& rows, xquery::Clauses& lets);
    void addBand(const std::vector<PlaceId>& band, const ContentNeeds& needs, const Expr& rows, Exprs& items);
    [[nodiscard]] Expr valuesOf(PlaceId place, const Expr& rows) const;
    [[nodiscard]] Expr rowsOf(PlaceId place, const Expr& above) const;
    [[nodiscard]] Expr valuesUnder(PlaceId top, PlaceId place, Expr rows) const;
    [[nodiscard]] Expr isPresent(PlaceId child, const Expr& rows) const;
    [[nodiscard]] Expr isAnyPresent(const std::vector<PlaceId>& children, const Expr& rows) const;
    Expr given(PlaceId child, const Expr& rows);
    Expr ranked(PlaceId id, const Expr& rows);
    Expr forEachNode(PlaceId id, Expr all, const std::function<Expr(const Expr&)>& resultFor);
    std::optional<Expr> textOf(PlaceId id, const Expr& rows);
    Expr agreedValue(PlaceId id, const Expr& rows);
    Expr checked(PlaceId id, Expr value);
    Expr orBlank(Expr value, PlaceId id, const Expr& rows);
    Expr comparable(PlaceId place, Expr values);
    Expr argumentsOf(const exchange::Dependency& dependency, const exchange::Selection& selection, const Expr& rows);
    void declareFunctionTable(const exchange::Dependency& dependency, const Expr& rows);
    Expr withReferredRows(Expr rows);
    [[nodiscard]] std::string shortPathOf(PlaceId id) const;

    const Places& m_places;
    const GroupingPlan& m_plan;
    const RowLayout& m_layout;
    Script& m_script;
    Types m_types;
    Names m_names;
    std::map<std::string, Expr> m_rootEntries;
    std::map<PlaceId, Expr> m_groupKeys; ///< The fields whose value is a variable of `group by`.
    std::map<std::string, Expr> m_functionTables;
    std::map<PlaceId, std::pair<Expr, Expr>> m_dependents; ///< The variables with their arguments and their values.
    bool m_hasNulls = false;
};

} // namespace espalier::backend::xq
