#pragma once

#include "schema/shape.h"

#include <functional>

namespace espalier::exchange {

/// A way down through a schema.
struct Route {
    std::vector<xml::Name> elements;
    schema::ElementId end = 0;
    std::optional<xml::Name> attribute;
    bool hasAlternatives = false;

    /// Goes on from the end of this route.
    void extend(const Route& further);
};

using ElementTest = std::function<bool(schema::ElementId)>;

/// The shortest route from an element to itself or a descendant that passes the test.
std::optional<Route> routeTo(const schema::Shapes& shapes, schema::ElementId start, const ElementTest& isGoal);

/// A route that the selector or field of an identity constraint takes.
std::optional<Route> routeAlong(const schema::Shapes& shapes, schema::ElementId start, const schema::Paths& paths);

} // namespace espalier::exchange
