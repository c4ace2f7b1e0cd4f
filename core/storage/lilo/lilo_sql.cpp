#include "storage/constraints/key_sql.h"
#include "storage/constraints/ledger_sql.h"
#include "storage/constraints/sql_text.h"
#include "storage/constraints/value_checks.h"
#include "storage/lilo/derivation/derivation.h"
#include "storage/lilo/lilo_scheme.h"

#include <algorithm>

/// The mapped constraints: CHECKs for all that one row decides, and triggers that report the rest to the ledger.
namespace espalier::storage {
namespace {

/// SQL about the parts of one table's row.
class RowSql {
public:
    /// `row` is "NEW." in a trigger.
    RowSql(const Grammar& grammar, const LiloTable& table, std::string row = {})
        : m_grammar(grammar), m_table(table), m_row(std::move(row))
    {
    }

    [[nodiscard]] std::string column(PartId part) const
    {
        return m_row + sql::identifier(m_table.values[m_table.parts[part].column.value()].name);
    }

    /// Empty if it is there in every row.
    [[nodiscard]] std::string presence(PartId id) const
    {
        const Part& part = m_table.parts[id];
        if (id == 0)
            return {};
        if (part.kind == Part::Kind::Branch)
            return filled("%1 IS %2", column(part.holder), literal(part.label));
        return part.column ? column(id) + " IS NOT NULL" : presence(part.holder);
    }

    /// Empty if the element cannot be nil.
    [[nodiscard]] std::string nil(PartId element) const
    {
        const std::vector<PartId>& attributes = m_table.parts[element].attributes;
        const auto found = std::ranges::find(attributes, nilLabel,
                                             [&](PartId id) -> std::string_view { return m_table.parts[id].label; });
        return found == attributes.end() ? "" : nilCheck(column(*found));
    }

    [[nodiscard]] std::string valueMessage(const Part& part) const
    {
        if (part.kind != Part::Kind::Attribute)
            return m_grammar[part.type].contentRule();
        return filled("%1/@%2 must be %3", m_grammar[m_table.parts[part.holder].type].title(), nameOf(part.label).local,
                      valueRuleOf(m_grammar, part)->description());
    }

    /// Statements for a trigger, if the column's CHECK cannot decide all.
    [[nodiscard]] std::string refusalOfValue(PartId id, const SharedChecks& shared) const
    {
        const Part& part = m_table.parts[id];
        const ValueRule& rule = *valueRuleOf(m_grammar, part);
        const std::string hasValue =
            conjunction({column(id) + " IS NOT NULL", nil(id).empty() ? "" : "NOT " + nil(id)});
        const std::string refusal = filled("\n    SELECT RAISE(ABORT, %1)", literal(valueMessage(part)));
        if (const std::string judge = shared.procedureFor(rule); !judge.empty())
            return filled("\n    INSERT INTO %1 SELECT %2 WHERE %3;%4 FROM espalier_verdict;", judge, column(id),
                          hasValue, refusal);
        const std::string whole = valueCheck(m_grammar, rule, column(id));
        if (whole == valueCheck(m_grammar, rule, column(id), CheckSite::Table))
            return {};
        return filled("%1 WHERE %2 AND NOT (%3);", refusal, hasValue, whole);
    }

private:
    const Grammar& m_grammar;
    const LiloTable& m_table;
    std::string m_row;
};

class TableDescriber {
public:
    TableDescriber(const Grammar& grammar, const LiloLayout& layout, const SharedChecks& shared, const LiloTable& table)
        : m_grammar(grammar), m_layout(layout), m_shared(shared), m_table(table), m_sql(grammar, table),
          m_values(table.values)
    {
    }

