#include "exchange/key_formulas.h"

#include <QRegularExpression>
#include <QStringList>

#include <algorithm>
#include <map>

namespace espalier::test {
namespace {

using oracle::Node;
using oracle::Value;
/// A variable that is ⊥ has a missing value.
using Valuation = std::map<QString, Value>;

struct TreeFormula {
    QString name;
    bool isOptional = false;
    std::vector<TreeFormula> items;
    QString variable;
};

/// name ["?"] ["[" formula {", " formula} "]"] [" = " variable]
TreeFormula takeTreeFormula(QString& rest)
{
    const auto take = [&](const char* pattern) {
        const QString found = QRegularExpression(QString('^') + pattern).match(rest).captured();
        rest.remove(0, found.size());
        return found;
    };
    TreeFormula formula{take("@?\\w+")};
    formula.isOptional = !take("\\?").isEmpty();
    for (QString sign = take("\\["); sign == "[" || sign == ", "; sign = take("(, |\\])"))
        formula.items.push_back(takeTreeFormula(rest));
    formula.variable = take(" = \\$\\w+").mid(3);
    return formula;
}

void setMissing(const TreeFormula& formula, Valuation& valuation)
{
    valuation.try_emplace(formula.variable);
    for (const TreeFormula& item : formula.items)
        setMissing(item, valuation);
}

/// Definition 6, in document order. With `isLenient` each step is optional, as in an automapping.
std::vector<Valuation> valuationsAt(const TreeFormula& formula, const Node& parent, Valuation given, bool isLenient)
{
    std::vector<Valuation> found;
    for (const Node& node : parent.children) {
        std::vector<Valuation> own{given};
        if (node.name != formula.name.toStdString() ||
            (!formula.variable.isEmpty() &&
             own.front().try_emplace(formula.variable, node.content()).first->second != node.content()))
            continue;
        for (const TreeFormula& item : formula.items) {
            for (const Valuation& each : std::exchange(own, {}))
                std::ranges::move(valuationsAt(item, node, each, isLenient), std::back_inserter(own));
        }
        std::ranges::move(own, std::back_inserter(found));
    }
    if (found.empty() && (formula.isOptional || isLenient))
        setMissing(formula, found.emplace_back(std::move(given)));
    return found;
}

class SkolemTree {
public:
    void add(const QString& formula, const Node& source, bool isAutomapping)
    {
        const QStringList sides = formula.trimmed().split("\n  ⇒ ");
        const QStringList premises = sides[0].split("\n  ∧ ");
        QString pattern = premises[0].mid(1);
        const Node document{.children = {source}};
        for (Valuation each : valuationsAt(takeTreeFormula(pattern), document, {}, isAutomapping)) {
            ++m_valuations;
            for (const QString& equation : premises.mid(1))
                apply(equation, each);
            for (const QString& keyPattern : sides[1].split("\n  ∧ "))
                make(keyPattern, each);
        }
    }

    [[nodiscard]] std::optional<Node> tree() const
    {
        return m_hasClash ? std::nullopt : std::optional(nodeAt(m_children.at({}).front()));
    }

private:
    struct Made {
        std::string name;
        std::optional<Value> value;
        bool needsKnownValue = false;
    };

    /// A variable that the pattern does not bind is a null of this valuation.
    Value valueOf(const QString& variable, Valuation& valuation) const
    {
        const Value null = Value::null(variable.toStdString() + std::to_string(m_valuations));
        return valuation.try_emplace(variable, null).first->second;
    }

    [[nodiscard]] Value resolved(Value value) const
    {
        while (m_equals.contains(value))
            value = m_equals.at(value);
        return value;
    }

    void equate(const Value& one, const Value& other)
    {
        const Value a = resolved(one);
        const Value b = resolved(other);
        m_hasClash = m_hasClash || (a != b && !a.isNull() && !b.isNull());
        if (a != b && (a.isNull() || b.isNull()))
            m_equals[a.isNull() ? a : b] = a.isNull() ? b : a;
    }

