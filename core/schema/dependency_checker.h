#pragma once

#include "schema/valid_events.h"
#include "schema/violations.h"
#include "xml/namespace_scope.h"

#include <unordered_map>

namespace espalier::schema {

/// Checks each `valdep` while a valid document streams by on its way to another handler.
///
/// Dependencies with one function and as many sources share that function throughout the document. An element that
/// lacks its target or a source says nothing of it.
class DependencyChecker : public ValidHandler {
public:
    DependencyChecker(const Schema& schema, ValidHandler& next, Violations& violations)
        : m_schema(schema), m_next(next), m_violations(violations)
    {
    }

    [[nodiscard]] static bool isNeededFor(const Schema& schema);

    void startDocument(const xml::Locator& locator) override;
    void doctype(std::string_view text) override { m_next.doctype(text); }
    void startElement(const ValidElement& element) override;
    void endElement(bool valueFits) override;
    void characters(std::string_view text) override;
    void comment(std::string_view text) override { m_next.comment(text); }
    void instruction(std::string_view target, std::string_view data) override { m_next.instruction(target, data); }
    void endDocument() override { m_next.endDocument(); }

private:
    struct Value {
        std::string canonical;
        std::string spelling;
        int line = 0;
    };

    /// An open element that declares a dependency, with the values of each source and then those of the target.
    struct Owner {
        const ValueDependency* dependency = nullptr;
        std::size_t depth = 0;
        std::vector<std::vector<Value>> values;
    };

    struct Open {
        xml::Name name;
        ElementId element = Schema::anyElement;
        bool isNil = false;
        const std::string* defaultValue = nullptr;
        int line = 0;
        std::size_t textStart = 0;
    };

    /// Gives the value to each field that leads to the innermost element, or to this attribute of it.
    void offer(const xml::NameView* attribute, const SimpleType& type, std::string_view value);
    [[nodiscard]] bool leadsHere(const Path& path, std::size_t from, const xml::NameView* attribute) const;
    /// For each choice of a value for the sources after the `chosen` ones.
    void record(const Owner& owner, std::vector<const Value*>& chosen);

    const Schema& m_schema;
    ValidHandler& m_next;
    Violations& m_violations;
    const xml::Locator* m_locator = nullptr;
    xml::NamespaceScope m_namespaces;
    std::vector<Open> m_open;
    std::vector<Owner> m_owners;
    std::string m_text;                               ///< Of the outermost owner.
    std::unordered_map<std::string, Value> m_results; ///< By function and arguments.
};

} // namespace espalier::schema
