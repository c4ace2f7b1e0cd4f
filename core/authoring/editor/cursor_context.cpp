#include "authoring/editor/cursor_context.h"

#include "authoring/draft/terms.h"
#include "authoring/model/finding_side.h"

#include <algorithm>
#include <array>
#include <utility>

namespace espalier::authoring {
namespace {

using language::Axis;
using language::Token;
using Expecting = CursorContext::Expecting;
/// Nothing for what is no node, or an unknown one.
using MaybeNode = std::optional<NodePath>;

constexpr std::array<std::string_view, 15> statementKeywords{"rule",   "query",    "key",      "dependency", "allow",
                                                             "source", "target",   "document", "namespace",  "param",
                                                             "lookup", "function", "template", "instead",    "test"};

/// Where a template or a function is called.
struct CallSite {
    MaybeNode target;
    std::vector<MaybeNode> arguments;
};
using CallSites = std::map<std::string, CallSite, std::less<>>;

/// Reads one statement by the grammar, but passes over what is missing or does not fit. If the tokens run out, it
/// tells what could have come next.
class Follower {
public:
    /// A variable, with the offsets between which it can be seen.
    struct Scoped {
        CursorContext::Variable variable;
        Range sight{0, std::string::npos};
    };

    Follower(std::string_view text, std::span<const Token> tokens, const std::array<Resolver, 2>& resolvers,
             CallSites& calls)
        : m_text(text), m_tokens(tokens), m_resolvers(resolvers), m_calls(calls)
    {
        do
            statement();
        while (!m_isStuck);
    }

    [[nodiscard]] const CursorContext& next() const { return m_next; }
    [[nodiscard]] const std::vector<Scoped>& variables() const { return m_variables; }

private:
    /// One more level of nesting, for as long as it lives. Text of any depth must not use up the stack.
    class Deeper {
    public:
        explicit Deeper(Follower& follower) : m_depth(++follower.m_depth)
        {
            constexpr int deepest = 200;
            if (m_depth > deepest) {
                follower.m_at = follower.m_tokens.size();
                follower.m_isStuck = true;
            }
        }
        Deeper(const Deeper&) = delete;
        Deeper& operator=(const Deeper&) = delete;
        ~Deeper() { --m_depth; }

    private:
        int& m_depth;
    };

    /// What the steps of a path may have besides their names.
    enum class Details { None, Brackets, All };

    [[nodiscard]] bool atEnd(std::size_t ahead = 0) const { return m_at + ahead >= m_tokens.size(); }
    [[nodiscard]] std::string_view word(std::size_t ahead = 0) const
    {
        const Range range = atEnd(ahead) ? Range() : m_tokens[m_at + ahead].range;
        return m_text.substr(range.begin, range.end - range.begin);
    }
    [[nodiscard]] bool is(Token::Kind kind, std::size_t ahead = 0) const
    {
        return !atEnd(ahead) && m_tokens[m_at + ahead].kind == kind;
    }
    [[nodiscard]] bool atSlash(std::size_t ahead = 0) const { return word(ahead) == "/" || word(ahead) == "//"; }
    [[nodiscard]] std::size_t offset() const { return atEnd() ? std::string::npos : m_tokens[m_at].range.begin; }
    /// Whether the tokens have just run out, and nothing else must come first.
    [[nodiscard]] bool isAsked() const { return atEnd() && !m_isStuck; }

    bool accept(std::string_view sign)
    {
        const bool isThere = word() == sign;
        m_at += isThere ? 1 : 0;
        return isThere;
    }
    void offer(std::string_view keyword)
    {
        if (isAsked() && std::ranges::count(m_next.keywords, keyword) == 0)
            m_next.keywords.push_back(keyword);
    }
    bool keyword(std::string_view name)
    {
        offer(name);
        return accept(name);
    }
    /// Something must come here, so what may follow that is not offered.
    void need(Expecting expecting = Expecting::Nothing, MaybeNode from = {}, Axis axis = Axis::Child)
    {
        if (!isAsked())
            return;
        m_isStuck = true;
        m_next.expecting = expecting;
        m_next.side = m_side;
        m_next.from = std::move(from);
        m_next.axis = axis;
    }
    bool needKeyword(std::string_view name)
    {
        offer(name);
        return needSign(name);
    }
    bool needSign(std::string_view sign)
    {
        need();
        return accept(sign);
    }
    std::string_view needToken(Token::Kind kind)
    {
        need();
        if (!is(kind))
            return {};
        ++m_at;
        return previous();
    }
    [[nodiscard]] std::string_view previous() const
    {
        const Range range = m_tokens[m_at - 1].range;
        return m_text.substr(range.begin, range.end - range.begin);
    }

