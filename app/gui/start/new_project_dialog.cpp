#include "gui/start/new_project_dialog.h"

#include "base/output.h"
#include "gui/project/reading_form.h"
#include "widgets/style/notices.h"
#include "widgets/style/strings.h"

#include <QComboBox>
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

/// Between the files of one field.
const QLatin1String fileSeparator("; ");

QString absolutePathOf(const QString& typed)
{
    const QString whole = typed.startsWith("~/") ? QDir::homePath() + typed.mid(1) : typed;
    return whole.isEmpty() ? QString() : QFileInfo(whole).absoluteFilePath();
}

/// A name without a folder is in that of the name before it.
QStringList pathsIn(const QLineEdit* field)
{
    if (const QString only = absolutePathOf(field->text()); QFile::exists(only))
        return {only};
    QStringList paths;
    for (const QString& name : field->text().split(fileSeparator, Qt::SkipEmptyParts))
        paths << (paths.isEmpty() || name.contains('/') ? absolutePathOf(name)
                                                        : QFileInfo(paths.back()).dir().filePath(name));
    return paths;
}

void showPaths(QLineEdit* field, const authoring::Files& files)
{
    QStringList names;
    for (std::size_t i = 0; i < files.size(); ++i) {
        const bool isBeside = i > 0 && files[i].parent_path() == files[i - 1].parent_path();
        names << widgets::fromPath(isBeside ? files[i].filename() : files[i]);
    }
    field->setText(names.join(fileSeparator));
}

bool areSamples(const authoring::Files& files)
{
    return std::ranges::none_of(files, authoring::isSchemaFile);
}

QString stemOf(const QLineEdit* field)
{
    QString name = QFileInfo(pathsIn(field).value(0)).fileName();
    return QFileInfo(name.endsWith(".gz") ? name.chopped(3) : name).completeBaseName();
}

} // namespace

NewProjectDialog::NewProjectDialog(const QStringList& files, QWidget* parent)
    : QDialog(parent), m_form(new QFormLayout),
      m_source(addField(tr("&Source"), tr("What you have: a schema, or a sample in XML, CSV, Excel, JSON or SQLite"),
                        Kind::Schema)),
      m_target(
          addField(tr("&Target"), tr("What you need: a schema, or a sample in any of those formats"), Kind::Schema)),
      m_columnsFormat(new QComboBox), m_columns(addColumnsField()),
      m_document(
          addField(tr("Sample &documents"), tr("For the preview: one, several or a folder of them"), Kind::Sample)),
      m_result(addField(tr("I have an &example of the result"),
                        tr("What the sample should become. The rules are then learned from it."), Kind::Sample)),
      m_path(addField(tr("Save the project &as"), {}, Kind::Project)), m_reading(new ReadingForm),
      m_trouble(new widgets::InkLabel({}, widgets::theme::Ink::Error))
{
    setWindowTitle(tr("New Project"));
    setAcceptDrops(true);
    setMinimumWidth(fontMetrics().averageCharWidth() * 105);
    m_trouble->setWordWrap(true);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel, this);
    buttons->addButton(tr("Create"), QDialogButtonBox::AcceptRole)->setDefault(true);
    connect(buttons->addButton(tr("S&wap Source and Target"), QDialogButtonBox::ResetRole), &QPushButton::clicked, this,
            &NewProjectDialog::swapSides);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(18, 18, 18, 14);
    layout->setSpacing(10);
    layout->addWidget(new widgets::InkLabel(
        tr("Drop the schemas and samples here, all at once, or choose them. Any can be left for later.")));
    layout->addLayout(m_form);
    layout->addWidget(m_reading, 1);
    layout->addWidget(m_trouble);
    layout->addWidget(buttons);

    for (const QLineEdit* field : {m_source, m_target})
        connect(field, &QLineEdit::textChanged, this, &NewProjectDialog::proposePath);
    for (const QLineEdit* field : {m_source, m_document})
        connect(field, &QLineEdit::textChanged, this, &NewProjectDialog::showFirstRows);
    take(files);
    proposePath();
    m_source->setFocus();
}

