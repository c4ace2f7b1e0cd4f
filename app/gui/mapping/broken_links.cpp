#include "gui/mapping/broken_links.h"

#include "widgets/style/strings.h"
#include "widgets/style/theme.h"

#include <QCoreApplication>

namespace espalier::gui {
namespace {

class BrokenLinks {
    Q_DECLARE_TR_FUNCTIONS(BrokenLinks)

public:
    static QString label(const QString& missing) { return tr("%1 is gone").arg(missing); }
    static QString describe(const QString& holder, const QString& missing)
    {
        return tr("%1 has no %2 any more. Del removes this connection.").arg(holder, missing);
    }
};

} // namespace

authoring::Connection connectionFor(const authoring::BrokenLine& line)
{
    const bool lacksSource = line.side == authoring::Side::Source;
    return {.rule = line.rule,
            .sources = lacksSource ? std::vector{line.holder} : line.otherEnds,
            .targets = lacksSource ? line.otherEnds : std::vector{line.holder},
            .ranges = {line.name},
            .isWritten = true};
}

widgets::Link linkFor(const authoring::BrokenLine& line, const SchemaSide& source, const SchemaSide& target)
{
    const bool lacksSource = line.side == authoring::Side::Source;
    const widgets::End holder = (lacksSource ? source : target).endAt(line.holder);
    const QString missing = widgets::toQt(line.missing);
    widgets::Link link{.rule = widgets::theme::faultyRule,
                       .description = BrokenLinks::describe(widgets::toQt(authoring::lastStepOf(line.holder)), missing),
                       .chips = {{holder, "error", BrokenLinks::label(missing)}}};
    for (const authoring::NodePath& end : line.otherEnds)
        link.lines.emplace_back((lacksSource ? target : source).endAt(end), widgets::End{holder.side});
    return link;
}

} // namespace espalier::gui
