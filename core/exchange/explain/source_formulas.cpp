#include "exchange/explain/source_formulas.h"

#include "base/text_tools.h"
#include "ir/printer.h"

#include <algorithm>
#include <list>

namespace espalier::exchange {

using ir::NodeId;

/// The conjuncts of one pattern.
class SourceFormulas::Matcher {
public:
    Matcher(SourceFormulas& formulas, const ir::Pattern& pattern)
        : m_formulas(formulas), m_pattern(pattern), m_starts(startsOf(pattern, formulas.m_firings)),
          m_steps(formulas.m_rule, pattern, formulas.m_projection, {}, m_starts), m_atoms(pattern.nodes.size()),
          m_nodes(pattern.nodes.size())
    {
        for (const NodeId top : pattern.nodes[ir::Pattern::document].children)
            add(top, m_top);
    }

    /// The nodes and tokens that the scope has a row for each of.
    std::vector<std::string> counted()
    {
        std::vector<std::string> names;
        for (NodeId id = 1; id < m_pattern.nodes.size(); ++id) {
            const ir::Step& step = m_pattern.nodes[id];
            const bool isValue = step.value && !step.test && (step.value->isToken || !m_atoms[id]);
            if (step.isCounted && m_atoms[id] && !step.isFolded)
                names.push_back(nodeOf(rowStepOf(id)));
            if (step.isCounted && isValue)
                names.push_back(m_formulas.nameOf(step.slot));
        }
        return names;
    }

    [[nodiscard]] std::vector<std::string> conjuncts() const { return spelled(m_top); }

private:
    /// An atom, some words, or a group of parts between two such.
    struct Part {
        Atom atom;
        std::string words;
        std::string closing;
        std::list<Part> parts;
    };
    using Parts = std::list<Part>;
    using Kind = SourceSteps::Kind;

    static std::map<NodeId, SourceSteps::Start> startsOf(const ir::Pattern& pattern, const Firings& firings)
    {
        std::map<NodeId, SourceSteps::Start> starts;
        for (NodeId id = 1; id < pattern.nodes.size(); ++id) {
            if (const std::optional<ir::Expr>& origin = pattern.nodes[id].origin)
                starts[id].members = firings.seatsOf(*origin);
        }
        return starts;
    }

    static std::vector<std::string> spelled(const Parts& parts)
    {
        std::vector<std::string> all;
        for (const Part& part : parts) {
            if (!part.words.empty())
                all.push_back(part.words + joined(spelled(part.parts), " ∧ ") + part.closing);
            else if (part.closing.empty() || part.atom.arguments.size() > 1)
                all.push_back(part.atom.str());
        }
        return all;
    }

    /// The step whose row holds this one's node.
    [[nodiscard]] NodeId rowStepOf(NodeId id) const
    {
        return m_steps.sharesRow(id) ? rowStepOf(m_pattern.nodes[id].parent) : id;
    }

    std::string columnOf(NodeId id, Kind kind)
    {
        constexpr std::array facets{"", "local-name()", "text()", "text-before()", "text-at-end()"};
        const ir::Step::Facet facet = m_pattern.nodes[id].facet;
        if (kind == Kind::Text && facet != ir::Step::Facet::None)
            return facets.at(static_cast<std::size_t>(facet));
        const std::string column = m_steps.field(id, {}, kind).text;
        // An attribute that is not declared has no column of the inline tables, and a marked QName shares its own.
        return column.find("$@") == std::string::npos ? column.substr(0, column.rfind("$names"))
                                                      : '@' + m_pattern.nodes[id].name.local.value_or("*");
    }

    /// The variable for the step's node. Its atom gets that column when it is first asked for.
    std::string nodeOf(NodeId id, const std::string& mark = {})
    {
        const ir::Step& step = m_pattern.nodes[id];
        if (!m_nodes[id].empty())
            return m_nodes[id];
        const bool isGiven = step.origin && !step.origin->isSequence();
        m_nodes[id] = isGiven      ? m_formulas.term(*step.origin)
                      : step.alias ? m_formulas.nameOf(*step.alias)
                                   : m_formulas.freshName(step.name.local.value_or("node"));
        std::vector<std::string>& arguments = m_atoms[id]->arguments;
        arguments.insert(m_steps.sharesRow(id) ? arguments.end() : arguments.begin(),
                         columnOf(id, Kind::Node) + mark + ": " + m_nodes[id]);
        return m_nodes[id];
    }

    /// Whether `?` on its columns says all: it lies in its parent's row, and asks nothing of what is there.
    [[nodiscard]] bool isJustOptional(NodeId id) const
    {
        const ir::Step& step = m_pattern.nodes[id];
        return step.isOptional && !step.isNegated && m_steps.sharesRow(id) && !step.test && step.positions.empty() &&
               std::ranges::all_of(step.children, [this](NodeId child) { return isJustOptional(child); });
    }

