#include "authoring/forms/form.h"

#include "authoring/draft/terms.h"
#include "authoring/forms/clauses.h"
#include "authoring/forms/probe.h"
#include "authoring/forms/sites.h"
#include "authoring/forms/term_text.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

/// Refuses a constant that can become the node's value, and that its type rejects.
void checkConstants(const Term& term, const schema::SimpleType& type)
{
    const auto check = [&type](const std::string& value) {
        if (!type.accepts(value))
            refuse(text("%1 is not a valid %2", inQuotes(value), type.description()));
    };
    if (term.kind == Term::Kind::Text && term.spelling.empty())
        check(term.text);
    for (const auto& entry : term.entries)
        check(entry.second);
    if (term.fallback)
        check(*term.fallback);
    for (std::size_t i = term.calls("if") ? 1 : 0;
         (term.calls("if") || term.calls("coalesce")) && i < term.operands.size(); ++i)
        checkConstants(term.operands[i], type);
}

/// All nodes of a list in one cell, and the number of those that have no value.
Term asCell(const Survey& survey, const Variables& variables, const Term& term)
{
    if (term.kind != Term::Kind::Field)
        return term;
    const Term field = fieldTerm(variables, term.text);
    if (!survey.outline(Side::Source).find(term.text)->holdsValue())
        return Term::call("count", {term.spelling.empty() ? field : term});
    return field.isList || term.isList ? Term::call("string-join", {term, Term::ofText(" | ")}) : term;
}

} // namespace

std::string Form::expressionOf(std::size_t part) const
{
    try {
        return onOneLine(printTerm(*m_survey, variablesOf(part), m_parts[part].term));
    } catch (const Refusal&) {
        return {};
    }
}

std::string Form::newSteps(bool mayStayEmpty) const
{
    std::vector<std::string> steps;
    for (const OutlineNode& node : m_survey->outline(Side::Target).chainTo(m_target)) {
        const bool isWrapper = node.path != m_target || m_subject == Subject::Call;
        if (node.path.size() > m_site->target->size())
            steps.push_back(m_survey->spell(Side::Target, parentOf(node.path), node.path).substr(1) +
                            (mayStayEmpty && isWrapper && !node.isRequired() ? "?" : ""));
    }
    return joined(steps, "/");
}

void Form::writeValue(Rewriting& rewriting) const
{
    const Term& term = m_parts.front().term;
    if (const std::optional<OutlineNode> node = m_survey->outline(Side::Target).find(m_target);
        node && node->holdsValue())
        checkConstants(term, *node->valueType);
    const std::string expression = rewriting.write(variablesOf(0), term);
    if (m_site->target && m_site->target != m_target) {
        rewriting.addItem(*m_site,
                          newSteps(!term.fields().empty() && !term.calls("coalesce")) + " = " + asValue(expression));
    } else if (const language::Expression* old = m_site->value()) {
        if (term.spelling != readTerm(*m_survey, *m_site->variables, *old).spelling)
            rewriting.replace(old->range, asValue(expression));
    } else if (m_site->index + 1 < m_site->path->steps.size()) {
        rewriting.addItem(*m_site, ". = " + asValue(expression));
    } else {
        rewriting.insert(m_site->step().range.end, " = " + asValue(expression));
    }
}

void Form::writeCondition(Rewriting& rewriting) const
{
    const std::string condition =
        m_parts.empty() ? "" : '(' + rewriting.write(variablesOf(0), m_parts.front().term) + ')';
    if (m_site->kind != Site::Kind::Branch) {
        if (!condition.empty())
            rewriting.govern(*m_site, "if " + condition + " then ");
        return;
    }
    const language::Item& choice = *m_site->item;
    if (!condition.empty())
        rewriting.replace(choice.expression.range, condition);
    else if (choice.items.size() == 1)
        rewriting.replace({choice.range.begin, choice.items.front().range.begin}, {});
    else
        refuse(text("this condition chooses between two things, so it cannot be removed"));
}

void Form::writeCall(Rewriting& rewriting) const
{
    const bool isThere = m_site->kind == Site::Kind::Call;
    if (m_parts.size() < m_survey->findTemplate(m_called)->parameters.size()) {
        if (isThere)
            rewriting.removeItem(m_site->item->range);
        return;
    }
    std::vector<std::string> arguments;
    for (const Part& part : m_parts)
        arguments.push_back(rewriting.write(variablesOf(0), part.term));
    const std::string call = m_called + '(' + joined(arguments, ", ") + ')';
    if (isThere)
        rewriting.replace(m_site->item->range, call);
    else
        rewriting.addItem(*m_site, m_site->target == m_target ? call : newSteps(!m_parts.empty()) + '[' + call + ']');
}

