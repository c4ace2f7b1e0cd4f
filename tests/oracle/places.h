#pragma once

#include "oracle/datum.h"

namespace espalier::oracle {

/// The nodes of a document, numbered in document order. Number 0 is the document itself.
class Places {
public:
    struct Place {
        const Node* node = nullptr; ///< For the text of an element that holds nothing else, that element.
        std::string name;
        std::size_t parent = 0;
        std::size_t last = 0; ///< Of those under it.
        std::string path;

        [[nodiscard]] bool isText() const { return name == "#text"; }
        [[nodiscard]] bool isElement() const { return !isText() && node->isElement(); }
    };

    Places(const Node& root, const Grammar& grammar);

    [[nodiscard]] const Place& operator[](std::size_t place) const { return m_places.at(place); }
    [[nodiscard]] const Grammar& grammar() const { return m_grammar; }
    [[nodiscard]] std::vector<std::size_t> reachable(Step::Axis axis, std::size_t from) const;
    [[nodiscard]] Datum valueAt(std::size_t place) const;
    [[nodiscard]] std::vector<Datum> tokensAt(std::size_t place) const;

private:
    void number(const Node& node, std::size_t parent);

    const Grammar& m_grammar;
    std::vector<Place> m_places = std::vector<Place>(1);
};

} // namespace espalier::oracle
