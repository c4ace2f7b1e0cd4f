#pragma once

#include "backend/xquery/script/script.h"

namespace espalier::backend::xq {

/// What simple types say about values, in XQuery. The script gets a function for each type that is asked about.
class Types {
public:
    explicit Types(Script& script);

    /// Whether the type takes the string.
    xquery::Expr accepts(const schema::SimpleTypePtr& type, xquery::Expr value);
    /// The one spelling of a string's value, as keys compare it. One that the type rejects stays as it is.
    xquery::Expr canonical(const schema::SimpleTypePtr& type, xquery::Expr value);

private:
    xquery::Exprs conditionsOf(const schema::SimpleTypePtr& type, const xquery::Expr& value);
    xquery::Expr spellingOf(const schema::SimpleType& type, const xquery::Expr& value);

    Script& m_script;
    std::map<schema::SimpleTypePtr, std::string> m_tests;
    std::map<schema::SimpleTypePtr, std::string> m_spellings;
    std::map<std::string, std::string> m_testsByText;
};

} // namespace espalier::backend::xq
