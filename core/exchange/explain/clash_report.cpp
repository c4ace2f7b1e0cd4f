#include "exchange/explain/clash_report.h"

#include "base/text_tools.h"
#include "exchange/chase/completion.h"
#include "schema/name_values.h"
#include "xml/marked_names.h"

#include <algorithm>
#include <utility>

namespace espalier::exchange {
namespace {

using Kind = Clash::Kind;

std::string shown(const Site& site)
{
    return site.value ? inQuotes(*site.value) : "_N";
}

std::string_view firstPrefixIn(std::string_view names)
{
    for (const std::string_view token : splitTokens(names)) {
        if (!xml::readMarked(token).uri && !xml::prefixOf(token).empty())
            return xml::prefixOf(token);
    }
    return {};
}

/// The chase takes one declaration for each place. Another type of an ancestor, or a wildcard, may have room too.
bool restsOnOneDeclaration(const Clash& clash, const TargetTree& tree)
{
    // Under every declaration, a node has one attribute of a name. A given type leaves no choice for the children.
    const Place& place = tree[clash.first.place];
    const bool isAboutOwner =
        clash.givenType || (clash.kind == Kind::TwoValues && place.kind == Place::Kind::Attribute);
    return (isAboutOwner ? tree[place.parent] : place).isPresumed;
}

class Report {
public:
    Report(const Clash& clash, const Plan& plan, sql::Database& database, const SourceLines& source)
        : m_clash(clash), m_plan(plan), m_tree(plan.target.tree), m_database(database), m_source(source),
          m_lineage(plan, database), m_place(m_tree[clash.first.place]), m_path(m_tree.describe(clash.first.place)),
          m_isProven(!clash.followsGuess && !restsOnOneDeclaration(clash, m_tree))
    {
    }

    Failure failure()
    {
        describe();
        if (m_problem.where.file.empty())
            m_problem.where = m_tree.whereIs(m_clash.first.place);
        m_problem.code = m_isProven ? "no-solution" : "undecided";
        m_problem.what.pattern.insert(0, m_isProven ? "no solution: " : "undecided: ");
        if (m_clash.followsGuess)
            m_problem.remarks.push_back(
                {m_problem.where,
                 text("this followed a choice that the schema left open; a rule that settles it may help")});
        return Failure(std::move(m_problem), m_isProven ? Outcome::NoSolution : Outcome::LimitPassed);
    }

private:
    void say(Text what, Text remedy)
    {
        m_problem.what = std::move(what);
        m_problem.remedy = std::move(remedy);
    }

    void describe()
    {
        const Site& first = m_clash.first;
        const Site& second = m_clash.second;
        switch (m_clash.kind) {
        case Kind::TwoValues: twoValues(); return;
        case Kind::Misfit: misfit(); return;
        case Kind::WrongType: wrongType(); break;
        case Kind::UnboundPrefix:
            say(text("%1 would be %2, which is a name with a prefix that nothing declares", m_path, shown(first)),
                text("add the line: namespace %1 = %2", firstPrefixIn(*first.value), "\"…\""));
            break;
        case Kind::TwoPlaces:
            say(text("%1 and %2 would both have the value %3, which must identify one node", m_path,
                     m_tree.describe(second.place), shown(first)),
                text("make the values differ, for example with concat and a prefix"));
            trace(second);
            blameCause();
            break;
        case Kind::Dangling:
            m_isProven = m_isProven && std::ranges::none_of(m_plan.target.references, [this](const Reference& each) {
                             return each.referrers.cause == m_clash.cause && each.hasOtherHomes;
                         });
            say(text("%1 refers to %2, which no node has, and the schema has no single place to add one", m_path,
                     shown(first)),
                text("add a rule that makes the node, or leave the reference out"));
            blameCause();
            break;
        case Kind::Ambiguous:
            say(text("%1 refers to %2, which several inner scopes of the key have", m_path, shown(first)),
                text("make the values differ, for example with concat and a prefix"));
            blameCause();
            break;
        case Kind::BadToken:
            say(text("%1 would have the token %2, but a token is not empty and has no spaces", m_path, shown(first)),
                text("take the source apart with \"has\" too, or use ="));
            break;
        case Kind::StrayToken:
            say(text("%1 is %2, but must have the token %3", m_path, shown(second), shown(first)),
                text("give all its tokens with \"has\""));
            trace(second);
            break;
        case Kind::NoPlaceholder:
            // The search tries only some values, and never gives one to two nodes that could be merged.
            m_isProven = false;
            say(text("%1 has no known value, and no placeholder of its type %2 was found that fits", m_path,
                     m_place.value->description()),
                text("give it a value in a rule"));
            break;
        case Kind::Unsettled:
            m_isProven = false;
            say(text("the nodes that the schema requires under %1 keep being merged by its keys", m_path),
                text("give those nodes in a rule"));
            return;
        }
        trace(first);
    }

