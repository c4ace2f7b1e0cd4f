#pragma once

#include "authoring/model/name_words.h"
#include "authoring/model/outline.h"

namespace espalier::learn {

using authoring::NameWords;

/// Words that so many names of a schema have that they say little about any.
using CommonWords = std::set<std::string>;
CommonWords commonWordsOf(const schema::Schema& schema);

/// From 0 for nothing in common to 1 for the same words. An abbreviation, such as "Cdtr", nearly counts as its word.
double likeness(const NameWords& first, const NameWords& second, const CommonWords& common = {});
/// Of two nodes' names, either of which may take in its parent's: "city" in "ship" is like "shipCity".
double likenessOfPaths(const authoring::NodePath& first, const authoring::NodePath& second,
                       const CommonWords& common = {});
/// The share of the longer words that two descriptions have in common. 0 if one is too short to tell.
double likenessOfProse(std::string_view first, std::string_view second);

/// A name for a variable or a template: the step's own if it is short, and else its last words.
std::string briefNameAfter(const std::string& step);

} // namespace espalier::learn
