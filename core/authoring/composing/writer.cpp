#include "authoring/composing/writer.h"

#include "authoring/composing/sites.h"
#include "authoring/drawing/declared_keys.h"
#include "authoring/drawing/records.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::authoring::composing {
namespace {

struct Written {
    std::string text;
    bool mayBeEmpty = false;
};

class ItemWriter {
public:
    ItemWriter(Manuscript& manuscript, std::span<const Pairing> loops, const Filling& filling)
        : m_manuscript(manuscript), m_loops(loops), m_filling(filling)
    {
    }

    Written write(Scope& scope, std::span<const OutlineNode> steps)
    {
        if (!startsLoop(steps))
            return writeSteps(scope, steps, false);
        const NodePath source = m_loops.front().source;
        m_loops = m_loops.subspan(1);
        const std::string path = scope.pathTo(source);
        Scope inside = scope;
        const std::string variable = inside.declare(source);
        const std::string opening = "for " + variable + " in " + path + joinFor(scope, inside, source) + " return ";
        const Written body = writeSteps(inside, steps, true);
        return {opening + body.text, m_hasValue};
    }

private:
    /// Where the schema declares just one key reference between a record at hand and the list, that join is meant.
    std::string joinFor(const Scope& outside, Scope& inside, const NodePath& list)
    {
        const Outline& outline = m_manuscript.outline(Side::Source);
        const std::set<NodePath> records = outside.records();
        // A list inside a record, a group or a `let` has only its own members already.
        if (const Route route = outside.routeTo(list); records.empty() || route.lists.empty() || route.listsAtHand > 0)
            return {};
        std::vector<std::vector<std::pair<NodePath, NodePath>>> references;
        for (const NodePath& record : records)
            std::ranges::move(referencesBetween(outline, record, list), std::back_inserter(references));
        if (references.size() != 1) {
            m_manuscript.hint(text("For now each record gets every %1. To give it only its own, drag between the two "
                                   "source fields that must be equal.",
                                   lastStepOf(list)));
            return {};
        }
        std::vector<std::string> tests;
        for (const auto& [own, other] : references.front())
            tests.push_back(inside.pathTo(other) + " = " + inside.pathTo(own));
        m_manuscript.hint(text("Joined where %1 equals %2, as the schema declares.", references.front().front().first,
                               references.front().front().second));
        return " where " + joined(tests, " and ");
    }

    /// An element that can hold nothing but the records stands inside their loop, so it is there just if they are.
    [[nodiscard]] bool startsLoop(std::span<const OutlineNode> steps) const
    {
        if (m_loops.empty() || steps.empty())
            return false;
        const OutlineNode& step = steps.front();
        return step.path == m_loops.front().target ||
               (!step.repeats() && !step.isRequired() &&
                m_manuscript.outline(Side::Target).children(step).size() == 1 && startsLoop(steps.subspan(1)));
    }

    Written writeSteps(Scope& scope, std::span<const OutlineNode> steps, bool isOfLoop)
    {
        const OutlineNode& step = steps.front();
        const std::string name = m_manuscript.spell(Side::Target, step);
        const auto marked = [&](bool mayBeEmpty) {
            return name + (mayBeEmpty && !isOfLoop && !step.isRequired() ? "?" : "");
        };
        if (steps.size() == 1) {
            const Content content = m_filling(scope);
            m_hasValue = content.mayBeEmpty || !content.term.empty() || !content.items.empty();
            return {marked(content.mayBeEmpty && content.term.empty()) +
                        (content.items.empty() ? "" : '[' + joined(content.items, ", ") + ']') +
                        (content.term.empty() ? "" : " = " + content.term),
                    content.mayBeEmpty};
        }
        const std::span<const OutlineNode> rest = steps.subspan(1);
        const bool leadsToRecord = isOfLoop && !step.repeats();
        const bool hasLoop = !leadsToRecord && startsLoop(rest);
        const Written inner = leadsToRecord ? writeSteps(scope, rest, true) : write(scope, rest);
        return {marked(inner.mayBeEmpty) + (hasLoop ? '[' + inner.text + ']' : '/' + inner.text), inner.mayBeEmpty};
    }

    Manuscript& m_manuscript;
    std::span<const Pairing> m_loops; ///< Those that are still to come.
    const Filling& m_filling;
    bool m_hasValue = false; ///< Without one, a `?` would leave the loop's records out.
};

} // namespace

std::vector<Pairing> pairUp(const std::vector<NodePath>& lists, std::span<const OutlineNode> steps, bool isDroppedOn)
{
    std::vector<NodePath> repeats;
    for (const OutlineNode& step : steps) {
        if (step.repeats())
            repeats.push_back(step.path);
    }
    const std::size_t count = std::min(lists.size(), repeats.size());
    std::vector<Pairing> pairings;
    pairings.reserve(count);
    for (std::size_t i = 0; i < count; ++i)
        pairings.push_back(
            {lists[lists.size() - count + i], repeats[isDroppedOn && i + 1 == count ? repeats.size() - 1 : i]});
    return pairings;
}

std::string itemFor(Manuscript& manuscript, Scope& scope, std::span<const OutlineNode> steps,
                    std::span<const Pairing> loops, const Filling& filling)
{
    return ItemWriter(manuscript, loops, filling).write(scope, steps).text;
}

Content valueOf(Manuscript& manuscript, Scope& scope, const OutlineNode& source, const OutlineNode& target)
{
    Content content{.term = asTerm(scope.pathTo(source.path)), .mayBeEmpty = scope.routeTo(source.path).mayBeMissing};
    for (const OutlineNode& attribute : manuscript.outline(Side::Source).children(source)) {
        const std::optional<OutlineNode> made = attribute.kind == OutlineNode::Kind::Attribute
                                                    ? namesakeIn(manuscript, target.path, attribute)
                                                    : std::nullopt;
        if (made && made->isRequired() && scope.routeTo(attribute.path).lists.empty())
            content.items.push_back(manuscript.spell(Side::Target, *made) + " = " +
                                    asTerm(scope.pathTo(attribute.path)));
    }
    return content;
}

std::string asTerm(const std::string& expression)
{
    return isTerm(parsedExpression(expression)) ? expression : '(' + expression + ')';
}

} // namespace espalier::authoring::composing
