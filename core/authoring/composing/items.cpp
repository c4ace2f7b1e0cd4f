#include "authoring/composing/items.h"

#include "authoring/composing/layout.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::authoring::composing {
namespace {

using language::Item;
using language::Path;
using language::Step;

bool holds(Range range, std::size_t offset)
{
    return range.begin <= offset && offset < range.end;
}

/// Where brackets stand or would stand.
std::size_t endOfHead(const Step& step)
{
    if (step.identity)
        return step.identity->range.end;
    return step.alias ? step.alias->range.end : step.optionalMark.value_or(step.name.range).end;
}

/// Whether `a/b` can become `a[b]`.
bool canBracketNext(const Site& site)
{
    return !site.endsPath() && !site.step->brackets && !site.step->value &&
           std::next(site.step)->axis == language::Axis::Child;
}

const Step* firstStepOf(const Item& item)
{
    if (item.kind == Item::Kind::Path)
        return &item.path.steps.front();
    return item.items.empty() ? nullptr : firstStepOf(item.items.front());
}

bool isFromSource(const language::SyntaxTree& syntax, const language::Expression& term)
{
    const auto isIt = [&](const language::ParamStatement& parameter) { return parameter.name.text == term.text; };
    return term.path || term.loop ||
           (term.kind == language::Expression::Kind::Variable && std::ranges::none_of(syntax.parameters, isIt)) ||
           std::ranges::any_of(term.operands, [&](const auto& operand) { return isFromSource(syntax, operand); });
}

bool givesSourceValue(const language::SyntaxTree& syntax, std::span<const Step> steps);

bool givesSourceValue(const language::SyntaxTree& syntax, const std::vector<Item>& items)
{
    return std::ranges::any_of(items, [&](const Item& item) {
        return (item.kind != Item::Kind::If && isFromSource(syntax, item.expression)) ||
               givesSourceValue(syntax, item.path.steps) || givesSourceValue(syntax, item.items);
    });
}

bool givesSourceValue(const language::SyntaxTree& syntax, std::span<const Step> steps)
{
    return std::ranges::any_of(steps, [&](const Step& step) {
        return (step.value && isFromSource(syntax, step.value->term)) || givesSourceValue(syntax, step.items);
    });
}

/// Tells which steps the schema has after one of its nodes.
class Order {
public:
    Order(const Manuscript& manuscript, NodePath parent, NodePath child)
        : m_resolver(manuscript.resolver(Side::Target)), m_parent(std::move(parent)), m_child(std::move(child)),
          m_siblings(m_resolver.candidates(m_parent, language::Axis::Child))
    {
    }

    [[nodiscard]] bool comesLater(const Step* step) const
    {
        if (m_child.empty() || !step)
            return m_child.empty();
        const auto node = m_resolver.resolve(m_parent, step->axis, (step->isAttribute ? "@" : "") + step->name.text);
        return node && std::ranges::find(m_siblings, node->path, &OutlineNode::path) >
                           std::ranges::find(m_siblings, m_child, &OutlineNode::path);
    }

private:
    const Resolver& m_resolver;
    NodePath m_parent;
    NodePath m_child;
    std::vector<OutlineNode> m_siblings;
};

void addToList(Manuscript& manuscript, const Step& step, const std::string& item, const Order& order)
{
    const language::SyntaxTree& syntax = manuscript.syntax();
    const std::vector<Item>& items = step.items;
    const auto startsLine = [&](const Item& each) {
        const std::size_t before = &each == &items.front() ? step.brackets->begin : std::prev(&each)->range.end;
        return spansLines(syntax.slice({before, each.range.begin}));
    };
    const auto model = std::ranges::find_if(items, startsLine);
    auto next = std::ranges::find_if(items, [&](const Item& each) { return order.comesLater(firstStepOf(each)); });
    if (model == items.end()) {
        if (next == items.end())
            manuscript.insert(items.back().range.end, ", " + item);
        else
            manuscript.insert(next->range.begin, item + ", ");
        return;
    }

    // It gets a line of its own, below any comment that ends the one before.
    const std::string lineBreak =
        std::string(manuscript.splicer().newline()) + indentAt(syntax.text, model->range.begin);
    next = std::find_if(next, items.end(), startsLine);
    const std::size_t last = next == items.begin() ? step.brackets->begin : std::prev(next)->range.end;
    const std::size_t lineEnd = syntax.text.find_first_of("\r\n", last);
    if (next == items.end()) {
        manuscript.insert(last, ",");
        manuscript.insert(lineEnd < step.brackets->end ? lineEnd : last, lineBreak + item);
    } else if (next == items.begin() || trimmed(syntax.slice({last, lineEnd})).starts_with(',')) {
        manuscript.insert(lineEnd, lineBreak + item + ',');
    } else {
        manuscript.insert(next->range.begin, item + ", ");
    }
}

/// One of the things that hold each other, from a statement down to a step or an item.
struct Holder {
    std::vector<Range> siblings; ///< Of the list that it is in.
    std::size_t index = 0;
    const Item* item = nullptr;
    const Path* path = nullptr;
    std::size_t step = 0;
};

class Remover {
public:
    Remover(Manuscript& manuscript, std::size_t offset, const std::set<const Step*>& kept)
        : m_manuscript(manuscript), m_offset(offset), m_kept(kept)
    {
    }

