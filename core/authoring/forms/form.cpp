#include "authoring/forms/form.h"

#include "authoring/draft/terms.h"
#include "authoring/forms/clauses.h"
#include "authoring/forms/sites.h"
#include "authoring/forms/term_text.h"
#include "authoring/gestures.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

Term blankComparison()
{
    return Term::call("=", {{}, {}});
}

bool findBlank(const Term& term, Address& address)
{
    for (std::size_t i = 0; i < term.operands.size(); ++i) {
        address.push_back(i);
        if (findBlank(term.operands[i], address))
            return true;
        address.pop_back();
    }
    return term.kind == Term::Kind::Blank;
}

bool defines(const Term& term, const std::string& name)
{
    return (term.isNew && term.text == name) ||
           std::ranges::any_of(term.operands, [&](const Term& operand) { return defines(operand, name); });
}

Address above(Address address)
{
    address.pop_back();
    return address;
}

} // namespace

std::shared_ptr<const Survey> surveyOf(const CheckedProject& project)
{
    if (const Diagnostics& errors = project.syntax().errors; !errors.empty())
        refuse(text("mend the text first: line %1 has a syntax error", errors.front().where.line));
    if (!Outline::of(project, Side::Source))
        refuse(text("choose a source schema first"));
    if (!Outline::of(project, Side::Target))
        refuse(text("choose a target schema first"));
    return std::make_shared<const Survey>(project, project.syntax().text);
}

Form::Form(Subject subject, std::shared_ptr<const Survey> survey, const Site& site, NodePath target)
    : m_subject(subject), m_survey(std::move(survey)), m_site(&site), m_target(std::move(target))
{
}

std::optional<Form> Form::of(const CheckedProject& project, const Connection& connection)
{
    const std::shared_ptr<const Survey> survey = surveyOf(project);
    const Site* site = siteOf(*survey, connection);
    if (!site)
        return std::nullopt;
    const Subject subject = site->kind == Site::Kind::Loop     ? Subject::Loop
                            : site->kind == Site::Kind::Branch ? Subject::Condition
                            : site->kind == Site::Kind::Call   ? Subject::Call
                                                               : Subject::Value;
    Form form(subject, survey, *site, connection.targets.empty() ? NodePath() : connection.targets.front());
    form.read();
    return form;
}

Form Form::around(Subject subject, const CheckedProject& project, const NodePath& target, std::string_view rule)
{
    std::shared_ptr<const Survey> survey = surveyOf(project);
    const Site* site = subject == Subject::Value ? siteAt(*survey, target, rule) : nullptr;
    site = site ? site : siteAround(*survey, target, rule);
    if (!site) {
        const Change start = addRule(project);
        survey = std::make_shared<const Survey>(*survey, applied(project.syntax().text, start.edits));
        site = siteAround(*survey, target, start.rule);
    }
    if (!site)
        refuse(text("no rule uses %1 yet; connect it first", lastStepOf(target)));
    const auto isCopy = [](const language::Item& item) { return item.kind == language::Item::Kind::Copy; };
    if (site->target != target && std::ranges::any_of(site->step().items, isCopy))
        refuse(text("%1 is part of a copy; drag a field onto it to put that in its place", lastStepOf(target)));
    return {subject, survey, *site, target};
}

Form Form::ofValue(const CheckedProject& project, const NodePath& target, std::string_view rule)
{
    Form form = around(Subject::Value, project, target, rule);
    form.read();
    return form;
}

Form Form::ofCondition(const CheckedProject& project, const NodePath& target, std::string_view rule)
{
    const std::shared_ptr<const Survey> survey = surveyOf(project);
    const Site* site = siteAt(*survey, target, rule);
    if (!site)
        refuse(text("no rule uses %1 yet; connect it first", lastStepOf(target)));
    if (site->kind == Site::Kind::OwnValue)
        site = site->enclosing(Site::Kind::Step);
    Form form(Subject::Condition, survey, site->parent->kind == Site::Kind::Branch ? *site->parent : *site, target);
    form.read();
    return form;
}

Form Form::ofLoop(const CheckedProject& project, const NodePath& target, std::string_view rule)
{
    const std::shared_ptr<const Survey> survey = surveyOf(project);
    const Site* site = siteAt(*survey, target, rule);
    if (!site)
        refuse(text("no rule uses %1 yet; connect it first", lastStepOf(target)));
    const Site& loop = *site->enclosing(Site::Kind::Loop);
    for (const Site* outer = site->parent; outer != &loop; outer = outer->parent) {
        if (outer->repeats && outer->target != target)
            refuse(text("there is one %1 in each %2; to have more, drag a list onto it", lastStepOf(target),
                        lastStepOf(*outer->target)));
    }
    Form form(Subject::Loop, survey, loop, target);
    form.read();
    return form;
}

