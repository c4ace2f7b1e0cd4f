#pragma once

#include "storage/typed/grammar.h"

/// Simple types as conditions in plain SQLite. A condition holds for every valid value; docs/storage.md lists the
/// facets for which it also holds for some invalid ones. Each `value` is an SQL expression for text that is not NULL.
namespace espalier::storage {

/// Only a trigger can check patterns.
enum class CheckSite { Table, Trigger };

/// Empty if there is nothing to check.
std::string valueCheck(const Grammar& grammar, const ValueRule& rule, const std::string& value,
                       CheckSite site = CheckSite::Trigger);
/// That XML can hold each character.
std::string charactersCheck(const std::string& value);
/// That it is "local" or "{namespace}local".
std::string labelCheck(const std::string& value);
/// The same for an attribute, whose label cannot be that of a namespace declaration.
std::string attributeLabelCheck(const std::string& value);
/// That the value of an xsi:nil, which may be NULL, makes its element nil.
std::string nilCheck(const std::string& value);

/// The expression for a label's "{namespace}*".
std::string namespaceSymbol(const std::string& label, std::string_view home);
/// The expression for one spelling of all values that are equal, as far as SQL can tell.
std::string canonicalValue(const schema::SimpleType& type, const std::string& value);
/// The expression for the value with its whitespace collapsed.
std::string collapsedValue(const std::string& value);

} // namespace espalier::storage
