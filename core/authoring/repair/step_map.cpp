#include "authoring/repair/step_map.h"

#include <algorithm>
#include <set>

namespace espalier::authoring {
namespace {

class StepMapper {
public:
    using Index = StepMap::Index;
    using Use = StepMap::Use;
    using PieceKind = StepMap::Piece::Kind;

    StepMapper(StepMap& map, const language::SyntaxTree& syntax, const Resolver& source, const Resolver& target)
        : m_map(map), m_syntax(syntax), m_source(source), m_target(target)
    {
    }

    void mapAll()
    {
        for (const language::RuleStatement& rule : m_syntax.rules) {
            Place place = start(rule.range);
            place.rule = &rule;
            visit(rule, place);
            for (const language::Path& path : rule.to.paths)
                visitPattern(path, rule.to, Side::Target, place);
            for (const language::WhereClause& where : rule.targetWheres)
                m_map.pieces.push_back({PieceKind::Fixed, where.range});
        }
        for (const language::InsteadStatement& exception : m_syntax.exceptions) {
            Place place = start(exception.range);
            visit(exception, place);
            visit(exception.items, Side::Target, Use::Item, place.unknown());
        }
        for (const auto* constraints : {&m_syntax.keys, &m_syntax.dependencies}) {
            for (const language::ConstraintStatement& constraint : *constraints)
                visit(constraint, constraints == &m_syntax.keys);
        }
        for (const language::QueryStatement& query : m_syntax.queries) {
            Place place = start(query.range);
            const Side side = query.isOnSource ? Side::Source : Side::Target;
            for (const language::Path& path : query.from.paths)
                visit(path, side, Use::Pattern, place);
            if (query.tree)
                visit(*query.tree, side, place);
        }
        for (const language::AllowStatement& allowance : m_syntax.allowances) {
            const language::Path* path = allowance.path ? &*allowance.path : nullptr;
            Place place = start(allowance.range);
            if (path)
                visit(*path, m_source.resolve({}, *path).empty() ? Side::Target : Side::Source, Use::Pattern, place);
        }
    }

private:
    /// What a path starts from, and what is in sight there.
    struct Place {
        std::optional<Index> step;
        std::optional<NodePath> node = NodePath();
        bool isApart = false;
        std::shared_ptr<const StepMap::Variables> variables = std::make_shared<StepMap::Variables>();
        const language::RuleStatement* rule = nullptr;
        Range statement;

        [[nodiscard]] Place at(std::optional<Index> other, std::optional<NodePath> path, bool apart) const
        {
            return {other, std::move(path), apart, variables, rule, statement};
        }
        [[nodiscard]] Place atRoot() const { return at(std::nullopt, NodePath(), false); }
        [[nodiscard]] Place unknown() const { return at(std::nullopt, std::nullopt, true); }
        [[nodiscard]] Place apart() const { return at(step, node, true); }

        void name(const std::string& variable, std::optional<Index> named)
        {
            auto changed = std::make_shared<StepMap::Variables>(*variables);
            if (named)
                (*changed)[variable] = *named;
            else
                changed->erase(variable);
            variables = std::move(changed);
        }
    };

    Place start(Range statement)
    {
        m_map.pieces.push_back({PieceKind::Statement, statement});
        return {.statement = statement};
    }

    [[nodiscard]] Place below(const Place& place, std::optional<Index> step, bool isApart) const
    {
        const bool isKnown = step && m_map.steps[*step].node;
        return place.at(step, isKnown ? std::optional(m_map.steps[*step].node->path) : std::nullopt, isApart);
    }

    void visit(const language::ConstraintStatement& constraint, bool isKey)
    {
        Place place = start(constraint.range);
        const std::optional<Index> last = visit(constraint.path, Side::Target, Use::Pattern, place);
        Place owner = below(place, isKey || !last ? last : m_map.steps[*last].parent, true);
        for (const language::Path& field : constraint.fields)
            visit(field, Side::Target, Use::Value, owner);
    }

    void visit(const language::BuildItem& item, Side side, Place place)
    {
        for (const language::Path& path : item.from.paths)
            visit(path, side, Use::Pattern, place);
        for (const language::BuildItem& child : item.children)
            visit(child, side, place);
    }

    /// Adds its variables to the place.
    void visit(const language::Loop& loop, Place& place)
    {
        Place inner = place.atRoot();
        for (const language::Path& path : loop.from.paths)
            visitPattern(path, loop.from, Side::Source, inner);
        visit(loop.lets, loop.wheres, inner);
        for (const language::GroupClause& group : loop.groups) {
            m_map.pieces.push_back({PieceKind::Fixed, group.range});
            for (const language::GroupClause::Key& key : group.keys) {
                if (key.value)
                    visit(*key.value, inner);
            }
            if (group.start)
                visit(*group.start, inner);
            visit(group.lets, group.wheres, inner);
        }
        m_map.pieces.push_back({loop.order.size() == 1 ? PieceKind::Clause : PieceKind::Fixed, loop.orderRange});
        for (const language::SortKey& key : loop.order)
            visit(key.value, inner);
        place.variables = inner.variables;
    }

