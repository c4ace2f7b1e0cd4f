#include "widgets/style/icons.h"

#include <QIconEngine>
#include <QPainter>
#include <QPixmapCache>
#include <QSvgRenderer>

#include <functional>

namespace espalier::widgets {
namespace {

class InkedIcon : public QIconEngine {
public:
    InkedIcon(QString name, std::function<QColor()> ink) : m_name(std::move(name)), m_ink(std::move(ink)) {}

    [[nodiscard]] QIconEngine* clone() const override { return new InkedIcon(m_name, m_ink); }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State state) override
    {
        painter->drawPixmap(rect, pixmap(rect.size() * painter->device()->devicePixelRatio(), mode, state));
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State /*state*/) override
    {
        const QColor ink = mode == QIcon::Disabled ? theme::tint(theme::color(theme::Ink::Text), 0.3F) : m_ink();
        const QString key = m_name + ink.name() + QString(":%1x%2").arg(size.width()).arg(size.height());
        QPixmap result;
        if (size.isEmpty() || QPixmapCache::find(key, &result))
            return result;
        result = QPixmap(size);
        result.fill(Qt::transparent);
        QPainter painter(&result);
        QSvgRenderer(":/icons/" + m_name + ".svg").render(&painter);
        painter.setCompositionMode(QPainter::CompositionMode_SourceIn);
        painter.fillRect(result.rect(), ink);
        painter.end();
        QPixmapCache::insert(key, result);
        return result;
    }

private:
    QString m_name;
    std::function<QColor()> m_ink;
};

} // namespace

QIcon icon(const QString& name, theme::Ink ink)
{
    return QIcon(new InkedIcon(name, [ink] { return theme::color(ink); }));
}

QIcon ruleIcon(std::size_t rule)
{
    return QIcon(new InkedIcon("rule", [rule] { return theme::ruleColor(rule); }));
}

QIcon severityIcon(Severity severity)
{
    const char* name = severity == Severity::Error ? "error" : severity == Severity::Warning ? "warning" : "note";
    return icon(name, severityInk(severity));
}

theme::Ink severityInk(Severity severity)
{
    switch (severity) {
    case Severity::Error: return theme::Ink::Error;
    case Severity::Warning: return theme::Ink::Warning;
    case Severity::Note: break;
    }
    return theme::Ink::Accent;
}

} // namespace espalier::widgets