    void twoValues()
    {
        const auto birthId = [this](const Site& site) { return m_lineage.birthOf(site).value_or(Lineage::Birth()).id; };
        const bool isInOrder = birthId(m_clash.first) <= birthId(m_clash.second);
        const Site& earlier = isInOrder ? m_clash.first : m_clash.second;
        const Site& later = isInOrder ? m_clash.second : m_clash.first;
        say(text("%1 would be both %2 and %3", m_path, shown(earlier), shown(later)),
            m_clash.cause == Target::onlyOne
                ? text("keep one of them with a where, or map them to a node that can repeat")
                : text("mend the source, keep one of them with a where, or change the constraint"));
        trace(earlier);
        trace(later);
        blameCause();
    }

    void wrongType()
    {
        const schema::SimpleType& type = m_clash.givenType ? *m_clash.givenType : *m_place.value;
        if (m_place.isFixed && schema::acceptsMarked(type, *m_clash.first.value))
            say(text("%1 would be %2, but the schema fixes it as %3", m_path, shown(m_clash.first),
                     inQuotes(m_place.defaultValue.value_or(""))),
                text("leave it out of the rule"));
        else
            say(text("%1 would be %2, which is not a valid %3", m_path, shown(m_clash.first), type.description()),
                text("convert the value with a let, or filter it out with a where"));
        m_problem.remarks.push_back({m_tree.whereIs(m_clash.first.place), text("the schema declares it here")});
    }

    [[nodiscard]] Content::Given readGiven() const
    {
        const sql::Source table = m_tree.tableOf(m_clash.first.place);
        sql::Select query{.from = {table}, .where = {sql::equal(table["node"], sql::integer(m_clash.first.row))}};
        for (sql::Expr& each : givenContent(m_tree, m_clash.first.place, table))
            query.outputs.push_back({std::move(each)});
        sql::Cursor row = m_database.open(query);
        row.step();
        Content::Given given;
        if (std::holds_alternative<std::string_view>(row[0]))
            given.typeName = row.text(0);
        for (std::size_t i = 1; i < query.outputs.size(); ++i)
            given.counts.push_back(static_cast<schema::Count>(row.integer(i)));
        return given;
    }

    /// Children with different constants at one place can never be one node.
    [[nodiscard]] schema::Count distinctChildren(PlaceId child) const
    {
        const sql::Source table = m_tree.tableOf(child);
        std::int64_t most = 1;
        for (const PlaceId place : m_tree.ownsTable(child) ? m_tree.tables().at(child) : std::vector<PlaceId>()) {
            if (!m_tree[place].value)
                continue;
            const sql::Expr value = table[m_tree[place].valueColumn];
            const sql::Select constants{
                .distinct = true,
                .outputs = {{value}},
                .from = {table},
                .where = {sql::equal(table["parent"], sql::integer(m_clash.first.row)), isConstant(value)}};
            most = std::max(most, m_database.integer({.outputs = {{sql::call("count")}},
                                                      .from = {sql::derived(constants, "constants")}}));
        }
        return static_cast<schema::Count>(most);
    }

