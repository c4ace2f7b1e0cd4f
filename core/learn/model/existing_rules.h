#pragma once

#include "authoring/drawing/tracing.h"

namespace espalier::learn {

/// What the rules of a project give already, which learning leaves alone.
class ExistingRules {
public:
    explicit ExistingRules(const CheckedProject& project);

    /// Whether a rule gives the target its value, or copies it.
    [[nodiscard]] bool feeds(const authoring::NodePath& target) const;
    /// Whether a rule makes the target, if only on the way to another.
    [[nodiscard]] bool makes(const authoring::NodePath& target) const;
    /// Whether a rule takes the source's value to a node under `target`.
    [[nodiscard]] bool takes(const authoring::NodePath& source, const authoring::NodePath& target) const;
    /// The source record that the target record is made for.
    [[nodiscard]] std::optional<authoring::NodePath> recordFor(const authoring::NodePath& target) const;

private:
    std::vector<authoring::Connection> m_connections;
    std::set<authoring::NodePath> m_fed;
    authoring::Tracing m_tracing;
};

} // namespace espalier::learn
