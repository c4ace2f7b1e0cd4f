#include "base/text_tools.h"
#include "storage/inline/inline_scheme.h"
#include "storage/inline/markup.h"
#include "storage/inline/stored_elements.h"
#include "storage/inline/text_copy.h"
#include "xml/namespace_scope.h"

#include <utility>

namespace espalier::storage {
namespace {

using MarkupKind = Markup::Kind;

/// Puts a start tag together from an element's columns and the parts of its markup. Enters its bindings in the scope.
void writeStartTag(const StoredElement& element, const std::vector<Markup>& parts, xml::NamespaceScope& scope,
                   xml::Handler& handler)
{
    std::vector<xml::NamespaceBinding> bindings;
    for (const Markup& part : parts) {
        if (part.kind == MarkupKind::Namespace)
            bindings.push_back({part.name, part.uri});
    }
    scope.enter(bindings);
    xml::NameView name = element.name();
    name.prefix = scope.usualPrefix(name.uri, false);

    std::vector<xml::Attribute> attributes; // Those that the markup lists come first.
    std::vector<xml::Attribute> inColumns;
    for (const auto& [own, column] : element.member->attributes) {
        if (element[column])
            inColumns.push_back({{scope.usualPrefix(own.uri, true), own.local, own.uri}, *element[column]});
    }
    for (const Markup& part : parts) {
        if (part.kind == MarkupKind::Prefix)
            name.prefix = part.name;
        if (part.kind != MarkupKind::Attribute && part.kind != MarkupKind::Default)
            continue;
        // Under a DTD a prefix is just part of a name.
        const xml::NameView listed =
            part.uri.empty() ? xml::NameView{.local = part.name}
                             : xml::NameView{xml::prefixOf(part.name), xml::localPartOf(part.name), part.uri};
        const auto stored = std::ranges::find_if(inColumns, [&](const xml::Attribute& each) {
            return each.name.local == listed.local && each.name.uri == listed.uri;
        });
        if (stored == inColumns.end()) {
            // One whose column is NULL has been deleted.
            if (part.kind == MarkupKind::Attribute && part.value && !element.member->hasAttribute(listed))
                attributes.push_back({listed, *part.value});
        } else if (part.kind == MarkupKind::Attribute) {
            const bool isRespelled = part.value && stored->value == collapsed(*part.value);
            attributes.push_back({listed, isRespelled ? *part.value : stored->value});
            inColumns.erase(stored);
        } else {
            // A column that was changed since has a value to publish.
            stored->isDefault = stored->value == part.value;
        }
    }
    attributes.insert(attributes.end(), inColumns.begin(), inColumns.end());
    handler.startElement({name, attributes, bindings});
}

class Publisher {
public:
    Publisher(StoredFile& file, xml::Handler& handler, const Monitor& monitor)
        : m_file(file), m_handler(handler), m_monitor(monitor), m_elements(file), m_markupRows(file.scan(markupTable()))
    {
        advanceMarkup();
        if (file.has(copiesTable().table))
            m_hasCopy = m_copies.emplace(file.scan(copiesTable())).step();
    }

    void publish()
    {
        constexpr std::size_t reportEvery = 4096;
        for (std::size_t count = 0; std::optional<StoredElement> element = m_elements.next(); ++count) {
            if (count % reportEvery == 0 && element->node < m_elements.lastNode())
                m_monitor.progress(Stage::Writing,
                                   static_cast<double>(element->node) / static_cast<double>(m_elements.lastNode()));
            while (m_markup && m_markup->after < element->node)
                writeMarkup();
            open(*element);
        }
        while (m_markup)
            writeMarkup();
        closeUpTo(0);
        m_handler.endDocument();
    }

private:
    struct Open {
        StoredElement element;
        bool isCopy = false;   ///< Whether it holds or held more than text, so that its text column is a copy.
        bool isEdited = false; ///< Whether the checksum shows that the copy was changed.
        std::optional<std::size_t> firstHeld; ///< If its content waits to be compared with the copy.
    };

    /// A run of text, or another event, that waits for the end of an element whose text may have to change.
    struct Held {
        std::size_t depth = 0;
        std::string text;
        std::function<void()> event;
    };

    /// Closes the elements after this one, and returns whether it is open itself. 0 is the document.
    bool closeUpTo(std::int64_t node)
    {
        while (!m_open.empty() && m_open.back().element.node > node)
            close();
        if (m_open.empty())
            return node == 0;
        Open& open = m_open.back();
        if (open.element.node != node)
            return false;
        if (!std::exchange(open.isCopy, true) && open.element.text())
            hold();
        return true;
    }

    void open(const StoredElement& element)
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
        while (m_hasCopy && m_copies->integer(0) < element.node)
            m_hasCopy = m_copies->step();
        const bool isCopy = m_hasCopy && m_copies->integer(0) == element.node;
        const bool isEdited = isCopy && m_copies->integer(1) != checksumOf(element.text().value_or(""));
        m_open.push_back({element, isCopy, isEdited});
        std::vector<Markup> tag;
        while (m_markup && m_markup->isInStartTag() && m_markup->element == element.node)
            tag.push_back(*advanceMarkup());
        write([this, element, tag = std::move(tag)] { writeStartTag(element, tag, m_namespaces, m_handler); });
        if (isEdited)
            hold();
    }

