#include "learn/structure/proposals.h"

namespace espalier::learn {
namespace {

constexpr double confidenceOfLearned = 0.95;
constexpr double confidenceOfDoubtful = 0.6;

} // namespace

std::optional<Suggestion> proposalFor(const Item& item)
{
    Suggestion proposal{.target = item.target->declaration.path, .confidence = confidenceOfLearned};
    if (item.value) {
        const Column& value = *item.value;
        if (!value.reads.empty())
            proposal.source = value.reads.front().place->declaration.path;
        if (value.form != Column::Form::Path)
            proposal.formula = formulaOf(value);
        proposal.reason =
            value.form == Column::Form::Path ? text("the same values") : text("the examples fit %1", value.text);
    } else if (item.loop) {
        proposal.source = item.loop->list.place->declaration.path;
        proposal.reason = item.loop->reason;
        proposal.way = authoring::Way::Each;
    } else if (item.call) {
        proposal.source = item.call->reads.front().place->declaration.path;
        proposal.reason = text("the examples fit %1", item.call->text);
    } else {
        return std::nullopt;
    }
    if (!item.doubts.empty()) {
        proposal.confidence = confidenceOfDoubtful;
        proposal.reason = item.doubts.front();
    }
    return proposal;
}

bool canBeDrawn(const Item& item)
{
    return !item.condition && !item.call && (!item.loop || item.loop->list.isPlain) &&
           (!item.value || formulaOf(*item.value));
}

std::optional<authoring::Formula> formulaOf(const Column& column)
{
    if (!std::ranges::all_of(column.reads, &Read::isPlain))
        return std::nullopt;
    authoring::Formula formula;
    bool isInString = false;
    for (std::string_view rest = column.text; !rest.empty();) {
        const Read* longest = nullptr;
        for (const Read& read : column.reads) {
            if (!isInString && rest.starts_with(read.text) && (!longest || read.text.size() > longest->text.size()))
                longest = &read;
        }
        if (longest) {
            const authoring::NodePath& path = longest->place->declaration.path;
            if (std::ranges::count(formula.sources, path) == 0)
                formula.sources.push_back(path);
            formula.expression +=
                '$' + std::to_string(std::ranges::find(formula.sources, path) - formula.sources.begin() + 1);
            rest.remove_prefix(longest->text.size());
            continue;
        }
        const std::size_t length = rest.front() == '\\' ? 2 : 1;
        isInString = isInString != (rest.front() == '"');
        formula.expression += rest.substr(0, length);
        rest.remove_prefix(length);
    }
    return formula;
}

} // namespace espalier::learn
