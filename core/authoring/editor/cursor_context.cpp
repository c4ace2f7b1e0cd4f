#include "authoring/editor/cursor_context.h"

#include "authoring/draft/terms.h"
#include "base/finding.h"

#include <algorithm>
#include <array>

namespace espalier::authoring {
namespace {

using language::Axis;
using language::Token;
using Expecting = CursorContext::Expecting;

constexpr std::array<std::string_view, 9> statementKeywords{"rule",   "query",  "key",      "dependency", "allow",
                                                            "source", "target", "document", "namespace"};

class Follower {
public:
    Follower(const CheckedProject& project, std::string_view text)
        : m_text(text), m_resolvers{Resolver(project, Side::Source), Resolver(project, Side::Target)}
    {
        std::ranges::copy_if(language::tokenise(text), std::back_inserter(m_tokens), [](const Token& token) {
            return token.kind != Token::Kind::Space && token.kind != Token::Kind::Comment;
        });
    }

    CursorContext at(std::size_t offset)
    {
        // Only the statement around the offset is worth resolving.
        std::size_t first = 0;
        for (m_at = 0; m_at < m_tokens.size() && m_tokens[m_at].range.end <= offset; ++m_at)
            first = startsStatement() ? m_at : first;
        for (m_at = first; m_tokens[m_at].kind != Token::Kind::End && m_tokens[m_at].range.end <= offset; ++m_at)
            take();
        CursorContext context = snapshot();
        for (; m_tokens[m_at].kind != Token::Kind::End && !startsStatement(); ++m_at)
            take();
        context.variables = m_variables;
        return context;
    }

private:
    enum class State {
        Statement,
        Head,
        Root,
        Allow,
        Body,
        Pattern,
        Step,
        AfterStep,
        Alias,
        Term,
        Let,
        Expression,
        Select
    };

    [[nodiscard]] std::string_view word(std::size_t ahead = 0) const
    {
        const Range range = m_tokens[std::min(m_at + ahead, m_tokens.size() - 1)].range;
        return m_text.substr(range.begin, range.end - range.begin);
    }
    [[nodiscard]] bool is(Token::Kind kind) const { return m_tokens[m_at].kind == kind; }

    /// An element may have a keyword's name, so what is around the word decides.
    [[nodiscard]] bool startsStatement() const
    {
        const std::size_t begin = m_tokens[m_at].range.begin;
        const bool startsLine = begin == 0 || m_text[begin - 1] == '\n' || m_text[begin - 1] == '\r';
        return ((word() == "rule" || word() == "query") && word(2) == "{") ||
               (startsLine && std::ranges::count(statementKeywords, word()) > 0 && word(1) != "=" && word(1) != "[");
    }

    [[nodiscard]] bool hasPlainPath() const
    {
        return m_statement == "key" || m_statement == "dependency" || m_statement == "allow";
    }

    void take()
    {
        if (startsStatement() || (m_state == State::Statement && std::ranges::count(statementKeywords, word()) > 0)) {
            beginStatement();
        } else if (word() == "}") {
            m_state = State::Statement;
            m_statement = {};
        } else if (!takeClauseKeyword()) {
            takeInState();
        }
    }

    void beginStatement()
    {
        m_statement = word();
        m_side = m_statement == "rule" || m_statement == "source" ? Side::Source : Side::Target;
        m_state = m_statement == "allow" ? State::Allow : hasPlainPath() ? State::Pattern : State::Head;
        m_variables.clear();
        m_open.clear();
        m_depth = 0;
    }

    bool takeClauseKeyword()
    {
        if (m_state == State::Step || m_state == State::Head || m_state == State::Statement || hasPlainPath())
            return false;
        if (word() == "from" || word() == "to") {
            m_side = word() == "to" ? Side::Target : m_side;
            m_state = State::Pattern;
        } else if (word() == "let" || word() == "where" || word() == "for" || word() == "select") {
            m_state = word() == "let"     ? State::Let
                      : word() == "where" ? State::Expression
                      : word() == "for"   ? State::Pattern
                                          : State::Select;
        } else {
            return false;
        }
        m_open.clear();
        m_depth = 0;
        return true;
    }

