#include "backend/xslt/translation/translator.h"

#include "backend/xslt/translation/tidying.h"
#include "backend/xslt/tree/rewriting.h"
#include "base/text_tools.h"

#include <algorithm>
#include <span>
#include <utility>

namespace espalier::backend::xslt {
namespace {

using xquery::call;
using xquery::Clause;
using xquery::Clauses;
using xquery::contextItem;
using xquery::variable;
using Kind = Expr::Kind;
using Form = Attribute::Form;

constexpr std::string_view applyingPrefix = "xsl:apply-templates.";

/// Whether XPath lacks the top of the expression.
bool isInstruction(const Expr& part)
{
    return part.kind == Kind::Element || part.kind == Kind::Attribute ||
           (part.kind == Kind::Constructor && part.text != "array") ||
           (part.kind == Kind::Call && (part.text.starts_with("xsl:") || part.text.starts_with(templatePrefix))) ||
           std::ranges::any_of(part.clauses,
                               [](const Clause& each) { return takesAllRows(each) || hasPosition(each); });
}

Nodes just(Node node)
{
    Nodes nodes;
    nodes.push_back(std::move(node));
    return nodes;
}

/// Visits each expression, and says whether it is evaluated under a loop.
void forExpressions(Nodes& nodes, bool isInLoop, const std::function<void(Expr&, bool)>& visit)
{
    for (Node& node : nodes) {
        const bool loops = node.name.starts_with("xsl:for-each");
        for (Attribute& each : node.attributes) {
            if (each.form != Form::Plain)
                visit(each.value, isInLoop || (loops && each.name != "select"));
        }
        forExpressions(node.children, isInLoop || loops, visit);
    }
}

Uses usesIn(Nodes& nodes, const std::string& name)
{
    Uses total;
    forExpressions(nodes, false, [&](const Expr& expression, bool isInLoop) {
        const Uses own = usesOf(name, expression);
        total.all += own.all;
        total.underOtherFocus += isInLoop ? own.all : own.underOtherFocus;
        total.underBinding += own.underBinding;
    });
    return total;
}

void substituteIn(Nodes& nodes, const std::string& name, const Expr& value)
{
    forExpressions(nodes, false, [&](Expr& expression, bool) {
        if (usesOf(name, expression).all > 0)
            substitute(expression, name, value);
    });
}

/// What stands in braces becomes a string anyway.
void dropStringsInTemplates(Nodes& nodes)
{
    for (Node& node : nodes) {
        for (Attribute& each : node.attributes) {
            if (each.form == Form::Template)
                each.value = withoutString(std::move(each.value));
        }
        dropStringsInTemplates(node.children);
    }
}

/// XSLT has groups in the order of their first rows, so `count $row group by … order by $row[1]` needs only its middle.
void dropOrderOfGroups(Clauses& clauses, const Expr& result)
{
    for (std::size_t i = 0; i + 2 < clauses.size(); ++i) {
        const Clause& order = clauses[i + 2];
        if (clauses[i].kind != Clause::Kind::Count || clauses[i + 1].kind != Clause::Kind::GroupBy ||
            order.kind != Clause::Kind::OrderBy || order.names != std::vector<std::string>{""})
            continue;
        const std::string row = clauses[i].names.front();
        const auto count = clauses.begin() + static_cast<std::ptrdiff_t>(i);
        if (same(order.values.front(), variable(row)[xquery::integer(1)]) &&
            usesOf(row, withClauses({count + 1, clauses.end()}, result)).all == 1) {
            clauses.erase(count + 2);
            clauses.erase(count);
        }
    }
}

/// How many of the clauses, of which the first is a `for`, one xsl:for-each or xsl:for-each-group can stand for.
std::size_t lengthOfLoop(const Clauses& clauses)
{
    std::size_t at = 1;
    const auto is = [&](Clause::Kind kind) { return at < clauses.size() && clauses[at].kind == kind; };
    if (hasPosition(clauses.front()))
        return at;
    while (is(Clause::Kind::Where))
        ++at;
    std::size_t length = at;
    while (is(Clause::Kind::Where) || is(Clause::Kind::Let))
        ++at;
    for (const Clause::Kind kind : {Clause::Kind::GroupBy, Clause::Kind::OrderBy, Clause::Kind::Count}) {
        if (is(kind))
            length = ++at;
        while (is(Clause::Kind::Let))
            ++at;
    }
    return length;
}

} // namespace

Expr applyTemplates(Expr nodes, const std::string& mode)
{
    return call(std::string(applyingPrefix) + mode, {std::move(nodes)});
}

Expr nextMatch()
{
    return call("xsl:next-match");
}

bool isXPath(const Expr& expression)
{
    return !anyPart(expression, isInstruction);
}

Expr attributesFirst(Expr items)
{
    return call("xsl:perform-sort", {std::move(items)});
}

Expr shallowCopy(Expr content)
{
    return call("xsl:copy", {contextItem(), std::move(content)});
}

Expr namesake(bool isAttribute, const std::string& prefix, Expr content)
{
    Expr name =
        prefix.empty() ? call("local-name") : xquery::infix("||", {xquery::string(prefix + ':'), call("local-name")});
    return call(isAttribute ? "xsl:attribute" : "xsl:element", {std::move(name), std::move(content)});
}

Expr textNode(Expr value)
{
    return {Kind::Constructor, "text", {std::move(value)}};
}

/// An xsl:for-each or xsl:for-each-group that is being written.
struct Translator::Loop {
    Node node;
    Clauses lets; ///< What the variables are, given its focus.

