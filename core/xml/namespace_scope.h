#pragma once

#include "xml/events.h"
#include "xml/name.h"

#include <optional>
#include <vector>

namespace espalier::xml {

/// The prefixes that are bound at one point of a document.
class NamespaceScope {
public:
    void enter(std::span<const NamespaceBinding> bindings)
    {
        m_marks.push_back(m_bindings.size());
        for (const NamespaceBinding& binding : bindings)
            m_bindings.emplace_back(binding.prefix, binding.uri);
    }

    void leave()
    {
        m_bindings.resize(m_marks.back());
        m_marks.pop_back();
    }

    [[nodiscard]] std::optional<std::string_view> uriOf(std::string_view prefix) const
    {
        for (auto binding = m_bindings.rbegin(); binding != m_bindings.rend(); ++binding) {
            if (binding->first == prefix)
                return binding->second;
        }
        return std::nullopt;
    }

    /// Attributes cannot use the default namespace.
    [[nodiscard]] std::optional<std::string_view> prefixFor(std::string_view uri, bool forAttribute) const
    {
        if (forAttribute && uri.empty())
            return "";
        for (auto binding = m_bindings.rbegin(); binding != m_bindings.rend(); ++binding) {
            if (binding->second == uri && uriOf(binding->first) == uri && !(forAttribute && binding->first.empty()))
                return binding->first;
        }
        return std::nullopt;
    }

    /// The last prefix that was bound to the namespace, or none.
    [[nodiscard]] std::string_view usualPrefix(std::string_view uri, bool forAttribute) const
    {
        return uri.empty() ? "" : prefixFor(uri, forAttribute).value_or("");
    }

    /// Expands a name that is written in a value, as in xsi:type="p:Company".
    [[nodiscard]] std::optional<Name> expand(std::string_view qualified) const
    {
        const auto uri = uriOf(prefixOf(qualified));
        return uri ? std::optional(Name{std::string(*uri), std::string(localPartOf(qualified))}) : std::nullopt;
    }

private:
    std::vector<std::pair<std::string, std::string>> m_bindings{{"xml", std::string(xmlNamespace)}, {"", ""}};
    std::vector<std::size_t> m_marks;
};

} // namespace espalier::xml
