#pragma once

#include "storage/constraints/row_layout.h"

namespace espalier::storage {

/// Whether the schema has an xs:key, an xs:unique or an xs:keyref.
bool hasKeys(const Grammar& grammar);

/// Makes and fills espalier_key, which has a row for each element that a constraint selects in a scope, with the values
/// of its fields. Its triggers compute again the rows that a change can bear on, and report to the ledger.
std::string keySql(const Grammar& grammar, const RowLayout& layout);

} // namespace espalier::storage
