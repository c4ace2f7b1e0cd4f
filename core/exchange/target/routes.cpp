#include "exchange/target/routes.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using schema::ElementId;

std::vector<ElementId> childrenOf(const schema::Shapes& shapes, ElementId element)
{
    std::vector<ElementId> children;
    for (const schema::Shape::Child& child : shapes.of(element).children) {
        if (child.element != schema::Schema::anyElement && child.occurs.max > 0 &&
            !shapes.schema().elements[child.element].isAbstract)
            children.push_back(child.element);
    }
    return children;
}

/// The steps of the path from `next` on, which are all child steps.
std::vector<Route> routesDown(const schema::Shapes& shapes, const Route& soFar, const schema::Path& path,
                              std::size_t next)
{
    std::vector<Route> routes;
    if (next < path.elements.size()) {
        for (const ElementId child : childrenOf(shapes, soFar.end)) {
            const xml::Name& name = shapes.schema().elements[child].name;
            if (routes.size() > 1 || !path.elements[next].matches(name.uri, name.local))
                continue;
            Route longer = soFar;
            longer.extend({{name}, child});
            std::ranges::move(routesDown(shapes, longer, path, next + 1), std::back_inserter(routes));
        }
    } else if (path.attribute) {
        for (const schema::Attribute* attribute : shapes.of(soFar.end).attributes) {
            if (path.attribute->matches(attribute->name.uri, attribute->name.local))
                routes.emplace_back(soFar).attribute = attribute->name;
        }
    } else {
        routes.push_back(soFar);
    }
    return routes;
}

} // namespace

void Route::extend(const Route& further)
{
    std::ranges::copy(further.elements, std::back_inserter(elements));
    end = further.end;
    attribute = further.attribute;
    hasAlternatives = hasAlternatives || further.hasAlternatives;
}

std::optional<Route> routeTo(const schema::Shapes& shapes, ElementId start, const ElementTest& isGoal)
{
    std::map<ElementId, std::vector<ElementId>> parents{{start, {}}};
    std::vector<ElementId> reached{start};
    for (std::size_t i = 0; i < reached.size(); ++i) {
        for (const ElementId child : childrenOf(shapes, reached[i])) {
            if (!parents.contains(child))
                reached.push_back(child);
            parents[child].push_back(reached[i]);
        }
    }
    const auto goal = std::ranges::find_if(reached, isGoal);
    if (goal == reached.end())
        return std::nullopt;
    // Another route ends at another goal, or joins this one from a second parent.
    Route route{.end = *goal,
                .hasAlternatives = std::any_of(goal + 1, reached.end(), isGoal) || !parents[start].empty()};
    for (ElementId at = *goal; at != start; at = parents[at].front()) {
        route.elements.insert(route.elements.begin(), shapes.schema().elements[at].name);
        route.hasAlternatives = route.hasAlternatives || parents[at].size() > 1;
    }
    return route;
}

std::optional<Route> routeAlong(const schema::Shapes& shapes, ElementId start, const schema::Paths& paths)
{
    std::vector<Route> routes;
    for (const schema::Path& path : paths.alternatives) {
        const auto leadsOn = [&](ElementId element) { return !routesDown(shapes, {.end = element}, path, 0).empty(); };
        if (const std::optional<Route> first = path.anyDepth ? routeTo(shapes, start, leadsOn) : Route{.end = start})
            std::ranges::move(routesDown(shapes, *first, path, 0), std::back_inserter(routes));
    }
    if (routes.empty())
        return std::nullopt;
    routes.front().hasAlternatives = routes.front().hasAlternatives || routes.size() > 1;
    return routes.front();
}

} // namespace espalier::exchange
