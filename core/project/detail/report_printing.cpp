#include "base/text_tools.h"
#include "project/detail/markup.h"
#include "project/report.h"

#include <rapidjson/prettywriter.h>
#include <rapidjson/stringbuffer.h>

namespace espalier {
namespace {

bool isStopped(const RunReport& report)
{
    return report.failure && report.failure->outcome() == Outcome::Stopped;
}

/// Why there is no solution, unless the findings say so.
Diagnostics problemsOf(const RunReport& report)
{
    return report.failure && !isStopped(report) ? report.failure->diagnostics() : Diagnostics();
}

std::string kindOf(const Finding& finding)
{
    return std::string(Finding::kindNames.at(static_cast<std::size_t>(finding.kind)));
}

class JsonReport {
public:
    explicit JsonReport(const RunReport& report)
    {
        m_json.SetIndent(' ', 2);
        m_json.StartObject();
        member("project", report.project);
        member("document", report.document);
        member("outcome", !report.failure                                    ? "done"
                          : isStopped(report)                                ? "stopped"
                          : report.failure->outcome() == Outcome::NoSolution ? "no-solution"
                                                                             : "undecided");
        m_json.Key("parameters");
        m_json.StartObject();
        for (const auto& [name, value] : report.parameters)
            member(name.c_str(), value);
        m_json.EndObject();
        objects("rules", report.rules, [&](const RunReport::Rule& rule) {
            member("name", rule.name);
            m_json.Key("firings");
            report.hasCounts ? m_json.Uint64(rule.firings) : m_json.Null();
        });
        objects("findings", report.findings, [&](const Finding& finding) {
            member("kind", kindOf(finding));
            place(finding.path, finding.count, finding.lines);
            message(finding.diagnostic);
        });
        unread(report);
        diagnostics("problems", problemsOf(report));
        diagnostics("notes", report.notes);
        m_json.EndObject();
    }

    [[nodiscard]] std::string_view bytes() const { return {m_buffer.GetString(), m_buffer.GetSize()}; }

private:
    void member(const char* key, std::string_view value)
    {
        m_json.Key(key);
        m_json.String(detail::printable(value).c_str());
    }

    template <typename Item, typename Fill>
    void objects(const char* key, const std::vector<Item>& items, const Fill& fill)
    {
        m_json.Key(key);
        m_json.StartArray();
        for (const Item& item : items) {
            m_json.StartObject();
            fill(item);
            m_json.EndObject();
        }
        m_json.EndArray();
    }

    void place(const std::string& path, std::size_t count, const std::vector<int>& lines)
    {
        member("path", path);
        m_json.Key("count");
        m_json.Uint64(count);
        m_json.Key("lines");
        m_json.StartArray();
        m_json.SetFormatOptions(rapidjson::kFormatSingleLineArray);
        for (const int line : lines)
            m_json.Int(line);
        m_json.EndArray();
        m_json.SetFormatOptions(rapidjson::kFormatDefault);
    }

    void message(const Diagnostic& diagnostic)
    {
        member("message", diagnostic.what.str());
        member("remedy", diagnostic.remedy.str());
        member("where", describe(diagnostic.where));
    }

    void diagnostics(const char* key, const Diagnostics& all)
    {
        objects(key, all, [this](const Diagnostic& diagnostic) {
            member("code", diagnostic.code);
            message(diagnostic);
            objects("remarks", diagnostic.remarks, [this](const Remark& remark) {
                member("message", remark.what.str());
                member("where", describe(remark.where));
            });
        });
    }

    void unread(const RunReport& report)
    {
        if (!report.hasCounts) {
            m_json.Key("unread");
            m_json.Null();
            return;
        }
        std::vector<RunReport::Values> paths = report.values;
        std::erase_if(paths, [](const RunReport::Values& each) { return each.unread == 0; });
        objects("unread", paths, [this](const RunReport::Values& each) {
            place(each.path, each.unread, each.lines);
            m_json.Key("total");
            m_json.Uint64(each.count);
        });
    }

    rapidjson::StringBuffer m_buffer;
    rapidjson::PrettyWriter<rapidjson::StringBuffer> m_json{m_buffer};
};

class HtmlReport {
public:
    HtmlReport(const RunReport& report, Sink& sink)
        : m_report(report),
          m_page(sink, text("Run of %1", std::filesystem::path(report.project).filename().string()), factsOf(report))
    {
    }

    void print()
    {
        verdict();
        diagnostics(text("Why there is no result"), problemsOf(m_report));
        if (!m_report.failure || isStopped(m_report))
            findings();
        if (m_report.hasCounts) {
            rules();
            unread();
        }
        diagnostics(text("Notes"), m_report.notes);
        m_page.finish();
    }

private:
    static std::vector<std::pair<Text, std::string>> factsOf(const RunReport& report)
    {
        std::vector<std::pair<Text, std::string>> facts{{text("Project"), report.project},
                                                        {text("Document"), report.document}};
        for (const auto& [name, value] : report.parameters)
            facts.emplace_back(text("Parameter %1", name), value);
        return facts;
    }

