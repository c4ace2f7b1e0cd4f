#include "storage/constraints/ledger_sql.h"

#include "storage/constraints/catalogue.h"
#include "storage/constraints/sql_text.h"
#include "storage/constraints/value_checks.h"

namespace espalier::storage {
namespace {

std::string reportProcedure()
{
    return procedure("espalier_report", "node, kind, topic, message", "", R"(
    DELETE FROM espalier_problem WHERE node = NEW.node AND kind = NEW.kind AND topic = NEW.topic;
    INSERT INTO espalier_problem (node, kind, topic, message)
        SELECT NEW.node, NEW.kind, NEW.topic, NEW.message WHERE NEW.message IS NOT NULL;)");
}

/// Reads the verdict on a list off its last child, in logarithmic time unless it has bounds.
std::string checkListProcedure(const std::string& transitions)
{
    return procedure("espalier_check_list", "parent, list", "NEW.parent IS NOT NULL AND NEW.list IS NOT NULL",
                     filled(R"(
    INSERT INTO espalier_report VALUES (NEW.parent, 'content', NEW.list, (
        SELECT CASE
            WHEN list.name IS NULL OR owner.type IS NOT list.owner OR list.is_guarded
                AND NOT EXISTS (SELECT 1 FROM espalier_open WHERE node = NEW.parent AND list = NEW.list)
            THEN ifnull(final.type, 'element') || ' ' || final.node || ' stands in ' || NEW.list || ' of node '
                || NEW.parent || ', which has no such place' || ifnull(': ' || list.rule, '')
            WHEN iif(final.node IS NULL, NOT list.may_be_empty,
                EXISTS (SELECT 1 FROM espalier_node INDEXED BY espalier_node_misfit
                        WHERE parent = NEW.parent AND list = NEW.list AND NOT fits)
                OR NOT list.is_free AND NOT EXISTS (
                    SELECT 1 FROM %1
                    WHERE type = NEW.list AND symbol = final.symbol AND to_state = final.state AND accepts)
                OR EXISTS (
                    SELECT 1 FROM espalier_bound AS bound
                    WHERE bound.list = NEW.list AND (
                        SELECT count(*) FROM espalier_node AS child
                        WHERE parent = NEW.parent AND list = NEW.list
                            AND instr(bound.symbols, char(1) || child.symbol || char(1))
                    ) NOT BETWEEN bound.least AND bound.most))
            THEN list.rule || iif(NEW.parent = 0, '', ' (node ' || NEW.parent || ')')
        END
        FROM (SELECT 1)
        LEFT JOIN espalier_list AS list ON list.name = NEW.list
        LEFT JOIN espalier_node AS owner ON owner.node = NEW.parent
        LEFT JOIN espalier_node AS final ON final.node = (
            SELECT node FROM espalier_node WHERE parent = NEW.parent AND list = NEW.list
            ORDER BY position DESC, node DESC LIMIT 1)));)",
                            transitions));
}

/// Runs the automaton from a place in a list until it is back in the state that it had there before. After a child
/// that does not fit, it goes on from a state that the child's symbol can lead to, so that this happens soon.
std::string rerunProcedure(const std::string& transitions)
{
    return procedure("espalier_rerun", "parent, list, position, node",
                     "(SELECT NOT is_free FROM espalier_list WHERE name = NEW.list)",
                     filled(R"(
    UPDATE espalier_node SET state = run.state, fits = run.fits FROM (
        WITH RECURSIVE run (steps, node, position, state, fits, old_state) AS (
            SELECT 0, NEW.node - 1, NEW.position, ifnull((
                SELECT state FROM espalier_node
                WHERE parent = NEW.parent AND list = NEW.list AND (position, node) < (NEW.position, NEW.node)
                ORDER BY position DESC, node DESC LIMIT 1), 0), 1, NULL
            UNION ALL
            SELECT run.steps + 1, next.node, next.position,
                coalesce(step.to_state, (SELECT to_state FROM %1 WHERE type = NEW.list AND symbol = next.symbol),
                         run.state),
                step.to_state IS NOT NULL, next.state
            FROM run
            CROSS JOIN espalier_node AS next ON next.node = (
                SELECT node FROM espalier_node
                WHERE parent = NEW.parent AND list = NEW.list AND (position, node) > (run.position, run.node)
                ORDER BY position, node LIMIT 1)
            LEFT JOIN %1 AS step ON step.type = NEW.list AND step.symbol = next.symbol AND step.from_state = run.state
            WHERE run.steps < 2 OR run.state <> run.old_state)
        SELECT * FROM run WHERE steps > 0) AS run
    WHERE espalier_node.node = run.node;)",
                            transitions));
}

