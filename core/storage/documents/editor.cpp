#include "storage/documents/editor.h"

#include "base/temporary_folder.h"
#include "storage/constraints/sql_text.h"
#include "storage/typed/typist.h"
#include "xml/writer.h"

#include <algorithm>
#include <utility>

namespace espalier::storage {
namespace {

/// Passes on the one element inside the root.
class Unwrapper : public xml::Handler {
public:
    explicit Unwrapper(Typist& next) : m_next(next) {}

    void startElement(const xml::StartTag& tag) override
    {
        require(m_depth != 1 || !std::exchange(m_hasElement, true));
        std::vector<schema::ValidAttribute> attributes(tag.attributes.size());
        std::ranges::transform(tag.attributes, attributes.begin(), [](const xml::Attribute& each) {
            return schema::ValidAttribute{each.name, each.value};
        });
        if (m_depth++ > 0)
            m_next.startElement({.name = tag.name, .attributes = attributes, .bindings = tag.bindings});
    }
    void endElement() override
    {
        if (--m_depth > 0)
            m_next.endElement(true);
    }
    void characters(std::string_view text) override
    {
        require(m_depth > 1 || isBlank(text));
        m_next.characters(text);
    }
    void comment(std::string_view text) override { m_next.comment(text); }
    void instruction(std::string_view target, std::string_view data) override { m_next.instruction(target, data); }
    void endDocument() override
    {
        require(m_hasElement);
        m_next.endDocument();
    }

private:
    static void require(bool holds)
    {
        if (!holds)
            throw Failure(error("not-one-element", {}, text("this is not exactly one element"),
                                text("write one, such as <name>text</name>")));
    }

