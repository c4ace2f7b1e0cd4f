#include "storage/lilo/derivation/ilog.h"

#include "storage/constraints/sql_text.h"
#include "storage/lilo/derivation/transformations.h"

#include <algorithm>

/// A rule's factors are taken from left to right, so each α cuts the first children off a list, and each β puts them
/// back in front. What is left of a 1-unambiguous rule is 1-unambiguous, so the factor's own automaton finds the cut.
namespace espalier::storage {
namespace {

Programs& operator+=(Programs& programs, const Programs& more)
{
    programs.alpha += more.alpha;
    programs.beta += more.beta;
    return programs;
}

/// Whether any step works on the children of an element of this type.
bool hasRule(const Grammar& grammar, TypeIndex index)
{
    const ElementType& type = grammar[index];
    return type.content == schema::Content::Mixed ||
           (type.holdsElements() && (type.isNillable || !factorsOf(index, type.definition->model.root, 0).empty()));
}

/// The columns of one table, as relations between a row's `node` and its value there.
class ColumnRules {
public:
    ColumnRules(const Grammar& grammar, const LiloTable& table) : m_grammar(grammar), m_table(table) {}

    [[nodiscard]] std::string column(PartId part) const { return m_table.nameOfColumn(m_table.parts[part]); }
    /// The pairs of a row and the surrogate of one of its parts, for as long as that has children in Edge.
    [[nodiscard]] std::string surrogates(PartId part) const { return filled("M_%1$%2", m_table.name, part); }

    /// An atom that binds r to the rows that have the part.
    [[nodiscard]] std::string presence(PartId id) const
    {
        const Part& part = m_table.parts[id];
        if (id == 0)
            return "Row(r)";
        if (part.kind == Part::Kind::Branch)
            return filled("%1(r, %2)", column(part.holder), literal(part.label));
        return part.column ? column(id) + "(r, _)" : presence(part.holder);
    }

