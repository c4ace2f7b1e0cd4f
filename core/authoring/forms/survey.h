#pragma once

#include "authoring/forms/variables.h"

#include <deque>
#include <map>

namespace espalier::authoring {

/// A place in the text that makes a part of the target. One in a template is there once for each call.
struct Site {
    enum class Kind {
        Step,
        OwnValue, ///< `. = term`
        Call,     ///< Of a template.
        Loop,     ///< A `from`, a `for` or an `instead of`.
        Branch,   ///< The `then` or the `else` of an `if`.
    };

    Kind kind = Kind::Step;
    const Site* parent = nullptr;
    std::string rule;               ///< Empty in an `instead of`.
    std::optional<NodePath> target; ///< The step's node, or the node that the item is in. Unknown in an `instead of`.
    bool repeats = false;           ///< Whether the step's node does.
    std::shared_ptr<const Variables> variables; ///< Those that it sees. A loop sees its own, before any `group`.

    const language::Item* item = nullptr; ///< Null for a rule's own loop, and for a step outside brackets.
    const language::Loop* loop = nullptr;
    std::size_t firstOwnVariable = 0; ///< Of a loop.
    const language::Path* path = nullptr;
    std::size_t index = 0; ///< Of the step in its path, or of the branch.

    [[nodiscard]] const language::Step& step() const { return path->steps[index]; }
    /// The term that gives the target its value. Null if there is none.
    [[nodiscard]] const language::Expression* value() const;
    /// The nearest site of this kind above it. Null if there is none.
    [[nodiscard]] const Site* enclosing(Kind wanted) const;
    [[nodiscard]] bool isInside(const Site& outer) const;
};

/// From the keyword to the end of the last clause.
Range headOf(const language::Loop& loop);
inline bool holds(Range range, std::size_t offset)
{
    return range.begin <= offset && offset < range.end;
}

/// All sites of a text. It reads only the syntax and the two schemas, so it also takes a text that is not checked yet.
class Survey {
public:
    /// The project gives the schemas, and both must be loaded.
    Survey(const CheckedProject& project, std::string text);
    /// Of a changed text.
    Survey(const Survey& earlier, std::string text);
    Survey(const Survey&) = delete;
    Survey& operator=(const Survey&) = delete;

    [[nodiscard]] const CheckedProject& project() const { return m_project; }
    [[nodiscard]] const language::SyntaxTree& syntax() const { return m_syntax; }
    [[nodiscard]] const Resolver& resolver(Side side) const;
    [[nodiscard]] const Outline& outline(Side side) const { return *resolver(side).outline(); }
    /// In the order of the text, each before those inside it.
    [[nodiscard]] const std::deque<Site>& sites() const { return m_sites; }
    [[nodiscard]] std::size_t indexOf(const Site& site) const;

    [[nodiscard]] const language::TemplateStatement* findTemplate(std::string_view name) const;
    /// The rule, template or `instead of` in which the offset lies.
    [[nodiscard]] Range statementAt(std::size_t offset) const;
    [[nodiscard]] std::size_t countUses(std::string_view variable, Range range) const;
    /// Whether a parameter has this name, or a variable of the statement at the offset.
    [[nodiscard]] bool isVariable(const std::string& name, std::size_t offset) const;
    /// Whether a function, a lookup or a template has this name.
    [[nodiscard]] bool isCallable(const std::string& name) const;

    /// The steps from a node down to another, each after a "/".
    [[nodiscard]] std::string spell(Side side, const NodePath& from, const NodePath& path) const;
    /// The namespaces of the prefixes that spell() has used.
    [[nodiscard]] const std::map<std::string, std::string>& prefixes() const { return m_schemas->prefixes; }

private:
    /// Surveys of one project share what has been unfolded.
    struct Schemas {
        Resolver source;
        Resolver target;
        std::map<std::string, std::string> prefixes;
    };

    void visitAll();
    /// Returns a site to stand for the inside of the loop.
    Site enter(const language::Loop& loop, Site at);
    void visit(const language::Path& path, Site at);
    void visit(const language::Item& item, Site at);
    void visitCall(const language::Item& call, Site at);
    /// Keeps the site, and returns what is the same for all inside it.
    Site keep(const Site& site);

    CheckedProject m_project;
    language::SyntaxTree m_syntax;
    std::shared_ptr<Schemas> m_schemas;
    std::deque<Site> m_sites;
};

} // namespace espalier::authoring
