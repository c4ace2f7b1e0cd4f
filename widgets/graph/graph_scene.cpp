#include "widgets/graph/graph_scene.h"

#include "widgets/style/strings.h"
#include "widgets/style/theme.h"

#include <QApplication>
#include <QGraphicsItem>
#include <QPainter>
#include <QPalette>

#include <limits>

namespace espalier::widgets {
namespace {

using diagram::Stroke;
using diagram::Tone;
using theme::Ink;

/// The keys of what each item carries.
enum Datum { Id, Box, IsNode };

/// Text that is scaled down further is only noise, and slow to draw.
constexpr qreal leastZoomForText = 0.3;

QPointF toPoint(diagram::Point point)
{
    return {point.x, point.y};
}

QRectF toRect(const diagram::Rect& box)
{
    return {box.x, box.y, box.width, box.height};
}

QColor colorOf(Tone tone)
{
    switch (tone) {
    case Tone::Muted: return theme::color(Ink::Muted);
    case Tone::Accent: return theme::color(Ink::Accent);
    case Tone::Warning: return theme::color(Ink::Warning);
    case Tone::Error: return theme::color(Ink::Error);
    case Tone::Invented: return theme::color(Ink::Null);
    default: return theme::color(Ink::Text);
    }
}

QPen penOf(Tone tone, Stroke stroke, bool isSelected)
{
    QPen pen(theme::tint(colorOf(tone), tone == Tone::Plain ? 0.5F : 0.8F), stroke == Stroke::Dotted ? 1.5 : 1);
    if (isSelected)
        pen = QPen(theme::color(Ink::Accent), 2);
    if (stroke == Stroke::Dashed || stroke == Stroke::Dotted)
        pen.setStyle(stroke == Stroke::Dashed ? Qt::DashLine : Qt::DotLine);
    return pen;
}

void paintCaption(QPainter& painter, const diagram::Caption& caption)
{
    if (painter.worldTransform().m11() < leastZoomForText)
        return;
    painter.setFont(GraphScene::fontOf(caption.type, QApplication::font()));
    painter.setPen(colorOf(caption.tone));
    painter.drawText(toRect(caption.box), Qt::AlignVCenter | Qt::TextDontClip | Qt::TextSingleLine, toQt(caption.text));
}

class NodeItem : public QGraphicsItem {
public:
    explicit NodeItem(const diagram::PlacedNode& placed) : m_placed(placed)
    {
        setData(Box, toRect(placed.bands.front()));
        setData(IsNode, true);
        setZValue(1);
    }

    [[nodiscard]] QRectF boundingRect() const override { return toRect(m_placed.box).adjusted(-2, -2, 2, 2); }

    void paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/, QWidget* /*widget*/) override
    {
        const diagram::Node& node = m_placed.node;
        const QRectF box = toRect(m_placed.box);
        painter->setPen(penOf(node.tone, node.stroke, isSelected()));
        painter->setBrush(isSelected() ? theme::tint(theme::color(Ink::Accent), 0.16F)
                                       : theme::tint(colorOf(node.tone), 0.05F));
        painter->drawRoundedRect(box, m_placed.radius, m_placed.radius);
        if (constexpr qreal inset = 2.5; node.stroke == Stroke::Double) {
            painter->setPen(penOf(node.tone, node.stroke, false));
            painter->drawRoundedRect(box.adjusted(inset, inset, -inset, -inset), m_placed.radius - inset,
                                     m_placed.radius - inset);
        }
        if (!node.rows.empty()) {
            painter->setPen(theme::color(Ink::Line));
            painter->drawLine(QLineF(box.left() + 1, m_placed.bands[1].y, box.right() - 1, m_placed.bands[1].y));
        }
        for (const diagram::Caption& caption : m_placed.captions)
            paintCaption(*painter, caption);
    }

private:
    const diagram::PlacedNode& m_placed;
};

/// Lies over the text that its node paints, and only shows that it is selected.
class RowItem : public QGraphicsItem {
public:
    explicit RowItem(const diagram::Rect& band) : m_band(toRect(band))
    {
        setData(Box, m_band);
        setData(IsNode, true);
        setZValue(2);
    }

    [[nodiscard]] QRectF boundingRect() const override { return m_band; }

    void paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/, QWidget* /*widget*/) override
    {
        if (!isSelected())
            return;
        QColor wash = theme::color(Ink::Accent);
        painter->setPen(wash);
        wash.setAlphaF(0.16F);
        painter->setBrush(wash);
        painter->drawRoundedRect(m_band.adjusted(1.5, 0.5, -1.5, -0.5), 3, 3);
    }

private:
    QRectF m_band;
};

class EdgeItem : public QGraphicsItem {
public:
    explicit EdgeItem(const diagram::PlacedEdge& placed) : m_placed(placed), m_curve(toPoint(placed.curve.front()))
    {
        for (std::size_t i = 1; i + 2 < placed.curve.size(); i += 3)
            m_curve.cubicTo(toPoint(placed.curve[i]), toPoint(placed.curve[i + 1]), toPoint(placed.curve[i + 2]));
        for (const diagram::Point corner : placed.arrow)
            m_arrow << toPoint(corner);
        m_bounds = (m_curve.boundingRect() | m_arrow.boundingRect()).adjusted(-reach, -reach, reach, reach);
        if (!placed.label.text.empty())
            m_bounds |= toRect(placed.label.box);
        setData(Box, QRectF(m_curve.pointAtPercent(0.5) - QPointF(reach, reach), QSizeF(2 * reach, 2 * reach)));
    }

    [[nodiscard]] QRectF boundingRect() const override { return m_bounds; }

