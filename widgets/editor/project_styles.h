#pragma once

#include <string>
#include <string_view>

namespace espalier::widgets {

enum class ProjectStyle : char { Plain, Comment, Keyword, String, Variable, Function, Symbol };

/// A ProjectStyle for each byte of whole lines of a project.
std::string projectStyles(std::string_view lines);

} // namespace espalier::widgets
