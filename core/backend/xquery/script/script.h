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

/// A main module that is being written. Its variable $source is the document.
class Script {
public:
    /// The name of a variable that is declared only where a rule turns out to need it, and so is kept free.
    static constexpr std::string_view declarations = "declarations";

    explicit Script(const ir::Program& mapping);

    [[nodiscard]] const ir::Program& mapping() const { return m_mapping; }
    /// Of the module's variables.
    [[nodiscard]] const Names& names() const { return m_variableNames; }

    /// The name as a path spells it. This declares its prefix.
    std::string spell(const xml::Name& name);
    /// A free name for a function, with its prefix. Wishes must start with a word that no library's function has.
    std::string nameFunction(std::string_view wish);
    void define(xquery::Function function);
    /// The variable's name is a wish. It gets one that `inner` does not hide.
    xquery::Expr declare(xquery::Variable declared, Names* inner = nullptr);
    /// Does nothing if there is a variable of just this name.
    xquery::Expr declareOnce(const xquery::Variable& declared);

    xquery::Library& library() { return m_library; }
    /// For a prefix that a library uses. Call it before spell().
    void bindPrefix(std::string_view prefix, std::string uri);

    [[nodiscard]] std::string print(std::string comment, xquery::Expr body) const;

private:
    const ir::Program& m_mapping;
    xquery::Module m_module;
    Names m_variableNames;
    Names m_functionNames;
    Names m_prefixes;
    xquery::Library m_library;
};

/// Whether the module itself needs the prefix, for another namespace.
bool isReservedPrefix(std::string_view prefix, std::string_view uri);

/// The attributes that declare them in a direct constructor.
xquery::Exprs declarationsOf(const std::vector<xml::NamespaceBinding>& bindings);
xquery::Expr strings(const std::vector<std::string>& texts);

} // namespace espalier::backend::xq
