#include "storage/edge/edge_scheme.h"

namespace espalier::storage {
namespace {

class EdgeReader : public TreeReader {
public:
    using TreeReader::TreeReader;

private:
    void readRoot() override
    {
        expectRowsOf("edge");
        sql::Cursor root = file().prepare({"edge"}, "SELECT child FROM edge WHERE parent IS NULL");
        if (!root.step())
            file().refuseAsDamaged(text("no table holds the root element"));
        readNode(root.integer(0));
    }

    /// Returns the next sibling, or 0.
    std::int64_t readNode(std::int64_t node)
    {
        countRow();
        if (!m_node.with(node).step())
            file().refuseAsDamaged(text("the element %1 is missing, or has no type", node));
        TypedElement element{.type = typeNamed(m_node.text(1)),
                             .label = std::string(m_node.text(0)),
                             .text = std::string(m_node.text(2)),
                             .trivia = std::move(triviaOf(node)[0]),
                             .address = {node}};
        std::int64_t child = m_node.integer(3);
        const std::int64_t next = m_node.integer(4);
        m_node.reset();
        if (element.type != textRunType)
            readAttributes("attribute", element);
        visit(element, [&] {
            while (child != 0)
                child = readNode(child);
        });
        return next;
    }

    sql::Cursor m_node =
        file().prepare({"edge", "type", "value", "flc", "ils"},
                       "SELECT label, type.type, value.value, first_child, right_sibling FROM edge "
                       "CROSS JOIN type ON type.element = child LEFT JOIN value ON value.element = child "
                       "LEFT JOIN flc ON flc.parent = child LEFT JOIN ils ON left_sibling = child WHERE child = ?");
};

} // namespace

std::unique_ptr<TreeReader> edgeReader(StoredFile& file, const Monitor& monitor)
{
    return std::make_unique<EdgeReader>(file, monitor);
}

} // namespace espalier::storage
