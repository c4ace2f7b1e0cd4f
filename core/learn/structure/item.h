#pragma once

#include "learn/structure/loops.h"

namespace espalier::learn {

/// One step of a learned rule's target, with what governs it.
///
///     for LOOP return if (CONDITION) then step?[CHILDREN] = VALUE
struct Item {
    const Place* target = nullptr;
    std::optional<LoopHead> loop;
    std::optional<Column> condition;
    std::optional<Column> value;
    std::optional<Column> call; ///< Of a template, in place of the children.
    std::vector<Item> children;
    bool isOptional = false; ///< Whether it has a `?`.
    bool isMade = true;      ///< If not, it only holds what is unexplained.

    Nodes unexplained;
    std::size_t surplus = 0; ///< How often the rule would make it where the examples do not have it.
    std::vector<Text> doubts;

    /// The rows that it was learned in, with its node in each, and whether it gets a value of the source there.
    std::shared_ptr<const Scope> scope;
    Nodes nodes;
    std::vector<bool> isFed;
};
using Items = std::vector<Item>;

/// The item and all under it, parents first.
std::vector<const Item*> itemsUnder(const Item& top);
/// The values that it fails to give, and the nodes that it gives too many.
std::size_t missesOf(const Item& top);
/// Its misses and its size together: the less, the better it explains the examples.
double costOf(const Item& top);
/// All that the item's content reads. A loop counts as reading the parent of its list.
std::vector<Read> readsIn(const Item& top);

} // namespace espalier::learn
