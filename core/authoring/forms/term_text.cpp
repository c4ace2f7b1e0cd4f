#include "authoring/forms/term_text.h"

#include "authoring/draft/terms.h"
#include "base/text_tools.h"
#include "language/parser.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

std::string withoutParentheses(std::string_view expression)
{
    int depth = 0;
    for (const language::Token& token : language::tokenise(expression)) {
        if (token.kind == language::Token::Kind::Symbol)
            depth += (expression[token.range.begin] == '(' ? 1 : 0) - (expression[token.range.begin] == ')' ? 1 : 0);
        if (depth == 0 && (token.range.begin == 0 || token.range.end < expression.size()))
            return std::string(expression);
    }
    return withoutParentheses(onOneLine(expression.substr(1, expression.size() - 2)));
}

template <typename Statement>
const Statement* definitionOf(const std::vector<Statement>& statements, std::string_view name)
{
    const auto found = std::ranges::find_if(statements, [&](const Statement& each) { return each.name.text == name; });
    return found == statements.end() ? nullptr : &*found;
}

class TermReader {
public:
    explicit TermReader(const Survey& survey) : m_survey(survey), m_syntax(survey.syntax()) {}

    Term read(const language::SyntaxTree& tree, const Variables& variables, const language::Expression& expression)
    {
        const std::string spelling = withoutParentheses(tree.slice(expression.range));
        Term term = m_partsLeft-- > 0 ? readParts(tree, variables, expression) : Term();
        if (term.kind == Term::Kind::Blank)
            term = {.kind = Term::Kind::Written, .text = onOneLine(spelling)};
        term.spelling = spelling;
        return term;
    }

private:
    using Kind = language::Expression::Kind;

    /// Blank if it has none to show.
    Term readParts(const language::SyntaxTree& tree, const Variables& variables, const language::Expression& expression)
    {
        if (expression.kind == Kind::String || expression.kind == Kind::Number)
            return Term::ofText(expression.text);
        if (const std::optional<SourcePlace> place = variables.placeOf(expression); place && place->isPlain)
            return {.kind = Term::Kind::Field, .text = place->path, .isList = place->isList};
        if (expression.kind == Kind::Variable)
            return readVariable(variables, expression.text);
        if (expression.kind != Kind::Call && expression.kind != Kind::Operator)
            return {};
        if (expression.isOperator("-") && expression.operands.size() == 1 &&
            expression.operands.front().kind == Kind::Number)
            return Term::ofText('-' + expression.operands.front().text);

        Term term = Term::call(expression.text, {});
        for (const language::Expression& operand : expression.operands)
            term.operands.push_back(read(tree, variables, operand));
        if (const language::LookupStatement* lookup = definitionOf(m_syntax.lookups, term.text)) {
            term.kind = Term::Kind::Lookup;
            for (const auto& [key, value] : lookup->entries)
                term.entries.emplace_back(key.text, value.text);
            if (lookup->fallback)
                term.fallback = lookup->fallback->text;
        } else if (const language::FunctionStatement* function = definitionOf(m_syntax.functions, term.text)) {
            term.kind = Term::Kind::Function;
            for (const language::Word& parameter : function->parameters)
                term.parameters.push_back(parameter.text);
            term.operands.push_back(read(m_syntax, Variables(m_survey.resolver(Side::Source)), function->body));
        }
        return term;
    }

    Term readVariable(const Variables& variables, const std::string& name)
    {
        if (const Binding* binding = variables.find(name)) {
            // Written out in an inner loop, a position would count that loop.
            const bool canMove = binding->definition &&
                                 m_syntax.slice(binding->definition->range).find("position") == std::string_view::npos;
            return canMove ? read(m_syntax, variables, *binding->definition) : Term();
        }
        const language::ParamStatement* parameter = definitionOf(m_syntax.parameters, name);
        if (!parameter)
            return {};
        return {.kind = Term::Kind::Parameter,
                .text = name,
                .fallback = parameter->value ? std::optional(parameter->value->text) : std::nullopt};
    }

    const Survey& m_survey;
    const language::SyntaxTree& m_syntax;
    int m_partsLeft = 150; ///< Lets and functions that use each other can unfold exponentially.
};

enum class Binds { Loosest, Or, And, Not, Comparison, Sum, Product, Sign, Tightest };

Binds bindingOf(const Term& term)
{
    static const std::map<std::string_view, Binds> operators{
        {"or", Binds::Or},         {"and", Binds::And},      {"not", Binds::Not},      {"=", Binds::Comparison},
        {"!=", Binds::Comparison}, {"<", Binds::Comparison}, {">", Binds::Comparison}, {"<=", Binds::Comparison},
        {">=", Binds::Comparison}, {"+", Binds::Sum},        {"-", Binds::Sum},        {"*", Binds::Product},
        {"div", Binds::Product},   {"mod", Binds::Product}};
    if (isOneToken(term.spelling, language::Token::Kind::Variable))
        return Binds::Tightest;
    if (term.kind == Term::Kind::Written) {
        const language::Expression::Kind kind = parsedExpression(term.text).kind;
        const bool isOpen = kind == language::Expression::Kind::For || kind == language::Expression::Kind::Operator;
        return isOpen ? Binds::Loosest : Binds::Tightest;
    }
    const auto known = term.kind == Term::Kind::Call ? operators.find(term.text) : operators.end();
    if (known == operators.end())
        return Binds::Tightest;
    return term.calls("-") && term.operands.size() == 1 ? Binds::Sign : known->second;
}

