#pragma once

#include "base/diagnostic.h"

#include <cstdint>

/// The stated limits. docs/limits.md lists them; a test keeps the two in step.
namespace espalier::limits {

struct Limit {
    std::string_view name;
    std::uint64_t most;

    /// Throws a Failure that names this limit if `amount` is above it.
    void enforce(std::uint64_t amount, const Span& where) const
    {
        if (amount > most)
            refuse(where);
    }
    [[noreturn]] void refuse(const Span& where) const
    {
        throw Failure(error("limit", where, text("the limit \"%1\" of %2 was passed", name, most),
                            text("split the input into smaller parts; the manual lists all limits")),
                      Outcome::LimitPassed);
    }
};

inline constexpr Limit documentDepth{"document depth", 10'000};
inline constexpr Limit entityExpansion{"entity expansion", 20'000'000};
inline constexpr Limit valueSize{"value size", 200'000'000};
inline constexpr Limit attributeCount{"attributes on one element", 1'500};
inline constexpr Limit tableColumns{"columns of a table", 1'900};
inline constexpr Limit rowSize{"size of a row or a JSON line", 20'000'000};
inline constexpr Limit workbookSize{"unpacked size of a workbook", 1'000'000'000};
inline constexpr Limit sharedTexts{"shared texts of a workbook", 200'000'000};
inline constexpr Limit workbookRows{"rows of a workbook", 1'048'576};
inline constexpr Limit jsonSize{"JSON size", 100'000'000};
inline constexpr Limit jsonValues{"values in JSON", 5'000'000};
inline constexpr Limit jsonDepth{"JSON nesting", 500};
inline constexpr Limit jsonShapes{"kinds of JSON values", 50'000};
inline constexpr Limit schemaSize{"schema size", 100'000'000};
inline constexpr Limit schemaDepth{"schema nesting", 1'000};
inline constexpr Limit contentModelStates{"content model states", 2'000'000};
inline constexpr Limit contentModelSearch{"content model search", 100'000};
inline constexpr Limit projectSize{"project size", 20'000'000};
inline constexpr Limit chainLength{"projects in a chain", 50};
inline constexpr Limit ruleCount{"rules", 5'000};
inline constexpr Limit patternSize{"pattern size", 900};
inline constexpr Limit expressionDepth{"expression depth", 200};
inline constexpr Limit callDepth{"calls inside calls", 30};
inline constexpr Limit loopCount{"loops and paths in a rule", 20'000};
inline constexpr Limit variableCount{"values in a rule", 100'000};
inline constexpr Limit copyDepth{"depth of a copy", 200};
inline constexpr Limit documentPaths{"paths in a copied document", 100'000};
inline constexpr Limit targetPlaces{"target places", 50'000};
inline constexpr Limit addedChildren{"children added to one element", 1'000'000};
inline constexpr Limit queryReadings{"query readings", 20'000};
inline constexpr Limit kinds{"kinds", 4'000};
inline constexpr Limit kindMargin{"margin of a kind", 8};
inline constexpr Limit matchingSteps{"matching steps", 3'000'000};
inline constexpr Limit solverSteps{"solver steps", 200'000'000};
inline constexpr Limit compiledKinds{"kinds in an XQuery", 40};
inline constexpr Limit compiledMissingValues{"missing values in an XQuery", 8};
inline constexpr Limit exampleNodes{"nodes of the examples", 200'000};
inline constexpr Limit exampleDepth{"depth of an example", 200};
inline constexpr Limit exampleCells{"values to compare in the examples", 1'000'000};
inline constexpr Limit regexSize{"regular expression size", 250'000};
inline constexpr Limit regexSteps{"regular expression steps", 50'000'000};
inline constexpr Limit numberDigits{"digits in a number", 10'000};

} // namespace espalier::limits
