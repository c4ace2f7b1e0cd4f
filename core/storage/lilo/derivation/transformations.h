#pragma once

#include "storage/lilo/derivation/derivation.h"

namespace espalier::storage {

// In the order in which LILO tries them.
extern const Transformation nest;
extern const Transformation inlineElement;
extern const Transformation inlineCdata; ///< Of the step's one product, an element that has just been inlined.
extern const Transformation inlineUnion;
extern const Transformation outline;
extern const Transformation outlineUnion;

/// The pieces that the transformations' programs share. docs/lilo.md gives the notation.
namespace ilog {

/// Link(h, x, y) for the children of each h in the scope, and At(h, c, q) for the position that each has in the rule.
std::string reading(const Grammar& grammar, const Site& site, const Rule& rule);
/// Cut(h, c) for the children that `count` factors from the site on match, with the links Enter and Leave around them.
std::string cutting(const Grammar& grammar, const Site& site, const Rule& rule, std::size_t count);
/// Next(h, x, y) for the links that put each Run(h, first, last) in at the site, in place of the link Gap(h, x, y).
std::string splicing(const Grammar& grammar, const Site& site, const Rule& rule);
/// FLC' and ILS' from Next. What was said of the children of each Gone(p) is dropped, if there are such.
std::string relinking(bool hasGone);
/// Moves the attributes of each Gone(e) that is Cut(h, e) to a relation of its holder, and back to each New(e, h).
Programs movingAttributes(const std::string& relation);

/// For steps that keep each child in its product's relation.
Programs inlining(const Grammar& grammar, const Step& step);
/// For steps that hang the factor's children on a new element, which the product of their alternative keeps.
Programs outlining(const Grammar& grammar, const Step& step);

} // namespace ilog
} // namespace espalier::storage
