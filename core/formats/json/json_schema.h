#pragma once

#include "formats/json/shape.h"

namespace espalier::formats::json {

/// A regular expression as JSON Schema has them.
class SchemaPattern {
public:
    /// Null if it is none.
    static std::shared_ptr<const SchemaPattern> of(std::string_view source);
    virtual ~SchemaPattern() = default;
    [[nodiscard]] virtual bool foundIn(std::string_view subject) const = 0;
};

/// A JSON Schema of any draft from 4 to 2020-12, with the local files that it refers to. Threads may share one.
class JsonSchema {
public:
    /// The monitor is told of each keyword that cannot be honoured.
    JsonSchema(const std::filesystem::path& file, const Monitor& monitor);
    JsonSchema(const JsonSchema&) = delete;
    JsonSchema& operator=(const JsonSchema&) = delete;

    [[nodiscard]] const Value& root() const { return m_documents.front().content; }
    [[nodiscard]] std::vector<std::filesystem::path> files() const;
    /// What its $ref leads to, if it has one that does.
    [[nodiscard]] const Value* referredBy(const Value& node) const;
    /// Whether an older draft lets a $ref stand for all of its schema.
    [[nodiscard]] bool isOnlyReference(const Value& node) const { return m_ignoresSiblings && node.find("$ref"); }
    /// True of a pattern that could not be read.
    [[nodiscard]] bool matches(const std::string& pattern, std::string_view subject) const;
    /// Why the node cannot be checked in full, if so.
    [[nodiscard]] const Diagnostic* obstacleAt(const Value& node) const;

private:
    struct Document {
        std::filesystem::path file;
        Value content;
    };

    void survey(const Value& node, const Document& document, const Monitor& monitor);
    void surveyKeyword(const Value& keyword, const Value& node, const Document& document, const Monitor& monitor);
    void notePattern(const std::string& pattern, const Value& node, const Span& where, const Monitor& monitor);
    void noteObstacle(const Value& node, const Span& where, Text what, const Monitor& monitor);
    std::pair<const Value*, const Document*> resolve(std::string_view reference, const Document& from,
                                                     const Monitor& monitor);

    std::deque<Document> m_documents;
    bool m_ignoresSiblings = false;
    std::set<const Value*> m_surveyed;
    std::vector<std::pair<const Value*, const Document*>> m_pending;
    std::map<const Value*, const Value*> m_references;
    std::map<std::string, std::shared_ptr<const SchemaPattern>> m_patterns;
    std::map<const Value*, Diagnostic> m_obstacles;
    std::set<std::string> m_uncheckedFormats;
};

/// The elements allow all that the schema does, and sometimes more. With `keepsOtherKeys`, so do they for the keys
/// that it merely does not forbid.
Shapes shapesOf(const JsonSchema& schema, bool keepsOtherKeys);

struct Breach {
    std::string path;
    int line = 0;
    Text what;
};

/// The first way in which the value breaks the schema. With `isStrict`, a keyword that cannot be honoured is a Failure
/// where it applies.
std::optional<Breach> breachOf(const Value& value, const Value& node, const JsonSchema& schema, bool isStrict);

} // namespace espalier::formats::json
