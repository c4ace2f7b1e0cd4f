#pragma once

#include "xml/events.h"

namespace espalier::test {

/// Fails at an element of one name without saying where, which the reader must add.
class RefusingHandler : public xml::Handler {
public:
    explicit RefusingHandler(std::string name) : m_name(std::move(name)) {}

    void startElement(const xml::StartTag& tag) override
    {
        if (tag.name.local == m_name)
            throw Failure(error("refused", {}, text("no")));
    }
    void endElement() override {}
    void characters(std::string_view /*text*/) override {}

private:
    std::string m_name;
};

} // namespace espalier::test
