#pragma once

#include "schema/simple_type.h"
#include "schema/xsd/tree.h"

#include <set>

namespace espalier::schema::xsd {

/// Hands out names that differ from each other.
class Names {
public:
    void setPrefix(std::string prefix) { m_prefix = std::move(prefix); }
    void reserve(const std::string& name) { m_taken.insert(name); }
    /// The wanted name, with a number if it is taken.
    std::string fresh(const std::string& wanted);
    [[nodiscard]] std::string reference(const std::string& name) const { return xml::qualifiedName(m_prefix, name); }

private:
    std::string m_prefix;
    std::set<std::string> m_taken;
};

/// Declares the simple types of an XSD that is being written.
class SimpleTypeWriter {
public:
    explicit SimpleTypeWriter(Names& names) : m_names(names) {}

    /// The name by which to refer to the type. One that has none is named after its owner.
    std::string reference(const SimpleTypePtr& type, const std::string& owner);
    std::vector<Node> takeDeclarations() { return std::move(m_declarations); }

private:
    Names& m_names;
    std::map<SimpleTypePtr, std::string> m_references;
    std::vector<Node> m_declarations;
};

} // namespace espalier::schema::xsd