    /// $y = f($x, …)
    void apply(const QString& equation, Valuation& valuation)
    {
        const QStringList words = equation.split(QRegularExpression("[ =(),]+"), Qt::SkipEmptyParts);
        std::string term = words[1].toStdString();
        for (const QString& argument : words.mid(2))
            term += '|' + valueOf(argument, valuation).text;
        // The function may have a value for what the source lacks.
        if (valueOf(words[0], valuation).isMissing()) {
            valuation.erase(words[0]);
            m_derived.insert(valueOf(words[0], valuation));
        }
        equate(Value::null(term), valueOf(words[0], valuation));
    }

    void make(const QString& keyPattern, Valuation& valuation)
    {
        static const QRegularExpression stepForm(R"(/(@?\w+)(\??)(?:\[([^\]]*[=#][^\]]*)\])?(?:\[(\$\w+)\])?)");
        static const QRegularExpression variableForm(R"(\$\w+)");
        std::string term;
        for (const QRegularExpressionMatch& step : stepForm.globalMatch(keyPattern)) {
            const std::string parent = term;
            const QString key = step.captured(3);
            term += '/' + step.captured(1).toStdString();
            if (key.startsWith('#'))
                term += key.toStdString() + '.' + std::to_string(m_valuations);
            for (const QRegularExpressionMatch& variable : variableForm.globalMatch(key)) {
                if (valueOf(variable.captured(), valuation).isMissing())
                    return;
                term += '|' + valueOf(variable.captured(), valuation).text;
            }
            const std::optional<Value> value =
                step.captured(4).isEmpty() ? std::nullopt : std::optional(valueOf(step.captured(4), valuation));
            if (value && value->isMissing())
                return;
            const bool isOptional = !step.captured(2).isEmpty() || (value && m_derived.contains(*value));
            const auto [node, isNew] =
                m_nodes.try_emplace(term, Made{step.captured(1).toStdString(), value, isOptional});
            if (isNew)
                m_children[parent].push_back(term);
            node->second.needsKnownValue &= isOptional;
            if (value && node->second.value)
                equate(*node->second.value, *value);
            else if (value)
                node->second.value = value;
        }
    }

    [[nodiscard]] bool isKnown(const Value& value) const
    {
        return std::ranges::any_of(m_nodes, [&](const auto& entry) {
            const Made& each = entry.second;
            return !each.needsKnownValue && each.value && resolved(*each.value) == resolved(value);
        });
    }

    [[nodiscard]] Node nodeAt(const std::string& term) const
    {
        const Made& made = m_nodes.at(term);
        Node node{made.name, made.value ? std::optional(resolved(*made.value)) : std::nullopt};
        for (const std::string& child : m_children.contains(term) ? m_children.at(term) : std::vector<std::string>()) {
            if (const Made& each = m_nodes.at(child); !each.needsKnownValue || isKnown(*each.value))
                node.children.push_back(nodeAt(child));
        }
        return node;
    }

    std::size_t m_valuations = 0;
    std::map<std::string, Made> m_nodes;                        ///< By Skolem term.
    std::map<std::string, std::vector<std::string>> m_children; ///< In the order of their first valuations.
    std::map<Value, Value> m_equals;
    std::set<Value> m_derived;
    bool m_hasClash = false;
};

void addShape(const Node& node, std::map<std::string, std::size_t>& nulls, std::string& shape)
{
    const bool isNull = node.value && (node.value->isNull() || node.value->text.starts_with("_N"));
    // A parsed document has its text in a child, and an evaluated one in the element.
    const bool isText = node.name == "#text";
    shape += isText ? "" : node.name + '(';
    if (node.value)
        shape += isNull ? '#' + std::to_string(nulls.try_emplace(node.value->text, nulls.size()).first->second)
                        : node.value->text;
    std::vector<Node> children = node.children;
    std::ranges::stable_sort(children, {}, &Node::name);
    for (const Node& child : children)
        addShape(child, nulls, shape);
    shape += isText ? "" : ")";
}

} // namespace

std::optional<Node> evaluateKeyFormulas(const std::vector<std::string>& formulas, const Node& source,
                                        bool isAutomapping)
{
    SkolemTree result;
    for (const std::string& formula : formulas)
        result.add(QString::fromStdString(formula), source, isAutomapping);
    return result.tree();
}

std::string shapeOf(const Node& tree)
{
    std::map<std::string, std::size_t> nulls;
    std::string shape;
    addShape(tree, nulls, shape);
    return shape;
}

} // namespace espalier::test
