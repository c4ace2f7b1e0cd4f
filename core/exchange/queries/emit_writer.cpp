#include "exchange/queries/emit_writer.h"

#include "base/text_tools.h"
#include "exchange/output/name_declarer.h"
#include "xml/writer.h"

namespace espalier::exchange {
namespace {

/// Writes emits as they stand, straight from the tables of their scopes. No schema merges or orders their nodes.
class EmitWriter {
public:
    EmitWriter(const ir::Query& query, const TreeTables& tables, const TreeSite& site, Sink& sink,
               SolutionObserver* observer, const Monitor& monitor)
        : m_query(query), m_emits(query.to.nodes), m_values(tables.values), m_columns(m_emits.size()),
          m_labels(site.labels), m_writer(sink), m_observer(observer), m_monitor(monitor)
    {
        tables.program.execute(site.engine);
        for (const auto& [id, scope] : tables.loops) {
            if (&site.engine != &site.database)
                sql::copyTable(scope->definition(), site.engine, site.database);
            sql::Select rows{
                .outputs = {{scope->table["node"]}}, .from = {scope->table}, .orderBy = {scope->table["node"]}};
            if (query.scopes[id].parent) {
                site.database.execute(sql::CreateIndex{scope->table.table, {sql::column({}, "parent")}});
                rows.where = {sql::equal(scope->table["parent"], sql::parameter())};
            }
            for (const auto& [emit, value] : m_values) {
                if (m_emits[emit].scope == id && value.kind != sql::Expr::Kind::Text) {
                    m_columns[emit] = rows.outputs.size();
                    rows.outputs.push_back({value});
                }
            }
            m_rows.emplace(id, site.database.open(rows));
        }
        for (ir::NodeId id = 1; id < m_emits.size(); ++id) {
            if (const xml::NameView name = nameOf(id);
                !name.uri.empty() && name.prefix != "xml" &&
                std::ranges::count(m_bindings, name.prefix, &xml::NamespaceBinding::prefix) == 0)
                m_bindings.push_back({name.prefix, name.uri});
        }
        m_declarer.emplace(m_bindings);
    }

    Published write()
    {
        m_rows.at(0).step();
        const ir::NodeId root = m_emits.front().children.front();
        element(make(root).value_or(Made{root}));
        m_writer.endDocument();
        return {m_elements, m_labels ? m_labels->count() : 0};
    }

private:
    struct Made {
        ir::NodeId emit = 0;
        SolutionObserver::Value kind = SolutionObserver::Value::None;
        std::string text;
    };

    [[nodiscard]] xml::NameView nameOf(ir::NodeId id) const
    {
        const ir::Emit& emit = m_emits[id];
        return {xml::prefixOf(std::string_view(emit.spelling).substr(emit.isAttribute ? 1 : 0)), *emit.name.local,
                *emit.name.uri};
    }

    /// The scope that the emit is in and that lies directly inside `outer`, or else `outer` itself.
    [[nodiscard]] ir::ScopeId loopOf(ir::NodeId emit, ir::ScopeId outer) const
    {
        ir::ScopeId scope = m_emits[emit].scope;
        while (scope != outer && m_query.scopes[scope].parent != outer)
            scope = *m_query.scopes[scope].parent;
        return scope;
    }

    /// Visits the attributes, or the elements, that the siblings make for the current row of the scope.
    void unfold(std::span<const ir::NodeId> siblings, ir::ScopeId scope, bool wantsAttributes,
                const std::function<void(const Made&)>& visit)
    {
        const auto isWanted = [&](ir::NodeId id) { return m_emits[id].isAttribute == wantsAttributes; };
        while (!siblings.empty()) {
            const ir::ScopeId loop = loopOf(siblings.front(), scope);
            const std::span items(siblings.begin(), std::ranges::find_if(siblings, [&](ir::NodeId id) {
                                      return loopOf(id, scope) != loop;
                                  }));
            siblings = siblings.subspan(items.size());
            if (loop != scope && std::ranges::any_of(items, isWanted)) {
                m_rows.at(loop).bind(0, m_rows.at(scope).integer(0));
                while (m_rows.at(loop).step())
                    unfold(items, loop, wantsAttributes, visit);
            }
            for (const ir::NodeId id : items) {
                if (const std::optional<Made> node = loop == scope && isWanted(id) ? make(id) : std::nullopt)
                    visit(*node);
            }
        }
    }