    void run()
    {
        const language::SyntaxTree& syntax = m_manuscript.syntax();
        for (const language::RuleStatement& rule : syntax.rules)
            descend(rule.range, rule.to.paths);
        for (const language::InsteadStatement& exception : syntax.exceptions)
            descend(exception.range, exception.items);
        // Its calls need it, even if it is empty.
        for (const language::TemplateStatement& each : syntax.templates)
            descend(std::nullopt, each.items);
        if (m_trail.empty())
            refuse(text("the text has changed, and this connection is no longer there"));
        m_trail.back().path ? cutPath() : dropItem();
    }

private:
    template <typename Element>
    void descend(std::optional<Range> statement, const std::vector<Element>& list)
    {
        const auto found =
            std::ranges::find_if(list, [this](const Element& each) { return holds(each.range, m_offset); });
        if (found == list.end())
            return;
        if (m_trail.empty())
            m_statement = statement;
        Holder& holder = m_trail.emplace_back(Holder{.index = static_cast<std::size_t>(found - list.begin())});
        for (const Element& each : list)
            holder.siblings.push_back(each.range);
        enter(*found);
    }

    void enter(const Item& item)
    {
        m_trail.back().item = &item;
        if (item.kind == Item::Kind::Path)
            enter(item.path);
        else
            descend(m_statement, item.items);
    }

    void enter(const Path& path)
    {
        Holder& holder = m_trail.back();
        holder.path = &path;
        while (holder.step + 1 < path.steps.size() && path.steps[holder.step + 1].range.begin <= m_offset)
            ++holder.step;
        descend(m_statement, path.steps[holder.step].items);
    }

    [[nodiscard]] bool saysMore(const Step& step) const { return step.value || step.alias || m_kept.contains(&step); }

    /// From the innermost holder's step on.
    void cutPath()
    {
        const std::vector<Step>& steps = m_trail.back().path->steps;
        std::size_t end = m_trail.back().step;
        while (end > 0 && !steps[end - 1].brackets && !saysMore(steps[end - 1]))
            --end;
        if (end > 0)
            m_manuscript.erase({steps[end - 1].range.end, steps.back().range.end});
        else
            dropItem();
    }

