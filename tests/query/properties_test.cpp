#include "base/text_tools.h"
#include "oracle/seeds.h"
#include "query/asking.h"
#include "query/materialised.h"
#include "support/suite.h"

#include <QRegularExpression>

#include <cmath>
#include <set>
#include <utility>

using namespace espalier;
using namespace espalier::test;
using oracle::Dice;
using oracle::Materialised;

namespace {

using Row = Materialised::Row;
using Lines = std::vector<std::string>;
constexpr int none = Materialised::none;

struct Question {
    std::string text;
    Lines answer;       ///< In any order, if unconverted values are allowed.
    bool stops = false; ///< If they are not.
};

/// Makes up queries, and answers them from the materialised tableau by the words of the manual.
class Questioner {
public:
    Questioner(Dice& dice, const Materialised& hict) : m_dice(dice), m_hict(hict) {}

    Question ask()
    {
        m_table = m_hict.rows;
        m_aliases = {""};
        m_tops = {0};
        m_from = "HICT";
        m_conditions.clear();
        if (m_dice.percent(25))
            joinTwo();
        bool isUndecided = false;
        if (m_dice.percent(60)) {
            const Condition condition = randomCondition(2);
            m_conditions.push_back(condition.text);
            std::erase_if(m_table, [&](const Row& row) {
                const bool holds = condition.truth(row, {}) == true;
                isUndecided = isUndecided || (!holds && condition.truth(row, true) == true);
                return !holds;
            });
        }
        const std::size_t kind = m_dice.below(3);
        Question question = kind == 0 ? plain() : kind == 1 ? grouped() : nested();
        question.text += " from " + m_from + (m_conditions.empty() ? "" : " where " + joined(m_conditions, " and "));
        question.text += std::exchange(m_ending, {});
        question.stops = question.stops || isUndecided;
        std::ranges::sort(question.answer);
        return question;
    }

private:
    using Truth = std::optional<bool>;
    struct Condition {
        std::string text;
        /// A comparison that cannot take its value counts as `failed`, or under a `not` as the opposite.
        std::function<Truth(const Row&, Truth failed)> truth;
    };

    [[nodiscard]] int width() const { return static_cast<int>(m_hict.columns.size()); }
    [[nodiscard]] const Materialised::Column& columnAt(int index) const { return m_hict.columns[index % width()]; }
    [[nodiscard]] std::string name(int index, const std::string& suffix = {}) const
    {
        return m_aliases[index / width()] + '"' + columnAt(index).path.substr(1) + suffix + '"';
    }
    [[nodiscard]] std::string shown(int item) const { return item == none ? "" : m_hict.textOf(item); }
    static std::optional<double> numberIn(const std::string& text)
    {
        bool isNumber = false;
        const double number = QString::fromStdString(text).toDouble(&isNumber);
        return isNumber && std::isfinite(number) ? std::optional(number) : std::nullopt;
    }
    /// The same for equal values. Without a type, numerals come first, by size.
    static std::tuple<bool, double, std::string> rankOf(const std::string& text, const Materialised::Type* type)
    {
        if (!type)
            return {!numberIn(text), numberIn(text).value_or(0), numberIn(text) ? "" : text};
        const auto spellsIt = [&](const Lines& spellings) { return std::ranges::count(spellings, text) > 0; };
        return {false, std::ranges::find_if(type->values, spellsIt) - type->values.begin(), ""};
    }
    /// Leaves go by value, and other elements by identity.
    [[nodiscard]] std::string keyOf(int item, int column) const
    {
        if (item == none || !columnAt(column).isLeaf)
            return item == none ? "" : std::to_string(item);
        const Materialised::Type* type = columnAt(column).type;
        return type ? std::to_string(std::get<1>(rankOf(shown(item), type))) : shown(item);
    }
    /// Equal values stay in document order.
    [[nodiscard]] Lines sorted(const std::set<int>& items, int column, bool isDescending = false) const
    {
        Lines values;
        for (const int item : items)
            values.push_back(shown(item));
        const Materialised::Type* type = columnAt(column).type;
        std::ranges::stable_sort(values, [&](const std::string& a, const std::string& b) {
            return isDescending ? rankOf(b, type) < rankOf(a, type) : rankOf(a, type) < rankOf(b, type);
        });
        return values;
    }
    /// A number prints as a decimal does, and any other value as it is spelt.
    [[nodiscard]] std::string extreme(const std::set<int>& items, int column, bool isGreatest) const
    {
        const std::string text = sorted(items, column, isGreatest).front();
        const Materialised::Type* type = columnAt(column).type;
        if (type && (type->name == "decimal" || type->name == "double"))
            return type->values[static_cast<std::size_t>(std::get<double>(rankOf(text, type)))].front();
        const std::optional<double> number = type ? std::nullopt : numberIn(text);
        return number ? QString::number(*number).toStdString() : text;
    }
    [[nodiscard]] bool isWithin(int column, int top) const
    {
        return column == top || (column != none && isWithin(columnAt(column).parent, top));
    }

