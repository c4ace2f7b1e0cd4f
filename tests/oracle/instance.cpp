#include "oracle/instance.h"

#include "oracle/skips.h"
#include "oracle/undecidable.h"

#include <algorithm>

namespace espalier::oracle {

Instance::Instance(const Rule& rule, const Grammar& target, std::string stem)
    : m_rule(rule), m_target(target), m_stem(std::move(stem))
{
}

std::vector<Row> Instance::rowsFor(const Selection& selection, const std::vector<Step>& body, const Context& outer,
                                   std::optional<std::size_t> end)
{
    Rows rows = rowsOf(selection, outer, end);
    rows.requireLaidDown();
    addLosses(m_losses, rows.losses);
    addLosses(m_lossesOfLets, rows.lossesOfLets);
    // A row that is refused gives nothing, but its body says which losses of its lets are received.
    for (Context& refused : rows.refused) {
        if (rows.lossesOfLets.empty())
            break;
        refused.isNeeded = false;
        refused.skips = nullptr;
        Instance unasked(m_rule, m_target, m_stem);
        Growth ignored{{m_target.root().name}};
        for (const Step& item : body)
            unasked.add(item, refused, ignored, Guard::Condition);
        addLosses(m_losses, receivedAmong(unasked.m_losses));
    }
    return std::move(rows.kept);
}

std::optional<Node> Instance::treeFor(const Row& firing)
{
    m_rows = {{&m_rule.to, ++m_rowCount}};
    Growth document;
    addNode(m_rule.to, firing.context, document);
    return document.node.children.empty() ? std::nullopt : std::optional(document.node.children.front());
}

Datum Instance::noted(Datum datum)
{
    addLosses(m_losses, datum.losses);
    return datum;
}

/// It is fresh for each row of the innermost loop that holds all its uses.
Value Instance::nullFor(const std::string& variable) const
{
    const auto usesIn = [&](const Step& step) { return std::ranges::count(variablesOf(step), variable); };
    std::size_t row = 0;
    for (const auto& [body, number] : m_rows)
        row = usesIn(*body) == usesIn(m_rule.to) ? number : row;
    return Value::null(m_stem + variable + '.' + std::to_string(row));
}

void Instance::add(const Step& item, const Context& context, Growth& parent, Guard guard)
{
    switch (item.kind) {
    case Step::Kind::For: addLoop(item, context, parent); break;
    case Step::Kind::Template: addTemplate(item.value.value(), context, parent, guard); break;
    case Step::Kind::Copy:
        if (const Datum original = noted(oneMemberOf(resultOf(item.value.value(), context))); original.isNode()) {
            parent.sourced = Sourced::Yes;
            addCopy(original.place(), context, parent);
        }
        break;
    case Step::Kind::If: {
        const Datum condition = conditionOf(item.value.value(), context);
        addLosses(m_losses, condition.losses, Loss::Fate::Decisive);
        const std::size_t branch = condition.isTrue() ? 0 : 1;
        if (branch < item.children.size()) {
            parent.sourced = std::max(parent.sourced, std::min(condition.sourced, Sourced::Perhaps));
            add(item.children[branch], context, parent, Guard::Condition);
        }
        break;
    }
    default:
        if (item.name == ".")
            setValue(item, context, parent, guard);
        else
            addNode(item, context, parent);
    }
}

void Instance::setValue(const Step& step, const Context& context, Growth& own, Guard guard)
{
    const Term& term = step.value.value();
    const bool isNull = term.kind == Term::Kind::Variable && !context.variables.contains(term.text);
    const Datum datum = isNull ? Datum{nullFor(term.text)} : noted(evaluate(term, context));
    if (datum.value.isMissing()) {
        if (guard == Guard::Template)
            throw LeftOpen("whether the node argument of a template is a condition on a node's own term");
        own.isLeftOut |= guard == Guard::None;
        return;
    }
    if (own.node.value)
        throw LeftOpen("a node has two terms");
    own.sourced = std::max(own.sourced, datum.sourced);
    if (step.isToken)
        own.node.tokens = {datum.value};
    else
        own.node.value = datum.value;
}

void Instance::addNode(const Step& step, Context context, Growth& parent)
{
    Growth own{{step.name}};
    if (step.value)
        setValue(step, context, own, Guard::None);
    if (const Datum identity = step.identity ? evaluate(*step.identity, context) : Datum(); step.identity) {
        own.sourced = std::max(own.sourced, identity.sourced);
        if (!identity.value.isMissing())
            own.node.identities = {identity.value};
    }
    // A step that is left out needs none of the terms under it.
    const std::size_t firstUnder = m_losses.size();
    for (const Step& child : step.children) {
        context.isNeeded &= !own.isLeftOut;
        add(child, context, own, Guard::None);
    }
    for (std::size_t i = firstUnder; own.isLeftOut && i < m_losses.size(); ++i)
        m_losses[i].fate = std::max(m_losses[i].fate, Loss::Fate::Doubtful);
    if (own.isLeftOut || (step.isOptional && own.sourced == Sourced::No))
        return;
    if (step.isOptional && own.sourced == Sourced::Perhaps && context.isNeeded)
        throw LeftOpen("whether a null of new, or a constant that the source chooses, comes from the source");
    parent.sourced = std::max(parent.sourced, own.sourced);
    parent.node.children.push_back(std::move(own.node));
}

void Instance::addLoop(const Step& loop, const Context& context, Growth& parent)
{
    for (const Row& row : rowsFor(*loop.value.value().loop, loop.children, context)) {
        parent.sourced = std::max(parent.sourced, Sourced::Perhaps);
        parent.node.keepsOrder = true;
        m_rows.emplace_back(&loop, ++m_rowCount);
        add(loop.children.at(0), row.context, parent, Guard::Condition);
        m_rows.pop_back();
    }
}

void Instance::addTemplate(const Term& call, const Context& context, Growth& parent, Guard guard)
{
    const Template& called = context.definitions->templates.at(call.text);
    const Context inner = context.called(called.parameters, call.operands);
    bool lacksNode = false;
    for (const std::string& parameter : called.parameters) {
        const Datum& argument = inner.variables.at(parameter);
        const bool isNode = called.nodeParameters.contains(parameter);
        addLosses(isNode ? m_losses : m_lossesOfLets, argument.losses);
        lacksNode |= isNode && argument.isAbsent();
    }
    if (lacksNode)
        return;
    if (!called.nodeParameters.empty()) {
        parent.sourced = std::max(parent.sourced, Sourced::Perhaps);
        guard = std::max(guard, Guard::Template);
    }
    for (const Step& item : called.items)
        add(item, inner, parent, guard);
}

void Instance::addCopy(std::size_t original, const Context& context, Growth& parent)
{
    const Places& document = *context.document;
    const ElementRule& rule = m_target[parent.node.name];
    parent.node.keepsOrder = true;
    if (context.skips)
        context.skips->noteCopy(original);
    for (const std::size_t place : document.reachable(Step::Axis::Child, original)) {
        const Places::Place& child = document[place];
        if (child.isText() && child.node->name == "#text") {
            addText(child.node->content(), false, parent.node);
        } else if (child.isText() || addReplacement(place, context, parent)) {
            continue;
        } else if (!rule.attribute(child.name) && rule.model.most(child.name) == 0) {
            m_misfit = child.path + " has no place";
        } else if (child.isElement()) {
            Growth own{{child.name}};
            addCopy(place, context, own);
            parent.node.children.push_back(std::move(own.node));
        } else {
            parent.node.children.push_back({child.name, child.node->value});
        }
    }
    if (const std::optional<Value>& text = document[original].node->value)
        addText(*text, true, parent.node);
}

void Instance::addText(const Value& text, bool isWhole, Node& parent)
{
    const ElementRule& rule = m_target[parent.name];
    if (text.isMissing() && !rule.isNillable)
        throw LeftOpen("what the copy of a nil is where none may stand");
    if (rule.content == ElementRule::Content::Text) {
        if (!isWhole || parent.value)
            throw LeftOpen("whether pieces of text make one value");
        parent.value = text;
    } else if (rule.content != ElementRule::Content::Mixed) {
        m_misfit = text.text.empty() ? m_misfit : "text has no place in " + parent.name;
    } else if (!text.text.empty()) {
        parent.addText(text.text);
    }
}

bool Instance::addReplacement(std::size_t original, const Context& context, Growth& parent)
{
    for (const Replacement& replacement : context.definitions->replacements) {
        const std::vector<Row> rows = rowsFor(replacement.source, {}, context.outermost(), original);
        if (rows.size() > 1)
            throw LeftOpen("how often a node is replaced that matches in several ways");
        if (rows.empty())
            continue;
        for (const Step& item : replacement.items)
            add(item, rows.front().context, parent, Guard::Condition);
        return true;
    }
    return false;
}

} // namespace espalier::oracle
