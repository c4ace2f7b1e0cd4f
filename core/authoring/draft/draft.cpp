#include "authoring/draft/draft.h"

#include "authoring/draft/weave.h"
#include "base/text_tools.h"
#include "ir/bind/binder.h"
#include "language/parser.h"

#include <algorithm>
#include <utility>

namespace espalier::authoring {
namespace {

DraftConstraint readConstraint(const language::SyntaxTree& syntax, const language::ConstraintStatement& statement,
                               const Resolver& resolver)
{
    const auto readField = [&](const language::Path& written, const NodePath& from) -> DraftConstraint::Field {
        const std::vector<OutlineNode> nodes = resolver.resolve(from, written);
        return {onOneLine(syntax.slice(written.range)), nodes.empty() ? NodePath() : nodes.back().path};
    };
    DraftConstraint constraint{
        .subject = readField(statement.path, {}), .function = statement.function.text, .range = statement.range};
    for (const language::Path& field : statement.fields)
        constraint.fields.push_back(readField(field, constraint.owner()));
    constraint.printedAtFirst = constraint.printed();
    return constraint;
}

} // namespace

std::vector<NodePath> DraftConstraint::fieldPaths() const
{
    std::vector<NodePath> paths;
    for (const Field& field : fields)
        paths.push_back(field.path);
    return paths;
}

std::string DraftConstraint::printed() const
{
    std::vector<std::string> spellings;
    for (const Field& field : fields)
        spellings.push_back(field.spelling);
    const std::string head = isKey() ? "key " + subject.spelling + ' ' : "dependency " + subject.spelling + " = ";
    return head + function + '(' + joined(spellings, ", ") + ')';
}

Draft::Draft(const CheckedProject& project) : SchemaNames(project), m_project(project)
{
    const language::SyntaxTree& syntax = project.syntax();
    for (const language::RuleStatement& statement : syntax.rules) {
        const DraftRule rule = DraftRule::read(syntax, statement, resolver(Side::Source), resolver(Side::Target));
        Entry& entry = m_rules.emplace_back(Entry{rule, rule, rule.printed()});
        entry.constructs = constructsOf(rule);
        if (!entry.constructs.empty())
            entry.written = rule;
    }
    for (const auto* statements : {&syntax.keys, &syntax.dependencies}) {
        for (const language::ConstraintStatement& statement : *statements)
            m_constraints.push_back(readConstraint(syntax, statement, resolver(Side::Target)));
    }
}

std::vector<DraftRule*> Draft::rules()
{
    std::vector<DraftRule*> rules;
    for (Entry& entry : m_rules) {
        if (!entry.isRemoved)
            rules.push_back(&entry.rule);
    }
    return rules;
}

DraftRule* Draft::findRule(std::string_view name)
{
    const std::vector<DraftRule*> all = rules();
    const auto found = std::ranges::find(all, name, &DraftRule::name);
    return found == all.end() ? nullptr : *found;
}

DraftRule& Draft::rule(std::string_view name)
{
    DraftRule* found = findRule(name);
    if (!found)
        refuse(text("there is no rule %1", name));
    return *found;
}

std::string Draft::freeRuleName(std::string_view afterStep)
{
    return freeName(nameAfter(afterStep), [this](const std::string& name) {
        return findRule(name) || std::ranges::count(m_project.queryNames(), name) > 0;
    });
}

DraftRule& Draft::addRule(std::string_view afterStep)
{
    DraftRule rule{.name = freeRuleName(afterStep), .defined = definedNames(m_project.syntax())};
    for (const Side side : {Side::Source, Side::Target})
        extend(side, rule.pattern(side), DraftPattern::document, outline(side).root().path);
    return m_rules.emplace_back(Entry{std::move(rule)}).rule;
}

DraftRule& Draft::copyRule(const DraftRule& rule, std::string_view afterStep)
{
    // Both rules would run what the part around the cut has.
    if (const std::vector<Construct>& constructs = entryOf(rule).constructs; !constructs.empty())
        refuseFor(constructs.front());
    Entry entry{rule, earlier(rule)};
    entry.rule.name = freeRuleName(afterStep);
    return m_rules.emplace_back(std::move(entry)).rule;
}

void Draft::removeRule(const DraftRule& rule)
{
    for (Entry& entry : m_rules)
        entry.isRemoved = entry.isRemoved || &entry.rule == &rule;
    if (m_selected == &rule)
        m_selected = nullptr;
}

const DraftRule& Draft::earlier(const DraftRule& rule) const
{
    return std::ranges::find_if(m_rules, [&](const Entry& entry) { return &entry.rule == &rule; })->earlier;
}

std::vector<const DraftRule*> Draft::removedRules() const
{
    std::vector<const DraftRule*> removed;
    for (const Entry& entry : m_rules) {
        if (entry.isRemoved)
            removed.push_back(&entry.earlier);
    }
    return removed;
}

void Draft::checkpoint()
{
    for (Entry& entry : m_rules)
        entry.earlier = entry.isRemoved ? DraftRule() : entry.rule;
}

Draft::Entry& Draft::entryOf(const DraftRule& rule)
{
    return *std::ranges::find_if(m_rules, [&](const Entry& entry) { return &entry.rule == &rule; });
}

const DraftRule* Draft::writtenRule(std::size_t index) const
{
    const std::optional<DraftRule>& written = m_rules.at(index).written;
    return written ? &*written : nullptr;
}

void Draft::release(const DraftRule& rule, std::string_view construct)
{
    std::erase_if(entryOf(rule).constructs, [&](const Construct& each) { return each.text == construct; });
}

void Draft::releaseAll(const DraftRule& rule)
{
    entryOf(rule).constructs.clear();
}

void Draft::refuseFor(const Construct& construct) const
{
    refuse(text("this would affect %1 in line %2, which cannot be drawn; change it in the text",
                inQuotes(construct.text), m_project.syntax().span(construct.range).line));
}

void Draft::checkConstructs(const Entry& entry) const
{
    if (entry.constructs.empty())
        return;
    std::vector<Construct> present = entry.isRemoved ? std::vector<Construct>() : constructsOf(entry.rule);
    for (const Construct& construct : entry.constructs) {
        const auto same = std::ranges::find_if(present, [&](const Construct& each) {
            return each.meaning == construct.meaning && (m_isAsTyped || each.text == construct.text);
        });
        if (same == present.end())
            refuseFor(construct);
        present.erase(same);
    }
    if (!m_isAsTyped && firesOtherwise(entry.rule, *entry.written))
        refuseFor(entry.constructs.front());
}

/// Only the checker knows all that a construct needs of the rule around it.
void Draft::checkSoundness(const language::SyntaxTree& changed) const
{
    const auto needsCheck = [](const Entry& entry) {
        return !entry.isRemoved && entry.rule.printed() != entry.printedAtFirst &&
               (entry.written || !constructsOf(entry.rule).empty());
    };
    if (std::ranges::any_of(m_rules, needsCheck))
        refuseIfUnsound(m_project, changed);
}

StepId Draft::extend(Side side, DraftPattern& pattern, StepId start, const NodePath& path)
{
    const std::size_t known = pattern[start].path.size();
    for (const OutlineNode& each : outline(side).chainTo(path)) {
        if (each.path.size() <= known)
            continue;
        DraftStep step{.name = spell(side, each)};
        describe(step, each);
        start = pattern.add(start, std::move(step));
    }
    return start;
}

std::vector<DraftConstraint*> Draft::constraintsOn(const NodePath& subject)
{
    std::vector<DraftConstraint*> found;
    for (DraftConstraint& constraint : m_constraints) {
        if (!constraint.isRemoved && constraint.subject.path == subject)
            found.push_back(&constraint);
    }
    return found;
}

DraftConstraint* Draft::keyOf(const NodePath& record)
{
    const std::vector<DraftConstraint*> all = constraintsOn(record);
    const auto key = std::ranges::find_if(all, &DraftConstraint::isKey);
    return key == all.end() ? nullptr : *key;
}

DraftConstraint& Draft::addConstraint(const NodePath& subject, std::string function)
{
    return m_constraints.emplace_back(
        DraftConstraint{{spellPath(Side::Target, {}, subject), subject}, std::move(function)});
}

void Draft::setFields(DraftConstraint& constraint, const std::vector<NodePath>& fields)
{
    std::erase_if(constraint.fields, [&](const auto& field) { return std::ranges::count(fields, field.path) == 0; });
    for (const NodePath& field : fields) {
        if (std::ranges::count(constraint.fieldPaths(), field) == 0)
            constraint.fields.push_back({spellPath(Side::Target, constraint.owner(), field), field});
    }
    constraint.isRemoved = fields.empty();
}

std::string Draft::printed() const
{
    const language::SyntaxTree& syntax = m_project.syntax();
    Splicer splicer = m_splicer;
    std::size_t end = splicer.headerEnd();
    declarePrefixes(splicer);

    bool followsItsLike = false;
    for (const DraftConstraint& constraint : m_constraints) {
        if (constraint.printedAtFirst.empty()) {
            if (!constraint.isRemoved)
                splicer.insertAfter(end, constraint.printed(), !std::exchange(followsItsLike, true));
        } else if (constraint.isRemoved) {
            splicer.remove(constraint.range);
        } else {
            splicer.rewrite(constraint.range, constraint.printedAtFirst, constraint.printed());
            end = std::max(end, constraint.range.end);
            followsItsLike = true;
        }
    }

    const std::size_t allowancesEnd = syntax.allowances.empty() ? end : syntax.allowances.back().range.end;
    for (const std::string& line : m_allowances)
        splicer.insertAfter(allowancesEnd, line, syntax.allowances.empty() && &line == &m_allowances.front());
    end = std::max(end, allowancesEnd);

    for (std::size_t i = 0; i < m_rules.size(); ++i) {
        const Entry& entry = m_rules[i];
        if (i >= syntax.rules.size()) {
            if (!entry.isRemoved)
                splicer.insertAfter(end, weave({}, entry.rule.printed(), splicer.newline()), true);
        } else if (entry.isRemoved) {
            splicer.remove(syntax.rules[i].range);
        } else {
            // The standard layout would wrap a construct anew.
            if (entry.written)
                splicer.amend(syntax.rules[i].range, entry.printedAtFirst, entry.rule.printed());
            else
                splicer.rewrite(syntax.rules[i].range, entry.printedAtFirst, entry.rule.printed());
            end = syntax.rules[i].range.end;
        }
    }
    return splicer.result();
}

Change Draft::finish(Text title) const
{
    for (const Entry& entry : m_rules)
        checkConstructs(entry);
    const std::string newText = printed();
    const language::SyntaxTree changed = language::parse(newText, {});
    // A pattern can grow past a stated limit.
    if (!changed.errors.empty())
        refuse(changed.errors.front().what);
    if (newText == m_project.syntax().text)
        refuse(text("it is so already"));
    checkSoundness(changed);
    return {std::move(title), editsBetween(m_project.syntax().text, newText), m_selected ? m_selected->name : "",
            m_hint};
}

void refuseIfUnsound(const CheckedProject& project, const language::SyntaxTree& changed)
{
    if (hasErrors(project.diagnostics()))
        return;
    Diagnostics found;
    try {
        ir::bind(changed, project.mapping().source, project.mapping().target, found);
    } catch (const Failure& failure) {
        found = failure.diagnostics();
    }
    if (const auto fault = std::ranges::find(found, Severity::Error, &Diagnostic::severity); fault != found.end())
        refuse(fault->what);
}

std::optional<Change> refusalOfBrokenText(const CheckedProject& project)
{
    const Diagnostics& errors = project.syntax().errors;
    if (errors.empty())
        return std::nullopt;
    return Change{.refusal = text("mend the text first: line %1 has a syntax error", errors.front().where.line)};
}

Change attempt(const CheckedProject& project, Text title, const std::function<void(Draft&)>& gesture)
{
    if (std::optional<Change> refusal = refusalOfBrokenText(project))
        return std::move(*refusal);
    try {
        Draft draft(project);
        gesture(draft);
        return draft.finish(title);
    } catch (const Refusal& refusal) {
        return {.title = std::move(title), .refusal = refusal.why};
    }
}

} // namespace espalier::authoring
