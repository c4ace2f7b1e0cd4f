#include "language/parser.h"

#include "base/finding.h"
#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "language/definition_parser.h"
#include "language/expression_parser.h"
#include "language/loop_parser.h"
#include "language/pattern_parser.h"

#include <algorithm>

namespace espalier::language {
namespace {

class StatementParser {
public:
    explicit StatementParser(SyntaxTree& tree) : m_tree(tree), m_cursor(tree) {}

    void parseAll()
    {
        constexpr std::size_t mostErrors = 100;
        if (!version())
            return;
        while (!m_cursor.at(Token::Kind::End) && m_tree.errors.size() < mostErrors) {
            m_begin = m_cursor.offset();
            try {
                statement();
            } catch (const Failure& failure) {
                m_tree.errors.push_back(failure.diagnostics().front());
                if (failure.outcome() == Outcome::LimitPassed)
                    return;
                skipToStatement();
            }
        }
    }

private:
    /// Whether the rest is worth reading.
    bool version()
    {
        if (!m_cursor.at("espalier") || !m_cursor.at(Token::Kind::Number, 1)) {
            const bool isProject = atStatement();
            Diagnostic missing =
                error("no-version", m_tree.span({}), text("this does not start as an Espalier project does"),
                      text("make its first line: espalier %1", formatVersion));
            if (isProject)
                missing.replacement = "espalier " + std::to_string(formatVersion) + '\n';
            m_tree.errors.push_back(std::move(missing));
            return isProject;
        }
        m_cursor.take();
        const Word number = m_cursor.take();
        if (number.text == std::to_string(formatVersion))
            return true;
        m_tree.errors.push_back(
            error("newer-format", m_tree.span(number.range),
                  text("this project has format %1, and this Espalier reads format %2", number.text, formatVersion),
                  text("open it with a newer Espalier")));
        return false;
    }

    /// An element may have a keyword's name, so the token after it decides.
    [[nodiscard]] bool atStatement() const
    {
        const TokenCursor& at = m_cursor;
        if (at.at("query") && at.at("on", 2))
            return at.at("{", 4);
        if (at.at("rule") || at.at("query") || at.at("lookup") || at.at("test"))
            return at.at("{", 2);
        if (at.at("function") || at.at("template"))
            return at.at(Token::Kind::Name, 1) && at.at("(", 2);
        if (at.at("instead"))
            return at.at("of", 1);
        if (at.at("param"))
            return at.atLineStart() && at.at(Token::Kind::Variable, 1);
        if (at.at("sql"))
            return at.at("on", 2) && at.at("{", 4);
        if (at.at("source") || at.at("target") || at.at("document"))
            return at.at(Token::Kind::String, 1) || atFurtherSource();
        if (at.at("key") || at.at("dependency"))
            return at.at("/", 1) && at.atLineStart() && at.peek().range.end < at.peek(1).range.begin;
        if (at.at("allow"))
            return at.atLineStart() && at.at(Token::Kind::Name, 1) && findingKindCalled(m_tree.slice(at.peek(1).range));
        return at.at("namespace") && (at.at("=", 2) || (at.at("alias", 1) && at.at(Token::Kind::String, 2)));
    }

    [[nodiscard]] bool atFurtherSource() const
    {
        return m_cursor.at("source") && m_cursor.at(Token::Kind::Variable, 1) && m_cursor.at(Token::Kind::String, 2);
    }

    void skipToStatement()
    {
        if (m_cursor.offset() == m_begin)
            m_cursor.take();
        while (!m_cursor.at(Token::Kind::End) && !atStatement())
            m_cursor.take();
    }

    void statement()
    {
        if (atFurtherSource())
            furtherSource();
        else if (m_cursor.at("source"))
            file(m_tree.source);
        else if (m_cursor.at("target"))
            file(m_tree.target);
        else if (m_cursor.at("document"))
            file(m_tree.document);
        else if (m_cursor.accept("namespace"))
            namespaceBinding();
        else if (m_cursor.accept("key"))
            m_tree.keys.push_back(constraint(false));
        else if (m_cursor.accept("dependency"))
            m_tree.dependencies.push_back(constraint(true));
        else if (m_cursor.accept("allow"))
            allowance();
        else if (m_cursor.accept("rule"))
            rule();
        else if (m_cursor.accept("query"))
            query();
        else if (m_cursor.accept("sql"))
            sql();
        else
            definition();
    }

