#include "exchange/explain/tgds.h"

#include "base/text_tools.h"
#include "exchange/explain/source_formulas.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

std::string tableText(const std::string& name, const std::vector<std::pair<std::string, std::string>>& columns)
{
    std::size_t width = 0;
    for (const auto& column : columns)
        width = std::max(width, codePointCount(column.first));
    std::string text = '\n' + name + '\n';
    for (const auto& [column, meaning] : columns)
        text += "  " + column + std::string(width + 2 - codePointCount(column), ' ') + meaning + '\n';
    return text;
}

/// InlMap: the right side of a rule, with a nested implication for each loop and condition.
class TgdWriter {
public:
    TgdWriter(const Plan& plan, std::size_t rule)
        : m_rule(plan.mapping.rules[rule]), m_tree(plan.target.tree), m_places(plan.target.stepPlaces[rule]),
          m_source(m_rule, *plan.rules[rule].firings, plan.projection)
    {
    }

    std::string write() { return implication(m_source.loopOf(m_rule.firing), m_rule.firing, topEmits(), {}, true); }

private:
    /// What one implication concludes.
    struct Conclusion {
        ir::ScopeId scope = 0;
        std::vector<std::string> unknowns;
        std::vector<std::pair<std::string, Atom>> atoms; ///< Each with the variable for its row.
        std::vector<std::string> nested;

        Atom& atomOf(const std::string& row, const std::string& table)
        {
            const auto found = std::ranges::find(atoms, row, &std::pair<std::string, Atom>::first);
            return (found != atoms.end() ? *found : atoms.emplace_back(row, Atom{table, {"node: " + row}})).second;
        }
    };

    [[nodiscard]] std::span<const ir::NodeId> topEmits() const { return m_rule.to.nodes.front().children; }

    static std::string conjunction(const std::vector<std::string>& conjuncts)
    {
        std::vector<std::string> indented;
        for (const std::string& each : conjuncts) {
            const std::vector<std::string_view> lines = split(each, '\n');
            indented.push_back(joined(std::vector<std::string>(lines.begin(), lines.end()), "\n    "));
        }
        return "\n    " + (indented.empty() ? "true" : joined(indented, "\n  ∧ "));
    }

    /// The emits are siblings, whose parent is in the `row`.
    std::string implication(const SourceFormulas::Loop& premise, ir::ScopeId scope, std::span<const ir::NodeId> emits,
                            const std::string& row, bool isLoop)
    {
        Conclusion conclusion{scope};
        for (ir::VariableId id = 0; isLoop && id < m_rule.variables.size(); ++id) {
            if (m_rule.variables[id].kind == ir::Variable::Kind::Null && m_rule.variables[id].scope == scope)
                conclusion.unknowns.push_back(m_source.nameOf(id));
        }
        if (isLoop)
            addEach(emits, row, conclusion);
        else
            addNode(emits.front(), row, conclusion);
        std::vector<std::string> parts;
        for (const auto& [name, atom] : conclusion.atoms)
            parts.push_back(atom.str());
        std::ranges::move(conclusion.nested, std::back_inserter(parts));
        for (const ir::Expr& condition : row.empty() && isLoop ? m_rule.targetConditions : ir::Exprs())
            parts.push_back(m_source.term(condition));
        const std::string unknowns = conclusion.unknowns.empty() ? "" : " ∃ " + joined(conclusion.unknowns, ", ");
        return (isLoop ? premise.heading + conjunction(premise.conjuncts) + "\n  →"
                       : joined(premise.conjuncts, " ∧ ") + " →") +
               unknowns + conjunction(parts);
    }

    /// The loop directly inside `outer` that the emit is in, or else `outer` itself.
    [[nodiscard]] ir::ScopeId loopAround(ir::NodeId emit, ir::ScopeId outer) const
    {
        ir::ScopeId scope = m_rule.to.nodes[emit].scope;
        while (scope != outer && m_rule.scopes[scope].parent != outer)
            scope = m_rule.scopes[scope].parent.value_or(outer);
        return scope;
    }

    void addEach(std::span<const ir::NodeId> siblings, const std::string& row, Conclusion& conclusion)
    {
        while (!siblings.empty()) {
            const ir::ScopeId loop = loopAround(siblings.front(), conclusion.scope);
            const std::span items(siblings.begin(), std::ranges::find_if(siblings, [&](ir::NodeId id) {
                                      return loopAround(id, conclusion.scope) != loop;
                                  }));
            siblings = siblings.subspan(items.size());
            if (loop != conclusion.scope) {
                conclusion.nested.push_back('(' + implication(m_source.loopOf(loop), loop, items, row, true) + ')');
                continue;
            }
            for (const ir::NodeId& id : items) {
                if (const SourceFormulas::Loop conditions{{}, conditionsOf(id)}; conditions.conjuncts.empty())
                    addNode(id, row, conclusion);
                else
                    conclusion.nested.push_back('(' + implication(conditions, loop, {&id, 1}, row, false) + ')');
            }
        }
    }