Form Form::ofNewCall(const CheckedProject& project, const NodePath& target, const std::string& called,
                     std::string_view rule)
{
    Form form = around(Subject::Call, project, target, rule);
    const language::TemplateStatement* statement = form.m_survey->findTemplate(called);
    if (!statement)
        refuse(text("there is no template %1", called));
    form.m_called = called;
    for (const language::Word& parameter : statement->parameters)
        form.m_parts.push_back({Part::Role::Argument, {}, parameter.text});
    return form;
}

void Form::read()
{
    const auto termOf = [this](const language::Expression& each) {
        return readTerm(*m_survey, *m_site->variables, each);
    };
    switch (m_subject) {
    case Subject::Value: {
        const bool isFed = m_site->value() && (!m_site->target || m_site->target == m_target);
        m_parts = {{Part::Role::Value, isFed ? termOf(*m_site->value()) : Term()}};
        break;
    }
    case Subject::Condition:
        m_parts = {{Part::Role::Condition,
                    m_site->kind == Site::Kind::Branch ? termOf(m_site->item->expression) : blankComparison()}};
        break;
    case Subject::Loop: m_parts = readClauses(*m_survey, *m_site); break;
    case Subject::Call:
        m_called = m_site->item->expression.text;
        for (const language::Word& parameter : m_survey->findTemplate(m_called)->parameters)
            m_parts.push_back(
                {Part::Role::Argument, termOf(m_site->item->expression.operands[m_parts.size()]), parameter.text});
        break;
    }
}

Text Form::lead() const
{
    const std::string target = lastStepOf(m_target);
    switch (m_subject) {
    case Subject::Value: return text("The value of %1", target);
    case Subject::Condition: return text("When %1 is made", target);
    case Subject::Call: return text("The template %1 fills %2", m_called, target);
    case Subject::Loop: break;
    }
    return target.empty() ? text("Which records the rule %1 takes", m_site->rule)
                          : text("How %1 is made from %2", target, lastStepOf(record()));
}

Text Form::caveat() const
{
    const Site* call = m_site->enclosing(Site::Kind::Call);
    const auto uses = std::ranges::count_if(m_survey->sites(), [call](const Site& each) {
        return call && each.kind == Site::Kind::Call && each.item->expression.text == call->item->expression.text;
    });
    return uses > 1 ? text("This is part of the template %1, so it changes in all %2 places that use it.",
                           call->item->expression.text, uses)
                    : Text();
}

Address Form::addPart(Part::Role role)
{
    const bool isCondition = role == Part::Role::Condition || role == Part::Role::GroupStart;
    const auto place = std::ranges::upper_bound(m_parts, role, {}, &Part::role);
    const auto added = m_parts.insert(place, {role, isCondition ? blankComparison() : Term()});
    Address address{static_cast<std::size_t>(added - m_parts.begin())};
    findBlank(added->term, address);
    return address;
}

const Term& Form::at(const Address& address) const
{
    const Term* term = &m_parts.at(address.front()).term;
    for (const std::size_t operand : std::span(address).subspan(1))
        term = &term->operands.at(operand);
    return *term;
}

const Term* Form::callAround(const Address& address) const
{
    return address.size() > 1 ? &at(above(address)) : nullptr;
}

std::optional<Address> Form::firstBlank() const
{
    for (std::size_t part = 0; part < m_parts.size(); ++part) {
        if (Address address{part}; findBlank(m_parts[part].term, address))
            return address;
    }
    return std::nullopt;
}

Term& Form::edit(const Address& address)
{
    std::vector<Term*> changed;
    Term* term = &m_parts.at(address.front()).term;
    for (const std::size_t operand : std::span(address).subspan(1)) {
        changed.push_back(term);
        // A change to a function's body leaves its call as it is.
        if (operand == term->argumentCount())
            changed.clear();
        term = &term->operands.at(operand);
    }
    for (Term* each : changed)
        each->spelling.clear();
    return *term;
}

bool Form::isInDefinition(const Address& address) const
{
    const Term* call = callAround(address);
    return call && (address.back() == call->argumentCount() || isInDefinition(above(address)));
}

void Form::set(const Address& address, Term term)
{
    // A body without a spelling is one that has changed.
    if (const Term* call = callAround(address); call && address.back() == call->argumentCount())
        term.spelling.clear();
    edit(address) = std::move(term);
}

void Form::redefine(const Address& address, const Term& term)
{
    const Term old = at(address);
    const std::function<void(Term&)> follow = [&](Term& each) {
        if (each.kind == old.kind && each.text == old.text) {
            each.text = term.text;
            each.entries = term.entries;
            each.fallback = term.fallback;
        }
        std::ranges::for_each(each.operands, follow);
    };
    for (Part& part : m_parts)
        follow(part.term);
}

