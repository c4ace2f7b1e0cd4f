#include "authoring/forms/templates.h"

#include "authoring/draft/terms.h"
#include "authoring/forms/form.h"
#include "authoring/forms/references.h"
#include "authoring/forms/sites.h"
#include "authoring/forms/term_text.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

/// What is between the step's brackets, and the steps after it.
std::vector<Range> itemsOf(const Site& site)
{
    std::vector<Range> items;
    if (const std::optional<Range> brackets = site.step().brackets)
        items.push_back({brackets->begin + 1, brackets->end - 1});
    if (site.index + 1 < site.path->steps.size())
        items.push_back({site.path->steps[site.index + 1].range.begin, site.path->range.end});
    return items;
}

class TemplateMaker {
public:
    TemplateMaker(const Survey& survey, const Site& site) : m_survey(survey), m_site(site) {}

    Change make()
    {
        findSubject();
        const std::string stem = nameAfter(lastStepOf(m_subject.value_or(*m_site.target)));
        const std::string name = freeName(stem, [this](const std::string& each) { return m_survey.isCallable(each); });
        if (m_subject) {
            m_parameters.push_back('$' + freeName(stem, [this](const std::string& each) {
                                       return m_survey.isVariable(each, m_items.front().begin) && !isOuter(each);
                                   }));
            m_arguments.push_back(m_rewriting.write(m_variables, fieldTerm(m_variables, *m_subject)));
        }
        std::vector<std::string> items;
        for (const Range item : m_items)
            items.push_back(rewritten(item));

        m_rewriting.addTemplate("template " + name + '(' + joined(m_parameters, ", ") + ") { " + joined(items, ", ") +
                                " }");
        const language::Step& step = m_site.step();
        const std::string value = step.value ? ' ' + std::string(m_survey.syntax().slice(step.value->range)) : "";
        m_rewriting.replace({endOfMarks(step), m_site.path->range.end},
                            '[' + name + '(' + joined(m_arguments, ", ") + ")]" + value);

        Change change = m_rewriting.finish(text("Make a template of %1", lastStepOf(*m_site.target)), m_site.rule);
        change.hint =
            text("This is now the template %1. Right-click another element of the target to use it there.", name);
        return change;
    }

private:
    /// Whether the template's text will not have this variable, unless as an argument.
    [[nodiscard]] bool isOuter(const std::string& name) const
    {
        const Binding* binding = m_variables.find(name);
        return binding && binding->path == m_subject;
    }

    /// The node that the reference gets to by steps that are only names.
    [[nodiscard]] std::optional<NodePath> plainEndOf(const Reference& reference) const
    {
        const Binding* binding = m_variables.find(reference.variable->text);
        if (!binding || !binding->path || binding->isList)
            return std::nullopt;
        NodePath path = *binding->path;
        if (!reference.path || reference.path->filter)
            return path;
        for (const language::Step& step : reference.path->steps) {
            const auto node = m_survey.resolver(Side::Source).resolve(path, step.axis, step.name.text);
            if (!node || !isPlainStep(step) || step.isAttribute || node->repeats() ||
                &step == &reference.path->steps.back())
                break;
            path = node->path;
        }
        return path;
    }

    void findSubject()
    {
        for (const Reference& reference : referencesIn(m_survey, {m_items.front().begin, m_items.back().end})) {
            if (std::optional<NodePath> end = plainEndOf(reference)) {
                if (m_variables.find(reference.variable->text)->isValue)
                    end = parentOf(*end);
                m_subject = m_subject ? commonAncestorOf(*m_subject, *end) : *end;
            }
        }
        while (m_subject && !m_subject->empty() && m_variables.isList(*m_subject))
            m_subject = parentOf(*m_subject);
        if (m_subject == NodePath())
            m_subject.reset();
    }

    /// Nothing if the variable cannot be reached from the subject, and so must be an argument of its own.
    [[nodiscard]] std::optional<Edit> fromSubject(const Reference& reference, const Binding& binding) const
    {
        if (!m_subject || !plainEndOf(reference))
            return std::nullopt;
        const Range own = Reference{reference.variable}.range(m_survey.syntax());
        if (!isWithin(*binding.path, *m_subject)) {
            const std::size_t steps = stepsOf(*m_subject).size() - stepsOf(*binding.path).size();
            return Edit{{reference.variable->range.begin, reference.path->steps[steps - 1].range.end},
                        m_parameters.front()};
        }
        if (m_variables.repeatsBetween(*m_subject, *binding.path))
            return std::nullopt;
        const std::string path = m_parameters.front() + m_survey.spell(Side::Source, *m_subject, *binding.path);
        const std::string& text = m_survey.syntax().text;
        const bool isWholeValue = !reference.path && text[text.find_last_not_of(" \t\r\n", own.begin - 1)] == '=';
        return Edit{own, isWholeValue ? asValue(path) : path};
    }

