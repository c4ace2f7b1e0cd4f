#include "formats/json/json_schema.h"

#include "base/handle.h"
#include "base/stated_limits.h"
#include "base/text_tools.h"

#include <charconv>

#define PCRE2_CODE_UNIT_WIDTH 32
#include <pcre2.h>

namespace espalier::formats::json {
namespace {

class PcrePattern : public SchemaPattern {
public:
    explicit PcrePattern(std::string_view source)
    {
        const std::u32string units = decodeUtf8(source);
        int problem = 0;
        PCRE2_SIZE offset = 0;
        code.reset(pcre2_compile(reinterpret_cast<PCRE2_SPTR>(units.data()), units.size(),
                                 PCRE2_UTF | PCRE2_ALT_BSUX | PCRE2_DOLLAR_ENDONLY | PCRE2_ALLOW_EMPTY_CLASS, &problem,
                                 &offset, nullptr));
    }

    [[nodiscard]] bool foundIn(std::string_view subject) const override
    {
        const std::u32string units = decodeUtf8(subject);
        const Handle<pcre2_match_data, pcre2_match_data_free> match(pcre2_match_data_create(1, nullptr));
        const int outcome = pcre2_match(code.get(), reinterpret_cast<PCRE2_SPTR>(units.data()), units.size(), 0, 0,
                                        match.get(), nullptr);
        if (outcome < PCRE2_ERROR_NOMATCH)
            limits::regexSteps.refuse({});
        return outcome >= 0;
    }