    void visitPattern(const language::Path& path, const language::PatternClause& clause, Side side, Place& place)
    {
        if (clause.paths.size() > 1)
            m_map.pieces.push_back({PieceKind::Item, path.range});
        visit(path, side, Use::Pattern, place);
    }

    void visit(const std::vector<language::LetClause>& lets, const std::vector<language::WhereClause>& wheres,
               Place& place)
    {
        for (const language::LetClause& let : lets) {
            m_map.pieces.push_back({PieceKind::Clause, let.range});
            m_map.bindings.push_back({let.variable.text, let.range});
            place.name(let.variable.text, visit(let.value, place));
        }
        for (const language::WhereClause& where : wheres) {
            m_map.pieces.push_back(
                {where.condition.conjuncts().size() == 1 ? PieceKind::Clause : PieceKind::Fixed, where.range});
            visit(where.condition, place);
        }
    }

    /// Gives the step whose nodes are the expression's value, if there is one.
    std::optional<Index> visit(const language::Expression& expression, Place place)
    {
        using Kind = language::Expression::Kind;
        if (expression.kind == Kind::Variable) {
            const auto named = place.variables->find(expression.text);
            return named == place.variables->end() ? std::nullopt : std::optional(named->second);
        }
        if (expression.path) {
            place = place.atRoot();
            return visit(*expression.path, Side::Source, Use::Value, place);
        }
        if (expression.loop)
            visit(*expression.loop, place);
        const std::vector<std::optional<Index>> arguments = visitArguments(expression, place);
        if (const auto* function = definitionOf(m_syntax.functions, expression))
            return call(*function, arguments, place, [&](const Place& inner) { return visit(function->body, inner); });
        const bool passesNodes = expression.kind == Kind::For || expression.kind == Kind::Member ||
                                 expression.text == "first" || expression.text == "last" ||
                                 expression.text == "coalesce";
        return passesNodes && !arguments.empty() ? arguments.front() : std::nullopt;
    }

    std::vector<std::optional<Index>> visitArguments(const language::Expression& expression, const Place& place)
    {
        std::vector<std::optional<Index>> arguments;
        arguments.reserve(expression.operands.size());
        for (const language::Expression& operand : expression.operands)
            arguments.push_back(visit(operand, place));
        return arguments;
    }

    template <typename Definition>
    static const Definition* definitionOf(const std::vector<Definition>& all, const language::Expression& call)
    {
        const auto found = std::ranges::find(all, call.text, [](const Definition& each) { return each.name.text; });
        return call.kind == language::Expression::Kind::Call && found != all.end() ? &*found : nullptr;
    }

    /// A body is visited once for each set of nodes that it is given, which also ends a recursion.
    template <typename Definition, typename Body>
    std::optional<Index> call(const Definition& definition, const std::vector<std::optional<Index>>& arguments,
                              const Place& place, const Body& visitBody)
    {
        constexpr std::size_t mostCalls = 2000;
        Place inner = place.apart();
        inner.variables = std::make_shared<StepMap::Variables>();
        inner.statement = definition.range;
        std::string signature = definition.name.text + ' ' + place.node.value_or("?");
        for (std::size_t i = 0; i < std::min(arguments.size(), definition.parameters.size()); ++i) {
            inner.name(definition.parameters[i].text, arguments[i]);
            signature += ' ' + below(place, arguments[i], true).node.value_or("?");
        }
        if (m_calls.size() >= mostCalls || !m_calls.insert(signature).second)
            return std::nullopt;
        return visitBody(inner);
    }

    /// Adds the variables that a source's items name to the place.
    void visit(const std::vector<language::Item>& items, Side side, Use use, Place&& place)
    {
        visit(items, side, use, place);
    }

