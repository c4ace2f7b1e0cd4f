#pragma once

#include "backend/stream/plan.h"
#include "base/byte_buffer.h"
#include "schema/validator.h"
#include "xml/writer.h"

#include <cstring>

namespace espalier::backend::stream {

/// Nodes of the target in document order, as bytes that can be set aside or passed to another thread.
/// An element's attributes stand before its start.
class Tape : public ByteBuffer {
public:
    enum class Mark : std::uint32_t { Attribute, Start, Leaf, End };

    struct Head {
        Mark mark : 2;
        std::uint32_t place : 30;
        std::uint32_t size; ///< Of the text that follows.
    };

    void add(Mark mark, PlaceId place, std::string_view text = {})
    {
        const Head head{mark, static_cast<std::uint32_t>(place), static_cast<std::uint32_t>(text.size())};
        std::memcpy(extend(sizeof head), &head, sizeof head);
        append(text);
    }
};

/// Validates and writes tapes. Throws a Failure if the document is not valid. It works on a thread of its own, so it
/// shares no cache line.
class alignas(64) TapePlayer : private xml::Locator {
public:
    TapePlayer(const Plan& plan, Sink& sink);

    /// It must not end between an attribute and its element.
    void play(const Tape& tape);
    /// Returns how many elements were written.
    std::size_t finish();

private:
    struct Discard : schema::ValidHandler {
        Discard() { setWantsText(false); }
        [[nodiscard]] bool takesLeaves() const override { return true; }
    };

    [[nodiscard]] int line() const override { return 0; }
    [[nodiscard]] Span where() const override { return {}; }
    void startElement(PlaceId place, std::string_view text);

    const Plan& m_plan;
    std::vector<xml::StartTag> m_tags; ///< By place. Of an attribute only the name counts.
    const std::vector<xml::NamespaceBinding> m_rootBindings;
    xml::Writer m_writer;
    const Monitor m_nobody;
    Discard m_discard;
    schema::Violations m_violations;
    schema::Validator m_validator;
    std::vector<xml::Attribute> m_attributes;
    std::size_t m_elements = 0;
};

} // namespace espalier::backend::stream
