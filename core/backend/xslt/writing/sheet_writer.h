#pragma once

#include "backend/xquery/script/script.h"
#include "backend/xquery/script/types.h"
#include "backend/xslt/analysis/drafts.h"
#include "backend/xslt/translation/sheet.h"

namespace espalier::backend::xslt {

/// A stylesheet that is being written, as a query with calls that stand for XSLT's own instructions.
class SheetWriter {
public:
    /// What a mode does with the nodes of each place. It gets rules for just the places that need them.
    struct Treatment {
        Expr body;
        bool isNeeded = false;
    };

    /// The arguments must outlive this. The script's inquiries are those of `asked`.
    SheetWriter(const ir::Program& asked, const xq::Places& ofTarget, const Drafts& made);

    const xq::Places& places;
    const Drafts& drafts;
    xq::Script script;
    xq::Types types;
    Sheet sheet;

    /// As a literal result element or its attribute is called.
    std::string nameOf(PlaceId place);
    /// From the parent.
    Expr stepTo(PlaceId place);
    /// An element or an attribute, with the value or the content.
    Expr make(PlaceId place, Exprs content);

    /// The value of a node that nothing gives one. Throws BeyondPasses if that would be a placeholder which is allowed.
    Expr blankAt(PlaceId place);
    [[nodiscard]] bool mayHaveNull(PlaceId place) const
    {
        return m_blanks.contains(place) || drafts[place].hasSharedNulls;
    }
    /// Whether a null that stands only there is written as nil.
    [[nodiscard]] bool writesNil(PlaceId place) const;

    /// The comment of a mode's first rule is that of the mode.
    void addRule(Sheet::Rule rule, Expr body, std::string comment = {});
    /// Gives places that are treated alike one rule, which matches them by the shortest paths that tell them from the
    /// others. Returns whether any was needed.
    bool addRules(const std::string& mode, const std::map<PlaceId, Treatment>& treatments, std::string comment);

private:
    struct Ancestry;

    void findPatterns(const std::vector<Ancestry>& alike, const std::string& pattern,
                      std::map<std::size_t, std::vector<std::string>>& found);

    std::set<PlaceId> m_blanks;
};

/// The name of the attribute in which a draft has its identity.
inline constexpr std::string_view identityInDraft = "espalier-identity";
/// What a null is in a draft, or starts with.
Expr unknownValue();

} // namespace espalier::backend::xslt
