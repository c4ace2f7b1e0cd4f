#include "learn/values/value_finder.h"

#include "base/text_tools.h"
#include "learn/model/likeness.h"
#include "learn/values/arithmetic.h"
#include "learn/values/code_tables.h"
#include "learn/values/conditions.h"
#include "learn/values/pieces.h"

namespace espalier::learn {
namespace {

/// An explanation this cheap is not worth trying to beat with a longer one.
constexpr double obviousCost = 2.7;
constexpr double plausibleCost = 6;
constexpr std::size_t mostBranches = 3;
constexpr int deepestCase = 3;
constexpr std::size_t longestLoneConstant = 8;
constexpr std::ptrdiff_t mostDigitsOfCode = 3;

bool givesAny(const Column& column, const RowNumbers& rows)
{
    return std::ranges::any_of(rows, [&](std::size_t row) { return column.values[row].has_value(); });
}

/// A few characters stand somewhere in any document, so they confirm only a source that is close at hand.
bool isFarFetched(const Column& column, const Goal& goal)
{
    return goal.distinctCount() == 1 && !column.reads.empty() &&
           column.cost > 1.9 + 0.2 * static_cast<double>(goal.first().size() * goal.rows.size());
}

/// A column that is right in some of a goal's rows.
struct Branch {
    Column column;
    RowNumbers right;
    RowNumbers rest;
    std::size_t distinctCount = 0; ///< Of the values that it is right about.
};

class ValueFinder {
public:
    ValueFinder(const Scope& scope, const Evidence& evidence) : m_scope(scope), m_evidence(evidence) {}

    Columns find(const Goal& goal, Definitions& definitions, const Monitor& monitor, int depth) const
    {
        monitor.throwIfStopped();
        Columns found;
        const auto lacksCheaperThan = [&](double cost) {
            return std::ranges::none_of(found, [&](const Column& each) { return rank(each) < cost; });
        };
        std::ranges::copy_if(m_scope.columns(), std::back_inserter(found),
                             [&](const Column& column) { return goal.isMetBy(column) && !isFarFetched(column, goal); });
        if (std::optional<Column> constant = goal.distinctCount() == 1 ? constantFor(goal) : std::nullopt)
            found.push_back(std::move(*constant));
        if (lacksCheaperThan(obviousCost))
            addChanges(goal, found);
        if (depth == 0 && lacksCheaperThan(obviousCost + 1)) {
            if (std::optional<Column> table = findCodeTable(m_scope, goal, m_evidence.target, definitions))
                found.push_back(std::move(*table));
        }
        if (depth == 0 && lacksCheaperThan(plausibleCost - 2)) {
            const Search inPart = [&](const Goal& part) { return find(part, definitions, monitor, 1); };
            addSigned(goal, inPart, found);
            addCasesByCode(goal, inPart, found);
        }
        if (depth < deepestCase && lacksCheaperThan(plausibleCost - 2)) {
            const std::vector<Branch> branches = branchesFor(goal);
            // Below the first case only the best branch is followed, which keeps the search linear.
            for (std::size_t i = 0; i < std::min(branches.size(), depth == 0 ? mostBranches : 1); ++i)
                addCases(goal, branches[i], find({goal.values, branches[i].rest}, definitions, monitor, depth + 1),
                         found);
        }
        std::vector<std::pair<double, std::size_t>> order;
        order.reserve(found.size());
        for (const Column& column : found)
            order.emplace_back(rank(column), order.size());
        std::ranges::sort(order);
        Columns sorted;
        sorted.reserve(found.size());
        for (const auto& [cost, index] : order) {
            sorted.push_back(std::move(found[index]));
            sorted.back().cost = depth == 0 ? cost : sorted.back().cost;
        }
        return sorted;
    }

