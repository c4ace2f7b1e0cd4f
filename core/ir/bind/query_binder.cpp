#include "ir/bind/query_binder.h"

#include "ir/bind/scope_binder.h"

namespace espalier::ir {
namespace {

using language::BuildItem;

struct QueryBinder {
    Query& query;
    const Program& program;
    Problems& problems;

    void bindScope(ScopeId id, const language::PatternClause& from, const std::vector<language::WhereClause>& wheres,
                   ExpressionBinder& variables) const
    {
        Scope& scope = query.scopes[id];
        // Which nodes a solution has is a choice, so only values can tell rows apart.
        scope.isDistinct = true;
        NameResolver resolver(program, Side::Target, problems);
        bindPattern(from, resolver, query, id, variables, problems);
        for (const Step& step : scope.pattern.nodes) {
            if (step.isOptional)
                problems.add(
                    error("optional-in-query", step.where,
                          text("it is never certain that %1 is absent, so a query cannot use ?", step.spelling),
                          text("remove the ?, or ask a second query without the step")));
        }
        scope.filters = variables.bindFilters(wheres);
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

    void bindItem(const BuildItem& item, NodeId parent, ScopeId scope, ExpressionBinder variables) const
    {
        const Span where = problems.tree().span(item.name.range);
        if (item.kind == BuildItem::Kind::For) {
            query.scopes.push_back({.parent = scope, .where = where});
            scope = query.scopes.size() - 1;
            bindScope(scope, item.from, item.wheres, variables);
        } else if (item.kind != BuildItem::Kind::Group) {
            const bool isAttribute = item.kind == BuildItem::Kind::Attribute;
            Emit emit{{.parent = parent,
                       .isAttribute = isAttribute,
                       .name = nameOf(item.name),
                       .spelling = (isAttribute ? "@" : "") + item.name.text,
                       .where = where},
                      scope};
            if (item.value)
                emit.value = {false, variables.bind(*item.value, ExpressionBinder::Use::Value)};
            parent = query.to.add(std::move(emit));
        }
        for (const BuildItem& child : item.children)
            bindItem(child, parent, scope, variables);
    }
};

} // namespace

Query bindQuery(const language::QueryStatement& statement, const Program& program, Problems& problems)
{
    Query query{{statement.name.text, problems.tree().span(statement.name.range)}};
    query.scopes.front().where = query.where;
    const QueryBinder binder{query, program, problems};
    ExpressionBinder variables(query, problems);
    binder.bindScope(0, statement.from, statement.wheres, variables);
    for (const language::Word& name : statement.selected) {
        const Expr selected = variables.bind({language::Expression::Kind::Variable, name.text, {}, name.range},
                                             ExpressionBinder::Use::Value);
        if (const std::optional<VariableId> variable = selected.variable())
            query.selected.push_back(*variable);
    }
    if (statement.tree)
        binder.bindItem(*statement.tree, EmitTree::document, 0, variables);
    return query;
}

} // namespace espalier::ir
