#include "authoring/model/change.h"

#include "authoring/model/diff.h"

namespace espalier::authoring {
namespace {

/// The tokens' texts. The last is empty, and stands at the end.
std::vector<std::string_view> wordsOf(std::string_view text)
{
    std::vector<std::string_view> words;
    for (const language::Token& token : language::tokenise(text))
        words.push_back(text.substr(token.range.begin, token.range.end - token.range.begin));
    return words;
}

} // namespace

std::string applied(std::string_view text, const std::vector<Edit>& edits)
{
    std::string result;
    std::size_t copied = 0;
    for (const auto& [range, replacement] : edits) {
        result.append(text, copied, std::max(copied, range.begin) - copied).append(replacement);
        copied = std::max(copied, range.end);
    }
    return result.append(text, copied);
}

std::vector<Edit> editsBetween(std::string_view before, std::string_view after)
{
    const std::vector<std::string_view> oldWords = wordsOf(before);
    const std::vector<std::string_view> newWords = wordsOf(after);
    std::vector<Edit> edits;
    Kept next;
    std::size_t offset = 0;
    for (const Kept kept : commonWords(oldWords, newWords)) {
        Edit edit{{offset, offset}};
        for (; next.before < kept.before; ++next.before)
            edit.range.end += oldWords[next.before].size();
        for (; next.after < kept.after; ++next.after)
            edit.replacement += newWords[next.after];
        offset = edit.range.end + (kept.before < oldWords.size() ? oldWords[kept.before].size() : 0);
        next = {kept.before + 1, kept.after + 1};
        if (edit.range.begin != edit.range.end || !edit.replacement.empty())
            edits.push_back(std::move(edit));
    }
    return edits;
}

} // namespace espalier::authoring
