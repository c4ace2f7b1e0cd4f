#pragma once

#include "xml/name.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace espalier::schema {

using ElementId = std::size_t;
using SlotId = std::size_t;

/// A number of occurrences. Arithmetic on counts stops at `unbounded`.
using Count = std::uint64_t;
inline constexpr Count unbounded = Count{1} << 62U;

constexpr Count plus(Count a, Count b)
{
    return a + b < unbounded ? a + b : unbounded;
}
constexpr Count times(Count a, Count b)
{
    return b != 0 && a > unbounded / b ? unbounded : a * b;
}

struct Occurs {
    Count min = 1;
    Count max = 1;

    bool operator==(const Occurs&) const = default;
};

/// "", "?", "*", "+" or "{2,5}".
std::string occursMark(Occurs occurs);

struct Wildcard {
    enum class Validation { Strict, Lax, Skip };

    bool excludes = true; ///< Whether `uris` are the namespaces that are barred, rather than the ones allowed.
    std::vector<std::string> uris;
    Validation validation = Validation::Lax;

    [[nodiscard]] bool allows(std::string_view uri) const;
    bool operator==(const Wildcard&) const = default;
};

/// One kind of child that a content model mentions, however often: a named element or a wildcard.
struct Slot {
    xml::Name name;
    ElementId element = 0;
    std::optional<Wildcard> wildcard;
};

struct Particle {
    enum class Kind { Slot, Sequence, Choice, All };

    Kind kind = Kind::Sequence;
    Occurs occurs;
    SlotId slot = 0;
    std::vector<Particle> children;
    /// Which of the variants of its slot's element stands here, if that has any.
    std::optional<ElementId> variant;
};

/// Whether the particle may match no child at all.
bool isNullable(const Particle& particle);
/// Whether the particle repeats without bound and takes its children in any order and number, like (a | b)*.
bool isFree(const Particle& particle);

/// The sequences of child elements that a type allows: a regular expression with counts, over slots.
struct ContentModel {
    // Qt defines this word away. A file that wants both Qt and this member needs QT_NO_KEYWORDS.
#pragma push_macro("slots")
#undef slots
    std::vector<Slot> slots;
#pragma pop_macro("slots")
    Particle root;

    /// Finds or adds the slot, and returns a particle for one occurrence of it.
    Particle mention(const Slot& slot);

    /// For each slot, the fewest and the most children that valid content has in it.
    [[nodiscard]] std::vector<Occurs> occurrences() const;
    /// For each slot, how many particles stand for it.
    [[nodiscard]] std::vector<std::size_t> mentions() const;
    /// Whether some valid content has `first` anywhere before `second`.
    [[nodiscard]] bool mayPrecede(SlotId first, SlotId second) const;
    /// Whether some valid content has `first` directly before `second`.
    [[nodiscard]] bool mayAdjoin(SlotId first, SlotId second) const;
    /// In the notation of a DTD, cut short if it is long.
    [[nodiscard]] std::string description() const;
};

} // namespace espalier::schema
