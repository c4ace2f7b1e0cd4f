#include "authoring/assistance.h"

#include "authoring/draft/terms.h"
#include "authoring/editor/cursor_context.h"
#include "authoring/editor/keywords.h"
#include "base/text_tools.h"
#include "functions/catalogue.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

using language::Token;
using Expecting = CursorContext::Expecting;
using CompletionKind = Completion::Kind;

/// The token that holds the byte at the offset, with the @ before a name. At the end of the text, the End.
Token wordAt(std::string_view text, std::size_t offset)
{
    const std::vector<Token> tokens = language::tokenise(text);
    auto token = std::ranges::upper_bound(tokens, offset, {}, [](const Token& each) { return each.range.end; });
    if (token == tokens.end())
        return tokens.back();
    if (text[token->range.begin] == '@' && std::next(token)->kind == Token::Kind::Name)
        ++token;
    const bool hasMark =
        token->kind == Token::Kind::Name && token->range.begin > 0 && text[token->range.begin - 1] == '@';
    return {token->kind, {token->range.begin - (hasMark ? 1 : 0), token->range.end}};
}

Text occurrenceOf(schema::Occurs occurs)
{
    if (occurs.max == 1)
        return occurs.min == 0 ? text("optional") : text("required");
    if (occurs.max == schema::unbounded)
        return occurs.min == 0 ? text("any number") : text("%1 or more", occurs.min);
    return text("%1 to %2", occurs.min, occurs.max);
}

std::string signatureOf(const functions::Function& function)
{
    return std::string(function.name) + '(' + function.synopsis() + ')';
}

/// What can be called besides the catalogue's functions.
struct Callable {
    std::string name;
    std::string signature;
    Text what;
    bool isTemplate = false;
};

std::vector<Callable> callablesOf(const language::SyntaxTree& syntax)
{
    const auto signature = [](const auto& statement) {
        std::vector<std::string> parameters;
        for (const language::Word& parameter : statement.parameters)
            parameters.push_back('$' + parameter.text);
        return statement.name.text + '(' + joined(parameters, ", ") + ')';
    };
    std::vector<Callable> all{{"position", "position()", text("Counts the rounds of the innermost loop, from 1.")}};
    for (const language::FunctionStatement& each : syntax.functions)
        all.push_back({each.name.text, signature(each),
                       text("the function of line %1: %2", syntax.span(each.range).line,
                            onOneLine(syntax.slice(each.body.range)))});
    for (const language::LookupStatement& each : syntax.lookups) {
        std::vector<std::string> entries;
        for (const auto& [code, value] : each.entries)
            entries.push_back(code.text + " → " + value.text);
        all.push_back({each.name.text, each.name.text + "(code)",
                       text("the lookup of line %1: %2", syntax.span(each.range).line, listed(entries))});
    }
    for (const language::TemplateStatement& each : syntax.templates)
        all.push_back({each.name.text, signature(each),
                       text("the template of line %1, which adds its items here", syntax.span(each.range).line), true});
    return all;
}

void addCallables(const CheckedProject& project, bool areTemplates, std::vector<Completion>& items)
{
    for (const Callable& each : callablesOf(project.syntax())) {
        if (each.isTemplate == areTemplates)
            items.push_back({CompletionKind::Function, each.name, each.signature});
    }
}

const language::ParamStatement* findParameter(const CheckedProject& project, std::string_view name)
{
    const std::vector<language::ParamStatement>& all = project.syntax().parameters;
    const auto found = std::ranges::find_if(all, [&](const auto& each) { return each.name.text == name; });
    return found == all.end() ? nullptr : &*found;
}

void addSteps(const CheckedProject& project, const CursorContext& context, std::vector<Completion>& items)
{
    const Resolver resolver(project, context.side);
    for (const OutlineNode& node : resolver.candidates(*context.from, context.axis)) {
        items.push_back(
            {node.kind == OutlineNode::Kind::Attribute ? CompletionKind::Attribute : CompletionKind::Element,
             resolver.spelling(node), std::string(trimmed(schema::occursMark(node.occurs) + ' ' + node.typeName))});
    }
}

void addValues(const CheckedProject& project, const CursorContext& context, std::string_view typed,
               std::vector<Completion>& items)
{
    for (const CursorContext::Variable& variable : context.variables) {
        // What is being typed counts as bound, but is no news.
        const bool isTyped = '$' + variable.name == typed && variable.nodes.size() < 2 && context.from &&
                             variable.nodes == std::vector{*context.from};
        if (!isTyped && (variable.side == Side::Source || context.side == Side::Target) &&
            (variable.isArgument || !findParameter(project, variable.name)))
            items.push_back(
                {CompletionKind::Variable, '$' + variable.name, variable.nodes.empty() ? "" : variable.nodes.front()});
    }
    for (const language::ParamStatement& parameter : project.syntax().parameters)
        items.push_back(
            {CompletionKind::Variable, '$' + parameter.name.text, onOneLine(project.syntax().slice(parameter.range))});
    const std::optional<Outline> outline = Outline::of(project, context.side);
    const std::optional<OutlineNode> node = outline && context.from ? outline->find(*context.from) : std::nullopt;
    if (node && node->holdsValue()) {
        for (const std::string& value : node->valueType->enumeration)
            items.push_back({CompletionKind::Value, language::stringLiteral(value)});
    }
    addCallables(project, false, items);
    for (const functions::Function& function : functions::namedFunctions())
        items.push_back({CompletionKind::Function, std::string(function.name), signatureOf(function)});
}

