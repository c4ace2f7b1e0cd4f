#include "storage/constraints/key_sql.h"
#include "storage/constraints/ledger_sql.h"
#include "storage/constraints/sql_text.h"
#include "storage/constraints/value_checks.h"
#include "storage/edge/edge_scheme.h"

/// The structural constraints of Edge++, and the triggers that report its tables to the ledger.
namespace espalier::storage {
namespace {

/// A column that holds an element's number.
ColumnInfo elementColumn(std::string name, const std::string& constraint, std::string meaning)
{
    return {std::move(name),
            filled("INTEGER%1 REFERENCES edge ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED", constraint),
            std::move(meaning),
            {"edge"}};
}

/// All that can be told about one node from its own rows and its neighbours'.
std::string checkNodeProcedure(const Grammar& grammar)
{
    return procedure("espalier_check_node", "node", "NEW.node IS NOT NULL",
                     filled(R"(
    INSERT INTO espalier_report VALUES (NEW.node, 'node', '', (
        SELECT CASE
            WHEN kind.name IS NULL THEN edge.label || ' must have a type of the schema'
            WHEN (kind.content = 'text') <> (given.value IS NOT NULL)
                OR kind.content IN ('elements', 'mixed') <> (own.parent IS NOT NULL) THEN kind.rule
            WHEN own.first_child IS NOT NULL AND (
                    edge.child IS NOT (SELECT parent FROM edge AS inside WHERE inside.child = own.first_child)
                    OR edge.child IS NOT (SELECT parent FROM edge AS inside WHERE inside.child = own.last_child))
                THEN 'the first and the last child of ' || edge.label || ' must be its children'
            WHEN iif(edge.parent IS NULL, earlier.left_sibling IS NOT NULL OR later.right_sibling IS NOT NULL,
                    (earlier.left_sibling IS NULL) <> (ends.first_child IS edge.child)
                    OR (later.right_sibling IS NULL) <> (ends.last_child IS edge.child)
                    OR edge.parent IS NOT iif(later.right_sibling IS NULL, edge.parent,
                        (SELECT next.parent FROM edge AS next WHERE next.child = later.right_sibling)))
                THEN edge.label || ' must have one place among its siblings in flc and ils'
            WHEN kind.name = %1 AND NOT (%2) THEN quote(edge.label) || ' is not the name of an element'
            WHEN given.value IS NOT NULL AND NOT iif(%3, given.value = '', %4) THEN kind.rule
            ELSE (SELECT edge.label || ' must have the attribute ' || rule.name FROM espalier_attribute AS rule
                  WHERE rule.type = kind.name AND rule.is_required
                      AND NOT EXISTS (SELECT 1 FROM attribute WHERE element = edge.child AND name = rule.name))
        END || ' (node ' || edge.child || ')'
        FROM edge
        LEFT JOIN type ON type.element = edge.child
        LEFT JOIN espalier_type AS kind ON kind.name = type.type
        LEFT JOIN value AS given ON given.element = edge.child
        LEFT JOIN flc AS own ON own.parent = edge.child
        LEFT JOIN flc AS ends ON ends.parent = edge.parent
        LEFT JOIN ils AS earlier ON earlier.right_sibling = edge.child
        LEFT JOIN ils AS later ON later.left_sibling = edge.child
        WHERE edge.child = NEW.node));)",
                            literal(untypedName), labelCheck("edge.label"),
                            nilCheck(filled("(SELECT value FROM attribute WHERE element = edge.child AND name = %1)",
                                            literal(nilLabel))),
                            NumberedChecks(grammar).selected("kind.value_check")));
}

/// Keeps the ledger's positions rising along ils, which proves that ils has no cycle. One of two siblings that are out
/// of order can nearly always move into a gap. If not, those after them are pushed on until there is room.
std::string orderProcedure()
{
    const auto position = [](std::string_view node) {
        return filled("(SELECT position FROM espalier_node WHERE node = %1)", node);
    };
    const std::string earlier = position("NEW.earlier");
    const std::string later = position("NEW.later");
    return procedure("espalier_order", "earlier, later", filled("%1 >= %2", earlier, later),
                     filled(R"(
    UPDATE espalier_node SET position = (gap.low + gap.high) / 2 FROM (
        SELECT * FROM (
            SELECT NEW.later AS node, %1 AS low, ifnull(%3, %1 + 2) AS high
            UNION ALL SELECT NEW.earlier, ifnull(%4, %2 - 2), %2)
        WHERE high - low > 1e-6 LIMIT 1) AS gap
    WHERE espalier_node.node = gap.node;
    UPDATE espalier_node SET position = pushed.position FROM (
        WITH RECURSIVE pushed (node, position) AS (
            SELECT NEW.later, %1 + 0.25 WHERE %1 >= %2
            UNION ALL
            SELECT next.node, pushed.position + 0.25
            FROM pushed CROSS JOIN ils ON ils.left_sibling = pushed.node
            CROSS JOIN espalier_node AS next ON next.node = ils.right_sibling
            WHERE next.position <= pushed.position AND pushed.node <> NEW.earlier)
        SELECT * FROM pushed) AS pushed
    WHERE espalier_node.node = pushed.node;
    SELECT RAISE(ABORT, 'an element cannot follow itself') WHERE %1 >= %2;)",
                            earlier, later, position("(SELECT right_sibling FROM ils WHERE left_sibling = NEW.later)"),
                            position("(SELECT left_sibling FROM ils WHERE right_sibling = NEW.earlier)")));
}

