#include "gui/project/reading_form.h"

#include "widgets/style/notices.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"
#include "widgets/tables/rows_view.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QLabel>
#include <QSpinBox>
#include <utility>

namespace espalier::gui {
namespace {

void showChoice(QComboBox& box, const QString& value)
{
    if (box.findData(value, Qt::UserRole, Qt::MatchFixedString) < 0 && !value.isEmpty())
        box.addItem(value, value);
    box.setCurrentIndex(box.findData(value, Qt::UserRole, Qt::MatchFixedString));
}

} // namespace

ReadingForm::ReadingForm()
    : m_separator(new QComboBox), m_encoding(new QComboBox), m_sheet(new QComboBox), m_header(new QSpinBox),
      m_rows(new widgets::RowsView), m_problem(new widgets::InkLabel({}, widgets::theme::Ink::Error))
{
    m_separator->addItem(tr("Comma"), ",");
    m_separator->addItem(tr("Semicolon"), ";");
    m_separator->addItem(tr("Tab"), "\t");
    m_separator->addItem(tr("Vertical bar"), "|");
    for (const char* name : {"UTF-8", "windows-1252", "windows-1250", "windows-1251", "ISO-8859-15", "ISO-8859-2",
                             "IBM850", "macintosh", "Shift_JIS", "GB18030"})
        m_encoding->addItem(name, name);
    m_sheet->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    m_header->setRange(1, 9999);
    m_rows->setAccessibleName(tr("First rows"));
    m_rows->setMinimumHeight(fontMetrics().height() * 9);
    m_rows->rows().setMissingText({});
    m_problem->setWordWrap(true);

    auto* row = new QHBoxLayout;
    m_ofCsv = {m_separator, addSetting(tr("Se&parator"), m_separator, *row), m_encoding,
               addSetting(tr("&Encoding"), m_encoding, *row)};
    m_ofWorkbook = {m_sheet, addSetting(tr("Sh&eet"), m_sheet, *row)};
    addSetting(tr("&Header row"), m_header, *row);
    row->addStretch();
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addLayout(row);
    layout->addWidget(m_rows, 1);
    layout->addWidget(m_problem);

    const auto onChoice = [this](QComboBox* box, auto take) {
        connect(box, &QComboBox::activated, this, [this, box, take] {
            take(box->currentData().toString().toStdString());
            read();
        });
    };
    onChoice(m_separator, [this](const std::string& value) { m_chosen.separator = value.front(); });
    onChoice(m_encoding, [this](const std::string& value) { m_chosen.encoding = value; });
    onChoice(m_sheet, [this](const std::string& value) { m_chosen = {.sheet = value}; });
    connect(m_header, &QSpinBox::valueChanged, this, [this](int line) {
        m_chosen.headerLine = line;
        read();
    });
    hide();
}

QLabel* ReadingForm::addSetting(const QString& label, QWidget* field, QLayout& row)
{
    auto* caption = new QLabel(label);
    caption->setBuddy(field);
    field->setAccessibleName(widgets::withoutMnemonic(label));
    row.addWidget(caption);
    row.addWidget(field);
    return caption;
}

void ReadingForm::showFile(const std::filesystem::path& file, const formats::Settings& settings)
{
    if (std::exchange(m_file, file) == file)
        return;
    m_chosen = settings;
    m_job = {};
    const formats::Kind kind = formats::kindOf(file).value_or(formats::Kind::Xml);
    std::error_code ignored;
    setVisible(isTable(kind) && std::filesystem::is_regular_file(file, ignored));
    for (QWidget* each : m_ofCsv)
        each->setVisible(kind == formats::Kind::Csv);
    for (QWidget* each : m_ofWorkbook)
        each->setVisible(kind == formats::Kind::Workbook);
    if (!isHidden())
        read();
}

void ReadingForm::read()
{
    m_job = m_worker.run(
        [file = m_file, settings = m_chosen](const Monitor& monitor) { return previewOf(file, settings, monitor); },
        [this](const Result<formats::TablePreview>& result) {
            present(result.value.value_or(formats::TablePreview()));
        });
}

void ReadingForm::present(const formats::TablePreview& preview)
{
    m_sheet->clear();
    for (const std::string& sheet : preview.sheets)
        m_sheet->addItem(widgets::toQt(sheet), widgets::toQt(sheet));
    showChoice(*m_sheet, widgets::toQt(preview.settings.sheet));
    showChoice(*m_encoding, widgets::toQt(preview.settings.encoding));
    showChoice(*m_separator,
               preview.settings.separator ? QString(QLatin1Char(*preview.settings.separator)) : QString());
    const QSignalBlocker quiet(m_header);
    m_header->setValue(preview.settings.headerLine);

    Rows rows;
    std::ranges::transform(preview.columns, std::back_inserter(rows.columns), &formats::Column::label);
    for (const std::vector<std::string>& cells : preview.rows) {
        std::ranges::transform(cells, std::back_inserter(rows.rows.emplace_back()),
                               [](const std::string& cell) { return Cell{.text = cell}; });
    }
    m_rows->rows().start(std::move(rows), preview.rows.size());
    m_problem->setVisible(preview.problem.has_value());
    if (preview.problem)
        m_problem->setText(widgets::asSentence(preview.problem->what) + '.');
}

std::optional<formats::Settings> ReadingForm::ask(const std::filesystem::path& file, const formats::Settings& settings,
                                                  QWidget* parent)
{
    QDialog dialog(parent);
    dialog.setWindowTitle(tr("How %1 Is Read").arg(widgets::fromPath(file.filename())));
    dialog.resize(dialog.fontMetrics().averageCharWidth() * 105, dialog.fontMetrics().height() * 22);
    auto* form = new ReadingForm;
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    auto* layout = new QVBoxLayout(&dialog);
    layout->addWidget(form);
    layout->addWidget(buttons);
    form->showFile(file, settings);
    return dialog.exec() == QDialog::Accepted ? std::optional(form->settings()) : std::nullopt;
}

} // namespace espalier::gui
