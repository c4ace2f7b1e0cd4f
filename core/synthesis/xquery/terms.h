#pragma once

#include "synthesis/xquery/script.h"

namespace espalier::synthesis::xq {

/// Translates the expressions of a rule, given the variables that are bound at some point of a FLWOR.
/// A variable that is not bound is missing.
class Terms {
public:
    struct Binding {
        enum class Form { Value, Number, Node };

        std::string name;
        Form form = Form::Value;
        bool mayBeMissing = false;
    };

    /// The variables of the rule keep their names where they can.
    Terms(const language::Rule& rule, const Script& script);

    /// A constant, a null or nothing; for a node variable, its node.
    [[nodiscard]] xquery::Expr value(const language::Expression& expression) const;
    /// An xs:decimal or nothing.
    [[nodiscard]] xquery::Expr number(const language::Expression& expression) const;
    /// To be taken as true or false.
    [[nodiscard]] xquery::Expr condition(const language::Expression& expression) const;

    [[nodiscard]] bool isNumber(const language::Expression& expression) const;
    [[nodiscard]] bool mayBeMissing(const language::Expression& expression) const;
    /// Whether its variables are bound, or are lets that could be.
    [[nodiscard]] bool isKnown(const language::Expression& expression) const;

    /// Returns the variable's name in XQuery, which the caller must give a value.
    std::string bind(const std::string& variable, Binding::Form form, bool mayBeMissing);
    /// Binds the lets that the expression needs, with clauses that it appends.
    void bindLets(const language::Expression& expression, xquery::Clauses& clauses);
    void forgetLets();
    [[nodiscard]] const std::map<std::string, Binding>& bindings() const { return m_bindings; }

    /// Copies share their names.
    [[nodiscard]] Names& names() const { return *m_names; }
    [[nodiscard]] std::string take(std::string_view wish) const { return m_names->take(wish); }

private:
    [[nodiscard]] const language::Let* findLet(const std::string& variable) const;
    [[nodiscard]] bool isNode(const language::Expression& expression) const;
    [[nodiscard]] xquery::Expr passedOn(const language::Expression& choice, bool asNumber) const;
    [[nodiscard]] xquery::Expr applied(const language::Expression& function) const;
    [[nodiscard]] xquery::Expr arithmetic(const language::Expression& operation) const;
    [[nodiscard]] xquery::Expr comparison(const language::Expression& operation) const;

    std::span<const language::Let> m_lets;
    std::shared_ptr<Names> m_names;
    std::map<std::string, std::string> m_spellings;
    std::map<std::string, Binding> m_bindings;
};

language::Expression variableTerm(std::string name);

} // namespace espalier::synthesis::xq
