#pragma once

#include "synthesis/kinds/grammar.h"

namespace espalier::synthesis {

/// A place in a kind where the pieces of many firings can be combined.
struct Port {
    enum class Form {
        Forest,  ///< Side by side.
        Tree,    ///< Two at a time, under a joint with two holes.
        Context, ///< One inside the other, with a joint between them.
    };

    Form form = Form::Forest;
    Events joint;
    Events blank;          ///< What stands there without pieces. Of a forest: one round of padding.
    schema::Occurs rounds; ///< That a forest must and may have.

    [[nodiscard]] bool isCounted() const { return form == Form::Forest && rounds.max != schema::unbounded; }
};

/// Two runs of constants that can change places, as they belong to copies of one subtree.
struct Twins {
    std::size_t first = 0;
    std::size_t length = 0; ///< The second run follows the first.
};

/// A set of valid documents that have a fixed part in common.
struct Kind {
    SortId document = 0;
    std::size_t margin = 0;
    std::size_t nodes = 0;
    std::map<TermId, Port> ports;
    std::vector<std::pair<SortId, std::size_t>> constants; ///< The fixed node and its cell.
    std::vector<Twins> twins;
};

/// Whether kinds that differ only in the order of a subtree's copies count as one. To find a solution one of them is
/// enough, but a given document can be of any.
enum class Orders { One, All };

/// Yields kinds, the smallest first, so that if any valid document meets the goals, one of some kind does.
///
/// Only what the goals can reach is fixed. Where more nodes can only help, one kind stands for all that have fewer.
/// The margin says how many nodes are fixed on either side of a port that a pattern could reach into by `/` or `+`.
class Cover {
public:
    /// The arguments must outlive this.
    Cover(Grammar& grammar, const Values& values, const std::vector<const Goal*>& goals, std::size_t margin,
          Budget& budget, Orders orders = Orders::One);
    Cover(const Cover&) = delete;
    Cover& operator=(const Cover&) = delete;
    ~Cover();

    std::optional<Kind> next();
    /// Whether a wider margin would change any of the kinds so far.
    [[nodiscard]] bool canBeRefined() const;

private:
    class Builder;

    std::unique_ptr<Builder> m_builder;
    /// The decisions that lead to each kind to come, by how many nodes they add to the smallest.
    std::multimap<schema::Count, std::vector<std::size_t>> m_waiting;
};

} // namespace espalier::synthesis
