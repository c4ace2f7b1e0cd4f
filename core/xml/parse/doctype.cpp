#include "xml/parse/doctype.h"

#include "base/handle.h"
#include "xml/libxml.h"
#include "xml/writer.h"

#include <libxml/entities.h>
#include <libxml/valid.h>

namespace espalier::xml {
namespace {

using libxml::view;

std::string literal(const xmlChar* text)
{
    const char mark = view(text).find('"') == std::string_view::npos ? '"' : '\'';
    return ' ' + (mark + std::string(view(text))) + mark;
}

void dumpAttribute(xmlBuffer* buffer, xmlAttribute declaration)
{
    // libxml2 would write the default with its references already replaced.
    std::string escaped;
    appendEscapedAttribute(escaped, view(declaration.defaultValue));
    if (declaration.defaultValue)
        declaration.defaultValue = libxml::chars(escaped);
    xmlDumpAttributeDecl(buffer, &declaration);
}

void dumpEntity(xmlBuffer* buffer, xmlEntity declaration)
{
    // A module may use a parameter entity in a value, which the internal subset may not.
    std::string expanded;
    if (view(declaration.orig).find('%') != std::string_view::npos) {
        expanded = escapedEntityValue(view(declaration.content));
        declaration.orig = reinterpret_cast<xmlChar*>(expanded.data());
    }
    xmlDumpEntityDecl(buffer, &declaration);
}

std::string declarationsOf(const xmlDtd& doctype)
{
    const Handle<xmlBuffer, xmlBufferFree> buffer(xmlBufferCreate());
    xmlBufferSetAllocationScheme(buffer.get(), XML_BUFFER_ALLOC_DOUBLEIT);
    xmlDumpNotationTable(buffer.get(), static_cast<xmlNotationTable*>(doctype.notations));
    for (xmlNode* node = doctype.children; node; node = node->next) {
        if (node->type == XML_ELEMENT_DECL)
            xmlDumpElementDecl(buffer.get(), reinterpret_cast<xmlElement*>(node));
        else if (node->type == XML_ATTRIBUTE_DECL)
            dumpAttribute(buffer.get(), *reinterpret_cast<xmlAttribute*>(node));
        else if (node->type == XML_ENTITY_DECL)
            dumpEntity(buffer.get(), *reinterpret_cast<xmlEntity*>(node));
    }
    return std::string(view(xmlBufferContent(buffer.get())));
}

} // namespace

std::string escapedEntityValue(std::string_view replacement)
{
    std::string value;
    for (const char c : replacement)
        value += c == '%' || c == '&' || c == '"' || c == '\r' ? "&#" + std::to_string(c) + ';' : std::string(1, c);
    return value;
}

std::string doctypeText(const xmlDtd& doctype)
{
    std::string text = "<!DOCTYPE " + std::string(view(doctype.name));
    if (doctype.SystemID)
        text += (doctype.ExternalID ? " PUBLIC" + literal(doctype.ExternalID) : " SYSTEM") + literal(doctype.SystemID);
    const std::string declarations = declarationsOf(doctype);
    return text + (declarations.empty() ? "" : " [\n" + declarations + ']') + '>';
}

} // namespace espalier::xml
