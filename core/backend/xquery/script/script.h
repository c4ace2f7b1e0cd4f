#pragma once

#include "ir/program.h"
#include "xml/events.h"
#include "xquery/library.h"

#include <set>

/// Mappings as XQuery. There a value is an xs:string if it is a constant, an xs:QName if it is a labelled null, and
/// empty if it is missing.
///
/// Nothing here uses a function as a value, which Saxon-HE has only from version 10, or the order that `group by`
/// gives.
namespace espalier::backend::xq {

/// Hands out names that differ from each other, and from those of an enclosing scope.
class Names {
public:
    explicit Names(const Names* outer = nullptr) : m_outer(outer) {}

    /// The wish, or the nearest thing to it that XQuery takes as a name without a prefix.
    std::string take(std::string_view wish);
    [[nodiscard]] bool has(const std::string& name) const;

private:
    const Names* m_outer;
    std::set<std::string> m_taken;
};

/// A main module that is being written. It has an external variable for each parameter.
class Script {
public:
    explicit Script(const ir::Program& mapping);

    [[nodiscard]] const ir::Program& mapping() const { return m_mapping; }
    /// The variable for the document.
    [[nodiscard]] const xquery::Expr& source() const { return m_source; }
    /// Of the module's variables.
    [[nodiscard]] const Names& names() const { return m_variableNames; }

    /// The name as a path spells it. This declares its prefix.
    std::string spell(const xml::Name& name);
    /// A free name for a function, with its prefix. Wishes must start with a word that no library's function has.
    std::string nameFunction(std::string_view wish);
    void define(xquery::Function function);
    /// The variable's name is a wish. If a parameter has it, the library is told the one that it gets.
    xquery::Expr declare(xquery::Variable declared);
    /// The same with a name such as $all.wish, which is no rule's. Equal values get one variable.
    xquery::Expr share(xquery::Variable declared);
    /// Does nothing if there is a variable of just this name.
    xquery::Expr declareOnce(const xquery::Variable& declared);

    xquery::Library& library() { return m_library; }
    /// Lets any part of the module construct the target's elements. Call it before spell().
    void bindTargetPrefixes(const std::vector<xml::NamespaceBinding>& bindings);
    /// Whether a name without a prefix can be in a namespace, as it is inside the elements of such a target.
    [[nodiscard]] bool hasDefaultNamespace() const { return !m_defaultNamespace.empty(); }
    /// For a prefix that a library uses. Call it before spell().
    void bindPrefix(std::string_view prefix, std::string uri);

    void setOption(std::string name, std::string value);

    [[nodiscard]] std::string print(std::string comment, xquery::Expr body) const;

private:
    const ir::Program& m_mapping;
    xquery::Module m_module;
    Names m_variableNames;
    Names m_sharedNames;
    std::map<std::string, std::string> m_shared; ///< Their names, by their values.
    xquery::Expr m_source;
    Names m_functionNames;
    Names m_prefixes;
    std::string m_defaultNamespace;
    xquery::Library m_library;
};

/// Whether the module itself needs the prefix, for another namespace.
bool isReservedPrefix(std::string_view prefix, std::string_view uri);

/// The attributes that declare them in a direct constructor.
xquery::Exprs declarationsOf(const std::vector<xml::NamespaceBinding>& bindings);
xquery::Expr strings(const std::vector<std::string>& texts);

} // namespace espalier::backend::xq
