#include "widgets/style/flat_style.h"

#include "widgets/style/theme.h"

#include <QAbstractItemView>
#include <QPainter>
#include <QStyleOption>
#include <QTableView>

namespace espalier::widgets {
namespace {

using theme::Ink;

QRect bottomEdge(const QRect& rect, int thickness = 1)
{
    return {rect.left(), rect.bottom() - thickness + 1, rect.width(), thickness};
}

void drawRowBackground(const QStyleOption& option, QPainter& painter, const QWidget* view)
{
    if (option.state.testFlag(QStyle::State_Selected)) {
        const bool focused = view != nullptr && view->hasFocus();
        painter.fillRect(option.rect, focused ? theme::tint(theme::color(Ink::Accent), 0.2F)
                                              : theme::tint(theme::color(Ink::Text), 0.09F));
    }
}

void drawChevron(const QRect& box, bool pointsDown, QPainter& painter)
{
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(theme::color(Ink::Muted), 1.3, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.translate(QRectF(box).center());
    if (pointsDown)
        painter.rotate(90);
    painter.drawPolyline(QPolygonF{{-1.5, -3.5}, {2, 0}, {-1.5, 3.5}});
    painter.restore();
}

constexpr int cellMargin = 7;
/// What sets a column's title over the text of its cells.
constexpr int headerIndent = cellMargin - 1;

bool isTableHeader(const QWidget* header)
{
    return header != nullptr && qobject_cast<const QTableView*>(header->parentWidget()) != nullptr;
}

} // namespace

int barHeight(const QFontMetrics& metrics)
{
    return metrics.height() + 16;
}

void FlatStyle::drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                              const QWidget* widget) const
{
    switch (element) {
    case PE_FrameTabBarBase:
    case PE_FrameTabWidget:
    case PE_FrameStatusBarItem: return;
    case PE_PanelStatusBar:
        painter->fillRect(QRect(option->rect.topLeft(), QSize(option->rect.width(), 1)), theme::color(Ink::Line));
        return;
    case PE_FrameLineEdit:
        // In a dark palette the style's own frame has the colour of the window.
        if (!option->state.testFlag(State_HasFocus)) {
            painter->save();
            painter->setRenderHint(QPainter::Antialiasing);
            painter->setPen(theme::tint(theme::color(Ink::Muted), 0.55F));
            painter->drawRoundedRect(QRectF(option->rect).adjusted(0.5, 0.5, -0.5, -0.5), 2, 2);
            painter->restore();
            return;
        }
        break;
    case PE_PanelItemViewRow:
    case PE_PanelItemViewItem: drawRowBackground(*option, *painter, widget); return;
    case PE_IndicatorBranch:
        if (option->state.testFlag(State_Children))
            drawChevron(option->rect, option->state.testFlag(State_Open), *painter);
        return;
    case PE_FrameFocusRect:
        // The selection's colour already shows which view has the focus.
        if (const auto* view = qobject_cast<const QAbstractItemView*>(widget != nullptr ? widget : option->styleObject);
            view != nullptr && view->selectionModel()->isSelected(view->currentIndex()))
            return;
        break;
    default: break;
    }
    QProxyStyle::drawPrimitive(element, option, painter, widget);
}

void FlatStyle::drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                            const QWidget* widget) const
{
    switch (element) {
    case CE_Splitter: painter->fillRect(option->rect, theme::color(Ink::Line)); return;
    case CE_ToolBar:
    case CE_MenuBarEmptyArea:
    case CE_HeaderEmptyArea:
    case CE_HeaderSection:
        painter->fillRect(option->rect, option->palette.window());
        painter->fillRect(bottomEdge(option->rect), theme::color(Ink::Line));
        return;
    case CE_MenuBarItem:
        QProxyStyle::drawControl(element, option, painter, widget);
        painter->fillRect(bottomEdge(option->rect), theme::color(Ink::Line));
        return;
    case CE_HeaderLabel:
        if (const auto* section = qstyleoption_cast<const QStyleOptionHeader*>(option);
            section && isTableHeader(widget)) {
            QStyleOptionHeader indented = *section;
            indented.rect.adjust(headerIndent, 0, 0, 0);
            QProxyStyle::drawControl(element, &indented, painter, widget);
            return;
        }
        break;
    case CE_TabBarTabShape:
        if (option->state.testFlag(State_Selected))
            painter->fillRect(bottomEdge(option->rect.adjusted(6, 0, -6, 0), 2), theme::color(Ink::Accent));
        return;
    case CE_TabBarTabLabel:
        if (const auto* tab = qstyleoption_cast<const QStyleOptionTab*>(option)) {
            QStyleOptionTab label = *tab;
            if (!tab->state.testAnyFlags(State_Selected | State_MouseOver))
                label.palette.setColor(QPalette::WindowText, theme::color(Ink::Muted));
            QProxyStyle::drawControl(element, &label, painter, widget);
            return;
        }
        break;
    case CE_ItemViewItem:
        if (const auto* item = qstyleoption_cast<const QStyleOptionViewItem*>(option)) {
            QStyleOptionViewItem soft = *item;
            soft.palette.setBrush(QPalette::HighlightedText, item->palette.text());
            QProxyStyle::drawControl(element, &soft, painter, widget);
            return;
        }
        break;
    default: break;
    }
    QProxyStyle::drawControl(element, option, painter, widget);
}

