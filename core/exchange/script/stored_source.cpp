#include "exchange/script/stored_source.h"

#include "base/text_tools.h"
#include "relational/sql_printer.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using storage::Field;

constexpr auto storedTexts =
    R"sql(CREATE TEMP TABLE source$texts AS SELECT element, follows, group_concat(value, '') AS text
FROM (SELECT * FROM espalier_markup WHERE kind = 'text' ORDER BY position) GROUP BY element, follows;
CREATE INDEX "source$texts by element" ON source$texts (element, follows);
)sql";

constexpr auto storedAttributes =
    R"sql(CREATE TEMP TABLE source$attributes AS SELECT element, namespace, name, value FROM espalier_markup WHERE kind = 'attribute';
CREATE INDEX "source$attributes by element" ON source$attributes (element);
)sql";

/// Spells the columns of a run by those of the file.
class StoredColumns {
public:
    explicit StoredColumns(const storage::Projection& projection)
        : m_projection(projection), m_layout(projection.layout())
    {
    }

    std::optional<sql::Expr> of(const Field& field)
    {
        if (field.marksNames)
            return std::nullopt;
        switch (field.kind) {
        case Field::Kind::Text: return textOf(field.member);
        case Field::Kind::Attribute: return attributeOf(field);
        case Field::Kind::OwnText: return ownTextOf(field.member);
        case Field::Kind::TextBefore: return textBefore(field.member);
        case Field::Kind::TextAtEnd: return textAtEnd(field.member);
        default: return stored(field);
        }
    }

    [[nodiscard]] sql::Expr stored(const Field& field) const
    {
        return sql::column(m_layout.tableOf(field.member).name, m_projection.columnOf(field).name);
    }

    [[nodiscard]] std::string preparation() const
    {
        return std::string(m_readsTexts ? storedTexts : "") + (m_readsAttributes ? storedAttributes : "");
    }

private:
    [[nodiscard]] sql::Expr nodeOf(storage::MemberId member) const { return stored({member, Field::Kind::Node}); }

    [[nodiscard]] sql::Expr isLeaf(storage::MemberId member) const
    {
        return sql::equal(stored({member, Field::Kind::Last}), nodeOf(member));
    }

    /// The declarations that share a table may differ in their defaults.
    [[nodiscard]] std::set<std::optional<std::string>> defaultsOf(storage::MemberId member) const
    {
        const std::vector<schema::Element>& elements = m_layout.documentType().schema().elements;
        const std::optional<storage::MemberId> holder = m_layout[member].holder;
        std::set defaults{elements[m_layout[member].element].defaultValue};
        for (const storage::MemberId parent : holder ? std::vector{*holder} : m_layout.tableOf(member).parents) {
            for (const auto& [declaration, index] : m_layout.shapeOf(parent).childIndex) {
                if (m_layout[parent].children[index] == member)
                    defaults.insert(elements[declaration].defaultValue);
            }
        }
        return defaults;
    }

    [[nodiscard]] std::optional<sql::Expr> textOf(storage::MemberId member) const
    {
        const std::set<std::optional<std::string>> defaults = defaultsOf(member);
        if (!m_layout.shapeOf(member).holdsText || defaults.size() > 1)
            return std::nullopt;
        const sql::Expr text = stored({member, Field::Kind::Text});
        const std::optional<std::string>& preset = *defaults.begin();
        return preset ? sql::when({sql::equal(text, sql::string("")), isLeaf(member)}, sql::string(*preset), text)
                      : text;
    }

    sql::Expr attributeOf(const Field& field)
    {
        sql::Exprs values;
        for (const schema::Attribute* declared : m_layout.shapeOf(field.member).attributes) {
            if (declared->name.local == field.local && declared->name.uri == field.uri.value_or(declared->name.uri))
                values.push_back(stored({field.member, field.kind, field.local, declared->name.uri}));
        }
        if (field.uri && !values.empty())
            return values.front();
        m_readsAttributes = true;
        const sql::Source other = sql::table("source$attributes");
        const sql::Expr colon = sql::call("instr", {other["name"], sql::string(":")});
        sql::Select found{
            .outputs = {{other["value"]}},
            .from = {other},
            .where = {sql::equal(other["element"], nodeOf(field.member)),
                      sql::equal(sql::call("substr", {other["name"], sql::plus(colon, 1)}), sql::string(field.local))}};
        if (field.uri)
            found.where.push_back(sql::equal(other["namespace"], sql::string(*field.uri)));
        values.push_back(sql::subquery(std::move(found)));
        return sql::coalesce(std::move(values));
    }

