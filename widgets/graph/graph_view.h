#pragma once

#include "diagram/layout.h"

#include <QFutureWatcher>
#include <QGraphicsView>
#include <QPointer>

#include <optional>

class QLineEdit;

namespace espalier::widgets {

class Banner;
class GraphScene;

/// Shows a diagram, and reports what the user asks of its nodes, rows and edges by their ids.
///
/// | Mouse                      | Keys                          |                                  |
/// |----------------------------|-------------------------------|----------------------------------|
/// | click                      | arrows, Home, E for the edges | select                           |
/// | double click               | Enter, F2                     | activated()                      |
/// | right click                | Menu, Shift+F10               | menuRequested()                  |
/// | drag a node onto another   | Space, arrows, Space          | dragged()                        |
/// |                            | Delete                        | removalRequested()               |
/// | Ctrl+wheel                 | +, -, 0                       | zoom in, zoom out, fit           |
/// | drag the background, wheel |                               | pan                              |
class GraphView : public QGraphicsView {
    Q_OBJECT

public:
    /// A question in a text field.
    struct Prompt {
        QString text;
        QString hint; ///< Shown while the field is empty.
        QStringList completions;
        bool isBelow = false; ///< Whether it asks for something new, and so leaves its node in sight.
        std::function<void(const QString&)> accept;
    };

    explicit GraphView(QWidget* parent = nullptr);
    ~GraphView() override;

    /// Lays it out in the background; the last picture stays until then. The selection stays if its id does. The view
    /// keeps fitting each picture, as far as text stays readable, until the user zooms.
    void setDiagram(diagram::Diagram diagram);
    [[nodiscard]] const diagram::Diagram& diagram() const { return m_diagram; }
    /// Whether the picture is still that of an earlier diagram.
    [[nodiscard]] bool isBusy() const { return m_isBusy; }

    /// Empty if nothing is selected.
    [[nodiscard]] const QString& selection() const { return m_selection; }
    /// Scrolls to it, once it is laid out.
    void select(const QString& id);
    /// The middle of a node's title, of a row or of an edge, in the viewport.
    [[nodiscard]] QPoint positionOf(const QString& id) const;

    /// Lets nodes be dragged onto the nodes for which this is true. Without it, a drag pans.
    void setDropTest(std::function<bool(const QString& from, const QString& to)> accepts);
    /// Opens a text field over a node or an edge, once it is laid out. Enter accepts, and Escape cancels.
    void ask(const QString& id, Prompt prompt);

    /// Zoom in, zoom out and fit, for a tool bar.
    [[nodiscard]] QList<QAction*> zoomActions() const { return m_zoomActions; }
    [[nodiscard]] qreal zoom() const { return transform().m11(); }
    void fit();
    /// Forgets the user's zoom, for a diagram of something else.
    void resumeFitting() { m_keepsFitting = true; }

signals:
    void selectionChanged(const QString& id);
    void activated(const QString& id);
    /// The id is empty for the background.
    void menuRequested(const QString& id, const QPoint& globalPosition);
    void removalRequested(const QString& id);
    void dragged(const QString& from, const QString& to, const QPoint& globalPosition);

protected:
    bool event(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void scrollContentsBy(int dx, int dy) override;
    void wheelEvent(QWheelEvent* event) override;
    void drawForeground(QPainter* painter, const QRectF& exposed) override;

private:
    struct Outcome {
        diagram::Layout layout;
        QString fault;
    };

    struct Drag {
        QString from;
        QString over;
        bool isAccepted = false;
        QPointF end;
    };

    void startLayout();
    void showLayout();
    void setZoom(qreal zoom);
    void zoomBy(qreal factor);
    void fitDownTo(qreal least);
    void reveal(const QString& id);
    void panBy(QPoint offset);
    [[nodiscard]] QString idAt(QPoint position) const;
    /// These two return whether they used the key.
    bool actOnKey(const QKeyEvent& event);
    bool steerDrag(const QKeyEvent& event);
    void selectNextEdge();
    void moveDrag(const QString& over, QPointF end);
    void endDrag(bool drops);
    void placeEditor();
    void closeEditor(bool commits);

    GraphScene* m_scene;
    diagram::Diagram m_diagram;
    QFutureWatcher<Outcome> m_layout;
    std::stop_source m_stop; ///< Of the running layout.
    bool m_isBusy = false;
    bool m_isOutdated = false; ///< Whether the diagram has changed since the running layout began.
    bool m_keepsFitting = true;
    QSize m_fittedRoom;
    Banner* m_fault;
    QString m_selection;
    QString m_edgeOwner; ///< The node whose edges the E key goes round.
    QList<QAction*> m_zoomActions;
    std::function<bool(const QString&, const QString&)> m_accepts;
    std::optional<QPoint> m_press; ///< Where a button went down, or where a pan has come to.
    bool m_isPanning = false;
    std::optional<Drag> m_drag;
    QPointer<QLineEdit> m_editor;
    QString m_editedId;
    Prompt m_prompt;
};

} // namespace espalier::widgets
