#include "language/syntax.h"

#include "base/text_tools.h"

#include <algorithm>

namespace espalier::language {

std::vector<const Expression*> Expression::conjuncts() const
{
    if (!isOperator("and"))
        return {this};
    std::vector<const Expression*> found;
    for (const Expression& operand : operands)
        std::ranges::copy(operand.conjuncts(), std::back_inserter(found));
    return found;
}

Span SyntaxTree::span(Range range) const
{
    const auto nextLine = std::ranges::upper_bound(lineStarts, range.begin);
    const std::size_t column = codePointCount(slice({*std::prev(nextLine), range.begin})) + 1;
    return {file, static_cast<int>(nextLine - lineStarts.begin()), static_cast<int>(column), range.begin,
            range.end - range.begin};
}

std::string_view SyntaxTree::slice(Range range) const
{
    return std::string_view(text).substr(range.begin, range.end - range.begin);
}

std::span<const Token> SyntaxTree::tokensIn(Range range) const
{
    const auto begin = [](const Token& token) { return token.range.begin; };
    return {std::ranges::lower_bound(tokens, range.begin, {}, begin),
            std::ranges::lower_bound(tokens, range.end, {}, begin)};
}

} // namespace espalier::language
