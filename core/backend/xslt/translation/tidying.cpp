#include "backend/xslt/translation/tidying.h"

#include "backend/xslt/translation/sheet.h"
#include "backend/xslt/translation/translator.h"
#include "backend/xslt/tree/rewriting.h"

#include <algorithm>

namespace espalier::backend::xslt {
namespace {

bool isMapping(const Expr& expression)
{
    return expression.kind == Expr::Kind::Infix && expression.text == "!";
}

/// A step of an axis, with any predicates.
bool isAxisStep(const Expr& expression)
{
    return expression.kind == Expr::Kind::Filter ? isAxisStep(expression.operands.front())
                                                 : expression.kind == Expr::Kind::Symbol && !isFocus(expression);
}

bool givesNodes(const Expr& expression)
{
    return isAxisStep(expression.kind == Expr::Kind::Path ? expression.operands.back() : expression);
}

bool leavesSubtree(const Expr& path)
{
    return anyPart(path, [](const Expr& part) {
        return part.kind == Expr::Kind::Symbol && (part.text == ".." || part.text.find("::") != std::string::npos);
    });
}

/// Whether the items are nodes, which become strings wherever one is wanted.
bool isStringOfNodes(const Expr& value)
{
    return isMapping(value) && value.operands.size() == 2 && givesNodes(value.operands.front());
}

class Tidier {
    using Clause = xquery::Clause;

public:
    Tidier(const xquery::Module& module, std::string source) : m_source(std::move(source))
    {
        for (const xquery::Variable& each : module.variables)
            m_globals.insert(each.name);
        for (const xquery::Function& function : module.functions) {
            for (std::size_t i = 0; i < function.parameters.size(); ++i) {
                if (function.parameters[i].type.starts_with("xs:string"))
                    m_textParameters.emplace(function.name, i);
            }
        }
    }

    void tidy(Expr& body)
    {
        std::set<std::string> taken = m_globals;
        for (std::string& each : freeVariablesOf(body))
            taken.insert(std::move(each));
        unshadow(body, taken);
        findSingles(body);
        rewrite(body, [this](Expr& part) {
            if (part.kind == Expr::Kind::Flwor)
                tidyClauses(part);
            tidyOperands(part);
        });
    }

private:
    void findSingles(const Expr& body)
    {
        std::set<std::string> others;
        m_singles = {m_source};
        anyPart(body, [&](const Expr& part) {
            const bool groups = std::ranges::count(part.clauses, Clause::Kind::GroupBy, &Clause::kind) > 0;
            for (const Clause& clause : part.clauses) {
                const Expr* value = clause.values.empty() ? nullptr : clause.values.data();
                const bool isRoot = value && value->text == "/" && value->operands.size() == 2 &&
                                    same(value->operands.front(), xquery::variable(m_source));
                for (const std::string& name : namesBoundBy(clause))
                    (!groups && (clause.kind == Clause::Kind::For || isRoot) ? m_singles : others).insert(name);
            }
            return false;
        });
        std::erase_if(m_singles, [&](const std::string& name) { return others.contains(name); });
    }

    [[nodiscard]] bool isSingle(const Expr& value) const
    {
        return value.kind == Expr::Kind::Variable && m_singles.contains(value.text);
    }

    /// Whether it gives nodes in document order, of which none holds another.
    [[nodiscard]] bool isFlat(const Expr& nodes) const
    {
        return isSingle(nodes) ||
               (nodes.kind == Expr::Kind::Path && nodes.text == "/" && isFlat(nodes.operands.front()) &&
                isAxisStep(nodes.operands.back()) && !leavesSubtree(nodes.operands.back()));
    }

    /// Whether it takes a node for its string there.
    [[nodiscard]] bool readsText(const Expr& reader, std::size_t operand) const
    {
        static const std::set<std::string_view> functions{
            "concat",    "upper-case",       "lower-case",      "normalize-space", "string-length",
            "matches",   "replace",          "contains",        "starts-with",     "ends-with",
            "translate", "substring-before", "substring-after", "tokenize"};
        if (reader.kind != Expr::Kind::Call)
            return writesText(reader);
        return functions.contains(reader.text) || (reader.text == "substring" && operand == 0) ||
               m_textParameters.contains({reader.text, operand});
    }

