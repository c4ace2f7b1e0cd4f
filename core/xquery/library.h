#pragma once

#include "xquery/xquery.h"

#include <map>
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
    /// For a variable of the module that the declarations read, and that could not have its usual name.
    void renameVariable(std::string usual, std::string name) { m_variableNames[std::move(usual)] = std::move(name); }

    /// For Module::library: those that the module needs, directly or through others.
    [[nodiscard]] std::vector<std::string> usedBy(const Module& module) const;

private:
    [[nodiscard]] std::vector<std::string> offeredDeclarations() const;

    std::vector<std::string_view> m_texts;
    std::set<std::string, std::less<>> m_features;
    std::map<std::string, std::string> m_variableNames;
};

} // namespace espalier::xquery