    void add(NodeId id, Parts& outer)
    {
        const ir::Step& step = m_pattern.nodes[id];
        const bool isGroup = step.isNegated || (step.isOptional && !isJustOptional(id));
        Parts& parts =
            !isGroup ? outer
                     : outer.emplace_back(Part{{}, step.isNegated ? "¬(" : "(", step.isNegated ? ")" : ")?"}).parts;
        if (step.origin && step.origin->type != ir::Type::Node) {
            if (step.value)
                parts.push_back({{}, m_formulas.nameOf(step.slot) + " ∈ " + m_formulas.term(*step.origin)});
            return;
        }
        if (!m_steps.sharesRow(id))
            addRow(id, parts);
        else if (isGroup)
            m_atoms[id] = &parts.emplace_back(Part{{m_atoms[step.parent]->table, {keyOf(rowStepOf(id))}}}).atom;
        else
            m_atoms[id] = m_atoms[step.parent];
        addArguments(id, isJustOptional(id) ? "?" : "");
        for (const NodeId child : step.children)
            add(child, parts);
    }

    std::string keyOf(NodeId rowStep) { return columnOf(rowStep, Kind::Node) + ": " + nodeOf(rowStep); }

    void addRow(NodeId id, Parts& parts)
    {
        const ir::Step& step = m_pattern.nodes[id];
        const std::string spelling = step.origin ? step.spelling.substr(step.spelling.rfind('/') + 1) : step.spelling;
        const bool isInOneTable = m_steps.membersOf(id).size() == 1;
        // The atom of a node that is given says nothing unless it gets a further column.
        Part& part = parts.emplace_back(
            Part{{isInOneTable ? m_steps.tableOf(id) : "⋃" + spelling}, {}, step.origin ? "given" : ""});
        m_atoms[id] = &part.atom;
        if (step.origin) {
            const std::string node = nodeOf(id);
            if (step.origin->isSequence())
                parts.push_back({{}, node + " ∈ " + m_formulas.term(*step.origin)});
            else if (step.alias && m_formulas.nameOf(*step.alias) != node)
                parts.push_back({{}, m_formulas.nameOf(*step.alias) + " = " + node});
            return;
        }
        const bool isFirst = step.parent == ir::Pattern::document;
        if (step.axis == ir::Axis::Child && (!isFirst || !m_steps.isUnique(id))) {
            const std::string parent = isFirst ? "0" : nodeOf(step.parent);
            part.atom.arguments.push_back(columnOf(id, Kind::Parent) + ": " + parent);
        } else if (step.axis != ir::Axis::Child && !isFirst) {
            constexpr std::array relations{"", "descendant", "next-sibling", "later-sibling"};
            const std::string before = nodeOf(step.parent);
            parts.push_back({{relations.at(static_cast<std::size_t>(step.axis)), {before, nodeOf(id)}}});
        }
        if (isInOneTable && !step.isAttribute)
            addName(step, *m_steps.membersOf(id).begin(), part.atom);
    }

    void addName(const ir::Step& step, storage::MemberId member, Atom& atom) const
    {
        const storage::InlineLayout& layout = m_formulas.m_projection.layout();
        if (layout[member].holder || !layout.tableOf(member).hasTags)
            return;
        std::vector<std::string> names;
        for (const schema::NameTest& name : step.name.local ? std::vector{step.name} : step.alternatives)
            names.push_back(language::stringLiteral(name.local.value_or("*")));
        if (!names.empty())
            atom.arguments.push_back("tag: " + joined(names, " | "));
    }

    void addArguments(NodeId id, const std::string& mark)
    {
        const ir::Step& step = m_pattern.nodes[id];
        const auto isEvidence = [this](NodeId child) {
            const ir::Step& next = m_pattern.nodes[child];
            return !next.isOptional && !next.isNegated;
        };
        const bool showsNothing = !step.value && mark.empty() && std::ranges::none_of(step.children, isEvidence);
        if (step.alias || (showsNothing && !step.isAttribute))
            nodeOf(id, mark);
        std::vector<std::string>& arguments = m_atoms[id]->arguments;
        const std::string own = m_steps.sharesRow(id) ? step.name.local.value_or("node") + ' ' : "";
        for (const std::size_t position : step.positions)
            arguments.push_back(
                own + "position: " + (position == language::Position::last ? "last" : std::to_string(position)));
        if (step.value)
            arguments.push_back(columnOf(id, Kind::Text) + mark + (step.value->isToken ? " ∋ " : ": ") +
                                (step.test ? m_formulas.term(step.value->term) : m_formulas.nameOf(step.slot)));
        else if (showsNothing && step.isAttribute)
            arguments.push_back(columnOf(id, Kind::Text) + ": _");
    }

