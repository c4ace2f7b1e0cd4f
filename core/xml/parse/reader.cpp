#include "xml/reader.h"

#include "xml/parse/aliaser.h"
#include "xml/parse/document_reader.h"
#include "xml/parse/includer.h"
#include "xml/parse/relay.h"
#include "xml/parse/splice.h"

namespace espalier::xml {
namespace {

/// Returns whether it came to the end.
bool readByScanner(const std::filesystem::path& path, const scan::Root& root, Splice& splice, Handler& handler,
                   const ReadOptions& options, const Monitor& monitor)
{
    InputFile file(path);
    scan::Reader reader(file, options, monitor);
    splice.startDocument(reader);
    try {
        if (!reader.read(root, handler)) {
            splice.countMarkup(reader.markupCount());
            return false;
        }
    } catch (const Failure&) {
        rethrowAt(std::current_exception(), reader.where());
    }
    handler.endDocument();
    return true;
}

void readAsWritten(const std::filesystem::path& path, Handler& handler, const ReadOptions& options,
                   const Monitor& monitor)
{
    const std::optional<std::uintmax_t> size = sizeIfRereadable(path);
    // The readers on a second thread know of one file only, so they cannot serve external entities.
    if (!size || *size < options.largeFile || options.readExternalEntities) {
        Includer includer(handler, options, monitor);
        DocumentReader(path, includer, options, monitor).read();
        return;
    }
    Splice splice(path, handler);
    const std::optional<scan::Root> root = DocumentReader(path, splice, options, monitor).readProlog();
    if (root && readByScanner(path, *root, splice, handler, options, monitor))
        return;
    Includer includer(splice, options, monitor);
    relay(path, includer, options, monitor);
}

} // namespace

void read(const std::filesystem::path& path, Handler& handler, const ReadOptions& options, const Monitor& monitor)
{
    if (options.reader) {
        ReadOptions plain = options;
        plain.reader = nullptr;
        options.reader(path, handler, plain, monitor);
        return;
    }
    Aliaser aliaser(handler, options.aliases);
    readAsWritten(path, options.aliases.empty() ? handler : aliaser, options, monitor);
}

} // namespace espalier::xml
