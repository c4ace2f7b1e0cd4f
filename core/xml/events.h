#pragma once

#include "base/diagnostic.h"

#include <cstdint>
#include <span>
#include <string_view>

/// A document as a stream of events. Every view in an event lasts only for the call that delivers it.
namespace espalier::xml {

using NameNumber = std::uint32_t;

struct NameView {
    std::string_view prefix;
    std::string_view local;
    std::string_view uri;
    /// If not 0, it stands for no other name throughout the document, so a handler can remember things by it.
    NameNumber number = 0;
};

struct Attribute {
    NameView name;
    std::string_view value;
    bool isDefault = false; ///< Whether the DOCTYPE supplied it.
};

struct NamespaceBinding {
    std::string_view prefix;
    std::string_view uri;
};

struct StartTag {
    NameView name;
    std::span<const Attribute> attributes;
    std::span<const NamespaceBinding> bindings;
};

struct Position {
    int line = 0;
    int column = 0;
};

/// Where the producer of the events stands. Within startElement() that is the line on which the tag opens.
class Locator {
public:
    virtual ~Locator() = default;
    [[nodiscard]] virtual int line() const = 0;
    [[nodiscard]] virtual Span where() const = 0;
    /// Null in a plain XML document.
    [[nodiscard]] virtual std::shared_ptr<const FilePlace> place() const { return nullptr; }
};

class Handler {
public:
    virtual ~Handler() = default;

    /// The locator stays valid up to endDocument().
    virtual void startDocument(const Locator& /*locator*/) {}
    /// The whole declaration, from "<!DOCTYPE" to ">".
    virtual void doctype(std::string_view /*text*/) {}
    virtual void startElement(const StartTag& tag) = 0;
    virtual void endElement() = 0;
    /// A run of text may arrive in several pieces.
    virtual void characters(std::string_view text) = 0;
    /// A piece that the producer happens to know is blank.
    virtual void whitespace(std::string_view text) { characters(text); }
    /// Most elements have one piece of text and no attribute. A producer may offer such a one whole, standing at its
    /// start. If the handler does not take it, it gets the three events.
    virtual bool takeLeaf(const NameView& /*name*/, std::string_view /*text*/) { return false; }
    virtual void comment(std::string_view /*text*/) {}
    virtual void instruction(std::string_view /*target*/, std::string_view /*data*/) {}
    virtual void endDocument() {}
};

} // namespace espalier::xml
