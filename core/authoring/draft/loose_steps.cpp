#include "authoring/draft/loose_steps.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

class LooseStepFinder {
public:
    LooseStepFinder(const schema::DocumentType& type, Side side) : m_type(type), m_side(side) {}

    std::vector<LooseStep> steps;

    void visit(const language::Expression& expression)
    {
        if (expression.loop)
            visit(*expression.loop);
        if (expression.path)
            visit(*expression.path, Side::Source, {});
        for (const language::Expression& operand : expression.operands)
            visit(operand);
    }

    void visit(const language::Loop& loop)
    {
        for (const language::Path& path : loop.from.paths)
            visit(path, Side::Source, {});
        visit(loop.lets, loop.wheres);
        for (const language::GroupClause& group : loop.groups) {
            for (const language::GroupClause::Key& key : group.keys)
                visit(key.value);
            visit(group.start);
            visit(group.lets, group.wheres);
        }
        for (const language::SortKey& key : loop.order)
            visit(key.value);
    }

    /// Without `parents`, the items may stand under any element.
    void visit(const std::vector<language::Item>& items, Side side, const std::set<schema::ElementId>& parents)
    {
        for (const language::Item& item : items) {
            if (item.loop)
                visit(*item.loop);
            visit(item.path, side, parents);
            visit(item.expression);
            visit(item.items, side, parents);
        }
    }

private:
    using Elements = std::set<schema::ElementId>;

    void visit(const std::optional<language::Expression>& expression)
    {
        if (expression)
            visit(*expression);
    }

    void visit(const std::vector<language::LetClause>& lets, const std::vector<language::WhereClause>& wheres)
    {
        for (const language::LetClause& let : lets)
            visit(let.value);
        for (const language::WhereClause& where : wheres)
            visit(where.condition);
    }

    void visit(const language::Path& path, Side side, Elements parents)
    {
        visit(path.origin);
        if (path.filter)
            visit(path.filter->items, side, {});
        for (const language::Step& step : path.steps) {
            const Elements holders = step.axis == language::Axis::Child ? parents : Elements();
            parents.clear();
            for (const language::Word& name : step.alternatives.empty() ? std::vector{step.name} : step.alternatives) {
                if (side == m_side)
                    parents.merge(add(name, step.isAttribute, holders));
            }
            visit(step.items, side, parents);
            visit(step.identity);
            if (step.value)
                visit(step.value->term);
        }
    }

    Elements add(const language::Word& name, bool isAttribute, const Elements& holders)
    {
        const std::string_view local = xml::localPartOf(name.text);
        const auto isCalledSo = [&](const schema::Attribute* attribute) { return attribute->name.local == local; };
        Elements found;
        for (schema::ElementId id = 0; id < m_type.schema().elements.size(); ++id) {
            const auto holdsIt = [&](schema::ElementId holder) {
                return isAttribute ? holder == id : m_type.shapes->of(holder).childIndex.contains(id);
            };
            const bool hasName = isAttribute ? std::ranges::any_of(m_type.shapes->of(id).attributes, isCalledSo)
                                             : m_type.schema().elements[id].name.local == local;
            if (hasName && (holders.empty() || std::ranges::any_of(holders, holdsIt)))
                found.insert(id);
        }
        steps.push_back({name.range, isAttribute, found});
        return found;
    }

    const schema::DocumentType& m_type;
    Side m_side;
};

/// Where the names stand that the checker has resolved.
std::set<std::size_t> offsetsOfBoundSteps(const ir::Program& mapping)
{
    std::set<std::size_t> offsets;
    const auto add = [&](const ir::Rule& rule) {
        for (const ir::Emit& emit : rule.to.nodes)
            offsets.insert(emit.where.offset);
        for (const ir::Scope& scope : rule.scopes) {
            for (const ir::Step& step : scope.pattern.nodes)
                offsets.insert(step.where.offset);
        }
    };
    std::ranges::for_each(mapping.rules, add);
    std::ranges::for_each(mapping.queries, add);
    return offsets;
}

} // namespace

std::vector<LooseStep> looseStepsOf(const CheckedProject& project, Side side)
{
    const ir::Program& mapping = project.mapping();
    const std::set<std::size_t> bound = offsetsOfBoundSteps(mapping);
    const auto isLoose = [&](language::Range range) {
        return bound.lower_bound(range.begin) == bound.lower_bound(range.end);
    };
    LooseStepFinder finder((side == Side::Source ? mapping.source : mapping.target).value(), side);
    for (const language::TemplateStatement& each : project.syntax().templates) {
        if (isLoose(each.range))
            finder.visit(each.items, Side::Target, {});
    }
    for (const language::FunctionStatement& each : project.syntax().functions) {
        if (isLoose(each.range))
            finder.visit(each.body);
    }
    for (const language::InsteadStatement& each : project.syntax().exceptions) {
        if (isLoose(each.range)) {
            finder.visit(each);
            finder.visit(each.items, Side::Target, {});
        }
    }
    return std::move(finder.steps);
}

} // namespace espalier::authoring
