#include "gui/mapping/schema_tree_model.h"

#include "authoring/survey.h"
#include "base/text_tools.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

namespace espalier::gui {
namespace {

using authoring::NodePath;
using authoring::OutlineNode;
using widgets::toQt;

QIcon iconOf(const OutlineNode& node)
{
    if (node.kind != OutlineNode::Kind::Element)
        return widgets::icon(node.kind == OutlineNode::Kind::Attribute ? "attribute" : "wildcard");
    if (node.isRecursive)
        return widgets::icon("recursion");
    if (!node.hasChildren || node.isValueWithAttributes)
        return widgets::icon("value");
    return widgets::icon(node.repeats() ? "records" : "element");
}

QString occurrenceInWords(schema::Occurs occurs)
{
    if (occurs.max == 1)
        return occurs.min == 0 ? SchemaTreeModel::tr("Optional") : SchemaTreeModel::tr("Exactly one");
    if (occurs.max == schema::unbounded)
        return occurs.min == 0 ? SchemaTreeModel::tr("Any number") : SchemaTreeModel::tr("%1 or more").arg(occurs.min);
    return SchemaTreeModel::tr("%1 to %2").arg(occurs.min).arg(occurs.max);
}

} // namespace

void SchemaTreeModel::setOutline(std::optional<authoring::Outline> outline, const std::optional<Selection>& selection)
{
    beginResetModel();
    m_outline = std::move(outline);
    m_document = {.showsAllChildren = !selection};
    m_ranks.clear();
    m_ancestors.clear();
    m_matches.clear();
    const auto select = [this](const NodePath& path, std::size_t rank) {
        m_ranks.try_emplace(path, rank);
        NodePath above = authoring::parentOf(path);
        for (; !above.empty() && m_ancestors.insert(above).second; above = authoring::parentOf(above))
            m_ranks.try_emplace(above, rank);
    };
    if (selection) {
        for (const NodePath& match : selection->matches) {
            select(match, m_matches.size());
            m_matches.insert(match);
        }
        for (const NodePath& path : selection->paths)
            select(path, m_matches.size());
    }
    endResetModel();
}

void SchemaTreeModel::setMarker(authoring::Marker marker)
{
    m_marker = std::move(marker);
    m_marks.clear();
    emit redecorated();
}

void SchemaTreeModel::setSamples(authoring::Samples samples)
{
    m_samples = std::move(samples);
    emit redecorated();
}

void SchemaTreeModel::setOpenNodes(authoring::Side side, const std::vector<NodePath>& paths)
{
    m_side = side;
    m_openBelow = authoring::countsBelow(paths);
    emit redecorated();
}

QModelIndex SchemaTreeModel::indexOf(const NodePath& path) const
{
    QModelIndex found;
    for (const std::string& step : authoring::stepsOf(path)) {
        const std::vector<Row>& children = childrenOf(rowAt(found));
        const auto child = std::ranges::find_if(children, [&step](const Row& row) { return row.node.name == step; });
        if (child == children.end())
            return {};
        found = createIndex(static_cast<int>(child - children.begin()), 0, &*child);
    }
    return found;
}

const authoring::Marks& SchemaTreeModel::marksOf(const NodePath& path) const
{
    const auto [entry, isNew] = m_marks.try_emplace(path);
    if (isNew && m_marker)
        entry->second = m_marker->of(path);
    return entry->second;
}

authoring::Sample SchemaTreeModel::sampleOf(const NodePath& path) const
{
    const auto found = m_samples.find(path);
    return found == m_samples.end() ? authoring::Sample() : found->second;
}

QModelIndex SchemaTreeModel::index(int row, int column, const QModelIndex& parent) const
{
    return hasIndex(row, column, parent) ? createIndex(row, column, &childrenOf(rowAt(parent))[row]) : QModelIndex();
}

QModelIndex SchemaTreeModel::parent(const QModelIndex& index) const
{
    const Row* above = rowAt(index).parent;
    if (above == nullptr || above == &m_document)
        return {};
    return createIndex(static_cast<int>(above - above->parent->children->data()), 0, above);
}

bool SchemaTreeModel::hasChildren(const QModelIndex& parent) const
{
    const Row& row = rowAt(parent);
    if (!parent.isValid())
        return rowCount(parent) > 0;
    return row.showsAllChildren ? row.node.hasChildren : m_ancestors.contains(row.node.path);
}

int SchemaTreeModel::rowCount(const QModelIndex& parent) const
{
    return static_cast<int>(childrenOf(rowAt(parent)).size());
}

QVariant SchemaTreeModel::data(const QModelIndex& index, int role) const
{
    const OutlineNode& node = nodeAt(index);
    switch (role) {
    case Qt::DisplayRole: return toQt(node.name);
    case Qt::DecorationRole: return iconOf(node);
    case Qt::ToolTipRole:
    case Qt::AccessibleDescriptionRole: return toolTipOf(node);
    case widgets::OccurrenceRole: return toQt(schema::occursMark(node.occurs));
    case widgets::DetailRole: return detailOf(node);
    case widgets::TagsRole: return tagsOf(node);
    case widgets::WarningRole: return marksOf(node.path).isUnfed ? tr("unfed") : QString();
    case widgets::StaysFoldedRole: return node.isRecursive || node.isValueWithAttributes;
    case widgets::FoldedNoteRole: return foldedNoteOf(node);
    case widgets::ProminenceRole: return QVariant::fromValue(prominenceOf(node));
    default: return {};
    }
}

SchemaTreeModel::Row& SchemaTreeModel::rowAt(const QModelIndex& index) const
{
    return index.isValid() ? *static_cast<Row*>(index.internalPointer()) : m_document;
}

std::vector<SchemaTreeModel::Row>& SchemaTreeModel::childrenOf(Row& row) const
{
    if (row.children)
        return *row.children;
    std::vector<Row>& children = row.children.emplace();
    if (!m_outline)
        return children;
    for (OutlineNode& node : &row == &m_document ? std::vector{m_outline->root()} : m_outline->children(row.node)) {
        if (!row.showsAllChildren && !m_ranks.contains(node.path))
            continue;
        // All the children of a match would bury the matches among them.
        const bool isWhole =
            row.showsAllChildren || (m_matches.contains(node.path) && !m_ancestors.contains(node.path));
        children.push_back({&row, std::move(node), isWhole});
    }
    if (!row.showsAllChildren)
        std::ranges::stable_sort(children, {}, [this](const Row& child) { return m_ranks.at(child.node.path); });
    return children;
}

QStringList SchemaTreeModel::tagsOf(const OutlineNode& node) const
{
    const authoring::Marks& marks = marksOf(node.path);
    QStringList tags;
    const auto tag = [&tags](bool applies, const QString& word) {
        if (applies)
            tags << word;
    };
    tag(marks.isKeyField, tr("key"));
    tag(marks.isReference, tr("ref"));
    tag(!marks.dependency.empty(), toQt(marks.dependency));
    tag(marks.isOnlyFirst, tr("first"));
    tag(node.inChoice, tr("choice"));
    return tags;
}

QString SchemaTreeModel::foldedNoteOf(const OutlineNode& node) const
{
    const auto open = m_openBelow.find(node.path);
    if (open == m_openBelow.end())
        return {};
    return (m_side == authoring::Side::Source ? tr("%L1 unread") : tr("%L1 unfed")).arg(open->second);
}

widgets::Prominence SchemaTreeModel::prominenceOf(const OutlineNode& node) const
{
    if (!m_samples.empty() && !m_samples.contains(node.path))
        return widgets::Prominence::Faint;
    return m_matches.contains(node.path) ? widgets::Prominence::Strong : widgets::Prominence::Normal;
}

QString SchemaTreeModel::detailOf(const OutlineNode& node) const
{
    const authoring::Sample sample = sampleOf(node.path);
    if (!sample.values.empty())
        return toQt(sample.values.front());
    if (sample.count > 0 && node.repeats())
        return tr("× %L1").arg(sample.count);
    // Beside sample values a type would pass for one, and that of a structure or of any text says nothing.
    static const std::set<std::string_view> anyText{"string", "text", "normalizedString", "token"};
    return m_samples.empty() && node.holdsValue() && !anyText.contains(node.typeName) ? toQt(node.typeName) : QString();
}

QString SchemaTreeModel::toolTipOf(const OutlineNode& node) const
{
    const authoring::Marks& marks = marksOf(node.path);
    const authoring::Sample sample = sampleOf(node.path);
    QStringList lines{occurrenceInWords(node.occurs)};
    const auto say = [&lines](bool applies, const QString& sentence) {
        if (applies)
            lines << sentence;
    };
    say(!node.typeName.empty(), tr("Type: %1").arg(toQt(node.typeName)));
    say(!node.declaredName.uri.empty(), tr("Namespace: %1").arg(toQt(node.declaredName.uri)));
    say(node.kind == OutlineNode::Kind::Wildcard, tr("The schema allows other elements here."));
    say(node.inChoice, tr("One branch of a choice."));
    say(node.needsDerivedType, tr("Only in a derived type (xsi:type)."));
    say(node.isRecursive, tr("Recursive: it can hold another of its kind, to any depth."));
    for (const std::string& key : marks.keys)
        lines << tr("One for each %1 (a key).").arg(toQt(key));
    say(marks.isKeyField, tr("Part of a key: elements that agree on it are merged."));
    say(marks.isReference, tr("Refers to a key or an ID."));
    say(!marks.dependency.empty(), tr("Always equals %1 (a value dependency).").arg(toQt(marks.dependency)));
    say(marks.isUnfed, tr("Required, but no rule feeds it, so it gets a null."));
    if (const auto open = m_openBelow.find(node.path); open != m_openBelow.end()) {
        lines << (m_side == authoring::Side::Source ? tr("Below it, no rule reads %L1 of the sample's fields.")
                                                    : tr("Below it, no rule feeds %L1 of the required fields."))
                     .arg(open->second);
    }
    say(sample.count > 0, tr("%L1 in the sample.").arg(sample.count));
    say(sample.count == 0 && !m_samples.empty(), tr("Not in the sample."));
    say(!sample.values.empty(), tr("Such as: %1").arg(toQt(joined(sample.values, " · "))));
    say(!node.documentation.empty(), '\n' + widgets::oneLine(node.documentation, 700));
    return "<b>" + toQt(node.path).toHtmlEscaped() + "</b><br>" + widgets::asRichText(lines.join('\n'));
}

} // namespace espalier::gui
