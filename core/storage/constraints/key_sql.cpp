#include "storage/constraints/key_sql.h"

#include "storage/constraints/ledger_sql.h"
#include "storage/constraints/scope_automaton.h"
#include "storage/constraints/sql_text.h"
#include "storage/constraints/value_checks.h"

#include <algorithm>

namespace espalier::storage {
namespace {

using Role = ScopeAutomaton::Role;

/// The values of fields as SQL. One that breaks its constraint is char(2), which no value holds.
class FieldWriter {
public:
    FieldWriter(const Grammar& grammar, const RowLayout& layout) : m_grammar(grammar), m_layout(layout)
    {
        for (const ElementType& parent : grammar.types()) {
            for (std::size_t slot = 0; slot < parent.children.size(); ++slot) {
                const schema::ElementId element = parent.definition->model.slots[slot].element;
                for (const TypeIndex type : parent.children[slot].types)
                    m_defaults[type] = grammar.source().schema().elements[element].defaultValue;
            }
        }
    }

    std::set<TypeIndex> rowsRead;
    std::size_t deepest = 0; ///< How many rows below a selected one a field can be.

    /// For the row NEW.node. NULL if a field is absent, and may be.
    std::string tupleOf(const schema::IdentityConstraint& constraint, RowLayout::Place place)
    {
        std::vector<std::string> fields;
        for (const schema::Paths& field : constraint.fields) {
            m_values.clear();
            m_isComplete = true;
            for (const schema::Path& path : field.alternatives) {
                m_isComplete = m_isComplete && !path.anyDepth;
                follow(path, 0, {place, "NEW.node"});
            }
            const bool isRequired = constraint.kind == schema::IdentityConstraint::Kind::Key && m_isComplete;
            fields.push_back(filled(
                "(SELECT iif(count(*) %1, char(2), max(value)) FROM (\n            %2))", isRequired ? "<> 1" : "> 1",
                m_values.empty() ? "SELECT NULL AS value WHERE 0"
                                 : joined(std::vector(m_values.begin(), m_values.end()), "\n            UNION ALL ")));
        }
        return joined(fields, "\n        || char(1) || ");
    }

private:
    /// A member of the row `node`, which `joins` lead to.
    struct Way {
        RowLayout::Place place;
        std::string node;
        std::string joins;
        std::size_t depth = 0;
    };

    void follow(const schema::Path& path, std::size_t step, const Way& way)
    {
        rowsRead.insert(way.place.row);
        deepest = std::max(deepest, way.depth);
        const RowLayout::Member& member = m_layout.at(way.place);
        if (step == path.elements.size())
            return path.attribute ? addAttributes(*path.attribute, way) : addText(way);
        m_isComplete = m_isComplete && !m_grammar[member.type].hasWildcard;
        for (const auto& [number, inlined] : m_layout.rows.at(way.place.row)) {
            if (number != 0 && inlined.holder == way.place.member &&
                passes(path.elements[step], inlined.label, m_grammar))
                follow(path, step + 1, {{way.place.row, number}, way.node, way.joins, way.depth});
        }
        const std::string alias = "below" + std::to_string(way.depth + 1);
        for (const ChildList* list : member.lists) {
            for (const auto& [symbol, type] : list->children) {
                if (type == untypedType || type == textRunType || !passes(path.elements[step], symbol, m_grammar))
                    continue;
                const std::string join = filled(
                    " CROSS JOIN espalier_node AS %1 ON (%1.parent, %1.list, %1.symbol, %1.type) = (%2, %3, %4, %5)",
                    alias, way.node, literal(list->name), literal(symbol), literal(m_grammar[type].name));
                follow(path, step + 1, {{type}, alias + ".node", way.joins + join, way.depth + 1});
            }
        }
    }

    void addAttributes(const schema::NameTest& test, const Way& way)
    {
        const schema::Type& type = *m_grammar[m_layout.at(way.place).type].definition;
        bool isDeclared = false;
        for (const schema::Attribute& attribute : type.attributes) {
            if (!test.matches(attribute.name.uri, attribute.name.local))
                continue;
            isDeclared = true;
            const std::string given =
                m_layout.attributeOf(way.place, labelOf(attribute.name.uri, attribute.name.local), way.node);
            if (attribute.defaultValue)
                addValue(*attribute.type, filled("ifnull(%1, %2)", given, literal(*attribute.defaultValue)), way,
                         m_layout.presence(way.place, way.node));
            else
                addValue(*attribute.type, given, way, {});
        }
        m_isComplete = m_isComplete && (isDeclared || !type.otherAttributes);
    }

    void addText(const Way& way)
    {
        const TypeIndex index = m_layout.at(way.place).type;
        const ElementType& type = m_grammar[index];
        if (type.content != schema::Content::Text)
            return;
        std::string given = m_layout.textOf(way.place, way.node);
        if (const std::optional<std::string>& supplied = m_defaults[index])
            given = filled("iif(%1 = '', %2, %1)", given, literal(*supplied));
        addValue(*type.value.type, given, way,
                 type.isNillable ? "NOT " + nilCheck(m_layout.attributeOf(way.place, std::string(nilLabel), way.node))
                                 : "");
    }