    TableInfo describe()
    {
        const ElementType& type = m_grammar[m_table.type];
        m_info = {.name = m_table.name,
                  .meaning = m_table.type == textRunType   ? "Each run of text in mixed content"
                             : m_table.type == untypedType ? "Each element that a wildcard lets in"
                                                           : type.contentRule(),
                  .options = "STRICT"};
        addPlaceColumns();
        m_info.step = m_table.step;
        for (ColumnInfo& column : m_info.columns)
            column.step = m_table.step;
        for (PartId part = 0; part < m_table.parts.size(); ++part) {
            if (m_table.parts[part].column)
                constrainColumn(part);
            else if (m_table.parts[part].kind == Part::Kind::Choice)
                constrainUnion(m_table.parts[part]);
        }
        m_info.columns.insert(m_info.columns.end(), m_values.begin(), m_values.end());
        return std::move(m_info);
    }

private:
    void addPlaceColumns()
    {
        std::vector<std::string> owners;
        std::vector<std::string> places;
        for (const std::size_t home : m_table.homes) {
            const ChildList& list = m_layout.lists[home];
            places.push_back(list.name);
            const std::string owner = list.owner == documentType ? "" : m_layout.tables.at(list.owner).name;
            if (owners.empty() || owners.back() != owner)
                owners.push_back(owner);
        }
        // Where rows of several tables can be the parent, the key is to the ledger, which has them all.
        const std::string key = filled("INTEGER NOT NULL REFERENCES %1 ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED",
                                       owners.size() == 1 ? sql::identifier(owners.front()) : "espalier_node");
        std::erase(owners, "");
        m_info.columns = {{"node", "INTEGER PRIMARY KEY AUTOINCREMENT CHECK (node > 0)", "the element's number"},
                          {"parent", owners.empty() ? "INTEGER NOT NULL DEFAULT 0" : key,
                           owners.empty() ? "0, as it is the root" : "its row in " + listed(owners), owners}};
        if (m_table.hasPlaces())
            m_info.columns.push_back({"place", "TEXT", "where it stands in that row: " + listed(places)});
        m_info.columns.push_back({"position", "REAL", "orders siblings; NULL puts a new one last"});
        if (m_table.hasLabels())
            m_info.columns.push_back({"element", "TEXT NOT NULL", "its name"});
        if (m_table.type == untypedType)
            check("element must be the name of an element", labelCheck("element"));
    }

    void check(const std::string& message, const std::string& condition)
    {
        m_info.constraints.push_back(namedCheck(message, condition));
    }

    void constrainColumn(PartId id)
    {
        const Part& part = m_table.parts[id];
        const Part& holder = m_table.parts[part.holder];
        const ElementType& owner = m_grammar[holder.type];
        const std::string column = m_sql.column(id);
        ColumnInfo& info = m_values[*part.column];
        const bool isAttribute = part.kind == Part::Kind::Attribute;
        const std::string name(nameOf(part.label).local);

        // The union's own CHECK covers its alternatives.
        const std::string guard = holder.kind == Part::Kind::Choice ? "" : m_sql.presence(part.holder);
        const std::string_view wording =
            part.isOptional ? "%1 must be there to have the attribute %2" : "%1 must have the attribute %2";
        const std::string requirement = isAttribute ? filled(wording, owner.title(), name) : owner.contentRule();
        if (guard.empty() && !part.isOptional) {
            info.declaration += " NOT NULL";
            info.requirement = requirement;
        } else if (!guard.empty()) {
            check(requirement, filled("(%1 IS NOT NULL) %2 (%3)", column, part.isOptional ? "<=" : "=", guard));
        }

        if (const ValueRule* rule = valueRuleOf(m_grammar, part)) {
            info.refersToIds = definesId(*rule) == false;
            std::string condition =
                m_shared.procedureFor(*rule).empty() ? valueCheck(m_grammar, *rule, column, CheckSite::Table) : "";
            if (const std::string nil = m_sql.nil(id); !nil.empty())
                condition = filled("iif(%1, %2 = '', %3)", nil, column, condition.empty() ? "1" : condition);
            if (!condition.empty())
                check(m_sql.valueMessage(part), filled("%1 IS NULL OR %2", column, condition));
        } else if (part.kind == Part::Kind::Choice) {
            std::vector<std::string> labels;
            for (const PartId branch : part.content)
                labels.push_back(literal(m_table.parts[branch].label));
            check(owner.contentRule(), filled("%1 IN (%2)", column, joined(labels, ", ")));
        } else {
            info.declaration += filled(" CHECK (%1 = 1)", column);
        }
    }

    void constrainUnion(const Part& choice)
    {
        std::vector<std::string> terms;
        for (const PartId alternative : choice.content)
            terms.push_back('(' + m_sql.presence(alternative) + ')');
        const std::string guard = m_sql.presence(choice.holder);
        check(m_grammar[choice.type].contentRule(),
              filled("%1 %2 %3", joined(terms, " + "), choice.isOptional ? "<=" : "=",
                     guard.empty() ? "1" : '(' + guard + ')'));
    }