std::string placeProcedures(const Grammar& grammar)
{
    const std::string symbol = filled(R"(
        iif(NEW.type = %1,
            ifnull((SELECT symbol FROM espalier_child WHERE list = NEW.list AND symbol = %2),
                   (SELECT symbol FROM espalier_child WHERE list = NEW.list AND symbol = '*')),
            (SELECT symbol FROM espalier_child WHERE list = NEW.list AND symbol = NEW.label AND type = NEW.type)))",
                                      literal(untypedName), namespaceSymbol("NEW.label", grammar.home().value_or("")));
    return procedure("espalier_refuse_loop", "node, parent",
                     "NEW.node = NEW.parent OR EXISTS (SELECT 1 FROM espalier_node WHERE parent = NEW.node)", R"(
    SELECT RAISE(ABORT, 'an element cannot stand inside itself') WHERE NEW.node IN (
        WITH RECURSIVE above (node) AS (
            SELECT NEW.parent UNION SELECT parent FROM espalier_node JOIN above USING (node))
        SELECT node FROM above);)") +
           procedure("espalier_put", "node, type, parent, list, position, symbol", R"(NOT EXISTS (
    SELECT 1 FROM espalier_node WHERE node = NEW.node
        AND (type, parent, list, position, symbol) IS (NEW.type, NEW.parent, NEW.list, NEW.position, NEW.symbol)))",
                     R"(
    INSERT INTO espalier_refuse_loop VALUES (NEW.node, NEW.parent);
    UPDATE espalier_node
        SET type = NEW.type, parent = NEW.parent, list = NEW.list, position = NEW.position, symbol = NEW.symbol,
            fits = NEW.symbol IS NOT NULL
        WHERE node = NEW.node;
    INSERT INTO espalier_node
        SELECT NEW.node, NEW.type, NEW.parent, NEW.list, NEW.position, NEW.symbol, 0, NEW.symbol IS NOT NULL
        WHERE NOT EXISTS (SELECT 1 FROM espalier_node WHERE node = NEW.node);)") +
           procedure("espalier_place", "node, type, parent, list, position, label", "",
                     filled(R"(
    INSERT INTO espalier_put VALUES (NEW.node, NEW.type, NEW.parent, NEW.list,
        coalesce(NEW.position,
                 (SELECT max(position) + 1 FROM espalier_node WHERE parent = NEW.parent AND list = NEW.list), 1),%1);)",
                            symbol));
}

std::string nodeTriggers()
{
    return procedure("espalier_check_lists", "node, type", R"(
    EXISTS (SELECT 1 FROM espalier_list WHERE owner = NEW.type AND may_be_empty = 0)
    OR EXISTS (SELECT 1 FROM espalier_problem WHERE node = NEW.node AND kind = 'content'))",
                     R"(
    INSERT INTO espalier_check_list
        SELECT NEW.node, name FROM espalier_list WHERE owner = NEW.type AND may_be_empty = 0
        UNION ALL SELECT node, topic FROM espalier_problem WHERE node = NEW.node AND kind = 'content';)") +
           procedure("espalier_set_open", "node, list, is_open",
                     "NEW.is_open <> EXISTS (SELECT 1 FROM espalier_open WHERE node = NEW.node AND list = NEW.list)",
                     R"(
    DELETE FROM espalier_open WHERE node = NEW.node AND list = NEW.list;
    INSERT INTO espalier_open SELECT NEW.node, NEW.list WHERE NEW.is_open;
    INSERT INTO espalier_check_list VALUES (NEW.node, NEW.list);)") +
           R"(CREATE TRIGGER espalier_node_inserted AFTER INSERT ON espalier_node
