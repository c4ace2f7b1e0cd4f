#include "gui/project/run_settings_dialog.h"

#include "widgets/style/notices.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QDialogButtonBox>
#include <QLineEdit>
#include <QRegularExpression>
#include <QUrl>

namespace espalier::gui {
namespace {

/// Errs on the side of finding one: any colon before an @ counts, and any parameter that ends in "password".
bool holdsPassword(const QString& url)
{
    static const QRegularExpression password(R"(://.*:.*@|password\s*=)", QRegularExpression::CaseInsensitiveOption);
    return url.contains(password) || QUrl::fromPercentEncoding(url.section('?', 1).toUtf8()).contains(password);
}

} // namespace

RunSettingsDialog::RunSettingsDialog(const RunOptions& options, QWidget* parent)
    : QDialog(parent), m_lenient(new QCheckBox(tr("&Skip what does not fit the source schema"))),
      m_entities(new QCheckBox(tr("Read the local files that the document names as external &entities"))),
      m_onServer(new QCheckBox(tr("Run and export on a &PostgreSQL server"))),
      m_url(new QLineEdit(widgets::toQt(options.database))),
      m_keep(new QCheckBox(tr("&Keep each run's tables on the server"))),
      m_trouble(new widgets::InkLabel({}, widgets::theme::Ink::Error))
{
    setWindowTitle(tr("Run Settings"));
    setMinimumWidth(fontMetrics().averageCharWidth() * 90);
    m_lenient->setChecked(options.reading.lenient);
    m_entities->setChecked(options.reading.readExternalEntities);
    m_onServer->setChecked(!options.database.empty());
    m_keep->setChecked(options.keepDatabase);
    m_url->setAccessibleName(tr("URL of the database"));
    m_url->setPlaceholderText(tr("postgresql://user@host/database"));
    auto* hint = new widgets::InkLabel(
        tr("The password comes from ~/.pgpass or PGPASSWORD. The preview always uses the built-in engine."));
    hint->setWordWrap(true);
    m_trouble->setWordWrap(true);
    m_trouble->setFixedHeight(2 * fontMetrics().lineSpacing());

    auto* server = new QWidget;
    auto* details = new QVBoxLayout(server);
    details->setContentsMargins(22, 0, 0, 0);
    for (QWidget* part : std::initializer_list<QWidget*>{m_url, hint, m_keep})
        details->addWidget(part);
    server->setEnabled(m_onServer->isChecked());
    connect(m_onServer, &QCheckBox::toggled, server, &QWidget::setEnabled);
    connect(m_onServer, &QCheckBox::clicked, m_url, qOverload<>(&QWidget::setFocus));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(18, 18, 18, 14);
    layout->setSpacing(10);
    for (QWidget* part : std::initializer_list<QWidget*>{m_lenient, m_entities, m_onServer, server, m_trouble, buttons})
        layout->addWidget(part);
}

RunOptions RunSettingsDialog::options() const
{
    return {.reading = {m_lenient->isChecked(), m_entities->isChecked()},
            .database = m_onServer->isChecked() ? m_url->text().trimmed().toStdString() : std::string(),
            .keepDatabase = m_keep->isChecked()};
}

void RunSettingsDialog::accept()
{
    const QString url = m_url->text().trimmed();
    if (m_onServer->isChecked() && holdsPassword(url))
        m_trouble->setText(tr("This URL is remembered, so it must not hold a password."));
    else if (m_onServer->isChecked() && !url.startsWith("postgresql://") && !url.startsWith("postgres://"))
        m_trouble->setText(tr("The URL must start with postgresql://."));
    else
        QDialog::accept();
}

} // namespace espalier::gui
