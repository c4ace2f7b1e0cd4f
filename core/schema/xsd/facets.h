#pragma once

#include "schema/simple_type.h"
#include "schema/xsd/documents.h"

namespace espalier::schema::xsd {

/// The patterns, enumerations and bounds of one xs:restriction. To check these is to decide values, which Xerces does
/// in its own way, so it never sees them.
class ValueFacets {
public:
    ValueFacets(const Document& document, std::vector<Node> facets)
        : m_file(document.path.string()), m_facets(std::move(facets))
    {
    }

    /// Gives them to a copy of `base`. Throws a Failure for one that is wrong, or that would widen the base.
    void narrow(const SimpleType& base, SimpleType& type) const;

private:
    [[nodiscard]] Span where(const Node& facet) const { return {m_file, facet.line, facet.column}; }
    [[nodiscard]] Regex compiled(const std::string& pattern, const Node& facet) const;
    void addPatterns(SimpleType& type) const;
    void addEnumeration(const SimpleType& base, SimpleType& type) const;
    void addBound(const Node& facet, const SimpleType& base, SimpleType& type) const;
    [[noreturn]] void refuse(const Node& facet, Text what) const;

    std::string m_file;
    std::vector<Node> m_facets;
};

/// Takes them out of all restrictions. In their place stands a pattern that matches any text, and that leads from
/// Xerces' type back to them.
std::vector<ValueFacets> takeValueFacets(Documents& documents);
/// Which of them such a pattern stands for.
std::optional<std::size_t> indexOfValueFacets(std::string_view pattern);

} // namespace espalier::schema::xsd
