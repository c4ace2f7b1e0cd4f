#pragma once

#include <QAbstractButton>
#include <QIcon>

namespace espalier::widgets {

/// A wide, flat button with an icon, a title and a line that says more.
class CardButton : public QAbstractButton {
    Q_OBJECT

public:
    CardButton(const QIcon& icon, const QString& title, QString detail, QWidget* parent = nullptr);

    [[nodiscard]] QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    QString m_title;
    QString m_detail;
};

} // namespace espalier::widgets
