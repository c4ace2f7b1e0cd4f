#include "backend/xquery/kinds/kind_paths.h"

#include "backend/xquery/kinds/goal_check.h"

#include <algorithm>

namespace espalier::backend::xq {

using namespace xquery;
using synthesis::Port;
using synthesis::SortId;
using synthesis::Term;
using synthesis::TermId;

namespace {

Expr childrenNamed(const std::string& name)
{
    return stepTo("", {.local = name});
}

Expr numberOf(schema::Count count)
{
    return integer(static_cast<std::int64_t>(count));
}

} // namespace

KindPaths::KindPaths(const synthesis::Grammar& grammar, const synthesis::Kind& kind, const Expr& document)
    : m_grammar(grammar), m_kind(kind)
{
    visit(kind.document, document, "");
}

std::string KindPaths::nameOf(SortId sort) const
{
    return std::string(xml::localPartOf(m_grammar.sort(sort).name.local));
}

void KindPaths::visit(SortId node, const Expr& path, const std::string& names)
{
    FixedNode& own = m_nodes.emplace(node, FixedNode{path, names}).first->second;
    collect(m_grammar.sort(node).content, true, own.parts);
    locate(own);
    for (const Part& part : own.parts) {
        const Term& term = m_grammar.term(part.term);
        if (part.path && term.form == Term::Form::Child)
            visit(term.sort, *part.path, names + '/' + *part.name);
        else if (part.path && m_kind.ports.at(part.term).form == Port::Form::Context)
            visitChain(part, names + '/' + *part.name);
    }
}

/// The fixed node under a context port is the one element of the recursion that has no child in it.
void KindPaths::visitChain(const Part& port, const std::string& names)
{
    const std::vector<TermId>& members = m_grammar.term(port.term).members;
    Exprs links;
    for (const SortId sort : m_grammar.recursionOf(m_grammar.term(members.front()).sort)->sorts)
        links.push_back(stepTo("self::", {.local = nameOf(sort)}));
    const Expr isLink = anyOf(std::move(links));
    const Expr last = (*port.path / step("descendant-or-self::*")[isLink][negation(step("*")[isLink])])[integer(1)];
    const SortId end = m_grammar.term(members.back()).sort;
    m_chainEnds.push_back(call("empty", {last[negation(stepTo("self::", {.local = nameOf(end)}))]}));
    visit(end, last, names + "//" + nameOf(end));
}

void KindPaths::collect(TermId id, bool isSure, std::vector<Part>& parts) const
{
    const Term& term = m_grammar.term(id);
    if (term.form == Term::Form::Sequence) {
        for (const TermId member : term.members)
            collect(member, isSure, parts);
    } else if (term.form == Term::Form::Spare) {
        collect(term.members.front(), false, parts);
    } else if (term.form == Term::Form::Child) {
        parts.push_back({id, nameOf(term.sort), isSure});
    } else if (term.form == Term::Form::Port && m_kind.ports.at(id).form != Port::Form::Forest) {
        parts.push_back({id, nameOf(m_grammar.term(term.members.front()).sort), isSure});
    } else {
        parts.push_back({id, std::nullopt, isSure});
    }
}

schema::Occurs KindPaths::occurrences(TermId id, const std::string& name) const
{
    const Term& term = m_grammar.term(id);
    if (term.form == Term::Form::Child)
        return nameOf(term.sort) == name ? schema::Occurs() : schema::Occurs{0, 0};
    const bool isChoice = term.form == Term::Form::Choice;
    schema::Occurs all{isChoice ? schema::unbounded : 0, 0};
    for (const TermId member : term.members) {
        const schema::Occurs own = occurrences(member, name);
        all = isChoice ? schema::Occurs{std::min(all.min, own.min), std::max(all.max, own.max)}
                       : schema::Occurs{schema::plus(all.min, own.min), schema::plus(all.max, own.max)};
    }
    return term.form == Term::Form::Repeat
               ? schema::Occurs{schema::times(all.min, term.occurs.min), schema::times(all.max, term.occurs.max)}
               : all;
}

schema::Occurs KindPaths::occurrences(std::span<const Part> parts, const std::string& name) const
{
    schema::Occurs all{0, 0};
    for (const Part& part : parts) {
        const schema::Occurs own = !part.name          ? occurrences(part.term, name)
                                   : part.name == name ? schema::Occurs()
                                                       : schema::Occurs{0, 0};
        all = {schema::plus(all.min, part.isSure ? own.min : 0), schema::plus(all.max, own.max)};
    }
    return all;
}

/// Counts a part's namesakes from either end, or else steps to it from a neighbour.
void KindPaths::locate(FixedNode& parent) const
{
    const std::span<Part> parts = parent.parts;
    const auto counted = [&](const Part& part, Expr position) {
        return parent.path / childrenNamed(*part.name)[std::move(position)];
    };
    for (std::size_t i = 0; i < parts.size(); ++i) {
        if (!parts[i].name)
            continue;
        const schema::Occurs before = occurrences(parts.first(i), *parts[i].name);
        const schema::Occurs after = occurrences(parts.subspan(i + 1), *parts[i].name);
        if (before.max == 0 && after.max == 0)
            parts[i].path = parent.path / childrenNamed(*parts[i].name);
        else if (before.min == before.max)
            parts[i].path = counted(parts[i], numberOf(before.max + 1));
        else if (after.min == after.max && parts[i].isSure)
            parts[i].path =
                counted(parts[i], after.max == 0 ? call("last") : infix("-", {call("last"), numberOf(after.max)}));
    }
    const auto stepOver = [](const Part& from, Part& to, const std::string& axis) {
        if (from.path && from.isSure && !to.path && to.name && to.isSure)
            to.path = *from.path / step(axis + "::*")[integer(1)];
    };
    for (std::size_t i = 1; i < parts.size(); ++i)
        stepOver(parts[i - 1], parts[i], "following-sibling");
    for (std::size_t i = parts.size(); i > 1; --i)
        stepOver(parts[i - 1], parts[i - 2], "preceding-sibling");
    // Optional namesakes, such as those of a{0,3}, fill their places from the left.
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const schema::Count before =
            parts[i].name ? occurrences(parts.first(i), *parts[i].name).max : schema::unbounded;
        if (!parts[i].path && before != schema::unbounded)
            parts[i].path = counted(parts[i], numberOf(before + 1));
    }
}

