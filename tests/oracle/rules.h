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

    [[nodiscard]] bool isSibling() const { return axis >= Axis::Next; }
};

using Pattern = std::vector<Step>;

/// A pattern and what filters its matches.
struct Selection {
    Pattern from;
    std::vector<std::pair<std::string, Term>> lets;
    std::vector<Term> conditions;
};

struct Rule {
    Selection source;
    Step to;
};

struct Query {
    Names selected;
    Selection target;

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

    /// It names the files source.dtd or .xsd, target.dtd or .xsd, and document.xml.
    [[nodiscard]] std::string projectText() const;
};

Names variablesOf(const Term& term);
Names variablesOf(const Step& step);

} // namespace espalier::oracle
