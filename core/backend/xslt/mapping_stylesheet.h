#pragma once

#include "ir/program.h"

namespace espalier::backend::xslt {

enum class Method {
    Simplest,   ///< Passes over drafts where those are enough, and else as Translated.
    Translated, ///< The mapping's XQuery, with all that it carries, in XSLT.
};

/// A stylesheet that takes a valid source, and gives the solution that the chase finds, or raises an error. The mapping
/// must be free of errors, and its rules must have only named child steps in `to`.
std::string mappingAsXslt(const ir::Program& checked, const language::SyntaxTree& syntax, const std::string& title,
                          Method method = Method::Simplest);

/// Whether the rules give a solution for every valid source, as nothing that they make can clash. False says nothing.
bool cannotClash(const ir::Program& checked, const language::SyntaxTree& syntax);

} // namespace espalier::backend::xslt