    int anyColumn(const std::function<bool(const Materialised::Column&)>& fits = {})
    {
        const int side = m_dice.between(0, static_cast<int>(m_aliases.size()) - 1);
        std::vector<int> options;
        for (int i = 0; i < width(); ++i) {
            if (columnAt(i).name[0] != '(' && isWithin(i, m_tops[side]) && (!fits || fits(columnAt(i))))
                options.push_back(side * width() + i);
        }
        return options.empty() ? none : m_dice.pick(options);
    }

    void joinTwo()
    {
        const int refs = anyColumn([](const Materialised::Column& each) { return each.name == "@refs"; });
        const int id = anyColumn([](const Materialised::Column& each) { return each.name == "@id"; });
        const int left = anyColumn();
        const bool isLink = refs != none && m_dice.percent(60);
        const auto isLike = [&](const Materialised::Column& each) {
            return each.isLeaf == columnAt(left).isLeaf && each.type == columnAt(left).type;
        };
        const int right = m_dice.percent(60) ? left : anyColumn(isLike);
        if (m_table.size() > 150)
            return;
        if (isLink) {
            const int element = columnAt(id).parent;
            m_from = "LICT(" + name(refs) + ", " + name(element) + ')';
            m_aliases = {"ref.", "to."};
            m_tops = {columnAt(refs).parent, element};
        } else {
            m_from = "HICT l, HICT r";
            m_aliases = {"l.", "r."};
            m_tops = {0, 0};
            m_conditions.push_back(name(left) + " = " + name(width() + right));
        }
        m_table.clear();
        for (const Row& a : m_hict.rows) {
            for (const Row& b : m_hict.rows) {
                const bool meets = isLink
                                       ? b[id] != none && (' ' + shown(a[refs]) + ' ').find(' ' + shown(b[id]) + ' ') !=
                                                              std::string::npos
                                       : a[left] != none && keyOf(a[left], left) == keyOf(b[right], right);
                if (meets)
                    std::ranges::copy(b, std::back_inserter(m_table.emplace_back(a)));
            }
        }
    }

    /// With a string, which is read as the column's type.
    Condition comparedWithString(int leaf)
    {
        const Materialised::Type* type = columnAt(leaf).type;
        const bool isData = columnAt(leaf).name.size() <= 2;
        const std::string other = type     ? m_dice.pick(m_dice.pick(type->values))
                                  : isData ? m_dice.pick<std::string>({"p", "7", "2.5"})
                                           : "i2";
        const bool isOrder = m_dice.percent(50);
        return {name(leaf) + (isOrder ? " < '" : " <> '") + other + "'", [=, this](const Row& row, Truth) -> Truth {
                    const std::string own = shown(row[leaf]);
                    if (row[leaf] == none)
                        return {};
                    if (type || (isOrder && numberIn(own) && numberIn(other)))
                        return isOrder ? rankOf(own, type) < rankOf(other, type)
                                       : rankOf(own, type) != rankOf(other, type);
                    return isOrder ? own < other : own != other;
                }};
    }

