#include "fuzz/targets.h"

#include "authoring/assistance.h"
#include "authoring/connections.h"
#include "base/temporary_folder.h"
#include "language/syntax.h"
#include "project/detail/project_state.h"
#include "project/explain.h"
#include "project/sql_schema.h"
#include "support/transcript.h"

#include <condition_variable>
#include <thread>

namespace espalier::fuzz {
namespace {

constexpr std::string_view shopSchema = R"(<!ELEMENT shop (client*, order*, section?)>
<!ELEMENT client (name, town?)> <!ATTLIST client id ID #REQUIRED tags CDATA #IMPLIED>
<!ELEMENT order (item, count?)+> <!ATTLIST order client IDREF #REQUIRED>
<!ELEMENT item (#PCDATA)> <!ATTLIST item price CDATA #REQUIRED unit CDATA "each">
<!ELEMENT section (name, section*)> <!ELEMENT name (#PCDATA)> <!ELEMENT town (#PCDATA)> <!ELEMENT count (#PCDATA)>)";

constexpr std::string_view shopDocument = R"(<shop>
<client id="c1" tags="new big"><name>Ash</name><town>Bath</town></client> <client id="c2"><name>Élm</name></client>
<order client="c1"><item price="9.5">hoe</item><count>2</count><item price="x" unit="m">twine</item></order>
<order client="c2"><item price="-12">spade</item></order>
<section><name>a</name><section><name>b</name></section></section></shop>)";

constexpr std::string_view listSchema = R"(<!ELEMENT r (p*, (a | b)?, two?, tree?)> <!ELEMENT p (n, t?, v*)>
<!ATTLIST p id ID #IMPLIED to IDREFS #IMPLIED kind (x | y) "x"> <!ELEMENT two (v, v)> <!ELEMENT tree (v | (tree, tree))>
<!ELEMENT a EMPTY> <!ELEMENT b (#PCDATA | v)*> <!ELEMENT n (#PCDATA)> <!ELEMENT t (#PCDATA)> <!ELEMENT v (#PCDATA)>)";

/// Runs the work, and stops it after a second. Work that then goes on is a hang, which libFuzzer reports.
void attempt(const std::function<void(const Monitor&)>& work)
{
    std::stop_source stop;
    const std::jthread deadline([&stop](const std::stop_token& isDone) {
        std::mutex mutex;
        std::unique_lock lock(mutex);
        std::condition_variable_any().wait_for(lock, isDone, std::chrono::seconds(1), [] { return false; });
        stop.request_stop();
    });
    try {
        work({.stop = stop.get_token()});
    } catch (const Cancelled&) {
        return;
    } catch (const Failure& failure) {
        // SQLite refuses only SQL that was generated wrongly.
        if (failure.diagnostics().front().code == "database")
            throw std::logic_error(failure.what());
    }
}

Project projectIn(const TemporaryFolder& folder, std::string_view source, std::string_view target,
                  std::string_view statements)
{
    static const SchemaCache schemas;
    const std::string head = "espalier 1\nsource \"" + std::string(source) + "\"\ntarget \"" + std::string(target) +
                             "\"\ndocument \"in.xml\"\n";
    return Project::fromText(head + std::string(statements), folder.path() / "p.esp",
                             source == "shop.dtd" ? schemas : SchemaCache());
}

const TemporaryFolder& shop()
{
    static const TemporaryFolder folder;
    [[maybe_unused]] static const std::array files{folder.write("shop.dtd", shopSchema),
                                                   folder.write("list.dtd", listSchema),
                                                   folder.write("in.xml", shopDocument)};
    return folder;
}

void solveAndAsk(const Project& project)
{
    attempt([&](const Monitor& monitor) {
        Session session;
        const Solution solution = session.solve(project, {}, monitor);
        session.origins(solution.nodes.size() - 1, 3, monitor);
        for (const std::string& query : project.queryNames()) {
            session.translate(query, monitor);
            if (project.buildsTree(query))
                session.answerTree(query, monitor);
            else
                session.droppedAnswers(query, 3, monitor);
        }
    });
    attempt([&](const Monitor& monitor) { compileToXQuery(project, Solver::Auto, monitor); });
}

std::string_view takePart(std::string_view& input)
{
    constexpr std::string_view separator = "\n%%\n";
    const std::string_view part = input.substr(0, input.find(separator));
    input.remove_prefix(std::min(input.size(), part.size() + separator.size()));
    return part;
}

/// The content of an xs:schema, or else a DTD. Returns the file's name.
std::string writeSchema(const TemporaryFolder& folder, const std::string& stem, std::string_view content)
{
    if (!content.starts_with("<xs:"))
        return folder.write(stem + ".dtd", content).filename();
    const std::string opening = "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>";
    return folder.write(stem + ".xsd", opening + std::string(content) + "</xs:schema>").filename();
}

} // namespace

void project(std::string_view input)
{
    const Project project = projectIn(shop(), "shop.dtd", "list.dtd", input);
    const CheckedProject& checked = detail::checked(project);
    const std::string& text = checked.syntax().text;
    authoring::connectionsOf(checked);
    authoring::complete(checked, text, text.size());
    authoring::hover(checked, text, text.size() - input.size() / 2);
    if (!hasErrors(checked.diagnostics()))
        solveAndAsk(project);
}

void document(std::string_view input)
{
    const std::filesystem::path file = shop().write("any.xml", input);
    const xml::ReadOptions options{.requireBoundPrefixes = input.size() % 2 == 0,
                                   .locate = [](const auto&...) { return std::nullopt; }};
    const test::Transcript scanned(file, 1 + input.size() % 50, options);
    if (const test::Transcript parsed(file, 0, options); scanned.text() != parsed.text())
        throw std::logic_error("the scanner gives\n" + scanned.text() + "but libxml2\n" + parsed.text());
}

void sql(std::string_view input)
{
    static const Project project = projectIn(shop(), "shop.dtd", "list.dtd", {});
    static_cast<void>(SqlSchema(project, SqlSubject::Source).complete(input, input.size()));
    attempt([input](const Monitor& monitor) {
        SqlSession session(project, *project.document());
        DiscardingSink nowhere;
        session.translate({std::string(input)});
        session.run({std::string(input)}, monitor);
        session.write(nowhere, RowFormat::Json, monitor);
    });
}

void solution(std::string_view input)
{
    const TemporaryFolder folder;
    const std::string source = writeSchema(folder, "source", takePart(input));
    const std::string target = writeSchema(folder, "target", takePart(input));
    folder.write("in.xml", takePart(input));
    if (const Project checked = projectIn(folder, source, target, input); !hasErrors(checked.diagnostics()))
        solveAndAsk(checked);
}

} // namespace espalier::fuzz
