#pragma once

#include "relational/sql.h"

#include <array>

/// The table espalier_markup holds, in document order, all of a document that the inline tables do not.
namespace espalier::storage {

inline sql::CreateTable markupTable()
{
    using enum sql::ColumnType;
    return {"espalier_markup",
            {{"position", Key},
             {"element", Id},
             {"follows", Id},
             {"kind", Text},
             {"value", Text},
             {"name", Text},
             {"namespace", Text}}};
}

struct Markup {
    enum class Kind {
        // The parts of a start tag, which stand before the element's other markup.
        Prefix,    ///< The element's, in `name`, where it is not the usual one.
        Namespace, ///< A declaration that binds the prefix `name` to `uri`.
        /// One for each attribute of a tag that its columns would not give back as it was. Has a `value` only if no
        /// column holds it as it was spelled.
        Attribute,
        Default, ///< An attribute whose column the schema filled with `value`.

        Text, ///< Unless it is all that an element with a text column holds.
        Comment,
        Instruction,
        Doctype,
    };
    /// As the table spells them.
    static constexpr std::array<std::string_view, 8> kindNames{"prefix", "namespace", "attribute",   "default",
                                                               "text",   "comment",   "instruction", "doctype"};

    std::int64_t element = 0; ///< The number of the element that holds it; 0 outside the root.
    std::int64_t after = 0;   ///< The number of the last element that starts before it.
    Kind kind = Kind::Text;
    std::optional<std::string> value;
    std::string name;
    std::string uri;

    [[nodiscard]] bool isInStartTag() const { return kind <= Kind::Default; }
};

} // namespace espalier::storage
