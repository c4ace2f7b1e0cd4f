#include "synthesis/wording.h"

#include "base/text_tools.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

std::string cutShort(std::string text, std::size_t most)
{
    if (text.size() <= most)
        return text;
    while (isUtf8Continuation(text[most]))
        --most;
    return text.substr(0, most) + "…";
}

} // namespace

std::string constantName(std::size_t constant)
{
    return 'z' + std::to_string(constant + 1);
}

std::string cellName(const ValueCell& cell)
{
    return cell.attribute ? '@' + cell.attribute->local : "text";
}

KindWording::KindWording(const Grammar& grammar, const Values& values, const Kind& kind)
    : m_grammar(grammar), m_values(values), m_kind(kind), m_paths{{kind.document, ""}}
{
    for (std::deque<SortId> queue{kind.document}; !queue.empty(); queue.pop_front()) {
        std::vector<std::pair<SortId, std::string>> children;
        collect(grammar.sort(queue.front()).content, "/", children);
        std::map<std::string, std::size_t> counts;
        std::map<std::string, std::size_t> seen;
        for (const auto& [child, step] : children)
            ++counts[step];
        for (const auto& [child, step] : children) {
            m_paths[child] =
                m_paths[queue.front()] + step + (counts[step] > 1 ? '[' + std::to_string(++seen[step]) + ']' : "");
            queue.push_back(child);
        }
    }
}

void KindWording::collect(TermId id, const std::string& separator,
                          std::vector<std::pair<SortId, std::string>>& children) const
{
    const Term& term = m_grammar.term(id);
    if (term.form == Term::Form::Child) {
        children.emplace_back(term.sort, separator + m_grammar.sort(term.sort).name.local);
    } else if (term.form == Term::Form::Port && term.members.size() > 1) {
        collect(term.members.back(), "//", children);
    } else if (term.form == Term::Form::Spare) {
        collect(term.members.front(), separator, children);
    } else if (term.form == Term::Form::Sequence) {
        for (const TermId member : term.members)
            collect(member, separator, children);
    }
}

std::string KindWording::placeOf(std::size_t constant) const
{
    const auto [node, index] = m_kind.constants[constant];
    const ValueCell& cell = m_grammar.sort(node).cells[index];
    return path(node) + (cell.attribute ? '/' + cellName(cell) : "");
}

std::string KindWording::language(TermId term) const
{
    constexpr std::size_t longest = 60;
    const Term& own = m_grammar.term(term);
    if (own.form == Term::Form::Child)
        return m_grammar.sort(own.sort).name.local;
    if (own.form == Term::Form::Repeat)
        return language(own.members.front()) + schema::occursMark(own.occurs);
    std::vector<std::string> members;
    for (const TermId member : own.members)
        members.push_back(language(member));
    const char* separator = own.form == Term::Form::Choice ? " | " : own.form == Term::Form::All ? " & " : ", ";
    return '(' + cutShort(joined(members, separator), longest) + ')';
}

std::string KindWording::value(Value value) const
{
    if (value.form == Value::Form::Text)
        return inQuotes(m_values.text(value.number));
    return value.form == Value::Form::Missing ? "missing" : value.form == Value::Form::Any ? "any value" : "a null";
}

std::string KindWording::operand(Operand operand, const RuleForm& form, const Goal& goal) const
{
    switch (operand.form) {
    case Operand::Form::Text: return inQuotes(m_values.text(operand.index));
    case Operand::Form::Column: return form.columns()[operand.index].label;
    case Operand::Form::Constant: return constantName(operand.index);
    case Operand::Form::Variable: break;
    }
    return '$' + goal.variables[operand.index];
}

std::string KindWording::clause(const Clause& clause, const RuleForm& form) const
{
    std::vector<std::string> atoms;
    for (const Atom& atom : clause) {
        const bool isTurned = atom.left.form == Operand::Form::Text;
        const std::string left = operand(isTurned ? atom.right : atom.left, form, {});
        const std::string right = operand(isTurned ? atom.left : atom.right, form, {});
        atoms.push_back(atom.form == Atom::Form::Fits
                            ? left + " is " + m_values.type(atom.type)->description()
                            : left + (atom.form == Atom::Form::Equal ? " = " : " != ") + right);
    }
    return atoms.empty() ? "true" : joined(atoms, " and ");
}

