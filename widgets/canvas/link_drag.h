#pragma once

#include "widgets/canvas/gutter.h"

#include <QTimer>

class QKeyEvent;

namespace espalier::widgets {

/// A new line, or a link's end, on its way to a node.
struct Drag {
    End origin;                 ///< Where the new line starts, or the end that is moving.
    std::optional<LinkId> link; ///< The link that is being re-routed.
};

/// What dropping on a node would do, or why it would do nothing.
struct Verdict {
    bool isAllowed = false;
    QString text;
    bool replaces = false; ///< Whether the drop would end another connection.
};

/// Carries a Drag by mouse or by keyboard. It is a clear sheet over the canvas, on which it draws the loose line.
///
/// With the keyboard, Enter on a node picks a new line up, and Left or Right on a link picks that end up. The line then
/// follows the current node, Tab changes trees, Enter drops it and Escape gives it up.
class LinkDrag : public QWidget {
    Q_OBJECT

public:
    using Judge = std::function<Verdict(const Drag&, const End&)>;

    /// Covers `canvas`, which holds the gutter and its trees.
    LinkDrag(Gutter& gutter, QWidget& canvas);

    void setJudge(Judge judge) { m_judge = std::move(judge); }
    /// Starts a drag that the keyboard steers, or a click ends.
    void carry(const Drag& drag);
    /// Picks up the selected link's end on that side.
    void carrySelected(Side side);
    void cancel();
    /// Gives up moving the end of a link, as the links are about to be numbered anew.
    void forgetLinks();
    /// Ties a new line to its node again, after the tree's model was reset.
    void setOrigin(const End& origin);

signals:
    /// A new line has been picked up at this node, which is invalid once the line is dropped or given up.
    void originChanged(const espalier::widgets::End& origin);
    void dropped(const espalier::widgets::Drag& drag, const espalier::widgets::End& on);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    bool press(QWidget& widget, QPoint point);
    bool move(QPoint point);
    bool release();
    bool pressKey(QWidget& widget, const QKeyEvent& event);
    [[nodiscard]] std::optional<Drag> dragFromGutter(QPoint point) const;

    void begin(const Drag& drag);
    void aimAt(const End& node);
    void drop();
    void helpToReach();

    [[nodiscard]] End nodeAt(QPoint point) const;
    [[nodiscard]] QPointF portOf(const End& node) const;
    [[nodiscard]] End fixedEnd() const;
    void drawVerdict(QPainter& painter, QPointF near) const;

    Gutter& m_gutter;
    Judge m_judge;
    std::optional<Drag> m_pressed; ///< Becomes m_drag once the mouse has moved far enough.
    std::optional<Drag> m_drag;
    bool m_isCarried = false;
    QPoint m_pointer;
    End m_aim;
    Verdict m_verdict;
    QTimer m_pulse;
    int m_pulsesOnAim = 0;
};

} // namespace espalier::widgets
