#include "exchange/output/publisher.h"

#include "exchange/output/null_texts.h"
#include "exchange/output/prefixes.h"
#include "exchange/output/row_reader.h"
#include "schema/validator.h"
#include "xml/writer.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using Value = SolutionObserver::Value;

class Nowhere : public xml::Locator {
public:
    [[nodiscard]] int line() const override { return 0; }
    [[nodiscard]] Span where() const override { return {}; }
};

class Publisher {
public:
    Publisher(const Plan& plan, sql::Database& database, Sink& sink, SolutionObserver* observer, const Monitor& monitor)
        : m_target(plan.target), m_tree(m_target.tree), m_monitor(monitor), m_observer(observer),
          m_prefixes(m_tree, plan.mapping), m_nulls(m_target, database, monitor), m_writer(sink),
          m_violations(false, monitor), m_validator(m_tree.documentType(), m_discard, m_violations),
          m_seats(m_tree.size())
    {
        for (const auto& [owner, places] : m_tree.tables()) {
            RowReader& reader = m_readers.emplace_back(m_tree, owner, database);
            for (const PlaceId id : places)
                m_seats[id] = seatFor(id, reader);
        }
    }

    Published publish()
    {
        const Nowhere nowhere;
        m_validator.startDocument(nowhere);
        m_seats[TargetTree::root].reader->childrenOf(0).step();
        element(TargetTree::root);
        m_validator.endDocument();
        m_writer.endDocument();
        return {m_elements, m_nulls.count()};
    }

private:
    /// Where the current node of a place is read.
    struct Seat {
        RowReader* reader = nullptr;
        std::size_t presenceColumn = 0;
        std::size_t valueColumn = 0;
        xml::NameView name;
        const Content* content = nullptr;
        std::string spelling; ///< Backs a value that is not in the row as it is written.

        [[nodiscard]] Id row() const { return reader->current().integer(0); }
        [[nodiscard]] bool isPresent() const { return !reader->current().isNull(presenceColumn); }
    };

    struct Written {
        PlaceId place = 0;
        Value kind = Value::None;
        std::string_view text;
        Id null = 0;
    };

    /// The children of an element whose content leaves a choice, and the type that takes them.
    struct Arrangement {
        std::size_t variant = 0;
        std::vector<std::size_t> order;
    };

    Seat seatFor(PlaceId id, RowReader& reader)
    {
        const Place& place = m_tree[id];
        const bool isElement = place.kind == Place::Kind::Element;
        Seat seat{.reader = &reader,
                  .valueColumn = place.value ? reader.want(place.valueColumn) : 0,
                  .name = m_prefixes.spell(place.name, place.kind == Place::Kind::Attribute),
                  .content = isElement ? &m_target.contents.at(id) : nullptr};
        seat.name.number = static_cast<xml::NameNumber>(id + 1);
        // Where a value shows that the node is there, its id is read only to put it in order.
        const bool needsId = isElement && (!place.needsValue || !m_target.contents.at(place.parent).fixedOrder());
        seat.presenceColumn = needsId ? reader.want(place.nodeColumn) : seat.valueColumn;
        return seat;
    }

    Written valueAt(PlaceId id)
    {
        Seat& seat = m_seats[id];
        const sql::ValueView value = m_tree[id].value ? seat.reader->current()[seat.valueColumn] : sql::ValueView();
        if (const auto* constant = std::get_if<std::string_view>(&value))
            return {id, Value::Constant, *constant};
        if (const std::optional<PlaceId> tokens = m_tree[id].tokens) {
            Value kind = Value::None;
            seat.spelling.clear();
            for (sql::Cursor& row = m_seats[*tokens].reader->childrenOf(seat.row()); row.step();) {
                const Written token = valueAt(*tokens);
                seat.spelling.append(kind == Value::None ? "" : " ").append(token.text);
                kind = std::max(kind, token.kind);
            }
            if (kind != Value::None)
                return {id, kind, seat.spelling};
        }
        const Id* null = std::get_if<Id>(&value);
        if (!null)
            return {id};
        seat.spelling = m_nulls.spell(*null, id, seat.row());
        return {id, m_nulls.isPlaceholder(*null) ? Value::Placeholder : Value::Null, seat.spelling, *null};
    }

