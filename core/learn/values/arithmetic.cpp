#include "learn/values/arithmetic.h"

#include "base/decimal.h"
#include "base/text_tools.h"

#include <charconv>
#include <cmath>

namespace espalier::learn {
namespace {

constexpr std::size_t mostOperands = 80;
constexpr std::size_t mostOperandsOfThree = 16;
constexpr std::size_t mostFormulas = 12;
constexpr std::array<std::string_view, 4> arithmeticSigns{"*", "+", "-", "div"};

/// The search is in floating point, and what it finds is then worked out exactly.
using Approximations = std::vector<double>;

double approximate(double left, std::string_view sign, double right)
{
    return sign == "*" ? left * right : sign == "+" ? left + right : sign == "-" ? left - right : left / right;
}

std::optional<Approximations> approximationsOf(const Values& values, const RowNumbers& rows)
{
    Approximations numbers;
    numbers.reserve(rows.size());
    for (const std::size_t row : rows) {
        const decimal::Numeral numeral = values[row] ? decimal::canonical(*values[row]) : std::nullopt;
        if (!numeral)
            return std::nullopt;
        std::from_chars(numeral->data(), numeral->data() + numeral->size(), numbers.emplace_back());
    }
    return numbers;
}

struct Operand {
    Column column;
    Approximations numbers;
};

/// The column as numbers, if it is that in all the rows.
std::optional<Operand> operandOf(const Column& column, const RowNumbers& rows, std::string_view decimalMark)
{
    if (!column.isPresentIn(rows))
        return std::nullopt;
    if (auto numbers = decimalMark == "." ? approximationsOf(column.values, rows) : std::nullopt)
        return Operand{column, std::move(*numbers)};
    if (!evaluate("parse-number", {*column.values[rows.front()], decimalMark}))
        return std::nullopt;
    Column parsed = call("parse-number", {column, textConstant(std::string(decimalMark), column.values.size())}, 0.5);
    auto numbers = approximationsOf(parsed.values, rows);
    return numbers ? std::optional(Operand{std::move(parsed), std::move(*numbers)}) : std::nullopt;
}

class FormulaFinder {
public:
    FormulaFinder(const Scope& scope, const Goal& goal, Approximations wanted, char decimalMark)
        : m_scope(scope), m_goal(goal), m_wanted(std::move(wanted)), m_mark(decimalMark)
    {
        std::set<std::string_view> seen;
        for (const std::size_t row : goal.rows) {
            const std::string& value = *goal.values[row];
            const std::size_t mark = value.rfind(m_mark);
            m_places = std::max(m_places, mark == std::string::npos ? 0 : value.size() - mark - 1);
            if (seen.insert(value).second)
                m_digits += std::ranges::count_if(value, [](char c) { return c > '0' && c <= '9'; });
        }
        m_tolerance = 0.5001 * std::pow(10.0, -static_cast<double>(m_places));
        for (const Column& column : scope.columns()) {
            std::optional<Operand> operand = operandOf(column, goal.rows, ".");
            if (!operand)
                operand = operandOf(column, goal.rows, ",");
            if (operand)
                m_operands.push_back(std::move(*operand));
        }
    }

    /// Each further operand needs more digits to confirm it, as there are more formulas that could fit by chance.
    Columns find() &&
    {
        for (const Operand& operand : m_operands)
            tryAlone(operand);
        m_operands.resize(std::min(m_operands.size(), mostOperands));
        if (m_found.empty() && m_digits >= 3)
            forEachPair([this](const Operand& x, std::string_view sign, const Operand& y) { tryPair(x, sign, y); });
        m_operands.resize(std::min(m_operands.size(), mostOperandsOfThree));
        if (m_found.empty() && m_digits >= 7)
            forEachPair([this](const Operand& x, std::string_view sign, const Operand& y) { tryThird(x, sign, y); });
        return std::move(m_found);
    }

private:
    void forEachPair(const std::function<void(const Operand&, std::string_view, const Operand&)>& visit) const
    {
        for (const Operand& x : m_operands) {
            for (const Operand& y : m_operands) {
                for (const std::string_view sign : arithmeticSigns) {
                    if (&x < &y || (&x > &y && (sign == "-" || sign == "div")))
                        visit(x, sign, y);
                }
            }
        }
    }

    template <typename Formula>
    [[nodiscard]] bool isNear(const Formula& formula) const
    {
        for (std::size_t i = 0; i < m_wanted.size(); ++i) {
            if (!(std::abs(formula(i) - m_wanted[i]) <= m_tolerance))
                return false;
        }
        return m_found.size() < mostFormulas;
    }

    [[nodiscard]] Column number(const std::string& numeral) const { return numberConstant(numeral, m_scope.size()); }
    [[nodiscard]] Column literal(const std::string& value) const { return textConstant(value, m_scope.size()); }

    void tryAlone(const Operand& x)
    {
        const Approximations& numbers = x.numbers;
        if (isNear([&](std::size_t i) { return numbers[i]; })) {
            offer(x.column);
            return;
        }
        if (m_digits < 2)
            return;
        if (isNear([&](std::size_t i) { return -numbers[i]; }))
            offer(operate(number("0"), "-", x.column, 1.5));
        else if (isNear([&](std::size_t i) { return std::abs(numbers[i]); }))
            offer(call("abs", {x.column}, 1.5));
        else
            tryConstants(x);
    }

