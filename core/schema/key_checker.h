#pragma once

#include "schema/valid_events.h"
#include "schema/violations.h"

#include <deque>
#include <unordered_map>

namespace espalier::schema {

/// Checks xs:key, xs:unique and xs:keyref while a document streams by.
class KeyChecker {
public:
    explicit KeyChecker(Violations& violations) : m_violations(violations) {}

    /// It takes only the elements that are in a scope, and those that declare a constraint.
    [[nodiscard]] bool isInScope() const { return !m_scopes.empty(); }
    void startElement(const Element& declaration, const ValidElement& element, const xml::Locator& locator);
    /// `type` is null for an element that has no simple value.
    void endElement(const SimpleType* type, std::string_view value, const xml::Locator& locator);

private:
    /// The line of each tuple of field values.
    using Tuples = std::unordered_map<std::string, int>;

    /// An open element that declares a constraint.
    struct Scope {
        const IdentityConstraint* constraint = nullptr;
        std::size_t depth = 0;
        std::size_t serial = 0; ///< Scopes are numbered as they open.
        Tuples tuples;
        /// For a reference: each key of the scopes that ended within this one, with the outermost of them that have it.
        std::unordered_map<std::string, std::vector<std::size_t>> inherited;
    };

    /// An open element that a selector picked.
    struct Selected {
        Scope* scope = nullptr;
        std::size_t depth = 0;
        int line = 0;
        std::vector<std::optional<std::string>> values;
    };

    [[nodiscard]] bool reachesHere(const Path& path, std::size_t from) const;
    void takeAttributes(Selected& selected, const ValidElement& element, const xml::Locator& locator);
    void take(Selected& selected, std::size_t field, std::string value, const xml::Locator& locator);
    void record(const Selected& selected, const xml::Locator& locator);
    void closeScopes(const xml::Locator& locator);
    void checkReferences(const Scope& scope, const xml::Locator& locator);

    Violations& m_violations;
    std::vector<xml::Name> m_path; ///< From the outermost open scope down.
    std::deque<Scope> m_scopes;
    std::size_t m_opened = 0;
    std::vector<Selected> m_selected;
};

} // namespace espalier::schema