class TermPrinter {
public:
    TermPrinter(const Survey& survey, const Variables& variables) : m_survey(survey), m_variables(variables) {}

    [[nodiscard]] std::string print(const Term& term, bool mayBeList = false) const
    {
        if (!term.spelling.empty())
            return term.spelling;
        switch (term.kind) {
        case Term::Kind::Blank: refuse(text("choose a field or type a value for each empty place"));
        case Term::Kind::Text: return stringOf(term.text);
        case Term::Kind::Field:
            return mayBeList || !m_variables.isList(term.text) ? pathTo(term.text) : "first(" + pathTo(term.text) + ')';
        case Term::Kind::Written: return term.text;
        case Term::Kind::Parameter: return '$' + term.text;
        default: return bindingOf(term) == Binds::Tightest ? printCall(term) : printOperator(term);
        }
    }

    [[nodiscard]] std::string printWithin(const Term& term, Binds outer) const
    {
        return bindingOf(term) < outer ? '(' + print(term) + ')' : print(term);
    }

private:
    [[nodiscard]] std::string pathTo(const NodePath& field) const
    {
        const Binding* anchor = m_variables.anchorOf(field);
        return anchor ? '$' + anchor->name + m_survey.spell(Side::Source, *anchor->path, field)
                      : m_survey.spell(Side::Source, {}, field);
    }

    /// A text that spells a number is one wherever a number is expected.
    [[nodiscard]] static bool isNumber(const Term& call, std::size_t argument)
    {
        const Term& operand = call.operands[argument];
        const std::string_view digits = std::string_view(operand.text).substr(operand.text.starts_with('-') ? 1 : 0);
        if (operand.kind != Term::Kind::Text || !operand.spelling.empty() ||
            !isOneToken(digits, language::Token::Kind::Number))
            return false;
        if (const Binds binds = bindingOf(call); binds != Binds::Tightest)
            return binds >= Binds::Comparison && !call.calls("=") && !call.calls("!=");
        const functions::Function* function = call.function();
        return function && function->takes(call.operands.size()) &&
               function->parameterType(argument) == functions::Type::Number;
    }

    [[nodiscard]] std::string printCall(const Term& call) const
    {
        std::vector<std::string> arguments;
        for (std::size_t i = 0; i < call.argumentCount(); ++i)
            arguments.push_back(isNumber(call, i) ? call.operands[i].text : print(call.operands[i], call.takesList(i)));
        return call.text + '(' + joined(arguments, ", ") + ')';
    }

    [[nodiscard]] std::string printOperator(const Term& call) const
    {
        const Binds own = bindingOf(call);
        const auto tighter = static_cast<Binds>(static_cast<int>(own) + 1);
        std::vector<std::string> operands;
        for (std::size_t i = 0; i < call.operands.size(); ++i) {
            const bool goesLeft = i == 0 && own != Binds::Comparison && own != Binds::Sign;
            operands.push_back(isNumber(call, i) ? call.operands[i].text
                                                 : printWithin(call.operands[i], goesLeft ? own : tighter));
        }
        if (operands.size() == 1)
            return call.text + (own == Binds::Sign ? "" : " ") + operands.front();
        return joined(operands, ' ' + call.text + ' ');
    }

    const Survey& m_survey;
    const Variables& m_variables;
};

} // namespace

Term readTerm(const Survey& survey, const Variables& variables, const language::Expression& expression)
{
    return TermReader(survey).read(survey.syntax(), variables, expression);
}

Term parseTerm(const Survey& survey, const Variables& variables, std::string_view typed)
{
    parsedExpression(typed);
    const language::SyntaxTree tree = language::parse("espalier 1 function f() { " + onOneLine(typed) + " }", {});
    return TermReader(survey).read(tree, variables, tree.functions.at(0).body);
}

Term fieldTerm(const Variables& variables, const NodePath& path)
{
    return {.kind = Term::Kind::Field, .text = path, .isList = variables.isList(path)};
}

std::string printTerm(const Survey& survey, const Variables& variables, const Term& term)
{
    return TermPrinter(survey, variables).print(term);
}

std::string printConjunct(const Survey& survey, const Variables& variables, const Term& term)
{
    return TermPrinter(survey, variables).printWithin(term, Binds::And);
}

std::string printBody(const Survey& survey, const Term& function)
{
    return printTerm(survey, Variables(survey.resolver(Side::Source)), function.operands.back());
}

std::string asValue(const std::string& expression)
{
    return isTerm(parsedExpression(expression)) ? expression : '(' + expression + ')';
}

std::string stringOf(std::string_view value)
{
    if (firstInvalidUtf8(value) || !xml::isXmlText(value))
        refuse(text("this text has a character that XML cannot hold"));
    return language::stringLiteral(value);
}

} // namespace espalier::authoring
