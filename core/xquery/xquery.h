#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

/// XQuery 3.1 as trees. Only xquery/printer turns them into text.
///
/// Strings and comments may hold anything. Names, signs, axes and sequence types are printed as they are, so they must
/// come from the program or from a schema.
namespace espalier::xquery {

struct Clause;

/// A parameter of a function. The type may be empty.
struct Parameter {
    std::string name;
    std::string type;
};

struct Expr {
    enum class Kind {
        Sequence,
        String,
        Numeral,
        Variable,
        Symbol, ///< Printed as it is: the context item, or an axis step.
        Path,
        Filter,
        Lookup,
        Call,
        Apply,
        Infix,
        TypeTest,
        Conditional,
        Flwor,
        Quantified,
        Map,
        Array,
        Element,
        Attribute,
        Constructor, ///< A computed one: its keyword, and an enclosed expression for each operand.
        Commented,
    };

    Kind kind = Kind::Sequence;
    std::string text;
    std::vector<Expr> operands;
    std::vector<Clause> clauses;
    int tag = 0; ///< If not 0, the printer reports where this expression stands in the text.

    /// A predicate.
    [[nodiscard]] Expr operator[](Expr predicate) const;
};

using Exprs = std::vector<Expr>;

struct Clause {
    enum class Kind { For, Let, Where, GroupBy, OrderBy, Count, Comment };

    Kind kind = Kind::Where;
    std::vector<std::string> names; ///< Variables; for OrderBy, the modifiers of each key; for Comment, its text.
    Exprs values;
    int tag = 0;
};

using Clauses = std::vector<Clause>;

struct Function {
    std::string name; ///< With its prefix, such as "local:walk".
    std::vector<Parameter> parameters;
    std::string resultType;
    Expr body;
    std::string comment;
};

struct Variable {
    std::string name;
    Expr value;
    std::string comment;
    bool isExternal = false; ///< Then it is a string, and `value` is its default unless that is `()`.
};

/// A main module.
struct Module {
    std::string comment;
    std::vector<std::pair<std::string, std::string>> namespaces; ///< Prefix and URI.
    std::vector<std::pair<std::string, std::string>> options;    ///< Name and value.
    std::vector<Function> functions;
    std::vector<Variable> variables;
    std::vector<std::string> library; ///< Declarations that are written by hand, printed as they are.
    Expr body;
};

/// `()` with no items, and the item itself with one.
Expr sequence(Exprs items = {});
Expr string(std::string text);
Expr integer(std::int64_t number);
/// A decimal numeral such as "-2.5".
Expr numeral(std::string digits);
Expr boolean(bool value);
Expr variable(std::string name);
Expr contextItem();
/// An axis step, such as "name", "@id", ".." or "following-sibling::*".
Expr step(std::string test);

/// `a/b`. A path from the context item is just its step.
Expr operator/(Expr from, Expr next);
/// `a//b`
Expr descend(Expr from, Expr next);
/// `items ! each`. From the context item it is just `each`.
Expr mapped(Expr items, Expr each);
/// `a?key`. A string that is a name, or an integer, is written bare.
Expr lookup(Expr container, Expr key);
/// `a?*`
Expr members(Expr container);

Expr call(std::string function, Exprs arguments = {});
/// Calls a function item, a map or an array.
Expr apply(Expr function, Exprs arguments);

/// Any binary operator, from "or" to "!", applied from the left. One operand is just itself.
Expr infix(std::string sign, Exprs operands);
Expr allOf(Exprs conditions);
Expr anyOf(Exprs conditions);
Expr negation(Expr condition);
/// `keyword` is "instance of", "treat as", "castable as" or "cast as".
Expr typeTest(Expr value, const std::string& keyword, const std::string& type);
Expr conditional(Expr condition, Expr then, Expr otherwise = {});

/// With no clauses it is just the result. Clauses that start with a `where` get an `if` around them, and
/// those that start with no variable a loop that goes round once.
Expr flwor(Clauses clauses, Expr result);
/// `bindings` are made by forEach().
Expr some(Clauses bindings, Expr condition);
Expr every(Clauses bindings, Expr condition);

Expr map(std::vector<std::pair<Expr, Expr>> entries = {});
/// `[a, b]`: a member for each expression.
Expr array(Exprs members = {});
/// `array { a }`: a member for each item.
Expr arrayOf(Expr items);

/// A direct constructor. Attributes at the start of `content` go into its start tag.
Expr element(std::string name, Exprs content = {});
Expr attribute(std::string name, Expr value);
Expr computedAttribute(Expr name, Expr value);
Expr processingInstruction(const std::string& name);

Expr commented(std::string comment, Expr value);
Expr tagged(int tag, Expr value);

/// `position`, if given, is the variable after `at`.
Clause forEach(std::string name, Expr items, std::string position = {});
Clause let(std::string name, Expr value);
Clause where(Expr condition);
Clause groupBy(std::vector<std::pair<std::string, Expr>> keys);
/// A stable sort. Each key has its modifiers, such as "descending empty greatest", or none.
Clause orderBy(std::vector<std::pair<Expr, std::string>> keys);
Clause count(std::string name);
Clause remark(std::string comment);

} // namespace espalier::xquery
