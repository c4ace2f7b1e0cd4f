#include "authoring/repair/broken_lines.h"

#include "authoring/draft/splicer.h"
#include "authoring/repair/step_map.h"
#include "language/parser.h"

#include <algorithm>
#include <set>

namespace espalier::authoring {
namespace {

using VariableNames = std::set<std::string>;

/// Each variable that is written in the range, with its places.
std::multimap<std::string, Range> variablesWrittenIn(const language::SyntaxTree& syntax, Range range)
{
    std::multimap<std::string, Range> places;
    for (const language::Token& token : syntax.tokensIn(range)) {
        if (token.kind == language::Token::Kind::Variable)
            places.emplace(syntax.slice(token.range).substr(1), token.range);
    }
    return places;
}

class OtherEndFinder {
public:
    OtherEndFinder(const language::SyntaxTree& syntax, const StepMap& map) : m_syntax(syntax), m_map(map) {}

    [[nodiscard]] std::vector<NodePath> endsOf(const StepMap::Step& broken) const
    {
        std::vector<NodePath> ends;
        const std::vector<Range> texts = textsLinkedTo(broken);
        for (const StepMap::Step& step : m_map.steps) {
            const std::optional<language::ValueTest>& value = step.written().value;
            const auto isLinked = [&](Range text) {
                return step.side == Side::Target ? value && contains(value->range, text)
                       : value                   ? contains(text, value->range)
                                                 : step.isLast() && contains(text, step.tail());
            };
            if (step.side != broken.side && step.node && std::ranges::any_of(texts, isLinked) &&
                std::ranges::count(ends, step.node->path) == 0)
                ends.push_back(step.node->path);
        }
        return ends;
    }

private:
    /// The step's own text, and those that its variables lead to: back to their bindings, or on to their uses.
    [[nodiscard]] std::vector<Range> textsLinkedTo(const StepMap::Step& broken) const
    {
        const auto everywhere = variablesWrittenIn(m_syntax, broken.statement);
        std::vector<Range> texts{broken.tail()};
        VariableNames followed;
        for (std::size_t next = 0; next < texts.size(); ++next) {
            const Range text = texts[next];
            const auto used = variablesWrittenIn(m_syntax, text);
            for (const StepMap::Binding& binding : m_map.bindings) {
                const bool isValue = binding.step || m_syntax.slice(binding.range).starts_with("let");
                const bool isLinked = broken.side == Side::Target
                                          ? isValue && used.contains(binding.variable)
                                          : contains(binding.range, text) || contains(text, binding.range);
                if (!isLinked || !contains(broken.statement, binding.range) ||
                    !followed.insert(binding.variable).second)
                    continue;
                if (broken.side == Side::Target)
                    texts.push_back(binding.range);
                for (auto [use, end] = everywhere.equal_range(binding.variable);
                     broken.side == Side::Source && use != end; ++use)
                    texts.push_back(use->second);
            }
        }
        return texts;
    }

    const language::SyntaxTree& m_syntax;
    const StepMap& m_map;
};

/// Takes pieces out of one statement, one at a time, until none is left that needs what has gone.
class Pruner {
public:
    explicit Pruner(const CheckedProject& project)
        : m_source(project, Side::Source), m_target(project, Side::Target), m_syntax(project.syntax())
    {
    }

    /// Nothing if it meets a piece that must stay.
    std::optional<std::string> textWithout(const StepMap::Step& broken)
    {
        m_statement = broken.statement;
        for (std::optional<Range> doomed = broken.written().name.range; doomed; doomed = nextDoomed()) {
            if (!remove(*doomed))
                return std::nullopt;
        }
        return m_syntax.text;
    }

private:
    using Kind = StepMap::Piece::Kind;

    /// The smallest piece around the range, or a larger one if that would leave a step with nothing to say.
    static const StepMap::Piece* pieceAround(const StepMap& map, Range range)
    {
        const StepMap::Piece* best = nullptr;
        for (const StepMap::Piece& piece : map.pieces) {
            if (contains(piece.range, range) && (!best || contains(best->range, piece.range)))
                best = &piece;
        }
        if (!best || !best->owner)
            return best;
        const StepMap::Step& owner = map.steps[*best->owner];
        const language::Step& written = owner.written();
        const bool isAll = best->kind == Kind::Tail ? owner.isBare()
                                                    : owner.isLast() && written.items.size() == 1 && !written.alias &&
                                                          !written.identity && !written.value;
        const bool isRecord = owner.node && owner.node->repeats() && owner.use != StepMap::Use::Item;
        const bool isLoop = owner.path->member && best->kind == Kind::Tail;
        return isLoop || (isAll && !isRecord && owner.use != StepMap::Use::Value) ? pieceAround(map, owner.tail())
                                                                                  : best;
    }

    bool remove(Range doomed)
    {
        const StepMap map(m_syntax, m_source, m_target);
        const StepMap::Piece* piece = pieceAround(map, doomed);
        // Keys and queries have no lines, so they go as a whole.
        if (piece && !isInMapping(doomed)) {
            piece = &*std::ranges::find_if(map.pieces, [&](const StepMap::Piece& each) {
                return each.kind == Kind::Statement && contains(each.range, doomed);
            });
        }
        if (!piece || piece->kind == Kind::Fixed || !noteVariablesOf(map, piece->range))
            return false;

        Splicer splicer(m_syntax);
        if (piece->kind == Kind::Item)
            splicer.replace(removalOfItem(m_syntax, piece->range).range,
                            removalOfItem(m_syntax, piece->range).replacement);
        else if (piece->kind == Kind::Tail)
            splicer.replace(piece->range, {});
        else
            splicer.remove(piece->range);
        std::string shorter = splicer.result();
        m_statement.end = piece->kind == Kind::Statement ? m_statement.begin
                                                         : m_statement.end - (m_syntax.text.size() - shorter.size());
        m_syntax = language::parse(std::move(shorter), {});
        return m_syntax.errors.empty();
    }

