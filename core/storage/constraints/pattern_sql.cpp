#include "storage/constraints/pattern_sql.h"

#include "base/regex_syntax.h"
#include "storage/constraints/sql_text.h"

namespace espalier::storage {
namespace {

/// Thompson's construction. It starts in state 0, and accepts in state 1.
class PatternAutomaton {
public:
    struct Move {
        std::size_t from = 0;
        std::size_t to = 0;
        const regex::Term* characters = nullptr; ///< Null if it takes none.
    };

    explicit PatternAutomaton(const regex::Term& pattern) { link(add(pattern, 0), 1); }

    std::vector<Move> moves;

    [[nodiscard]] bool isTooLarge() const { return moves.size() > 20'000; }

private:
    std::size_t link(std::size_t from, std::size_t to)
    {
        moves.push_back({from, to});
        return to;
    }

    /// Returns the state after the term. No move that it adds leads into `from`.
    std::size_t add(const regex::Term& term, std::size_t from)
    {
        if (term.kind == regex::Term::Kind::Characters)
            return moves.emplace_back(Move{from, ++m_lastState, &term}).to;
        if (term.kind == regex::Term::Kind::Repeat)
            return addRepeat(term, from);
        const std::size_t end = ++m_lastState;
        for (const regex::Term& part : term.parts) {
            if (term.kind == regex::Term::Kind::Choice)
                link(add(part, from), end);
            else
                from = add(part, from);
        }
        return term.kind == regex::Term::Kind::Choice ? end : link(from, end);
    }

    std::size_t addRepeat(const regex::Term& term, std::size_t from)
    {
        const std::size_t end = ++m_lastState;
        const bool loops = term.most == regex::Term::unbounded;
        for (std::uint64_t round = 0; round < (loops ? term.least : term.most) && !isTooLarge(); ++round) {
            if (round >= term.least)
                link(from, end);
            from = add(term.parts.front(), from);
        }
        if (loops) {
            from = link(from, ++m_lastState);
            link(add(term.parts.front(), from), from);
        }
        return link(from, end);
    }

    std::size_t m_lastState = 1;
};

void collectPatterns(const schema::SimpleType& type, std::set<std::string>& patterns)
{
    for (const Regex& each : type.patterns)
        patterns.emplace(each.pattern());
    for (const schema::SimpleTypePtr& member : type.members)
        collectPatterns(*member, patterns);
}

} // namespace

void writePatterns(const Grammar& grammar, RowOutput& output)
{
    std::set<std::string> patterns;
    for (const ElementType& type : grammar.types()) {
        collectPatterns(*type.value.type, patterns);
        for (const AttributeRule& attribute : type.attributes)
            collectPatterns(*attribute.value.type, patterns);
    }
    std::map<std::vector<std::pair<std::int64_t, std::int64_t>>, std::size_t> classes;
    for (const std::string& pattern : patterns) {
        const regex::Term tree = regex::parseFacet(pattern);
        const PatternAutomaton automaton(tree);
        for (const auto& [from, to, characters] :
             automaton.isTooLarge() ? decltype(automaton.moves)() : automaton.moves) {
            std::optional<std::size_t> number;
            if (characters) {
                std::vector<std::pair<std::int64_t, std::int64_t>> ranges;
                for (const regex::Range& range : characters->characters)
                    ranges.emplace_back(range.first, range.last);
                number = classes.emplace(std::move(ranges), classes.size()).first->second;
            }
            output.addValues("espalier_pattern", pattern, from, to, number);
        }
    }
    for (const auto& [ranges, number] : classes) {
        for (const auto& [first, last] : ranges)
            output.addValues("espalier_character", number, first, last);
    }
}

std::string patternCheck(std::string_view pattern, const std::string& value)
{
    return filled(R"(EXISTS (
            WITH RECURSIVE matching (rest, state) AS (
                SELECT %2, 0
                UNION SELECT substr(matching.rest, 1 + (move.class IS NOT NULL)), move.next_state
                FROM matching CROSS JOIN espalier_pattern AS move ON move.pattern = %1 AND move.state = matching.state
                WHERE move.class IS NULL OR unicode(matching.rest) <= (
                    SELECT high FROM espalier_character WHERE class = move.class AND low <= unicode(matching.rest)
                    ORDER BY low DESC LIMIT 1))
            SELECT 1 FROM matching WHERE state = 1 AND rest = '' OR length(rest) > 2000
                OR NOT EXISTS (SELECT 1 FROM espalier_pattern WHERE pattern = %1)))",
                  literal(pattern), value);
}

} // namespace espalier::storage
