#include "query/xq/prolog.h"

#include "xquery/printer.h"

#include <algorithm>
#include <array>

namespace espalier::query {
namespace {

xq::Expr entriesByPosition(xq::Expr elements)
{
    return xq::mapped(std::move(elements), xq::call("map:entry", {xq::call("generate-id"), xq::call("position")}));
}

} // namespace

Prolog::Prolog(const StatementPlan& statement, std::vector<NamedFile> files)
    : m_tree(*statement.columns().tree), m_files(std::move(files))
{
    const auto reserveNames = [this](const Plan& each) {
        for (const Column& column : each.query.columns) {
            if (m_names.isFree(column.name))
                m_names.take(column.name);
        }
    };
    for (const CheckedPlan& plan : statement.plans) {
        reserveNames(plan);
        for (const Check& check : plan.checks)
            std::ranges::for_each(check.sieves, reserveNames);
    }
    while (m_subqueries.size() < statement.subqueryCount)
        m_subqueries.emplace_back(fresh("subquery"), fresh("found"));
    // A DTD knows no namespaces, but an XQuery processor does.
    for (const schema::Type& type : m_tree.schema().types)
        m_mayHaveDefaultNamespace = m_mayHaveDefaultNamespace || type.findAttribute({{}, "xmlns"});
}

xq::Expr Prolog::step(NodeId node, const std::string& axis)
{
    const xml::Name& name = m_tree[node].name;
    const std::string start = m_tree[node].isAttribute() ? "@" : axis;
    if (m_tree[node].isBearer)
        return xq::step(start + '*')[step(m_tree.attributeOf(node, name))];
    if (name.local.find(':') != std::string::npos)
        return xq::step(start + '*')[xq::infix("=", {xq::call("name"), xq::string(name.local)})];
    if (name.uri.empty())
        return xq::step(start + (m_mayHaveDefaultNamespace && start != "@" ? "*:" : "") + name.local);
    if (name.uri == xml::xmlNamespace)
        return xq::step(start + "xml:" + name.local);
    auto& declared = module.namespaces;
    auto binding = std::ranges::find(declared, name.uri, &std::pair<std::string, std::string>::second);
    if (binding == declared.end())
        binding = declared.insert(binding, {"ns" + std::to_string(declared.size() + 1), name.uri});
    return xq::step(start + binding->first + ':' + name.local);
}

xq::Expr Prolog::stepTo(NodeId node)
{
    constexpr std::array axes{"", "descendant::", "descendant-or-self::", "self::"};
    return step(node, axes.at(static_cast<std::size_t>(m_tree[node].axis)));
}

xq::Expr Prolog::documents()
{
    if (m_files.size() == 1)
        return xq::contextItem();
    xq::Exprs all;
    for (const NamedFile& file : m_files)
        all.push_back(xq::call("doc", {xq::string(file.uri)}));
    return global("documents", xq::sequence(std::move(all)));
}

xq::Expr Prolog::fileName()
{
    xq::Exprs names;
    for (const NamedFile& file : m_files)
        names.push_back(xq::string(file.name));
    xq::Expr all = global(names.size() == 1 ? "file_name" : "file_names", xq::sequence(names));
    if (names.size() == 1)
        return all;
    const xq::Expr places = global("file_order", xq::call("map:merge", {entriesByPosition(documents())}));
    return xq::call("subsequence", {std::move(all), xq::apply(places, {xq::call("generate-id")}), xq::integer(1)});
}

xq::Expr Prolog::global(const std::string& wish, const xq::Expr& value, std::string comment)
{
    std::string& name = m_globals[xq::print(value)];
    if (name.empty()) {
        name = fresh(wish);
        module.variables.push_back({name, value, std::move(comment)});
    }
    return xq::variable(name);
}

xq::Expr Prolog::positions(NodeId node)
{
    const xq::Expr parents = xq::sequence({documents(), documents() / xq::step("descendant::*")});
    return global(m_tree[node].name.local + "_positions",
                  xq::call("map:merge", {xq::infix("!", {parents, entriesByPosition(step(node))})}),
                  "Counting earlier siblings for each element would take quadratic time.");
}

xq::Expr Prolog::documentOrder()
{
    return global("document_order",
                  xq::call("map:merge", {entriesByPosition(documents() / xq::step("descendant::*"))}));
}

} // namespace espalier::query
