#pragma once

#include "schema/shape.h"

/// Schemas and rules as diagrams, and the edits that draw a schema.
namespace espalier::sketch {

/// The way from the root to a part: "/library/book/@title". Groups are not on the way to their members, so an element
/// keeps its id when it is regrouped. Other steps are "(1)" for an element's first group, "name[2]" for the second
/// mention of a name in one content model, and "{Type}" for a derived type.
using PartId = std::string;

/// One thing that a schema's diagram shows, as it is reached by one way from the root.
struct Part {
    enum class Kind { Element, Attribute, Group, Wildcard, DerivedType };

    Kind kind = Kind::Element;
    PartId id;
    xml::Name name;
    schema::Occurs occurs;
    schema::Particle::Kind grouping = schema::Particle::Kind::Sequence;
    /// The declaration of an element, or else of the element that the part is in.
    schema::ElementId element = schema::Schema::anyElement;
    /// The type whose parts are under it.
    schema::TypeId type = schema::Schema::anyType;
    /// The element or derived type that it is in. Null for the root.
    std::shared_ptr<const Part> holder;
    /// The indexes that lead to it in the holder's sequence(), or its index among the holder's attributes.
    std::vector<std::size_t> position;

    [[nodiscard]] bool isElement() const { return kind == Kind::Element; }
    [[nodiscard]] bool isAttribute() const { return kind == Kind::Attribute; }
    [[nodiscard]] bool isRoot() const { return !holder; }
    /// The name, with an @ for an attribute.
    [[nodiscard]] std::string spelling() const { return (isAttribute() ? "@" : "") + name.local; }
};

/// The model as a sequence that occurs once, which is how the diagram shows the children of an element.
schema::Particle sequenceOf(const schema::ContentModel& model);

Part rootPart(const schema::Schema& schema, schema::ElementId root);
/// What the diagram shows directly under the part: attributes, then children in order, then derived types.
std::vector<Part> partsUnder(const schema::Schema& schema, const Part& part);
std::optional<Part> findPart(const schema::Schema& schema, schema::ElementId root, std::string_view id);
/// The parts whose name holds `words`, in any case, each by the shortest way to its type. "patient/na" also asks that
/// of the way. Whole names come first, then the shallowest.
std::vector<PartId> searchParts(const schema::Schema& schema, schema::ElementId root, std::string_view words);

/// How a group, or an element with several children, arranges them.
std::optional<schema::Particle::Kind> groupingOf(const schema::Schema& schema, const Part& part);
/// The type of the part's value. Null if it has none.
schema::SimpleTypePtr valueTypeOf(const schema::Schema& schema, const Part& part);
std::string documentationOf(const schema::Schema& schema, const Part& part);

} // namespace espalier::sketch