    [[nodiscard]] Expr atFocus(Expr expression) const
    {
        for (auto each = lets.rbegin(); each != lets.rend(); ++each)
            expression = withLet(each->names.front(), each->values.front(), std::move(expression));
        return expression;
    }
};

Translator::Translator(const xquery::Module& module) : m_module(module)
{
    for (const xquery::Variable& each : module.variables)
        m_globals.insert(each.name);
}

std::string Translator::freshName(std::string_view wish)
{
    const int number = ++m_counts[m_owner + ' ' + std::string(wish)];
    return "the." + std::string(wish) + '.' + std::to_string(number);
}

Nodes Translator::body(Expr expression, const std::string& focus)
{
    std::set<std::string> taken = m_globals;
    for (std::string& each : freeVariablesOf(expression))
        taken.insert(std::move(each));
    unshadow(expression, taken);
    Nodes nodes = instructions(std::move(expression));
    dropStringsInTemplates(nodes);
    if (!focus.empty() && usesIn(nodes, focus).underOtherFocus == 0)
        substituteIn(nodes, focus, contextItem());
    return nodes;
}

Node Translator::declaration(const xquery::Function& function)
{
    const bool isTemplate = function.name.starts_with(templatePrefix);
    m_owner = function.name.substr(function.name.find(':') + 1);
    Node node{.name = isTemplate ? "xsl:template" : "xsl:function", .comment = function.comment};
    node.set("name", isTemplate ? m_owner : function.name).set("as", function.resultType);
    const std::set<std::string> globals = m_globals;
    for (const xquery::Parameter& each : function.parameters) {
        node.children.emplace_back(Node{"xsl:param"}).set("name", each.name).set("as", each.type);
        m_globals.erase(each.name);
    }
    node.add(body(function.body));
    m_globals = globals;
    return node;
}

Nodes Translator::declarations()
{
    Nodes all;
    for (const xquery::Variable& each : m_module.variables) {
        m_owner = each.name.substr(each.name.find(':') + 1);
        Expr value = each.value;
        unshadow(value, m_globals);
        Node& node = all.emplace_back(holding(each.isExternal ? "xsl:param" : "xsl:variable", each.name, value));
        node.comment = each.comment;
        if (each.isExternal && isNothing(value))
            node.set("required", "yes").attributes.erase(node.attributes.begin() + 1);
        if (each.isExternal)
            node.set("as", "xs:string");
    }
    for (const xquery::Function& each : m_module.functions) {
        all.push_back(declaration(each));
        std::ranges::move(std::exchange(m_parts, {}), std::back_inserter(all));
    }
    std::ranges::move(std::exchange(m_parts, {}), std::back_inserter(all));
    return all;
}

Node Translator::holding(std::string instruction, const std::string& name, Expr value)
{
    Node node{std::move(instruction)};
    node.set("name", name);
    if (isXPath(value))
        return std::move(node.compute("select", xpath(std::move(value))));
    node.set("as", value.kind == Kind::Element ? "element()" : "item()*");
    return std::move(node.add(instructions(std::move(value))));
}

Expr Translator::xpath(Expr expression)
{
    if (isInstruction(expression))
        return asFunction(std::move(expression));
    for (Expr& each : expression.operands)
        each = xpath(std::move(each));
    for (Clause& clause : expression.clauses) {
        for (Expr& each : clause.values)
            each = xpath(std::move(each));
    }
    if (expression.kind != Kind::Flwor && expression.kind != Kind::Commented)
        return expression;
    // Each clause is an expression of its own.
    Expr result = std::move(expression.operands.front());
    for (auto clause = expression.clauses.rbegin(); clause != expression.clauses.rend(); ++clause) {
        if (clause->kind == Clause::Kind::Where)
            result = xquery::conditional(std::move(clause->values.front()), std::move(result));
        else if (clause->kind != Clause::Kind::Comment)
            result = withClauses({std::move(*clause)}, std::move(result));
    }
    return result;
}

Expr Translator::asFunction(Expr expression)
{
    const Clauses focus = takeFocusOut(expression, [this](std::string_view wish) { return freshName(wish); });
    Expr use = call("local:" + m_owner + ".part" + std::to_string(++m_counts[m_owner]));
    Node function{"xsl:function"};
    function.set("name", use.text);
    for (const Attribute& each : m_namespaces) {
        std::erase_if(function.attributes, [&](const Attribute& outer) { return outer.name == each.name; });
        function.attributes.push_back(each);
    }
    for (const std::string& name : freeVariablesOf(expression)) {
        if (m_globals.contains(name))
            continue;
        const auto own = std::ranges::find(focus, std::vector{name}, &Clause::names);
        use.operands.push_back(own == focus.end() ? variable(name) : own->values.front());
        function.children.emplace_back(Node{"xsl:param"}).set("name", name);
    }
    function.add(instructions(std::move(expression)));
    m_parts.push_back(std::move(function));
    return use;
}

Nodes Translator::instructions(Expr expression)
{
    if (isNothing(expression))
        return {};
    if (expression.kind == Kind::Commented) {
        Nodes nodes = instructions(std::move(expression.operands.front()));
        if (!nodes.empty())
            nodes.front().comment = std::move(expression.text);
        return nodes;
    }
    if (isXPath(expression))
        return just(selecting("xsl:sequence", xpath(std::move(expression))));
    switch (expression.kind) {
    case Kind::Sequence: return content(std::move(expression.operands));
    case Kind::Call: return ofCall(std::move(expression));
    case Kind::Conditional: return just(ofCondition(std::move(expression)));
    case Kind::Element: return just(ofElement(std::move(expression)));
    case Kind::Attribute:
        return just(holding("xsl:attribute", expression.text, xpath(std::move(expression.operands.front()))));
    case Kind::Flwor: {
        // A loop of XSLT has a focus of its own.
        Clauses clauses = takeFocusOut(expression, [this](std::string_view wish) { return freshName(wish); });
        std::ranges::copy_if(expression.clauses, std::back_inserter(clauses),
                             [](const Clause& each) { return each.kind != Clause::Kind::Comment; });
        dropOrderOfGroups(clauses, expression.operands.front());
        return ofClauses(std::move(clauses), std::move(expression.operands.front()));
    }
    default: break;
    }
    if (isInstruction(expression))
        return ofConstructor(std::move(expression));
    if (expression.kind != Kind::Infix || expression.text != "!" || isXPath(expression.operands.back()))
        return just(selecting("xsl:sequence", xpath(std::move(expression))));
    Nodes each = instructions(std::move(expression.operands.back()));
    expression.operands.pop_back();
    Node loop = selecting("xsl:for-each", xpath(xquery::infix("!", std::move(expression.operands))));
    return just(std::move(loop.add(std::move(each))));
}

Nodes Translator::content(Exprs items)
{
    Nodes nodes;
    for (Expr& each : items)
        std::ranges::move(instructions(std::move(each)), std::back_inserter(nodes));
    return nodes;
}

Nodes Translator::ofCall(Expr call)
{
    Exprs& arguments = call.operands;
    Node node{call.text};
    if (call.text.starts_with(applyingPrefix)) {
        node = selecting("xsl:apply-templates", xpath(std::move(arguments.front())));
        node.set("mode", call.text.substr(applyingPrefix.size()));
    } else if (call.text == "xsl:copy") {
        node.add(instructions(std::move(arguments.back())));
    } else if (call.text == "xsl:attribute") {
        node.compute("name", std::move(arguments.front()), Form::Template)
            .compute("select", std::move(arguments.back()));
    } else if (call.text == "xsl:element") {
        node.compute("name", std::move(arguments.front()), Form::Template)
            .add(instructions(std::move(arguments.back())));
    } else if (call.text == "xsl:perform-sort") {
        node.children.push_back(
            selecting("xsl:sort", xquery::negation(xquery::typeTest(contextItem(), "instance of", "attribute()"))));
        node.add(instructions(std::move(arguments.front())));
    } else if (call.text.starts_with(templatePrefix)) {
        const xquery::Function& called = *std::ranges::find(m_module.functions, call.text, &xquery::Function::name);
        node.set("name", call.text.substr(templatePrefix.size())).name = "xsl:call-template";
        for (std::size_t i = 0; i < arguments.size(); ++i)
            node.children.push_back(holding("xsl:with-param", called.parameters[i].name, std::move(arguments[i])));
    } else if (!isInstruction(call)) {
        Nodes nodes;
        for (Expr& each : arguments) {
            if (isXPath(each))
                continue;
            const std::string name = freshName("argument");
            nodes.push_back(holding("xsl:variable", name, std::exchange(each, variable(name))));
        }
        nodes.push_back(selecting("xsl:sequence", xpath(std::move(call))));
        return nodes;
    }
    return just(std::move(node));
}

Node Translator::ofCondition(Expr conditional)
{
    Node choice{"xsl:choose"};
    for (; conditional.kind == Kind::Conditional; conditional = Expr(std::move(conditional.operands.back()))) {
        Node branch{"xsl:when"};
        branch.compute("test", xpath(std::move(conditional.operands[0])));
        choice.children.push_back(std::move(branch.add(instructions(std::move(conditional.operands[1])))));
    }
    if (!isNothing(conditional))
        choice.children.push_back({"xsl:otherwise", {}, instructions(std::move(conditional))});
    if (choice.children.size() > 1)
        return choice;
    choice.children.front().name = "xsl:if";
    return std::move(choice.children.front());
}

Node Translator::ofElement(Expr element)
{
    const std::size_t outer = m_namespaces.size();
    Node node{std::move(element.text)};
    auto child = element.operands.begin();
    for (; child != element.operands.end() && child->kind == Kind::Attribute; ++child) {
        const bool declares = child->text == "xmlns" || child->text.starts_with("xmlns:");
        node.compute(child->text, xpath(std::move(child->operands.front())), declares ? Form::Plain : Form::Template);
        if (declares)
            m_namespaces.push_back(node.attributes.back());
        // In XQuery the default namespace is also that of the steps of paths.
        if (child->text == "xmlns") {
            m_namespaces.push_back({"xpath-default-namespace", Form::Plain, node.attributes.back().value});
            node.compute("xsl:xpath-default-namespace", m_namespaces.back().value, Form::Plain);
        }
    }
    node.add(content({std::make_move_iterator(child), std::make_move_iterator(element.operands.end())}));
    m_namespaces.resize(outer);
    // As the only content, text needs no instruction, unless it is white space.
    if (node.children.size() == 1 && node.children.front().name == "xsl:text") {
        const Expr& text = node.children.front().children.front().attributes.front().value;
        if (text.kind != Kind::String || !isBlank(text.text))
            node.children = Nodes(std::move(node.children.front().children));
    }
    return node;
}

Nodes Translator::ofConstructor(Expr constructor)
{
    Node node{"xsl:" + constructor.text};
    Expr value = std::move(constructor.operands.back());
    if (constructor.text == "text") {
        node.children.emplace_back().compute("", xpath(std::move(value)), Form::Template);
        return just(std::move(node));
    }
    const std::string name = constructor.operands.size() > 1 ? freshName("name") : "";
    if (!name.empty())
        node.compute("name", variable(name), Form::Template);
    if (constructor.text == "element" || constructor.text == "attribute")
        node.compute("namespace", call("namespace-uri-from-QName", {variable(name)}), Form::Template);
    if (constructor.text == "element" || constructor.text == "document")
        node.add(instructions(std::move(value)));
    else
        node.compute("select", xpath(std::move(value)));
    return withVariable(name, std::move(constructor.operands.front()), just(std::move(node)));
}

Nodes Translator::ofClauses(Clauses clauses, Expr result)
{
    if (clauses.empty())
        return instructions(std::move(result));
    if (takesAllRows(clauses.front()))
        clauses.insert(clauses.begin(), xquery::forEach(freshName("once"), xquery::integer(1)));
    if (clauses.front().kind == Clause::Kind::For)
        return ofLoop(std::move(clauses), std::move(result));
    Clause first = std::move(clauses.front());
    clauses.erase(clauses.begin());
    Nodes rest = ofClauses(std::move(clauses), std::move(result));
    if (first.kind == Clause::Kind::Let)
        return withVariable(first.names.front(), std::move(first.values.front()), std::move(rest));
    Node test{"xsl:if"};
    return just(std::move(test.compute("test", xpath(std::move(first.values.front()))).add(std::move(rest))));
}

Nodes Translator::ofLoop(Clauses clauses, Expr result)
{
    const auto end = clauses.begin() + static_cast<std::ptrdiff_t>(lengthOfLoop(clauses));
    if (const auto later = std::find_if(end, clauses.end(), takesAllRows); later != clauses.end()) {
        const auto count = static_cast<std::size_t>(later - clauses.begin());
        Clauses fewer = packed(std::move(clauses), count, result);
        return ofLoop(std::move(fewer), std::move(result));
    }
    Clause& first = clauses.front();
    Nodes before;
    if (!isXPath(first.values.front())) {
        const std::string rows = freshName("rows");
        before.push_back(holding("xsl:variable", rows, std::exchange(first.values.front(), variable(rows))));
    }
    Loop loop{selecting("xsl:for-each", xpath(std::move(first.values.front()))),
              {xquery::let(first.names.front(), contextItem())}};
    if (hasPosition(first))
        loop.lets.push_back(xquery::let(first.names.back(), call("position")));
    for (const Clause& clause : std::span(clauses.begin() + 1, end)) {
        Expr& selected = loop.node.attributes.front().value;
        if (clause.kind == Clause::Kind::Where)
            selected = selected[asPredicate(loop.atFocus(xpath(clause.values.front())))];
        else if (clause.kind == Clause::Kind::GroupBy)
            group(loop, clause);
        else if (clause.kind == Clause::Kind::OrderBy)
            sort(loop, clause);
        else
            loop.lets.push_back(xquery::let(clause.names.front(),
                                            clause.values.empty() ? call("position") : xpath(clause.values.front())));
    }
    Nodes each = ofClauses({end, clauses.end()}, std::move(result));
    for (auto let = loop.lets.rbegin(); let != loop.lets.rend(); ++let)
        each = withVariable(let->names.front(), std::move(let->values.front()), std::move(each));
    before.push_back(std::move(loop.node.add(std::move(each))));
    return before;
}

void Translator::group(Loop& loop, const Clause& clause)
{
    Clauses lets;
    for (const Clause& each : loop.lets) {
        Expr own = loop.atFocus(variable(each.names.front()));
        lets.push_back(xquery::let(each.names.front(), isFocus(own)
                                                           ? call("current-group")
                                                           : xquery::mapped(call("current-group"), std::move(own))));
    }
    Exprs keys;
    for (std::size_t i = 0; i < clause.names.size(); ++i) {
        loop.lets.push_back(xquery::let(clause.names[i], xpath(clause.values[i])));
        const Expr key = loop.atFocus(variable(clause.names[i]));
        // A missing key must not let the next one take its place.
        if (i + 1 < clause.names.size() && !calls(key, "string"))
            keys.push_back(call("exists", {key}));
        keys.push_back(key);
        lets.push_back(xquery::let(clause.names[i], key));
    }
    const bool isOneString = keys.size() == 1 && calls(keys.front(), "string");
    loop.node.compute("group-by", xquery::sequence(std::move(keys))).set("composite", isOneString ? "" : "yes");
    loop.node.name = "xsl:for-each-group";
    loop.lets = std::move(lets);
}

void Translator::sort(Loop& loop, const Clause& clause)
{
    for (std::size_t i = 0; i < clause.names.size(); ++i) {
        const Expr key = xpath(clause.values[i]);
        const std::string order = clause.names[i].starts_with("descending") ? "descending" : "";
        if (clause.names[i].ends_with("greatest"))
            loop.node.children.emplace_back(selecting("xsl:sort", loop.atFocus(call("empty", {key}))))
                .set("order", order);
        loop.node.children.emplace_back(selecting("xsl:sort", loop.atFocus(key))).set("order", order);
    }
}

/// The first so many clauses become one loop, over a map of their variables for each of their rows.
Clauses Translator::packed(Clauses clauses, std::size_t count, const Expr& result)
{
    const Clauses rest(clauses.begin() + static_cast<std::ptrdiff_t>(count), clauses.end());
    clauses.resize(count);
    std::vector<std::string> read = freeVariablesOf(withClauses(rest, result));
    const auto binderOf = [&](const std::string& name) {
        return std::ranges::find_if(
            clauses, [&](const Clause& each) { return std::ranges::count(namesBoundBy(each), name) > 0; });
    };
    std::erase_if(read, [&](const std::string& name) { return binderOf(name) == clauses.end(); });
    Clauses fewer;
    if (read.size() == 1 && binderOf(read.front())->kind == Clause::Kind::For &&
        std::ranges::count(clauses, Clause::Kind::GroupBy, &Clause::kind) == 0) {
        fewer.push_back(xquery::forEach(read.front(), withClauses(std::move(clauses), variable(read.front()))));
    } else {
        const std::string row = freshName("row");
        std::vector<std::pair<Expr, Expr>> entries;
        for (const std::string& name : read) {
            entries.emplace_back(xquery::string(name), variable(name));
            fewer.push_back(xquery::let(name, xquery::lookup(variable(row), xquery::string(name))));
        }
        fewer.insert(fewer.begin(),
                     xquery::forEach(row, withClauses(std::move(clauses), xquery::map(std::move(entries)))));
    }
    fewer.insert(fewer.end(), rest.begin(), rest.end());
    return fewer;
}

/// A value stands in place of its variable where that costs nothing.
Nodes Translator::withVariable(const std::string& name, Expr value, Nodes scope)
{
    const Uses uses = usesIn(scope, name);
    if (uses.all == 0)
        return scope;
    const bool isCheap = value.operands.empty() ||
                         (calls(value, "string") && value.operands.front().operands.empty()) ||
                         (uses.all == 1 && uses.underBinding == 0);
    if (isXPath(value) && isCheap && (uses.underOtherFocus == 0 || value.kind == Kind::Variable))
        substituteIn(scope, name, xpath(std::move(value)));
    else
        scope.insert(scope.begin(), holding("xsl:variable", name, std::move(value)));
    return scope;
}

} // namespace espalier::backend::xslt
