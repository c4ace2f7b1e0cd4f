#include "gui/kinds/verdict_page.h"

#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>

namespace espalier::gui {

using widgets::asSentence;
using widgets::theme::Ink;

VerdictPage::VerdictPage(Navigator& navigator, const Review& review)
    : m_navigator(navigator), m_review(review), m_sign(new widgets::IconLabel),
      m_headline(new widgets::InkLabel({}, Ink::Text)), m_reason(new widgets::ExplanationView),
      m_examplePane(new widgets::Pane(tr("A valid source that has no solution"))),
      m_example(new widgets::PagedText(widgets::CodeView::Syntax::Xml))
{
    QFont large = widgets::theme::scaled(font(), 1.3);
    large.setWeight(QFont::DemiBold);
    m_headline->setFont(large);
    m_headline->setWordWrap(true);
    m_headline->setAccessibleName(tr("Verdict"));
    m_headline->setToolTip(tr("Whether the mapping is absolutely consistent"));
    m_reason->setAccessibleName(tr("Reason"));
    m_example->view().setAccessibleName(tr("Counterexample"));
    m_examplePane->addPage(m_example);

    auto* top = new QWidget;
    top->setAutoFillBackground(true);
    top->setBackgroundRole(QPalette::Base);
    auto* line = new QHBoxLayout(top);
    line->setContentsMargins(6, 14, 10, 2);
    line->addWidget(m_sign);
    line->addWidget(m_headline, 1);
    QBoxLayout* rows = widgets::stack(this, {top, m_reason, m_examplePane});
    rows->setStretch(1, 3);
    rows->setStretch(2, 7);
    setFocusProxy(m_reason);

    connect(&review, &Review::consistencyChanged, this, &VerdictPage::refresh);
    refresh();
}

void VerdictPage::refresh()
{
    const std::optional<Consistency>& consistency = m_review.consistency();
    m_examplePane->setVisible(consistency && consistency->clash);
    if (!consistency) {
        headline({}, tr("Looking for a source that has no solution…"));
        m_reason->setParagraphs({});
    } else if (consistency->clash) {
        headline(widgets::severityIcon(Severity::Warning), tr("Some valid sources will have no solution."));
        showCounterexample(*consistency);
    } else if (consistency->doubt) {
        headline(widgets::severityIcon(Severity::Note),
                 tr("It is not known whether every valid source has a solution."));
        m_reason->setParagraphs(
            {{{{asSentence(consistency->doubt->remedy) + '.'}}},
             {{{tr("Each run still checks its own source, and writes nothing that is invalid."), Ink::Muted}}}});
    } else {
        headline(widgets::icon("check", Ink::Success), tr("Every valid source has a solution."));
        m_reason->setParagraphs(
            {{{{tr("Whatever a document of the source schema holds, the target schema has room for what the rules "
                   "make of it.")}}}});
    }
}

void VerdictPage::headline(const QIcon& icon, const QString& words)
{
    m_sign->setIcon(icon);
    m_headline->setText(words);
}

void VerdictPage::showCounterexample(const Consistency& consistency)
{
    const auto example = std::make_shared<const std::string>(consistency.counterexample);
    std::vector<widgets::Range> lines;
    for (std::size_t begin = 0; begin < example->size(); begin = lines.back().end + 1)
        lines.push_back(
            {example->find_first_not_of(' ', begin), std::min(example->find('\n', begin), example->size())});

    const Diagnostic& clash = *consistency.clash;
    std::vector<widgets::Paragraph> paragraphs{
        {{{tr("The source below fits its schema.")}, {asSentence(clash.what) + '.'}, linkTo(clash.where)}}};
    std::vector<widgets::Range> culprits;
    for (const Remark& remark : clash.remarks) {
        const auto line = static_cast<std::size_t>(remark.where.line) - 1;
        const bool isInExample = remark.where.file == Consistency::file && line < lines.size();
        if (isInExample)
            culprits.push_back(lines[line]);
        const widgets::Phrase place =
            isInExample ? widgets::Phrase{.text = tr("line %1").arg(remark.where.line),
                                          .follow = [this, own = lines[line]] { m_example->highlight({own}); }}
                        : linkTo(remark.where);
        paragraphs.push_back({{{widgets::translated(remark.what)}, place}, true});
    }
    if (!clash.remedy.empty())
        paragraphs.push_back(
            {{{tr("If your sources can be like that: %1.").arg(widgets::translated(clash.remedy)), Ink::Muted}}});
    m_reason->setParagraphs(std::move(paragraphs));
    m_example->setText(example);
    m_example->highlight(std::move(culprits));
}

widgets::Phrase VerdictPage::linkTo(const Span& place) const
{
    if (place.file == Consistency::file)
        return {};
    return {.text = widgets::shortPlace(place), .follow = [this, place] { emit m_navigator.placeWanted(place); }};
}

} // namespace espalier::gui