void FlatStyle::drawComplexControl(ComplexControl control, const QStyleOptionComplex* option, QPainter* painter,
                                   const QWidget* widget) const
{
    if (const auto* button = qstyleoption_cast<const QStyleOptionToolButton*>(option);
        button != nullptr && button->features == QStyleOptionToolButton::HasMenu) {
        QStyleOptionToolButton bare = *button;
        bare.features = {};
        QProxyStyle::drawComplexControl(control, &bare, painter, widget);
        drawChevron(option->rect.adjusted(option->rect.width() - 18, 2, 0, 0), true, *painter);
        return;
    }
    if (control != CC_ScrollBar) {
        QProxyStyle::drawComplexControl(control, option, painter, widget);
        return;
    }
    const bool engaged = option->state.testAnyFlags(State_MouseOver | State_Sunken);
    painter->save();
    painter->fillRect(option->rect, option->palette.base());
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setPen(Qt::NoPen);
    painter->setBrush(theme::tint(theme::color(Ink::Text), engaged ? 0.45F : 0.25F));
    if (const auto* bar = qstyleoption_cast<const QStyleOptionSlider*>(option);
        bar != nullptr && bar->maximum > bar->minimum)
        painter->drawRoundedRect(subControlRect(control, option, SC_ScrollBarSlider, widget).adjusted(3, 3, -3, -3), 3,
                                 3);
    painter->restore();
}

QRect FlatStyle::subControlRect(ComplexControl control, const QStyleOptionComplex* option, SubControl part,
                                const QWidget* widget) const
{
    const auto* bar = qstyleoption_cast<const QStyleOptionSlider*>(option);
    if (control != CC_ScrollBar || bar == nullptr)
        return QProxyStyle::subControlRect(control, option, part, widget);
    if (part == SC_ScrollBarAddLine || part == SC_ScrollBarSubLine)
        return {};
    // Lays the bar out as if its two arrow buttons lay beyond its ends.
    const int button = pixelMetric(PM_ScrollBarExtent, option, widget);
    const QPoint shift = bar->orientation == Qt::Horizontal ? QPoint(button, 0) : QPoint(0, button);
    QStyleOptionSlider longer = *bar;
    longer.rect.setBottomRight(bar->rect.bottomRight() + 2 * shift);
    return QProxyStyle::subControlRect(control, &longer, part, widget).translated(-shift);
}

int FlatStyle::pixelMetric(PixelMetric metric, const QStyleOption* option, const QWidget* widget) const
{
    switch (metric) {
    case PM_SplitterWidth: return 1;
    case PM_ScrollBarExtent: return 12;
    case PM_FocusFrameHMargin:
        // The text of an item keeps this far from its sides, and a pixel more.
        return qobject_cast<const QTableView*>(widget) != nullptr ? cellMargin
                                                                  : QProxyStyle::pixelMetric(metric, option, widget);
    case PM_TreeViewIndentation:
    case PM_ToolBarIconSize: return 16;
    case PM_TabBarBaseHeight:
    case PM_TabBarBaseOverlap:
    case PM_TabBarTabShiftVertical: return 0;
    default: return QProxyStyle::pixelMetric(metric, option, widget);
    }
}

int FlatStyle::styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                         QStyleHintReturn* result) const
{
    switch (hint) {
    case SH_DialogButtonBox_ButtonsHaveIcons:
    case SH_EtchDisabledText:
    case SH_ItemView_ActivateItemOnSingleClick: return 0;
    default: return QProxyStyle::styleHint(hint, option, widget, result);
    }
}

QSize FlatStyle::sizeFromContents(ContentsType type, const QStyleOption* option, const QSize& size,
                                  const QWidget* widget) const
{
    QSize result = QProxyStyle::sizeFromContents(type, option, size, widget);
    if (type == CT_TabBarTab)
        result.setHeight(barHeight(option->fontMetrics));
    else if (type == CT_ItemViewItem || type == CT_HeaderSection)
        result.setHeight(std::max(result.height(), option->fontMetrics.height() + 8));
    if (type == CT_HeaderSection && isTableHeader(widget))
        result.rwidth() += 2 * headerIndent;
    return result;
}

} // namespace espalier::widgets
