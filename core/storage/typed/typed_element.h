#pragma once

#include "storage/typed/vocabulary.h"

#include <cstdint>

namespace espalier::storage {

/// A part of a document that no schema speaks of. It never decides whether the document is valid.
struct Trivium {
    enum class Site { Before, Tag, Within, End, After };
    enum class Kind {
        Space,
        Comment,
        Instruction, ///< The target is the `name`.
        Doctype,
        Namespace, ///< A declaration that binds the prefix `name` to `uri`.
        Prefix,    ///< The element's, in `name`, where it is not the usual one.
        Attribute, ///< The place and prefix of a stored attribute, where one of the tag's is not the usual one.
        Literal,   ///< An attribute that is not stored otherwise, such as xsi:schemaLocation.
    };

    Site site = Site::Before;
    Kind kind = Kind::Space;
    std::string value;
    std::string name;
    std::string uri;
    std::size_t offset = 0; ///< In bytes, within the element's text.
};

/// Where an element is stored: its own node or, if it is inlined, a member of another's row.
struct Address {
    std::int64_t node = 0;
    std::size_t member = 0;

    auto operator<=>(const Address&) const = default;
};

struct TypedAttribute {
    std::string label;
    std::string value;
};

/// An element, or a run of text in mixed content, without its children.
struct TypedElement {
    TypeIndex type = untypedType;
    std::string label;
    std::vector<TypedAttribute> attributes;
    std::string text; ///< If its type has a simple value.
    std::vector<Trivium> trivia;
    Address address;     ///< Once it is stored.
    bool isStub = false; ///< Whether it only stands for a stored element, whose contents were not read.

    [[nodiscard]] bool isNil() const;
};

/// Takes a document on its way into or out of tables.
class TreeHandler {
public:
    virtual ~TreeHandler() = default;

    /// The text, and the trivia after the start tag, may be missing yet.
    virtual void open(const TypedElement& element) = 0;
    virtual void close(const TypedElement& element) = 0;
};

/// An element with all that is under it, in memory.
struct Fragment {
    TypedElement element;
    std::vector<Fragment> children;

    void replay(TreeHandler& handler) const;
};

class FragmentRecorder : public TreeHandler {
public:
    void open(const TypedElement& /*element*/) override { m_open.emplace_back(); }
    void close(const TypedElement& element) override;
    /// The last element that was closed at the top.
    Fragment take() { return std::move(m_open.front().children.back()); }

private:
    std::vector<Fragment> m_open = std::vector<Fragment>(1);
};

} // namespace espalier::storage
