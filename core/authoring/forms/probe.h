#pragma once

#include "authoring/forms/survey.h"

namespace espalier::authoring {

inline constexpr std::size_t mostProbeColumns = 8;

/// The DTD of what a probe makes: `<results><row><c0>…</c0><c1>…</c1></row>…</results>`.
std::string probeSchema();

/// The text of a project that has a row for each time that a run gets to the site, with these expressions as its
/// columns. It has the same source and definitions, and nothing else of the mapping, so no fault elsewhere stops it.
/// At a loop, the rows are its rounds.
std::string probeOf(const Survey& survey, const Site& site, const std::vector<std::string>& columns,
                    const std::filesystem::path& schema);

} // namespace espalier::authoring
