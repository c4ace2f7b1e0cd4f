#include "authoring/repair/moved_nodes.h"

#include "authoring/repair/step_map.h"
#include "base/text_tools.h"
#include "language/parser.h"

#include <algorithm>
#include <set>
#include <utility>

namespace espalier::authoring {
namespace {

/// A move as a way through the schema: up from the old parent to the `fork`, and down from there to the new one.
struct Detour {
    Side side = Side::Source;
    std::vector<OutlineNode> moved;
    std::vector<OutlineNode> oldWay; ///< From the fork down to the old parent.
    std::vector<OutlineNode> newWay; ///< From below the fork down to the new parent.
};

/// Finds the edits for one step of one state of the text.
class StepMover {
public:
    using Step = StepMap::Step;
    using Edits = std::optional<std::vector<Edit>>;

    StepMover(const language::SyntaxTree& syntax, const StepMap& map, const Resolver& resolver, const Detour& detour)
        : m_syntax(syntax), m_map(map), m_resolver(resolver), m_outline(*resolver.outline()), m_detour(detour)
    {
    }

    /// Elements of one type have the same children, wherever they stand.
    [[nodiscard]] bool isAffected(const Step& step) const
    {
        const auto isIt = [&](const OutlineNode& moved) { return moved.name == step.node->name; };
        return step.side == m_detour.side && step.node && step.written().axis == language::Axis::Child &&
               std::ranges::any_of(m_detour.moved, isIt) && hasTypeOf(*step.from, m_detour.oldWay.back());
    }

    [[nodiscard]] Edits editsFor(const Step& step) const
    {
        NodePath fork = *step.from;
        for (std::size_t i = levels(); i > 0; --i, fork = parentOf(fork)) {
            if (lastStepOf(fork) != m_detour.oldWay[i].name)
                return std::nullopt;
        }
        if (!hasTypeOf(fork, m_detour.oldWay.front()))
            return std::nullopt;

        // The steps above it that are there only for its sake go with it.
        const Step* piece = &step;
        std::size_t climbed = 0;
        bool isOptional = step.written().optionalMark.has_value();
        for (; climbed < levels() && isAllThereIsTo(parentInPattern(*piece), *piece); ++climbed) {
            piece = parentInPattern(*piece);
            isOptional = isOptional || piece->written().optionalMark;
        }
        const Step* base = piece;
        for (std::size_t i = climbed; base && i <= levels(); ++i)
            base = parentInPattern(*base);
        const auto [host, reached] =
            base && canBeTaken(*piece) ? hostUnder(*base, fork) : std::pair(base, std::size_t());
        const std::string fresh = wayDown(reached, step, isOptional);
        if (climbed == levels() && reached == 0)
            return {{{piece->tail(), fresh}}};
        if (!host || !canBeTaken(*piece))
            return fromAnotherVariable(step, fork);
        const Edit removal = piece->position > 0 ? Edit{{piece->written().axisRange.begin, piece->tail().end}, {}}
                                                 : removalOfItem(m_syntax, piece->tail());
        std::vector<Edit> edits{removal, additionTo(host->written(), fresh)};
        std::ranges::sort(edits, {}, [](const Edit& edit) { return std::pair(edit.range.begin, edit.range.end); });
        return edits;
    }

private:
    [[nodiscard]] std::size_t levels() const { return m_detour.oldWay.size() - 1; }

    [[nodiscard]] bool hasTypeOf(const NodePath& path, const OutlineNode& other) const
    {
        const std::optional<OutlineNode> node = m_outline.find(path);
        const schema::Schema& schema = m_outline.type().schema();
        return node && schema.derivesFrom(schema.elements[node->element].type, schema.elements[other.element].type);
    }

    /// Null unless it is the child of that step, and nothing else stands between them.
    [[nodiscard]] const Step* parentInPattern(const Step& step) const
    {
        const bool isChild = step.parent && !step.isApart && step.written().axis == language::Axis::Child;
        return isChild ? &m_map.steps[*step.parent] : nullptr;
    }