    SourceFormulas& m_formulas;
    const ir::Pattern& m_pattern;
    const std::map<NodeId, SourceSteps::Start> m_starts;
    SourceSteps m_steps;
    Parts m_top;
    std::vector<Atom*> m_atoms;       ///< By step: the one that has its columns.
    std::vector<std::string> m_nodes; ///< By step: the variable for its node, once it has one.
};

SourceFormulas::SourceFormulas(ir::Rule rule, const Firings& firings, storage::Projection projection)
    : m_rule(std::move(rule)), m_firings(firings), m_projection(std::move(projection))
{
    // The project's own names come first.
    for (ir::VariableId id = 0; id < m_rule.variables.size(); ++id) {
        if (const std::string& name = m_rule.variables[id].name; !name.empty() && name.find('/') == std::string::npos)
            nameOf(id);
    }
}

std::string SourceFormulas::nameOf(ir::VariableId variable)
{
    ir::Variable& own = m_rule.variables[variable];
    if (!m_named.insert(variable).second)
        return own.name;
    if (own.kind == ir::Variable::Kind::Matched && (own.name.empty() || own.name.find('/') != std::string::npos))
        own.name = m_rule.scopes[own.scope].pattern.nodes[own.step].name.local.value_or("member");
    return own.name = m_names.take(own.name.empty() ? "value" : own.name);
}

/// With the lets that have no name in their places, and each sequence as a variable that is named as a set is written.
ir::Expr SourceFormulas::writtenOut(const ir::Expr& expression)
{
    if (const auto* members = expression.as<ir::Expr::Members>()) {
        const Loop loop = loopOf(members->scope);
        const std::string member = term(ir::Expr(m_rule.variables[members->member].use));
        const std::string set = '{' + member + ' ' + loop.heading + ": " + joined(loop.conjuncts, " ∧ ") + '}';
        m_named.insert(m_rule.variables.size());
        return m_rule.declare({set});
    }
    if (const std::optional<ir::VariableId> id = expression.variable()) {
        const ir::Variable variable = m_rule.variables[*id];
        if (variable.definition && !m_named.contains(*id))
            return writtenOut(*variable.definition);
        if (variable.kind != ir::Variable::Kind::Position)
            nameOf(*id);
    }
    ir::Expr result = expression;
    for (ir::Expr& operand : result.operands)
        operand = writtenOut(operand);
    return result.changesMarks() ? ir::Expr(result.operands.front()) : result;
}

std::string SourceFormulas::term(const ir::Expr& expression)
{
    const ir::Expr written = writtenOut(ir::Expr(expression));
    return ir::spell(written, m_rule, "");
}

std::string SourceFormulas::terms(const ir::Exprs& expressions)
{
    std::vector<std::string> all;
    for (const ir::Expr& each : expressions)
        all.push_back(term(each));
    return joined(all, ", ");
}

SourceFormulas::Loop SourceFormulas::loopOf(ir::ScopeId last)
{
    Loop loop;
    std::vector<std::string> each;
    std::string clauses;
    for (const ir::ScopeId stage : m_rule.stagesOf(last)) {
        const ir::Scope& scope = m_rule.scopes[stage];
        Matcher matcher(*this, scope.pattern);
        std::vector<std::string> own = scope.isDistinct ? std::vector<std::string>() : matcher.counted();
        for (const ir::VariableId variable : scope.isDistinct ? scope.matched : std::vector<ir::VariableId>())
            own.push_back((own.empty() ? "distinct " : "") + nameOf(variable));
        std::ranges::copy_if(own, std::back_inserter(each),
                             [&](const std::string& name) { return std::ranges::count(each, name) == 0; });
        std::ranges::move(matcher.conjuncts(), std::back_inserter(loop.conjuncts));
        if (scope.grouping) {
            clauses += scope.grouping->start ? ", in groups starting with " + term(*scope.grouping->start)
                                             : ", grouped by " + terms(scope.grouping->keys);
            for (const auto& [sequence, member] : scope.grouping->gathered)
                loop.conjuncts.push_back(nameOf(sequence) + " := group(" + term(member) + ')');
        }
        for (const ir::SortKey& key : scope.order)
            clauses += (&key == scope.order.data() ? ", ordered by " : ", ") + term(key.value) +
                       (key.isDescending ? " descending" : "");
        for (const ir::VariableId let : scope.lets) {
            if (m_named.contains(let))
                loop.conjuncts.push_back(nameOf(let) + " := " + term(*m_rule.variables[let].definition));
        }
        for (const ir::Expr& filter : scope.filters)
            loop.conjuncts.push_back(filter.calls(ir::Evaluation::Or) ? '(' + term(filter) + ')' : term(filter));
    }
    loop.heading = (each.empty() ? "once" : "for each " + joined(each, ", ")) + clauses;
    return loop;
}

} // namespace espalier::exchange
