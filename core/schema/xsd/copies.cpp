#include "schema/xsd/copies.h"

#include "base/text_tools.h"

#include <algorithm>
#include <array>
#include <set>

namespace espalier::schema::xsd {
namespace {

/// The attributes of a node, with the names in them expanded.
std::map<std::string_view, std::vector<xml::Name>> meaningOf(const Node& node)
{
    constexpr std::array holdNames{"base", "itemType", "memberTypes", "ref", "refer", "substitutionGroup", "type"};
    std::map<std::string_view, std::vector<xml::Name>> meaning;
    for (const auto& [name, value] : node.attributes) {
        if (std::ranges::count(holdNames, name) == 0) {
            meaning[name] = {{{}, value}};
            continue;
        }
        for (const std::string_view written : splitTokens(value))
            meaning[name].push_back(node.expand(written));
    }
    return meaning;
}

bool saysTheSame(const Node& one, const Node& other)
{
    return one.kind == other.kind && meaningOf(one) == meaningOf(other) &&
           std::ranges::equal(one.children, other.children, saysTheSame) &&
           std::ranges::equal(one.rules, other.rules, saysTheSame);
}

bool declaresLocally(const Node& node, std::string_view kind)
{
    return std::ranges::any_of(node.children, [&](const Node& child) {
        return (child.kind == kind && child.find("name") && !child.find("form")) || declaresLocally(child, kind);
    });
}

/// Whether what the two files say for all their declarations makes no difference to this one.
bool defaultsAgree(const Node& one, const Node& other, const Node& declaration)
{
    const auto formsAgree = [&](const std::string& kind) {
        return (one.get(kind + "FormDefault") == "qualified") == (other.get(kind + "FormDefault") == "qualified") ||
               !declaresLocally(declaration, kind);
    };
    return formsAgree("element") && formsAgree("attribute") && one.get("blockDefault") == other.get("blockDefault");
}

class CopyFinder {
public:
    explicit CopyFinder(Documents& documents) : m_documents(documents) {}

    void dropAll()
    {
        for (std::size_t index = 0; index < m_documents.size(); ++index)
            findCopies(m_documents[index].root, index);
        // Only now, as erasing moves the nodes that were compared with.
        for (Document& document : m_documents)
            eraseCopies(document.root);
        for (const auto& [copy, original] : m_originals)
            addLink(m_documents, copy, original);
    }

private:
    void findCopies(Node& parent, std::size_t index)
    {
        const Document& document = m_documents[index];
        for (Node& node : parent.children) {
            if (node.kind == "redefine")
                findCopies(node, index);
            if (!node.find("name"))
                continue;
            const Symbol symbol{parent.kind,
                                node.kind.ends_with("Type") ? "type" : node.kind,
                                {document.targetNamespace, std::string(node.get("name"))}};
            const auto [firstIndex, first] = m_firsts.try_emplace(symbol, index, &node).first->second;
            if (firstIndex == index)
                continue;
            const Document& original = m_documents[firstIndex];
            // The editions of xml.xsd differ, but all describe the same four attributes.
            if (document.targetNamespace == xml::xmlNamespace ||
                (saysTheSame(*first, node) && defaultsAgree(original.root, document.root, node))) {
                node.kind.clear();
                m_originals.emplace(index, firstIndex);
            } else if (parent.kind != "redefine") {
                throw Failure(
                    error("bad-schema", document.where(node),
                          text("%1 is declared differently at %2", node.get("name"), describe(original.where(*first))),
                          text("let both imports or includes name the same file, or rename one of the two")));
            }
        }
    }

    static void eraseCopies(Node& parent)
    {
        std::erase_if(parent.children, [](const Node& node) { return node.kind.empty(); });
        for (Node& node : parent.children) {
            if (node.kind == "redefine")
                eraseCopies(node);
        }
    }

    /// The kinds of a declaration's parent and of itself, and its name.
    using Symbol = std::tuple<std::string, std::string, xml::Name>;

    Documents& m_documents;
    std::map<Symbol, std::pair<std::size_t, const Node*>> m_firsts;
    std::set<std::pair<std::size_t, std::size_t>> m_originals; ///< A document, and one that declares in its stead.
};

} // namespace

void dropCopies(Documents& documents)
{
    CopyFinder(documents).dropAll();
}

} // namespace espalier::schema::xsd
