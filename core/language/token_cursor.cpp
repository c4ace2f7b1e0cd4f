#include "language/token_cursor.h"

#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "language/words.h"
#include "xml/name.h"

#include <algorithm>
#include <map>

namespace espalier::language {

namespace {

/// What to write in place of a habit from XPath or SQL that stands next.
std::optional<Text> remedyForHabit(const TokenCursor& cursor, std::string_view before)
{
    static const std::map<std::string_view, std::string_view> spellings{
        {"eq", "="},  {"ne", "!="},           {"lt", "<"},         {"le", "<="}, {"gt", ">"},
        {"ge", ">="}, {"desc", "descending"}, {"asc", "ascending"}};
    if (const auto own = spellings.find(cursor.tree().slice(cursor.peek().range)); own != spellings.end())
        return text("write %1", own->second);
    if (cursor.at(">") && before.ends_with('<'))
        return text("write %1", "!=");
    if (cursor.at("as") && before.ends_with(']'))
        return text("put as $name before the brackets");
    if (cursor.at("at") && cursor.at(Token::Kind::Variable, 1))
        return text("count the members with position()");
    if (cursor.at("|"))
        return cursor.at("|", 1) ? text("join texts with concat(…)")
                                 : text("write alternatives as one step: $node/(a | b)");
    if (cursor.at(".") && cursor.at(".", 1))
        return text("there is no step to a parent, so name that with as $name, or with an outer for");
    return std::nullopt;
}

} // namespace

TokenCursor::TokenCursor(const SyntaxTree& tree) : m_tree(tree), m_tokens(tree.tokens)
{
    std::erase_if(m_tokens, [](const Token& token) {
        return token.kind == Token::Kind::Space || token.kind == Token::Kind::Comment;
    });
}

const Token& TokenCursor::peek(std::size_t ahead) const
{
    return m_tokens[std::min(m_at + ahead, m_tokens.size() - 1)];
}

bool TokenCursor::at(std::string_view spelling, std::size_t ahead) const
{
    return m_tree.slice(peek(ahead).range) == spelling;
}

bool TokenCursor::atLineStart() const
{
    return m_at == 0 || m_tree.slice({m_takenEnd, offset()}).find_first_of("\r\n") != std::string_view::npos;
}

void TokenCursor::Nesting::deepen()
{
    if (++m_cursor.m_depth > limits::expressionDepth.most)
        limits::expressionDepth.refuse(m_cursor.m_tree.span(m_cursor.peek().range));
}

bool TokenCursor::foresees(const std::function<bool()>& read)
{
    const std::pair before(m_at, m_takenEnd);
    bool isSo = false;
    try {
        isSo = read();
    } catch (const Failure& failure) {
        if (failure.outcome() == Outcome::LimitPassed)
            throw;
    }
    std::tie(m_at, m_takenEnd) = before;
    return isSo;
}

Word TokenCursor::take()
{
    const Range range = peek().range;
    m_takenEnd = range.end;
    ++m_at;
    return {std::string(m_tree.slice(range)), range};
}

bool TokenCursor::accept(std::string_view spelling)
{
    const bool found = at(spelling);
    if (found)
        take();
    return found;
}

Word TokenCursor::expect(std::string_view spelling)
{
    if (!at(spelling))
        fail(text("write \"%1\" here", spelling));
    return take();
}

void TokenCursor::close(std::string_view spelling, const Word& opening)
{
    if (accept(spelling))
        return;
    const Span opened = m_tree.span(opening.range);
    const Text remedy =
        text("the \"%1\" at line %2, column %3 needs its \"%4\"", opening.text, opened.line, opened.column, spelling);
    if (spelling == "]" && (at("and") || at("or")))
        fail(text("put a comma between items that must both hold; for \"or\", use a where clause"));
    if (!atLineStart() && !at(Token::Kind::End))
        fail(remedy);
    // What is missing belongs at the end of the line before, not at whatever starts the next.
    Diagnostic missing =
        error("syntax", m_tree.span({m_takenEnd, m_takenEnd}), text("\"%1\" is missing", spelling), remedy);
    missing.replacement = spelling;
    throw Failure(std::move(missing));
}

void TokenCursor::list(std::string_view closing, const std::function<void()>& item)
{
    const Word opening = take();
    for (bool goesOn = !at(closing); goesOn; goesOn = accept(","))
        item();
    close(closing, opening);
}

Word TokenCursor::name()
{
    if (!at(Token::Kind::Name))
        fail(text("write a name here"));
    return take();
}

Word TokenCursor::variable()
{
    if (!at(Token::Kind::Variable))
        fail(text("write a variable such as $name here"));
    Word word = take();
    word.text.erase(0, 1);
    return word;
}

Word TokenCursor::string()
{
    if (!at(Token::Kind::String))
        fail(text("write a string in double quotes here"));
    const Word literal = take();
    Word value{{}, literal.range};
    for (std::size_t i = 1; i + 1 < literal.text.size(); ++i) {
        if (literal.text[i] != '\\') {
            value.text += literal.text[i];
            continue;
        }
        const std::size_t escape = std::string_view("\"\\ntr").find(literal.text[++i]);
        if (escape == std::string_view::npos) {
            const std::size_t begin = literal.range.begin + i - 1;
            Diagnostic unknown =
                error("syntax", m_tree.span({begin, begin + 1}), text("this backslash starts no escape"),
                      text(R"(write \\ for a backslash; the other escapes are \", \n, \r and \t)"));
            unknown.replacement = R"(\\)";
            throw Failure(std::move(unknown));
        }
        value.text += std::string_view("\"\\\n\t\r")[escape];
    }
    if (!xml::isXmlText(value.text))
        fail(literal.range, text("this string holds a character that XML does not allow"), text("remove it"));
    return value;
}

void TokenCursor::fail(const Text& remedy) const
{
    const Token& token = peek();
    const std::string_view found = m_tree.slice(token.range);
    if (token.kind == Token::Kind::End)
        fail({m_takenEnd, m_takenEnd}, text("the project ends too early"), remedy);
    if (token.kind == Token::Kind::UnclosedString)
        fail(token.range, text("this string does not end on its line"),
             text(R"(close it with ", and write \n for a line break)"));
    if (found == "'" || found == "“" || found == "”" || found == "„" || found == "‘")
        fail(token.range, text("%1 does not start a string", found), text("use straight double quotes: \""));
    if (found.size() == 1 && static_cast<unsigned char>(found.front()) < ' ')
        fail(token.range, text("this is a control character, which an editor may not show"), text("remove it"));
    if (found == "\u00A0")
        fail(token.range, text("this is a no-break space"), text("replace it with an ordinary space"));
    fail(token.range,
         text("%1 is not expected here", token.kind == Token::Kind::String ? std::string(found) : inQuotes(found)),
         remedyForHabit(*this, m_tree.slice({0, m_takenEnd})).value_or(remedy));
}

void TokenCursor::fail(Range where, Text what, Text remedy) const
{
    throw Failure(error("syntax", m_tree.span(where), std::move(what), std::move(remedy)));
}

bool TokenCursor::isSource(std::string_view variable) const
{
    if (!m_sources) {
        m_sources.emplace();
        const std::vector<Token> all = wordsOf(tree());
        for (std::size_t i = 0; i + 2 < all.size(); ++i) {
            if (all[i + 1].kind == Token::Kind::Variable && all[i + 2].kind == Token::Kind::String &&
                tree().slice(all[i].range) == "source")
                m_sources->push_back(tree().slice(all[i + 1].range).substr(1));
        }
    }
    return std::ranges::count(*m_sources, variable) > 0;
}

} // namespace espalier::language
