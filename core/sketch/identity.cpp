#include "sketch/identity.h"

#include <algorithm>
#include <span>

namespace espalier::sketch {
namespace {

using Steps = std::span<const schema::NameTest>;

bool matches(const schema::NameTest& test, const schema::NameTest& step)
{
    return test.matches(*step.uri, *step.local);
}

bool leadsAlong(const schema::Path& path, Steps steps)
{
    if (path.anyDepth && steps.size() > path.elements.size())
        steps = steps.last(path.elements.size());
    return std::ranges::equal(path.elements, steps, matches);
}

} // namespace

schema::Paths pathBetween(const Part& ancestor, const Part& part)
{
    schema::Path path;
    for (const Part* at = &part; at->id != ancestor.id; at = at->holder.get()) {
        if (at->isAttribute())
            path.attribute = {at->name.uri, at->name.local};
        else if (at->isElement())
            path.elements.insert(path.elements.begin(), {at->name.uri, at->name.local});
    }
    return {{path}};
}

bool selects(const schema::IdentityConstraint& constraint, const schema::Paths& field, const Part& scope,
             const Part& part)
{
    const schema::Path way = pathBetween(scope, part).alternatives.front();
    for (std::size_t split = 0; split <= way.elements.size(); ++split) {
        const auto reachesRecord = [&](const schema::Path& path) {
            return leadsAlong(path, Steps(way.elements).first(split));
        };
        const auto reachesPart = [&](const schema::Path& path) {
            const bool endsAlike =
                path.attribute ? way.attribute && matches(*path.attribute, *way.attribute) : !way.attribute;
            return endsAlike && leadsAlong(path, Steps(way.elements).subspan(split));
        };
        if (std::ranges::any_of(constraint.selector.alternatives, reachesRecord) &&
            std::ranges::any_of(field.alternatives, reachesPart))
            return true;
    }
    return false;
}

Identity identityOf(const schema::Schema& schema, const Part& part)
{
    const schema::SimpleTypePtr value = valueTypeOf(schema, part);
    if (!value)
        return {};
    Identity identity{.role = value->role};
    for (const Part* scope = &part; scope; scope = scope->holder.get()) {
        if (!scope->isElement())
            continue;
        for (const schema::IdentityConstraint& constraint : schema.elements[scope->element].constraints) {
            const auto isPart = [&](const schema::Paths& field) { return selects(constraint, field, *scope, part); };
            if (std::ranges::none_of(constraint.fields, isPart))
                continue;
            if (constraint.kind == schema::IdentityConstraint::Kind::Reference)
                identity.referredKeys.push_back(constraint.referredKey);
            else
                identity.keys.push_back(constraint.name);
        }
    }
    return identity;
}

} // namespace espalier::sketch