    Arrangement arrange(PlaceId id)
    {
        const std::vector<PlaceId>& children = m_tree[id].children;
        std::vector<std::vector<Id>> nodes(children.size());
        Content::Given given;
        for (std::size_t i = 0; i < children.size(); ++i) {
            const Seat& seat = m_seats[children[i]];
            const bool isInlined = !m_tree.ownsTable(children[i]) && seat.isPresent();
            if (m_tree.ownsTable(children[i])) {
                for (sql::Cursor& row = seat.reader->childrenOf(m_seats[id].row()); row.step();)
                    nodes[i].push_back(row.integer(0));
            } else if (isInlined && seat.content) {
                nodes[i].push_back(seat.reader->current().integer(seat.presenceColumn));
            } else if (isInlined && m_tree[children[i]].isTypeAttribute() &&
                       std::holds_alternative<std::string_view>(seat.reader->current()[seat.valueColumn])) {
                given.typeName = seat.reader->current().text(seat.valueColumn);
            }
            given.counts.push_back(isInlined ? 1 : nodes[i].size());
        }
        const Content& content = *m_seats[id].content;
        const std::size_t variant = content.isPlain() ? 0 : content.fit(given).value().variant;
        std::optional<std::vector<std::size_t>> order = content.arrange(variant, nodes);
        if (!order)
            throw Clash(Clash::Kind::Misfit, {id, m_seats[id].row()});
        return {variant, std::move(*order)};
    }

    void element(PlaceId id)
    {
        constexpr std::size_t elementsBetweenReports = 4096;
        if (m_elements++ % elementsBetweenReports == 0)
            m_monitor.progress(Stage::Writing, -1);
        const Place& place = m_tree[id];
        const std::optional<std::vector<std::size_t>>& fixedOrder = m_seats[id].content->fixedOrder();
        const Arrangement arrangement = fixedOrder ? Arrangement() : arrange(id);
        const Written text = startElement(id, place.types[arrangement.variant]);

        const auto elementsBefore = m_elements;
        if (fixedOrder)
            childrenByPlace(id, *fixedOrder);
        else
            childrenByRank(id, arrangement.order);
        validate(elementsBefore == m_elements ? std::span(&text, 1) : std::span<const Written>(),
                 [this] { m_validator.endElement(); });
        m_writer.endElement();
        if (m_observer)
            m_observer->end();
    }

    /// Writes the start tag and the text, which it returns.
    Written startElement(PlaceId id, schema::TypeId type)
    {
        m_values.clear();
        m_attributes.clear();
        bool namesType = type != m_tree.schema().elements[m_tree[id].element].type;
        for (const PlaceId child : m_tree[id].children) {
            if (m_seats[child].content || !m_seats[child].isPresent() || m_tree[child].isIdentity())
                continue;
            if (m_tree[child].isTypeAttribute()) {
                namesType = !m_tree.schema().types[type].name.local.empty();
                continue;
            }
            m_values.push_back(valueAt(child));
            m_attributes.push_back({m_seats[child].name, m_values.back().text});
        }
        if (namesType) {
            const xml::NameView name = m_prefixes.spell(m_tree.schema().types[type].name, false);
            m_typeName = xml::qualifiedName(name.prefix, name.local);
            m_attributes.push_back({m_prefixes.spell(m_typeAttribute, true), m_typeName});
        }
        const std::vector<xml::NamespaceBinding> bindings =
            id == TargetTree::root ? m_prefixes.bindings() : std::vector<xml::NamespaceBinding>();
        const xml::StartTag tag{m_seats[id].name, m_attributes, bindings};
        const Written text = valueAt(id);
        if (m_observer)
            observe(text);
        validate(m_values, [&] { m_validator.startElement(tag); });
        m_writer.startElement(tag);
        if (m_tree.schema().types[type].content == schema::Content::Elements)
            m_writer.indentChildren();
        if (!text.text.empty()) {
            m_validator.characters(text.text);
            m_writer.characters(text.text);
        }
        return text;
    }