    void tryConstants(const Operand& x)
    {
        const auto largest = static_cast<std::size_t>(
            std::ranges::max_element(x.numbers, {}, [](double each) { return std::abs(each); }) - x.numbers.begin());
        const auto attempt = [&](std::string_view sign, double constant, double cost) {
            if (!std::isnormal(constant) ||
                !isNear([&](std::size_t i) { return approximate(x.numbers[i], sign, constant); }))
                return false;
            std::array<char, 400> digits{};
            char* end = std::to_chars(digits.begin(), digits.end(), constant, std::chars_format::fixed).ptr;
            return offer(operate(x.column, sign, number({digits.data(), end}), cost));
        };
        for (const double power : {10.0, 100.0, 1000.0}) {
            if (attempt("*", power, 1.5) || attempt("div", power, 1.5))
                return;
        }
        // One row gives the constant, so the others have to confirm it.
        if (m_goal.distinctCount() < 3)
            return;
        const double from = x.numbers[largest];
        const double to = m_wanted[largest];
        for (const double scale : {1.0, 1e1, 1e2, 1e3, 1e4, 1e5}) {
            const auto rounded = [&](double value) { return std::round(value * scale) / scale; };
            if (attempt("*", rounded(to / from), 2.5) || attempt("div", rounded(from / to), 2.6) ||
                attempt(to > from ? "+" : "-", rounded(std::abs(to - from)), 2.5))
                return;
        }
    }

    void tryPair(const Operand& x, std::string_view sign, const Operand& y)
    {
        const auto pair = [&](std::size_t i) { return approximate(x.numbers[i], sign, y.numbers[i]); };
        if (isNear(pair))
            offer(operate(x.column, sign, y.column, 1));
        if (sign != "*" || m_digits < 4)
            return;
        const auto percentage = [&] { return operate(operate(x.column, "*", y.column, 1), "div", number("100"), 1); };
        if (isNear([&](std::size_t i) { return pair(i) / 100; }))
            offer(percentage());
        for (const Operand* base : {&x, &y}) {
            for (const std::string_view change : {"+", "-"}) {
                if (isNear([&](std::size_t i) { return approximate(base->numbers[i], change, pair(i) / 100); }))
                    offer(operate(base->column, change, percentage(), 0));
            }
        }
    }

    void tryThird(const Operand& x, std::string_view sign, const Operand& y)
    {
        for (const Operand& z : m_operands) {
            for (const std::string_view outer : arithmeticSigns) {
                if (isNear([&](std::size_t i) {
                        return approximate(approximate(x.numbers[i], sign, y.numbers[i]), outer, z.numbers[i]);
                    }))
                    offer(operate(operate(x.column, sign, y.column, 1), outer, z.column, 1));
            }
        }
    }

    /// Keeps the formula if some way of writing its numbers gives the goal's texts.
    bool offer(const Column& formula)
    {
        const std::string fraction = m_places == 0 ? "" : '.' + std::string(m_places, '0');
        const std::string padded(std::max<std::size_t>(1, std::min(m_goal.first().find(m_mark), m_goal.first().size())),
                                 '0');
        const Column rounded = m_places == 0 ? call("round", {formula}, 0.7)
                                             : call("round", {formula, number(std::to_string(m_places))}, 0.7);
        Columns spellings{formula, call("number", {formula}, 0.6)};
        for (const Column* value : {&formula, &rounded}) {
            if (m_places == 0)
                spellings.push_back(rounded);
            for (const std::string& whole : {std::string("0"), std::string("#,##0"), padded})
                spellings.push_back(call("format-number", {*value, literal(whole + fraction)}, 0.6));
        }
        spellings.push_back(rounded);
        // Computed numbers have as many places as they need, so the same places in all rows tell of a picture.
        if (m_places > 1 && m_goal.rows.size() > 2 && formula.form == Column::Form::Operation)
            std::rotate(spellings.begin(), spellings.begin() + 2, spellings.end());
        for (Column& spelling : spellings) {
            if (m_mark == ',')
                spelling = call("translate", {spelling, literal(".,"), literal(",.")}, 0.3);
            if (m_goal.isMetBy(spelling)) {
                m_found.push_back(std::move(spelling));
                return true;
            }
        }
        return false;
    }

    const Scope& m_scope;
    const Goal& m_goal;
    Approximations m_wanted;
    char m_mark;
    std::size_t m_places = 0;
    std::size_t m_digits = 0; ///< Those of the distinct wanted values, without zeros.
    double m_tolerance = 0;
    std::vector<Operand> m_operands;
    Columns m_found;
};

} // namespace

Columns findArithmetic(const Scope& scope, const Goal& goal)
{
    for (const std::string_view mark : {".", ","}) {
        std::optional<Operand> wanted = operandOf({.values = goal.values}, goal.rows, mark);
        if (Columns found = wanted ? FormulaFinder(scope, goal, wanted->numbers, mark.front()).find() : Columns();
            !found.empty())
            return found;
    }
    return {};
}

} // namespace espalier::learn
