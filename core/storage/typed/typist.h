#pragma once

#include "schema/child_matcher.h"
#include "schema/valid_events.h"
#include "storage/typed/grammar.h"
#include "storage/typed/typed_element.h"
#include "xml/namespace_scope.h"

#include <deque>

namespace espalier::storage {

/// Gives the elements of a stream their types, and sets the trivia apart. It does not validate: a child that its
/// parent's type does not know is left untyped.
class Typist : public schema::ValidHandler {
public:
    enum class Whitespace { Keep, Drop };

    /// The stream is one child of an element of the type `parent`, in whose scope `bindings` are.
    Typist(const Grammar& grammar, TreeHandler& next, TypeIndex parent = documentType,
           Whitespace whitespace = Whitespace::Keep, std::span<const xml::NamespaceBinding> bindings = {});

    void doctype(std::string_view text) override
    {
        addMarkup({.kind = Trivium::Kind::Doctype, .value = std::string(text)});
    }
    void startElement(const schema::ValidElement& tag) override;
    void endElement(bool valueFits) override;
    void characters(std::string_view text) override { m_text += text; }
    void comment(std::string_view text) override
    {
        addMarkup({.kind = Trivium::Kind::Comment, .value = std::string(text)});
    }
    void instruction(std::string_view target, std::string_view data) override;
    void endDocument() override;

    /// The first whitespace that was met at each depth. Only what differs from it becomes trivia.
    [[nodiscard]] const std::vector<Indent>& indents() const { return m_indents; }

private:
    struct Open {
        TypedElement element;
        schema::ChildMatcher::Progress progress;
        bool hasChildren = false;
    };

    [[nodiscard]] schema::Content content() const;
    void addMarkup(Trivium markup);
    void endSpace();
    void endTextRun();
    void takeMarkup(TypedElement& element, Trivium::Site site, std::optional<std::string>* usualSpace);
    Indent& indentAt(std::size_t depth);
    schema::ChildMatcher& matcherOf(TypeIndex type);
    TypeIndex typeOfChild(const schema::ValidElement& tag, const std::string& label);
    void readTag(const schema::ValidElement& tag, TypedElement& element) const;

    const Grammar& m_grammar;
    TreeHandler& m_next;
    Whitespace m_whitespace;
    std::deque<Open> m_open; ///< The parent of the stream first. The top element stays until the stream ends.
    bool m_isAfterTop = false;
    xml::NamespaceScope m_namespaces;
    std::map<TypeIndex, schema::ChildMatcher> m_matchers;
    std::string m_text;
    std::vector<Trivium> m_markup; ///< Since the last tag.
    std::vector<Indent> m_indents;
};

} // namespace espalier::storage