    static bool writesText(const Expr& maker)
    {
        return maker.kind == Expr::Kind::Attribute || (maker.kind == Expr::Kind::Constructor && maker.text == "text");
    }

    [[nodiscard]] bool isOnlyReadAsText(const std::string& name, const Expr& scope) const
    {
        std::size_t asText = 0;
        anyPart(scope, [&](const Expr& part) {
            for (std::size_t i = 0; i < part.operands.size(); ++i)
                asText += same(part.operands[i], xquery::variable(name)) && readsText(part, i) ? 1 : 0;
            return false;
        });
        return asText == usesOf(name, scope).all;
    }

    void tidyOperands(Expr& part) const
    {
        const bool counts = calls(part, "exists") || calls(part, "empty") || calls(part, "count");
        const bool isLogical =
            calls(part, "not") || (part.kind == Expr::Kind::Infix && (part.text == "and" || part.text == "or"));
        for (std::size_t i = 0; i < part.operands.size(); ++i) {
            Expr& operand = part.operands[i];
            if (writesText(part) || (isMapping(operand) && counts) || (isStringOfNodes(operand) && readsText(part, i)))
                operand = withoutString(std::move(operand));
            if (const bool isConstant = isMapping(operand) && operand.operands.back().kind == Expr::Kind::String;
                counts && isConstant) {
                operand.operands.pop_back();
                operand = xquery::infix("!", std::move(operand.operands));
            }
            if (calls(operand, "head") && (calls(part, "exists") || calls(part, "empty")))
                operand = Expr(std::move(operand.operands.front()));
            const bool isTest = isLogical || (part.kind == Expr::Kind::Conditional && i == 0) ||
                                (part.kind == Expr::Kind::Filter && i == 1);
            if (isTest && calls(operand, "exists") && givesNodes(operand.operands.front()))
                operand = Expr(std::move(operand.operands.front()));
        }
        if (calls(part, "local:in-document-order"))
            part = std::move(part.operands.front()) / xquery::contextItem();
        if (calls(part, "head") && isStringOfNodes(part.operands.front())) {
            if (Expr nodes = withoutString(part.operands.front()); !isMapping(nodes))
                part = xquery::mapped(xquery::call("head", {std::move(nodes)}), xquery::call("string"));
        }
        // A further step puts the nodes in document order too.
        if (Expr* from = part.operands.data(); part.kind == Expr::Kind::Path && givesNodes(part) &&
                                               from->kind == Expr::Kind::Path && isFocus(from->operands.back()))
            *from = Expr(std::move(from->operands.front()));
    }

    /// The expression with the context item in place of the variable, if that means the same.
    static std::optional<Expr> atFocus(const std::string& name, Expr expression)
    {
        if (!isXPath(expression) || usesFocus(expression) || usesOf(name, expression).underOtherFocus > 0 ||
            anyPart(expression, isExpansion))
            return std::nullopt;
        substitute(expression, name, xquery::contextItem());
        return expression;
    }

    [[nodiscard]] Expr chained(Expr items, Expr each) const
    {
        if (isFocus(each))
            return items;
        if (isMapping(each)) {
            each.operands.front() = chained(std::move(items), std::move(each.operands.front()));
            return each;
        }
        Expr* first = &each;
        while (first->kind == Expr::Kind::Path)
            first = first->operands.data();
        if (!isAxisStep(*first) || !isFlat(items) || leavesSubtree(each))
            return xquery::mapped(std::move(items), std::move(each));
        *first = std::move(items) / Expr(std::move(*first));
        return each;
    }

    static Expr filtered(Expr items, Expr condition)
    {
        Expr& last = items.kind == Expr::Kind::Path && givesNodes(items) ? items.operands.back() : items;
        if (calls(condition, "exists") && givesNodes(condition.operands.front()))
            last = last[std::move(condition.operands.front())];
        else
            last = last[asPredicate(std::move(condition))];
        return items;
    }

    /// What comes after a clause.
    struct Rest {
        xquery::Clauses clauses;
        Expr result;

        [[nodiscard]] Expr whole() const { return withClauses(clauses, result); }
    };