    sql::Select piecesOf(const sql::Expr& element)
    {
        m_readsTexts = true;
        return {.outputs = {{m_texts["text"], "text"}},
                .from = {m_texts},
                .where = {sql::equal(m_texts["element"], element)}};
    }

    /// The piece of an element's text that stands after the start of the element with the other number.
    sql::Expr pieceOf(const sql::Expr& element, const sql::Expr& follows)
    {
        sql::Select piece = piecesOf(element);
        piece.where.push_back(sql::equal(m_texts["follows"], follows));
        return sql::subquery(std::move(piece));
    }

    /// The file has no piece for a text that is all of an element's content.
    [[nodiscard]] sql::Expr wholeContentOf(storage::MemberId member) const
    {
        return m_layout.shapeOf(member).holdsText ? sql::when({isLeaf(member)}, stored({member, Field::Kind::Text}))
                                                  : sql::null();
    }

    sql::Expr ownTextOf(storage::MemberId member)
    {
        sql::Select inOrder = piecesOf(nodeOf(member));
        inOrder.orderBy = {m_texts["follows"]};
        const sql::Source pieces = sql::derived(std::move(inOrder), "source$pieces");
        const sql::Expr all = sql::call("group_concat", {pieces["text"], sql::string("\x1F")});
        return sql::coalesce({sql::subquery({.outputs = {{all}}, .from = {pieces}}),
                              sql::call("nullif", {wholeContentOf(member), sql::string("")})});
    }

    sql::Expr textBefore(storage::MemberId member)
    {
        const std::optional<storage::MemberId> holder = m_layout[member].holder;
        return pieceOf(holder ? nodeOf(*holder) : stored({member, Field::Kind::Parent}),
                       sql::infix("-", {nodeOf(member), sql::integer(1)}));
    }

    sql::Expr textAtEnd(storage::MemberId member)
    {
        const bool holdsText = m_layout.shapeOf(member).holdsText;
        const sql::Expr isThere = sql::isPresent(holdsText ? stored({member, Field::Kind::Text}) : nodeOf(member));
        return sql::when({isThere}, sql::coalesce({pieceOf(nodeOf(member), stored({member, Field::Kind::Last})),
                                                   wholeContentOf(member), sql::string("")}));
    }

    const storage::Projection& m_projection;
    const storage::InlineLayout& m_layout;
    const sql::Source m_texts = sql::table("source$texts");
    bool m_readsTexts = false;
    bool m_readsAttributes = false;
};

} // namespace

StoredSource::StoredSource(const storage::Projection& projection, const std::set<std::string>& indexedTables)
{
    StoredColumns columns(projection);
    for (const auto& [table, fields] : projection.fieldsByTable()) {
        sql::CreateTable copy{projection.layout().tables()[table].name};
        std::vector<std::string> values;
        bool differs = indexedTables.contains(copy.table);
        for (const Field& field : fields) {
            const std::optional<sql::Expr> value = columns.of(field);
            copy.columns.push_back(projection.columnOf(field));
            values.push_back(sql::printForScript(value.value_or(columns.stored(field))));
            differs = differs || (value && *value != columns.stored(field));
            if (!value)
                lackingColumns.push_back(copy.table + '.' + copy.columns.back().name);
        }
        const std::string name = sql::identifier(copy.table);
        if (differs)
            statements.append(sql::printForScript(copy) + ";\nINSERT INTO temp.")
                .append(name + " SELECT " + joined(values, ", "))
                .append(" FROM main." + name + ";\n");
    }
    statements.insert(0, columns.preparation());
}

} // namespace espalier::exchange