    Condition randomCondition(int depth)
    {
        const int leaf = anyColumn([](const Materialised::Column& each) { return each.isLeaf; });
        const int any = anyColumn();
        switch (m_dice.below(depth > 0 ? 7 : 4)) {
        case 0: return {name(any) + " is null", [any](const Row& row, Truth) { return row[any] == none; }};
        case 1: return comparedWithString(leaf);
        case 2:
            return {name(leaf) + (columnAt(leaf).type ? " + 0 < 3" : " < 3"),
                    [this, leaf](const Row& row, Truth failed) {
                        const std::optional<double> number = numberIn(shown(row[leaf]));
                        return number ? *number < 3 : row[leaf] == none ? Truth() : failed;
                    }};
        case 3: {
            const int element = anyColumn([](const Materialised::Column& each) { return each.name[0] != '@'; });
            return {name(element, "-pos") + " = 1", [this, element](const Row& row, Truth) {
                        return row[element] == none ? Truth() : m_hict.positionOf(row[element]) == 1;
                    }};
        }
        case 4: {
            const Condition inner = randomCondition(depth - 1);
            return {"not " + inner.text, [inner](const Row& row, Truth failed) {
                        const Truth truth = inner.truth(row, failed ? !*failed : Truth());
                        return truth ? !*truth : Truth();
                    }};
        }
        default: break;
        }
        const bool isOr = m_dice.percent(60);
        const Condition a = randomCondition(depth - 1);
        const Condition b = randomCondition(depth - 1);
        return {'(' + a.text + (isOr ? " or " : " and ") + b.text + ')', [=](const Row& row, Truth failed) {
                    const Truth first = a.truth(row, failed);
                    const Truth second = b.truth(row, failed);
                    return first == isOr || second == isOr ? isOr : first && second ? !isOr : Truth();
                }};
    }

    Question plain()
    {
        std::vector<int> selected(m_dice.below(3) + 1);
        std::ranges::generate(selected, [this] { return anyColumn(); });
        Lines names;
        for (const int column : selected)
            names.push_back(name(column));
        std::set<Row> byNode;
        for (const Row& row : m_table) {
            Row nodes;
            for (const int column : selected)
                nodes.push_back(row[column]);
            byNode.insert(nodes);
        }
        byNode.erase(Row(selected.size(), none));
        Question question{"select " + joined(names, ", ")};
        for (const Row& nodes : byNode) {
            Lines cells;
            for (const int item : nodes)
                cells.push_back(shown(item));
            question.answer.push_back(joined(cells, ","));
        }
        return question;
    }

    static std::set<int> nodesIn(const std::vector<Row>& rows, int column)
    {
        std::set<int> nodes;
        for (const Row& row : rows)
            nodes.insert(row[column]);
        nodes.erase(none);
        return nodes;
    }

    [[nodiscard]] std::map<std::string, std::vector<Row>> groups(const std::vector<Row>& rows, int key) const
    {
        std::map<std::string, std::vector<Row>> all;
        for (const Row& row : rows)
            all[keyOf(row[key], key)].push_back(row);
        return all;
    }

    Question grouped()
    {
        const int key = anyColumn();
        const int counted = anyColumn();
        const int leaf = anyColumn([](const Materialised::Column& each) { return each.isLeaf; });
        const bool isSum = m_dice.percent(40);
        const std::string operand = '(' + name(leaf) + ')';
        Question question{
            "select " + name(key) + ", count(" + name(counted) + "), " +
            (isSum ? "sum" + operand : "min" + operand + ", max" + operand + ", count(distinct " + name(leaf) + ')')};
        m_ending = " group by " + name(key);
        for (const auto& [value, rows] : groups(m_table, key)) {
            const std::set<int> leaves = nodesIn(rows, leaf);
            if (value.empty() && nodesIn(rows, counted).empty() && leaves.empty())
                continue;
            Lines cells{value.empty() ? "" : shown(*nodesIn(rows, key).begin()),
                        std::to_string(nodesIn(rows, counted).size())};
            std::optional<double> sum;
            std::set<std::string> distinct;
            for (const int item : leaves) {
                const std::optional<double> number = numberIn(shown(item));
                sum = number ? sum.value_or(0) + *number : sum;
                question.stops = question.stops || (isSum && !number);
                distinct.insert(keyOf(item, leaf));
            }
            if (isSum)
                cells.push_back(sum ? QString::number(*sum).toStdString() : "");
            else
                cells.insert(cells.end(),
                             {leaves.empty() ? "" : extreme(leaves, leaf, false),
                              leaves.empty() ? "" : extreme(leaves, leaf, true), std::to_string(distinct.size())});
            question.answer.push_back(joined(cells, ","));
        }
        return question;
    }

