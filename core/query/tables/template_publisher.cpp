#include "query/tables/template_publisher.h"

#include "query/tables/sql_terms.h"
#include "relational/join_planner.h"
#include "xml/writer.h"

#include <algorithm>

namespace espalier::query {
namespace {

class TemplatePublisher {
public:
    TemplatePublisher(const Query& query, const SqlProgram& program, sql::Database& database, Sink& sink)
        : m_query(query), m_writer(sink)
    {
        for (std::size_t block = 0; block < query.blocks.size(); ++block) {
            const sql::Source table = sql::table(program.parts.back().blockTables[block]);
            sql::Select scan{.outputs = {{table[sql::keyColumn]}, {block > 0 ? table[sql::parentColumn] : sql::null()}},
                             .from = {table},
                             .orderBy = {table[sql::keyColumn]}};
            for (std::size_t i = 0; i < query.blocks[block].values.size(); ++i)
                scan.outputs.push_back({table[valueColumn(i)]});
            m_scans.push_back({database.open(scan)});
            m_scans.back().advance();
        }
    }

    void publish()
    {
        element(*m_query.result, m_scans.front().row, true);
        m_writer.endDocument();
    }

private:
    enum ScanColumn : std::size_t { Key, Parent, FirstValue };

    struct Scan {
        sql::Cursor row;
        bool hasRow = false;

        void advance() { hasRow = row.step(); }
    };

    void element(const Markup& markup, const sql::Cursor& row, bool mayIndent)
    {
        std::vector<xml::Attribute> attributes;
        for (const Markup& child : markup.children) {
            if (child.kind != Markup::Kind::Attribute)
                continue;
            if (const auto value = row.optionalText(FirstValue + child.value))
                attributes.push_back({{.local = child.name}, *value});
        }
        m_writer.startElement({{.local = markup.name}, attributes});
        mayIndent = mayIndent && std::ranges::count(markup.children, Markup::Kind::Value, &Markup::kind) == 0;
        if (mayIndent)
            m_writer.indentChildren();
        for (const Markup& child : markup.children) {
            if (child.kind == Markup::Kind::Value && !row.text(FirstValue + child.value).empty())
                m_writer.characters(row.text(FirstValue + child.value));
            else if (child.block)
                repeat(child, row.integer(Key), mayIndent);
            else if (child.kind == Markup::Kind::Element)
                element(child, row, mayIndent);
        }
        m_writer.endElement();
    }

    void repeat(const Markup& markup, std::int64_t parent, bool mayIndent)
    {
        const Block& block = m_query.blocks[*markup.block];
        Scan& scan = m_scans[*markup.block];
        // Rows before the parent's belong to elements that a limit left out.
        for (std::int64_t index = -block.offset; scan.hasRow && scan.row.integer(Parent) <= parent; scan.advance()) {
            if (scan.row.integer(Parent) < parent)
                continue;
            if (index >= 0 && (!block.limit || index < *block.limit))
                element(markup, scan.row, mayIndent);
            ++index;
        }
    }

    const Query& m_query;
    xml::Writer m_writer;
    std::vector<Scan> m_scans; ///< By block.
};

} // namespace

void publishTemplate(const Query& query, const SqlProgram& program, sql::Database& database, Sink& sink)
{
    TemplatePublisher(query, program, database, sink).publish();
}

} // namespace espalier::query
