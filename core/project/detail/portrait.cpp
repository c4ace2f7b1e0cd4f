#include "project/detail/portrait.h"

#include "base/text_tools.h"

#include <algorithm>

namespace espalier::detail {
namespace {

using namespace synthesis;
using diagram::Stroke;
using diagram::Tone;

/// Draws a kind, and on it perhaps a way to match a goal.
class KindPainter {
public:
    struct Overlay {
        const Way& way;
        const RuleForm& form;
        const Goal& goal;
    };

    KindPainter(const Grammar& grammar, const Kind& kind, const KindWording& wording, const Valuation& constants,
                const Overlay* overlay = nullptr)
        : m_grammar(grammar), m_kind(kind), m_wording(wording), m_constants(constants), m_overlay(overlay)
    {
        picture.title = "Kind";
        picture.panels.front().direction = diagram::Direction::Down;
        paint(grammar.sort(kind.document).content, {}, false);
    }

    diagram::Diagram picture;

private:
    static constexpr std::size_t mostNodes = 250;
    /// In a kind with more nodes, a way is drawn without those that it does not touch.
    static constexpr std::size_t mostBystanders = 25;

    std::string add(diagram::Node node, const std::string& parent, Stroke stroke = Stroke::Solid)
    {
        node.id = std::to_string(picture.nodes.size());
        if (!parent.empty())
            picture.edges.push_back({.from = parent, .to = node.id, .stroke = stroke, .hasArrow = false});
        return picture.nodes.emplace_back(std::move(node)).id;
    }

    [[nodiscard]] bool hidesBystanders() const { return m_overlay && m_kind.nodes > mostBystanders; }

    void paint(TermId id, const std::string& parent, bool isSpare)
    {
        const Term& term = m_grammar.term(id);
        if (picture.nodes.size() == mostNodes)
            add({.title = "…", .tone = Tone::Muted}, parent);
        if (picture.nodes.size() > mostNodes)
            return;
        if (term.form == Term::Form::Child) {
            paintFixed(term.sort, parent, isSpare);
        } else if (term.form == Term::Form::Port) {
            paintPort(id, parent);
        } else if (term.form == Term::Form::Spare) {
            paint(term.members.front(), parent, isSpare || term.size == 0);
        } else if (term.form == Term::Form::Sequence) {
            for (const TermId member : term.members)
                paint(member, parent, isSpare);
        } else if (term.size > 0 && !hidesBystanders()) {
            add({.title = m_wording.language(term.members.front()), .tone = Tone::Muted}, parent);
        }
    }

    [[nodiscard]] std::string given(const Event& event) const
    {
        return event.value ? m_wording.operand(*event.value, m_overlay->form, m_overlay->goal) : text("a null").str();
    }

    void paintFixed(SortId id, const std::string& parent, bool isSpare)
    {
        const Sort& sort = m_grammar.sort(id);
        const bool isTouched = m_overlay && m_overlay->way.nodes.contains(id);
        if (hidesBystanders() && !isTouched)
            return;
        diagram::Node node{.title = sort.name.local,
                           .detail = isSpare ? "?" : "",
                           .stroke = isSpare ? Stroke::Dotted : Stroke::Solid,
                           .tone =
                               isTouched && m_overlay->way.nodes.at(id).front().step != 0 ? Tone::Accent : Tone::Plain,
                           .toolTip = m_wording.path(id)};
        for (std::size_t index = 0; index < sort.cells.size(); ++index) {
            const std::optional<std::size_t> constant = sort.cells[index].constant;
            if (!constant)
                continue;
            diagram::Row row{cellName(sort.cells[index]), constantName(*constant)};
            if (!m_overlay && !m_constants.empty())
                row.detail += " = " + m_wording.value(m_constants[*constant]);
            for (const Event& event : isTouched ? m_overlay->way.nodes.at(id) : Events()) {
                if (event.form == Event::Form::Give && event.index == index && event.value) {
                    row.detail += given(event) == row.detail ? "" : " = " + given(event);
                    row.tone = Tone::Accent;
                }
            }
            node.rows.push_back(std::move(row));
        }
        paint(sort.content, add(std::move(node), parent), false);
    }

