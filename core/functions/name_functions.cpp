#include "base/text_tools.h"
#include "functions/groups.h"
#include "xml/marked_names.h"
#include "xml/name.h"

namespace espalier::functions {
namespace {

OptionalText localParts(Arguments arguments)
{
    return xml::withEachToken(collapsed(arguments[0]), [](std::string_view token) {
        return std::string(xml::localPartOf(xml::readMarked(token).spelling));
    });
}

/// The second argument has the marked prefixes, as in "Q{urn:app}app Q{urn:other}o".
OptionalText markedBy(Arguments arguments)
{
    std::map<std::string, std::string> namespaces;
    for (const std::string_view token : splitTokens(arguments[1])) {
        const xml::MarkedName prefix = xml::readMarked(token);
        namespaces.emplace(prefix.spelling, prefix.uri.value_or(""));
    }
    return xml::withMarks(arguments[0], namespaces);
}

} // namespace

Group nameFunctions()
{
    Group group;
    group.internal = {
        {.name = "as-spelt",
         .parameters = {{"names", Type::Untyped, true}},
         .xpath = "local:as-spelt",
         .implementation = [](Arguments a) { return OptionalText(xml::withoutMarks(a[0])); },
         .yield = Function::Yield::Members},
        {.name = "local-parts", .parameters = {{"names"}}, .xpath = "local:local-parts", .implementation = localParts},
        {.name = "as-names",
         .parameters = {{"text"}, {"prefixes"}},
         .result = Type::QName,
         .xpath = "local:as-names",
         .implementation = markedBy},
    };
    return group;
}

} // namespace espalier::functions
