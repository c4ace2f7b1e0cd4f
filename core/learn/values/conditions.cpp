#include "learn/values/conditions.h"

#include "base/decimal.h"
#include "base/text_tools.h"
#include "language/tokens.h"
#include "learn/model/totals.h"

#include <cmath>

namespace espalier::learn {
namespace {

constexpr std::size_t mostPartsToPair = 120;
constexpr std::size_t mostTestedCodes = 12;
constexpr double bitsForThreshold = 4;
constexpr double bitsForPair = 6;

/// The number with the fewest digits that is above `low` and at most `high`.
std::string roundestBetween(const std::string& low, const std::string& high)
{
    if (decimal::compare(low, "0") < 0 && decimal::compare(high, "0") >= 0)
        return "0";
    for (long exponent = 12; exponent >= -6; --exponent) {
        const std::string rounded = *decimal::shifted(*decimal::floor(*decimal::shifted(high, -exponent)), exponent);
        if (decimal::compare(rounded, low) > 0)
            return rounded;
    }
    return high;
}

class ConditionFinder {
public:
    ConditionFinder(const Scope& scope, const RowNumbers& yes, const RowNumbers& no, const Place* near)
        : m_scope(scope), m_yes(yes), m_no(no), m_near(near), m_bits(bitsOfSplit(yes.size(), no.size()))
    {
    }

    std::optional<Column> find()
    {
        for (const Selection& selection : m_scope.selections()) {
            if (selection.kind != Selection::Kind::Coded || m_bits >= bitsForPair)
                addTestsOf(selection);
        }
        std::ranges::stable_sort(m_tests, {}, &Column::cost);
        std::optional<Column> best;
        if (const auto single = std::ranges::find_if(m_tests, [this](const Column& test) { return separates(test); });
            single != m_tests.end())
            best = *single;
        if (!best && m_bits >= bitsForPair)
            best = bestPair();
        // The costlier a condition, the more of its kind were tried.
        return best && best->cost <= 2 + 1.5 * m_bits ? best : std::nullopt;
    }

private:
    [[nodiscard]] bool takesAllYes(const Column& test) const
    {
        return std::ranges::all_of(m_yes, [&](std::size_t row) { return test.holdsIn(row); });
    }
    [[nodiscard]] bool takesNoNo(const Column& test) const
    {
        return std::ranges::none_of(m_no, [&](std::size_t row) { return test.holdsIn(row); });
    }
    [[nodiscard]] bool separates(const Column& test) const { return takesAllYes(test) && takesNoNo(test); }

    /// Keeps a test that could be the condition, or one half of it.
    void add(const Selection& subject, std::string text, double cost, const std::function<bool(std::size_t)>& holds)
    {
        const Place& place = *subject.path.place;
        const std::size_t distance = m_near ? m_near->depth - commonAncestor(m_near, &place)->depth : 0;
        Column test{std::move(text),
                    Values(m_scope.size()),
                    subject.cost + cost + 0.3 * static_cast<double>(distance),
                    {subject.path},
                    Column::Form::Operation};
        std::size_t count = 0;
        for (std::size_t row = 0; row < m_scope.size(); ++row)
            test.values[row] = holds(row) ? "true" : "false";
        for (const RowNumbers* rows : {&m_yes, &m_no})
            count += std::ranges::count_if(*rows, [&](std::size_t row) { return test.holdsIn(row); });
        if (count > 0 && count < m_yes.size() + m_no.size() && (takesAllYes(test) || takesNoNo(test)))
            m_tests.push_back(std::move(test));
    }

    void addTestsOf(const Selection& selection)
    {
        const std::string& path = selection.path.text;
        const auto count = [&](std::size_t row) { return selection.nodes[row]->size(); };
        add(selection, "exists(" + path + ')', 0.2, [&](std::size_t row) { return count(row) > 0; });
        add(selection, "not(exists(" + path + "))", 0.4, [&](std::size_t row) { return count(row) == 0; });
        if (selection.path.place->declaration.repeats())
            add(selection, "count(" + path + ") > 1", 1.5, [&](std::size_t row) { return count(row) > 1; });
        if (!selection.path.place->hasValues() || selection.mostNodes() != 1)
            return;
        const Column field = valueOf(selection);
        addCodeTests(selection, field);
        if (m_bits >= bitsForThreshold) {
            addThreshold(selection, field, m_yes, true);
            addThreshold(selection, field, m_yes, false);
            addPrefixTest(selection, field);
        }
    }

