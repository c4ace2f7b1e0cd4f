#include "synthesis/combination.h"

#include "base/output.h"
#include "base/text_tools.h"
#include "exchange/output/name_declarer.h"
#include "exchange/output/null_texts.h"
#include "schema/validator.h"
#include "synthesis/null_site.h"
#include "synthesis/spelling.h"
#include "xml/writer.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

/// A value as it is written, and who asked for it.
struct Given {
    WrittenNode::Content content = WrittenNode::Content::None;
    std::string text;
    std::optional<Pick> maker;
    ir::NodeId step = 0;
    bool isNil = false;
    const schema::SimpleType* type = nullptr;
    std::size_t standIn = 0; ///< The number of its null, if that is written as a value of its type.
};

using GivenCells = std::map<std::size_t, Given>;

/// Sends elements to the writer and the validator, and keeps a list of them if that is wanted.
class DocumentOut : public xml::Locator {
public:
    DocumentOut(const Problem& problem, Sink& sink, std::vector<WrittenNode>* nodes, const Monitor& monitor)
        : m_problem(problem), m_prefixes(prefixesOf(problem)), m_declarer(m_prefixes.bindings()), m_writer(sink),
          m_violations(false, monitor), m_nodes(nodes)
    {
    }

    /// Call it before anything is written.
    void validate() { m_validator.emplace(*m_problem.mapping.target, m_unheard, m_violations).startDocument(*this); }

    [[nodiscard]] int line() const override { return 0; }
    [[nodiscard]] Span where() const override { return m_problem.where(); }

    void open(const Sort& sort, const GivenCells& cells, const Given& itself)
    {
        constexpr std::size_t deepestIndent = 40;
        const xml::Name typeName = sort.derivedType ? typeAttribute() : xml::Name();
        const Given type{WrittenNode::Content::Constant,
                         sort.derivedType ? m_prefixes.qualified(*sort.derivedType, false) : ""};
        std::vector<xml::Attribute> attributes;
        std::vector<const Given*> sources;
        if (sort.derivedType) {
            attributes.push_back({m_prefixes.spell(typeName, true), type.text});
            sources.push_back(&type);
        }
        Given own = itself;
        for (const auto& [index, given] : cells) {
            if (const std::optional<xml::Name>& name = sort.cells[index].attribute) {
                attributes.push_back({m_prefixes.spell(*name, true), given.text});
                sources.push_back(&given);
            } else {
                own = given.maker ? given : Given{given.content, given.text,  itself.maker,
                                                  itself.step,   given.isNil, given.type};
            }
        }
        const auto& location = m_prefixes.location();
        const Given hint{WrittenNode::Content::Constant, location ? location->second : ""};
        if (location && m_open.empty()) {
            attributes.push_back({m_prefixes.spell(location->first, true), hint.text});
            sources.push_back(&hint);
        }
        auto bindings = m_open.empty() ? m_prefixes.bindings() : std::vector<xml::NamespaceBinding>();
        const Given nil{WrittenNode::Content::Constant, "true"};
        if (std::ranges::any_of(cells, [](const auto& entry) { return entry.second.isNil; })) {
            // The root has been written, so it is too late to declare the prefix there.
            if (std::ranges::count(bindings, "xsi", &xml::NamespaceBinding::prefix) == 0)
                bindings.push_back({"xsi", xml::xsiNamespace});
            attributes.push_back({{"xsi", "nil", xml::xsiNamespace}, nil.text});
            sources.push_back(&nil);
        }
        xml::StartTag tag{m_prefixes.spell(sort.name, false), attributes, bindings};
        const std::string_view content = declareNames(tag, attributes, sources, own);
        const std::size_t offset = m_writer.size();
        m_open.push_back(record(tag.name, false, own, offset));
        for (std::size_t i = 0; i < attributes.size(); ++i)
            record(attributes[i].name, true, *sources[i], offset);
        if (m_validator)
            m_validator->startElement(tag);
        m_writer.startElement(tag);
        if (!own.text.empty()) {
            if (m_validator)
                m_validator->characters(content);
            m_writer.characters(content);
        } else if (!sort.isMixed && !m_mixedAt && m_open.size() < deepestIndent) {
            m_writer.indentChildren();
        }
        if (sort.isMixed && !m_mixedAt)
            m_mixedAt = m_open.size();
        ++elements;
    }

