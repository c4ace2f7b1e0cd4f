#include "backend/xquery/rules/checks.h"

#include "backend/xquery/rules/copy_contents.h"
#include "backend/xquery/rules/open_content.h"
#include "base/text_tools.h"
#include "ir/conversion_checks.h"

#include <algorithm>
#include <filesystem>
#include <functional>
#include <set>

namespace espalier::backend::xq {
namespace {

using namespace xquery;

/// What is done for a row that an inquiry finds. It may add clauses.
using Reaction = std::function<Expr(Firings&)>;

Expr textIn(Firings& rows, const ir::Expr& expression)
{
    rows.terms.bindLets(expression, rows.clauses);
    return rows.terms.text(expression);
}

Expr valueIn(Firings& rows, ir::VariableId id)
{
    return textIn(rows, rows.terms.rule().variables[id].use);
}

std::string lineOf(const Span& where)
{
    return std::filesystem::path(where.file).filename().string() + ':' + std::to_string(where.line);
}

/// The rows of a scope at which the conditions hold. These get a scope of their own, so they change no position.
ir::Inquiry inquiryUnder(ir::ScopeId scope, const ir::Exprs& conditions, const ir::Rule& rule)
{
    ir::Inquiry inquiry(rule, rule.scopes.size());
    inquiry.rule.scopes.push_back({.parent = rule.scopes[scope].parent, .filters = conditions, .input = scope});
    return inquiry;
}

/// The checks of one kind for one rule. Those inside a copy go into functions that follow it down.
class CheckWriter {
public:
    CheckWriter(const ir::Rule& rule, const CopyContents& contents, Script& script, std::string purpose)
        : m_rule(rule), m_contents(contents), m_script(script), m_purpose(std::move(purpose))
    {
    }

    void add(const ir::Inquiry& inquiry, const Reaction& react)
    {
        const std::optional<ir::NodeId> content = m_contents.around(inquiry.scope, inquiry.rule);
        Body& body = m_bodies[content];
        const Terms terms = content ? m_contents.termsOf(*content, inquiry.rule, m_script, body.parameter)
                                    : Terms(inquiry.rule, m_script);
        std::vector<ir::ScopeId> loops;
        OuterLets outerLets(inquiry.rule);
        for (std::optional<ir::ScopeId> loop = inquiry.scope; loop;) {
            loops.insert(loops.begin(), *loop);
            outerLets.noteClauses(*loop);
            const ir::ScopeId first = inquiry.rule.stagesOf(*loop).front();
            loop = m_contents.startedBy(first) ? std::nullopt : inquiry.rule.scopes[first].parent;
        }
        body.parts.push_back(nested(loops, terms, outerLets, react));
    }

    void addCallsTo(Exprs& calls)
    {
        followCopies();
        for (auto& [content, body] : m_bodies) {
            Function function{nameOf(content), {}, {}, sequence(std::move(body.parts)), m_purpose};
            if (content)
                function.parameters = {{body.parameter, "element()"}};
            else
                calls.push_back(call(function.name));
            m_script.define(std::move(function));
        }
    }

private:
    struct Body {
        std::string name;
        std::string parameter;
        Exprs parts;
    };

    static Expr nested(std::span<const ir::ScopeId> loops, const Terms& outer, const OuterLets& outerLets,
                       const Reaction& react)
    {
        Firings rows = rowsOf(loops.front(), outer, Exactness::AtLeastOnce);
        outerLets.bind(loops.front(), rows);
        Expr result = loops.size() == 1 ? react(rows) : nested(loops.subspan(1), rows.terms, outerLets, react);
        return loopOver(std::move(rows.clauses), std::move(result));
    }

    const std::string& nameOf(std::optional<ir::NodeId> content)
    {
        std::string& name = m_bodies.at(content).name;
        if (name.empty())
            name =
                m_script.nameFunction(content ? "check-copy-" + m_contents.wordFor(*content) : "check-" + m_rule.name);
        return name;
    }

    /// Lets each copy whose content has checks call them.
    void followCopies()
    {
        std::set<ir::NodeId> followed;
        for (std::size_t known = 0; known < m_bodies.size();) {
            known = m_bodies.size();
            for (ir::NodeId id = 1; id < m_rule.to.nodes.size(); ++id) {
                const ir::Emit& copy = m_rule.to.nodes[id];
                if (!copy.content || !m_bodies.contains(copy.content) || !followed.insert(id).second)
                    continue;
                add(inquiryUnder(copy.scope, copy.premises, m_rule), [&](Firings& rows) {
                    return mapped(textIn(rows, copy.value->term), call(nameOf(copy.content), {contextItem()}));
                });
            }
        }
    }

