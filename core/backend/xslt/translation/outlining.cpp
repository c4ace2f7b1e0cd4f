#include "backend/xslt/translation/outlining.h"

#include "backend/xslt/translation/tidying.h"
#include "backend/xslt/translation/translator.h"
#include "backend/xslt/tree/rewriting.h"
#include "xquery/printer.h"

#include <algorithm>

namespace espalier::backend::xslt {
namespace {

std::size_t sizeOf(const Expr& expression)
{
    std::size_t size = 0;
    anyPart(expression, [&](const Expr&) { return ++size == 0; });
    return size;
}

/// Puts a variable wherever the body has the argument, and says whether it does anywhere.
bool abstract(Expr& body, const Expr& argument, const std::string& name)
{
    const std::vector<std::string> inputs = freeVariablesOf(argument);
    bool isUsed = false;
    walk(body, [&](Expr& part, const Surroundings& around) {
        const bool isIt = same(part, argument) && std::ranges::find_first_of(inputs, around.bound) == inputs.end();
        if (isIt)
            part = xquery::variable(name);
        isUsed = isUsed || isIt;
        return isIt;
    });
    return isUsed;
}

class Outliner {
public:
    Outliner(const xquery::Module& module, const Sheet& sheet) : m_sheet(sheet)
    {
        for (const xquery::Variable& each : module.variables)
            m_globals.insert(each.name);
        for (const xquery::Function& each : module.functions)
            m_names.insert(each.name);
    }

    Expr callFor(Expr expansion)
    {
        const Sheet::Callee& callee = m_sheet.calleeOf(expansion);
        Expr body = std::move(expansion.operands.front());
        std::vector<Argument> arguments;
        for (std::size_t i = 0; i < callee.parameters.size(); ++i)
            arguments.push_back({callee.parameters[i], withoutString(std::move(expansion.operands[i + 1])), i});
        // One argument may be a part of another.
        std::ranges::stable_sort(arguments, std::greater(), [](const Argument& each) { return sizeOf(each.value); });
        std::erase_if(arguments, [&](const Argument& each) { return !abstract(body, each.value, each.placeholder()); });
        std::ranges::sort(arguments, {}, &Argument::number);
        for (const std::string& name : freeVariablesOf(body)) {
            if (m_globals.contains(name) || name.starts_with('#'))
                continue;
            arguments.push_back({name.substr(0, name.find_last_not_of("0123456789") + 1), xquery::variable(name),
                                 callee.parameters.size() + arguments.size()});
            substitute(body, name, xquery::variable(arguments.back().placeholder()));
        }

        xquery::Function function{.comment = (callee.isTemplate ? "Template " : "Function ") + callee.name};
        std::set<std::string> taken = m_globals;
        Exprs values;
        for (Argument& each : arguments) {
            function.parameters.push_back({freeName(each.wish, taken)});
            values.push_back(std::move(each.value));
        }
        unshadow(body, taken, true);
        for (std::size_t i = 0; i < arguments.size(); ++i)
            substitute(body, arguments[i].placeholder(), xquery::variable(function.parameters[i].name));
        function.body = std::move(body);
        return xquery::call(define(std::move(function), callee), std::move(values));
    }

    std::vector<xquery::Function> functions() && { return std::move(m_functions); }

private:
    struct Argument {
        std::string wish;
        Expr value;
        std::size_t number = 0;

        [[nodiscard]] std::string placeholder() const { return '#' + std::to_string(number); }
    };

    static std::string freeName(const std::string& wish, std::set<std::string>& taken)
    {
        std::string name = wish;
        for (int number = 2; !taken.insert(name).second; ++number)
            name = wish + '-' + std::to_string(number);
        return name;
    }

    std::string define(xquery::Function function, const Sheet::Callee& callee)
    {
        const std::string wish =
            (callee.isTemplate ? std::string(templatePrefix) : std::string(projectPrefix) + ':') + callee.name;
        std::string text = wish;
        for (const xquery::Parameter& each : function.parameters)
            text += ' ' + each.name;
        std::string& name = m_byText[text + '\n' + xquery::print(function.body)];
        if (name.empty()) {
            name = function.name = freeName(wish, m_names);
            m_functions.push_back(std::move(function));
        }
        return name;
    }

    const Sheet& m_sheet;
    std::set<std::string> m_globals;
    std::set<std::string> m_names;
    std::map<std::string, std::string> m_byText;
    std::vector<xquery::Function> m_functions;
};

} // namespace

void outline(xquery::Module& module, const Sheet& sheet)
{
    Outliner outliner(module, sheet);
    forBodies(module, [&](Expr& body) {
        rewrite(body, [&](Expr& part) {
            if (isExpansion(part))
                part = outliner.callFor(std::move(part));
        });
    });
    std::ranges::move(std::move(outliner).functions(), std::back_inserter(module.functions));
}

} // namespace espalier::backend::xslt
