#include "storage/constraints/sql_text.h"
#include "storage/lilo/lilo_shredder.h"

#include <algorithm>

/// Inserts and deletes elements. Mostly that adds or removes one row of a list. Otherwise it changes columns, or even
/// which part each sibling belongs to, and so the row that holds the parent is shredded anew.
namespace espalier::storage {
namespace {

struct StoredRow {
    const LiloTable* table = nullptr;
    std::int64_t node = 0;
    std::int64_t parent = 0;
    std::string list;
};

/// An element as a part of a row. The document has no table.
struct StoredPart {
    StoredRow row;
    PartId part = 0;
    const Part* list = nullptr; ///< Where the child in question stands, or would, if that is in a list.
};

class LiloEditor {
public:
    LiloEditor(const LiloScheme& scheme, RowOutput& output) : m_scheme(scheme), m_output(output) {}

    [[nodiscard]] StoredPart parentAt(const Anchor& anchor) const
    {
        StoredPart found{rowOf(anchor.element.node), anchor.element.member};
        if (found.part >= found.row.table->parts.size())
            refuseChange("there is no such element");
        if (anchor.side == Anchor::Side::Into) {
            const std::vector<PartId>& content = found.row.table->parts[found.part].content;
            if (!content.empty() && found.row.table->parts[content.back()].kind == Part::Kind::List)
                found.list = &found.row.table->parts[content.back()];
            return found;
        }
        if (found.part == 0) {
            if (found.row.parent == 0)
                return {};
            const std::string list = found.row.list;
            found.row = rowOf(found.row.parent);
            const std::vector<Part>& parts = found.row.table->parts;
            const auto holder = std::ranges::find_if(
                parts, [&](const Part& part) { return part.kind == Part::Kind::List && part.label == list; });
            found.part = static_cast<PartId>(holder - parts.begin());
            found.list = &parts.at(found.part);
        }
        do
            found.part = found.row.table->parts[found.part].holder;
        while (found.row.table->parts[found.part].kind != Part::Kind::Element);
        return found;
    }

    void insert(const Anchor& anchor, const Fragment& fragment)
    {
        const StoredPart parent = elementAbove(anchor);
        if (triesInList(parent, [&] { return addToList(parent, anchor, fragment); }))
            return;
        rewrite(parent.row, [&](Fragment& top) {
            if (anchor.side == Anchor::Side::Into && top.element.address == anchor.element)
                return top.children.push_back(fragment);
            const auto [siblings, place] = find(top, anchor.element);
            if (anchor.side == Anchor::Side::Into)
                place->children.push_back(fragment);
            else
                siblings->insert(place + (anchor.side == Anchor::Side::After ? 1 : 0), fragment);
        });
    }

    void remove(Address element)
    {
        const StoredPart parent = elementAbove({element, Anchor::Side::Before});
        const auto deleteFromList = [&] {
            deleteRow(*rowOf(element.node).table, element.node);
            return true;
        };
        if (triesInList(parent, deleteFromList))
            return;
        rewrite(parent.row, [&](Fragment& top) {
            const auto [siblings, place] = find(top, element);
            siblings->erase(place);
        });
    }

private:
    using Siblings = std::vector<Fragment>;

    [[nodiscard]] StoredRow rowOf(std::int64_t node) const
    {
        const auto row = m_output.run("SELECT type, parent, list FROM espalier_node WHERE node = ? AND node > 0", node);
        if (row.empty())
            refuseChange("there is no such element");
        return {&m_scheme.layout().tables.at(m_scheme.grammar().typeNamed(std::get<std::string>(row[0]))), node,
                std::get<std::int64_t>(row[1]), std::get<std::string>(row[2])};
    }

    [[nodiscard]] StoredPart elementAbove(const Anchor& anchor) const
    {
        StoredPart parent = parentAt(anchor);
        if (!parent.row.table)
            refuseChange(m_scheme.grammar()[documentType].contentRule());
        return parent;
    }

    /// Keeps the change if it leaves the list in order.
    bool triesInList(const StoredPart& parent, const std::function<bool()>& change)
    {
        if (!parent.list)
            return false;
        m_output.run("SAVEPOINT in_list");
        const bool isKept =
            change() &&
            m_output.run("SELECT 1 FROM espalier_problem WHERE node = ? AND kind = 'content'", parent.row.node).empty();
        if (!isKept)
            m_output.run("ROLLBACK TO in_list");
        m_output.run("RELEASE in_list");
        return isKept;
    }