    Typist& m_next;
    int m_depth = 0;
    bool m_hasElement = false;
};

/// Without their comments. No statement that is allowed here has a semicolon inside, but in quotes.
std::vector<std::string> statementsOf(std::string_view script)
{
    std::vector<std::string> statements(1);
    while (!script.empty()) {
        const bool isComment = script.starts_with("--") || script.starts_with("/*");
        const bool isQuoted = std::string_view("'\"`[").find(script.front()) != std::string_view::npos;
        const std::string_view closer = isComment               ? (script.front() == '-' ? "\n" : "*/")
                                        : script.front() == '[' ? "]"
                                                                : script.substr(0, 1);
        const std::size_t end = isComment || isQuoted ? script.find(closer, isComment ? 2 : 1) : 0;
        const std::size_t length = end == std::string_view::npos ? script.size() : end + closer.size();
        if (script.front() == ';')
            statements.emplace_back();
        else
            statements.back() += isComment ? " " : script.substr(0, length);
        script.remove_prefix(length);
    }
    std::erase_if(statements, isBlank);
    return statements;
}

std::string firstWordOf(std::string_view statement)
{
    const std::string lowered = asciiLowered(trimmed(statement));
    return lowered.substr(0, lowered.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
}

} // namespace

Editor::Editor(const TableScheme& scheme, sql::Database& database)
    : m_scheme(dynamic_cast<const ValidatingScheme*>(&scheme)), m_database(database)
{
    database.executeScript("PRAGMA foreign_keys = ON");
    if (m_scheme)
        m_output.emplace(m_scheme->grammar(), database, RowOutput::Mode::Insert);
}

const ValidatingScheme& Editor::scheme() const
{
    if (!m_scheme) {
        throw Failure(error("not-editable", {},
                            text("the inline tables take no new elements, as they number them in document order"),
                            text("use Edge++ or LILO")));
    }
    return *m_scheme;
}

Fragment Editor::parse(const Anchor& anchor, std::string_view xml)
{
    const Grammar& grammar = scheme().grammar();
    const std::string home = grammar.home().value_or("");
    std::string wrapped = "<wrapper xmlns=\"";
    xml::appendEscapedAttribute(wrapped, home);
    wrapped += filled(R"(" xmlns:xsi="%1">%2</wrapper>)", xml::xsiNamespace, xml);
    const std::array<xml::NamespaceBinding, 2> bindings{{{"", home}, {"xsi", xml::xsiNamespace}}};

    FragmentRecorder recorder;
    Typist typist(grammar, recorder, m_scheme->parentType(*m_output, anchor), Typist::Whitespace::Drop, bindings);
    Unwrapper unwrapper(typist);
    const TemporaryFolder folder;
    try {
        xml::read(folder.write("element.xml", wrapped), unwrapper, grammar.source().schema().readOptions(false));
    } catch (const Failure& failure) {
        Diagnostic problem = failure.diagnostics().front();
        problem.where = {};
        throw Failure(std::move(problem), failure.outcome());
    }
    return recorder.take();
}

void Editor::insert(const Anchor& anchor, const Fragment& fragment)
{
    transact([&] { scheme().insert(*m_output, anchor, fragment); });
}

void Editor::remove(Address element)
{
    transact([&] { scheme().remove(*m_output, element); });
}

void Editor::execute(std::string_view script, const RowHandler& handler)
{
    transact([&] {
        for (const std::string& statement : statementsOf(script)) {
            const std::string word = firstWordOf(statement);
            const auto isAmong = [&](std::initializer_list<std::string_view> words) {
                return std::ranges::count(words, word) > 0;
            };
            if (isAmong({"begin", "commit", "end"}))
                continue;
            if (!isAmong({"select", "values", "explain", "with", "insert", "replace", "update", "delete"})) {
                throw Failure(error("unsupported-statement", {},
                                    text("%1 neither reads nor changes rows", inQuotes(trimmed(statement))),
                                    text("use SELECT, INSERT, UPDATE or DELETE")));
            }
            sql::Cursor cursor = m_database.prepare(statement);
            for (bool isRow = false; !isRow || cursor.step(); isRow = true) {
                if (handler && cursor.columnCount() > 0)
                    handler(cursor, isRow);
            }
        }
    });
}

void Editor::transact(const std::function<void()>& change)
{
    const auto undo = [this] {
        m_database.watch({});
        try {
            m_database.executeScript("ROLLBACK");
        } catch (const Failure&) { // Some errors end the transaction by themselves.
        }
    };
    bool isCommitting = false;
    try {
        m_database.executeScript("BEGIN");
        if (m_output)
            m_output->resumeNumbering();
        change();
        isCommitting = true;
        m_database.executeScript("COMMIT");
    } catch (const Failure& failure) {
        Diagnostics reasons;
        if (isCommitting && m_scheme) {
            for (sql::Cursor row = m_database.prepare("SELECT message FROM espalier_problem LIMIT 5"); row.step();)
                reasons.push_back(error("refused-change", {}, text("%1", row.text(0))));
        }
        undo();
        const Diagnostic& first = failure.diagnostics().front();
        if (first.code != "database")
            throw;
        if (reasons.empty())
            reasons.push_back(error("refused-change", {}, text("%1", explain(first.what.arguments.front()))));
        throw Failure(std::move(reasons));
    } catch (...) {
        undo();
        throw;
    }
}

std::string Editor::explain(const std::string& message) const
{
    constexpr std::string_view failedCheck = "CHECK constraint failed: ";
    if (message.starts_with(failedCheck) && message.find(" must ") != std::string::npos)
        return message.substr(failedCheck.size());
    if (message == "FOREIGN KEY constraint failed")
        return "a row refers to an element that does not exist";
    if (!m_scheme)
        return message;
    for (const TableInfo& table : m_scheme->tables()) {
        for (const ColumnInfo& column : table.columns) {
            if (!column.requirement.empty() &&
                message == filled("NOT NULL constraint failed: %1.%2", table.name, column.name))
                return column.requirement;
        }
    }
    return message;
}

} // namespace espalier::storage