    void close()
    {
        if (m_validator)
            m_validator->endElement();
        m_writer.endElement();
        m_declarer.endElement();
        if (m_nodes)
            (*m_nodes)[m_open.back()].end = m_nodes->size();
        if (m_mixedAt == m_open.size())
            m_mixedAt.reset();
        m_open.pop_back();
    }

    void finish()
    {
        if (m_validator)
            m_validator->endDocument();
        m_writer.endDocument();
    }

    std::size_t elements = 0;

private:
    /// Returns the element's text.
    std::string_view declareNames(xml::StartTag& tag, std::vector<xml::Attribute>& attributes,
                                  const std::vector<const Given*>& sources, const Given& own)
    {
        std::string_view content = own.text;
        std::vector<std::string_view*> names;
        for (std::size_t i = 0; i <= attributes.size(); ++i) {
            const schema::SimpleType* type = i < attributes.size() ? sources[i]->type : own.type;
            if (type && type->holdsNames())
                names.push_back(i < attributes.size() ? &attributes[i].value : &content);
        }
        m_declarer.startElement(tag, attributes, names);
        return content;
    }

    std::size_t record(const xml::NameView& name, bool isAttribute, const Given& given, std::size_t offset)
    {
        if (!m_nodes)
            return 0;
        m_nodes->push_back({m_open.empty() ? 0 : m_open.back(), m_nodes->size() + 1, isAttribute, given.content,
                            xml::qualifiedName(name.prefix, name.local), given.text, offset, given.maker, given.step,
                            given.type});
        return m_nodes->size() - 1;
    }

    const Problem& m_problem;
    exchange::Prefixes m_prefixes;
    exchange::NameDeclarer m_declarer;
    xml::Writer m_writer;
    schema::ValidHandler m_unheard;
    schema::Violations m_violations;
    std::optional<schema::Validator> m_validator;
    std::vector<WrittenNode>* m_nodes;
    std::vector<std::size_t> m_open;
    std::optional<std::size_t> m_mixedAt; ///< The depth from which whitespace would be text.
};

class Combiner {
public:
    Combiner(const Problem& problem, const Attempt& used, DocumentOut& out, const Monitor& monitor)
        : m_problem(problem), m_grammar(problem.grammar), m_values(problem.values), m_used(used), m_out(out),
          m_monitor(monitor), m_nullTexts(problem.values)
    {
        for (std::size_t constant = 0; constant < used.constants.size(); ++constant) {
            const auto [sort, cell] = used.kind.constants[constant];
            m_shared[used.constants[constant]].types.insert(m_grammar.sort(sort).cells[cell].type);
        }
        for (const Pick firing : problem.firings) {
            if (const std::optional<std::size_t> way = used.wayOf(firing, problem))
                assign(firing, *way);
        }
    }

    Combined write()
    {
        writeTerm(m_grammar.sort(m_used.kind.document).content);
        Combined combined{m_out.elements, m_nullTexts.count()};
        for (auto& [path, madeUp] : m_madeUp) {
            std::erase_if(madeUp.nulls, [this](std::size_t null) { return m_identifiers.contains(null); });
            if (!madeUp.nulls.empty())
                combined.findings.push_back(exchange::placeholderFinding(
                    path, *m_values.type(madeUp.type), madeUp.example, madeUp.nulls.size(), madeUp.where));
        }
        for (const auto& [path, invented] : m_invented)
            combined.findings.push_back(
                exchange::inventionFinding(path, invented.example, invented.nulls.size(), invented.where));
        return combined;
    }

private:
    using Content = WrittenNode::Content;

    /// A firing with the way that it takes.
    struct Match {
        Pick firing;
        const Way* way = nullptr;
    };

    /// The values that have been made up at one path.
    struct MadeUp {
        std::size_t type = 0;
        std::string example;
        Span where;
        std::vector<std::size_t> nulls;
    };

