#pragma once

#include "sketch/parts.h"

namespace espalier::sketch {

/// What the schema's keys and references make of one part's value.
struct Identity {
    std::vector<xml::Name> keys;         ///< The keys and uniqueness constraints that it is a field of.
    std::vector<xml::Name> referredKeys; ///< Those that it refers to.
    schema::SimpleType::Role role = schema::SimpleType::Role::Plain;

    [[nodiscard]] bool isKey() const { return !keys.empty() || role == schema::SimpleType::Role::Id; }
    [[nodiscard]] bool isReference() const { return !referredKeys.empty() || role == schema::SimpleType::Role::IdRef; }
};

Identity identityOf(const schema::Schema& schema, const Part& part);

/// Whether a field of the constraint, which `scope` declares, is the part.
bool selects(const schema::IdentityConstraint& constraint, const schema::Paths& field, const Part& scope,
             const Part& part);

/// The path from an element down to a part that is within it.
schema::Paths pathBetween(const Part& ancestor, const Part& part);

} // namespace espalier::sketch