    void addValue(const schema::SimpleType& type, const std::string& given, const Way& way,
                  const std::string& condition)
    {
        m_values.insert(
            filled("SELECT %1 AS value FROM (SELECT %2 AS given FROM (SELECT 1)%3%4) WHERE given IS NOT NULL",
                   canonicalValue(type, "given"), given, way.joins, condition.empty() ? "" : " WHERE " + condition));
    }

    const Grammar& m_grammar;
    const RowLayout& m_layout;
    std::map<TypeIndex, std::optional<std::string>> m_defaults;
    std::set<std::string> m_values;
    bool m_isComplete = true; ///< Whether those are all the values that the field at hand can have.
};

/// As the columns state, rule, member and role.
std::string spelled(const ScopeAutomaton::Outcome& outcome, const Grammar& grammar)
{
    if (outcome.state)
        return filled("%1, NULL, NULL, NULL", *outcome.state);
    const xml::Name& name = outcome.constraint->name;
    return filled("NULL, %1, %2, %3", literal(grammar.labelOfElement(name.uri, name.local)), outcome.member,
                  static_cast<int>(outcome.role));
}

std::string keyTables(const ScopeAutomaton& automaton, const Grammar& grammar)
{
    std::set<std::string> rows;
    for (const ScopeAutomaton::Step& step : automaton.steps)
        rows.insert(filled("(%1, %2, %3, %4)", step.state, literal(step.list->name), literal(step.symbol),
                           spelled(step.outcome, grammar)));
    std::string script =
        R"(CREATE TABLE espalier_key (rule TEXT, scope INTEGER, member INTEGER, value TEXT, role INTEGER, node INTEGER);
CREATE TABLE espalier_key_step (state INTEGER, list TEXT, symbol TEXT, next_state INTEGER, rule TEXT, member INTEGER,
    role INTEGER);
CREATE INDEX espalier_key_step_from ON espalier_key_step (state, list, symbol);
CREATE VIEW espalier_add_keys (node, type) AS SELECT NULL, NULL WHERE 0;
)";
    if (!rows.empty())
        script += "INSERT INTO espalier_key_step VALUES\n    " +
                  joined(std::vector(rows.begin(), rows.end()), ",\n    ") + ";\n";
    return script + readOnlyTriggers("espalier_key_step");
}

std::string addingStatement(const ScopeAutomaton::Selection& selection, const std::string& tuple,
                            const std::string& presence, const Grammar& grammar)
{
    std::vector<std::string> starts;
    for (const ScopeAutomaton::Outcome& start : selection.starts)
        starts.push_back("SELECT NEW.node, " + spelled(start, grammar));
    // Without its LIMIT, SQLite would compute the tuple anew for each mention.
    return filled(R"(
    INSERT INTO espalier_key
    SELECT scope.rule, scope.node, scope.member, tuple.value, iif(instr(tuple.value, char(2)), %1, scope.role), NEW.node
    FROM (SELECT %2 AS value%3 LIMIT 1) AS tuple
    CROSS JOIN (
        WITH RECURSIVE above (node, state, rule, member, role) AS (
            %4
            UNION SELECT iif(step.member = 0, own.node, own.parent), step.next_state, step.rule, step.member, step.role
            FROM above CROSS JOIN espalier_node AS own ON own.node = above.node
            CROSS JOIN espalier_key_step AS step
                ON (step.state, step.list, step.symbol) = (above.state, own.list, own.symbol))
        SELECT * FROM above WHERE rule IS NOT NULL) AS scope
    WHERE tuple.value IS NOT NULL;)",
                  static_cast<int>(Role::Broken), tuple, presence.empty() ? "" : " WHERE " + presence,
                  joined(starts, " UNION "));
}

std::string checkKeyTriggers()
{
    const auto rowsIn = [](Role role) {
        return filled("FROM espalier_key WHERE (rule, scope, member, value, role) = "
                      "(NEW.rule, NEW.scope, NEW.member, NEW.value, %1)",
                      static_cast<int>(role));
    };
    return R"(CREATE INDEX espalier_key_value ON espalier_key (rule, scope, member, value, role);
CREATE INDEX espalier_key_node ON espalier_key (node);
)" +
           procedure("espalier_check_key", "rule, scope, member, value", "",
                     filled(R"(
    INSERT INTO espalier_report VALUES (NEW.scope, 'key', NEW.rule || ' ' || NEW.member || ' ' || NEW.value, coalesce(
        (SELECT 'node ' || node || ' must have one value in each field of ' || rule
         %1),
        (SELECT 'node ' || node || ' has ' || %5 || ' for the key ' || rule || ', and so has another'
         %2 LIMIT 1 OFFSET 1),
        (SELECT 'node ' || node || ' refers to ' || %5 || ' in ' || rule || ', but no element has that key'
         %3
            AND NOT EXISTS (SELECT 1 %4))));)",
                            rowsIn(Role::Broken), rowsIn(Role::Unique), rowsIn(Role::Reference),
                            rowsIn(Role::Referable), "replace(quote(value), char(1), ''', ''')")) +
           R"(CREATE TRIGGER espalier_key_inserted AFTER INSERT ON espalier_key
