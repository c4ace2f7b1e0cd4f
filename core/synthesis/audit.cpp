#include "synthesis/audit.h"

#include "base/text_tools.h"
#include "schema/name_values.h"
#include "xml/marked_names.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

using NodeList = std::vector<std::size_t>;

bool isCalled(const WrittenNode& node, const schema::NameTest& name)
{
    return !name.local || xml::localPartOf(node.name) == xml::localPartOf(*name.local);
}

NodeList childrenOf(const WrittenNodes& nodes, std::size_t parent)
{
    NodeList children;
    for (std::size_t child = parent + 1; child < nodes[parent].end; child = nodes[child].end)
        children.push_back(child);
    return children;
}

class NodeCollector : public xml::Handler {
public:
    void startElement(const xml::StartTag& tag) override
    {
        nodes.push_back({.parent = m_open, .name = std::string(tag.name.local)});
        m_open = nodes.size() - 1;
        for (const xml::Attribute& attribute : tag.attributes)
            nodes.push_back(
                {m_open, nodes.size() + 1, true, {}, std::string(attribute.name.local), std::string(attribute.value)});
    }

    void endElement() override
    {
        nodes[m_open].end = nodes.size();
        if (m_open != 0)
            nodes[nodes[m_open].parent].value += nodes[m_open].value;
        m_open = nodes[m_open].parent;
    }

    void characters(std::string_view text) override { nodes[m_open].value += text; }

    WrittenNodes nodes;

private:
    std::size_t m_open = 0;
};

/// Backtracks over the vertices, taking next the one that has the fewest elements to choose from.
class GoalFinder {
public:
    GoalFinder(const WrittenNodes& nodes, const Problem& problem, Budget& budget)
        : m_nodes(nodes), m_problem(problem), m_budget(budget)
    {
        for (std::size_t node = 0; node < nodes.size(); ++node) {
            const std::size_t element = nodes[node].isAttribute ? nodes[node].parent : node;
            m_byValue[nodes[node].value].push_back(element);
            if (element == node)
                m_elements.push_back(node);
        }
    }

    bool finds(Pick firing)
    {
        m_goal = &m_problem.demands[firing.part].goal;
        m_known.clear();
        const Tuple tuple = m_problem.tuple(firing);
        for (std::size_t column = 0; column < tuple.size(); ++column) {
            if (tuple[column].form == Value::Form::Text)
                m_known[{Operand::Form::Column, column}] = asWritten(tuple[column].number);
        }
        m_places.assign(m_goal->vertices.size(), std::nullopt);
        return extend();
    }

private:
    using Form = Goal::Edge::Form;

    [[nodiscard]] std::string_view asWritten(std::size_t text) const
    {
        return xml::readMarked(m_problem.values.text(text)).spelling;
    }

    [[nodiscard]] std::optional<std::string_view> textOf(const std::optional<Operand>& operand) const
    {
        if (operand && operand->form == Operand::Form::Text)
            return asWritten(operand->index);
        const auto known = operand ? m_known.find(*operand) : m_known.end();
        return known == m_known.end() ? std::nullopt : std::optional(known->second);
    }

    [[nodiscard]] std::span<const std::size_t> elementsIn(std::size_t first, std::size_t end) const
    {
        return {std::ranges::lower_bound(m_elements, first), std::ranges::lower_bound(m_elements, end)};
    }

