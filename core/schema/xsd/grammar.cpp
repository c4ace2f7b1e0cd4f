#include "schema/xsd/grammar.h"

#include "base/deep_stack.h"
#include "schema/xsd/corrections.h"

#include <charconv>
#include <xercesc/framework/MemBufInputSource.hpp>
#include <xercesc/framework/XMLGrammarPoolImpl.hpp>
#include <xercesc/framework/psvi/XSAnnotation.hpp>
#include <xercesc/parsers/SAXParser.hpp>
#include <xercesc/sax/ErrorHandler.hpp>
#include <xercesc/sax/SAXParseException.hpp>
#include <xercesc/util/OutOfMemoryException.hpp>
#include <xercesc/util/XMLEntityResolver.hpp>
#include <xercesc/validators/common/Grammar.hpp>

namespace espalier::schema::xsd {
namespace {

std::size_t documentIndex(const XMLCh* systemId)
{
    const std::string digits = toUtf8(systemId);
    std::size_t index = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), index);
    return index;
}

} // namespace

/// Hands Xerces the listings, and takes its complaints.
class Grammar::Loader : public xercesc::XMLEntityResolver, public xercesc::ErrorHandler {
public:
    Loader(Grammar& grammar, const Documents& documents) : m_grammar(grammar), m_documents(documents)
    {
        for (const Document& document : documents) {
            Listing listing = list(document);
            m_nodeCount += listing.nodes.size();
            m_texts.push_back(std::move(listing.text));
            grammar.m_nodes.push_back(std::move(listing.nodes));
        }
    }

    void load()
    {
        // Xerces recurses along every chain of references, which can pass through each node.
        constexpr std::size_t stackPerNode = 2048;
        runWithStack(m_nodeCount * stackPerNode, [this] {
            try {
                parse();
            } catch (const xercesc::OutOfMemoryException&) {
                throw std::bad_alloc();
            } catch (const xercesc::XMLException& problem) {
                complain(m_documents.front().where({}), problem.getMessage());
            }
        });
        if (!m_problems.empty())
            throw Failure(std::move(m_problems));
    }

    xercesc::InputSource* resolveEntity(xercesc::XMLResourceIdentifier* resource) override
    {
        return sourceOf(documentIndex(resource->getSystemId())).release();
    }

    void warning(const xercesc::SAXParseException& /*problem*/) override {}
    void fatalError(const xercesc::SAXParseException& problem) override { error(problem); }
    void resetErrors() override {}
    void error(const xercesc::SAXParseException& problem) override
    {
        const Origin origin = m_grammar.originAt(problem.getSystemId(), problem.getLineNumber(), m_documents);
        complain(origin.document->where(*origin.node), problem.getMessage());
    }

private:
    void parse()
    {
        xercesc::SAXParser parser(nullptr, xercesc::XMLPlatformUtils::fgMemoryManager, m_grammar.m_pool.get());
        parser.setDoNamespaces(true);
        parser.setDoSchema(true);
        // Validation would build an automaton for each content model, with a state for each counted occurrence.
        parser.setValidationScheme(xercesc::SAXParser::Val_Never);
        parser.setHandleMultipleImports(true);
        parser.setDisableDefaultEntityResolution(true);
        parser.setXMLEntityResolver(this);
        parser.setErrorHandler(this);
        parser.loadGrammar(*sourceOf(0), xercesc::Grammar::SchemaGrammarType, true);
        bool changed = false;
        if (m_problems.empty())
            m_grammar.m_model = m_grammar.m_pool->getXSModel(changed);
    }

    [[nodiscard]] std::unique_ptr<xercesc::InputSource> sourceOf(std::size_t index) const
    {
        const std::string& text = m_texts.at(index);
        auto source = std::make_unique<xercesc::MemBufInputSource>(reinterpret_cast<const XMLByte*>(text.data()),
                                                                   text.size(), std::to_string(index).c_str());
        source->setCopyBufToStream(false);
        return source;
    }

    void complain(const Span& where, const XMLCh* message)
    {
        constexpr std::size_t mostShown = 20;
        if (m_problems.size() < mostShown) {
            m_problems.push_back(espalier::error("bad-schema", where,
                                                 text("this is not valid XSD: %1", unmarked(toUtf8(message))),
                                                 text("mend the declaration")));
        }
    }

    Grammar& m_grammar;
    const Documents& m_documents;
    std::vector<std::string> m_texts;
    std::size_t m_nodeCount = 0;
    Diagnostics m_problems;
};

Grammar::Grammar(const Documents& documents)
{
    initialiseXerces();
    m_pool = std::make_unique<xercesc::XMLGrammarPoolImpl>(xercesc::XMLPlatformUtils::fgMemoryManager);
    Loader(*this, documents).load();
}

Grammar::Origin Grammar::originAt(const XMLCh* systemId, XMLFileLoc line, const Documents& documents) const
{
    const std::size_t index = documentIndex(systemId);
    const std::vector<const Node*>& nodes = m_nodes.at(index);
    return {&documents[index], line > 0 && line <= nodes.size() ? nodes[line - 1] : nodes.front(), {index, line}};
}

Grammar::Origin Grammar::originOf(const xercesc::XSAnnotation* annotation, const Documents& documents) const
{
    if (!annotation)
        return {};
    XMLFileLoc line = 0;
    XMLFileLoc column = 0;
    annotation->getLineCol(line, column);
    return originAt(annotation->getSystemId(), line, documents);
}

} // namespace espalier::schema::xsd