Hover hoverOfNode(Range range, Side side, const OutlineNode& node)
{
    Hover hover{range, node.path, {occurrenceOf(node.occurs)}, side, node.path};
    if (node.inChoice)
        hover.lines.push_back(text("one branch of a choice"));
    if (node.holdsValue() || !node.typeName.empty())
        hover.lines.push_back(text("type: %1", node.holdsValue() ? node.valueType->description() : node.typeName));
    if (!node.declaredName.uri.empty())
        hover.lines.push_back(text("namespace: %1", node.declaredName.uri));
    if (!node.documentation.empty())
        hover.lines.push_back(text("%1", collapsed(node.documentation)));
    return hover;
}

Hover hoverOfVariable(Range range, const CursorContext::Variable& variable, bool isRule)
{
    Hover hover{range, '$' + variable.name, {}, variable.side, variable.nodes.empty() ? "" : variable.nodes.front()};
    if (variable.isArgument)
        hover.lines.push_back(variable.nodes.empty() ? text("what a call gives it")
                                                     : text("what a call gives it, such as:"));
    else if (!variable.definition.empty())
        hover.lines.push_back(text("%1", variable.definition));
    else if (isRule && variable.side == Side::Target && !variable.isNode)
        hover.lines.push_back(text("invented anew each time the rule fires (a labelled null)"));
    for (const NodePath& path : variable.nodes)
        hover.lines.push_back(variable.isNode ? text("the node %1", path) : text("the value of %1", path));
    return hover;
}

Hover hoverOfParameter(Range range, const language::ParamStatement& parameter)
{
    return {range,
            '$' + parameter.name.text,
            {parameter.value
                 ? text("a parameter, which is %1 unless a run is given another value", inQuotes(parameter.value->text))
                 : text("a parameter, which each run must be given")}};
}

std::optional<Hover> hoverOfCall(const CheckedProject& project, Range range, std::string_view name)
{
    for (const Callable& each : callablesOf(project.syntax())) {
        if (each.name == name)
            return Hover{.range = range, .title = each.signature, .lines = {each.what}, .isCall = true};
    }
    const functions::Function* function = functions::findFunction(name);
    if (!function)
        return std::nullopt;
    return Hover{
        .range = range,
        .title = signatureOf(*function),
        .lines = {function->summary, text("For example, %1 gives %2", function->example, function->exampleResult)},
        .isCall = true};
}

} // namespace

Completions complete(const CheckedProject& project, std::string_view text, std::size_t offset)
{
    offset = std::min(offset, text.size());
    Completions completions{{offset, offset}};
    const Token word = offset == 0 ? Token() : wordAt(text, offset - 1);
    const char first = offset == 0 ? '\0' : text[word.range.begin];
    const bool isInString =
        word.kind == Token::Kind::UnclosedString || (word.kind == Token::Kind::String && offset < word.range.end);
    if (word.kind == Token::Kind::Comment || word.kind == Token::Kind::Number ||
        (word.kind == Token::Kind::String && !isInString))
        return completions;
    if (word.kind == Token::Kind::Name || isInString || first == '$' || first == '@')
        completions.replaced.begin = word.range.begin;

    const std::string_view typed = text.substr(completions.replaced.begin, offset - completions.replaced.begin);
    const CursorContext context = contextAt(project, text, completions.replaced.begin);
    std::vector<Completion>& items = completions.items;
    if (context.expecting == Expecting::Step && context.from)
        addSteps(project, context, items);
    if (context.takesTemplate)
        addCallables(project, true, items);
    if (context.expecting == Expecting::Value)
        addValues(project, context, typed, items);
    if (const auto outline = Outline::of(project, context.side); outline && context.expecting == Expecting::Root) {
        for (const auto& [name, element] : outline->type().schema().globalElements)
            items.push_back({CompletionKind::Element, name.local});
    }
    for (const std::string_view keyword : context.keywords)
        items.push_back({CompletionKind::Keyword, std::string(keyword),
                         std::string(helpForKeyword(keyword).value_or(KeywordHelp()).form)});

    const std::string start = asciiLowered(typed);
    std::erase_if(items, [&](const Completion& item) { return !asciiLowered(item.text).starts_with(start); });
    return completions;
}

std::optional<Hover> hover(const CheckedProject& project, std::string_view text, std::size_t offset)
{
    const auto [kind, range] = wordAt(text, offset);
    if (kind != Token::Kind::Name && kind != Token::Kind::Variable)
        return std::nullopt;
    const std::string_view word = text.substr(range.begin, range.end - range.begin);
    const CursorContext context = contextAt(project, text, range.begin);
    if (kind == Token::Kind::Variable) {
        const auto variable = std::ranges::find(context.variables, word.substr(1), &CursorContext::Variable::name);
        const bool isKnown = variable != context.variables.end();
        if (const auto* parameter = findParameter(project, word.substr(1));
            parameter && !(isKnown && variable->isArgument))
            return hoverOfParameter(range, *parameter);
        if (!isKnown)
            return std::nullopt;
        return hoverOfVariable(range, *variable, context.isInRule);
    }
    const std::string_view after = trimmed(text.substr(range.end));
    const bool hasOperand = after.starts_with('(') || after.starts_with('$');
    if (context.expecting == Expecting::Step && context.from && !(context.takesTemplate && hasOperand)) {
        const Resolver resolver(project, context.side);
        if (const std::optional<OutlineNode> node = resolver.resolve(*context.from, context.axis, word))
            return hoverOfNode(range, context.side, *node);
    }
    const bool isKeyword = std::ranges::count(context.keywords, word) > 0;
    if (const std::optional<KeywordHelp> help = isKeyword ? helpForKeyword(word) : std::nullopt)
        return Hover{range, std::string(help->form), {help->meaning}};
    return context.expecting == Expecting::Value || after.starts_with('(') ? hoverOfCall(project, range, word)
                                                                           : std::nullopt;
}

} // namespace espalier::authoring
