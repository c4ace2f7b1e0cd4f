#include "widgets/style/theme.h"

#include <QApplication>
#include <QFontDatabase>
#include <QFontInfo>
#include <QPalette>

#include <array>

namespace espalier::widgets::theme {
namespace {

QColor pick(QRgb onLight, QRgb onDark)
{
    return QColor::fromRgb(isDark() ? onDark : onLight);
}

QColor blend(const QColor& under, const QColor& over, float share)
{
    const auto mix = [share](float a, float b) { return a + (b - a) * share; };
    return QColor::fromRgbF(mix(under.redF(), over.redF()), mix(under.greenF(), over.greenF()),
                            mix(under.blueF(), over.blueF()));
}

QPalette makePalette(const QColor& window, const QColor& base, const QColor& button, const QColor& text,
                     const QColor& accent)
{
    QPalette palette(button, window);
    palette.setColor(QPalette::Base, base);
    palette.setColor(QPalette::AlternateBase, blend(base, text, 0.03F));
    palette.setColor(QPalette::ToolTipBase, base);
    palette.setColor(QPalette::Highlight, accent);
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::PlaceholderText, blend(base, text, 0.55F));
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, text);
        palette.setColor(QPalette::Disabled, role, blend(window, text, 0.4F));
    }
    return palette;
}

} // namespace

void setAppearance(Appearance appearance)
{
    switch (appearance) {
    case Appearance::System: QApplication::setPalette(QPalette()); break;
    case Appearance::Light:
        QApplication::setPalette(makePalette(0xf4f5f7, 0xffffff, 0xfafbfc, 0x1f2329, 0x2b6cc4));
        break;
    case Appearance::Dark:
        QApplication::setPalette(makePalette(0x282b31, 0x1d1f24, 0x363a42, 0xdde1e7, 0x3a76c9));
        break;
    }
}

bool isDark()
{
    const QPalette palette = QApplication::palette();
    return palette.base().color().lightness() < palette.text().color().lightness();
}

QColor color(Ink ink)
{
    switch (ink) {
    case Ink::Text: break;
    case Ink::Muted: return tint(color(Ink::Text), 0.62F);
    case Ink::Line: return tint(color(Ink::Text), 0.17F);
    case Ink::Accent: return pick(0x2364ba, 0x74aef7);
    case Ink::Error: return pick(0xc0332b, 0xf5867f);
    case Ink::Warning: return pick(0x9c6200, 0xe8b454);
    case Ink::Success: return pick(0x1d7a4c, 0x6cc795);
    case Ink::Null: return pick(0x7d49b8, 0xc5a3f2);
    case Ink::Keyword: return pick(0x1c56a8, 0x82b4f5);
    case Ink::String: return pick(0x22713f, 0x93cc98);
    case Ink::Variable: return pick(0xa1480d, 0xeeae78);
    case Ink::Function: return pick(0x0b6f7d, 0x68c7d3);
    }
    return QApplication::palette().text().color();
}

QColor ruleColor(std::size_t rule)
{
    if (rule == faultyRule)
        return color(Ink::Error);
    // The hues of Okabe and Ito's palette, darkened or lightened until a thin line shows on each background.
    static constexpr std::array<QRgb, 6> onLight{0x0072b2, 0xd55e00, 0x008a64, 0xb8578c, 0xa87800, 0x3f9ad1};
    static constexpr std::array<QRgb, 6> onDark{0x56b4e9, 0xf08a3c, 0x2fc49b, 0xe096c0, 0xe6d84a, 0x8f9cf5};
    return pick(onLight.at(rule % onLight.size()), onDark.at(rule % onDark.size()));
}

QColor tint(const QColor& color, float share)
{
    return blend(QApplication::palette().base().color(), color, share);
}

QFont codeFont()
{
    QFont font = QFontDatabase::systemFont(QFontDatabase::FixedFont);
    font.setStyleHint(QFont::Monospace);
    font.setPointSizeF(QFontInfo(QApplication::font()).pointSizeF());
    return font;
}

QFont scaled(QFont font, qreal factor)
{
    font.setPointSizeF(QFontInfo(font).pointSizeF() * factor);
    return font;
}

} // namespace espalier::widgets::theme
