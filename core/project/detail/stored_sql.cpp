#include "project/detail/stored_sql.h"

#include "project/detail/requests.h"
#include "query/front/query.h"

#include <algorithm>

namespace espalier {

std::vector<StoredSql> storedSql(const Project& project)
{
    const language::SyntaxTree& syntax = detail::checked(project).syntax();
    std::vector<StoredSql> all;
    for (const language::SqlStatement& each : syntax.sqlQueries) {
        all.push_back({each.name.text,
                       each.isOnSolution ? SqlSubject::Solution : SqlSubject::Source,
                       {each.body.text, syntax.span(each.body.range)},
                       syntax.span(each.range)});
    }
    return all;
}

std::optional<StoredSql> storedSql(const Project& project, std::string_view name)
{
    const std::vector<StoredSql> all = storedSql(project);
    const auto found = std::ranges::find(all, name, &StoredSql::name);
    return found == all.end() ? std::nullopt : std::optional(*found);
}

void answerSql(const Project& project, const StoredSql& query, Sink& sink, RowFormat format, const RunOptions& options,
               const Monitor& monitor)
{
    project.throwIfUnsound();
    RunOptions asXml = options;
    asXml.resultName = "solution.xml";
    const auto write = [&](Sink& solution) { run(project, solution, asXml, monitor); };
    SqlSession session =
        query.subject == SqlSubject::Source
            ? SqlSession(project, detail::inputOf(project, options).document,
                         {options.reading, false, options.allowed, options.sources, options.parameters})
            : SqlSession(project, write, {.allowed = options.allowed});
    session.run(query.query, monitor);
    session.write(sink, format, monitor);
}

namespace detail {

void checkSql(const language::SyntaxTree& syntax, const ir::Program& mapping, Diagnostics& problems)
{
    for (const language::SqlStatement& each : syntax.sqlQueries) {
        const std::optional<schema::DocumentType>& type = each.isOnSolution ? mapping.target : mapping.source;
        if (!type)
            continue;
        const auto tree = std::make_shared<query::SchemaTree>(*type);
        try {
            query::readStatement({each.body.text, syntax.span(each.body.range)}, tree);
        } catch (const Failure& failure) {
            Diagnostic problem = failure.diagnostics().front();
            if (mayBeAdmitted(failure, *tree)) {
                problem.severity = Severity::Warning;
                problem.what = text("only a wildcard can let this column in");
                if (!problem.replacement)
                    problem.remedy = text("check its spelling, as the schema does not declare it");
            }
            problems.push_back(std::move(problem));
        }
    }
}

bool mayBeAdmitted(const Failure& failure, const query::SchemaTree& tree)
{
    return failure.diagnostics().front().code == "unknown-column" && tree.hasWildcards();
}

std::shared_ptr<const query::SchemaTree> treeOf(const Project& project, SqlSubject subject)
{
    return std::make_shared<query::SchemaTree>(schemaOf(project, subject == SqlSubject::Source));
}

SchemaRoute routeTo(const query::SchemaTree& tree, query::NodeId node)
{
    SchemaRoute route;
    for (; node != query::SchemaTree::root; node = tree[node].parent) {
        const std::vector<query::NodeId>& siblings = tree.children(tree[node].parent);
        route.insert(route.begin(), static_cast<std::size_t>(std::ranges::find(siblings, node) - siblings.begin()));
    }
    return route;
}

query::NodeId nodeAt(const query::SchemaTree& tree, const SchemaRoute& route)
{
    query::NodeId node = query::SchemaTree::root;
    for (const std::size_t index : route)
        node = tree.children(node).at(index);
    return node;
}

} // namespace detail
} // namespace espalier
