#include "authoring/composing/layout.h"

#include "authoring/draft/splicer.h"
#include "authoring/draft/terms.h"
#include "base/text_tools.h"

#include <algorithm>
#include <utility>

namespace espalier::authoring::composing {
namespace {

using language::Item;
using language::Path;
using language::Step;
using language::SyntaxTree;

constexpr std::size_t widestLine = 120;
constexpr std::size_t mostItemsOnALine = 3;

std::size_t startOfLine(std::string_view text, std::size_t offset)
{
    return text.substr(0, offset).find_last_of("\r\n") + 1;
}

/// The standard layout: a list stands on one line if it is short and has no loop, and else has a line for each item.
class ItemPrinter {
public:
    explicit ItemPrinter(const SyntaxTree& syntax) : m_syntax(syntax), m_newline(Splicer(syntax).newline()) {}

    /// Each takes the start of the line on which its text begins, and returns that text alone.
    std::string path(const Path& path, std::string_view line)
    {
        return after(line, [&] { print(path); });
    }
    std::string item(const Item& item, std::string_view line)
    {
        return after(line, [&] { print(item); });
    }
    std::string body(const std::vector<Item>& items, std::string_view line)
    {
        return after(line, [&] { print(items, "{ ", items.empty() ? "}" : " }"); });
    }

private:
    std::string after(std::string_view line, const auto& printIt)
    {
        m_text = line;
        printIt();
        return m_text.substr(line.size());
    }

    [[nodiscard]] std::string words(Range range) const { return onOneLine(m_syntax.slice(range)); }
    [[nodiscard]] bool fits(std::size_t begin, std::size_t following) const
    {
        const std::string_view lines = std::string_view(m_text).substr(startOfLine(m_text, begin));
        return !spansLines(lines) && codePointCount(lines) + following < widestLine;
    }

    void print(const Path& path)
    {
        for (const Step& step : path.steps) {
            const bool isSibling =
                step.axis == language::Axis::NextSibling || step.axis == language::Axis::LaterSibling;
            m_text += isSibling ? ' ' + words(step.axisRange) + ' ' : words(step.axisRange);
            if (!step.brackets || !step.positions.empty()) {
                m_text += words(step.range);
                continue;
            }
            m_text += words({step.range.begin, step.brackets->begin});
            if (&step == &path.steps.back() && readsAsOnePath(step)) {
                m_text += '/';
                print(step.items.front().path);
                continue;
            }
            const std::string value = step.value ? ' ' + words(step.value->range) : "";
            print(step.items, "[", "]", codePointCount(value));
            m_text += value;
        }
    }

    static bool readsAsOnePath(const Step& step)
    {
        return step.items.size() == 1 && step.items.front().kind == Item::Kind::Path && !step.value && !step.alias &&
               !step.identity && step.items.front().path.steps.front().axis == language::Axis::Child;
    }

    void print(const Item& item)
    {
        if (item.kind == Item::Kind::Path) {
            print(item.path);
        } else if (item.kind == Item::Kind::Group) {
            print(item.items, "(", ")");
        } else if (item.kind == Item::Kind::For || item.kind == Item::Kind::If) {
            printBranch(words({item.range.begin, item.items.front().range.begin}), item.items.front());
            if (item.items.size() > 1)
                printBranch(" else", item.items.back());
        } else {
            m_text += words(item.range);
        }
    }

    /// The last word of the opening, such as `return`, starts a line of its own if the first line gets too long.
    void printBranch(const std::string& opening, const Item& branch)
    {
        const std::size_t begin = m_text.size();
        m_text += opening + ' ';
        print(branch);
        const std::size_t lineBegin = startOfLine(m_text, begin);
        const std::size_t lineEnd = std::min(m_text.find_first_of("\r\n", begin), m_text.size());
        if (m_isFlat || codePointCount(std::string_view(m_text).substr(lineBegin, lineEnd - lineBegin)) < widestLine)
            return;
        const std::size_t lastWord =
            opening.size() - std::string_view(opening.ends_with("return") ? "return" : "then").size();
        m_text.resize(begin);
        m_text += std::string(trimmed(opening.substr(0, lastWord))) + m_newline + indentAt(m_text, begin);
        m_text += opening.substr(lastWord) + ' ';
        print(branch);
    }

    void print(const std::vector<Item>& items, std::string_view opening, std::string_view closing,
               std::size_t following = 0)
    {
        const std::size_t begin = m_text.size();
        const bool wasFlat = std::exchange(m_isFlat, true);
        m_text += opening;
        for (const Item& each : items) {
            m_text += &each == &items.front() ? "" : ", ";
            print(each);
        }
        m_text += closing;
        m_isFlat = wasFlat;
        const bool isSimple = items.size() <= mostItemsOnALine && std::ranges::none_of(items, hasLoop);
        if (m_isFlat || items.empty() || (isSimple && fits(begin, following)))
            return;

        const std::string indent = indentAt(m_text, begin);
        m_text.resize(begin);
        m_text += trimmed(opening);
        for (const Item& each : items) {
            m_text += (&each == &items.front() ? "" : ",") + m_newline + indent + "  ";
            print(each);
        }
        m_text += m_newline + indent + std::string(trimmed(closing));
    }

