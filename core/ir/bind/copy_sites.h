#pragma once

#include "ir/bind/name_resolver.h"
#include "schema/path_summary.h"

namespace espalier::ir {

/// Source elements or attributes that a copy treats alike.
struct CopySite {
    /// How far the path of one `instead of` has come: the steps that it may try next, and those that it surely does.
    struct Progress {
        std::set<std::size_t> possible;
        std::set<std::size_t> sure;

        auto operator<=>(const Progress&) const = default;
    };

    xml::Name name; ///< Empty for all that a wildcard lets in, where there is no document.
    bool isAttribute = false;
    Whereabouts at;
    std::vector<const schema::PathSummary::Path*> paths;
    std::vector<Progress> progress; ///< For each `instead of`.
    std::size_t depth = 0;
};

/// Says what a copy meets under a site: what the document has there, or without one all that the schema allows.
class CopySites {
public:
    CopySites(const schema::DocumentType& source, const schema::PathSummary* document,
              const std::vector<language::InsteadStatement>& exceptions);

    [[nodiscard]] bool hasDocument() const { return m_document != nullptr; }
    [[nodiscard]] CopySite start(const Whereabouts& at) const;
    [[nodiscard]] std::vector<CopySite> attributesOf(const CopySite& site) const;
    /// Unless the site is interleaved, its elements have them in this order.
    [[nodiscard]] std::vector<CopySite> childrenOf(const CopySite& site) const;
    [[nodiscard]] bool isInterleaved(const CopySite& site) const;
    [[nodiscard]] bool hasText(const CopySite& site) const;
    /// The local names that xsi:type has there.
    [[nodiscard]] std::set<std::string> typeNamesOf(const CopySite& site) const;

    enum class Match { Never, Maybe, ByLastStep };
    /// Whether the path of an `instead of` ends at the site. With ByLastStep, only that step's details are left to
    /// test.
    [[nodiscard]] Match match(std::size_t exception, const CopySite& site) const;
    /// Whether its path ends at a name that only a wildcard can let in.
    [[nodiscard]] bool isForUndeclared(std::size_t exception) const;
    /// For a site without a name: what an `instead of` may take at and under it that match() does not find, as
    /// Emit::specialNames spells it.
    [[nodiscard]] std::vector<std::string> namesTakenUnseen(std::size_t exception, const CopySite& site) const;

private:
    [[nodiscard]] std::set<schema::ElementId> declarationsOf(const CopySite& site) const;
    [[nodiscard]] CopySite child(const CopySite& parent, xml::Name name, bool isAttribute) const;
    /// Whether a step can still match further down.
    [[nodiscard]] bool staysAt(std::size_t exception, std::size_t step) const;
    void advance(CopySite& site, std::string_view local) const;
    void advanceByAnyName(CopySite& site) const;

    const schema::DocumentType& m_source;
    const schema::PathSummary* m_document;
    std::vector<std::span<const language::Step>> m_spines; ///< The steps of each exception that lead down to its last.
    std::vector<bool> m_hasContext;                        ///< Whether more than their names counts.
};

} // namespace espalier::ir
