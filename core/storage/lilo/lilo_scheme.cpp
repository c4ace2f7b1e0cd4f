#include "storage/lilo/lilo_scheme.h"

#include "storage/lilo/lilo_shredder.h"

#include <algorithm>

namespace espalier::storage {
namespace {

struct Whereabouts {
    const LiloTable* table = nullptr;
    PartId part = 0;
    std::size_t joins = 0;
};

/// Adds the places that a child with this label can have under a part.
void findChild(const LiloLayout& layout, const Whereabouts& parent, const std::string& label,
               std::vector<Whereabouts>& found)
{
    for (const PartId id : parent.table->parts[parent.part].content) {
        const Part& part = parent.table->parts[id];
        if (part.kind == Part::Kind::List) {
            for (const auto& [symbol, type] : layout.lists[part.list].children) {
                if (symbol == label || symbol == "*")
                    found.push_back({&layout.tables.at(type), 0, parent.joins + 1});
            }
        } else if (part.kind != Part::Kind::Element) {
            findChild(layout, {parent.table, id, parent.joins}, label, found);
        } else if (part.label == label) {
            found.push_back({parent.table, id, parent.joins});
        }
    }
}

} // namespace

std::optional<Residence> LiloScheme::locate(const SchemaPath& path) const
{
    constexpr std::size_t mostFollowed = 500;
    std::vector<Whereabouts> places;
    for (const auto& root : m_layout.lists[LiloLayout::documentList].children)
        places.push_back({&m_layout.tables.at(root.second)});
    for (std::size_t depth = 1; depth < path.elements.size(); ++depth) {
        std::vector<Whereabouts> below;
        for (const Whereabouts& place : places)
            findChild(m_layout, place, grammar().labelOfElement(path.elements[depth].uri, path.elements[depth].local),
                      below);
        std::stable_partition(below.begin(), below.end(),
                              [](const Whereabouts& each) { return each.table->type != untypedType; });
        below.resize(std::min(below.size(), mostFollowed));
        places = std::move(below);
    }
    for (const auto& [table, id, joins] : places) {
        const Part& element = table->parts[id];
        if (!path.attribute)
            return Residence{table->name, element.column ? table->values[*element.column].name : "", joins};
        for (const PartId attribute : element.attributes) {
            if (table->parts[attribute].label == labelOf(path.attribute->uri, path.attribute->local))
                return Residence{table->name, table->values[*table->parts[attribute].column].name, joins};
        }
        if (grammar()[element.type].definition->otherAttributes)
            return Residence{std::string(otherAttributes), "value", joins + 1};
    }
    return std::nullopt;
}

void LiloScheme::writeCatalogue(RowOutput& output) const
{
    for (const ChildList& list : m_layout.lists)
        writeList(grammar(), list, list.isFree ? "" : "espalier_transition", output);
    // The database numbers each table's new rows from a range of its own, so that no two nodes get one number.
    for (std::int64_t range = 0; const auto& entry : m_layout.tables) {
        const LiloTable& table = entry.second;
        output.run("INSERT INTO sqlite_sequence VALUES (?, ?)", table.name, ++range * RowOutput::mostNodes);
        for (std::size_t number = 0; const Part& part : table.parts) {
            output.addValues("espalier_part", table.name, number++, part.holder,
                             partKinds.at(static_cast<std::size_t>(part.kind)), part.label, grammar()[part.type].name,
                             part.column ? std::optional(table.values[*part.column].name) : std::nullopt);
        }
    }
}

std::unique_ptr<TreeHandler> LiloScheme::shredder(RowOutput& output) const
{
    return std::make_unique<LiloShredder>(*this, output, LiloShredder::Start{});
}

} // namespace espalier::storage