std::optional<Expr> KindPaths::pathTo(SortId node) const
{
    const auto known = m_nodes.find(node);
    return known == m_nodes.end() ? std::nullopt : std::optional(known->second.path);
}

void KindPaths::noteReached(Reached& reached) const
{
    for (const auto& [sort, node] : m_nodes) {
        std::set<std::string>& names = reached[node.names];
        for (const Part& part : node.parts) {
            if (part.name) {
                names.insert(*part.name);
            } else if (m_grammar.term(part.term).form == Term::Form::Port) {
                for (const SortId child : m_grammar.children(m_grammar.sort(sort).origin)) {
                    if (occurrences(part.term, nameOf(child)).max > 0)
                        names.insert(nameOf(child));
                }
            }
        }
    }
}

Exprs KindPaths::tests(const Reached& reached, bool withOrder) const
{
    Exprs all = m_chainEnds;
    for (const auto& [sort, node] : m_nodes) {
        const TermId declared = m_grammar.sort(m_grammar.sort(sort).origin).content;
        for (const std::string& name : reached.at(node.names)) {
            const schema::Occurs own = occurrences(node.parts, name);
            const schema::Occurs valid = occurrences(declared, name);
            if (own.max < valid.max)
                all.push_back(call("empty", {node.path / (own.max == 0 ? childrenNamed(name)
                                                                       : childrenNamed(name)[numberOf(own.max + 1)])}));
            if (own.min > valid.min)
                all.push_back(call("empty", {node.path[negation(childrenNamed(name)[numberOf(own.min)])]}));
        }
        const Part* previous = nullptr;
        for (const Part& part : withOrder ? std::span(node.parts) : std::span<const Part>()) {
            if (part.path && previous)
                all.push_back(negation(infix(">>", {*previous->path, *part.path})));
            previous = part.path ? &part : previous;
        }
    }
    return all;
}

} // namespace espalier::backend::xq
