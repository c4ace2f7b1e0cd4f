#include "ir/bind/call_binder.h"
#include "ir/bind/path_binder.h"

namespace espalier::ir {
namespace {

using functions::Function;
using language::Expression;
using Use = ExpressionBinder::Use;

/// The member that an entry of the catalogue picks.
Operand pick(const Operand& sequence, const std::string& entry, const Exprs& further, const ExpressionBinder& names)
{
    RuleBuilder& builder = names.builder();
    const Operand picked = transformed(sequence, [&builder, entry, further](const Expr& members) {
        Exprs arguments{members};
        std::ranges::copy(further, std::back_inserter(arguments));
        return members.isSequence() || !further.empty() ? builder.keep(call(entry, std::move(arguments))) : members;
    });
    // A nil has no value, so the values alone would let another node take its turn.
    const bool mayBeNil = picked.hasElements() && std::ranges::any_of(picked.at.seats, [&](const Seat& seat) {
                              return builder.documentType()->schema().elements[seat.first].nillable;
                          });
    return mayBeNil ? operandOfNodes(builder, names.scope(), picked.nodes, picked.at) : picked;
}

/// What to write for a function of XPath or SQL that the language has under another name, or does not need.
std::optional<Text> equivalentOf(const std::string& name)
{
    static const std::map<std::string_view, std::string_view> others{{"distinct-values", "distinct"},
                                                                     {"empty", "missing"},
                                                                     {"name", "local-name"},
                                                                     {"head", "first"},
                                                                     {"upper", "upper-case"},
                                                                     {"lower", "lower-case"},
                                                                     {"trim", "normalize-space"},
                                                                     {"length", "string-length"},
                                                                     {"len", "string-length"},
                                                                     {"substr", "substring"},
                                                                     {"nvl", "coalesce"},
                                                                     {"ifnull", "coalesce"},
                                                                     {"string_agg", "string-join"},
                                                                     {"split", "tokenize"},
                                                                     {"now", "current-dateTime"},
                                                                     {"xs:decimal", "number"},
                                                                     {"xs:integer", "number"},
                                                                     {"xs:double", "number"}};
    if (const auto other = others.find(name); other != others.end())
        return text("did you mean %1?", other->second);
    if (name == "true" || name == "false")
        return text("write %1", language::stringLiteral(name));
    if (name == "string" || name == "data" || name == "boolean" || name.starts_with("xs:"))
        return text("leave it out, as a value is read as whatever its place needs");
    return std::nullopt;
}

class CallBinder {
public:
    CallBinder(const Expression& written, const ExpressionBinder& names)
        : m_written(written), m_name(written.text), m_names(names), m_builder(names.builder()),
          m_definitions(names.definitions())
    {
    }

    [[nodiscard]] Operand bind() const
    {
        if (const Function* function = functions::findFunction(m_name)) {
            if (function->takes(m_written.operands.size()))
                return ofCatalogue(*function);
            m_builder.problems.error("argument-count", m_written.range,
                                     text("%1 does not take %2 arguments", m_name, m_written.operands.size()),
                                     text("write %1(%2)", m_name, function->synopsis()));
        } else if (const Expr::Lookup* table = m_definitions.findLookup(m_name)) {
            if (m_definitions.checkCall(m_written, {{"key"}}))
                return operandOf(lookup(*table, m_names.bind(m_written.operands.front(), Use::Value)));
        } else if (const language::FunctionStatement* own = m_definitions.findFunction(m_name)) {
            if (m_definitions.checkCall(m_written, own->parameters) && !m_definitions.callsItself(m_name))
                return expanded(*own);
        } else {
            reportUnknown();
        }
        for (const Expression& argument : m_written.operands)
            static_cast<void>(m_names.operand(argument));
        return unknownOperand();
    }

private:
    [[nodiscard]] Operand expanded(const language::FunctionStatement& function) const
    {
        std::vector<Expansion>& expansions = m_builder.rule.expansions;
        const std::size_t own = expansions.size();
        Operand result = m_names.called(m_written, function.parameters).operand(function.body);
        result.values = once([&expansions, own, source = std::move(result.values)] {
            Expr values = source();
            expansions[own].result = values;
            return values;
        });
        return result;
    }

