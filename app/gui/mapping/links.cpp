#include "gui/mapping/links.h"

#include "widgets/style/strings.h"

#include <QCoreApplication>

namespace espalier::gui {
namespace {

using authoring::Connection;
using authoring::NodePath;
using widgets::Link;

class Links {
    Q_DECLARE_TR_FUNCTIONS(Links)

public:
    static QString describe(const Connection& connection)
    {
        const QString words = sentenceFor(connection);
        return (connection.isOptional ? tr("%1, if it is there (rule %2)") : tr("%1 (rule %2)"))
            .arg(words, widgets::toQt(connection.rule));
    }

    static QString describe(const learn::Suggestion& suggestion)
    {
        return tr("Suggested: %1 goes to %2 (%3). Click the + to accept it.")
            .arg(names({suggestion.source}), names({suggestion.target}), widgets::translated(suggestion.reason));
    }

    static QString invented() { return tr("invented"); }
    static QString copy() { return tr("copy"); }
    static QString dropped() { return tr("dropped"); }

private:
    static QString names(const std::vector<NodePath>& paths)
    {
        QStringList all;
        for (const NodePath& path : paths)
            all << widgets::toQt(path).section('/', -2, -1, QString::SectionSkipEmpty);
        return QLocale().createSeparatedList(all);
    }

    static QString sentenceFor(const Connection& connection)
    {
        const QString sources = names(connection.sources);
        const QString targets = names(connection.targets);
        const QString label = widgets::oneLine(connection.label);
        if (connection.box && connection.box->kind == Connection::Box::Kind::Template)
            return tr("The template %1 fills %2").arg(label, targets);
        switch (connection.kind) {
        case Connection::Kind::Value: return tr("%1 goes to %2").arg(sources, targets);
        case Connection::Kind::Record: return tr("One %2 for each %1").arg(sources, targets);
        case Connection::Kind::Join: return tr("A join: %1 must be equal").arg(sources);
        case Connection::Kind::Invented:
            return tr("An invented value (a labelled null), %1, in %2").arg(label, targets);
        case Connection::Kind::Constant:
        case Connection::Kind::Function: return tr("%1 is %2").arg(targets, label);
        case Connection::Kind::Group: return tr("One %2 for each group of %1: %3").arg(sources, targets, label);
        case Connection::Kind::Copy: return tr("%2 gets a copy of all that is in %1").arg(sources, targets);
        case Connection::Kind::Drop: return tr("The copy leaves %1 out: %2").arg(sources, label);
        case Connection::Kind::Filter: break;
        }
        return targets.isEmpty() ? tr("Only where %1").arg(label) : tr("%1 is made only where %2").arg(targets, label);
    }
};

std::vector<widgets::End> endsAt(const std::vector<NodePath>& paths, const SchemaSide& side)
{
    std::vector<widgets::End> ends(paths.size());
    std::ranges::transform(paths, ends.begin(), [&side](const NodePath& path) { return side.endAt(path); });
    return ends;
}

Link::Box boxFor(const Connection::Box& box, const widgets::End& target)
{
    using Kind = Connection::Box::Kind;
    static const std::map<Kind, QString> icons{
        {Kind::Function, "function"}, {Kind::Total, "total"},  {Kind::Lookup, "lookup"}, {Kind::Condition, "filter"},
        {Kind::Each, "records"},      {Kind::Grouping, "key"}, {Kind::Order, "sort"},    {Kind::Template, "template"}};
    QStringList words;
    for (const Text& word : box.words)
        words << widgets::translated(word);
    return {target, icons.at(box.kind), words.join(", ")};
}

} // namespace

Link linkFor(const Connection& connection, const SchemaSide& source, const SchemaSide& target)
{
    Link link{
        .rule = connection.ruleIndex, .isOptional = connection.isOptional, .description = Links::describe(connection)};
    const std::vector<widgets::End> from = endsAt(connection.sources, source);
    const std::vector<widgets::End> to = endsAt(connection.targets, target);
    const auto chain = [&link](const std::vector<widgets::End>& ends) {
        for (std::size_t i = 1; i < ends.size(); ++i)
            link.lines.emplace_back(ends[i - 1], ends[i]);
    };
    const auto label = [&link](const std::vector<widgets::End>& ends, const QString& icon, const QString& text) {
        if (!ends.empty())
            link.chips.push_back({ends.front(), icon, text});
    };
    for (std::size_t i = 0; i < from.size() && !to.empty(); ++i)
        link.lines.emplace_back(from[i], to.front());

    if (connection.box)
        link.box = boxFor(*connection.box, to.front());

    const QString written = widgets::oneLine(connection.label, 80);
    switch (connection.kind) {
    case Connection::Kind::Value: break;
    case Connection::Kind::Record:
    case Connection::Kind::Group: link.stroke = Link::Stroke::Broad; break;
    case Connection::Kind::Join: chain(from); break;
    case Connection::Kind::Constant: label(to, "constant", written); break;
    case Connection::Kind::Function:
        if (connection.box && connection.box->kind == Connection::Box::Kind::Template)
            link.stroke = Link::Stroke::Broad;
        break;
    case Connection::Kind::Filter:
        link.stroke = to.empty() ? Link::Stroke::Solid : Link::Stroke::Dotted;
        if (to.empty())
            label(from, "filter", written);
        break;
    case Connection::Kind::Copy:
        link.stroke = Link::Stroke::Broad;
        if (!to.empty())
            link.box = Link::Box{to.front(), "records", Links::copy()};
        break;
    case Connection::Kind::Drop: label(from, "close", Links::dropped()); break;
    case Connection::Kind::Invented:
        link.stroke = Link::Stroke::Dotted;
        chain(to);
        if (to.size() == 1)
            label(to, "suggest", Links::invented());
        break;
    }
    return link;
}

Link linkFor(const learn::Suggestion& suggestion, const SchemaSide& source, const SchemaSide& target)
{
    if (suggestion.source.empty()) {
        return {.stroke = Link::Stroke::Suggested,
                .description = widgets::asSentence(suggestion.reason),
                .chips = {{target.endAt(suggestion.target), "suggest",
                           widgets::oneLine(suggestion.formula ? suggestion.formula->expression : "", 80)}}};
    }
    return {.lines = {{source.endAt(suggestion.source), target.endAt(suggestion.target)}},
            .stroke = Link::Stroke::Suggested,
            .description = Links::describe(suggestion)};
}

} // namespace espalier::gui
