#include "base/text_tools.h"
#include "project/detail/markup.h"
#include "project/specification.h"

namespace espalier {
namespace {

class SpecificationPage {
public:
    SpecificationPage(const Specification& specification, Sink& sink)
        : m_specification(specification),
          m_page(sink, text("Mapping specification: %1", specification.project),
                 {{text("From"), specification.source}, {text("To"), specification.target}})
    {
    }

    void print()
    {
        using Kind = Specification::Definition::Kind;
        unfed();
        m_page.element("p",
                       text("A field whose source is absent is left out. A path that starts with a name starts at the "
                            "element of that name in the shaded line above it.")
                           .str(),
                       {{"class", "faint"}});
        const std::vector<Field>& fields = m_specification.fields;
        for (auto first = fields.begin(); first != fields.end();) {
            const auto end =
                std::find_if(first, fields.end(), [&](const Field& each) { return each.rule != first->rule; });
            rule({first, end});
            first = end;
        }
        definitions(Kind::Parameter, text("Parameters"));
        definitions(Kind::Lookup, text("Lookups"));
        definitions(Kind::Constraint, text("Constraints"));
        definitions(Kind::NotCopied, text("What a copy leaves out"));
        definitions(Kind::Part, text("Long formulas"));
        m_page.finish();
    }

private:
    using Field = Specification::Field;

    void unfed()
    {
        const std::vector<std::string>& paths = m_specification.unfed;
        const Text verdict = paths.empty() ? text("Each required field has a rule that feeds it.")
                                           : text("Required fields that nothing feeds: %1", paths.size());
        m_page.element("p", verdict.str(), {{"class", paths.empty() ? "verdict good" : "verdict warn"}});
        if (paths.empty())
            return;
        m_page.open("ul");
        for (const std::string& path : paths) {
            m_page.open("li");
            m_page.path(path);
            m_page.close();
        }
        m_page.close();
    }

    /// The steps that all targets start with, which leaves each at least its last.
    static std::string commonStart(std::span<const Field> fields)
    {
        std::string start = fields.front().target;
        for (const Field& field : fields)
            start.erase(std::ranges::mismatch(start, field.target).in1, start.end());
        return start.substr(0, start.rfind('/') + 1);
    }

    void rule(std::span<const Field> fields)
    {
        const std::string start = commonStart(fields);
        m_page.section(text("Rule %1", fields.front().rule), text("Its targets are under %1", start));
        m_page.openTable({{text("Target"), ""},
                          {text("Formula"), ""},
                          {text("Condition"), "fifth"},
                          {text("Sources"), ""},
                          {text("Line"), "number line"}});
        for (const Field& field : fields) {
            if (&field == &fields.front() || field.loops != std::prev(&field)->loops)
                band(field.loops);
            m_page.open("tr").open("td");
            m_page.path(std::string_view(field.target).substr(start.size()));
            m_page.close().open("td");
            if (field.kind == Field::Kind::Value)
                m_page.code(field.formula);
            else
                m_page.words(field.formula);
            m_page.close().open("td");
            for (const std::string& condition : field.conditions) {
                m_page.open("div");
                m_page.code(condition);
                m_page.close();
            }
            m_page.close().open("td");
            for (const std::string& source : field.sources) {
                m_page.open("div");
                m_page.path(source);
                m_page.close();
            }
            m_page.close().element("td", std::to_string(field.line), {{"class", "number faint"}}).close();
        }
        m_page.close();
    }

    void band(const std::vector<std::string>& loops)
    {
        m_page.open("tr", {{"class", "band"}}).open("td", {{"colspan", "5"}});
        for (const std::string& clause : loops.empty() ? std::vector{text("once").str()} : loops)
            m_page.element("div", clause);
        m_page.close().close();
    }

    void definitions(Specification::Definition::Kind kind, const Text& heading)
    {
        if (std::ranges::count(m_specification.definitions, kind, &Specification::Definition::kind) == 0)
            return;
        m_page.section(heading);
        m_page.openTable({{text("Name"), "wide"}, {text("Meaning"), ""}, {text("Line"), "number line"}});
        for (const Specification::Definition& each : m_specification.definitions) {
            if (each.kind != kind)
                continue;
            m_page.open("tr").open("td").element("code", each.name);
            if (!each.rule.empty())
                m_page.element("div", text("Rule %1", each.rule).str(), {{"class", "faint"}});
            m_page.close().element("td", each.meaning);
            m_page.element("td", std::to_string(each.line), {{"class", "number faint"}}).close();
        }
        m_page.close();
    }

    const Specification& m_specification;
    detail::HtmlPage m_page;
};

} // namespace

void printSpecificationPage(const Specification& specification, Sink& sink)
{
    SpecificationPage(specification, sink).print();
}

Rows rowsOf(const Specification& specification)
{
    constexpr std::array fieldKinds{"value", "element", "copy"};
    constexpr std::array definitionKinds{"parameter", "lookup", "constraint", "not-copied", "part"};
    Rows rows{{"target", "sources", "formula", "condition", "repeats", "rule", "line", "kind"}};
    const auto add = [&](const std::vector<std::string>& cells) {
        std::vector<Cell>& row = rows.rows.emplace_back();
        for (const std::string& cell : cells)
            row.push_back({cell.empty() ? Cell::Kind::Missing : Cell::Kind::Constant, cell});
    };
    for (const Specification::Field& field : specification.fields)
        add({field.target, joined(field.sources, "; "), field.formula, joined(field.conditions, " and "),
             joined(field.loops, "; "), field.rule, std::to_string(field.line),
             fieldKinds.at(static_cast<std::size_t>(field.kind))});
    for (const std::string& path : specification.unfed)
        add({path, "", text("required, and nothing feeds it").str(), "", "", "", "", "unfed"});
    for (const Specification::Definition& each : specification.definitions)
        add({each.name, "", each.meaning, "", "", each.rule, std::to_string(each.line),
             definitionKinds.at(static_cast<std::size_t>(each.kind))});
    return rows;
}

} // namespace espalier