    /// The best first.
    [[nodiscard]] std::vector<Branch> branchesFor(const Goal& goal) const
    {
        std::vector<std::pair<double, Branch>> scored;
        const auto consider = [&](const Column& column) {
            const auto isRight = [&](std::size_t row) { return column.values[row] == goal.values[row]; };
            if (std::ranges::none_of(goal.rows, isRight) || goal.isMetBy(column))
                return;
            Branch branch{column};
            std::ranges::partition_copy(goal.rows, std::back_inserter(branch.right), std::back_inserter(branch.rest),
                                        isRight);
            branch.distinctCount = Goal{goal.values, branch.right}.distinctCount();
            const double share = static_cast<double>(branch.right.size()) / static_cast<double>(goal.rows.size());
            const double score =
                rank(column) - 3 * share - (givesAny(column, branch.rest) ? 0 : 2) - (branch.distinctCount > 1 ? 1 : 0);
            scored.emplace_back(score, std::move(branch));
        };
        std::ranges::for_each(m_scope.columns(), consider);
        std::map<std::string, RowNumbers> rowsByValue;
        for (const std::size_t row : goal.rows)
            rowsByValue[*goal.values[row]].push_back(row);
        for (const auto& [value, rows] : rowsByValue) {
            if (const std::optional<Column> constant =
                    rowsByValue.size() == 2 && rows.size() > 1 ? constantFor({goal.values, rows}) : std::nullopt)
                consider(*constant);
        }
        std::ranges::stable_sort(scored, {}, &std::pair<double, Branch>::first);
        std::vector<Branch> branches;
        branches.reserve(scored.size());
        for (auto& [score, branch] : scored)
            branches.push_back(std::move(branch));
        return branches;
    }

private:
    using Search = std::function<Columns(const Goal&)>;

    [[nodiscard]] double rank(const Column& column) const
    {
        double cost = column.cost;
        if (givesAny(column, m_evidence.absent))
            cost += 2;
        if (column.reads.empty())
            return cost;
        if (givesAny(column, m_evidence.orphaned))
            cost += 0.8;
        const Place& source = *column.reads.front().place;
        const Place& target = m_evidence.target;
        const double alike = likenessOfPaths(source.declaration.path, target.declaration.path);
        cost -= alike;
        if (source.parent && target.parent)
            cost -= 0.3 * likenessOfPaths(source.parent->declaration.path, target.parent->declaration.path);
        for (const Place* neighbourhood : m_evidence.neighbourhoods)
            cost += source.isWithin(*neighbourhood) ? 0 : 0.4;
        // A lone digit that never changes is found in any document.
        if (alike < 0.5 && m_evidence.goal.first().size() < 2 && m_evidence.goal.distinctCount() == 1)
            cost += 2;
        return cost;
    }

    /// A value that was seen once passes for a constant only if it looks like a code.
    [[nodiscard]] std::optional<Column> constantFor(const Goal& goal) const
    {
        const Place& target = m_evidence.target;
        const std::string& value = goal.first();
        Column constant = textConstant(value, m_scope.size());
        constant.cost = value.empty() ? 1 : 2.6;
        if (goal.rows.size() > 1 || value.empty() || target.isEnumerated())
            return constant;
        const auto isCapital = [](char c) { return c >= 'A' && c <= 'Z'; };
        const bool isOnlyValue = m_evidence.goal.rows.size() == 1;
        constant.cost = 3.8;
        // A version or a type has a few digits, and an amount or a date more.
        const bool looksLikeCode = value.size() <= longestLoneConstant &&
                                   std::ranges::count_if(value, isDigit) <= mostDigitsOfCode &&
                                   (std::ranges::all_of(value, isCapital) || (isOnlyValue && target.isAttribute()));
        return looksLikeCode ? std::optional(constant) : std::nullopt;
    }

    void addChanges(const Goal& goal, Columns& found) const
    {
        const auto add = [&](Column column) {
            if (std::ranges::count(found, column.text, &Column::text) == 0 &&
                (column.text.starts_with("concat(") || !isFarFetched(column, goal)))
                found.push_back(std::move(column));
        };
        std::ranges::for_each(findArithmetic(m_scope, goal), add);
        for (const Column& column : m_scope.columns()) {
            if (column.form != Column::Form::Path || column.reads.front().place->type != functions::Type::Boolean)
                continue;
            // A truth value has two spellings.
            Column spelt = column;
            spelt.text = "if(" + column.text + R"( = "true", "true", "false"))";
            spelt.form = Column::Form::Term;
            spelt.cost += 1;
            for (OptionalText& value : spelt.values)
                value = value && functions::compare(functions::Type::Boolean, *value, "true") == 0 ? "true" : "false";
            if (goal.isMetBy(spelt))
                add(std::move(spelt));
        }
        const Columns pieces = findPieces(m_scope, goal);
        for (const Column& piece : pieces) {
            if (goal.isMetBy(piece))
                add(piece);
        }
        // Digits that stand side by side in a number are no pieces of it.
        const bool isNumber = m_evidence.target.type == functions::Type::Number && !goal.first().starts_with('-');
        if (std::optional<Column> whole = pieces.empty() || isNumber ? std::nullopt : findConcatenation(pieces, goal);
            whole && (goal.distinctCount() > 1 || whole->cost < plausibleCost))
            add(std::move(*whole));
    }

