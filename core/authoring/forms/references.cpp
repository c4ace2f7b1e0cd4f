#include "authoring/forms/references.h"

#include "functions/catalogue.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

class ReferenceFinder {
public:
    std::vector<Reference> found;

    void visit(const language::Expression& expression, bool takesList)
    {
        using Kind = language::Expression::Kind;
        if (expression.kind == Kind::Variable)
            found.push_back({&expression, nullptr, takesList});
        if (expression.path)
            visit(*expression.path, takesList);
        if (expression.loop)
            visit(*expression.loop);
        const functions::Function* function =
            expression.kind == Kind::Call ? functions::findFunction(expression.text) : nullptr;
        for (std::size_t i = 0; i < expression.operands.size(); ++i) {
            const bool isSequence = function && i < function->parameters.size() && function->parameters[i].isSequence;
            visit(expression.operands[i], isSequence || expression.kind == Kind::Member);
        }
    }

    void visit(const language::Path& path, bool takesList)
    {
        if (path.origin && path.origin->kind == language::Expression::Kind::Variable)
            found.push_back({&*path.origin, path.steps.empty() && !path.filter ? nullptr : &path, takesList});
        else if (path.origin)
            visit(*path.origin, true);
        if (path.filter)
            visit(path.filter->items);
        for (const language::Step& step : path.steps) {
            if (step.identity)
                visit(*step.identity, false);
            visit(step.items);
            if (step.value)
                visit(step.value->term, false);
        }
    }

    void visit(const language::Loop& loop)
    {
        const auto visitClauses = [this](const auto& owner) {
            for (const language::LetClause& let : owner.lets)
                visit(let.value, false);
            for (const language::WhereClause& where : owner.wheres)
                visit(where.condition, false);
        };
        for (const language::Path& path : loop.from.paths)
            visit(path, true);
        visitClauses(loop);
        for (const language::GroupClause& group : loop.groups) {
            for (const language::GroupClause::Key& key : group.keys) {
                if (key.value)
                    visit(*key.value, false);
            }
            if (group.start)
                visit(*group.start, false);
            visitClauses(group);
        }
        for (const language::SortKey& key : loop.order)
            visit(key.value, false);
    }

    void visit(const std::vector<language::Item>& items)
    {
        for (const language::Item& item : items) {
            visit(item.path, false);
            visit(item.expression, false);
            if (item.loop)
                visit(*item.loop);
            visit(item.items);
        }
    }
};

} // namespace

Range Reference::range(const language::SyntaxTree& syntax) const
{
    const std::span<const language::Token> tokens = syntax.tokensIn(variable->range);
    const Range own = std::ranges::find(tokens, language::Token::Kind::Variable, &language::Token::kind)->range;
    return path ? Range{variable->range.begin, path->range.end} : own;
}

std::vector<Reference> referencesIn(const Survey& survey, Range range)
{
    ReferenceFinder finder;
    for (const language::RuleStatement& rule : survey.syntax().rules) {
        finder.visit(rule);
        for (const language::Path& path : rule.to.paths)
            finder.visit(path, false);
    }
    for (const language::TemplateStatement& each : survey.syntax().templates)
        finder.visit(each.items);
    for (const language::InsteadStatement& each : survey.syntax().exceptions)
        finder.visit(each.items);
    std::erase_if(finder.found, [range](const Reference& each) { return !holds(range, each.variable->range.begin); });
    std::ranges::sort(finder.found, {}, [](const Reference& each) { return each.variable->range.begin; });
    return std::move(finder.found);
}

} // namespace espalier::authoring
