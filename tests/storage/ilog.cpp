#include "storage/ilog.h"

#include <QRegularExpression>

#include <algorithm>
#include <utility>

namespace espalier::test::ilog {
namespace {

/// An inequality is the negation of the relation "=". The relation "+1" holds of a number and the one before it.
struct Atom {
    std::string relation;
    Tuple terms;
    bool isNegated = false;
};

struct Clause {
    Atom head;
    std::vector<Atom> body;
};

using Binding = std::map<std::string, std::string>;

std::vector<Clause> parseProgram(const std::string& program)
{
    static const QRegularExpression pattern(R"(%[^\n]*|'(?:[^']|'')*'|:-|(?:[^\s(),.'%]|\.(?=\S))+|\S)");
    std::vector<std::string> tokens;
    for (const QRegularExpressionMatch& match : pattern.globalMatch(QString::fromStdString(program))) {
        if (!match.captured().startsWith('%'))
            tokens.push_back(match.captured().toStdString());
    }
    std::size_t at = 0;
    const auto takes = [&](std::string_view token) { return tokens.at(at) == token && ++at > 0; };
    const auto atom = [&] {
        Atom read{.isNegated = takes("not")};
        read.relation = tokens.at(at++);
        if (takes("!="))
            return Atom{"=", {read.relation, tokens.at(at++)}, true};
        if (takes("<"))
            return Atom{"<", {read.relation, tokens.at(at++)}};
        if (takes("=")) {
            read = {"+1", {read.relation, tokens.at(at++)}};
            if (!takes("+") || !takes("1"))
                throw std::runtime_error("syntax error at " + tokens.at(at));
            return read;
        }
        while (!takes(")")) {
            if (!takes(read.terms.empty() ? "(" : ","))
                throw std::runtime_error("syntax error at " + tokens.at(at));
            read.terms.push_back(tokens.at(at++));
        }
        return read;
    };
    std::vector<Clause> clauses;
    while (at < tokens.size()) {
        Clause& clause = clauses.emplace_back(Clause{atom()});
        while (takes(clause.body.empty() ? ":-" : ","))
            clause.body.push_back(atom());
        if (!takes("."))
            throw std::runtime_error("syntax error at " + tokens.at(at));
    }
    return clauses;
}

bool isVariable(const std::string& term)
{
    return term.front() >= 'a' && term.front() <= 'z';
}

class Interpreter {
public:
    Interpreter(const std::string& program, Instance input)
        : m_clauses(parseProgram(program)), m_facts(std::move(input))
    {
    }

    Instance output()
    {
        Instance result = m_facts;
        const std::map<std::string, std::size_t> strata = stratify();
        for (std::size_t stratum = 0, left = m_clauses.size(); left > 0; ++stratum) {
            std::vector<const Clause*> own;
            for (const Clause& clause : m_clauses) {
                if (strata.at(clause.head.relation) == stratum)
                    own.push_back(&clause);
            }
            left -= own.size();
            while (std::ranges::count_if(own, [this](const Clause* clause) { return fire(*clause); }) > 0) {
            }
        }
        for (const auto& [name, facts] : m_facts) {
            for (const Tuple& fact : name.starts_with('-') ? facts : std::set<Tuple>())
                result[name.substr(1)].erase(fact);
        }
        for (const auto& [name, facts] : m_facts) {
            if (name.starts_with('+'))
                result[name.substr(1)].insert(facts.begin(), facts.end());
        }
        std::erase_if(result, [](const auto& relation) { return relation.second.empty(); });
        return result;
    }

private:
    /// Each relation comes after all others that it is derived from. Only direct, positive recursion is needed.
    [[nodiscard]] std::map<std::string, std::size_t> stratify() const
    {
        std::map<std::string, std::size_t> strata;
        for (bool hasRisen = true; std::exchange(hasRisen, false);) {
            for (const Clause& clause : m_clauses) {
                std::size_t& own = strata[clause.head.relation];
                for (const Atom& atom : clause.body) {
                    const bool mayRecur =
                        atom.relation == clause.head.relation && !atom.isNegated && clause.head.terms[0] != "*";
                    if (!mayRecur && own <= strata[atom.relation]) {
                        own = strata[atom.relation] + 1;
                        hasRisen = true;
                    }
                }
                if (own > m_clauses.size())
                    throw std::runtime_error(clause.head.relation + " cannot be stratified");
            }
        }
        return strata;
    }

    bool fire(const Clause& clause)
    {
        std::set<Tuple> derived;
        const Binding binding;
        join(clause, 0, binding, derived);
        std::set<Tuple>& known = m_facts[clause.head.relation];
        const std::size_t before = known.size();
        known.merge(derived);
        return known.size() > before;
    }

    static std::string valueOf(const std::string& term, const Binding& binding)
    {
        if (isVariable(term) && !binding.contains(term))
            throw std::runtime_error("the variable " + term + " is not safe");
        return isVariable(term) ? binding.at(term) : term;
    }

    void join(const Clause& clause, std::size_t next, const Binding& binding, std::set<Tuple>& derived)
    {
        if (next == clause.body.size()) {
            Tuple fact;
            for (const std::string& term : clause.head.terms)
                fact.push_back(valueOf(term, binding));
            if (fact[0] == "*")
                fact[0] = m_invented.try_emplace({clause.head.relation, fact}, "@*" + std::to_string(++inventions))
                              .first->second;
            derived.insert(fact);
            return;
        }
        const Atom& atom = clause.body[next];
        if (atom.relation == "<" || atom.relation == "+1") {
            const int right = std::stoi(valueOf(atom.terms[1], binding));
            Binding extended = binding;
            extended.try_emplace(atom.terms[0], std::to_string(right + 1));
            if (atom.relation == "+1" || std::stoi(valueOf(atom.terms[0], binding)) < right)
                join(clause, next + 1, extended, derived);
            return;
        }
        Tuple wanted;
        for (const std::string& term : atom.terms)
            wanted.push_back(atom.isNegated || binding.contains(term) ? valueOf(term, binding) : term);
        bool isFound = atom.relation == "=" && wanted[0] == wanted[1];
        const auto isFree = [](const std::string& term) { return term == "_" || isVariable(term); };
        const std::set<Tuple>& facts = m_facts[atom.relation];
        auto fact = isFree(wanted[0]) ? facts.begin() : facts.lower_bound({wanted[0]});
        for (; fact != facts.end() && (isFree(wanted[0]) || fact->front() == wanted[0]); ++fact) {
            if (!std::ranges::equal(wanted, *fact,
                                    [&](const auto& term, const auto& value) { return isFree(term) || term == value; }))
                continue;
            isFound = true;
            Binding extended = binding;
            for (std::size_t i = 0; i < wanted.size(); ++i) {
                if (isVariable(wanted[i]))
                    extended[wanted[i]] = (*fact)[i];
            }
            if (!atom.isNegated)
                join(clause, next + 1, extended, derived);
        }
        if (atom.isNegated && !isFound)
            join(clause, next + 1, binding, derived);
    }

    static inline std::size_t inventions = 0;

    std::vector<Clause> m_clauses;
    Instance m_facts;
    std::map<std::pair<std::string, Tuple>, std::string> m_invented;
};

} // namespace

Instance run(const std::string& program, const Instance& input)
{
    return Interpreter(program, input).output();
}

} // namespace espalier::test::ilog
