#include "authoring/samples.h"

#include "base/text_tools.h"

#include <algorithm>
#include <list>

namespace espalier::authoring {
namespace {

constexpr std::size_t mostValues = 3;
constexpr std::size_t mostTries = 200; ///< Looking further for distinct values is not worth the time.
constexpr std::size_t longestValue = 80;
constexpr std::size_t mostPaths = 50'000;

struct Place {
    std::string local;
    std::string uri;
    std::optional<OutlineNode> node; ///< Absent for a name that the schema does not have here.
    Sample sample;
    std::list<Place> elements;
    std::list<Place> attributes;

    [[nodiscard]] bool wantsValue() const
    {
        return node && node->holdsValue() && sample.values.size() < mostValues && sample.count <= mostTries;
    }

    void offer(std::string_view text)
    {
        std::string value = collapsed(text);
        if (value.size() > longestValue) {
            std::size_t end = longestValue;
            while (isUtf8Continuation(value[end]))
                --end;
            value.replace(end, std::string::npos, "…");
        }
        if (!value.empty() && std::ranges::count(sample.values, value) == 0)
            sample.values.push_back(std::move(value));
    }

    void moveInto(Samples& samples)
    {
        if (node)
            samples.emplace(node->path, std::move(sample));
        for (Place& attribute : attributes)
            attribute.moveInto(samples);
        for (Place& element : elements)
            element.moveInto(samples);
    }
};

class Sampler : public xml::Handler {
public:
    explicit Sampler(const Outline& outline) : m_outline(outline) {}

    void startDocument(const xml::Locator& locator) override { m_locator = &locator; }

    void startElement(const xml::StartTag& tag) override
    {
        Place* parent = m_open.back().place;
        Place* place = parent ? visit(*parent, tag.name, OutlineNode::Kind::Element) : nullptr;
        m_open.push_back({place});
        if (!place)
            return;
        for (const xml::Attribute& attribute : tag.attributes) {
            Place* value = visit(*place, attribute.name, OutlineNode::Kind::Attribute);
            if (value && value->wantsValue())
                value->offer(attribute.value);
        }
    }

    void characters(std::string_view text) override
    {
        constexpr std::size_t enough = 8 * longestValue;
        Open& open = m_open.back();
        if (open.place && open.place->wantsValue() && open.text.size() < enough)
            open.text += text.substr(0, enough);
    }

    void endElement() override
    {
        if (const Open& open = m_open.back(); !open.text.empty())
            open.place->offer(open.text);
        m_open.pop_back();
    }

    Samples take()
    {
        Samples samples;
        m_document.moveInto(samples);
        return samples;
    }

private:
    struct Open {
        Place* place = nullptr;
        std::string text;
    };

    /// Counts a node, and gives its place if the schema has one.
    Place* visit(Place& parent, const xml::NameView& name, OutlineNode::Kind kind)
    {
        const bool usesNamespaces = m_outline.type().schema().usesNamespaces;
        const std::string_view space = usesNamespaces ? name.uri : name.prefix;
        std::list<Place>& places = kind == OutlineNode::Kind::Element ? parent.elements : parent.attributes;
        auto place = std::ranges::find_if(
            places, [&](const Place& each) { return each.local == name.local && each.uri == space; });
        if (place == places.end()) {
            if (++m_paths > mostPaths)
                return nullptr;
            place = places.insert(place, {std::string(name.local), std::string(space)});
            place->sample.firstLine = m_locator ? m_locator->line() : 0;
            const xml::Name declared = usesNamespaces ? xml::Name{place->uri, place->local}
                                                      : xml::Name{{}, xml::qualifiedName(name.prefix, name.local)};
            for (OutlineNode& child : parent.node ? m_outline.children(*parent.node) : std::vector{m_outline.root()}) {
                if (child.kind == kind && child.declaredName == declared)
                    place->node = std::move(child);
            }
        }
        ++place->sample.count;
        return place->node ? &*place : nullptr;
    }

    const Outline& m_outline;
    const xml::Locator* m_locator = nullptr;
    Place m_document;
    std::vector<Open> m_open{{&m_document}};
    std::size_t m_paths = 0;
};

} // namespace

Samples readSamples(const Outline& outline, const std::filesystem::path& document, const Monitor& monitor,
                    bool readExternalEntities)
{
    Sampler sampler(outline);
    try {
        xml::read(document, sampler, outline.type().schema().readOptions(readExternalEntities), monitor);
    } catch (const Failure&) {
        // The run reports the fault, and the values before it are still worth showing.
    }
    return sampler.take();
}

} // namespace espalier::authoring