    std::string rewritten(Range item)
    {
        std::vector<Edit> edits;
        for (const Reference& reference : referencesIn(m_survey, item)) {
            const Binding* binding = m_variables.find(reference.variable->text);
            if (!binding)
                continue;
            if (std::optional<Edit> edit = fromSubject(reference, *binding)) {
                edits.push_back({{edit->range.begin - item.begin, edit->range.end - item.begin}, edit->replacement});
            } else if (std::ranges::count(m_parameters, '$' + binding->name) == 0) {
                m_parameters.push_back('$' + binding->name);
                m_arguments.push_back('$' + binding->name);
            }
        }
        return applied(m_survey.syntax().slice(item), edits);
    }

    const Survey& m_survey;
    const Site& m_site;
    const Variables& m_variables = *m_site.variables;
    std::vector<Range> m_items = itemsOf(m_site);
    Rewriting m_rewriting{m_survey};
    std::optional<NodePath> m_subject;
    std::vector<std::string> m_parameters;
    std::vector<std::string> m_arguments;
};

bool fitInto(const Survey& survey, const OutlineNode& node, const std::vector<language::Item>& items, int depth)
{
    constexpr int deepestCall = 8;
    return std::ranges::all_of(items, [&](const language::Item& item) {
        if (item.kind == language::Item::Kind::Path)
            return !survey.resolver(Side::Target).resolve(node.path, item.path).empty();
        if (item.kind == language::Item::Kind::Value)
            return node.holdsValue();
        const auto* called =
            item.kind == language::Item::Kind::Call ? survey.findTemplate(item.expression.text) : nullptr;
        return depth < deepestCall && fitInto(survey, node, called ? called->items : item.items, depth + 1);
    });
}

} // namespace

Change makeTemplate(const CheckedProject& project, const NodePath& target, std::string_view rule)
{
    try {
        const std::shared_ptr<const Survey> survey = surveyOf(project);
        const Site* best = nullptr;
        const auto rankOf = [rule](const Site& site) { return std::pair(site.rule == rule, site.step().items.size()); };
        for (const Site& site : survey->sites()) {
            if (site.kind == Site::Kind::Step && site.target == target && !itemsOf(site).empty() &&
                (!best || rankOf(site) > rankOf(*best)))
                best = &site;
        }
        if (!best)
            refuse(text("connect the fields of %1 first", lastStepOf(target)));
        if (const auto& items = best->step().items;
            itemsOf(*best).size() == 1 && items.size() == 1 && items.front().kind == language::Item::Kind::Call)
            refuse(text("%1 is filled by the template %2 already", lastStepOf(target), items.front().expression.text));
        return TemplateMaker(*survey, *best).make();
    } catch (const Refusal& refusal) {
        return {.refusal = refusal.why};
    }
}

Change removeCall(const CheckedProject& project, const Connection& call)
{
    try {
        const std::shared_ptr<const Survey> survey = surveyOf(project);
        const Site* site = siteOf(*survey, call);
        if (!site)
            refuse(text("the text has changed, and this connection is no longer there"));
        Rewriting rewriting(*survey);
        rewriting.removeItem(site->item->range);
        return rewriting.finish(text("Delete a connection"), call.rule);
    } catch (const Refusal& refusal) {
        return {.refusal = refusal.why};
    }
}

std::vector<std::string> templatesFor(const CheckedProject& project, const NodePath& target)
{
    std::vector<std::string> names;
    if (project.syntax().templates.empty() || !Outline::of(project, Side::Source))
        return names;
    const Survey survey(project, project.syntax().text);
    const std::optional<OutlineNode> node = survey.outline(Side::Target).find(target);
    for (const language::TemplateStatement& each : survey.syntax().templates) {
        if (node && !each.items.empty() && fitInto(survey, *node, each.items, 0))
            names.push_back(each.name.text);
    }
    return names;
}

} // namespace espalier::authoring
