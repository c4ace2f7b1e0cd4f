#include "ir/qualified_names.h"

#include "base/text_tools.h"
#include "xml/marked_names.h"

#include <algorithm>

#include <array>

namespace espalier::ir {
namespace {

bool isTypeAttribute(const Node& node)
{
    return node.isAttribute && node.name.uri == xml::xsiNamespace && node.name.local == "type";
}

/// A call that gives one value for each that it takes, and stands for it in the text.
Expr applyToEach(std::string_view entry, Type result, Expr value)
{
    Expr whole{.form = Expr::Call{&functions::entry(entry)},
               .type = result,
               .cardinality = value.cardinality,
               .range = value.range};
    whole.operands.push_back(std::move(value));
    return whole;
}

Expr asSpelt(Expr value)
{
    return value.type == Type::QName ? applyToEach("as-spelt", Type::Token, std::move(value)) : value;
}

class NameResolution {
public:
    NameResolution(Rule& rule, const Program& program, bool isQuery, bool readsTarget)
        : m_rule(rule), m_program(program), m_isQuery(isQuery), m_readsTarget(readsTarget)
    {
    }

    void run()
    {
        for (const Emit& emit : m_rule.to.nodes) {
            if (isGivenName(emit))
                readWithMarks(emit.value->term);
        }
        for (Variable& variable : m_rule.variables)
            resolve(variable.definition);
        for (Scope& scope : m_rule.scopes)
            resolveScope(scope);
        for (Emit& emit : m_rule.to.nodes)
            resolveEmit(emit);
        resolve(m_rule.targetConditions);
        for (Misfit& misfit : m_rule.misfits)
            resolve(misfit.conditions);
    }

private:
    /// How a string of the project is compared with a name.
    enum class Match { ByNamespace, ByLocalName, BySpelling };

    [[nodiscard]] bool isGivenName(const Emit& emit) const
    {
        return emit.value && emit.kind != Emit::Kind::Copy && !m_isQuery && m_program.target &&
               takesNames(emit.kind == Emit::Kind::Node ? emit : m_rule.to.nodes[emit.parent], *m_program.target);
    }

    /// Makes names of the source values that the term passes on. Their uses still have the type of text.
    void readWithMarks(const Expr& term)
    {
        if (term.calls(Evaluation::Coalesce) || term.calls(Evaluation::If)) {
            for (const Expr& operand : std::span(term.operands).subspan(term.calls(Evaluation::If) ? 1 : 0))
                readWithMarks(operand);
        }
        const std::optional<VariableId> id = term.variable();
        if (!id || term.type > Type::Token || m_rule.variables[*id].kind != Variable::Kind::Matched)
            return;
        Variable& variable = m_rule.variables[*id];
        const Step& step = m_rule.scopes[variable.scope].pattern.nodes[variable.step];
        if (step.facet == Step::Facet::None && (!step.origin || step.origin->type == Type::Node) && !isGathered(*id))
            variable.use.type = Type::QName;
    }

    [[nodiscard]] bool isGathered(VariableId id) const
    {
        return std::ranges::any_of(m_rule.variables, [&](const Variable& each) {
            const auto* members = each.definition ? each.definition->as<Expr::Members>() : nullptr;
            return members && members->member == id;
        });
    }

    [[nodiscard]] bool isTextWithMarks(const Expr& value) const
    {
        return value.variable() && value.type != Type::QName &&
               m_rule.variables[*value.variable()].use.type == Type::QName;
    }

    void resolveScope(Scope& scope)
    {
        for (Step& step : scope.pattern.nodes) {
            resolve(step.test);
            resolve(step.origin);
        }
        resolve(scope.filters);
        for (SortKey& key : scope.order) {
            resolve(key.value);
            if (key.value.type == Type::QName)
                key.value = readAs(Type::Token, asSpelt(key.value.unconverted()));
        }
        if (!scope.grouping)
            return;
        resolve(scope.grouping->keys);
        resolve(scope.grouping->start);
        for (auto& [variable, member] : scope.grouping->gathered)
            resolve(member);
    }