    void assign(Pick firing, std::size_t index)
    {
        const Ways& ways = m_used.ways[firing.part];
        const Tuple tuple = m_problem.tuple(firing);
        const Way& way = ways.ways[index];
        for (const Atom& atom : ways.potential[index]) {
            for (const Operand side : {atom.left, atom.right}) {
                const Value value = valueOf(side, tuple, m_used.constants);
                if (value.form != Value::Form::Text && atom.form == Atom::Form::Fits)
                    m_shared[value].types.insert(atom.type);
                if (value.form != Value::Form::Text && atom.form == Atom::Form::Differ)
                    m_shared[value].mustDiffer = true;
            }
        }
        for (const auto& [port, piece] : way.pieces)
            m_atPort[port].push_back({firing, &way});
        const bool isFirst = m_takenWays.insert(&way).second;
        for (const auto& [sort, events] : way.nodes) {
            if (isFirst || std::ranges::any_of(events, &Event::isToken))
                m_atNode[sort].push_back({firing, &way});
        }
    }

    /// `known` keeps the null's text from one place to the next.
    Given spellNull(Given& known, const FreshNull& null, bool isNew, const Match& match, const ValueCell& cell)
    {
        const NullSite site{m_problem, m_ancestry, cell};
        if (known.content == Content::None) {
            const bool isFresh = isNew || (!m_nullTexts.takesLabel(null) && site.identifies(null));
            const std::optional<NullText> spelled = m_nullTexts.next(null, isFresh);
            if (!spelled)
                throw undecided(m_problem.where(),
                                text("%1 has no known value, and no placeholder of its type %2 was found that fits",
                                     site.path(), m_values.type(cell.type)->description()),
                                text("give it a value in a rule"));
            const bool isMadeUp = spelled->isPlaceholder && !isFresh;
            known = {.content = isMadeUp ? Content::Placeholder : Content::Null,
                     .text = spelled->text,
                     .standIn = isMadeUp ? m_nullTexts.count() : 0};
        }
        if (known.standIn > 0 && site.identifies(null)) {
            m_identifiers.insert(known.standIn);
        } else if (known.standIn > 0 || (!isNew && m_nullTexts.takesLabel(null))) {
            const Span where = match.way ? m_problem.formOf(match.firing.part).rule().where : m_problem.where();
            (known.standIn > 0 ? m_madeUp : m_invented)
                .try_emplace(site.path(), MadeUp{cell.type, known.text, where})
                .first->second.nulls.push_back(known.standIn);
        }
        return known;
    }

    Given spell(const std::optional<Operand>& operand, const Match& match, const ValueCell& cell)
    {
        if (!operand && cell.fixed)
            return {Content::Constant, *cell.fixed};
        if (operand && operand->form == Operand::Form::Variable)
            return spellNull(m_ownNulls[{match.firing, operand->index}], match.way->nulls.at(operand->index), false,
                             match, cell);
        const Value value =
            operand ? valueOf(*operand, match.way ? m_problem.tuple(match.firing) : Tuple(), m_used.constants)
                    : Value();
        if (value.form == Value::Form::Text)
            return {Content::Constant, m_values.text(value.number)};
        const FreshNull null = operand ? m_shared[value] : FreshNull{{cell.type}};
        if (cell.isNillable && (!operand || (value.form == Value::Form::Null && standsAlone(operand->index, m_used))) &&
            NullSite{m_problem, m_ancestry, cell}.isNil(m_nullTexts.takesLabel(null)))
            return {.isNil = true};
        Given own;
        return spellNull(operand ? m_sharedTexts[value] : own, null, value.form == Value::Form::Invented, match, cell);
    }

    void give(const Event& event, const Match& match, const Sort& sort, GivenCells& cells)
    {
        Given& given = cells[event.index];
        const bool isWanted = event.value || given.content == Content::None;
        if (!isWanted || (given.content != Content::None && !event.isToken))
            return;
        const ValueCell& cell = sort.cells[event.index];
        const Given value =
            spell(cell.constant ? Operand{Operand::Form::Constant, *cell.constant} : event.value, match, cell);
        if (event.isToken && !m_tokens.emplace(event.index, value.text).second)
            return;
        if (given.content == Content::None)
            given = {value.content, value.text, match.firing, event.step, value.isNil};
        else
            given.text.append(" ").append(value.text);
    }

