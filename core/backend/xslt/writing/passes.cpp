#include "backend/xslt/writing/passes.h"

#include "backend/xslt/translation/translator.h"
#include "backend/xslt/tree/rewriting.h"
#include "backend/xslt/writing/completion.h"
#include "ir/qualified_names.h"

#include <algorithm>

namespace espalier::backend::xslt {
namespace {

class PassWriter {
    using Treatments = std::map<PlaceId, SheetWriter::Treatment>;

public:
    PassWriter(const ir::Program& mapping, SheetWriter& writer)
        : m_mapping(mapping), m_writer(writer), m_places(writer.places), m_drafts(writer.drafts)
    {
        for (PlaceId place = 0; place < m_places.size(); ++place) {
            if (!m_drafts[place].makers.empty())
                m_given.push_back(place);
        }
    }

    Expr solutionOf(Expr tree)
    {
        xquery::Clauses stages;
        xq::Names names(&m_writer.script.names());
        const auto named = [&](std::string_view wish) {
            if (!stages.empty() && same(tree, xquery::variable(stages.back().names.front())))
                return tree;
            stages.push_back(xquery::let(names.take(wish), std::move(tree)));
            return xquery::variable(stages.back().names.front());
        };
        if (m_drafts.mergesAny()) {
            writeMerging();
            tree = xquery::call("local:merge", {named("drafts")});
        }
        if (writeCompletion())
            tree = applyTemplates(named(stages.empty() ? "draft" : "merged"), "complete");
        if (hasNulls()) {
            const Expr complete = named("complete");
            tree = xquery::call("local:labelled", {complete, xquery::call("local:labels", {complete})});
        }
        if (writeChecks()) {
            const Expr result = named("result");
            const Expr all = xquery::infix("|", {xquery::contextItem(), xquery::step("@*")});
            tree = xquery::sequence(
                {applyTemplates(result / xquery::step("descendant-or-self::*") / all, "check"), result});
        }
        if (const auto& location = m_places.prefixes().location()) {
            const Expr hint = xquery::attribute("xsi:" + location->first.local, xquery::string(location->second));
            const Expr content = xquery::sequence({hint, xquery::step("@*"), xquery::step("node()")});
            tree = xquery::mapped(named("solution"), shallowCopy(content));
        }
        return xquery::flwor(std::move(stages), std::move(tree));
    }

private:
    static Expr ownText() { return xquery::call("string"); }

    Expr keyOf(PlaceId row)
    {
        const Drafts::Use& use = m_drafts[row];
        Exprs fields;
        for (const PlaceId field : use.key) {
            Expr nodes = xquery::contextItem();
            for (const PlaceId each : m_places.target().tree.path(row, field))
                nodes = std::move(nodes) / m_writer.stepTo(each);
            fields.push_back(xquery::call("local:known", {std::move(nodes)})[xquery::integer(1)]);
            const Expr spelling = use.isKeyTyped
                                      ? m_writer.types.canonical(m_places[field].value, xquery::contextItem())
                                      : xquery::contextItem();
            if (!isFocus(spelling))
                fields.back() = xquery::mapped(std::move(fields.back()), spelling);
        }
        return xquery::call("local:by-key",
                            {xquery::contextItem(), xquery::integer(std::ssize(fields)), xquery::sequence(fields)});
    }

    void writeMerging()
    {
        const Expr apart = xquery::infix("||", {xquery::string("#"), xquery::call("generate-id")});
        Treatments identities;
        Treatments spellings;
        for (const PlaceId id : m_given) {
            const Place& place = m_places[id];
            const Drafts::Use& use = m_drafts[id];
            if (place.kind == Place::Kind::Element && id != exchange::TargetTree::root)
                identities[id] = {place.isSingle    ? xquery::call("name")
                                  : use.key.empty() ? apart
                                                    : keyOf(id),
                                  use.isMerged};
            const Expr spelling =
                use.isMerged && place.value ? m_writer.types.canonical(place.value, ownText()) : ownText();
            spellings[id] = {spelling, !same(spelling, ownText())};
        }
        m_writer.addRule({"*", "identity", "-1"}, apart, "Siblings with the same identity are merged.");
        m_writer.addRules("identity", identities, {});
        Expr compared = xquery::call("string", {xquery::variable("node")});
        if (m_writer.addRules("spelling", spellings, "Merged values must be equal in their types.")) {
            m_writer.addRule({"* | @*", "spelling", "-1"}, ownText());
            compared = applyTemplates(xquery::variable("node"), "spelling");
        }
        m_writer.script.define({"local:compared", {{"node", "node()"}}, "xs:string", std::move(compared)});
    }

