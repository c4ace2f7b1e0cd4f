#include "exchange/queries/tree_answer.h"

#include "base/text_tools.h"
#include "exchange/output/null_labels.h"
#include "exchange/queries/tree_views.h"
#include "xml/writer.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using language::TreeItem;
using ItemKind = language::BuildItem::Kind;

void forEachItem(const TreeItem& item, const std::function<void(const TreeItem&)>& visit)
{
    visit(item);
    for (const TreeItem& child : item.children)
        forEachItem(child, visit);
}

/// Whether the forest can give a node of this kind to the element that holds it.
bool yields(const std::vector<TreeItem>& forest, ItemKind kind)
{
    return std::ranges::any_of(forest, [&](const TreeItem& item) {
        return item.kind == kind || (item.kind != ItemKind::Element && yields(item.children, kind));
    });
}

class TreePublisher {
public:
    TreePublisher(const TreeItem& root, const QueryContext& context, Sink& sink, SolutionObserver* observer,
                  const Monitor& monitor)
        : m_root(root), m_views(root, context), m_labels(context.tree, context.database), m_writer(sink),
          m_observer(observer), m_monitor(monitor)
    {
        m_views.program.execute(context.engine);
        for (const sql::CreateTable& table : m_views.tables) {
            context.fetch(table);
            context.database.execute(sql::CreateIndex{table.table, {sql::column({}, "parent")}});
        }
        for (const auto& [owner, rows] : m_views.views)
            m_cursors.emplace(owner, context.database.open(rows));
        forEachItem(root, [this](const TreeItem& item) {
            if (!item.name.uri.empty() && item.prefix != "xml" &&
                std::ranges::count(m_bindings, item.prefix, &xml::NamespaceBinding::prefix) == 0)
                m_bindings.push_back({item.prefix, item.name.uri});
        });
    }

    Published publish()
    {
        sql::Cursor& top = m_cursors.at(&m_root);
        top.bind(0, std::int64_t{0});
        top.step();
        element(m_root, top);
        m_writer.endDocument();
        return {m_elements, m_labels.count()};
    }

private:
    struct Valued {
        const TreeItem* item = nullptr;
        SolutionObserver::Value kind = SolutionObserver::Value::None;
        std::string text;

        [[nodiscard]] xml::NameView name() const { return {item->prefix, item->name.local, item->name.uri}; }
    };
    using Visit = std::function<void(const TreeItem&, const sql::Cursor&)>;

    /// Visits the nodes of one kind that a forest gives. One whose value is missing is left out.
    void unfold(const std::vector<TreeItem>& forest, const sql::Cursor& row, ItemKind kind, const Visit& visit)
    {
        for (const TreeItem& item : forest) {
            if (item.kind == kind &&
                (!item.value || !std::holds_alternative<std::monostate>(row[m_views.columns.at(&item)]))) {
                visit(item, row);
            } else if (item.kind == ItemKind::Group) {
                unfold(item.children, row, kind, visit);
            } else if (item.kind == ItemKind::For && yields(item.children, kind)) {
                sql::Cursor& inner = m_cursors.at(&item);
                inner.bind(0, row.integer(0));
                while (inner.step())
                    unfold(item.children, inner, kind, visit);
            }
        }
    }

    Valued valueOf(const TreeItem& item, const sql::Cursor& row)
    {
        const sql::ValueView value = item.value ? row[m_views.columns.at(&item)] : sql::ValueView();
        if (const Id* null = std::get_if<Id>(&value))
            return {&item, SolutionObserver::Value::Null, m_labels.of(*null)};
        const auto* constant = std::get_if<std::string_view>(&value);
        return constant ? Valued{&item, SolutionObserver::Value::Constant, std::string(*constant)} : Valued{&item};
    }

    std::vector<Valued> attributesOf(const TreeItem& owner, const sql::Cursor& ownerRow)
    {
        std::vector<Valued> attributes;
        unfold(owner.children, ownerRow, ItemKind::Attribute, [&](const TreeItem& item, const sql::Cursor& row) {
            Valued attribute = valueOf(item, row);
            const auto earlier =
                std::ranges::find_if(attributes, [&](const Valued& each) { return each.item->name == item.name; });
            if (earlier == attributes.end())
                attributes.push_back(std::move(attribute));
            else if (earlier->text != attribute.text)
                throw Failure(error("repeated-attribute", item.where,
                                    text("%1 would have the attribute %2 twice, as %3 and as %4", owner.name.local,
                                         item.name.local, inQuotes(earlier->text), inQuotes(attribute.text)),
                                    text("return an element instead")));
        });
        return attributes;
    }

    void element(const TreeItem& item, const sql::Cursor& row)
    {
        m_monitor.throwIfStopped();
        ++m_elements;
        const std::vector<Valued> values = attributesOf(item, row);
        const Valued own = valueOf(item, row);
        observe(own, false);
        std::vector<xml::Attribute> attributes;
        for (const Valued& value : values) {
            attributes.push_back({value.name(), value.text});
            observe(value, true);
        }
        m_writer.startElement(
            {own.name(), attributes, &item == &m_root ? m_bindings : std::span<const xml::NamespaceBinding>()});
        if (!item.value)
            m_writer.indentChildren();
        m_writer.characters(own.text);
        unfold(item.children, row, ItemKind::Element,
               [this](const TreeItem& child, const sql::Cursor& childRow) { element(child, childRow); });
        m_writer.endElement();
        if (m_observer)
            m_observer->end();
    }

    void observe(const Valued& node, bool isAttribute)
    {
        if (!m_observer)
            return;
        m_observer->start({.isAttribute = isAttribute,
                           .name = node.name(),
                           .valueKind = node.kind,
                           .value = node.text,
                           .offset = m_writer.size()});
        if (isAttribute)
            m_observer->end();
    }

    const TreeItem& m_root;
    TreeViews m_views;
    NullLabels m_labels;
    xml::Writer m_writer;
    SolutionObserver* m_observer;
    const Monitor& m_monitor;
    std::map<const TreeItem*, sql::Cursor> m_cursors;
    std::vector<xml::NamespaceBinding> m_bindings;
    std::size_t m_elements = 0;
};

} // namespace

Published publishTree(const language::Query& query, const QueryContext& context, Sink& sink, SolutionObserver* observer,
                      const Monitor& monitor)
{
    bool isNoted = false;
    forEachItem(*query.tree, [&](const TreeItem& item) {
        isNoted = isNoted || (item.kind == ItemKind::For &&
                              noteIncompleteness(query, item.from, item.conditions, context, monitor));
    });
    return TreePublisher(*query.tree, context, sink, observer, monitor).publish();
}

} // namespace espalier::exchange
