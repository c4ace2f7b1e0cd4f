#pragma once

#include "xml/parse/parser_context.h"
#include "xml/scan/scan.h"

namespace espalier::xml {

/// Gives a handler the events of a document as libxml2 reads it. Their names last as long as this object.
class DocumentReader : public ParserContext {
public:
    DocumentReader(const std::filesystem::path& path, Handler& handler, const ReadOptions& options,
                   const Monitor& monitor);

    void read();
    /// Reads only what stands before the root element. Returns where that is, if the scanner may go on from there.
    std::optional<scan::Root> readProlog();

private:
    static void onEndOfDoctype(void* context, const xmlChar* name, const xmlChar* publicId, const xmlChar* systemId);
    static void onStartElement(void* context, const xmlChar* local, const xmlChar* prefix, const xmlChar* uri,
                               int bindingCount, const xmlChar** bindings, int attributeCount, int defaultCount,
                               const xmlChar** attributes);

    void startElement(const NameView& name);
    /// Works out the position only when it is needed.
    void enforce(const limits::Limit& limit, std::uint64_t amount) const;

    Handler& m_handler;
    bool m_isUnderDtd;
    bool m_stopsAtRoot = false;
    std::vector<Attribute> m_attributes;
    std::vector<NamespaceBinding> m_bindings;
    std::uint64_t m_depth = 0;
    std::uint64_t m_textSize = 0;
};

} // namespace espalier::xml
