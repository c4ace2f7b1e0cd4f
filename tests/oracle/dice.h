#pragma once

#include <random>
#include <vector>

/// A second implementation of what a run and a query mean, by walking trees in memory, and random inputs for it.
/// It shares no code with the product: not even its parsers.
namespace espalier::oracle {

/// Random choices that are the same with every standard library, which those of <random>'s distributions are not.
class Dice {
public:
    explicit Dice(unsigned seed) : m_engine(seed) {}

    std::size_t below(std::size_t limit) { return m_engine() % limit; }
    int between(int least, int most)
    {
        return least + static_cast<int>(below(static_cast<std::size_t>(most - least) + 1));
    }
    bool percent(std::size_t chance) { return below(100) < chance; }

    template <typename T>
    T pick(const std::vector<T>& options)
    {
        return options[below(options.size())];
    }

    template <typename T>
    void shuffle(std::vector<T>& items)
    {
        for (std::size_t size = items.size(); size > 1; --size)
            std::swap(items[size - 1], items[below(size)]);
    }

private:
    std::mt19937 m_engine;
};

} // namespace espalier::oracle
