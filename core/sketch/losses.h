#pragma once

#include "schema/schema.h"

namespace espalier::sketch {

/// What the original says and its copy does not: a sentence for each kind of loss, with the names that it concerns.
/// It compares the two as they were read, and so does not rest on what the writer is thought to keep.
std::vector<Text> lossesOf(const schema::Schema& original, const schema::Schema& copy, bool readExternalEntities);

} // namespace espalier::sketch