    static bool isAllThereIsTo(const Step* parent, const Step& child)
    {
        if (!parent || parent->written().axis != language::Axis::Child)
            return false;
        // That of a record says how often the rule fires, or makes a node each time.
        if (parent->node->repeats() && parent->use == StepMap::Use::Pattern)
            return false;
        const language::Step& own = parent->written();
        return child.position > 0 ? parent->isBare()
                                  : parent->isLast() && own.items.size() == 1 && own.positions.empty() && !own.alias &&
                                        !own.identity && !own.value;
    }

    /// Whether the text makes sense without it, and it does in another place.
    static bool canBeTaken(const Step& piece)
    {
        if (piece.position == 0)
            return piece.use == StepMap::Use::Item;
        return piece.use != StepMap::Use::Value && !piece.path->member &&
               (piece.use == StepMap::Use::Item || piece.side == Side::Target || piece.written().value);
    }

    /// The deepest step that the text already has on the new way, and how many steps of that way lead to it.
    [[nodiscard]] std::pair<const Step*, std::size_t> hostUnder(const Step& base, NodePath path) const
    {
        const Step* host = &base;
        std::size_t reached = 0;
        for (; reached < m_detour.newWay.size(); ++reached) {
            path += '/' + m_detour.newWay[reached].name;
            const auto next = std::ranges::find_if(m_map.steps, [&](const Step& each) {
                const bool isLoop = each.side == Side::Target && each.use == StepMap::Use::Dependent;
                return each.parent && &m_map.steps[*each.parent] == host && each.node && each.node->path == path &&
                       each.side == base.side && each.statement == base.statement &&
                       (!each.isApart || (isLoop && each.node->repeats()));
            });
            if (next == m_map.steps.end())
                break;
            host = &*next;
        }
        return {host, reached};
    }

    /// The rest of the new way, and then the step with all that follows it. A `?` goes to the front.
    [[nodiscard]] std::string wayDown(std::size_t reached, const Step& step, bool isOptional) const
    {
        std::string text;
        for (const OutlineNode& node : std::span(m_detour.newWay).subspan(reached))
            text += m_resolver.spelling(node) + (text.empty() && isOptional ? "?/" : "/");
        const language::Step& own = step.written();
        const bool needsMark = isOptional && (text.empty() || (own.optionalMark && step.side == Side::Source));
        const std::size_t rest = own.optionalMark ? own.optionalMark->end : own.name.range.end;
        return text.append(m_syntax.slice(own.name.range))
            .append(needsMark ? "?" : "")
            .append(m_syntax.slice({rest, step.tail().end}));
    }

    /// Puts the item last, on a line of its own if the others are.
    [[nodiscard]] Edit additionTo(const language::Step& host, const std::string& item) const
    {
        if (!host.brackets) {
            const std::size_t end = host.identity       ? host.identity->range.end
                                    : host.alias        ? host.alias->range.end
                                    : host.optionalMark ? host.optionalMark->end
                                                        : host.name.range.end;
            return {{end, end}, '[' + item + ']'};
        }
        if (host.items.empty())
            return {{host.brackets->end - 1, host.brackets->end - 1}, ", " + item};
        const Range last = host.items.back().range;
        const std::size_t gap = m_syntax.text.find_last_not_of(" \t\r\n", last.begin - 1) + 1;
        const std::string_view space = m_syntax.slice({gap, last.begin});
        return {{last.end, last.end}, ',' + std::string(space.empty() ? " " : space) + item};
    }