    /// Puts the value of a variable in its place, if that costs nothing.
    bool inlines(const Clause& clause, Rest& rest) const
    {
        const Expr& value = clause.values.front();
        const Uses uses = usesOf(clause.names.front(), rest.whole());
        const Expr& plain = calls(value, "string") && !value.operands.empty() ? value.operands.front() : value;
        const bool isReadOnce = uses.all == 1 && uses.underOtherFocus + uses.underBinding == 0 && isXPath(value);
        if (uses.all > 0 && plain.kind != Expr::Kind::Variable && !isReadOnce)
            return false;
        const auto putInto = [&](Expr& reader) {
            substitute(reader, clause.names.front(), value);
            rewrite(reader, [this](Expr& part) { tidyOperands(part); });
        };
        for (Clause& each : rest.clauses)
            std::ranges::for_each(each.values, putInto);
        putInto(rest.result);
        return true;
    }

    /// Makes a `for` the start of the path that comes after it, if there is one. Conditions become its predicates.
    bool absorbs(Clause& loop, Rest& rest) const
    {
        const std::string& name = loop.names.front();
        Expr& items = loop.values.front();
        const bool isOfFirst = isMapping(items) && calls(items.operands.front(), "head") &&
                               items.operands.size() == 2 && givesNodes(items.operands.front().operands.front());
        if ((isStringOfNodes(items) || isOfFirst) && isOnlyReadAsText(name, rest.whole()))
            items = withoutString(std::move(items));
        while (!rest.clauses.empty() && rest.clauses.front().kind == Clause::Kind::Where) {
            std::optional<Expr> condition = atFocus(name, rest.clauses.front().values.front());
            if (!condition)
                return false;
            items = filtered(std::move(items), std::move(*condition));
            rest.clauses.erase(rest.clauses.begin());
        }
        if (!rest.clauses.empty() &&
            (rest.clauses.front().kind != Clause::Kind::For || hasPosition(rest.clauses.front())))
            return false;
        Expr& next = rest.clauses.empty() ? rest.result : rest.clauses.front().values.front();
        std::optional<Expr> each =
            usesOf(name, next).all == usesOf(name, rest.whole()).all ? atFocus(name, next) : std::nullopt;
        if (each)
            next = chained(std::move(items), std::move(*each));
        return each.has_value();
    }

    /// From the last clause to the first.
    void tidyClauses(Expr& whole) const
    {
        xquery::Clauses clauses = std::move(whole.clauses);
        Rest rest{{}, std::move(whole.operands.front())};
        if (rest.result.kind == Expr::Kind::Flwor && std::ranges::none_of(rest.result.clauses, takesAllRows))
            rest = {std::move(rest.result.clauses), Expr(std::move(rest.result.operands.front()))};
        for (auto clause = clauses.rbegin(); clause != clauses.rend(); ++clause) {
            const bool binds =
                clause->kind == Clause::Kind::Let || (clause->kind == Clause::Kind::For && !hasPosition(*clause));
            const bool mayGo = binds && std::ranges::count(rest.clauses, Clause::Kind::GroupBy, &Clause::kind) == 0;
            const bool isName = mayGo && (clause->kind == Clause::Kind::Let || isSingle(clause->values.front()));
            if (!mayGo || !(isName ? inlines(*clause, rest) : absorbs(*clause, rest)))
                rest.clauses.insert(rest.clauses.begin(), std::move(*clause));
        }
        whole = xquery::flwor(std::move(rest.clauses), std::move(rest.result));
    }

    std::string m_source;
    std::set<std::string> m_globals;
    std::set<std::pair<std::string, std::size_t>> m_textParameters;
    std::set<std::string> m_singles; ///< The variables that have one item.
};

} // namespace

Expr withoutString(Expr value)
{
    if (calls(value, "string"))
        return value.operands.empty() ? xquery::contextItem() : std::move(value.operands.front());
    if (isMapping(value) && calls(value.operands.back(), "string") && isFocus(withoutString(value.operands.back()))) {
        value.operands.pop_back();
        return xquery::infix("!", std::move(value.operands));
    }
    return value;
}

void tidy(xquery::Module& module, const std::string& source)
{
    Tidier tidier(module, source);
    forBodies(module, [&](Expr& body) { tidier.tidy(body); });
}

} // namespace espalier::backend::xslt