    void paintPort(TermId id, const std::string& parent)
    {
        const Term& term = m_grammar.term(id);
        const Port::Form form = m_kind.ports.at(id).form;
        const bool hasPiece = m_overlay && m_overlay->way.pieces.contains(id);
        if (hidesBystanders() && !hasPiece && form != Port::Form::Context)
            return;
        std::string below = add({.title = m_wording.language(term.members.front()),
                                 .detail = form == Port::Form::Forest ? text("forest port").str()
                                           : form == Port::Form::Tree ? text("tree port").str()
                                                                      : text("context port").str(),
                                 .shape = diagram::Node::Shape::Pill,
                                 .stroke = form == Port::Form::Forest ? Stroke::Dashed
                                           : form == Port::Form::Tree ? Stroke::Solid
                                                                      : Stroke::Double,
                                 .tone = Tone::Invented},
                                parent);
        const auto paintBelow = [&](const std::string& hole) { paint(term.members.back(), hole, false); };
        if (hasPiece)
            paintPiece(m_overlay->way.pieces.at(id).events, below, paintBelow);
        else if (form == Port::Form::Context)
            paintBelow(below);
    }

    void paintPiece(const Events& events, const std::string& port,
                    const std::function<void(const std::string&)>& atHole)
    {
        std::vector<std::string> open{port};
        const Sort* sort = nullptr;
        for (const Event& event : events) {
            if (event.form == Event::Form::Open) {
                sort = &m_grammar.sort(event.index);
                open.push_back(add({.title = sort->name.local, .tone = event.step == 0 ? Tone::Muted : Tone::Accent},
                                   open.back(), open.size() == 1 ? Stroke::Dashed : Stroke::Solid));
            } else if (event.form == Event::Form::Give) {
                picture.nodes.back().rows.push_back({cellName(sort->cells[event.index]), given(event)});
            } else if (event.form == Event::Form::Close) {
                open.pop_back();
            } else if (event.form == Event::Form::Hole) {
                atHole(open.back());
            } else if (m_grammar.term(event.index).size > 0) {
                add({.title = m_wording.language(event.index), .detail = text("padding").str(), .tone = Tone::Muted},
                    open.back());
            }
        }
    }

