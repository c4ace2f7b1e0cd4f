#pragma once

#include "base/handle.h"
#include "base/input_file.h"
#include "base/monitor.h"
#include "xml/parse/transcoder.h"
#include "xml/reader.h"

#include <exception>
#include <libxml/parser.h>

namespace espalier::xml {

/// A handler may fail deep in code that knows nothing of the document. This gives such a Failure its place.
[[noreturn]] void rethrowAt(const std::exception_ptr& thrown, const Span& where);

/// One run of libxml2's parser, made safe: its errors become Failures, exceptions cross its C frames, entities are
/// counted and confined, and every file that it reads goes through InputFile.
/// A subclass adds the SAX callbacks that it wants, each wrapped in guarded().
class ParserContext : public Locator {
public:
    ParserContext(const std::filesystem::path& path, ReadOptions options, const Monitor& monitor);
    ParserContext(const ParserContext&) = delete;
    ParserContext& operator=(const ParserContext&) = delete;
    ~ParserContext() override;

    [[nodiscard]] Position position() const
    {
        const xmlParserInput* input = m_parser->input;
        if (!input || !input->filename)
            input = currentFile();
        if (!input)
            return {};
        return m_inStartTag ? startOfTag(*input) : Position{input->line, input->col};
    }
    [[nodiscard]] int line() const override { return position().line; }
    [[nodiscard]] Span where() const override;

protected:
    void parseDocument();
    /// Parses the file as a DTD, which then is the external subset of document().
    void parseDeclarations();

    [[nodiscard]] xmlSAXHandler& callbacks() { return *m_parser->sax; }
    [[nodiscard]] const xmlDoc* document() const { return m_parser->myDoc; }
    [[nodiscard]] const std::vector<std::filesystem::path>& filesRead() const { return m_filesRead; }
    /// While this is set, position() looks back to where the tag that was just read opens.
    void setInStartTag(bool inside)
    {
        m_inStartTag = inside;
        m_followsTag = true;
    }

    /// Within the callback for a start tag: the offset of its "<" in the file, if that is UTF-8.
    [[nodiscard]] std::optional<std::size_t> offsetOfTag() const;
    /// Whether the DOCTYPE makes libxml2 add attributes, or change their values.
    [[nodiscard]] bool altersAttributes() const { return m_parser->attsDefault || m_parser->attsSpecial; }

    /// libxml2 reports a start tag before it has seen its end, and complains only afterwards if there is none.
    [[nodiscard]] static bool endsTag(void* context)
    {
        const xmlChar next = *static_cast<xmlParserCtxt*>(context)->input->cur;
        return next == '>' || next == '/';
    }

    /// Runs the body of a callback, and returns its result. An exception stops the parser, which then gets null, and
    /// comes out of parseDocument().
    template <typename Self = ParserContext, typename Body>
    static auto guarded(void* context, Body body) noexcept
    {
        auto* parser = static_cast<xmlParserCtxt*>(context);
        auto* self = static_cast<ParserContext*>(parser->_private);
        try {
            if (!self->m_thrown)
                return body(static_cast<Self&>(*self));
        } catch (...) {
            self->m_thrown = std::current_exception();
        }
        halt(*parser);
        return std::invoke_result_t<Body, Self&>();
    }

private:
    /// A file that libxml2 reads a block at a time: the main one, or that of a general entity.
    struct Stream {
        ParserContext& owner;
        InputFile file;
        bool isRepeated = false; ///< Whether it was read before, so that it now counts as an expansion.
        Transcoder transcoder;
        std::string block;
        std::string_view undelivered; ///< What libxml2 has not yet taken of the block's text.
        bool isExhausted = false;
    };

    static void halt(xmlParserCtxt& parser);
    void installCallbacks();
    void run(void (*parse)(xmlParserCtxt*));
    void readBlock(Stream& stream);
    static int readStream(void* stream, char* buffer, int size);
    xmlParserInput* openEntity(xmlParserCtxt* parser);
    std::string readEntity(const std::filesystem::path& file);
    xmlParserInput* openInput(const std::filesystem::path& file, std::string_view utf8, xmlParserCtxt* parser);
    xmlEntity* findEntity(xmlParserCtxt* parser, const xmlChar* name);
    void requireLeaveToRead(const xmlEntity& entity) const;
    void noteUse(const xmlEntity* entity);
    void onError(const xmlError& problem);
    [[nodiscard]] const xmlParserInput* currentFile() const;
    [[nodiscard]] static Position startOfTag(const xmlParserInput& input);

    ReadOptions m_options;
    const Monitor& m_monitor;
    Stream m_input;
    std::map<std::string, std::string> m_encodings; ///< Of the files that were read, by name.
    std::vector<std::filesystem::path> m_filesRead;
    std::map<std::pair<int, std::string>, std::string> m_declaringFiles; ///< Of external entities, by kind and name.
    const xmlEntity* m_lastUsed = nullptr; ///< libxml2 looks an entity up just before it asks for its file.
    Handle<xmlParserCtxt, xmlFreeParserCtxt> m_parser;
    std::exception_ptr m_thrown;
    std::uint64_t m_bytesRead = 0;
    std::uint64_t m_bytesExpanded = 0;
    bool m_inStartTag = false;
    bool m_followsTag = false;
    bool m_declarationsOnly = false;
    bool m_conversionFailed = false;
};

} // namespace espalier::xml