    void addCodeTests(const Selection& selection, const Column& field)
    {
        const Place& place = *selection.path.place;
        std::set<std::string> codes;
        for (const auto& [value, count] : place.tally) {
            if (place.isCode(value))
                codes.insert(place.type == functions::Type::Boolean ? "true" : value);
        }
        if (codes.size() > mostTestedCodes)
            std::erase_if(codes, [](const std::string& code) { return !code.empty(); });
        // A field with few values is likelier to be a code than one that happens to repeat a value.
        const double costOfCode = place.isEnumerated() ? 0 : 0.3 + 0.25 * static_cast<double>(place.tally.size());
        for (const std::string& code : codes) {
            const double cost = code.empty() ? 0.2 : costOfCode;
            const auto order = [&](std::size_t row) {
                return field.values[row] ? functions::compare(place.type, *field.values[row], code) : std::nullopt;
            };
            const std::string literal = language::stringLiteral(code);
            add(selection, field.text + " = " + literal, cost, [&](std::size_t row) { return order(row) == 0; });
            add(selection, field.text + " != " + literal, cost + 0.3,
                [&](std::size_t row) { return order(row).value_or(0) != 0; });
        }
    }

    /// A bound just beyond all the `inside` rows.
    void addThreshold(const Selection& selection, const Column& field, const RowNumbers& inside, bool isLower)
    {
        const auto isNumeral = [](const OptionalText& value) { return !value || decimal::canonical(*value); };
        if (!field.isPresentIn(inside) || !std::ranges::all_of(field.values, isNumeral))
            return;
        const auto isBeyond = [&](const std::string& value, const std::string& other) {
            return isLower ? decimal::compare(value, other) < 0 : decimal::compare(value, other) > 0;
        };
        std::string edge = *field.values[inside.front()];
        for (const std::size_t row : inside)
            edge = isBeyond(*field.values[row], edge) ? *field.values[row] : edge;
        OptionalText nearest;
        for (const std::size_t row : m_no) {
            const OptionalText& value = field.values[row];
            if (value && isBeyond(*value, edge) && (!nearest || isBeyond(*nearest, *value)))
                nearest = value;
        }
        if (!nearest)
            return;
        const std::string bound = isLower ? roundestBetween(*nearest, edge) : roundestBetween(edge, *nearest);
        add(selection, field.text + (isLower ? " >= " : " < ") + bound, 2.5, [&](std::size_t row) {
            return field.values[row] && (decimal::compare(*field.values[row], bound) >= 0) == isLower;
        });
    }

    void addPrefixTest(const Selection& selection, const Column& field)
    {
        constexpr std::size_t longestPrefix = 4;
        if (!field.isPresentIn(m_yes) || Goal{field.values, m_yes}.distinctCount() < 3)
            return;
        std::string prefix = field.values[m_yes.front()]->substr(0, longestPrefix);
        for (const std::size_t row : m_yes)
            prefix.erase(std::ranges::mismatch(prefix, *field.values[row]).in1, prefix.end());
        if (prefix.empty() || firstInvalidUtf8(prefix))
            return;
        add(selection, "starts-with(" + field.text + ", " + language::stringLiteral(prefix) + ')', 2.8,
            [&](std::size_t row) { return field.values[row] && field.values[row]->starts_with(prefix); });
    }

    [[nodiscard]] std::optional<Column> bestPair() const
    {
        std::optional<Column> best;
        const std::size_t count = std::min(m_tests.size(), mostPartsToPair);
        for (std::size_t i = 0; i < count; ++i) {
            const bool isConjunction = takesAllYes(m_tests[i]);
            for (std::size_t j = i + 1; j < count; ++j) {
                if (best && m_tests[i].cost + m_tests[j].cost + 1 >= best->cost)
                    break;
                if (Column pair = paired(m_tests[i], m_tests[j], isConjunction); separates(pair))
                    best = std::move(pair);
            }
        }
        return best;
    }

    static Column paired(Column left, const Column& right, bool isConjunction)
    {
        left.text += (isConjunction ? " and " : " or ") + right.text;
        left.cost += right.cost + 1;
        std::ranges::copy(right.reads, std::back_inserter(left.reads));
        for (std::size_t row = 0; row < left.values.size(); ++row) {
            if (left.holdsIn(row) == isConjunction)
                left.values[row] = right.values[row];
        }
        return left;
    }

    const Scope& m_scope;
    const RowNumbers& m_yes;
    const RowNumbers& m_no;
    const Place* m_near;
    double m_bits;
    Columns m_tests;
};

} // namespace

std::optional<Column> findCondition(const Scope& scope, const RowNumbers& yes, const RowNumbers& no, const Place* near)
{
    return yes.empty() || no.empty() ? std::nullopt : ConditionFinder(scope, yes, no, near).find();
}

double bitsOfSplit(std::size_t yes, std::size_t no)
{
    double bits = 0;
    for (std::size_t i = 1; i <= yes; ++i)
        bits += std::log2(static_cast<double>(no + i) / static_cast<double>(i));
    return bits;
}

} // namespace espalier::learn
