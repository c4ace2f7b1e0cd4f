#include "authoring/draft/schema_names.h"

#include "authoring/draft/terms.h"
#include "base/text_tools.h"

namespace espalier::authoring {

SchemaNames::SchemaNames(const CheckedProject& project)
    : m_resolvers{Resolver(project, Side::Source), Resolver(project, Side::Target)}
{
}

const Outline& SchemaNames::outline(Side side) const
{
    const std::optional<Outline>& outline = resolver(side).outline();
    if (!outline)
        refuse(side == Side::Source ? text("choose a source schema first") : text("choose a target schema first"));
    return *outline;
}

OutlineNode SchemaNames::node(Side side, const NodePath& path) const
{
    std::optional<OutlineNode> found = outline(side).find(path);
    if (!found)
        refuse(text("%1 has no %2", outline(side).type().schema().title(), path));
    if (found->kind == OutlineNode::Kind::Wildcard)
        refuse(text("* stands for elements that the schema does not name; write their names in the text"));
    return std::move(*found);
}

std::string SchemaNames::spell(Side side, const OutlineNode& node)
{
    std::string spelling = resolver(side).spelling(node);
    const std::string prefix(xml::prefixOf(std::string_view(spelling).substr(spelling.starts_with('@') ? 1 : 0)));
    for (Resolver& each : m_resolvers) {
        if (!prefix.empty() && !node.declaredName.uri.empty() && each.bind(prefix, node.declaredName.uri))
            m_newNamespaces[prefix] = node.declaredName.uri;
    }
    return spelling;
}

std::string SchemaNames::spellPath(Side side, const NodePath& from, const NodePath& path)
{
    std::vector<std::string> steps;
    for (const OutlineNode& each : outline(side).chainTo(path)) {
        if (each.path.size() > from.size() && schema::isFurtherSource(lastStepOf(each.path)))
            steps = {lastStepOf(each.path)};
        else if (each.path.size() > from.size())
            steps.push_back(spell(side, each));
    }
    return steps.empty() ? "."
                         : (from.empty() && !schema::isFurtherSource(steps.front()) ? "/" : "") + joined(steps, "/");
}

void SchemaNames::declarePrefixes(Splicer& splicer) const
{
    for (const auto& [prefix, uri] : m_newNamespaces)
        splicer.insertAfter(splicer.headerEnd(), "namespace " + prefix + " = " + language::stringLiteral(uri), false);
}

} // namespace espalier::authoring