    const ir::Rule& m_rule;
    const CopyContents& m_contents;
    Script& m_script;
    std::string m_purpose;
    std::map<std::optional<ir::NodeId>, Body> m_bodies;
};

void addSeveralNodes(const ir::ConversionCheck& check, const Script& script, CheckWriter& writer)
{
    const std::string message = lineOf(script.mapping().spanOf(check.failing.range)) + ": " +
                                check.complaint({}).str() + "; " + check.remedy({}).str();
    writer.add(check, [&](Firings&) { return call("local:several-nodes", {string(message)}); });
}

void addMisfit(const ir::Misfit& misfit, const ir::Rule& rule, CheckWriter& writer)
{
    writer.add(inquiryUnder(misfit.scope, misfit.conditions, rule), [&](Firings& rows) {
        const Expr why = infix("||", {string("at "), call("local:path-of", {valueIn(rows, misfit.node)}),
                                      string(", " + misfit.problem.what.str() + "; " + misfit.problem.remedy.str())});
        return call("local:no-solution", {why});
    });
}

void addCopy(const ir::Emit& copy, const ir::Rule& rule, Script& script, CheckWriter& writer)
{
    writer.add(inquiryUnder(copy.scope, copy.premises, rule), [&](Firings& rows) {
        Expr copied = textIn(rows, copy.value->term);
        return copy.content ? checkOfTypeNames(std::move(copied), lineOf(copy.where), script)
                            : checkOfUndeclared(copy, undeclaredNodes(copy, rule, std::move(copied), script),
                                                lineOf(copy.where), script);
    });
}

/// "/a/b" for "/p:a/p:b".
std::string withLocalNames(std::string_view path)
{
    std::vector<std::string> parts;
    for (const std::string_view part : split(path, '/'))
        parts.push_back((part.starts_with('@') ? "@" : "") +
                        std::string(xml::localPartOf(part.substr(part.starts_with('@') ? 1 : 0))));
    return joined(parts, "/");
}

/// A copy reads each xsi:nil as a boolean, which it is in every valid source.
bool readsOnlyNil(const ir::ConversionCheck& check)
{
    const ir::Rule& rule = check.rule;
    const ir::Variable* value = &rule.variables[*check.value];
    while (value->definition && value->definition->variable())
        value = &rule.variables[*value->definition->variable()];
    if (value->kind != ir::Variable::Kind::Matched || check.failing.type != ir::Type::Boolean)
        return false;
    const schema::NameTest& name = rule.scopes[value->scope].pattern.nodes[value->step].name;
    return name.uri == xml::xsiNamespace && name.local == "nil";
}

void addUnconverted(const ir::ConversionCheck& check, bool isInCopy, const Script& script, CheckWriter& writer)
{
    const std::vector<Allowance>& allowances = script.mapping().allowances;
    const bool hasManyPaths = check.node && (isInCopy || check.path.find("//") != std::string::npos ||
                                             check.path.find_first_of("*|") != std::string::npos);
    if (isAllowed(allowances, Finding::Kind::Unconverted, isInCopy && hasManyPaths ? "" : check.path))
        return;
    writer.add(check, [&](Firings& rows) {
        Expr path = string(check.path);
        if (hasManyPaths && rows.terms.isKnown(check.rule.variables[*check.node].use)) {
            const std::size_t attribute = std::min(check.path.rfind("/@"), check.path.size());
            path = call("local:path-of", {valueIn(rows, *check.node)});
            if (attribute < check.path.size())
                path = infix("||", {std::move(path), string(withLocalNames(check.path.substr(attribute)))});
            for (const Allowance& each : allowances) {
                if (each.kind == Finding::Kind::Unconverted)
                    rows.clauses.push_back(where(negation(call(
                        "starts-with", {infix("||", {path, string("/")}), string(withLocalNames(each.path) + '/')}))));
            }
        }
        // No name has a line break, so one can keep the place of the value.
        const std::string complaint = check.complaint("\n").str();
        const std::size_t gap = complaint.find('\n');
        Exprs message{string(complaint.substr(0, gap)), call("local:quoted", {valueIn(rows, *check.value)}),
                      string(complaint.substr(gap + 1))};
        std::erase_if(message, [](const Expr& part) { return part.text.empty(); });
        return call("local:stopped", {string("unconverted"), std::move(path), infix("||", message)});
    });
}

} // namespace

Exprs checksOfSource(Script& script)
{
    Exprs ofNodes;
    Exprs ofCopies;
    Exprs ofValues;
    for (const ir::Rule& rule : script.mapping().rules) {
        const CopyContents contents(rule);
        CheckWriter nodes(rule, contents, script, "Stops at several nodes where rule " + rule.name + " needs one");
        CheckWriter copies(rule, contents, script, "Stops at a node that rule " + rule.name + " cannot copy");
        CheckWriter values(rule, contents, script, "Stops at a value that rule " + rule.name + " cannot take");
        for (const ir::ConversionCheck& check : ir::conversionChecksOf(rule)) {
            if (check.findsSeveral())
                addSeveralNodes(check, script, nodes);
            else if (!readsOnlyNil(check))
                addUnconverted(check, contents.around(check.scope, check.rule).has_value(), script, values);
        }
        const bool hasTypeNames = script.mapping().source->schema().usesNamespaces;
        for (const ir::Emit& emit : rule.to.nodes) {
            if (emit.kind == ir::Emit::Kind::Copy &&
                (!emit.content || (hasTypeNames && !contents.around(emit.scope, rule))))
                addCopy(emit, rule, script, copies);
        }
        for (const ir::Misfit& misfit : rule.misfits)
            addMisfit(misfit, rule, copies);
        nodes.addCallsTo(ofNodes);
        copies.addCallsTo(ofCopies);
        values.addCallsTo(ofValues);
    }
    for (Exprs* later : {&ofCopies, &ofValues})
        std::ranges::move(*later, std::back_inserter(ofNodes));
    return ofNodes;
}

} // namespace espalier::backend::xq
