#include "project/specification.h"

#include "base/deep_stack.h"
#include "base/text_tools.h"
#include "project/detail/formula_speller.h"
#include "project/detail/project_state.h"
#include "project/detail/requests.h"
#include "project/detail/unfed_fields.h"

namespace espalier {
namespace {

class FieldLister {
public:
    FieldLister(const ir::Rule& rule, const CheckedProject& project) : m_rule(rule), m_project(project), m_speller(rule)
    {
    }

    void addTo(Specification& specification)
    {
        for (ir::NodeId id = 1; id < m_rule.to.nodes.size(); ++id) {
            if (std::optional<Field> field = fieldOf(id))
                specification.fields.push_back(std::move(*field));
        }
        using Kind = Specification::Definition::Kind;
        for (const ir::Expr& condition : m_rule.targetConditions)
            specification.definitions.push_back(
                {Kind::Constraint, "where", m_speller.spell(condition), m_rule.name, m_rule.where.line});
        for (const ir::Misfit& misfit : m_rule.misfits)
            specification.definitions.push_back({Kind::NotCopied, text("no place").str(), misfit.problem.what.str(),
                                                 m_rule.name, misfit.problem.where.line});
        for (const detail::FormulaSpeller::Part& part : m_speller.parts())
            specification.definitions.push_back({Kind::Part, part.name, part.formula, m_rule.name, m_rule.where.line});
    }

private:
    using Field = Specification::Field;

    [[nodiscard]] const ir::Emit& emit(ir::NodeId id) const { return m_rule.to.nodes[id]; }

    [[nodiscard]] std::string targetOf(ir::NodeId id) const
    {
        return m_rule.to.pathTo(emit(id).kind == ir::Emit::Kind::Value ? emit(id).parent : id);
    }

    /// Those of the scope and of all above it.
    const detail::FormulaSpeller::Clauses& clausesAt(ir::ScopeId scope)
    {
        if (!m_clauses.contains(scope)) {
            const std::optional<ir::ScopeId> above = m_rule.scopes[scope].above();
            detail::FormulaSpeller::Clauses all = above ? clausesAt(*above) : detail::FormulaSpeller::Clauses();
            const detail::FormulaSpeller::Clauses own = m_speller.clausesOf(scope);
            all.loops.insert(all.loops.end(), own.loops.begin(), own.loops.end());
            detail::addNew(all.conditions, own.conditions);
            m_clauses[scope] = std::move(all);
        }
        return m_clauses.at(scope);
    }

    std::optional<Field> fieldOf(ir::NodeId id)
    {
        const ir::Emit& own = emit(id);
        const detail::FormulaSpeller::Clauses& clauses = clausesAt(own.scope);
        Field field{.target = targetOf(id),
                    .conditions = clauses.conditions,
                    .loops = clauses.loops,
                    .rule = m_rule.name,
                    .line = own.where.line};
        if (own.value ? !describeValue(id, field) : !describeElement(id, field))
            return std::nullopt;
        for (const ir::Expr& premise : own.premises)
            detail::addNew(field.conditions, {m_speller.spell(premise, premise.calls(ir::Evaluation::Or))});
        if (own.value)
            dropImplied(field.conditions, m_speller.spell(own.value->term));
        if (own.identity)
            field.formula += "; " + text("one node for each distinct %1", m_speller.spell(*own.identity)).str();
        if (!own.value || !own.value->term.mayBeMissing())
            addConditionsAbove(id, field);
        return field;
    }

    bool describeValue(ir::NodeId id, Field& field)
    {
        const ir::Emit& own = emit(id);
        const ir::Expr& term = own.value->term;
        const ir::Variable* variable = term.variable() ? &m_rule.variables[*term.variable()] : nullptr;
        // The row for the text at the end of a copied element stands for all its pieces.
        if (variable && variable->kind == ir::Variable::Kind::Matched &&
            m_rule.scopes[variable->scope].pattern.nodes[variable->step].facet == ir::Step::Facet::TextBefore)
            return false;
        field.sources = m_speller.sourcesOf(term);
        field.formula = m_speller.spell(term);
        if (variable && variable->kind == ir::Variable::Kind::Null)
            field.formula = text("an unknown value, %1", field.formula).str();
        if (own.value->isToken)
            field.formula = text("a list that has %1", field.formula).str();
        if (own.kind != ir::Emit::Kind::Copy)
            return true;
        field.kind = Field::Kind::Copy;
        const Text words = own.isAttribute ? text("the other attributes of %1, as they are", field.formula)
                           : !own.content  ? text("a copy of %1, as it is", field.formula)
                           : *own.content == id
                               ? text("a copy of %1, as the rows below say", field.formula)
                               : text("a copy of %1, field by field as for %2", field.formula, targetOf(*own.content));
        field.formula = words.str();
        return true;
    }

    /// An element without a value has a row only if its children's rows leave something unsaid.
    bool describeElement(ir::NodeId id, Field& field) const
    {
        const ir::Emit& own = emit(id);
        field.kind = Field::Kind::Element;
        field.formula = (own.children.empty()  ? text("present, with no value from the source")
                         : field.loops.empty() ? text("one element")
                                               : text("one element each time"))
                            .str();
        const bool isCopied = std::ranges::any_of(own.children, [&](ir::NodeId child) {
            return emit(child).kind == ir::Emit::Kind::Copy || emit(child).kind == ir::Emit::Kind::Value;
        });
        return own.children.empty() || own.identity || (!field.loops.empty() && !isCopied && mayRepeat(own));
    }