    void open(const Sort& sort, GivenCells& cells, const Given& itself)
    {
        constexpr std::size_t elementsPerReport = 4096;
        for (std::size_t index = 0; index < sort.cells.size(); ++index) {
            if (sort.cells[index].isRequired && !cells.contains(index))
                cells[index] = spell(std::nullopt, {}, sort.cells[index]);
        }
        for (auto& [index, given] : cells)
            given.type = m_values.type(sort.cells[index].type).get();
        m_out.open(sort, cells, itself);
        m_tokens.clear();
        if (m_out.elements % elementsPerReport == 0)
            m_monitor.progress(Stage::Writing, -1);
    }

    void close()
    {
        m_out.close();
        m_ancestry.pop_back();
    }

    /// `atHole` writes what goes into a hole.
    void writeEvents(std::span<const Event> events, const Match& match, const std::function<void()>& atHole = {})
    {
        for (auto event = events.begin(); event != events.end(); ++event) {
            if (event->form == Event::Form::Open) {
                const Sort& sort = *m_ancestry.emplace_back(&m_grammar.sort(event->index));
                GivenCells cells;
                for (auto next = event + 1; next != events.end() && next->form == Event::Form::Give; ++next)
                    give(*next, match, sort, cells);
                open(sort, cells,
                     {.maker = match.way ? std::optional(match.firing) : std::nullopt, .step = event->step});
            } else if (event->form == Event::Form::Close) {
                close();
            } else if (event->form == Event::Form::Hole) {
                atHole();
            } else if (event->form == Event::Form::Fill) {
                writeLeast(event->index, event->times);
            }
        }
    }

    void writeLeast(TermId term, schema::Count times = 1)
    {
        const auto [least, isNew] = m_least.try_emplace({term, times});
        if (isNew)
            least->second = m_grammar.writtenOut({{Event::Form::Fill, term, times}});
        writeEvents(least->second, {});
    }

    [[nodiscard]] bool isUsed(TermId id) const
    {
        const Term& term = m_grammar.term(id);
        if (term.form == Term::Form::Child)
            return m_atNode.contains(term.sort);
        return m_atPort.contains(id) ||
               (term.form != Term::Form::Filler && std::ranges::any_of(term.members, [&](TermId member) {
                    return m_grammar.term(member).form != Term::Form::Repeat && isUsed(member);
                }));
    }

    void writeTerm(TermId id)
    {
        const Term& term = m_grammar.term(id);
        if (term.form == Term::Form::Child) {
            writeFixed(term.sort);
        } else if (term.form == Term::Form::Port) {
            writePort(id);
        } else if (term.form == Term::Form::Sequence) {
            for (const TermId member : term.members)
                writeTerm(member);
        } else if (term.form == Term::Form::Spare && isUsed(term.members.front())) {
            writeTerm(term.members.front());
        } else if (term.form == Term::Form::Filler || term.members.size() > 1) {
            writeLeast(term.members.back());
        }
    }

    void writeFixed(SortId id)
    {
        const Sort& sort = *m_ancestry.emplace_back(&m_grammar.sort(id));
        GivenCells cells;
        Given itself;
        if (const auto users = m_atNode.find(id); users != m_atNode.end()) {
            itself = {.maker = users->second.front().firing,
                      .step = users->second.front().way->nodes.at(id).front().step};
            for (const Match& match : users->second) {
                for (const Event& event : std::span(match.way->nodes.at(id)).subspan(1))
                    give(event, match, sort, cells);
            }
        }
        open(sort, cells, itself);
        writeTerm(sort.content);
        close();
    }

    void writePort(TermId id)
    {
        const Port& port = m_used.kind.ports.at(id);
        const auto users = m_atPort.find(id);
        const std::span<const Match> matches = users == m_atPort.end() ? std::span<const Match>() : users->second;
        if (port.form == Port::Form::Context) {
            writeNested(id, matches);
        } else if (port.form == Port::Form::Tree) {
            writeJoined(id, matches);
        } else {
            schema::Count rounds = 0;
            for (const Match& match : matches) {
                const Piece& piece = match.way->pieces.at(id);
                writeEvents(piece.events, match);
                rounds += piece.rounds;
            }
            if (rounds < port.rounds.min)
                writeLeast(port.blank.front().index, port.rounds.min - rounds);
        }
    }

