#pragma once

#include "backend/stream/source_node.h"

namespace espalier::backend::stream {

/// What a variable holds: nothing, a text, a node, or several nodes. It owns none of them.
/// A sequence of values is one text, as the catalogue of functions takes it.
class Value {
public:
    using Nodes = std::span<const SourceNode* const>;

    Value() = default;
    explicit Value(std::string_view text) : m_text(text.data()), m_size(text.size()), m_kind(Kind::Text) {}
    explicit Value(const SourceNode* node) : m_node(node), m_size(1), m_kind(Kind::Node) {}
    /// No nodes are a missing value.
    explicit Value(Nodes nodes)
        : m_nodes(nodes.data()), m_size(nodes.size()), m_kind(nodes.empty() ? Kind::Missing : Kind::Nodes)
    {
    }
    static Value truth(bool holds) { return Value(holds ? std::string_view("true") : std::string_view("false")); }

    /// Whether it is present.
    explicit operator bool() const { return m_kind != Kind::Missing; }
    [[nodiscard]] bool isText() const { return m_kind == Kind::Text; }
    [[nodiscard]] std::string_view text() const { return {m_text, m_size}; }
    [[nodiscard]] const SourceNode& node() const { return *nodes().front(); }
    /// Of anything but a text. The view of one node lasts as long as this value.
    [[nodiscard]] Nodes nodes() const { return {m_kind == Kind::Node ? &m_node : m_nodes, m_size}; }

    /// Adds bytes that equal those of another value just if the two are the same text or the same nodes.
    void appendTo(std::string& key) const;

private:
    enum class Kind : std::uint8_t { Missing, Text, Node, Nodes };

    union {
        const char* m_text;
        const SourceNode* m_node;
        const SourceNode* const* m_nodes = nullptr;
    };
    std::size_t m_size : 56 = 0;
    Kind m_kind : 8 = Kind::Missing;
};

inline void Value::appendTo(std::string& key) const
{
    // XML text holds no byte below a tab.
    key += static_cast<char>(m_kind == Kind::Nodes ? Kind::Node : m_kind);
    if (isText()) {
        key += text();
        return;
    }
    for (const SourceNode* each : nodes())
        key.append(reinterpret_cast<const char*>(&each->number), sizeof each->number) += '\4';
}

} // namespace espalier::backend::stream