    const Grammar& m_grammar;
    const LiloLayout& m_layout;
    const SharedChecks& m_shared;
    const LiloTable& m_table;
    RowSql m_sql;
    std::vector<ColumnInfo> m_values;
    TableInfo m_info;
};

/// What a table's triggers do after an INSERT, or else after an UPDATE.
std::string reportRow(const Grammar& grammar, const LiloLayout& layout, const SharedChecks& shared,
                      const LiloTable& table, bool isInsert)
{
    constexpr std::size_t mostInOneExpression = 100;
    const RowSql now(grammar, table, "NEW.");
    const RowSql before(grammar, table, "OLD.");
    const ElementType& type = grammar[table.type];
    std::string body =
        filled("\n    INSERT INTO espalier_settle VALUES (NEW.node, %1, NEW.parent, %2, NEW.position, %3);",
               literal(type.name), table.hasPlaces() ? "NEW.place" : literal(layout.lists[table.homes.front()].name),
               table.hasLabels() ? "NEW.element" : literal(table.parts.front().label));
    std::vector<std::vector<std::string>> texts;
    for (PartId id = 0; id < table.parts.size(); ++id) {
        const Part& part = table.parts[id];
        if (part.kind == Part::Kind::List && layout.lists[part.list].isGuarded) {
            const std::string nil = now.nil(part.holder);
            body += filled("\n    INSERT INTO espalier_set_open VALUES (NEW.node, %1, %2);", literal(part.label),
                           conjunction({now.presence(part.holder), nil.empty() ? "" : "NOT " + nil}));
        }
        const ValueRule* rule = valueRuleOf(grammar, part);
        if (!rule)
            continue;
        body += now.refusalOfValue(id, shared);
        if (texts.empty() || texts.back().size() == mostInOneExpression)
            texts.emplace_back();
        texts.back().push_back(filled("ifnull(%1, '')", now.column(id)));
        if (const std::optional<bool> defines = definesId(*rule)) {
            body += filled("\n    INSERT INTO espalier_set_tokens SELECT NEW.node, %1, %2, %3%4;",
                           literal(table.nameOfColumn(part)), now.column(id), *defines ? 1 : 0,
                           isInsert ? "" : filled(" WHERE %1 IS NOT %2", now.column(id), before.column(id)));
        }
    }
    for (const std::vector<std::string>& some : texts)
        body += filled("\n    INSERT INTO espalier_require_characters VALUES (%1);", joined(some, " || "));
    if (isInsert && type.definition->otherAttributes) {
        body +=
            filled("\n    INSERT INTO espalier_check_attribute SELECT element, name FROM %1 WHERE element = NEW.node;",
                   otherAttributes);
    }
    const std::string_view place = table.hasPlaces() ? ", place" : "";
    return body +
           filled("\n    UPDATE %1 SET (position%2) = (SELECT position%3 FROM espalier_node WHERE node = NEW.node)"
                  "\n        WHERE (NEW.position IS NULL%4) AND node = NEW.node;",
                  sql::identifier(table.name), place, place.empty() ? "" : ", list",
                  place.empty() ? "" : " OR NEW.place IS NULL");
}

/// Places a row in the ledger. One that names no list goes to the one that its parent has for it.
std::string settleProcedure()
{
    return procedure("espalier_settle", "node, type, parent, list, position, label", "", R"(
    SELECT RAISE(ABORT, 'an element of another table has this number')
        FROM espalier_node WHERE node = NEW.node AND type <> NEW.type;
    INSERT INTO espalier_place VALUES (NEW.node, NEW.type, NEW.parent, coalesce(NEW.list, (
        SELECT min(list.name) FROM espalier_node AS owner
        CROSS JOIN espalier_list AS list ON list.owner = owner.type
        CROSS JOIN espalier_child AS child ON child.list = list.name AND child.symbol IN (NEW.label, '*')
        WHERE owner.node = NEW.parent AND child.type = NEW.type HAVING count(*) = 1),
        RAISE(ABORT, 'the parent has no place for this element, or several: say which in the column place')),
        NEW.position, NEW.label);)");
}

/// A member's number is that of its part.
class LiloRows : public RowLayout {
public:
    LiloRows(const Grammar& grammar, const LiloLayout& layout) : m_grammar(grammar), m_layout(layout)
    {
        rows[documentType][0].lists.push_back(&layout.lists[LiloLayout::documentList]);
        for (const auto& [row, table] : layout.tables) {
            for (PartId id = 0; id < table.parts.size(); ++id) {
                const Part& part = table.parts[id];
                PartId holder = part.holder;
                while (table.parts[holder].kind != Part::Kind::Element)
                    holder = table.parts[holder].holder;
                if (part.kind == Part::Kind::List) {
                    rows[row][holder].lists.push_back(&layout.lists[part.list]);
                } else if (part.kind == Part::Kind::Element) {
                    Member& member = rows[row][id];
                    member = {part.type, part.label, holder, member.lists};
                }
            }
        }
    }