    /// Reads members up to the closing sign. The end of an outer list, or the next clause of a rule, ends it too.
    void list(std::string_view closing, const std::function<void()>& member)
    {
        while (!m_isStuck && !accept(closing)) {
            const std::size_t first = m_at;
            member();
            need();
            if (word() == "]" || word() == "}" || (word() == "to" && atSlash(1))) {
                accept(closing);
                return;
            }
            if (!accept(",") && m_at == first && !atEnd() && word() != closing)
                ++m_at;
        }
    }

    void statement()
    {
        std::ranges::for_each(statementKeywords, [this](std::string_view each) { offer(each); });
        need();
        if (atEnd())
            return;
        const std::string_view opening = word();
        ++m_at;
        m_side = opening == "target" || opening == "query" || opening == "key" || opening == "dependency"
                     ? Side::Target
                     : Side::Source;
        m_next.isInRule |= opening == "rule" || opening == "template" || opening == "function" || opening == "instead";
        if (opening == "rule")
            rule();
        else if (opening == "query")
            query();
        else if (opening == "template" || opening == "function")
            definition(opening == "template");
        else if (opening == "instead")
            exception();
        else if (opening == "key" || opening == "dependency")
            constraint(opening == "key");
        else if (opening == "allow")
            allowance();
        else if (opening == "source" || opening == "target" || opening == "document")
            files(opening);
        else if (opening == "param")
            setting();
        else if (opening == "namespace")
            namespaceLine();
        else if (opening == "lookup" || opening == "test")
            table(opening == "test");
    }

    void files(std::string_view role)
    {
        needToken(Token::Kind::String);
        while (accept(",") || is(Token::Kind::String))
            needToken(Token::Kind::String);
        if (role != "document" && keyword("root")) {
            need(Expecting::Root);
            needToken(Token::Kind::Name);
        }
        if (role == "target" && keyword("location"))
            needToken(Token::Kind::String);
    }

    /// `$name = "value"`, or the same with a prefix.
    void setting()
    {
        needToken(is(Token::Kind::Name) ? Token::Kind::Name : Token::Kind::Variable);
        if (accept("="))
            needToken(is(Token::Kind::Number) ? Token::Kind::Number : Token::Kind::String);
    }

    void namespaceLine()
    {
        if (!keyword("alias")) {
            setting();
        } else if (accept("=")) {
            needToken(Token::Kind::String);
        } else {
            needToken(Token::Kind::String);
            if (needKeyword("as"))
                needToken(Token::Kind::String);
        }
    }

    /// A lookup or a test: keywords and constants between braces.
    void table(bool isTest)
    {
        needToken(Token::Kind::Name);
        needSign("{");
        for (const std::string_view file : {"input", "expect"}) {
            if (isTest && needKeyword(file))
                needToken(Token::Kind::String);
        }
        list("}", [&] {
            if (keyword(isTest ? "param" : "else") && isTest)
                setting();
        });
    }

    void allowance()
    {
        std::ranges::for_each(Finding::kindNames, [this](std::string_view each) { offer(each); });
        m_side = sideOf(findingKindCalled(needToken(Token::Kind::Name)).value_or(Finding::Kind::Skipped));
        if (atSlash())
            path(NodePath(), Details::None);
    }

    void constraint(bool isKey)
    {
        const MaybeNode subject = path(NodePath(), Details::None);
        if (!isKey && needSign("="))
            needToken(Token::Kind::Name);
        if (needSign("("))
            list(")", [&] { path(isKey || !subject ? subject : parentOf(*subject), Details::None); });
    }

