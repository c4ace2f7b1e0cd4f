#include "storage/sampler.h"

namespace espalier::storage {
namespace {

struct SampleIsFull {};

class Sampler : public schema::ValidHandler {
public:
    Sampler(Shredder& next, std::size_t siblings) : m_next(next), m_siblings(siblings) {}

    [[nodiscard]] bool hasLeftOut() const { return m_hasLeftOut; }

    void startDocument(const xml::Locator& locator) override { m_next.startDocument(locator); }

    void startElement(const schema::ValidElement& element) override
    {
        // Reading this many takes about half a second.
        constexpr std::size_t mostElements = 2'000'000;
        if (++m_elements > mostElements) {
            m_hasLeftOut = true;
            throw SampleIsFull();
        }
        if (m_skippedDepth > 0 || ++m_counts.back()[element.element] > m_siblings) {
            m_hasLeftOut = true;
            ++m_skippedDepth;
            m_next.passOver();
            return;
        }
        m_counts.emplace_back();
        m_next.startElement(element);
    }

    void characters(std::string_view text) override
    {
        if (m_skippedDepth == 0)
            m_next.characters(text);
    }

    void endElement(bool valueFits) override
    {
        if (m_skippedDepth > 0) {
            --m_skippedDepth;
            return;
        }
        m_counts.pop_back();
        m_next.endElement(valueFits);
    }

    void endDocument() override
    {
        while (m_counts.size() > 1)
            endElement(true);
        m_next.endDocument();
    }

private:
    Shredder& m_next;
    std::size_t m_siblings;
    /// For the document and each open element, its children so far.
    std::vector<std::map<schema::ElementId, std::size_t>> m_counts{1};
    std::size_t m_elements = 0;
    std::size_t m_skippedDepth = 0;
    bool m_hasLeftOut = false;
};

} // namespace

bool shredSample(const std::filesystem::path& document, const schema::DocumentType& type, Shredder& shredder,
                 std::size_t siblings, const schema::ReadingOptions& options, const Monitor& monitor)
{
    Sampler sampler(shredder, siblings);
    try {
        schema::readValidated(document, type, sampler, options, monitor);
    } catch (const SampleIsFull&) {
        sampler.endDocument();
    }
    return sampler.hasLeftOut();
}

} // namespace espalier::storage