    [[nodiscard]] std::span<const std::size_t> candidates(VertexId vertex) const
    {
        std::span<const std::size_t> fewest = m_elements;
        const auto offer = [&](std::span<const std::size_t> some) {
            fewest = some.size() < fewest.size() ? some : fewest;
        };
        for (const Goal::Need& need : m_goal->vertices[vertex].needs) {
            if (const auto value = textOf(need.value); value && !need.isToken)
                offer(m_byValue.contains(*value) ? m_byValue.at(*value) : std::span<const std::size_t>());
        }
        for (const Goal::Edge& edge : m_goal->edges) {
            const auto from = m_places[edge.from];
            const auto to = m_places[edge.to];
            if (edge.to == vertex && edge.from == Goal::document && edge.form == Form::Child)
                offer(elementsIn(0, 1));
            else if (edge.to == vertex && from && edge.isOrder())
                offer(elementsIn(m_nodes[*from].end, edge.form == Form::Next ? m_nodes[*from].end + 1
                                                                             : m_nodes[m_nodes[*from].parent].end));
            else if (edge.to == vertex && from)
                offer(elementsIn(*from, m_nodes[*from].end));
            else if (edge.from == vertex && to && edge.form == Form::Child)
                offer(elementsIn(m_nodes[*to].parent, m_nodes[*to].parent + 1));
        }
        return fewest;
    }

    [[nodiscard]] bool holds(const Goal::Edge& edge) const
    {
        if (!m_places[edge.to] || (edge.from != Goal::document && !m_places[edge.from]))
            return true;
        const std::size_t to = *m_places[edge.to];
        if (edge.from == Goal::document)
            return edge.form != Form::Child || to == 0;
        const std::size_t from = *m_places[edge.from];
        switch (edge.form) {
        case Form::Child: return to != 0 && m_nodes[to].parent == from;
        case Form::Below: return from < to && to < m_nodes[from].end;
        case Form::SelfOrBelow: return from <= to && to < m_nodes[from].end;
        default: break;
        }
        return from != 0 && m_nodes[to].parent == m_nodes[from].parent &&
               (edge.form == Form::Next ? to == m_nodes[from].end : to > from);
    }

    bool meets(const Goal::Need& need, std::size_t element)
    {
        std::size_t holder = element;
        while (need.attribute && (holder == element || !isCalled(m_nodes[holder], *need.attribute))) {
            if (++holder == m_nodes.size() || !m_nodes[holder].isAttribute)
                return false;
        }
        const std::string& value = m_nodes[holder].value;
        const std::optional<std::string_view> wanted = textOf(need.value);
        if (!wanted && need.value)
            m_known[*need.value] = value;
        return !wanted || (need.isToken ? std::ranges::count(splitTokens(value), *wanted) > 0 : value == *wanted);
    }

    bool extend()
    {
        std::optional<VertexId> next;
        for (VertexId vertex = 1; vertex < m_places.size(); ++vertex) {
            if (!m_places[vertex] && (!next || candidates(vertex).size() < candidates(*next).size()))
                next = vertex;
        }
        if (!next) {
            return std::ranges::all_of(m_goal->conditions, [&](const Atom& atom) {
                return textOf(atom.left) && textOf(atom.right) &&
                       (textOf(atom.left) == textOf(atom.right)) == (atom.form == Atom::Form::Equal);
            });
        }
        const Goal::Vertex& vertex = m_goal->vertices[*next];
        const auto before = m_known;
        for (const std::size_t element : candidates(*next)) {
            m_budget.spendSolving();
            m_places[*next] = element;
            if (!std::ranges::all_of(vertex.names,
                                     [&](const auto& name) { return isCalled(m_nodes[element], name); }) ||
                !std::ranges::all_of(m_goal->edges, [&](const Goal::Edge& edge) { return holds(edge); }))
                continue;
            if (std::ranges::all_of(vertex.needs, [&](const Goal::Need& need) { return meets(need, element); }) &&
                extend())
                return true;
            m_known = before;
        }
        m_places[*next].reset();
        return false;
    }

    const WrittenNodes& m_nodes;
    const Problem& m_problem;
    Budget& m_budget;
    NodeList m_elements;
    std::unordered_map<std::string_view, NodeList> m_byValue;
    const Goal* m_goal = nullptr;
    std::vector<std::optional<std::size_t>> m_places;
    std::map<Operand, std::string_view> m_known;
};

