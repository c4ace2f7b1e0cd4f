#include "authoring/drawing/links.h"

#include "authoring/drawing/records.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

using Kind = Connection::Kind;
using language::Expression;

class LinkFinder {
public:
    LinkFinder(Draft& draft, DraftRule& rule, std::size_t index, std::vector<Link>& links)
        : m_draft(draft), m_rule(rule), m_index(index), m_links(links)
    {
    }

    void findAll()
    {
        if (m_rule.firesAsDrawn())
            findRecords();
        for (const StepId id : m_rule.to.below())
            findValue(id);
        for (const StepId id : m_rule.from.below()) {
            findTest(id);
            findWrittenTests(id);
        }
        for (std::size_t index = 0; index < m_rule.clauses.size(); ++index)
            findCondition(index);
    }

private:
    void add(Kind kind, std::vector<StepId> sources, std::vector<StepId> targets, std::string label,
             std::optional<std::size_t> clause = {})
    {
        Connection connection{kind, m_rule.name, m_index, {}, {}, std::move(label)};
        const auto rangeOf = [&](const DraftStep& step) { return kind == Kind::Record ? step.nameRange : step.range; };
        if (clause) {
            connection.ranges.push_back(m_rule.clauses[*clause].range);
            connection.isWritten = needsText(m_rule.clauses[*clause].expression, m_writtenNames);
        }
        for (const StepId id : targets) {
            connection.targets.push_back(m_rule.to[id].path);
            connection.ranges.push_back(rangeOf(m_rule.to[id]));
            if (const Clause* let = m_rule.findLet(loneVariable(m_rule.to[id].term)); let && kind != Kind::Record)
                connection.ranges.push_back(let->range);
        }
        for (const StepId id : sources) {
            connection.sources.push_back(m_rule.from[id].path);
            connection.ranges.push_back(rangeOf(m_rule.from[id]));
            connection.isOptional = connection.isOptional || m_rule.from.isUnderOptional(id);
        }
        const bool isDrawable = std::ranges::count(connection.sources, NodePath()) == 0 &&
                                std::ranges::count(connection.targets, NodePath()) == 0 &&
                                !(sources.empty() && targets.empty());
        if (isDrawable)
            m_links.push_back({std::move(connection), &m_rule, std::move(sources), std::move(targets), clause});
    }

    /// Each source record that the rule fires for is drawn to the outermost target that repeats for it.
    void findRecords()
    {
        const Records records(m_rule);
        StepSet drawn;
        for (const Record& record : records.all()) {
            const DraftStep& made = m_rule.to[record.step];
            const bool isGrouped = m_draft.keyOf(made.path) != nullptr;
            if (record.step == DraftPattern::document || (isGrouped && !record.isInnermost && !record.hasFedField))
                continue;
            for (const StepId source : record.driver) {
                const auto isDeeper = [&](StepId id) { return id != source && m_rule.from.isInside(id, source); };
                // A key merges the elements, so there is not one for each. A value has a line of its own.
                if (m_rule.firesForEach(source) && std::ranges::none_of(record.driver, isDeeper) &&
                    drawn.insert(source).second && made.term.empty() && !(isGrouped && record.hasFedField))
                    add(Kind::Record, {source}, {record.step}, m_rule.from[source].name);
            }
        }
    }

    void findValue(StepId id)
    {
        const std::string& term = m_rule.to[id].term;
        if (term.empty() || needsText(term, m_writtenNames))
            return;
        const std::string expression = m_rule.withoutLets(term);
        const std::vector<StepId> sources = m_rule.sourcesOf(term);
        const Expression parsed = parsedExpression(expression);
        if (parsed.kind == Expression::Kind::New || (parsed.kind == Expression::Kind::Variable && sources.empty()))
            findInvented(id, sources);
        else if (parsed.kind == Expression::Kind::Variable)
            add(Kind::Value, sources, {id}, term);
        else
            add(parsed.operands.empty() && parsed.kind != Expression::Kind::Call ? Kind::Constant : Kind::Function,
                sources, {id}, expression);
    }

    /// Each later step with an invented value is drawn to the first.
    void findInvented(StepId id, const std::vector<StepId>& sources)
    {
        std::vector<StepId> sharers = m_rule.to.below();
        std::erase_if(sharers, [&](StepId other) { return m_rule.to[other].term != m_rule.to[id].term; });
        if (sharers.size() == 1)
            add(Kind::Invented, sources, {id}, m_rule.to[id].term);
        else if (id != sharers.front())
            add(Kind::Invented, sources, {sharers.front(), id}, m_rule.to[id].term);
    }

    void findTest(StepId id)
    {
        const DraftStep& step = m_rule.from[id];
        if (step.term.empty())
            return;
        if (loneVariable(step.term).empty())
            add(Kind::Filter, {id}, {}, step.name + (step.isToken ? " has " : " = ") + step.term);
        else if (const StepId first = m_rule.from.binders(loneVariable(step.term)).front(); first != id)
            add(Kind::Join, {first, id}, {}, step.term);
    }

    /// The items such as `not(note)` and `city = $parameter`, which bind nothing.
    void findWrittenTests(StepId id)
    {
        const auto isBoundThere = [this](const std::string& variable) {
            return m_writtenNames.contains('$' + variable) && !m_rule.defined.contains('$' + variable);
        };
        const DraftStep& step = m_rule.from[id];
        for (const DraftStep::Verbatim& item : step.verbatim) {
            if (!step.path.empty() &&
                (item.text.starts_with("not(") || std::ranges::none_of(variablesIn(item.text), isBoundThere)))
                m_links.push_back({{.kind = Kind::Filter,
                                    .rule = m_rule.name,
                                    .ruleIndex = m_index,
                                    .sources = {step.path},
                                    .label = item.text,
                                    .ranges = {item.range},
                                    .isWritten = true},
                                   &m_rule});
        }
    }

    void findCondition(std::size_t index)
    {
        const Clause& clause = m_rule.clauses[index];
        if (clause.isLet())
            return;
        const std::vector<StepId> sources = m_rule.sourcesOf(clause.expression);
        const Expression parsed = parsedExpression(clause.expression);
        const bool isJoin = parsed.isOperator("=") && sources.size() == 2 &&
                            std::ranges::all_of(parsed.operands, [&](const Expression& operand) {
                                return operand.kind == Expression::Kind::Variable && !m_rule.findLet(operand.text);
                            });
        add(isJoin ? Kind::Join : Kind::Filter, sources, {}, clause.expression, index);
    }

    Draft& m_draft;
    DraftRule& m_rule;
    std::size_t m_index;
    std::vector<Link>& m_links;
    std::set<std::string> m_writtenNames = m_rule.writtenNames();
};

} // namespace

std::vector<Link> linksOf(Draft& draft)
{
    std::vector<Link> links;
    std::size_t index = 0;
    for (DraftRule* rule : draft.rules()) {
        try {
            LinkFinder(draft, *rule, index++, links).findAll();
        } catch (const Refusal&) {
            // With its lets put in, an expression can pass the parser's limit on depth. The rest is not drawn.
        }
    }
    return links;
}

} // namespace espalier::authoring
