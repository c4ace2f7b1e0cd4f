#pragma once

#include "backend/xslt/tree/stylesheet.h"

#include <functional>
#include <map>

namespace espalier::backend::xslt {

inline constexpr std::string_view xsltNamespace = "http://www.w3.org/1999/XSL/Transform";

/// What a stylesheet has beyond the module that it is translated from.
struct Sheet {
    /// What makes a function of the module a template rule.
    struct Rule {
        std::string match;
        std::string mode;
        std::string priority;
    };
    /// A template or a function of the project, with a name for each argument of a call.
    struct Callee {
        std::string name;
        bool isTemplate = false;
        std::vector<std::string> parameters;

        bool operator==(const Callee&) const = default;
    };

    std::string comment;
    std::string start = "/"; ///< The pattern for the document.
    std::string source;      ///< The variable that has it.
    bool sourceIsContext = false;
    bool mayLookLikeHtml = true;
    bool describesHelpers = true; ///< Whether they keep their comments.
    std::string defaultNamespace;
    std::vector<std::string> resultPrefixes;  ///< Those that the result's root declares.
    std::map<std::string, Rule> rules;        ///< By function.
    std::map<std::string, std::string> modes; ///< Each with what it does where no rule matches.
    std::vector<Callee> callees;

    /// The function that marks a call of the callee which has been written out. It takes the body, then the arguments.
    std::string expansionOf(Callee callee);
    [[nodiscard]] const Callee& calleeOf(const Expr& expansion) const;
};

bool isExpansion(const Expr& expression);
/// The values of its variables, the bodies of its functions, and its own.
void forBodies(xquery::Module& module, const std::function<void(Expr&)>& visit);

} // namespace espalier::backend::xslt
