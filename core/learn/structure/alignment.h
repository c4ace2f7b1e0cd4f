#pragma once

#include "learn/model/corpus.h"

namespace espalier::learn {

/// The values of a record, and their words, in a form that most changes of text, number and date leave alone.
using Fingerprint = std::set<std::string>;
void addToFingerprint(Fingerprint& fingerprint, const Node& node);

/// Which source record each target record was made from.
struct Alignment {
    std::vector<std::optional<std::size_t>> sources; ///< For each target.
    double overlap = 0; ///< The sum, over the targets, of the share of its fingerprint that its source has.
};

/// Rare values count most. Lists of one length pair off in their order unless the values say otherwise.
Alignment align(const std::vector<Fingerprint>& targets, const std::vector<Fingerprint>& sources);

} // namespace espalier::learn
