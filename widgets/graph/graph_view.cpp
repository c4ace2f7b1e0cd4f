#include "widgets/graph/graph_view.h"

#include "base/monitor.h"
#include "widgets/graph/graph_scene.h"
#include "widgets/style/icons.h"
#include "widgets/style/notices.h"
#include "widgets/style/strings.h"

#include <QAbstractItemView>
#include <QAction>
#include <QApplication>
#include <QBoxLayout>
#include <QCompleter>
#include <QKeyEvent>
#include <QLineEdit>
#include <QPromise>
#include <QScrollBar>
#include <QThreadPool>

#include <cmath>

namespace espalier::widgets {
namespace {

constexpr qreal leastZoom = 0.02;
constexpr qreal leastReadableZoom = 0.75;
constexpr qreal mostZoom = 4;
constexpr qreal zoomStep = 1.25;

diagram::Measure measureIn(const QFont& font)
{
    const QFontMetricsF title(GraphScene::fontOf(diagram::Type::Title, font));
    const QFontMetricsF small(GraphScene::fontOf(diagram::Type::Small, font));
    return [title, small](std::string_view text, diagram::Type type) {
        return (type == diagram::Type::Title ? title : small).horizontalAdvance(toQt(text));
    };
}

std::optional<QPointF> directionOf(int key)
{
    switch (key) {
    case Qt::Key_Left: return QPointF(-1, 0);
    case Qt::Key_Right: return QPointF(1, 0);
    case Qt::Key_Up: return QPointF(0, -1);
    case Qt::Key_Down: return QPointF(0, 1);
    default: return std::nullopt;
    }
}

} // namespace

GraphView::GraphView(QWidget* parent) : QGraphicsView(parent), m_scene(new GraphScene(this)), m_fault(new Banner)
{
    auto* overlay = new QVBoxLayout(this);
    overlay->setContentsMargins({});
    overlay->addWidget(m_fault);
    overlay->addStretch();
    setScene(m_scene);
    setFrameShape(QFrame::NoFrame);
    setRenderHint(QPainter::Antialiasing);
    setViewportUpdateMode(FullViewportUpdate);
    connect(&m_layout, &QFutureWatcherBase::finished, this, &GraphView::showLayout);

    const auto addZoom = [this](const char* name, const QString& text, const QList<QKeySequence>& keys, auto act) {
        auto* action = new QAction(icon(name), text, this);
        action->setShortcuts(keys);
        action->setShortcutContext(Qt::WidgetShortcut);
        connect(action, &QAction::triggered, this, act);
        m_zoomActions << action;
    };
    addZoom("zoom-in", tr("Zoom In"), {Qt::Key_Plus, Qt::Key_Equal}, [this] { zoomBy(zoomStep); });
    addZoom("zoom-out", tr("Zoom Out"), {Qt::Key_Minus}, [this] { zoomBy(1 / zoomStep); });
    addZoom("fit", tr("Fit"), {Qt::Key_0}, [this] { fit(); });
    addActions(m_zoomActions);
}

GraphView::~GraphView()
{
    // The layout uses fonts, which do not outlive the application.
    m_stop.request_stop();
    m_layout.waitForFinished();
}

void GraphView::setDiagram(diagram::Diagram diagram)
{
    if (diagram == m_diagram)
        return;
    m_diagram = std::move(diagram);
    m_isOutdated = m_isBusy;
    if (m_isBusy)
        m_stop.request_stop();
    else
        startLayout();
}

void GraphView::startLayout()
{
    m_isBusy = true;
    m_stop = {};
    m_fault->hide();
    const auto promise = std::make_shared<QPromise<Outcome>>();
    promise->start();
    m_layout.setFuture(promise->future());
    QThreadPool::globalInstance()->start(
        [promise, diagram = m_diagram, stop = m_stop.get_token(), font = QApplication::font()] {
            try {
                promise->addResult(Outcome{diagram::layOut(diagram, stop, measureIn(font))});
            } catch (const Failure& failure) {
                const Diagnostic& fault = failure.diagnostics().front();
                const QString what = asSentence(fault.what);
                promise->addResult(Outcome{{}, fault.remedy.empty() ? what : what + "; " + translated(fault.remedy)});
            } catch (const Cancelled&) {
                promise->addResult(Outcome());
            }
            promise->finish();
        });
}

void GraphView::showLayout()
{
    if (std::exchange(m_isOutdated, false)) {
        startLayout();
        return;
    }
    Outcome outcome = m_layout.result();
    m_isBusy = false;
    if (!outcome.fault.isEmpty())
        m_fault->present(Severity::Error, outcome.fault, {{tr("Try Again"), [this] { startLayout(); }}});
    endDrag(false);
    const std::optional<QPoint> anchor =
        m_scene->contains(m_selection) ? std::optional(positionOf(m_selection)) : std::nullopt;
    m_scene->show(std::move(outcome.layout));
    if (m_keepsFitting)
        fitDownTo(leastReadableZoom);
    // What unfolds around the selection does not carry it away.
    if (anchor && m_scene->contains(m_selection) && viewport()->rect().contains(*anchor))
        panBy(*anchor - positionOf(m_selection));
    select(m_scene->contains(m_selection) ? m_selection : QString());
    placeEditor();
}

void GraphView::select(const QString& id)
{
    m_scene->highlight(id);
    if (!m_isBusy)
        reveal(id);
    if (std::exchange(m_selection, id) != m_selection)
        emit selectionChanged(m_selection);
}

void GraphView::reveal(const QString& id)
{
    constexpr int margin = 12;
    constexpr int nearby = 60;
    if (!m_scene->contains(id))
        return;
    if (!viewport()->rect().adjusted(-nearby, -nearby, nearby, nearby).contains(positionOf(id)))
        centerOn(m_scene->boxOf(id).center());
    ensureVisible(m_scene->boxOf(id), margin, margin);
}

QPoint GraphView::positionOf(const QString& id) const
{
    return mapFromScene(m_scene->boxOf(id).center());
}

void GraphView::setDropTest(std::function<bool(const QString&, const QString&)> accepts)
{
    m_accepts = std::move(accepts);
}

void GraphView::zoomBy(qreal factor)
{
    m_keepsFitting = false;
    setZoom(zoom() * factor);
}

void GraphView::setZoom(qreal zoom)
{
    zoom = std::clamp(zoom, leastZoom, mostZoom);
    setTransform(QTransform::fromScale(zoom, zoom));
    placeEditor();
}

void GraphView::fit()
{
    m_keepsFitting = true;
    fitDownTo(leastZoom);
}

void GraphView::fitDownTo(qreal least)
{
    const QSizeF room = maximumViewportSize().shrunkBy({2, 2, 2, 2});
    const QSizeF size = sceneRect().size();
    setZoom(std::clamp(std::min(room.width() / size.width(), room.height() / size.height()), least, 1.0));
    if (m_selection.isEmpty())
        reveal(m_scene->firstNode());
}

void GraphView::resizeEvent(QResizeEvent* event)
{
    QGraphicsView::resizeEvent(event);
    // Scroll bars that come and go resize only the viewport.
    if (std::exchange(m_fittedRoom, maximumViewportSize()) != m_fittedRoom && m_keepsFitting)
        fitDownTo(leastReadableZoom);
}

void GraphView::scrollContentsBy(int dx, int dy)
{
    QGraphicsView::scrollContentsBy(dx, dy);
    if (m_editor)
        m_editor->move(m_editor->pos() + QPoint(dx, dy));
}

void GraphView::wheelEvent(QWheelEvent* event)
{
    if (!event->modifiers().testFlag(Qt::ControlModifier)) {
        QGraphicsView::wheelEvent(event);
        return;
    }
    const QPoint at = event->position().toPoint();
    const QPointF anchor = mapToScene(at);
    zoomBy(std::pow(zoomStep, event->angleDelta().y() / qreal(QWheelEvent::DefaultDeltasPerStep)));
    panBy(at - mapFromScene(anchor));
}

void GraphView::panBy(QPoint offset)
{
    horizontalScrollBar()->setValue(horizontalScrollBar()->value() - offset.x());
    verticalScrollBar()->setValue(verticalScrollBar()->value() - offset.y());
}

QString GraphView::idAt(QPoint position) const
{
    // The ids of an earlier picture may mean something else by now.
    return m_isBusy ? QString() : m_scene->idAt(mapToScene(position));
}

void GraphView::mousePressEvent(QMouseEvent* event)
{
    endDrag(false);
    const QString id = idAt(event->pos());
    if (event->button() != Qt::MiddleButton)
        select(id);
    if (event->button() == Qt::RightButton)
        return;
    m_press = event->pos();
    m_isPanning = event->button() == Qt::MiddleButton || !m_accepts || !m_scene->isNode(id);
}

void GraphView::mouseMoveEvent(QMouseEvent* event)
{
    if (!m_press || event->buttons() == Qt::NoButton)
        return;
    if (m_isPanning) {
        viewport()->setCursor(Qt::ClosedHandCursor);
        panBy(event->pos() - std::exchange(*m_press, event->pos()));
        return;
    }
    if (!m_drag && (event->pos() - *m_press).manhattanLength() >= QApplication::startDragDistance())
        m_drag = Drag{m_selection};
    if (m_drag)
        moveDrag(idAt(event->pos()), mapToScene(event->pos()));
}

void GraphView::mouseReleaseEvent(QMouseEvent* /*event*/)
{
    endDrag(true);
}

void GraphView::mouseDoubleClickEvent(QMouseEvent* event)
{
    const QString id = idAt(event->pos());
    if (event->button() != Qt::LeftButton || id.isEmpty())
        return;
    select(id);
    emit activated(id);
}

void GraphView::moveDrag(const QString& over, QPointF end)
{
    if (over != m_drag->over) {
        m_drag->over = over;
        m_drag->isAccepted = m_scene->isNode(over) && over != m_drag->from && m_accepts(m_drag->from, over);
    }
    m_drag->end = end;
    ensureVisible(QRectF(end, end), 4, 4);
    viewport()->update();
}

void GraphView::endDrag(bool drops)
{
    const std::optional<Drag> drag = std::exchange(m_drag, {});
    m_press.reset();
    viewport()->unsetCursor();
    viewport()->update();
    if (drops && drag && drag->isAccepted)
        emit dragged(drag->from, drag->over, viewport()->mapToGlobal(mapFromScene(drag->end)));
}

void GraphView::drawForeground(QPainter* painter, const QRectF& /*exposed*/)
{
    if (m_drag) {
        const QColor color = theme::color(m_drag->isAccepted ? theme::Ink::Accent : theme::Ink::Muted);
        painter->setPen(QPen(color, 2, m_drag->isAccepted ? Qt::SolidLine : Qt::DashLine));
        painter->drawLine(m_scene->boxOf(m_drag->from).center(), m_drag->end);
        if (m_scene->isNode(m_drag->over))
            painter->drawRoundedRect(m_scene->boxOf(m_drag->over).adjusted(-3, -3, 3, 3), 6, 6);
    }
}

void GraphView::contextMenuEvent(QContextMenuEvent* event)
{
    if (m_isBusy)
        return;
    const bool isMouse = event->reason() == QContextMenuEvent::Mouse;
    if (isMouse)
        select(idAt(event->pos()));
    const QString id = m_selection;
    emit menuRequested(id, isMouse || id.isEmpty() ? event->globalPos() : viewport()->mapToGlobal(positionOf(id)));
}

void GraphView::keyPressEvent(QKeyEvent* event)
{
    if (m_editor || m_isBusy || !(m_drag ? steerDrag(*event) : actOnKey(*event)))
        event->ignore();
}

bool GraphView::steerDrag(const QKeyEvent& event)
{
    if (const std::optional<QPointF> direction = directionOf(event.key())) {
        if (const QString next = m_scene->neighbourOf(m_drag->over, *direction); !next.isEmpty())
            moveDrag(next, m_scene->boxOf(next).center());
        return true;
    }
    const bool drops = event.key() == Qt::Key_Space || event.key() == Qt::Key_Return || event.key() == Qt::Key_Enter;
    if (!drops && event.key() != Qt::Key_Escape)
        return false;
    endDrag(drops);
    return true;
}

bool GraphView::actOnKey(const QKeyEvent& event)
{
    const QString id = m_selection;
    const std::optional<QPointF> direction = directionOf(event.key());
    if (event.key() == Qt::Key_Home || (direction && id.isEmpty())) {
        select(m_scene->firstNode());
        return true;
    }
    if (id.isEmpty())
        return false;
    if (direction) {
        if (const QString next = m_scene->neighbourOf(id, *direction); !next.isEmpty())
            select(next);
        return true;
    }
    switch (event.key()) {
    case Qt::Key_E: selectNextEdge(); return true;
    case Qt::Key_Return:
    case Qt::Key_Enter:
    case Qt::Key_F2: emit activated(id); return true;
    case Qt::Key_Delete:
    case Qt::Key_Backspace: emit removalRequested(id); return true;
    case Qt::Key_F10:
        if (event.modifiers() != Qt::ShiftModifier)
            return false;
        emit menuRequested(id, viewport()->mapToGlobal(positionOf(id)));
        return true;
    case Qt::Key_Space:
        if (m_accepts && m_scene->isNode(id))
            m_drag = Drag{id, id, false, m_scene->boxOf(id).center()};
        viewport()->update();
        return true;
    default: return false;
    }
}

void GraphView::selectNextEdge()
{
    if (m_scene->isNode(m_selection))
        m_edgeOwner = m_selection;
    const QStringList round = m_scene->edgesAt(m_edgeOwner) << m_edgeOwner;
    if (m_scene->contains(m_edgeOwner))
        select(round[(round.indexOf(m_selection) + 1) % round.size()]);
}

void GraphView::ask(const QString& id, Prompt prompt)
{
    closeEditor(false);
    m_editedId = id;
    m_prompt = std::move(prompt);
    m_editor = new QLineEdit(m_prompt.text, this);
    m_editor->setPlaceholderText(m_prompt.hint);
    m_editor->setAccessibleName(m_prompt.hint);
    if (!m_prompt.isBelow)
        m_editor->selectAll();
    if (!m_prompt.completions.isEmpty()) {
        auto* completer = new QCompleter(m_prompt.completions, m_editor);
        completer->setCaseSensitivity(Qt::CaseInsensitive);
        completer->setFilterMode(Qt::MatchContains);
        m_editor->setCompleter(completer);
        connect(completer, qOverload<const QString&>(&QCompleter::activated), this, [this] { closeEditor(true); });
    }
    connect(m_editor, &QLineEdit::returnPressed, this, [this] { closeEditor(true); });
    m_editor->installEventFilter(this);
    // Until its node is laid out it waits out of sight, but takes the keys.
    m_editor->move(0, height());
    m_editor->show();
    m_editor->setFocus();
    select(id);
    placeEditor();
}

void GraphView::placeEditor()
{
    if (!m_editor || m_isBusy)
        return;
    if (!m_scene->contains(m_editedId)) {
        closeEditor(false);
        return;
    }
    constexpr int leastWidth = 150;
    const QRect box = mapFromScene(m_scene->boxOf(m_editedId)).boundingRect();
    const int width = std::max({box.width(), leastWidth, fontMetrics().horizontalAdvance(m_prompt.hint + "MM")});
    m_editor->resize(std::min(width, viewport()->width()), m_editor->sizeHint().height());
    const QPoint corner = m_prompt.isBelow ? box.bottomLeft() + QPoint(12, 4) : box.topLeft();
    m_editor->move(std::clamp(corner.x(), 0, viewport()->width() - m_editor->width()),
                   std::min(corner.y(), viewport()->height() - m_editor->height()));
    if (m_editor->completer() && m_editor->text().isEmpty())
        m_editor->completer()->complete();
}

void GraphView::closeEditor(bool commits)
{
    QLineEdit* editor = std::exchange(m_editor, nullptr);
    if (!editor)
        return;
    if (editor->hasFocus())
        setFocus();
    editor->hide();
    editor->deleteLater();
    if (const Prompt prompt = std::exchange(m_prompt, {}); commits && editor->text() != prompt.text)
        prompt.accept(editor->text());
}

bool GraphView::event(QEvent* event)
{
    // The window may have the same shortcut for the menu of another view.
    if (event->type() == QEvent::ShortcutOverride &&
        static_cast<QKeyEvent*>(event)->keyCombination() == (Qt::SHIFT | Qt::Key_F10)) {
        event->accept();
        return true;
    }
    return QGraphicsView::event(event);
}

bool GraphView::eventFilter(QObject* watched, QEvent* event)
{
    if (watched != m_editor)
        return QGraphicsView::eventFilter(watched, event);
    // A line edit would pass these keys on to the view.
    const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
    if (key == Qt::Key_Escape || key == Qt::Key_Return || key == Qt::Key_Enter) {
        closeEditor(key != Qt::Key_Escape);
        return true;
    }
    if (event->type() == QEvent::FocusOut) {
        const Qt::FocusReason reason = static_cast<QFocusEvent*>(event)->reason();
        if (reason != Qt::PopupFocusReason && reason != Qt::ActiveWindowFocusReason)
            closeEditor(m_editor->isModified());
    }
    return false;
}

} // namespace espalier::widgets
