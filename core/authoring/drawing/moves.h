#pragma once

#include "authoring/draft/draft.h"
#include "authoring/model/connection.h"

/// The gestures on a draft, so that one change can hold several. Each leaves the draft settled.
namespace espalier::authoring {

void connect(Draft& draft, const NodePath& source, const NodePath& target, std::string_view selected);
void compute(Draft& draft, const NodePath& target, const Formula& formula, std::string_view selected);
void share(Draft& draft, const NodePath& first, const NodePath& second, std::string_view selected);
void join(Draft& draft, const NodePath& first, const NodePath& second, std::string_view selected);
/// The condition speaks of the source as $1.
void filter(Draft& draft, const Formula& condition, std::string_view selected);

/// Refuses an expression that does not parse, calls an unknown function, or has a number that stands for no source.
void checkFormula(const SchemaNames& schemas, const language::SyntaxTree& syntax, const Formula& formula);
/// Refuses a node that holds no value.
OutlineNode valueNode(const SchemaNames& schemas, Side side, const NodePath& path);

} // namespace espalier::authoring