    void rule()
    {
        needToken(Token::Kind::Name);
        needSign("{");
        if (needKeyword("from"))
            loop();
        while (!needKeyword("to") && !atEnd() && word() != "}")
            ++m_at;
        m_side = Side::Target;
        patterns();
        while (keyword("where"))
            expression();
        needSign("}");
    }

    /// The forest of a `build` is passed over, but for its loops and values.
    void query()
    {
        needToken(Token::Kind::Name);
        if (accept("on") && !accept("solution") && accept("source"))
            m_side = Side::Source;
        needSign("{");
        if (needKeyword("select")) {
            do
                expression();
            while (accept(","));
            offer("from");
        }
        while (!atEnd() && word() != "}") {
            if (accept("from") || accept("for"))
                patterns();
            else if (accept("where") || accept("="))
                expression();
            else
                ++m_at;
            offer("where");
        }
        needSign("}");
    }

    void definition(bool isTemplate)
    {
        const auto known = m_calls.find(needToken(Token::Kind::Name));
        const CallSite call = known == m_calls.end() ? CallSite() : known->second;
        std::size_t index = 0;
        if (needSign("(")) {
            list(")", [&] {
                const MaybeNode node = index < call.arguments.size() ? call.arguments[index++] : MaybeNode();
                if (const std::string_view name = needToken(Token::Kind::Variable); !name.empty())
                    declare(name, node, {}).isArgument = true;
            });
        }
        if (isTemplate) {
            body(call.target);
        } else {
            needSign("{");
            expression();
            needSign("}");
        }
    }

    void exception()
    {
        needKeyword("of");
        const MaybeNode replaced = pattern();
        conditions();
        // A copy goes by names, so the parent most likely has its namesake under the target's root.
        const std::optional<Outline>& target = resolver(Side::Target).outline();
        MaybeNode parent = replaced && target ? MaybeNode(target->root().path) : MaybeNode();
        const std::vector<std::string> steps = stepsOf(parentOf(replaced.value_or(NodePath())));
        for (std::size_t i = 1; i < steps.size() && parent; ++i) {
            const auto node = resolver(Side::Target).resolve(*parent, Axis::Child, steps[i]);
            parent = node ? MaybeNode(node->path) : MaybeNode();
        }
        body(parent);
    }

    void body(const MaybeNode& owner)
    {
        m_side = Side::Target;
        if (needSign("{"))
            list("}", [&] { item(owner); });
    }

    /// What follows `from` or `for`.
    void loop()
    {
        const Side outer = std::exchange(m_side, Side::Source);
        keyword("distinct");
        patterns();
        conditions();
        while (keyword("group")) {
            if (keyword("starting")) {
                needKeyword("with");
                expression();
            } else if (needKeyword("by")) {
                assignments();
            }
            conditions();
        }
        if (keyword("order") && needKeyword("by")) {
            do {
                expression();
                if (!keyword("descending"))
                    accept("ascending");
            } while (accept(","));
        }
        m_side = outer;
    }

    void conditions()
    {
        for (;;) {
            if (keyword("where"))
                expression();
            else if (keyword("let"))
                assignments();
            else
                return;
        }
    }

    void assignments()
    {
        do {
            const std::size_t begin = offset();
            const std::string_view name = needToken(Token::Kind::Variable);
            if (!name.empty() && accept("=")) {
                const MaybeNode node = expression();
                declare(name, node, textSince(begin));
            }
        } while (accept(","));
    }

    [[nodiscard]] std::string textSince(std::size_t begin) const
    {
        return onOneLine(m_text.substr(begin, m_tokens[m_at - 1].range.end - begin));
    }

    /// Reads a `for` up to its end, after which its variables are out of sight.
    void forLoop(const std::function<void()>& result)
    {
        const std::size_t first = m_variables.size();
        const std::size_t begin = m_tokens[m_at - 1].range.begin;
        loop();
        needKeyword("return");
        result();
        for (Scoped& own : std::span(m_variables).subspan(first)) {
            if (own.sight.begin == 0)
                own.sight = {begin, offset()};
        }
    }

