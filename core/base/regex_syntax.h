#pragma once

#include <cstdint>
#include <limits>
#include <string_view>
#include <vector>

/// The regular expressions of XSD and XPath as trees: `[ab]+c` is a Sequence of a Repeat and the Characters "c".
namespace espalier::regex {

struct Range {
    char32_t first = 0;
    char32_t last = 0;
};

struct Term {
    enum class Kind {
        Characters,
        Sequence,
        Choice,
        Repeat,
        Capture,
        BackReference,
        TextStart,
        TextEnd,
        LineStart,
        LineEnd,
    };
    static constexpr std::uint64_t unbounded = std::numeric_limits<std::uint64_t>::max();

    Kind kind = Kind::Sequence;
    std::vector<Term> parts;       ///< A Repeat and a Capture have one.
    std::vector<Range> characters; ///< Sorted and apart. Escapes, subtraction and the flags are worked in.
    std::uint64_t least = 0;       ///< Of a Repeat, as is `most`.
    std::uint64_t most = 0;
    bool isReluctant = false;
    std::size_t group = 0;    ///< Of a BackReference, from 1.
    bool ignoresCase = false; ///< Of a BackReference.
};

/// As matches() takes it, with any of the flags s, m, i, x and q. Throws a Failure that names the place of a mistake.
Term parseXPath(std::string_view pattern, std::string_view flags);
/// As xs:pattern takes it: without anchors, captures, back-references and reluctant quantifiers.
Term parseFacet(std::string_view pattern);

} // namespace espalier::regex
