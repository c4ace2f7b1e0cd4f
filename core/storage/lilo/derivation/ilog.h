#pragma once

#include "storage/lilo/derivation/derivation.h"

/// What each step does to the data, in wrec-ILOG. docs/lilo.md gives the notation.
///
/// One after the other, the programs α turn the relations of Edge++ into exactly the columns that `shred` fills.
namespace espalier::storage {

/// The two directions of a step.
struct Programs {
    std::string alpha;
    std::string beta;
};

/// Those before the first step, which give the root its row.
Programs rootPrograms(const Grammar& grammar, const LiloLayout& layout);
/// Empty for a step that changed nothing. `layout` is the final one.
Programs programsOf(const Grammar& grammar, const LiloLayout& layout, const Step& step);

} // namespace espalier::storage
