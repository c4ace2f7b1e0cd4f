#include "xml/parse/document_reader.h"

#include "xml/libxml.h"
#include "xml/parse/doctype.h"

#include <libxml/SAX2.h>
#include <utility>

namespace espalier::xml {
namespace {

using libxml::view;

struct RootReached {
    std::optional<scan::Root> root;
};

bool inDoctype(void* context)
{
    return static_cast<xmlParserCtxt*>(context)->inSubset != 0;
}

} // namespace

DocumentReader::DocumentReader(const std::filesystem::path& path, Handler& handler, const ReadOptions& options,
                               const Monitor& monitor)
    : ParserContext(path, options, monitor), m_handler(handler), m_isUnderDtd(!options.requireBoundPrefixes)
{
    xmlSAXHandler& sax = callbacks();
    sax.externalSubset = onEndOfDoctype;
    sax.startElementNs = onStartElement;
    sax.endElementNs = [](void* context, const xmlChar*, const xmlChar*, const xmlChar*) {
        guarded<DocumentReader>(context, [](DocumentReader& self) {
            --self.m_depth;
            self.m_textSize = 0;
            self.m_handler.endElement();
        });
    };
    sax.characters = sax.ignorableWhitespace = [](void* context, const xmlChar* text, int length) {
        guarded<DocumentReader>(context, [&](DocumentReader& self) {
            self.m_textSize += static_cast<std::uint64_t>(length);
            self.enforce(limits::valueSize, self.m_textSize);
            self.m_handler.characters(view(text, text + length));
        });
    };
    sax.comment = [](void* context, const xmlChar* text) {
        if (!inDoctype(context))
            guarded<DocumentReader>(context, [&](DocumentReader& self) { self.m_handler.comment(view(text)); });
    };
    sax.processingInstruction = [](void* context, const xmlChar* target, const xmlChar* data) {
        if (!inDoctype(context))
            guarded<DocumentReader>(context, [&](auto& self) { self.m_handler.instruction(view(target), view(data)); });
    };
}

void DocumentReader::read()
{
    m_handler.startDocument(*this);
    parseDocument();
    m_handler.endDocument();
}

std::optional<scan::Root> DocumentReader::readProlog()
{
    m_stopsAtRoot = true;
    m_handler.startDocument(*this);
    try {
        parseDocument();
    } catch (const RootReached& reached) {
        return reached.root;
    }
    return std::nullopt;
}

void DocumentReader::onEndOfDoctype(void* context, const xmlChar* name, const xmlChar* publicId,
                                    const xmlChar* systemId)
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

void DocumentReader::onStartElement(void* context, const xmlChar* local, const xmlChar* prefix, const xmlChar* uri,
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

void DocumentReader::startElement(const NameView& name)
{
    setInStartTag(true);
    if (m_stopsAtRoot) {
        const std::optional<std::size_t> offset = altersAttributes() ? std::nullopt : offsetOfTag();
        throw RootReached{offset ? std::optional(scan::Root{*offset, position()}) : std::nullopt};
    }
    enforce(limits::documentDepth, ++m_depth);
    enforce(limits::attributeCount, m_attributes.size());
    m_textSize = 0;
    m_handler.startElement({name, m_attributes, m_bindings});
    setInStartTag(false);
}

void DocumentReader::enforce(const limits::Limit& limit, std::uint64_t amount) const
{
    if (amount > limit.most)
        limit.refuse(where());
}

} // namespace espalier::xml
