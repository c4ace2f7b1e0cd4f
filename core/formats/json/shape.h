#pragma once

#include "formats/json/value.h"
#include "schema/schema.h"

#include <deque>

namespace espalier::formats::json {

inline constexpr std::string_view rootName = "json";
inline constexpr std::string_view itemName = "item";
/// Attributes that keep what the tree alone would lose. Only a value that needs one has it.
inline constexpr std::string_view kindHint = "type";
inline constexpr std::string_view keyHint = "key";
inline constexpr std::string_view arrayHint = "array";

struct Shape;

/// A key of an object. If its value is an array, each member of that is an element of its name.
struct Member {
    std::string key;
    std::string name;
    const Shape* shape = nullptr; ///< Of one element.
    bool mayBeArray = false;
    bool mayBeSingle = false;
    bool mayBeNull = false;
    bool isAlwaysThere = false; ///< So an array without members is written too.
    schema::Occurs occurs{0, 1};
    std::string documentation;
};

/// What the values at one place can be, as far as an element needs to know.
struct Shape {
    ValueKinds kinds = 0;
    schema::SimpleTypePtr scalars = schema::textType();
    std::vector<Member> members;
    std::map<std::string, std::size_t, std::less<>> byKey;
    std::map<std::string, std::size_t, std::less<>> byName;
    bool isOpen = false; ///< Whether a wildcard takes any other key.
    const Shape* item = nullptr;
    schema::Occurs items{0, schema::unbounded};

    /// Takes any value, and its elements are those of a wildcard.
    static const Shape& any();

    /// Gives it its name.
    void add(Member member);
    /// The kind that an element is written as unless a hint says otherwise.
    [[nodiscard]] ValueKind kindFor(std::string_view text, bool hasChildren, bool areAllItems) const;
};

struct Shapes {
    std::deque<Shape> all;
    const Shape* root = nullptr;
};

/// For scalars of these kinds and no further limits.
schema::SimpleTypePtr typeOfScalars(ValueKinds kinds);

/// What all the samples have. Of JSON Lines, the lines are the root's items.
Shapes inferShapes(const std::vector<std::filesystem::path>& samples, const Monitor& monitor);

schema::Schema schemaOf(const Shapes& shapes, std::vector<std::filesystem::path> files);

} // namespace espalier::formats::json
