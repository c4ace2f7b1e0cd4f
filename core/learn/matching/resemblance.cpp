#include "learn/matching/resemblance.h"

namespace espalier::learn {
namespace {

using authoring::OutlineNode;
using authoring::Side;

constexpr std::size_t mostComparedFields = 40;

enum class ValueFamily { Text, Number, Time, Truth };

ValueFamily familyOf(const schema::SimpleType& type)
{
    if (authoring::isNumeric(type))
        return ValueFamily::Number;
    if (type.builtin == "boolean")
        return ValueFamily::Truth;
    return type.builtin.starts_with("date") || type.builtin == "time" ? ValueFamily::Time : ValueFamily::Text;
}

/// In <birthDate value="…"/>, the element's name says what the value is.
authoring::NodePath namingPathOf(const OutlineNode& node)
{
    const authoring::NodePath parent = authoring::parentOf(node.path);
    return node.name == "@value" && !authoring::parentOf(parent).empty() ? parent : node.path;
}

} // namespace

Judge::Judge(authoring::Outline sources, authoring::Outline targets, authoring::Samples samples)
    : m_sources(std::move(sources)), m_targets(std::move(targets)), m_samples(std::move(samples)),
      m_common(commonWordsOf(m_sources.type().schema()))
{
    m_common.merge(commonWordsOf(m_targets.type().schema()));
}

Resemblance Judge::ofFields(const OutlineNode& source, const OutlineNode& target)
{
    const schema::SimpleType& from = *source.valueType;
    const schema::SimpleType& to = *target.valueType;
    const ValueFamily family = familyOf(from);
    if (family != familyOf(to) && family != ValueFamily::Text && familyOf(to) != ValueFamily::Text)
        return {};
    Resemblance result{likenessOfNames(source, target)};
    const bool isListed = from.enumeration.size() > 1 && !to.enumeration.empty();
    const auto isAccepted = [&](const std::string& value) { return value.ends_with("…") || to.accepts(value); };
    if (result.degree < 0.8 && isListed && std::ranges::all_of(from.enumeration, isAccepted))
        result = {0.8, text("they have the same codes")};
    else if (result.degree < 0.8 && (result.degree > 0 || m_samples.contains(source.path)) &&
             likenessOfProse(source.documentation, target.documentation) >= 0.75)
        result = {0.8, text("their documentation agrees")};
    else if (result.degree >= 0.5)
        result.reason = result.degree == 1 ? text("the names mean the same") : text("the names are alike");
    else
        return {};

    // A value that the target rejects would leave the project without a solution.
    const auto sample = m_samples.find(source.path);
    const bool isSampled = sample != m_samples.end() && !sample->second.values.empty();
    if (!std::ranges::all_of(isSampled ? sample->second.values : from.enumeration, isAccepted))
        return {0.6 * result.degree, text("the names are alike, but the values need converting")};
    if (!isSampled && !isListed &&
        (!to.enumeration.empty() || (familyOf(to) != ValueFamily::Text && from.primitive != to.primitive)))
        return {0.7 * result.degree, text("the names are alike, but the types differ")};
    return result;
}

Resemblance Judge::ofStructures(const OutlineNode& source, const OutlineNode& target)
{
    const double names = likenessOfNames(source, target);
    const std::set<NameNumber>& from = fieldsOf(Side::Source, source);
    const std::set<NameNumber>& to = fieldsOf(Side::Target, target);
    const bool isSourceSmaller = from.size() < to.size();
    double shared = 0;
    for (const NameNumber field : isSourceSmaller ? from : to) {
        double best = 0;
        for (const NameNumber other : isSourceSmaller ? to : from)
            best = std::max(best, likenessOf(field, other));
        shared += best >= 0.8 ? best : 0;
    }
    const double share = shared / static_cast<double>(std::max<std::size_t>(1, std::min(from.size(), to.size())));
    // One field in common, such as an id, is no sign.
    const double fields =
        std::max(share, shared > 3 ? 0.9 : 0) * (shared > 1.5 || std::max(from.size(), to.size()) <= 3 ? 0.9 : 0.4);
    if ((names >= 0.65 && shared > 0) || names == 1)
        return {std::max(names * (0.85 + 0.15 * share), std::min(0.9, names + 0.3 * share)),
                names == 1 ? text("the names mean the same") : text("the names are alike")};
    return {std::min(0.9, std::max(fields + 0.2 * names, shared > 0 ? 0.6 * names + 0.5 * fields : 0)),
            text("they hold fields of the same names")};
}

bool Judge::isUnused(const OutlineNode& source) const
{
    return !m_samples.empty() && !m_samples.contains(source.path);
}

Judge::NameNumber Judge::numberOf(const std::string& name)
{
    const auto [entry, isNew] = m_numbers.try_emplace(name, m_words.size());
    if (isNew)
        m_words.push_back(authoring::wordsOfName(name));
    return entry->second;
}

double Judge::likenessOf(NameNumber first, NameNumber second)
{
    const auto [entry, isNew] = m_likenesses.try_emplace((std::uint64_t{first} << 32U) | second);
    if (isNew)
        entry->second = likeness(m_words[first], m_words[second], m_common);
    return entry->second;
}

double Judge::likenessOfNames(const OutlineNode& source, const OutlineNode& target)
{
    const authoring::NodePath from = namingPathOf(source);
    const authoring::NodePath to = namingPathOf(target);
    const double own = likenessOf(numberOf(authoring::lastStepOf(from)), numberOf(authoring::lastStepOf(to)));
    return own == 0 || own == 1 ? own : ofNames(from, to);
}

const std::set<Judge::NameNumber>& Judge::fieldsOf(Side side, const OutlineNode& node)
{
    const auto [entry, isNew] = m_fields.try_emplace({side, node.path});
    const authoring::Outline& outline = side == Side::Source ? m_sources : m_targets;
    std::vector<OutlineNode> nodes = isNew ? outline.children(node) : std::vector<OutlineNode>();
    const std::size_t childCount = nodes.size();
    for (std::size_t i = 0; i < nodes.size() && entry->second.size() < mostComparedFields; ++i) {
        // A large schema's fields are mostly not in use, and would hide the few that are.
        if (side == Side::Source && childCount > 12 && isUnused(nodes[i]))
            continue;
        if (nodes[i].holdsValue())
            entry->second.insert(numberOf(authoring::lastStepOf(namingPathOf(nodes[i]))));
        else if (i < childCount && nodes.size() < 4 * mostComparedFields)
            std::ranges::move(outline.children(nodes[i]), std::back_inserter(nodes));
    }
    return entry->second;
}

} // namespace espalier::learn