    static bool hasLoop(const Item& item)
    {
        return item.kind == Item::Kind::For || std::ranges::any_of(item.items, hasLoop) ||
               std::ranges::any_of(item.path.steps,
                                   [](const Step& step) { return std::ranges::any_of(step.items, hasLoop); });
    }

    const SyntaxTree& m_syntax;
    std::string m_newline;
    std::string m_text;
    bool m_isFlat = false; ///< While it tries whether a list fits on one line.
};

/// A pattern of a rule's `to`, or the braces of a template or an `instead of`.
struct Body {
    std::string statement; ///< Tells it from the others, also after a change.
    Range range;
    const Path* path = nullptr;
    const std::vector<Item>* items = nullptr;
};

std::vector<Body> bodiesOf(const SyntaxTree& syntax)
{
    std::vector<Body> bodies;
    for (const language::RuleStatement& rule : syntax.rules) {
        for (const Path& path : rule.to.paths)
            bodies.push_back({"rule " + rule.name.text, path.range, &path});
    }
    const auto addBraces = [&](Range statement, const std::vector<Item>& items) {
        const std::span<const language::Token> tokens = syntax.tokensIn(statement);
        const std::size_t brace = std::ranges::find(tokens, "{", [&](const language::Token& token) {
                                      return syntax.slice(token.range);
                                  })->range.begin;
        bodies.push_back(
            {std::string(syntax.slice({statement.begin, brace})), {brace, statement.end}, nullptr, &items});
    };
    for (const language::TemplateStatement& each : syntax.templates)
        addBraces(each.range, each.items);
    for (const language::InsteadStatement& each : syntax.exceptions)
        addBraces(each.range, each.items);
    return bodies;
}

std::string_view lineUpTo(const SyntaxTree& syntax, std::size_t offset)
{
    return syntax.slice({startOfLine(syntax.text, offset), offset});
}

std::string inStandardLayout(const SyntaxTree& syntax, const Body& body)
{
    const std::string_view line = lineUpTo(syntax, body.range.begin);
    return body.path ? ItemPrinter(syntax).path(*body.path, line) : ItemPrinter(syntax).body(*body.items, line);
}

/// Breaks the items that a change has made pass the end of their line.
class LineBreaker {
public:
    LineBreaker(const SyntaxTree& original, const SyntaxTree& changed, Splicer& splicer)
        : m_original(original), m_changed(changed), m_splicer(splicer)
    {
    }

    void visit(const Body& body)
    {
        if (isTooLong(body.range))
            m_splicer.replace(body.range, inStandardLayout(m_changed, body));
        else if (body.path)
            visit(*body.path);
        else
            visit(*body.items);
    }

private:
    [[nodiscard]] bool isTooLong(Range range) const
    {
        const std::string_view written = m_changed.slice(range);
        return !spansLines(written) && codePointCount(lineUpTo(m_changed, range.end)) > widestLine &&
               m_original.text.find(written) == std::string::npos;
    }

    void visit(const Path& path)
    {
        for (const Step& step : path.steps)
            visit(step.items);
    }

    void visit(const std::vector<Item>& items)
    {
        for (const Item& item : items) {
            if (isTooLong(item.range)) {
                m_splicer.replace(item.range, ItemPrinter(m_changed).item(item, lineUpTo(m_changed, item.range.begin)));
            } else {
                visit(item.path);
                visit(item.items);
            }
        }
    }

    const SyntaxTree& m_original;
    const SyntaxTree& m_changed;
    Splicer& m_splicer;
};

} // namespace

std::string laidOut(const SyntaxTree& original, const SyntaxTree& changed)
{
    const std::vector<Body> before = bodiesOf(original);
    Splicer splicer(changed);
    for (const Body& body : bodiesOf(changed)) {
        const auto isUnchanged = [&](const Body& old) {
            return old.statement == body.statement && original.slice(old.range) == changed.slice(body.range);
        };
        const auto hadOwnLayout = [&](const Body& old) {
            return old.statement == body.statement && original.slice(old.range) != inStandardLayout(original, old);
        };
        const bool hasComment = std::ranges::count(changed.tokensIn(body.range), language::Token::Kind::Comment,
                                                   &language::Token::kind) > 0;
        if (std::ranges::any_of(before, isUnchanged))
            continue;
        if (hasComment || std::ranges::any_of(before, hadOwnLayout))
            LineBreaker(original, changed, splicer).visit(body);
        else
            splicer.replace(body.range, inStandardLayout(changed, body));
    }
    return splicer.result();
}

std::string indentAt(std::string_view text, std::size_t offset)
{
    const std::string_view line = text.substr(startOfLine(text, offset));
    return std::string(line.substr(0, line.find_first_not_of(" \t")));
}

bool spansLines(std::string_view text)
{
    return text.find_first_of("\r\n") != std::string_view::npos;
}

} // namespace espalier::authoring::composing
