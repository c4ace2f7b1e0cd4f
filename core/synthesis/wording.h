#pragma once

#include "synthesis/search.h"

namespace espalier::synthesis {

/// Puts one kind, and what is said about it, into words. Its constants are called z1, z2 and so on.
class KindWording {
public:
    /// The arguments must outlive this.
    KindWording(const Grammar& grammar, const Values& values, const Kind& kind);

    /// "/r/s[2]" for a fixed node.
    [[nodiscard]] const std::string& path(SortId node) const { return m_paths.at(node); }
    /// "/r/s[2]/@v"
    [[nodiscard]] std::string placeOf(std::size_t constant) const;
    /// A term of the schema, in the notation of a DTD.
    [[nodiscard]] std::string language(TermId term) const;
    [[nodiscard]] std::string value(Value value) const;
    [[nodiscard]] std::string operand(Operand operand, const RuleForm& form, const Goal& goal) const;
    [[nodiscard]] std::string clause(const Clause& clause, const RuleForm& form) const;
    /// `$x = "1", $y = "2"`
    [[nodiscard]] std::string tuple(Tuple tuple, const RuleForm& form) const;
    /// The whole kind on one line, such as `r(a(z1, <b*>))`.
    [[nodiscard]] std::string outline() const;

private:
    void collect(TermId id, const std::string& separator, std::vector<std::pair<SortId, std::string>>& children) const;
    [[nodiscard]] std::string outline(TermId id) const;

    const Grammar& m_grammar;
    const Values& m_values;
    const Kind& m_kind;
    std::map<SortId, std::string> m_paths;
};

std::string constantName(std::size_t constant);
/// "@v", or "text".
std::string cellName(const ValueCell& cell);

/// Where the source has what a firing matched.
using Locate = std::function<Span(Pick)>;

/// Why a refuted kind holds no solution: the firing that has no room, and those that took it.
Diagnostic refutationOf(const Problem& problem, const Attempt& attempt, const Locate& locate);
/// The Failure of a search that has shown that there is no solution.
Failure noSolution(const Problem& problem, const Search& search, const Locate& locate);

} // namespace espalier::synthesis
