#include "backend/xslt/translation/keys.h"

#include "backend/xslt/translation/tidying.h"
#include "backend/xslt/translation/translator.h"
#include "backend/xslt/tree/rewriting.h"

namespace espalier::backend::xslt {
namespace {

bool isStepOfPattern(const Expr& step)
{
    if (step.kind == Expr::Kind::Filter)
        return isStepOfPattern(step.operands.front());
    return step.kind == Expr::Kind::Symbol && !step.text.starts_with('.') && step.text.find("::") == std::string::npos;
}

/// The pattern that matches just the nodes of a path from the document.
std::optional<Expr> asPattern(Expr path, const std::string& source)
{
    Expr* first = &path;
    for (; first->kind == Expr::Kind::Path; first = first->operands.data()) {
        if (!isStepOfPattern(first->operands.back()))
            return std::nullopt;
    }
    if (first == &path || !same(*first, xquery::variable(source)))
        return std::nullopt;
    *first = xquery::step("");
    return path;
}

std::optional<Node> keyFor(const xquery::Variable& index, const std::string& source)
{
    using Kind = xquery::Clause::Kind;
    if (!calls(index.value, "map:merge"))
        return std::nullopt;
    const Expr& entries = index.value.operands.front();
    const xquery::Clauses& clauses = entries.clauses;
    if (clauses.size() != 3 || clauses[0].kind != Kind::For || clauses[1].kind != Kind::For ||
        clauses[2].kind != Kind::GroupBy)
        return std::nullopt;
    const std::string& node = clauses[0].names.front();
    const Expr entry = xquery::call("map:entry", {xquery::variable(clauses[2].names.front()), xquery::variable(node)});
    std::optional<Expr> pattern = asPattern(clauses[0].values.front(), source);
    const Expr& keys = clauses[1].values.front();
    const auto hasClauses = [](const Expr& part) { return part.clauses.size() > 1; };
    if (!pattern || !same(entries.operands.front(), entry) || !isXPath(keys) || anyPart(keys, hasClauses) ||
        !same(clauses[2].values.front(), xquery::variable(clauses[1].names.front())))
        return std::nullopt;
    Node key{.name = "xsl:key", .comment = index.comment};
    key.set("name", index.name.substr(index.name.find('.') + 1)).compute("match", std::move(*pattern));
    return key.compute("use", withLet(node, xquery::contextItem(), keys));
}

} // namespace

Nodes keysForIndexes(xquery::Module& module, const std::string& source)
{
    Nodes keys;
    std::map<std::string, std::string> names;
    for (const xquery::Variable& each : module.variables) {
        if (std::optional<Node> key = keyFor(each, source))
            names[each.name] = keys.emplace_back(std::move(*key))["name"];
    }
    forBodies(module, [&](Expr& body) {
        rewrite(body, [&](Expr& part) {
            if (part.kind != Expr::Kind::Lookup || part.operands.size() != 2)
                return;
            const Expr& index = part.operands.front();
            if (index.kind == Expr::Kind::Variable && names.contains(index.text))
                part = xquery::call(
                    "key", {xquery::string(names.at(index.text)), part.operands.back(), xquery::variable(source)});
        });
    });
    return keys;
}

} // namespace espalier::backend::xslt