/// The nodes at a step of a constraint, from the node at one of the steps above it.
NodeList nodesAt(const WrittenNodes& nodes, const ir::Pattern& pattern, ir::NodeId step, ir::NodeId startStep,
                 std::size_t start)
{
    const ir::Step& own = pattern.nodes[step];
    if (step == startStep || own.parent == ir::Pattern::document)
        return {start};
    NodeList found;
    for (const std::size_t parent : nodesAt(nodes, pattern, own.parent, startStep, start)) {
        std::ranges::copy_if(childrenOf(nodes, parent), std::back_inserter(found), [&](std::size_t child) {
            return nodes[child].isAttribute == own.isAttribute && isCalled(nodes[child], own.name);
        });
    }
    return found;
}

std::string comparedValueOf(const WrittenNode& node)
{
    return node.type ? schema::canonicalOfMarked(*node.type, node.value) : node.value;
}

/// Each way to take one value for each field of an element.
std::set<std::string> fieldTuples(const WrittenNodes& nodes, const ir::Constraint& constraint, ir::NodeId ownerStep,
                                  std::size_t owner)
{
    std::set<std::string> tuples{""};
    for (const ir::NodeId field : constraint.fields) {
        std::set<std::string> longer;
        for (const std::size_t node : nodesAt(nodes, constraint.pattern, field, ownerStep, owner)) {
            for (const std::string& tuple : tuples)
                longer.insert(tuple + comparedValueOf(nodes[node]) + '\1');
        }
        tuples = std::move(longer);
    }
    return tuples;
}

} // namespace

WrittenNodes readNodes(const std::filesystem::path& document)
{
    NodeCollector collector;
    xml::read(document, collector,
              {.requireBoundPrefixes = false, .declares = [](const xml::NameView&) { return true; }});
    return std::move(collector.nodes);
}

bool meetsDemands(const WrittenNodes& nodes, const Problem& problem, Budget& budget)
{
    budget.allowFor(problem.firings.size());
    GoalFinder finder(nodes, problem, budget);
    return std::ranges::all_of(problem.firings, [&](Pick firing) { return finder.finds(firing); });
}

std::set<Pick> unmetFirings(const WrittenNodes& nodes, const Problem& problem, std::size_t demand, Budget& budget)
{
    budget.allowFor(problem.demands[demand].tuples.count);
    GoalFinder finder(nodes, problem, budget);
    std::set<Pick> unmet;
    for (Pick firing{demand, 0}; firing.row < problem.demands[demand].tuples.count; ++firing.row) {
        if (!finder.finds(firing))
            unmet.insert(firing);
    }
    return unmet;
}

const ir::Constraint* brokenConstraint(const WrittenNodes& nodes, const ir::Program& mapping)
{
    for (const ir::Constraint& key : mapping.keys) {
        std::set<std::pair<std::size_t, std::string>> seen;
        for (const std::size_t node : nodesAt(nodes, key.pattern, key.subject, ir::Pattern::document, 0)) {
            for (const std::string& tuple : fieldTuples(nodes, key, key.subject, node)) {
                if (!seen.emplace(nodes[node].parent, tuple).second)
                    return &key;
            }
        }
    }
    std::map<std::pair<std::string, std::string>, std::set<std::string>> results;
    for (const ir::Constraint& dependency : mapping.dependencies) {
        const ir::NodeId ownerStep = dependency.pattern.nodes[dependency.subject].parent;
        for (const std::size_t owner : nodesAt(nodes, dependency.pattern, ownerStep, ir::Pattern::document, 0)) {
            std::set<std::string> own;
            for (const std::size_t subject : nodesAt(nodes, dependency.pattern, dependency.subject, ownerStep, owner))
                own.insert(comparedValueOf(nodes[subject]));
            for (const std::string& tuple : fieldTuples(nodes, dependency, ownerStep, owner)) {
                if (own.size() > 1 || results.try_emplace({dependency.function, tuple}, own).first->second != own)
                    return &dependency;
            }
        }
    }
    return nullptr;
}

} // namespace espalier::synthesis
