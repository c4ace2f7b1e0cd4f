#include "backend/xquery/script/script.h"

#include "backend/xquery/library/aliases.xq.h"
#include "backend/xquery/library/values.xq.h"
#include "base/text_tools.h"
#include "xquery/printer.h"

#include <algorithm>
#include <array>

namespace espalier::backend::xq {
namespace {

using namespace xquery;

struct KnownPrefix {
    std::string_view prefix;
    std::string_view uri;
};

constexpr std::array knownPrefixes{
    KnownPrefix{"map", "http://www.w3.org/2005/xpath-functions/map"},
    KnownPrefix{"output", "http://www.w3.org/2010/xslt-xquery-serialization"},
    KnownPrefix{"local", "http://www.w3.org/2005/xquery-local-functions"},
    KnownPrefix{"xs", xml::xsdNamespace},
    KnownPrefix{"xsi", xml::xsiNamespace},
    KnownPrefix{"xml", xml::xmlNamespace},
    KnownPrefix{"xmlns", ""},
};
/// The others are known to every processor.
constexpr std::size_t declaredPrefixes = 2;

void declareOnOutermost(Expr& expression, const std::string& defaultNamespace)
{
    Exprs& operands = expression.operands;
    if (expression.kind == Expr::Kind::Element) {
        if (std::ranges::none_of(
                operands, [](const Expr& each) { return each.kind == Expr::Kind::Attribute && each.text == "xmlns"; }))
            operands.insert(operands.begin(), attribute("xmlns", string(defaultNamespace)));
        return;
    }
    for (Expr& operand : operands)
        declareOnOutermost(operand, defaultNamespace);
    for (Clause& clause : expression.clauses) {
        for (Expr& value : clause.values)
            declareOnOutermost(value, defaultNamespace);
    }
}

} // namespace

std::string Names::take(std::string_view wish)
{
    std::string stem;
    for (const char32_t each : decodeUtf8(wish)) {
        std::string character;
        appendUtf8(character, each);
        stem += each != U':' && xml::isNameToken(character) ? character : "-";
    }
    if (!xml::isName(stem))
        stem.insert(0, "v");
    std::string name = stem;
    for (int number = 2; has(name); ++number)
        name = stem + std::to_string(number);
    m_taken.insert(name);
    return name;
}

bool Names::has(const std::string& name) const
{
    return m_taken.contains(name) || (m_outer && m_outer->has(name));
}

Script::Script(const ir::Program& mapping) : m_mapping(mapping)
{
    for (const KnownPrefix& known : knownPrefixes)
        m_prefixes.take(known.prefix);
    for (const KnownPrefix& known : std::span(knownPrefixes).first(declaredPrefixes))
        m_module.namespaces.emplace_back(known.prefix, known.uri);
    // Indentation would change mixed content.
    m_module.options = {{"output:indent", "no"}};
    const xml::Name& root = mapping.source->schema().elements[mapping.source->root].name;
    for (const ir::Parameter& each : mapping.parameters)
        declare({.name = each.name, .value = each.preset ? string(*each.preset) : sequence(), .isExternal = true});
    Expr document = call("local:document", {contextItem(), string(std::string(xml::localPartOf(root.local)))});
    if (const xml::NamespaceAliases& aliases = mapping.source->schema().aliases; !aliases.empty()) {
        std::vector<std::pair<Expr, Expr>> entries;
        for (const auto& [written, meant] : aliases)
            entries.emplace_back(string(written), string(meant));
        m_library.add(xq::library::aliases);
        document = call("local:aliased", {std::move(document), xquery::map(std::move(entries))});
    }
    m_source = declare({"source", std::move(document)});
    m_library.add(xq::library::values);
}

std::string Script::spell(const xml::Name& name)
{
    if (name.uri.empty())
        return name.local;
    if (const auto* known = std::ranges::find(knownPrefixes, name.uri, &KnownPrefix::uri); known != knownPrefixes.end())
        return xml::qualifiedName(known->prefix, name.local);
    const auto uriOf = [](const auto& entry) { return entry.second; };
    if (const auto known = std::ranges::find(m_module.namespaces, name.uri, uriOf); known != m_module.namespaces.end())
        return xml::qualifiedName(known->first, name.local);

    const std::map<std::string, std::string>& usual = m_mapping.source->schema().prefixes;
    std::string wish = usual.contains(name.uri) ? usual.at(name.uri) : "";
    if (const auto own = std::ranges::find(m_mapping.namespaces, name.uri, uriOf); own != m_mapping.namespaces.end())
        wish = own->first;
    m_module.namespaces.emplace_back(m_prefixes.take(wish.empty() ? "in" : wish), name.uri);
    return xml::qualifiedName(m_module.namespaces.back().first, name.local);
}

std::string Script::nameFunction(std::string_view wish)
{
    return "local:" + m_functionNames.take(wish);
}

void Script::define(xquery::Function function)
{
    m_module.functions.push_back(std::move(function));
}

Expr Script::declare(Variable declared)
{
    const std::string wish = declared.name;
    declared.name = m_variableNames.take(wish);
    if (!declared.isExternal && std::ranges::count(m_mapping.parameters, wish, &ir::Parameter::name) > 0)
        m_library.renameVariable(wish, declared.name);
    return variable(m_module.variables.emplace_back(std::move(declared)).name);
}

Expr Script::share(Variable declared)
{
    std::string& name = m_shared[xquery::print(declared.value)];
    if (name.empty()) {
        name = declared.name = "all." + m_sharedNames.take(declared.name);
        m_module.variables.push_back(std::move(declared));
    }
    return variable(name);
}

Expr Script::declareOnce(const Variable& declared)
{
    if (std::ranges::count(m_module.variables, declared.name, &Variable::name) == 0)
        m_module.variables.push_back(declared);
    return variable(declared.name);
}

void Script::bindTargetPrefixes(const std::vector<xml::NamespaceBinding>& bindings)
{
    for (const auto& [prefix, uri] : bindings) {
        if (prefix.empty())
            m_defaultNamespace = uri;
        else if (!m_prefixes.has(std::string(prefix)))
            bindPrefix(prefix, std::string(uri));
    }
}

void Script::bindPrefix(std::string_view prefix, std::string uri)
{
    m_module.namespaces.emplace_back(m_prefixes.take(prefix), std::move(uri));
}

void Script::setOption(std::string name, std::string value)
{
    m_module.options.emplace_back(std::move(name), std::move(value));
}

std::string Script::print(std::string comment, Expr body) const
{
    Module module = m_module;
    module.comment = std::move(comment);
    module.body = std::move(body);
    if (hasDefaultNamespace()) {
        for (Function& each : module.functions)
            declareOnOutermost(each.body, m_defaultNamespace);
        for (Variable& each : module.variables)
            declareOnOutermost(each.value, m_defaultNamespace);
        declareOnOutermost(module.body, m_defaultNamespace);
    }
    module.library = m_library.usedBy(module);
    return xquery::print(module);
}

bool isReservedPrefix(std::string_view prefix, std::string_view uri)
{
    const auto* known = std::ranges::find(knownPrefixes, prefix, &KnownPrefix::prefix);
    return known != knownPrefixes.end() && known->uri != uri;
}

Exprs declarationsOf(const std::vector<xml::NamespaceBinding>& bindings)
{
    Exprs all;
    for (const auto& [prefix, uri] : bindings)
        all.push_back(
            attribute(prefix.empty() ? "xmlns" : xml::qualifiedName("xmlns", prefix), string(std::string(uri))));
    return all;
}

Expr strings(const std::vector<std::string>& texts)
{
    Exprs items;
    for (const std::string& each : texts)
        items.push_back(string(each));
    return sequence(std::move(items));
}

} // namespace espalier::backend::xq
