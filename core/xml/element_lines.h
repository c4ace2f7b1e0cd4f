#pragma once

#include "xml/events.h"

namespace espalier::xml {

/// Where each element of a document stands, by its number. Elements count from 1.
class ElementLines {
public:
    /// That of the document itself is the first.
    [[nodiscard]] std::size_t size() const { return m_lines.size(); }
    [[nodiscard]] bool empty() const { return m_lines.size() == 1; }

    void add(const Locator& locator)
    {
        if (std::shared_ptr<const FilePlace> place = locator.place()) {
            m_places.resize(m_lines.size());
            m_places.push_back(std::move(place));
        }
        m_lines.push_back(locator.line());
    }
    void addUnknown() { m_lines.push_back(0); }

    [[nodiscard]] Span of(std::size_t element, std::string file) const
    {
        return spanAt(std::move(file), m_lines.at(element), element < m_places.size() ? m_places[element] : nullptr);
    }

private:
    std::vector<int> m_lines{0};
    std::vector<std::shared_ptr<const FilePlace>> m_places; ///< Up to the last that has one.
};

} // namespace espalier::xml
