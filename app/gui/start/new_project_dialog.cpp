#include "gui/start/new_project_dialog.h"

#include "authoring/project_files.h"
#include "base/output.h"
#include "widgets/style/notices.h"
#include "widgets/style/strings.h"

#include <QDialogButtonBox>
#include <QDir>
#include <QDropEvent>
#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>
#include <QStandardPaths>

namespace espalier::gui {
namespace {

using Kind = FileDialogs::Kind;

QString pathIn(const QLineEdit* field)
{
    const QString typed = field->text().startsWith("~/") ? QDir::homePath() + field->text().mid(1) : field->text();
    return typed.isEmpty() ? QString() : QFileInfo(typed).absoluteFilePath();
}

} // namespace

NewProjectDialog::NewProjectDialog(const QStringList& files, QWidget* parent)
    : QDialog(parent), m_form(new QFormLayout),
      m_source(addField(tr("&Source"), tr("What you have: an XSD, a DTD or an XML sample"), Kind::Schema)),
      m_target(addField(tr("&Target"), tr("What you need: an XSD, a DTD or an XML sample"), Kind::Schema)),
      m_document(
          addField(tr("Sample &document"), tr("For the preview, unless the source is a sample"), Kind::Document)),
      m_path(addField(tr("Save the project &as"), {}, Kind::Project)),
      m_trouble(new widgets::InkLabel({}, widgets::theme::Ink::Error))
{
    setWindowTitle(tr("New Project"));
    setAcceptDrops(true);
    setMinimumWidth(fontMetrics().averageCharWidth() * 105);
    m_trouble->setWordWrap(true);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel, this);
    buttons->addButton(tr("Create"), QDialogButtonBox::AcceptRole)->setDefault(true);
    connect(buttons->addButton(tr("S&wap Source and Target"), QDialogButtonBox::ResetRole), &QPushButton::clicked, this,
            [this] {
                const QString source = m_source->text();
                m_source->setText(m_target->text());
                m_target->setText(source);
            });
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(18, 18, 18, 14);
    layout->setSpacing(10);
    layout->addWidget(
        new widgets::InkLabel(tr("Choose the files or drop them here. Any of them can be left for later.")));
    layout->addLayout(m_form);
    layout->addWidget(m_trouble);
    layout->addWidget(buttons);

    for (const QLineEdit* field : {m_source, m_target})
        connect(field, &QLineEdit::textChanged, this, &NewProjectDialog::proposePath);
    take(files);
    proposePath();
    m_source->setFocus();
}

QString NewProjectDialog::projectPath() const
{
    const QString path = pathIn(m_path);
    return path.isEmpty() || path.endsWith(".esp", Qt::CaseInsensitive) ? path : path + ".esp";
}

void NewProjectDialog::accept()
{
    using widgets::toPath;
    m_trouble->setText(objection());
    if (!m_trouble->text().isEmpty())
        return;
    try {
        QFileInfo(projectPath()).dir().mkpath(".");
        const authoring::ProjectFiles files{toPath(pathIn(m_source)), toPath(pathIn(m_target)),
                                            toPath(pathIn(m_document))};
        writeFile(toPath(projectPath()), authoring::newProjectText(toPath(projectPath()), files));
        QDialog::accept();
    } catch (const Failure& failure) {
        m_trouble->setText(widgets::translated(failure.diagnostics().front()));
    }
}

void NewProjectDialog::dragEnterEvent(QDragEnterEvent* event)
{
    if (!draggedFiles(*event->mimeData()).isEmpty())
        event->accept();
}

void NewProjectDialog::dropEvent(QDropEvent* event)
{
    const QStringList files = draggedFiles(*event->mimeData());
    auto* field = qobject_cast<QLineEdit*>(childAt(event->position().toPoint()));
    if (field != nullptr && field != m_path && files.size() == 1)
        field->setText(files.front());
    else
        take(files);
    event->setDropAction(Qt::CopyAction);
    event->accept();
}

QLineEdit* NewProjectDialog::addField(const QString& label, const QString& hint, Kind kind)
{
    auto* field = new QLineEdit;
    field->setPlaceholderText(hint);
    field->setAcceptDrops(false);
    auto* browse = new QPushButton(tr("Choose…"));
    browse->setAutoDefault(false);
    field->setAccessibleName(widgets::withoutMnemonic(label));
    browse->setAccessibleDescription(field->accessibleName());
    connect(browse, &QPushButton::clicked, this, [this, field, kind, title = field->accessibleName()] {
        const QString path = kind == Kind::Project
                                 ? FileDialogs::toSave(this, title, kind, projectPath())
                                 : FileDialogs::toOpen(this, title, kind, QFileInfo(pathIn(m_source)).path());
        if (!path.isEmpty()) {
            field->setText(QDir::toNativeSeparators(path));
            field->setModified(true);
        }
    });
    auto* row = new QHBoxLayout;
    row->addWidget(field);
    row->addWidget(browse);
    auto* caption = new QLabel(label);
    caption->setBuddy(field);
    m_form->addRow(caption, row);
    return field;
}

void NewProjectDialog::take(const QStringList& files)
{
    QStringList schemas = files;
    QStringList samples = files;
    schemas.removeIf(std::not_fn(isSchemaFile));
    samples.removeIf(isSchemaFile);
    const auto fill = [](QLineEdit* field, QStringList& from) {
        if (field->text().isEmpty() && !from.isEmpty())
            field->setText(QDir::toNativeSeparators(from.takeFirst()));
    };
    // A sample beside a single schema is the data at hand, and the schema what it should become.
    fill(m_source, schemas.size() < 2 && !samples.isEmpty() ? samples : schemas);
    fill(m_target, schemas);
    if (isSchemaFile(m_source->text()))
        fill(m_document, samples);
    fill(m_target, samples);
}

void NewProjectDialog::proposePath()
{
    if (m_path->isModified())
        return;
    QStringList names{QFileInfo(m_source->text()).baseName(), QFileInfo(m_target->text()).baseName()};
    names.removeAll({});
    const QString stem = QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation) + "/Espalier/" +
                         (names.isEmpty() ? tr("mapping") : names.join("-to-"));
    QString path = stem + ".esp";
    for (int number = 2; QFile::exists(path); ++number)
        path = stem + '-' + QString::number(number) + ".esp";
    m_path->setText(QDir::toNativeSeparators(path));
}

QString NewProjectDialog::objection() const
{
    for (const QLineEdit* field : {m_source, m_target, m_document}) {
        if (!field->text().isEmpty() && !QFileInfo(pathIn(field)).isFile())
            return tr("There is no file %1.").arg(field->text());
    }
    if (projectPath().isEmpty())
        return tr("Say where to save the project.");
    if (QFile::exists(projectPath()))
        return tr("%1 exists already. Choose another name.").arg(QFileInfo(projectPath()).fileName());
    return {};
}

} // namespace espalier::gui