    /// The type and the attributes of each element c, which `element` binds together with its row `row`.
    [[nodiscard]] Programs contents(PartId id, const std::string& element, std::string_view row) const
    {
        const TypeIndex index = m_table.parts[id].type;
        const ElementType& type = m_grammar[index];
        Programs programs{filled("-Type(c, %2) :- %1.\n", element, literal(type.name)),
                          filled("+Type(c, %2) :- %1.\n", element, literal(type.name))};
        std::string undeclared;
        for (const PartId attribute : m_table.parts[id].attributes) {
            const std::string label = literal(m_table.parts[attribute].label);
            const std::string cell = filled("%1(%2, v)", column(attribute), row);
            programs += {filled("+%3 :- %1, Attribute(c, %2, v).\n", element, label, cell),
                         filled("+Attribute(c, %2, v) :- %1, %3.\n-%3 :- %1, %3.\n", element, label, cell)};
            undeclared += ", n != " + label;
        }
        if (type.definition->otherAttributes) {
            const std::string other = filled("%1(c, n, v)", otherAttributes);
            programs += {filled("+%2 :- %1, Attribute(c, n, v)%3.\n", element, other, undeclared),
                         filled("+Attribute(c, n, v) :- %1, %2.\n-%2 :- %1, %2.\n", element, other)};
        }
        if (type.definition->otherAttributes || !undeclared.empty())
            programs.alpha += filled("-Attribute(c, n, v) :- %1, Attribute(c, n, v).\n", element);
        if (type.holdsElements() && !hasRule(m_grammar, index))
            programs += {filled("-FLC(c, '#', '#') :- %1.\n", element), filled("+FLC(c, '#', '#') :- %1.\n", element)};
        return programs;
    }

private:
    const Grammar& m_grammar;
    const LiloTable& m_table;
};

/// The rows of one table in a list. α takes them from Member(r, c, l, i), and β puts them there.
Programs rowPrograms(const Grammar& grammar, const LiloTable& table, const ChildList& list)
{
    const ColumnRules columns(grammar, table);
    const std::string own = filled("Is_%1(c)", table.name);
    const std::string place = table.hasPlaces() ? filled(", %1.place(c, %2)", table.name, literal(list.name)) : "";
    Programs programs{filled("\n%1 :- Member(_, c, _, _), Type(c, %2).\n", own, literal(grammar[table.type].name)),
                      filled("\n%1 :- Scope(r, _), %2.parent(c, r)%3.\n", own, table.name, place)};
    const auto addColumn = [&](const std::string& cell, const std::string& source) {
        programs += {filled("+%1 :- %2%3.\n", cell, own, source), filled("-%1 :- %2, %1.\n", cell, own)};
    };
    programs.beta += filled("Member(r, c, %3, i) :- %1, %2.parent(c, r), %2.position(c, i)%4.\n", own, table.name,
                            table.hasLabels() ? "l" : literal(table.parts.front().label),
                            table.hasLabels() ? filled(", %1.element(c, l)", table.name) : "");
    addColumn(table.name + ".parent(c, r)", ", Member(r, c, _, _)");
    if (table.hasPlaces())
        addColumn(place.substr(2), "");
    addColumn(table.name + ".position(c, i)", ", Member(_, c, _, i)");
    if (table.hasLabels())
        addColumn(table.name + ".element(c, l)", ", Member(_, c, l, _)");
    if (grammar[table.type].content == schema::Content::Text) {
        addColumn(columns.column(0) + "(c, v)", ", Value(c, v)");
        programs += {filled("-Value(c, v) :- %1, Value(c, v).\n", own),
                     filled("+Value(c, v) :- %1, %2(c, v).\n", own, columns.column(0))};
    }
    return programs += columns.contents(0, own, "c");
}

Programs rowPrograms(const Grammar& grammar, const LiloLayout& layout, const ChildList& list)
{
    Programs programs;
    std::set<TypeIndex> done;
    for (const auto& child : list.children) {
        if (done.insert(child.second).second)
            programs += rowPrograms(grammar, layout.tables.at(child.second), list);
    }
    return programs;
}

/// Whether the list of each h is there before a program, and after it.
enum class ListChange { Stays, Goes, Comes };

/// Takes the children in Cut off the front of each list, and puts those of Run there.
std::string relinking(bool hasCut, bool hasRun, ListChange change)
{
    std::string rules = "\n% The list of children closes up.\n";
    const auto add = [&](bool isNeeded, std::string_view rule) { rules += isNeeded ? filled("%1\n", rule) : ""; };
    const bool hasRest = change == ListChange::Stays;
    add(hasCut, "-Edge(h, c, l) :- Cut(h, c), Edge(h, c, l).");
    add(change != ListChange::Comes, "-FLC(h, f, l) :- Scope(_, h), FLC(h, f, l).");
    if (change == ListChange::Goes)
        return rules;
    add(hasRest && hasCut, "-ILS(x, y) :- Cut(h, x), Rest(h, y, _), ILS(x, y).\n"
                           "Rest(h, y, l) :- Cut(h, x), ILS(x, y), not Cut(h, y), FLC(h, _, l).");
    add(hasRest, filled("Rest(h, f, l) :- Scope(_, h), FLC(h, f, l), f != '#'%1.", hasCut ? ", not Cut(h, f)" : ""));
    const std::string_view noRun = hasRun ? ", not Run(h, _, _)" : "";
    const std::string_view noRest = hasRest ? ", not Rest(h, _, _)" : "";
    add(hasRun && hasRest, "+ILS(x, y) :- Run(h, _, x), Rest(h, y, _).\n+FLC(h, f, l) :- Run(h, f, _), Rest(h, _, l).");
    add(hasRun, filled("+FLC(h, f, l) :- Run(h, f, l)%1.", noRest));
    add(hasRest, filled("+FLC(h, f, l) :- Rest(h, f, l)%1.", noRun));
    add(true, filled("+FLC(h, '#', '#') :- Scope(_, h)%1%2.", noRun, noRest));
    return rules;
}

/// The children in Cut move under the surrogate g that Group(g, r) has for their row.
constexpr std::string_view wrappingRules = R"(+Edge(g, c, l) :- Group(g, r), Scope(r, h), Cut(h, c), Edge(h, c, l).
GoesOn(x) :- Cut(h, x), ILS(x, y), Cut(h, y).
+FLC(g, f, l) :- Group(g, r), Scope(r, h), FLC(h, f, _), Cut(h, l), not GoesOn(l).
)";

/// The children of each such surrogate come out from under it, as the Run.
constexpr std::string_view unwrappingRules = R"(Run(h, f, l) :- Group(g, r), Scope(r, h), FLC(g, f, l), f != '#'.
+Edge(h, c, l) :- Group(g, r), Scope(r, h), Edge(g, c, l).
-Edge(g, c, l) :- Group(g, _), Edge(g, c, l).
-FLC(g, f, l) :- Group(g, _), FLC(g, f, l).
)";

