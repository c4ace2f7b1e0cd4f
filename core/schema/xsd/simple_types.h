#pragma once

#include "schema/xsd/facets.h"

#include <unordered_map>
#include <xercesc/framework/psvi/XSSimpleTypeDefinition.hpp>

namespace espalier::schema::xsd {

/// Turns Xerces' simple types into ours, which keep nothing of Xerces.
class SimpleTypes {
public:
    /// The facets are those that were taken out of the documents before Xerces read them.
    explicit SimpleTypes(std::vector<ValueFacets> facets) : m_facets(std::move(facets)) {}

    /// The definition must be of a simple type. Throws a Failure for a wrong facet.
    SimpleTypePtr of(xercesc::XSTypeDefinition& definition);

private:
    using Definition = xercesc::XSSimpleTypeDefinition;

    SimpleTypePtr listOrUnion(Definition& definition);
    [[nodiscard]] SimpleTypePtr restriction(Definition& definition, const SimpleType& base) const;

    std::vector<ValueFacets> m_facets;
    std::unordered_map<const Definition*, SimpleTypePtr> m_converted;
};

} // namespace espalier::schema::xsd
