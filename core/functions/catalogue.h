#pragma once

#include "base/diagnostic.h"
#include "functions/types.h"

namespace espalier::functions {

/// The present values that a function is applied to.
using Arguments = std::span<const std::string_view>;
/// The arguments of a call before a run: nothing for one that is no constant.
using Constants = std::span<const std::optional<std::string_view>>;

/// A sequence is held as its members with this between them, which no XML text has. An empty one is missing.
inline constexpr char memberSeparator = '\x1F';

/// A function or an operator. The checker, the editor and every back end take all that they know of it from here.
struct Function {
    /// What a call does with a missing argument. A back end spells out each but the first in its own language.
    enum class Evaluation {
        Strict,   ///< Its result is missing too.
        Missing,  ///< It says whether the argument is.
        Coalesce, ///< It gives the first that is not.
        If,
        And, ///< To these, and to the condition of If, a missing value is false.
        Or,
        Not,
    };
    struct Parameter {
        std::string_view name;     ///< It ends in "?" if it may be left out, and in "…" if it may also repeat.
        Type type = Type::Untyped; ///< Untyped takes any value as it is spelt.
        bool isSequence = false;   ///< Then `type` is what each member must be, and the function reads them itself.
    };
    /// What a Strict function gives, beyond one value of its `result` type.
    enum class Yield {
        Value,
        Member,  ///< One member of its first argument, or none. That may be a node.
        Members, ///< A sequence.
    };

    std::string_view name;
    std::vector<Parameter> parameters;
    /// That of Coalesce and If is the common type of what they pass on.
    Type result = Type::Untyped;
    /// A function of XPath, an operator, or with "local:" a function of the XQuery runtime library.
    std::string_view xpath;
    /// Of a Strict function. A Number or a Boolean is given in its canonical spelling.
    OptionalText (*implementation)(Arguments arguments) = nullptr;
    Evaluation evaluation = Evaluation::Strict;
    std::string_view sign;  ///< Set for an operator, which cannot be called by its name.
    bool isPartial = false; ///< Whether it has no result if its last argument is 0.
    /// Set if it has no result for a first argument, or a member of it, that is not this: "a number".
    std::string_view expects;
    Yield yield = Yield::Value;
    std::string_view ofNothing; ///< Its result for an empty sequence, unless that is missing.
    /// Whether its implementation is given the time of the run, as an xs:dateTime, in place of arguments.
    bool readsClock = false;
    /// Throws the Failure that every call with these constants would: a bad picture, say. Null for most.
    void (*checkConstants)(Constants arguments) = nullptr;

    /// For the editor's help, of each function that rules call by name.
    Text summary;
    std::string_view example; ///< A call as a project has it.
    std::string_view exampleResult;

    [[nodiscard]] bool takes(std::size_t argumentCount) const;
    [[nodiscard]] Type parameterType(std::size_t argument) const;
    /// For people: "text, start, length?".
    [[nodiscard]] std::string synopsis() const;
};

/// The functions that rules call by name, then the operators, then those that only SQL or the binder calls.
std::span<const Function> catalogue();
std::span<const Function> namedFunctions();
/// By its name, or an operator by its sign. Null if there is none.
const Function* findFunction(std::string_view name);
const Function* findOperator(std::string_view sign);
/// Any entry by its name, even one that rules cannot call.
const Function& entry(std::string_view name);

/// Keys, each with its value.
using LookupEntries = std::vector<std::pair<std::string, std::string>>;
/// The second argument of "look-up". Of two equal keys the first counts.
std::string lookupTable(const LookupEntries& entries);
/// The reverse, for a back end in which a table is no text: XQuery has a map.
LookupEntries lookupEntries(std::string_view table);

} // namespace espalier::functions
