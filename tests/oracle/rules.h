#pragma once

#include "oracle/grammar.h"

namespace espalier::oracle {

struct Term {
    enum class Kind { Variable, String, Number, Call, New, Operator };

    Kind kind = Kind::Variable;
    std::string text;
    std::vector<Term> operands;
};

struct Step {
    enum class Axis { Child, Descendant, Next, Later };
    static constexpr int last = -1;

    Axis axis = Axis::Child;
    std::string name; ///< Or "*".
    bool isOptional = false;
    std::string alias;
    int position = 0;
    std::optional<Term> value;
    bool isToken = false;
    /// Those under it, and then at most one sibling.
    std::vector<Step> children;
    std::optional<Term> identity; ///< In a target.
    bool prefersSlash = false;    ///< Whether it is written a/b rather than a[b], where it can be.

    [[nodiscard]] bool isSibling() const { return axis >= Axis::Next; }
    /// The child with which its path goes on. The others are in brackets.
    [[nodiscard]] const Step* next() const;
};

using Pattern = std::vector<Step>;

/// A pattern and what filters its matches.
struct Selection {
    Pattern from;
    std::vector<std::pair<std::string, Term>> lets;
    std::vector<Term> conditions;
    bool isDistinct = false;
};

struct Rule {
    Selection source;
    Step to;
};

struct Query {
    Names selected;
    Selection target;
    /// Whether it builds a tree rather than selects rows: a group for each value of the first selected variable, which
    /// holds an item with the last one for each distinct binding of all the others.
    bool buildsTree = false;

    /// What the groups of a tree go by: the pattern, without its conditions and its other variables.
    [[nodiscard]] Selection groups() const;
    /// Whether it has only named child steps and equalities.
    [[nodiscard]] bool isConjunctive() const;
};

/// All that a run needs.
struct Scenario {
    Grammar source;
    Grammar target;
    Node document;
    std::vector<Rule> rules;
    std::optional<Query> query; ///< It is called q.
    Names allowed;              ///< What follows the word in each `allow` statement.

    /// It names the files source.dtd or .xsd, target.dtd or .xsd, and document.xml.
    [[nodiscard]] std::string projectText() const;
    /// All its files, for a report.
    [[nodiscard]] std::string description() const;
    /// The names of the functions and operators in its rules.
    [[nodiscard]] std::set<std::string> operations() const;
};

Names variablesOf(const Term& term);
Names variablesOf(const Step& step);

} // namespace espalier::oracle
