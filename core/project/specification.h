#pragma once

#include "project/row_printer.h"

namespace espalier {

/// A project's mapping, for readers who know the two formats and not the language.
struct Specification {
    /// What one step of a rule writes. A path that starts with a name starts at the node of that name in `loops`.
    struct Field {
        enum class Kind { Value, Element, Copy };

        Kind kind = Kind::Value;
        std::string target;
        std::vector<std::string> sources; ///< Whole paths, and parameters.
        std::string formula;
        std::vector<std::string> conditions; ///< All must hold.
        std::vector<std::string> loops;      ///< From the outermost: "for each /shop/order", "sorted by order/date".
        std::string rule;
        int line = 0;
    };
    struct Definition {
        /// A Part is a formula that is too long to write out in each of its uses.
        enum class Kind { Parameter, Lookup, Constraint, NotCopied, Part };

        Kind kind = Kind::Parameter;
        std::string name;
        std::string meaning;
        std::string rule; ///< Empty if it holds for all.
        int line = 0;
    };

    std::string project;
    std::string source; ///< The schemas' names.
    std::string target;
    std::vector<Field> fields; ///< In the order of the rules.
    /// The paths that the target schema requires wherever their parent is written, and that no rule gives a value.
    std::vector<std::string> unfed;
    std::vector<Definition> definitions; ///< A lookup has one for each entry.
};

/// It reads no document. Throws a Failure if the project has errors.
Specification specify(const Project& project);

/// One page that needs no other file.
void printSpecificationPage(const Specification& specification, Sink& sink);
/// One table, whose last column says what each row is.
Rows rowsOf(const Specification& specification);

} // namespace espalier