    [[nodiscard]] QPainterPath shape() const override
    {
        QPainterPath outline = QPainterPathStroker(QPen(Qt::black, 2 * reach)).createStroke(m_curve);
        if (m_placed.label.text.empty())
            return outline;
        QPainterPath label;
        label.addRect(toRect(m_placed.label.box));
        return outline.united(label);
    }

    void paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/, QWidget* /*widget*/) override
    {
        const diagram::Edge& edge = m_placed.edge;
        const QPen pen = penOf(edge.tone, edge.stroke, isSelected());
        const QBrush paper = QApplication::palette().base();
        if (edge.stroke == Stroke::Double) {
            painter->strokePath(m_curve, QPen(pen.color(), 2 + 2 * pen.widthF(), Qt::SolidLine, Qt::FlatCap));
            painter->strokePath(m_curve, QPen(paper, 2));
        } else {
            painter->strokePath(m_curve, pen);
        }
        painter->setPen(Qt::NoPen);
        painter->setBrush(pen.color());
        painter->drawPolygon(m_arrow);
        if (!m_placed.label.text.empty()) {
            painter->fillRect(toRect(m_placed.label.box), paper);
            paintCaption(*painter, m_placed.label);
        }
    }

private:
    /// How near a click must come.
    static constexpr qreal reach = 5;

    const diagram::PlacedEdge& m_placed;
    QPainterPath m_curve;
    QPolygonF m_arrow;
    QRectF m_bounds;
};

} // namespace

QFont GraphScene::fontOf(diagram::Type type, QFont base)
{
    base.setPixelSize(diagram::pixelSize(type));
    // Hinted text would not grow in step with its box.
    base.setHintingPreference(QFont::PreferVerticalHinting);
    return base;
}

void GraphScene::show(diagram::Layout layout)
{
    m_items.clear();
    clear();
    m_layout = std::move(layout);
    const auto add = [this](QGraphicsItem* item, const std::string& id, const std::string& toolTip) {
        item->setData(Id, toQt(id));
        item->setFlag(QGraphicsItem::ItemIsSelectable);
        if (!toolTip.empty())
            item->setToolTip(asRichText(toQt(toolTip)));
        addItem(item);
        if (!id.empty())
            m_items.insert(toQt(id), item);
    };
    for (const diagram::PlacedEdge& placed : m_layout.edges)
        add(new EdgeItem(placed), placed.edge.id, placed.edge.toolTip);
    for (const diagram::PlacedNode& placed : m_layout.nodes) {
        add(new NodeItem(placed), placed.node.id, placed.node.toolTip);
        for (std::size_t row = 0; row < placed.node.rows.size(); ++row)
            add(new RowItem(placed.bands[row + 1]), placed.node.rows[row].id, placed.node.rows[row].toolTip);
    }
    setSceneRect(0, 0, std::max(m_layout.width, 1.0), std::max(m_layout.height, 1.0));
    update();
}

void GraphScene::highlight(const QString& id)
{
    clearSelection();
    if (QGraphicsItem* item = m_items.value(id))
        item->setSelected(true);
}

bool GraphScene::isNode(const QString& id) const
{
    return contains(id) && m_items[id]->data(IsNode).toBool();
}

QRectF GraphScene::boxOf(const QString& id) const
{
    return contains(id) ? m_items[id]->data(Box).toRectF() : QRectF();
}

QString GraphScene::idAt(QPointF point) const
{
    // Edges run close together where they fan out, so the one whose middle is nearest wins.
    const auto distance = [&](const QString& id) {
        return isNode(id) ? -1 : QLineF(boxOf(id).center(), point).length();
    };
    QString nearest;
    for (const QGraphicsItem* item : items(point)) {
        const QString id = item->data(Id).toString();
        if (!id.isEmpty() && (nearest.isEmpty() || distance(id) < distance(nearest)))
            nearest = id;
    }
    return nearest;
}

QString GraphScene::firstNode() const
{
    return m_layout.nodes.empty() ? QString() : toQt(m_layout.nodes.front().node.id);
}

QString GraphScene::neighbourOf(const QString& id, QPointF direction) const
{
    const QRectF start = boxOf(id);
    const auto extent = [&](const QRectF& box) { return direction.x() != 0 ? box.width() / 2 : box.height() / 2; };
    QString nearest;
    qreal least = std::numeric_limits<qreal>::max();
    for (const QGraphicsItem* item : items()) {
        const QString other = item->data(Id).toString();
        const QRectF box = item->data(Box).toRectF();
        const QPointF offset = box.center() - start.center();
        const qreal ahead = QPointF::dotProduct(offset, direction) - extent(start) - extent(box);
        const qreal aside = std::abs(direction.x() != 0 ? offset.y() : offset.x());
        if (isNode(other) && ahead > -1 && ahead + aside < least) {
            least = ahead + aside;
            nearest = other;
        }
    }
    return nearest;
}

QStringList GraphScene::edgesAt(const QString& node) const
{
    const std::string id = node.toStdString();
    QStringList edges;
    for (const auto end : {&diagram::Edge::to, &diagram::Edge::from}) {
        for (const diagram::PlacedEdge& placed : m_layout.edges) {
            if (placed.edge.*end == id && !placed.edge.id.empty())
                edges << toQt(placed.edge.id);
        }
    }
    edges.removeDuplicates();
    return edges;
}

void GraphScene::drawBackground(QPainter* painter, const QRectF& /*exposed*/)
{
    for (const diagram::Caption& heading : m_layout.headings)
        paintCaption(*painter, heading);
}

} // namespace espalier::widgets
