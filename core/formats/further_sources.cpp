#include "formats/further_sources.h"

#include "formats/relay.h"

#include <algorithm>
#include <utility>

namespace espalier::formats {
namespace {

using schema::Schema;

/// Reads the further sources just after the main one's root has opened.
class Grafter : public xml::Handler, private xml::Locator {
public:
    Grafter(xml::Handler& next, std::function<void(Grafter&)> addSources)
        : m_next(next), m_addSources(std::move(addSources))
    {
    }

    /// Its events go into an element of this name.
    void graft(const std::string& name, const std::string& file, const std::function<void(xml::Handler&)>& read)
    {
        const xml::Locator* outer = m_locator;
        Relay relay(*this, file);
        m_next.startElement({{{}, name}});
        m_isInFurther = true;
        read(relay);
        m_isInFurther = false;
        m_locator = outer;
        m_next.endElement();
    }

    void startDocument(const xml::Locator& locator) override
    {
        m_locator = &locator;
        if (!m_isInFurther)
            m_next.startDocument(*this);
    }

    void startElement(const xml::StartTag& tag) override
    {
        // The numbers of names hold for one document.
        m_next.startElement(
            m_isInFurther ? xml::StartTag{{tag.name.prefix, tag.name.local, tag.name.uri}, tag.attributes, tag.bindings}
                          : tag);
        if (m_addSources)
            std::exchange(m_addSources, nullptr)(*this);
    }

    void endElement() override { m_next.endElement(); }
    void characters(std::string_view text) override { m_next.characters(text); }
    void whitespace(std::string_view text) override { m_next.whitespace(text); }
    void endDocument() override
    {
        if (!m_isInFurther)
            m_next.endDocument();
    }

private:
    [[nodiscard]] int line() const override { return m_locator->line(); }
    [[nodiscard]] Span where() const override { return m_locator->where(); }
    [[nodiscard]] PlacePtr place() const override { return m_locator->place(); }

    xml::Handler& m_next;
    std::function<void(Grafter&)> m_addSources;
    const xml::Locator* m_locator = nullptr;
    bool m_isInFurther = false;
};

struct SeveralSources : schema::DocumentReader {
    static void readOne(const Schema& own, const std::filesystem::path& file, xml::Handler& handler,
                        const xml::ReadOptions& options, const Monitor& monitor)
    {
        xml::ReadOptions reading = own.readOptions(options.readExternalEntities);
        reading.largeFile = options.largeFile;
        reading.lenient = options.lenient;
        reading.given = options.given;
        xml::read(file, handler, reading, monitor);
    }

    [[nodiscard]] Needs needs() const override
    {
        Needs all = main.schema().reader ? main.schema().reader->needs() : Needs();
        for (const FurtherSource& source : further)
            all.furtherDocuments.emplace(source.name, source.document);
        return all;
    }

    void read(const Schema& /*schema*/, const std::filesystem::path& file, xml::Handler& handler,
              const xml::ReadOptions& options, const Monitor& monitor) const override
    {
        const Monitor quiet{{}, monitor.onDiagnostic, monitor.stop};
        Grafter grafter(handler, [&](Grafter& into) {
            for (const FurtherSource& source : further) {
                const auto given = options.given.documents.find(source.name);
                const auto document = given != options.given.documents.end() ? given->second : source.document;
                if (!document) {
                    throw Failure(error(
                        "no-document", source.where, text("the source $%1 has no document", source.name),
                        text("add document \"FILE\" to its line, or give one with --source %1=FILE", source.name)));
                }
                into.graft('$' + source.name, document->string(), [&](xml::Handler& relay) {
                    readOne(source.type.schema(), *document, relay, options, quiet);
                });
            }
        });
        readOne(main.schema(), file, grafter, options, monitor);
    }

    schema::DocumentType main;
    std::vector<FurtherSource> further;
};

/// Adds the declarations of one schema to another, under new numbers.
class Merger {
public:
    Merger(Schema& whole, const Schema& part, bool keepsIds) : m_whole(whole), m_part(part), m_keepsIds(keepsIds)
    {
        for (schema::Element element : std::span(part.elements).subspan(1)) {
            element.type = type(element.type);
            rename(element.name);
            std::ranges::transform(element.variants, element.variants.begin(),
                                   [this](auto id) { return this->element(id); });
            whole.elements.push_back(std::move(element));
        }
        for (schema::Type each : std::span(part.types).subspan(1)) {
            renumber(each);
            whole.types.push_back(std::move(each));
        }
        for (const auto& [name, id] : part.namedTypes)
            whole.namedTypes.emplace(name, type(id));
        whole.prefixes.insert(part.prefixes.begin(), part.prefixes.end());
        whole.gaps.insert(part.gaps.begin(), part.gaps.end());
        whole.unparsedEntities.insert(part.unparsedEntities.begin(), part.unparsedEntities.end());
        std::ranges::copy(part.files, std::back_inserter(whole.files));
    }

    [[nodiscard]] schema::ElementId element(schema::ElementId id) const
    {
        return id == Schema::anyElement ? id : id + m_elements;
    }

private:
    [[nodiscard]] schema::TypeId type(schema::TypeId id) const { return id == Schema::anyType ? id : id + m_types; }