    void resolveEmit(Emit& emit)
    {
        resolve(emit.condition);
        resolve(emit.identity);
        resolve(emit.premises);
        if (!emit.value || emit.kind == Emit::Kind::Copy)
            return;
        Expr& term = emit.value->term;
        if (isGivenName(emit)) {
            resolveAsName(term);
            return;
        }
        resolve(term);
        // The tree of a query has no schema, so a name stays one.
        if (!m_isQuery)
            term = asSpelt(std::move(term));
    }

    void resolve(std::optional<Expr>& expression)
    {
        if (expression)
            resolve(*expression);
    }

    void resolve(Exprs& expressions)
    {
        for (Expr& each : expressions)
            resolve(each);
    }

    void resolve(Expr& expression)
    {
        if (expression.as<Expr::Members>())
            return;
        if (const Type type = expression.type; isTextWithMarks(expression)) {
            expression = applyToEach("as-spelt", type, std::move(expression));
            return;
        }
        if (expression.type == Type::QName && !expression.as<Expr::Conversion>() && !isPassedOn(expression)) {
            resolveAsName(expression);
            return;
        }
        const auto* comparison = expression.as<Expr::Comparison>();
        for (Expr& operand : expression.operands) {
            if (!comparison || !operand.as<Expr::Constant>())
                resolve(operand);
        }
        if (comparison && comparison->type == Type::QName) {
            resolveComparison(expression);
        } else if (expression.as<Expr::Lookup>() && expression.operands.front().type == Type::QName) {
            resolveLookup(expression);
        } else if (expression.type != Type::QName && !needsNoText(expression)) {
            for (Expr& operand : expression.operands)
                operand = asSpelt(std::move(operand));
        }
    }

    static bool isPassedOn(const Expr& name) { return name.as<Expr::Call>() && name.calls(Evaluation::Strict); }

    static bool needsNoText(const Expr& expression)
    {
        return expression.as<Expr::Invention>() || expression.calls(Evaluation::Missing) || expression.calls("count") ||
               expression.calls("exists");
    }

    void resolveAsName(Expr& value)
    {
        if (auto* given = std::get_if<Expr::Constant>(&value.form)) {
            given->text = xml::withMarks(given->text, m_program.namespaces);
            if (value.isCanonical)
                given->text = xml::canonicalNames(given->text);
        } else if (value.calls(Evaluation::Coalesce) || value.calls(Evaluation::If)) {
            for (Expr& operand : value.operands) {
                if (value.calls(Evaluation::If) && &operand == &value.operands.front())
                    resolve(operand);
                else
                    resolveAsName(operand);
            }
        } else if (value.type != Type::QName) {
            if (!isTextWithMarks(value))
                resolve(value);
            if (value.type <= Type::Token && !value.mayBeNull && !value.isSequence() && !m_program.namespaces.empty())
                value = withProjectPrefixes(std::move(value));
        } else if (!value.variable()) {
            resolve(value);
        }
    }

    [[nodiscard]] Expr withProjectPrefixes(Expr text) const
    {
        std::vector<std::string> prefixes;
        for (const auto& [prefix, uri] : m_program.namespaces)
            prefixes.push_back(
                xml::withMarks(prefix, [&uri = uri](std::string_view) { return std::string_view(uri); }));
        Expr names = applyToEach("as-names", Type::QName, std::move(text));
        names.operands.push_back(constant(joined(prefixes, " ")));
        return names;
    }

    /// As in a pattern, a name without a prefix goes by its local name.
    [[nodiscard]] Match matchFor(const Expr& name, const std::vector<std::string>& strings) const
    {
        const std::optional<VariableId> id = name.variable();
        const Variable* variable = id ? &m_rule.variables[*id] : nullptr;
        const bool isType = variable && variable->kind == Variable::Kind::Matched &&
                            isTypeAttribute(m_rule.scopes[variable->scope].pattern.nodes[variable->step]);
        const auto isMarked = [&](const std::string& each) {
            return xml::withMarks(each, m_program.namespaces) != each;
        };
        const auto isLocal = [](const std::string& each) { return each.find(':') == std::string::npos; };
        // The rules of a mapping name a type of the target by its local name, so that is all a query can ask for.
        if (std::ranges::all_of(strings, isMarked) && !(isType && m_readsTarget))
            return Match::ByNamespace;
        return isType || std::ranges::all_of(strings, isLocal) ? Match::ByLocalName : Match::BySpelling;
    }

