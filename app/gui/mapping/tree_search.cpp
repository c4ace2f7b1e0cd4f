#include "gui/mapping/tree_search.h"

#include <algorithm>

namespace espalier::gui {
namespace {

constexpr std::size_t mostMatches = 100;
constexpr std::ptrdiff_t fewPoorMatches = 5;

} // namespace

TreeSearch::TreeSearch(widgets::SearchField& field) : m_field(field)
{
    field.setEnabled(false);
    connect(&field, &QLineEdit::textChanged, this, &TreeSearch::search);
    connect(&field, &widgets::SearchField::stepped, this, &TreeSearch::step);
}

void TreeSearch::setOutline(std::optional<authoring::Outline> outline)
{
    m_outline = std::move(outline);
    m_matches.reset();
    m_field.setEnabled(m_outline.has_value());
    search();
}

void TreeSearch::search()
{
    m_job = {};
    const std::string words = m_field.text().trimmed().toStdString();
    if (words.empty() || !m_outline) {
        m_field.setTally({});
        if (std::exchange(m_matches, std::nullopt))
            emit matchesChanged();
        return;
    }
    m_job = m_worker.run([outline = *m_outline, words, favoured = m_favoured](
                             const Monitor& /*monitor*/) { return outline.search(words, mostMatches, favoured); },
                         [this](Result<authoring::SearchResult> result) {
                             adopt(std::move(result.value).value_or(authoring::SearchResult()));
                         });
}

void TreeSearch::adopt(authoring::SearchResult found)
{
    m_found = std::move(found);
    m_current = 0;
    m_matches = m_found.paths;
    const auto lastFavoured =
        std::find_first_of(m_matches->rbegin(), m_matches->rend(), m_favoured.begin(), m_favoured.end());
    if (lastFavoured != m_matches->rend() && lastFavoured - m_matches->rbegin() > fewPoorMatches)
        m_matches->erase(lastFavoured.base() + fewPoorMatches, m_matches->end());
    emit matchesChanged();
    step(0);
}

void TreeSearch::step(int direction)
{
    if (!m_matches)
        return;
    const std::size_t count = m_found.paths.size();
    if (count == 0) {
        m_field.setTally(tr("No match"));
        return;
    }
    m_current = (m_current + count + direction) % count;
    if (m_current >= m_matches->size()) {
        m_matches = m_found.paths;
        emit matchesChanged();
    }
    m_field.setTally((m_found.hasMore ? tr("%L1 of %L2+") : tr("%L1 of %L2")).arg(m_current + 1).arg(count));
    emit reached(m_found.paths[m_current]);
}

} // namespace espalier::gui