void Form::write(Rewriting& rewriting) const
{
    switch (m_subject) {
    case Subject::Value: writeValue(rewriting); break;
    case Subject::Condition: writeCondition(rewriting); break;
    case Subject::Loop: writeClauses(rewriting, *m_site, m_parts); break;
    case Subject::Call: writeCall(rewriting); break;
    }
}

Change Form::change() const
{
    const std::string target = m_target.empty() ? m_site->rule : lastStepOf(m_target);
    const Text title = m_subject == Subject::Value       ? text("Compute %1", target)
                       : m_subject == Subject::Condition ? text("Set when %1 is made", target)
                       : m_subject == Subject::Loop      ? text("Filter, group or sort %1", target)
                                                         : text("Use the template %1 for %2", m_called, target);
    try {
        Rewriting rewriting(*m_survey);
        write(rewriting);
        return rewriting.finish(title, m_site->rule);
    } catch (const Refusal& refusal) {
        return {.title = title, .refusal = refusal.why};
    }
}

Probe Form::results(const std::filesystem::path& schema) const
{
    const bool isLoop = m_subject == Subject::Loop;
    const Variables variables = isLoop ? variablesAfter(*m_survey, *m_site, m_parts) : variablesAt(*m_survey, *m_site);
    Rewriting rewriting(*m_survey);
    Probe probe;
    std::vector<std::string> columns;
    const auto show = [&](const Term& term, Text heading) {
        std::string column = rewriting.write(variables, asCell(*m_survey, variables, term));
        if (columns.size() == mostProbeColumns) {
            columns.pop_back();
            probe.columns.pop_back();
        }
        if (!isLoop || std::ranges::count(columns, column) == 0) {
            columns.push_back(std::move(column));
            probe.columns.push_back(std::move(heading));
        }
    };
    const auto showField = [&](Term field) {
        if (isLoop)
            field = fieldTerm(variables, field.text);
        const NodePath& path = field.text;
        const bool isInRecord = parentOf(path).size() <= record().size();
        show(field, verbatim(isInRecord ? lastStepOf(path) : lastStepOf(parentOf(path)) + '/' + lastStepOf(path)));
    };
    for (const Part& part : m_parts)
        std::ranges::for_each(part.term.fields(), showField);

    if (isLoop) {
        writeClauses(rewriting, *m_site, m_parts);
        const std::vector<OutlineNode> fields = m_survey->outline(Side::Source).children(record());
        if (const auto first =
                std::ranges::find_if(fields, [](const auto& each) { return each.holdsValue() && each.isRequired(); });
            first != fields.end())
            showField({.text = first->path});
        if (variables.isList(record()))
            show(Term::call("count", {fieldTerm(variables, record())}), text("Members"));
    } else if (m_subject != Subject::Call && !m_parts.empty() && !firstBlank()) {
        show(m_parts.front().term, m_subject == Subject::Value ? verbatim(lastStepOf(m_target)) : text("Holds"));
    }
    const Survey changed(*m_survey, rewriting.text());
    if (!changed.syntax().errors.empty())
        refuse(changed.syntax().errors.front().what);
    probe.text = probeOf(changed, changed.sites().at(m_survey->indexOf(*m_site)), columns, schema);
    return probe;
}

Probe Form::valuesAt(const Address& address, const std::filesystem::path& schema) const
{
    Rewriting rewriting(*m_survey);
    const Variables variables = variablesAt(*m_survey, *m_site);
    Term term = at(address);
    if (m_subject == Subject::Loop) {
        // Of all members, and not only of those that the loop takes so far.
        term.forgetSpellings();
        writeClauses(rewriting, *m_site, {});
    }
    const std::string column = rewriting.write(variables, term);
    const Survey changed(*m_survey, rewriting.text());
    if (!changed.syntax().errors.empty())
        refuse(changed.syntax().errors.front().what);
    return {probeOf(changed, changed.sites().at(m_survey->indexOf(*m_site)), {column}, schema), {{}}};
}

} // namespace espalier::authoring
