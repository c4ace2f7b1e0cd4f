#include "widgets/editor/project_styles.h"

#include "base/finding.h"
#include "language/tokens.h"

#include <algorithm>
#include <set>

namespace espalier::widgets {
namespace {

using Kind = language::Token::Kind;

/// Keywords are not reserved, so a word counts as one only where it does not look like a step of a path.
ProjectStyle nameStyle(std::string_view before, std::string_view name, std::string_view after)
{
    static const std::set<std::string_view> keywords{
        "allow", "and",  "as",     "build",  "dependency", "distinct", "div", "document",  "espalier", "for",
        "from",  "has",  "key",    "let",    "mod",        "new",      "or",  "namespace", "query",    "return",
        "root",  "rule", "select", "source", "sql",        "target",   "to",  "where"};
    if (after.starts_with('('))
        return ProjectStyle::Function;
    if (before.ends_with("allow ") && findingKindCalled(name))
        return ProjectStyle::Keyword;
    const char previous = before.empty() ? ' ' : before.back();
    const bool isStep = std::string_view("/@[(").find(previous) != std::string_view::npos || before.ends_with(", ") ||
                        after.find_first_of("/[]?,") == 0 || after.starts_with(" =");
    return !isStep && keywords.contains(name) ? ProjectStyle::Keyword : ProjectStyle::Plain;
}

ProjectStyle styleOf(std::string_view text, const language::Token& token)
{
    const auto [begin, end] = token.range;
    switch (token.kind) {
    case Kind::Comment: return ProjectStyle::Comment;
    case Kind::Variable: return ProjectStyle::Variable;
    case Kind::String:
    case Kind::UnclosedString:
    case Kind::Number: return ProjectStyle::String;
    case Kind::Symbol: return text[begin] == '@' ? ProjectStyle::Plain : ProjectStyle::Symbol;
    case Kind::Name: return nameStyle(text.substr(0, begin), text.substr(begin, end - begin), text.substr(end));
    default: return ProjectStyle::Plain;
    }
}

} // namespace

std::string projectStyles(std::string_view lines)
{
    std::string styles;
    for (const language::Token& token : language::tokenise(lines))
        styles.resize(token.range.end, static_cast<char>(styleOf(lines, token)));
    return styles;
}

} // namespace espalier::widgets