BEGIN
    INSERT INTO espalier_rerun VALUES (NEW.parent, NEW.list, NEW.position, NEW.node);
    INSERT INTO espalier_check_list VALUES (NEW.parent, NEW.list);
    INSERT INTO espalier_check_lists VALUES (NEW.node, NEW.type);
END;
CREATE TRIGGER espalier_node_moved AFTER UPDATE OF type, parent, list, position, symbol ON espalier_node
BEGIN
    INSERT INTO espalier_rerun VALUES (NEW.parent, NEW.list, NEW.position, NEW.node);
    INSERT INTO espalier_rerun VALUES (OLD.parent, OLD.list, OLD.position, OLD.node);
    INSERT INTO espalier_check_list VALUES (NEW.parent, NEW.list);
    INSERT INTO espalier_check_list VALUES (OLD.parent, OLD.list);
    INSERT INTO espalier_check_lists VALUES (NEW.node, NEW.type);
END;
CREATE TRIGGER espalier_node_deleted AFTER DELETE ON espalier_node
BEGIN
    DELETE FROM espalier_trivia WHERE node = OLD.node;
    DELETE FROM espalier_token WHERE node = OLD.node;
    DELETE FROM espalier_open WHERE node = OLD.node;
    INSERT INTO espalier_rerun VALUES (OLD.parent, OLD.list, OLD.position, OLD.node);
    INSERT INTO espalier_check_list VALUES (OLD.parent, OLD.list);
    INSERT INTO espalier_check_lists VALUES (OLD.node, NULL);
END;
)";
}

std::string tokenTriggers()
{
    return procedure("espalier_check_token", "token", "", R"(
    INSERT INTO espalier_report VALUES (0, 'id', NEW.token, iif(
        EXISTS (SELECT 1 FROM espalier_token WHERE token = NEW.token AND defines = 1),
        (SELECT 'node ' || node || ' has the ID ' || quote(token) || ' in ' || source || ', and so has another'
         FROM espalier_token WHERE token = NEW.token AND defines = 1 LIMIT 1 OFFSET 1),
        (SELECT 'node ' || node || ' refers to ' || quote(token) || ' in ' || source || ', but no element has that ID'
         FROM espalier_token WHERE token = NEW.token LIMIT 1)));)") +
           procedure("espalier_set_tokens", "node, source, value, defines",
                     "NEW.value IS NOT NULL\n"
                     "    OR EXISTS (SELECT 1 FROM espalier_token WHERE node = NEW.node AND source = NEW.source)",
                     filled(R"(
    DELETE FROM espalier_token WHERE node = NEW.node AND source = NEW.source;
    INSERT INTO espalier_token
        SELECT NEW.node, NEW.source, token.value, NEW.defines
        FROM json_each('[' || replace(json_quote(%1), ' ', '","') || ']') AS token WHERE token.value <> '';)",
                            collapsedValue("NEW.value"))) +
           R"(CREATE TRIGGER espalier_token_inserted AFTER INSERT ON espalier_token
BEGIN
    INSERT INTO espalier_check_token VALUES (NEW.token);
END;
CREATE TRIGGER espalier_token_deleted AFTER DELETE ON espalier_token
WHEN OLD.defines OR EXISTS (SELECT 1 FROM espalier_problem WHERE node = 0 AND kind = 'id' AND topic = OLD.token)
BEGIN
    INSERT INTO espalier_check_token VALUES (OLD.token);
END;
)";
}

} // namespace

TableInfo transitionTable(std::string name)
{
    return {std::move(name),
            "The automaton of each content model; it cannot be changed",
            {{"type", "TEXT NOT NULL", "whose children it reads"},
             {"from_state", "INTEGER NOT NULL", "0 at the start"},
             {"symbol", "TEXT NOT NULL", "the label of the next child"},
             {"to_state", "INTEGER NOT NULL", "the state after it"},
             {"accepts", "INTEGER NOT NULL", "whether the children may end there"}},
            {"PRIMARY KEY (type, symbol, from_state)"},
            "WITHOUT ROWID"};
}

