#pragma once

#include "ir/program.h"

namespace espalier::backend::xq {

enum class Method {
    Simplest, ///< Grouping where that is enough, and else the chase.
    Chase,
    Tentative, ///< The chase, for rules that ask more than they must, so that a clash leaves it undecided.
};

/// A main module that takes a valid source as its context item, and gives the solution that the chase finds, or raises
/// an error. The mapping must be free of errors, and its rules must have only named child steps in `to`.
std::string mappingAsXQuery(const ir::Program& checked, const std::string& title, Method method);

} // namespace espalier::backend::xq
