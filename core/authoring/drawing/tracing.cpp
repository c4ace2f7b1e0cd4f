#include "authoring/drawing/tracing.h"

#include "base/text_tools.h"

#include <algorithm>
#include <deque>

namespace espalier::authoring {
namespace {

using NodePaths = std::vector<NodePath>;

void addMissing(NodePaths& paths, const NodePaths& more)
{
    for (const NodePath& path : more) {
        if (std::ranges::count(paths, path) == 0)
            paths.push_back(path);
    }
}

/// Finds the source nodes behind the steps and expressions of one rule.
class SourceFinder {
public:
    SourceFinder(const ir::Rule& rule, const Resolver& resolver) : m_rule(rule), m_resolver(resolver) {}

    /// Starts afresh under a copy, as one variable stands for all source nodes that are copied alike.
    void enterCopy(const ir::Expr& node, const NodePath& path)
    {
        m_known = {{node.variable().value(), {path}}};
        m_placed.clear();
    }

    /// Puts the last step of an `instead of` at the node that the copy has met, and returns that.
    std::optional<NodePath> meet(const ir::Replacement& replacement)
    {
        const std::vector<ir::Step>& steps = m_rule.scopes[replacement.scope].pattern.nodes;
        const NodePaths elements = ofVariable(replacement.element);
        if (elements.empty())
            return std::nullopt;
        NodePath met = elements.front();
        if (const ir::Step& last = steps[replacement.step]; last.isAttribute) {
            // The trees have no xsi:type.
            const std::optional<OutlineNode> attribute = m_resolver.resolve(met, ir::Axis::Child, last.spelling);
            if (!attribute)
                return std::nullopt;
            met = attribute->path;
        }
        NodePath path = met;
        for (ir::NodeId id = replacement.step; id != ir::Pattern::document; id = steps[id].parent) {
            m_placed[{replacement.scope, id}] = path;
            if (steps[id].axis != ir::Axis::Child)
                break;
            path = parentOf(path);
        }
        return met;
    }

    NodePaths of(const ir::Expr& expression)
    {
        if (const std::optional<ir::VariableId> variable = expression.variable())
            return ofVariable(*variable);
        if (const auto* members = expression.as<ir::Expr::Members>())
            return ofVariable(members->member);
        NodePaths paths;
        for (const ir::Expr& operand : expression.operands) {
            // The condition that chooses between nodes is not one of them.
            if (expression.type != ir::Type::Node || operand.type == ir::Type::Node)
                addMissing(paths, of(operand));
        }
        return paths;
    }

    /// The innermost nodes that the scope has a row for.
    NodePaths ofRows(ir::ScopeId last)
    {
        NodePaths paths;
        for (const ir::ScopeId scope : m_rule.stagesOf(last)) {
            const std::vector<ir::Step>& steps = m_rule.scopes[scope].pattern.nodes;
            for (ir::NodeId id = 1; id < steps.size(); ++id) {
                if (steps[id].isCounted && !steps[id].isSingle)
                    addMissing(paths, ofStep(scope, id));
            }
        }
        std::erase_if(paths, [all = paths](const NodePath& path) {
            return std::ranges::any_of(all,
                                       [&](const NodePath& other) { return other != path && isWithin(other, path); });
        });
        return paths;
    }

private:
    NodePaths ofVariable(ir::VariableId id)
    {
        if (const auto known = m_known.find(id); known != m_known.end())
            return known->second;
        const ir::Variable& variable = m_rule.variables[id];
        NodePaths& paths = m_known[id];
        if (variable.kind == ir::Variable::Kind::Matched)
            paths = ofStep(variable.scope, variable.step);
        else if (variable.kind == ir::Variable::Kind::Gathered)
            paths = of(m_rule.gatheredBy(id));
        else if (variable.definition)
            paths = of(*variable.definition);
        return paths;
    }

