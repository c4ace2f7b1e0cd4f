#include "base/stated_limits.h"
#include "storage/constraints/catalogue.h"
#include "storage/edge/edge_scheme.h"

namespace espalier::storage {
namespace {

class EdgeReader {
public:
    EdgeReader(StoredTables& tables, TreeHandler& handler, const Monitor& monitor)
        : m_tables(tables), m_handler(handler), m_monitor(monitor),
          m_node(tables.prepare({"edge", "type", "value", "flc", "ils"},
                                "SELECT label, type.type, value.value, first_child, right_sibling FROM edge "
                                "CROSS JOIN type ON type.element = child LEFT JOIN value ON value.element = child "
                                "LEFT JOIN flc ON flc.parent = child LEFT JOIN ils ON left_sibling = child "
                                "WHERE child = ?")),
          m_attributes(tables.prepare({"attribute"}, "SELECT name, value FROM attribute WHERE element = ?"))
    {
    }

    /// Returns the next sibling, or 0.
    std::int64_t read(std::int64_t node, std::size_t depth)
    {
        m_tables.countRow(m_monitor);
        m_node.bind(0, node);
        if (!m_node.step())
            m_tables.refuseAsDamaged(text("the element %1 is missing, or has no type", node));
        TypedElement element{.type = m_tables.typeNamed(m_node.text(1)),
                             .label = std::string(m_node.text(0)),
                             .text = std::string(m_node.text(2)),
                             .trivia = std::move(m_tables.triviaOf(node)[0]),
                             .address = {node}};
        std::int64_t child = m_node.integer(3);
        const std::int64_t next = m_node.integer(4);
        m_node.reset();
        if (element.type != textRunType || child != 0) {
            limits::documentDepth.enforce(depth, {m_tables.name()});
            for (m_attributes.bind(0, node); m_attributes.step();)
                element.attributes.push_back({std::string(m_attributes.text(0)), std::string(m_attributes.text(1))});
        }

        m_handler.open(element);
        while (child != 0)
            child = read(child, depth + 1);
        m_handler.close(element);
        return next;
    }

private:
    StoredTables& m_tables;
    TreeHandler& m_handler;
    const Monitor& m_monitor;
    sql::Cursor m_node;
    sql::Cursor m_attributes;
};

} // namespace

void readEdges(StoredTables& tables, TreeHandler& handler, const Monitor& monitor)
{
    tables.expectRowsOf("edge");
    sql::Cursor root = tables.prepare({"edge"}, "SELECT child FROM edge WHERE parent IS NULL");
    if (!root.step())
        tables.refuseAsDamaged(text("no table holds the root element"));
    EdgeReader(tables, handler, monitor).read(root.integer(0), 1);
    tables.finishRows();
}

} // namespace espalier::storage
