#pragma once

#include "oracle/evaluation.h"

namespace espalier::oracle {

/// A term, with what the schemas say of it whatever the document holds.
struct Typed {
    Term term;
    std::optional<Domain> domain = Domain::Untyped; ///< None if its values have several types.
    bool isNode = false;
    bool isSequence = false;
    std::string element;  ///< The name of its nodes, if they all are elements of one name.
    bool isNamed = false; ///< Whether it is a variable of `as`.

    [[nodiscard]] bool isText() const { return domain && !hasSpellings(*domain); }
};

/// A place in a job that is being made: the variables there, and each row for which a run comes there.
struct Stage {
    std::vector<Typed> variables;
    std::vector<Context> rows;
    bool hasPosition = false;
    std::size_t declared = 0;

    /// Adds a variable for what the term gives, under a name that other stages use too.
    Typed declare(Typed source)
    {
        source.term = variableTerm('v' + std::to_string(declared++));
        return variables.emplace_back(std::move(source));
    }
};

} // namespace espalier::oracle
