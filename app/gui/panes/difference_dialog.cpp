#include "gui/panes/difference_dialog.h"

#include "base/input_file.h"
#include "widgets/preview/markup.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QDialogButtonBox>
#include <QHeaderView>
#include <QPushButton>
#include <QSplitter>
#include <QTreeWidget>

namespace espalier::gui {
namespace {

/// Gives the file that a test expects another content.
class RewriteExpected : public QUndoCommand {
public:
    RewriteExpected(OpenProject& project, const QString& title, std::filesystem::path file, std::string content)
        : QUndoCommand(title), m_project(project), m_file(std::move(file)), m_other(std::move(content))
    {
    }

    void redo() override { exchange(); }
    void undo() override { exchange(); }

private:
    void exchange()
    {
        try {
            std::string present = readBytes(m_file, limits::schemaSize);
            saveFile(m_file, m_other);
            m_other = std::move(present);
        } catch (const Failure& failure) {
            setObsolete(true);
            emit m_project.navigator().remarked(Severity::Error, widgets::translated(failure.diagnostics().front()));
        }
        m_project.recheck();
    }

    OpenProject& m_project;
    std::filesystem::path m_file;
    std::string m_other;
};

/// Whether the project reads the file as anything but the result of one test.
bool hasOtherUse(const CheckedProject& project, const std::filesystem::path& file)
{
    return std::ranges::count_if(project.inputs(), [&](const std::filesystem::path& input) {
               std::error_code ignored;
               return std::filesystem::equivalent(input, file, ignored);
           }) > 1;
}

} // namespace

std::vector<widgets::Range> DifferenceDialog::Document::rangeOf(std::size_t element) const
{
    constexpr std::size_t mostBytesLit = 400;
    if (element >= elements.size())
        return {};
    const widgets::Range own = elements[element];
    return {{own.begin, own.end - own.begin <= mostBytesLit ? own.end : widgets::endOfTag(*text, own.begin)}};
}

DifferenceDialog::DifferenceDialog(OpenProject& project, std::shared_ptr<const TestResult> result, QWidget* parent)
    : QDialog(parent), m_project(project),
      m_result(std::move(result)), m_views{new widgets::PagedText(widgets::CodeView::Syntax::Xml),
                                           new widgets::PagedText(widgets::CodeView::Syntax::Xml)}
{
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Test %1: %Ln difference(s)", nullptr, static_cast<int>(m_result->differenceCount))
                       .arg(widgets::toQt(m_result->name)));
    resize(parent->window()->size() * 0.85);

    auto* list = new QTreeWidget;
    list->setAccessibleName(tr("Differences"));
    list->setFrameShape(QFrame::NoFrame);
    list->setRootIsDecorated(false);
    list->setTextElideMode(Qt::ElideLeft);
    list->setHeaderLabels({tr("Where"), tr("Difference")});
    list->header()->setSectionResizeMode(QHeaderView::Stretch);
    for (const TestResult::Difference& each : m_result->differences)
        list->addTopLevelItem(
            new QTreeWidgetItem({widgets::toQt(each.path), widgets::translated(each.what).simplified()}));
    auto* sides = new QSplitter;
    sides->addWidget(makeSide(m_views.front(), tr("Expected")));
    sides->addWidget(makeSide(m_views.back(), tr("Now")));
    sides->setSizes({5000, 5000});
    auto* rows = new QSplitter(Qt::Vertical);
    rows->addWidget(list);
    rows->addWidget(sides);
    rows->setSizes({2400, 7600});

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    buttons->setContentsMargins(10, 8, 10, 8);
    QPushButton* expect = buttons->addButton(tr("&Expect the New Result"), QDialogButtonBox::ActionRole);
    expect->setToolTip(widgets::asRichText(tr("Write it to %1").arg(widgets::fromPath(m_result->expected))));
    expect->setAutoDefault(false);
    expect->setEnabled(m_result->expected.extension() != ".gz" &&
                       !hasOtherUse(*project.lastCheck(), m_result->expected));
    widgets::stack(this, {rows, buttons})->setStretch(0, 1);

    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(expect, &QPushButton::clicked, this, &DifferenceDialog::expectSolution);
    connect(list, &QTreeWidget::currentItemChanged, this,
            [this, list](QTreeWidgetItem* row) { showDifference(list->indexOfTopLevelItem(row)); });
    m_reading = project.worker().run(
        [own = m_result](const Monitor& /*monitor*/) {
            Both both{Document{std::make_shared<const std::string>(readText(own->expected, limits::schemaSize))},
                      Document{std::shared_ptr<const std::string>(own, &own->solution)}};
            for (Document& each : both)
                each.elements = widgets::elementRanges(*each.text);
            return both;
        },
        [this, list](Result<Both> both) {
            if (!both.value) {
                emit m_project.navigator().remarked(Severity::Error, widgets::translated(both.diagnostics.front()));
                return;
            }
            m_documents = std::move(*both.value);
            for (std::size_t side = 0; side < m_views.size(); ++side)
                m_views[side]->setText(m_documents[side].text);
            list->setCurrentItem(list->topLevelItem(0));
            showDifference(0);
        });
}

QWidget* DifferenceDialog::makeSide(widgets::PagedText* view, const QString& title)
{
    view->view().setAccessibleName(title);
    auto* pane = new widgets::Pane(title);
    pane->addPage(view);
    return pane;
}

void DifferenceDialog::showDifference(int row)
{
    if (row < 0)
        return;
    const TestResult::Difference& difference = m_result->differences[static_cast<std::size_t>(row)];
    m_views.front()->highlight(m_documents.front().rangeOf(difference.expectedElement));
    m_views.back()->highlight(m_documents.back().rangeOf(difference.actualElement));
}

void DifferenceDialog::expectSolution()
{
    m_project.undoStack().push(new RewriteExpected(m_project,
                                                   tr("Expect the new result of %1").arg(widgets::toQt(m_result->name)),
                                                   m_result->expected, m_result->solution));
    accept();
}

} // namespace espalier::gui
