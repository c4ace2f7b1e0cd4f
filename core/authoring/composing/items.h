#pragma once

#include "authoring/composing/sites.h"

/// Edits of the items in a `to`, a template or an `instead of`. Each follows the layout around it.
namespace espalier::authoring::composing {

/// Puts the item among those of the site, where the schema has its node `child`. Without a child it comes first.
void addItem(Manuscript& manuscript, const Site& site, const std::string& item, const NodePath& child);
void setValue(Manuscript& manuscript, const Site& site, const std::string& term);
/// Puts "for … return " before the site's step.
void wrapInLoop(Manuscript& manuscript, const Site& site, const std::string& opening);

/// Removes the item or the step that starts at the offset, with all that it holds, and then whatever only led to it.
/// The steps that are `kept` stay.
void removeAt(Manuscript& manuscript, std::size_t offset, const std::set<const language::Step*>& kept);

/// The records that hold the site, which stay when it goes.
std::set<const language::Step*> recordsAbove(const SiteMap& map, const Site& site);

/// Whether a value under the site's step, or its own, comes from the source.
bool readsSource(const Manuscript& manuscript, const Site& site);
/// Commits, and takes the `?` from each step above the target that would now always be left out.
void dropIdleMarks(Manuscript& manuscript, const NodePath& target);

} // namespace espalier::authoring::composing