    [[nodiscard]] bool startsRow(ir::NodeId id) const
    {
        return m_tree.ownsTable(m_places[id]) && m_rule.to.nodes[id].kind != ir::Emit::Kind::Value;
    }

    /// Whether `?` on one column says that the node is left out if its value is missing.
    [[nodiscard]] bool isOneColumn(ir::NodeId id) const { return m_rule.to.nodes[id].children.empty(); }

    std::vector<std::string> conditionsOf(ir::NodeId id)
    {
        const ir::Emit& emit = m_rule.to.nodes[id];
        std::vector<std::string> conditions;
        if (emit.condition)
            conditions.push_back(m_source.term(*emit.condition));
        if (emit.value && emit.value->term.mayBeMissing() && !isOneColumn(id)) {
            if (std::string isThere = m_source.term(ir::isPresent(emit.value->term));
                conditions != std::vector{isThere})
                conditions.push_back(std::move(isThere));
        }
        return conditions;
    }

    void addNode(ir::NodeId id, std::string row, Conclusion& conclusion)
    {
        const ir::Emit& emit = m_rule.to.nodes[id];
        const Place& place = m_tree[m_places[id]];
        const auto unknown = [&] {
            return conclusion.unknowns.emplace_back(
                m_source.freshName(place.kind == Place::Kind::Text ? "text" : place.name.local));
        };
        if (m_places[id] == TargetTree::root && startsRow(id)) {
            row = m_root = m_root.empty() ? unknown() : m_root;
            conclusion.atomOf(row, place.table);
        } else if (startsRow(id)) {
            const std::string parent = std::exchange(row, unknown());
            conclusion.atomOf(row, place.table).arguments.push_back("parent: " + parent);
        }
        if (emit.value) {
            const std::string mark = emit.value->term.mayBeMissing() && isOneColumn(id) ? "?" : "";
            std::string argument = (place.isIdentity() ? "identity" : place.valueColumn) + mark +
                                   (emit.value->isToken ? " ∋ " : ": ") + m_source.term(emit.value->term);
            conclusion.atomOf(row, place.table).arguments.push_back(std::move(argument));
        } else if (!startsRow(id) && (emit.children.empty() || !showsItself(emit))) {
            const bool hasValue = place.value && emit.children.empty();
            std::string argument = (hasValue ? place.valueColumn : place.nodeColumn) + ": " + unknown();
            conclusion.atomOf(row, place.table).arguments.push_back(std::move(argument));
        }
        addEach(emit.children, row, conclusion);
    }

    /// Whether some column of its row that is always filled shows that the node is there.
    [[nodiscard]] bool showsItself(const ir::Emit& emit) const
    {
        return std::ranges::any_of(emit.children, [&](ir::NodeId id) {
            const ir::Emit& child = m_rule.to.nodes[id];
            return child.scope == emit.scope && !child.condition && !(child.value && child.value->term.mayBeMissing());
        });
    }

    const ir::Rule& m_rule;
    const TargetTree& m_tree;
    const std::vector<PlaceId>& m_places;
    SourceFormulas m_source;
    std::string m_root; ///< The variable for the one row of the root.
};

} // namespace

std::string printTables(const Plan& plan)
{
    std::string text = "Source tables, as far as the rules read them\n";
    for (const auto& [table, fields] : plan.projection.fieldsByTable()) {
        std::vector<std::pair<std::string, std::string>> columns;
        for (const storage::Field& field : fields)
            columns.emplace_back(plan.projection.columnOf(field).name, plan.projection.describe(field));
        text += tableText(plan.projection.layout().tables()[table].name, columns);
    }
    text += "\nTarget tables\n";
    const TargetTree& tree = plan.target.tree;
    for (const auto& [owner, places] : tree.tables()) {
        const std::string own = (tree[owner].kind == Place::Kind::Token ? "a token of " : "") + tree.describe(owner);
        std::vector<std::pair<std::string, std::string>> columns{{"node", "the id of " + own}};
        columns.emplace_back("parent",
                             owner == TargetTree::root ? "0" : "its row in " + tree[tree[owner].parent].table);
        for (const PlaceId id : places) {
            if (id != owner && tree[id].kind == Place::Kind::Element)
                columns.emplace_back(tree[id].nodeColumn, "the id of " + tree.describe(id));
            if (tree[id].value)
                columns.emplace_back(tree[id].valueColumn, "the value of " + (id == owner ? own : tree.describe(id)));
        }
        text += tableText(tree[owner].table, columns);
    }
    return text;
}

std::string printTgd(const Plan& plan, std::size_t rule)
{
    return "rule " + plan.mapping.rules[rule].name + ", " + TgdWriter(plan, rule).write() + '\n';
}

} // namespace espalier::exchange
