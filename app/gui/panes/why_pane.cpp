#include "gui/panes/why_pane.h"

#include "widgets/preview/solution_model.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

namespace espalier::gui {
namespace {

using widgets::asSentence;
using widgets::Paragraph;
using widgets::Phrase;
using widgets::toQt;
using widgets::translated;
using widgets::theme::Ink;

constexpr std::size_t mostOrigins = 20;
constexpr std::size_t mostLines = 50; // A total may come from every record.
constexpr std::size_t mostDestinations = 100;

Phrase valuePhrase(const Solution& solution, std::size_t node)
{
    return {widgets::valueOf(solution, node), widgets::inkOf(solution, node)};
}

} // namespace

WhyPane::WhyPane(OpenProject& project, Preview& preview)
    : m_project(project), m_preview(preview), m_view(new widgets::ExplanationView)
{
    m_view->setAccessibleName(tr("Explanation"));
    widgets::stack(this, {m_view});
    setFocusProxy(m_view);
    showAdvice();
    connect(&preview, &Preview::changed, this, &WhyPane::explainRun);
    connect(&project.navigator(), &Navigator::destinationsWanted, this, &WhyPane::explainDestinations);
}

void WhyPane::explainNode(std::size_t node)
{
    emit asked();
    if (m_preview.state() != Preview::State::Solved) {
        showHint(tr("This solution is of an earlier text. It can be explained once the project runs again."));
        return;
    }
    m_job = m_preview.ask(
        [node](Session& session, const Monitor& monitor) { return session.origins(node, mostOrigins + 1, monitor); },
        [this, node](const Result<std::vector<Origin>>& result) {
            if (result.value)
                showOrigins(node, *result.value);
            else
                showHint(translated(result.diagnostics.front()));
        });
}

void WhyPane::explainRun()
{
    switch (m_preview.state()) {
    case Preview::State::Running: break;
    case Preview::State::NoSolution: explainFailure(tr("Why is there no solution?")); break;
    case Preview::State::Failed: explainFailure(tr("Why did the run fail?")); break;
    default: showAdvice();
    }
}

void WhyPane::showAdvice()
{
    showHint(tr("Select a node of the solution to see the rule and the source that made it. "
                "Or click an element in the Document tab to see where it went."));
}

void WhyPane::explainFailure(const QString& title)
{
    const Diagnostic& problem = m_preview.lastRun().diagnostics.front();
    std::vector<Paragraph> paragraphs{{{{title, Ink::Text, true}}},
                                      {{{asSentence(problem.what), Ink::Error}, linkTo(problem.where)}}};
    for (const Remark& remark : problem.remarks)
        paragraphs.push_back({{{translated(remark.what)}, linkTo(remark.where)}, true});
    if (!problem.remedy.empty())
        paragraphs.push_back({{{asSentence(problem.remedy), Ink::Muted}}});
    m_view->setParagraphs(std::move(paragraphs));
}

void WhyPane::explainDestinations(std::int64_t sourceElement, const QString& name)
{
    if (m_preview.state() != Preview::State::Solved)
        return;
    m_job =
        m_preview.ask([sourceElement](Session& session,
                                      const Monitor& monitor) { return session.destinations(sourceElement, monitor); },
                      [this, name](const Result<std::vector<std::size_t>>& result) {
                          emit asked();
                          if (result.value)
                              showDestinations(name, *result.value);
                          else
                              showHint(translated(result.diagnostics.front()));
                      });
}

void WhyPane::showOrigins(std::size_t node, const std::vector<Origin>& origins)
{
    const Solution& solution = *m_preview.lastRun().solution;
    std::vector<Paragraph> paragraphs{
        {{{widgets::pathOf(solution, node), Ink::Text, true}, valuePhrase(solution, node)}}};
    std::vector<SourceNode> sources;
    for (std::size_t i = 0; i < std::min(origins.size(), mostOrigins); ++i) {
        describe(origins[i], paragraphs);
        sources.insert(sources.end(), origins[i].sources.begin(), origins[i].sources.end());
    }
    if (widgets::findingAt(solution, node))
        paragraphs.push_back(
            {{{tr("Connect a source to it, give it a constant, or allow it under Problems."), Ink::Muted}}});
    if (origins.size() > mostOrigins)
        paragraphs.push_back({{{tr("There are more reasons than these %1.").arg(mostOrigins), Ink::Muted}}});
    m_view->setParagraphs(std::move(paragraphs));

    if (const auto ruled = std::ranges::find(origins, Origin::Kind::Rule, &Origin::kind); ruled != origins.end())
        m_project.navigator().selectRule(ruled->rule);
    emit m_project.navigator().sourcesWanted(sources);
}

void WhyPane::showDestinations(const QString& name, const std::vector<std::size_t>& nodes)
{
    if (nodes.empty()) {
        showHint(tr("No rule made anything from this %1.").arg(name));
        return;
    }
    const Solution& solution = *m_preview.lastRun().solution;
    std::vector<Paragraph> paragraphs{
        {{{tr("This %1 went into %Ln node(s):", nullptr, static_cast<int>(nodes.size())).arg(name)}}}};
    for (std::size_t i = 0; i < std::min(nodes.size(), mostDestinations); ++i) {
        const std::size_t node = nodes[i];
        const Phrase link{.text = widgets::pathOf(solution, node), .follow = [this, node] {
                              if (m_preview.state() == Preview::State::Solved)
                                  emit nodeWanted(node);
                          }};
        paragraphs.push_back({{link, valuePhrase(solution, node)}, true});
    }
    if (nodes.size() > mostDestinations)
        paragraphs.push_back({{{tr("and %L1 more").arg(nodes.size() - mostDestinations), Ink::Muted}}, true});
    m_view->setParagraphs(std::move(paragraphs));
    emit nodeWanted(nodes.front());
}

void WhyPane::describe(const Origin& origin, std::vector<Paragraph>& paragraphs)
{
    paragraphs.push_back({{{asSentence(origin.what)}, linkTo(origin.where)}});
    QStringList bindings;
    for (const auto& [variable, cell] : origin.bindings) {
        if (cell.kind != Cell::Kind::Node)
            bindings << '$' + toQt(variable).remove('$') + u"\u00a0=\u00a0"_qs +
                            (cell.kind == Cell::Kind::Missing ? tr("missing")
                             : cell.words                     ? widgets::translated(*cell.words)
                                                              : widgets::oneLine(cell.text, 60));
    }
    if (!bindings.isEmpty())
        paragraphs.push_back({{{bindings.join(", "), Ink::Muted}}, true});
    // A cell, or a row of a database, is a place of its own.
    std::map<std::tuple<std::string, int, QString>, std::vector<SourceNode>> byLine;
    for (const SourceNode& source : origin.sources)
        byLine[{source.where.file, source.where.line, widgets::shortPlace(source.where)}].push_back(source);
    std::size_t linesLeft = mostLines;
    for (const auto& line : byLine) {
        if (linesLeft-- == 0) {
            paragraphs.push_back({{{tr("and %L1 more").arg(byLine.size() - mostLines), Ink::Muted}}, true});
            break;
        }
        std::vector<SourceNode> sources = line.second;
        std::ranges::sort(sources, {}, [](const SourceNode& each) { return std::pair(each.number, each.path.size()); });
        QStringList names;
        for (const SourceNode& source : sources) {
            const FilePlace* own = source.where.place.get();
            names << (own && !own->words.empty() && !own->endsWithLine ? widgets::translated(own->words)
                                                                       : toQt(source.path).section('/', -1));
        }
        const Phrase link{.text = widgets::shortPlace(sources.front().where),
                          .follow = [this, sources] { emit m_project.navigator().sourcesWanted(sources); }};
        paragraphs.push_back({{link, {names.join(", ")}}, true});
    }
}

void WhyPane::showHint(const QString& hint)
{
    m_view->setParagraphs({{{{hint, Ink::Muted}}}});
}

Phrase WhyPane::linkTo(const Span& place)
{
    return {.text = widgets::shortPlace(place),
            .follow = [this, place] { emit m_project.navigator().placeWanted(place); }};
}

} // namespace espalier::gui