std::string edgeProcedures()
{
    return procedure("espalier_sync", "node", "",
                     filled(R"(
    INSERT INTO espalier_place
        SELECT child, (SELECT type FROM type WHERE element = child), ifnull(parent, 0),
            iif(parent IS NULL, %1, (SELECT type FROM type WHERE element = parent)),
            (SELECT position FROM espalier_node WHERE node = child), label
        FROM edge WHERE child = NEW.node;)",
                            literal(documentName))) +
           procedure("espalier_check_value", "node", "",
                     filled(R"(
    INSERT INTO espalier_check_node VALUES (NEW.node);
    INSERT INTO espalier_set_tokens
        SELECT NEW.node, 'its text', iif(kind.defines IS NULL, NULL, value.value), kind.defines FROM (SELECT 1)
        LEFT JOIN type ON type.element = NEW.node
        LEFT JOIN espalier_type AS kind ON kind.name = type.type
        LEFT JOIN value ON value.element = NEW.node;
    INSERT INTO espalier_set_open
        SELECT NEW.node, list.name,
            NOT %1
        FROM type CROSS JOIN espalier_list AS list ON list.name = type.type
        WHERE type.element = NEW.node AND list.is_guarded;)",
                            nilCheck(filled("(SELECT value FROM attribute WHERE "
                                            "element = NEW.node AND name = %1)",
                                            literal(nilLabel))))) +
           procedure("espalier_retype", "node", "EXISTS (SELECT 1 FROM edge WHERE child = NEW.node)", R"(
    INSERT INTO espalier_sync SELECT NEW.node UNION ALL SELECT child FROM edge WHERE parent = NEW.node;
    INSERT INTO espalier_check_value VALUES (NEW.node);
    INSERT INTO espalier_check_attribute SELECT element, name FROM attribute WHERE element = NEW.node;)");
}

/// An OR REPLACE would delete the row in the way without running its triggers.
std::string noReplacing(const std::string& table, const std::string& key, const std::string& clash)
{
    const std::string refusal =
        filled("BEGIN SELECT RAISE(ABORT, '%1 already has a row for this element'); END;\n", table);
    return filled("CREATE TRIGGER %1$add BEFORE INSERT ON %1 WHEN EXISTS (SELECT 1 FROM %1 WHERE %3)\n%4"
                  "CREATE TRIGGER %1$change BEFORE UPDATE ON %1 WHEN EXISTS (SELECT 1 FROM %1 WHERE (%3) AND %2 <> "
                  "OLD.%2)\n%4",
                  table, key, clash, refusal);
}

/// Each element has a row of its own.
class EdgeRows : public RowLayout {
public:
    explicit EdgeRows(const EdgeScheme& scheme)
    {
        for (TypeIndex type = 0; type < scheme.grammar().types().size(); ++type) {
            Member& own = rows[type][0] = {type};
            if (const ChildList* list = scheme.listOf(type))
                own.lists.push_back(list);
        }
    }

    [[nodiscard]] std::string presence(Place /*place*/, const std::string& /*node*/) const override { return {}; }
    [[nodiscard]] std::string textOf(Place /*place*/, const std::string& node) const override
    {
        return filled("(SELECT value FROM value WHERE element = %1)", node);
    }
    [[nodiscard]] std::string attributeOf(Place /*place*/, const std::string& label,
                                          const std::string& node) const override
    {
        return filled("(SELECT value FROM attribute WHERE element = %1 AND name = %2)", node, literal(label));
    }
    [[nodiscard]] std::map<std::string, std::string> tablesOf(TypeIndex /*row*/) const override
    {
        return {{"value", "element"}, {"attribute", "element"}};
    }
};

} // namespace

