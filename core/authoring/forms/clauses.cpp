#include "authoring/forms/clauses.h"

#include "authoring/draft/terms.h"
#include "authoring/forms/references.h"
#include "authoring/forms/term_text.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

using Role = Part::Role;

std::vector<Part> partsWith(std::vector<Part> parts, std::initializer_list<Role> roles)
{
    std::erase_if(parts, [&](const Part& part) { return std::ranges::count(roles, part.role) == 0; });
    return parts;
}

/// A condition that stands in the pattern: `kind = "tax"`.
struct PatternTest {
    const language::Step* step = nullptr;
    std::optional<Range> item; ///< Set if the item says nothing else.
    Term term;
};

void findTests(const Survey& survey, const Variables& variables, const language::Path& path, NodePath from,
               const language::Item* item, std::vector<PatternTest>& tests)
{
    bool isAlone = item != nullptr;
    for (const language::Step& step : path.steps) {
        const auto node =
            survey.resolver(Side::Source).resolve(from, step.axis, (step.isAttribute ? "@" : "") + step.name.text);
        if (!node || step.optionalMark)
            return;
        from = node->path;
        isAlone = isAlone && !step.alias && !step.brackets;
        if (step.value && !step.value->isToken && step.value->term.kind == language::Expression::Kind::String) {
            const bool endsItem = isAlone && &step == &path.steps.back();
            tests.push_back({&step, endsItem ? std::optional(item->range) : std::nullopt,
                             Term::call("=", {fieldTerm(variables, from), Term::ofText(step.value->term.text)})});
        }
        isAlone = isAlone && !step.value;
        for (const language::Item& inner : step.items) {
            if (inner.kind == language::Item::Kind::Path)
                findTests(survey, variables, inner.path, from, &inner, tests);
        }
    }
}

std::vector<PatternTest> testsOf(const Survey& survey, const Site& site)
{
    std::vector<PatternTest> tests;
    for (const language::Path& path : site.loop->from.paths) {
        if (const auto start = path.origin ? site.variables->placeOf(*path.origin) : SourcePlace())
            findTests(survey, *site.variables, path, start->path, nullptr, tests);
    }
    return tests;
}

/// The keys, each with a variable.
std::vector<Part> namedKeys(const Survey& survey, const Site& site, const std::vector<Part>& parts)
{
    std::vector<Part> keys = partsWith(parts, {Role::GroupKey});
    for (Part& key : keys) {
        const auto isTaken = [&](const std::string& name) {
            return site.variables->find(name) || survey.isVariable(name, site.loop->from.range.begin) ||
                   std::ranges::count(keys, name, &Part::name) > 0;
        };
        const std::vector<Term> fields = key.term.fields();
        if (key.name.empty() || (site.variables->find(key.name) && key.term.spelling != '$' + key.name))
            key.name = freeName(fields.empty() ? "key" : nameAfter(lastStepOf(fields.front().text)), isTaken);
    }
    return keys;
}

class ClauseWriter {
public:
    ClauseWriter(Rewriting& rewriting, const Site& site, const std::vector<Part>& parts)
        : m_rewriting(rewriting), m_survey(rewriting.survey()), m_site(site), m_loop(*site.loop), m_parts(parts)
    {
    }

    void write()
    {
        writeConditions();
        const std::vector<Part> grouping = partsWith(m_parts, {Role::GroupKey, Role::GroupStart});
        const bool regroups = !isSame(grouping, partsWith(m_old, {Role::GroupKey, Role::GroupStart}));
        if (regroups) {
            writeGrouping(grouping);
            m_loop.groups.empty() ? gatherInside() : keepKeysInside();
        }
        writeOrder(regroups);
    }

private:
    /// What a term defines can have changed even so.
    bool isSame(const std::vector<Part>& now, const std::vector<Part>& old)
    {
        const bool isUnchanged = std::ranges::equal(now, old, [](const Part& one, const Part& other) {
            return one.role == other.role && one.isDescending == other.isDescending && !one.term.spelling.empty() &&
                   one.term.spelling == other.term.spelling;
        });
        for (const Part& part : isUnchanged ? now : std::vector<Part>())
            m_rewriting.write(*m_site.variables, part.term);
        return isUnchanged;
    }

    /// Replaces a clause, or adds it at the offset. An empty one is removed.
    void put(std::optional<Range> old, std::size_t offset, const std::string& clause)
    {
        if (old)
            clause.empty() ? m_rewriting.erase(*old) : m_rewriting.replace(*old, clause);
        else if (!clause.empty())
            m_rewriting.insert(offset, (m_site.item ? " " : m_rewriting.gapLike(m_loop.from.range.begin)) + clause);
    }

