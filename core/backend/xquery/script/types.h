#pragma once

#include "backend/xquery/script/script.h"

namespace espalier::backend::xq {

/// What simple types say about values, in XQuery. The script gets a function for each type that is asked about.
class Types {
public:
    explicit Types(Script& script);

    /// Whether the type takes the string.
    xquery::Expr accepts(const schema::SimpleTypePtr& type, xquery::Expr value);
    /// The string if the type takes it, and else an error that names the place. It may be missing.
    xquery::Expr checked(const schema::SimpleTypePtr& type, xquery::Expr value, const std::string& place);
    /// The one spelling of a string's value, as keys compare it. One that the type rejects stays as it is.
    xquery::Expr canonical(const schema::SimpleTypePtr& type, xquery::Expr value);

private:
    /// The clauses before the condition under which the type takes `$text`.
    std::pair<xquery::Clauses, xquery::Expr> testOf(const schema::SimpleTypePtr& type);
    xquery::Exprs conditionsOf(const schema::SimpleTypePtr& type, const xquery::Expr& value);
    xquery::Expr spellingOf(const schema::SimpleType& type, const xquery::Expr& value);

    Script& m_script;
    std::map<schema::SimpleTypePtr, std::string> m_tests;
    std::map<schema::SimpleTypePtr, std::string> m_spellings;
    std::map<std::string, std::string> m_checksByText;
    std::map<std::string, std::string> m_testsByText;
};

} // namespace espalier::backend::xq
