#include "backend/xslt/translation/assembly.h"

#include "backend/xslt/translation/keys.h"
#include "backend/xslt/translation/outlining.h"
#include "backend/xslt/translation/query_reader.h"
#include "backend/xslt/translation/tidying.h"
#include "backend/xslt/translation/translator.h"
#include "backend/xslt/tree/rewriting.h"
#include "base/text_tools.h"
#include "xml/name.h"

#include <algorithm>

namespace espalier::backend::xslt {
namespace {

/// A function goes by its number of parameters too.
std::string useOf(std::string_view name, std::optional<std::size_t> arity)
{
    return arity ? std::string(name) + '#' + std::to_string(*arity) : '$' + std::string(name);
}

void noteUses(const Node& node, std::vector<std::string>& uses)
{
    if (node.name == "xsl:call-template")
        uses.emplace_back(node["name"]);
    for (const Attribute& attribute : node.attributes) {
        anyPart(attribute.value, [&](const Expr& part) {
            if (part.kind == Expr::Kind::Call || part.kind == Expr::Kind::Variable)
                uses.push_back(useOf(part.text, part.kind == Expr::Kind::Call ? std::optional(part.operands.size())
                                                                              : std::nullopt));
            return false;
        });
    }
    for (const Node& child : node.children)
        noteUses(child, uses);
}

/// Empty for a declaration that counts without one.
std::string useOf(const Node& declaration)
{
    if (declaration.name == "xsl:function")
        return useOf(declaration["name"], std::ranges::count(declaration.children, "xsl:param", &Node::name));
    if (declaration.name == "xsl:variable")
        return useOf(declaration["name"], std::nullopt);
    return std::string(declaration.name == "xsl:template" ? declaration["name"] : "");
}

void dropUnused(Nodes& declarations)
{
    std::multimap<std::string, const Node*> byUse;
    for (const Node& each : declarations)
        byUse.emplace(useOf(each), &each);
    std::set<std::string> used;
    for (std::vector<std::string> open{""}; !open.empty();) {
        const std::string use = std::move(open.back());
        open.pop_back();
        if (!used.insert(use).second)
            continue;
        for (auto [each, end] = byUse.equal_range(use); each != end; ++each)
            noteUses(*each->second, open);
    }
    std::erase_if(declarations, [&](const Node& each) { return !used.contains(useOf(each)); });
}

bool isHelper(const Node& declaration)
{
    return declaration["name"].starts_with("local:");
}

/// The mapping comes first, then the passes over what it makes, and the helpers last.
int partOf(const Node& declaration)
{
    if (declaration.name == "xsl:output" || declaration.name == "xsl:param" || declaration.name == "xsl:key" ||
        (declaration.name == "xsl:mode" && declaration["name"].empty()))
        return 0;
    if (isHelper(declaration))
        return 4;
    const std::string_view mode = declaration[declaration.name == "xsl:mode" ? "name" : "mode"];
    return declaration.name == "xsl:variable" ? 1 : mode.empty() ? 2 : 3;
}

void arrange(Nodes& declarations, const Sheet& sheet)
{
    std::set<std::string> modes;
    for (std::size_t i = 0; i < declarations.size(); ++i) {
        const auto rule = sheet.rules.find(std::string(templatePrefix) + std::string(declarations[i]["name"]));
        if (declarations[i].name != "xsl:template" || rule == sheet.rules.end())
            continue;
        const auto& [match, mode, priority] = rule->second;
        declarations[i].attributes.clear();
        declarations[i].set("match", match).set("mode", mode).set("priority", priority);
        if (!modes.insert(mode).second || !sheet.modes.contains(mode))
            continue;
        Node declared{.name = "xsl:mode", .comment = std::exchange(declarations[i].comment, {})};
        declared.set("name", mode).set("on-no-match", sheet.modes.at(mode));
        declarations.insert(declarations.begin() + static_cast<std::ptrdiff_t>(i++), std::move(declared));
    }
    dropUnused(declarations);
    std::ranges::stable_sort(declarations, {}, partOf);
    if (sheet.describesHelpers)
        return;
    const auto helpers = std::ranges::find_if(declarations, isHelper);
    for (auto each = helpers; each != declarations.end(); ++each)
        each->comment = each == helpers ? "Helpers" : "";
}

bool isMentioned(const std::string& prefix, const std::string& text)
{
    for (std::size_t at = 0; (at = text.find(prefix + ':', at + 1)) != std::string::npos;) {
        if (!xml::isNameToken(text.substr(at - 1, 1)))
            return true;
    }
    return false;
}

void declareNamespaces(Node& root, const xquery::Module& module, const Sheet& sheet)
{
    const std::string text = print(root);
    std::vector<std::pair<std::string, std::string>> namespaces{{"xs", std::string(xml::xsdNamespace)},
                                                                {"xsi", std::string(xml::xsiNamespace)},
                                                                {"local", "urn:espalier:helpers"}};
    for (const auto& each : module.namespaces) {
        if (each.first != "xsl" && std::ranges::count(namespaces, each) == 0)
            namespaces.push_back(each);
    }
    root.set("xmlns:xsl", std::string(xsltNamespace)).set("xmlns", sheet.defaultNamespace);
    std::vector<std::string> excluded;
    for (const auto& [prefix, uri] : namespaces) {
        const bool isOfResult = std::ranges::count(sheet.resultPrefixes, prefix) > 0;
        if (!isMentioned(prefix, text))
            continue;
        root.set("xmlns:" + prefix, uri);
        if (!isOfResult)
            excluded.push_back(prefix);
    }
    root.set("exclude-result-prefixes", joined(excluded, " "));
}

/// Of two libraries, the later one has its say.
void dropOverridden(std::vector<xquery::Function>& functions)
{
    std::set<std::string> later;
    std::ranges::reverse(functions);
    std::erase_if(functions, [&](const xquery::Function& each) {
        return !later.insert(useOf(each.name, each.parameters.size())).second;
    });
    std::ranges::reverse(functions);
}

bool clashesWithXslt(xquery::Module& module)
{
    bool clashes = std::ranges::any_of(
        module.namespaces, [](const auto& each) { return each.first == "xsl" && each.second != xsltNamespace; });
    forBodies(module, [&](const Expr& body) {
        clashes = clashes || anyPart(body, [](const Expr& part) {
                      return part.kind == Expr::Kind::Attribute && part.text.starts_with("xmlns") &&
                             (part.text == "xmlns:xsl" || part.operands.front().text == xsltNamespace);
                  });
    });
    return clashes;
}

} // namespace

std::optional<std::string> stylesheetFor(std::string_view query, const Sheet& sheet)
{
    xquery::Module module = readQuery(query);
    if (clashesWithXslt(module))
        return std::nullopt;
    dropOverridden(module.functions);
    if (sheet.sourceIsContext)
        std::ranges::find(module.variables, sheet.source, &xquery::Variable::name)->value = xquery::contextItem();
    tidy(module, sheet.source);
    if (!sheet.callees.empty()) {
        outline(module, sheet);
        tidy(module, sheet.source);
    }

    Node root{.name = "xsl:stylesheet", .children = keysForIndexes(module, sheet.source), .comment = sheet.comment};
    if (sheet.mayLookLikeHtml)
        root.children.emplace_back(Node{"xsl:output"}).set("method", "xml");
    if (sheet.start != "/")
        root.children.emplace_back(Node{"xsl:mode"}).set("on-no-match", "fail");
    Translator translator(module);
    root.children.emplace_back(Node{"xsl:template"})
        .set("match", sheet.start)
        .add(translator.body(module.body, sheet.sourceIsContext ? sheet.source : ""));
    root.add(translator.declarations());
    arrange(root.children, sheet);
    root.set("version", "3.0").set("expand-text", "yes");
    declareNamespaces(root, module, sheet);
    return print(root);
}

} // namespace espalier::backend::xslt
