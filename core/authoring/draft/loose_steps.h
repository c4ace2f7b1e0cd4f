#pragma once

#include "authoring/model/outline.h"

namespace espalier::authoring {

/// A step in a template or a function that nothing calls, or in an `instead of` that no copy meets. The checker has not
/// said what it stands for.
///
/// In:   template t($p) { remark = ($p/address/city) }
/// Out:  in the source, `address` with each declaration of that name, and `city` with those that these can hold
struct LooseStep {
    language::Range name;
    bool isAttribute = false;
    std::set<schema::ElementId>
        elements; ///< The declarations that it may have, or for an attribute those of its owner.
};

/// That side's schema must be loaded.
std::vector<LooseStep> looseStepsOf(const CheckedProject& project, Side side);

} // namespace espalier::authoring