    [[nodiscard]] bool mayRepeat(const ir::Emit& own) const
    {
        return std::ranges::any_of(emit(own.parent).elements, [&](schema::ElementId holder) {
            const schema::Shape& shape = m_project.mapping().target->shapes->of(holder);
            return std::ranges::any_of(own.elements, [&](schema::ElementId element) {
                const auto index = shape.childIndex.find(element);
                return index != shape.childIndex.end() && shape.children[index->second].occurs.max > 1;
            });
        });
    }

    /// That a path is there goes without saying for a value that lies on it or under it.
    static void dropImplied(std::vector<std::string>& conditions, const std::string& formula)
    {
        constexpr std::string_view start = "exists(";
        std::erase_if(conditions, [&](const std::string& condition) {
            if (!condition.starts_with(start) || !condition.ends_with(')'))
                return false;
            const std::string path = condition.substr(start.size(), condition.size() - start.size() - 1);
            return formula == path || formula.starts_with(path + '/');
        });
    }

    /// What always has a value is still left out with a step above it.
    void addConditionsAbove(ir::NodeId id, Field& field)
    {
        const bool isFromSource = std::ranges::any_of(field.sources, [](const auto& each) { return each[0] == '/'; });
        for (ir::NodeId at = id; at != ir::EmitTree::document; at = emit(at).parent) {
            const ir::Emit& above = emit(at);
            if (above.kind == ir::Emit::Kind::Node && above.value && above.value->term.mayBeMissing()) {
                field.conditions.push_back(text("%1 has a value", above.spelling).str());
                return;
            }
            if (!isFromSource && (at == id || emit(id).children.empty()) && above.condition &&
                isMarkedOptional(above)) {
                field.conditions.push_back(text("%1 gets a value from the source", above.spelling).str());
                return;
            }
        }
    }

    [[nodiscard]] bool isMarkedOptional(const ir::Emit& own) const
    {
        const std::string& project = m_project.syntax().text;
        const std::size_t next = project.find_first_not_of(" \t\r\n", own.where.offset + own.where.length);
        return next != std::string::npos && project[next] == '?';
    }

    const ir::Rule& m_rule;
    const CheckedProject& m_project;
    detail::FormulaSpeller m_speller;
    std::map<ir::ScopeId, detail::FormulaSpeller::Clauses> m_clauses;
};

std::vector<Specification::Definition> definitionsOf(const CheckedProject& project)
{
    using Kind = Specification::Definition::Kind;
    using language::stringLiteral;
    std::vector<Specification::Definition> all;
    for (const ir::Parameter& parameter : project.mapping().parameters) {
        const Text meaning = parameter.preset
                                 ? text("%1, unless a run gives another value", stringLiteral(*parameter.preset))
                                 : text("each run gives its value");
        all.push_back({Kind::Parameter, '$' + parameter.name, meaning.str(), {}, parameter.where.line});
    }
    for (const language::LookupStatement& lookup : project.syntax().lookups) {
        const auto add = [&](const std::string& key, const language::Word& value) {
            all.push_back({Kind::Lookup,
                           lookup.name.text + '(' + key + ')',
                           stringLiteral(value.text),
                           {},
                           project.syntax().span(value.range).line});
        };
        for (const auto& [key, value] : lookup.entries)
            add(stringLiteral(key.text), value);
        if (lookup.fallback)
            add(text("any other value").str(), *lookup.fallback);
    }
    for (const language::InsteadStatement& each : project.syntax().exceptions) {
        if (each.items.empty())
            all.push_back({Kind::NotCopied,
                           collapsed(project.syntax().slice(each.range)),
                           text("dropped on purpose").str(),
                           {},
                           project.syntax().span(each.range).line});
    }
    for (const ir::Constraint& key : project.mapping().keys)
        all.push_back({Kind::Constraint,
                       key.statement,
                       text("siblings with equal fields are one node").str(),
                       {},
                       key.where.line});
    for (const ir::Constraint& each : project.mapping().dependencies)
        all.push_back(
            {Kind::Constraint, each.statement, text("equal fields mean the same value").str(), {}, each.where.line});
    return all;
}

} // namespace

Specification specify(const Project& project)
{
    constexpr std::size_t stackPerVariable = 8192;
    detail::throwUnlessMapping(project);
    const CheckedProject& checked = detail::checked(project);
    const ir::Program& mapping = checked.mapping();
    Specification specification{.project = project.file().filename().string(),
                                .source = mapping.source->schema().title(),
                                .target = mapping.target->schema().title(),
                                .unfed = detail::unfedFields(mapping),
                                .definitions = definitionsOf(checked)};
    for (const ir::Rule& rule : mapping.rules)
        runWithStack(rule.variables.size() * stackPerVariable,
                     [&] { FieldLister(rule, checked).addTo(specification); });
    return specification;
}

} // namespace espalier
