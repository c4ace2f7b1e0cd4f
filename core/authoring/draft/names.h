#pragma once

#include "authoring/model/outline.h"
#include "language/syntax.h"

namespace espalier::authoring {

/// Finds the node of an outline that a step of a pattern stands for.
class Resolver {
public:
    Resolver(const CheckedProject& project, Side side);

    /// Nothing if that side's schema is not loaded.
    [[nodiscard]] const std::optional<Outline>& outline() const { return m_outline; }
    /// Whether the prefix was still free.
    bool bind(const std::string& prefix, const std::string& uri) { return m_namespaces.emplace(prefix, uri).second; }

    /// `name` is as written, with any @. For a sibling axis, `from` is the sibling. Of several nodes that fit a
    /// descendant step or a wildcard, this gives the first of the shallowest that has all the `children`.
    [[nodiscard]] std::optional<OutlineNode> resolve(const NodePath& from, language::Axis axis, std::string_view name,
                                                     const std::vector<std::string>& children = {}) const;
    /// The node of each step of a path without brackets, or none if one is unknown.
    [[nodiscard]] std::vector<OutlineNode> resolve(NodePath from, const language::Path& path) const;
    /// The nodes that may stand after the axis, one of each name.
    [[nodiscard]] std::vector<OutlineNode> candidates(const NodePath& from, language::Axis axis) const;
    /// The step as this project would write it. Its prefix, if it needs one, may not be bound yet.
    [[nodiscard]] std::string spelling(const OutlineNode& node) const;

private:
    [[nodiscard]] bool matches(const OutlineNode& node, std::string_view name) const;
    [[nodiscard]] const std::vector<OutlineNode>& childrenOf(const NodePath& path) const;
    /// Breadth first, and under each type only once.
    [[nodiscard]] std::vector<OutlineNode> descendantsOf(const NodePath& path) const;

    std::optional<Outline> m_outline;
    std::map<std::string, std::string> m_namespaces; ///< By prefix.
    mutable std::map<NodePath, std::vector<OutlineNode>> m_children;
};

bool isSiblingAxis(language::Axis axis);

} // namespace espalier::authoring
