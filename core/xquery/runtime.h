#pragma once

#include "functions/catalogue.h"
#include "xquery/xquery.h"

#include <functional>

/// The types and the functions of core/functions in XQuery, for mappings and SQL alike. The helpers that these
/// expressions call are in runtime.xq, and a Library finds them.
namespace espalier::xquery {

/// An expression that gives one value, or nothing if that is missing.
struct Typed {
    Expr expr;
    /// Untyped for an xs:string as it was spelt. Any other type is XQuery's own, in which equal values are equal for
    /// `=`, `group by` and maps: a Number is an xs:decimal, a Boolean an xs:boolean, and a Node the node.
    functions::Type heldAs = functions::Type::Untyped;
    bool mayBeMissing = false;
};

/// Gives a name for a variable that nothing else has.
using FreshName = std::function<std::string()>;

/// The text must be canonical in the type.
Typed literal(std::string text, functions::Type type);
/// As a string. One that is held in a type gets its canonical spelling. A node stays as it is.
Typed asText(Typed value);
/// As a value of the type, or missing if it is none.
Typed converted(Typed value, functions::Type type);
/// What `order by`, min() and max() put in the order of the type.
Expr sortKeyOf(Typed value, functions::Type type);
/// Reads both sides as the type, and is false if one is missing. The sign is one of = != < <= > >=.
Typed compared(functions::Type type, Typed left, const std::string& sign, Typed right);
/// Converts the arguments as the function's parameters ask. A condition must already be held as a Boolean, and
/// the members of a sequence as text or as nodes.
Typed applied(const functions::Function& function, std::vector<Typed> arguments, const FreshName& freshName);

} // namespace espalier::xquery