class StepPrograms {
public:
    StepPrograms(const Grammar& grammar, const LiloLayout& layout, const Step& step)
        : m_grammar(grammar), m_layout(layout), m_step(step), m_table(layout.tables.at(step.site.table)),
          m_columns(grammar, m_table),
          m_isLast(step.site.at + 1 == step.site.rule.size() && (step.transformation != &nest || nested().empty()))
    {
    }

    [[nodiscard]] Programs all() const
    {
        if (m_step.transformation == &inlineCdata)
            return movingText();
        const bool isNest = m_step.transformation == &nest;
        Programs programs = scope();
        programs.alpha += m_isLast ? "\n% All its children that are left.\nCut(h, c) :- Scope(_, h), Edge(h, c, _).\n"
                                   : cutting({m_step.site.factor()});
        programs += m_step.list                              ? listing()
                    : isNest                                 ? nesting()
                    : m_step.transformation == &outlineUnion ? branching()
                                                             : inlining();
        return programs += {relinking(true, isNest, m_isLast ? ListChange::Goes : ListChange::Stays),
                            relinking(isNest, true, m_isLast ? ListChange::Comes : ListChange::Stays)};
    }

private:
    /// The factors that Nest has put in the place of its element.
    [[nodiscard]] Rule nested() const
    {
        const auto first = m_step.after.begin() + static_cast<std::ptrdiff_t>(m_step.site.at);
        return {first, first + (std::ssize(m_step.after) + 1 - std::ssize(m_step.site.rule))};
    }

    /// The elements of a type get their rows one list after the other, and in a recursive schema some lack theirs yet.
    [[nodiscard]] std::string rowsOfTable() const
    {
        const ElementType& type = m_grammar[m_table.type];
        return filled("Row(r) :- %1.parent(r, _).\n", m_table.name) +
               (m_table.hasPlaces() ? filled("Row(r) :- Type(r, %1).\n", literal(type.name)) : "");
    }

    [[nodiscard]] Programs scope() const
    {
        const PartId owner = m_step.site.owner;
        const std::string heading = filled("% Each %1 h, with the row r that holds it.\n", m_step.site.subject);
        const std::string pairs = m_columns.surrogates(owner) + "(r, h)";
        const std::string known =
            heading + (owner == 0 ? rowsOfTable() + "Scope(r, r) :- Row(r).\n" : filled("Scope(r, h) :- %1.\n", pairs));
        if (!m_isLast || owner == 0)
            return {known, known};
        const std::string presence = m_columns.presence(owner);
        return {
            known + filled("% No children will be left, so its surrogate goes.\n-%1 :- Scope(r, h).\n", pairs),
            heading + (presence == m_columns.presence(0) ? rowsOfTable() : "") +
                filled("Holder(*, r) :- %1.\nScope(r, h) :- Holder(h, r).\n+%2 :- Scope(r, h).\n", presence, pairs)};
    }

