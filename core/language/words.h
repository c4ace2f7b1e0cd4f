#pragma once

#include "language/syntax.h"

#include <algorithm>

namespace espalier::language {

/// The tokens without spaces and comments.
inline std::vector<Token> wordsOf(const SyntaxTree& tree)
{
    std::vector<Token> words;
    std::ranges::copy_if(tree.tokens, std::back_inserter(words), [](const Token& token) {
        return token.kind != Token::Kind::Space && token.kind != Token::Kind::Comment;
    });
    return words;
}

} // namespace espalier::language
