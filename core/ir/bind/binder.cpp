#include "ir/bind/binder.h"

#include "base/text_tools.h"
#include "ir/bind/idle_keys.h"
#include "ir/bind/name_resolver.h"
#include "ir/bind/query_binder.h"
#include "ir/bind/rule_binder.h"
#include "ir/invention_types.h"
#include "ir/qualified_names.h"

namespace espalier::ir {
namespace {

class Binder {
public:
    Binder(Program& program, Problems& problems) : m_program(program), m_problems(problems), m_tree(problems.tree()) {}

    void bindAll(const schema::PathSummary* document)
    {
        const Definitions definitions(m_problems);
        for (const language::ParamStatement& each : m_tree.parameters) {
            claim("param", each.name);
            m_program.parameters.push_back({each.name.text, each.value ? std::optional(each.value->text) : std::nullopt,
                                            m_tree.span(each.name.range)});
        }
        for (const language::NamespaceStatement& binding : m_tree.namespaces) {
            claim("namespace", binding.prefix);
            m_program.namespaces.emplace(binding.prefix.text, binding.uri.text);
        }
        for (const language::ConstraintStatement& key : m_tree.keys)
            m_program.keys.push_back(constraint(key));
        for (const language::ConstraintStatement& dependency : m_tree.dependencies)
            m_program.dependencies.push_back(constraint(dependency));
        reportIdleKeys(m_program, m_problems);
        for (const language::AllowStatement& statement : m_tree.allowances)
            addAllowance(statement);
        for (const language::InsteadStatement& statement : m_tree.exceptions)
            NameResolver(m_program, Side::Source, m_problems).add(statement.from.paths.front());
        if (m_tree.target && m_tree.target->location)
            setLocation(*m_tree.target->location);
        for (const language::TestStatement& statement : m_tree.tests)
            checkTest(statement);
        ExceptionUses uses;
        for (const language::RuleStatement& statement : m_tree.rules) {
            claim("rule", statement.name);
            m_program.rules.push_back(bindRule(statement, m_program, definitions, document, uses, m_problems));
        }
        if (!document && m_program.source && m_program.target && m_tree.errors.empty())
            reportExceptions(uses, m_problems);
        for (const language::QueryStatement& statement : m_tree.queries) {
            claim("query", statement.name);
            m_program.queries.push_back(bindQuery(statement, m_program, definitions, m_problems));
        }
        for (const language::SqlStatement& statement : m_tree.sqlQueries)
            claim("query", statement.name);
    }

private:
    void claim(const std::string& keyword, const language::Word& name)
    {
        const auto [first, isNew] = m_claimed.emplace(keyword + ' ' + name.text, name.range);
        if (!isNew) {
            m_problems.error("duplicate-name", name.range,
                             text("line %1 already has %2", m_tree.span(first->second).line, first->first),
                             text("give one of them another name"));
        }
    }

    void setLocation(const language::Word& location)
    {
        m_program.location = location.text;
        if (m_program.target && !m_program.target->schema().usesNamespaces)
            m_problems.error("not-supported", location.range,
                             text("only an XML Schema has a location, and this is a DTD"), text("remove it"));
        else if (splitTokens(location.text).size() != 1)
            m_problems.error("bad-location", location.range, text("a location is one URI"),
                             text("write %1 for a space", "%20"));
    }

    void checkTest(const language::TestStatement& test)
    {
        claim("test", test.name);
        std::vector<std::string> names;
        for (const Parameter& parameter : m_program.parameters)
            names.push_back('$' + parameter.name);
        for (const language::ParamStatement& given : test.parameters) {
            if (std::ranges::count(names, '$' + given.name.text) == 0)
                m_problems.unknown("unknown-parameter", {'$' + given.name.text, given.name.range},
                                   text("the project has no parameter %1", given.name.text), names,
                                   text("add the line: param $%1", given.name.text));
        }
    }

