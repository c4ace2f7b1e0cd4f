#include "gui/learning/example_difference.h"

#include "gui/learning/solution_paths.h"
#include "widgets/style/notices.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

#include <QHeaderView>
#include <QTreeWidget>

namespace espalier::gui {
namespace {

constexpr std::size_t mostListedValues = 300;

/// Each of the `others` cancels one equal value.
std::vector<learn::PlacedValue> without(std::vector<learn::PlacedValue> values,
                                        const std::vector<learn::PlacedValue>& others)
{
    std::multiset<learn::PlacedValue> unused(others.begin(), others.end());
    std::erase_if(values, [&](const learn::PlacedValue& value) { return !unused.extract(value).empty(); });
    return values;
}

} // namespace

ExampleDifference::ExampleDifference(OpenProject& project)
    : m_project(project), m_summary(new widgets::InkLabel), m_rows(new QTreeWidget)
{
    m_rows->setAccessibleName(tr("Difference from the example"));
    m_rows->setHeaderLabels({tr("Node"), tr("Example only"), tr("Preview only")});
    m_rows->header()->setSectionResizeMode(QHeaderView::Stretch);
    m_rows->setFrameShape(QFrame::NoFrame);
    m_rows->setRootIsDecorated(false);
    m_rows->setUniformRowHeights(true);
    m_rows->setTextElideMode(Qt::ElideLeft);
    m_rows->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);
    auto* bar = new widgets::Bar;
    bar->add(m_summary, 1);
    widgets::stack(this, {bar, m_rows});
    hide();
}

void ExampleDifference::compareWith(const std::optional<learn::Lesson>& lesson)
{
    const std::optional<CheckedProject>& project = m_project.picture();
    const bool hasExample = lesson && project && !project->syntax().tests.empty();
    setVisible(hasExample);
    if (!hasExample) {
        m_job = {};
        m_comparedText.clear();
    } else if (std::exchange(m_comparedText, project->syntax().text) != project->syntax().text) {
        m_job = m_worker.run([project = *project, lesson = *lesson](
                                 const Monitor& monitor) { return differenceOf(project, lesson, monitor); },
                             [this](const Result<Difference>& result) { present(result); });
    }
}

ExampleDifference::Difference ExampleDifference::differenceOf(const CheckedProject& project,
                                                              const learn::Lesson& lesson, const Monitor& monitor)
{
    const language::TestStatement& test = project.syntax().tests.front();
    RunOptions options{.input = project.beside(test.input),
                       .reading = {.readExternalEntities = project.readsExternalEntities()}};
    for (const language::ParamStatement& parameter : test.parameters)
        options.parameters[parameter.name.text] = parameter.value ? parameter.value->text : "";
    const Solution solution = Session().solve(wrap(project), options, monitor);
    std::vector<learn::PlacedValue> given;
    for (std::size_t node = 0; node < solution.nodes.size(); ++node) {
        if (solution.nodes[node].valueKind == SolutionNode::Value::Constant)
            given.push_back({schemaPathOf(solution, node), solution.nodes[node].value});
    }
    std::vector<learn::PlacedValue> wanted = lesson.exampleValues();
    for (std::vector<learn::PlacedValue>* values : {&given, &wanted})
        std::erase_if(*values, [](const learn::PlacedValue& each) { return each.value.empty(); });
    return {without(wanted, given), without(given, wanted)};
}

void ExampleDifference::present(const Result<Difference>& result)
{
    m_rows->clear();
    if (!result.value) {
        m_summary->setText(tr("The example has no preview, as its run fails."));
        m_summary->setToolTip(widgets::translated(result.diagnostics.front()));
        return;
    }
    const auto& [lacking, surplus] = *result.value;
    const std::size_t count = lacking.size() + surplus.size();
    m_summary->setToolTip({});
    m_summary->setText(count == 0 ? tr("The preview has just the values of the example.")
                                  : tr("Values that differ from the example: %L1").arg(count));
    for (const auto& [values, column] : {std::pair(&lacking, 1), std::pair(&surplus, 2)}) {
        for (const learn::PlacedValue& each : std::span(*values).first(std::min(values->size(), mostListedValues))) {
            auto* row = new QTreeWidgetItem(m_rows, {widgets::toQt(each.path)});
            row->setText(column, widgets::toQt(each.value).simplified());
        }
    }
}

} // namespace espalier::gui
