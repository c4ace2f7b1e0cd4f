#pragma once

#include "ir/bind/checked_project.h"
#include "learn/model/suggestion.h"

namespace espalier::learn {

/// A value of a result, at a path of local names.
struct PlacedValue {
    std::string path;
    std::string value;

    auto operator<=>(const PlacedValue&) const = default;
};

/// What the examples of a project teach. Each `test` statement is an example. It never changes, and is cheap to copy.
class Lesson {
public:
    /// Throws a Failure if a schema or an example cannot be read. The same project and files give the same lesson.
    explicit Lesson(const CheckedProject& project, const Monitor& monitor = {});

    /// One for each record and each value that the project's rules do not give yet, in the target's order.
    [[nodiscard]] const Suggestions& proposals() const;
    /// Warnings for the values that nothing explains, and notes for the choices that the examples leave open.
    [[nodiscard]] const Diagnostics& remarks() const;
    /// Adds these proposals to the project as it was learned from, with the records around them. Its rules stay.
    [[nodiscard]] authoring::Change accept(const Suggestions& accepted, const Monitor& monitor = {}) const;
    [[nodiscard]] const CheckedProject& project() const;
    /// Those of the first example's result, in document order.
    [[nodiscard]] std::vector<PlacedValue> exampleValues() const;

private:
    struct Parts;
    std::shared_ptr<const Parts> m_parts;
};

} // namespace espalier::learn
