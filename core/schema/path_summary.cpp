#include "schema/path_summary.h"

#include "base/stated_limits.h"
#include "base/text_tools.h"

namespace espalier::schema {
namespace {

class Summariser : public ValidHandler {
public:
    explicit Summariser(const DocumentType& type) : m_type(type) {}

    PathSummary summary;

    void startDocument(const xml::Locator& locator) override { m_locator = &locator; }

    void startElement(const ValidElement& element) override
    {
        const std::size_t id = pathOf(element);
        PathSummary::Path& path = summary.paths[id];
        for (const ValidAttribute& attribute : element.attributes) {
            path.attributes.insert({std::string(attribute.name.uri), std::string(attribute.name.local)});
            if (attribute.name.uri == xml::xsiNamespace && attribute.name.local == "type")
                path.typeNames.emplace(xml::localPartOf(trimmed(attribute.value)));
        }
        m_open.push_back({id, std::nullopt});
    }

    void characters(std::string_view text) override { summary.paths[m_open.back().path].hasText |= !text.empty(); }
    void endElement(bool /*valueFits*/) override { m_open.pop_back(); }

private:
    struct Open {
        std::size_t path = 0;
        std::optional<std::size_t> lastChild;
    };

    std::size_t pathOf(const ValidElement& element)
    {
        xml::Name name{std::string(element.name.uri), std::string(element.name.local)};
        if (m_open.empty())
            return add(std::move(name), m_type.root, 0);
        Open& parent = m_open.back();
        const Shape& shape = m_type.shapes->of(summary.paths[parent.path].element);
        const std::size_t index = shape.childIndex.at(element.element);
        const auto [known, isNew] = m_known.try_emplace({parent.path, index, name}, summary.paths.size());
        const std::size_t id = known->second;
        if (isNew) {
            add(std::move(name), shape.children[index].element, index);
            std::vector<std::size_t>& children = summary.paths[parent.path].children;
            children.insert(
                std::ranges::upper_bound(children, index, {}, [this](std::size_t each) { return m_indexes[each]; }),
                id);
        }
        if (parent.lastChild && std::pair(m_indexes[*parent.lastChild], *parent.lastChild) > std::pair(index, id))
            summary.paths[parent.path].isInterleaved = true;
        parent.lastChild = id;
        return id;
    }

    std::size_t add(xml::Name name, ElementId element, std::size_t index)
    {
        limits::documentPaths.enforce(summary.paths.size(), m_locator->where());
        summary.paths.push_back({std::move(name), element});
        m_indexes.push_back(index);
        return summary.paths.size() - 1;
    }

    const DocumentType& m_type;
    const xml::Locator* m_locator = nullptr;
    std::vector<Open> m_open;
    std::vector<std::size_t> m_indexes; ///< By path: its place in the Shape of its parent.
    std::map<std::tuple<std::size_t, std::size_t, xml::Name>, std::size_t> m_known;
};

} // namespace

PathSummary summarise(const std::filesystem::path& document, const DocumentType& type, const ReadingOptions& options,
                      const Monitor& monitor)
{
    Summariser summariser(type);
    readValidated(document, type, summariser, options, monitor);
    return std::move(summariser.summary);
}

} // namespace espalier::schema