    NodePaths ofStep(ir::ScopeId scope, ir::NodeId id)
    {
        if (id == ir::Pattern::document)
            return {NodePath()};
        if (const auto placed = m_placed.find({scope, id}); placed != m_placed.end())
            return {placed->second};
        const ir::Step& step = m_rule.scopes[scope].pattern.nodes[id];
        if (step.origin)
            return of(*step.origin);
        if (step.facet != ir::Step::Facet::None)
            return ofStep(scope, step.parent);
        std::string_view names = step.spelling;
        if (names.starts_with('('))
            names = names.substr(1, names.size() - 2);
        NodePaths paths;
        for (const NodePath& parent : ofStep(scope, step.parent)) {
            for (const std::string_view name : split(names, '|')) {
                if (const std::optional<OutlineNode> node = m_resolver.resolve(parent, step.axis, name))
                    addMissing(paths, {node->path});
            }
        }
        return paths;
    }

    const ir::Rule& m_rule;
    const Resolver& m_resolver;
    std::map<ir::VariableId, NodePaths> m_known;
    std::map<std::pair<ir::ScopeId, ir::NodeId>, NodePath> m_placed;
};

/// The parts of the text that lines are labelled with, by the offset at which each starts.
struct Passages {
    std::map<std::size_t, Range> conditions; ///< Of each `if`.
    std::map<std::size_t, const language::Loop*> loops;
    std::map<std::size_t, Range> steps;

    explicit Passages(const language::SyntaxTree& syntax)
    {
        for (const language::RuleStatement& rule : syntax.rules) {
            for (const language::Path& path : rule.to.paths)
                add(path);
        }
        for (const language::TemplateStatement& each : syntax.templates)
            add(each.items);
        for (const language::InsteadStatement& each : syntax.exceptions) {
            loops[each.range.begin] = &each;
            add(each.items);
        }
    }

    void add(const language::Path& path)
    {
        for (const language::Step& step : path.steps) {
            steps[step.name.range.begin] = step.range;
            add(step.items);
        }
    }

    void add(const std::vector<language::Item>& items)
    {
        for (const language::Item& item : items) {
            if (item.kind == language::Item::Kind::If)
                conditions[item.expression.range.begin] = item.expression.range;
            if (item.loop)
                loops[item.loop->from.range.begin] = item.loop.get();
            add(item.path);
            add(item.items);
        }
    }
};

/// The emits that have an `instead of` under them, also by way of the content that copies share.
std::set<ir::NodeId> waysToReplacements(const ir::Rule& rule)
{
    std::multimap<ir::NodeId, ir::NodeId> sharers;
    for (ir::NodeId id = 1; id < rule.to.nodes.size(); ++id) {
        if (const std::optional<ir::NodeId> content = rule.to.nodes[id].content)
            sharers.emplace(*content, id);
    }
    std::vector<ir::NodeId> open;
    open.reserve(rule.replacements.size());
    for (const ir::Replacement& each : rule.replacements)
        open.push_back(each.parent);
    std::set<ir::NodeId> ways;
    while (!open.empty()) {
        const ir::NodeId id = open.back();
        open.pop_back();
        if (!ways.insert(id).second)
            continue;
        open.push_back(rule.to.nodes[id].parent);
        for (auto [sharer, end] = sharers.equal_range(id); sharer != end; ++sharer)
            open.push_back(sharer->second);
    }
    return ways;
}

class RuleTracer {
public:
    RuleTracer(const Draft& draft, const DraftRule& drafted, std::size_t index, const Passages& passages,
               Tracing& tracing)
        : m_syntax(draft.project().syntax()), m_rule(draft.project().mapping().rules[index]), m_drafted(drafted),
          m_index(index), m_passages(passages), m_targets(draft.resolver(Side::Target)),
          m_sources(m_rule, draft.resolver(Side::Source)), m_tracing(tracing)
    {
        for (const StepId id : drafted.to.below())
            m_drawn[drafted.to[id].nameRange.begin] = &drafted.to[id];
    }