    void takeInState()
    {
        switch (m_state) {
        case State::Head: takeHead(); break;
        case State::Root: m_state = State::Statement; break;
        case State::Allow:
            m_side = findingKindCalled(word()) == Finding::Kind::Placeholder ? Side::Target : Side::Source;
            m_state = State::Pattern;
            break;
        case State::Pattern:
            m_from = NodePath();
            takeAxis();
            break;
        case State::Step: takeStep(); break;
        case State::AfterStep: takeAfterStep(); break;
        case State::Alias:
            bind(true);
            m_state = State::AfterStep;
            break;
        case State::Term: takeTerm(); break;
        case State::Let: takeLet(); break;
        case State::Expression:
            m_depth += (word() == "(" ? 1 : 0) - (word() == ")" ? 1 : 0);
            m_state = word() == "," && m_depth == 0 ? State::Let : m_state;
            break;
        case State::Statement: m_state = word() == "root" ? State::Root : m_state; break;
        default: break;
        }
    }

    void takeHead()
    {
        if (word() == "{")
            m_state = State::Body;
        else if (is(Token::Kind::String))
            m_state = State::Statement;
    }

    bool takeAxis()
    {
        constexpr std::array<std::string_view, 4> axes{"/", "//", "+", "~"};
        const auto* axis = std::ranges::find(axes, word());
        if (axis != axes.end()) {
            m_axis = static_cast<Axis>(axis - axes.begin());
            m_state = State::Step;
        }
        return axis != axes.end();
    }

    void takeStep()
    {
        if (takeAxis() || word() == "@")
            return;
        m_state = State::AfterStep;
        if (!is(Token::Kind::Name) && word() != "*") {
            takeAfterStep();
            return;
        }
        const bool isAttribute = m_at > 0 && m_text[m_tokens[m_at - 1].range.begin] == '@';
        if (!m_from || (word() == "last" && word(1) == "("))
            return;
        const Resolver& resolver = m_resolvers[static_cast<std::size_t>(m_side)];
        const auto node = resolver.resolve(*m_from, m_axis, (isAttribute ? "@" : "") + std::string(word()));
        m_from = node ? std::optional(node->path) : std::nullopt;
    }

    void takeAfterStep()
    {
        if (takeAxis())
            return;
        if (word() == "[" || (word() == "(" && hasPlainPath())) {
            m_open.push_back(m_statement == "dependency" && m_from ? parentOf(*m_from) : m_from);
            beginItem();
        } else if (word() == "," && !m_open.empty()) {
            beginItem();
        } else if (word() == ",") {
            m_state = State::Pattern;
        } else if (word() == "]" && !m_open.empty()) {
            m_from = m_open.back();
            m_open.pop_back();
        } else if (word() == ")" && hasPlainPath()) {
            m_state = State::Statement;
        } else if (word() == "as") {
            m_state = word(1) == "new" ? State::Term : State::Alias;
        } else if ((word() == "=" || word() == "has") && !hasPlainPath()) {
            m_state = State::Term;
        }
    }

    void beginItem()
    {
        m_from = m_open.back();
        m_axis = Axis::Child;
        m_state = State::Step;
    }

    void takeTerm()
    {
        if (m_depth == 0 && (word() == "," || word() == "]")) {
            m_state = State::AfterStep;
            takeAfterStep();
            return;
        }
        m_depth += (word() == "(" ? 1 : 0) - (word() == ")" ? 1 : 0);
        if (m_depth == 0)
            bind(false);
        if (m_depth <= 0 && !is(Token::Kind::Name)) {
            m_depth = 0;
            m_state = State::AfterStep;
        }
    }

    void takeLet()
    {
        if (is(Token::Kind::Variable)) {
            const std::string_view rest = m_text.substr(m_tokens[m_at].range.begin);
            m_variables.push_back({.name = std::string(word().substr(1)),
                                   .definition = onOneLine(rest.substr(0, rest.find_first_of("\r\n")))});
        } else {
            m_state = State::Expression;
        }
    }

