#pragma once

#include "schema/content_model.h"

#include <random>
#include <set>

namespace espalier::test {

using Word = std::vector<schema::SlotId>;

/// A content model over the elements a, b and c, of which some may go unused and some be mentioned twice.
schema::ContentModel randomModel(std::mt19937& random);

/// All that the particle matches with at most `longest` children, by brute force.
std::set<Word> wordsOf(const schema::Particle& particle, std::size_t longest);

/// Every word over so many slots, up to a length.
std::vector<Word> allWords(std::size_t slots, std::size_t longest);

} // namespace espalier::test
