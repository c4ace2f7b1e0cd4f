#include "gui/forms/field_list.h"

#include "widgets/style/strings.h"

#include <QLineEdit>

#include <set>

namespace espalier::gui {

using authoring::NodePath;
using authoring::OutlineNode;

QString fieldLabel(const NodePath& field, const NodePath& record)
{
    if (field == record || authoring::isWithin(record, field))
        return widgets::toQt(authoring::lastStepOf(field));
    const NodePath common = authoring::commonAncestorOf(field, record);
    return (common == record ? "" : "../") + widgets::toQt(field.substr(common.size() + 1));
}

FieldList::FieldList(authoring::Outline outline, SampleOf sampleOf)
    : PickList(tr("&Fields")), m_outline(std::move(outline)), m_sampleOf(std::move(sampleOf))
{
    connect(&filter(), &QLineEdit::textChanged, this, &FieldList::search);
}

void FieldList::offer(const NodePath& record, Test isWanted)
{
    m_isWanted = std::move(isWanted);
    if (std::exchange(m_record, record) != record || m_nodes.empty()) {
        m_nodes = nodesUnder(m_outline.find(record).value_or(m_outline.root()));
        std::ranges::copy_if(nodesUnder(m_outline.root()), std::back_inserter(m_nodes), [&](const OutlineNode& node) {
            return !record.empty() && !authoring::isWithin(node.path, record);
        });
    }
    list();
}

std::vector<OutlineNode> FieldList::nodesUnder(const OutlineNode& top) const
{
    const bool isSampled = m_sampleOf(top.path).count > 0;
    const std::size_t most = isSampled ? 1500 : 300;
    std::vector<OutlineNode> nodes{top};
    for (std::size_t next = 0; next < nodes.size() && nodes.size() < most; ++next) {
        for (OutlineNode& child :
             nodes[next].hasChildren ? m_outline.children(nodes[next]) : std::vector<OutlineNode>()) {
            if (isSampled ? m_sampleOf(child.path).count > 0 : child.kind != OutlineNode::Kind::Wildcard)
                nodes.push_back(std::move(child));
        }
    }
    return nodes;
}

void FieldList::search(const QString& words)
{
    std::vector<NodePath> favoured;
    std::ranges::transform(m_nodes, std::back_inserter(favoured), &OutlineNode::path);
    m_search = m_searcher.run(
        [outline = m_outline, favoured, words = words.trimmed().toStdString()](const Monitor& /*monitor*/) {
            constexpr std::size_t mostMatches = 200;
            std::vector<OutlineNode> nodes;
            for (const NodePath& path :
                 words.empty() ? std::vector<NodePath>() : outline.search(words, mostMatches, favoured).paths)
                nodes.push_back(outline.find(path).value());
            return nodes;
        },
        [this](Result<std::vector<OutlineNode>> result) {
            m_found = std::move(result.value).value_or(std::vector<OutlineNode>());
            std::stable_partition(m_found.begin(), m_found.end(),
                                  [this](const OutlineNode& node) { return authoring::isWithin(node.path, m_record); });
            list();
        });
}

void FieldList::list()
{
    std::vector<Entry> entries;
    std::set<NodePath> listed;
    for (const std::vector<OutlineNode>* nodes : {&m_found, &m_nodes}) {
        for (const OutlineNode& node : *nodes) {
            if (!m_isWanted(node) || !listed.insert(node.path).second)
                continue;
            QStringList values;
            for (const std::string& value : m_sampleOf(node.path).values)
                values << widgets::toQt(value);
            const QString path = widgets::toQt(node.path);
            entries.push_back({fieldLabel(node.path, m_record), values.join(" · "),
                               (path + '\n' + widgets::oneLine(node.documentation)).trimmed(),
                               [this, field = node.path] { emit picked(field); },
                               nodes == &m_found ? filter().text() : QString()});
        }
    }
    setEntries(std::move(entries));
}

} // namespace espalier::gui