std::string KindWording::tuple(Tuple tuple, const RuleForm& form) const
{
    std::vector<std::string> parts;
    for (std::size_t column = 0; column < tuple.size(); ++column)
        parts.push_back(form.columns()[column].label + " = " + value(tuple[column]));
    return joined(parts, ", ");
}

std::string KindWording::outline() const
{
    constexpr std::size_t longest = 400;
    return cutShort(outline(m_grammar.sort(m_kind.document).content), longest);
}

std::string KindWording::outline(TermId id) const
{
    const Term& term = m_grammar.term(id);
    std::vector<std::string> parts;
    if (term.form == Term::Form::Filler)
        return term.size == 0 ? "" : language(term.members.front());
    if (term.form == Term::Form::Spare)
        return outline(term.members.front()) + (term.size == 0 ? "?" : "");
    if (term.form == Term::Form::Port) {
        const Port::Form form = m_kind.ports.at(id).form;
        return '<' + language(term.members.front()) +
               (form == Port::Form::Forest ? ">"
                : form == Port::Form::Tree ? " tree>"
                                           : " context>/" + outline(term.members.back()));
    }
    if (term.form == Term::Form::Sequence) {
        for (const TermId member : term.members)
            parts.push_back(outline(member));
        std::erase(parts, "");
        return joined(parts, ", ");
    }
    const Sort& node = m_grammar.sort(term.sort);
    for (const ValueCell& cell : node.cells) {
        if (cell.constant)
            parts.push_back(cellName(cell) + " = " + constantName(*cell.constant));
    }
    parts.push_back(outline(node.content));
    std::erase(parts, "");
    return node.name.local + (parts.empty() ? "" : '[' + joined(parts, ", ") + ']');
}

Diagnostic refutationOf(const Problem& problem, const Attempt& attempt, const Locate& locate)
{
    constexpr std::size_t mostRemarks = 12;
    const KindWording wording(problem.grammar, problem.values, attempt.kind);
    const std::vector<Branches::Node>& branch = attempt.refutation.deepestFailure;
    const Pick last = *branch.back().uncovered;
    const RuleForm& form = problem.formOf(last.part);
    const std::string values = wording.tuple(problem.tuple(last), form);
    Diagnostic found =
        error("no-solution", form.rule().where,
              values.empty() ? text("the target has no room for rule %1", form.rule().name)
                             : text("the target has no room for rule %1 with %2", form.rule().name, values),
              text("keep some firings out with a where, or map them to nodes that can repeat"));
    found.remarks.push_back({locate(last), text("that firing of rule %1 comes from here", form.rule().name)});
    for (std::size_t step = 1; step < branch.size(); ++step) {
        const Pick cause = *branch[step - 1].uncovered;
        for (std::size_t constant = 0; constant < attempt.kind.constants.size(); ++constant) {
            const Value now = branch[step].constants[constant];
            if (now != branch[step - 1].constants[constant] && now.form == Value::Form::Text &&
                found.remarks.size() < mostRemarks)
                found.remarks.push_back(
                    {locate(cause), text("%1 is taken by %2, from here through rule %3", wording.placeOf(constant),
                                         wording.value(now), problem.formOf(cause.part).rule().name)});
        }
    }
    if (branch.size() == 1) {
        const Potential& potential = attempt.ways[last.part].potential;
        found.remarks.push_back({form.rule().to.nodes.size() > 1 ? form.rule().to.nodes[1].where : form.rule().where,
                                 potential.empty() ? text("its pattern does not fit into %1", wording.outline())
                                                   : text("in %1 it would need, for one, that %2", wording.outline(),
                                                          wording.clause(potential.front(), form))});
    }
    return found;
}

Failure noSolution(const Problem& problem, const Search& search, const Locate& locate)
{
    const auto refuted = std::span(search.attempts()).subspan(search.lastRound());
    Diagnostic found = error("no-solution", problem.where(), text("the target schema has no finite valid document"),
                             text("mend the schema"));
    if (!refuted.empty()) {
        // The kind in which the search got furthest says most.
        const auto best = std::ranges::max_element(
            refuted, {}, [](const Attempt& attempt) { return attempt.refutation.deepestFailure.size(); });
        found = refutationOf(problem, *best, locate);
        if (search.attemptCount() > 1 || best->refutation.nodeCount > best->refutation.deepestFailure.size())
            found.remarks.push_back({found.where, text("every other way to place the firings fails too")});
    }
    found.what.pattern.insert(0, "no solution: ");
    return Failure(std::move(found), Outcome::NoSolution);
}

} // namespace espalier::synthesis