    void patterns()
    {
        do
            pattern();
        while (accept(","));
    }

    MaybeNode pattern()
    {
        const std::size_t begin = offset();
        std::string_view member;
        if (is(Token::Kind::Variable) && !atSlash(1)) {
            member = needToken(Token::Kind::Variable);
            needKeyword("in");
        }
        MaybeNode node;
        if (atSlash())
            node = path(NodePath(), Details::All);
        else if (is(Token::Kind::Variable) && atSlash(1))
            node = path(nodeCalled(needToken(Token::Kind::Variable)), Details::All);
        else if (!member.empty())
            node = expression();
        else
            need(m_side == Side::Source && !m_variables.empty() ? Expecting::Value : Expecting::Nothing);
        if (!member.empty())
            declare(member, node, node ? std::string() : textSince(begin));
        return node;
    }

    std::optional<Axis> axis(Details details)
    {
        constexpr std::array<std::string_view, 4> axes{"/", "//", "+", "~"};
        const auto* found = std::ranges::find(axes, word());
        if (found == axes.end() || (details == Details::Brackets && *found == "+"))
            return std::nullopt;
        ++m_at;
        return static_cast<Axis>(found - axes.begin());
    }

    MaybeNode path(MaybeNode node, Details details)
    {
        std::optional<Axis> next = axis(details).value_or(Axis::Child);
        for (; next; next = axis(details)) {
            node = test(node, *next);
            if (details == Details::All)
                marks(node);
            if (details != Details::None && accept("["))
                list("]", [&] { item(node); });
            if (details == Details::All && (accept("=") || keyword("has")))
                value(node);
        }
        return node;
    }

    MaybeNode test(const MaybeNode& from, Axis along)
    {
        if (m_side == Side::Source && accept("(")) {
            MaybeNode first = name(from, along);
            while (accept("|"))
                name(from, along);
            needSign(")");
            return first;
        }
        if (word(1) == "(" && word(2) == ")" && (word() == "text" || word() == "last")) {
            m_at += 3;
            return from;
        }
        return name(from, along);
    }

    MaybeNode name(const MaybeNode& from, Axis along)
    {
        const std::string mark = accept("@") ? "@" : "";
        need(Expecting::Step, from, along);
        if (!is(Token::Kind::Name) && word() != "*")
            return {};
        ++m_at;
        const auto node = from ? resolver(m_side).resolve(*from, along, mark + std::string(previous())) : std::nullopt;
        return node ? MaybeNode(node->path) : MaybeNode();
    }

    void marks(const MaybeNode& node)
    {
        accept("?");
        if (!keyword("as"))
            return;
        if (word() == "new")
            term();
        else
            bind(needToken(Token::Kind::Variable), node, true);
    }

    void value(const MaybeNode& owner)
    {
        if (m_side == Side::Target && m_next.isInRule)
            offer("new");
        need(Expecting::Value, owner);
        // In `name = $o/date` the parentheses are missing, but it is clear what is meant.
        if (is(Token::Kind::Variable) && atSlash(1) && nodeCalled(word()))
            operand();
        else if (is(Token::Kind::Variable))
            bind(needToken(Token::Kind::Variable), owner, false);
        else
            term();
    }

    void item(const MaybeNode& owner)
    {
        const Deeper deeper(*this);
        if (is(Token::Kind::Number)) {
            ++m_at;
        } else if (m_side == Side::Target && m_next.isInRule) {
            targetItem(owner);
        } else if (word(1) == "(" && accept("not")) {
            ++m_at;
            path(owner, Details::All);
            needSign(")");
        } else {
            if (m_side == Side::Source)
                offer("not");
            path(owner, Details::All);
        }
    }

