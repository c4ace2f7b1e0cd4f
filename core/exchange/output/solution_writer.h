#pragma once

#include "exchange/output/name_declarer.h"
#include "exchange/output/prefixes.h"
#include "exchange/output/solution_block.h"
#include "schema/validator.h"
#include "xml/writer.h"

namespace espalier::exchange {

/// Validates and writes the blocks of a solution. It throws a Clash for a value that its type rejects.
class SolutionWriter : private xml::Locator {
public:
    SolutionWriter(const TargetTree& tree, const Prefixes& prefixes, Sink& sink, SolutionObserver* observer,
                   const Monitor& monitor);

    void write(const SolutionBlock& block);
    void finish();

private:
    struct Written {
        const SolutionBlock::Item* item = nullptr;
        std::string_view text;
    };

    [[nodiscard]] int line() const override { return 0; }
    [[nodiscard]] Span where() const override { return {}; }

    void addAttribute(const Written& attribute);
    void startElement(Written element);
    void declareNames(Written& element);
    void observe(const Written& element);
    /// The type of the value at the place, if a rule's xsi:type on its element or on the parent says which it is.
    [[nodiscard]] const schema::SimpleType* givenTypeAt(PlaceId id) const;
    template <typename Step>
    void validate(std::span<const Written> values, const Step& step);

    const TargetTree& m_tree;
    SolutionObserver* m_observer;
    std::vector<xml::NameView> m_names; ///< By place.
    const xml::Name m_typeAttribute{std::string(xml::xsiNamespace), "type"};
    const xml::Name m_nilAttribute{std::string(xml::xsiNamespace), "nil"};
    const Prefixes& m_prefixes;
    const std::vector<xml::NamespaceBinding> m_rootBindings;
    std::vector<bool> m_holdsNames;                ///< By place.
    std::vector<const schema::Type*> m_givenTypes; ///< By place, for its open element.
    std::optional<NameDeclarer> m_declarer;        ///< If any does.
    xml::Writer m_writer;
    schema::ValidHandler m_discard;
    schema::Violations m_violations;
    schema::Validator m_validator;

    // Of the tag that is being written.
    std::vector<Written> m_values;
    std::vector<xml::Attribute> m_attributes;
    xml::StartTag m_tag;
};

} // namespace espalier::exchange
