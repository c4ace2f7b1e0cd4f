#pragma once

#include "authoring/forms/term.h"

namespace espalier::authoring {

/// A picture, a decimal mark or a separator, with what it does.
struct Format {
    std::string argument;
    std::string example;
};

/// What an argument of the call is picked from, shown on the sample's values of its first argument. Of the ways to read
/// a text, only those that read the most of them. Empty for an argument that is no format.
std::vector<Format> formatsFor(const Term& call, std::size_t argument, const std::vector<std::string>& samples);

/// All that are offered for that function. Empty if it takes none.
std::vector<std::string> formatsOf(std::string_view function);

/// The value that is the key but for letter case and spaces, or else the only one that starts with it or that it starts
/// with.
std::optional<std::string> sameAmong(std::string_view key, const std::vector<std::string>& values);

} // namespace espalier::authoring
