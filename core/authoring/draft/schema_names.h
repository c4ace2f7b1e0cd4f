#pragma once

#include "authoring/draft/names.h"
#include "authoring/draft/splicer.h"

#include <array>
#include <map>

namespace espalier::authoring {

/// The nodes of a project's two schemas, and how its text spells them.
class SchemaNames {
public:
    explicit SchemaNames(const CheckedProject& project);

    /// These refuse if the schema is not loaded, or has no such node.
    [[nodiscard]] const Outline& outline(Side side) const;
    [[nodiscard]] OutlineNode node(Side side, const NodePath& path) const;
    [[nodiscard]] const Resolver& resolver(Side side) const { return m_resolvers[static_cast<std::size_t>(side)]; }

    /// Binds a prefix if the name needs one.
    std::string spell(Side side, const OutlineNode& node);
    /// The steps from one node down to another, or with an empty `from` the whole path.
    std::string spellPath(Side side, const NodePath& from, const NodePath& path);

protected:
    /// Adds a `namespace` line for each prefix that spell() has bound.
    void declarePrefixes(Splicer& splicer) const;

private:
    std::array<Resolver, 2> m_resolvers;
    std::map<std::string, std::string> m_newNamespaces; ///< By prefix.
};

} // namespace espalier::authoring