    /// For `$person/name`, when `name` has left `person`: `$row/name`.
    [[nodiscard]] Edits fromAnotherVariable(const Step& step, const NodePath& fork) const
    {
        const language::Path& path = *step.path;
        const Step* first = &step;
        while (first->position > 0 && m_map.steps[*first->parent].isBare())
            first = &m_map.steps[*first->parent];
        if (first->position > 0 || !path.origin || path.filter)
            return std::nullopt;
        std::string way = wayDown(0, step, step.written().optionalMark.has_value());
        for (NodePath above = fork;; above = parentOf(above)) {
            const auto names = [&](const auto& variable) {
                const std::optional<OutlineNode>& node = m_map.steps[variable.second].node;
                return node && node->path == above;
            };
            const Range whole{path.origin->range.begin, path.range.end};
            if (const auto found = std::ranges::find_if(*step.variables, names); found != step.variables->end())
                return {{{whole, '$' + found->first + '/' + way}}};
            if (above.empty())
                return {{{whole, '/' + way}}};
            const OutlineNode node = m_outline.find(above).value();
            if (node.repeats())
                return std::nullopt;
            way.insert(0, m_resolver.spelling(node) + '/');
        }
    }

    const language::SyntaxTree& m_syntax;
    const StepMap& m_map;
    const Resolver& m_resolver;
    const Outline& m_outline;
    const Detour& m_detour;
};

std::optional<Detour> detourOf(const Outline& outline, Side side, const std::vector<NodePath>& nodes,
                               const NodePath& parent)
{
    Detour detour{side};
    for (const NodePath& path : nodes) {
        if (std::optional<OutlineNode> node = outline.find(path))
            detour.moved.push_back(std::move(*node));
    }
    if (detour.moved.empty())
        return std::nullopt;
    detour.oldWay = outline.chainTo(parentOf(detour.moved.front().path));
    detour.newWay = outline.chainTo(parent);
    const auto typeOf = [&](const OutlineNode& node) { return outline.type().schema().elements[node.element].type; };
    if (detour.oldWay.empty() || detour.newWay.empty() || typeOf(detour.oldWay.back()) == typeOf(detour.newWay.back()))
        return std::nullopt;
    const auto [inOld, inNew] =
        std::ranges::mismatch(detour.oldWay, detour.newWay, {}, &OutlineNode::path, &OutlineNode::path);
    detour.oldWay.erase(detour.oldWay.begin(), std::prev(inOld));
    detour.newWay.erase(detour.newWay.begin(), inNew);
    return detour;
}

} // namespace

Change followMove(const CheckedProject& project, Side side, const std::vector<NodePath>& nodes, const NodePath& parent)
{
    if (hasErrors(project.syntax().errors))
        return {.refusal = text("mend the syntax error first, so that the rules can follow the move")};
    const Resolver source(project, Side::Source);
    const Resolver target(project, Side::Target);
    const Resolver& own = side == Side::Source ? source : target;
    const std::optional<Detour> detour = own.outline() ? detourOf(*own.outline(), side, nodes, parent) : std::nullopt;
    if (!detour)
        return {};

    // A step that has followed is unknown to the old schema, so each round leaves one less.
    language::SyntaxTree syntax = project.syntax();
    std::set<int> stuckLines;
    for (bool hasMoved = true; std::exchange(hasMoved, false);) {
        const StepMap map(syntax, source, target);
        const StepMover mover(syntax, map, own, *detour);
        stuckLines.clear();
        for (const StepMap::Step& step : map.steps) {
            if (!mover.isAffected(step))
                continue;
            const StepMover::Edits edits = mover.editsFor(step);
            if (language::SyntaxTree next = language::parse(edits ? applied(syntax.text, *edits) : "", {});
                edits && next.errors.empty()) {
                syntax = std::move(next);
                hasMoved = true;
                break;
            }
            stuckLines.insert(syntax.span(step.tail()).line);
        }
    }
    std::vector<std::string> lines;
    lines.reserve(stuckLines.size());
    for (const int line : stuckLines)
        lines.push_back(std::to_string(line));
    return {.edits = editsBetween(project.syntax().text, syntax.text),
            .hint = lines.empty() ? Text()
                                  : text("line %1 cannot follow the move, so connect it again", joined(lines, ", "))};
}

} // namespace espalier::authoring