    void observe(const Written& text)
    {
        const Seat& seat = m_seats[text.place];
        m_observer->start({text.place, seat.row(), false, seat.name, text.kind, text.text, text.null, m_writer.size()});
        for (std::size_t i = 0; i < m_attributes.size(); ++i) {
            const Written value = i < m_values.size() ? m_values[i] : Written{text.place, Value::Constant, m_typeName};
            m_observer->start({value.place, seat.row(), true, m_attributes[i].name, value.kind, value.text, value.null,
                               m_writer.size()});
            m_observer->end();
        }
    }

    void childrenByPlace(PlaceId id, const std::vector<std::size_t>& order)
    {
        for (const std::size_t index : order) {
            const PlaceId child = m_tree[id].children[index];
            if (m_tree.ownsTable(child)) {
                for (sql::Cursor& row = m_seats[child].reader->childrenOf(m_seats[id].row()); row.step();)
                    element(child);
            } else if (m_seats[child].isPresent()) {
                element(child);
            }
        }
    }

    void childrenByRank(PlaceId id, const std::vector<std::size_t>& order)
    {
        for (const PlaceId child : m_tree[id].children) {
            if (m_tree.ownsTable(child))
                m_seats[child].reader->childrenOf(m_seats[id].row());
        }
        for (const std::size_t index : order) {
            const PlaceId child = m_tree[id].children[index];
            if (m_tree.ownsTable(child))
                m_seats[child].reader->current().step();
            element(child);
        }
    }

    /// The validator checks each value once. Only when it objects is it worth finding out which one it was.
    template <typename Step>
    void validate(std::span<const Written> values, const Step& step)
    {
        try {
            step();
        } catch (const Failure&) {
            for (const Written& value : values) {
                const Place& place = m_tree[value.place];
                if (value.kind != Value::None && (!place.value->accepts(value.text) ||
                                                  (place.isFixed && place.value->canonical(value.text) !=
                                                                        place.value->canonical(*place.defaultValue))))
                    throw Clash(Clash::Kind::WrongType,
                                {value.place, m_seats[value.place].row(), std::string(value.text)});
            }
            throw;
        }
    }

    const Target& m_target;
    const TargetTree& m_tree;
    const Monitor& m_monitor;
    SolutionObserver* m_observer;
    Prefixes m_prefixes;
    NullTexts m_nulls;
    xml::Writer m_writer;
    schema::ValidHandler m_discard;
    schema::Violations m_violations;
    schema::Validator m_validator;
    std::deque<RowReader> m_readers;
    std::vector<Seat> m_seats; ///< By place.
    std::size_t m_elements = 0;

    // Of the tag that is being written.
    std::vector<Written> m_values;
    std::vector<xml::Attribute> m_attributes;
    const xml::Name m_typeAttribute{std::string(xml::xsiNamespace), "type"};
    std::string m_typeName;
};

} // namespace

Published publish(const Plan& plan, sql::Database& database, Sink& sink, SolutionObserver* observer,
                  const Monitor& monitor)
{
    try {
        return Publisher(plan, database, sink, observer, monitor).publish();
    } catch (const Failure& failure) {
        const Diagnostic& breach = failure.diagnostics().front();
        if (breach.code != schema::invalidDocument)
            throw;
        Diagnostic undecided = error("undecided", plan.target.tree.whereIs(TargetTree::root),
                                     text("undecided: the only result that was found breaks the target schema"),
                                     text("give the nodes that this speaks of in a rule"));
        undecided.remarks.push_back({undecided.where, breach.what});
        throw Failure(std::move(undecided), Outcome::LimitPassed);
    }
}

} // namespace espalier::exchange
