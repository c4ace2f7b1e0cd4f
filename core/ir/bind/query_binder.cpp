#include "ir/bind/query_binder.h"

#include "ir/bind/loop_binder.h"
#include "ir/bind/path_binder.h"
#include "ir/bind/pattern_binder.h"

#include <list>

namespace espalier::ir {
namespace {

using language::BuildItem;

struct QueryBinder {
    Query& query;
    const Program& program;
    Problems& problems;
    std::list<language::Loop> loops; ///< The binders point into these.

    void bindScope(const language::PatternClause& from, const std::vector<language::WhereClause>& wheres,
                   ExpressionBinder& variables)
    {
        RuleBuilder& builder = variables.builder();
        if (builder.side == Side::Source) {
            bindLoop(loops.emplace_back(language::Loop{.from = {from.paths, from.range, true}, .wheres = wheres}),
                     variables);
            return;
        }
        // Which nodes a solution has is a choice, so only values can tell rows apart.
        builder.rule.scopes[variables.scope()].isDistinct = true;
        if (const std::size_t taken = bindPatterns(from.paths, variables); taken < from.paths.size())
            admitInSource(from.paths[taken].range, variables);
        for (const Step& step : builder.resolver(variables.scope()).pattern().nodes) {
            if (step.isOptional)
                builder.problems.add(
                    error("optional-in-query", step.where,
                          text("it is never certain that %1 is absent, so a query cannot use ?", step.spelling),
                          text("remove the ?, or ask a second query without the step")));
        }
        variables.filter(wheres);
    }

    [[nodiscard]] schema::NameTest nameOf(const language::Word& written) const
    {
        const std::string prefix(xml::prefixOf(written.text));
        const std::string local(xml::localPartOf(written.text));
        if (xml::isNamespaceDeclaration(written.text) || !xml::isName(local) || local.find(':') != std::string::npos)
            problems.error("bad-name", written.range, text("%1 cannot be the name of a node", written.text),
                           text("choose another; a namespace is declared by a namespace line"));
        else if (prefix == "xml")
            return {std::string(xml::xmlNamespace), local};
        else if (const auto bound = program.namespaces.find(prefix);
                 bound != program.namespaces.end() && !bound->second.empty())
            return {bound->second, local};
        else if (!prefix.empty())
            problems.error("unknown-prefix", written.range, text("the prefix %1 is not declared", prefix),
                           text("add the line: namespace %1 = %2", prefix, "\"…\""));
        return {"", local};
    }

    void bindItem(const BuildItem& item, NodeId parent, ExpressionBinder variables)
    {
        const Span where = problems.tree().span(item.name.range);
        if (item.kind == BuildItem::Kind::For) {
            variables = variables.inner(item.name.range);
            bindScope(item.from, item.wheres, variables);
        } else if (item.kind != BuildItem::Kind::Group) {
            const bool isAttribute = item.kind == BuildItem::Kind::Attribute;
            Emit emit{{.parent = parent,
                       .isAttribute = isAttribute,
                       .name = nameOf(item.name),
                       .spelling = (isAttribute ? "@" : "") + item.name.text,
                       .where = where},
                      variables.scope()};
            if (item.value)
                emit.value = {false, variables.bind(*item.value, ExpressionBinder::Use::Value)};
            parent = query.to.add(std::move(emit));
        }
        for (const BuildItem& child : item.children)
            bindItem(child, parent, variables);
    }
};

} // namespace

Query bindQuery(const language::QueryStatement& statement, const Program& program, const Definitions& definitions,
                Problems& problems)
{
    Query query{{statement.name.text, problems.tree().span(statement.name.range)}};
    query.isOnSource = statement.isOnSource;
    RuleBuilder builder(query, program, query.isOnSource ? Side::Source : Side::Target, problems);
    QueryBinder binder{query, program, problems};
    ExpressionBinder variables(builder, definitions);
    binder.bindScope(statement.from, statement.wheres, variables);
    query.firing = variables.scope();
    for (const language::Word& name : statement.selected) {
        Expr selected = variables.bind({language::Expression::Kind::Variable, name.text, {}, name.range},
                                       ExpressionBinder::Use::Value);
        // The value of a node or of a parameter has no variable of that name yet.
        if (query.isOnSource && (!selected.variable() || query.variables[*selected.variable()].name != name.text))
            selected = builder.define(query.firing, name.text, selected);
        if (const std::optional<VariableId> variable = selected.variable())
            query.selected.push_back(*variable);
        else if (selected.as<Expr::Parameter>())
            problems.error("unbound-variable", name.range,
                           text("$%1 is a parameter, and no value of the solution", name.text),
                           text("select a variable that \"from\" binds"));
    }
    if (statement.tree)
        binder.bindItem(*statement.tree, EmitTree::document, variables);
    builder.finish();
    return query;
}

} // namespace espalier::ir