    [[nodiscard]] Expr comparedBy(Match match, Expr name) const
    {
        if (auto* given = std::get_if<Expr::Constant>(&name.form)) {
            const std::array arguments{std::string_view(given->text)};
            if (match == Match::ByNamespace)
                given->text = xml::canonicalNames(xml::withMarks(given->text, m_program.namespaces));
            else if (match == Match::ByLocalName)
                given->text = functions::entry("local-parts").implementation(arguments).value();
            return name;
        }
        if (match == Match::ByLocalName)
            name = applyToEach("local-parts", Type::Token, std::move(name));
        return readAs(Type::QName, match == Match::BySpelling ? asSpelt(std::move(name)) : std::move(name));
    }

    void resolveComparison(Expr& comparison) const
    {
        std::array sides{comparison.operands.front().unconverted(), comparison.operands.back().unconverted()};
        const bool isEquality = comparison.compares("=") || comparison.compares("!=");
        const auto* const given =
            std::ranges::find_if(sides, [](const Expr& side) { return side.as<Expr::Constant>(); });
        Match match = Match::BySpelling;
        if (isEquality && given != sides.end())
            match = matchFor(sides[given == sides.begin() ? 1 : 0], {given->as<Expr::Constant>()->text});
        else if (isEquality && sides[0].type == sides[1].type)
            match = Match::ByNamespace;
        for (std::size_t i = 0; i < sides.size(); ++i)
            comparison.operands[i] = comparedBy(match, std::move(sides[i]));
    }

    void resolveLookup(Expr& lookup) const
    {
        auto& table = std::get<Expr::Lookup>(lookup.form);
        std::vector<std::string> keys;
        for (const auto& [key, value] : *table.entries)
            keys.push_back(key);
        const Expr name = lookup.operands.front().unconverted();
        const Match match = matchFor(name, keys);
        functions::LookupEntries entries = *table.entries;
        for (std::size_t i = 0; i < keys.size(); ++i)
            entries[i].first = comparedBy(match, constant(keys[i], Type::QName)).as<Expr::Constant>()->text;
        table.entries = std::make_shared<const functions::LookupEntries>(std::move(entries));
        lookup.operands.front() = comparedBy(match, name);
    }

    Rule& m_rule;
    const Program& m_program;
    bool m_isQuery;
    bool m_readsTarget;
};

} // namespace

void resolveQualifiedNames(Program& program)
{
    for (Rule& rule : program.rules)
        NameResolution(rule, program, false, false).run();
    for (Query& query : program.queries)
        NameResolution(query, program, true, !query.isOnSource).run();
}

std::vector<schema::SimpleTypePtr> valueTypesOf(const Node& node, const schema::DocumentType& type)
{
    std::vector<schema::SimpleTypePtr> types;
    for (const schema::ElementId element : node.elements) {
        if (!node.isAttribute) {
            types.push_back(type.schema().typeOf(element).value);
            continue;
        }
        for (const schema::Attribute* attribute : type.shapes->of(element).attributes) {
            if (node.name.matches(attribute->name.uri, attribute->name.local))
                types.push_back(attribute->type);
        }
    }
    // A wildcard lets in the global declaration.
    const auto global = type.schema().globalAttributes.find({node.name.uri.value_or(""), node.name.local.value_or("")});
    if (types.empty() && node.isAttribute && global != type.schema().globalAttributes.end())
        types.push_back(global->second.type);
    return types;
}

bool takesNames(const Node& node, const schema::DocumentType& target)
{
    const std::vector<schema::SimpleTypePtr> types = valueTypesOf(node, target);
    return !types.empty() && std::ranges::all_of(types, [](const auto& type) { return type->holdsNames(); });
}

bool readsMarkedNames(const Step& step, const Rule& rule)
{
    return step.value && rule.variables[step.slot].use.type == Type::QName;
}

} // namespace espalier::ir
