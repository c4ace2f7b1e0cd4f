#include "learn/model/definitions.h"

#include "authoring/draft/terms.h"
#include "functions/catalogue.h"

namespace espalier::learn {

Definitions::Definitions(const language::SyntaxTree& project) : m_taken{"if", "for", "not", "copy", "text", "new"}
{
    for (const auto& lookup : project.lookups)
        m_taken.insert(lookup.name.text);
    for (const auto& function : project.functions)
        m_taken.insert(function.name.text);
    for (const auto& pattern : project.templates)
        m_taken.insert(pattern.name.text);
    for (const auto& parameter : project.parameters)
        m_parameters.insert(parameter.name.text);
}

std::string Definitions::define(std::string_view keyword, const std::string& stem, const std::string& rest)
{
    for (const Definition& known : m_definitions) {
        if (known.keyword == keyword && known.rest == rest)
            return known.name;
    }
    std::string name = authoring::freeName(stem, [this](const std::string& each) {
        return m_taken.contains(each) || functions::findFunction(each) != nullptr;
    });
    m_taken.insert(name);
    m_definitions.push_back({std::string(keyword), name, rest});
    return name;
}

std::vector<std::string> Definitions::calledBy(std::string rules) const
{
    std::vector<std::string> statements;
    // A definition calls only earlier ones.
    for (auto each = m_definitions.rbegin(); each != m_definitions.rend(); ++each) {
        const auto follows = [&](char mark) { return rules.find(mark + each->name + '(') != std::string::npos; };
        if (std::ranges::any_of(std::string_view(" [("), follows)) {
            statements.insert(statements.begin(), each->keyword + ' ' + each->name + each->rest);
            rules += each->rest;
        }
    }
    return statements;
}

} // namespace espalier::learn
