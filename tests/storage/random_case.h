#pragma once

#include "oracle/dice.h"
#include "oracle/grammar.h"
#include "project/project.h"
#include "support/scratch.h"

namespace espalier::test {

/// A random schema and a document under it, as the source of a project. Two seeds in three give the oracle's DTDs and
/// XSDs. The third gives a DTD of deeply nested groups that mention a name many times, which are what tries LILO.
struct RandomCase {
    explicit RandomCase(unsigned seed);

    [[nodiscard]] oracle::Node anotherDocument();
    [[nodiscard]] std::string xml() const { return toXml(document, grammar.uri); }
    [[nodiscard]] std::string schemaName() const { return "schema" + grammar.extension(); }
    [[nodiscard]] Project project() const;

    oracle::Dice dice;
    oracle::Grammar grammar;
    oracle::Node document;
    std::string report; ///< For a failure's message.
    Scratch files;
};

/// By the oracle: content models, required attributes, IDs and references.
bool isValid(const oracle::Node& document, const oracle::Grammar& grammar);

} // namespace espalier::test
