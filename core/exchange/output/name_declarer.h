#pragma once

#include "xml/events.h"

#include <deque>
#include <map>
#include <string>
#include <vector>

namespace espalier::exchange {

/// Takes the marks off the QNames in the values of a result, and declares their prefixes on the element that has them.
///
/// A name keeps its spelling, unless the root or another name of the same tag needs its prefix for another namespace.
class NameDeclarer {
public:
    explicit NameDeclarer(std::span<const xml::NamespaceBinding> ofRoot);

    /// Is called for each element. `values` point to those of its text and its attributes' values that may have marks.
    /// It changes them and the tag, whose attributes these are. The new views last until the next call.
    void startElement(xml::StartTag& tag, std::span<xml::Attribute> attributes,
                      std::span<std::string_view* const> values);
    void endElement() { m_lacksDefault.pop_back(); }

    /// Whether a name in the value has a prefix that neither the root nor the last tag declares.
    [[nodiscard]] bool hasUnboundPrefix(std::string_view value) const;

private:
    using Namespaces = std::map<std::string, std::string, std::less<>>; ///< By prefix.

    void undeclareDefault(xml::StartTag& tag, std::span<xml::Attribute> attributes);
    [[nodiscard]] const std::string* namespaceOf(std::string_view prefix) const;
    std::string_view prefixFor(const std::string& uri, std::string_view wish);

    Namespaces m_ofRoot;
    std::vector<bool> m_lacksDefault{false}; ///< For the document and each open element.

    // Of the last tag.
    Namespaces m_own;
    std::vector<xml::NamespaceBinding> m_bindings;
    std::deque<std::string> m_texts;
};

} // namespace espalier::exchange
