#include "synthesis/null_site.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

/// Whether the path leads from the first of the elements to the cell of the last.
bool leadsToCell(const schema::Path& path, std::span<const Sort* const> elements, const ValueCell& cell)
{
    const auto isCalled = [](const schema::NameTest& test, const Sort* sort) {
        return test.matches(sort->name.uri, sort->name.local);
    };
    const std::size_t steps = path.elements.size();
    return (path.anyDepth ? steps < elements.size() : steps + 1 == elements.size()) &&
           std::ranges::equal(path.elements, elements.last(steps), isCalled) &&
           (cell.attribute ? path.attribute && path.attribute->matches(cell.attribute->uri, cell.attribute->local)
                           : !path.attribute);
}

/// The paths from the element that has the constraint to each of its fields.
std::vector<schema::Path> fieldPathsOf(const schema::IdentityConstraint& constraint)
{
    std::vector<schema::Path> all;
    for (const schema::Path& selector : constraint.selector.alternatives) {
        for (const schema::Paths& field : constraint.fields) {
            for (schema::Path path : field.alternatives) {
                // Below a ".//" of the field's own, the selector's names could stand anywhere.
                if (!path.anyDepth)
                    path.elements.insert(path.elements.begin(), selector.elements.begin(), selector.elements.end());
                path.anyDepth = path.anyDepth || selector.anyDepth;
                all.push_back(std::move(path));
            }
        }
    }
    return all;
}

/// From the root.
schema::Path pathToField(const ir::Pattern& pattern, ir::NodeId field)
{
    schema::Path path;
    for (ir::NodeId at = field; pattern.nodes[at].parent != ir::Pattern::document; at = pattern.nodes[at].parent) {
        if (pattern.nodes[at].isAttribute)
            path.attribute = pattern.nodes[at].name;
        else
            path.elements.insert(path.elements.begin(), pattern.nodes[at].name);
    }
    return path;
}

} // namespace

Ancestry downToHole(Ancestry above, const Events& context, const Grammar& grammar)
{
    for (auto event = context.begin(); event != context.end() && event->form != Event::Form::Hole; ++event) {
        if (event->form == Event::Form::Open)
            above.push_back(&grammar.sort(event->index));
        else if (event->form == Event::Form::Close)
            above.pop_back();
    }
    return above;
}

std::string NullSite::path() const
{
    std::string path;
    for (const Sort* element : elements)
        path.append("/") += element->name.local;
    return cell.attribute ? path + "/@" + cell.attribute->local : path;
}

bool NullSite::identifies(const FreshNull& null) const
{
    const auto hasRole = [this](std::size_t type) {
        return problem.values.type(type)->role != schema::SimpleType::Role::Plain;
    };
    bool isField = hasRole(cell.type) || std::ranges::any_of(null.types, hasRole);
    for (const ir::Constraint& key : problem.mapping.keys) {
        for (const ir::NodeId field : key.fields)
            isField = isField || leadsToCell(pathToField(key.pattern, field), elements, cell);
    }
    for (std::span below = elements; !below.empty(); below = below.subspan(1)) {
        for (const auto& constraint : problem.mapping.target->schema().elements[below.front()->element].constraints) {
            for (const schema::Path& path : fieldPathsOf(constraint))
                isField = isField || leadsToCell(path, below, cell);
        }
    }
    return isField;
}

bool NullSite::isNil(bool takesLabel) const
{
    return cell.isNillable && (cell.isFed || !takesLabel) && !identifies({});
}

bool standsAlone(std::size_t constant, const Attempt& attempt)
{
    const Operand own{Operand::Form::Constant, constant};
    const auto compares = [own](const Atom& atom) {
        const bool isPlain = atom.form == Atom::Form::Fits ||
                             (atom.form == Atom::Form::Equal && atom.left.form != Operand::Form::Constant);
        return !isPlain && (atom.left == own || atom.right == own);
    };
    const auto writes = [own](const Way& way) {
        return std::ranges::any_of(way.pieces, [own](const auto& entry) {
            return std::ranges::count(entry.second.events, std::optional(own), &Event::value) > 0;
        });
    };
    return std::ranges::none_of(attempt.ways, [&](const Ways& each) {
        return std::ranges::any_of(each.ways, writes) || std::ranges::any_of(each.potential, [&](const Clause& clause) {
                   return std::ranges::any_of(clause, compares);
               });
    });
}

} // namespace espalier::synthesis
