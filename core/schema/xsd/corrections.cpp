#include "schema/xsd/corrections.h"

#include "base/text_tools.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

namespace espalier::schema::xsd {
namespace {

/// Characters that a name may hold and hardly any does. A number follows them.
constexpr std::string_view nameMark = "··";

bool overflowsInt(std::string_view count)
{
    int value = 0;
    return std::from_chars(count.data(), count.data() + count.size(), value).ec == std::errc::result_out_of_range &&
           std::ranges::all_of(count, isDigit);
}

/// Whether it says no more than a name and a type, and so is the same as any other such declaration of that name.
bool isBare(const Node& element)
{
    return element.rules.empty() &&
           std::ranges::none_of(std::array{"default", "fixed", "nillable", "block"},
                                [&](const char* attribute) { return element.find(attribute); });
}

void correctChildren(Node& parent, std::size_t& marks)
{
    if (parent.kind != "restriction") {
        std::erase_if(parent.children, [&](const Node& child) {
            return child.kind == "attribute" && parent.kind != "schema" && child.get("use") == "prohibited";
        });
    }
    for (Node& node : parent.children) {
        if (node.kind == "element" && parent.kind != "schema" && !node.get("name").empty() && !isBare(node))
            node.set("name", std::string(node.get("name")).append(nameMark) + std::to_string(++marks));
        if (overflowsInt(node.get("maxOccurs")))
            node.set("maxOccurs", "unbounded");
        if (overflowsInt(node.get("minOccurs")))
            node.set("minOccurs", std::to_string(std::numeric_limits<int>::max()));
        if (node.kind == "choice" && node.children.empty() && node.get("minOccurs") != "0")
            node.children.push_back({.kind = "any", .attributes = {{"namespace", ""}}, .line = node.line});
        if (node.kind.starts_with("any") && node.find("namespace") && node.get("namespace").empty())
            node.set("namespace", std::string(noNamespaceAtAll));
        if (node.kind == "restriction" && node.bindings &&
            node.expand(node.get("base")) == xml::Name{std::string(xml::xsdNamespace), "NOTATION"})
            node.set("base", builtinName("QName"));
        correctChildren(node, marks);
    }
}

} // namespace

void correctForXerces(Documents& documents)
{
    std::size_t marks = 0;
    for (Document& document : documents)
        correctChildren(document.root, marks);
}

std::string unmarked(std::string text)
{
    for (std::size_t at = text.find(nameMark); at != std::string::npos; at = text.find(nameMark, at + 1)) {
        const std::size_t end = std::min(text.find_first_not_of("0123456789", at + nameMark.size()), text.size());
        if (end > at + nameMark.size())
            text.erase(at, end - at);
    }
    return text;
}

} // namespace espalier::schema::xsd
