#pragma once

#include "schema/simple_type.h"
#include "schema/xsd/grammar.h"

#include <unordered_map>

namespace espalier::schema::xsd {

/// Turns Xerces' simple types into ours. The results keep the grammar alive, and are safe to share between threads.
class SimpleTypes {
public:
    explicit SimpleTypes(std::shared_ptr<Grammar> grammar) : m_grammar(std::move(grammar)) {}

    /// The definition must be of a simple type.
    SimpleTypePtr of(xercesc::XSTypeDefinition& definition);

private:
    std::shared_ptr<Grammar> m_grammar;
    std::unordered_map<const xercesc::XSTypeDefinition*, SimpleTypePtr> m_converted;
};

} // namespace espalier::schema::xsd
