#include "gui/learning/wanted_value_dialog.h"

#include "authoring/draft/terms.h"
#include "authoring/gestures.h"
#include "gui/learning/solution_paths.h"
#include "widgets/style/notices.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QCoreApplication>
#include <QDialogButtonBox>
#include <QKeyEvent>
#include <QLineEdit>
#include <QListWidget>

namespace espalier::gui {
namespace {

class TypingWatch : public QObject {
public:
    TypingWatch(QWidget& view, WantedValueDialog::CurrentSpot current, OpenProject& project, Preview& preview)
        : QObject(&view), m_view(view), m_current(std::move(current)), m_project(project), m_preview(preview)
    {
    }

protected:
    bool eventFilter(QObject* /*watched*/, QEvent* event) override
    {
        if (event->type() != QEvent::KeyPress)
            return false;
        const auto& key = static_cast<QKeyEvent&>(*event);
        const bool isTyped = !key.text().isEmpty() && key.text().front().isLetterOrNumber() &&
                             !key.modifiers().testAnyFlags(Qt::ControlModifier | Qt::AltModifier);
        if ((!isTyped && key.key() != Qt::Key_F2) || m_preview.state() != Preview::State::Solved)
            return false;
        const std::vector<SolutionNode>& nodes = m_preview.lastRun().solution->nodes;
        const std::optional<WantedValueDialog::Spot> spot = m_current();
        // A view may still show the solution before.
        if (!spot || spot->node >= nodes.size() ||
            (spot->lackingChild.empty() && nodes[spot->node].valueKind == SolutionNode::Value::None))
            return false;
        (new WantedValueDialog(m_project, m_preview, *spot, isTyped ? key.text() : QString(), &m_view))->open();
        return true;
    }

private:
    QWidget& m_view;
    WantedValueDialog::CurrentSpot m_current;
    OpenProject& m_project;
    Preview& m_preview;
};

/// Those behind the node and all around it, as one that the schema added has none of its own.
std::vector<std::int64_t> sourceElementsOf(Session& session, const Solution& solution, std::size_t node,
                                           const Monitor& monitor)
{
    for (std::size_t each = node; each != 0; each = solution.nodes[each].parent) {
        std::vector<std::int64_t> elements;
        for (const Origin& origin : session.origins(each, 1, monitor))
            std::ranges::transform(origin.sources, std::back_inserter(elements), &SourceNode::number);
        if (!elements.empty())
            return elements;
    }
    return {};
}

QString wordsFor(const authoring::Formula& formula)
{
    return widgets::toQt(authoring::substituted(formula.expression, [&](const std::string& number) {
        const authoring::NodePath& path = formula.sources.at(std::stoul(number) - 1);
        return authoring::lastStepOf(authoring::parentOf(path)) + '/' + authoring::lastStepOf(path);
    }));
}

} // namespace

void WantedValueDialog::offerIn(QWidget& view, CurrentSpot current, OpenProject& project, Preview& preview)
{
    view.installEventFilter(new TypingWatch(view, std::move(current), project, preview));
}

WantedValueDialog::WantedValueDialog(OpenProject& project, Preview& preview, const Spot& spot, const QString& typed,
                                     QWidget* parent)
    : QDialog(parent), m_project(project), m_wanted{schemaPathOf(*preview.lastRun().solution, spot.node) +
                                                    (spot.lackingChild.empty() ? "" : '/' + spot.lackingChild)},
      m_value(new QLineEdit(typed)), m_list(new QListWidget), m_status(new widgets::InkLabel)
{
    setWindowTitle(tr("Wanted Value"));
    setAttribute(Qt::WA_DeleteOnClose);
    setMinimumWidth(fontMetrics().averageCharWidth() * 72);
    m_value->setAccessibleName(tr("Value"));
    m_list->setAccessibleName(tr("Ways to this value"));
    m_status->setWordWrap(true);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(
        new widgets::InkLabel(tr("What should this %1 be?").arg(widgets::toQt(authoring::lastStepOf(m_wanted.target))),
                              widgets::theme::Ink::Text));
    for (QWidget* part : std::initializer_list<QWidget*>{m_value, m_list, m_status, buttons})
        layout->addWidget(part);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(m_list, &QListWidget::itemDoubleClicked, this, &QDialog::accept);
    connect(m_value, &QLineEdit::textChanged, this, &WantedValueDialog::search);
    // The node is one of this solution.
    connect(&project, &OpenProject::outdated, this, &QDialog::reject);
    m_job = preview.ask(
        [solution = preview.lastRun().solution, node = spot.node](Session& session, const Monitor& monitor) {
            return sourceElementsOf(session, *solution, node, monitor);
        },
        [this](Result<std::vector<std::int64_t>> result) {
            m_wanted.sourceElements = std::move(result.value).value_or(std::vector<std::int64_t>());
            m_knowsRecord = true;
            search();
        });
}

void WantedValueDialog::accept()
{
    m_isConfirmed = m_isSearching;
    if (m_isSearching || m_list->currentRow() < 0)
        return;
    const learn::Suggestion way = m_ways[m_list->currentRow()];
    disconnect(&m_project, nullptr, this, nullptr);
    m_project.perform(
        [way](const CheckedProject& project) { return authoring::setFormula(project, way.target, *way.formula); });
    QDialog::accept();
}

void WantedValueDialog::keyPressEvent(QKeyEvent* event)
{
    const int step = event->key() == Qt::Key_Down ? 1 : event->key() == Qt::Key_Up ? -1 : 0;
    if (step == 0)
        QDialog::keyPressEvent(event);
    else if (m_list->item(m_list->currentRow() + step) != nullptr)
        m_list->setCurrentRow(m_list->currentRow() + step);
}

void WantedValueDialog::search()
{
    if (!m_knowsRecord)
        return;
    m_isSearching = true;
    m_wanted.value = m_value->text().toStdString();
    m_job = m_worker.run(
        [project = *m_project.lastCheck(), wanted = m_wanted](const Monitor& monitor) {
            return wanted.value.empty() ? learn::Suggestions() : learn::waysToGive(project, wanted, monitor);
        },
        [this](const Result<learn::Suggestions>& result) { present(result); });
}

void WantedValueDialog::present(const Result<learn::Suggestions>& result)
{
    m_isSearching = false;
    m_ways = result.value.value_or(learn::Suggestions());
    m_list->clear();
    for (const learn::Suggestion& way : m_ways)
        m_list->addItem(way.source.empty() ? tr("Always %1").arg(wordsFor(*way.formula)) : wordsFor(*way.formula));
    m_list->setCurrentRow(0);
    m_status->setText(!result.value        ? widgets::translated(result.diagnostics.front())
                      : m_ways.size() == 1 ? tr("Nothing in the sample gives this value.")
                                           : QString());
    if (m_isConfirmed)
        accept();
}

} // namespace espalier::gui
