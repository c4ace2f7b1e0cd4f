#pragma once

#include "oracle/grammar.h"

#include <memory>

namespace espalier::oracle {

struct Selection;

struct Term {
    enum class Kind { Variable, String, Number, Call, New, Operator, Path, For, Pick };

    Kind kind = Kind::Variable;
    std::string text;                      ///< Of a pick, what stands in its brackets.
    std::vector<Term> operands;            ///< Of a `for`, what it returns.
    std::shared_ptr<const Selection> loop; ///< Of a path or a `for`.
};

struct Step {
    enum class Axis { Child, Descendant, Next, Later };
    enum class Kind {
        Node,
        Member,   ///< `$alias in value`, in place of a path.
        Not,      ///< A step that must not match.
        For,      ///< Its value is a `for` without a result, and its child is what that returns.
        If,       ///< Its value is the condition, and its children are the branches.
        Template, ///< Its value is the call.
        Copy,
    };
    static constexpr int last = -1;

    Axis axis = Axis::Child;
    std::string name; ///< Or "*", "(a | b)", "text()" or ".".
    bool isOptional = false;
    std::string alias;
    int position = 0;
    std::optional<Term> value;
    bool isToken = false;
    /// Those under it, and then at most one sibling.
    std::vector<Step> children;
    std::optional<Term> identity; ///< In a target.
    bool prefersSlash = false;    ///< Whether it is written a/b rather than a[b], where it can be.
    Kind kind = Kind::Node;
    std::string start; ///< The variable at which a path starts, unless it starts at the document.

    [[nodiscard]] bool isSibling() const { return axis >= Axis::Next; }
    /// The child with which its path goes on. The others are in brackets.
    [[nodiscard]] const Step* next() const;
};

using Pattern = std::vector<Step>;
using Lets = std::vector<std::pair<std::string, Term>>;

struct SortKey {
    Term term;
    bool isDescending = false;
};

/// A pattern and its clauses, which apply in this order.
struct Selection {
    Pattern from;
    Lets lets;
    std::vector<Term> conditions;
    bool isDistinct = false;
    Lets keys;                  ///< Of `group by`.
    std::optional<Term> opener; ///< Of `group starting with`.
    Lets groupLets;
    std::vector<Term> groupConditions;
    std::vector<SortKey> order;

    [[nodiscard]] bool hasGroups() const { return !keys.empty() || opener; }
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

struct Lookup {
    std::map<std::string, std::string> entries;
    std::optional<std::string> fallback;
};

struct Function {
    Names parameters;
    Term body;
};

struct Template {
    Names parameters;
    std::set<std::string> nodeParameters; ///< Those for which each call gives nodes.
    std::vector<Step> items;
};

/// An `instead of` statement.
struct Replacement {
    Selection source;
    std::vector<Step> items;
};

/// The statements that all rules share.
struct Definitions {
    std::map<std::string, std::string> parameters; ///< With their defaults.
    std::map<std::string, std::string> arguments;  ///< What a run is given for some of them.
    std::map<std::string, Lookup> lookups;
    std::map<std::string, Function> functions;
    std::map<std::string, Template> templates;
    std::vector<Replacement> replacements;
};

/// All that a run needs.
struct Scenario {
    Grammar source;
    Grammar target;
    Node document;
    std::vector<Rule> rules;
    std::optional<Query> query; ///< It is called q.
    Names allowed;              ///< What follows the word in each `allow` statement.
    Definitions definitions;

    /// It names the files source.dtd or .xsd, target.dtd or .xsd, and document.xml.
    [[nodiscard]] std::string projectText() const;
    /// All its files, for a report.
    [[nodiscard]] std::string description() const;
    /// The names of the functions and operators in its rules.
    [[nodiscard]] std::set<std::string> operations() const;
};

Term variableTerm(std::string name);
Term stringTerm(std::string text);
Term callOf(std::string name, std::vector<Term> arguments);
Term operation(Term left, std::string sign, Term right);
/// A path, or a `for` that returns the results.
Term loopTerm(Term::Kind kind, Selection loop, std::vector<Term> results = {});

Names variablesOf(const Term& term);
Names variablesOf(const Step& step);

} // namespace espalier::oracle