    /// Its answer has a line for each <g>.
    Question nested()
    {
        const int key = anyColumn();
        const int counted = anyColumn();
        const int listed = anyColumn([](const Materialised::Column& each) { return each.isLeaf; });
        Question question{"select <g group by " + name(key) + "><n>count(" + name(counted) + ")</n><v order by " +
                          name(listed) + ", " + name(listed) + " || 'x' limit 99>" + name(listed) + "</v></g>"};
        for (const auto& [value, rows] : groups(m_table, key)) {
            Lines values = sorted(nodesIn(rows, listed), listed);
            std::ranges::stable_sort(values, {}, [&](const std::string& each) {
                return std::pair(rankOf(each, columnAt(listed).type), each + 'x');
            });
            if (!value.empty()) {
                question.answer.push_back("<g><n>" + std::to_string(nodesIn(rows, counted).size()) + "</n>" +
                                          (values.empty() ? "" : "<v>" + joined(values, "</v><v>") + "</v>"));
            }
        }
        return question;
    }

    Dice& m_dice;
    const Materialised& m_hict;
    std::vector<Row> m_table; ///< With the columns of a second tableau after those of the first.
    Lines m_aliases;
    std::vector<int> m_tops;
    std::string m_from;
    Lines m_conditions;
    std::string m_ending;
};

Lines linesOf(const std::string& answer, bool isTree, std::size_t rowCount)
{
    QString text = QString::fromStdString(answer);
    if (isTree)
        text.remove("<result>").remove("</result>").remove("<result/>");
    Lines lines;
    for (const QString& line : isTree ? text.split("</g>", Qt::SkipEmptyParts) : text.split(';'))
        lines.push_back(line.toStdString());
    lines.resize(isTree ? lines.size() : rowCount);
    std::ranges::sort(lines);
    return lines;
}

/// A random path, and the items that XPath finds at it.
struct Walk {
    std::string path;
    std::set<int> items;

    /// Goes on to some name that stands below.
    void extend(Dice& dice, const Materialised& hict)
    {
        const bool isDeep = dice.percent(35);
        std::set<int> below;
        const std::function<void(int)> visit = [&](int item) {
            for (const int child : hict.items[item].children) {
                const bool isGroup = hict.items[child].name[0] == '(';
                if (!isGroup)
                    below.insert(child);
                if (isGroup || isDeep)
                    visit(child);
            }
        };
        std::ranges::for_each(items, visit);
        if (path.empty()) {
            below.insert(0);
            if (isDeep)
                visit(0);
        }
        if (below.empty())
            return;
        const std::string name = hict.items[dice.pick(std::vector(below.begin(), below.end()))].name;
        std::erase_if(below, [&](int item) { return hict.items[item].name != name; });
        path += (isDeep ? "//" : "/") + name;
        items = below;
    }
};

class QueryPropertiesTest : public QObject {
    Q_OBJECT

private slots:
    void answersAreThoseOfTheMaterialisedTableau()
    {
        std::size_t answered = 0;
        std::size_t stopped = 0;
        const std::vector<unsigned> seeds = oracle::seeds(80);
        for (const unsigned seed : seeds) {
            Dice dice(seed);
            const Materialised hict(dice, seed % 2 == 1);
            Asked strict(hict.document(), hict.xsd());
            Asked asked(hict.document(), hict.xsd(), {{Finding::Kind::Unconverted}});
            Questioner questioner(dice, hict);
            for (int round = 0; round < 8 && !hict.rows.empty(); ++round) {
                const Question question = questioner.ask();
                const std::string report =
                    "seed " + std::to_string(seed) + ": " + question.text + '\n' + hict.xsd() + hict.document();
                SqlResult result;
                const std::string failure = failureOf([&] { result = asked.session().run({question.text}); });
                QVERIFY2(failure == "no failure", (failure + report).c_str());
                const Lines got = linesOf(asked(question.text), result.isTree, result.rows);
                QVERIFY2(
                    got == question.answer,
                    ("\ngot  " + joined(got, ";") + "\nwant " + joined(question.answer, ";") + '\n' + report).c_str());
                const std::string outcome = strict.failure(question.text);
                QVERIFY2(outcome.starts_with(question.stops ? "exit 5" : "no failure"), (outcome + report).c_str());
                QVERIFY2(question.stops || strict(question.text) == asked(question.text), report.c_str());
                answered += got.empty() ? 0 : 1;
                stopped += question.stops ? 1 : 0;
            }
        }
        QVERIFY(answered > 2 * seeds.size());
        QVERIFY(stopped > seeds.size() / 4);
    }