    bool writeCompletion()
    {
        Treatments treatments;
        // What is added can bring nulls to a place that has been treated as one without.
        for (int round = 0; round < 2; ++round) {
            for (const PlaceId id : m_given) {
                if (m_places[id].kind == Place::Kind::Element)
                    treatments[id] = completionAt(id, "complete", m_writer);
            }
        }
        for (auto& [place, treatment] : treatments)
            treatment.body = treatment.isNeeded ? std::move(treatment.body) : Expr();
        m_writer.sheet.modes["complete"] = "shallow-copy";
        return m_writer.addRules("complete", treatments,
                                 "Puts children in the order of the schema, and adds those that it requires.");
    }

    [[nodiscard]] bool hasNulls() const
    {
        for (PlaceId id = 0; id < m_places.size(); ++id) {
            if (m_drafts[id].hasSharedNulls || (m_writer.mayHaveNull(id) && !m_writer.writesNil(id)))
                return true;
        }
        return false;
    }

    /// Whether the type takes each value that the expression has in a valid source.
    bool takesAll(const schema::SimpleTypePtr& type, const ir::Rule& rule, const ir::Expr& value)
    {
        const auto takes = [&](const ir::Expr& each) { return takesAll(type, rule, each); };
        if (const auto* constant = value.as<ir::Expr::Constant>())
            return type->accepts(constant->text);
        if (const auto* members = value.as<ir::Expr::Members>())
            return takes(rule.variables[members->member].use);
        if (value.calls(ir::Evaluation::If))
            return takes(value.operands[1]) && takes(value.operands[2]);
        if (value.calls("first") || value.calls("last") || value.calls("only"))
            return takes(value.operands.front());
        const ir::Variable* read = value.variable() ? &rule.variables[*value.variable()] : nullptr;
        if (!read || read->kind != ir::Variable::Kind::Matched || m_mapping.source->schema().isInferred)
            return read && read->definition && takes(*read->definition);
        const ir::Step& step = rule.scopes[read->scope].pattern.nodes[read->step];
        if (step.facet != ir::Step::Facet::None || !step.value || step.value->isToken ||
            (step.origin && step.origin->type != ir::Type::Node))
            return false;
        const std::vector<schema::SimpleTypePtr> given = ir::valueTypesOf(step, *m_mapping.source);
        const auto isDeclared = [&](schema::ElementId each) {
            return each != schema::Schema::anyElement && m_mapping.source->schema().typeOf(each).derived.empty();
        };
        // Types with the same facets have one function.
        return !given.empty() && std::ranges::all_of(step.elements, isDeclared) &&
               std::ranges::all_of(given, [&](const schema::SimpleTypePtr& each) {
                   return same(m_writer.types.accepts(each, ownText()), m_writer.types.accepts(type, ownText()));
               });
    }

    SheetWriter::Treatment checkAt(PlaceId id)
    {
        const Place& place = m_places[id];
        if (!place.value || place.isIdentity() || (!place.value->check && !place.isFixed))
            return {};
        const Drafts::Use& use = m_drafts[id];
        const bool mayBeMadeUp =
            m_writer.mayHaveNull(id) && !m_writer.writesNil(id) && m_places.labelDigits(id) < xq::Places::anyDigits;
        const bool mayBeWrong = !std::ranges::all_of(use.values, [&](const auto& each) {
            return !place.isFixed && !use.hasPieces && takesAll(place.value, *each.first, each.second);
        });
        Exprs needs;
        if (place.value->check)
            needs.push_back(m_writer.types.accepts(place.value, xquery::contextItem()));
        if (place.isFixed)
            needs.push_back(
                xquery::infix("=", {m_writer.types.canonical(place.value, ownText()),
                                    m_writer.types.canonical(place.value, xquery::string(*place.defaultValue))}));
        Exprs cases{xquery::allOf(std::move(needs))};
        if (m_places.hasElementDefault(id))
            cases.push_back(xquery::infix("=", {xquery::contextItem(), xquery::string("")}));
        if (m_writer.writesNil(id))
            cases.push_back(xquery::call("exists", {xquery::step("@xsi:nil")}));
        return {xquery::call("local:valid", {xquery::contextItem(), xquery::anyOf(std::move(cases))}),
                mayBeMadeUp || mayBeWrong};
    }

    bool writeChecks()
    {
        Treatments treatments;
        for (PlaceId id = 0; id < m_places.size(); ++id) {
            const Place::Kind kind = m_places[id].kind;
            if (m_places.isUsed(id) && (kind == Place::Kind::Element || kind == Place::Kind::Attribute))
                treatments[id] = checkAt(id);
        }
        m_writer.sheet.modes["check"] = "deep-skip";
        return m_writer.addRules("check", treatments,
                                 "Stops at a value that its type rejects, where the source does not rule that out.");
    }

    const ir::Program& m_mapping;
    SheetWriter& m_writer;
    const xq::Places& m_places;
    const Drafts& m_drafts;
    std::vector<PlaceId> m_given;
};

} // namespace

Expr solutionOf(Expr drafts, const ir::Program& mapping, SheetWriter& writer)
{
    return PassWriter(mapping, writer).solutionOf(std::move(drafts));
}

} // namespace espalier::backend::xslt
