#include "backend/xslt/writing/sheet_writer.h"

#include "backend/xquery/library/wildcards.xq.h"
#include "backend/xslt/analysis/beyond_passes.h"
#include "backend/xslt/library/passes.xq.h"
#include "backend/xslt/translation/outlining.h"
#include "backend/xslt/translation/translator.h"
#include "base/text_tools.h"
#include "xquery/printer.h"

#include <algorithm>

namespace espalier::backend::xslt {

using exchange::TargetTree;

/// A place, as far up as a pattern has followed it.
struct SheetWriter::Ancestry {
    std::size_t treatment = 0;
    bool isNeeded = false;
    PlaceId top = 0;
};

Expr unknownValue()
{
    return xquery::variable("local:unknown");
}

SheetWriter::SheetWriter(const ir::Program& asked, const xq::Places& ofTarget, const Drafts& made)
    : places(ofTarget), drafts(made), script(asked), types(script)
{
    script.library().add(xq::library::wildcards);
    script.library().add(library::passes);
    script.bindPrefix("xsl", std::string(xsltNamespace));
    script.bindPrefix(projectPrefix, "urn:espalier:project");
    for (const auto& [prefix, uri] : places.prefixes().bindings()) {
        if (uri == xml::xsiNamespace)
            continue;
        script.bindPrefix(prefix.empty() ? "out" : prefix, std::string(uri));
        if (prefix.empty())
            sheet.defaultNamespace = uri;
        else
            sheet.resultPrefixes.emplace_back(xml::prefixOf(script.spell({std::string(uri), "any"})));
    }
    for (PlaceId place = 0; place < places.size(); ++place) {
        if (drafts[place].mayBeBlank)
            blankAt(place);
    }
}

std::string SheetWriter::nameOf(PlaceId place)
{
    const Place& own = places[place];
    if (own.isIdentity())
        return std::string(identityInDraft);
    return own.kind == Place::Kind::Element && own.name.uri == sheet.defaultNamespace ? own.name.local
                                                                                      : script.spell(own.name);
}

Expr SheetWriter::stepTo(PlaceId place)
{
    return xquery::step(places[place].kind == Place::Kind::Attribute ? '@' + nameOf(place)
                                                                     : script.spell(places[place].name));
}

Expr SheetWriter::make(PlaceId place, Exprs content)
{
    return places[place].kind == Place::Kind::Attribute
               ? xquery::attribute(nameOf(place), xquery::sequence(std::move(content)))
               : xquery::element(nameOf(place), std::move(content));
}

bool SheetWriter::writesNil(PlaceId place) const
{
    return m_blanks.contains(place) && places.target().isNillable(place) && !places.identifies(place) &&
           (places.prefersNil(place) || places.labelDigits(place) == 0);
}

Expr SheetWriter::blankAt(PlaceId place)
{
    const Place& own = places[place];
    if (own.isFixed)
        return xquery::string(*own.defaultValue);
    m_blanks.insert(place);
    const bool isStrict = places.labelDigits(place) < xq::Places::anyDigits && !writesNil(place);
    if (own.value->holdsNames() || own.tokens ||
        (isStrict &&
         (places.identifies(place) || places.allowsPlaceholder(place) || places.target().isNillable(place))))
        throw BeyondPasses("a value to be made up at " + places.pathOf(place));
    return unknownValue();
}

void SheetWriter::addRule(Sheet::Rule rule, Expr body, std::string comment)
{
    const std::string name = std::string(templatePrefix) + "rule." + std::to_string(sheet.rules.size());
    sheet.rules.emplace(name, std::move(rule));
    script.define({name, {}, {}, std::move(body), std::move(comment)});
}

/// `alike` are the places that the pattern matches.
void SheetWriter::findPatterns(const std::vector<Ancestry>& alike, const std::string& pattern,
                               std::map<std::size_t, std::vector<std::string>>& found)
{
    constexpr std::ptrdiff_t mostSteps = 12;
    if (std::ranges::none_of(alike, &Ancestry::isNeeded))
        return;
    if (std::ranges::count(alike, alike.front().treatment, &Ancestry::treatment) == std::ssize(alike)) {
        found[alike.front().treatment].push_back(pattern);
        return;
    }
    if (std::ranges::count(pattern, '/') > mostSteps || pattern.starts_with("*[not(..)]"))
        throw BeyondPasses("elements of one name that only long paths tell apart");
    std::map<std::string, std::vector<Ancestry>> byParent;
    for (const Ancestry& each : alike) {
        if (each.top == TargetTree::root)
            byParent["*[not(..)]" + pattern.substr(std::min(pattern.find('/'), pattern.size()))].push_back(each);
        for (const PlaceId parent :
             each.top == TargetTree::root ? std::vector<PlaceId>() : drafts.hostsOf(places[each.top].parent))
            byParent[stepTo(parent).text + '/' + pattern].push_back({each.treatment, each.isNeeded, parent});
    }
    for (const auto& [longer, fewer] : byParent)
        findPatterns(fewer, longer, found);
}

bool SheetWriter::addRules(const std::string& mode, const std::map<PlaceId, Treatment>& treatments, std::string comment)
{
    Exprs bodies;
    std::map<std::string, std::size_t> numbers;
    std::map<std::string, std::vector<Ancestry>> byName;
    for (const auto& [place, treatment] : treatments) {
        const auto [known, isNew] = numbers.try_emplace(xquery::print(treatment.body), bodies.size());
        if (isNew)
            bodies.push_back(treatment.body);
        byName[stepTo(place).text].push_back({known->second, treatment.isNeeded, place});
    }
    std::map<std::size_t, std::vector<std::string>> patterns;
    for (const auto& [name, alike] : byName)
        findPatterns(alike, name, patterns);
    for (const auto& [treatment, own] : patterns)
        addRule({joined(own, " | "), mode}, std::move(bodies[treatment]), std::exchange(comment, {}));
    return !patterns.empty();
}

} // namespace espalier::backend::xslt