    void definition()
    {
        if (m_cursor.at("param"))
            m_tree.parameters.push_back(parseParam(m_cursor));
        else if (m_cursor.at("lookup"))
            m_tree.lookups.push_back(parseLookup(m_cursor));
        else if (m_cursor.at("function"))
            m_tree.functions.push_back(parseFunction(m_cursor));
        else if (m_cursor.at("template"))
            m_tree.templates.push_back(parseTemplate(m_cursor));
        else if (m_cursor.at("instead"))
            m_tree.exceptions.push_back(parseInstead(m_cursor));
        else if (m_cursor.at("test"))
            m_tree.tests.push_back(parseTest(m_cursor));
        else
            m_cursor.fail(text("start a statement with source, target, document, namespace, key, dependency, allow, "
                               "param, lookup, function, template, instead of, rule, query, sql or test"));
    }

    /// Takes one, if the cursor is at one that has not been given.
    bool fileSetting(FileStatement& result, std::string_view keyword)
    {
        const auto take = [this](std::string_view word, std::optional<Word>& slot) {
            return !slot && m_cursor.accept(word) && (slot = m_cursor.string());
        };
        if (!result.root && m_cursor.accept("root"))
            return (result.root = m_cursor.name()).has_value();
        if (!result.header && m_cursor.accept("header")) {
            if (!m_cursor.at(Token::Kind::Number))
                m_cursor.fail(text("give the number of the header's line, as in: header 3"));
            return (result.header = m_cursor.take()).has_value();
        }
        // On a line of its own, `document` is that of the main source.
        return take("separator", result.separator) || take("encoding", result.encoding) ||
               take("sheet", result.sheet) || (keyword == "target" && take("location", result.location)) ||
               (result.variable && !m_cursor.atLineStart() && take("document", result.document));
    }

    void fileNames(FileStatement& result, std::string_view keyword)
    {
        do
            result.files.push_back(m_cursor.string());
        while (m_cursor.accept(","));
        while (keyword != "document" && fileSetting(result, keyword))
            continue;
    }

    void furtherSource()
    {
        m_cursor.take();
        FileStatement result{.variable = m_cursor.variable()};
        fileNames(result, "source");
        result.range = m_cursor.since(m_begin);
        for (const FileStatement& other : m_tree.furtherSources) {
            if (other.variable->text == result.variable->text) {
                m_cursor.fail(result.range,
                              text("line %1 already names the %2", m_tree.span(other.range).line,
                                   "source $" + other.variable->text),
                              text("remove one of the two lines"));
            }
        }
        m_tree.furtherSources.push_back(std::move(result));
    }

    void file(std::optional<FileStatement>& slot)
    {
        const Word keyword = m_cursor.take();
        FileStatement result;
        fileNames(result, keyword.text);
        result.range = m_cursor.since(m_begin);
        if (slot) {
            m_cursor.fail(result.range,
                          text("line %1 already names the %2", m_tree.span(slot->range).line, keyword.text),
                          text("remove one of the two lines"));
        }
        slot = std::move(result);
    }

    void namespaceBinding()
    {
        Word prefix = m_cursor.name();
        if (prefix.text == "alias" && !m_cursor.at("=")) {
            Word written = m_cursor.string();
            m_cursor.expect("as");
            m_tree.aliases.push_back({std::move(written), m_cursor.string(), m_cursor.since(m_begin)});
            return;
        }
        m_cursor.expect("=");
        m_tree.namespaces.push_back({std::move(prefix), m_cursor.string(), m_cursor.since(m_begin)});
    }

    void allowance()
    {
        AllowStatement result{m_cursor.name()};
        if (m_cursor.at("/") || m_cursor.at("//"))
            result.path = parsePlainPath(m_cursor);
        result.range = m_cursor.since(m_begin);
        m_tree.allowances.push_back(std::move(result));
    }

    ConstraintStatement constraint(bool hasFunction)
    {
        if (!m_cursor.at("/") && !m_cursor.at("//"))
            m_cursor.fail(text("write a path from the target's root here, such as /writers/writer"));
        ConstraintStatement result{parsePlainPath(m_cursor)};
        if (hasFunction) {
            m_cursor.expect("=");
            result.function = m_cursor.name();
        }
        if (!m_cursor.at("("))
            m_cursor.fail(text("list the fields here, in parentheses"));
        m_cursor.list(")", [&] {
            if (m_cursor.at("/"))
                m_cursor.fail(text("write a field without a leading /"));
            result.fields.push_back(m_cursor.at(".") ? Path{{}, m_cursor.take().range} : parsePlainPath(m_cursor));
        });
        result.range = m_cursor.since(m_begin);
        return result;
    }

