#pragma once

#include "oracle/rules.h"

namespace espalier::oracle {

/// A present value that a computation could not take, or several nodes where it needs one.
struct Loss {
    enum class Fate {
        Unreceived, ///< The result is missing for it.
        Decisive,   ///< A condition went one way for it.
        Doubtful,   ///< The computation need not have been made, or what received it passed the gap on.
        Received,   ///< By coalesce or missing.
    };

    const Term* operand = nullptr;
    std::string path; ///< Of the value in the source. A computed one has none.
    Fate fate = Fate::Unreceived;
    bool isOfSeveral = false; ///< Nothing receives that.
};

using Losses = std::vector<Loss>;

/// Gives each at least that fate.
void addLosses(Losses& all, const Losses& more, Loss::Fate least = Loss::Fate::Unreceived);

/// Whether a value comes from the source, as `?` in a target asks.
enum class Sourced { No, Perhaps, Yes };

/// What a variable or a term stands for.
struct Datum {
    Value value;
    Domain domain = Domain::Untyped;
    std::string path; ///< Of the node that it is the value of.
    Losses losses;
    Sourced sourced = Sourced::No;
    bool isNamedNode = false; ///< By `as`.
    bool isSequence = false;  ///< Then it has members in place of a value.
    std::vector<Datum> members;

    static Datum ofNode(std::size_t place)
    {
        return {.value = {Value::Kind::Node, std::to_string(place)}, .sourced = Sourced::Yes};
    }
    static Datum ofText(std::string text) { return {Value::constant(std::move(text))}; }
    static Datum ofNumber(const Number& number) { return {Value::constant(number.text()), Domain::Number}; }
    static Datum ofTruth(bool holds) { return {Value::constant(holds ? "true" : "false"), Domain::Boolean}; }

    [[nodiscard]] bool isNode() const { return value.kind == Value::Kind::Node; }
    [[nodiscard]] std::size_t place() const { return std::stoul(value.text); }
    [[nodiscard]] bool isAbsent() const { return value.isMissing() && members.empty(); }
    /// What is no sequence is its own one member, unless it is missing.
    [[nodiscard]] std::vector<Datum> allMembers() const;
    void append(const Datum& more);
    void inherit(const Losses& more, Loss::Fate least) { addLosses(losses, more, least); }
    /// As a condition.
    [[nodiscard]] bool isTrue() const;
};

/// Applies = != < <= > or >=. A side that cannot be read as the other's type is among the result's losses, without its
/// operand. A null equals itself, and passes no other test.
Datum compared(const Datum& left, const std::string& sign, const Datum& right);

} // namespace espalier::oracle