TableInfo attributeTable(std::string name, std::string meaning, const std::string& owner)
{
    return {std::move(name),
            std::move(meaning),
            {{"element",
              filled("INTEGER NOT NULL REFERENCES %1 ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED", owner),
              "the element that has it",
              {owner}},
             {"name", "TEXT NOT NULL", "with any namespace in braces"},
             {"value", "TEXT NOT NULL", "exactly as written"}},
            {"PRIMARY KEY (element, name)"},
            "STRICT, WITHOUT ROWID"};
}

std::string ledgerTables()
{
    return R"(CREATE TABLE espalier_status (is_changed INTEGER);
CREATE TABLE espalier_home (namespace TEXT);
CREATE TABLE espalier_type (name TEXT PRIMARY KEY, number INTEGER, content TEXT, xsi_type TEXT, defines INTEGER,
    value_check INTEGER, rule TEXT) WITHOUT ROWID;
CREATE TABLE espalier_attribute (type TEXT, name TEXT, number INTEGER, is_required INTEGER, defines INTEGER,
    value_check INTEGER, rule TEXT, PRIMARY KEY (type, name)) WITHOUT ROWID;
CREATE TABLE espalier_list (name TEXT PRIMARY KEY, owner TEXT, is_guarded INTEGER, is_free INTEGER,
    may_be_empty INTEGER, rule TEXT) WITHOUT ROWID;
CREATE TABLE espalier_child (list TEXT, symbol TEXT, type TEXT, PRIMARY KEY (list, symbol, type)) WITHOUT ROWID;
CREATE TABLE espalier_bound (list TEXT, symbols TEXT, least INTEGER, most INTEGER);
CREATE TABLE espalier_pattern (pattern TEXT, state INTEGER, next_state INTEGER, class INTEGER);
CREATE TABLE espalier_character (class INTEGER, low INTEGER, high INTEGER, PRIMARY KEY (class, low)) WITHOUT ROWID;
CREATE TABLE espalier_indent (depth INTEGER PRIMARY KEY, before_start TEXT, before_end TEXT);
CREATE TABLE espalier_trivia (node INTEGER, member INTEGER, number INTEGER, site TEXT, kind TEXT, value TEXT, name TEXT,
    namespace TEXT, offset INTEGER, PRIMARY KEY (node, member, number)) WITHOUT ROWID;
CREATE TABLE espalier_node (node INTEGER PRIMARY KEY, type TEXT,
    parent INTEGER REFERENCES espalier_node ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED,
    list TEXT, position REAL, symbol TEXT, state INTEGER, fits INTEGER);
CREATE TABLE espalier_open (node INTEGER, list TEXT, PRIMARY KEY (node, list)) WITHOUT ROWID;
CREATE TABLE espalier_token (node INTEGER, source TEXT, token TEXT, defines INTEGER);
CREATE TABLE espalier_never (never INTEGER PRIMARY KEY CHECK (0));
CREATE TABLE espalier_problem (node INTEGER, kind TEXT, topic TEXT, message TEXT,
    blocks INTEGER NOT NULL DEFAULT 1 REFERENCES espalier_never DEFERRABLE INITIALLY DEFERRED,
    PRIMARY KEY (node, kind, topic)) WITHOUT ROWID;
INSERT INTO espalier_status VALUES (0);
INSERT INTO espalier_node (node, type) VALUES (0, '#document');
)";
}

std::string ledgerTriggers(const Grammar& grammar, const std::string& transitions)
{
    std::string script = R"(CREATE INDEX espalier_list_owner ON espalier_list (owner, may_be_empty);
CREATE INDEX espalier_bound_list ON espalier_bound (list);
CREATE INDEX espalier_pattern_state ON espalier_pattern (pattern, state);
CREATE INDEX espalier_node_order ON espalier_node (parent, list, position);
CREATE INDEX espalier_node_misfit ON espalier_node (parent, list) WHERE NOT fits;
CREATE INDEX espalier_token_node ON espalier_token (node, source);
CREATE INDEX espalier_token_token ON espalier_token (token, defines);
)";
    script += reportProcedure() + checkListProcedure(transitions) + rerunProcedure(transitions) +
              placeProcedures(grammar) + nodeTriggers() + tokenTriggers() +
              procedure("espalier_require_characters", "value", filled("NOT (%1)", charactersCheck("NEW.value")),
                        "\n    SELECT RAISE(ABORT, 'XML cannot hold one of these characters');");
    for (const std::string table :
         {transitions.c_str(), "espalier_home", "espalier_type", "espalier_attribute", "espalier_list",
          "espalier_child", "espalier_bound", "espalier_pattern", "espalier_character"})
        script += readOnlyTriggers(table);
    return script;
}