    [[nodiscard]] std::size_t endOfConditions() const
    {
        return std::max({m_loop.from.range.end, m_loop.lets.empty() ? 0 : m_loop.lets.back().range.end,
                         m_loop.wheres.empty() ? 0 : m_loop.wheres.back().range.end});
    }

    /// Takes the conditions that stay in the pattern out of the list.
    void writeTests(std::vector<Part>& conditions)
    {
        for (const PatternTest& test : testsOf(m_survey, m_site)) {
            const auto kept = std::ranges::find_if(conditions, [&](const Part& part) {
                return part.term.calls("=") && part.term.spelling.empty() &&
                       part.term.operands.front() == test.term.operands.front() &&
                       part.term.operands.back().kind == Term::Kind::Text;
            });
            if (kept != conditions.end()) {
                m_rewriting.replace(test.step->value->term.range, stringOf(kept->term.operands.back().text));
                conditions.erase(kept);
            } else {
                test.item ? m_rewriting.removeItem(*test.item) : m_rewriting.erase(test.step->value->range);
            }
        }
    }

    void writeConditions()
    {
        std::vector<Part> conditions = partsWith(m_parts, {Role::Condition});
        writeTests(conditions);
        std::vector<Part> old = partsWith(m_old, {Role::Condition});
        std::erase_if(old, [](const Part& part) { return part.term.spelling.empty(); });
        if (isSame(conditions, old))
            return;
        std::vector<std::string> conjuncts;
        for (const Part& part : conditions) {
            const std::string alone = m_rewriting.write(*m_site.variables, part.term);
            conjuncts.push_back(conditions.size() == 1 ? alone : printConjunct(m_survey, *m_site.variables, part.term));
        }
        // One `where` after all the lets can use each of them.
        const bool endsInWhere = !m_loop.wheres.empty() && m_loop.wheres.back().range.end == endOfConditions();
        for (const language::WhereClause& where : m_loop.wheres) {
            if (!endsInWhere || &where != &m_loop.wheres.back())
                m_rewriting.erase(where.range);
        }
        put(endsInWhere ? std::optional(m_loop.wheres.back().range) : std::nullopt, endOfConditions(),
            conjuncts.empty() ? "" : "where " + joined(conjuncts, " and "));
    }

    void writeGrouping(const std::vector<Part>& grouping)
    {
        if (grouping.size() > std::max<std::size_t>(m_keys.size(), 1))
            refuse(text("group either by values or by where a group starts"));
        std::vector<std::string> keys;
        for (const Part& key : m_keys) {
            const std::string value = m_rewriting.write(*m_site.variables, key.term);
            keys.push_back(value == '$' + key.name ? value : '$' + key.name + " = " + value);
        }
        const std::string clause =
            grouping.empty() ? ""
            : keys.empty()   ? "group starting with " + m_rewriting.write(*m_site.variables, grouping.front().term)
                             : "group by " + joined(keys, ", ");
        put(m_loop.groups.empty() ? std::nullopt : std::optional(m_loop.groups.front().range), endOfConditions(),
            clause);
    }

    void writeOrder(bool regroups)
    {
        std::vector<Part> order = partsWith(m_parts, {Role::SortKey});
        if (!regroups && isSame(order, partsWith(m_old, {Role::SortKey})))
            return;
        const Variables variables = variablesAfter(m_survey, m_site, m_parts);
        std::vector<std::string> keys;
        for (Part& key : order) {
            if (regroups)
                key.term.forgetSpellings();
            keys.push_back(m_rewriting.write(variables, key.term) + (key.isDescending ? " descending" : ""));
        }
        put(m_loop.order.empty() ? std::nullopt : std::optional(m_loop.orderRange), headOf(m_loop).end,
            keys.empty() ? "" : "order by " + joined(keys, ", "));
    }

    [[nodiscard]] Range inside() const
    {
        return {headOf(m_loop).end,
                m_site.item ? m_site.item->range.end : m_survey.statementAt(m_loop.from.range.begin).end};
    }

    [[nodiscard]] const Binding* ownVariable(const Reference& reference) const
    {
        const Binding* binding = m_site.variables->find(reference.variable->text);
        return binding && binding >= m_site.variables->all().data() + m_site.firstOwnVariable ? binding : nullptr;
    }

    /// The repeating elements under the loop's own that have no loop of theirs.
    [[nodiscard]] std::vector<const Site*> memberSteps() const
    {
        std::vector<const Site*> steps;
        for (const Site& site : m_survey.sites()) {
            if (!site.repeats || site.enclosing(Site::Kind::Loop) != &m_site ||
                site.enclosing(Site::Kind::Call) != m_site.enclosing(Site::Kind::Call))
                continue;
            int records = 0;
            for (const Site* above = site.parent; above != &m_site; above = above->parent)
                records += above->repeats ? 1 : 0;
            if (records == 1)
                steps.push_back(&site);
        }
        return steps;
    }

