#include "backend/xquery/rules/open_content.h"

#include "backend/xquery/script/stand_ins.h"

#include <algorithm>

namespace espalier::backend::xq {
namespace {

using namespace xquery;
using schema::Schema;
using Validation = schema::Wildcard::Validation;

/// As local:expanded-name() gives it.
std::string expandedName(const xml::Name& name, bool isAttribute)
{
    return name.uri + (isAttribute ? " @" : " ") + name.local;
}

bool hasIds(const Schema& schema)
{
    const auto identifies = [](const schema::SimpleTypePtr& type) {
        return type->role == schema::SimpleType::Role::Id || type->role == schema::SimpleType::Role::IdRef;
    };
    return std::ranges::any_of(schema.types, [&](const schema::Type& type) {
        return identifies(type.value) || std::ranges::any_of(type.attributes, identifies, &schema::Attribute::type);
    });
}

bool skipsAnything(const Schema& schema)
{
    const auto skips = [](const std::optional<schema::Wildcard>& each) {
        return each && each->validation == Validation::Skip;
    };
    return std::ranges::any_of(schema.types, [&](const schema::Type& type) {
        return skips(type.otherAttributes) || std::ranges::any_of(type.model.slots, skips, &schema::Slot::wildcard);
    });
}

/// The target's global names, each with whether a node that is valid in the source is so in the target.
Expr globalNames(const ir::Program& mapping)
{
    const Schema& source = mapping.source->schema();
    const Schema& target = mapping.target->schema();
    const bool isChecked = !skipsAnything(source);
    const bool isLocallyValid = isChecked && !hasIds(target);
    std::vector<std::pair<Expr, Expr>> entries;
    for (const auto& [name, element] : target.globalElements) {
        const auto own = source.globalElements.find(name);
        const bool isShared = own != source.globalElements.end() &&
                              source.elements[own->second].where.file == target.elements[element].where.file;
        entries.emplace_back(string(expandedName(name, false)), boolean(isShared && isLocallyValid));
    }
    for (const auto& [name, attribute] : target.globalAttributes) {
        const bool isShared =
            name.uri == xml::xmlNamespace && name.local != "id" && source.globalAttributes.contains(name);
        entries.emplace_back(string(expandedName(name, true)), boolean(isShared && isChecked));
    }
    return map(std::move(entries));
}

const std::vector<schema::ElementId>& ownersOf(const ir::Emit& copy, const ir::Rule& rule)
{
    const ir::Variable& owner = rule.variables[copy.valueVariable().value()];
    return rule.scopes[owner.scope].pattern.nodes[owner.step].elements;
}

} // namespace

Expr undeclaredNodes(const ir::Emit& copy, const ir::Rule& rule, Expr value, const Script& script)
{
    if (!copy.isAttribute)
        return value;
    const schema::DocumentType& source = *script.mapping().source;
    std::vector<std::string> declared;
    bool hasAnyType = false;
    for (const schema::ElementId each : ownersOf(copy, rule)) {
        hasAnyType = hasAnyType || source.schema().elements[each].type == Schema::anyType;
        for (const schema::Attribute* attribute : source.shapes->of(each).attributes)
            declared.push_back(expandedName(attribute->name, true));
    }
    return call("local:other-attributes", {std::move(value), strings(declared), boolean(hasAnyType)});
}

Expr checkOfUndeclared(const ir::Emit& copy, Expr nodes, const std::string& line, Script& script)
{
    constexpr std::array words{"strict", "lax", "skip"};
    const schema::DocumentType& target = *script.mapping().target;
    std::vector<std::pair<Expr, Expr>> validations;
    bool needsGlobals = false;
    for (const StandIn& each : standInsFor(copy, target)) {
        needsGlobals = needsGlobals || each.validation.value_or(Validation::Skip) != Validation::Skip;
        validations.emplace_back(string(each.name.uri),
                                 each.validation ? string(words.at(static_cast<std::size_t>(*each.validation)))
                                                 : sequence());
    }
    std::vector<std::string> special(copy.specialNames.begin(), copy.specialNames.end());
    if (copy.isAttribute && target.schema().elements[copy.elements.front()].type != Schema::anyType)
        special.emplace_back("@xsi:type");
    const Expr globals =
        needsGlobals ? script.share({"global-names", globalNames(script.mapping()),
                                     "What the target declares, and whether the source has the same declaration"})
                     : map({});
    declareUnlistedNamespace(script);
    return call("local:check-undeclared",
                {std::move(nodes), map(std::move(validations)), strings(special), globals, string(line)});
}

Expr checkOfTypeNames(Expr copied, const std::string& line, const Script& script)
{
    const schema::DocumentType& source = *script.mapping().source;
    std::set<std::string> complex;
    for (const schema::Type& type : source.schema().types) {
        for (const schema::TypeId derived : type.derived)
            complex.insert({type.name.local, source.schema().types[derived].name.local});
    }
    std::set<std::string> open;
    std::set<std::string> closed;
    for (const schema::Element& element : std::span(source.schema().elements).subspan(1)) {
        const std::vector<schema::Shape::Child>& children = source.shapes->ofType(element.type).children;
        (children.size() == 1 && children.front().element == Schema::anyElement ? open : closed)
            .insert(element.name.local);
    }
    std::vector<std::string> holders;
    std::ranges::set_difference(open, closed, std::back_inserter(holders));
    std::vector<std::string> untyped;
    std::ranges::copy_if(holders, std::back_inserter(untyped), [&](const std::string& name) {
        return std::ranges::all_of(source.schema().elements, [&](const schema::Element& each) {
            return each.name.local != name || each.type == Schema::anyType;
        });
    });
    return call("local:check-copied-types", {std::move(copied), strings(std::vector(complex.begin(), complex.end())),
                                             strings(holders), strings(untyped), string(line)});
}

} // namespace espalier::backend::xq
