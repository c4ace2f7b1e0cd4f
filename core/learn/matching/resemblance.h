#pragma once

#include "authoring/samples.h"
#include "learn/model/likeness.h"

namespace espalier::learn {

struct Resemblance {
    double degree = 0; ///< From 0 to 1.
    Text reason;
};

/// Judges one source node against one target node, without regard to the others.
class Judge {
public:
    /// `samples` are those of the source, and may be empty.
    Judge(authoring::Outline sources, authoring::Outline targets, authoring::Samples samples);

    /// By names, documentation, types and the sample's values.
    Resemblance ofFields(const authoring::OutlineNode& source, const authoring::OutlineNode& target);
    /// By names, and by the fields that they hold.
    Resemblance ofStructures(const authoring::OutlineNode& source, const authoring::OutlineNode& target);
    /// Whether there is a sample, and it does not have the node.
    [[nodiscard]] bool isUnused(const authoring::OutlineNode& source) const;

    [[nodiscard]] bool hasSample() const { return !m_samples.empty(); }
    [[nodiscard]] double ofNames(const authoring::NodePath& source, const authoring::NodePath& target) const
    {
        return likenessOfPaths(source, target, m_common);
    }

private:
    using NameNumber = std::size_t;

    NameNumber numberOf(const std::string& name);
    double likenessOf(NameNumber first, NameNumber second);
    double likenessOfNames(const authoring::OutlineNode& source, const authoring::OutlineNode& target);
    /// Those of its children, and of theirs.
    const std::set<NameNumber>& fieldsOf(authoring::Side side, const authoring::OutlineNode& node);

    authoring::Outline m_sources;
    authoring::Outline m_targets;
    authoring::Samples m_samples;
    CommonWords m_common;
    // A large schema has far fewer names than nodes, so each pair of names is compared once.
    std::unordered_map<std::string, NameNumber> m_numbers;
    std::vector<NameWords> m_words;
    std::unordered_map<std::uint64_t, double> m_likenesses;
    std::map<std::pair<authoring::Side, std::string>, std::set<NameNumber>> m_fields;
};

} // namespace espalier::learn