    /// An amount whose sign comes from another field, as with debit and credit.
    void addSigned(const Goal& goal, const Search& search, Columns& found) const
    {
        Values magnitudes = goal.values;
        RowNumbers negative;
        RowNumbers positive;
        for (const std::size_t row : goal.rows) {
            const bool isNegative = magnitudes[row]->starts_with('-');
            magnitudes[row]->erase(0, isNegative ? 1 : 0);
            (isNegative ? negative : positive).push_back(row);
        }
        const std::optional<Column> condition = findCondition(m_scope, negative, positive, nullptr);
        if (const Columns amounts = condition ? search({magnitudes, goal.rows}) : Columns(); !amounts.empty()) {
            const Column sign = choose(*condition, textConstant("-", m_scope.size()), textConstant("", m_scope.size()));
            found.push_back(call("concat", {sign, amounts.front()}, 0));
        }
    }

    /// One expression for each of the two values of a code.
    void addCasesByCode(const Goal& goal, const Search& search, Columns& found) const
    {
        std::size_t tried = 0;
        for (const Column& code : m_scope.columns()) {
            if (code.form != Column::Form::Path || !code.reads.front().place->isEnumerated() ||
                !code.isPresentIn(goal.rows) || Goal{code.values, goal.rows}.distinctCount() != 2)
                continue;
            Goal one{goal.values};
            Goal other{goal.values};
            for (const std::size_t row : goal.rows)
                (code.values[row] == code.values[goal.rows.front()] ? one : other).rows.push_back(row);
            if (one.rows.size() < 2 || other.rows.size() < 2 || ++tried > mostBranches)
                continue;
            const Columns ofOne = search(one);
            const Columns ofOther = ofOne.empty() ? Columns() : search(other);
            if (const std::optional<Column> condition =
                    ofOther.empty() ? std::nullopt
                                    : findCondition(m_scope, one.rows, other.rows, code.reads.front().place)) {
                found.push_back(choose(*condition, ofOne.front(), ofOther.front()));
                // The schema itself offers this case, where any other is one of many that were tried.
                found.back().cost -= 2;
            }
        }
    }

    /// The branch where it is right, and one of the `others` in the rest.
    void addCases(const Goal& goal, const Branch& branch, const Columns& others, Columns& found) const
    {
        for (std::size_t i = 0; i < std::min(others.size(), mostBranches); ++i) {
            for (const Column& either :
                 {others[i], coalesce(branch.column, others[i]), coalesce(others[i], branch.column)}) {
                if (goal.isMetBy(either)) {
                    found.push_back(either);
                    return;
                }
            }
        }
        if (others.empty())
            return;
        const Column& other = others.front();
        RowNumbers needing = branch.right;
        std::erase_if(needing, [&](std::size_t row) { return other.values[row] == goal.values[row]; });
        const Place* near = branch.column.reads.empty() ? nullptr : branch.column.reads.front().place;
        if (bitsOfSplit(needing.size(), branch.rest.size()) < 2)
            return;
        const std::optional<Column> ifSo = findCondition(m_scope, needing, branch.rest, near);
        const std::optional<Column> ifNot = findCondition(m_scope, branch.rest, needing, near);
        if (ifNot && (!ifSo || ifNot->cost < ifSo->cost))
            found.push_back(choose(*ifNot, other, branch.column));
        else if (ifSo)
            found.push_back(choose(*ifSo, branch.column, other));
    }

    const Scope& m_scope;
    const Evidence& m_evidence;
};

} // namespace

Columns findExpressions(const Scope& scope, const Evidence& evidence, Definitions& definitions, const Monitor& monitor)
{
    return ValueFinder(scope, evidence).find(evidence.goal, definitions, monitor, 0);
}

std::optional<Column> findApproximation(const Scope& scope, const Evidence& evidence)
{
    for (Branch& branch : ValueFinder(scope, evidence).branchesFor(evidence.goal)) {
        const bool isNeverWrong = !givesAny(branch.column, branch.rest);
        if (!branch.column.reads.empty() && branch.distinctCount > 1 &&
            (isNeverWrong || branch.right.size() > branch.rest.size()))
            return std::move(branch.column);
    }
    return std::nullopt;
}

} // namespace espalier::learn
