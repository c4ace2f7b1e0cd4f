#pragma once

#include "base/table_info.h"
#include "storage/typed/grammar.h"

/// The validating constraints that Edge++ and LILO share.
///
/// A scheme's triggers report each change of its tables to the *ledger*: espalier_node, which says where each node
/// stands and what state its parent's automaton is in after it, and espalier_token, with the IDs and references. The
/// ledger's triggers look again at what the change touched, and keep in espalier_problem what is wrong at present.
/// A row there breaks a deferred foreign key, so a transaction can commit only once it has mended all that it broke.
///
/// No statement of a trigger here can meet a conflict, as an OR IGNORE or OR REPLACE of the user's would decide it.
/// No procedure is entered twice at once, so that PRAGMA recursive_triggers does not matter.
namespace espalier::storage {

/// As sqlite_schema has it.
struct Trigger {
    std::string name;
    std::string table;
    std::string sql; ///< Without a semicolon at its end.

    [[nodiscard]] std::string statement() const { return sql + ";\n"; }
};

/// The tables of the ledger and of the grammar, but for that of the automata.
std::string ledgerTables();
TableInfo transitionTable(std::string name);
/// One with a row for each attribute, whose element is a row of `owner`.
TableInfo attributeTable(std::string name, std::string meaning, const std::string& owner);

/// The ledger's indexes and triggers, with these procedures for the schemes:
///
/// - espalier_place(node, type, parent, list, position, label), where no position means the end
/// - espalier_set_open(node, list, is_open), for a guarded list
/// - espalier_set_tokens(node, source, value, defines), for an ID or references
/// - espalier_report(node, kind, topic, message), where no message means that all is well
/// - espalier_require_characters(value)
std::string ledgerTriggers(const Grammar& grammar, const std::string& transitions);

/// Triggers that refuse every change of the table.
std::string readOnlyTriggers(const std::string& table);

/// One that refuses to renumber a row.
std::string fixedKeyTrigger(const std::string& table, std::string_view key);
/// Runs the statements after each INSERT, UPDATE or DELETE, and notes that the file is no longer as it was shredded.
Trigger afterTrigger(const std::string& table, std::string_view event, std::string_view body);
/// Those for every change of the table. `onEach` runs for the row that comes and for the row that goes, and calls it
/// ROW. Before that `onNew` runs after an INSERT or an UPDATE, and `onDelete` after a DELETE.
std::string changeTriggers(const std::string& table, std::string_view onEach, std::string_view onNew = {},
                           std::string_view onDelete = {});

enum class DeclaredAttributes { AreHere, HaveColumns };

/// The procedure espalier_check_attribute(element, name), for an attributeTable().
std::string checkAttributeProcedure(const Grammar& grammar, const std::string& table, DeclaredAttributes declared);

} // namespace espalier::storage