    void rule()
    {
        Word name = m_cursor.name();
        if (m_tree.rules.size() == limits::ruleCount.most)
            limits::ruleCount.refuse(m_tree.span(name.range));
        const Word opening = m_cursor.expect("{");
        RuleStatement result{parseLoop(m_cursor, "from"), std::move(name)};
        const std::size_t begin = m_cursor.expect("to").range.begin;
        result.to = {parseTargetPatterns(m_cursor), m_cursor.since(begin)};
        parseWheres(m_cursor, result.targetWheres);
        if (m_cursor.at("let"))
            m_cursor.fail(text("move this let before the to"));
        m_cursor.close("}", opening);
        result.range = m_cursor.since(m_begin);
        m_tree.rules.push_back(std::move(result));
    }

    void query()
    {
        QueryStatement result{m_cursor.name()};
        result.isOnSource = m_cursor.at("on") && subject() == "source";
        const Word opening = m_cursor.expect("{");
        if (m_cursor.accept("build")) {
            result.tree = buildItem(0);
            if (result.tree->kind != BuildItem::Kind::Element) {
                m_cursor.fail(result.tree->range, text("a document has one root element"),
                              text("wrap this in one, as in result[…]"));
            }
        } else {
            if (!m_cursor.accept("select"))
                m_cursor.fail(text("ask for rows with select, or for a tree with build"));
            do
                result.selected.push_back(m_cursor.variable());
            while (m_cursor.accept(","));
            result.from = parseMatching(m_cursor, "from");
            parseWheres(m_cursor, result.wheres);
        }
        m_cursor.close("}", opening);
        result.range = m_cursor.since(m_begin);
        m_tree.queries.push_back(std::move(result));
    }

    std::vector<BuildItem> forest(std::string_view closing, std::size_t depth)
    {
        std::vector<BuildItem> items;
        m_cursor.list(closing, [&] { items.push_back(buildItem(depth + 1)); });
        return items;
    }

    BuildItem buildItem(std::size_t depth)
    {
        limits::expressionDepth.enforce(depth, m_tree.span(m_cursor.peek().range));
        const std::size_t begin = m_cursor.offset();
        BuildItem item;
        if (m_cursor.at("(")) {
            item = {.kind = BuildItem::Kind::Group, .children = forest(")", depth)};
        } else if (m_cursor.at("for") &&
                   (m_cursor.at("/", 1) || m_cursor.at("//", 1) || m_cursor.at(Token::Kind::Variable, 1))) {
            item = {.kind = BuildItem::Kind::For,
                    .name = {"for", m_cursor.peek().range},
                    .from = parseMatching(m_cursor, "for")};
            parseWheres(m_cursor, item.wheres);
            m_cursor.expect("return");
            item.children.push_back(buildItem(depth + 1));
        } else if (m_cursor.accept("@")) {
            item = {BuildItem::Kind::Attribute, m_cursor.name()};
            m_cursor.expect("=");
            item.value = parseExpression(m_cursor);
        } else {
            item.name = m_cursor.name();
            if (m_cursor.at("["))
                item.children = forest("]", depth);
            if (m_cursor.accept("="))
                item.value = parseExpression(m_cursor);
        }
        item.range = m_cursor.since(begin);
        return item;
    }

    /// The word after `on`.
    std::string subject()
    {
        if (!m_cursor.at("on") || (!m_cursor.at("source", 1) && !m_cursor.at("solution", 1)))
            m_cursor.fail(text("say what it asks: on source, or on solution"));
        m_cursor.take();
        return m_cursor.take().text;
    }

    void sql()
    {
        SqlStatement result{m_cursor.name()};
        result.isOnSolution = subject() == "solution";
        const Word opening = m_cursor.expect("{");
        result.body = m_cursor.take();
        m_cursor.close("}", opening);
        result.range = m_cursor.since(m_begin);
        m_tree.sqlQueries.push_back(std::move(result));
    }

    SyntaxTree& m_tree;
    TokenCursor m_cursor;
    std::size_t m_begin = 0; ///< Of the current statement.
};

} // namespace

SyntaxTree parse(std::string text, std::string file)
{
    SyntaxTree tree{.file = std::move(file), .text = std::move(text), .lineStarts = {0}};
    tree.tokens = tokenise(tree.text);
    for (std::size_t i = 0; i < tree.text.size(); ++i) {
        if (tree.text[i] == '\n' || (tree.text[i] == '\r' && tree.text[i + 1] != '\n'))
            tree.lineStarts.push_back(i + 1);
    }
    StatementParser(tree).parseAll();
    return tree;
}

} // namespace espalier::language