    void bind(bool isNode)
    {
        if (!is(Token::Kind::Variable))
            return;
        auto variable = std::ranges::find(m_variables, word().substr(1), &CursorContext::Variable::name);
        if (variable == m_variables.end())
            variable = m_variables.insert(variable, {std::string(word().substr(1)), m_side, {}, {}, isNode});
        if (variable->side == m_side && m_from)
            variable->nodes.push_back(*m_from);
    }

    [[nodiscard]] std::vector<std::string_view> laterClauses() const
    {
        if (!m_open.empty() || hasPlainPath() || m_depth > 0)
            return {};
        if (m_statement == "rule" && m_side == Side::Source)
            return {"to", "where", "let"};
        return {"where"};
    }

    [[nodiscard]] CursorContext snapshot() const
    {
        CursorContext context{.side = m_side, .isInRule = m_statement == "rule", .from = m_from, .axis = m_axis};
        const auto expect = [&](Expecting expecting, std::vector<std::string_view> keywords = {}) {
            context.expecting = expecting;
            context.keywords = std::move(keywords);
        };
        const Token& previous = m_tokens[m_at == 0 ? 0 : m_at - 1];
        const bool followsOperand = previous.kind == Token::Kind::Variable || previous.kind == Token::Kind::String ||
                                    previous.kind == Token::Kind::Number ||
                                    m_text.substr(previous.range.begin, 1) == ")";
        switch (m_state) {
        case State::Statement:
            expect(Expecting::Keyword, {statementKeywords.begin(), statementKeywords.end()});
            if (previous.kind == Token::Kind::String && (m_statement == "source" || m_statement == "target"))
                context.keywords.emplace_back("root");
            break;
        case State::Root: expect(Expecting::Root); break;
        case State::Allow: expect(Expecting::Keyword, {Finding::kindNames.begin(), Finding::kindNames.end()}); break;
        case State::Pattern:
            if (context.isInRule &&
                m_text.substr(previous.range.begin, previous.range.end - previous.range.begin) == "from")
                expect(Expecting::Keyword, {"distinct"});
            break;
        case State::Body: expect(Expecting::Keyword, {m_statement == "rule" ? "from" : "select"}); break;
        case State::Step: expect(Expecting::Step); break;
        case State::AfterStep:
            expect(Expecting::Keyword, laterClauses());
            if (!followsOperand && !hasPlainPath())
                context.keywords.insert(context.keywords.end(), {"as", "has"});
            break;
        case State::Term:
            expect(Expecting::Value);
            if (m_side == Side::Target && m_statement == "rule" && m_depth == 0)
                context.keywords = {"new"};
            break;
        case State::Expression:
            expect(followsOperand ? Expecting::Keyword : Expecting::Value, {"not"});
            context.from.reset();
            if (followsOperand) {
                context.keywords = laterClauses();
                context.keywords.insert(context.keywords.end(), {"and", "or", "div", "mod"});
            }
            break;
        case State::Select:
            expect(followsOperand ? Expecting::Keyword : Expecting::Value);
            context.keywords.assign(followsOperand ? 1 : 0, "from");
            context.from.reset();
            break;
        default: break;
        }
        return context;
    }

    std::string_view m_text;
    std::array<Resolver, 2> m_resolvers;
    std::vector<Token> m_tokens;
    std::size_t m_at = 0;

    State m_state = State::Statement;
    std::string_view m_statement;
    Side m_side = Side::Source;
    std::optional<NodePath> m_from;
    Axis m_axis = Axis::Child;
    std::vector<std::optional<NodePath>> m_open; ///< The owner of each bracket that is not closed yet.
    int m_depth = 0;                             ///< Of parentheses in a term or an expression.
    std::vector<CursorContext::Variable> m_variables;
};

} // namespace

CursorContext contextAt(const CheckedProject& project, std::string_view text, std::size_t offset)
{
    return Follower(project, text).at(offset);
}

} // namespace espalier::authoring
