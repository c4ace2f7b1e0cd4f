#pragma once

#include "ir/program.h"

/// What a valid source guarantees about the values that go into the target. "No" only means that it is not known.
namespace espalier::synthesis {

/// The types that a source step's value can have. A null pointer stands for text that no type describes.
std::vector<const schema::SimpleType*> valueTypes(const ir::Step& node, const schema::DocumentType& source);

/// Whether the wide type takes each text that the narrow one does, as it is spelt.
bool isWithin(const schema::SimpleType& narrow, const schema::SimpleType& wide);

/// Whether the type takes each constant that the term can give.
bool alwaysFits(const ir::Expr& term, const ir::Rule& rule, const schema::DocumentType& source,
                const schema::SimpleType& wanted);

} // namespace espalier::synthesis
