#include "language/query_checker.h"

#include "language/name_resolver.h"
#include "language/variable_scope.h"

namespace espalier::language {
namespace {

Pattern queryPattern(const PatternClause& clause, const Mapping& mapping, Problems& problems)
{
    NameResolver resolver(mapping, Side::Target, problems);
    for (const Path& path : clause.paths)
        resolver.add(path);
    for (const PatternNode& node : resolver.pattern().nodes) {
        if (node.isOptional)
            problems.add(error("optional-in-query", node.where,
                               text("it is never certain that %1 is absent, so a query cannot use ?", node.spelling),
                               text("remove the ?, or ask a second query without the step")));
    }
    return resolver.pattern();
}

void nameItem(TreeItem& item, const Word& written, const Mapping& mapping, Problems& problems)
{
    item.prefix = xml::prefixOf(written.text);
    item.name.local = xml::localPartOf(written.text);
    if (xml::isNamespaceDeclaration(written.text) || !xml::isName(item.name.local) ||
        item.name.local.find(':') != std::string::npos)
        problems.error("bad-name", written.range, text("%1 cannot be the name of a node", written.text),
                       text("choose another; a namespace is declared by a namespace line"));
    else if (item.prefix == "xml")
        item.name.uri = xml::xmlNamespace;
    else if (const auto bound = mapping.namespaces.find(item.prefix);
             bound != mapping.namespaces.end() && !bound->second.empty())
        item.name.uri = bound->second;
    else if (!item.prefix.empty())
        problems.error("unknown-prefix", written.range, text("the prefix %1 is not declared", item.prefix),
                       text("add the line: namespace %1 = %2", item.prefix, "\"…\""));
}

TreeItem checkItem(const BuildItem& written, const VariableScope* outer, const Mapping& mapping, Problems& problems)
{
    TreeItem item{.kind = written.kind,
                  .value = written.value,
                  .from = queryPattern(written.from, mapping, problems),
                  .where = problems.tree().span(written.name.range)};
    VariableScope scope(item.from, problems, outer);
    item.conditions = scope.checkConditions(written.wheres);
    if (item.kind == BuildItem::Kind::Element || item.kind == BuildItem::Kind::Attribute)
        nameItem(item, written.name, mapping, problems);
    if (item.value)
        scope.checkValue(*item.value);
    for (const BuildItem& child : written.children)
        item.children.push_back(checkItem(child, &scope, mapping, problems));
    return item;
}

} // namespace

Query checkQuery(const QueryStatement& statement, const Mapping& mapping, Problems& problems)
{
    Query query{.name = statement.name.text,
                .from = queryPattern(statement.from, mapping, problems),
                .where = problems.tree().span(statement.name.range)};
    VariableScope scope(query.from, problems);
    query.conditions = scope.checkConditions(statement.wheres);
    for (const Word& variable : statement.selected) {
        scope.checkSelected(variable);
        query.selected.push_back(variable.text);
    }
    if (statement.tree)
        query.tree = checkItem(*statement.tree, nullptr, mapping, problems);
    return query;
}

} // namespace espalier::language