    void targetItem(const MaybeNode& owner)
    {
        for (const std::string_view each : {"for", "if", "copy"})
            offer(each);
        m_next.takesTemplate |= isAsked();
        // An element may have a keyword's name.
        const bool hasOperand = atEnd(1) || is(Token::Kind::Variable, 1) || word(1) == "(" ||
                                (is(Token::Kind::Name, 1) && word(1) != "as" && word(1) != "has") ||
                                (atSlash(1) && m_tokens[m_at + 1].range.begin > m_tokens[m_at].range.end);
        if (accept("(")) {
            list(")", [&] { item(owner); });
        } else if (accept(".")) {
            needSign("=");
            value(owner);
        } else if (hasOperand && accept("copy")) {
            expression();
        } else if (hasOperand && accept("for")) {
            forLoop([&] { item(owner); });
        } else if (hasOperand && accept("if")) {
            term();
            needKeyword("then");
            item(owner);
            if (keyword("else"))
                item(owner);
        } else if (is(Token::Kind::Name) && word(1) == "(") {
            call(owner);
        } else {
            path(owner, Details::All);
        }
    }

    MaybeNode expression()
    {
        constexpr std::array<std::string_view, 9> signs{"=", "!=", "<", "<=", ">", ">=", "+", "-", "*"};
        const auto acceptSign = [this](std::string_view sign) { return accept(sign); };
        MaybeNode node = operand();
        while (std::ranges::any_of(signs, acceptSign) || keyword("and") || keyword("or") || keyword("div") ||
               keyword("mod")) {
            operand();
            node.reset();
        }
        return node;
    }

    MaybeNode operand()
    {
        const Deeper deeper(*this);
        MaybeNode node;
        if (keyword("not") || accept("-"))
            operand();
        else if (m_next.isInRule && keyword("for"))
            forLoop([&] { node = expression(); });
        else
            node = atSlash() ? NodePath() : term();
        if (atSlash()) {
            const Side outer = std::exchange(m_side, Side::Source);
            node = path(node, Details::Brackets);
            m_side = outer;
        }
        return node;
    }

    MaybeNode term()
    {
        need(Expecting::Value);
        MaybeNode node;
        if (is(Token::Kind::Name, 1))
            accept("new");
        if (is(Token::Kind::Variable)) {
            node = nodeCalled(needToken(Token::Kind::Variable));
        } else if (accept("(")) {
            node = expression();
            needSign(")");
        } else if (is(Token::Kind::Name) && word(1) == "(") {
            node = call({});
        } else if (is(Token::Kind::String) || is(Token::Kind::Number)) {
            ++m_at;
        }
        if (word() == "[" && word(2) == "]")
            m_at += 3;
        return node;
    }

    /// Returns the node that the function passes on, if it does.
    MaybeNode call(const MaybeNode& target)
    {
        const std::string_view called = word();
        m_at += 2;
        CallSite site{target};
        list(")", [&] { site.arguments.push_back(expression()); });
        const auto isKnown = [](const MaybeNode& node) { return node.has_value(); };
        if (target || std::ranges::any_of(site.arguments, isKnown))
            m_calls.try_emplace(std::string(called), site);
        const std::ptrdiff_t conditionCount = called == "if" && !site.arguments.empty() ? 1 : 0;
        const auto passed = std::find_if(site.arguments.begin() + conditionCount, site.arguments.end(), isKnown);
        const bool passesNodes = called == "first" || called == "last" || called == "coalesce" || called == "if";
        return passesNodes && passed != site.arguments.end() ? *passed : MaybeNode();
    }

    [[nodiscard]] const Resolver& resolver(Side side) const { return m_resolvers[static_cast<std::size_t>(side)]; }

    /// `written` has the $. Null if no such variable is in sight.
    CursorContext::Variable* find(std::string_view written)
    {
        const auto found = std::find_if(m_variables.rbegin(), m_variables.rend(), [&](const Scoped& each) {
            return each.sight.begin == 0 && each.variable.name == written.substr(1);
        });
        return found == m_variables.rend() ? nullptr : &found->variable;
    }

    MaybeNode nodeCalled(std::string_view written)
    {
        const CursorContext::Variable* variable = find(written);
        const bool isSourceNode = variable && variable->isNode && variable->side == Side::Source;
        return isSourceNode && !variable->nodes.empty() ? MaybeNode(variable->nodes.front()) : MaybeNode();
    }