QString NewProjectDialog::projectPath() const
{
    const QString path = absolutePathOf(m_path->text());
    return path.isEmpty() || path.endsWith(".esp", Qt::CaseInsensitive) ? path : path + ".esp";
}

void NewProjectDialog::accept()
{
    m_isConfirmed = !m_unplaced.isEmpty();
    if (m_isConfirmed)
        return;
    m_trouble->setText(objection());
    if (m_trouble->text().isEmpty())
        create();
}

void NewProjectDialog::create()
{
    QFileInfo(projectPath()).dir().mkpath(".");
    const std::filesystem::path path = widgets::toPath(projectPath());
    authoring::ProjectFiles files = chosenFiles();
    if (files.source.empty())
        std::swap(files.source, files.documents);
    const formats::Columns columns =
        columnsPath().isEmpty() ? formats::Columns() : formats::columnsTyped(m_columns->text().toStdString());
    if (!columns.empty())
        files.target = {widgets::toPath(columnsPath())};
    if (files.target.empty())
        files.target = toPaths(pathsIn(m_result));
    m_job = m_worker.run(
        [path, files, columns, examples = chosenExamples(), schemas = m_schemas](const Monitor& monitor) {
            if (!columns.empty()) {
                Output sample(files.target.front());
                writeSample(columns, formats::kindOf(files.target.front()).value(), sample);
                sample.commit();
            }
            return authoring::withRootsNamed(authoring::newProjectText(path, files) + learn::testsFor(path, examples),
                                             path, *schemas, monitor);
        },
        [this, path](const Result<std::string>& result) {
            try {
                if (!result.value)
                    throw Failure(result.diagnostics);
                if (!isVisible())
                    return;
                writeFile(path, *result.value);
                m_path->setText(widgets::fromPath(path));
                QDialog::accept();
            } catch (const Failure& failure) {
                m_trouble->setText(widgets::translated(failure.diagnostics().front()));
            }
        });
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
    if (field != nullptr && field != m_path && (files.size() == 1 || areSamples(toPaths(files))))
        showPaths(field, toPaths(files));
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
    field->setMaxLength(std::numeric_limits<int>::max());
    auto* choose = new QPushButton(tr("Choose…"));
    choose->setAutoDefault(false);
    field->setAccessibleName(widgets::withoutMnemonic(label));
    choose->setAccessibleDescription(field->accessibleName());
    connect(choose, &QPushButton::clicked, this, [this, field, kind] { browse(field, kind); });
    auto* row = new QHBoxLayout;
    row->addWidget(field);
    row->addWidget(choose);
    auto* caption = new QLabel(label);
    caption->setBuddy(field);
    m_form->addRow(caption, row);
    return field;
}

QLineEdit* NewProjectDialog::addColumnsField()
{
    auto* field = new QLineEdit;
    field->setPlaceholderText(tr("For a table as the target, such as: day: date, amount: number, note"));
    field->setAcceptDrops(false);
    field->setAccessibleName(tr("Columns"));
    m_columnsFormat->setAccessibleName(tr("Format of the columns"));
    m_columnsFormat->addItem("Excel", ".xlsx");
    m_columnsFormat->addItem("CSV", ".csv");
    auto* row = new QHBoxLayout;
    row->addWidget(field, 1);
    row->addWidget(m_columnsFormat);
    auto* caption = new QLabel(tr("or these c&olumns"));
    caption->setBuddy(field);
    m_form->addRow(caption, row);
    connect(m_target, &QLineEdit::textChanged, this, [this, field](const QString& target) {
        field->setEnabled(target.isEmpty());
        m_columnsFormat->setEnabled(target.isEmpty());
    });
    return field;
}

QString NewProjectDialog::columnsPath() const
{
    if (!m_columns->isEnabled() || m_columns->text().trimmed().isEmpty())
        return {};
    return projectPath().chopped(4) + '-' + tr("columns") + m_columnsFormat->currentData().toString();
}

