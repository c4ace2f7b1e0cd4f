#include "storage/lilo/derivation/transformations.h"

/// Outline_Union(t, u_1 | … | u_k): each branch becomes a type of its own, which is transformed further. The types
/// share one table, where a column says which of them a row has. An optional group is a union with one branch.
namespace espalier::storage {
namespace {

bool isGroupMadeOnce(const Grammar& /*grammar*/, const Factor& factor)
{
    using Kind = schema::Particle::Kind;
    const schema::Particle& particle = *factor.particle;
    return (particle.kind == Kind::Choice || particle.kind == Kind::Sequence) && particle.occurs.max == 1 &&
           !particle.children.empty();
}

void attemptOutlineUnion(Derivation& derivation, Step& step)
{
    constexpr std::size_t mostBranches = 8;
    constexpr std::size_t mostPartsBefore = 600;
    const Factor& factor = step.site.factor();
    const std::vector<schema::Particle> branches = alternativesOf(factor);
    if (branches.size() > mostBranches || derivation.table().parts.size() > mostPartsBefore)
        return step.decline(text("%1 branches are too many for this table", branches.size()));
    if (!derivation.keepsUnambiguous(step))
        return;

    const PartId choice = derivation.addChoice(factor, true);
    for (const schema::Particle& branch : branches) {
        Rule content = factorsOf(factor.origin, branch, 0);
        const std::vector<Position> positions = positionsOf(derivation.grammar(), content);
        std::vector<std::string> first;
        for (const std::size_t position : positions.front().followers)
            first.push_back(positions[position].symbol);
        step.products.push_back(derivation.addBranch(choice, std::move(content), std::move(first)));
    }
    step.accept(step.site.withFactorAs({}),
                text("a column says which branch of %1 a row takes, and each branch is laid out by itself",
                     describe(derivation.grammar(), factor)));
}

} // namespace

const Transformation outlineUnion{"Outline_Union", isGroupMadeOnce, attemptOutlineUnion};

} // namespace espalier::storage
