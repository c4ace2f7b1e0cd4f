#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace espalier {

/// A regular expression of XPath or XSD. Threads may share one. Each member throws a Failure for a bad argument, or if
/// it would backtrack past the stated limit.
class Regex {
public:
    /// As matches() takes it. The flags are any of s, m, i, x and q.
    Regex(std::string_view pattern, std::string_view flags);
    /// As xs:pattern takes it, so it is found only in a text that it matches as a whole.
    static Regex ofFacet(std::string_view pattern);

    /// As it was written.
    [[nodiscard]] const std::string& pattern() const;
    [[nodiscard]] bool foundIn(std::string_view subject) const;
    /// The first match and then each of its groups, or nothing.
    [[nodiscard]] std::vector<std::string_view> groupsIn(std::string_view subject) const;
    /// What stands before, between and after the matches. An empty subject has no such pieces.
    [[nodiscard]] std::vector<std::string_view> split(std::string_view subject) const;
    /// In the replacement, $1 is the first group, and \$ and \\ are those characters.
    [[nodiscard]] std::string replaceAll(std::string_view subject, std::string_view replacement) const;

private:
    struct Compiled;

    explicit Regex(std::shared_ptr<const Compiled> compiled);

    std::shared_ptr<const Compiled> m_compiled;
};

} // namespace espalier
