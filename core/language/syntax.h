#pragma once

#include "base/diagnostic.h"
#include "language/tokens.h"
#include <memory>
#include <span>

/// A project as it is written. Each node knows its range of the text, and the tokens cover every byte, comments
/// included, so an edit can change one node and leave all else as it was.
namespace espalier::language {

/// A name, a variable without its $, or a string without its quotes and escapes.
struct Word {
    std::string text;
    Range range;
};

struct Loop;
struct Path;

struct Expression {
    enum class Kind {
        Variable,
        String,
        Number,
        Operator,
        Call,
        New,
        Path,
        For,    ///< Its operand is what it returns.
        Member, ///< `s[2]` or `s[last()]`. The text is the number, or "last".
    };

    Kind kind = Kind::String;
    std::string text; ///< The value, or the name of the variable, operator or function.
    std::vector<Expression> operands;
    Range range;
    std::shared_ptr<const Path> path;
    std::shared_ptr<const Loop> loop;

    /// The operands of the outermost `and`s.
    [[nodiscard]] std::vector<const Expression*> conjuncts() const;
    [[nodiscard]] bool isOperator(std::string_view name) const { return kind == Kind::Operator && text == name; }
};

/// How a step stands to the step before it: `/`, `//`, `+` or `~`.
enum class Axis { Child, Descendant, NextSibling, LaterSibling };

/// `= term` or `has term`.
struct ValueTest {
    bool isToken = false;
    Expression term;
    Range range; ///< With the operator.
};

/// `2` or `last()` between brackets.
struct Position {
    static constexpr std::size_t last = 0;

    std::size_t number = last;
    Range range;
};

struct Step;

struct Path {
    std::vector<Step> steps;
    Range range; ///< With any origin, and any leading `/` or `//`.
    /// What the steps start from, if not the root. After `in` it can be a sequence without steps.
    std::optional<Expression> origin;
    std::optional<Word> member;         ///< The variable before `in`.
    std::shared_ptr<const Step> filter; ///< Has the brackets that stand directly after the origin.
    bool startsAtSource = false;        ///< Whether the origin is the variable of a further source.

    /// The origin, unless that is a source.
    [[nodiscard]] const Expression* base() const { return origin && !startsAtSource ? &*origin : nullptr; }
};

/// What stands between brackets, unless it is a position.
struct Item {
    enum class Kind {
        Path,
        Not,   ///< Of its path, in the source. The kinds after it are the target's.
        Value, ///< `. = term`.
        Call,  ///< Of a template.
        Copy,
        For,
        If,
        Group, ///< Items in parentheses.
    };

    Kind kind = Kind::Path;
    Path path;
    Expression expression; ///< The term, the call, what is copied, or the condition.
    std::shared_ptr<const Loop> loop;
    std::vector<Item> items; ///< What a `for` returns, the branches of an `if`, or a group's.
    Range range;
};

struct Step {
    Axis axis = Axis::Child;
    Range axisRange; ///< Empty at the start of an item without `//`.
    bool isAttribute = false;
    Word name; ///< "*" for any element, "text()", or "(a|b)". The text has no @, but the range does.
    std::vector<Word> alternatives;
    std::optional<Range> optionalMark;
    std::optional<Word> alias;
    std::optional<Expression> identity; ///< The term of `as new f(…)`.
    std::optional<Range> brackets;
    std::vector<Item> items;
    std::vector<Position> positions;
    std::optional<ValueTest> value;
    Range range; ///< From the name to the end of the value.

    [[nodiscard]] bool isText() const { return name.text == "text()"; }
};

/// `from …` or `to …`. The range starts at the keyword.
struct PatternClause {
    std::vector<Path> paths;
    Range range;
    bool isDistinct = false;
};

struct LetClause {
    Word variable;
    Expression value;
    Range range;
};

struct WhereClause {
    Expression condition;
    Range range;
};

/// `group by …` or `group starting with …`, with the clauses that follow it.
struct GroupClause {
    struct Key {
        Word variable;
        std::optional<Expression> value;
    };

