#include "gui/panes/solution_pane.h"

#include "gui/desktop/settings.h"
#include "gui/formats/node_grid.h"
#include "gui/formats/result_view.h"
#include "gui/learning/wanted_value_dialog.h"
#include "gui/panes/samples_tab.h"
#include "gui/panes/unused_tab.h"
#include "gui/project/project_commands.h"
#include "widgets/preview/solution_model.h"

#include <utility>

namespace espalier::gui {

using State = Preview::State;

SolutionPane::SolutionPane(OpenProject& project, Preview& preview)
    : QSplitter(Qt::Vertical), m_project(project), m_preview(preview),
      m_parameters(new ParameterForm(project, preview)), m_tabs(new widgets::Pane(tr("Solution"))),
      m_tree(new widgets::SolutionTree), m_xml(new widgets::SolutionXml), m_result(new ResultView),
      m_answers(new AnswersTab(project, preview)), m_why(new WhyPane(project, preview)),
      m_sampleNote(new widgets::Banner)
{
    for (QWidget* view : std::initializer_list<QWidget*>{m_tree, m_xml, m_result}) {
        m_placeholders.push_back(new widgets::Placeholder(view));
        m_veils.push_back(new widgets::Overlay(widgets::Overlay::Kind::Veil, *view));
    }
    m_tabs->addPage(m_placeholders.front(), tr("Tree"));
    m_tabs->addPage(m_placeholders[1], tr("XML"));
    m_tabs->addPage(m_placeholders.back(), tr("Grid"));
    m_tabs->setLabel(m_placeholders.back(), {});
    m_tabs->addPage(m_answers, tr("Answers"), tr("Certain answers: the rows of a query that hold in every solution"));
    auto* upper = new QWidget;
    widgets::stack(upper, {m_parameters, m_tabs, m_sampleNote});
    addWidget(upper);
    addWidget(makeDetails());
    settings::keepProportions(*this, "solution", {5800, 4200});

    offerWantedValues();
    connect(m_tree, &widgets::SolutionTree::nodePicked, this, [this](std::size_t node) {
        m_xml->selectNode(node);
        m_why->explainNode(node);
    });
    connect(m_xml, &widgets::SolutionXml::nodePicked, this, [this](std::size_t node) {
        m_tree->selectNode(node);
        m_why->explainNode(node);
    });
    connect(m_result, &ResultView::nodePicked, this, [this](std::size_t node) {
        m_tree->selectNode(node);
        m_why->explainNode(node);
    });
    connect(&project, &OpenProject::checked, this, &SolutionPane::showFormat);
    connect(m_why, &WhyPane::nodeWanted, this, &SolutionPane::selectNode);
    connect(&preview, &Preview::changed, this, &SolutionPane::showRun);
    connect(&project.navigator(), &Navigator::parameterWanted, this, [this](const std::string& name) {
        emit wanted();
        m_parameters->focusOn(name);
    });
    connect(&project.navigator(), &Navigator::answersWanted, this, [this](const std::string& query) {
        m_answers->setQuery(query);
        m_tabs->showPage(m_answers);
    });
    connect(&project.navigator(), &Navigator::findingWanted, this, [this](const Finding& finding) {
        if (const auto node = m_shown ? widgets::firstNodeOf(*m_shown, finding) : std::nullopt) {
            selectNode(*node);
            m_why->explainNode(*node);
        }
    });
    showRun();
}

void SolutionPane::offerWantedValues()
{
    using Spot = WantedValueDialog::Spot;
    // The tree's selection follows that of the XML.
    const auto inTree = [this] {
        const std::optional<std::size_t> node = m_tree->selectedNode();
        return node ? std::optional(Spot{*node}) : std::nullopt;
    };
    const auto inGrid = [this] {
        const auto cell = m_result->grid().currentNode();
        return cell ? std::optional(Spot{cell->first, cell->second}) : std::nullopt;
    };
    WantedValueDialog::offerIn(*m_tree, inTree, m_project, m_preview);
    WantedValueDialog::offerIn(m_xml->view(), inTree, m_project, m_preview);
    WantedValueDialog::offerIn(m_result->grid(), inGrid, m_project, m_preview);
}

QWidget* SolutionPane::makeDetails()
{
    auto* samples = new SamplesTab(m_project, m_preview);
    auto* unused = new UnusedTab(m_project.navigator(), m_preview.review());
    auto* details = new widgets::Pane;
    details->addPage(m_why, tr("Why is this here?"));
    details->addPage(samples, tr("Samples"), tr("Each sample and test, with its verdict"));
    details->addPage(unused, tr("Unused"), tr("The sample's values that no rule reads"));
    const auto show = [this, details](QWidget* page) {
        return [this, details, page] {
            emit wanted();
            details->showPage(page);
            page->setFocus();
        };
    };
    connect(&m_project.navigator(), &Navigator::samplesWanted, this, show(samples));
    connect(&m_project.navigator(), &Navigator::unusedValuesWanted, this, show(unused));
    connect(m_why, &WhyPane::asked, this, [this, details] { details->showPage(m_why); });
    m_project.whenChecked([details, samples](const CheckedProject& project) {
        if (authoring::sampleFilesOf(project).size() > 1)
            details->showPage(samples);
    });
    return details;
}

void SolutionPane::showFormat()
{
    const QString title = m_project.picture() ? ResultView::titleFor(*m_project.picture()) : QString();
    if (std::exchange(m_resultTitle, title) == title)
        return;
    m_tabs->setLabel(m_placeholders.back(), title);
    m_tabs->setLabel(m_placeholders[1], title.isEmpty() ? tr("XML") : QString());
    m_tabs->showPage(title.isEmpty() ? m_placeholders.front() : m_placeholders.back());
}

void SolutionPane::showRun()
{
    if (m_shown != m_preview.lastRun().solution) {
        m_shown = m_preview.lastRun().solution;
        m_tree->setSolution(m_shown);
        m_xml->setSolution(m_shown);
        if (m_project.picture())
            m_result->setSolution(m_shown, *m_project.picture());
    }
    const State state = m_preview.state();
    if (!m_preview.isSample())
        m_sampleNote->hide();
    else if (m_preview.isCompletingSample())
        m_sampleNote->present(Severity::Warning, tr("This is only a sample. The whole document follows."));
    else if (state == State::Solved)
        m_sampleNote->present(Severity::Warning, tr("This is only a sample."),
                              {{tr("Run on All"), [this] { m_preview.runAgain(); }}});
    if (state != State::Running) {
        const QString staleness = state == State::Unsound   ? tr("Stale: the project has errors")
                                  : state == State::Stopped ? tr("Stale: the run was stopped")
                                                            : QString();
        for (widgets::Overlay* veil : m_veils)
            veil->present(Severity::Warning, staleness);
    }
    if (!m_shown) {
        showAbsence();
        return;
    }
    for (widgets::Placeholder* placeholder : m_placeholders)
        placeholder->showContent();
}

void SolutionPane::showAbsence()
{
    QString hint;
    std::vector<widgets::Offer> offers;
    switch (m_preview.state()) {
    case State::Solved:
    case State::Running: hint = tr("Running…"); break;
    case State::Unsound: hint = tr("The solution will appear here once the errors under Problems are mended."); break;
    case State::NoSolution:
        hint = tr("No document can satisfy both the rules and the target schema. The reason is below.");
        break;
    case State::NoTarget:
        hint = tr("With a target, the solution appears here. Queries and Tables need none.");
        offers = {{tr("Choose the Target…"),
                   [this] { ProjectCommands(m_project, this).chooseSchema(authoring::Side::Target); }}};
        break;
    case State::NoDocument:
        hint = tr("With a sample document, the solution appears here and follows each edit.");
        offers = {{tr("Choose a Sample…"), [this] { ProjectCommands(m_project, this).chooseDocument(); }}};
        break;
    case State::NoParameter: hint = tr("The solution will appear here once the parameters above have values."); break;
    case State::Stopped:
        hint = tr("The run was stopped.");
        offers = {{tr("Run Again"), [this] { m_preview.runAgain(); }}};
        break;
    case State::Failed:
        hint = tr("The run failed. The reason is below.");
        if (m_preview.wouldLenienceHelp()) {
            hint = tr("The sample document does not fit the source schema.");
            offers = {{tr("Skip What Does Not Fit"), [this] { m_preview.setLenient(true); }}};
        }
        break;
    }
    for (widgets::Placeholder* placeholder : m_placeholders)
        placeholder->showHint(hint, offers);
}

void SolutionPane::selectNode(std::size_t node)
{
    if (m_tabs->currentPage() == m_answers)
        m_tabs->showPage(m_placeholders.front());
    m_tree->selectNode(node);
    m_xml->selectNode(node);
    m_result->selectNode(node);
}

} // namespace espalier::gui
