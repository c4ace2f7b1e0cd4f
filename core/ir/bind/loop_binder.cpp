#include "ir/bind/loop_binder.h"

#include "ir/bind/pattern_binder.h"

namespace espalier::ir {
namespace {

using Use = ExpressionBinder::Use;

class LoopBinder {
public:
    explicit LoopBinder(ExpressionBinder& names) : m_names(names), m_builder(names.builder()) {}

    void bind(const language::Loop& loop)
    {
        match(loop.from);
        m_names.forgetPosition();
        conditions(loop.lets, loop.wheres);
        for (const language::GroupClause& clause : loop.groups) {
            group(clause);
            conditions(clause.lets, clause.wheres);
        }
        if (!loop.order.empty()) {
            std::vector<SortKey> keys;
            for (const language::SortKey& key : loop.order)
                keys.push_back({m_names.bind(key.value, Use::Value), key.isDescending});
            goOn(loop.orderRange).order = std::move(keys);
        }
        m_names.countRows();
        for (const language::LetClause* let : m_counting)
            m_names.define(*let);
    }

private:
    Scope& goOn(language::Range clause)
    {
        m_names.enter(m_builder.openAfter(m_names.scope(), m_builder.problems.tree().span(clause)));
        return m_builder.rule.scopes[m_names.scope()];
    }

    void match(const language::PatternClause& from)
    {
        const ScopeId first = m_names.scope();
        m_builder.rule.scopes[first].isDistinct = from.isDistinct;
        for (std::span<const language::Path> paths = from.paths; !paths.empty();) {
            paths = paths.subspan(bindPatterns(paths, m_names));
            if (!paths.empty())
                goOn(paths.front().range).isDistinct = from.isDistinct;
        }
    }

    /// Whether a let uses position(), itself or through another that does.
    [[nodiscard]] bool counts(const language::LetClause& let) const
    {
        const language::SyntaxTree& tree = m_builder.problems.tree();
        const std::string_view written = tree.slice(let.value.range);
        return std::ranges::any_of(tree.tokensIn(let.value.range), [&](const language::Token& token) {
            const std::string_view word = tree.slice(token.range);
            return (word == "position" && written.substr(token.range.end - let.value.range.begin).starts_with('(')) ||
                   std::ranges::any_of(m_counting, [&](const auto* each) { return word == '$' + each->variable.text; });
        });
    }

    void conditions(const std::vector<language::LetClause>& lets, const std::vector<language::WhereClause>& wheres)
    {
        for (const language::LetClause& let : lets) {
            if (counts(let) && !hasLoop(let.value))
                m_counting.push_back(&let);
            else
                m_names.define(let);
        }
        m_names.filter(wheres);
    }

    /// Then position() may well be that loop's.
    static bool hasLoop(const language::Expression& written)
    {
        return written.loop || std::ranges::any_of(written.operands, hasLoop);
    }

    void group(const language::GroupClause& clause)
    {
        Grouping grouping;
        std::set<std::string> keys;
        for (const language::GroupClause::Key& key : clause.keys) {
            const language::Word& name = key.variable;
            const language::Expression written = key.value.value_or(
                language::Expression{language::Expression::Kind::Variable, name.text, {}, name.range});
            const Expr value = m_builder.define(m_names.scope(), name.text, m_names.bind(written, Use::Value));
            if (key.value)
                m_names.introduce(name, operandOf(value));
            else
                m_names.declare(name.text, operandOf(value));
            keys.insert(name.text);
            grouping.keys.push_back(readAs(value.type, value));
        }
        if (clause.start)
            grouping.start = m_names.condition(*clause.start);
        goOn(clause.range).grouping = std::move(grouping);
        for (const std::string& name : std::vector(m_names.ownNames())) {
            if (!keys.contains(name))
                m_names.declare(name, transformed(*m_names.find(name), gatherer(name, clause.range)));
        }
    }

    [[nodiscard]] std::function<Expr(const Expr&)> gatherer(const std::string& name, language::Range clause) const
    {
        return [&builder = m_builder, scope = m_names.scope(), name, clause](const Expr& each) {
            if (each.mayBeNull)
                builder.problems.error("null-as-value", clause,
                                       text("$%1 is an invented value, so a group cannot gather it", name),
                                       text("move its let after the group"));
            const Expr taken = builder.keep(each);
            builder.rule.scopes[scope].grouping->gathered.emplace_back(builder.rule.variables.size(), taken);
            return builder.rule.declare(
                {.name = name,
                 .kind = Variable::Kind::Gathered,
                 .scope = scope,
                 .use = {.type = each.type, .cardinality = Cardinality::Many, .isCanonical = each.isCanonical}});
        };
    }

    ExpressionBinder& m_names;
    RuleBuilder& m_builder;
    std::vector<const language::LetClause*> m_counting; ///< These wait until the rows can be counted.
};

} // namespace

void bindLoop(const language::Loop& loop, ExpressionBinder& names)
{
    LoopBinder(names).bind(loop);
}

} // namespace espalier::ir
