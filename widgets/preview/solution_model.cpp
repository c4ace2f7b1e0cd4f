#include "widgets/preview/solution_model.h"

#include "widgets/style/strings.h"
#include "widgets/style/theme.h"

#include <QLocale>

#include <cmath>

namespace espalier::widgets {
namespace {

using Value = SolutionNode::Value;

constexpr std::size_t leastPageSize = 500;

QString nameOf(const SolutionNode& node)
{
    const bool lacksSign = node.kind == SolutionNode::Kind::Attribute && !node.name.starts_with('@');
    return (lacksSign ? "@" : "") + toQt(node.name);
}

bool isAbout(const Finding& finding, std::string_view path)
{
    // An allowance holds below its path too, so the depths must agree as well.
    return std::ranges::count(finding.path, '/') == std::ranges::count(path, '/') &&
           isAllowed(std::array{Allowance{finding.kind, finding.path}}, finding.kind, path);
}

} // namespace

QString pathOf(const Solution& solution, std::size_t node)
{
    QString path = '/' + nameOf(solution.nodes[node]);
    while (node != 0) {
        node = solution.nodes[node].parent;
        path.prepend('/' + nameOf(solution.nodes[node]));
    }
    return path;
}

QString nullInWords(std::string_view written)
{
    return written.starts_with("_N") ? SolutionModel::tr("null %1").arg(toQt(written.substr(2))) : oneLine(written);
}

const Finding* findingAt(const Solution& solution, std::size_t node)
{
    const std::vector<Finding>& findings = solution.summary.findings;
    if (findings.empty() || solution.nodes[node].valueKind != Value::Placeholder)
        return nullptr;
    const std::string path = pathOf(solution, node).toStdString();
    const auto found = std::ranges::find_if(
        findings, [&](const Finding& each) { return each.kind == Finding::Kind::Placeholder && isAbout(each, path); });
    return found == findings.end() ? nullptr : &*found;
}

std::optional<std::size_t> firstNodeOf(const Solution& solution, const Finding& finding)
{
    if (finding.kind != Finding::Kind::Placeholder && finding.kind != Finding::Kind::Invented)
        return std::nullopt;
    const Value value = finding.kind == Finding::Kind::Placeholder ? Value::Placeholder : Value::Null;
    for (std::size_t node = 0; node < solution.nodes.size(); ++node) {
        if (solution.nodes[node].valueKind == value && isAbout(finding, pathOf(solution, node).toStdString()))
            return node;
    }
    return std::nullopt;
}

QString valueOf(const Solution& solution, std::size_t node)
{
    const SolutionNode& own = solution.nodes[node];
    if (findingAt(solution, node))
        return SolutionModel::tr("made up: %1").arg(oneLine(own.value));
    if (own.valueKind == Value::Placeholder)
        return SolutionModel::tr("null, written %1").arg(oneLine(own.value));
    return own.valueKind == Value::Null ? nullInWords(own.value) : oneLine(own.value);
}

theme::Ink inkOf(const Solution& solution, std::size_t node)
{
    if (findingAt(solution, node))
        return theme::Ink::Error;
    return solution.nodes[node].valueKind == Value::Constant ? theme::Ink::Text : theme::Ink::Null;
}

void SolutionModel::setSolution(std::shared_ptr<const Solution> solution)
{
    beginResetModel();
    m_solution = std::move(solution);
    m_top = {.end = m_solution ? m_solution->nodes.size() : 0, .pageLabel = "/"};
    endResetModel();
}

std::optional<std::size_t> SolutionModel::nodeOf(const QModelIndex& index) const
{
    const Row& row = rowAt(index);
    return row.isPage() ? std::nullopt : std::optional(row.begin);
}

QModelIndex SolutionModel::indexOf(std::size_t node) const
{
    QModelIndex found;
    while (node < m_top.end && nodeOf(found) != node) {
        const std::vector<Row>& children = childrenOf(rowAt(found));
        found = index(static_cast<int>(std::ranges::upper_bound(children, node, {}, &Row::end) - children.begin()), 0,
                      found);
    }
    return found;
}

QModelIndex SolutionModel::index(int row, int column, const QModelIndex& parent) const
{
    return hasIndex(row, column, parent) ? createIndex(row, column, &childrenOf(rowAt(parent))[row]) : QModelIndex();
}

QModelIndex SolutionModel::parent(const QModelIndex& index) const
{
    const Row* above = rowAt(index).parent;
    if (above == nullptr || above == &m_top)
        return {};
    return createIndex(static_cast<int>(above - above->parent->children.data()), 0, above);
}

bool SolutionModel::hasChildren(const QModelIndex& parent) const
{
    return parent.column() <= 0 && rowAt(parent).firstChild() < rowAt(parent).end;
}

int SolutionModel::rowCount(const QModelIndex& parent) const
{
    return hasChildren(parent) ? static_cast<int>(childrenOf(rowAt(parent)).size()) : 0;
}

QVariant SolutionModel::data(const QModelIndex& index, int role) const
{
    const Row& row = rowAt(index);
    if (index.column() == 1)
        return valueData(row, role);
    if (role == Qt::DisplayRole)
        return row.isPage() ? row.pageLabel : countedName(row);
    if (role == Qt::ForegroundRole)
        return theme::color(row.isPage() ? theme::Ink::Muted : theme::Ink::Keyword);
    return {};
}

std::size_t SolutionModel::namesakesOf(const Row& row) const
{
    const Row& parent = row.parent->isPage() && row.parent != &m_top ? *row.parent->parent : *row.parent;
    return row.position == 0 ? 1 : parent.counts.at(m_solution->nodes[row.begin].name);
}

QString SolutionModel::countedName(const Row& row) const
{
    const QString name = nameOf(m_solution->nodes[row.begin]);
    return row.position == 1 && namesakesOf(row) > 1 ? QString("%1 × %L2").arg(name).arg(namesakesOf(row)) : name;
}

QVariant SolutionModel::valueData(const Row& row, int role) const
{
    const SolutionNode& node = m_solution->nodes[row.begin];
    const Value kind = row.isPage() ? Value::None : node.valueKind;
    const bool isNull = kind == Value::Null || kind == Value::Placeholder;
    switch (role) {
    case Qt::DisplayRole:
        if (kind != Value::None)
            return valueOf(*m_solution, row.begin);
        if (row.isPage())
            return row.position == 1 ? countedName(row) : QString();
        return row.position > 1 ? tr("%L1 of %L2").arg(row.position).arg(namesakesOf(row)) : QString();
    case Qt::ForegroundRole:
        return theme::color(kind == Value::None ? theme::Ink::Muted : inkOf(*m_solution, row.begin));
    case Qt::FontRole: {
        QFont font;
        font.setItalic(isNull);
        return font;
    }
    case Qt::ToolTipRole:
        if (const Finding* finding = isNull ? findingAt(*m_solution, row.begin) : nullptr)
            return asRichText(translated(finding->diagnostic));
        if (isNull)
            return asRichText(tr("A labelled null: the value exists, but the source does not say what it is."));
        return kind == Value::Constant && node.value.size() > 20 ? asRichText(oneLine(node.value, 2000)) : QVariant();
    default: return {};
    }
}

SolutionModel::Row& SolutionModel::rowAt(const QModelIndex& index) const
{
    return index.isValid() ? *static_cast<Row*>(index.internalPointer()) : m_top;
}

std::vector<SolutionModel::Row>& SolutionModel::childrenOf(Row& row) const
{
    if (!row.children.empty())
        return row.children;
    std::vector<std::size_t> starts;
    for (std::size_t node = row.firstChild(); node < row.end; node = m_solution->nodes[node].end)
        starts.push_back(node);
    const std::size_t count = starts.size();
    starts.push_back(row.end);

    const bool isPaged = !row.isPage() && count > leastPageSize;
    const auto root = static_cast<std::size_t>(std::sqrt(count));
    const std::size_t stride = isPaged ? (root / leastPageSize + 1) * leastPageSize : 1;
    Counts counts = row.counts;
    for (std::size_t first = 0; first < count; first += stride) {
        const std::size_t end = std::min(first + stride, count);
        const QString label = isPaged ? QString("%L1 – %L2").arg(first + 1).arg(end) : QString();
        Row& child = row.children.emplace_back(Row{&row, starts[first], starts[end], label});
        if (isPaged)
            child.counts = counts;
        for (std::size_t i = first; i < end; ++i) {
            const SolutionNode& node = m_solution->nodes[starts[i]];
            const std::size_t position = node.kind == SolutionNode::Kind::Element ? ++counts[node.name] : 0;
            child.position = i == first ? position : child.position;
        }
    }
    if (!row.isPage() || &row == &m_top)
        row.counts = std::move(counts);
    return row.children;
}

} // namespace espalier::widgets