std::string readOnlyTriggers(const std::string& table)
{
    std::string script;
    for (const std::string_view event : {"INSERT", "UPDATE", "DELETE"}) {
        script += filled("CREATE TRIGGER %1$%2 BEFORE %3 ON %1\n"
                         "BEGIN SELECT RAISE(ABORT, '%1 stands for the schema, and cannot be changed'); END;\n",
                         table, asciiLowered(event), event);
    }
    return script;
}

std::string fixedKeyTrigger(const std::string& table, std::string_view key)
{
    return filled("CREATE TRIGGER %1 BEFORE UPDATE ON %2 WHEN NEW.%3 IS NOT OLD.%3\n"
                  "BEGIN SELECT RAISE(ABORT, 'an element keeps its number'); END;\n",
                  sql::identifier(table + "$renumber"), sql::identifier(table), key);
}

std::string changeTriggers(const std::string& table, std::string_view onEach, std::string_view onNew,
                           std::string_view onDelete)
{
    const auto forRow = [&](std::string_view row) {
        std::string statements(onEach);
        for (std::size_t at = statements.find("ROW."); at != std::string::npos; at = statements.find("ROW.", at))
            statements.replace(at, row.size(), row);
        return statements;
    };
    return afterTrigger(table, "INSERT", std::string(onNew) + forRow("NEW")).statement() +
           afterTrigger(table, "UPDATE", std::string(onNew) + forRow("OLD") + forRow("NEW")).statement() +
           afterTrigger(table, "DELETE", std::string(onDelete) + forRow("OLD")).statement();
}

Trigger afterTrigger(const std::string& table, std::string_view event, std::string_view body)
{
    const std::string name = table + '$' + asciiLowered(event);
    return {name, table,
            filled("CREATE TRIGGER %1 AFTER %2 ON %3\nBEGIN%4\n"
                   "    UPDATE espalier_status SET is_changed = 1 WHERE NOT is_changed;\nEND",
                   sql::identifier(name), event, sql::identifier(table), body)};
}

std::string checkAttributeProcedure(const Grammar& grammar, const std::string& table, DeclaredAttributes declared)
{
    // The row of espalier_attribute that decides is the attribute's own, or else a wildcard's.
    const std::string facts = filled(R"(FROM (SELECT 1)
        LEFT JOIN %1 AS given ON given.element = NEW.element AND given.name = NEW.name
        LEFT JOIN espalier_node AS owner ON owner.node = NEW.element
        LEFT JOIN espalier_attribute AS rule ON rule.type = owner.type AND rule.name = coalesce(
            (SELECT name FROM espalier_attribute WHERE type = owner.type AND name = NEW.name AND number IS NOT NULL),
            (SELECT name FROM espalier_attribute WHERE type = owner.type AND name = %2), '*'))",
                                     table, namespaceSymbol("NEW.name", ""));
    return procedure("espalier_check_attribute", "element, name", "",
                     filled(R"(
    INSERT INTO espalier_report
        SELECT NEW.element, 'attribute', NEW.name, CASE
            WHEN given.value IS NULL THEN NULL
            WHEN rule.value_check IS NULL OR iif(rule.number IS NULL, NOT (%2), %3)
                THEN ifnull(owner.type, 'an element') || ' may not have the attribute ' || NEW.name || ' in %5'
            WHEN NOT %4 THEN rule.rule
        END || ' (node ' || NEW.element || ')'
        %1;
    INSERT INTO espalier_set_tokens
        SELECT NEW.element, '@' || NEW.name, iif(rule.defines IS NULL, NULL, given.value), rule.defines
        %1;)",
                            facts, attributeLabelCheck("NEW.name"), declared == DeclaredAttributes::HaveColumns ? 1 : 0,
                            NumberedChecks(grammar).selected("rule.value_check"), table));
}

} // namespace espalier::storage