    /// Nothing if its value is missing.
    std::optional<Made> make(ir::NodeId id)
    {
        const ir::Emit& emit = m_emits[id];
        if (!emit.value)
            return Made{id};
        const sql::Expr& given = m_values.at(id);
        const sql::ValueView value =
            given.kind == sql::Expr::Kind::Text ? std::string_view(given.text) : m_rows.at(emit.scope)[m_columns[id]];
        if (const Id* null = std::get_if<Id>(&value))
            return Made{id, SolutionObserver::Value::Null, m_labels->of(*null)};
        const auto* constant = std::get_if<std::string_view>(&value);
        return constant ? std::optional(Made{id, SolutionObserver::Value::Constant, std::string(*constant)})
                        : std::nullopt;
    }

    std::vector<Made> attributesOf(const ir::Emit& owner)
    {
        std::vector<Made> attributes;
        unfold(owner.children, owner.scope, true, [&](const Made& attribute) {
            const ir::Emit& emit = m_emits[attribute.emit];
            const auto earlier = std::ranges::find_if(attributes, [&](const Made& each) {
                return m_emits[each.emit].name.matches(*emit.name.uri, *emit.name.local);
            });
            if (earlier == attributes.end())
                attributes.push_back(attribute);
            else if (earlier->text != attribute.text)
                throw Failure(error("repeated-attribute", emit.where,
                                    text("%1 would have the attribute %2 twice, as %3 and as %4", *owner.name.local,
                                         *emit.name.local, inQuotes(earlier->text), inQuotes(attribute.text)),
                                    text("return an element instead")));
        });
        return attributes;
    }

    void element(const Made& own)
    {
        m_monitor.throwIfStopped();
        const ir::Emit& emit = m_emits[own.emit];
        const std::vector<Made> values = attributesOf(emit);
        std::vector<xml::Attribute> attributes(values.size());
        std::string_view text = own.text;
        std::vector<std::string_view*> names;
        for (std::size_t i = 0; i < values.size(); ++i) {
            attributes[i] = {nameOf(values[i].emit), values[i].text};
            if (holdsNames(values[i]))
                names.push_back(&attributes[i].value);
        }
        if (holdsNames(own))
            names.push_back(&text);
        xml::StartTag tag{nameOf(own.emit), attributes,
                          m_elements++ == 0 ? m_bindings : std::span<const xml::NamespaceBinding>()};
        m_declarer->startElement(tag, attributes, names);
        observe(own, text);
        for (std::size_t i = 0; i < values.size(); ++i)
            observe(values[i], attributes[i].value);
        m_writer.startElement(tag);
        if (!emit.value)
            m_writer.indentChildren();
        m_writer.characters(text);
        unfold(emit.children, emit.scope, false, [this](const Made& child) { element(child); });
        m_writer.endElement();
        m_declarer->endElement();
        if (m_observer)
            m_observer->end();
    }

    [[nodiscard]] bool holdsNames(const Made& node) const
    {
        return m_emits[node.emit].value && m_emits[node.emit].value->term.type == ir::Type::QName;
    }

    void observe(const Made& node, std::string_view text)
    {
        if (!m_observer)
            return;
        const bool isAttribute = m_emits[node.emit].isAttribute;
        m_observer->start({.isAttribute = isAttribute,
                           .name = nameOf(node.emit),
                           .valueKind = node.kind,
                           .value = text,
                           .offset = m_writer.size()});
        if (isAttribute)
            m_observer->end();
    }

    const ir::Query& m_query;
    const std::vector<ir::Emit>& m_emits;
    const std::map<ir::NodeId, sql::Expr>& m_values;
    std::vector<std::size_t> m_columns; ///< By emit: where the rows of its scope have its value.
    std::map<ir::ScopeId, sql::Cursor> m_rows;
    NullLabels* m_labels;
    xml::Writer m_writer;
    SolutionObserver* m_observer;
    const Monitor& m_monitor;
    std::vector<xml::NamespaceBinding> m_bindings;
    std::optional<NameDeclarer> m_declarer;
    std::size_t m_elements = 0;
};

} // namespace

Published writeEmits(const ir::Query& query, const TreeTables& tables, const TreeSite& site, Sink& sink,
                     SolutionObserver* observer, const Monitor& monitor)
{
    return EmitWriter(query, tables, site, sink, observer, monitor).write();
}

Published publishTree(const ir::Query& query, const QueryContext& context, Sink& sink, SolutionObserver* observer,
                      const Monitor& monitor)
{
    noteIncompleteness(query, context, monitor);
    const QueryProgram planned = tabulateScopes(query, context);
    TreeTables tables{planned.program, {}, planned.values};
    for (const std::unique_ptr<ScopeTable>& scope : planned.scopes)
        tables.loops[*scope->scope] = scope.get();
    NullLabels labels(context.tree, context.database);
    return writeEmits(query, tables, {context.engine, context.database, &labels}, sink, observer, monitor);
}

} // namespace espalier::exchange