    [[nodiscard]] std::string presence(Place place, const std::string& node) const override
    {
        const std::string condition = sqlOf(place).presence(place.member);
        return condition.empty() ? "" : inRow(place, condition, node);
    }
    [[nodiscard]] std::string textOf(Place place, const std::string& node) const override
    {
        return inRow(place, sqlOf(place).column(place.member), node);
    }
    [[nodiscard]] std::string attributeOf(Place place, const std::string& label, const std::string& node) const override
    {
        const std::vector<Part>& parts = m_layout.tables.at(place.row).parts;
        for (const PartId id : parts[place.member].attributes) {
            if (parts[id].label == label)
                return inRow(place, sqlOf(place).column(id), node);
        }
        return "NULL";
    }
    [[nodiscard]] std::map<std::string, std::string> tablesOf(TypeIndex row) const override
    {
        return {{m_layout.tables.at(row).name, "node"}};
    }

private:
    [[nodiscard]] RowSql sqlOf(Place place) const { return {m_grammar, m_layout.tables.at(place.row)}; }
    [[nodiscard]] std::string inRow(Place place, const std::string& value, const std::string& node) const
    {
        return filled("(SELECT %1 FROM %2 AS own WHERE own.node = %3)", value,
                      sql::identifier(m_layout.tables.at(place.row).name), node);
    }

    const Grammar& m_grammar;
    const LiloLayout& m_layout;
};

} // namespace

LiloScheme::LiloScheme(const schema::DocumentType& type, const Monitor& monitor)
    : ValidatingScheme(type), m_layout(Derivation::derive(grammar(), nullptr, monitor)),
      m_sharedChecks(grammar(), m_layout)
{
    std::vector<std::string> withOtherAttributes;
    for (const auto& [index, table] : m_layout.tables) {
        monitor.throwIfStopped();
        m_tables.push_back(TableDescriber(grammar(), m_layout, m_sharedChecks, table).describe());
        if (grammar()[index].definition->otherAttributes)
            withOtherAttributes.push_back(table.name);
    }
    std::ranges::stable_sort(m_tables, {}, &TableInfo::step);
    if (!withOtherAttributes.empty()) {
        m_tables.push_back(
            attributeTable(std::string(otherAttributes), "Each attribute that a wildcard lets in", "espalier_node"));
        m_tables.back().columns.front().references = std::move(withOtherAttributes);
    }
}

std::string LiloScheme::tablesSql() const
{
    return createTables(m_tables) + createTables({transitionTable("espalier_transition")}) + ledgerTables() +
           R"(CREATE TABLE espalier_part (table_name TEXT, number INTEGER, holder INTEGER, kind TEXT, label TEXT, type TEXT,
    column_name TEXT, PRIMARY KEY (table_name, number)) WITHOUT ROWID;
)";
}

std::string LiloScheme::triggersSql() const
{
    std::string script;
    for (const auto& entry : m_layout.tables) {
        const std::string& table = entry.second.name;
        script += filled("CREATE INDEX %1 ON %2 (parent, position);\n", sql::identifier(table + "$parent"),
                         sql::identifier(table));
    }
    script += ledgerTriggers(grammar(), "espalier_transition") + readOnlyTriggers("espalier_part") + settleProcedure() +
              m_sharedChecks.sql();
    if (hasKeys(grammar()))
        script += keySql(grammar(), LiloRows(grammar(), m_layout));
    if (m_tables.back().name == otherAttributes) {
        script += checkAttributeProcedure(grammar(), std::string(otherAttributes), DeclaredAttributes::HaveColumns) +
                  changeTriggers(std::string(otherAttributes),
                                 "\n    INSERT INTO espalier_check_attribute VALUES (ROW.element, ROW.name);",
                                 "\n    INSERT INTO espalier_require_characters VALUES (NEW.value);");
    }
    return script;
}

std::vector<Trigger> LiloScheme::rowTriggers() const
{
    std::vector<Trigger> triggers;
    for (const auto& entry : m_layout.tables) {
        const LiloTable& table = entry.second;
        const auto report = [&](bool isInsert) {
            return reportRow(grammar(), m_layout, m_sharedChecks, table, isInsert);
        };
        triggers.push_back(afterTrigger(table.name, "INSERT", report(true)));
        triggers.push_back(afterTrigger(
            table.name, "UPDATE",
            "\n    SELECT RAISE(ABORT, 'an element keeps its number') WHERE NEW.node <> OLD.node;" + report(false)));
        triggers.push_back(
            afterTrigger(table.name, "DELETE", "\n    DELETE FROM espalier_node WHERE node = OLD.node;"));
    }
    return triggers;
}

} // namespace espalier::storage