    void visit(const std::vector<language::Item>& items, Side side, Use use, Place& place)
    {
        using Kind = language::Item::Kind;
        for (const language::Item& item : items) {
            if (use == Use::Item)
                m_map.pieces.push_back({PieceKind::Item, item.range, place.isApart ? std::nullopt : place.step});
            Place inner = place.apart();
            if (item.kind == Kind::Path)
                visit(item.path, side, use, place);
            else if (item.kind == Kind::Not)
                visit(item.path, side, Use::Dependent, inner);
            else if (item.kind == Kind::Call)
                visitCall(item.expression, inner);
            else if (item.loop)
                visit(*item.loop, inner);
            else if (item.kind != Kind::Group)
                visit(item.expression, inner);
            for (const language::Item& branch : item.kind == Kind::If && item.items.size() > 1 ? item.items : m_none)
                m_map.pieces.push_back({PieceKind::Fixed, branch.range});
            visit(item.items, side, item.kind == Kind::Group && item.items.size() > 1 ? Use::Item : Use::Dependent,
                  inner);
        }
    }

    void visitCall(const language::Expression& expression, const Place& place)
    {
        const std::vector<std::optional<Index>> arguments = visitArguments(expression, place);
        if (const auto* definition = definitionOf(m_syntax.templates, expression)) {
            call(*definition, arguments, place, [&](Place inner) -> std::optional<Index> {
                visit(definition->items, Side::Target, Use::Item, inner);
                return std::nullopt;
            });
        }
    }

    /// Adds the variables that a source's path names to the place, and gives its last step.
    std::optional<Index> visit(const language::Path& path, Side side, Use use, Place& place)
    {
        Place at = path.origin ? below(place, visit(*path.origin, place), true) : place;
        if (path.filter)
            visit(path.filter->items, side, Use::Item, at);
        for (std::size_t position = 0; position < path.steps.size(); ++position)
            at = visitStep({side, &path, position, use}, at);
        if (path.member) {
            m_map.bindings.push_back({path.member->text, path.range});
            at.name(path.member->text, at.step);
        }
        place.variables = at.variables;
        return at.step;
    }

    Place visitStep(StepMap::Step step, const Place& from)
    {
        const language::Step& written = step.written();
        const Side side = step.side;
        step.parent = from.step;
        step.isApart = from.isApart;
        step.from = from.node;
        step.variables = from.variables;
        step.rule = from.rule;
        step.statement = from.statement;
        if (from.node) {
            step.node = (side == Side::Source ? m_source : m_target)
                            .resolve(*from.node, written.axis, (written.isAttribute ? "@" : "") + written.name.text);
        }
        if (step.position > 0 && step.use != Use::Value)
            m_map.pieces.push_back({PieceKind::Tail, {written.axisRange.begin, step.tail().end}, from.step});
        const Index index = m_map.steps.size();
        m_map.steps.push_back(std::move(step));

        Place place = below(from, index, false);
        if (written.alias && side == Side::Source) {
            m_map.bindings.push_back({written.alias->text, written.alias->range});
            place.name(written.alias->text, index);
        }
        visit(written.items, side, Use::Item, place);
        if (written.identity)
            visit(*written.identity, place);
        if (written.value && side == Side::Source && written.value->term.kind == language::Expression::Kind::Variable)
            m_map.bindings.push_back({written.value->term.text, written.value->range, index});
        else if (written.value)
            visit(written.value->term, place);
        return place;
    }

    StepMap& m_map;
    const language::SyntaxTree& m_syntax;
    const Resolver& m_source;
    const Resolver& m_target;
    const std::vector<language::Item> m_none;
    std::set<std::string> m_calls;
};

} // namespace

bool StepMap::Step::isBare() const
{
    const language::Step& own = written();
    return !own.alias && !own.identity && !own.brackets && !own.value;
}

StepMap::StepMap(const language::SyntaxTree& syntax, const Resolver& source, const Resolver& target)
{
    StepMapper(*this, syntax, source, target).mapAll();
}

bool contains(Range outer, Range inner)
{
    return outer.begin <= inner.begin && inner.end <= outer.end;
}

Edit removalOfItem(const language::SyntaxTree& syntax, Range item)
{
    using language::Token;
    const auto says = [](const Token& token) {
        return token.kind != Token::Kind::Space && token.kind != Token::Kind::Comment;
    };
    const std::span<const Token> earlier = syntax.tokensIn({0, item.begin});
    const auto before = std::find_if(earlier.rbegin(), earlier.rend(), says)->range;
    const auto after = std::ranges::find_if(syntax.tokensIn({item.end, syntax.text.size() + 1}), says)->range;
    if (syntax.slice(after) == ",")
        return {{item.begin, syntax.text.find_first_not_of(" \t\r\n", after.end)}, {}};
    if (syntax.slice(before) == ",") {
        // A comment after the comma is about the item before it.
        const std::string_view between = syntax.slice({before.end, item.begin});
        return {{before.begin, item.end}, between.find('#') == std::string_view::npos ? "" : std::string(between)};
    }
    return {syntax.slice(before) == "[" ? Range{before.begin, after.end} : item, {}};
}

} // namespace espalier::authoring