    /// Cut(h, c) for the first children, as far as they match these factors.
    [[nodiscard]] std::string cutting(const Rule& factors) const
    {
        std::string rules = filled(R"(
% Its first children, which the automaton of %1 takes.
Symbol(c, s) :- Scope(_, h), Edge(h, c, s), not Type(c, '#any').
Symbol(c, '*') :- Scope(_, h), Edge(h, c, _), Type(c, '#any').
At(h, c, q) :- Scope(_, h), FLC(h, c, _), Symbol(c, s), Step(0, s, q).
At(h, y, q) :- At(h, x, p), ILS(x, y), Symbol(y, s), Step(p, s, q).
Cut(h, c) :- At(h, c, _).
)",
                                   collapsed(describe(m_grammar, factors)));
        const std::vector<Position> positions = positionsOf(m_grammar, factors);
        for (std::size_t state = 0; state < positions.size(); ++state) {
            std::vector<std::string> facts;
            for (const std::size_t next : positions[state].followers)
                facts.push_back(filled("Step(%1, %2, %3).", state, literal(positions[next].symbol), next));
            rules += facts.empty() ? "" : joined(facts, " ") + '\n';
        }
        return rules;
    }

    [[nodiscard]] Programs listing() const
    {
        Programs programs{R"(
% They become rows, numbered in their order.
Number(c, 1) :- Cut(h, c), FLC(h, c, _).
Number(y, j) :- Number(x, i), ILS(x, y), Cut(_, y), j = i + 1.
Member(r, c, l, i) :- Scope(r, h), Cut(h, c), Edge(h, c, l), Number(c, i).
-ILS(x, y) :- Cut(_, x), ILS(x, y).
)",
                          R"(
% The rows under it become its first children, in the order of their positions.
Before(x, y) :- Member(r, x, _, i), Member(r, y, _, j), i < j.
Apart(x, z) :- Before(x, y), Before(y, z).
+ILS(x, y) :- Before(x, y), not Apart(x, y).
+Edge(h, c, l) :- Scope(r, h), Member(r, c, l, _).
Run(h, f, l) :- Scope(r, h), Member(r, f, _, _), not Before(_, f), Member(r, l, _, _), not Before(l, _).
)"};
        return programs += rowPrograms(m_grammar, m_layout, m_layout.lists[*m_step.list]);
    }

    [[nodiscard]] Programs inlining() const
    {
        Programs programs;
        for (const Step::Product& product : m_step.products) {
            const Part& part = m_table.parts[product.part];
            const bool isText = m_grammar[part.type].content == schema::Content::Text;
            const std::string child = filled("Child%1(c, r)", product.part);
            const std::string pairs = m_columns.surrogates(product.part) + "(r, c)";
            programs += {filled("\n% %3 goes into the row.\n%1 :- Scope(r, h), Cut(h, c), Edge(h, c, %2).\n", child,
                                literal(part.label), part.path),
                         filled("\n% %1 comes out of the row.\n", part.path)};
            if (isText || hasRule(m_grammar, part.type))
                programs += {filled("+%1 :- %2.\n", pairs, child), filled("%2 :- %1.\n-%1 :- %2.\n", pairs, child)};
            else
                programs.beta += filled("Child%1(*, r) :- %2.\n", product.part,
                                        part.column ? m_columns.presence(product.part) : "Scope(r, _)");
            if (part.column && !isText) {
                const std::string mark = filled("%1(r, 1) :- %2.\n", m_columns.column(product.part), child);
                programs += {'+' + mark, '-' + mark};
            }
            programs.beta += filled("Run(h, c, c) :- %1, Scope(r, h).\n+Edge(h, c, %2) :- %1, Scope(r, h).\n", child,
                                    literal(part.label));
            programs += m_columns.contents(product.part, child, "r");
        }
        return programs;
    }

    [[nodiscard]] Programs nesting() const
    {
        const PartId part = m_step.products.front().part;
        Programs programs{"\n% The element goes, and its children take its place.\n"
                          "Group(c, r) :- Scope(r, h), Cut(h, c).\n",
                          cutting(nested()) + filled(R"(
% The element is invented again, around them.
Group(*, r) :- Scope(r, _).
Run(h, c, c) :- Group(c, r), Scope(r, h).
+Edge(h, c, %1) :- Group(c, r), Scope(r, h).
+FLC(c, '#', '#') :- Group(c, r), Scope(r, h), not Cut(h, _).
)",
                                                     literal(m_table.parts[part].label))};
        programs += {std::string(unwrappingRules), std::string(wrappingRules)};
        return programs += m_columns.contents(part, "Group(c, r)", "r");
    }

    [[nodiscard]] Programs branching() const
    {
        Programs programs{"\n% They move under an invented element, and a column names their branch.\n"
                          "Group(*, r) :- Scope(r, h), Cut(h, _).\n"
                          "Start(r, s) :- Scope(r, h), FLC(h, c, _), Cut(h, c), Edge(h, c, s), not Type(c, '#any').\n"
                          "Start(r, '*') :- Scope(r, h), FLC(h, c, _), Cut(h, c), Type(c, '#any').\n",
                          "\n% The children of each branch come back from under its invented element.\n"};
        for (const Step::Product& product : m_step.products) {
            const std::string taken = m_columns.presence(product.part);
            const std::string pairs = m_columns.surrogates(product.part) + "(r, g)";
            for (const std::string& symbol : m_table.parts[product.part].firstSymbols)
                programs.alpha +=
                    filled("+%1 :- Start(r, %3).\n+%2 :- Start(r, %3), Group(g, r).\n", taken, pairs, literal(symbol));
            programs.beta += filled("Group(g, r) :- %2.\n-%1 :- %2.\n-%2 :- %2.\n", taken, pairs);
        }
        return programs += {std::string(wrappingRules), std::string(unwrappingRules)};
    }

    [[nodiscard]] Programs movingText() const
    {
        const PartId part = m_step.products.front().part;
        return {filled(R"(% The text takes the place of the element's surrogate.
+%2(r, v) :- %1(r, c), Value(c, v).
-Value(c, v) :- %1(_, c), Value(c, v).
-%1(r, c) :- %1(r, c).
)",
                       m_columns.surrogates(part), m_columns.column(part)),
                filled(R"(% A surrogate is invented for each text.
Child(*, r) :- %2(r, _).
+%1(r, c) :- Child(c, r).
+Value(c, v) :- Child(c, r), %2(r, v).
-%2(r, v) :- %2(r, v).
)",
                       m_columns.surrogates(part), m_columns.column(part))};
    }

    const Grammar& m_grammar;
    const LiloLayout& m_layout;
    const Step& m_step;
    const LiloTable& m_table;
    ColumnRules m_columns;
    bool m_isLast; ///< Whether the step leaves nothing of its rule.
};

} // namespace

Programs rootPrograms(const Grammar& grammar, const LiloLayout& layout)
{
    Programs programs{"% The root becomes a row.\nMember(0, c, l, 1) :- Edge(0, c, l).\n"
                      "-Edge(0, c, l) :- Edge(0, c, l).\n",
                      "% The row without a parent becomes the root.\nScope(0, 0).\n"
                      "+Edge(0, c, l) :- Member(_, c, l, _).\n"};
    return programs += rowPrograms(grammar, layout, layout.lists[LiloLayout::documentList]);
}

Programs programsOf(const Grammar& grammar, const LiloLayout& layout, const Step& step)
{
    return step.isApplied || step.list ? StepPrograms(grammar, layout, step).all() : Programs();
}

} // namespace espalier::storage
