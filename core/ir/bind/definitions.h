#pragma once

#include "ir/bind/problems.h"
#include "ir/program.h"

namespace espalier::ir {

/// A project's lookups, functions and templates, by name. One that calls itself is reported and left without a body.
class Definitions {
public:
    explicit Definitions(Problems& problems);

    /// Each gives null if there is none of this name.
    [[nodiscard]] const Expr::Lookup* findLookup(const std::string& name) const;
    [[nodiscard]] const language::FunctionStatement* findFunction(const std::string& name) const;
    [[nodiscard]] const language::TemplateStatement* findTemplate(const std::string& name) const;
    [[nodiscard]] bool callsItself(const std::string& name) const { return m_recursive.contains(name); }
    /// What an expression can call.
    [[nodiscard]] std::vector<std::string> functionNames() const;
    [[nodiscard]] std::vector<std::string> templateNames() const;

    /// Whether a call has an argument for each parameter. If not, that is reported.
    bool checkCall(const language::Expression& call, const std::vector<language::Word>& parameters) const;

private:
    void claim(const language::Word& name, const std::vector<language::Word>& parameters, language::Range range);
    void addLookup(const language::LookupStatement& statement);
    void findRecursion();

    Problems& m_problems;
    const language::SyntaxTree& m_tree;
    std::map<std::string, language::Range> m_ranges; ///< From after the name to the end.
    std::map<std::string, Expr::Lookup> m_lookups;
    std::set<std::string> m_recursive;
};

} // namespace espalier::ir
