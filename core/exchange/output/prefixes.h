#pragma once

#include "exchange/target/target_tree.h"
#include "ir/program.h"

namespace espalier::exchange {

/// The prefix of each namespace that a solution can use: the project's if it declares one, else the schema's.
/// The root's namespace is the default one, if the project gives it no prefix and no name needs to have none.
class Prefixes {
public:
    /// The namespaces of the names that can be written. That of a type in xsi:type counts as an element's.
    struct Uses {
        std::set<std::string> ofElements;
        std::set<std::string> ofAttributes;
    };

    Prefixes(Uses uses, const ir::Program& mapping);
    Prefixes(const TargetTree& tree, const ir::Program& mapping, bool hasNils = false);

    /// The views last as long as this object and the name.
    [[nodiscard]] xml::NameView spell(const xml::Name& name, bool isAttribute) const;
    [[nodiscard]] std::string qualified(const xml::Name& name, bool isAttribute) const;
    /// What the root declares.
    [[nodiscard]] std::vector<xml::NamespaceBinding> bindings() const;

    /// The attribute with which the root names its schema, and its value, if the project asks for one.
    [[nodiscard]] const std::optional<std::pair<xml::Name, std::string>>& location() const { return m_location; }

private:
    std::optional<std::pair<xml::Name, std::string>> m_location;
    std::string m_defaultUri;
    std::map<std::string, std::string> m_byUri;
};

} // namespace espalier::exchange
