#include "storage/inline_scheme.h"
#include "storage/stored_tag.h"

#include <set>
#include <utility>

namespace espalier::storage {
namespace {

using MarkupKind = Markup::Kind;

class Publisher {
public:
    Publisher(StoredFile& file, xml::Handler& handler, const Monitor& monitor)
        : m_file(file), m_handler(handler), m_monitor(monitor), m_elements(file), m_markup(file)
    {
    }

    void publish()
    {
        constexpr std::size_t reportEvery = 4096;
        for (std::size_t count = 0; std::optional<StoredElement> element = m_elements.next(); ++count) {
            if (count % reportEvery == 0 && element->node < m_elements.lastNode())
                m_monitor.progress(Stage::Writing,
                                   static_cast<double>(element->node) / static_cast<double>(m_elements.lastNode()));
            while (m_markup.current() && m_markup.current()->after < element->node)
                writeMarkup();
            open(std::move(*element));
        }
        while (m_markup.current())
            writeMarkup();
        closeUpTo(0);
        m_handler.endDocument();
    }

private:
    struct Open {
        StoredElement element;
        bool isEmpty = true;
        /// What its text column still expects. Once there is other content, the column is only a copy.
        std::optional<std::string_view> restOfCopy;
    };

    /// Closes the elements after this one, and returns whether it is open itself. 0 is the document.
    bool closeUpTo(std::int64_t node)
    {
        while (!m_open.empty() && m_open.back().element.node > node)
            close();
        if (m_open.empty())
            return node == 0;
        m_open.back().isEmpty &= m_open.back().element.node != node;
        return m_open.back().element.node == node;
    }

    void open(StoredElement element)
    {
        if (element.node <= m_lastNode) {
            m_file.refuseAsDamaged(
                text("the table %1 has the node number %2, which is not free", element.table->name, element.node));
        }
        m_lastNode = element.node;
        if (!closeUpTo(element.parent) || (m_open.empty() && std::exchange(m_hasRoot, true))) {
            m_file.refuseAsDamaged(text("node %1 in the table %2 has the parent %3, which is missing or ends before it",
                                        element.node, element.table->name, element.parent));
        }
        m_handler.startElement(m_tag.read(element, m_markup, m_namespaces));
        const std::optional<std::string_view> copy = element.text();
        if (copy)
            m_copies.push_back(m_open.size());
        m_open.push_back({std::move(element), true, copy});
    }

    void close()
    {
        const Open& open = m_open.back();
        if (open.element.text()) {
            if (open.isEmpty)
                writeText(*open.element.text());
            if (open.restOfCopy != "")
                warnOfChangedCopy(open.element);
            m_copies.pop_back();
        }
        m_handler.endElement();
        m_namespaces.leave();
        m_open.pop_back();
    }

    void writeMarkup()
    {
        const Markup& markup = *m_markup.current();
        // What belongs to an element that was deleted goes with it.
        if (!markup.isInStartTag() && closeUpTo(markup.element)) {
            const std::string_view value = markup.value.value_or("");
            if (markup.kind == MarkupKind::Text)
                writeText(value);
            else if (markup.kind == MarkupKind::Comment)
                m_handler.comment(value);
            else if (markup.kind == MarkupKind::Instruction)
                m_handler.instruction(markup.name.value_or(""), value);
            else
                m_handler.doctype(value);
        }
        m_markup.advance();
    }

    void writeText(std::string_view text)
    {
        m_handler.characters(text);
        for (const std::size_t depth : m_copies) {
            std::optional<std::string_view>& rest = m_open[depth].restOfCopy;
            rest = rest && rest->starts_with(text) ? std::optional(rest->substr(text.size())) : std::nullopt;
        }
    }

    void warnOfChangedCopy(const StoredElement& element)
    {
        const std::string& column = element.table->columns[*element.member->textColumn];
        if (!m_warnedOf.insert(element.member).second)
            return;
        m_monitor.report(
            warning("changed-copy", {m_file.name()},
                    text("%1.%2 of node %3 differs from the content that it is a copy of, which was published",
                         element.table->name, column, element.node),
                    text("change text that stands among other markup in espalier_markup")));
    }

    StoredFile& m_file;
    xml::Handler& m_handler;
    const Monitor& m_monitor;
    StoredElements m_elements;
    MarkupReader m_markup;
    StoredTag m_tag;
    xml::NamespaceScope m_namespaces;
    std::vector<Open> m_open;
    std::vector<std::size_t> m_copies; ///< The depths of the open elements that have text in their column.
    std::set<const MappedMember*> m_warnedOf;
    std::int64_t m_lastNode = 0;
    bool m_hasRoot = false;
};

} // namespace

void publishInline(StoredFile& file, xml::Handler& handler, const Monitor& monitor)
{
    Publisher(file, handler, monitor).publish();
}

} // namespace espalier::storage
