#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

/// A QName in a value means nothing away from the declaration of its prefix. So between the reader and the writer each
/// is marked with its namespace, much as XPath's EQNames are.
///
/// In:   app:Busy Idle      where app is urn:app, and there is no default namespace
/// Out:  Q{urn:app}app:Busy Q{}Idle
///
/// A mark has no whitespace, so a list keeps its tokens. Each function here leaves a token without a mark as it is.
namespace espalier::xml {

struct MarkedName {
    std::optional<std::string> uri; ///< Absent if the token has no mark.
    std::string_view spelling;
};

MarkedName readMarked(std::string_view token);

/// The text with what `change` makes of each token. Tokens are parted by whitespace and control characters.
std::string withEachToken(std::string_view text, const std::function<std::string(std::string_view)>& change);

/// For a document's text: marks each name for which `namespaceOf` has an answer. A token that happens to start as a
/// mark does gets the mark Q{%}, which stands for none, so withoutMarks() gives back every text.
std::string withMarks(std::string_view text,
                      const std::function<std::optional<std::string_view>(std::string_view name)>& namespaceOf);
/// Marks each name that has one of these prefixes, and no mark yet.
std::string withMarks(std::string_view text, const std::map<std::string, std::string>& namespacesByPrefix);

/// The text as it was spelt.
std::string withoutMarks(std::string_view text);

/// The same text for equal names: "Q{urn:app}Busy Idle".
std::string canonicalNames(std::string_view text);

} // namespace espalier::xml