    [[nodiscard]] bool isInMapping(Range range) const
    {
        const auto holdsIt = [range](const auto& statement) { return contains(statement.range, range); };
        return std::ranges::any_of(m_syntax.rules, holdsIt) || std::ranges::any_of(m_syntax.templates, holdsIt) ||
               std::ranges::any_of(m_syntax.exceptions, holdsIt);
    }

    /// False if the piece is one side of a join.
    bool noteVariablesOf(const StepMap& map, Range piece)
    {
        for (const auto& [variable, place] : variablesWrittenIn(m_syntax, piece))
            m_idle.insert(variable);
        for (const StepMap::Binding& binding : map.bindings) {
            if (!contains(piece, binding.range))
                continue;
            const auto isRival = [&](const StepMap::Binding& other) {
                return other.variable == binding.variable && contains(m_statement, other.range) &&
                       !contains(piece, other.range);
            };
            if (std::ranges::none_of(map.bindings, isRival))
                m_unbound.insert(binding.variable);
            else if (binding.step && !isLoop(piece))
                return false;
        }
        return true;
    }

    [[nodiscard]] bool isLoop(Range piece) const
    {
        return m_syntax.slice(m_syntax.tokensIn(piece).front().range) == "for";
    }

    /// A use of a variable that has lost its value, or a value that nothing uses any more.
    [[nodiscard]] std::optional<Range> nextDoomed() const
    {
        const auto written = variablesWrittenIn(m_syntax, m_statement);
        for (const std::string& variable : m_unbound) {
            if (const auto use = written.find(variable); use != written.end())
                return use->second;
        }
        const StepMap map(m_syntax, m_source, m_target);
        for (const StepMap::Binding& binding : map.bindings) {
            // Without a list, the rule would fire less often.
            const bool isField = binding.step ? isPlainField(map, map.steps[*binding.step])
                                              : m_syntax.slice(binding.range).starts_with("let");
            if (isField && contains(m_statement, binding.range) && m_idle.contains(binding.variable) &&
                written.count(binding.variable) == 1)
                return binding.range;
        }
        return std::nullopt;
    }

    static bool isPlainField(const StepMap& map, const StepMap::Step& step)
    {
        if (!step.isLast() || step.written().brackets || step.written().alias || !step.node || step.node->repeats())
            return false;
        const StepMap::Piece* piece = pieceAround(map, step.written().name.range);
        const auto isListInIt = [&](const StepMap::Step& each) {
            return each.node && each.node->repeats() && contains(piece->range, each.written().name.range);
        };
        return piece && piece->kind != Kind::Statement && std::ranges::none_of(map.steps, isListInIt);
    }

    Resolver m_source;
    Resolver m_target;
    language::SyntaxTree m_syntax;
    Range m_statement;
    VariableNames m_unbound;
    VariableNames m_idle; ///< Those that have lost a use.
};

bool isUnknownName(const CheckedProject& project, const Diagnostic& problem)
{
    return problem.severity == Severity::Error && problem.code == "unknown-name" &&
           problem.where.file == project.syntax().file;
}

bool isBroken(const CheckedProject& project, const StepMap::Step& step)
{
    const auto isAboutIt = [&](const Diagnostic& problem) {
        return isUnknownName(project, problem) && problem.where.offset == step.written().name.range.begin;
    };
    return !step.node && step.from && !step.from->empty() && std::ranges::any_of(project.diagnostics(), isAboutIt);
}

} // namespace

std::vector<BrokenLine> brokenLinesOf(const CheckedProject& project)
{
    if (std::ranges::none_of(project.diagnostics(),
                             [&](const Diagnostic& each) { return isUnknownName(project, each); }))
        return {};
    const StepMap map(project.syntax(), Resolver(project, Side::Source), Resolver(project, Side::Target));
    std::vector<BrokenLine> lines;
    for (const StepMap::Step& step : map.steps) {
        if (!isBroken(project, step))
            continue;
        const Range name = step.written().name.range;
        lines.push_back({step.side, *step.from, std::string(project.syntax().slice(name)),
                         OtherEndFinder(project.syntax(), map).endsOf(step), step.rule ? step.rule->name.text : "",
                         name});
    }
    std::ranges::stable_sort(lines, {}, [](const BrokenLine& line) { return line.name.begin; });
    return lines;
}

Change removeBrokenLine(const CheckedProject& project, std::size_t offset)
{
    const StepMap map(project.syntax(), Resolver(project, Side::Source), Resolver(project, Side::Target));
    const auto step = std::ranges::find_if(map.steps, [&](const StepMap::Step& each) {
        return each.written().name.range.begin == offset && isBroken(project, each);
    });
    if (step == map.steps.end() || hasErrors(project.syntax().errors))
        return {.refusal = text("only the text can mend this")};
    const std::string_view name = project.syntax().slice(step->written().name.range);
    const std::optional<std::string> pruned = Pruner(project).textWithout(*step);
    if (!pruned)
        return {.refusal =
                    text("without %1 the rest of the rule would mean something else, so mend it in the text", name)};
    return {text("Remove what needs %1", name), editsBetween(project.syntax().text, *pruned)};
}

} // namespace espalier::authoring