    void addAllowance(const language::AllowStatement& statement)
    {
        const std::optional<Finding::Kind> kind = findingKindCalled(statement.kind.text);
        if (!kind) {
            const std::vector<std::string> names(Finding::kindNames.begin(), Finding::kindNames.end());
            m_problems.unknown("unknown-finding", statement.kind, text("there is no finding %1", statement.kind.text),
                               names, text("choose from: %1", listed(names)));
            return;
        }
        Allowance& allowance = m_program.allowances.emplace_back(Allowance{*kind});
        if (!statement.path)
            return;
        // A query reads its values from the target, and a rule from the source.
        Diagnostics unheard;
        Problems trial(m_tree, unheard);
        NameResolver(m_program, Side::Target, trial).add(*statement.path);
        const bool isInTarget = kind == Finding::Kind::Placeholder || kind == Finding::Kind::Invented ||
                                (kind == Finding::Kind::Unconverted && m_program.target && unheard.empty());
        NameResolver resolver(m_program, isInTarget ? Side::Target : Side::Source, m_problems);
        const NodeId last = resolver.add(*statement.path);
        allowance.path = resolver.pattern().pathTo(last);
    }

    void unsupported(const Span& where, Text what, Text remedy)
    {
        m_problems.add(error("not-supported", where, std::move(what), std::move(remedy)));
    }

    /// A key or a dependency is about one path.
    void checkNamedChild(const Step& node)
    {
        if (node.axis == Axis::Descendant)
            unsupported(node.where, text("// is not supported in a key or a dependency"),
                        text("name each step down to %1", node.spelling));
        else if (node.axis != Axis::Child)
            unsupported(node.where, text("sibling order is not supported in a key or a dependency"),
                        text("name the node as a child of its parent"));
        else if (!node.name.local)
            unsupported(node.where, text("* is not supported in a key or a dependency"), text("name the element"));
    }

    Constraint constraint(const language::ConstraintStatement& statement)
    {
        NameResolver resolver(m_program, Side::Target, m_problems);
        Constraint result{.subject = resolver.add(statement.path),
                          .function = statement.function.text,
                          .statement = collapsed(m_tree.slice(statement.range)),
                          .where = m_tree.span(statement.range)};
        const bool isKey = result.function.empty();
        const NodeId owner = isKey ? result.subject : resolver.pattern().nodes[result.subject].parent;
        if (isKey ? resolver.pattern().nodes[owner].isAttribute : owner == Pattern::document) {
            m_problems.error("bad-constraint", statement.path.range,
                             isKey ? text("a key is about elements, not attributes")
                                   : text("the root has no parent whose fields it could depend on"),
                             isKey ? text("put the attribute among the fields, in parentheses")
                                   : text("name a node below it"));
            result.pattern = resolver.pattern();
            return result;
        }
        for (const language::Path& field : statement.fields)
            result.fields.push_back(resolver.add(field, owner));
        result.pattern = resolver.pattern();
        for (NodeId id = 1; id < result.pattern.nodes.size(); ++id)
            checkNamedChild(result.pattern.nodes[id]);
        for (const NodeId field : result.fields)
            checkHasValue(result.pattern.nodes[field]);
        if (!isKey)
            checkHasValue(result.pattern.nodes[result.subject]);
        return result;
    }

    void checkHasValue(const Step& node)
    {
        if (!node.isAttribute && !node.elements.empty() &&
            !m_program.target->shapes->of(node.elements.front()).holdsText) {
            m_problems.add(error("bad-constraint", node.where,
                                 text("%1 holds no text, so it has no value to compare", node.spelling),
                                 text("name one of its children or attributes")));
        }
    }

    Program& m_program;
    Problems& m_problems;
    const language::SyntaxTree& m_tree;
    std::map<std::string, language::Range> m_claimed;
};

} // namespace

Program bind(const language::SyntaxTree& tree, std::optional<schema::DocumentType> source,
             std::optional<schema::DocumentType> target, Diagnostics& diagnostics, const schema::PathSummary* document)
{
    Program program{std::move(source), std::move(target)};
    program.spanOf = [lines = std::make_shared<const language::SyntaxTree>(
                          language::SyntaxTree{.file = tree.file, .text = tree.text, .lineStarts = tree.lineStarts})](
                         language::Range range) { return lines->span(range); };
    Problems problems(tree, diagnostics);
    Binder(program, problems).bindAll(document);
    unifyInventionTypes(program);
    resolveQualifiedNames(program);
    return program;
}

} // namespace espalier::ir
