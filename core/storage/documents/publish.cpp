#include "storage/documents/change_checks.h"
#include "storage/documents/documents.h"
#include "storage/edge/edge_scheme.h"
#include "storage/inline/inline_scheme.h"
#include "storage/lilo/lilo_scheme.h"
#include "storage/typed/speller.h"

namespace espalier::storage {

std::unique_ptr<TreeReader> treeReader(StoredFile& file, const Monitor& monitor)
{
    if (file.scheme() != edgeScheme && file.scheme() != liloScheme)
        file.refuseAsNewer(text("the scheme %1 is not supported by this version", inQuotes(file.scheme())));
    return file.scheme() == edgeScheme ? edgeReader(file, monitor) : liloReader(file, monitor);
}

void publish(StoredFile& file, xml::Handler& handler, const Monitor& monitor)
{
    const std::unique_ptr<xml::Handler> guard = wellFormedGuard(file, handler);
    if (file.scheme() == inlineScheme) {
        const bool mayBeLenient =
            !file.has("espalier_reading") || file.total("max(was_lenient)", "espalier_reading") != 0;
        return publishChecked(file, mayBeLenient, *guard, monitor,
                              [&](xml::Handler& next) { publishInline(file, next, monitor); });
    }

    const std::unique_ptr<TreeReader> reader = treeReader(file, monitor);
    // Only a client that had foreign keys off can have committed one.
    if (sql::Cursor problem = file.prepare({"espalier_problem"}, "SELECT message FROM espalier_problem");
        problem.step())
        refuseAsInvalid(file, text("%1", problem.text(0)));
    const auto spell = [&](xml::Handler& next) {
        Speller speller(reader->vocabulary(), next);
        reader->read(speller);
        next.endDocument();
    };
    // A change is validated for what SQL could not check.
    if (file.prepare({"espalier_status"}, "SELECT 1 FROM espalier_status WHERE is_changed").step())
        publishChecked(file, false, *guard, monitor, spell);
    else
        spell(*guard);
}

} // namespace espalier::storage
