#pragma once

#include "base/monitor.h"
#include "base/output.h"

namespace espalier::formats::json {

/// As bits, so that a set of them is one number.
enum ValueKind : unsigned { Null = 1, Boolean = 2, Number = 4, String = 8, Array = 16, Object = 32 };
using ValueKinds = unsigned;
inline constexpr ValueKinds scalarKinds = Boolean | Number | String;
inline constexpr ValueKinds allKinds = Null | scalarKinds | Array | Object;

/// "null", "boolean" and so on, as JSON Schema has them.
std::string_view wordFor(ValueKind kind);
/// None for any other word.
ValueKinds kindCalled(std::string_view word);

struct Value {
    ValueKind kind = Null;
    int line = 0;
    std::string text; ///< A number stays as it was spelt.
    std::string key;  ///< Of a member of an object.
    std::vector<Value> children;

    [[nodiscard]] const Value* find(std::string_view wanted) const;
};

bool isNumeral(std::string_view text);

/// The step to a child in a path such as $.features[0].id
std::string stepTo(const Value& parent, const Value& child);

/// Throws a Failure with the line of a mistake, or of a key that an object has twice.
Value read(const std::filesystem::path& file, const Monitor& monitor);
/// Gives the value on each line that is not blank.
void readLines(const std::filesystem::path& file, const Monitor& monitor,
               const std::function<void(const Value&)>& take);

enum class Layout { Indented, OneLine };
void print(const Value& value, Layout layout, Sink& sink);

} // namespace espalier::formats::json
