#include "learn/model/existing_rules.h"

#include "authoring/connections.h"

namespace espalier::learn {

using authoring::Connection;
using authoring::NodePath;

ExistingRules::ExistingRules(const CheckedProject& project)
    : m_connections(authoring::connectionsOf(project)), m_tracing(authoring::trace(authoring::Draft(project)))
{
    for (const Connection& connection : m_connections) {
        if (connection.kind != Connection::Kind::Record && connection.kind != Connection::Kind::Group &&
            connection.kind != Connection::Kind::Filter)
            m_fed.insert(connection.targets.begin(), connection.targets.end());
    }
}

bool ExistingRules::feeds(const NodePath& target) const
{
    return m_fed.contains(target) || m_tracing.copyAround(target) != nullptr;
}

bool ExistingRules::makes(const NodePath& target) const
{
    return std::ranges::any_of(m_connections, [&](const Connection& connection) {
        return std::ranges::any_of(connection.targets,
                                   [&](const NodePath& each) { return authoring::isWithin(each, target); });
    });
}

bool ExistingRules::takes(const NodePath& source, const NodePath& target) const
{
    return std::ranges::any_of(m_connections, [&](const Connection& connection) {
        return connection.kind == Connection::Kind::Value && connection.sources.front() == source &&
               authoring::isWithin(connection.targets.front(), target);
    });
}

std::optional<NodePath> ExistingRules::recordFor(const NodePath& target) const
{
    for (const Connection& connection : m_connections) {
        const bool isRecord = connection.kind == Connection::Kind::Record || connection.kind == Connection::Kind::Group;
        if (isRecord && !connection.sources.empty() && std::ranges::count(connection.targets, target) > 0)
            return connection.sources.front();
    }
    return std::nullopt;
}

} // namespace espalier::learn