    CursorContext::Variable& declare(std::string_view written, const MaybeNode& node, std::string definition)
    {
        m_variables.push_back({{.name = std::string(written.substr(1)),
                                .nodes = node ? std::vector{*node} : std::vector<NodePath>(),
                                .definition = std::move(definition),
                                .isNode = node.has_value()}});
        return m_variables.back().variable;
    }

    void bind(std::string_view written, const MaybeNode& node, bool isNode)
    {
        if (written.empty())
            return;
        CursorContext::Variable* variable = find(written);
        if (!variable) {
            variable = &declare(written, {}, {});
            variable->side = m_side;
            variable->isNode = isNode;
        }
        if (variable->side == m_side && variable->isNode == isNode && variable->definition.empty() && node)
            variable->nodes.push_back(*node);
    }

    std::string_view m_text;
    std::span<const Token> m_tokens;
    const std::array<Resolver, 2>& m_resolvers;
    CallSites& m_calls;

    std::size_t m_at = 0;
    int m_depth = 0;
    Side m_side = Side::Source;
    bool m_isStuck = false;
    CursorContext m_next;
    std::vector<Scoped> m_variables;
};

/// The tokens of each statement. An element may have a keyword's name, so what is around the word decides.
std::vector<std::span<const Token>> statementsOf(std::string_view text, std::span<const Token> tokens)
{
    const auto word = [&](std::size_t index) {
        const Range range = index < tokens.size() ? tokens[index].range : Range();
        return text.substr(range.begin, range.end - range.begin);
    };
    std::vector<std::span<const Token>> statements;
    std::size_t first = 0;
    for (std::size_t i = 1; i < tokens.size(); ++i) {
        const char before = text[tokens[i].range.begin - 1];
        const bool standsFirst = before == '\n' || before == '\r' || word(i - 1) == "}";
        const bool isInTest = word(i) == "param" && word(first) == "test" && word(i - 1) != "}";
        const bool hasBody = (word(i) == "rule" || word(i) == "query") &&
                             (word(i + 2) == "{" || (word(i + 2) == "on" && word(i + 4) == "{"));
        if (hasBody || (standsFirst && !isInTest && std::ranges::count(statementKeywords, word(i)) > 0 &&
                        word(i + 1) != "=" && word(i + 1) != "[")) {
            statements.push_back(tokens.subspan(first, i - first));
            first = i;
        }
    }
    statements.push_back(tokens.subspan(first));
    return statements;
}

} // namespace

CursorContext contextAt(const CheckedProject& project, std::string_view text, std::size_t offset)
{
    std::vector<Token> tokens = language::tokenise(text);
    std::erase_if(tokens, [](const Token& token) {
        return token.kind == Token::Kind::Space || token.kind == Token::Kind::Comment || token.kind == Token::Kind::End;
    });
    const std::array resolvers{Resolver(project, Side::Source), Resolver(project, Side::Target)};
    const std::vector<std::span<const Token>> statements = statementsOf(text, tokens);
    std::span<const Token> own = statements.front();
    for (const std::span<const Token> statement : statements) {
        if (!statement.empty() && statement.front().range.end <= offset)
            own = statement;
    }

    // Only the statement around the offset is worth resolving, but a definition takes its nodes from a call of it,
    // which may stand in another definition.
    CallSites calls;
    const std::string_view rest = text.substr(own.empty() ? 0 : own.front().range.begin);
    for (bool hasNews = rest.starts_with("template") || rest.starts_with("function"); hasNews;) {
        const std::size_t known = calls.size();
        for (const std::span<const Token> statement : statements)
            const Follower caller(text, statement, resolvers, calls);
        hasNews = calls.size() > known;
    }

    const auto cursor = std::ranges::upper_bound(own, offset, {}, [](const Token& token) { return token.range.end; });
    CursorContext context = Follower(text, {own.begin(), cursor}, resolvers, calls).next();
    const Follower whole(text, own, resolvers, calls);
    for (const Follower::Scoped& each : whole.variables()) {
        if (each.sight.begin > offset || offset > each.sight.end)
            continue;
        std::erase_if(context.variables, [&](const auto& outer) { return outer.name == each.variable.name; });
        context.variables.push_back(each.variable);
    }
    return context;
}

} // namespace espalier::authoring
