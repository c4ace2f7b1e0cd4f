#include "backend/xslt/mapping_stylesheet.h"

#include "backend/xquery/mapping_query.h"
#include "backend/xquery/rules/checks.h"
#include "backend/xslt/analysis/beyond_passes.h"
#include "backend/xslt/translation/assembly.h"
#include "backend/xslt/translation/translator.h"
#include "backend/xslt/writing/copy_mode.h"
#include "backend/xslt/writing/passes.h"
#include "base/text_tools.h"
#include "exchange/target/identities.h"

#include <algorithm>

namespace espalier::backend::xslt {
namespace {

using exchange::TargetTree;

/// The drafts of the root. Each of several rules is a named template.
Expr draftsOf(const ir::Program& mapping, std::deque<RuleWriter>& rules, SheetWriter& writer)
{
    std::vector<RuleWriter::Items> all;
    for (const ir::Rule& rule : mapping.rules) {
        RuleWriter::Items& items = all.emplace_back(rules.emplace_back(rule, writer).firings());
        if (mapping.rules.size() == 1)
            continue;
        const std::string name = std::string(templatePrefix) + rule.name;
        writer.script.define({name, {}, {}, xquery::sequence(std::move(items.parts)), "Rule " + rule.name});
        items.parts = {xquery::call(name)};
    }
    RuleWriter::Items whole = RuleWriter::Items::together(std::move(all));
    if (writer.drafts.sharesRoot())
        return writer.make(TargetTree::root, std::move(whole).asContent());
    if (!writer.drafts[TargetTree::root].makers.back()->rule) {
        const bool isValued = writer.places[TargetTree::root].needsValue;
        whole.parts.push_back(
            writer.make(TargetTree::root, isValued ? Exprs{textNode(writer.blankAt(TargetTree::root))} : Exprs()));
    }
    return xquery::sequence(std::move(whole.parts));
}

std::optional<std::string> byPasses(const ir::Program& checked, const language::SyntaxTree& syntax,
                                    const std::string& heading)
{
    const ir::Program mapping = exchange::withIdentityAttributes(checked);
    const xq::FoldedTarget target = xq::foldedTargetOf(mapping);
    const xq::Places places(target, mapping);
    const Drafts drafts(mapping, places);
    ir::Program asked = mapping;
    for (std::size_t rule = 0; rule < mapping.rules.size(); ++rule)
        drafts.checksOf(mapping.rules[rule]).exempt(asked.rules[rule]);

    SheetWriter writer(asked, places, drafts);
    std::deque<RuleWriter> rules;
    Expr roots = draftsOf(mapping, rules, writer);
    if (mapping.foldedCopy())
        writeCopyMode(mapping, syntax, rules, writer);
    Exprs body = xq::checksOfSource(writer.script);
    body.push_back(solutionOf(std::move(roots), mapping, writer));

    Sheet& sheet = writer.sheet;
    const schema::Schema& source = mapping.source->schema();
    sheet.comment = heading;
    sheet.start =
        "document-node()[*:" + std::string(xml::localPartOf(source.elements[mapping.source->root].name.local)) + ']';
    sheet.source = writer.script.source().text;
    sheet.sourceIsContext = source.aliases.empty();
    sheet.mayLookLikeHtml = asciiLowered(places[TargetTree::root].name.local) == "html";
    sheet.describesHelpers = false;
    return stylesheetFor(writer.script.print({}, xquery::sequence(std::move(body))), sheet);
}

/// Only the chase sees that a reference is to a key which several inner scopes have.
xq::Method methodFor(const ir::Program& checked)
{
    const xq::FoldedTarget folded = xq::foldedTargetOf(exchange::withIdentityAttributes(checked));
    const auto hasInnerScopes = [](const exchange::Reference& each) {
        return each.ownHolders < each.holders.selections.size();
    };
    return std::ranges::any_of(folded.target.references, hasInnerScopes) ? xq::Method::Chase : xq::Method::Simplest;
}

Failure clashWithXslt(const ir::Program& mapping)
{
    const schema::Element& root = mapping.target->schema().elements[mapping.target->root];
    return Failure(
        error("not-supported", mapping.rules.empty() ? root.where : mapping.rules.front().where,
              text("XSLT cannot take this mapping: it writes XSLT's own namespace, or gives the prefix xsl to another"),
              text("compile it with --to xquery")));
}

} // namespace

std::string mappingAsXslt(const ir::Program& checked, const language::SyntaxTree& syntax, const std::string& title,
                          Method method)
{
    const schema::Schema& target = checked.target->schema();
    if (std::ranges::any_of(target.elements,
                            [](const schema::Element& each) { return each.name.uri == xsltNamespace; }))
        throw clashWithXslt(checked);
    Sheet sheet{.comment = title + ", compiled by Espalier. It takes a document that is valid against " +
                           checked.source->schema().title() + " to one for " + target.title() + '.'};
    std::optional<std::string> stylesheet;
    try {
        if (method == Method::Simplest)
            stylesheet = byPasses(checked, syntax, sheet.comment);
    } catch (const BeyondPasses& obstacle) {
        sheet.comment += " It follows the mapping's XQuery, as that has " + std::string(obstacle.what()) + '.';
    }
    if (!stylesheet) {
        sheet.source = xq::Script(checked).source().text;
        stylesheet = stylesheetFor(xq::mappingAsXQuery(checked, title, methodFor(checked)), sheet);
    }
    if (!stylesheet)
        throw clashWithXslt(checked);
    return *stylesheet;
}

bool cannotClash(const ir::Program& checked, const language::SyntaxTree& syntax)
{
    // A stylesheet carries only the checks that can fail, and each names its error.
    try {
        const std::optional<std::string> sheet = byPasses(checked, syntax, {});
        return sheet && sheet->find("no-solution") == std::string::npos &&
               sheet->find("undecided") == std::string::npos;
    } catch (const BeyondPasses&) {
        return false;
    } catch (const Failure&) {
        return false;
    }
}

} // namespace espalier::backend::xslt
