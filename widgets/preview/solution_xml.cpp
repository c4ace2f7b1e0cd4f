#include "widgets/preview/solution_xml.h"

#include "widgets/preview/markup.h"
#include "widgets/preview/solution_model.h"

namespace espalier::widgets {

SolutionXml::SolutionXml(QWidget* parent) : PagedText(CodeView::Syntax::Xml, parent)
{
    view().setAccessibleName(tr("Solution as XML"));
    connect(this, &PagedText::pageTurned, this, &SolutionXml::markNulls);
    connect(this, &PagedText::picked, this, &SolutionXml::pick);
}

void SolutionXml::setSolution(std::shared_ptr<const Solution> solution)
{
    m_solution = std::move(solution);
    setText(m_solution ? std::shared_ptr<const std::string>(m_solution, &m_solution->xml) : nullptr);
}

void SolutionXml::selectNode(std::size_t node)
{
    const SolutionNode& chosen = m_solution->nodes[node];
    highlight({chosen.kind == SolutionNode::Kind::Attribute ? valueRangeOf(chosen) : startTagOf(chosen)});
}

Range SolutionXml::startTagOf(const SolutionNode& node) const
{
    return {node.xmlOffset, endOfTag(m_solution->xml, node.xmlOffset)};
}

Range SolutionXml::valueRangeOf(const SolutionNode& node) const
{
    const std::string_view xml = m_solution->xml;
    const Range tag = startTagOf(node);
    if (node.kind == SolutionNode::Kind::Element)
        return {tag.end, std::min(xml.find('<', tag.end), xml.size())};
    const std::string opening = ' ' + node.name.substr(node.name.starts_with('@') ? 1 : 0) + "=\"";
    const std::size_t at = xml.substr(0, tag.end).find(opening, tag.begin);
    return at == std::string_view::npos ? tag : Range{at + opening.size(), xml.find('"', at + opening.size())};
}

void SolutionXml::markNulls()
{
    if (!m_solution)
        return;
    std::vector<Range> nulls;
    std::vector<Range> madeUp;
    const std::vector<SolutionNode>& nodes = m_solution->nodes;
    for (auto node = std::ranges::lower_bound(nodes, page().begin, {}, &SolutionNode::xmlOffset);
         node != nodes.end() && node->xmlOffset < page().end; ++node) {
        if (node->valueKind == SolutionNode::Value::Null || node->valueKind == SolutionNode::Value::Placeholder) {
            const Range value = valueRangeOf(*node);
            const bool isMadeUp = findingAt(*m_solution, static_cast<std::size_t>(node - nodes.begin())) != nullptr;
            (isMadeUp ? madeUp : nulls).push_back({value.begin - page().begin, value.end - page().begin});
        }
    }
    view().setMarks(CodeView::Mark::Null, nulls);
    view().setMarks(CodeView::Mark::MadeUp, madeUp);
    view().setMarks(CodeView::Mark::Error, madeUp);
}

void SolutionXml::pick(std::size_t offset)
{
    if (!m_solution)
        return;
    const std::vector<SolutionNode>& nodes = m_solution->nodes;
    auto node =
        static_cast<std::size_t>(std::ranges::upper_bound(nodes, offset, {}, &SolutionNode::xmlOffset) - nodes.begin());
    if (node == 0)
        return;
    // An element's attributes share its offset, and stand after it.
    for (--node; nodes[node].kind == SolutionNode::Kind::Attribute; --node) {
        if (const Range value = valueRangeOf(nodes[node]); value.begin <= offset && offset <= value.end)
            break;
    }
    emit nodePicked(node);
}

} // namespace espalier::widgets
