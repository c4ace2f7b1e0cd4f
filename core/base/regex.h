#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace espalier {

/// A regular expression as XPath's matches() and replace() take it. Each member throws a Failure for a bad argument.
class Regex {
public:
    /// The flags are any of s, m, i, x and q.
    Regex(std::string_view pattern, std::string_view flags);
    Regex(Regex&& other) noexcept;
    Regex& operator=(Regex&& other) noexcept;
    ~Regex();

    [[nodiscard]] bool foundIn(std::string_view subject) const;
    /// The first match and then each of its groups, or nothing.
    [[nodiscard]] std::vector<std::string_view> groupsIn(std::string_view subject) const;
    /// What stands before, between and after the matches. An empty subject has no such pieces.
    [[nodiscard]] std::vector<std::string_view> split(std::string_view subject) const;
    /// In the replacement, $1 is the first group, and \$ and \\ are those characters.
    [[nodiscard]] std::string replaceAll(std::string_view subject, std::string_view replacement) const;

private:
    struct Compiled;
    std::unique_ptr<Compiled> m_compiled;
};

} // namespace espalier
