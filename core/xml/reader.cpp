#include "xml/reader.h"

#include "xml/doctype.h"
#include "xml/libxml.h"
#include "xml/parser_context.h"
#include "xml/relay.h"

#include <libxml/SAX2.h>
#include <thread>
#include <utility>

namespace espalier::xml {
namespace {

using libxml::view;

class DocumentReader : public ParserContext {
public:
    DocumentReader(const std::filesystem::path& path, Handler& handler, const ReadOptions& options,
                   const Monitor& monitor)
        : ParserContext(path, options, monitor), m_handler(handler), m_isUnderDtd(!options.requireBoundPrefixes)
    {
        xmlSAXHandler& sax = callbacks();
        sax.externalSubset = onEndOfDoctype;
        sax.startElementNs = onStartElement;
        sax.endElementNs = onEndElement;
        sax.characters = sax.ignorableWhitespace = onCharacters;
        sax.comment = onComment;
        sax.processingInstruction = onInstruction;
    }

    void read()
    {
        m_handler.startDocument(*this);
        parseDocument();
        m_handler.endDocument();
    }

private:
    static bool inDoctype(void* context) { return static_cast<xmlParserCtxt*>(context)->inSubset != 0; }

    static void onEndOfDoctype(void* context, const xmlChar* name, const xmlChar* publicId, const xmlChar* systemId)
    {
        guarded<DocumentReader>(context, [](DocumentReader& self) {
            if (self.document() && self.document()->intSubset)
                self.m_handler.doctype(doctypeText(*self.document()->intSubset));
        });
        xmlSAX2ExternalSubset(context, name, publicId, systemId);
        // libxml2 would collapse the spaces in attributes that are declared as tokens. Under a DTD their types do that
        // later, and storage wants them as they were spelled.
        guarded<DocumentReader>(context, [context](DocumentReader& self) {
            if (self.m_isUnderDtd)
                xmlHashFree(std::exchange(static_cast<xmlParserCtxt*>(context)->attsSpecial, nullptr), nullptr);
        });
    }

    static void onStartElement(void* context, const xmlChar* local, const xmlChar* prefix, const xmlChar* uri,
                               int bindingCount, const xmlChar** bindings, int attributeCount, int defaultCount,
                               const xmlChar** attributes)
    {
        if (!endsTag(context))
            return;
        guarded<DocumentReader>(context, [&](DocumentReader& self) {
            self.m_bindings.clear();
            for (int i = 0; i < bindingCount; ++i, bindings += 2)
                self.m_bindings.push_back({view(bindings[0]), view(bindings[1])});
            // Each attribute is five pointers: local name, prefix, namespace, and both ends of the value.
            self.m_attributes.clear();
            for (int i = 0; i < attributeCount; ++i, attributes += 5) {
                self.m_attributes.push_back({{view(attributes[1]), view(attributes[0]), view(attributes[2])},
                                             view(attributes[3], attributes[4]),
                                             i >= attributeCount - defaultCount});
                self.enforce(limits::valueSize, self.m_attributes.back().value.size());
            }
            self.startElement({view(prefix), view(local), view(uri)});
        });
    }

    static void onEndElement(void* context, const xmlChar* /*local*/, const xmlChar* /*prefix*/, const xmlChar* /*uri*/)
    {
        guarded<DocumentReader>(context, [](DocumentReader& self) {
            --self.m_depth;
            self.m_textSize = 0;
            self.m_handler.endElement();
        });
    }

    static void onCharacters(void* context, const xmlChar* text, int length)
    {
        guarded<DocumentReader>(context, [&](DocumentReader& self) {
            self.m_textSize += static_cast<std::uint64_t>(length);
            self.enforce(limits::valueSize, self.m_textSize);
            self.m_handler.characters(view(text, text + length));
        });
    }

    static void onComment(void* context, const xmlChar* text)
    {
        if (!inDoctype(context))
            guarded<DocumentReader>(context, [&](DocumentReader& self) { self.m_handler.comment(view(text)); });
    }

    static void onInstruction(void* context, const xmlChar* target, const xmlChar* data)
    {
        if (!inDoctype(context)) {
            guarded<DocumentReader>(
                context, [&](DocumentReader& self) { self.m_handler.instruction(view(target), view(data)); });
        }
    }

    void startElement(const NameView& name)
    {
        setInStartTag(true);
        enforce(limits::documentDepth, ++m_depth);
        enforce(limits::attributeCount, m_attributes.size());
        m_textSize = 0;
        m_handler.startElement({name, m_attributes, m_bindings});
        setInStartTag(false);
    }

    /// Works out the position only when it is needed.
    void enforce(const limits::Limit& limit, std::uint64_t amount) const
    {
        if (amount > limit.most)
            limit.refuse(where());
    }

    Handler& m_handler;
    bool m_isUnderDtd;
    std::vector<Attribute> m_attributes;
    std::vector<NamespaceBinding> m_bindings;
    std::uint64_t m_depth = 0;
    std::uint64_t m_textSize = 0;
};

} // namespace

void read(const std::filesystem::path& path, Handler& handler, const ReadOptions& options, const Monitor& monitor)
{
    // A second thread pays for a large file. It knows of one file only, so it cannot serve external entities.
    constexpr std::uintmax_t largeFile = 1U << 20U;
    std::error_code isNoFile;
    const bool isLarge = std::filesystem::file_size(path, isNoFile) >= largeFile && !isNoFile;
    if (!isLarge || options.readExternalEntities || std::thread::hardware_concurrency() < 2) {
        DocumentReader(path, handler, options, monitor).read();
        return;
    }
    // The names in the events are libxml2's, which last as long as the reader.
    Relay relay(monitor);
    DocumentReader reader(path, relay, options, relay.parserMonitor());
    relay.run(
        reader, [&] { reader.read(); }, handler);
}

} // namespace espalier::xml