    void close()
    {
        const Open& open = m_open.back();
        if (open.firstHeld)
            reconcile(open);
        else if (!open.isCopy && open.element.text())
            writeText(*open.element.text());
        write([this] {
            m_handler.endElement();
            m_namespaces.leave();
        });
        const bool endsHolding = open.firstHeld == 0U;
        m_open.pop_back();
        if (endsHolding) {
            for (const Held& held : std::exchange(m_held, {}))
                held.event ? held.event() : m_handler.characters(held.text);
        } else if (!m_held.empty()) {
            writeText({}); // gives the parent a run after each child
        }
    }

    /// Returns the markup that was next until now.
    std::optional<Markup> advanceMarkup()
    {
        sql::Cursor& row = m_markupRows;
        if (!row.step())
            return std::exchange(m_markup, std::nullopt);
        const auto* kind = std::ranges::find(Markup::kindNames, row.text(3));
        if (kind == Markup::kindNames.end())
            m_file.refuseAsDamaged(text("row %1 of espalier_markup makes no sense", row.integer(0)));
        return std::exchange(m_markup, Markup{row.integer(1), row.integer(2),
                                              static_cast<MarkupKind>(kind - Markup::kindNames.begin()),
                                              std::optional<std::string>(row.optionalText(4)), std::string(row.text(5)),
                                              std::string(row.text(6))});
    }

    void writeMarkup()
    {
        Markup markup = *advanceMarkup();
        // What belongs to an element that was deleted goes with it.
        if (markup.isInStartTag() || !closeUpTo(markup.element))
            return;
        const std::string value = std::move(markup.value).value_or("");
        if (markup.kind == MarkupKind::Text)
            writeText(value);
        else if (markup.kind == MarkupKind::Comment)
            write([this, value] { m_handler.comment(value); });
        else if (markup.kind == MarkupKind::Instruction)
            write([this, target = markup.name, value] { m_handler.instruction(target, value); });
        else
            m_handler.doctype(value);
    }

    void write(std::invocable auto event)
    {
        if (m_held.empty())
            event();
        else
            m_held.push_back({m_open.size(), {}, std::move(event)});
    }

    void writeText(std::string_view text)
    {
        if (m_held.empty())
            m_handler.characters(text);
        else
            m_held.push_back({m_open.size(), std::string(text)});
    }

    void hold()
    {
        m_open.back().firstHeld = m_held.size();
        m_held.push_back({m_open.size()});
    }

    /// Makes the held content of the innermost element say what its text column does.
    void reconcile(const Open& open)
    {
        const std::span content = std::span(m_held).subspan(*open.firstHeld);
        std::vector<std::string> pieces(1);
        std::vector<std::size_t> pieceOf;
        for (const Held& held : content) {
            if ((held.depth == m_open.size()) == (pieces.size() % 2 == 0))
                pieces.emplace_back();
            pieces.back() += held.text;
            pieceOf.push_back(pieces.size() - 1);
        }
        const std::string_view wanted = open.element.text().value_or("");
        if (joined(pieces, "") == wanted)
            return;
        const std::string column =
            open.element.table->name + '.' + open.element.table->columns[open.element.member->textColumn.value_or(0)];
        if (!open.isEdited)
            return doubtCopy(
                pieces, wanted,
                text("%1 of node %2 differs from the content that it is a copy of", column, open.element.node));
        std::vector<std::string> fitted = pieces;
        if (!refit(fitted, wanted)) {
            throw Failure(
                error("changed-copy", {m_file.name()},
                      text("the new text in %1 of node %2 does not show where the element's children stand", column,
                           open.element.node),
                      text("keep each child's text in it once, and change or delete a child in its own row")));
        }
        for (std::size_t i = 0; i < content.size(); ++i) {
            if (const std::size_t piece = pieceOf[i]; fitted[piece] != pieces[piece])
                content[i].text = i == 0 || pieceOf[i - 1] != piece ? fitted[piece] : std::string();
        }
    }

    /// Without a checksum it is not known which side was changed. It is taken to be a child only if the copy has all of
    /// the element's own text, and lacks that of a child.
    void doubtCopy(const std::vector<std::string>& pieces, std::string_view copy, Text what) const
    {
        std::array<bool, 2> lacks{};
        for (std::size_t i = 0; i < pieces.size(); ++i)
            lacks.at(i % 2) |= copy.find(pieces[i]) == std::string_view::npos;
        if (lacks[0] || !lacks[1]) {
            throw Failure(
                error("changed-copy", {m_file.name()}, std::move(what),
                      text("set it to NULL to publish that content, and shred the result to edit such text")));
        }
        m_monitor.report(
            warning("changed-copy", {m_file.name()}, std::move(what), text("the text of its children was published")));
    }

    StoredFile& m_file;
    xml::Handler& m_handler;
    const Monitor& m_monitor;
    StoredElements m_elements;
    sql::Cursor m_markupRows;
    std::optional<Markup> m_markup; ///< The next.
    std::optional<sql::Cursor> m_copies;
    bool m_hasCopy = false; ///< Whether that stands on a row.
    xml::NamespaceScope m_namespaces;
    std::vector<Open> m_open;
    std::vector<Held> m_held;
    std::int64_t m_lastNode = 0;
    bool m_hasRoot = false;
};

} // namespace

void publishInline(StoredFile& file, xml::Handler& handler, const Monitor& monitor)
{
    Publisher(file, handler, monitor).publish();
}

} // namespace espalier::storage