    void bothTranslationsAgreeWithTheRun()
    {
        TranslationJudge judge;
        for (const unsigned seed : oracle::seeds(40)) {
            Dice dice(seed);
            const Materialised hict(dice, seed % 2 == 1);
            Asked strict(hict.document(), hict.xsd());
            Asked allowing(hict.document(), hict.xsd(), {{Finding::Kind::Unconverted}});
            Questioner questioner(dice, hict);
            for (int round = 0; round < 6 && !hict.rows.empty(); ++round) {
                std::string query = questioner.ask().text;
                if (!query.starts_with("select <") && dice.percent(30))
                    query.insert(query.find(' '), " distinct");
                judge.add(hict.document(), strict, query);
                if (strict.failure(query) != "no failure")
                    judge.add(hict.document(), allowing, query);
            }
        }
        const std::string disagreement = judge.disagreement();
        QVERIFY2(disagreement.empty(), disagreement.c_str());
    }

    void pathsFindWhatXPathFinds()
    {
        TranslationJudge judge;
        for (const unsigned seed : oracle::seeds(40)) {
            Dice dice(seed);
            const Materialised hict(dice, seed % 2 == 1);
            Asked asked(hict.document(), hict.xsd());
            for (int round = 0; round < 4; ++round) {
                Lines outputs;
                Lines expected;
                for (int i = 0; i < 2; ++i) {
                    Walk walk;
                    for (int steps = dice.between(1, 5); steps > 0; --steps)
                        walk.extend(dice, hict);
                    Lines texts;
                    for (const int item : walk.items)
                        texts.push_back(hict.textOf(item));
                    outputs.push_back(text(R"(count("%1"), string_agg("%1", '|'))", walk.path).str());
                    expected.push_back(std::to_string(texts.size()) + ',' + joined(texts, "|"));
                }
                const std::string query = "select " + joined(outputs, ", ") + " from HICT";
                const std::string failure = asked.failure(query);
                const std::string got = failure == "no failure" ? asked(query) : failure;
                QVERIFY2(got == joined(expected, ","), text("%1\ngot  %2\nwant %3\n%4%5", query, got,
                                                            joined(expected, ","), hict.xsd(), hict.document())
                                                           .str()
                                                           .c_str());
                judge.add(hict.document(), asked, query);
            }
        }
        const std::string disagreement = judge.disagreement();
        QVERIFY2(disagreement.empty(), disagreement.c_str());
    }

    void theDocumentIsRebuiltFromItsTableau()
    {
        static const QRegularExpression layout("<\\?xml[^>]*>|\n *");
        static const QRegularExpression emptyElement("<([^ />]+)([^>]*)/>");
        for (const unsigned seed : oracle::seeds(40)) {
            Dice dice(seed);
            const Materialised hict(dice, seed % 2 == 1);
            StringSink sink;
            Asked(hict.document(), hict.xsd()).session().reconstruct(sink);
            QCOMPARE(QString::fromStdString(sink.content())
                         .remove(layout)
                         .replace(emptyElement, "<\\1\\2></\\1>")
                         .toStdString(),
                     hict.xml());
        }
    }
};

} // namespace

ESPALIER_SUITE(QueryPropertiesTest);
#include "properties_test.moc"
