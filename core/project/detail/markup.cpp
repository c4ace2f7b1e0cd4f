#include "project/detail/markup.h"

#include "base/text_tools.h"
#include "xml/name.h"
#include "xml/writer.h"

namespace espalier::detail {
namespace {

constexpr std::string_view pageHead = R"(<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<style>
:root { color-scheme: light dark; --ink: #1d2329; --faint: #5d6873; --line: #dde2e7; --band: #f3f5f7;
        --paper: #fff; --good: #17689b; --warn: #96600a; --bad: #b3261e; }
@media screen and (prefers-color-scheme: dark) {
  :root { --ink: #e3e7eb; --faint: #9aa5b0; --line: #363d45; --band: #22272d;
          --paper: #181c20; --good: #6db8e8; --warn: #e6b04f; --bad: #f2908a; }
}
body { font: 15px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--paper);
       max-width: 82rem; margin: 2rem auto; padding: 0 1.5rem; }
h1 { font-size: 1.55rem; margin: 0 0 .5rem; overflow-wrap: anywhere; }
h2 { font-size: 1.15rem; margin: 2.2rem 0 .3rem; }
p { margin: .3rem 0 .6rem; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .1rem 1rem; margin: 0 0 1.2rem; }
dd { margin: 0; overflow-wrap: anywhere; }
dt, .faint, .path { color: var(--faint); }
.path b { color: var(--ink); font-weight: 600; }
code { font: 13px/1.4 ui-monospace, "DejaVu Sans Mono", monospace; white-space: pre-wrap; overflow-wrap: anywhere; }
table { border-collapse: collapse; width: 100%; table-layout: fixed; }
th, td { text-align: left; vertical-align: baseline; padding: .4rem .6rem; border-bottom: 1px solid var(--line);
         overflow-wrap: anywhere; }
th { font-size: .82rem; color: var(--faint); font-weight: 600; border-bottom-width: 2px; }
tr { break-inside: avoid; }
td div + div { margin-top: .3rem; }
.band td { background: var(--band); }
.band div + div { margin-top: 0; }
.number { text-align: right; font-variant-numeric: tabular-nums; width: 5rem; }
.narrow { width: 9rem; }
.line { width: 2rem; }
.fifth { width: 18%; }
.wide { width: 42%; }
.verdict { border-left: 4px solid; background: var(--band); padding: .6rem 1rem; font-weight: 600; }
.good { color: var(--good); } .warn { color: var(--warn); } .bad { color: var(--bad); }
</style>
)";

} // namespace

std::string printable(std::string_view content)
{
    constexpr char32_t replacement = 0xFFFD;
    std::string result;
    while (!content.empty()) {
        const std::size_t valid = firstInvalidUtf8(content).value_or(content.size());
        for (const char32_t each : decodeUtf8(content.substr(0, valid))) {
            std::string character;
            appendUtf8(character, each);
            appendUtf8(result, xml::isXmlText(character) ? each : replacement);
        }
        if (valid < content.size())
            appendUtf8(result, replacement);
        content.remove_prefix(std::min(valid + 1, content.size()));
    }
    return result;
}

Markup::Markup(Sink& output, std::string_view prolog) : sink(output)
{
    sink.write(prolog);
}

Markup& Markup::open(std::string_view name, const Attributes& attributes)
{
    std::string tag = '<' + m_open.emplace_back(name);
    for (const auto& [key, value] : attributes) {
        xml::appendEscapedAttribute(tag.append(" ").append(key).append("=\""), printable(value));
        tag += '"';
    }
    sink.write(tag + '>');
    return *this;
}

Markup& Markup::words(std::string_view content)
{
    std::string escaped;
    xml::appendEscapedText(escaped, printable(content));
    sink.write(escaped);
    return *this;
}

Markup& Markup::close()
{
    const std::string& name = m_open.back();
    const bool isInLine = name == "b" || name == "code" || name == "span" || name == "td" || name == "th";
    sink.write("</" + name + (isInLine ? ">" : ">\n"));
    m_open.pop_back();
    return *this;
}

Markup& Markup::element(std::string_view name, std::string_view content, const Attributes& attributes)
{
    return open(name, attributes).words(content).close();
}

void Markup::finish()
{
    while (!m_open.empty())
        close();
}

HtmlPage::HtmlPage(Sink& output, const Text& title, const std::vector<std::pair<Text, std::string>>& facts)
    : Markup(output, "<!DOCTYPE html>\n")
{
    open("html", {{"lang", "en"}}).open("head");
    sink.write(pageHead);
    element("title", title.str()).close().open("body").element("h1", title.str()).open("dl");
    for (const auto& [label, fact] : facts)
        element("dt", label.str()).element("dd", fact);
    close();
}

void HtmlPage::section(const Text& heading, const Text& explanation)
{
    element("h2", heading.str());
    if (!explanation.empty())
        element("p", explanation.str(), {{"class", "faint"}});
}

void HtmlPage::openTable(const std::vector<std::pair<Text, std::string>>& columns)
{
    open("table").open("thead").open("tr");
    for (const auto& [heading, style] : columns)
        element("th", heading.str(), style.empty() ? Attributes() : Attributes{{"class", style}});
    close().close();
}

void HtmlPage::breakable(std::string_view content)
{
    for (std::size_t slash = content.find('/', 1); slash != std::string_view::npos; slash = content.find('/')) {
        words(content.substr(0, slash + 1));
        sink.write("<wbr/>");
        content.remove_prefix(slash + 1);
    }
    words(content);
}

void HtmlPage::code(std::string_view formula)
{
    open("code");
    breakable(formula);
    close();
}

void HtmlPage::path(std::string_view steps)
{
    const std::size_t last = steps.rfind('/') + 1;
    open("code", {{"class", "path"}});
    breakable(steps.substr(0, last));
    element("b", steps.substr(last)).close();
}

} // namespace espalier::detail
