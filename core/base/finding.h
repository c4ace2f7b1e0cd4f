#pragma once

#include "base/diagnostic.h"

#include <array>
#include <span>

namespace espalier {

/// Something that a run would lose or make up. The first two kinds stop the run, and the others warn, unless
/// an allowance says that they are meant.
struct Finding {
    enum class Kind { Placeholder, Unconverted, Skipped, Multiplied, Invented };
    /// By kind, as `allow` spells them. They are also the codes of the diagnostics.
    static constexpr std::array<std::string_view, 5> kindNames{"placeholder", "unconverted", "skipped", "multiplied",
                                                               "invented"};

    Kind kind = Kind::Placeholder;
    std::string path;      ///< Of a made-up value in the target, and of any other node where it was read.
    std::size_t count = 0; ///< Of the nodes at that path that it holds for.
    Diagnostic diagnostic;
    std::vector<int> lines; ///< The first few in the source.

    [[nodiscard]] bool stops() const { return kind <= Kind::Unconverted; }
};

/// `allow KIND [PATH]`.
struct Allowance {
    Finding::Kind kind = Finding::Kind::Placeholder;
    std::string path; ///< It holds there and below. Without one it holds anywhere.

    [[nodiscard]] std::string statement() const;
    bool operator==(const Allowance&) const = default;
};

std::optional<Finding::Kind> findingKindCalled(std::string_view name);
/// Paths are compared by their local names.
bool isAllowed(std::span<const Allowance> allowances, Finding::Kind kind, std::string_view path);
/// Throws a Failure that lists all the findings, if one of them stops a run. With `isStrict`, each does.
void stopAt(std::span<const Finding> findings, bool isStrict = false);

} // namespace espalier