    void run(Reach reach, const std::set<NodePath>& unfolded)
    {
        m_unfolded = &unfolded;
        const std::optional<Round> round =
            m_drafted.firesAsDrawn() ? std::nullopt : std::optional(Round{m_rule.firing, &m_syntax.rules[m_index]});
        for (const ir::NodeId root : m_rule.to.nodes.front().children)
            visit(root, {}, round);
        if (reach == Reach::InsideCopies)
            visitCopies();
    }

private:
    using Kind = Connection::Kind;

    /// A loop that has not met a target that repeats yet.
    struct Round {
        ir::ScopeId scope = 0;
        const language::Loop* loop = nullptr;
    };

    /// The content of a copy, between one source node and one target node.
    struct Copying {
        ir::NodeId content = 0;
        NodePath source;
        NodePath target;
        std::vector<ir::NodeId> around; ///< The contents that it is in.
    };

    void noteCopy(const ir::Emit& copy, const NodePath& target)
    {
        if (!copy.content)
            return;
        // A recursive schema is followed until it repeats, or as far as it is unfolded.
        const bool repeats = std::ranges::count(m_around, *copy.content) > 0;
        for (NodePath& source : m_sources.of(copy.value->term)) {
            if (!repeats || (m_unfolded->contains(source) && m_around.size() <= stepsOf(source).size()))
                m_copies.push_back({*copy.content, std::move(source), target, m_around});
        }
    }

    /// Breadth first, and only so far, as a real schema has exponentially many paths.
    void visitCopies()
    {
        m_ways = waysToReplacements(m_rule);
        for (std::size_t visitsLeft = 2000; !m_copies.empty();) {
            Copying copying = std::move(m_copies.front());
            m_copies.pop_front();
            if (!m_ways.contains(copying.content) || (visitsLeft == 0 && !m_unfolded->contains(copying.source)))
                continue;
            visitsLeft -= visitsLeft > 0 ? 1 : 0;
            m_around = std::move(copying.around);
            m_around.push_back(copying.content);
            m_sources.enterCopy(m_rule.to.nodes[copying.content].value->term, copying.source);
            visitCopied(copying.content, copying.target);
        }
    }

    /// What is copied as it stands has no line of its own.
    void visitCopied(ir::NodeId id, const NodePath& path)
    {
        std::vector<ir::NodeId> copied = m_rule.to.nodes[id].children;
        for (const ir::Replacement& replacement : m_rule.replacements) {
            if (replacement.parent != id)
                continue;
            const auto items = std::stable_partition(copied.begin(), copied.end(), [&](ir::NodeId child) {
                return !runsIn(m_rule.to.nodes[child].scope, replacement.scope);
            });
            addReplacement(replacement, std::span(items, copied.end()), path);
            copied.erase(items, copied.end());
        }
        for (const ir::NodeId child : copied) {
            const ir::Emit& emit = m_rule.to.nodes[child];
            if (!m_ways.contains(child))
                continue;
            if (emit.kind == ir::Emit::Kind::Copy)
                noteCopy(emit, path);
            else if (const std::optional<OutlineNode> node = m_targets.resolve(path, emit.axis, emit.spelling))
                visitCopied(child, node->path);
        }
    }

    [[nodiscard]] bool runsIn(std::optional<ir::ScopeId> scope, ir::ScopeId outer) const
    {
        while (scope && scope != outer)
            scope = m_rule.scopes[*scope].above();
        return scope.has_value();
    }