    bool addToList(const StoredPart& parent, const Anchor& anchor, const Fragment& fragment)
    {
        const ChildList& list = m_scheme.layout().lists[parent.list->list];
        const TypedElement& element = fragment.element;
        if (!list.children.contains({list.symbolOf(element.label, element.type), element.type}))
            return false;
        std::vector<sql::Value> position;
        if (anchor.side == Anchor::Side::Into) {
            position = m_output.run(
                "SELECT quote(ifnull(max(position), 0) + 1) FROM espalier_node WHERE parent = ? AND list = ?",
                parent.row.node, list.name);
        } else {
            const bool isAfter = anchor.side == Anchor::Side::After;
            position = m_output.run(filled(R"(SELECT quote((position + other) / 2) FROM (
                SELECT position, ifnull((
                    SELECT position FROM espalier_node
                    WHERE parent = own.parent AND list = own.list AND position %1= own.position AND node <> own.node
                    ORDER BY position %2 LIMIT 1), position %3 2) AS other
                FROM espalier_node AS own WHERE node = ?) WHERE abs(position - other) > 1e-6)",
                                           isAfter ? ">" : "<", isAfter ? "ASC" : "DESC", isAfter ? "+" : "-"),
                                    anchor.element.node);
        }
        if (position.empty())
            return false;
        LiloShredder rows(m_scheme, m_output, {parent.row.node, parent.list->list, position.front()});
        fragment.replay(rows);
        return true;
    }

    void deleteRow(const LiloTable& table, std::int64_t node)
    {
        m_output.run(filled("DELETE FROM %1 WHERE node = ?", sql::identifier(table.name)), node);
    }

    static std::pair<Siblings*, Siblings::iterator> find(Fragment& top, Address address)
    {
        for (std::vector<Siblings*> work{&top.children}; !work.empty();) {
            Siblings* siblings = work.back();
            work.pop_back();
            for (auto child = siblings->begin(); child != siblings->end(); ++child) {
                if (child->element.address == address)
                    return {siblings, child};
                work.push_back(&child->children);
            }
        }
        refuseChange("there is no such element");
    }

    /// Adds the rows below the top that are stubs, or else all of them.
    static void collectRows(const Fragment& top, bool onlyStubs, std::map<std::int64_t, TypeIndex>& rows)
    {
        for (const Fragment& child : top.children) {
            if (child.element.address.member == 0 && (child.element.isStub || !onlyStubs))
                rows.emplace(child.element.address.node, child.element.type);
            collectRows(child, onlyStubs, rows);
        }
    }

    void rewrite(const StoredRow& row, const std::function<void(Fragment&)>& edit)
    {
        Fragment top = readShallow(m_output.database(), *row.table, row.node);
        std::map<std::int64_t, TypeIndex> before;
        std::map<std::int64_t, TypeIndex> kept;
        collectRows(top, false, before);
        edit(top);
        collectRows(top, true, kept);

        m_output.run("DELETE FROM espalier_trivia WHERE node = ?", row.node);
        if (m_scheme.grammar()[row.table->type].definition->otherAttributes)
            m_output.run(filled("DELETE FROM %1 WHERE element = ?", otherAttributes), row.node);
        LiloShredder rows(m_scheme, m_output, {.list = row.table->homes.front(), .rewrites = row.node});
        top.replay(rows);
        for (const auto& [node, type] : before) {
            if (!kept.contains(node))
                deleteRow(m_scheme.layout().tables.at(type), node);
        }
    }

    const LiloScheme& m_scheme;
    RowOutput& m_output;
};

} // namespace

TypeIndex LiloScheme::parentType(RowOutput& output, const Anchor& anchor) const
{
    const StoredPart parent = LiloEditor(*this, output).parentAt(anchor);
    return parent.row.table ? parent.row.table->parts[parent.part].type : documentType;
}

void LiloScheme::insert(RowOutput& output, const Anchor& anchor, const Fragment& fragment) const
{
    LiloEditor(*this, output).insert(anchor, fragment);
}

void LiloScheme::remove(RowOutput& output, Address element) const
{
    LiloEditor(*this, output).remove(element);
}

} // namespace espalier::storage
