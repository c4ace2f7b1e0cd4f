#include "learn/structure/item.h"

namespace espalier::learn {
namespace {

constexpr double costOfMiss = 5;

/// As many as all rounds of its loops would show.
double estimatedMissesOf(const Item& top)
{
    auto misses = static_cast<double>(top.unexplained.size() + top.surplus);
    for (const Item& child : top.children)
        misses += estimatedMissesOf(child);
    return misses / (top.loop ? top.loop->sampledShare : 1);
}

} // namespace

std::vector<const Item*> itemsUnder(const Item& top)
{
    std::vector<const Item*> items{&top};
    for (const Item& child : top.children)
        std::ranges::copy(itemsUnder(child), std::back_inserter(items));
    return items;
}

std::size_t missesOf(const Item& top)
{
    std::size_t misses = 0;
    for (const Item* item : itemsUnder(top))
        misses += item->unexplained.size() + item->surplus;
    return misses;
}

double costOf(const Item& top)
{
    double cost = costOfMiss * estimatedMissesOf(top);
    for (const Item* item : itemsUnder(top)) {
        cost += (item->loop ? item->loop->cost : 0) + (item->condition ? item->condition->cost : 0) +
                (item->value ? item->value->cost : 0) + (item->call ? item->call->cost : 0);
    }
    return cost;
}

std::vector<Read> readsIn(const Item& top)
{
    std::vector<Read> reads;
    for (const Item* item : itemsUnder(top)) {
        if (item->value)
            std::ranges::copy(item->value->reads, std::back_inserter(reads));
        if (item->call)
            std::ranges::copy(item->call->reads, std::back_inserter(reads));
        if (item != &top && item->condition)
            std::ranges::copy(item->condition->reads, std::back_inserter(reads));
        if (item != &top && item->loop) {
            reads.push_back(item->loop->list);
            reads.back().place = item->loop->entry->parent;
        }
    }
    return reads;
}

} // namespace espalier::learn
