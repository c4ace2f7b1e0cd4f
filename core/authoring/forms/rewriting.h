#pragma once

#include "authoring/draft/splicer.h"
#include "authoring/forms/survey.h"
#include "authoring/forms/term.h"

#include <set>

namespace espalier::authoring {

/// Collects small edits at the sites of a text. All else stays as it was written.
class Rewriting {
public:
    explicit Rewriting(const Survey& survey) : m_survey(survey), m_splicer(survey.syntax()) {}

    [[nodiscard]] const Survey& survey() const { return m_survey; }

    void replace(Range range, std::string text) { m_edits.push_back({range, std::move(text)}); }
    void insert(std::size_t offset, std::string text) { replace({offset, offset}, std::move(text)); }
    /// With the space before it.
    void erase(Range range);
    /// What separates a new piece from the one before it, if it is to stand as the one at this offset does: a space, or
    /// a line break and an indentation.
    [[nodiscard]] std::string gapLike(std::size_t offset) const;

    /// Puts it last between the step's brackets.
    void addItem(const Site& site, const std::string& item);
    /// With its comma, or with the brackets that it is alone in.
    void removeItem(Range item);
    /// Puts `if (…) then ` or `for … return ` before the step, which becomes the start of an item if it is not.
    void govern(const Site& site, const std::string& opening);

    /// The term as an expression. Steps that it needs get their names, and what it defines gets its statement.
    std::string write(const Variables& variables, const Term& term);
    /// Gives the steps their names that the expression uses.
    void nameSteps(const Variables& variables, std::string_view expression);
    /// After the others of its kind, or else before the rules.
    void addTemplate(const std::string& statement);

    [[nodiscard]] std::string text() const;
    /// Also removes the lets and the bindings that have lost their use, and lays out what has changed. Refuses if that
    /// would leave an error.
    [[nodiscard]] Change finish(Text title, std::string rule) const;

private:
    void define(const Term& term);
    template <typename Statement>
    void state(const std::vector<Statement>& existing, const Term& term, const std::string& statement);

    const Survey& m_survey;
    Splicer m_splicer; ///< Has the new statements.
    std::vector<Edit> m_edits;
    std::map<std::size_t, std::string> m_stepNames; ///< By place. They come before all else that is inserted there.
    std::set<std::string> m_defined;
};

} // namespace espalier::authoring
