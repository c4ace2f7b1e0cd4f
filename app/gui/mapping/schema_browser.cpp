#include "gui/mapping/schema_browser.h"

#include "gui/mapping/sample_values.h"

#include <QScopedValueRollback>
#include <QScrollBar>

namespace espalier::gui {
namespace {

using authoring::NodePath;

constexpr int rowsUnfoldedAtFirst = 80;
/// Fewer where there are landmarks, so that they are in sight together.
constexpr int rowsUnfoldedBesideLandmarks = 24;

} // namespace

SchemaBrowser::SchemaBrowser(OpenProject& project, widgets::TreePanel& panel)
    : m_project(project), m_panel(panel), m_samples(SampleValues::of(project)), m_model(new SchemaTreeModel(&panel)),
      m_search(panel.search())
{
    tree().setModel(m_model);
    connect(m_model, &SchemaTreeModel::redecorated, tree().viewport(), qOverload<>(&QWidget::update));
    connect(&m_samples, &SampleValues::changed, this, &SchemaBrowser::showSamples);
    connect(&m_search, &TreeSearch::matchesChanged, this, [this] {
        // What the search has led to stays in sight when it ends.
        const NodePath found = m_search.matches() ? NodePath() : m_model->nodeAt(tree().currentIndex()).path;
        m_guest = found;
        arrange();
        if (!found.empty())
            tree().scrollTo(m_model->indexOf(found), QAbstractItemView::PositionAtCenter);
    });
    connect(&m_search, &TreeSearch::reached, this, &SchemaBrowser::goTo);
    connect(&tree(), &QTreeView::expanded, this, [this](const QModelIndex& index) { rememberFold(index, true); });
    connect(&tree(), &QTreeView::collapsed, this, [this](const QModelIndex& index) { rememberFold(index, false); });
}

void SchemaBrowser::showSide(authoring::Side side)
{
    std::optional<authoring::Outline> outline = authoring::Outline::of(*m_project.picture(), side);
    if (std::exchange(m_side, side) == side && outline == m_outline)
        return;
    m_outline = std::move(outline);
    showSamples();
    m_search.setOutline(m_outline);
    arrange();
}

void SchemaBrowser::setLandmarks(Paths landmarks)
{
    const std::set<NodePath> known(m_landmarks.begin(), m_landmarks.end());
    m_landmarks = landmarks;
    std::erase_if(landmarks, [&known](const NodePath& path) { return known.contains(path); });
    if (!m_search.matches())
        unfoldTo(landmarks);
}

void SchemaBrowser::narrowTo(std::optional<Paths> paths)
{
    if (paths == m_narrowed)
        return;
    if (!m_narrowed)
        m_narrowedFolds = {};
    m_narrowed = std::move(paths);
    m_guest.clear();
    if (!m_search.matches())
        arrange();
}

void SchemaBrowser::goTo(const NodePath& path)
{
    if (!m_model->indexOf(path).isValid())
        m_search.clear();
    if (!m_model->indexOf(path).isValid() && m_narrowed) {
        m_guest = path;
        arrange();
    }
    tree().setCurrentIndex(m_model->indexOf(path));
    tree().scrollTo(tree().currentIndex());
}

void SchemaBrowser::foldAll()
{
    const QScopedValueRollback arranging(m_isArranging, true);
    if (!m_search.matches())
        folds() = {.areOthersFolded = true};
    tree().collapseAll();
    tree().expand(m_model->index(0, 0, {}));
    tree().setCurrentIndex(tree().rowOf(tree().currentIndex()));
}

void SchemaBrowser::showSamples()
{
    const bool isSource = m_side == authoring::Side::Source;
    m_model->setSamples(isSource ? m_samples.byPath() : authoring::Samples());
    m_search.setFavoured(isSource ? m_samples.paths() : Paths());
}

void SchemaBrowser::arrange()
{
    const QScopedValueRollback arranging(m_isArranging, true);
    const NodePath current = m_model->nodeAt(tree().currentIndex()).path;
    const QModelIndex top = tree().QTreeView::indexAt({1, 0});
    const int offset = tree().QTreeView::visualRect(top).top();
    NodePath topPath = m_search.matches() ? NodePath() : m_model->nodeAt(top).path;

    m_model->setOutline(m_outline, selection());
    if (m_outline) {
        m_panel.placeholder().showContent();
        restoreFolds();
    }
    if (const QModelIndex index = m_model->indexOf(current); tree().rowOf(index) == index)
        tree().setCurrentIndex(index);

    // The rows stay where they were, as far as they are still there.
    while (!topPath.empty() && !m_model->indexOf(topPath).isValid())
        topPath = authoring::parentOf(topPath);
    const int moved = tree().QTreeView::visualRect(tree().rowOf(m_model->indexOf(topPath))).top() - offset;
    QScrollBar& scrolled = *tree().verticalScrollBar();
    scrolled.setValue(topPath.empty() ? 0 : scrolled.value() + moved);
    emit rearranged();
}

std::optional<SchemaTreeModel::Selection> SchemaBrowser::selection() const
{
    if (!m_outline || (!m_search.matches() && !m_narrowed))
        return std::nullopt;
    SchemaTreeModel::Selection selection{.paths = {m_outline->root().path}};
    if (m_search.matches())
        selection.matches = *m_search.matches();
    else
        selection.paths.insert(selection.paths.end(), m_narrowed->begin(), m_narrowed->end());
    for (const NodePath& path : {m_pinned, m_guest}) {
        if (!path.empty())
            selection.paths.push_back(path);
    }
    return selection;
}

void SchemaBrowser::restoreFolds()
{
    const QModelIndex root = m_model->index(0, 0, {});
    tree().unfold(root, 0);
    if (m_search.matches()) {
        for (const NodePath& path : *m_search.matches()) {
            for (QModelIndex above = m_model->indexOf(path).parent(); above.isValid(); above = above.parent())
                tree().expand(above);
        }
        return;
    }
    if (!folds().areOthersFolded) {
        if (m_narrowed)
            tree().unfold(root);
        else
            tree().unfold(root, m_landmarks.empty() ? rowsUnfoldedAtFirst : rowsUnfoldedBesideLandmarks);
        unfoldTo(m_landmarks);
    }
    for (const auto& [path, isUnfolded] : folds().isUnfolded)
        tree().setExpanded(m_model->indexOf(path), isUnfolded);
}

void SchemaBrowser::unfoldTo(const Paths& paths)
{
    const QScopedValueRollback arranging(m_isArranging, true);
    QModelIndexList branches;
    for (const NodePath& path : paths) {
        for (QModelIndex above = m_model->indexOf(path).parent(); above.isValid(); above = above.parent()) {
            const authoring::OutlineNode& node = m_model->nodeAt(above);
            if (!node.isValueWithAttributes && !folds().isUnfolded.contains(node.path))
                branches << above;
        }
    }
    tree().expandEach(branches);
}

void SchemaBrowser::rememberFold(const QModelIndex& index, bool isUnfolded)
{
    if (!m_isArranging && !m_search.matches())
        folds().isUnfolded[m_model->nodeAt(index).path] = isUnfolded;
}

} // namespace espalier::gui
