#include "xml/parse/parser_context.h"

#include "base/text_tools.h"
#include "xml/libxml.h"
#include "xml/locations.h"
#include "xml/parse/mistakes.h"

#include <libxml/SAX2.h>
#include <libxml/entities.h>
#include <libxml/parserInternals.h>
#include <libxml/uri.h>
#include <utility>

namespace espalier::xml {
namespace {

using libxml::view;

/// A long document may use many entities; what is refused is a small one that grows far beyond its size.
constexpr std::uint64_t freeExpansionPerByte = 10;
/// What a reference costs on top of its text, so that many empty entities count too.
constexpr std::uint64_t referenceCost = 20;

/// The innermost parser that runs on this thread.
thread_local const ParserContext* runningParser = nullptr; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

std::string fromUri(std::string_view uri)
{
    return libxml::adopt(xmlURIUnescapeString(std::string(uri).c_str(), 0, nullptr));
}

/// People write plain paths where XML wants URIs.
std::string withoutIllegalCharacters(std::string_view systemId)
{
    return libxml::adopt(xmlURIEscapeStr(libxml::chars(std::string(systemId)), libxml::chars("/:%#?&=+,;")));
}

/// libxml2 drops the declaration of a parameter entity whose path is no URI, and reports only the path.
void rescueParameterEntity(xmlParserCtxt& parser, std::string_view path)
{
    const std::string_view before = view(parser.input->base, parser.input->cur);
    const auto words = splitTokens(before.substr(std::min(before.rfind("<!ENTITY"), before.size())));
    if (words.size() > 2 && words[1] == "%") {
        parser.sax->entityDecl(&parser, libxml::chars(std::string(words[2])), XML_EXTERNAL_PARAMETER_ENTITY, nullptr,
                               libxml::chars(std::string(path)), nullptr);
    }
}

/// Whether the file starts as a DTD's module does. Such a file is a syntax error inside a declaration, where any other
/// could become a default, a name or an entity's value.
bool startsLikeModule(std::string_view bytes)
{
    constexpr std::string_view blanksAndOrderMarks = " \t\r\n\xEF\xBB\xBF";
    std::size_t start = bytes.find_first_not_of(blanksAndOrderMarks);
    if (start != std::string::npos && bytes.compare(start, 2, "<?") == 0)
        start = bytes.find_first_not_of(blanksAndOrderMarks, bytes.find('>') + 1);
    return start == std::string::npos || bytes[start] == '<' || bytes[start] == '%';
}

xmlParserInput* inputFrom(xmlParserInputBuffer* buffer, const std::string& file, xmlParserCtxt* parser)
{
    xmlParserInput* input = xmlNewIOInputStream(parser, buffer, XML_CHAR_ENCODING_NONE);
    if (!input)
        throw std::bad_alloc();
    input->filename = reinterpret_cast<char*>(xmlStrdup(libxml::chars(libxml::asUri(file))));
    return input;
}

} // namespace

void rethrowAt(const std::exception_ptr& thrown, const Span& where)
{
    try {
        std::rethrow_exception(thrown);
    } catch (const Failure& failure) {
        Diagnostics located = failure.diagnostics();
        for (Diagnostic& diagnostic : located) {
            if (diagnostic.where.file.empty())
                diagnostic.where = where;
        }
        throw Failure(std::move(located), failure.outcome());
    }
}

ParserContext::ParserContext(const std::filesystem::path& path, ReadOptions options, const Monitor& monitor)
    : m_options(std::move(options)), m_monitor(monitor), m_input{*this, InputFile(path)}, m_filesRead{path}
{
    libxml::initialise();
    m_parser.reset(xmlNewParserCtxt());
    if (!m_parser)
        throw std::bad_alloc();
    m_parser->_private = this;
    // HUGE lifts libxml2's own limits, in favour of the stated ones.
    xmlCtxtUseOptions(m_parser.get(),
                      XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_NOCDATA | XML_PARSE_DTDLOAD);
    installCallbacks();
}

ParserContext::~ParserContext()
{
    xmlFreeDoc(m_parser->myDoc);
}

void ParserContext::halt(xmlParserCtxt& parser)
{
    // xmlStopParser() would also free the buffer that the caller of a callback is still reading.
    parser.wellFormed = 0;
    parser.disableSAX = 1;
    // Among declarations libxml2 would wait for ever to step over a space. There it runs out of input instead.
    if (parser.inSubset == 0)
        parser.instate = XML_PARSER_EOF;
}

void ParserContext::installCallbacks()
{
    // The loader is global, and libxml2's other users keep theirs.
    static const xmlExternalEntityLoader otherLoader = xmlGetExternalEntityLoader();
    static const auto onParserError = [](void* context, xmlErrorPtr problem) {
        guarded(context, [&](ParserContext& self) { self.onError(*problem); });
    };
    [[maybe_unused]] static const bool installed = [] {
        xmlSetExternalEntityLoader([](const char* url, const char* publicId, xmlParserCtxt* parser) {
            // The parser of a general entity has only this of ours so far.
            if (!parser || !runningParser || parser->_private != runningParser)
                return otherLoader(url, publicId, parser);
            return guarded(parser, [&](ParserContext& self) { return self.openEntity(parser); });
        });
        return true;
    }();

    xmlSAXHandler& sax = callbacks();
    sax.serror = onParserError;
    sax.startElementNs = [](void*, const xmlChar*, const xmlChar*, const xmlChar*, int, const xmlChar**, int, int,
                            const xmlChar**) {};
    sax.endElementNs = nullptr;
    sax.characters = sax.ignorableWhitespace = nullptr;
    sax.comment = nullptr;
    sax.processingInstruction = nullptr;
    sax.reference = nullptr;
    // This is asked only for the DTD that a DOCTYPE names, which may be missing.
    sax.resolveEntity = [](void* context, const xmlChar* publicId, const xmlChar* systemId) {
        return guarded(context, [&](ParserContext& self) {
            const auto file = self.m_options.locate({view(systemId), view(publicId)}, self.where().file);
            return file ? self.openInput(*file, self.readEntity(*file), self.m_parser.get()) : nullptr;
        });
    };
    sax.entityDecl = [](void* context, const xmlChar* name, int kind, const xmlChar* publicId, const xmlChar* systemId,
                        xmlChar* content) {
        guarded(context, [&](ParserContext& self) {
            if (systemId)
                self.m_declaringFiles.emplace(std::pair(kind, view(name)), self.where().file);
            const std::string uri = withoutIllegalCharacters(view(systemId));
            xmlSAX2EntityDecl(context, name, kind, publicId, systemId ? libxml::chars(uri) : nullptr, content);
        });
    };
    sax.getEntity = [](void* context, const xmlChar* name) {
        auto* parser = static_cast<xmlParserCtxt*>(context);
        return guarded(parser, [&](ParserContext& self) { return self.findEntity(parser, name); });
    };
    sax.getParameterEntity = [](void* context, const xmlChar* name) {
        return guarded(context, [&](ParserContext& self) {
            xmlEntity* entity = xmlSAX2GetParameterEntity(context, name);
            // libxml2 has a depth here only while it expands the value of an entity.
            if (entity && entity->etype == XML_EXTERNAL_PARAMETER_ENTITY && self.m_parser->depth > 0)
                self.requireLeaveToRead(*entity);
            self.noteUse(entity);
            return entity;
        });
    };
}

xmlParserInput* ParserContext::openEntity(xmlParserCtxt* parser)
{
    // The URL that libxml2 offers has lost each "folder/..", which is wrong where the folder is a link.
    const xmlEntity& entity = *m_lastUsed;
    const auto file = m_options.locate({view(entity.SystemID), view(entity.ExternalID)},
                                       m_declaringFiles.at(std::pair(entity.etype, std::string(view(entity.name)))));
    if (!file) {
        throw Failure(error("missing-entity", where(),
                            text("the external entity %1 is not a local file", fromUri(view(entity.SystemID))),
                            text("put a copy beside this file or map it in an XML catalog; nothing is fetched "
                                 "from a network")));
    }
    if (entity.etype == XML_EXTERNAL_GENERAL_PARSED_ENTITY) {
        auto stream = std::make_unique<Stream>(Stream{*this, InputFile(*file), m_encodings.contains(file->string())});
        const auto close = [](void* closed) {
            delete static_cast<Stream*>(closed); // NOLINT(cppcoreguidelines-owning-memory): libxml2 owned it
            return 0;
        };
        return inputFrom(xmlParserInputBufferCreateIO(readStream, close, stream.release(), XML_CHAR_ENCODING_NONE),
                         *file, parser);
    }
    const std::string content = readEntity(*file);
    if (!startsLikeModule(content))
        requireLeaveToRead(entity);
    return openInput(*file, content, parser);
}

std::string ParserContext::readEntity(const std::filesystem::path& file)
{
    Transcoder transcoder;
    std::string content(transcoder.convert(readBytes(file, limits::schemaSize)));
    content += transcoder.convert({});
    m_encodings[file.string()] = transcoder.encoding();
    return content;
}

xmlParserInput* ParserContext::openInput(const std::filesystem::path& file, std::string_view utf8,
                                         xmlParserCtxt* parser)
{
    m_bytesExpanded += utf8.size();
    m_filesRead.push_back(file);
    const auto size = static_cast<int>(utf8.size());
    return inputFrom(xmlParserInputBufferCreateMem(utf8.data(), size, XML_CHAR_ENCODING_NONE), file, parser);
}

xmlEntity* ParserContext::findEntity(xmlParserCtxt* parser, const xmlChar* name)
{
    xmlEntity* entity = xmlGetDocEntity(parser->myDoc, name);
    if (parser->inSubset != 0 && parser->instate != XML_PARSER_ATTRIBUTE_VALUE && parser->depth == 0)
        return entity; // a declaration, not a use
    if (!entity && m_options.entities) {
        if (const auto known = m_options.entities->find(std::string(view(name))); known != m_options.entities->end()) {
            xmlDoc* owner = m_parser->myDoc;
            if (!owner->intSubset)
                xmlCreateIntSubset(owner, name, nullptr, nullptr);
            entity = xmlAddDocEntity(owner, name, XML_INTERNAL_GENERAL_ENTITY, nullptr, nullptr,
                                     libxml::chars(known->second));
        }
    }
    if (entity && entity->etype == XML_EXTERNAL_GENERAL_PARSED_ENTITY)
        requireLeaveToRead(*entity);
    noteUse(entity);
    return entity;
}

void ParserContext::requireLeaveToRead(const xmlEntity& entity) const
{
    if (m_options.readExternalEntities)
        return;
    throw Failure(error("external-entity", where(),
                        text("the entity %1 would read the file %2", view(entity.name), fromUri(view(entity.SystemID))),
                        text("if you trust this document, allow that with --external-entities")));
}

void ParserContext::noteUse(const xmlEntity* entity)
{
    if (!entity)
        return;
    m_lastUsed = entity;
    m_bytesExpanded += static_cast<std::uint64_t>(entity->length) + referenceCost;
    if (m_bytesExpanded > limits::entityExpansion.most + freeExpansionPerByte * m_bytesRead)
        limits::entityExpansion.refuse(where());
}

void ParserContext::onError(const xmlError& problem)
{
    if (problem.code == XML_ERR_NO_MEMORY)
        throw std::bad_alloc();
    if (problem.code == XML_ERR_INVALID_URI && problem.ctxt && problem.str1)
        rescueParameterEntity(*static_cast<xmlParserCtxt*>(problem.ctxt), problem.str1);
    if (problem.code == XML_ERR_ELEMCONTENT_NOT_FINISHED) // here libxml2 gives the depth that it refuses
        limits::schemaDepth.enforce(static_cast<std::uint64_t>(problem.int1), where());
    const bool unknownEntity = problem.code == XML_WAR_UNDECLARED_ENTITY;
    const bool unboundPrefix = problem.code == XML_NS_ERR_UNDEFINED_NAMESPACE && m_options.requireBoundPrefixes;
    const bool repeated = problem.code == XML_NS_ERR_ATTRIBUTE_REDEFINED;
    const bool newerVersion =
        problem.code == XML_WAR_UNKNOWN_VERSION && problem.str1 && std::string_view(problem.str1) == "1.1";
    if (problem.level != XML_ERR_FATAL && !unknownEntity && !unboundPrefix && !repeated && !newerVersion)
        return;
    if (m_bytesRead == 0)
        throw Failure(error("empty-file", {m_input.file.name(), 1}, text("the file is empty"), text("check the path")));
    // The text of an entity has a parser of its own.
    const xmlParserCtxt& parser = problem.ctxt ? *static_cast<const xmlParserCtxt*>(problem.ctxt) : *m_parser;
    MistakeSite site{.where = where(), .followsTag = m_followsTag, .isInDtd = parser.inSubset != 0};
    if (const xmlParserInput* input = parser.input) {
        site.before = view(input->base, input->cur);
        site.after = view(input->cur, std::max(input->cur, input->end));
        site.isInEntity = !input->filename;
        if (input->filename && &parser != m_parser.get())
            site.where = {fromUri(input->filename), input->line, input->col};
    }
    site.encoding = m_encodings[site.where.file];
    site.hasBadBytes = m_conversionFailed;
    throw Failure(explainMistake(problem, site));
}

void ParserContext::readBlock(Stream& stream)
{
    constexpr std::size_t blockSize = 1U << 14U;
    constexpr std::uint64_t reportEvery = 1U << 18U;
    const bool isFirst = stream.block.empty();
    stream.block.resize(blockSize);
    const std::size_t count = stream.file.read(stream.block);
    if ((m_bytesRead + count) / reportEvery != m_bytesRead / reportEvery) {
        m_monitor.progress(Stage::Reading, stream.file.fractionRead());
        if (m_declarationsOnly)
            limits::schemaSize.enforce(m_bytesRead, where());
    }
    (stream.isRepeated ? m_bytesExpanded : m_bytesRead) += count;
    stream.isExhausted = count == 0;
    stream.undelivered = stream.transcoder.convert({stream.block.data(), count});
    if (isFirst)
        m_encodings[stream.file.name()] = stream.transcoder.encoding();
}

int ParserContext::readStream(void* stream, char* buffer, int size)
{
    Stream& from = *static_cast<Stream*>(stream);
    std::span room(buffer, static_cast<std::size_t>(size));
    // An exception cannot stop the parser from here; an empty read does.
    try {
        while (!from.owner.m_thrown && !room.empty() && !(from.isExhausted && from.undelivered.empty())) {
            if (from.undelivered.empty())
                from.owner.readBlock(from);
            const std::size_t taken = from.undelivered.copy(room.data(), room.size());
            from.undelivered.remove_prefix(taken);
            room = room.subspan(taken);
        }
        return size - static_cast<int>(room.size());
    } catch (...) {
        from.owner.m_thrown = std::current_exception();
        return 0;
    }
}

void ParserContext::run(void (*parse)(xmlParserCtxt*))
{
    xmlParserInputBuffer* buffer = xmlParserInputBufferCreateIO(readStream, nullptr, &m_input, XML_CHAR_ENCODING_NONE);
    inputPush(m_parser.get(), inputFrom(buffer, m_input.file.name(), m_parser.get()));

    // Conversion errors have no parser, and arrive through the thread's handler.
    const xmlStructuredErrorFunc outerHandler = xmlStructuredError;
    void* const outerContext = xmlStructuredErrorContext;
    xmlSetStructuredErrorFunc(this, [](void* self, xmlErrorPtr problem) {
        if (problem->domain == XML_FROM_I18N)
            static_cast<ParserContext*>(self)->m_conversionFailed = true;
    });
    const ParserContext* const outerParser = std::exchange(runningParser, this);
    parse(m_parser.get());
    runningParser = outerParser;
    xmlSetStructuredErrorFunc(outerContext, outerHandler);
    if (m_thrown)
        rethrowAt(m_thrown, where());
    // libxml2 takes a zero byte for the end of the file.
    const xmlParserInput* last = m_parser->input;
    if (m_parser->wellFormed == 0 || (last && last->cur < last->end))
        throw Failure(
            error("malformed-xml", where(), text("this is not well-formed XML"),
                  m_parser->wellFormed == 0 ? text("mend the markup here") : text("remove the zero byte here")));
}

void ParserContext::parseDocument()
{
    run([](xmlParserCtxt* parser) { xmlParseDocument(parser); });
}

void ParserContext::parseDeclarations()
{
    m_declarationsOnly = true;
    run([](xmlParserCtxt* parser) {
        const std::string name = "declarations";
        parser->inSubset = 2;
        parser->myDoc = xmlNewDoc(nullptr);
        xmlNewDtd(parser->myDoc, libxml::chars(name), nullptr, nullptr);
        xmlParseExternalSubset(parser, nullptr, nullptr);
    });
}

const xmlParserInput* ParserContext::currentFile() const
{
    // The text of an internal entity has no file; its place is that of the reference to it.
    for (int i = m_parser->inputNr - 1; i >= 0; --i) {
        if (m_parser->inputTab[i]->filename)
            return m_parser->inputTab[i];
    }
    return nullptr;
}

Position ParserContext::startOfTag(const xmlParserInput& input)
{
    Position at{input.line, input.col};
    const xmlChar* start = input.cur;
    while (start > input.base && *start != '<') {
        --start;
        at.line -= *start == '\n' ? 1 : 0;
        at.column -= isUtf8Continuation(static_cast<char>(*start)) ? 0 : 1;
    }
    if (at.line < input.line) {
        // libxml2 counts the columns of the tag's last line only.
        const std::string_view before = view(input.base, start);
        const std::size_t lineFeed = before.rfind('\n');
        at.column = lineFeed == std::string_view::npos ? 1 : static_cast<int>(codePointCount(before.substr(lineFeed)));
    }
    at.column = std::max(at.column, 1);
    return at;
}

std::optional<std::size_t> ParserContext::offsetOfTag() const
{
    const xmlParserInput& input = *m_parser->input;
    const std::size_t inBuffer = view(input.base, input.cur).rfind('<');
    if (!m_input.transcoder.keepsOffsets() || !input.buf || input.buf->encoder || inBuffer == std::string_view::npos)
        return std::nullopt;
    return input.consumed + inBuffer;
}

Span ParserContext::where() const
{
    const xmlParserInput* input = currentFile();
    const Position at = position();
    return {input ? fromUri(input->filename) : m_input.file.name(), at.line, at.column};
}

} // namespace espalier::xml