    std::vector<Key> keys;
    std::optional<Expression> start;
    Range range;
    std::vector<LetClause> lets;
    std::vector<WhereClause> wheres;
};

struct SortKey {
    Expression value;
    bool isDescending = false;
};

/// A `from` or a `for`, with its clauses.
struct Loop {
    PatternClause from;
    std::vector<LetClause> lets; ///< These and the wheres stand before any `group`.
    std::vector<WhereClause> wheres;
    std::vector<GroupClause> groups;
    std::vector<SortKey> order;
    Range orderRange;
};

struct RuleStatement : Loop {
    Word name;
    PatternClause to;
    std::vector<WhereClause> targetWheres;
    Range range;
};

/// One item of a `build` query's forest.
struct BuildItem {
    enum class Kind { Element, Attribute, Group, For };

    Kind kind = Kind::Element;
    Word name;
    std::optional<Expression> value;
    PatternClause from; ///< Of a `for`. Its range starts at that keyword.
    std::vector<WhereClause> wheres;
    std::vector<BuildItem> children; ///< Of a `for`: the one item that it returns.
    Range range;
};

/// A `select`, or with a `tree` a `build`, which has no other clause.
struct QueryStatement {
    Word name;
    std::vector<Word> selected;
    PatternClause from;
    std::vector<WhereClause> wheres;
    Range range;
    std::optional<BuildItem> tree;
    bool isOnSource = false;
};

/// `sql name on source { … }`, or `on solution`. The body is one token, which the query layer reads.
struct SqlStatement {
    Word name;
    bool isOnSolution = false;
    Word body;
    Range range;
};

/// `source`, `target` or `document`. Only samples, from which a schema is inferred, come several at a time.
struct FileStatement {
    std::vector<Word> files;
    std::optional<Word> root;
    Range range;
    std::optional<Word> location; ///< Of a target.
    // These settle how a file of rows is read and written.
    std::optional<Word> separator;
    std::optional<Word> encoding;
    std::optional<Word> header;
    std::optional<Word> sheet;
    // Of a further source.
    std::optional<Word> variable;
    std::optional<Word> document;
};

struct NamespaceStatement {
    Word prefix;
    Word uri;
    Range range;
};

/// `namespace alias "written" as "meant"`
struct AliasStatement {
    Word written;
    Word meant;
    Range range;
};

/// `key PATH (fields)` or `dependency PATH = function(fields)`. The field `.` is a path without steps.
struct ConstraintStatement {
    Path path;
    Word function;
    std::vector<Path> fields;
    Range range;
};

/// `allow KIND [PATH]`.
struct AllowStatement {
    Word kind;
    std::optional<Path> path;
    Range range;
};

/// `param $name [= "value"]`, as a statement or in a test.
struct ParamStatement {
    Word name;
    std::optional<Word> value;
    Range range;
};

struct LookupStatement {
    Word name;
    std::vector<std::pair<Word, Word>> entries;
    std::optional<Word> fallback;
    Range range;
};

struct FunctionStatement {
    Word name;
    std::vector<Word> parameters;
    Expression body;
    Range range;
};

struct TemplateStatement {
    Word name;
    std::vector<Word> parameters;
    std::vector<Item> items;
    Range range;
};

/// `instead of PATTERN [let…] [where…] { ITEMS }`.
struct InsteadStatement : Loop {
    std::vector<Item> items;
    Range range;
};

struct TestStatement {
    Word name;
    Word input;
    Word expected;
    std::vector<ParamStatement> parameters;
    Range range;
};

struct SyntaxTree {
    std::string file;
    std::string text;
    std::vector<Token> tokens;
    std::vector<std::size_t> lineStarts;

    // A statement with a syntax error is absent.
    std::optional<FileStatement> source;
    std::optional<FileStatement> target;
    std::optional<FileStatement> document;
    std::vector<FileStatement> furtherSources;
    std::vector<NamespaceStatement> namespaces;
    std::vector<AliasStatement> aliases;
    std::vector<ConstraintStatement> keys;
    std::vector<ConstraintStatement> dependencies;
    std::vector<AllowStatement> allowances;
    std::vector<ParamStatement> parameters;
    std::vector<LookupStatement> lookups;
    std::vector<FunctionStatement> functions;
    std::vector<TemplateStatement> templates;
    std::vector<InsteadStatement> exceptions;
    std::vector<TestStatement> tests;
    std::vector<RuleStatement> rules;
    std::vector<QueryStatement> queries;
    std::vector<SqlStatement> sqlQueries;
    Diagnostics errors;

    [[nodiscard]] Span span(Range range) const;
    [[nodiscard]] std::string_view slice(Range range) const;
    /// The tokens that begin in the range.
    [[nodiscard]] std::span<const Token> tokensIn(Range range) const;
};

} // namespace espalier::language