    /// Returns the range that it has dealt with.
    Range loopOverMembers(const Site& step)
    {
        const Range range{step.step().range.begin, step.path->range.end};
        std::vector<Reference> references = referencesIn(m_survey, range);
        std::erase_if(references, [this](const Reference& each) { return !ownVariable(each); });
        if (references.empty())
            return range;
        const std::string& group = references.front().variable->text;
        const std::string member =
            freeName("member", [&](const std::string& name) { return m_survey.isVariable(name, range.begin); });
        m_rewriting.govern(step, "for $" + member + " in $" + group + " return ");
        for (const Reference& reference : references) {
            if (reference.variable->text != group)
                refuse(text("grouping would keep only one %1 of each group; disconnect it, group, and connect it again",
                            step.step().name.text));
            m_rewriting.replace(Reference{reference.variable}.range(m_survey.syntax()), '$' + member);
        }
        return range;
    }

    void gatherInside()
    {
        std::vector<Range> done;
        for (const Site* step : memberSteps())
            done.push_back(loopOverMembers(*step));
        for (const Reference& reference : referencesIn(m_survey, inside())) {
            const Range range = reference.range(m_survey.syntax());
            if (reference.takesList || !ownVariable(reference) ||
                std::ranges::any_of(done, [&](Range each) { return holds(each, range.begin); }))
                continue;
            const Term term = parseTerm(m_survey, *m_site.variables, m_survey.syntax().slice(range));
            const auto key = std::ranges::find_if(m_keys, [&](const Part& each) {
                return term.kind == Term::Kind::Field && each.term.kind == term.kind && each.term.text == term.text;
            });
            if (key != m_keys.end()) {
                m_rewriting.replace(range, '$' + key->name);
            } else {
                m_rewriting.insert(range.begin, "first(");
                m_rewriting.insert(range.end, ")");
            }
        }
    }

    /// What used a key that is gone, or that is now another, gets its value from the members.
    void keepKeysInside()
    {
        const Variables variables = variablesAfter(m_survey, m_site, m_parts);
        for (Part old : partsWith(m_old, {Role::GroupKey})) {
            if (std::ranges::count(m_keys, old.name, &Part::name) > 0)
                continue;
            old.term.forgetSpellings();
            for (const Reference& reference : referencesIn(m_survey, inside())) {
                if (reference.variable->text == old.name)
                    m_rewriting.replace(Reference{reference.variable}.range(m_survey.syntax()),
                                        asValue(m_rewriting.write(variables, old.term)));
            }
        }
    }

    Rewriting& m_rewriting;
    const Survey& m_survey;
    const Site& m_site;
    const language::Loop& m_loop;
    const std::vector<Part>& m_parts;
    std::vector<Part> m_old = readClauses(m_survey, m_site);
    std::vector<Part> m_keys = namedKeys(m_survey, m_site, m_parts);
};

} // namespace

std::vector<Part> readClauses(const Survey& survey, const Site& site)
{
    const language::Loop& loop = *site.loop;
    const auto read = [&](const language::Expression& each) { return readTerm(survey, *site.variables, each); };
    std::vector<Part> parts;
    for (PatternTest& test : testsOf(survey, site))
        parts.push_back({Role::Condition, std::move(test.term)});
    for (const language::WhereClause& where : loop.wheres) {
        for (const language::Expression* conjunct : where.condition.conjuncts())
            parts.push_back({Role::Condition, read(*conjunct)});
    }
    if (!loop.groups.empty()) {
        for (const auto& [variable, value] : loop.groups.front().keys)
            parts.push_back({Role::GroupKey,
                             value ? read(*value) : parseTerm(survey, *site.variables, '$' + variable.text),
                             variable.text});
        if (const auto& start = loop.groups.front().start)
            parts.push_back({Role::GroupStart, read(*start)});
    }
    const Variables after = variablesAfter(survey, site, parts);
    for (const language::SortKey& key : loop.order)
        parts.push_back(
            {.role = Role::SortKey, .term = readTerm(survey, after, key.value), .isDescending = key.isDescending});
    return parts;
}

Variables variablesAfter(const Survey& survey, const Site& site, const std::vector<Part>& parts)
{
    Variables variables = *site.variables;
    if (partsWith(parts, {Role::GroupKey, Role::GroupStart}).empty())
        return variables;
    variables.gather(site.firstOwnVariable);
    for (const Part& key : namedKeys(survey, site, parts)) {
        variables.add({.name = key.name,
                       .path = key.term.kind == Term::Kind::Field ? std::optional(key.term.text) : std::nullopt,
                       .isValue = true});
    }
    return variables;
}

void writeClauses(Rewriting& rewriting, const Site& loop, const std::vector<Part>& parts)
{
    ClauseWriter(rewriting, loop, parts).write();
}

} // namespace espalier::authoring
