#pragma once

#include "xquery/xquery.h"

#include <set>
#include <string_view>

namespace espalier::xquery {

/// Declarations that are written by hand, of which a module gets only those that it calls.
class Library {
public:
    /// With those of runtime.xq.
    Library();

    /// Each declaration has no blank line, and ends in a line that is not indented. A line that ends in
    /// "(: with FEATURE :)" is left out unless that is enabled. The text must outlive this.
    void add(std::string_view text);
    void enable(std::string feature) { m_features.insert(std::move(feature)); }

    /// For Module::library: those that the module needs, directly or through others.
    [[nodiscard]] std::vector<std::string> usedBy(const Module& module) const;

private:
    [[nodiscard]] std::vector<std::string> offeredDeclarations() const;

    std::vector<std::string_view> m_texts;
    std::set<std::string, std::less<>> m_features;
};

} // namespace espalier::xquery