    /// Halving keeps the tree shallow.
    void writeJoined(TermId id, std::span<const Match> matches)
    {
        const Port& port = m_used.kind.ports.at(id);
        if (matches.size() < 2)
            return matches.empty() ? writeEvents(port.blank, {})
                                   : writeEvents(matches.front().way->pieces.at(id).events, matches.front());
        bool isFirst = false;
        const Ancestry above = m_ancestry;
        writeEvents(port.joint, {}, [&] {
            isFirst = !isFirst;
            Ancestry inJoint = std::exchange(m_ancestry, above);
            writeJoined(id, isFirst ? matches.first(matches.size() / 2) : matches.subspan(matches.size() / 2));
            m_ancestry = std::move(inJoint);
        });
    }

    /// All that comes before the holes, then the node below the port, then all that comes after them.
    void writeNested(TermId id, std::span<const Match> matches)
    {
        const Port& port = m_used.kind.ports.at(id);
        const Ancestry above = m_ancestry;
        const auto holeIn = [](const Events& context) {
            return std::ranges::find(context, Event::Form::Hole, &Event::form);
        };
        std::vector<std::pair<const Events*, Match>> entered;
        const auto enter = [&](const Events& context, const Match& match) {
            m_ancestry = above;
            writeEvents({context.begin(), holeIn(context)}, match);
            entered.emplace_back(&context, match);
        };
        if (matches.empty())
            enter(port.blank, {});
        for (const Match& match : matches) {
            if (!entered.empty())
                enter(port.joint, {});
            enter(match.way->pieces.at(id).events, match);
        }
        m_ancestry = downToHole(above, port.blank, m_grammar);
        writeTerm(m_grammar.term(id).members.back());
        for (; !entered.empty(); entered.pop_back()) {
            const auto& [context, match] = entered.back();
            m_ancestry = downToHole(above, *context, m_grammar);
            writeEvents({holeIn(*context) + 1, context->end()}, match);
        }
    }

    const Problem& m_problem;
    const Grammar& m_grammar;
    const Values& m_values;
    const Attempt& m_used;
    DocumentOut& m_out;
    const Monitor& m_monitor;

    std::set<const Way*> m_takenWays;
    std::map<TermId, std::vector<Match>> m_atPort;
    std::map<SortId, std::vector<Match>> m_atNode; ///< The first of each way, and all that give tokens.
    std::map<std::pair<TermId, schema::Count>, Events> m_least;
    std::set<std::pair<std::size_t, std::string>> m_tokens; ///< In the cells of the element that is being opened.

    NullTexts m_nullTexts;
    std::map<Value, FreshNull> m_shared; ///< The nulls that several firings can have.
    std::map<Value, Given> m_sharedTexts;
    std::map<std::pair<Pick, std::size_t>, Given> m_ownNulls;
    Ancestry m_ancestry; ///< With the element that is being opened.
    std::map<std::string, MadeUp> m_madeUp;
    std::map<std::string, MadeUp> m_invented; ///< The labels that no `new` asked for.
    std::set<std::size_t> m_identifiers;      ///< The nulls that have stood in a key, an ID or a reference.
};

} // namespace

Combined combine(const Problem& problem, const Attempt& used, Sink& sink, std::vector<WrittenNode>* nodes,
                 const Monitor& monitor)
{
    try {
        DocumentOut out(problem, sink, nodes, monitor);
        out.validate();
        Combined combined = Combiner(problem, used, out, monitor).write();
        out.finish();
        return combined;
    } catch (const Failure& failure) {
        const Diagnostic& cause = failure.diagnostics().front();
        if (cause.code != schema::invalidDocument)
            throw;
        throw undecided(
            problem.where(),
            text("kinds take no account of keys and references, and their result is not valid: %1", cause.what.str()),
            text("name every step of the target patterns, so that the chase can merge the nodes"));
    }
}

std::vector<WrittenNode> sketchOf(const Problem& problem, const Attempt& used, const Monitor& monitor)
{
    DiscardingSink nowhere;
    std::vector<WrittenNode> nodes;
    DocumentOut out(problem, nowhere, &nodes, monitor);
    Combiner(problem, used, out, monitor).write();
    return nodes;
}

} // namespace espalier::synthesis