BEGIN
    INSERT INTO espalier_check_key VALUES (NEW.rule, NEW.scope, NEW.member, NEW.value);
END;
CREATE TRIGGER espalier_key_deleted AFTER DELETE ON espalier_key
BEGIN
    INSERT INTO espalier_check_key VALUES (OLD.rule, OLD.scope, OLD.member, OLD.value);
END;
)";
}

/// A changed value bears on the rows whose fields reach down to it, and a move also on all that is under the row.
std::string rekeyTriggers(std::size_t deepest)
{
    const std::string moved = R"(
    INSERT INTO espalier_touch_keys VALUES (NEW.node);
    INSERT INTO espalier_rekey SELECT node FROM (
        WITH RECURSIVE below (node) AS (
            SELECT node FROM espalier_node WHERE parent = NEW.node
            UNION SELECT child.node FROM below CROSS JOIN espalier_node AS child ON child.parent = below.node)
        SELECT node FROM below);)";
    return procedure("espalier_rekey", "node", "", R"(
    DELETE FROM espalier_key WHERE node = NEW.node;
    INSERT INTO espalier_add_keys SELECT node, type FROM espalier_node WHERE node = NEW.node;)") +
           procedure("espalier_touch_keys", "node", "",
                     filled(R"(
    INSERT INTO espalier_rekey SELECT node FROM (
        WITH RECURSIVE above (node, steps) AS (
            SELECT NEW.node, 0
            UNION ALL SELECT parent, steps + 1 FROM above CROSS JOIN espalier_node USING (node) WHERE steps < %1)
        SELECT node FROM above);)",
                            deepest)) +
           filled(R"(CREATE TRIGGER espalier_keys_placed AFTER INSERT ON espalier_node
BEGIN%1
END;
CREATE TRIGGER espalier_keys_moved AFTER UPDATE OF type, parent, list, symbol ON espalier_node
WHEN (OLD.type, OLD.parent, OLD.list, OLD.symbol) IS NOT (NEW.type, NEW.parent, NEW.list, NEW.symbol)
BEGIN%1
    INSERT INTO espalier_touch_keys VALUES (OLD.parent);
END;
CREATE TRIGGER espalier_keys_removed AFTER DELETE ON espalier_node
BEGIN
    DELETE FROM espalier_key WHERE node = OLD.node;
    INSERT INTO espalier_touch_keys VALUES (OLD.parent);
END;
)",
                  moved);
}

std::string touchingTriggers(const std::string& table, const std::string& column)
{
    const auto after = [&](std::string_view event, std::string_view nodes) {
        return filled("CREATE TRIGGER %1 AFTER %2 ON %3\nBEGIN INSERT INTO espalier_touch_keys %4; END;\n",
                      sql::identifier(table + "$keys$" + asciiLowered(event)), event, sql::identifier(table),
                      filled(nodes, column));
    };
    return after("INSERT", "VALUES (NEW.%1)") + after("UPDATE", "SELECT OLD.%1 UNION SELECT NEW.%1") +
           after("DELETE", "VALUES (OLD.%1)");
}

} // namespace

bool hasKeys(const Grammar& grammar)
{
    return std::ranges::any_of(grammar.source().schema().elements,
                               [](const schema::Element& element) { return !element.constraints.empty(); });
}

std::string keySql(const Grammar& grammar, const RowLayout& layout)
{
    const ScopeAutomaton automaton(grammar, layout);
    FieldWriter fields(grammar, layout);
    std::map<TypeIndex, std::string> bodies;
    for (const ScopeAutomaton::Selection& each : automaton.selections) {
        bodies[each.place.row] += addingStatement(each, fields.tupleOf(*each.constraint, each.place),
                                                  layout.presence(each.place, "NEW.node"), grammar);
    }
    if (bodies.empty())
        return {};
    std::string script = keyTables(automaton, grammar);
    std::vector<std::string> types;
    for (const auto& [row, body] : bodies) {
        types.push_back(literal(grammar[row].name));
        script += filled("CREATE TRIGGER espalier_add_keys$%1 INSTEAD OF INSERT ON espalier_add_keys "
                         "WHEN NEW.type = %2\nBEGIN%3\nEND;\n",
                         types.size(), types.back(), body);
    }
    // What is stored by now is valid, so the checks come after it.
    script += filled("INSERT INTO espalier_add_keys SELECT node, type FROM espalier_node WHERE type IN (%1);\n",
                     joined(types, ", ")) +
              checkKeyTriggers() + rekeyTriggers(fields.deepest);
    std::map<std::string, std::string> tables;
    for (const TypeIndex row : fields.rowsRead)
        tables.merge(layout.tablesOf(row));
    for (const auto& [table, column] : tables)
        script += touchingTriggers(table, column);
    return script;
}

} // namespace espalier::storage