    void addReplacement(const ir::Replacement& replacement, std::span<const ir::NodeId> items, const NodePath& parent)
    {
        constexpr std::size_t mostPlaces = 50;
        const std::optional<NodePath> met = m_sources.meet(replacement);
        std::size_t& places = m_placeCounts[replacement.statement];
        if (!met || (places >= mostPlaces && !m_unfolded->contains(parentOf(*met))))
            return;
        m_isRepeat = places++ > 0;
        const std::size_t first = m_tracing.connections.size();
        for (const ir::NodeId item : items)
            visit(item, parent, std::nullopt);
        const auto takesIt = [&](const Connection& each) {
            return each.kind != Kind::Filter &&
                   std::ranges::any_of(each.sources, [&](const NodePath& source) { return isWithin(source, *met); });
        };
        if (std::ranges::none_of(std::span(m_tracing.connections).subspan(first), takesIt)) {
            const Range whole = m_syntax.exceptions[replacement.statement].range;
            add(Kind::Drop, {*met}, {}, whole, {whole});
        }
    }

    void visit(ir::NodeId id, const NodePath& above, std::optional<Round> round)
    {
        const ir::Emit& emit = m_rule.to.nodes[id];
        const bool isPart = emit.kind != ir::Emit::Kind::Node;
        const std::optional<OutlineNode> node =
            isPart ? std::nullopt : m_targets.resolve(above, emit.axis, emit.spelling);
        if (!isPart && !node)
            return;
        const NodePath path = isPart ? above : node->path;
        const auto drawn = isPart ? m_drawn.end() : m_drawn.find(emit.where.offset);
        const bool isDrawn = drawn != m_drawn.end();
        const bool hasWrittenValue =
            emit.value && (!isDrawn || drawn->second->term.empty() || m_drafted.isWritten(drawn->second->term));
        if (!isDrawn || hasWrittenValue || !m_drafted.firesAsDrawn()) {
            Tracing::Made& made =
                m_tracing.made.try_emplace(path, Tracing::Made{.line = emit.where.line}).first->second;
            made.hasValue |= emit.value.has_value();
            made.repeats |= node && node->repeats();
            made.isCopy |= emit.kind == ir::Emit::Kind::Copy;
        }

        enter(emit, path, round);
        if (round && node && node->repeats()) {
            if (!emit.value || !round->loop->groups.empty())
                addRound(*round, path);
            round.reset();
        }
        if (emit.kind == ir::Emit::Kind::Copy) {
            add(Kind::Copy, m_sources.of(emit.value->term), {path}, placeOf(emit), {placeOf(emit)});
            noteCopy(emit, path);
            return;
        }
        if (hasWrittenValue)
            addValue(emit, path);
        for (const ir::NodeId child : emit.children)
            visit(child, path, round);
    }

    /// Draws the conditions that stand between the emit and its parent, and notes the innermost loop there.
    void enter(const ir::Emit& emit, const NodePath& path, std::optional<Round>& round)
    {
        const ir::Emit& parent = m_rule.to.nodes[emit.parent];
        std::vector<const ir::Expr*> conditions;
        for (const ir::Expr& premise : emit.premises)
            conditions.push_back(&premise);
        std::optional<Round> innermost;
        for (std::optional<ir::ScopeId> scope = emit.scope; scope && scope != parent.scope;
             scope = m_rule.scopes[*scope].parent) {
            const std::vector<ir::ScopeId> stages = m_rule.stagesOf(*scope);
            for (const ir::ScopeId stage : stages) {
                for (const ir::Expr& filter : m_rule.scopes[stage].filters)
                    conditions.push_back(&filter);
            }
            const auto loop = m_passages.loops.find(m_rule.scopes[stages.front()].where.offset);
            if (!innermost && loop != m_passages.loops.end())
                innermost = Round{*scope, loop->second};
        }
        if (innermost)
            round = innermost;
        for (const ir::Expr* condition : conditions) {
            if (std::ranges::count(parent.premises, *condition) == 0)
                addCondition(*condition, path, innermost);
        }
    }

