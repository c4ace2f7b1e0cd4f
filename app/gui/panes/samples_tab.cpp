#include "gui/panes/samples_tab.h"

#include "gui/desktop/file_dialogs.h"
#include "gui/panes/difference_dialog.h"
#include "widgets/style/icons.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

#include <QAction>
#include <QDropEvent>
#include <QFileInfo>
#include <QHeaderView>
#include <QToolButton>
#include <QTreeWidget>

namespace espalier::gui {
namespace {

using SampleVerdict = Review::Sample::Verdict;

QIcon signOf(const Review::Sample& sample)
{
    if (sample.verdict == SampleVerdict::Unknown)
        return widgets::icon("document");
    if (sample.fails() || sample.verdict == SampleVerdict::Warned)
        return widgets::severityIcon(sample.fails() ? Severity::Error : Severity::Warning);
    return widgets::icon("check", widgets::theme::Ink::Success);
}

bool canBeKept(const Review::Sample& sample)
{
    return sample.isValid() && sample.test.empty();
}

/// Writes the solution of each input to the file that its test is to expect: all of them, or none.
std::vector<authoring::NewTest> recorded(const CheckedProject& project,
                                         const std::vector<std::filesystem::path>& inputs, RunOptions options,
                                         const Monitor& monitor)
{
    const std::vector<authoring::NewTest> tests = authoring::proposeTests(project, inputs);
    std::deque<Output> outputs;
    for (const authoring::NewTest& test : tests) {
        std::error_code shownByOutput;
        std::filesystem::create_directories(test.expected.parent_path(), shownByOutput);
        options.input = test.input;
        run(wrap(project), outputs.emplace_back(test.expected), options, monitor);
    }
    monitor.throwIfStopped();
    std::ranges::for_each(outputs, &Output::commit);
    return tests;
}

} // namespace

SamplesTab::SamplesTab(OpenProject& project, Preview& preview)
    : m_project(project), m_preview(preview), m_review(preview.review()), m_list(new QTreeWidget),
      m_placeholder(new widgets::Placeholder(m_list)), m_keep(new QAction(tr("&Keep as a Test"), this)),
      m_keepAll(new QAction(tr("Keep A&ll"), this)), m_compare(new QAction(tr("Show the &Difference"), this)),
      m_runAll(new QAction(widgets::icon("run"), tr("&Run the Large Samples Too"), this)),
      m_add(new QAction(widgets::icon("new"), tr("&Add Samples…"), this)),
      m_remove(new QAction(widgets::icon("close"), {}, this))
{
    setAcceptDrops(true);
    m_list->setAccessibleName(tr("Samples"));
    m_list->setFrameShape(QFrame::NoFrame);
    m_list->setColumnCount(2);
    m_list->setHeaderHidden(true);
    m_list->setRootIsDecorated(false);
    m_list->setUniformRowHeights(true);
    m_list->setAllColumnsShowFocus(true);
    m_list->header()->setSectionResizeMode(0, QHeaderView::ResizeToContents);
    m_list->header()->setMaximumSectionSize(fontMetrics().averageCharWidth() * 28);
    m_list->header()->setStretchLastSection(true);
    addCommands();
    setFocusProxy(m_placeholder);

    connect(m_list, &QTreeWidget::itemClicked, this, &SamplesTab::visit);
    connect(m_list, &QTreeWidget::itemActivated, this, [this] {
        visit();
        compare();
    });
    connect(m_list, &QTreeWidget::currentItemChanged, this, &SamplesTab::enableCommands);
    connect(&m_review, &Review::samplesChanged, this, &SamplesTab::rebuild);
    rebuild();
}

void SamplesTab::addCommands()
{
    m_keep->setToolTip(tr("Save this sample's solution, and report whenever it changes"));
    m_keepAll->setToolTip(tr("Keep each valid sample as a test"));
    m_remove->setShortcut(QKeySequence::Delete);
    m_remove->setShortcutContext(Qt::WidgetShortcut);
    m_list->setContextMenuPolicy(Qt::ActionsContextMenu);
    m_list->addActions({m_keep, m_keepAll, m_compare, m_add, m_remove});
    auto* bar = new widgets::Bar;
    m_keepButton = bar->addButton(m_keep);
    m_compareButton = bar->addButton(m_compare);
    bar->addButton(m_keepAll);
    bar->addStretch();
    m_runButton = bar->addButton(m_runAll, Qt::ToolButtonIconOnly);
    bar->addButton(m_add, Qt::ToolButtonIconOnly);
    bar->addButton(m_remove, Qt::ToolButtonIconOnly);
    bar->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    widgets::stack(this, {m_placeholder, bar});

    connect(m_keep, &QAction::triggered, this, [this] { keep({current()->file}); });
    connect(m_keepAll, &QAction::triggered, this, [this] {
        std::vector<std::filesystem::path> inputs;
        for (const Review::Sample& sample : m_review.samples()) {
            if (canBeKept(sample))
                inputs.push_back(sample.file);
        }
        keep(inputs);
    });
    connect(m_compare, &QAction::triggered, this, &SamplesTab::compare);
    connect(m_runAll, &QAction::triggered, &m_review, &Review::runAll);
    connect(m_add, &QAction::triggered, this, [this] {
        const QString near = current() ? widgets::fromPath(current()->file) : m_project.path();
        add(FileDialogs::toOpenSeveral(this, tr("Add Samples"), FileDialogs::Kind::Sample, QFileInfo(near).path()));
    });
    connect(m_remove, &QAction::triggered, this, [this] {
        m_project.perform([sample = authoring::SampleFile(*current())](const CheckedProject& project) {
            return authoring::removeSample(project, sample);
        });
    });
}

void SamplesTab::dragEnterEvent(QDragEnterEvent* event)
{
    if (!draggedFiles(*event->mimeData()).isEmpty())
        event->accept();
}

void SamplesTab::dropEvent(QDropEvent* event)
{
    add(draggedFiles(*event->mimeData()));
    event->setDropAction(Qt::CopyAction);
    event->accept();
}

void SamplesTab::rebuild()
{
    const std::vector<Review::Sample>& samples = m_review.samples();
    while (std::cmp_greater(m_list->topLevelItemCount(), samples.size()))
        delete m_list->topLevelItem(m_list->topLevelItemCount() - 1);
    for (int index = 0; const Review::Sample& sample : samples) {
        QTreeWidgetItem* row =
            index < m_list->topLevelItemCount() ? m_list->topLevelItem(index) : new QTreeWidgetItem(m_list);
        ++index;
        QFont font = m_list->font();
        font.setBold(m_review.isShown(sample));
        row->setFont(0, font);
        row->setIcon(0, signOf(sample));
        row->setText(0, widgets::fromPath(sample.file.filename()));
        row->setToolTip(0, widgets::asRichText(widgets::fromPath(sample.file)));
        row->setText(1, verdictOf(sample));
        QStringList lines{row->text(1)};
        for (const Diagnostic& reason : sample.reasons)
            lines << widgets::translated(reason);
        row->setToolTip(1, widgets::asRichText(lines.mid(sample.reasons.empty() ? 0 : 1, 8).join('\n')));
        row->setData(1, Qt::ForegroundRole,
                     sample.isStale ? widgets::theme::color(widgets::theme::Ink::Muted) : QVariant());
        if (m_list->currentItem() == nullptr && m_review.isShown(sample))
            m_list->setCurrentItem(row);
    }
    if (samples.empty())
        m_placeholder->showHint(tr("Drop sample documents here. Each is run after every edit."));
    else
        m_placeholder->showContent();
    enableCommands();
}

void SamplesTab::enableCommands()
{
    const Review::Sample* sample = current();
    m_keep->setEnabled(sample && canBeKept(*sample));
    m_keepAll->setEnabled(std::ranges::any_of(m_review.samples(), canBeKept));
    m_compare->setEnabled(sample && sample->result);
    m_keepButton->setHidden(m_compare->isEnabled());
    m_compareButton->setVisible(m_compare->isEnabled());
    m_runButton->setVisible(
        std::ranges::any_of(m_review.samples(), [](const Review::Sample& each) { return isLarge(each.file); }));
    m_remove->setEnabled(sample != nullptr);
    m_remove->setText(sample && !sample->test.empty() ? tr("Re&move the Test") : tr("Re&move the Sample"));
}

const Review::Sample* SamplesTab::current() const
{
    const auto row = static_cast<std::size_t>(m_list->currentIndex().row());
    return row < m_review.samples().size() ? &m_review.samples()[row] : nullptr;
}

QString SamplesTab::verdictOf(const Review::Sample& sample)
{
    const QString reason = sample.reasons.empty() ? QString() : widgets::translated(sample.reasons.front().what);
    switch (sample.verdict) {
    case SampleVerdict::Unknown: return tr("Not run");
    case SampleVerdict::Valid: return tr("Valid");
    case SampleVerdict::Warned: return tr("Valid, but %1").arg(reason);
    case SampleVerdict::Stopped: return tr("Stopped: %1").arg(reason);
    case SampleVerdict::NoSolution:
    case SampleVerdict::Failed: return widgets::asSentence(sample.reasons.front().what);
    case SampleVerdict::Passed: return tr("The test passes");
    case SampleVerdict::Differs: break;
    }
    return tr("%Ln difference(s)", nullptr, static_cast<int>(sample.result->differenceCount));
}

void SamplesTab::visit()
{
    if (const Review::Sample* sample = current()) {
        m_project.perform(
            [file = sample->file](const CheckedProject& project) { return authoring::chooseSample(project, file); });
    }
}

void SamplesTab::add(const QStringList& files)
{
    if (!files.isEmpty()) {
        m_project.performOnFiles(
            [paths = toPaths(files)](const CheckedProject& project) { return authoring::addSamples(project, paths); });
    }
}

void SamplesTab::keep(const std::vector<std::filesystem::path>& inputs)
{
    m_project.whenChecked([this, inputs](const CheckedProject& project) {
        const RunOptions options = m_preview.localOptions();
        m_keeping = m_worker.run(
            [project, inputs, options](const Monitor& monitor) { return recorded(project, inputs, options, monitor); },
            [this, options](const Result<std::vector<authoring::NewTest>>& result) {
                if (!result.value) {
                    emit m_project.navigator().remarked(
                        Severity::Error,
                        tr("No test was kept: %1").arg(widgets::translated(result.diagnostics.front())));
                    return;
                }
                m_project.perform([tests = *result.value, options](const CheckedProject& present) {
                    return authoring::addTests(present, tests, options.parameters);
                });
            });
    });
}

void SamplesTab::compare()
{
    if (const Review::Sample* sample = current(); sample && sample->result)
        (new DifferenceDialog(m_project, sample->result, this))->open();
}

} // namespace espalier::gui