    /// A DTD has its prefixes in its names.
    void rename(xml::Name& name) const
    {
        if (m_part.usesNamespaces || !m_whole.usesNamespaces || xml::prefixOf(name.local).empty() ||
            xml::isNamespaceDeclaration(name.local))
            return;
        if (xml::prefixOf(name.local) != "xml") {
            throw Failure(error("not-supported", {m_part.files.front().string()},
                                text("a DTD with the name %1 cannot stand beside a source that has types", name.local),
                                text("convert it to an XSD")));
        }
        name = {std::string(xml::xmlNamespace), std::string(xml::localPartOf(name.local))};
    }

    /// The IDs of two documents may be equal, and a guessed type must stay one.
    void retype(schema::SimpleTypePtr& simple) const
    {
        const bool isId = simple->role != schema::SimpleType::Role::Plain;
        if ((m_part.isInferred && !m_whole.isInferred) || (isId && !m_keepsIds))
            simple = schema::textType();
    }

    void renumber(schema::Particle& particle) const
    {
        if (particle.variant)
            particle.variant = element(*particle.variant);
        for (schema::Particle& child : particle.children)
            renumber(child);
    }

    void renumber(schema::Type& own) const
    {
        retype(own.value);
        for (schema::Attribute& attribute : own.attributes) {
            rename(attribute.name);
            retype(attribute.type);
        }
        for (schema::Slot& slot : own.model.slots) {
            slot.element = element(slot.element);
            rename(slot.name);
            if (slot.wildcard && !m_keepsIds)
                slot.wildcard->validation = schema::Wildcard::Validation::Skip;
        }
        renumber(own.model.root);
        if (own.base)
            own.base = type(*own.base);
        for (std::vector<schema::TypeId>* ids : {&own.derived, &own.members})
            std::ranges::transform(*ids, ids->begin(), [this](schema::TypeId id) { return type(id); });
    }

    Schema& m_whole;
    const Schema& m_part;
    bool m_keepsIds;
    std::size_t m_elements = m_whole.elements.size() - 1;
    std::size_t m_types = m_whole.types.size() - 1;
};

schema::Particle addChild(Schema& whole, schema::ContentModel& model, schema::ElementId element)
{
    return model.mention({whole.elements[element].name, element});
}

} // namespace

Schema withFurtherSources(const schema::DocumentType& main, std::vector<FurtherSource> further)
{
    const auto hasTypes = [](const FurtherSource& each) {
        return each.type.schema().usesNamespaces && !each.type.schema().isInferred;
    };
    const auto hasNamespaces = [](const FurtherSource& each) { return !each.type.schema().prefixes.empty(); };
    Schema whole;
    whole.usesNamespaces = main.schema().usesNamespaces || std::ranges::any_of(further, hasTypes) ||
                           std::ranges::any_of(further, hasNamespaces);
    whole.isInferred = main.schema().isInferred && std::ranges::none_of(further, hasTypes);
    const Merger mainPart(whole, main.schema(), true);
    whole.globalElements = main.schema().globalElements;
    whole.globalAttributes = main.schema().globalAttributes;

    // The root's own declaration may stand again below it.
    schema::Element root = whole.elements[main.root];
    schema::Type rootType = whole.types[root.type];
    schema::Particle sequence;
    for (const FurtherSource& source : further) {
        const schema::ElementId top = Merger(whole, source.type.schema(), false).element(source.type.root);
        schema::Type holder{.content = schema::Content::Elements};
        holder.model.root = addChild(whole, holder.model, top);
        whole.types.push_back(std::move(holder));
        whole.elements.push_back(
            {.name = {{}, '$' + source.name}, .type = whole.types.size() - 1, .where = source.where});
        sequence.children.push_back(addChild(whole, rootType.model, whole.elements.size() - 1));
    }
    sequence.children.push_back(std::exchange(rootType.model.root, {}));
    rootType.model.root = std::move(sequence);
    rootType.content = rootType.content == schema::Content::Text || rootType.content == schema::Content::Mixed
                           ? schema::Content::Mixed
                           : schema::Content::Elements;
    rootType.name = {};
    rootType.derived.clear();
    root.type = whole.types.size();
    whole.types.push_back(std::move(rootType));
    whole.declaredRoot = root.name;
    whole.globalElements[root.name] = whole.elements.size();
    whole.elements.push_back(std::move(root));

    auto reader = std::make_shared<SeveralSources>();
    reader->main = main;
    reader->further = std::move(further);
    whole.reader = std::move(reader);
    return whole;
}

schema::DocumentType sourceFor(const schema::DocumentType& all, const std::filesystem::path& document)
{
    const auto* several = dynamic_cast<const SeveralSources*>(all.schema().reader.get());
    if (!several)
        return all;
    const auto found = std::ranges::find_if(several->further, [&](const FurtherSource& each) {
        std::error_code ignored;
        return std::filesystem::equivalent(each.document.value_or(""), document, ignored);
    });
    return found == several->further.end() ? several->main : found->type;
}

const Schema& mainSchemaOf(const Schema& schema)
{
    const auto* several = dynamic_cast<const SeveralSources*>(schema.reader.get());
    return several ? several->main.schema() : schema;
}

} // namespace espalier::formats