    /// Only those that the text has: the binder also asks whether the arguments of a template are there.
    void addCondition(const ir::Expr& condition, const NodePath& path, const std::optional<Round>& round)
    {
        const auto isOfIf = [this](const ir::Expr& each) {
            const auto found = m_passages.conditions.find(each.range.begin);
            return found != m_passages.conditions.end() && found->second == each.range;
        };
        const Range range = condition.range;
        const bool isOfLoop = round && range.begin >= round->loop->from.range.end && range.begin < endOf(*round->loop);
        if (isOfIf(condition) || isOfLoop) {
            add(Kind::Filter, m_sources.of(condition), {path}, range, {range});
        } else if (condition.calls(ir::Evaluation::Not) && isOfIf(condition.operands.front())) {
            const Range negated = condition.operands.front().range;
            add(Kind::Filter, m_sources.of(condition), {path}, negated, {negated}, "not ");
        }
    }

    /// Of its last `where`.
    static std::size_t endOf(const language::Loop& loop)
    {
        std::size_t end = loop.wheres.empty() ? 0 : loop.wheres.back().range.end;
        for (const language::GroupClause& group : loop.groups)
            end = group.wheres.empty() ? end : group.wheres.back().range.end;
        return end;
    }

    void addRound(const Round& round, const NodePath& path)
    {
        const language::Loop& loop = *round.loop;
        if (loop.groups.empty())
            add(Kind::Record, m_sources.ofRows(round.scope), {path}, loop.from.range, {loop.from.range});
        else
            add(Kind::Group, m_sources.ofRows(round.scope), {path}, loop.groups.back().range,
                {loop.groups.back().range, loop.from.range});
    }

    void addValue(const ir::Emit& emit, const NodePath& path)
    {
        const ir::Expr& term = emit.value->term;
        const Range place = placeOf(emit);
        const bool hasPlace = term.range.begin < term.range.end;
        const bool isElsewhere = hasPlace && (term.range.begin < place.begin || term.range.end > place.end);
        add(kindOf(term), m_sources.of(term), {path}, hasPlace ? term.range : place,
            isElsewhere ? std::vector{term.range, place} : std::vector{place});
    }

    [[nodiscard]] Kind kindOf(const ir::Expr& term) const
    {
        if (term.as<ir::Expr::Constant>() || term.as<ir::Expr::Parameter>())
            return Kind::Constant;
        if (term.as<ir::Expr::Invention>())
            return Kind::Invented;
        if (term.as<ir::Expr::Conversion>() || term.calls("only") || term.changesMarks())
            return kindOf(term.operands.front());
        const auto* members = term.as<ir::Expr::Members>();
        const std::optional<ir::VariableId> id = members ? members->member : term.variable();
        if (!id)
            return Kind::Function;
        const ir::Variable& variable = m_rule.variables[*id];
        switch (variable.kind) {
        case ir::Variable::Kind::Matched: return Kind::Value;
        case ir::Variable::Kind::Let: return kindOf(*variable.definition);
        case ir::Variable::Kind::Gathered: return kindOf(m_rule.gatheredBy(*id));
        case ir::Variable::Kind::Null: return Kind::Invented;
        default: return Kind::Function;
        }
    }

    [[nodiscard]] Range placeOf(const ir::Emit& emit) const
    {
        const auto step = m_passages.steps.find(emit.where.offset);
        return step == m_passages.steps.end() ? Range{emit.where.offset, emit.where.offset + emit.where.length}
                                              : step->second;
    }

    void add(Kind kind, NodePaths sources, NodePaths targets, Range label, std::vector<Range> ranges,
             const std::string& beforeLabel = {})
    {
        const bool needsSource = kind == Kind::Value || kind == Kind::Record;
        if (kind == Kind::Record && sources.empty())
            return;
        Connection connection{.kind = needsSource && sources.empty() ? Kind::Function : kind,
                              .rule = m_drafted.name,
                              .ruleIndex = m_index,
                              .sources = std::move(sources),
                              .targets = std::move(targets),
                              .label = beforeLabel + onOneLine(m_syntax.slice(label)),
                              .ranges = std::move(ranges),
                              .isWritten = true,
                              .isRepeat = m_isRepeat};
        if (std::ranges::count(m_tracing.connections, connection) == 0)
            m_tracing.connections.push_back(std::move(connection));
    }