void NewProjectDialog::showFirstRows()
{
    const QString source = pathsIn(m_source).value(0);
    const bool isSample = !source.isEmpty() && !authoring::isSchemaFile(widgets::toPath(source));
    m_reading->showFile(widgets::toPath(isSample ? source : pathsIn(m_document).value(0)));
}

void NewProjectDialog::browse(QLineEdit* field, Kind kind)
{
    const QString title = field->accessibleName();
    if (kind == Kind::Project) {
        if (const QString path = FileDialogs::toSave(this, title, kind, projectPath()); !path.isEmpty()) {
            field->setText(QDir::toNativeSeparators(path));
            field->setModified(true);
        }
        return;
    }
    const QStringList files =
        FileDialogs::toOpenSeveral(this, title, kind, QFileInfo(pathsIn(m_source).value(0)).path());
    if (files.size() > 1 && !areSamples(toPaths(files))) {
        field->clear();
        take(files);
    } else if (!files.isEmpty()) {
        showPaths(field, toPaths(files));
    }
}

void NewProjectDialog::take(const QStringList& files)
{
    m_unplaced << files;
    if (m_unplaced.isEmpty())
        return;
    m_job = m_worker.run(
        [chosen = chosenFiles(), further = toPaths(m_unplaced), schemas = m_schemas](const Monitor& monitor) {
            return authoring::withFilesPlaced(chosen, further, *schemas, monitor);
        },
        [this](const Result<authoring::ProjectFiles>& placed) {
            m_unplaced.clear();
            if (!placed.value) {
                m_trouble->setText(widgets::translated(placed.diagnostics.front()));
                return;
            }
            showPaths(m_source, placed.value->source);
            showPaths(m_target, placed.value->target);
            showPaths(m_document, placed.value->documents);
            if (m_isConfirmed)
                accept();
        });
}

void NewProjectDialog::swapSides()
{
    const QString source = m_source->text();
    m_source->setText(m_target->text());
    m_target->setText(source);
    // Without a schema, the samples are the source.
    if (m_source->text().isEmpty()) {
        m_source->setText(m_document->text());
        m_document->clear();
    }
}

authoring::ProjectFiles NewProjectDialog::chosenFiles() const
{
    return {toPaths(pathsIn(m_source)), toPaths(pathsIn(m_target)), toPaths(pathsIn(m_document)),
            m_reading->settings()};
}

std::vector<learn::Example> NewProjectDialog::chosenExamples() const
{
    const authoring::ProjectFiles files = chosenFiles();
    const authoring::Files& inputs =
        files.documents.empty() && areSamples(files.source) ? files.source : files.documents;
    const authoring::Files results = toPaths(pathsIn(m_result));
    std::vector<learn::Example> examples;
    for (std::size_t i = 0; i < results.size() && results.size() <= inputs.size(); ++i)
        examples.push_back({inputs[i], results[i]});
    return examples;
}

void NewProjectDialog::proposePath()
{
    if (m_path->isModified())
        return;
    QStringList names{stemOf(m_source), stemOf(m_target)};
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
    for (const QLineEdit* field : {m_source, m_target, m_document, m_result}) {
        for (const QString& path : pathsIn(field)) {
            if (!QFile::exists(path))
                return tr("There is no file %1.").arg(path);
            if (toPaths({path}).empty())
                return tr("The folder %1 has no document.").arg(path);
        }
    }
    if (!m_result->text().isEmpty() && chosenExamples().empty())
        return tr("Choose a sample document for each example of the result, in the same order.");
    if (projectPath().isEmpty())
        return tr("Say where to save the project.");
    for (const QString& path : {projectPath(), columnsPath()}) {
        if (QFile::exists(path))
            return tr("%1 exists already. Choose another name.").arg(QFileInfo(path).fileName());
    }
    return {};
}

} // namespace espalier::gui
