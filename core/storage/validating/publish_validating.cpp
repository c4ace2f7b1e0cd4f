#include "base/deep_stack.h"
#include "base/stated_limits.h"
#include "storage/change_check.h"
#include "storage/constraints/catalogue.h"
#include "storage/edge/edge_scheme.h"
#include "storage/lilo/lilo_reader.h"
#include "storage/typed/speller.h"
#include "storage/validating/documents.h"

namespace espalier::storage {

void readElements(std::string_view scheme, StoredTables& tables, TreeHandler& handler, const Monitor& monitor)
{
    constexpr std::size_t stackForEachLevel = 4096;
    runWithStack(limits::documentDepth.most * stackForEachLevel, [&] {
        if (scheme == edgeScheme)
            readEdges(tables, handler, monitor);
        else
            LiloReader(tables, handler, monitor).readDocument();
    });
}

void publishValidating(StoredFile& file, xml::Handler& handler, const Monitor& monitor)
{
    StoredTables tables(file.database(), file.name());
    // Only a client that had foreign keys off can have committed one.
    if (sql::Cursor problem = tables.prepare({"espalier_problem"}, "SELECT message FROM espalier_problem");
        problem.step())
        refuseAsInvalid(file, text("%1", problem.text(0)));

    const auto publish = [&](xml::Handler& next) {
        Speller speller(tables.vocabulary(), next);
        readElements(file.scheme(), tables, speller, monitor);
        next.endDocument();
    };
    if (tables.prepare({"espalier_status"}, "SELECT 1 FROM espalier_status WHERE is_changed").step())
        publishChecked(file, false, handler, monitor, publish);
    else
        publish(handler);
}

} // namespace espalier::storage