const std::vector<TableInfo>& EdgeScheme::edgeTables()
{
    static const std::vector<TableInfo> tables{
        {"edge",
         "Each element, and each run of text in mixed content",
         {elementColumn("parent", "", "the element above; NULL for the root"),
          {"child", "INTEGER PRIMARY KEY CHECK (child > 0)", "the element's number"},
          {"label", "TEXT NOT NULL", "its name, or #text"}},
         {},
         "STRICT"},
        {"flc",
         "The first and last child of each element that can hold elements",
         {elementColumn("parent", " PRIMARY KEY", "the element"),
          {"first_child", "INTEGER", "NULL if it has no children", {"edge"}},
          {"last_child", "INTEGER", "NULL if it has no children", {"edge"}}},
         {"CHECK ((first_child IS NULL) = (last_child IS NULL))"},
         "STRICT, WITHOUT ROWID"},
        {"ils",
         "Immediate left siblings: the order of children",
         {elementColumn("left_sibling", " PRIMARY KEY", "an element"),
          elementColumn("right_sibling", " NOT NULL UNIQUE", "the one after it")},
         {"CHECK (left_sibling <> right_sibling)"},
         "STRICT, WITHOUT ROWID"},
        {"value",
         "The text of each element that holds only text, and of each run",
         {elementColumn("element", " PRIMARY KEY", "the element"), {"value", "TEXT NOT NULL", "exactly as written"}},
         {},
         "STRICT"},
        {"type",
         "The type that the schema gives each element",
         {elementColumn("element", " PRIMARY KEY", "the element"),
          {"type", "TEXT NOT NULL", "under a DTD, the same as its label"}},
         {},
         "STRICT"},
        attributeTable("attribute", "Each attribute that is written out", "edge"),
        transitionTable("transition")};
    return tables;
}

std::string EdgeScheme::tablesSql() const
{
    return createTables(tables()) + ledgerTables();
}

std::string EdgeScheme::triggersSql() const
{
    return "CREATE INDEX edge$parent ON edge (parent, label);\n" + ledgerTriggers(grammar(), "transition") +
           (hasKeys(grammar()) ? keySql(grammar(), EdgeRows(*this)) : "") + checkNodeProcedure(grammar()) +
           orderProcedure() + edgeProcedures() +
           checkAttributeProcedure(grammar(), "attribute", DeclaredAttributes::AreHere) +
           noReplacing("edge", "child", "child = NEW.child") + noReplacing("flc", "parent", "parent = NEW.parent") +
           noReplacing("ils", "left_sibling", "left_sibling = NEW.left_sibling OR right_sibling = NEW.right_sibling") +
           fixedKeyTrigger("edge", "child") +
           changeTriggers("edge", R"(
    INSERT INTO espalier_check_node VALUES (ROW.parent), ((SELECT left_sibling FROM ils WHERE right_sibling = ROW.child));)",
                          R"(
    INSERT INTO espalier_retype VALUES (NEW.child);
    INSERT INTO espalier_order SELECT * FROM ils WHERE right_sibling = NEW.child;
    INSERT INTO espalier_order SELECT * FROM ils WHERE left_sibling = NEW.child;)",
                          R"(
    DELETE FROM espalier_node WHERE node = OLD.child;
    INSERT INTO espalier_check_node VALUES (OLD.child);)") +
           changeTriggers("flc", R"(
    INSERT INTO espalier_check_node VALUES (ROW.parent), (ROW.first_child), (ROW.last_child);)") +
           changeTriggers("ils", R"(
    INSERT INTO espalier_check_node VALUES (ROW.left_sibling), (ROW.right_sibling);)",
                          R"(
    INSERT INTO espalier_order VALUES (NEW.left_sibling, NEW.right_sibling);)") +
           changeTriggers("value", "\n    INSERT INTO espalier_check_value VALUES (ROW.element);",
                          "\n    INSERT INTO espalier_require_characters VALUES (NEW.value);") +
           changeTriggers("type", "\n    INSERT INTO espalier_retype VALUES (ROW.element);") +
           changeTriggers("attribute", R"(
    INSERT INTO espalier_check_attribute VALUES (ROW.element, ROW.name);
    INSERT INTO espalier_check_value VALUES (ROW.element);)",
                          "\n    INSERT INTO espalier_require_characters VALUES (NEW.value);");
}

} // namespace espalier::storage
