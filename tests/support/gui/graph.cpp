#include "support/gui/graph.h"

#include "widgets/graph/graph_scene.h"
#include "widgets/graph/graph_view.h"

namespace espalier::test {

Spot inDiagram(const QString& id)
{
    auto& view = shown<widgets::GraphView>();
    const auto& scene = *static_cast<const widgets::GraphScene*>(view.scene());
    if (!scene.contains(id))
        throw std::runtime_error("not in the diagram: " + id.toStdString() + '\n' + shownText());
    view.ensureVisible(scene.boxOf(id), 8, 8);
    return {view.viewport(), view.positionOf(id)};
}

QString selectedInDiagram()
{
    return shown<widgets::GraphView>().selection();
}

} // namespace espalier::test
