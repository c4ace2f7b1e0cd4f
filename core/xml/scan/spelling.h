#pragma once

#include <string>
#include <string_view>

/// From text as it is spelled to the characters that it means. Each function appends them, and returns false for a
/// mistake or for an entity that XML does not define itself.
namespace espalier::xml::scan {

/// Character data, without any markup.
[[nodiscard]] bool appendText(std::string& target, std::string_view spelled);
/// What stands between the quotes of an attribute.
[[nodiscard]] bool appendAttributeValue(std::string& target, std::string_view spelled);

} // namespace espalier::xml::scan
