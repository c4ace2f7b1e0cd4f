#pragma once

#include "schema/xerces.h"
#include "schema/xsd/documents.h"

#include <xercesc/framework/XMLGrammarPool.hpp>
#include <xercesc/framework/psvi/XSModel.hpp>
#include <xercesc/framework/psvi/XSNamedMap.hpp>
#include <xercesc/framework/psvi/XSTypeDefinition.hpp>

namespace espalier::schema::xsd {

/// The components that Xerces makes of a schema's documents.
class Grammar {
public:
    /// Where a component is declared.
    struct Origin {
        const Document* document = nullptr;
        const Node* node = nullptr;
        std::pair<std::size_t, std::size_t> order;
    };

    /// Throws a Failure with all that is wrong in the documents.
    explicit Grammar(const Documents& documents);

    template <typename Component>
    [[nodiscard]] std::vector<Component*> components(xercesc::XSConstants::COMPONENT_TYPE kind) const
    {
        std::vector<Component*> result;
        xercesc::XSNamedMap<xercesc::XSObject>* all = m_model->getComponents(kind);
        for (XMLSize_t i = 0; all && i < all->getLength(); ++i)
            result.push_back(static_cast<Component*>(all->item(i)));
        return result;
    }

    /// For the documents that this was made from. The origin of a null annotation is empty.
    [[nodiscard]] Origin originOf(const xercesc::XSAnnotation* annotation, const Documents& documents) const;

private:
    class Loader;

    [[nodiscard]] Origin originAt(const XMLCh* systemId, XMLFileLoc line, const Documents& documents) const;

    std::vector<std::vector<const Node*>> m_nodes; ///< By document and line.
    std::unique_ptr<xercesc::XMLGrammarPool> m_pool;
    xercesc::XSModel* m_model = nullptr;
};

} // namespace espalier::schema::xsd