    Handle<pcre2_code, pcre2_code_free> code;
};

/// Undoes the escapes of a URI and of a JSON pointer.
std::string unescapedToken(std::string_view token)
{
    std::string plain;
    for (std::size_t at = 0; at < token.size(); ++at) {
        unsigned char code = 0;
        if (token[at] == '%' && at + 2 < token.size() &&
            std::from_chars(&token[at + 1], &token[at + 2] + 1, code, 16).ec == std::errc()) {
            plain += static_cast<char>(code);
            at += 2;
        } else if (token[at] == '~' && at + 1 < token.size()) {
            plain += token[++at] == '1' ? '/' : '~';
        } else {
            plain += token[at];
        }
    }
    return plain;
}

const Value* pointedAt(const Value* node, std::string_view pointer)
{
    const std::vector<std::string_view> tokens = split(pointer, '/');
    for (std::size_t i = 1; node && i < tokens.size(); ++i) {
        std::size_t index = node->children.size();
        std::from_chars(tokens[i].begin(), tokens[i].end(), index);
        node = node->kind != Array             ? node->find(unescapedToken(tokens[i]))
               : index < node->children.size() ? &node->children[index]
                                               : nullptr;
    }
    return node;
}

const Value* identifiedBy(const Value& node, std::string_view id)
{
    for (const Value& child : node.children) {
        if (child.kind == String &&
            (isOneOf(child.key, {"$id", "id"}) ? child.text == id : child.key == "$anchor" && '#' + child.text == id))
            return &node;
        if (const Value* inner = identifiedBy(child, id))
            return inner;
    }
    return nullptr;
}

} // namespace

std::shared_ptr<const SchemaPattern> SchemaPattern::of(std::string_view source)
{
    auto pattern = std::make_shared<PcrePattern>(source);
    return pattern->code ? pattern : nullptr;
}

JsonSchema::JsonSchema(const std::filesystem::path& file, const Monitor& monitor)
{
    m_documents.push_back({file, read(file, monitor)});
    const Value* draft = root().find("$schema");
    m_ignoresSiblings = draft && draft->text.find("draft-0") != std::string::npos;
    for (m_pending = {{&root(), &m_documents.front()}}; !m_pending.empty();) {
        const auto [node, document] = m_pending.back();
        m_pending.pop_back();
        survey(*node, *document, monitor);
    }
    if (!m_uncheckedFormats.empty()) {
        monitor.report(note("unchecked-format", {file.string()},
                            text("these values of \"format\" are not checked: %1",
                                 listed({m_uncheckedFormats.begin(), m_uncheckedFormats.end()}))));
    }
}

std::vector<std::filesystem::path> JsonSchema::files() const
{
    std::vector<std::filesystem::path> all;
    std::ranges::transform(m_documents, std::back_inserter(all), &Document::file);
    return all;
}

const Value* JsonSchema::referredBy(const Value& node) const
{
    const auto found = m_references.find(&node);
    return found == m_references.end() ? nullptr : found->second;
}

bool JsonSchema::matches(const std::string& pattern, std::string_view subject) const
{
    const auto found = m_patterns.find(pattern);
    return found == m_patterns.end() || !found->second || found->second->foundIn(subject);
}

const Diagnostic* JsonSchema::obstacleAt(const Value& node) const
{
    const auto found = m_obstacles.find(&node);
    return found == m_obstacles.end() ? nullptr : &found->second;
}

void JsonSchema::survey(const Value& node, const Document& document, const Monitor& monitor)
{
    if (node.kind != Object || !m_surveyed.insert(&node).second)
        return;
    for (const Value& keyword : node.children)
        surveyKeyword(keyword, node, document, monitor);
}

void JsonSchema::surveyKeyword(const Value& keyword, const Value& node, const Document& document,
                               const Monitor& monitor)
{
    const Span where{document.file.string(), keyword.line};
    const std::string& word = keyword.key;
    if (word == "$ref") {
        if (const auto target = resolve(keyword.text, document, monitor); target.first) {
            m_references[&node] = target.first;
            m_pending.push_back(target);
        } else {
            noteObstacle(node, where, text("the $ref %1 leads to nothing in a local file", inQuotes(keyword.text)),
                         monitor);
        }
    } else if (isOneOf(word, {"unevaluatedProperties", "unevaluatedItems", "$dynamicRef", "$recursiveRef"})) {
        if (keyword.text != "true")
            noteObstacle(node, where, text("the keyword %1 cannot be honoured", word), monitor);
    } else if (word == "pattern") {
        notePattern(keyword.text, node, where, monitor);
    } else if (word == "format" && !isOneOf(keyword.text, {"date", "date-time"})) {
        m_uncheckedFormats.insert(keyword.text);
    } else if (isOneOf(word, {"properties", "patternProperties", "dependentSchemas", "dependencies", "allOf", "anyOf",
                              "oneOf", "prefixItems"}) ||
               (word == "items" && keyword.kind == Array)) {
        for (const Value& inner : keyword.children) {
            if (word == "patternProperties")
                notePattern(inner.key, node, where, monitor);
            m_pending.emplace_back(&inner, &document);
        }
    } else if (isOneOf(word, {"items", "additionalItems", "additionalProperties", "contains", "propertyNames", "not",
                              "if", "then", "else"})) {
        m_pending.emplace_back(&keyword, &document);
    }
}

void JsonSchema::notePattern(const std::string& pattern, const Value& node, const Span& where, const Monitor& monitor)
{
    if (!(m_patterns[pattern] = SchemaPattern::of(pattern)))
        noteObstacle(node, where, text("the pattern %1 cannot be read", inQuotes(pattern)), monitor);
}

void JsonSchema::noteObstacle(const Value& node, const Span& where, Text what, const Monitor& monitor)
{
    const Diagnostic obstacle =
        warning("unhonoured-keyword", where, std::move(what),
                text("a source is read without it, and no result that it applies to is written; change the schema"));
    m_obstacles.emplace(&node, obstacle);
    monitor.report(obstacle);
}

std::pair<const Value*, const JsonSchema::Document*> JsonSchema::resolve(std::string_view reference,
                                                                         const Document& from, const Monitor& monitor)
{
    const std::string_view address = reference.substr(0, reference.find('#'));
    const std::string_view fragment = reference.substr(address.size());
    const Document* document = &from;
    const Value* base = address.empty() ? &from.content : identifiedBy(from.content, address);
    if (!base) {
        // Nothing is fetched, so an address on the web stands for a copy beside the schema.
        const std::filesystem::path written = unescapedToken(address);
        const bool isRemote = address.find("://") != std::string_view::npos || written.is_absolute();
        const std::filesystem::path file =
            (from.file.parent_path() / (isRemote ? written.filename() : written)).lexically_normal();
        const auto known =
            std::ranges::find(m_documents, file, [](const Document& each) { return each.file.lexically_normal(); });
        if (std::error_code ignored; known == m_documents.end() && !std::filesystem::is_regular_file(file, ignored))
            return {};
        document =
            known != m_documents.end() ? &*known : &m_documents.emplace_back(Document{file, read(file, monitor)});
        base = &document->content;
    }
    return {fragment.size() < 2 || fragment[1] == '/' ? pointedAt(base, fragment) : identifiedBy(*base, fragment),
            document};
}

} // namespace espalier::formats::json