    const language::SyntaxTree& m_syntax;
    const ir::Rule& m_rule;
    const DraftRule& m_drafted;
    std::size_t m_index;
    const Passages& m_passages;
    const Resolver& m_targets;
    SourceFinder m_sources;
    Tracing& m_tracing;
    std::map<std::size_t, const DraftStep*> m_drawn; ///< By the offset of the name.
    std::deque<Copying> m_copies;                    ///< Those that are still to be looked into.
    std::vector<ir::NodeId> m_around;
    std::set<ir::NodeId> m_ways;
    const std::set<NodePath>* m_unfolded = nullptr;
    std::map<std::size_t, std::size_t> m_placeCounts; ///< By `instead of`.
    bool m_isRepeat = false;
};

/// Takes from a condition the lines that would hide that of a value or a record between the same nodes.
void uncover(Connection& condition, const std::vector<Connection>& all)
{
    for (const Connection& other : all) {
        if (other.kind != Connection::Kind::Filter && other.targets == condition.targets) {
            for (const NodePath& source : other.sources)
                std::erase(condition.sources, source);
        }
    }
}

} // namespace

const Tracing::Made* Tracing::copyAround(const NodePath& target) const
{
    for (NodePath path = target; !path.empty(); path = parentOf(path)) {
        if (const auto found = made.find(path); found != made.end() && found->second.isCopy)
            return &found->second;
    }
    return nullptr;
}

Tracing trace(const Draft& draft, Reach reach, const std::set<NodePath>& unfolded)
{
    Tracing tracing;
    const Passages passages(draft.project().syntax());
    for (std::size_t index = 0; index < draft.project().mapping().rules.size(); ++index) {
        if (const DraftRule* rule = draft.writtenRule(index))
            RuleTracer(draft, *rule, index, passages, tracing).run(reach, unfolded);
    }
    for (Connection& each : tracing.connections) {
        if (each.kind == Connection::Kind::Filter)
            uncover(each, tracing.connections);
    }
    return tracing;
}

std::optional<int> lineThatMakes(Draft& draft, const Tracing& tracing, const NodePath& target)
{
    if (const Tracing::Made* copy = tracing.copyAround(target))
        return copy->line;
    for (NodePath path = target; !path.empty(); path = parentOf(path)) {
        const auto made = tracing.made.find(path);
        if (made == tracing.made.end() || !(made->second.repeats || (path == target && made->second.hasValue)))
            continue;
        const auto drawsIt = [&](const DraftRule* rule) {
            return rule->firesAsDrawn() && std::ranges::any_of(rule->to.stepsAt(path), [&](StepId id) {
                       const std::string& term = rule->to[id].term;
                       return !made->second.hasValue || (!term.empty() && !rule->isWritten(term));
                   });
        };
        if (std::ranges::none_of(draft.rules(), drawsIt))
            return made->second.line;
    }
    return std::nullopt;
}

void refuseIfWritten(Draft& draft, const NodePath& target, std::string_view selected)
{
    if (const DraftRule* rule = draft.findRule(selected); rule && rule->makesNothing())
        return;
    if (const std::optional<int> line = lineThatMakes(draft, trace(draft), target))
        refuseAsWritten(target, *line);
}

void refuseIfTraced(const Draft& draft, Side side, const NodePath& node)
{
    for (const Connection& connection : trace(draft).connections) {
        const auto isAtNode = [&](const NodePath& end) {
            return isWithin(end, node) || (connection.kind == Connection::Kind::Copy && isWithin(node, end));
        };
        if (std::ranges::any_of(side == Side::Source ? connection.sources : connection.targets, isAtNode))
            refuseAsWritten(node, draft.project().syntax().span(connection.ranges.front()).line);
    }
}

void refuseAsWritten(const NodePath& node, int line)
{
    refuse(text("line %2 maps %1 in a way that cannot be drawn; change it in the text", lastStepOf(node), line));
}

} // namespace espalier::authoring
