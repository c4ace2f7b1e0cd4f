#pragma once

#include "base/diagnostic.h"

#include <array>
#include <span>

namespace espalier {

/// Something that a run would lose or make up. It stops the run, unless an allowance says that it is meant.
struct Finding {
    enum class Kind { Placeholder, Unconverted };
    /// By kind, as `allow` spells them. They are also the codes of the diagnostics.
    static constexpr std::array<std::string_view, 2> kindNames{"placeholder", "unconverted"};

    Kind kind = Kind::Placeholder;
    std::string path;      ///< Of a placeholder in the target, and of an unconverted value where it was read.
    std::size_t count = 0; ///< Of the nodes at that path that it holds for.
    Diagnostic diagnostic;
};

/// `allow KIND [PATH]`.
struct Allowance {
    Finding::Kind kind = Finding::Kind::Placeholder;
    std::string path; ///< It holds there and below. Without one it holds anywhere.

    [[nodiscard]] std::string statement() const;
};

std::optional<Finding::Kind> findingKindCalled(std::string_view name);
/// Paths are compared by their local names.
bool isAllowed(std::span<const Allowance> allowances, Finding::Kind kind, std::string_view path);
/// Throws a Failure that lists the findings, if there are any.
void stopAt(std::span<const Finding> findings);

} // namespace espalier