    const Grammar& m_grammar;
    const Kind& m_kind;
    const KindWording& m_wording;
    const Valuation& m_constants;
    const Overlay* m_overlay;
};

KindAccount portrayAlone(const Grammar& grammar, const Kind& kind, const KindWording& wording,
                         const Valuation& constants)
{
    KindAccount account{.outline = wording.outline(),
                        .margin = kind.margin,
                        .picture = KindPainter(grammar, kind, wording, constants).picture};
    for (std::size_t constant = 0; constant < kind.constants.size(); ++constant)
        account.constants.push_back({constantName(constant), wording.placeOf(constant),
                                     constants.empty() ? "" : wording.value(constants[constant])});
    return account;
}

diagram::Diagram drawBranches(const Problem& problem, const Attempt& attempt, const KindWording& wording)
{
    const std::vector<Branches::Node>& nodes = attempt.branches.nodes;
    diagram::Diagram tree{.title = "Branching tree", .panels = {{{}, diagram::Direction::Down}}};
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        const Branches::Node& node = nodes[i];
        const bool isLeaf =
            i + 1 == nodes.size() ? attempt.branches.nodeCount == nodes.size() : nodes[i + 1].parent != i;
        diagram::Node box{
            .id = std::to_string(i), .title = "✓", .detail = text("all covered").str(), .tone = Tone::Accent};
        if (node.uncovered) {
            const RuleForm& form = problem.formOf(node.uncovered->part);
            box = {.id = box.id,
                   .title = form.rule().name,
                   .detail = isLeaf ? text("no clause is left").str() : text("not covered").str(),
                   .rows = {{wording.tuple(problem.tuple(*node.uncovered), form)}},
                   .tone = isLeaf ? Tone::Error : Tone::Plain};
        }
        tree.nodes.push_back(std::move(box));
        std::vector<std::string> settled;
        for (std::size_t constant = 0; i > 0 && constant < node.constants.size(); ++constant) {
            const Value now = node.constants[constant];
            if (now != nodes[node.parent].constants[constant])
                settled.push_back(constantName(constant) + " = " +
                                  (now.form == Value::Form::Null ? constantName(now.number) : wording.value(now)));
        }
        if (i > 0)
            tree.edges.push_back({std::to_string(node.parent), std::to_string(i), listed(settled)});
    }
    return tree;
}

RuleAccount portrayDemand(const Problem& problem, const Attempt& attempt, std::size_t index, const KindWording& wording)
{
    constexpr std::size_t mostPictures = 24;
    const Demand& demand = problem.demands[index];
    const RuleForm& form = problem.formOf(index);
    const Ways& ways = attempt.ways[index];
    RuleAccount account{.name = form.rule().name, .firings = demand.tuples.count};
    for (std::size_t column = 0; column < demand.presence.size(); ++column) {
        if (!demand.presence[column])
            account.without += (account.without.empty() ? "" : ", ") + form.columns()[column].label;
    }
    for (std::size_t way = 0; way < ways.ways.size(); ++way) {
        const KindPainter::Overlay overlay{ways.ways[way], form, demand.goal};
        account.ways.push_back({wording.clause(ways.potential[way], form)});
        if (way < mostPictures)
            account.ways.back().picture = KindPainter(problem.grammar, attempt.kind, wording, {}, &overlay).picture;
    }
    for (std::size_t i = 0; index < attempt.kernels.size() && i < attempt.kernels[index].size(); ++i)
        account.kernel.push_back(wording.tuple(demand.tuples[attempt.kernels[index][i]], form));
    return account;
}

/// Counts the firings that take each way, and finds the first that needs each constant's value.
void traceFirings(const Problem& problem, const Attempt& attempt, const Locate& locate, KindAccount& account)
{
    for (const Pick firing : problem.firings) {
        const Potential& potential = attempt.ways[firing.part].potential;
        const std::optional<std::size_t> way = attempt.wayOf(firing, problem);
        if (!way || ++account.rules[firing.part].ways[*way].firings > 1)
            continue;
        for (const Atom& atom : potential[*way]) {
            if (atom.form != Atom::Form::Equal || atom.right.form != Operand::Form::Constant ||
                atom.left.form == Operand::Form::Constant || !account.constants[atom.right.index].origin.empty())
                continue;
            const RuleForm& form = problem.formOf(firing.part);
            const bool isRead = atom.left.form == Operand::Form::Column;
            account.constants[atom.right.index].origin =
                isRead ? text("%1 in rule %2", form.columns()[atom.left.index].label, form.rule().name)
                       : text("rule %1", form.rule().name);
            account.constants[atom.right.index].where = isRead ? locate(firing) : form.rule().where;
        }
    }
}

} // namespace

KindAccount portray(const Problem& problem, const Attempt& attempt, const Locate& locate)
{
    using Verdict = Attempt::Verdict;
    const KindWording wording(problem.grammar, problem.values, attempt.kind);
    KindAccount account = portrayAlone(problem.grammar, attempt.kind, wording,
                                       attempt.verdict == Verdict::Used ? attempt.constants : Valuation());
    for (std::size_t demand = 0; demand < attempt.ways.size(); ++demand)
        account.rules.push_back(portrayDemand(problem, attempt, demand, wording));
    account.branches = drawBranches(problem, attempt, wording);
    account.state = attempt.verdict == Verdict::Untried ? KindAccount::State::Untried : KindAccount::State::Failed;
    if (attempt.verdict == Verdict::Used) {
        account.state = KindAccount::State::Used;
        account.verdict = text("this kind was used: with its constants, every firing has a way to match");
        traceFirings(problem, attempt, locate, account);
    } else if (attempt.verdict == Verdict::Refuted) {
        Diagnostic why = refutationOf(problem, attempt, locate);
        account.verdict = std::move(why.what);
        account.remarks = std::move(why.remarks);
    } else if (attempt.verdict == Verdict::NotNeat) {
        account.verdict = text("a pattern would have to reach across the edge of a port, so wider kinds were tried");
    } else if (attempt.verdict == Verdict::Overfull) {
        account.verdict = text("a port got more pieces than the schema allows, so kinds that fix them were tried");
    }
    return account;
}

std::vector<KindAccount> portray(const SourceKinds& source)
{
    constexpr std::size_t mostShown = 16;
    std::vector<KindAccount> all;
    for (const Kind& kind : std::span(source.kinds()).first(std::min(mostShown, source.kinds().size())))
        all.push_back(portrayAlone(source.grammar(), kind, KindWording(source.grammar(), source.values(), kind), {}));
    return all;
}

} // namespace espalier::detail