    void verdict()
    {
        const Text words = !m_report.failure
                               ? (m_report.findings.empty() ? text("The result was written.")
                                                            : text("The result was written, with warnings."))
                           : isStopped(m_report) ? text("A finding stopped the run. Nothing was written.")
                           : m_report.failure->outcome() == Outcome::NoSolution
                               ? text("There is no solution. Nothing was written.")
                               : text("The run is undecided, or passed a limit. Nothing was written.");
        const std::string tone = m_report.failure ? "bad" : m_report.findings.empty() ? "good" : "warn";
        m_page.element("p", words.str(), {{"class", "verdict " + tone}});
    }

    void number(std::size_t value) { m_page.element("td", std::to_string(value), {{"class", "number"}}); }

    void lines(const std::vector<int>& first, std::size_t count)
    {
        constexpr std::size_t mostKept = 5;
        std::vector<std::string> numerals(first.size());
        std::ranges::transform(first, numerals.begin(), [](int line) { return std::to_string(line); });
        if (first.size() >= mostKept && count > first.size())
            numerals.emplace_back("…");
        m_page.element("td", joined(numerals, ", "));
    }

    void message(const Diagnostic& diagnostic)
    {
        m_page.element("div", diagnostic.what.str());
        if (!diagnostic.remedy.empty())
            m_page.element("div", text("What to do: %1", diagnostic.remedy.str()).str(), {{"class", "faint"}});
    }

    void diagnostics(const Text& heading, const Diagnostics& all)
    {
        if (all.empty())
            return;
        m_page.section(heading);
        m_page.openTable({{text("Where"), "wide"}, {text("What"), ""}});
        for (const Diagnostic& diagnostic : all) {
            m_page.open("tr").open("td").element("code", describe(diagnostic.where)).close().open("td");
            message(diagnostic);
            m_page.close().close();
            for (const Remark& remark : diagnostic.remarks) {
                m_page.open("tr", {{"class", "faint"}}).open("td").element("code", describe(remark.where)).close();
                m_page.element("td", remark.what.str()).close();
            }
        }
        m_page.close();
    }

    void findings()
    {
        m_page.section(text("Findings"), m_report.findings.empty() ? text("There are none.")
                                                                   : text("What the run would lose or make up."));
        if (m_report.findings.empty())
            return;
        m_page.openTable({{text("Kind"), "narrow"},
                          {text("Path"), ""},
                          {text("What"), "wide"},
                          {text("Count"), "number"},
                          {text("Source lines"), "narrow"}});
        for (const Finding& finding : m_report.findings) {
            m_page.open("tr").open("td", {{"class", finding.stops() ? "bad" : "warn"}}).element("b", kindOf(finding));
            m_page.close().open("td");
            m_page.path(finding.path);
            m_page.close().open("td");
            message(finding.diagnostic);
            m_page.close();
            number(finding.count);
            lines(finding.lines, finding.count);
            m_page.close();
        }
        m_page.close();
    }

    void rules()
    {
        m_page.section(text("Rules"), text("A rule fires once for each match in the source."));
        m_page.openTable({{text("Rule"), ""}, {text("Firings"), "number"}, {text("Project line"), "narrow"}});
        for (const RunReport::Rule& rule : m_report.rules) {
            m_page.open("tr", rule.firings == 0 ? detail::Markup::Attributes{{"class", "warn"}}
                                                : detail::Markup::Attributes());
            m_page.element("td", rule.name);
            number(rule.firings);
            m_page.element("td", std::to_string(rule.line)).close();
        }
        m_page.close();
    }

    void unread()
    {
        std::size_t all = 0;
        std::size_t left = 0;
        for (const RunReport::Values& each : m_report.values) {
            all += each.count;
            left += each.unread;
        }
        m_page.section(text("Source values that nothing read"),
                       text("Values that the rules read: %1 of %2.", all - left, all));
        if (left == 0)
            return;
        m_page.openTable({{text("Path"), ""},
                          {text("Unread"), "number"},
                          {text("Out of"), "number"},
                          {text("Source lines"), "narrow"}});
        for (const RunReport::Values& each : m_report.values) {
            if (each.unread == 0)
                continue;
            m_page.open("tr").open("td");
            m_page.path(each.path);
            m_page.close();
            number(each.unread);
            number(each.count);
            lines(each.lines, each.unread);
            m_page.close();
        }
        m_page.close();
    }

    const RunReport& m_report;
    detail::HtmlPage m_page;
};

} // namespace

void printReport(const RunReport& report, Sink& sink, ReportFormat format)
{
    if (format == ReportFormat::Html) {
        HtmlReport(report, sink).print();
        return;
    }
    sink.write(JsonReport(report).bytes());
    sink.write("\n");
}

} // namespace espalier