    void reportUnknown() const
    {
        const language::Word name{m_name, {m_written.range.begin, m_written.range.begin + m_name.size()}};
        if (m_definitions.findTemplate(m_name))
            m_builder.problems.error("unknown-function", name.range,
                                     text("%1 is a template, so it makes nodes and has no value", m_name),
                                     text("call it between the brackets of an element"));
        else if (const std::optional<Text> equivalent = equivalentOf(m_name))
            m_builder.problems.error("unknown-function", name.range, text("there is no function %1", m_name),
                                     *equivalent);
        else
            m_builder.problems.unknown("unknown-function", name, text("there is no function %1", m_name),
                                       m_definitions.functionNames(),
                                       text("to invent a value, write new %1(…)", m_name));
    }

    [[nodiscard]] Operand argument(std::size_t index) const { return m_names.operand(m_written.operands[index]); }

    [[nodiscard]] Operand ofCatalogue(const Function& function) const
    {
        const bool isTotal = !function.parameters.empty() && function.parameters.front().isSequence;
        if ((isTotal || m_name == "tokenize" || m_name == "local-name") && !admitInSource(m_written.range, m_names))
            return unknownOperand();
        if (function.evaluation == Evaluation::If || function.evaluation == Evaluation::Coalesce)
            return choice(function);
        if (function.evaluation == Evaluation::Missing)
            return operandOf(missing(argument(0)));
        if (m_name == "exists")
            return operandOf(m_builder.exists(argument(0).members()));
        if (m_name == "first" || m_name == "last")
            return pick(argument(0), m_name, {}, m_names);
        if (m_name == "distinct")
            return operandOf(distinct(sequence()));
        if (m_name == "local-name")
            return operandOf(localName(argument(0)));
        checkConstants(function);
        Exprs arguments;
        for (const Expression& each : m_written.operands)
            arguments.push_back(isTotal && arguments.empty() ? sequence() : m_names.bind(each, Use::Value));
        if (!isTotal)
            return operandOf(call(function, std::move(arguments)));
        const bool isOfDates = arguments.front().type == Type::Moment && (m_name == "min" || m_name == "max");
        Expr total = call(!isOfDates ? m_name : m_name == "min" ? "earliest" : "latest", std::move(arguments));
        total.range = m_written.range;
        return operandOf(m_builder.keep(std::move(total)));
    }

    /// The first argument of a total.
    [[nodiscard]] Expr sequence() const
    {
        const Operand members = argument(0);
        Expr all = m_name == "count" ? members.members() : members.values();
        all.range = m_written.operands.front().range;
        return all.isSequence() ? all : m_names.valueOf(operandOf(all), m_written.operands.front(), Use::Value);
    }

    [[nodiscard]] Expr missing(const Operand& tested) const
    {
        const Expr members = tested.isAlias || m_names.lacksText(tested) ? tested.nodes() : tested.values();
        return members.isSequence() ? negation(m_builder.exists(members)) : isMissing(members);
    }

