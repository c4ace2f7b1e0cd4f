#pragma once

#include "language/syntax.h"

#include <functional>

namespace espalier::language {

/// Walks the tokens that mean something. Whatever is expected and absent throws a Failure that says what was there.
class TokenCursor {
public:
    explicit TokenCursor(const SyntaxTree& tree);

    [[nodiscard]] const SyntaxTree& tree() const { return m_tree; }
    [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
    [[nodiscard]] bool at(Token::Kind kind, std::size_t ahead = 0) const { return peek(ahead).kind == kind; }
    /// Whether the token is this symbol or name.
    [[nodiscard]] bool at(std::string_view spelling, std::size_t ahead = 0) const;
    [[nodiscard]] bool atLineStart() const;
    /// Where the next token begins.
    [[nodiscard]] std::size_t offset() const { return peek().range.begin; }
    /// From `begin` to the end of the last token taken.
    [[nodiscard]] Range since(std::size_t begin) const { return {begin, std::max(begin, m_takenEnd)}; }

    /// Counts one more level of nesting for as long as it lives, and refuses too many.
    class Nesting {
    public:
        explicit Nesting(TokenCursor& cursor) : m_cursor(cursor), m_before(cursor.m_depth) { deepen(); }
        Nesting(const Nesting&) = delete;
        Nesting& operator=(const Nesting&) = delete;
        ~Nesting() { m_cursor.m_depth = m_before; }

        void deepen();

    private:
        TokenCursor& m_cursor;
        std::size_t m_before;
    };

    /// Whether `read` says yes without a syntax error. It may take tokens, which are put back.
    bool foresees(const std::function<bool()>& read);
    Word take();
    bool accept(std::string_view spelling);
    Word expect(std::string_view spelling);
    /// Expects the closing half of a bracket.
    void close(std::string_view spelling, const Word& opening);
    /// Takes an opening bracket, any number of items with commas between them, and the closing one.
    void list(std::string_view closing, const std::function<void()>& item);
    Word name();
    Word variable();
    Word string();

    [[noreturn]] void fail(const Text& remedy) const;
    [[noreturn]] void fail(Range where, Text what, Text remedy) const;

    /// Whether a `source` line anywhere in the text declares this variable.
    [[nodiscard]] bool isSource(std::string_view variable) const;

private:
    mutable std::optional<std::vector<std::string_view>> m_sources; ///< Found on first use.
    const SyntaxTree& m_tree;
    std::vector<Token> m_tokens;
    std::size_t m_at = 0;
    std::size_t m_takenEnd = 0;
    std::size_t m_depth = 0;
};

} // namespace espalier::language
