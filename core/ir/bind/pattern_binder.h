#pragma once

#include "ir/bind/expression_binder.h"

/// Each of these fills the pattern of the binder's scope, and declares its variables. A variable is bound at its first
/// step that must match, or else at its first optional one. Its other steps are tests.
namespace espalier::ir {

/// Takes as many of the patterns as one scope can match together, and returns how many. Set `isDistinct` first.
std::size_t bindPatterns(std::span<const language::Path> paths, ExpressionBinder& names);
/// The path of an expression, which has a row for each node of its last step. Returns that step.
NodeId bindSelection(const language::Path& path, const std::optional<Operand>& origin, ExpressionBinder& names);
/// Matches a step at a given element, or for an attribute under it. Returns the step.
NodeId bindStepAt(const language::Step& step, const Expr& element, const Whereabouts& at, ExpressionBinder& names);

/// Matches a path so that it ends at a given element, or at an attribute of it, which is `at` there. Returns its last
/// step.
NodeId bindMeeting(const language::Path& path, const Expr& element, const Whereabouts& at, ExpressionBinder& names);

/// Reports `a = $node/b`, in which the path goes on from `a` and not from the variable. Returns whether it is sound.
bool checkTermBeforeStep(const language::Path& path, std::size_t index, const ExpressionBinder& names);

} // namespace espalier::ir
