#include "xml/parse/mistakes.h"

#include "base/text_tools.h"

#include <array>
#include <cstdio>

namespace espalier::xml {
namespace {

struct Advice {
    Text what;
    Text remedy;
};

std::string_view detailOf(const char* text)
{
    return text ? text : "";
}

/// Without the name of the function that it comes from, and without the bytes that it may quote.
std::string plainMessage(const xmlError& problem)
{
    std::string message = collapsed(detailOf(problem.message));
    message.resize(firstInvalidUtf8(message).value_or(message.size()));
    std::vector<std::string> words;
    for (const std::string_view word : splitTokens(message)) {
        const bool isFunction = word.size() > 3 && word.starts_with("xml") && word[3] >= 'A' && word[3] <= 'Z';
        if (!isFunction && !word.starts_with("Parse") && !(word == ":" && words.empty()))
            words.emplace_back(word);
    }
    return joined(words, " ");
}

bool standsAtBadBytes(const xmlError& problem, const MistakeSite& site)
{
    constexpr std::size_t longestCharacter = 4;
    return (site.hasBadBytes && site.after.empty()) || problem.code == XML_ERR_INVALID_ENCODING ||
           firstInvalidUtf8(site.after.substr(0, longestCharacter)) == 0 ||
           detailOf(problem.message).starts_with("Input is not proper UTF-8");
}

Advice secondDocument()
{
    return {text("a second document starts here, and a file can hold only one"),
            text("split the file into one for each document, or put one root element around them all and keep only "
                 "the first <?xml … ?>")};
}

Advice forbiddenCharacter(int code)
{
    std::array<char, 16> name{};
    static_cast<void>(std::snprintf(name.data(), name.size(), "U+%04X", static_cast<unsigned>(code)));
    return {text("XML cannot hold the character %1, not even as a reference", name.data()),
            code >= 0xD800 && code <= 0xDFFF
                ? text("write one reference for the whole character, and not one for each half of a UTF-16 pair")
                : text("remove it, or store binary data as Base64")};
}

std::optional<Advice> aboutCharacters(const xmlError& problem, const MistakeSite& site)
{
    const Advice bareAmpersand{text("this & starts no reference such as &lt;"),
                               text("write &amp; for the sign itself")};
    switch (problem.code) {
    case XML_ERR_NAME_REQUIRED:
        if (site.before.ends_with('&'))
            return bareAmpersand;
        if (site.before.ends_with('<') && site.after.starts_with('!') && !site.after.starts_with("!DOCTYPE"))
            return Advice{text("this <! starts no markup that may stand here"),
                          text("write <!-- … -->, <![CDATA[ … ]]> or <!DOCTYPE … >, in capitals")};
        if (site.before.ends_with('<') && site.after.starts_with('!'))
            return Advice{text("a DOCTYPE can stand only once, before the root element"), text("move or remove it")};
        if (site.before.ends_with('<') && !site.isInDtd) {
            return Advice{
                text("this < starts no tag"),
                text("write &lt; for the sign itself; a tag's name follows at once, and starts with a letter")};
        }
        return std::nullopt;
    case XML_ERR_ENTITY_CHAR_ERROR:
        return Advice{text("this value holds a & or a %1 that starts no reference", "%"),
                      text("write &amp; or &#37; for the sign itself")};
    case XML_ERR_ENTITYREF_SEMICOL_MISSING: return bareAmpersand;
    case XML_ERR_INVALID_CHARREF:
    case XML_ERR_INVALID_DEC_CHARREF:
    case XML_ERR_INVALID_HEX_CHARREF:
        return Advice{text("this reference to a character cannot be read"),
                      text("write it like &#233; or &#xE9;, or write &amp; for the sign itself")};
    case XML_ERR_LT_IN_ATTRIBUTE:
        return Advice{text("an attribute's value holds a <"),
                      text("write &lt; for the sign itself, or add the quote that should end the value")};
    case XML_ERR_MISPLACED_CDATA_END:
        return Advice{text("]]> stands outside a CDATA section"), text("write ]]&gt; instead")};
    case XML_ERR_HYPHEN_IN_COMMENT:
        return Advice{text("a comment holds --"), text("put a space between the hyphens; comments cannot be nested")};
    case XML_ERR_INVALID_CHAR: return forbiddenCharacter(problem.int1);
    default: return std::nullopt;
    }
}

std::optional<Advice> aboutTags(const xmlError& problem)
{
    const std::string_view first = detailOf(problem.str1);
    const std::string_view second = detailOf(problem.str2);
    switch (problem.code) {
    case XML_ERR_TAG_NAME_MISMATCH:
        return Advice{text("the end tag </%1> does not match <%2> of line %3", second, first, problem.int1),
                      text("end that element first with </%1>, or mend the name; letter case counts", first)};
    case XML_ERR_ATTRIBUTE_NOT_STARTED:
        return Advice{text("an attribute's value has no quotes around it"),
                      text("write it like name=\"value\", with straight quotes")};
    case XML_ERR_ATTRIBUTE_WITHOUT_VALUE:
        return Advice{text("the attribute %1 has no value", first),
                      text("write %1=\"…\", or &lt; if no tag was meant to start before it", first)};
    case XML_ERR_ATTRIBUTE_REDEFINED:
    case XML_NS_ERR_ATTRIBUTE_REDEFINED:
        return Advice{
            text("this tag has the attribute %1 twice", problem.code == XML_ERR_ATTRIBUTE_REDEFINED && !second.empty()
                                                            ? std::string(first).append(":").append(second)
                                                            : std::string(first)),
            text("remove one of the two")};
    case XML_NS_ERR_UNDEFINED_NAMESPACE:
        return Advice{text("the prefix %1 is not declared", first),
                      text("add xmlns:%1=\"…\" with its namespace to the root element", first)};
    case XML_ERR_NAME_REQUIRED:
    case XML_ERR_SPACE_REQUIRED:
    case XML_ERR_GT_REQUIRED:
        return Advice{text("this tag cannot be read from here on"),
                      text("write it like <name a=\"1\" b=\"2\"> or </name>, with &quot; for a quote inside a value")};
    default: return std::nullopt;
    }
}

std::optional<Advice> aboutWholeFile(const xmlError& problem, const MistakeSite& site)
{
    switch (problem.code) {
    case XML_ERR_RESERVED_XML_NAME:
        if (site.followsTag)
            return secondDocument();
        return Advice{text("<?xml … ?> must be the very first thing in the file, in small letters"),
                      text("remove all before it, empty lines and comments too")};
    case XML_ERR_DOCUMENT_END:
        if (site.after.starts_with("</"))
            return Advice{text("this end tag comes after the root element has ended"),
                          text("remove it, or add the start tag that it belongs to")};
        if (site.after.starts_with('<') || site.after.starts_with("\xEF\xBB\xBF<"))
            return secondDocument();
        return Advice{text("text follows the end of the root element"), text("remove it, or move it into an element")};
    case XML_ERR_VERSION_MISSING:
    case XML_ERR_UNKNOWN_VERSION:
    case XML_ERR_XMLDECL_NOT_FINISHED:
    case XML_ERR_MISSING_ENCODING:
    case XML_ERR_ENCODING_NAME:
    case XML_ERR_STANDALONE_VALUE:
    case XML_ERR_STRING_NOT_STARTED:
    case XML_ERR_STRING_NOT_CLOSED:
    case XML_ERR_SPACE_REQUIRED:
    case XML_ERR_EQUAL_REQUIRED:
        if (!site.before.substr(std::min(site.before.rfind('<'), site.before.size())).starts_with("<?xml "))
            return std::nullopt;
        return Advice{text("the XML declaration cannot be read"),
                      text("write it like <?xml version=\"1.0\" encoding=\"UTF-8\"?>, with straight quotes")};
    default: return std::nullopt;
    }
}

Advice aboutEarlyEnd(const xmlError& problem)
{
    switch (problem.code) {
    case XML_ERR_TAG_NOT_FINISHED:
        return {text("the file ends before <%1> of line %2 does", detailOf(problem.str1), problem.int1),
                text("add </%1>, or get the file again if it was cut off", detailOf(problem.str1))};
    case XML_ERR_COMMENT_NOT_FINISHED:
        return {text("the file ends inside a comment"), text("add %1, or get the file again if it was cut off", "-->")};
    case XML_ERR_CDATA_NOT_FINISHED:
        return {text("the file ends inside a CDATA section"),
                text("add %1, or get the file again if it was cut off", "]]>")};
    default: return {text("the file ends inside markup"), text("complete it, or get the file again if it was cut off")};
    }
}

Advice adviceOn(const xmlError& problem, const MistakeSite& site)
{
    if (problem.code == XML_ERR_ENTITY_LOOP)
        return {text("an entity refers to itself, or entities are nested too deeply"),
                text("remove one reference of the loop")};
    if (site.after.empty() && site.isInEntity)
        return {text("the text of this entity starts markup that it does not end"),
                text("mend the entity's declaration")};
    if (site.after.empty() && problem.code != XML_ERR_TAG_NAME_MISMATCH && problem.domain != XML_FROM_NAMESPACE)
        return aboutEarlyEnd(problem);
    if (!site.after.empty() && static_cast<unsigned char>(site.after.front()) < ' ' && !isSpace(site.after.front()))
        return forbiddenCharacter(site.after.front());
    for (const std::optional<Advice>& advice : {aboutWholeFile(problem, site), aboutCharacters(problem, site),
                                                site.isInDtd ? std::nullopt : aboutTags(problem)}) {
        if (advice)
            return *advice;
    }
    return {text("this is not well-formed XML: %1", plainMessage(problem)),
            site.isInDtd ? text("write a declaration like <!ELEMENT name (a, b*)>, <!ATTLIST name id CDATA #IMPLIED> "
                                "or <!ENTITY name \"text\">")
                         : text("mend the markup here")};
}

} // namespace

Diagnostic explainMistake(const xmlError& problem, const MistakeSite& site)
{
    const Text nameTheEncoding = text("save the file as UTF-8, or name its real encoding in the first line, as in "
                                      "<?xml version=\"1.0\" encoding=\"windows-1252\"?>");
    if (problem.code == XML_ERR_UNSUPPORTED_ENCODING)
        return error("bad-encoding", site.where, text("the encoding %1 is not known", detailOf(problem.str1)),
                     nameTheEncoding);
    if (standsAtBadBytes(problem, site))
        return error("bad-encoding", site.where,
                     text("the bytes here do not fit the file's encoding (%1)", site.encoding), nameTheEncoding);
    if (problem.code == XML_WAR_UNKNOWN_VERSION) {
        return error("xml-version", site.where, text("this file is XML 1.1, and only XML 1.0 can be read"),
                     text("write version=\"1.0\", which is enough unless it has references to control characters"));
    }
    if (problem.code == XML_ERR_UNDECLARED_ENTITY || problem.code == XML_WAR_UNDECLARED_ENTITY) {
        return error("unknown-entity", site.where, text("the entity %1 is not declared", detailOf(problem.str1)),
                     text("declare it in the DTD, or write the character itself"));
    }
    if (problem.code == XML_ERR_DOCUMENT_EMPTY) {
        return error("not-xml", site.where, text("an XML document must start with an element, and none starts here"),
                     text("check that this is the right file, and remove any text before the first <"));
    }
    auto [what, remedy] = adviceOn(problem, site);
    return error("malformed-xml", site.where, std::move(what), std::move(remedy));
}

} // namespace espalier::xml
