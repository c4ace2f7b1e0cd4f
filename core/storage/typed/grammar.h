#pragma once

#include "schema/shape.h"
#include "storage/typed/vocabulary.h"

namespace espalier::storage {

/// What an attribute, or an element with a simple value, may hold.
struct ValueRule {
    schema::SimpleTypePtr type = schema::textType();
    std::optional<std::string> fixed;
    bool mayBeEmpty = false; ///< Whether a default stands in for an empty value.

    [[nodiscard]] std::string description() const;
};

struct AttributeRule {
    std::string label;
    ValueRule value;
    bool isRequired = false;
};

/// The children that one slot of a content model stands for.
struct SlotRule {
    std::string label;            ///< "*" for a wildcard.
    std::vector<TypeIndex> types; ///< The declared one, if it is not abstract, and those that xsi:type can give.
};

/// A rule `t ← r` of the paper's DTD. An XSD has one for each declaration and each type that it can have.
struct ElementType : TypeFacts {
    const schema::Type* definition = nullptr;
    std::vector<std::string> labels; ///< Of the elements that have it. None for what a wildcard lets in.
    std::vector<AttributeRule> attributes;
    ValueRule value;
    std::vector<SlotRule> children; ///< For each slot of the definition's model.
    std::unordered_map<std::string, schema::SlotId> slotOfLabel;
    bool isNillable = false;
    bool isRecursive = false;
    bool hasWildcard = false;

    /// The particle of this type's model, in the notation of a DTD.
    [[nodiscard]] std::string describe(const schema::Particle& particle) const;
    /// "city must hold (name, official+)"
    [[nodiscard]] std::string contentRule() const;
    /// What messages call its elements.
    [[nodiscard]] std::string title() const;
    [[nodiscard]] bool holdsElements() const
    {
        return content == schema::Content::Elements || content == schema::Content::Mixed;
    }
};

/// The types that documents with one root can have.
class Grammar {
public:
    explicit Grammar(schema::DocumentType source);
    Grammar(const Grammar&) = delete;
    Grammar& operator=(const Grammar&) = delete;

    [[nodiscard]] const schema::DocumentType& source() const { return m_source; }
    [[nodiscard]] const std::vector<ElementType>& types() const { return m_types; }
    [[nodiscard]] const ElementType& operator[](TypeIndex type) const { return m_types[type]; }
    /// A type that is not recursive stands after all whose content mentions it.
    [[nodiscard]] const std::vector<TypeIndex>& topDown() const { return m_topDown; }
    /// As in Vocabulary.
    [[nodiscard]] const std::optional<std::string>& home() const { return m_home; }
    [[nodiscard]] std::string labelOfElement(std::string_view uri, std::string_view local) const;
    /// Throws a Failure if there is none.
    [[nodiscard]] TypeIndex typeNamed(std::string_view name) const;
    /// The types that a child with this label can have, under an element of any of these types.
    [[nodiscard]] std::vector<TypeIndex> childTypes(const std::vector<TypeIndex>& parents,
                                                    const std::string& label) const;

private:
    class Builder;

    schema::DocumentType m_source;
    schema::Type m_document;
    schema::Type m_textRun;
    std::optional<std::string> m_home;
    std::vector<ElementType> m_types;
    std::vector<TypeIndex> m_topDown;
};

} // namespace espalier::storage