    /// `if` and `coalesce` pass on nodes if all their alternatives are nodes.
    [[nodiscard]] Operand choice(const Function& function) const
    {
        Exprs conditions;
        if (function.evaluation == Evaluation::If)
            conditions.push_back(m_names.condition(m_written.operands.front()));
        const std::span written = std::span(m_written.operands).subspan(conditions.size());
        std::vector<Operand> alternatives;
        for (const Expression& each : written)
            alternatives.push_back(m_names.operand(each));
        if (!std::ranges::all_of(alternatives,
                                 [](const Operand& each) { return each.isPath || each.values().isSequence(); })) {
            for (std::size_t i = 0; i < written.size(); ++i)
                conditions.push_back(m_names.valueOf(alternatives[i], written[i], Use::Term));
            return operandOf(call(function, std::move(conditions)));
        }
        const auto chosen = [&](Operand::Source Operand::*side) {
            return once([&builder = m_builder, &function, conditions, alternatives, side] {
                Exprs arguments = conditions;
                for (const Operand& each : alternatives)
                    arguments.push_back((each.*side)());
                return builder.keep(call(function, std::move(arguments)));
            });
        };
        Operand result{.values = chosen(&Operand::values),
                       .at = alternatives.front().at,
                       .isPath = std::ranges::all_of(alternatives, &Operand::isPath)};
        if (std::ranges::all_of(alternatives, &Operand::hasElements))
            result.nodes = chosen(&Operand::nodes);
        if (std::ranges::all_of(alternatives, [](const Operand& each) { return each.names != nullptr; }))
            result.names = chosen(&Operand::names);
        for (const Operand& each : alternatives) {
            result.at.seats.insert(each.at.seats.begin(), each.at.seats.end());
            result.at.path = each.at.path == result.at.path ? each.at.path : "//*";
        }
        return result;
    }

    /// The first of each group of equal members.
    [[nodiscard]] Expr distinct(const Expr& members) const
    {
        const ScopeId each = m_names.inner(m_written.range).scope();
        const NodeId start = m_builder.addStart(each, members, {});
        m_builder.step(each, start).isCounted = true;
        const Expr member = m_builder.valueAt(each, start);
        const ScopeId groups = m_builder.openAfter(each, m_builder.rule.scopes[each].where);
        m_builder.rule.scopes[groups].grouping = {{readAs(member.type, member)}};
        return m_builder.members(groups, member);
    }

    [[nodiscard]] Expr localName(const Operand& node) const
    {
        const Expression& written = m_written.operands.front();
        if (node.names)
            return m_names.valueOf({node.names}, written, Use::Value);
        if (node.hasElements())
            return facetOf(m_builder, m_names.scope(), m_names.valueOf({node.nodes}, written, Use::Value), node.at,
                           Step::Facet::Name);
        m_builder.problems.error("not-a-node", written.range, text("this is a value, so it has no name"),
                                 text("name the node with as $name, or with for $name in"));
        return constant({});
    }

    void checkConstants(const Function& function) const
    {
        std::vector<std::optional<std::string_view>> constants;
        for (const Expression& each : m_written.operands) {
            constants.emplace_back();
            if (each.kind == Expression::Kind::String)
                constants.back() = each.text;
        }
        const bool takesMoment = m_name.starts_with("format-") && m_name != "format-number";
        if (takesMoment && constants.back() && constants.back()->find('[') == std::string_view::npos)
            m_builder.problems.add(warning("fixed-picture",
                                           m_builder.problems.tree().span(m_written.operands.back().range),
                                           text("this picture has no field, so it is written as it stands"),
                                           text("put each field in brackets, as in %1", "\"[Y0001]-[M01]-[D01]\"")));
        try {
            if (function.checkConstants)
                function.checkConstants(constants);
        } catch (const Failure& failure) {
            Diagnostic problem = failure.diagnostics().front();
            problem.where = m_builder.problems.tree().span(m_written.operands.at(1).range);
            m_builder.problems.add(std::move(problem));
        }
    }

    const Expression& m_written;
    const std::string& m_name;
    const ExpressionBinder& m_names;
    RuleBuilder& m_builder;
    const Definitions& m_definitions;
};

} // namespace

Operand bindCall(const Expression& call, const ExpressionBinder& names)
{
    return CallBinder(call, names).bind();
}

Operand bindMember(const Expression& written, const ExpressionBinder& names)
{
    const Operand sequence = names.operand(written.operands.front());
    return written.text == "last" ? pick(sequence, "last", {}, names)
                                  : pick(sequence, "member", {constant(written.text, Type::Number)}, names);
}

} // namespace espalier::ir
