#pragma once

#include "schema/valid_events.h"
#include "schema/violations.h"
#include "xml/namespace_scope.h"

#include <deque>
#include <unordered_map>
#include <unordered_set>

namespace espalier::schema {

/// Checks xs:key, xs:unique and xs:keyref while a document streams by.
class KeyChecker {
public:
    /// What an element has to offer a field.
    struct Value {
        const SimpleType* type = nullptr; ///< Null where it has no value: it is nil, or was skipped.
        std::string_view text;
        const xml::NamespaceScope* prefixes = nullptr; ///< Of a default, if they matter.
        bool isComplex = false; ///< Whether its type has no simple content, which no field may pick.
    };

    /// `namespaces` are those in scope at each call.
    KeyChecker(Violations& violations, const xml::NamespaceScope& namespaces)
        : m_violations(violations), m_namespaces(namespaces)
    {
    }

    /// It takes only the elements that are in a scope, and those that declare a constraint.
    [[nodiscard]] bool isInScope() const { return !m_scopes.empty(); }
    /// A path does not see the attributes that a wildcard leaves unchecked.
    void startElement(const Element& declaration, const Type& type, const ValidElement& element,
                      const xml::Locator& locator);
    void endElement(const Value& value, const xml::Locator& locator);

private:
    /// The line of each tuple of field values.
    using Tuples = std::unordered_map<std::string, int>;

    /// An open element that declares a constraint.
    struct Scope {
        const IdentityConstraint* constraint = nullptr;
        std::size_t depth = 0;
        Tuples tuples;
    };

    /// The tuples of one key that the children of an open element have passed up to it.
    struct Inherited {
        std::size_t depth = 0;
        Tuples tuples;
        std::vector<std::string> conflicts; ///< Those that several children have. They go no further.
    };

    /// What the references to one key can find.
    struct KeyTable {
        std::vector<Inherited> levels;             ///< The innermost last.
        std::unordered_set<std::string> ambiguous; ///< All that were ever in conflict, for messages.
    };

    /// An open element that a selector picked.
    struct Selected {
        struct Field {
            bool hasNode = false;
            std::optional<std::string> value;
        };

        Scope* scope = nullptr;
        std::size_t depth = 0;
        int line = 0;
        std::vector<Field> fields;
    };

    [[nodiscard]] bool reachesHere(const Path& path, std::size_t from) const;
    void takeAttributes(Selected& selected, const Type& type, const ValidElement& element, const xml::Locator& locator);
    void take(Selected& selected, std::size_t field, const Value& value, const xml::Locator& locator);
    void record(const Selected& selected, const xml::Locator& locator);
    void closeScopes(const xml::Locator& locator);
    void dropConflicts(KeyTable& table) const;
    void passUp(KeyTable& table) const;
    void checkReferences(const Scope& scope, const xml::Locator& locator);

    Violations& m_violations;
    const xml::NamespaceScope& m_namespaces;
    std::vector<xml::Name> m_path; ///< From the outermost open scope down.
    std::deque<Scope> m_scopes;
    std::vector<Selected> m_selected;
    std::map<xml::Name, KeyTable> m_tables; ///< Of the keys that an open scope refers to.
};

} // namespace espalier::schema