    void misfit()
    {
        const Content& content = m_plan.target.contents.at(m_clash.first.place);
        const Content::Given given = readGiven();
        Content::Given least = given;
        for (std::size_t i = 0; i < least.counts.size(); ++i)
            least.counts[i] = std::min(least.counts[i], distinctChildren(m_place.children[i]));
        const bool couldMerge = content.fit(least).has_value();
        m_isProven = m_isProven && !couldMerge;

        // What is left after dropping every child that makes no difference is what clashes.
        Content::Given culprits = couldMerge ? given : least;
        std::vector<std::string> names;
        for (std::size_t i = 0; i < culprits.counts.size(); ++i) {
            const schema::Count count = std::exchange(culprits.counts[i], 0);
            if (count == 0 || !content.fit(culprits))
                continue;
            culprits.counts[i] = count;
            const Place& child = m_tree[m_place.children[i]];
            names.push_back((count > 1 ? std::to_string(count) + " × " : "") +
                            (child.kind == Place::Kind::Attribute ? "@" : "") + child.name.local);
            traceChild(m_place.children[i]);
        }
        const std::string model = m_tree.schema().typeOf(m_place.element).model.description();
        if (given.typeName && names.empty())
            say(text("%1 cannot have the type %2", m_path, inQuotes(*given.typeName)),
                text("name a concrete type that is derived from its own"));
        else if (names.empty())
            say(text("%1 can never be valid, as its content %2 has no finite instance", m_path, model),
                text("mend the schema"));
        else if (couldMerge)
            say(text("%1 would hold %2, more than its content %3 allows, and nodes are merged only by keys", m_path,
                     joined(names, ", "), model),
                text("add a key that says which of them are one"));
        else
            say(text("%1 would hold %2, which its content %3 does not allow", m_path, joined(names, ", "), model),
                text("keep some of them out with a where"));
        m_problem.remarks.push_back({m_tree.whereIs(m_clash.first.place), text("the schema declares it here")});
    }

    void traceChild(PlaceId child)
    {
        const sql::Source table = m_tree.tableOf(child);
        const Id row =
            m_tree.ownsTable(child)
                ? m_database.integer({.outputs = {{sql::call("max", {table["node"]})}},
                                      .from = {table},
                                      .where = {sql::equal(table["parent"], sql::integer(m_clash.first.row))}})
                : m_clash.first.row;
        trace({child, row});
    }

    void trace(const Site& site)
    {
        const std::string subject = site.value ? inQuotes(*site.value) : m_tree.describe(site.place);
        const std::optional<Lineage::Birth> birth = m_lineage.birthOf(site);
        if (!birth || !birth->rule) {
            const Cause& cause = m_plan.target.causes[birth ? birth->cause : Target::onlyOne];
            m_problem.remarks.push_back({birth ? cause.where : m_tree.whereIs(site.place),
                                         text("%1 comes from %2", subject, cause.name.str())});
            return;
        }
        const ir::Rule& rule = m_plan.mapping.rules[*birth->rule];
        const Span& step = rule.to.nodes[birth->emit].where;
        const std::vector<Lineage::Match> matches = m_lineage.matches(*birth);
        m_problem.where = step;
        m_problem.remarks.push_back({matches.empty() ? step : m_source.of(matches.front().element),
                                     text("%1 comes from here, through rule %2", subject, rule.name)});
    }

    void blameCause()
    {
        const Cause& cause = m_plan.target.causes[m_clash.cause];
        if (m_clash.cause == Target::onlyOne)
            m_problem.remarks.push_back(
                {m_tree.whereIs(m_clash.first.place), text("the schema has room for only one %1", m_path)});
        else
            m_problem.remarks.push_back({cause.where, text("this follows from %1", cause.name.str())});
    }

    const Clash& m_clash;
    const Plan& m_plan;
    const TargetTree& m_tree;
    sql::Database& m_database;
    const SourceLines& m_source;
    Lineage m_lineage;
    const Place& m_place;
    std::string m_path;
    bool m_isProven;
    Diagnostic m_problem;
};

} // namespace

Failure explainClash(const Clash& clash, const Plan& plan, sql::Database& database, const SourceLines& source)
{
    return Report(clash, plan, database, source).failure();
}

} // namespace espalier::exchange