    void dropItem()
    {
        const Holder dropped = std::move(m_trail.back());
        m_trail.pop_back();
        const std::vector<Range>& siblings = dropped.siblings;
        const Range own = siblings[dropped.index];
        const Item* outer = m_trail.empty() ? nullptr : m_trail.back().item;
        if (dropped.index + 1 < siblings.size()) {
            if (outer && outer->kind == Item::Kind::If) {
                m_manuscript.insert(outer->expression.range.begin, "(not ");
                m_manuscript.insert(outer->expression.range.end, ")");
            }
            m_manuscript.erase({own.begin, siblings[dropped.index + 1].begin});
        } else if (dropped.index > 0) {
            m_manuscript.erase({siblings[dropped.index - 1].end, own.end});
        } else if (m_trail.empty() && m_statement) {
            m_manuscript.splicer().remove(*m_statement);
        } else if (m_trail.empty()) {
            m_manuscript.erase(own);
        } else if (!m_trail.back().path) {
            dropItem();
        } else if (const Step& step = m_trail.back().path->steps[m_trail.back().step];
                   saysMore(step) || &step != &m_trail.back().path->steps.back()) {
            m_manuscript.erase(*step.brackets);
        } else {
            cutPath();
        }
    }

    Manuscript& m_manuscript;
    std::size_t m_offset;
    const std::set<const Step*>& m_kept;
    std::optional<Range> m_statement; ///< It goes with its last item.
    std::vector<Holder> m_trail;
};

} // namespace

void addItem(Manuscript& manuscript, const Site& site, const std::string& item, const NodePath& child)
{
    const Step& step = *site.step;
    const Order order(manuscript, site.target, child);
    if (!step.items.empty()) {
        addToList(manuscript, step, item, order);
    } else if (canBracketNext(site)) {
        const Step& next = *std::next(&step);
        const bool isFirst = order.comesLater(&next);
        manuscript.replace(next.axisRange, isFirst ? '[' + item + ", " : "[");
        manuscript.insert(site.path->range.end, isFirst ? "]" : ", " + item + ']');
    } else {
        manuscript.insert(endOfHead(step), '[' + item + ']');
    }
}

void setValue(Manuscript& manuscript, const Site& site, const std::string& term)
{
    if (site.value) {
        manuscript.erase(site.value->range);
        manuscript.insert(site.value->range.end, term);
    } else if (site.endsPath()) {
        manuscript.insert(site.step->range.end, " = " + term);
    } else if (canBracketNext(site)) {
        manuscript.replace(std::next(site.step)->axisRange, "[");
        manuscript.insert(site.path->range.end, "] = " + term);
    } else {
        addItem(manuscript, site, ". = " + term, {});
    }
}

void wrapInLoop(Manuscript& manuscript, const Site& site, const std::string& opening)
{
    const Step& step = *site.step;
    if (step.optionalMark)
        manuscript.erase(*step.optionalMark);
    if (&step == &site.path->steps.front()) {
        manuscript.insert(site.path->range.begin, opening);
        return;
    }
    const Step& above = *std::prev(&step);
    if (above.value || step.axis != language::Axis::Child)
        refuse(text("a loop cannot start at %1, as line %2 has it; change it in the text", step.name.text,
                    manuscript.syntax().span(step.range).line));
    if (above.brackets)
        manuscript.erase({above.brackets->end - 1, above.brackets->end});
    manuscript.replace(step.axisRange, (above.brackets ? ", " : "[") + opening);
    manuscript.insert(site.path->range.end, "]");
}

void removeAt(Manuscript& manuscript, std::size_t offset, const std::set<const Step*>& kept)
{
    Remover(manuscript, offset, kept).run();
}

std::set<const Step*> recordsAbove(const SiteMap& map, const Site& site)
{
    std::set<const Step*> records;
    for (std::optional<std::size_t> above = site.parent; above; above = map.sites[*above].parent) {
        if (map.sites[*above].isRecord)
            records.insert(map.sites[*above].step);
    }
    return records;
}

bool readsSource(const Manuscript& manuscript, const Site& site)
{
    return givesSourceValue(manuscript.syntax(), std::span(site.step, std::next(&site.path->steps.back())));
}

void dropIdleMarks(Manuscript& manuscript, const NodePath& target)
{
    manuscript.commit();
    std::set<const Step*> seen;
    for (const Site& site : sitesOf(manuscript, target).sites) {
        if (site.step && site.step->optionalMark && seen.insert(site.step).second && !readsSource(manuscript, site))
            manuscript.erase(*site.step->optionalMark);
    }
    manuscript.commit();
}

} // namespace espalier::authoring::composing