Variables Form::variablesOf(std::size_t part) const
{
    return m_parts[part].role == Part::Role::SortKey ? variablesAfter(*m_survey, *m_site, m_parts)
                                                     : variablesAt(*m_survey, *m_site);
}

/// The first field of a record that nothing makes yet decides what there is one for, as a drag would.
void Form::connectRecordFor(const NodePath& field)
{
    const NodePath wanted = repeatingAround(*m_survey, m_target);
    if (m_subject != Subject::Value || !m_site->target || isWithin(*m_site->target, wanted) ||
        !m_parts.front().term.fields().empty())
        return;
    Change drag = connectNodes(m_survey->project(), field, m_target, m_site->rule);
    if (drag.isRefused())
        drag = connectNodes(m_survey->project(), field, m_target, m_site->rule, Way::Each);
    const auto survey =
        std::make_shared<const Survey>(*m_survey, applied(m_survey->project().syntax().text, drag.edits));
    if (const Site* site = drag.isRefused() ? nullptr : siteAt(*survey, m_target, drag.rule)) {
        m_survey = survey;
        m_site = site;
    }
}

Address Form::setField(Address address, const NodePath& field)
{
    while (at(address).hasSubject())
        address.push_back(0);
    if (isInDefinition(address))
        refuse(text("a function sees only its arguments"));
    connectRecordFor(field);
    const Variables variables = variablesOf(address.front());
    Term term = fieldTerm(variables, field);
    if (const Site* call = m_site->enclosing(Site::Kind::Call); call && term.isList && !variables.anchorOf(field))
        refuse(text("the template %1 sees only what is in its arguments", call->item->expression.text));
    const Term* call = callAround(address);
    const bool needsFirst = term.isList && !(call && call->takesList(address.back()));
    // The first of a single value is that value.
    if (call && call->calls("first") && !term.isList)
        address.pop_back();
    set(address, needsFirst ? Term::call("first", {std::move(term)}) : std::move(term));
    return address;
}

void Form::setTyped(std::size_t part, std::string_view expression)
{
    m_parts[part].term = parseTerm(*m_survey, variablesOf(part), expression);
}

void Form::apply(Address address, const Recipe& recipe)
{
    // A list has one total, and all other steps come after that.
    if (const Term* call = callAround(address);
        call && isTotal(*call) && address.back() == 0 && !recipe.pattern.calls("distinct"))
        address.pop_back();
    for (Address start = address; isTotal(recipe.pattern) && at(start).hasSubject(); start.push_back(0)) {
        if (isTotal(at(start)))
            address = start;
    }
    Term term = applied(recipe, at(address));
    if (recipe.pattern.isNew && recipe.pattern.kind != Term::Kind::Function)
        term.text = freshName();
    set(address, std::move(term));
}

bool Form::isRemovable(const Address& address) const
{
    const Term* call = callAround(address);
    const Term& term = at(address);
    if (!term.isLeaf())
        return !(isTotal(term) && !term.operands.empty() && term.operands.front().isList);
    const bool isInChain = call && (call->calls("concat") || call->calls("coalesce"));
    return term.kind == Term::Kind::Parameter || (isInChain && call->operands.size() > 2 && address.back() > 0);
}

void Form::remove(const Address& address)
{
    const Term term = at(address);
    if (!term.isLeaf() || term.kind == Term::Kind::Parameter) {
        const std::size_t kept = term.calls("if") ? 1 : 0;
        set(address, kept < term.argumentCount() ? term.operands[kept] : Term());
        return;
    }
    Term call = *callAround(address);
    call.operands.erase(call.operands.begin() + static_cast<std::ptrdiff_t>(address.back()));
    call.spelling.clear();
    set(above(address), std::move(call));
}

void Form::makeFunction(std::size_t part)
{
    m_parts[part].term = asFunction(m_parts[part].term, freshName());
}

Form Form::withNew(Term::Kind kind) const
{
    Form form = *this;
    for (const Recipe& recipe : recipesOf(*m_survey)) {
        if (recipe.pattern.kind == kind && recipe.pattern.isNew && at({0}).kind != kind)
            form.apply({0}, recipe);
    }
    return form;
}

std::string Form::freshName() const
{
    return freeName(nameAfter(lastStepOf(m_target)), [this](const std::string& name) {
        return m_survey->isCallable(name) || m_survey->countUses(name, {0, m_survey->syntax().text.size()}) > 0 ||
               std::ranges::any_of(m_parts, [&](const Part& part) { return defines(part.term, name); });
    });
}

NodePath Form::record() const
{
    NodePath deepest;
    const Variables variables = variablesAt(*m_survey, *m_site);
    for (const Binding& each : variables.all()) {
        if (each.isAnchor && each.path && !each.isValue && !each.definition && each.path->size() >= deepest.size())
            deepest = *each.path;
    }
    return deepest;
}

} // namespace espalier::authoring
