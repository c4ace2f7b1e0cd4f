#pragma once

#include "base/conveyor.h"
#include "exchange/chase/precedence.h"
#include "exchange/output/fixed_positions.h"
#include "exchange/output/null_texts.h"
#include "exchange/output/prefixes.h"
#include "exchange/output/row_reader.h"
#include "exchange/output/solution_block.h"

#include <deque>

namespace espalier::exchange {

/// Walks the target's tables in document order, and fills blocks with what it finds.
class SolutionWalker {
public:
    SolutionWalker(const Plan& plan, const Prefixes& prefixes, NullTexts& nulls, sql::Database& database,
                   Conveyor<SolutionBlock>& blocks);

    Published walk();

private:
    /// Where the current node of a place is read.
    struct Seat {
        RowReader* reader = nullptr;
        std::size_t presenceColumn = 0;
        std::size_t valueColumn = 0;
        const Content* content = nullptr; ///< Of an element.
        std::vector<PlaceId> attributes;
        std::optional<PlaceId> nil;
        const std::string* fixed = nullptr; ///< The value that the position of the current node calls for.
        bool hasFixedOrder = false;         ///< Whether its children stand as their places do.
        bool mayIndent = true;

        [[nodiscard]] bool isPresent() const { return !reader->current().isNull(presenceColumn); }
    };

    /// The children of an element whose content leaves a choice, and the type that takes them.
    struct Arrangement {
        std::size_t variant = 0;
        Content::Order order;
        FixedPositions::Values fixed;
    };

    Seat seatFor(PlaceId id, RowReader& reader);
    void element(PlaceId id);
    void startElement(PlaceId id, schema::TypeId type);
    void childrenByPlace(PlaceId id, const std::vector<std::size_t>& order);
    void childrenByRank(PlaceId id, const Arrangement& arrangement);
    Arrangement arrange(PlaceId id);
    void noteConstant(PlaceId id, Id node, FixedPositions::Constants& constants) const;
    [[nodiscard]] Content::Order inOrderOfRules(PlaceId id, const Content::Order& order) const;
    [[nodiscard]] bool isMarkedNil(PlaceId id) const;
    /// Whether its pieces of text stand among its elements, and are not its value.
    [[nodiscard]] bool mixes(PlaceId id) const { return m_tree[id].texts && !m_tree[id].needsValue; }

    SolutionBlock::Item& add(SolutionBlock::Item::Kind kind, PlaceId id);
    /// Adds the current value of a place to the item's text.
    void addValue(PlaceId id, SolutionBlock::Item& item);

    const Target& m_target;
    const OrderKeys& m_orderKeys;
    const TargetTree& m_tree;
    const Prefixes& m_prefixes;
    Conveyor<SolutionBlock>& m_blocks;
    SolutionBlock* m_block;
    NullTexts& m_nulls;
    FixedPositions m_fixedPositions;
    Precedence m_precedence;
    std::deque<RowReader> m_readers;
    std::vector<Seat> m_seats; ///< By place.
    std::size_t m_elements = 0;
};

} // namespace espalier::exchange
