#pragma once

#include "schema/placeholder.h"
#include "synthesis/kinds/ways.h"
#include "xml/events.h"

namespace espalier::synthesis {

/// The prefix of each namespace in a grammar: the project's if it declares one, else the schema's.
class Prefixes {
public:
    Prefixes(const Grammar& grammar, const std::map<std::string, std::string>& declared);

    /// The views last as long as this object and the name.
    [[nodiscard]] xml::NameView view(const xml::Name& name, bool isAttribute) const;
    [[nodiscard]] std::string qualified(const xml::Name& name, bool isAttribute) const;
    /// What the root declares.
    [[nodiscard]] std::vector<xml::NamespaceBinding> bindings() const;

private:
    std::string m_defaultUri;
    std::map<std::string, std::string> m_byUri;
};

xml::Name typeAttribute();

/// How a null is written.
struct NullText {
    std::string text;
    bool isPlaceholder = false;
};

/// Hands out labels, and placeholders where a type forbids labels.
class NullTexts {
public:
    explicit NullTexts(const Values& values) : m_values(values) {}

    /// There is none if no value of the null's types can be found.
    std::optional<NullText> next(const FreshNull& null);
    [[nodiscard]] std::size_t count() const { return m_count; }

private:
    struct Series {
        schema::Placeholders source;
        std::optional<std::string> first;
    };

    const Values& m_values;
    std::size_t m_count = 0;
    std::size_t m_lastLabel = 0;
    std::map<std::set<std::size_t>, Series> m_series;
    std::set<std::string> m_distinct;
};

} // namespace espalier::synthesis
